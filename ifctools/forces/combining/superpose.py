"""Add up load cases, whose stations need not be the same."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.questions import Code
from checks.core.stations import Stations
from checks.members.inputs import COMPONENTS
from ifctools.forces.logbook import Owners
from ifctools.forces.spans import report_loaded_spans

UNCOVERED = 0.15  # share of an owner's stations' extent that one case may lack


def superpose(rows: Stations, names: list[str], factors: Floats, elastic: Floats, remarks: Owners) -> Stations:
    """`rows.case` indexes `names` and the columns of `factors`; in the result it indexes its rows.

    Each owner gets every station of any of its cases, twice where one of them jumps.
    """
    owner, x, is_right, station, slot_station = _slots(rows)
    by_case = np.argsort(rows.case, kind="stable")
    bounds = np.searchsorted(rows.case[by_case], np.arange(len(names) + 1))
    cases = np.zeros((len(names), len(x), len(COMPONENTS)))
    for i, name in enumerate(names):
        own = by_case[bounds[i] : bounds[i + 1]]
        case = rows.take(own)
        has_rows = np.bincount(case.owner, minlength=len(elastic)) > 0
        text = f"no rows for the load case {name}: add them, with zeros if unloaded"
        remarks.ask(owner[~has_rows[owner]], Code.FORCES_INCOMPLETE, text)
        if len(case):
            before = np.searchsorted(station[own], slot_station, "right") - 1
            after = np.searchsorted(station[own], slot_station, "left")
            cases[i], guessed = _at_slots(case, owner, x, np.where(is_right, before, after), before, after)
            cases[i, ~has_rows[owner]] = 0.0
            _report(case, name, owner, x, guessed, elastic, remarks)
    count = len(factors)
    values = (factors @ cases.reshape(len(names), -1)).reshape(-1, len(COMPONENTS))
    return Stations(np.tile(owner, count), np.repeat(np.arange(count), len(x)), np.tile(x, count), values).sorted()


def _slots(rows: Stations) -> tuple[Ints, Floats, Bools, Ints, Ints]:
    """The owner, x and side of each row of the result, and the station numbers of the given rows and of these."""
    order = np.lexsort((rows.x, rows.owner))
    merged = Stations(rows.owner[order], np.zeros(len(rows), np.int64), rows.x[order], rows.values[:0])
    is_first = np.append(True, ~merged.tied)
    station = np.empty(len(rows), np.int64)
    station[order] = np.cumsum(is_first) - 1
    owner, x = merged.owner[is_first], merged.x[is_first]
    sides = np.ones(len(x), np.int64)
    sides[station[1:][rows.tied]] = 2
    sides[np.isnan(x) & np.append(False, owner[1:] == owner[:-1])] = 0
    slot_station = np.repeat(np.arange(len(x)), sides)
    is_right = np.append(False, slot_station[1:] == slot_station[:-1])
    return owner[slot_station], x[slot_station], is_right, station, slot_station


def _at_slots(case: Stations, owner: Ints, x: Floats, own: Ints, before: Ints, after: Ints) -> tuple[Floats, Ints]:
    """One case at every slot, and the left rows of the stretches that had to be interpolated."""
    last = len(case) - 1
    exact = after <= before
    has_before = (before >= 0) & (case.owner[np.maximum(before, 0)] == owner)
    has_after = (after <= last) & (case.owner[np.minimum(after, last)] == owner)
    values = case.values[np.clip(np.where(exact, own, np.where(has_before, before, after)), 0, last)]
    inner = np.flatnonzero(~exact & has_before & has_after & ~np.isnan(case.x[np.minimum(after, last)]))
    left = before[inner]
    if len(inner):
        values[inner] = ForceDiagram(case).between(left, x[inner])
    return values, left


def _report(case: Stations, name: str, owner: Ints, x: Floats, left: Ints, elastic: Floats, remarks: Owners) -> None:
    remarks.assume(case.owner[left], "its load cases have different stations, and are interpolated to be added up")
    interpolated = np.isin(case.group, case.group[left])
    report_loaded_spans(case.take(interpolated), elastic, f"in the load case {name}, where others have more", remarks)
    owners, extent = case.group_owner, case.highest(case.x) + case.highest(-case.x)
    whole = x[np.searchsorted(owner, owners, "right") - 1] - x[np.searchsorted(owner, owners)]
    text = f"the rows of the load case {name} cover only part of it. Export the same stations for all cases"
    remarks.ask(owners[extent < (1 - UNCOVERED) * whole], Code.FORCES_INCOMPLETE, text)
