"""The releases of the analysis program's own model, for the ends that nothing else describes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifctools.forces.array import Forces, MatchedFrame
from ifctools.structure.structural_model import Origin, Stops, StructuralModel

REACH = 600.0  # mm along a member, between a node of the analysis and the stop that stands for it
BENDING = slice(4, 6)


def with_shown_releases(structure: StructuralModel, forces: Forces | None) -> StructuralModel:
    if forces is None or (matched := forces.matched) is None:
        return structure
    stops = structure.stops
    fixity, origin = stops.fixity.copy(), stops.origin.copy()
    for piece, side, stop in _bar_ends(matched, stops):
        bar, (cos, sin) = matched.frame.bars[matched.pieces.source[piece]], np.abs(matched.pieces.turn[piece])
        if stops.end[stop] and origin[stop] == Origin.ASSUMED and bar.id not in matched.unknown_releases:
            bending = (bar.fixity_start, bar.fixity_end)[side][BENDING]
            fixity[stop, BENDING], origin[stop] = bending if cos > sin else bending[::-1], Origin.FORCES
    return replace(structure, stops=replace(stops, fixity=fixity, origin=origin))


def _bar_ends(matched: MatchedFrame, stops: Stops) -> Iterator[tuple[int, int, int]]:
    """The piece, 0 or 1 for the bar's start or end, and the stop that lies there."""
    pieces, order = matched.pieces, np.argsort(stops.member, kind="stable")
    first, last = (np.searchsorted(stops.member[order], pieces.target, side) for side in ("left", "right"))
    for piece, side in np.argwhere(~pieces.cut & (last > first)[:, None]).tolist():
        own = order[first[piece] : last[piece]]
        distance = np.abs(stops.x[own] - pieces.target_x[piece, side])
        if distance.min() < min(REACH, np.ptp(pieces.target_x[piece]) / 2):
            yield piece, side, int(own[distance.argmin()])
