"""What each segment carries in each combination: peak forces, and the factors of its moment diagrams."""

from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.stations import SAME_PLACE, Stations
from checks.en1993_1_1.annex_b import equivalent_moment_factor
from checks.en1993_1_1.lateral_torsional import SAMPLES
from checks.members.stability.layout import Layout

_UNCOVERED = 0.1  # share of a segment that may lie beyond the stations of a diagram
_STRAIGHT = 0.02  # of the peak moment


class Bending(NamedTuple):
    """One moment in each piece. Where no diagram is `known` it is uniform, and `shape` is all ones.

    `shape` has a row for each of SAMPLES, over the `peak` magnitude. `loaded` says that the span has a transverse
    load or, without a diagram, that it may have. Mh, ψ and Ms are those of Table B.3.
    """

    highest: Floats
    lowest: Floats
    peak: Floats
    known: Bools
    shape: Floats
    loaded: Bools
    concentrated: Bools
    Mh: Floats
    psi: Floats
    Ms: Floats
    Cm: Floats


class Pieces:
    """Each piece has the rows of `stations` from `low` to `high`: those within it and the nearest at or beyond each
    end, so never none."""

    def __init__(self, layout: Layout, diagrams: ForceDiagram, stations: Stations) -> None:
        self._stations, self._diagrams = stations, diagrams
        self.group = group = layout.pieces.group
        stretch = layout.pieces.item
        self._start, self._end = layout.start[stretch], layout.end[stretch]
        self._from_first = layout.is_first[stretch] | stations.unplaced[group]
        self._to_last = layout.is_last[stretch] | stations.unplaced[group]
        self._whole = bool(self._from_first.all() and self._to_last.all())
        self.low, self.high = self._bracket()
        self._samples = self._sample()

    def _bracket(self) -> tuple[Ints, Ints]:
        group, stations = self.group, self._stations
        first, last = stations.first[group], stations.last[group]
        if self._whole:
            return first, last
        low = np.where(self._from_first, first, stations.search(group, self._start + SAME_PLACE, after=True) - 1)
        high = np.where(self._to_last, last, stations.search(group, self._end - SAME_PLACE, after=False))
        low = np.clip(low, first, last)
        high = np.clip(high, low, last)
        known = np.logical_and.reduce([np.ones(len(stations.first), bool), *self._known_groups()])
        if len(loose := np.flatnonzero(~known[group])):
            low[loose] = stations.whole_station(low[loose], last=False)
            high[loose] = stations.whole_station(high[loose], last=True)
        return low, high

    def _known_groups(self) -> list[Bools]:
        return [self._diagrams.ordered, *(curve.known for curve in self._diagrams.curves.values())]

    def _sample(self) -> dict[str, Floats]:
        given, group = self._diagrams.stations, self.group
        first, last = given.first[group], given.last[group]
        start, end = np.fmax(self._start, given.x[first]), np.fmin(self._end, given.x[last])
        self._covered = end - start >= (1 - _UNCOVERED) * (self._end - self._start)
        if not self._diagrams.curves:
            return {}
        x = start + SAMPLES[:, None] * (end - start)
        inside = np.clip(x, start + SAME_PLACE / 2, end - SAME_PLACE / 2)  # a step at an end is read on its inner side
        is_given = np.ones(len(self._stations.x), dtype=bool)
        is_given[self._diagrams.added] = False
        before = is_given.cumsum()
        low, high = before[self.low] - 1, (before - is_given)[self.high]
        if (longest := int((high - low).max())) > 6:
            row = np.clip(given.search(group, inside, after=True) - 1, low, np.maximum(high - 1, low))
        else:
            row = np.broadcast_to(low, x.shape).copy()
            for k in range(1, longest):
                row += inside >= np.where(low + k < high, given.x.take(low + k, mode="clip"), np.inf)
        return self._diagrams.moments(row, x)

    def highest(self, values: Floats) -> Floats:
        """Of a value at each row."""
        if self._whole:
            return self._stations.highest(values)[self.group]
        return _highest(values, self.low, self.high)

    def position(self, values: Floats, pieces: Ints) -> Floats:
        """Where in each of a few pieces the magnitude of a value is highest."""
        low, counts = self.low[pieces], self.high[pieces] - self.low[pieces] + 1
        first = counts.cumsum() - counts
        rows = np.arange(counts.sum()) + (low - first).repeat(counts)
        order = np.lexsort((-np.abs(values[rows]), first.repeat(counts)))
        x = self._stations.x[rows[order[first]]]
        start = np.where(self._from_first[pieces], -np.inf, self._start[pieces])
        return np.clip(x, start, np.where(self._to_last[pieces], np.inf, self._end[pieces]))

    def bending(self, axis: str, M: Floats, V: Floats) -> Bending:
        """M and V are the moment about `axis` and its shear, at each row."""
        if axis not in self._samples:
            zero, no = np.zeros(len(self.group)), np.zeros(len(self.group), bool)
            return Bending(
                zero, zero, zero, no, np.ones((len(SAMPLES), len(no))), no, no, zero, zero + 1, zero, zero + 1
            )
        samples = self._samples[axis]
        known = self._diagrams.curves[axis].known[self.group] & self._covered
        highest, lowest = self._extremes(M, samples, known)
        peak = np.maximum(highest, -lowest)
        known &= peak > 0
        shape = np.clip(samples, lowest, highest, out=samples)
        shape /= peak
        loaded = np.zeros(len(known), bool)
        if not known.all():
            shape[:, ~known] = 1
            loaded = ~known & (self.highest(np.abs(V)) * (self._end - self._start) > _STRAIGHT * peak)
        start, end = shape[0], shape[-1]
        quarter, middle, three_quarters = (shape[k] - start - SAMPLES[k] * (end - start) for k in (2, 4, 6))
        loaded |= np.maximum(np.maximum(np.abs(quarter), np.abs(three_quarters)), np.abs(middle)) > _STRAIGHT
        concentrated = known & (np.maximum(quarter / middle, three_quarters / middle) < 0.55) & loaded

        first_is_larger = np.abs(start) >= np.abs(end)
        Mh = np.where(first_is_larger, start, end)
        psi = np.where(Mh == 0, 0, (start + end - Mh) / Mh)
        top, bottom = (sign * self._highest_within(sign * M, sign * shape, peak) for sign in (1, -1))
        above, below = top - np.maximum(start, end), np.minimum(start, end) - bottom
        both = np.minimum(above, below) > _STRAIGHT
        extreme = np.where(np.where(both, top > -bottom, above > below), top, bottom)
        Ms = np.where(known & (np.maximum(above, below) > _STRAIGHT), extreme, shape[4])
        Cm = equivalent_moment_factor(Mh, psi, Ms, concentrated)
        return Bending(highest, lowest, peak, known, shape, loaded, concentrated, Mh * peak, psi, Ms * peak, Cm)

    def _highest_within(self, M: Floats, shape: Floats, peak: Floats) -> Floats:
        """As a share of the peak. A row beyond an end, such as one on an overhang, is no span moment."""
        low = self._stations.search(self.group, self._start + SAME_PLACE, after=True)
        high = self._stations.search(self.group, self._end - SAME_PLACE) - 1
        empty = low > high
        at_rows = _highest(M, np.where(empty, 0, low), np.where(empty, 0, high)) / peak
        return np.maximum(shape.max(axis=0), np.where(empty, -np.inf, at_rows))

    def _extremes(self, M: Floats, samples: Floats, known: Bools) -> tuple[Floats, Floats]:
        """With a diagram, the moment at an end of the piece stands in for a row beyond that end."""
        if self._whole:
            return self.highest(M), -self.highest(-M)
        x = self._stations.x
        cut_low = known & ~self._from_first & (x[self.low] < self._start - SAME_PLACE)
        cut_high = known & ~self._to_last & (x[self.high] > self._end + SAME_PLACE)
        low, high = self.low + cut_low, self.high - cut_high
        empty = low > high
        low, high = np.where(empty, self.low, low), np.where(empty, self.low, high)
        extremes = []
        for sign in (1, -1):
            inside = np.where(empty, -np.inf, _highest(sign * M, low, high))
            ends = (np.where(cut, sign * samples[k], -np.inf) for cut, k in ((cut_low, 0), (cut_high, -1)))
            extremes.append(sign * np.maximum(inside, np.maximum(*ends)))
        return extremes[0], extremes[1]


def _highest(values: Floats, low: Ints, high: Ints) -> Floats:
    """Over each range of rows, both ends included."""
    if (longest := int((high - low).max())) > 6:
        return np.maximum.reduceat(np.append(values, 0.0), np.column_stack((low, high + 1)).ravel())[::2]
    highest = values[low]
    for k in range(1, longest + 1):
        np.maximum(highest, values[np.minimum(low + k, high)], out=highest)
    return highest
