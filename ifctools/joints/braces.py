"""Braces whose force reaches a support through the joint of a beam.

A centre-line analysis takes a brace straight to its node, so the beam's own forces do not hold it.
"""

import math
from collections.abc import Container, Mapping, Sequence

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Tip
from ifctools.joints.nodes import Nodes
from ifctools.joints.questions import differs
from ifctools.joints.scene import Scene, Site, corners_of
from ifctools.model.elements import Member, PlatePart
from ifctools.model.end_joint import End

_IN_PLANE = 0.1  # the sine of the largest angle between a brace and its gusset


def add_carried(joints: Sequence[Connection], nodes: Nodes, scene: Scene | None) -> None:
    fixed_to = {joint.tip.key: joint.support.id for joint in joints}
    grounded = {joint.tip.key for joint in joints if joint.on_ground}
    for joint in joints:
        if joint.detail and joint.on_ground:
            _add_to_base(joint, nodes, grounded)
        elif joint.detail and not joint.far:
            _add_carried(joint, nodes, scene, fixed_to)


def _add_to_base(joint: Connection, nodes: Nodes, grounded: Container[tuple[str, End]]) -> None:
    """Whatever ends at the foot of a column, and has no base of its own, loads the column's."""
    ends = [Tip(member, contact.end) for member, contact in nodes.neighbours(joint.tip) if contact.end]
    joint.carried += [tip for tip in ends if tip.key not in grounded and tip.member.section]
    if joint.carried:
        joint.assumptions.append("the forces of the members that end at the foot are added to the column's")
    if any(contact.end is None or not member.section for member, contact in nodes.neighbours(joint.tip)):
        joint.ask(differs("another member passes the foot or has no section, and the base is checked without its load"))


def _add_carried(joint: Connection, nodes: Nodes, scene: Scene | None, fixed_to: Mapping[tuple[str, End], str]) -> None:
    """A brace that is fixed to the beam alone puts all its force on the joint. A gusset that also stands on the
    support shares it. `fixed_to` has the support of each member end with a detail."""
    for member, contact in nodes.neighbours(joint.tip):
        if not (contact.end and member.section) or member.id == joint.support.id:
            continue
        brace = Tip(member, contact.end)
        if brace.away @ joint.face.normal < _IN_PLANE or work_point(joint, brace) > MISFIT:
            continue  # one that meets the beam in its span is in the beam's own forces
        gussets = _gussets(joint, Site(scene, brace)) if scene else []
        if any(_touches(corners, joint.support) for corners in gussets):
            how = "a brace's gusset stands on both the beam and its support, and the joint is checked without its share"
            joint.ask(differs(how))
        elif gussets or fixed_to.get(brace.key) == joint.tip.member.id:
            joint.carried.append(brace)
            joint.assumptions.append("the force of a brace that is fixed to the beam is added to the beam's")


def _gussets(joint: Connection, brace: Site) -> list[Floats]:
    """The corners of each plate that holds the brace and stands on the beam."""
    own = {part.id for part in joint.parts}
    plates = [p for p in brace.parts if isinstance(p, PlatePart) and p.id not in own and holds(p, brace.tip)]
    return [corners for corners in map(corners_of, plates) if _touches(corners, joint.tip.member)]


def work_point(joint: Connection, brace: Tip) -> float:
    """The distance from the face toward the span at which the brace's axis meets the beam's."""
    cosine, offset = float(brace.away @ joint.tip.away), brace.point - joint.face.origin
    if abs(cosine) > PARALLEL:
        return math.inf
    return float(offset @ joint.tip.away - cosine * (offset @ brace.away)) / (1 - cosine**2)


def holds(plate: PlatePart, brace: Tip) -> bool:
    """Whether the brace lies along the plate, and ends on it or within its own depth of it."""
    normal, u, depth = np.array(plate.normal), np.array(plate.u_axis), max(brace.section.h, brace.section.b)
    offset = brace.point - plate.centre
    if abs(brace.away @ normal) > _IN_PLANE or abs(offset @ normal) > depth / 2 + plate.thickness + FIT:
        return False
    end = shapely.Point(offset @ u, offset @ np.cross(normal, u))
    return bool(shapely.MultiPoint(plate.outline).convex_hull.distance(end) <= depth)


def _touches(corners: Floats, member: Member) -> bool:
    """Whether a corner lies on the box around the member."""
    assert member.section is not None
    half = np.array([member.length, member.section.b, member.section.h]) / 2
    local = (corners - member.start) @ member.axes.T - (half[0], 0.0, 0.0)
    return bool((np.abs(local) <= half + MISFIT).all(axis=1).any())
