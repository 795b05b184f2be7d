"""A member's forces at a point between or beyond its stations, for many points at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import Rows

_SAME = 1.0  # mm between stations that count as one
_SHEARS, _MOMENTS = [2, 1], [4, 5]  # Vz with My, and Vy with Mz


class Place(NamedTuple):
    """A point near the end of a member. Rows farther than `zone` into the span say nothing about it."""

    member: int
    x: float
    inward: int  # +1 near the start, -1 near the end
    zone: float


@dataclass(frozen=True, slots=True)
class Sample:
    """Rows in the member's axes. A combination has several at a jump and in an envelope."""

    combination: Ints
    values: Floats
    out_of_reach: int | None = None  # a combination that has rows on the member, but none near the place


def _expand(first: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every index in each range, with the number of its range."""
    counts = stop - first
    number = np.repeat(np.arange(len(first)), counts)
    return number, np.arange(counts.sum()) + (first - np.cumsum(counts) + counts)[number]


class Diagrams:
    """The rows of one limit state, as one diagram for each member and combination."""

    def __init__(self, rows: Rows, members: int) -> None:
        self.rows = rows
        new = np.ones(len(rows.x), dtype=bool)
        new[1:] = (rows.member[1:] != rows.member[:-1]) | (rows.combination[1:] != rows.combination[:-1])
        self._starts = np.append(np.flatnonzero(new), len(new))
        self._first = np.searchsorted(rows.member[self._starts[:-1]], np.arange(members + 1))

    def has_rows(self, member: int) -> bool:
        return bool(self._first[member + 1] > self._first[member])

    def of_member(self, member: int) -> Floats:
        return self.rows.values[self._starts[self._first[member]] : self._starts[self._first[member + 1]]]

    def _bisect(self, low: Ints, high: Ints, x: Floats | float) -> Ints:
        """In each range, the first row that is not before x. Rows without x come last."""
        while (is_open := low < high).any():
            middle = (low + high) // 2
            before = is_open & (self._x(middle) < x)
            low, high = np.where(before, middle + 1, low), np.where(is_open & ~before, middle, high)
        return low

    def _x(self, row: Ints) -> Floats:
        return self.rows.x.take(row, mode="clip")

    def _ranges(self, member: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        """For each diagram of each member asked for: who asked, its first row, its first without x, and its end."""
        asker, diagram = _expand(self._first[member], self._first[member + 1])
        first, stop = self._starts[diagram], self._starts[diagram + 1]
        return asker, first, self._bisect(first, stop, np.inf), stop

    def _stations_beside(self, first: Ints, low: Ints, high: Ints, stop: Ints) -> tuple[Ints, Ints]:
        """The range from `low` to `high`, widened by one station each way."""
        return self._bisect(first, low, self._x(low - 1) - _SAME), self._bisect(high, stop, self._x(high) + _SAME)

    def around(self, stretches: Sequence[tuple[int, float, float]]) -> list[Sample]:
        """All rows on a stretch (member, from x, to x), and those of the station before and after it."""
        member, start, end = np.array(stretches, dtype=float).reshape(-1, 3).T
        asker, first, whole, stop = self._ranges(member.astype(np.int64))
        low, high = (self._bisect(first, whole, x[asker]) for x in (start, end))
        low, high = self._stations_beside(first, low, high, whole)
        number, row = _expand(np.append(low, whole), np.append(high, stop))
        return self._split(np.tile(asker, 2)[number], row, self.rows.values[row], len(member), {})

    def at(self, places: Sequence[Place]) -> list[Sample]:
        """Rows without x are used as they are. An envelope forms no diagram, so it gives its nearest stations."""
        columns = np.array(places, dtype=float).reshape(-1, 4).T
        asker, first, whole, stop = self._ranges(columns[0].astype(np.int64))
        x, inward, zone = columns[1:, asker]
        low, high = self._bisect(first, whole, x - _SAME), self._bisect(first, whole, x + _SAME)
        before = np.where(low > first, x - self._x(low - 1), np.inf)
        after = np.where(high < whole, self._x(high) - x, np.inf)
        outer, inner = np.where(inward > 0, (before, after), (after, before))
        between = (low == high) & (np.isfinite(outer) | (inner <= zone))
        envelope = between & self.rows.envelope[self.rows.combination[first]]
        wide_low, wide_high = self._stations_beside(first, low, high, whole)
        from_row = np.where(envelope & ((inward > 0) | (inner < outer)), wide_low, low)
        to_row = np.where(envelope & ((inward < 0) | (inner < outer)), wide_high, high)
        number, row = _expand(np.append(from_row, whole), np.append(to_row, stop))
        number %= max(len(asker), 1)
        values = self.rows.values[row]
        short = np.where(envelope & np.isinf(outer), inner, 0.0)[number] * np.isfinite(self.rows.x[row])
        values[:, _MOMENTS] += np.copysign(values[:, _SHEARS] * short[:, None], values[:, _MOMENTS])

        plain = np.flatnonzero(between & ~envelope)
        left, right = np.where(low > first, low - 1, high)[plain], np.where(high < whole, high, low - 1)[plain]
        found = self._between(left, right, x[plain], inward[plain] > 0)
        missed = (low == high) & ~between & (whole == stop)
        lost = dict(zip(asker[missed].tolist(), self.rows.combination[first[missed]].tolist(), strict=True))
        askers, rows = np.append(asker[number], asker[plain]), np.append(row, left)
        return self._split(askers, rows, np.concatenate([values, found]), len(places), lost)

    def _between(self, left: Ints, right: Ints, x: Floats, near_start: Bools) -> Floats:
        """Forces are those of the station toward the joint, unless they grow from there. Moments follow their shears.

        Between two stations that is a cubic, which is exact under a linear load. Where the shears do not fit the
        moments it is a straight line. Beyond the last station it is the tangent.
        """
        a, b = self.rows.values[left], self.rows.values[right]
        run = (x - self.rows.x[left])[:, None]
        span = np.where(left == right, np.inf, self.rows.x[right] - self.rows.x[left])[:, None]
        t = run / span
        line, outer = a + t * (b - a), np.where(near_start[:, None], a, b)
        values = np.where(np.abs(line) > np.abs(outer), line, outer)
        Va, Vb, slope = a[:, _SHEARS], b[:, _SHEARS], (b - a)[:, _MOMENTS] / span
        fits = ((Va - slope) * (Vb - slope) <= 0) | np.isinf(span)
        bulge = run * (1 - t) * ((1 - t) * (Va - slope) - t * (Vb - slope))
        values[:, _MOMENTS] = line[:, _MOMENTS] + np.where(fits, bulge, 0.0)
        return values

    def _split(self, asker: Ints, row: Ints, values: Floats, count: int, lost: dict[int, int]) -> list[Sample]:
        combination = self.rows.combination[row]
        order = np.lexsort((combination, asker))
        combination, values = combination[order], values[order]
        edges = np.searchsorted(asker[order], np.arange(count + 1)).tolist()
        return [
            Sample(combination[edges[i] : edges[i + 1]], values[edges[i] : edges[i + 1]], lost.get(i))
            for i in range(count)
        ]
