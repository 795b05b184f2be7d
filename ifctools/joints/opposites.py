"""What else acts on a joint's support at the same place: a beam on its other side, or a second brace."""

import math
from collections.abc import Sequence

import numpy as np

from checks.core.grouping import grouped
from ifctools.joints.connection import Connection
from ifctools.joints.face import STEEPEST, Face, Tip, size
from ifctools.joints.nodes import Nodes
from ifctools.joints.questions import differs
from ifctools.model.end_joint import End

_FACING = -math.cos(math.radians(35))
# By shape, how squarely a member must leave the support to be taken for a beam and not a brace.
_MAY_BEND = {"I": -STEEPEST, "plated": -STEEPEST, "RHS": _FACING, "CHS": _FACING, "channel": _FACING, "custom": _FACING}


def pair_up(joints: Sequence[Connection], nodes: Nodes) -> None:
    on_support = grouped((joint.support.id, joint) for joint in joints)
    by_end = {joint.tip.key: joint for joint in joints}
    for joint in joints:
        if joint.detail is None or joint.far:
            continue
        match joint.rules.support:
            case "column" | "girder":
                joint.opposite = _across(joint, nodes, by_end)
            case "wall":
                joint.opposite = _sharing_web(joint, on_support[joint.support.id])
            case "chord":
                _warn_of_second_brace(joint, on_support[joint.support.id])
        if joint.opposite:
            tip, face = joint.opposite
            joint.detail = joint.rules.with_opposite(joint.detail, size(2 * face.half_depth(tip.section)))


def _across(joint: Connection, nodes: Nodes, by_end: dict[tuple[str, End], Connection]) -> tuple[Tip, Face] | None:
    """The deepest member that may bring a moment to the other side of the support, whether or not it has a detail."""
    found, face = [], joint.face
    to_axis = float(face.local(joint.support.start)[0])
    for member, contact in nodes.neighbours(joint.tip):
        if contact.end is None or member.id == joint.support.id or not member.section:
            continue
        tip = Tip(member, contact.end)
        other = by_end.get(tip.key)
        if other and other.support.id == joint.support.id and other.face.normal @ face.normal < _FACING:
            if not other.rules.pinned:
                found.append((tip, other.face))
        elif tip.away @ face.normal < _MAY_BEND.get(member.section.shape, -math.inf):
            found.append((tip, Face.of(tip, face.origin + 2 * to_axis * face.normal, face.normal, face.axes[2])))
    return max(found, key=lambda end: end[0].section.h, default=None)


def _sharing_web(joint: Connection, others: Sequence[Connection]) -> tuple[Tip, Face] | None:
    if joint.surface is None or joint.surface.kind != "web" or joint.surface.section.shape == "RHS":
        return None
    for other in reversed(others):
        if other.face.normal @ joint.face.normal < _FACING:
            _, y, z = np.abs(joint.face.local(other.face.origin))
            near, far = joint.tip.section, other.tip.section
            if y < (near.b + far.b) / 2 and z < (near.h + far.h) / 2:
                return other.tip, other.face
    return None


def _warn_of_second_brace(joint: Connection, others: Sequence[Connection]) -> None:
    chord = joint.support.section
    assert chord is not None
    for other in others:
        if other is not joint and other.face.normal @ joint.face.normal > -_FACING:
            halves = joint.face.half_depth(joint.tip.section) + other.face.half_depth(other.tip.section)
            if math.dist(joint.face.origin, other.face.origin) < halves + chord.h:
                joint.ask(differs("a second brace makes this a gap or overlap joint, and each is checked alone"))
                return
