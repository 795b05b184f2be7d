"""The end of a member, the face that it meets, and the flat surfaces that other members offer it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from checks.core.arrays import Floats
from checks.sections.section import Section
from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import array_cross, array_unit
from ifctools.model.elements import Member
from ifctools.model.end_joint import End

FIT = 3.0  # mm: parts this close touch, and lines this close coincide
MISFIT = 12.0  # mm: a gap or an overlap up to this is recognised, and reported
PARALLEL = math.cos(math.radians(2))
STEEPEST = math.cos(math.radians(62))  # between a member and the normal of its face
SIDES: tuple[End, End] = ("start", "end")
TUBES = ("RHS", "CHS")
ROUND = ("CHS", "round")
_LONGEST_STUB = 3.0  # times its depth


def size(value: float) -> float:
    """Rounded so that equal details compare equal."""
    return round(float(value), 1) + 0.0


@dataclass(frozen=True, eq=False)
class Tip:
    """One end of a member that has a section."""

    member: Member
    side: End

    @property
    def key(self) -> tuple[str, End]:
        return self.member.id, self.side

    @property
    def section(self) -> Section:
        assert self.member.section is not None
        return self.member.section

    @property
    def other_end(self) -> "Tip":
        return Tip(self.member, SIDES[self.side == "start"])

    @property
    def is_stub(self) -> bool:
        return self.member.length <= _LONGEST_STUB * self.section.h

    @cached_property
    def axes(self) -> Floats:
        """The member's own axes."""
        return self.member.axes

    @cached_property
    def point(self) -> Floats:
        return np.array(self.member.start if self.side == "start" else self.member.end)

    @cached_property
    def away(self) -> Floats:
        """The direction in which the member leaves the joint."""
        return self.axes[0] if self.side == "start" else -self.axes[0]

    @property
    def to_web(self) -> Floats:
        """From the axis of an I section or a channel to the middle of its web."""
        return (
            next(plate.y for plate in self.section.plates if plate.role == "web") * self.member.pose[0] * self.axes[1]
        )

    def x_of(self, point: Floats) -> float:
        return float((point - self.member.start) @ self.axes[0])

    def depth_toward(self, direction: Floats) -> tuple[Floats, bool]:
        """The axis of the section that lies in the plane of the joint, and whether that is its y.

        A rectangular tube may meet its support either way round, and a round one any way.
        Any other section has its z there.
        """
        x, y, z = self.axes
        if self.section.shape in ROUND and abs(x @ direction) < PARALLEL:
            return array_unit(direction - x * (x @ direction)), False
        turned = self.section.shape in TUBES and abs(y @ direction) > abs(z @ direction) + 1e-6
        return (y if turned else z), bool(turned)


@dataclass(frozen=True, eq=False)
class Face:
    """The plane that a member meets, with the datums of `checks.joints.details`.

    The rows of `axes` are the normal toward the span, y, and z in the plane of the web. `origin` is on the
    member's axis, and `inset` from its end toward the span. `slope` and `skew` are the angles between member and
    normal, in elevation and in plan.
    """

    origin: Floats
    axes: Floats
    inset: float
    slope: float
    skew: float
    turned: bool

    @classmethod
    def of(cls, tip: Tip, point: Floats | Vec, normal: Floats, along: Floats | None = None) -> "Face":
        """The plane through a point. `along` is the axis of the support, which a tube's depth is measured along."""
        n = normal if normal @ tip.away > 0 else -normal
        depth, turned = (tip.axes[2], False) if along is None else tip.depth_toward(along)
        sideways = array_cross(depth, tip.away)
        z = array_unit(array_cross(n, sideways))
        cosine = float(tip.away @ n)
        inset = float((point - tip.point) @ n) / cosine
        slope = round(math.asin(tip.away @ z), 3) + 0.0
        skew = math.asin(min(abs(float(sideways @ n)), 1.0))
        turned = turned and tip.section.h != tip.section.b
        return cls(tip.point + inset * tip.away, np.array((n, array_cross(z, n), z)), inset, slope, skew, turned)

    @property
    def normal(self) -> Floats:
        return self.axes[0]

    def toward(self, tip: Tip) -> Floats:
        """The axes, turned about z until the first lies in the plane of the member's web."""
        z = self.axes[2]
        x = array_unit(tip.away - z * (tip.away @ z))
        return np.array((x, array_cross(z, x), z))

    def local(self, points: Floats | Vec) -> Floats:
        return (points - self.origin) @ self.axes.T

    def world(self, x: float, y: float, z: float) -> Floats:
        return self.origin + np.array([x, y, z]) @ self.axes

    def half_depth(self, section: Section) -> float:
        """Of a member where it meets the face."""
        return (section.b if self.turned else section.h) / 2 / math.cos(self.slope)

    def wedge(self, section: Section) -> float:
        """How far the centre of a square-cut end stays from the face."""
        return section.h / 2 * abs(math.tan(self.slope)) + section.b / 2 * math.tan(self.skew)


@dataclass(frozen=True, eq=False)
class Surface:
    """One side of a web, or the outside of a flange or of a tube's wall. `point` is on its middle line, at x = 0."""

    member: Member
    kind: Literal["flange", "web"]
    point: Floats
    normal: Floats
    along: Floats
    width: float

    @property
    def section(self) -> Section:
        assert self.member.section is not None
        return self.member.section

    def aside(self, point: Floats) -> float:
        """The distance from the middle line, within the surface."""
        return abs(float((point - self.point) @ array_cross(self.normal, self.along)))

    def overshoot(self, point: Floats) -> float:
        """How far a point lies outside the surface, as seen along the normal."""
        x = float((point - self.point) @ self.along)
        return max(-x, x - self.member.length, self.aside(point) - self.width / 2, 0.0)


def surfaces(member: Member, toward: Floats, cosine: float) -> Iterator[Surface]:
    """Those that look in a direction, to within the angle of this cosine. A round tube offers its tangent plane."""
    section = member.section
    if section is None:
        return
    axes = member.axes
    _, to_y, to_z = (axes @ toward).tolist()
    if section.shape == "CHS":
        if math.hypot(to_y, to_z) >= cosine:
            normal = array_unit(np.array([to_y, to_z]) @ axes[1:])
            yield Surface(member, "web", member.start + normal * section.h / 2, normal, axes[0], section.h)
        return
    for plate in section.plates:
        centre = plate.y * member.pose[0], plate.z * member.pose[1]
        is_web = plate.role == "web"
        k, facing, t, width = (0, to_y, plate.width, plate.depth) if is_web else (1, to_z, plate.depth, plate.width)
        sign = math.copysign(1.0, facing)
        open_web = is_web and section.shape in ("I", "channel", "tee")
        if abs(facing) >= cosine and (open_web or sign * centre[k] > 0):
            normal = sign * axes[k + 1]
            point = member.start + np.array(centre) @ axes[1:] + normal * t / 2
            kind: Literal["flange", "web"] = "web" if is_web or section.shape == "RHS" else "flange"
            yield Surface(member, kind, point, normal, axes[0], width)
