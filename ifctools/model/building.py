"""The building around the steel, as plain shapes. It is not designed, but it loads, bears and restrains."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from checks.core.arrays import Floats, Ints
from ifctools.geometry.transform import Transform

Kind = Literal["slab", "sheeting", "wall", "footing", "beam", "column"]
REACH = 250.0  # mm: an element farther from the steel has nothing to do with it
_PARALLEL = 1e-6


@dataclass(frozen=True, eq=False)
class Block:
    """A prism. `face` is its outline with its holes, in the xy plane of `frame`, which halves its thickness."""

    frame: Transform
    face: shapely.Polygon
    thickness: float

    @property
    def volume(self) -> float:
        return float(self.face.area * self.thickness)

    @cached_property
    def corners(self) -> Floats:
        """Of both faces, in the world."""
        ring = shapely.get_coordinates(self.face.exterior)[:-1]
        heights = np.repeat([-self.thickness / 2, self.thickness / 2], len(ring))
        return self.frame.points(np.column_stack([np.tile(ring, (2, 1)), heights]))

    @cached_property
    def box(self) -> Floats:
        return box_around(self.corners)

    @cached_property
    def plan(self) -> shapely.Polygon:
        """Its shadow on the ground; convex unless it lies level."""
        if abs(self.frame.z[2]) < 1 - _PARALLEL:
            return shapely.multipoints(self.corners[:, :2]).convex_hull
        return shapely.transform(self.face, lambda xy: self.frame.points(np.insert(xy, 2, 0.0, axis=1))[:, :2])

    def crossed(self, a: Floats, b: Floats, off_face: float = 0.0, off_edge: float = 0.0) -> list[tuple[float, float]]:
        """The stretches of the line from `a` to `b` that lie in the block or this near it, as shares of the line."""
        matrix = np.array(self.frame)
        start, step = matrix[:3] @ (a - matrix[3]), matrix[:3] @ (b - a)
        half, low, high = self.thickness / 2 + off_face, 0.0, 1.0
        if abs(step[2]) > _PARALLEL:
            low, high = np.clip(sorted((np.array([-half, half]) - start[2]) / step[2]), 0, 1).tolist()
        if low >= high or abs(start[2] + step[2] * (low + high) / 2) > half:
            return []
        face, start, step = self._widened(off_edge), start[:2], step[:2]
        if step @ step < 1:
            return [(low, high)] if shapely.intersects_xy(face, *start) else []
        inside = shapely.get_parts(face.intersection(shapely.linestrings([start + low * step, start + high * step])))
        shares = [(shapely.get_coordinates(line) - start) @ step / (step @ step) for line in inside if line.length]
        return sorted((float(own.min()), float(own.max())) for own in shares)

    @cached_property
    def _wider(self) -> dict[float, shapely.Polygon]:
        return {0.0: self.face}

    def _widened(self, margin: float) -> shapely.Polygon:
        if margin not in self._wider:
            self._wider[margin] = self.face.buffer(margin, join_style="mitre")
        return self._wider[margin]


@dataclass(frozen=True, slots=True)
class BuildingElement:
    id: str
    name: str
    kind: Kind
    material: str  # of its strongest layer, as in `checks.steel.material_kind`; empty if the file does not tell
    blocks: tuple[Block, ...]
    load_bearing: bool | None = None  # as the file says
    mass: float | None = None  # kg
    material_names: tuple[str, ...] = ()

    @property
    def words(self) -> str:
        return f"the {self.kind} {self.name or self.id}"


def box_around(points: Floats) -> Floats:
    """The lowest and the highest coordinates. Takes one set of points, or several of equal size."""
    return np.stack([points.min(axis=-2), points.max(axis=-2)], axis=-2)


def near_boxes(first: Floats | Sequence[Floats], second: Floats | Sequence[Floats], reach: float) -> tuple[Ints, Ints]:
    """The pairs of boxes, one from each list, that come within `reach` of each other."""
    a, b = np.reshape(first, (-1, 2, 3)) + np.array([[-reach], [reach]]), np.reshape(second, (-1, 2, 3))
    plans = [shapely.box(*boxes[:, :, :2].reshape(-1, 4).T) for boxes in (a, b)]
    i, j = shapely.STRtree(plans[1]).query(plans[0])
    level = (a[i, 0, 2] <= b[j, 1, 2]) & (b[j, 0, 2] <= a[i, 1, 2])
    order = np.lexsort((j[level], i[level]))
    return i[level][order], j[level][order]
