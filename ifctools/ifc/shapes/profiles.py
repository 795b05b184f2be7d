"""Any IfcProfileDef as an outline in mm."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.ifc.file.entities import Entity, NeedsKernel, describe, text_at
from ifctools.ifc.file.placements import FARTHEST, Placements
from ifctools.ifc.file.units import Units
from ifctools.ifc.shapes.curves import Curves
from ifctools.ifc.shapes.outlines import Outline, fused, moved
from ifctools.ifc.shapes.parametric import OUTLINES

_MIRROR = Transform(x=(-1.0, 0.0, 0.0))
_DEEPEST = 8  # derived and composite profiles within each other
_MOST_MENDED = 0.01  # of the area


# Across and up for cardinal points 1 to 19: a side of the bounding box, its middle, the centroid or the shear centre.
# IFC's "left" is the profile's +x.
_CARDINAL_POINTS = [(across, up) for up in ("low", "middle", "high") for across in ("high", "middle", "low")] + [
    point
    for centre in ("centroid", "shear")
    for point in ((centre, centre), (centre, "low"), ("high", centre), ("low", centre), (centre, "high"))
]


class Profile(NamedTuple):
    outline: Outline
    place: Transform  # from the outline's coordinates to the profile's
    names: tuple[str, ...] = ()
    source: str = ""

    @property
    def figure(self) -> BaseGeometry:
        """The outline in the profile's own coordinates, with its position, rotation and mirroring applied."""
        return moved(self.outline.figure, self.place)


class Profiles:
    """Reads each profile once, and gives equal profiles the same `Outline`."""

    def __init__(self, units: Units, placements: Placements) -> None:
        self._units = units
        self._placements = placements
        self.curves = Curves(placements, units.angle)
        self._profiles: dict[int, Profile] = {}
        self._outlines: dict[object, Outline] = {}

    def profile(self, entity: Entity, depth: int = 0) -> Profile:
        """Raises one of `entities.MALFORMED` if the profile is invalid."""
        key = entity.id()
        if key not in self._profiles:
            if depth > _DEEPEST:
                raise Unreadable(f"{describe(entity)} contains itself or is nested too deeply")
            outline, place, names = self._read(entity, depth)
            name = text_at(entity, 1)
            self._profiles[key] = Profile(outline, place, (name, *names) if name else names, describe(entity))
        return self._profiles[key]

    def _read(self, entity: Entity, depth: int) -> tuple[Outline, Transform, tuple[str, ...]]:
        kind = entity.is_a()
        if kind in OUTLINES:
            return self._parametric(entity), self._placements.axes(entity.get_argument(2)), ()
        if kind in ("IfcDerivedProfileDef", "IfcMirroredProfileDef"):
            parent = self.profile(entity.ParentProfile, depth + 1)
            change = _MIRROR if kind == "IfcMirroredProfileDef" else self._placements.operator(entity.Operator)
            return parent.outline, change.of(parent.place), parent.names
        if kind == "IfcCompositeProfileDef":
            figure = fused([self.profile(piece, depth + 1).figure for piece in entity.Profiles])
        elif kind == "IfcCenterLineProfileDef":
            line = LineString(self.curves.points(entity.Curve)[:, :2])
            figure = line.buffer(entity.Thickness * self._units.length / 2, cap_style="flat", join_style="mitre")
        elif kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
            curves = (entity.get_argument(2), *(entity.get_argument(3) if len(entity) > 3 else ()))
            outer, *voids = (self.curves.points(curve)[:, :2].round(6) for curve in curves)
            figure = Polygon(outer, voids)
        else:
            raise NeedsKernel(f"{describe(entity)} is a kind of profile that is not supported here")
        key = figure.wkb
        if key not in self._outlines:
            self._outlines[key] = _checked(figure, entity)
        return self._outlines[key], IDENTITY, ()

    def _parametric(self, entity: Entity) -> Outline:
        kind, values = entity.is_a(), [entity.get_argument(i) for i in range(3, len(entity))]
        key = (kind, *values)
        if key not in self._outlines:
            sizes: defaultdict[str, float] = defaultdict(float)
            for name, value in zip(entity.get_attribute_names()[3:], values, strict=False):
                sizes[name] = (value or 0.0) * (self._units.angle if name.endswith("Slope") else self._units.length)
            if not all(abs(size) < FARTHEST for size in sizes.values()):
                raise Unreadable(f"{describe(entity)} has an infinite or absurdly large dimension")
            try:
                figure = OUTLINES[kind](sizes)
            except Unreadable as error:
                raise Unreadable(f"{describe(entity)} {error}") from None
            self._outlines[key] = _checked(figure, entity)
        return self._outlines[key]


def _checked(figure: BaseGeometry, entity: Entity) -> Outline:
    """Slits and spikes are mended; an outline that really crosses itself is refused."""
    mended = figure if figure.is_valid else shapely.make_valid(figure, method="structure", keep_collapsed=False)
    if not mended.area > 0 or abs(mended.area - figure.area) > _MOST_MENDED * mended.area:
        raise Unreadable(f"{describe(entity)} has no area or crosses itself")
    return Outline(mended)


def cardinal_point(number: int | None, low: Floats, high: Floats, centroid: Floats, shear: Floats) -> Floats:
    """An IfcCardinalPointReference, given the corners of the bounding box; by default, the centroid."""
    if number is None or number not in range(1, len(_CARDINAL_POINTS) + 1):
        return centroid
    places = {"low": low, "high": high, "middle": (low + high) / 2, "centroid": centroid, "shear": shear}
    return np.array([places[place][axis] for axis, place in enumerate(_CARDINAL_POINTS[number - 1])])
