"""Add the moments of eccentric connections to the forces of columns and chords.

The couple at a node goes to the lengths on either side in proportion to I/L, and falls to nothing at the next place
that holds them: the method of simple construction, and of EN 1993-1-8 5.1.5(6). The beams keep their spans.
"""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import MOMENTS, SHEARS, ForceDiagram
from checks.core.stations import MY, SAME_PLACE, VZ, N, Stations, joined
from checks.members.inputs import Rows
from ifctools.forces.array import Forces
from ifctools.geometry.vectors import MOSTLY_ALONG, row_dot
from ifctools.model.analytical.lines import count_up
from ifctools.project.analysis import AnalysisOptions
from ifctools.structure.offsets.levers import SAME_PLANE, Levers, find_levers
from ifctools.structure.structural_model import StructuralModel

RIGHT_HANDED = np.array([-1.0, 1.0])  # turns My and Mz into vectors on the face that looks toward +x
NEGLIGIBLE = 1e4  # Nmm
FREE_END = 1e-6  # of its stiffness: what an overhang counts for
SLOPE_OVER = 10.0  # mm


def with_offset_moments(structure: StructuralModel, forces: Forces, options: AnalysisOptions, analysed: bool) -> Forces:
    """`structure` has its evidence. What the forces already hold of a couple is not added again."""
    rows, own_nodes = forces.uls, analysed and not structure.skeleton.stated
    misses = options.eccentricities is None or (options.eccentricities and not own_nodes)
    levers = find_levers(structure, options.nominal_eccentricity_mm, misses, other_nodes=not own_nodes)
    if not (len(rows.x) and (levers.axial.any() or levers.shear.any())):
        return forces
    at = np.flatnonzero(np.isin(levers.host, levers.host[levers.axial.any(axis=1) | levers.shear.any(axis=1)]))
    hosts, couples = _couples(structure, levers, rows, at, may_hold_them=not own_nodes or bool(options.eccentricities))
    loaded = np.abs(couples).max(axis=(1, 2)) > NEGLIGIBLE
    if not loaded.any():
        return forces
    bays, moments = _distributed(structure, levers, hosts[loaded], couples[loaded])
    assumptions = dict(forces.assumptions)
    for member, text in _in_words(structure, levers, np.isin(levers.host, hosts[loaded])):
        assumptions[member] = (*assumptions.get(member, ()), text)
    return replace(forces, uls=_added(structure, rows, bays, moments), assumptions=assumptions)


def _sides(structure: StructuralModel, rows: Rows, at: Ints) -> tuple[Floats, Bools]:
    """The forces just before and after some stops (side, stop, combination, component), and which have true signs.

    There are none beyond a member's end. Rows that form no diagram give their largest values.
    """
    stops, count = structure.stops, len(rows.names)
    stations = rows.diagram().stations.take(np.isin(rows.member, stops.member[at]))
    values = np.zeros((2, len(at), count, 6))
    if not len(stations):
        return values, np.zeros((len(at), count), dtype=bool)
    diagram, member, x = ForceDiagram(stations, rows.envelope), stops.member[at, None], stops.x[at, None]
    group = stations.group_of(member, np.arange(count))
    high, low = (np.column_stack([stations.highest(sign * own) for own in stations.forces]) for sign in (1, -1))
    largest, no_shears = np.nan_to_num(np.where(high > low, high, -low)), ~stations.any(stations.forces[VZ] != 0)
    starts = np.diff(stops.member, prepend=-1)[at] != 0
    starts = starts == (structure.signs[stops.member[at], 0] > 0)
    for side, step in enumerate((-SLOPE_OVER, SLOPE_OVER)):
        found = diagram.at(member, np.arange(count), x, bool(side))
        if no_shears.any():
            slope = (diagram.at(member, np.arange(count), x + step)[..., MY] - found[..., MY]) / step
            found[..., VZ] = np.where(no_shears[group], slope, found[..., VZ])
        exists = (~stops.end[at] | (starts == side))[:, None] & (group >= 0)
        values[side] = np.where(np.isnan(found), largest[group], found) * exists[..., None]
    return values, diagram.ordered[group]


def _couples(
    structure: StructuralModel, levers: Levers, rows: Rows, at: Ints, may_hold_them: bool
) -> tuple[Ints, Floats]:
    """The hosts of the stops `at`, and the couples about their y and z: host, combination, axis."""
    stops, axes = structure.stops, structure.axes[structure.stops.member]
    hosts, which = np.unique(levers.host[at], return_inverse=True)
    (before, after), signed = _sides(structure, rows, at)
    on_node = after - before

    def about_host(vectors: Floats, sizes: Floats) -> Floats:
        total = np.zeros((len(hosts), len(rows.names), 2))
        np.add.at(total, which, sizes[..., None] * np.einsum("sij,sj->si", axes[levers.host[at], 1:], vectors)[:, None])
        return total

    pushed = np.zeros((len(hosts), len(rows.names)), dtype=bool)
    np.logical_or.at(pushed, which, levers.in_line[at, None] & ((np.minimum(before, after)[..., N] < 0) | ~signed))
    pull = on_node[..., N] * (pushed[which] | ~levers.lattice[at, None])
    shear = np.where(signed, on_node[..., VZ], np.abs(on_node[..., VZ]) * np.sign(axes[at, 2, 2:]))
    couples = about_host(np.cross(levers.axial[at], axes[at, 0]), pull)
    couples -= about_host(np.cross(levers.shear[at], axes[at, 2]), shear)
    if may_hold_them:
        host, stray = levers.strays[np.isin(levers.strays[:, 0], at)].T
        own, beyond = at.searchsorted(host), (stops.x[stray] > stops.x[host])[:, None, None]
        sides = _sides(structure, rows, stray)[0]
        there = np.where(beyond, sides[1], sides[0])  # on its far side, carried on to the host
        there[..., MOMENTS] += there[..., SHEARS] * (stops.x[host] - stops.x[stray])[:, None, None]
        np.add.at(on_node, own, np.where(beyond, there - after[own], before[own] - there))
        fixed = signed * (levers.in_line[at] | (stops.fixity[at, 4] > 0))[:, None]
        unbalanced = on_node[..., MOMENTS] * RIGHT_HANDED * fixed[..., None]
        held = -about_host(axes[at, 1], unbalanced[..., 0]) - about_host(axes[at, 2], unbalanced[..., 1])
        couples -= np.clip(held, np.minimum(couples, 0), np.maximum(couples, 0))
    clamped = axes[hosts, 1:] ** 2 @ np.isinf(structure.supports[stops.node[hosts], 3:, None]) > MOSTLY_ALONG**2
    return hosts, couples * ~clamped.transpose(0, 2, 1)


def _distributed(structure: StructuralModel, levers: Levers, hosts: Ints, couples: Floats) -> tuple[Ints, Floats]:
    """The bays that get a moment, each by its first stop; and My and Mz by bay, end, combination and axis."""
    stops, (own, other), every = structure.stops, structure.pairs, np.arange(len(structure.stops))
    axes, signs = structure.axes[stops.member], structure.signs[stops.member]
    inertia = np.array([(m.section.Iy, m.section.Iz) if m.section else (0.0, 0.0) for m in structure.members])
    turning = np.einsum("hca,haj->hcj", couples, axes[hosts, 1:])
    taking = np.flatnonzero(levers.in_line & np.isin(levers.host, hosts) & ~stops.repeated)
    start, sense = taking.repeat(2), np.tile([-1, 1], len(taking))
    goes_on = np.append(stops.continuous, -1)[start + sense] == stops.continuous[start]
    start, sense = start[goes_on], sense[goes_on]
    node = hosts.searchsorted(levers.host[start])
    first = start + (sense > 0) * np.append(stops.repeated, False)[start + 1]
    supported = structure.supports[stops.node, :3].any(axis=1)
    alone = (np.bincount(stops.node)[stops.node] == 1) & ~supported
    moments = np.zeros((len(stops), 2, couples.shape[1], 2))
    for axis in (0, 1):
        held = stops.terminal | supported
        held[own[np.abs(row_dot(axes[other, 0], axes[own, 2 - axis])) > SAME_PLANE]] = True
        held[levers.strays[:, 1]] = False
        holds = every[held]
        far = holds[np.where(sense > 0, holds.searchsorted(first, "right"), holds.searchsorted(first) - 1)]
        length = np.maximum(np.abs(stops.s[far] - stops.s[first]), SAME_PLACE)
        stiffness = inertia[stops.member[first], axis] / length * np.where(alone[far], FREE_END, 1.0)
        share = stiffness / np.maximum(np.bincount(node, stiffness)[node], 1e-30)
        size = np.einsum("lcj,lj->lc", turning[node], axes[first, 1 + axis] * signs[first, 1 + axis, None])
        leg = np.arange(len(far)).repeat(np.abs(far - first))
        bay = np.minimum(far, first)[leg] + count_up(np.abs(far - first))
        left = np.abs(stops.s[far[leg], None] - stops.s[bay[:, None] + [0, 1]]) / length[leg, None]
        factor = -(sense * share)[leg] * signs[bay, 0] * signs[bay, 1 + axis] * RIGHT_HANDED[axis]
        np.add.at(moments[..., axis], bay, (left * factor[:, None])[..., None] * size[leg, None])
    bays = stops.bays[moments[stops.bays].any(axis=(1, 2, 3))]
    return bays, moments[bays]


def _added(structure: StructuralModel, rows: Rows, bays: Ints, moments: Floats) -> Rows:
    """Rows that form no diagram take the moment with the sign of their own; those without a place take the largest."""
    stops = structure.stops
    bounds = np.flatnonzero(np.isin(np.arange(len(stops)), [bays, bays + 1]) & ~stops.end)
    stations = _with_steps(rows.diagram(), stops.member[bounds], stops.x[bounds], len(rows.names))
    ends = np.column_stack([bays, bays + 1])
    x, outer = stops.x[ends], stops.end[ends]
    rising = x[:, 1] > x[:, 0]
    limits = np.sort(np.where(outer, np.where(rising[:, None], [-np.inf, np.inf], [np.inf, -np.inf]), x), axis=1)

    groups = stations.group_of(stops.member[bays, None], np.arange(len(rows.names)))
    bay, case = np.nonzero(groups >= 0)
    group, (low, high) = groups[bay, case], limits[bay].T
    ordered = ForceDiagram(stations, rows.envelope).ordered[group]
    nowhere = stations.unplaced[group] | (stations.counts[group] == 1)
    at_low, past_low = stations.search(group, low - SAME_PLACE), stations.search(group, low + SAME_PLACE)
    at_high, past_high = stations.search(group, high - SAME_PLACE), stations.search(group, high + SAME_PLACE)
    first = np.where(ordered, np.maximum(at_low, past_low - 1), at_low)
    stop = np.where(ordered, np.minimum(at_high + 1, past_high), past_high)
    first, stop = np.where(nowhere, stations.first[group], first), np.where(nowhere, stations.last[group] + 1, stop)
    counts = np.maximum(stop - first, 0)
    row = first.repeat(counts) + count_up(counts)
    bay, case = bay.repeat(counts), case.repeat(counts)
    ordered, nowhere = ordered.repeat(counts), nowhere.repeat(counts)

    (a, b), span = moments[bay, :, case].transpose(1, 0, 2), np.diff(x)[bay]
    moment = a + (b - a) * np.clip(np.nan_to_num(stations.x[row, None] - x[bay, :1]) / span, 0, 1)
    values, extra = stations.values.copy(), np.zeros((len(stations), 2))
    values[row[ordered, None], MOMENTS] += moment[ordered]
    values[row[ordered, None], SHEARS] += ((b - a) / span)[ordered]
    size = np.where(nowhere[:, None], np.maximum(np.abs(a), np.abs(b)), np.abs(moment))
    np.maximum.at(extra, row[~ordered], size[~ordered])
    values[:, MOMENTS] += np.copysign(extra, values[:, MOMENTS])
    return Rows(stations.owner, stations.case, stations.x, values, rows.names, rows.envelope)


def _with_steps(diagram: ForceDiagram, member: Ints, x: Floats, combinations: int) -> Stations:
    """The stations, with two rows at each of these places, so that a moment can jump there."""
    stations = diagram.stations
    groups = stations.group_of(member[:, None], np.arange(combinations))
    place, case = np.nonzero((groups >= 0) & diagram.ordered[groups])
    group, member, x = groups[place, case], member[place], x[place]
    inside = (x > stations.x[stations.first[group]] + SAME_PLACE) & (x < stations.x[stations.last[group]] - SAME_PLACE)
    near = stations.search(group, x - SAME_PLACE)
    there = stations.search(group, x + SAME_PLACE) - near
    new = np.arange(len(x)).repeat(np.maximum(2 - there, 0) * inside)
    member, case, x = member[new], case[new], np.where(there[new] > 0, stations.x[near[new]], x[new])
    return joined([stations, Stations(member, case, x, diagram.at(member, case, x))]) if len(new) else stations


def _in_words(structure: StructuralModel, levers: Levers, loaded: Bools) -> list[tuple[str, str]]:
    """For each host, by id, its longest lever of each kind."""
    texts = (
        (levers.shear, "its moments include the reactions of hinged beams, up to {:.0f} mm from its axis"),
        (levers.axial, "its moments include those of members that miss its nodes by up to {:.0f} mm (EN 1993-1-8 2.7)"),
    )
    found = []
    for lever, text in texts:
        longest = np.zeros(len(structure.members))
        np.maximum.at(longest, structure.stops.member[levers.host[loaded]], np.linalg.norm(lever[loaded], axis=1))
        found += [(structure.members[i].id, text.format(longest[i])) for i in np.flatnonzero(longest).tolist()]
    return found
