"""Members that have no Body: their section comes from a material profile set or from a name."""

from dataclasses import replace
from functools import cache

import numpy as np

from checks.core.questions import Code, OpenPoint
from checks.sections import Section, outline_of, section_from_name
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.geometry.vectors import MOSTLY_ALONG, X, Y, Z, between, cross, dot, normal_to, unit
from ifctools.ifc.elements import Element
from ifctools.ifc.geometry import Geometry, Placed
from ifctools.ifc.recognition.irregularities import NOT_PRISMATIC
from ifctools.ifc.recognition.members import Built, Members, section_labels, unplaced_member
from ifctools.ifc.shapes.outlines import Outline, fused
from ifctools.ifc.shapes.profiles import Profile
from ifctools.ifc.shapes.sweeps import is_straight, swept

_NO_GEOMETRY = OpenPoint(Code.NO_GEOMETRY, "it has neither a body nor an axis: export it with its geometry")
_NO_BODY = "it has no body: it lies on its Axis, with the section of its {}; cuts and openings are not known"


def bodiless_member(element: Element, placed: Placed, geometry: Geometry, members: Members) -> Built:
    profile, origin = _stated_profile(element, geometry)
    if not placed.axis:
        section = None
        if profile:
            section = members.identified(profile.outline, section_labels(element, profile.names)).section
        return Built(unplaced_member(element, (placed.placement.origin,), _NO_GEOMETRY, section))
    line = np.array(placed.axis)
    if profile is None:  # the project file may still give it a section
        member = unplaced_member(element, placed.axis, NOT_PRISMATIC["curved"])
        if is_straight(line):
            member = replace(member, form="straight", open_points=(), assumptions=(_NO_BODY.format("project file"),))
        return Built(member)
    heading = unit(between(placed.axis[0], placed.axis[1]))
    own = placed.placement
    up = normal_to(heading, own.y if abs(dot(heading, own.z)) > MOSTLY_ALONG else own.z, Z, X, Y)
    shift = _cardinal_shift(profile, element.material.cardinal_point)
    shape = geometry.shape((swept(profile.outline, shift.of(profile.place), line, cross(up, heading)),))
    bar = shape.bar
    if element.material.tapers:
        bar = replace(bar, form="tapered", open_points=(NOT_PRISMATIC["tapered"],))
    placed = placed._replace(shape=shape, world=IDENTITY, profile_names=profile.names, source=profile.source)
    return members.build(element, placed, bar, (_NO_BODY.format(origin),))


def _stated_profile(element: Element, geometry: Geometry) -> tuple[Profile | None, str]:
    """The profile, and what gives it. A bare IfcProfileDef has only a name."""
    entities = element.material.profiles
    drawn = [geometry.profiles.profile(entity) for entity in entities if entity.is_a() != "IfcProfileDef"]
    if len(drawn) > 1:
        whole = Outline(fused([profile.figure for profile in drawn]))
        return Profile(whole, IDENTITY, source=drawn[0].source), "material profile set"
    if drawn:
        return drawn[0], "material profile set"
    for label in section_labels(element, ()):
        if (match := section_from_name(label)) and match.certain:
            return Profile(_outline(match.section), IDENTITY, (label,), f"name {label!r}"), "name"
    return None, ""


@cache
def _outline(section: Section) -> Outline:
    return Outline(outline_of(section))


def _cardinal_shift(profile: Profile, point: int | None) -> Transform:
    """Moves the profile so that the axis passes through its IfcCardinalPointReference; by default, its centroid."""
    figure = profile.figure
    left, bottom, right, top = figure.bounds
    x, y = figure.centroid.coords[0]
    if point is not None and 1 <= point <= 9:  # left is the profile's +x, as one looks along the member
        row, column = divmod(point - 1, 3)
        x, y = right - column * (right - left) / 2, bottom + row * (top - bottom) / 2
    elif point in (11, 14, 16, 19):
        y = bottom if point in (11, 16) else top
    elif point in (12, 13, 17, 18):
        x = right if point in (12, 17) else left
    return Transform(origin=(-x, -y, 0.0))
