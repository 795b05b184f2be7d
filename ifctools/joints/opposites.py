"""What else acts on a joint's support at the same place: a beam on its other side, or a second brace."""

import math
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats
from checks.core.grouping import grouped
from checks.joints import CleatJoint, EndPlateJoint, LatticeJoint, Neighbour, WeldedJoint, WeldedTubeJoint
from checks.joints.components.chord_node import SecondBrace
from ifctools.joints.connection import SQUARE, Connection
from ifctools.joints.crowding import share_ground
from ifctools.joints.face import FIT, PARALLEL, STEEPEST, TUBES, Face, Tip, size
from ifctools.joints.nodes import Nodes
from ifctools.joints.questions import differs
from ifctools.model.end_joint import End

_FACING = -math.cos(math.radians(35))
_LONGEST_GAP = 6.0  # chord depths; a longer piece is a member of the truss, EN 1993-1-8 5.1.5(3)
# By shape, how squarely a member must leave the support to be taken for a beam and not a brace.
_MAY_BEND = {
    "I": -STEEPEST,
    "plated": -STEEPEST,
} | dict.fromkeys(("RHS", "CHS", "channel", "folded", "custom"), _FACING)


def pair_up(joints: Sequence[Connection], nodes: Nodes) -> None:
    share_ground(joints)
    on_support = grouped((joint.support.id, joint) for joint in joints)
    by_end = {joint.tip.key: joint for joint in joints}
    for joint in joints:
        if joint.detail is None or joint.far:
            continue
        match joint.rules.support:
            case "column" | "girder":
                joint.opposite = _across(joint, nodes, by_end)
            case "wall":
                joint.opposite = _sharing_web(joint, on_support[joint.support.id], nodes, by_end)
            case "chord":
                joint.braces = _other_braces(joint, on_support[joint.support.id], nodes)
                _add_second_brace(joint)
                _add_lattice_node(joint, nodes, by_end)
        if joint.opposite:
            tip, face = joint.opposite
            joint.detail = joint.rules.with_opposite(joint.detail, size(2 * face.half_depth(tip.section)))
            if isinstance(joint.detail, EndPlateJoint | CleatJoint | WeldedJoint):
                column = replace(joint.detail.column, opposite_level=size(joint.face.local(face.origin)[2]))
                joint.detail = replace(joint.detail, column=column)


def _ends_at(joint: Connection, nodes: Nodes) -> list[Tip]:
    """The other members that end at its node."""
    others = nodes.neighbours(joint.tip)
    return [Tip(m, contact.end) for m, contact in others if contact.end and m.id != joint.support.id and m.section]


def _across(joint: Connection, nodes: Nodes, by_end: dict[tuple[str, End], Connection]) -> tuple[Tip, Face] | None:
    """The deepest member that may bring a moment to the other side of the support, whether or not it has a detail."""
    found, face = [], joint.face
    to_axis = float(face.local(joint.support.start)[0])
    for tip in _ends_at(joint, nodes):
        other = by_end.get(tip.key)
        if other and other.support.id == joint.support.id and other.face.normal @ face.normal < _FACING:
            if not other.rules.pinned:
                found.append((tip, other.face))
        elif tip.away @ face.normal < _MAY_BEND.get(tip.section.shape, -math.inf):
            found.append((tip, Face.of(tip, face.origin + 2 * to_axis * face.normal, face.normal, face.axes[2])))
    return max(found, key=lambda end: end[0].section.h, default=None)


def _sharing_web(
    joint: Connection, others: Sequence[Connection], nodes: Nodes, detailed: Container[tuple[str, End]]
) -> tuple[Tip, Face] | None:
    """A beam on the other side of the web loads it, whether or not it has a detail."""
    if joint.surface is None or joint.surface.kind != "web" or joint.surface.section.shape in TUBES:
        return None
    normal, back = joint.face.normal, joint.surface.point - joint.surface.section.tw * joint.surface.normal
    ends = [(other.tip, other.face) for other in reversed(others) if other.face.normal @ normal < _FACING]
    bare = [tip for tip in _ends_at(joint, nodes) if tip.key not in detailed and _may_be_beam(tip, normal)]
    for tip, face in (*ends, *((tip, Face.of(tip, back, normal)) for tip in bare)):
        _, y, z = np.abs(joint.face.local(face.origin))
        near, far = joint.tip.section, tip.section
        if y < (near.b + far.b) / 2 and z < (near.h + far.h) / 2:
            return tip, face
    return None


def _may_be_beam(tip: Tip, normal: Floats) -> bool:
    """Whether it leaves the back of a web squarely enough."""
    return bool(tip.away @ normal < _MAY_BEND.get(tip.section.shape, _FACING))


def _other_braces(joint: Connection, others: Sequence[Connection], nodes: Nodes) -> list[Tip]:
    """Those at its node, with or without a detail, and those that are welded to the chord close by.

    Braces that meet far from the chord's axis have separate nodes, and still form a gap joint.
    """
    face, chord = joint.face, joint.support.section
    assert chord is not None
    tips, apart = {tip.key: tip for tip in _ends_at(joint, nodes)}, []
    for other in (other for other in others if other is not joint):
        halves = face.half_depth(joint.tip.section) + other.face.half_depth(other.tip.section)
        offset = other.face.origin - face.origin
        gap = abs(float(offset @ face.axes[2])) - halves
        if gap < chord.h:
            tips[other.tip.key] = other.tip
        elif gap < _LONGEST_GAP * chord.h and (other.tip.away - joint.tip.away) @ offset > 0:
            apart += [(gap, other.tip)] * (float(other.face.normal @ face.normal) > 0)
    braces = [tip for tip in tips.values() if abs(tip.away @ face.normal) > STEEPEST]
    if apart and not any(tip.away @ face.normal > 0 for tip in braces):
        braces.append(min(apart, key=lambda entry: entry[0])[1])
    return braces


def _add_second_brace(joint: Connection) -> None:
    beside = [_second_brace(joint, tip) for tip in joint.braces if tip.away @ joint.face.normal > 0]
    if beside and isinstance(joint.detail, WeldedTubeJoint):
        joint.detail = replace(joint.detail, beside=min(beside, key=lambda brace: brace.gap))


def _second_brace(joint: Connection, tip: Tip) -> SecondBrace:
    face = joint.face
    own = Face.of(tip, face.origin, face.normal, face.axes[2])
    level, half = float(face.local(own.origin)[2]), own.half_depth(tip.section)
    toward = math.copysign(1.0, level) * face.axes[2]
    gap = abs(level) - half - face.half_depth(joint.tip.section)
    angles = (round(math.acos(cosine), 3) for cosine in (tip.away @ toward, -joint.tip.away @ toward))
    return SecondBrace(size(gap), size(2 * half * math.cos(own.slope)), tip.section.tf, *angles)


def _add_lattice_node(joint: Connection, nodes: Nodes, by_end: dict[tuple[str, End], Connection]) -> None:
    """The nearest brace on the same face makes a pair with this one. It has to be welded to the chord as well."""
    detail, face = joint.detail, joint.face
    if not isinstance(detail, LatticeJoint):
        return
    z = face.axes[2]
    in_plane = [tip for tip in joint.braces if math.hypot(tip.away @ face.normal, tip.away @ z) > PARALLEL]
    beside = sorted(
        ((_second_brace(joint, t), t) for t in in_plane if t.away @ face.normal > 0), key=lambda b: b[0].gap
    )
    known = {joint.support.id, *(tip.member.id for tip in in_plane)}
    others = [m for m, _ in nodes.neighbours(joint.tip) if m.id not in known and abs(m.axes[0] @ z) < PARALLEL]
    more = bool(others) or len(beside) > 1 or len(in_plane) < len(joint.braces)
    detail = replace(detail, crossed=len(beside) < len(in_plane), more_braces=more)
    if beside:
        detail = replace(detail, beside=_neighbour(joint, detail, beside[0][0], by_end.get(beside[0][1].key)))
    joint.detail = detail


def _neighbour(joint: Connection, own: LatticeJoint, second: SecondBrace, other: Connection | None) -> Neighbour | None:
    if not (other and isinstance(theirs := other.detail, LatticeJoint)):
        joint.ask(differs("a member beside the brace has no lattice joint, and the brace is checked without it"))
        return None
    if second.own_theta > math.pi / 2 + SQUARE:
        joint.ask(differs("the brace leans toward the one beside it, and is checked as if it leant away"))
    if second.gap < -FIT and theirs.brace != own.brace:
        joint.ask(differs("the braces overlap, and the model does not show which of them lies on top"))
    return Neighbour(theirs.brace, round(math.pi / 2 - second.theta, 3), second.gap, theirs.turned)
