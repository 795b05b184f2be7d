"""Effective lengths of a continuous girder from its supports, EN 1993-1-5 3.2.1(2) and Figure 3.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.en1993_1_5.shear_lag import Zones

SPAN_SHARE = (1.0, 0.85, 0.70)  # Le/L, by the number of continuous ends
SHORTEST_CANTILEVER = 0.05  # of the girder's length; anything shorter is the overhang behind a bearing
MAX_SPAN_RATIO = 1.5
MAX_CANTILEVER_RATIO = 0.5


@dataclass(frozen=True, slots=True)
class Bay:
    """A span or a cantilever. The effective length at an end is 0 if that is an end support."""

    start: float
    end: float
    Le: float
    start_Le: float
    end_Le: float
    cantilever: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class Girder:
    """`regular` says that the spans are within the limits of 3.2.1(2). `continuous` lists the supports that hog."""

    bays: tuple[Bay, ...]
    continuous: tuple[float, ...]
    regular: bool

    @property
    def has_cantilever(self) -> bool:
        return any(bay.cantilever for bay in self.bays)

    @property
    def spans(self) -> tuple[float, ...]:
        return tuple(bay.length for bay in self.bays if not bay.cantilever)


@lru_cache(maxsize=4096)
def girder_on(start: float, end: float, supports: tuple[float, ...]) -> Girder:
    """The bays of a girder from `start` to `end`. Without supports it spans between its ends."""
    points = sorted(set(supports)) or [start, end]
    least = SHORTEST_CANTILEVER * min(end - start, *(b - a for a, b in pairwise(points)), np.inf)
    left, right = (reach if reach > least else 0.0 for reach in (points[0] - start, end - points[-1]))
    spans = [b - a for a, b in pairwise(points)]
    support_Le = [2 * left, *(0.25 * (a + b) for a, b in pairwise(spans)), 2 * right]
    bays = [
        Bay(a, b, SPAN_SHARE[(at_a > 0) + (at_b > 0)] * (b - a), at_a, at_b)
        for (a, b), (at_a, at_b) in zip(pairwise(points), pairwise(support_Le), strict=False)
    ]
    if left:
        bays.insert(0, Bay(start, points[0], 2 * left, 2 * left, 2 * left, cantilever=True))
    if right:
        bays.append(Bay(points[-1], end, 2 * right, 2 * right, 2 * right, cantilever=True))
    if not spans:
        return Girder(tuple(bays), tuple(points), regular=True)
    slack = 1 + 1e-6
    even = all(max(a, b) <= slack * MAX_SPAN_RATIO * min(a, b) for a, b in pairwise(spans))
    short = max(left / spans[0], right / spans[-1]) <= slack * MAX_CANTILEVER_RATIO
    return Girder(tuple(bays), tuple(x for x, Le in zip(points, support_Le, strict=True) if Le), even and short)


def zones_along(girders: Sequence[Girder], girder: Ints, x: Floats) -> Zones:
    """The zone at each x of `girders[girder]`: β1 over the middle half of a span, changing over its outer quarters."""
    table = np.array([(b.start, b.end, b.Le, b.start_Le, b.end_Le, b.cantilever) for g in girders for b in g.bays])
    counts = np.array([len(g.bays) for g in girders])
    last = np.cumsum(counts) - 1
    stride = 4 * np.abs(table[:, :2]).max() + 1
    keys = np.repeat(np.arange(len(girders)), counts) * stride + table[:, 1]
    bay = np.clip(np.searchsorted(keys, girder * stride + x), (last - counts + 1)[girder], last[girder])
    start, end, Le, start_Le, end_Le, cantilever = (column[bay] for column in table.T)
    along = (x - start) / (end - start)
    support_Le = np.where(along < 0.5, start_Le, end_Le)
    share = np.where(cantilever > 0, 1.0, np.clip(4 * np.abs(along - 0.5) - 1, 0.0, 1.0))
    return Zones(Le, np.where(support_Le > 0, support_Le, Le), share, support_Le == 0)


def zones_of(girder: Girder, x: Floats) -> Zones:
    """The zone at each x of one girder."""
    return zones_along([girder], np.zeros(len(x), dtype=np.int64), x)
