"""The plane of a gusset, and the edges by which it stands on other members."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.joints import Support
from ifctools.geometry.vectors import array_cross, array_unit
from ifctools.joints.face import FIT, MISFIT, PARALLEL, ROUND, SIDES, Face, Surface, Tip, size
from ifctools.joints.scene import Site, corners_of
from ifctools.joints.specification import Specification
from ifctools.model.elements import Member, PlatePart

Point = tuple[float, float]
_SHORTEST_EDGE = 30.0  # mm, EN 1993-1-8 4.5.1(2)
_OVER_THE_WEB = 30.0  # mm that a gusset may lie beside the web under a flange
_FAR_END = 1000.0  # mm from an edge, beyond which the end of its support changes nothing
_ACROSS = -0.1  # the cosine to a web's normal, below which a member leaves its other side


@dataclass(frozen=True, eq=False)
class Plane:
    """As in `GussetJoint`, from the brace's end: the rows of `axes` are x along the brace, the normal, and z."""

    origin: Floats
    axes: Floats
    turned: bool

    @classmethod
    def of(cls, tip: Tip, normal: Floats) -> "Plane | None":
        """None unless the plane lies along the brace, and square to its section. An angle's heel is toward -z."""
        s, (_, y, z) = tip.section, np.abs(tip.axes @ normal)
        if math.hypot(y, z) < PARALLEL or (max(y, z) < PARALLEL and s.shape not in ROUND):
            return None
        across = array_unit(array_cross(tip.away, normal))
        across = across if sum(extent_of(tip, across)) >= 0 else -across
        turned = bool(z > y) and s.shape not in ROUND
        return cls(tip.point, np.array([tip.away, array_cross(across, tip.away), across]), turned)

    def face(self, tip: Tip, point: Floats) -> Face:
        """Where the forces are taken. A round section has no axes of its own, and takes those of the plate."""
        return Face.of(tip, point, tip.away, self.axes[2] if tip.section.shape in ROUND else None)

    def local(self, points: Floats | Sequence[float]) -> Floats:
        return (points - self.origin) @ self.axes.T

    def world(self, x: float, y: float, z: float) -> Floats:
        return self.origin + np.array([x, y, z]) @ self.axes

    def outline(self, plate: PlatePart) -> tuple[Point, ...]:
        return tuple((size(x), size(z)) for x, _, z in self.local(corners_of(plate)).tolist())


def extent_of(tip: Tip, direction: Floats) -> tuple[float, float]:
    """Of the section, from its centroid."""
    corners = np.concatenate(tip.section.outline) * tip.member.pose @ (tip.axes[1:] @ direction)
    return float(corners.min()), float(corners.max())


class Seam(NamedTuple):
    """`start` and `end` are in the gusset's plane, and `middle` is in the world."""

    start: Point
    end: Point
    middle: Floats
    direction: Floats
    surface: Surface
    gap: float = 0.0

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


def seams_of(site: Site, plane: Plane, plate: PlatePart) -> list[Seam]:
    """The stretches of the outline that lie on the surface of a member, longest first."""
    ring = shapely.orient_polygons(shapely.Polygon(plane.outline(plate)).simplify(0.2)).exterior
    y, points = float(plane.local(plate.centre)[1]), shapely.get_coordinates(ring)
    sides = [(a, b) for a, b in pairwise(points) if math.dist(a, b) >= _SHORTEST_EDGE]
    return sorted((seam for a, b in sides for seam in _on_side(site, plane, y, a, b)), key=lambda seam: -seam.length)


def seam_on(surface: Surface, plane: Plane, a: Point, b: Point, middle: Floats) -> Seam | None:
    """Of an edge along a member, what lies within the member's length."""
    start, step = np.array(a), np.subtract(b, a)
    run = float(step @ (plane.axes @ surface.along)[::2])
    first = float((middle - surface.point) @ surface.along) - run / 2
    low, high = np.clip(sorted((end - first) / run for end in (0.0, surface.member.length)), 0.0, 1.0)
    if (high - low) * abs(run) < _SHORTEST_EDGE:
        return None
    a, b = ((size(x), size(z)) for x, z in (start + share * step for share in (low, high)))
    along = array_unit(surface.along)
    return Seam(a, b, middle + (low + high - 1) / 2 * run * along, along, surface)


def _on_side(site: Site, plane: Plane, y: float, a: Floats, b: Floats) -> Iterator[Seam]:
    """The side runs anticlockwise. Where two members offer the same stretch, the first has it."""
    start, end = plane.world(a[0], y, a[1]), plane.world(b[0], y, b[1])
    inward = array_unit(np.array([a[1] - b[1], 0.0, b[0] - a[0]]) @ plane.axes)
    taken: list[tuple[float, float]] = []
    for surface in site.surfaces(inward):
        gap = float(((start + end) / 2 - surface.point) @ surface.normal)
        low, high = _within(surface, start, end)
        long_enough = (high - low) * math.dist(a, b) >= _SHORTEST_EDGE
        if abs(gap) <= MISFIT and long_enough and all(high <= p + 0.01 or low >= q - 0.01 for p, q in taken):
            taken.append((low, high))
            first, last = ((size(x), size(z)) for x, z in (a + share * (b - a) for share in (low, high)))
            yield Seam(first, last, start + (low + high) / 2 * (end - start), array_unit(end - start), surface, gap)


def _within(surface: Surface, start: Floats, end: Floats) -> tuple[float, float]:
    """The shares of a line between which it lies over the surface."""
    low, high, half = 0.0, 1.0, surface.width / 2
    across = array_cross(surface.normal, surface.along)
    for axis, limits in ((surface.along, (0.0, surface.member.length)), (across, (-half, half))):
        at, step = float((start - surface.point) @ axis), float((end - start) @ axis)
        if abs(step) > FIT:
            first, last = sorted((limit - at) / step for limit in limits)
            low, high = max(low, first), min(high, last)
        elif not limits[0] <= at <= limits[1]:
            return 0.0, 0.0
    return low, high


def support_of(spec: Specification, seam: Seam, others: Sequence[Member]) -> Support | None:
    """None where the rules have no model of what the edge stands on."""
    surface = seam.surface
    lengthwise = abs(float(seam.direction @ surface.along))
    upright = lengthwise > PARALLEL
    if surface.kind == "flange" and surface.aside(seam.middle) > _OVER_THE_WEB:
        return None
    x = float((seam.middle - surface.point) @ surface.along)
    top, bottom = (size(to) if to < seam.length / 2 + _FAR_END else math.inf for to in (surface.member.length - x, x))
    ends = (Tip(other, side) for other in others if other is not surface.member for side in SIDES)
    within = seam.length + max(surface.section.h, surface.section.b)
    behind = (end for end in ends if end.away @ surface.normal < _ACROSS and math.dist(end.point, seam.middle) < within)
    shared = surface.kind == "web" and any((end.point - surface.point) @ surface.normal < 0 for end in behind)
    profile = spec.profile("support", surface.member)
    if upright:
        return Support(profile, surface.kind, True, shared, top, -bottom)
    return Support(profile, surface.kind, False, shared, side=min(top, bottom))
