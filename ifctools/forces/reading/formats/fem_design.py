"""FEM-Design's list "Bars, Internal forces", with a titled block for each case.

In StruSoft's sample lists Tz' = dMy'/dx and Ty' = -dMz'/dx. Which face a positive My' stretches is not confirmed.
"""

import re

from ifctools.forces.combining.case_names import kind_of, limit_state_in
from ifctools.forces.reading.block import Block
from ifctools.forces.reading.formats.layout import Keys, Layout, cases_from_columns
from ifctools.model.force_table import Case
from ifctools.tables.grid import Column

_TITLE = re.compile(r"(.*?)Load (case|comb)[a-z.]*\s*:\s*(.+)", re.IGNORECASE)
_SHORT_TITLE = re.compile(r"internal forces(.*)(?:[,:]| -) *(\S.*)", re.IGNORECASE)
_SELECTION = re.compile(r" - for selected objects", re.IGNORECASE)
_MAXIMUM = re.compile(r"max(\.|imum) of", re.IGNORECASE)


def _case(block: Block) -> Case:
    for title in (_SELECTION.sub("", title) for title in reversed(block.header.titles)):
        if match := _TITLE.search(title):
            before, kind, name = (part.strip() for part in match.groups())
            if kind.casefold() == "case":
                return Case(name, kind_of(name, False))
            return Case(name, limit_state_in(before) or kind_of(name, True), settled=bool(limit_state_in(before)))
        if _MAXIMUM.search(title):
            return Case(title, kind_of(title, True), envelope=True)
        if match := _SHORT_TITLE.search(title):
            in_service = limit_state_in(match[1]) == "SLS"
            return Case(match[2], "SLS" if in_service else kind_of(match[2], True), settled=in_service)
    return Case("", "unknown")


def _bars_of(label: str) -> tuple[str, ...]:
    """B.1.1 is the first analytical part of the bar B.1, and B7.1 that of B7."""
    stem, _, part = label.rpartition(".")
    return (stem, *_bars_of(stem)) if part.isdecimal() and any(map(str.isdecimal, stem)) else ()


def _keys(block: Block) -> Keys:
    labels = block.required(block.texts("member"), "member")
    aliases = {label: _bars_of(label) for label in labels.cells}
    if any(_TITLE.search(title) for title in block.header.titles) or "case" not in block.header.roles:
        return Keys(labels, Column.constant(_case(block), len(block.lines)), aliases=aliases)
    return Keys(labels, cases_from_columns(block), aliases=aliases)


LAYOUT = Layout(
    title="FEM-Design list",
    patterns={
        "member": ("id",),
        "case": ("case|comb",),
        "x": ("x",),
        "N": ("n",),
        "Vy": ("ty",),
        "Vz": ("tz",),
        "Mx": ("mttot", "mt", "mtsv"),
        "My": ("my",),
        "Mz": ("mz",),
    },
    tells=("member", "Vz"),
    signs=(1, 1, 1, 1, 1, -1),
    keys=_keys,
    convention="tension is positive, positive My' is taken as sagging",
    unsettled_signs=("My",),
    axes=("member", "principal"),
)
