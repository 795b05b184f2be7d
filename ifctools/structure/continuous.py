"""Join members that continue each other, since a splice by itself holds nothing."""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.geometry.vectors import MOSTLY_ALONG, row_dot
from ifctools.structure.structural_model import StructuralModel

IN_LINE = 0.985  # cosine of the largest kink, 10°; where only two members meet, as at a ridge, it is 45°


def with_continuous_members(structure: StructuralModel) -> StructuralModel:
    """The stops come sorted by member and x, with each member as a continuous member of its own."""
    stops, axes = structure.stops, structure.axes
    first = stops.member.searchsorted(np.arange(len(axes) + 1))
    partner = _partners(structure)
    signs, number, origin = np.ones((len(axes), 3)), np.full(len(axes), -1), np.zeros(len(axes))
    rank = np.zeros(len(axes), dtype=np.int64)
    present = np.flatnonzero(np.diff(first))
    open_ends = (partner[first[present]] < 0) | (partner[first[present + 1] - 1] < 0)
    bounds, member_of, x, across = first.tolist(), stops.member.tolist(), stops.x.tolist(), partner.tolist()
    for head in (*present[open_ends].tolist(), *present[~open_ends].tolist()):  # the rest are closed rings
        entry = bounds[head] if across[bounds[head]] < 0 else bounds[head + 1] - 1
        s, count, previous = 0.0, 0, -1
        while entry >= 0 and number[member := member_of[entry]] < 0:
            sense = 1 if entry == bounds[member] else -1
            leave = bounds[member + 1] - 1 if sense > 0 else bounds[member]
            up = 1.0 if previous < 0 or axes[member, 2] @ axes[previous, 2] * signs[previous, 2] > 0 else -1.0
            signs[member], origin[member] = (sense, sense * up, up), s - sense * x[entry]
            number[member], rank[member] = head, count
            s, count, previous, entry = s + abs(x[leave] - x[entry]), count + 1, member, across[leave]
    along = origin[stops.member] + signs[stops.member, 0] * stops.x
    continuous = np.unique(number[stops.member], return_inverse=True)[1]
    order = np.lexsort((along, rank[stops.member], continuous))
    stops = replace(stops, continuous=continuous, s=along).take(order)
    return replace(structure, stops=stops, signs=signs, restraints=np.argsort(order)[structure.restraints])


def _partners(structure: StructuralModel) -> Ints:
    """For each stop, the end of another member that continues it; or -1. The straightest pairs come first."""
    stops, axes = structure.stops, structure.axes
    a, b = structure.pairs
    rigid = stops.end & np.isinf(stops.fixity[:, 4])
    keep = (a < b) & rigid[a] & rigid[b] & (stops.member[a] != stops.member[b])
    a, b = a[keep], b[keep]
    inward: Floats = axes[stops.member, 0] * np.where(np.diff(stops.member, prepend=-1), 1.0, -1.0)[:, None]
    straightness = -row_dot(inward[a], inward[b])
    same_web = np.abs(row_dot(axes[stops.member[a], 1], axes[stops.member[b], 1])) > IN_LINE
    at_column = np.bincount(stops.node, structure.upright[stops.member])[stops.node[a]] > 0
    fit = np.flatnonzero(same_web & (straightness > np.where(at_column, IN_LINE, MOSTLY_ALONG)))
    fit = fit[np.argsort(-straightness[fit], kind="stable")]
    partner = [-1] * len(stops)
    for i, j in zip(a[fit].tolist(), b[fit].tolist(), strict=True):
        if partner[i] < 0 and partner[j] < 0:
            partner[i], partner[j] = j, i
    return np.array(partner, dtype=np.int64)
