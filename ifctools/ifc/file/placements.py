"""Points, directions and placements, in mm."""

import math

from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec
from ifctools.geometry.transform import IDENTITY, Transform, simplest
from ifctools.geometry.vectors import X, Y, Z, along, between, cross, dot, normal_to, scaled, unit
from ifctools.ifc.file.entities import Entity, NeedsKernel, describe
from ifctools.ifc.shapes.kernel import Kernel
from ifctools.limits import MAX_NESTING

FARTHEST = 1e12  # mm: beyond any map grid


class Placements:
    """Reads each placement once. Methods raise one of `entities.MALFORMED` on invalid geometry."""

    def __init__(self, length_unit: float, kernel: Kernel | None = None) -> None:
        self.length_unit = length_unit
        self._kernel = kernel
        self._axes: dict[int, Transform] = {}
        self._objects: dict[int, tuple[Transform, int]] = {}

    def point(self, entity: Entity) -> Vec:
        """An IfcCartesianPoint in two or three dimensions."""
        values, k = entity.get_argument(0), self.length_unit
        x, y, z = values[0] * k, values[1] * k, values[2] * k if len(values) > 2 else 0.0
        if not math.hypot(x, y, z) < FARTHEST:
            raise Unreadable(f"{describe(entity)} has an infinite or absurdly large coordinate")
        return x, y, z

    def axes(self, entity: Entity | None) -> Transform:
        """An IfcAxis2Placement2D or IfcAxis2Placement3D."""
        if entity is None:
            return IDENTITY
        key = entity.id()
        if key not in self._axes:
            flat = entity.is_a() == "IfcAxis2Placement2D"
            z = Z if flat else direction(entity.get_argument(1), Z)
            reference = entity.get_argument(1 if flat else 2)
            x = normal_to(z, X, Y) if reference is None else normal_to(z, direction(reference))
            self._axes[key] = simplest(Transform(x, cross(z, x), z, self.point(entity.get_argument(0))))
        return self._axes[key]

    def operator(self, entity: Entity) -> Transform:
        """Any IfcCartesianTransformationOperator, with its scale and mirroring."""
        key = entity.id()
        if key not in self._axes:
            first, second, origin, scale, *rest = (entity.get_argument(i) for i in range(len(entity)))
            spatial = entity.is_a("IfcCartesianTransformationOperator3D")
            z = direction(rest.pop(0), Z) if spatial else Z
            x = normal_to(z, direction(first, X if spatial else cross(direction(second, Y), Z)), Y)
            y = cross(z, x)
            if dot(y, direction(second, Y if spatial else y)) < -1e-9:  # the defaults of IfcBaseAxis
                y = scaled(y, -1)
            scale = 1.0 if scale is None else scale
            sx, sy, sz = (scale if s is None else s for s in (scale, *rest, None, None)[:3])
            if not all(0 < abs(s) < FARTHEST for s in (sx, sy, sz)):
                raise Unreadable(f"{describe(entity)} has a zero or infinite scale")
            self._axes[key] = simplest(Transform(scaled(x, sx), scaled(y, sy), scaled(z, sz), self.point(origin)))
        return self._axes[key]

    def mapping(self, item: Entity) -> Transform:
        """Of an IfcMappedItem."""
        return self.operator(item.get_argument(1)).of(self.axes(item.get_argument(0).get_argument(0)))

    def world(self, placement: Entity | None) -> Transform:
        """An IfcObjectPlacement: from the object's coordinates to the world's."""
        return self._resolve(placement, 0)[0]

    def _resolve(self, placement: Entity | None, below: int) -> tuple[Transform, int]:
        """The transform, and the length of the chain of placements that gives it."""
        if placement is None:
            return IDENTITY, 0
        key = placement.id()
        found = self._objects.get(key)
        if below + (found[1] if found else 1) > MAX_NESTING:
            raise Unreadable(f"its placements form a cycle or are nested more than {MAX_NESTING} deep")
        if found is None:
            if placement.is_a() == "IfcLocalPlacement":
                outer, depth = self._resolve(placement.get_argument(0), below + 1)
                if (relative := placement.get_argument(1)) is None:
                    raise Unreadable(f"{describe(placement)} has no position")
                found = outer.of(self.axes(relative)), depth + 1
            elif placement.is_a() == "IfcGridPlacement":
                grid_axis = placement.PlacementLocation.IntersectingAxes[0]
                grid = (*grid_axis.PartOfU, *grid_axis.PartOfV, *grid_axis.PartOfW)[0]
                outer, depth = self._resolve(grid.ObjectPlacement, below + 1)
                found = outer.of(self._on_grid(placement)), depth + 1
            else:
                found = self._on_alignment(placement), 1
            self._objects[key] = found
        return found

    def _on_grid(self, placement: Entity) -> Transform:
        origin, x = self._crossing(placement.PlacementLocation)
        toward = placement.PlacementRefDirection
        if toward is not None:
            x = direction(toward) if toward.is_a("IfcDirection") else between(origin, self._crossing(toward)[0])
        x = normal_to(Z, x)
        return Transform(x, cross(Z, x), Z, origin)

    def _crossing(self, intersection: Entity) -> tuple[Vec, Vec]:
        """Where two straight grid axes meet, each offset to its left, and the direction of the first."""
        offsets = [offset * self.length_unit for offset in (*intersection.OffsetDistances, 0.0)]
        lines = []
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
            if not axis.AxisCurve.is_a("IfcPolyline") or len(axis.AxisCurve.Points) != 2:
                raise Unreadable(f"it is placed on {describe(axis)}, which is not a line between two points")
            start, end = map(self.point, axis.AxisCurve.Points)
            heading = scaled(unit(between(start, end)), 1 if axis.SameSense else -1)
            lines.append((along(start, cross(Z, heading), offset), heading))
        (first, u), (second, v) = lines
        return along(along(first, u, cross(between(first, second), v)[2] / cross(u, v)[2]), Z, offsets[2]), u

    def _on_alignment(self, placement: Entity) -> Transform:
        if stored := getattr(placement, "CartesianPosition", None):
            return self.axes(stored)
        if self._kernel is None:
            raise NeedsKernel(f"{describe(placement)} is not supported here")
        x, y, z, origin = self._kernel.placement(placement)
        return Transform(unit(x), unit(y), unit(z), scaled(origin, self.length_unit))


def direction(entity: Entity | None, default: Vec | None = None) -> Vec:
    """An IfcDirection as a unit vector."""
    if entity is None:
        if default is None:
            raise Unreadable("a direction is missing")
        return default
    ratios = entity.get_argument(0)
    return unit(ratios if len(ratios) == 3 else (ratios[0], ratios[1], 0.0))
