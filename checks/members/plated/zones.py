"""The shear lag zone of every force row, from the supports where Figure 3.1 holds, else from the diagram."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.en1993_1_5.shear_lag import Zones
from checks.en1993_1_5.spans import Girder, girder_on, zones_along
from checks.members.inputs import MemberData, Rows
from checks.members.plated.diagram import Diagrams, Lobes, lobes_of, starts_of

NEAR = 0.1  # of the shortest bay: a station this close to a support stands for it
FIGURE_FITS = 1.5  # a hogging zone that is longer than this times the figure's is not that of a loaded continuous beam


class Source(IntEnum):
    """Where an effective length comes from."""

    SUPPORTS = 0
    DIAGRAM = 1
    FORCES = 2  # rows that form no diagram


@dataclass(frozen=True, slots=True)
class RowZones:
    zones: Zones
    source: Ints
    point_loaded: Bools
    girders: Sequence[Girder]  # by member, with the supports that the diagrams show
    found_supports: dict[int, tuple[float, ...]]


def girder_of(member: MemberData, more_supports: tuple[float, ...] = ()) -> Girder:
    spans = member.spans
    if spans is None:
        return girder_on(0.0, member.length, (0.0, member.length, *more_supports))
    return girder_on(spans.start, spans.end, (*(spans.supports or (spans.start, spans.end)), *more_supports))


def row_zones(members: Sequence[MemberData], rows: Rows) -> RowZones:
    member = rows.member
    first = starts_of(member * len(rows.names) + rows.combination)
    counts = np.diff(np.r_[first, len(member)])
    group = np.repeat(np.arange(len(first)), counts)
    middle = np.array([m.length / 2 for m in members])[member]
    x = np.where(np.isnan(rows.x), middle, rows.x)
    M = rows.values[:, 4] * np.array([m.up for m in members])[member]
    drawn = ~rows.envelope[rows.combination[first]] & (rows.x[first + counts - 1] > rows.x[first])
    drawn &= ~np.logical_or.reduceat(np.isnan(rows.x), first)

    lobes = lobes_of(Diagrams(group, x, np.where(drawn[group], M, 0.0), np.abs(rows.values[:, 2])))
    peaks = lobes.peaks
    girders = [girder_of(m) for m in members]
    bay_ends = [(*(bay.start for bay in g.bays), g.bays[-1].end) for g in girders]
    held = _near_any(bay_ends, girders, member[peaks.row], x[peaks.row])
    certain = np.array([bool(m.spans and m.spans.certain) for m in members])[member[peaks.row]]
    found = _found_supports(girders, member, x, peaks.row[peaks.cusp & peaks.reverses & ~held & ~certain])
    for number, supports in found.items():
        girders[number] = girder_of(members[number], supports)

    zones = zones_along(girders, member, x)
    cusp = peaks.cusp | held
    cusp_row, cusp_Le = peaks.row[cusp], peaks.Le[cusp]
    expected = _near_any([g.continuous for g in girders], girders, member[cusp_row], x[cusp_row])
    free = drawn & ~np.array([g.regular for g in girders])[member[first]]
    free[group[cusp_row[~expected | (cusp_Le > FIGURE_FITS * zones.support_Le[cusp_row])]]] = True
    ends = np.r_[first, first + counts - 1]
    ends = ends[lobes.significant[ends] & zones.end[ends] & (zones.share[ends] > 1 - 2 * NEAR)]
    free[group[ends]] = True

    source = np.where(drawn, np.where(free, Source.DIAGRAM, Source.SUPPORTS), Source.FORCES)[group]
    index = np.flatnonzero(source == Source.DIAGRAM)
    zones.put(index, _from_diagram(lobes, x, index, cusp_row, cusp_Le))
    if not drawn.all():
        index = np.flatnonzero(source == Source.FORCES)
        shear = np.maximum.reduceat(np.abs(rows.values[:, 2]), first)[group[index]]
        moments = [np.maximum.reduceat(np.maximum(sign * M, 0), first)[group[index]] for sign in (1, -1)]
        zones.put(index, _from_forces(girders, member[index], zones[index], M[index] < 0, moments, shear))
    point_loaded = np.zeros(len(lobes.Le), dtype=bool)
    point_loaded[lobes.of_row[peaks.row[peaks.pointed & ~cusp]]] = True
    return RowZones(zones, source, point_loaded[lobes.of_row], girders, found)


def _tolerance(girder: Girder) -> float:
    return NEAR * min(girder.spans or [bay.length for bay in girder.bays])


def _near_any(places: Sequence[tuple[float, ...]], girders: Sequence[Girder], member: Ints, x: Floats) -> Bools:
    """Whether each x is at one of its member's `places`."""
    owner = np.repeat(np.arange(len(places)), [len(p) for p in places])
    flat = np.array([place for p in places for place in p])
    if not len(flat) or not len(x):
        return np.zeros(len(x), dtype=bool)
    stride = 8 * max(np.abs(flat).max(), np.abs(x).max()) + 1
    after = np.searchsorted(owner * stride + flat, member * stride + x)
    either = np.clip([after - 1, after], 0, len(flat) - 1)
    tolerance = np.array([_tolerance(girder) for girder in girders])[member]
    return ((owner[either] == member) & (np.abs(flat[either] - x) <= tolerance)).any(axis=0)


def _found_supports(girders: Sequence[Girder], member: Ints, x: Floats, row: Ints) -> dict[int, tuple[float, ...]]:
    """The cusps at `row`, in any combination, as further supports by member."""
    found: dict[int, tuple[float, ...]] = {}
    for index, place in sorted(set(zip(member[row].tolist(), x[row].tolist(), strict=True))):
        known = found.get(index, ())
        if not known or place - known[-1] > _tolerance(girders[index]):
            found[index] = (*known, place)
    return found


def _from_diagram(lobes: Lobes, x: Floats, index: Ints, cusp_row: Ints, cusp_Le: Floats) -> Zones:
    """β2 of the nearest cusp throughout a lobe that has one, and β1 in any other."""
    lobe = lobes.of_row[index]
    support_Le = np.full(len(index), np.inf)
    distance = np.full(len(index), np.inf)
    if len(cusp_row):
        after = np.searchsorted(cusp_row, index)
        for cusp in np.clip([after - 1, after], 0, len(cusp_row) - 1):
            apart = np.where(lobes.of_row[cusp_row[cusp]] == lobe, np.abs(x[cusp_row[cusp]] - x[index]), np.inf)
            support_Le = np.where(apart < distance, cusp_Le[cusp], support_Le)
            distance = np.minimum(apart, distance)
    significant = np.zeros(len(lobes.Le), dtype=bool)
    significant[lobes.of_row[lobes.peaks.row]] = True
    span_Le = np.where(significant, lobes.Le, np.inf)[lobe]
    return Zones(span_Le, support_Le, np.isfinite(distance).astype(float), np.zeros(len(index), dtype=bool))


def _from_forces(
    girders: Sequence[Girder],
    member: Ints,
    by_place: Zones,
    hogging: Bools,
    moments: Sequence[Floats],
    shear: Floats,
) -> Zones:
    """Without a diagram, a sagging row is in the shortest span and a hogging row over the worst support.

    2 M/V is the base of a triangular diagram. It stands in where no support is known to hog, and it keeps a short stub
    from being read as a whole span. A shear force that the table leaves out earns no credit.
    """
    span = np.array([min(bay.Le for bay in g.bays) for g in girders])[member]
    known = [min((Le for b in g.bays for Le in (b.start_Le, b.end_Le) if Le), default=np.nan) for g in girders]
    support = np.array(known)[member]
    moment = np.where(hogging, moments[1], moments[0])
    base = np.where(shear > 0, 2 * moment / np.maximum(shear, 1e-30), 0.0)
    support = np.where(np.isnan(support), np.maximum(base, span / 4), support)
    on_cantilever = (by_place.share == 1) & ~by_place.end
    share = (hogging | on_cantilever).astype(float)
    return Zones(np.maximum(span, base), support, share, np.zeros(len(member), dtype=bool))
