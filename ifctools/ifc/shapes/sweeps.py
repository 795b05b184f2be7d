"""Extruded, revolved and swept solids, and CSG primitives, as pieces."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import shapely

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.transform import Transform
from ifctools.geometry.vectors import X, Y, Z, along, between, cross, dot, normal_to, off_chord, scaled, unit
from ifctools.ifc.file.entities import Entity, NeedsKernel, describe
from ifctools.ifc.file.placements import FARTHEST, Placements, direction
from ifctools.ifc.file.units import Units
from ifctools.ifc.shapes.curves import arc_angles
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.outlines import Outline
from ifctools.ifc.shapes.profiles import Profile, Profiles
from ifctools.ifc.shapes.solids import Piece, Prism, Sweep, ring_points

_CROOKED = 0.5  # mm: a line that strays further from its chord is not straight
Swept = tuple[Piece, Profile | None]


class Sweeps:
    def __init__(self, units: Units, placements: Placements, profiles: Profiles) -> None:
        self._units, self._placements, self._profiles = units, placements, profiles
        self.readers: dict[str, Callable[[Entity], Swept]] = {
            "IfcBlock": self._block,
            "IfcExtrudedAreaSolid": self._extrusion,
            "IfcExtrudedAreaSolidTapered": self._tapered_extrusion,
            "IfcFixedReferenceSweptAreaSolid": self._along_directrix,
            "IfcRevolvedAreaSolid": self._revolution,
            "IfcRightCircularCylinder": self._cylinder,
            "IfcSurfaceCurveSweptAreaSolid": self._along_directrix,
            "IfcSweptDiskSolid": self._swept_disc,
            "IfcSweptDiskSolidPolygonal": self._swept_disc,
        }

    def _length(self, item: Entity, position: int) -> float:
        length = item.get_argument(position) * self._units.length
        if not 0 < length < FARTHEST:
            raise Unreadable(f"{describe(item)} has a zero, negative or infinite length")
        return float(length)

    def _extrusion(self, item: Entity) -> Swept:
        profile = self._profiles.profile(item.get_argument(0))
        heading, flat = direction(item.get_argument(2)), profile.place
        if abs(heading[2]) < 1e-6:
            raise Unreadable(f"{describe(item)} is extruded in the plane of its profile")
        within = flat if heading == Z else Transform(flat.x, flat.y, heading, flat.origin)
        place = self._placements.axes(item.get_argument(1)).of(within)
        return Piece(Prism(profile.outline, self._length(item, 3)), place), profile

    def _tapered_extrusion(self, item: Entity) -> Swept:
        first, last = self._profiles.profile(item.SweptArea), self._profiles.profile(item.EndSweptArea)
        if first[:2] == last[:2]:
            return self._extrusion(item)
        if [len(ring) for ring in first.outline.rings] != [len(ring) for ring in last.outline.rings]:
            raise NeedsKernel(f"{describe(item)} joins unlike profiles")
        near, far = (profile.place.points(ring_points(profile.outline)) for profile in (first, last))
        span = scaled(direction(item.ExtrudedDirection), self._length(item, 3))
        return Piece(Mesh.loft(first.outline.rings, [near, far + span]), self._placements.axes(item.Position)), first

    def _revolution(self, item: Entity) -> Swept:
        profile = self._profiles.profile(item.SweptArea)
        angle = item.Angle * self._units.angle
        if not 0 < abs(angle) <= math.tau + 1e-6:
            raise Unreadable(f"{describe(item)} turns through no angle, or more than a full turn")
        z = direction(item.Axis.Axis, Z)
        x = normal_to(z, X, Y)
        pivot = Transform(x, cross(z, x), z, self._placements.point(item.Axis.Location))
        start = pivot.inverse().of(profile.place)
        turns = ((math.cos(a), math.sin(a)) for a in arc_angles(0.0, angle).tolist())
        frames = tuple(pivot.of(Transform((c, s, 0.0), (-s, c, 0.0))).of(start) for c, s in turns)
        return Piece(Sweep(profile.outline, frames), self._placements.axes(item.Position)), profile

    def _along_directrix(self, item: Entity) -> Swept:
        profile = self._profiles.profile(item.SweptArea)
        if item.is_a() == "IfcFixedReferenceSweptAreaSolid":
            reference = direction(item.FixedReference)
        elif item.ReferenceSurface.is_a() == "IfcPlane":
            reference = self._placements.axes(item.ReferenceSurface.Position).z
        else:
            raise NeedsKernel(f"{describe(item)} follows a curved surface")
        piece = swept(profile.outline, profile.place, self._directrix(item), reference)
        return piece.moved(self._placements.axes(item.Position)), profile

    def _swept_disc(self, item: Entity) -> Swept:
        outline = _disc(self._length(item, 1), self._length(item, 2) if item.InnerRadius else 0.0)
        return swept(outline, Transform(), self._directrix(item), Z), None

    def _directrix(self, item: Entity) -> Floats:
        curve = item.Directrix
        start, end = (getattr(value, "wrappedValue", value) for value in (item.StartParam, item.EndParam))
        if curve.is_a() == "IfcPolyline":
            whole = not start and (end is None or end >= len(curve.Points) - 1 or end == 1)
        else:
            whole = not start and not curve.is_a("IfcConic")
        if not whole:
            raise NeedsKernel(f"{describe(item)} follows a part of its curve")
        return self._profiles.curves.points(curve)

    def _block(self, item: Entity) -> Swept:
        outline = Outline(shapely.box(0, 0, self._length(item, 1), self._length(item, 2)))
        return Piece(Prism(outline, self._length(item, 3)), self._placements.axes(item.Position)), None

    def _cylinder(self, item: Entity) -> Swept:
        prism = Prism(_disc(self._length(item, 2), 0.0), self._length(item, 1))
        return Piece(prism, self._placements.axes(item.Position)), None


@lru_cache(maxsize=1024)
def _disc(outer: float, inner: float) -> Outline:
    if inner >= outer:
        raise Unreadable("a tube's inner radius is not smaller than its outer")
    return Outline(shapely.Point(0, 0).buffer(outer).difference(shapely.Point(0, 0).buffer(inner)))


def is_straight(points: Floats) -> bool:
    return len(points) == 2 or off_chord(points, points[0], points[-1]) < _CROOKED


def swept(outline: Outline, flat: Transform, line: Floats, reference: Vec) -> Piece:
    """The outline, placed by `flat`, carried along a line with its x axis toward the reference direction."""
    points = [vec(line[0])]
    for point in line[-1:] if is_straight(line) else line[1:]:
        if math.dist(points[-1], point) > 1e-3:
            points.append(vec(point))
    if len(points) < 2:
        raise Unreadable("it has no length")
    chords = [unit(between(a, b)) for a, b in pairwise(points)]
    frames = []
    for point, before, after in zip(points, chords[:1] + chords, chords + chords[-1:], strict=True):
        z = unit(along(before, after, 1.0)) if dot(before, after) > -0.99 else after
        x = normal_to(z, reference, X, Y)
        frames.append(Transform(x, cross(z, x), z, point).of(flat))
    if len(points) == 2:
        return Piece(Prism(outline, math.dist(*points)), frames[0])
    return Piece(Sweep(outline, tuple(frames)))
