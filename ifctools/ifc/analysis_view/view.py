"""What the readers of an analysis view share: units, coordinates and topology."""

import math
from collections.abc import Iterator

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.geometry.vectors import array_cross, array_unit
from ifctools.ifc.file.entities import Entity, File, describe, entities_at, text_at
from ifctools.ifc.file.placements import Placements
from ifctools.ifc.file.units import read_units
from ifctools.ifc.shapes.profiles import Profiles
from ifctools.model.analytical.chain import arc_points
from ifctools.model.analytical.frame import Six
from ifctools.model.analytical.notes import LeftOut
from ifctools.model.elements import Finding

_PLACEMENT, _REPRESENTATION = 5, 6
_DEEPEST_MAPPING = 8


def name_of(entity: Entity) -> str:
    return text_at(entity, 2) or f"#{entity.id()}"


def rotation(transform: Transform) -> Floats:
    """Rows are the unit axes of a placement."""
    return np.array([array_unit(np.array(axis)) for axis in transform[:3]])


class View:
    """A unit that the file does not declare follows from its units of force and length; force from SI."""

    def __init__(self, file: File) -> None:
        self.file = file
        self.units = read_units(file)
        self.placements = Placements(self.units.length)
        self.profiles = Profiles(self.units, self.placements)
        self.left_out = LeftOut()
        self.findings: list[Finding] = []
        declared = self.units.declared
        self.force = declared.get("FORCEUNIT", 1.0)
        self.moment = declared.get("TORQUEUNIT", self.force * self.units.length)
        self.line_force = declared.get("LINEARFORCEUNIT", self.force / self.units.length)
        self.spring = declared.get("LINEARSTIFFNESSUNIT", self.force / self.units.length)
        self.rotational_spring = declared.get("ROTATIONALSTIFFNESSUNIT", self.force * self.units.length)
        shared = (getattr(model, "SharedPlacement", None) for model in self.all("IfcStructuralAnalysisModel"))
        self._shared = next(filter(None, shared), None)

    def all(self, ifc_class: str) -> list[Entity]:
        """In the order of the file; none if its schema lacks the class."""
        try:
            return sorted(self.file.by_type(ifc_class), key=lambda entity: entity.id())
        except RuntimeError:
            return []

    @property
    def global_axes(self) -> Floats:
        """The axes that the analysis model calls global."""
        return rotation(self.placements.world(self._shared))

    def placement(self, product: Entity) -> Transform:
        return self.placements.world(product.get_argument(_PLACEMENT) or self._shared)

    def _items(self, product: Entity, ifc_class: str) -> Iterator[tuple[Entity, Transform]]:
        for shape in entities_at(product, _REPRESENTATION):
            for representation in entities_at(shape, 2):
                for item, inner in self._mapped(representation, IDENTITY, 0):
                    if item.is_a(ifc_class):
                        yield item, self.placement(product).of(inner)

    def _mapped(self, representation: Entity, outer: Transform, depth: int) -> Iterator[tuple[Entity, Transform]]:
        if depth > _DEEPEST_MAPPING:
            raise Unreadable(f"{describe(representation)} contains itself or is nested too deeply")
        for item in entities_at(representation, 3):
            if item.is_a() == "IfcMappedItem":
                inner = outer.of(self.placements.mapping(item))
                yield from self._mapped(item.MappingSource.MappedRepresentation, inner, depth + 1)
            else:
                yield item, outer

    def vertex(self, product: Entity) -> Floats | None:
        for item, transform in self._items(product, "IfcVertexPoint"):
            return np.array(transform.point(self.placements.point(item.get_argument(0))))
        return None

    def edge(self, product: Entity) -> Floats | None:
        """Points along the product's edge, from its start. An axis curve stands in for a missing edge."""
        for item, transform in self._items(product, "IfcEdge"):
            return transform.points(self._edge_points(item))
        for item, transform in self._items(product, "IfcCurve"):
            return transform.points(self.profiles.curves.points(item))
        return None

    def _edge_points(self, edge: Entity) -> Floats:
        forward = True
        if edge.is_a() == "IfcOrientedEdge":
            edge, forward = edge.EdgeElement, edge.Orientation
        points = np.array([self.placements.point(edge.get_argument(i).get_argument(0)) for i in (0, 1)])
        if edge.is_a() == "IfcEdgeCurve" and not edge.EdgeGeometry.is_a("IfcLine"):
            points = self._on_curve(edge, *points)
        return points if forward else points[::-1]

    def _on_curve(self, edge: Entity, start: Floats, end: Floats) -> Floats:
        curve = edge.EdgeGeometry
        if curve.is_a("IfcCircle"):
            circle = self.placements.axes(curve.Position)
            u = start - circle.origin
            v = array_cross(np.array(circle.z), u) * (1 if edge.SameSense else -1)
            half = math.atan2((end - circle.origin) @ v, (end - circle.origin) @ u) % math.tau / 2
            return np.array([start, *arc_points(start, circle.origin + u * math.cos(half) + v * math.sin(half), end)])
        points = self.profiles.curves.points(curve)
        first, last = (int(np.linalg.norm(points - point, axis=1).argmin()) for point in (start, end))
        return np.array([start, *points[min(first, last) + 1 : max(first, last)][:: 1 if first < last else -1], end])

    def single_force(self, load: Entity) -> Floats:
        """An IfcStructuralLoadSingleForce in N and Nmm."""
        values = np.array([load.get_argument(i) or 0.0 for i in range(1, 7)], dtype=float)
        if not np.isfinite(values).all():
            raise Unreadable(f"{describe(load)} is not finite")
        return values * np.repeat([self.force, self.moment], 3)

    def stiffness(self, condition: Entity, unset: float) -> Six:
        """An IfcBoundaryNodeCondition. IFC4 writes true for rigid, IFC2X3 a negative number."""
        if not condition.is_a("IfcBoundaryNodeCondition"):
            raise Unreadable(f"{describe(condition)} is not the condition of a node")
        springs = []
        for i in range(1, 7):
            value = condition.get_argument(i)
            value = value.get_argument(0) if hasattr(value, "is_a") else value
            if value is None:
                springs.append(unset)
            elif value is True or value < 0:
                springs.append(math.inf)
            else:
                springs.append(value * (self.spring if i < 4 else self.rotational_spring))
        ux, uy, uz, rx, ry, rz = springs
        return ux, uy, uz, rx, ry, rz
