"""An element's Body and Axis representations, whatever they are made of."""

from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.geometry.vectors import scaled
from ifctools.ifc.file.entities import Entity, NeedsKernel, describe
from ifctools.ifc.file.placements import Placements
from ifctools.ifc.file.units import Units
from ifctools.ifc.shapes.curves import coordinates
from ifctools.ifc.shapes.faces import FACETED, read_mesh
from ifctools.ifc.shapes.kernel import Kernel
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.outlines import Outline
from ifctools.ifc.shapes.profiles import Profile, Profiles
from ifctools.ifc.shapes.solids import Piece, Pieces, Prism, all_moved, is_rigid
from ifctools.ifc.shapes.sweeps import Sweeps
from ifctools.limits import MAX_NESTING

MOST_SOLIDS = 5000  # in one element, cutters included. A few nested maps can multiply a solid without bound
_FEW_SOLIDS, _FEW_FACES = 8, 1000
_REACH = 1e6  # mm: how far a bounded half-space extends
_NOT_SOLID = "IfcCurve", "IfcPoint", "IfcGeometricSet", "IfcBoundingBox", "IfcTextLiteral", "IfcPlacement"
_SOLID_KINDS = {
    "SweptSolid", "AdvancedSweptSolid", "Brep", "AdvancedBrep", "CSG", "Clipping", "SolidModel", "SurfaceModel",
    "Tessellation", "MappedRepresentation",
}  # fmt: skip
_BODY_NAMES = {"body": 0, "facetation": 1, "body-fallback": 1, "mesh": 1, "model": 2, "": 2}


class Body(NamedTuple):
    """Solids, in coordinates that `place` takes to the element's own. Repeated shapes have equal `pieces`."""

    pieces: Pieces = ()
    place: Transform = IDENTITY
    profile_names: tuple[str, ...] = ()
    source: str = ""
    solids: int = 0
    nesting: int = 0

    @property
    def placed(self) -> Pieces:
        return all_moved(self.pieces, self.place)


def representations(element: Entity) -> tuple[Entity | None, Entity | None]:
    """The Body and the Axis."""
    shape, body, axis, best = element.get_argument(6), None, None, len(_BODY_NAMES)
    for representation in shape.get_argument(2) if shape is not None else ():
        name = (representation.get_argument(1) or "").lower()
        rank = _BODY_NAMES.get(name, best)
        if name == "axis":
            axis = representation
        elif rank < best and (rank == 0 or representation.get_argument(2) in _SOLID_KINDS):
            body, best = representation, rank
    return body, axis


def is_simple(element: Entity) -> bool:
    """Whether its body is quick to read: a few swept solids, or a small mesh."""
    body = representations(element)[0]
    items = list(body.get_argument(3)) if body is not None else []
    for _ in range(_FEW_SOLIDS):
        if not items or len(items) > _FEW_SOLIDS:
            break
        item = items.pop()
        if item.is_a() == "IfcMappedItem":
            items += item.get_argument(0).get_argument(1).get_argument(3)
        elif item.is_a().startswith("IfcAdvancedBrep") or _face_count(item) > _FEW_FACES:
            return False
    return not items


def _face_count(item: Entity) -> int:
    if item.is_a("IfcManifoldSolidBrep"):
        return len(item.Outer.CfsFaces)
    if item.is_a() in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
        return sum(len(shell.CfsFaces) for shell in item.get_argument(0))
    return len(getattr(item, "CoordIndex", None) or getattr(item, "Faces", None) or ())


class Bodies:
    """Reads each shared shape once. Methods raise one of `entities.MALFORMED` on invalid geometry."""

    def __init__(self, units: Units, placements: Placements, profiles: Profiles, kernel: Kernel) -> None:
        self._length_unit, self._placements, self._kernel = units.length, placements, kernel
        self._curves = profiles.curves
        self._sweeps = Sweeps(units, placements, profiles).readers
        self._items: dict[int, Body] = {}
        self._failures: dict[int, Unreadable] = {}
        self._meshes: dict[bytes, Mesh] = {}

    def body(self, representation: Entity, depth: int = 0) -> Body:
        items = representation.get_argument(3)
        if len(items) == 1:
            return self._item(items[0], depth)
        body = _together([self._item(item, depth) for item in items])
        return body._replace(pieces=_sewn(body.pieces))

    def axis(self, representation: Entity, depth: int = 0) -> Floats:
        """The points of an Axis representation, in the element's coordinates."""
        item = representation.get_argument(3)[0]
        if item.is_a() == "IfcMappedItem" and depth < MAX_NESTING:
            return self._placements.mapping(item).points(self.axis(item.get_argument(0).get_argument(1), depth + 1))
        curves = item.Elements if item.is_a("IfcGeometricSet") else representation.get_argument(3)
        return np.concatenate([self._curves.points(curve) for curve in curves])

    def _item(self, item: Entity, depth: int) -> Body:
        key = item.id()
        body = self._items.get(key)
        if depth + (body.nesting if body else 0) > MAX_NESTING:
            raise Unreadable(f"its shape contains itself or is nested more than {MAX_NESTING} deep")
        if body is None:
            if key in self._failures:
                raise self._failures[key]
            try:
                body = self._read(item, depth + 1)
            except NeedsKernel:
                body = self._tessellated(item)
            self._items[key] = body
        return body

    def _read(self, item: Entity, depth: int) -> Body:
        kind = item.is_a()
        if kind in self._sweeps:
            return _swept_body(item, *self._sweeps[kind](item))
        if kind == "IfcMappedItem":
            inner, mapping = self.body(item.get_argument(0).get_argument(1), depth), self._placements.mapping(item)
            if is_rigid(mapping):
                return inner._replace(place=mapping.of(inner.place), nesting=inner.nesting + 1)
            return inner._replace(pieces=all_moved(inner.placed, mapping), place=IDENTITY, nesting=inner.nesting + 1)
        if kind in FACETED:
            return self._faceted(item, read_mesh(item, self._length_unit))
        if kind in ("IfcBooleanResult", "IfcBooleanClippingResult"):
            return self._boolean(item, depth)
        if kind == "IfcCsgSolid":
            return self._item(item.TreeRootExpression, depth)
        if any(item.is_a(other) for other in _NOT_SOLID):
            return Body()
        if not item.is_a("IfcGeometricRepresentationItem") or item.is_a("IfcHalfSpaceSolid"):
            raise Unreadable(f"{describe(item)} stands where a solid should")
        raise NeedsKernel(describe(item))

    def _tessellated(self, item: Entity) -> Body:
        try:
            vertices, triangles = self._kernel.triangles(item)
        except Unreadable as error:
            self._failures[item.id()] = error
            raise
        return self._faceted(item, Mesh.of_triangles(coordinates(vertices, self._length_unit), triangles))

    def _faceted(self, item: Entity, mesh: Mesh) -> Body:
        """Moved to the origin, so that copies in other places are recognised as the same mesh."""
        origin = mesh.vertices[0]
        local = Mesh(mesh.vertices - origin, mesh.tails, mesh.heads, mesh.faces)
        key = (local.vertices.round(4) + 0.0).tobytes() + local.tails.astype(np.int32).tobytes()
        place = Transform(origin=tuple(origin.tolist()))
        return Body((Piece(self._meshes.setdefault(key, local)),), place, (), describe(item), 1)

    def _boolean(self, item: Entity, depth: int) -> Body:
        """A chain of first operands is followed in a loop: exporters add one link for each hole and cut."""
        steps, seen = [], set[int]()
        while item.is_a() in ("IfcBooleanResult", "IfcBooleanClippingResult"):
            if item.id() in seen or len(seen) > MOST_SOLIDS:
                raise Unreadable(f"its shape contains itself or has more than {MOST_SOLIDS} solids")
            seen.add(item.id())
            steps.append((item.get_argument(0), item.get_argument(2)))
            item = item.get_argument(1)
        body = self._item(item, depth)
        for operator, operand in reversed(steps):
            if operand.is_a("IfcHalfSpaceSolid"):
                body = self._clipped(body, operator, operand)
            else:
                body = combined(body, operator, self._item(operand, depth + 1))
        return body

    def _clipped(self, body: Body, operator: str, half_space: Entity) -> Body:
        surface, bounded = half_space.get_argument(0), half_space.is_a() == "IfcPolygonalBoundedHalfSpace"
        if surface.is_a() != "IfcPlane" or operator == "UNION":
            raise NeedsKernel(describe(half_space))
        plane = self._placements.axes(surface.get_argument(0))
        flipped = plane._replace(z=scaled(plane.z, -1))
        inside, outside = (flipped, plane) if half_space.get_argument(1) else (plane, flipped)
        if not bounded:
            planes = (inside if operator == "DIFFERENCE" else outside,)
            pieces = tuple(piece.less(planes=planes) for piece in body.placed)
            return body._replace(pieces=pieces, place=IDENTITY, solids=body.solids + len(pieces))
        boundary = shapely.Polygon(self._curves.points(half_space.PolygonalBoundary)[:, :2]).buffer(0)
        place = self._placements.axes(half_space.Position).of(Transform(origin=(0.0, 0.0, -_REACH)))
        cutter = Piece(Prism(Outline(boundary), 2 * _REACH), place, (outside,))
        return combined(body, operator, Body((cutter,), solids=1))


def _swept_body(item: Entity, piece: Piece, profile: Profile | None) -> Body:
    names, source = (profile.names, profile.source) if profile else ((), describe(item))
    if is_rigid(piece.place):
        return Body((Piece(piece.solid),), piece.place, names, source, 1)
    return Body((piece,), IDENTITY, names, source, 1)


def _counted(solids: int) -> int:
    if solids > MOST_SOLIDS:
        raise Unreadable(f"its shape has more than {MOST_SOLIDS} solids")
    return solids


def _together(bodies: list[Body]) -> Body:
    solids = _counted(sum(body.solids for body in bodies))
    pieces = tuple(piece for body in bodies for piece in body.placed)
    names = tuple(dict.fromkeys(name for body in bodies for name in body.profile_names))
    source = next((body.source for body in bodies if body.source), "")
    return Body(pieces, IDENTITY, names, source, solids, max((body.nesting for body in bodies), default=0))


def _sewn(pieces: Pieces) -> Pieces:
    """Some exporters spread the faces of one solid over several items. Those that close each other are joined."""
    patches = [p for p in pieces if isinstance(p.solid, Mesh) and not (p.planes or p.voids) and p.solid.is_open]
    if len(patches) < 2 or (whole := Mesh.joined([patch.uncut_mesh() for patch in patches])).is_open:
        return pieces
    return (Piece(whole), *(piece for piece in pieces if piece not in patches))


def combined(body: Body, operator: str, other: Body) -> Body:
    """`operator` is an IfcBooleanOperator."""
    if operator == "UNION":
        return _together([body, other])
    voids = all_moved(other.pieces, body.place.inverse().of(other.place))
    if operator == "DIFFERENCE":
        pieces = tuple(piece.less(voids) for piece in body.pieces)
    elif operator == "INTERSECTION":
        pieces = tuple(piece.less((piece.less(voids),)) for piece in body.pieces)
    else:
        raise Unreadable("a boolean operation has no operator")
    solids = _counted(body.solids * (1 + (operator == "INTERSECTION")) + len(pieces) * other.solids)
    return body._replace(pieces=pieces, solids=solids, nesting=max(body.nesting, other.nesting + 2))
