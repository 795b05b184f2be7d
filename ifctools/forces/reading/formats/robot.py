"""The force tables of Autodesk Robot, whose first column holds keys such as "87/ 169/ 101 (C)".

Each force acts along its local axis on the start of the bar: compression is positive, positive MY stretches -z and
positive MZ stretches +y (Robot help, "Sign convention for bar elements").
"""

import re
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats
from ifctools.forces.combining.case_names import kind_of, limit_state_in
from ifctools.forces.reading.block import Block, without_side
from ifctools.forces.reading.formats.layout import (
    LIMIT_STATE,
    Keys,
    Layout,
    cases_from_columns,
    with_stated_limit_states,
)
from ifctools.model.force_table import Case
from ifctools.tables.grid import Column, side_by_side
from ifctools.tables.numbers import to_number

_KEY = re.compile(r"([^/]+)/(\s*\d+\s*/\s*\d+\s*|(?:\+/-|\(\D*?\)|[^/])+)/(.+)")
_DIVISION = re.compile(r"(\d+)\s*/\s*(\d+)")
_COMBINATION = re.compile(r"\s*\([CK]\)", re.IGNORECASE)
_POINTS = re.compile("point|punkt|ponto|punto|punt|posi|bod")
_START = re.compile("orig|start|begin|anfang|pocz|in[ií]", re.IGNORECASE)
_END = re.compile("end|extr|fi[mn]|koniec|eind", re.IGNORECASE)


def _split(key: str) -> tuple[str, str, str]:
    match = _KEY.fullmatch(key)
    if not match or not all(part.strip() for part in match.groups()):
        raise ValueError(f"{key!r} is not of the form bar/node/case")
    return match[1].strip(), match[2].strip(), match[3].strip()


def _case(text: str, title: str = "") -> Case:
    """ "(C)" marks a combination, whose `title` may give its limit state. "ULS+" and "ULS-" are one envelope."""
    name, marks = _COMBINATION.subn("", text)
    kind = (limit_state_in(title) if marks else None) or kind_of(name, bool(marks))
    if kind in ("ULS", "SLS") and re.fullmatch(r"[A-Z:]+\s?[+-]", name):
        return Case(name[:-1].strip(), kind, envelope=True)
    return Case(name, kind)


def _point(text: str, first: int) -> tuple[float, bool]:
    """The position in a label such as "auto x=1,20 (-)", "end (16)" or "2/5", and whether it is a fraction.

    `first` is the number of the point at the start, 0 or 1, where points are counted as in "2/5".
    """
    text = without_side(text)
    if (match := _DIVISION.fullmatch(text)) and int(match[2]) > first:
        return (int(match[1]) - first) / (int(match[2]) - first), True
    if match := re.search(r"x\s*=\s*(-?[\d.,]+)", text) or re.fullmatch(r"([\d.,]+)", text):
        return to_number(match[1], "," if "," in match[1] else "."), False
    if _START.match(text) or _END.match(text):
        return float(not _START.match(text)), True
    raise ValueError(f"{text!r} gives no position")


def _in_turn(bars: Column, places: Column, at_nodes: bool) -> Floats:
    """Fractions for places that are only numbered. A bar's first node is its start; points divide it evenly.

    Where a bar has more nodes than two, their positions are not known.
    """
    pairs = side_by_side(bars, places)
    first_rows = np.unique(pairs.codes, return_index=True)[1]
    by_bar: dict[str, list[int]] = {}
    for code in np.argsort(first_rows).tolist():
        by_bar.setdefault(pairs.cells[code][0], []).append(code)
    fraction = np.full(len(pairs.cells), np.nan)
    for codes in by_bar.values():
        if not at_nodes:
            codes.sort(key=lambda code: int(pairs.cells[code][1]))
        if len(codes) <= 2 or not at_nodes:
            fraction[codes] = np.linspace(0, 1, len(codes))
    return fraction[pairs.codes]


def _keys(block: Block) -> Keys:
    heading = block.header.headings[block.header.roles["member"]]
    at_nodes = not _POINTS.search(heading.names[0])
    if heading.names[0].count("/") >= 2:
        parts = block.convert(block.texts("member"), "member", _split, "Export the table again")
        bars, places, cases = (parts.map(lambda part, i=i: part[i]) for i in range(3))  # type: ignore[misc]
        cases = side_by_side(cases, block.texts("title")).map(lambda cells: _case(*cells))
        keys = Keys(bars, with_stated_limit_states(block, cases))
    else:
        bars, places = block.required(block.texts("member"), "member"), block.texts("node")
        keys = Keys(bars, cases_from_columns(block).map(lambda c: _case(c.name) if "(" in c.name else c))
    if "x" in block.header.roles or places.cells == [""]:
        return keys
    if at_nodes or (not heading.unit and all(place.isdecimal() for place in places.cells)):
        return replace(keys, x=_in_turn(bars, places, at_nodes), relative=np.ones(len(bars.codes), bool))
    first = int(all(match and int(match[1]) > 0 for match in map(_DIVISION.fullmatch, places.cells)))
    remedy = "Export the table with absolute coordinates of the points"
    points = block.convert(places, "member", lambda text: _point(text, first), remedy)
    x, relative = np.array(points.cells)[points.codes].T
    return replace(keys, x=x, relative=(relative > 0) | (not heading.unit and x.max() == 1))


LAYOUT = Layout(
    title="Robot table",
    patterns={
        "key": (r"\w+/\w+/\w+",),
        "member": (r"\w+/\w+/\w+", "bar|member"),
        "node": ("node",),
        "case": ("case",),
        "title": ("casename|nomducas|lastfallname|nazwaprzypadku|nomedocaso",),
        "limit_state": LIMIT_STATE,
        "x": ("station|x|point",),
        "N": ("fx",),
        "Vy": ("fy",),
        "Vz": ("fz",),
        "Mx": ("mx",),
        "My": ("my",),
        "Mz": ("mz",),
    },
    tells=("key",),
    signs=(-1, 1, 1, -1, 1, -1),
    keys=_keys,
    convention="compression is positive, positive MY sags",
    axes=("member", "principal"),
)
