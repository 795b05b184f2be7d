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
from ifctools.ifc.recognition.irregularities import NOT_PRISMATIC, Irregularities
from ifctools.ifc.recognition.members import Built, build_member, identified, section_labels, unplaced_member
from ifctools.ifc.shapes.outlines import Outline, fused
from ifctools.ifc.shapes.profiles import Profile, cardinal_point
from ifctools.ifc.shapes.sweeps import is_straight, swept

_NO_GEOMETRY = OpenPoint(Code.NO_GEOMETRY, "it has neither a body nor an axis: export it with its geometry")
_NO_BODY = "it has no body: it lies on its Axis, with the section of its {}; cuts and openings are not known"


def bodiless_member(element: Element, placed: Placed, geometry: Geometry) -> Built:
    profile, origin = _stated_profile(element, geometry)
    if not placed.axis:
        section = None
        if profile:
            section = identified(profile.outline, section_labels(element, profile.names)).section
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
    low, high, centroid = np.reshape((*profile.figure.bounds, *profile.figure.centroid.coords[0]), (3, 2))
    x, y = cardinal_point(element.material.cardinal_point, low, high, centroid, shear=centroid).tolist()
    shift = Transform(origin=(-x, -y, 0.0))
    shape = geometry.shape((swept(profile.outline, shift.of(profile.place), line, cross(up, heading)),))
    bar = shape.bar
    if element.material.tapers:
        bar = replace(bar, details=Irregularities("tapered"))
    placed = placed._replace(shape=shape, world=IDENTITY, profile_names=profile.names, source=profile.source)
    return build_member(element, placed, bar, (_NO_BODY.format(origin),))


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
