"""Where the weight of a modelled wall goes, and that of a screed. Shares are of their area."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.analysis.loading.floors import GAP, PARALLEL, STANDING, Floor, Floors, Piece, centre_line
from ifctools.analysis.loading.tributary import Share
from ifctools.model.building import REACH, Block

SLICE = 300.0  # mm of wall that is weighed as one
STRAIGHT = 0.6  # of the rectangle around a wall is filled by its plan


class _Lintel(NamedTuple):
    """A member along a wall."""

    member: int
    x: Floats  # of its ends
    s: Floats  # of the same, along the wall
    top: float
    bottom: float

    def x_at(self, s: float) -> float:
        return float(self.x[0] + (s - self.s[0]) * (self.x[1] - self.x[0]) / (self.s[1] - self.s[0]))


def is_straight(block: Block) -> bool:
    return bool(block.plan.area >= STRAIGHT * block.plan.minimum_rotated_rectangle.area)


def _slabs_under(floors: Floors, block: Block) -> list[tuple[Floor, Piece]]:
    beside = (piece for piece in floors.beside.get(block, ()) if piece.block in floors.of_block)
    return [(floors.of_block[p.block], p) for p in beside if p.block.box[0, 2] - GAP < block.box[0, 2]]


def under_topping(floors: Floors, block: Block) -> Iterator[Share]:
    """A screed or a plinth on a slab."""
    for floor, below in _slabs_under(floors, block):
        if block.box[0, 2] > below.block.box[0, 2] + 1 and floor.plane.normal[2] > 1 - PARALLEL**2:
            region = floor.plane.from_plan(block.plan & below.block.plan)
            yield from floors.panel(floor, below.element).spread(region)[0]


class Wall:
    """A place on it is s along its centre line, and a height. It does not arch."""

    def __init__(self, floors: Floors, block: Block) -> None:
        self.floors, self.block = floors, block
        self.start, end = centre_line(block)
        self.length = float(np.linalg.norm(end - self.start))
        self.along = (end - self.start) / max(self.length, 1.0)
        self.near = floors.loads.in_space(floors.near.get(block, []))

    @cached_property
    def elevation(self) -> shapely.Geometry:
        def seen(points: Floats) -> Floats:
            return np.column_stack([(points[:, :2] - self.start) @ self.along, points[:, 2]])

        frame = self.block.frame
        if abs(frame.z[2]) > STANDING or abs(self.along @ frame.z[:2]) > STANDING:
            return shapely.multipoints(seen(self.block.corners)).convex_hull
        return shapely.transform(self.block.face, lambda xy: seen(frame.points(np.insert(xy, 2, 0.0, axis=1))))

    @property
    def thickness(self) -> float:
        return self.block.volume / max(self.elevation.area, 1.0)

    def shares(self) -> Iterator[Share]:
        """Slice by slice: onto the members that run under it or over its openings, and the rest onto its foot."""
        lintels, slabs = self._lintels(), _slabs_under(self.floors, self.block)
        if not (lintels or slabs or self._props):
            return
        _, bottom, _, top = self.elevation.bounds
        stops = np.concatenate([np.arange(0, self.length, SLICE), [self.length], *(lintel.s for lintel in lintels)])
        for low, high in pairwise(np.unique(stops.clip(0, self.length).round()).tolist()):
            ceiling, bearing = top, [lintel for lintel in lintels if self._bears(lintel, (low + high) / 2)]
            while bearing:
                twins = [lintel for lintel in bearing if lintel.top > bearing[0].top - REACH]
                area = self._area(low, high, twins[0].bottom - REACH, ceiling) / len(twins)
                for lintel in twins:
                    x1, x2 = sorted((lintel.x_at(low), lintel.x_at(high)))
                    yield Share(lintel.member, x1, x2, area / (x2 - x1), area / (x2 - x1))
                ceiling, bearing = twins[0].bottom - REACH, bearing[len(twins) :]
            if ceiling > bottom and (area := self._area(low, high, bottom, ceiling)):
                foot = np.append(self.start + (low + high) / 2 * self.along, bottom)
                yield from (Share(i, x, x, part * area, part * area) for i, x, part in self._under(foot, slabs))

    def _area(self, low: float, high: float, bottom: float, top: float) -> float:
        return float((self.elevation & shapely.box(low, bottom, high, top)).area)

    def _bears(self, lintel: _Lintel, s: float) -> bool:
        """There is wall on it, and none under it."""
        on, under = shapely.intersects_xy(self.elevation, s, [lintel.top + 2 * GAP, lintel.bottom - GAP])
        return bool(lintel.s.min() < s < lintel.s.max() and on and not under)

    def _lintels(self) -> list[_Lintel]:
        """The highest first."""
        bodies, found, across = self.floors.bodies, [], np.array([-self.along[1], self.along[0]])
        for i, ends, x in zip(self.near.members.tolist(), self.near.ends, self.near.x, strict=True):
            plan, middle = ends[:, :2] - self.start, float(ends[:, 2].mean() + bodies.centre[i, 1])
            inside = np.abs(plan @ across).max() < self.thickness / 2 + bodies.half[i, 0]
            if inside and abs(bodies.x[i, :2] @ self.along) > 1 - PARALLEL:
                found.append(_Lintel(i, x, plan @ self.along, middle + bodies.half[i, 1], middle - bodies.half[i, 1]))
        return sorted(found, key=lambda lintel: -lintel.top)

    @cached_property
    def _props(self) -> list[int]:
        """The rows of `near` that it stands on, unless something of the building is under it too."""
        foot = self.block.box[0, 2]
        if any(other.box[0, 2] < foot - GAP for _, other in self.floors.beside.get(self.block, ())):
            return []
        level = np.abs(self.floors.boxes[self.near.members, 1, 2] - foot) < 2 * GAP
        return np.flatnonzero(level & (shapely.distance(self.near.lines, self.block.plan) < GAP)).tolist()

    def _under(self, foot: Floats, slabs: list[tuple[Floor, Piece]]) -> list[tuple[int, float, float]]:
        for floor, below in slabs:
            if shapely.intersects_xy(below.block.plan, *foot[:2]):
                return self.floors.panel(floor, below.element).lever(floor.plane.local(foot)[:2])
        if not self._props:
            return []
        props, point = self.near[np.array(self._props)], shapely.Point(foot[:2])
        i = int(shapely.distance(props.lines, point).argmin())
        share = shapely.line_locate_point(props.lines[i], point, normalized=True) if props.lines[i].length else 1.0
        return [(int(props.members[i]), float(np.interp(share, (0, 1), props.x[i])), 1.0)]
