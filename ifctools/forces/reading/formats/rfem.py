"""The table "Members - Internal Forces" of Dlubal's RFEM and RSTAB, with a sheet or a subtitle for each case.

With local z down, positive My stretches +z and positive Mz compresses +y. With z up, Dlubal reverses the moments and
shears, so both settings give the same numbers (Dlubal FAQ 000303 and 004650).
"""

import re
from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Ints
from ifctools.forces.combining.case_names import limit_state_in
from ifctools.forces.reading.block import Block
from ifctools.forces.reading.formats.layout import (
    LIMIT_STATE,
    Keys,
    Layout,
    cases_from_columns,
    with_stated_limit_states,
)
from ifctools.forces.reading.headings import QUANTITIES
from ifctools.model.force_table import Case
from ifctools.tables.grid import Column, side_by_side

_CASE = re.compile(r"(?<![A-Za-z])(LC|LF|CO|LK|RC|EK|DS|BS) ?(\d+)", re.IGNORECASE)
_NOT_A_MEMBER = re.compile(r"|(extrem|max\b|min\b|(cross.?)?section|querschnitt).*", re.IGNORECASE)
_TOTAL = re.compile("total|gesamt", re.IGNORECASE)
_EXTREME = re.compile(r"max|min", re.IGNORECASE)


def _case(text: str) -> Case | None:
    """LC is a load case and CO a combination; a result combination (RC) or design situation (DS) is an envelope."""
    match = _CASE.search(text)
    if not match:
        return None
    prefix = match[1].upper()
    if prefix in ("LC", "LF"):
        return Case(prefix + match[2], "load case")
    in_service = bool(re.match(r"S ?(Ch|Fr|Qp)\b", text))  # the design situation, which the program sets
    state = "SLS" if in_service else limit_state_in(text)
    return Case(prefix + match[2], state or "unknown", envelope=prefix not in ("CO", "LK"), settled=in_service)


def _cases(block: Block) -> tuple[Column, Ints]:
    """Each row's case, and the number of subtitles above it."""
    if {"case", "combination", "load_case"} & block.header.roles.keys():
        cases = cases_from_columns(block)
        named = cases.map(lambda c: replace(_case(c.name) or c, name=c.name))
        return with_stated_limit_states(block, named), cases.codes
    titles = (*reversed(block.header.titles), block.sheet, block.path.stem)
    subtitles = [(line, case) for line, text in block.remarks if (case := _case(text))]
    first = next(filter(None, map(_case, titles)), Case("", limit_state_in(block.sheet) or "unknown"))
    section = np.searchsorted([line for line, _ in subtitles], block.lines)
    cases = Column(section, [first, *(case for _, case in subtitles)]).take(np.arange(len(section)))
    return with_stated_limit_states(block, cases), section


def _keys(block: Block) -> Keys:
    """A member's number stands only on its first row. The totals at the end of a case repeat earlier rows."""
    cells = block.texts("member")
    members = block.required(cells.filled_down(_NOT_A_MEMBER.fullmatch), "member")
    cases, section = _cases(block)
    flagged = side_by_side(cases, block.texts("envelope"))
    cases = flagged.map(lambda c: replace(c[0], envelope=True) if _EXTREME.match(c[1]) else c[0])
    return Keys(members, cases, keep=~_totals(block, cells, section) & ~_bare_extremes(block, cells, cases))


def _totals(block: Block, members: Column, section: Ints) -> Bools:
    """The rows from a "Total" to the end of its case."""
    starts = members.where(_TOTAL.match)
    below = np.searchsorted(block.lines, [line for line, text in block.remarks if _TOTAL.match(text)])
    starts[below[below < len(starts)]] = True
    last = np.maximum.accumulate(np.where(starts, np.arange(len(starts)), -1))
    return (last >= 0) & (section[last] == section)


def _bare_extremes(block: Block, members: Column, cases: Column) -> Bools:
    """Rows such as "Max N" that repeat one value of a combination and leave other cells empty."""
    is_extreme = members.where(_EXTREME.match) | block.texts("node").where(_EXTREME.match)
    filled = np.all([block.filled(j) for role, j in block.header.roles.items() if role in QUANTITIES], axis=0)
    return is_extreme & ~filled & ~cases.where(lambda case: case.envelope)


LAYOUT = Layout(
    title="RFEM or RSTAB table",
    patterns={
        "dlubal": ("node(no)?|knoten(nr)?|locationx|stellex",),
        "node": ("node(no)?|knoten(nr)?",),
        "number": ("memberno|stabnr|mt",),
        "member": ("memberno|stabnr", "member|stab"),
        "case": ("loading|lc/co|lf/lk|(load)?case|(load)?combination",),
        "limit_state": LIMIT_STATE,
        "envelope": ("max/min",),
        "x": ("(location|stelle)?x|location|stelle",),
        "N": ("n",),
        "Vy": ("vy",),
        "Vz": ("vz",),
        "Mx": ("mt|mx",),
        "My": ("my",),
        "Mz": ("mz",),
    },
    tells=("dlubal", "number", "x"),
    signs=(1, 1, 1, 1, 1, -1),
    keys=_keys,
    convention="tension is positive, positive My sags",
    axes=("member", "principal"),
    subtitle=re.compile(rf".*{_CASE.pattern}.*|(total|gesamt|extrem|(cross.?)?section|querschnitt).*", re.IGNORECASE),
)
