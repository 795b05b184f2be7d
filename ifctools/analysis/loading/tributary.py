"""Spread a load on a surface to the members under it. The surface spans one way, and each takes half of a gap."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats, Ints

ALIGNED = np.cos(np.radians(50))  # members that turn further from the main direction lie along the span
SAME = 2.0  # mm between member ends that count as in line
SIDE_BY_SIDE = 100.0  # members this near each other make no lever
OVERHANG = 1000.0  # a surface may run this far past the members' ends
SKEW = 2.2  # ends that are staggered by more than this many spacings form a step in the outline, not a skew edge
ELSEWHERE = -1  # in place of a member: a wall, a beam of another material or the ground


class Share(NamedTuple):
    """A member carries from x1 to x2 the area `w1` to `w2` per unit of its length. If x1 = x2, `w1` is an area."""

    member: int
    x1: float
    x2: float
    w1: float
    w2: float

    @property
    def area(self) -> float:
        return self.w1 if self.x1 == self.x2 else (self.w1 + self.w2) / 2 * (self.x2 - self.x1)


@dataclass(frozen=True)
class Carriers:
    """Members as seen along the load. `ends` has for each end the two coordinates in the surface, then the height."""

    members: Ints
    ends: Floats
    x: Floats  # of the two ends, on the member

    def __getitem__(self, which: np.ndarray) -> "Carriers":
        return Carriers(self.members[which], self.ends[which], self.x[which])

    def __add__(self, other: "Carriers") -> "Carriers":
        members = np.append(self.members, other.members)
        return Carriers(members, np.vstack([self.ends, other.ends]), np.vstack([self.x, other.x]))

    def __len__(self) -> int:
        return len(self.members)

    @property
    def runs(self) -> Floats:
        return self.ends[:, 1, :2] - self.ends[:, 0, :2]

    @property
    def lines(self) -> np.ndarray:
        return shapely.linestrings(self.ends[:, :, :2])

    def main_direction(self) -> Floats:
        """The mean direction, by length, whichever way each member runs."""
        runs = self.runs @ (1, 1j)
        angle = np.angle((runs**2 / np.maximum(np.abs(runs), 1e-9)).sum()) / 2
        return np.array([np.cos(angle), np.sin(angle)])

    def aligned(self, direction: Floats) -> np.ndarray:
        return np.abs(self.runs @ direction) > np.maximum(ALIGNED * np.linalg.norm(self.runs, axis=1), SAME)


class Surface:
    """Inside, u runs along `direction`, which the members roughly follow, and v along the span."""

    def __init__(self, carriers: Carriers, direction: Floats) -> None:
        carriers = carriers[carriers.aligned(direction)]
        self.members, self.turn = carriers.members, np.array([direction, (-direction[1], direction[0])]).T
        uv = carriers.ends[:, :, :2] @ self.turn
        table = np.concatenate([uv, carriers.ends[:, :, 2:], carriers.x[:, :, None]], axis=2)
        self.table = np.where((uv[:, 0, 0] > uv[:, 1, 0])[:, None, None], table[:, ::-1], table)  # u, v, height, x
        self.lines = shapely.linestrings(uv)

    def spread(self, outline: shapely.Geometry, projected: bool = True) -> tuple[list[Share], float]:
        """The shares, and the area of the outline that no member can take. Unless `projected`, areas are measured on
        the slope."""
        outline = shapely.make_valid(shapely.transform(outline, lambda points: points @ self.turn))
        stops = np.clip(np.append(self.table[:, :, 0], shapely.get_coordinates(outline)[:, 0]), *outline.bounds[::2])
        shares, lost = [], 0.0
        for a, b in _strips(stops):
            under = self._under((a + b) / 2)
            if len(under):
                shares += self._strip(under, a, b, outline, projected)
            else:
                lost += self._beyond_ends(a, b, outline, shares)
        return _joined(shares), lost

    def bounded(self) -> shapely.Geometry:
        """The area between neighbouring members, with the triangles beside a skew edge."""
        pairs: set[tuple[int, int]] = set()
        for a, b in _strips(self.table[:, :, 0].ravel()):
            pairs.update(pairwise(self._under((a + b) / 2).tolist()))
        figures = shapely.make_valid([self._between(np.array(pair)) for pair in sorted(pairs)])
        joined = shapely.union_all(shapely.buffer(figures, SAME, join_style="mitre")).buffer(-SAME, join_style="mitre")
        return shapely.transform(joined, lambda points: points @ self.turn.T)

    def _between(self, pair: Ints) -> shapely.Polygon:
        own, edges = self.table[pair, :, :2], []
        for end, shared in enumerate((own[:, 0, 0].max(), own[:, 1, 0].min())):
            abreast = self._at(pair, shared)[:, :2]
            edges.append(own[:, end] if np.ptp(own[:, end, 0]) <= SKEW * np.ptp(abreast[:, 1]) else abreast)
        return shapely.Polygon([*edges[0], *edges[1][::-1]])

    def lever(self, point: Floats) -> list[tuple[int, float, float]]:
        """The two members that carry a point load, each with its x and its part. An overhang lifts one of them."""
        u, v = point @ self.turn
        under = self._under(u)
        if not len(under):
            return [(*self._nearest(shapely.Point(u, v))[:2], 1.0)]
        at = self._at(under, u)
        i = min(max(int(np.searchsorted(at[:, 1], v)) - 1, 0), max(len(under) - 2, 0))
        gap = at[i + 1, 1] - at[i, 1] if len(under) > 1 else 0.0
        far = float((v - at[i, 1]) / gap) if gap > SIDE_BY_SIDE else 0.0
        parts = {i: 1 - far, i + 1: far}
        return [(int(self.members[under[k]]), float(at[k, 3]), part) for k, part in parts.items() if abs(part) > 1e-9]

    def _under(self, u: float) -> Ints:
        """The members that cross u, by rising v."""
        under = np.flatnonzero((self.table[:, 0, 0] <= u) & (self.table[:, 1, 0] > u))
        return under[np.argsort(self._at(under, u)[:, 1], kind="stable")]

    def _at(self, which: Ints, u: float) -> Floats:
        start, end = self.table[which, 0], self.table[which, 1]
        return start + (end - start) * ((u - start[:, :1]) / (end - start)[:, :1])

    def _strip(self, under: Ints, a: float, b: float, outline: shapely.Geometry, projected: bool) -> list[Share]:
        at = np.stack([self._at(under, a), self._at(under, b)], axis=1)
        v, x = at[:, :, 1], at[:, :, 3]
        bounds = np.vstack([v[:1], (v[1:] + v[:-1]) / 2, v[-1:]])
        if projected:
            per_length = (b - a) / np.abs(np.diff(x))
        else:
            run = np.hypot(b - a, np.diff(at[:, :, 2]))
            gaps = np.pad(np.diff(at[:, :, 1:3].mean(axis=1), axis=0), ((1, 1), (0, 0)))
            level, sloping = np.abs(gaps[:, 0]), np.hypot(*gaps.T)
            slope = np.divide(sloping[1:] + sloping[:-1], level[1:] + level[:-1] + 1e-9).clip(1.0, 10.0)
            per_length = run / np.abs(np.diff(x)) * slope[:, None]
        bounds[0], bounds[-1] = min(outline.bounds[1], v.min()) - 1, max(outline.bounds[3], v.max()) + 1
        width, reach = _clipped(bounds, a, b, outline)
        x = x[:, :1] + reach * np.diff(x)
        rows = zip(self.members[under].tolist(), x.tolist(), (width * per_length).tolist(), strict=True)
        return [Share(i, *x, *w) if x[0] < x[1] else Share(i, *x[::-1], *w[::-1]) for i, x, w in rows if max(w) > 1e-6]

    def _beyond_ends(self, a: float, b: float, outline: shapely.Polygon, shares: list[Share]) -> float:
        """Give a strip without members to the nearest ends. Returns the area that is too far from any."""
        _, low, _, high = outline.bounds
        steps = np.linspace(low, high, 41)
        cells, lost = shapely.intersection(shapely.box(a, steps[:-1], b, steps[1:]), outline), 0.0
        for cell in cells[shapely.area(cells) > 0]:
            member, x, along = self._nearest(cell.centroid)
            if along + (b - a) / 2 > OVERHANG:
                lost += cell.area
            else:
                shares.append(Share(member, x, x, cell.area, cell.area))
        return lost

    def _nearest(self, point: shapely.Point) -> tuple[int, float, float]:
        """The member, its x, and how far the point lies beyond it along u."""
        i = int(np.argmin(shapely.distance(self.lines, point)))
        u = min(max(point.x, self.table[i, 0, 0]), self.table[i, 1, 0])
        return int(self.members[i]), float(self._at(np.array([i]), u)[0, 3]), abs(point.x - u)


def _strips(stops: Floats) -> list[tuple[float, float]]:
    stops = np.sort(stops)
    return list(pairwise(stops[np.diff(stops, prepend=-np.inf) > SAME].tolist()))


def _clipped(bounds: Floats, a: float, b: float, outline: shapely.Polygon) -> tuple[Floats, Floats]:
    """For the cells between `bounds`: linear widths with the area and centroid of their part of the outline, and the
    shares of the strip between which those apply."""
    bounds = np.maximum.accumulate(bounds, axis=0)
    v = np.column_stack([bounds[:-1], bounds[1:, ::-1]])
    cells = shapely.make_valid(shapely.polygons(np.stack(np.broadcast_arrays((a, b, b, a), v), axis=2)))
    cells = shapely.intersection(cells, outline)
    area = shapely.area(cells)
    t = np.full(len(cells), 0.5)
    t[area > 0] = (shapely.get_x(shapely.centroid(cells[area > 0])) - a) / (b - a)
    reach = np.column_stack([np.maximum(3 * t - 2, 0), np.minimum(3 * t, 1)])
    rising = np.clip(6 * t - 2, 0, 2)
    mean = area / ((b - a) * np.maximum(np.diff(reach)[:, 0], 1e-9))
    return mean[:, None] * np.column_stack([2 - rising, rising]), reach


def _joined(shares: list[Share]) -> list[Share]:
    """One share for those that continue each other in a straight line."""
    joined: list[Share] = []
    for share in sorted(shares):
        last = joined[-1] if joined else None
        if last and last[:3] == share[:3]:
            joined[-1] = last._replace(w1=last.w1 + share.w1, w2=last.w2 + share.w2)
            continue
        if last and last.member == share.member and last.x1 < last.x2 and share.x1 < share.x2:
            on_line = last.w1 + (share.w2 - last.w1) * (last.x2 - last.x1) / (share.x2 - last.x1)
            if max(abs(share.x1 - last.x2), abs(share.w1 - on_line), abs(last.w2 - on_line)) < 1e-3:
                joined[-1] = last._replace(x2=share.x2, w2=share.w2)
                continue
        joined.append(share)
    return joined
