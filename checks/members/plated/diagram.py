"""Effective lengths read from the moment diagram: the distance between points of zero moment, EN 1993-1-5 3.2.1(2).

A diagram is cut at its zeros into lobes. What matters to shear lag is the shape of a lobe's peak, not its sign: a
cusp is a support, also under uplift, and a rounded or flat top is a span.
"""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.stations import SAME_PLACE

SIGNIFICANT = 0.05  # of the largest moment of the same diagram
BENT = 0.02  # a change of slope that is no rounding


@dataclass(frozen=True, slots=True)
class Diagrams:
    """Rows of several diagrams, each sorted by x. Positive `M` sags, and `V` is the size of the shear."""

    group: Ints  # counts up from 0
    x: Floats
    M: Floats
    V: Floats


@dataclass(frozen=True, slots=True)
class Peaks:
    """The significant local maxima of |M|."""

    row: Ints
    Le: Floats  # between the zeros on either side; a side that is out of sight mirrors the other
    cusp: Bools  # shaped like the moment over a support
    reverses: Bools  # the moment changes sign beside it
    pointed: Bools  # nearer a triangle than a parabola


@dataclass(frozen=True, slots=True)
class Lobes:
    of_row: Ints
    Le: Floats  # as a span
    significant: Bools  # by row
    peaks: Peaks


def starts_of(group: Ints) -> Ints:
    """The first row of each run of equal values."""
    return np.flatnonzero(np.r_[True, group[1:] != group[:-1]])


def largest_of_each(group: Ints, values: Floats) -> Ints:
    """The first row with the largest value in each run of equal `group`."""
    if not len(group):
        return group
    first = starts_of(group)
    largest = np.repeat(np.maximum.reduceat(values, first), np.diff(np.r_[first, len(group)]))
    rows = np.flatnonzero(values == largest)
    return rows[starts_of(group[rows])]


def lobes_of(diagrams: Diagrams) -> Lobes:
    group, x, M = diagrams.group, diagrams.x, diagrams.M
    size = np.abs(M)
    largest = np.maximum.reduceat(size, starts_of(group))[group]
    significant = size > SIGNIFICANT * largest
    label = 3 * group + np.where(size > 1e-9 * largest, np.sign(M), 0).astype(np.int64)
    first = starts_of(label)
    last = np.r_[first[1:], len(M)] - 1
    of_row = np.repeat(np.arange(len(first)), last - first + 1)
    left, right = _zero(diagrams, first, -1), _zero(diagrams, last, 1)

    top = np.maximum.reduceat(size, first)
    at_cuts = (np.isnan(left) * size[first] + np.isnan(right) * size[last]) / 2
    seen = np.where(np.isnan(right), x[last], right) - np.where(np.isnan(left), x[first], left)
    Le = np.maximum(seen, SAME_PLACE) * np.sqrt((top + 1e-9) / np.maximum(top - at_cuts, 1e-9))

    same = of_row[1:] == of_row[:-1]
    rises, falls = same & (size[1:] > size[:-1]), same & (size[1:] < size[:-1])
    row = np.flatnonzero(significant & ~np.r_[rises, False] & ~np.r_[False, falls])
    lobe = of_row[row]
    sagging, hogging = (np.logical_or.reduceat(significant & side, starts_of(group)) for side in (M > 0, M < 0))
    reverses = (sagging & hogging)[group[row]]
    before, after = _beyond(diagrams, left[lobe], first[lobe], -1), _beyond(diagrams, right[lobe], last[lobe], 1)
    continues = reverses | np.isnan(left[lobe] + right[lobe])
    peaks = _peaks(diagrams, row, (x[row] - before, after - x[row]), reverses, continues)
    return Lobes(of_row, Le, significant, peaks)


def _neighbour(diagrams: Diagrams, row: Ints, step: int) -> tuple[Ints, Bools]:
    """The next row in a direction, and whether the diagram has one."""
    other = np.clip(row + step, 0, len(diagrams.x) - 1)
    return other, (other != row) & (diagrams.group[other] == diagrams.group[row])


def _zero(diagrams: Diagrams, row: Ints, step: int) -> Floats:
    """Where the moment vanishes beyond a lobe's outermost row; NaN if the diagram ends or jumps there.

    If the shear at that row is steeper than the chord, as over a support, the moment follows a parabola.
    """
    x, M = diagrams.x, diagrams.M
    other, exists = _neighbour(diagrams, row, step)
    run = x[other] - x[row]
    size = np.abs(M[row])
    fall = np.maximum(size + np.abs(M[other]), 1e-30)
    steep = np.clip(diagrams.V[row] * np.abs(run), fall, 2 * fall)
    share = 2 * size / (steep + np.sqrt(np.maximum(steep**2 - 4 * (steep - fall) * size, 0)))
    return np.where(exists & (np.abs(run) > SAME_PLACE), x[row] + share * run, np.nan)


def _fall(diagrams: Diagrams, row: Ints, step: int) -> tuple[Floats, Ints]:
    """The fall in M per mm over the next interval (NaN if there is none), and the row at its far end."""
    x, M = diagrams.x, diagrams.M
    near, exists = _neighbour(diagrams, row, step)
    row = np.where(exists & (np.abs(x[near] - x[row]) <= SAME_PLACE), near, row)
    far, exists = _neighbour(diagrams, row, step)
    run = np.maximum(np.abs(x[far] - x[row]), SAME_PLACE)
    return np.where(exists, (M[row] - M[far]) / run, np.nan), far


def _beyond(diagrams: Diagrams, zero: Floats, row: Ints, step: int) -> Floats:
    """`zero`, or where that is out of sight, the zero toward which the diagram falls at its outermost `row`."""
    cut = np.flatnonzero(np.isnan(zero))
    M = diagrams.M[row[cut]]
    slope = -_fall(diagrams, row[cut], -step)[0] * np.sign(M)
    zero[cut] = np.where(slope > 0, diagrams.x[row[cut]] + step * np.abs(M) / np.maximum(slope, 1e-30), np.nan)
    return zero


def _peaks(diagrams: Diagrams, row: Ints, to_zero: tuple[Floats, Floats], reverses: Bools, continues: Bools) -> Peaks:
    """A straight-sided hogging peak is a support only where the girder `continues`: else it is a load on a span."""
    M = diagrams.M[row]
    reaches, tangents, hollow, rounded = [], [], [], []
    for step, zero in zip((-1, 1), to_zero, strict=True):
        fall, far = _fall(diagrams, row, step)
        near_slope, far_slope = fall * np.sign(M), _fall(diagrams, far, step)[0] * np.sign(M)
        tangent = np.where(near_slope > 0, np.abs(M) / np.maximum(near_slope, 1e-30), np.inf)
        reaches.append(np.where(np.isnan(zero), tangent, np.minimum(zero, 2 * tangent)))
        tangents.append(tangent)
        hollow.append((far_slope > 0) & (far_slope < (1 - BENT) * near_slope))
        rounded.append((near_slope <= 0) | (far_slope > (1 + BENT) * near_slope))
    Le = np.where(np.isfinite(reaches[0] + reaches[1]), reaches[0] + reaches[1], 2 * np.minimum(*reaches))
    any_hollow, any_rounded = hollow[0] | hollow[1], rounded[0] | rounded[1]
    cusp = np.where(M < 0, any_hollow | (continues & ~any_rounded), any_hollow & ~any_rounded)
    return Peaks(row, np.maximum(Le, SAME_PLACE), cusp, reverses, tangents[0] + tangents[1] < 1.4 * Le)
