"""A member's forces at a point between or beyond its stations, for many points at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.force_diagram import MOMENTS, SHEARS
from checks.core.stations import SAME_PLACE
from checks.members.inputs import Rows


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


class Sampler:
    """The rows of one limit state, as joints read them."""

    def __init__(self, rows: Rows, members: int) -> None:
        self.rows, self._diagram = rows, rows.diagram()
        self._stations = self._diagram.stations
        self._first_group = self._stations.group_owner.searchsorted(np.arange(members + 1))

    def has_rows(self, member: int) -> bool:
        return bool(self._first_group[member + 1] > self._first_group[member])

    def of_member(self, member: int) -> Floats:
        return self.rows.values[slice(*self.rows.member.searchsorted([member, member + 1]))]

    def _x(self, row: Ints) -> Floats:
        return self.rows.x.take(row, mode="clip")

    def _ranges(self, member: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """For each group of these members: who asked, the group, its first row, its first without x, its end."""
        s = self._stations
        asker, group = _expand(self._first_group[member], self._first_group[member + 1])
        return asker, group, s.first[group], s.search(group, np.inf), s.last[group] + 1

    def _stations_beside(self, group: Ints, low: Ints, high: Ints, whole: Ints) -> tuple[Ints, Ints]:
        """The range from `low` to `high`, widened by one station each way."""
        before = self._stations.search(group, self._x(low - 1) - SAME_PLACE)
        after = self._stations.search(group, self._x(high) + SAME_PLACE)
        return np.minimum(before, low), np.clip(after, high, whole)

    def around(self, stretches: Sequence[tuple[int, float, float]]) -> list[Sample]:
        """All rows on a stretch (member, from x, to x), and those of the station before and after it."""
        member, start, end = np.array(stretches, dtype=float).reshape(-1, 3).T
        asker, group, _, whole, stop = self._ranges(member.astype(np.int64))
        low, high = (self._stations.search(group, x[asker]) for x in (start, end))
        low, high = self._stations_beside(group, low, high, whole)
        number, row = _expand(np.append(low, whole), np.append(high, stop))
        return self._split(np.tile(asker, 2)[number], row, self.rows.values[row], len(member), {})

    def at(self, places: Sequence[Place]) -> list[Sample]:
        """Rows without x are used as they are. An envelope forms no diagram, so it gives its nearest stations."""
        columns = np.array(places, dtype=float).reshape(-1, 4).T
        asker, group, first, whole, stop = self._ranges(columns[0].astype(np.int64))
        x, inward, zone = columns[1:, asker]
        low, high = self._stations.search(group, x - SAME_PLACE), self._stations.search(group, x + SAME_PLACE)
        before = np.where(low > first, x - self._x(low - 1), np.inf)
        after = np.where(high < whole, self._x(high) - x, np.inf)
        outer, inner = np.where(inward > 0, (before, after), (after, before))
        between = (low == high) & (np.isfinite(outer) | (inner <= zone))
        envelope = between & self._diagram.envelope[group]
        wide_low, wide_high = self._stations_beside(group, low, high, whole)
        from_row = np.where(envelope & ((inward > 0) | (inner < outer)), wide_low, low)
        to_row = np.where(envelope & ((inward < 0) | (inner < outer)), wide_high, high)
        number, row = _expand(np.append(from_row, whole), np.append(to_row, stop))
        number %= max(len(asker), 1)
        values = self.rows.values[row]
        short = np.where(envelope & np.isinf(outer), inner, 0.0)[number] * np.isfinite(self.rows.x[row])
        values[:, MOMENTS] += np.copysign(values[:, SHEARS] * short[:, None], values[:, MOMENTS])

        plain = np.flatnonzero(between & ~envelope)
        found = self._diagram.at_joint(group[plain], x[plain], inward[plain] > 0)
        missed = (low == high) & ~between & (whole == stop)
        lost = dict(zip(asker[missed].tolist(), self.rows.combination[first[missed]].tolist(), strict=True))
        askers, rows = np.append(asker[number], asker[plain]), np.append(row, first[plain])
        return self._split(askers, rows, np.concatenate([values, found]), len(places), lost)

    def _split(self, asker: Ints, row: Ints, values: Floats, count: int, lost: dict[int, int]) -> list[Sample]:
        combination = self.rows.combination[row]
        order = np.lexsort((combination, asker))
        combination, values = combination[order], values[order]
        edges = np.searchsorted(asker[order], np.arange(count + 1)).tolist()
        return [
            Sample(combination[edges[i] : edges[i + 1]], values[edges[i] : edges[i + 1]], lost.get(i))
            for i in range(count)
        ]
