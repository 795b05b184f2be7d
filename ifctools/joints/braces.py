"""Braces whose force reaches a support through the joint of a beam.

A centre-line analysis takes a brace straight to its node, so the beam's own forces do not hold it.
"""

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Tip
from ifctools.joints.nodes import Nodes
from ifctools.joints.questions import differs
from ifctools.joints.scene import Scene, Site, corners_of
from ifctools.model.elements import Member, PlatePart

_IN_PLANE = 0.1  # the sine of the largest angle between a brace and its gusset


def add_carried(joint: Connection, nodes: Nodes, scene: Scene) -> None:
    """A gusset on the beam alone puts all its force on the joint. One that also stands on the support shares it."""
    own = {part.id for part in joint.parts}
    for member, contact in nodes.neighbours(joint.tip):
        if not (contact.end and member.section) or member.id == joint.support.id:
            continue
        brace = Tip(member, contact.end)
        if brace.away @ joint.face.normal < _IN_PLANE or not _meets_behind_face(joint, brace):
            continue
        plates = [p for p in Site(scene, brace).parts if isinstance(p, PlatePart) and _holds(p, brace)]
        gussets = [corners_of(p) for p in plates if p.id not in own and _touches(corners_of(p), joint.tip.member)]
        if any(_touches(corners, joint.support) for corners in gussets):
            how = "a brace's gusset stands on both the beam and its support, and the joint is checked without its share"
            joint.ask(differs(how))
        elif gussets:
            joint.carried.append(brace)
            joint.assumptions.append("the force of a brace whose gusset stands on the beam is added to the beam's")


def _meets_behind_face(joint: Connection, brace: Tip) -> bool:
    """A brace whose axis meets the beam's in the span is in the beam's own forces."""
    cosine, offset = float(brace.away @ joint.tip.away), brace.point - joint.face.origin
    if abs(cosine) > PARALLEL:
        return False
    return float(offset @ joint.tip.away - cosine * (offset @ brace.away)) / (1 - cosine**2) <= MISFIT


def _holds(plate: PlatePart, brace: Tip) -> bool:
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
