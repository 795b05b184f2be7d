"""Write small steel models as IFC, the way exporters do. Arguments are in mm; the same calls give the same file."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
from numpy.typing import ArrayLike

from checks.core.arrays import Floats
from checks.sections import Section, get_section

Entity = Any
Body = Literal["parametric", "outline", "brep", "mesh"]
MM_PER_UNIT = {"mm": 1.0, "m": 1000.0, "inch": 25.4}


def _unit(vector: ArrayLike) -> Floats:
    values = np.asarray(vector, dtype=float)
    return values / np.linalg.norm(values)


def _normal_to(axis: Floats, toward: ArrayLike | None) -> Floats:
    """The part of `toward` that is normal to the axis. The default is up, or +X for a vertical axis."""
    if toward is None:
        toward = (1, 0, 0) if abs(axis[2]) > 0.999 else (0, 0, 1)
    return _unit(np.asarray(toward, dtype=float) - axis * np.dot(toward, axis))


class IfcAuthor:
    """Each `add_` method returns the GlobalId of the new element."""

    def __init__(self, name: str = "Model", schema: str = "IFC4", unit: str = "mm") -> None:
        self.file = ifcopenshell.file(schema=schema)
        self._name, self._scale, self._count = name, 1 / MM_PER_UNIT[unit], 0
        self._new = self.file.create_entity
        self._owner = self._owner_history() if schema == "IFC2X3" else None
        self._origin = self._axes((0, 0, 0))
        self._context = self._new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._origin)
        self._along = self._new("IfcDirection", (0.0, 0.0, 1.0))
        self._profiles: dict[tuple[Section, Body], Entity] = {}
        self._by_material: dict[str, list[Entity]] = {}
        self._frames: dict[str, tuple[Floats, Floats]] = {}  # by member: its origin, and rows of its axes
        self._products: list[Entity] = []
        project = self._rooted("IfcProject", name, RepresentationContexts=[self._context])
        project.UnitsInContext = self._new("IfcUnitAssignment", [self._length_unit(unit)])
        self._site = self._rooted("IfcSite", "Site", CompositionType="ELEMENT")
        self._rooted("IfcRelAggregates", None, RelatingObject=project, RelatedObjects=[self._site])

    def add_member(
        self,
        name: str,
        section: Section | str,
        start: ArrayLike,
        end: ArrayLike,
        *,
        z_axis: ArrayLike | None = None,
        grade: str | None = "S355",
        ifc_class: str = "IfcBeam",
        body: Body = "parametric",
        cuts: Sequence[tuple[ArrayLike, ArrayLike]] = (),
        within: str | None = None,
    ) -> str:
        """A prism whose centroid runs from start to end. `z_axis` is the direction of the section's own +z.

        Each of `cuts` is a point and the normal toward what is cut away there. `within` is the member in whose body
        the prism is a further solid. Both are for extruded bodies.
        """
        section = get_section(section) if isinstance(section, str) else section
        span = np.subtract(end, start, dtype=float)
        axis, length = _unit(span), float(np.linalg.norm(span))
        across = np.cross(_normal_to(axis, z_axis), axis)
        placement, frame = (
            self._axes(start, axis, across),
            (np.asarray(start), np.array([across, np.cross(axis, across), axis])),
        )
        if body in ("brep", "mesh"):
            shape = self._faceted(section, length, body)
        else:
            if (section, body) not in self._profiles:
                self._profiles[section, body] = self._profile(section, body)
            shape = self._extrusion(self._profiles[section, body], length)
        origin, turn = self._frames[within] if within else frame
        if within:
            shape.Items[0].Position = self._axes(turn @ (frame[0] - origin), turn @ axis, turn @ across)
        for point, normal in cuts:
            self._clip(shape, turn @ np.subtract(point, origin), turn @ _unit(normal))
        if within:
            own = self.file.by_guid(within).Representation.Representations[0]
            own.Items, own.RepresentationType = (*own.Items, *shape.Items), "CSG"
            self.file.remove(shape)
            return within
        member = self._product(ifc_class, name, placement, shape, grade, ObjectType=section.name, Tag=name)
        self._frames[member] = frame
        return member

    def add_tapered(
        self, name: str, sections: Sequence[Section], points: Sequence[ArrayLike], grade: str = "S355"
    ) -> str:
        """A Brep through open sections of one kind, whose centroids lie at these points of a straight line."""
        offsets = np.subtract(points, points[0], dtype=float)
        axis, n = _unit(offsets[-1]), len(sections[0].outline[0])
        corners = [(*point, z) for s, z in zip(sections, offsets @ axis, strict=True) for point in s.outline[0]]
        sides = [(k + i, k + (i + 1) % n) for k in range(0, len(corners) - n, n) for i in range(n)]
        faces = [range(n)[::-1], range(len(corners) - n, len(corners)), *((a, b, b + n, a + n) for a, b in sides)]
        placement = self._axes(points[0], axis, np.cross(_normal_to(axis, None), axis))
        return self._product("IfcBeam", name, placement, self._brep(corners, [[face] for face in faces]), grade)

    def add_plate(
        self,
        name: str,
        centre: ArrayLike,
        normal: ArrayLike,
        width: float,
        height: float,
        thickness: float,
        *,
        up: ArrayLike | None = None,
        grade: str | None = "S355",
        ifc_class: str = "IfcPlate",
    ) -> str:
        """A rectangular plate, with its height along `up`."""
        axis = _unit(normal)
        placement = self._axes(centre - axis * thickness / 2, axis, np.cross(_normal_to(axis, up), axis))
        profile = self._parametric("IfcRectangleProfileDef", f"PL{thickness:g}*{width:g}", width, height)
        return self._product(ifc_class, name, placement, self._extrusion(profile, thickness), grade)

    def add_outline_plate(self, name: str, corners: ArrayLike, thickness: float, grade: str | None = "S355") -> str:
        """A plate of any shape, from the corners of its mid-plane."""
        points = np.asarray(corners, dtype=float)
        first, axis = _unit(points[1] - points[0]), _unit(np.cross(*np.diff(points[:3], axis=0)))
        flat = [self._point(point) for point in (points - points[0]) @ np.array([first, np.cross(axis, first)]).T]
        profile = self._new("IfcArbitraryClosedProfileDef", "AREA", None, self._new("IfcPolyline", [*flat, flat[0]]))
        placement = self._axes(points[0] - axis * thickness / 2, axis, first)
        return self._product("IfcPlate", name, placement, self._extrusion(profile, thickness), grade)

    def add_bolt(
        self, centre: ArrayLike, direction: ArrayLike, diameter: float, length: float, bolt_class: str | None = "8.8"
    ) -> str:
        axis = _unit(direction)
        placement = self._axes(centre - axis * length / 2, axis, _normal_to(axis, None))
        shank = self._extrusion(self._parametric("IfcCircleProfileDef", None, diameter / 2), length)
        sizes = {"NominalDiameter": diameter * self._scale, "NominalLength": length * self._scale}
        return self._product("IfcMechanicalFastener", f"Bolt M{diameter:g}", placement, shank, bolt_class, **sizes)

    def add_assembly(self, name: str, ids: Sequence[str]) -> str:
        assembly = self._rooted("IfcElementAssembly", name, PredefinedType="NOTDEFINED")
        pieces = [self.file.by_guid(piece) for piece in ids]
        self._rooted("IfcRelAggregates", None, RelatingObject=assembly, RelatedObjects=pieces)
        self._products = [product for product in self._products if product not in pieces] + [assembly]
        return assembly.GlobalId

    def write(self, path: Path) -> Path:
        """Relate the elements to their materials and the site, and save. Call it once."""
        for name, products in self._by_material.items():
            material = self._new("IfcMaterial", name)
            self._rooted("IfcRelAssociatesMaterial", None, RelatedObjects=products, RelatingMaterial=material)
        if self._products:
            contents = {"RelatedElements": self._products, "RelatingStructure": self._site}
            self._rooted("IfcRelContainedInSpatialStructure", None, **contents)
        header = self.file.header.file_name
        header.name, header.time_stamp = path.name, "2000-01-01T00:00:00"
        header.originating_system = header.preprocessor_version = "ifctools sample"
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path

    def _rooted(self, ifc_class: str, name: str | None, **attributes: object) -> Entity:
        self._count += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._name}/{self._count}").hex)
        return self._new(ifc_class, GlobalId=guid, OwnerHistory=self._owner, Name=name, **attributes)

    def _product(
        self, ifc_class: str, name: str, axes: Entity, shape: Entity, material: str | None, **attributes: object
    ) -> str:
        product = self._rooted(ifc_class, name, **attributes)
        product.ObjectPlacement = self._new("IfcLocalPlacement", None, axes)
        product.Representation = self._new("IfcProductDefinitionShape", None, None, [shape])
        self._products.append(product)
        if material:
            self._by_material.setdefault(material, []).append(product)
        return product.GlobalId

    def _owner_history(self) -> Entity:
        organisation = self._new("IfcOrganization", None, "ifctools")
        user = self._new("IfcPersonAndOrganization", self._new("IfcPerson", None, "Sample"), organisation)
        application = self._new("IfcApplication", organisation, "1", "ifctools sample", "ifctools")
        return self._new("IfcOwnerHistory", user, application, None, "NOCHANGE", CreationDate=0)

    def _length_unit(self, unit: str) -> Entity:
        metre = self._new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if unit == "mm" else None, Name="METRE")
        if unit != "inch":
            return metre
        factor = self._new("IfcMeasureWithUnit", self._new("IfcLengthMeasure", 0.0254), metre)
        dimensions = self._new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self._new("IfcConversionBasedUnit", dimensions, "LENGTHUNIT", "inch", factor)

    def _point(self, point: ArrayLike) -> Entity:
        return self._new("IfcCartesianPoint", (np.round(np.asarray(point, dtype=float), 6) * self._scale).tolist())

    def _axes(self, origin: ArrayLike, *z_and_x: Floats) -> Entity:
        directions = (self._new("IfcDirection", (np.round(axis, 12) + 0.0).tolist()) for axis in z_and_x)
        return self._new("IfcAxis2Placement3D", self._point(origin), *directions)

    def _shape(self, kind: str, item: Entity) -> Entity:
        return self._new("IfcShapeRepresentation", self._context, "Body", kind, [item])

    def _extrusion(self, profile: Entity, length: float) -> Entity:
        solid = self._new("IfcExtrudedAreaSolid", profile, self._origin, self._along, round(length, 6) * self._scale)
        return self._shape("SweptSolid", solid)

    def _clip(self, shape: Entity, point: Floats, normal: Floats) -> None:
        plane = self._new("IfcPlane", self._axes(point, normal, _normal_to(normal, None)))
        rest = self._new(
            "IfcBooleanClippingResult", "DIFFERENCE", shape.Items[0], self._new("IfcHalfSpaceSolid", plane, False)
        )
        shape.Items, shape.RepresentationType = (rest,), "Clipping"

    def _parametric(self, ifc_class: str, name: str | None, *sizes: float) -> Entity:
        position = self._new("IfcAxis2Placement2D", self._point((0, 0)))
        return self._new(ifc_class, "AREA", name, position, *(size * self._scale or None for size in sizes))

    def _profile(self, s: Section, body: Body) -> Entity:
        parametric = {
            "I": ("IfcIShapeProfileDef", s.b, s.h, s.tw, s.tf, s.r),
            "RHS": ("IfcRectangleHollowProfileDef", s.b, s.h, s.tw, max(s.r - s.tw, 0), s.r),
            "CHS": ("IfcCircleHollowProfileDef", s.h / 2, s.tw),
            "flat": ("IfcRectangleProfileDef", s.b, s.h),
            "round": ("IfcCircleProfileDef", s.h / 2),
        }
        if body == "parametric" and s.shape in parametric and abs(s.zj) < 1e-6:
            ifc_class, *sizes = parametric[s.shape]
            return self._parametric(ifc_class, s.name, *sizes)
        curves = []
        for ring in s.outline:
            points = [self._point(point) for point in ring]
            curves.append(self._new("IfcPolyline", [*points, points[0]]))
        if len(curves) == 1:
            return self._new("IfcArbitraryClosedProfileDef", "AREA", s.name, curves[0])
        return self._new("IfcArbitraryProfileDefWithVoids", "AREA", s.name, curves[0], curves[1:])

    def _faceted(self, section: Section, length: float, body: Body) -> Entity:
        polygon = shapely.orient_polygons(shapely.Polygon(section.outline[0], section.outline[1:]))
        rings = [list(ring.coords)[:-1] for ring in (polygon.exterior, *polygon.interiors)]
        flat = {point: i for i, point in enumerate(point for ring in rings for point in ring)}
        n = len(flat)
        points = [(*point, z) for z in (0.0, length) for point in flat]
        loops = [[flat[point] for point in ring] for ring in rings]
        sides = [(a, b, b + n, a + n) for loop in loops for a, b in zip(loop, loop[1:] + loop[:1], strict=True)]
        if body == "brep":
            caps = [[loop[::-1] for loop in loops], [[i + n for i in loop] for loop in loops]]
            return self._brep(points, [*caps, *([side] for side in sides)])
        pieces = shapely.orient_polygons(shapely.constrained_delaunay_triangles(polygon)).geoms
        cap = [[flat[point] for point in piece.exterior.coords[:3]] for piece in pieces]
        triangles = [t for a, b, c in cap for t in ((c, b, a), (a + n, b + n, c + n))]
        triangles += [t for a, b, c, d in sides for t in ((a, b, c), (a, c, d))]
        if self.file.schema == "IFC2X3":
            return self._brep(points, [[triangle] for triangle in triangles])
        coordinates = self._new("IfcCartesianPointList3D", (np.array(points) * self._scale).tolist())
        indices = (np.array(triangles) + 1).tolist()
        mesh = self._new("IfcTriangulatedFaceSet", Coordinates=coordinates, CoordIndex=indices)
        return self._shape("Tessellation", mesh)

    def _brep(self, points: Sequence[ArrayLike], faces: Sequence[Sequence[Sequence[int]]]) -> Entity:
        vertices = [self._point(point) for point in points]

        def bound(loop: Sequence[int], outer: bool) -> Entity:
            polygon = self._new("IfcPolyLoop", [vertices[i] for i in loop])
            return self._new("IfcFaceOuterBound" if outer else "IfcFaceBound", polygon, True)

        shell = [self._new("IfcFace", [bound(loop, i == 0) for i, loop in enumerate(face)]) for face in faces]
        return self._shape("Brep", self._new("IfcFacetedBrep", self._new("IfcClosedShell", shell)))
