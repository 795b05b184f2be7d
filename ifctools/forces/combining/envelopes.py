"""Rows that are extremes. Their components need not act together, so the worst are put together."""

from dataclasses import replace
from itertools import product

import numpy as np

from checks.core.arrays import Bools
from checks.core.stations import MY, MZ, N, Stations, joined
from ifctools.forces.logbook import Owners
from ifctools.model.analytical.notes import some_names
from ifctools.model.force_table import Case

JUMP = 0.01  # of the peak moment: two moments at one station that differ by less are the same


def as_envelopes(rows: Stations, cases: list[Case], chosen: Bools) -> tuple[Stations, list[Case]]:
    """The chosen rows moved to a case of the same name that is an envelope."""
    moved = [i for i in np.unique(rows.case[chosen]).tolist() if not cases[i].envelope]
    if not moved:
        return rows, cases
    all_cases = list(dict.fromkeys([*cases, *(replace(cases[i], envelope=True) for i in moved)]))
    number = {case: i for i, case in enumerate(all_cases)}
    same = np.array([number[case] for case in cases])
    twin = np.array([number.get(replace(case, envelope=True), 0) for case in cases])
    return replace(rows, case=np.where(chosen, twin[rows.case], same[rows.case])).sorted(), all_cases


def forms_no_diagram(rows: Stations) -> Bools:
    """By row: its diagram has three rows at one station, two at most of them, or rows without x among others."""
    whole = np.isnan(rows.x)
    if not rows.tied.any() and not whole.any():
        return np.zeros(len(rows), bool)
    size = len(rows.first)
    left = np.flatnonzero(rows.tied)
    moments = np.abs(rows.values[:, [MY, MZ]]).max(axis=1)
    jump = np.abs(rows.values[left + 1][:, [MY, MZ]] - rows.values[left][:, [MY, MZ]]).max(axis=1, initial=0)
    apart = left[jump > JUMP * rows.highest(moments)[rows.group[left]]]
    stations = rows.counts - np.bincount(rows.group[left], minlength=size)
    jumps = np.bincount(rows.group[apart], minlength=size)
    crowded = np.bincount(rows.group[apart[np.isin(apart + 1, left) | np.isin(apart - 1, left)]], minlength=size) > 0
    mixed = (np.bincount(rows.group[whole], minlength=size) > 0) & (rows.counts > 1)
    at_an_end = ~np.append(False, rows.continues)[apart] | ~np.append(rows.continues, False)[apart + 1]
    doubled = (rows.counts == 2 * stations) & (jumps > 0)
    doubled |= (np.bincount(rows.group[apart[at_an_end]], minlength=size) > 0) & (2 * jumps > stations)
    return (crowded | mixed | doubled)[rows.group]


def combine_extremes(rows: Stations, cases: list[Case], remarks: Owners) -> Stations:
    """At each station of an envelope: both extremes of N with both of My and of Mz, and the largest of the rest."""
    is_envelope = np.array([case.envelope for case in cases])[rows.case]
    if not is_envelope.any():
        return rows
    given = rows.take(is_envelope)
    first = np.flatnonzero(np.append(True, ~given.tied))
    low, high = np.minimum.reduceat(given.values, first), np.maximum.reduceat(given.values, first)
    corners = []
    for highs in product((False, True), repeat=3):
        values, distinct = np.where(-low > high, low, high), np.ones(len(first), bool)
        for column, is_high in zip((N, MY, MZ), highs, strict=True):
            values[:, column] = (high if is_high else low)[:, column]
            distinct &= ~np.bool_(is_high) | (high[:, column] > low[:, column])
        corners.append(Stations(given.owner[first], given.case[first], given.x[first], values).take(distinct))
    names = some_names(cases[i].name for i in np.unique(given.case).tolist())
    remarks.assume(given.owner, "its rows include extremes (an envelope): the worst components are taken together")
    message = (
        f"The rows of {names} are extremes, which need not act together and form no moment diagram. They are combined "
        "on the safe side. Export the single combinations for a sharper result."
    )
    remarks.log.find("envelope-forces", message, remarks.ids(given.owner), note=True)
    return joined([rows.take(~is_envelope), *corners])
