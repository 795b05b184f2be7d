"""What can be decided only once every joint is known: who owns a part, and which joints face each other."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.joints import CleatJoint, EndPlateJoint, FinPlateJoint, ShearEndPlateJoint, SpliceJoint, WeldedTubeJoint
from ifctools.geometry.vectors import row_dot
from ifctools.joints.connection import Connection
from ifctools.joints.face import STEEPEST, Face, Tip
from ifctools.joints.nodes import Nodes
from ifctools.model.elements import BoltGroup, Part, PlatePart
from ifctools.model.end_joint import End

_FACING = -math.cos(math.radians(35))
# By shape, how squarely a member must leave the support to be taken for a beam and not a brace.
_MAY_BEND = {"I": -STEEPEST, "plated": -STEEPEST, "RHS": _FACING, "CHS": _FACING, "channel": _FACING, "custom": _FACING}
_PINNED = (FinPlateJoint.kind, ShearEndPlateJoint.kind)
_LONGEST_GRIP = 250.0  # mm from a point on a bolt to its nut


def share_parts(joints: Sequence[Connection], parts: Sequence[Part]) -> None:
    """Each part ends up in one joint at most. One that two joints use goes to the first."""
    owner = {part.id: joint for joint in reversed(joints) for part in joint.parts}
    for part, joint in _hardware(joints, [part for part in parts if part.id not in owner]):
        owner[part.id] = joint
    for joint in joints:
        if strays := [part for part in joint.strays if part.id not in owner]:
            joint.depart(f"the joint has parts that no rule covers, and is checked without them ({_names(strays)})")
            joint.complete = False
    for joint in joints:
        if extras := [part for part in joint.extras if part.id not in owner]:
            joint.assumptions.append(f"parts on the column that no rule counts are left out ({_names(extras)})")
    for joint in joints:
        for part in (*joint.strays, *joint.extras):
            owner.setdefault(part.id, joint)
        joint.parts = []
    for part in parts:
        if part.id in owner:
            owner[part.id].parts.append(part)


def _names(parts: Sequence[Part]) -> str:
    return ", ".join(sorted({part.name or part.role for part in parts}))


def _is_hardware(part: Part) -> bool:
    if isinstance(part, BoltGroup):
        return not part.holes_only and len(part.positions) == 1
    if isinstance(part, PlatePart):
        return max(math.hypot(*corner) for corner in part.outline) < 60
    return part.role in ("nut", "washer")


def _hardware(joints: Sequence[Connection], free: Sequence[Part]) -> list[tuple[Part, Connection]]:
    """Nuts, washers, washer plates and doubled bolts, each with the joint of the nearest bolt that it sits on."""
    from scipy.spatial import cKDTree

    free = [part for part in free if _is_hardware(part) and math.isfinite(sum(part.centre))]
    groups = [(part, joint) for joint in joints for part in joint.parts if isinstance(part, BoltGroup)]
    bolts = [(at, group, joint) for group, joint in groups for at in group.positions if math.isfinite(sum(at))]
    if not (free and bolts):
        return []
    points, centres = np.array([bolt[0] for bolt in bolts]), np.array([part.centre for part in free])
    near = cKDTree(centres).sparse_distance_matrix(cKDTree(points), _LONGEST_GRIP, output_type="ndarray")
    near = near[np.argsort(-near["v"], kind="stable")]
    i, j = near["i"], near["j"]
    lengthwise = row_dot(centres[i] - points[j], np.array([bolt[1].direction for bolt in bolts])[j])
    diameter, length = np.array([(bolt[1].diameter, bolt[1].length or 100.0) for bolt in bolts])[j].T
    on_axis = (near["v"] ** 2 - lengthwise**2 < (diameter / 2) ** 2) & (np.abs(lengthwise) < length + 25)
    nearest = dict(zip(i[on_axis].tolist(), j[on_axis].tolist(), strict=True))
    return [(free[part], bolts[bolt][2]) for part, bolt in nearest.items()]


def pair_up(joints: Sequence[Connection], nodes: Nodes) -> None:
    on_support = defaultdict(list)
    for joint in joints:
        on_support[joint.support.id].append(joint)
    by_end = {joint.tip.key: joint for joint in joints}
    for joint in joints:
        detail = joint.detail
        if isinstance(detail, EndPlateJoint | CleatJoint | SpliceJoint) and not joint.far:
            joint.opposite = _across(joint, nodes, by_end)
            if joint.opposite and not isinstance(detail, SpliceJoint):
                depth = round(2 * joint.opposite[1].half_depth(joint.opposite[0].section), 1)
                joint.detail = replace(detail, column=replace(detail.column, opposite_depth=depth))
        elif isinstance(detail, FinPlateJoint | ShearEndPlateJoint):
            _share_web(joint, detail, on_support[joint.support.id])
        elif isinstance(detail, WeldedTubeJoint):
            _warn_of_second_brace(joint, on_support[joint.support.id])


def _across(joint: Connection, nodes: Nodes, by_end: dict[tuple[str, End], Connection]) -> tuple[Tip, Face] | None:
    """The deepest member that may bring a moment to the other side of the support, whether or not it has a detail."""
    found, face, section = [], joint.face, joint.support.section
    assert section is not None
    to_axis = float(face.local(joint.support.start)[0])
    for member, contact in nodes.neighbours(joint.tip):
        if contact.end is None or member.id == joint.support.id or not member.section:
            continue
        tip = Tip(member, contact.end)
        other = by_end.get(tip.key)
        if other and other.support.id == joint.support.id and other.face.normal @ face.normal < _FACING:
            if other.kind not in _PINNED:
                found.append((tip, other.face))
        elif tip.away @ face.normal < _MAY_BEND.get(member.section.shape, -math.inf):
            found.append((tip, Face.of(tip, face.origin + 2 * to_axis * face.normal, face.normal, face.axes[2])))
    return max(found, key=lambda end: end[0].section.h, default=None)


def _share_web(joint: Connection, detail: FinPlateJoint | ShearEndPlateJoint, others: Sequence[Connection]) -> None:
    if detail.support.face != "web" or detail.support.profile.section.shape == "RHS":
        return
    for other in others:
        if other.face.normal @ joint.face.normal < _FACING:
            _, y, z = np.abs(joint.face.local(other.face.origin))
            beams = joint.tip.section, other.tip.section
            if y < (beams[0].b + beams[1].b) / 2 and z < (beams[0].h + beams[1].h) / 2:
                joint.opposite = other.tip, other.face
                joint.detail = replace(detail, support=replace(detail.support, shared=True))


def _warn_of_second_brace(joint: Connection, others: Sequence[Connection]) -> None:
    chord = joint.support.section
    assert chord is not None
    for other in others:
        if other is not joint and other.face.normal @ joint.face.normal > -_FACING:
            halves = joint.face.half_depth(joint.tip.section) + other.face.half_depth(other.tip.section)
            if math.dist(joint.face.origin, other.face.origin) < halves + chord.h:
                joint.depart("a second brace makes this a gap or overlap joint, and each is checked alone")
                return
