"""Carry internal forces from one set of member axes to another."""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.lines import count_up

VY, VZ, MY, MZ = 1, 2, 4, 5
SAME_STATION = 0.01  # mm


@dataclass(frozen=True, slots=True)
class Pieces:
    """Stretches of source lines, each of which lies on one target line."""

    source: Ints
    target: Ints
    source_x: Floats  # rows of (from, to), rising
    target_x: Floats  # the same two points on the target; falling if it runs the other way
    turn: Floats  # rows of (cos, sin): the components of the source's z along the target's z and y
    cut: Bools  # rows of (from, to): the source goes on beyond this point, and its rows there are not wanted


def turn_between(source_z: Floats, target_y: Floats, target_z: Floats) -> Floats:
    """`Pieces.turn` for rows of unit vectors."""
    turn = np.column_stack([row_dot(source_z, target_z), row_dot(source_z, target_y)])
    turn[np.abs(turn) < 1e-6] = 0.0
    return turn / np.maximum(np.hypot(*turn.T), 1e-9)[:, None]


def turn_rows(values: Floats, cos: Floats, sin: Floats, sense: Floats) -> Floats:
    """Rows in the target's axes; `sense` is -1 where its x runs against the source's.

    With the product's signs (Mz, My) is a vector in the plane of the section, pointing to the compressed side, and
    (Vy, Vz) is its rate of change along x. N and Mx are the same from either end.
    """
    turned = values.copy()
    for y, z, sign in ((MZ, MY, 1.0), (VY, VZ, sense)):
        turned[:, y] = sign * (sense * cos * values[:, y] + sin * values[:, z]) + 0.0
        turned[:, z] = sign * (cos * values[:, z] - sense * sin * values[:, y]) + 0.0
    return turned


def carry_rows(
    pieces: Pieces, source: Ints, case: Ints, x: Floats, values: Floats, envelope: Bools | None = None
) -> tuple[Ints, Ints, Floats, Floats]:
    """(target, case, x, values), sorted in that order. Rows of a source with no piece are dropped.

    At a cut a row is interpolated. Extremes cannot be, so an `envelope` case takes the next station beyond the cut.
    """
    if not len(source) or not len(pieces.source):
        return source[:0], case[:0], x[:0], values[:0]
    starts = _run_starts(source, case, x)
    if starts is None:
        order = np.lexsort((x, case, source))
        return carry_rows(pieces, source[order], case[order], x[order], values[order], envelope)
    run, piece = _runs_by_piece(pieces, source[starts], case[starts])
    bounds = np.append(starts, len(x))
    first, stop = bounds[run], bounds[run + 1]
    cut = pieces.cut[piece] & ~np.isnan(x[first])[:, None]
    if cut.any():
        first, stop = _trim(x, bounds, run, pieces.source_x[piece], cut)

    counts = stop - first
    (from_x, to_x), (from_target, to_target) = pieces.source_x[piece].T, pieces.target_x[piece].T
    slope = (to_target - from_target) / (to_x - from_x)
    sense = np.where(slope < 0, -1, 1)
    row = np.repeat(np.where(slope < 0, stop - 1, first), counts) + np.repeat(sense, counts) * count_up(counts)
    new_x, new_values, new_case = x[row], values[row], case[row]
    if cut.any():
        limits = np.repeat(np.where(cut, pieces.source_x[piece], (-np.inf, np.inf)), counts, axis=0)
        clipped = np.clip(new_x, limits[:, 0], limits[:, 1])
        outside = np.abs(clipped - new_x) > SAME_STATION
        moved = np.flatnonzero(outside if envelope is None else outside & ~envelope[new_case])
        run_of_moved = np.repeat(run, counts)[moved]
        new_values[moved] = _interpolate(x, values, bounds, run_of_moved, clipped[moved])
        new_x = clipped
    new_x = np.round(new_x * np.repeat(slope, counts) + np.repeat(from_target - slope * from_x, counts), 4) + 0.0

    cos, sin = pieces.turn[piece].T
    turns = (cos != 1) | (sense < 0)
    turned = np.repeat(turns, counts)
    cos, sin, signs = (np.repeat(factor[turns], counts[turns]) for factor in (cos, sin, sense.astype(float)))
    new_values[turned] = turn_rows(new_values[turned], cos, sin, signs)
    return _sorted(np.repeat(pieces.target[piece], counts), new_case, new_x, new_values)


def _run_starts(source: Ints, case: Ints, x: Floats) -> Ints | None:
    """Where each block of one source and case begins; None unless each comes once and with rising x."""
    whole = np.isnan(x)
    same = (source[1:] == source[:-1]) & (case[1:] == case[:-1]) & (whole[1:] == whole[:-1])
    starts = np.append(0, np.flatnonzero(~same) + 1)
    keys = (source[starts] * (int(case.max()) + 1) + case[starts]) * 2 + whole[starts]
    return None if (same & (x[1:] < x[:-1])).any() or (np.diff(np.sort(keys)) == 0).any() else starts


def _runs_by_piece(pieces: Pieces, source: Ints, case: Ints) -> tuple[Ints, Ints]:
    """Each run with each piece of its source, in the order of the result."""
    by_source = np.argsort(pieces.source, kind="stable")
    first = np.searchsorted(pieces.source[by_source], source)
    counts = np.searchsorted(pieces.source[by_source], source, side="right") - first
    run = np.repeat(np.arange(len(source)), counts)
    piece = by_source[first[run] + count_up(counts)]
    order = np.lexsort((pieces.target_x.min(axis=1)[piece], case[run], pieces.target[piece]))
    return run[order], piece[order]


def _search(x: Floats, bounds: Ints, run: Ints, position: Floats) -> Ints:
    """The first row of each run that lies beyond `position`, or the row after the run."""
    low, high = bounds[run], bounds[run + 1]
    while (open_ := low < high).any():
        middle = (low + high) // 2
        before = x[np.minimum(middle, len(x) - 1)] <= position
        low, high = np.where(open_ & before, middle + 1, low), np.where(open_ & ~before, middle, high)
    return low


def _trim(x: Floats, bounds: Ints, run: Ints, source_x: Floats, cut: Bools) -> tuple[Ints, Ints]:
    """The rows from the last station at or before a piece to the first station at or after it."""
    first, stop = bounds[run], bounds[run + 1]
    before = np.maximum(_search(x, bounds, run, source_x[:, 0] + SAME_STATION) - 1, first)
    after = np.minimum(_search(x, bounds, run, source_x[:, 1] - SAME_STATION), stop - 1)
    return (
        np.where(cut[:, 0], _search(x, bounds, run, x[before] - SAME_STATION), first),
        np.where(cut[:, 1], _search(x, bounds, run, x[after] + SAME_STATION), stop),
    )


def _interpolate(x: Floats, values: Floats, bounds: Ints, run: Ints, position: Floats) -> Floats:
    """Forces between two stations. The change of shear gives each moment its curvature."""
    beyond = _search(x, bounds, run, position)
    left, right = np.maximum(beyond - 1, bounds[run]), np.minimum(beyond, bounds[run + 1] - 1)
    step = x[right] - x[left]
    share = np.divide(position - x[left], step, out=np.zeros_like(step), where=step > 0)
    change = values[right] - values[left]
    between = values[left] + share[:, None] * change
    between[:, [MY, MZ]] -= change[:, [VZ, VY]] * (step * share * (1 - share) / 2)[:, None]
    return between


def _sorted(target: Ints, case: Ints, x: Floats, values: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    same = (target[1:] == target[:-1]) & (case[1:] == case[:-1])
    if not (same & ~(x[1:] >= x[:-1])).any():
        return target, case, x, values
    order = np.lexsort((x, case, target))
    return target[order], case[order], x[order], values[order]
