"""What the forces say about ends and supports that nothing else describes."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from checks.core.arrays import Bools, Floats, Ints
from checks.core.stations import MY, VZ, N
from checks.members.inputs import Rows
from ifctools.structure.continuous import with_continuous_members
from ifctools.structure.structural_model import Origin, StructuralModel

FIXED = 0.15  # of the member's peak moment: more at an end shows that the end is fixed
NOISE = 1.0  # MPa of stress that proves nothing
GROUND = 300.0  # mm above the lowest steel
STEEP = 0.5  # the rise above which a member can stand on its lower end


def with_evidence(structure: StructuralModel, rows: Rows | None) -> StructuralModel:
    """An end of unknown fixity is a hinge unless it has a moment, or a column or a splice needs it."""
    stops, upright = structure.stops, structure.upright[structure.stops.member]
    has_moment, pulled = _end_forces(structure, rows)
    unknown = (stops.origin == Origin.ASSUMED) & stops.end
    alone = np.bincount(stops.node)[stops.node] == 2
    hinged = unknown & ~has_moment & ~upright & (stops.terminal | ~alone)
    fixity = stops.fixity.copy()
    fixity[hinged, 4:] = 0.0
    origin = np.where(unknown & has_moment, Origin.FORCES, stops.origin)
    order = np.lexsort((stops.x, stops.member))
    stops = replace(stops, fixity=fixity, origin=origin).take(order)
    structure = replace(structure, stops=stops, restraints=np.argsort(order)[structure.restraints])
    return with_continuous_members(_with_assumed_supports(structure, has_moment[order], pulled))


def _end_forces(structure: StructuralModel, rows: Rows | None) -> tuple[Bools, Bools]:
    """By stop, whether it is an end with a moment; and by member, whether it is always in tension."""
    stops, count = structure.stops, len(structure.members)
    if rows is None or not len(rows.x):
        return np.zeros(len(stops), dtype=bool), np.zeros(count, dtype=bool)
    first = np.flatnonzero(np.diff(rows.member * len(rows.names) + rows.combination, prepend=-1))
    last, member = np.append(first[1:], len(rows.x)) - 1, rows.member[first]
    extent, at_end, peak = np.zeros((2, count)), np.zeros((2, count)), np.zeros(count)
    np.minimum.at(extent[0], stops.member, stops.x)
    np.maximum.at(extent[1], stops.member, stops.x)
    np.fmax.at(peak, member, np.fmax.reduceat(np.abs(rows.values[:, MY]), first))
    for side, row in enumerate((first, last)):
        values, rest = rows.values[row], np.nan_to_num(extent[side, member] - rows.x[row])
        there = np.minimum(np.abs(values[:, MY]), np.abs(values[:, MY] + values[:, VZ] * rest))
        np.fmax.at(at_end[side], member, np.where(np.isnan(rows.x[row]), 0.0, there))
    least = NOISE * np.array([m.section.Wel_y if m.section else 0.0 for m in structure.members])
    near = (stops.x > structure.bodies.length[stops.member] / 2).astype(np.int64)
    pulled = np.full(count, np.nan)
    np.fmin.at(pulled, member, np.fmin.reduceat(rows.values[:, N], first))
    return stops.end & (at_end > np.maximum(FIXED * peak, least))[near, stops.member], pulled > 0


def parts_of(structure: StructuralModel) -> Ints:
    """By stop, the number of the part of the structure that hangs together."""
    stops, nodes = structure.stops, len(structure.supports)
    ends = stops.node[stops.bays], stops.node[stops.bays + 1]
    return connected_components(sparse.coo_array((np.ones(len(ends[0])), ends), (nodes, nodes)))[1][stops.node]


def _with_assumed_supports(structure: StructuralModel, has_moment: Bools, pulled: Bools) -> StructuralModel:
    """In the parts that have none: the feet of columns, or else the open ends of beams."""
    stops, height, part = structure.stops, structure.points[:, 2], parts_of(structure)
    lacking = np.bincount(part, structure.supports[stops.node].any(axis=1))[part] == 0
    lowest: Floats = np.full(part.max() + 1, np.inf)
    np.minimum.at(lowest, part, height)
    open_end = stops.end & (np.bincount(stops.node)[stops.node] == 1)
    rise = structure.bodies.x[stops.member, 2] * np.where(np.diff(stops.member, prepend=-1), 1, -1)
    feet = lacking & stops.end & (rise > STEEP) & ~pulled[stops.member] & open_end
    feet |= lacking & stops.end & structure.upright[stops.member] & (rise > 0) & (height < lowest[part] + GROUND)
    standing = np.bincount(part, feet)[part] > 0
    free = lacking & open_end & ~standing
    free &= has_moment | ~np.isin(stops.member, stops.member[has_moment & free])
    supports, origin = structure.supports.copy(), structure.support_origin.copy()
    supports[stops.node[feet | free], :3], origin[stops.node[feet | free]] = np.inf, Origin.ASSUMED
    lone = np.bincount(part)[part] == 2
    supports[stops.node[(feet | free) & (has_moment | (lone & feet))], 3:] = np.inf
    return replace(structure, supports=supports, support_origin=origin)
