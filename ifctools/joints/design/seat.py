"""What a standard detail has to know of the place where it goes. Like places are equal, and share their details."""

import math
from typing import Literal, NamedTuple

import numpy as np

from checks.sections import Section
from checks.steel import Grade
from ifctools.geometry.vectors import MOSTLY_ALONG, UPRIGHT
from ifctools.joints import declared
from ifctools.joints.face import STEEPEST, Surface, Tip
from ifctools.model.elements import Member
from ifctools.model.model import Contact
from ifctools.project.joints import JointValues

_IN_LINE = -math.cos(math.radians(50))  # the cosine between two members that leave a splice, as at an apex


class Seat(NamedTuple):
    """Levels are along the member's z, from its axis. `on` is "end" for another member in line."""

    member: Section
    grade: Grade
    given: JointValues
    pinned: bool
    column: bool  # the member is upright
    on: Literal["flange", "web", "end", "ground"]
    support: Section | None = None
    slope: float = 0.0
    skew: float = 0.0
    lengthwise: bool = True  # the support runs along the member's depth, as a column does
    level: float = 0.0  # of the middle of a surface that runs across
    flat: float = math.inf  # the width of the surface between roots or corners
    outstand: float = 0.0  # how far the support's flanges reach past the surface
    ends_here: bool = False  # the support

    @property
    def half(self) -> float:
        """Of the member's depth, on the face."""
        return self.member.h / 2 / math.cos(self.slope)


def on_ground(tip: Tip, given: JointValues, pinned: bool) -> Seat:
    assert tip.member.grade is not None
    return Seat(tip.section, tip.member.grade, given, pinned, bool(abs(tip.away[2]) > UPRIGHT), "ground")


def on_member(tip: Tip, support: Member, contact: Contact, given: JointValues, pinned: bool) -> Seat | None:
    """None if the member meets neither the end nor a flat surface of the support."""
    seat = on_ground(tip, given, pinned)._replace(support=support.section, ends_here=contact.end is not None)
    if contact.end and (cosine := float(Tip(support, contact.end).away @ tip.away)) < _IN_LINE:
        return seat._replace(on="end", slope=round(math.acos(min(-cosine, 1.0)) / 2, 3))
    joint = declared.on_support("fin-plate", tip, [(support, contact)], 0.0)
    if (surface := joint.surface) is None or joint.face.normal @ tip.away < STEEPEST:
        return None
    face = joint.face
    lengthwise = bool(abs(surface.along @ face.axes[2]) > MOSTLY_ALONG)
    nearest = surface.point + surface.along * ((face.origin - surface.point) @ surface.along)
    return seat._replace(
        on=surface.kind,
        slope=abs(face.slope),
        skew=round(face.skew, 3),
        lengthwise=lengthwise,
        level=0 if lengthwise else round(face.local(nearest)[2]),
        flat=_flat(surface),
        outstand=_outstand(surface),
    )


def _flat(surface: Surface) -> float:
    s = surface.section
    if s.shape == "RHS":
        return surface.width - 2 * s.r
    return s.h - 2 * (s.tf + s.r) if surface.kind == "web" and _outstand(surface) else surface.width


def _outstand(surface: Surface) -> float:
    member = surface.member
    corners = np.concatenate(surface.section.outline) * member.pose @ member.axes[1:] + member.start
    return max(round(((corners - surface.point) @ surface.normal).max()), 0)
