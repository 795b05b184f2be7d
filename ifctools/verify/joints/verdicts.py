"""Give each place where members meet a result."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from checks.annex import Annex
from checks.core.grouping import grouped
from checks.core.questions import Code
from checks.joints import ColumnBaseJoint, JointOutcome, Options, check_joints
from ifctools.analysis import Analysis
from ifctools.forces.array import Forces
from ifctools.geometry.vectors import MOSTLY_ALONG, UPRIGHT
from ifctools.joints.connection import Connection
from ifctools.joints.face import Face, Tip
from ifctools.joints.questions import NO_DETAIL, passed_on
from ifctools.joints.recognition import Connections, find_connections
from ifctools.model.elements import CleatPart, Finding, Skipped
from ifctools.model.end_joint import End, EndJoint
from ifctools.model.model import Model
from ifctools.project.schema import Project
from ifctools.verify.joints.design.fixity import stated_ends
from ifctools.verify.joints.forces import Loading, Transfer
from ifctools.verify.joints.places import Named, name_joints
from ifctools.verify.joints.results import classified, result_of
from ifctools.verify.joints.torque import Torque, torque_of, with_torques
from ifctools.verify.members import NO_FORCES
from ifctools.verify.report import JointResult, MemberResult

if TYPE_CHECKING:
    from ifctools.verify.joints.design.proposals import Proposed

_ETA_OF_BASES = 3.0  # EN 1993-1-8 Table 5.2


@dataclass(frozen=True, slots=True)
class JointDesign:
    """What is known of the joints before there are forces."""

    connections: Connections
    annex: Annex
    options: Options
    ends: Mapping[tuple[str, End], EndJoint]
    proposed: list["Proposed"] = field(default_factory=list)  # under the first forces, for all other readings too


@dataclass(frozen=True, slots=True)
class JointVerdicts:
    joints: tuple[JointResult, ...]
    members: tuple[MemberResult, ...]  # with what the joints pass on to them
    skipped: tuple[Skipped, ...]  # parts that belong to no joint
    findings: tuple[Finding, ...] = ()


def design_joints(model: Model, project: Project, annex: Annex) -> JointDesign:
    connections, given = find_connections(model, project, annex), project.joint_options
    options = Options(project.method.biaxial_joint, given.negligible, given.mode_1_method, given.exposed)
    ends: dict[tuple[str, End], EndJoint] = dict(stated_ends(connections))
    for detail, joints in grouped((joint.detail, joint) for joint in connections.found if joint.detail).items():
        (outcome,) = check_joints(detail, [None], annex, options)
        for joint in joints:
            ends.update(_ends(joint, outcome))
    return JointDesign(connections, annex, options, ends)


def _ends(joint: Connection, outcome: JointOutcome) -> Iterator[tuple[tuple[str, End], EndJoint]]:
    """The spring of a splice sits on its near side. A tube that bends about its z in the joint gets none."""
    spring, facts = outcome.properties.spring, outcome.facts
    if not joint.complete:
        return
    if isinstance(joint.detail, ColumnBaseJoint):
        if _is_moment_base(joint.detail) and not (joint.open_points or outcome.open_points):
            stiffness = float(facts["Sj_ini_kNm_per_rad"] or 0.0) * 1e6 / _ETA_OF_BASES
            yield joint.tip.key, EndJoint(joint.kind, on_ground=stiffness)
    elif outcome.properties.pinned:
        yield joint.tip.key, EndJoint(joint.kind, pinned=True)
    elif spring and abs(joint.face.axes[1] @ joint.tip.axes[1]) > MOSTLY_ALONG:
        Sj, Mj = (float(facts[key] or 0.0) * 1e6 for key in ("Sj_ini_kNm_per_rad", "Mj_Rd_kNm"))
        known = joint.missing <= {Code.WELD_SIZE}
        resistance, ductile = (Mj, spring.ductile) if known else (None, None)
        yield joint.tip.key, EndJoint(joint.kind, False, Sj, resistance, spring.eta, ductile)
        if joint.far:
            yield joint.far[0].key, EndJoint(joint.kind, Sj_ini=math.inf)


def _is_moment_base(base: ColumnBaseJoint) -> bool:
    """An I section with anchors beyond its flanges, whose hold in the concrete can be checked."""
    s, anchors = base.column.section, base.anchors
    known = bool(anchors.embedment and anchors.head and base.footing.size)
    return known and s.shape == "I" and max(anchors.levels) > s.h / 2


def _springs_without_detail(model: Model, connections: Connections, analysis: Analysis | None) -> Iterator[Connection]:
    """An end whose stiffness comes from the project file or the model has results of its own."""
    ends = {end for joint in connections.found for end in joint.ends}
    for member_id, side in analysis.joints if analysis else ():
        tip = Tip(model.member(member_id), side)
        if tip.key not in ends and (others := connections.nodes.neighbours(tip)):
            support, _ = max(others, key=lambda other: (other[1].end is None, abs(other[0].axes[0, 2]) > UPRIGHT))
            yield Connection("unknown", tip, Face.of(tip, tip.point, tip.away), support, open_points=[NO_DETAIL])


def verify_joints(
    model: Model,
    design: JointDesign,
    members: tuple[MemberResult, ...],
    forces: Forces | None,
    analysis: Analysis | None,
) -> JointVerdicts:
    connections = design.connections
    every = (*connections.found, *_springs_without_detail(model, connections, analysis))
    places = list(name_joints(model, connections.nodes, every))
    detailed = [place.connection for place in places if place.connection and place.connection.detail]
    transfer = Transfer(model, connections.nodes, forces) if forces and detailed else None
    unloaded = Loading(None, (NO_FORCES,))
    found = transfer.loadings(detailed) if transfer else [unloaded] * len(detailed)
    loadings = dict(zip(detailed, found, strict=True))
    outcomes, labels = _checked(loadings, design)

    def result(place: Named) -> JointResult:
        if (joint := place.connection) is None:
            return _without_detail(place, model)
        outcome, loading = outcomes.get(joint, JointOutcome(joint.kind)), loadings.get(joint, Loading(None))
        behaviour = (analysis and analysis.joints.get(joint.tip.key)) or classified(joint, outcome, connections.nodes)
        return result_of(place, labels.get(joint, ""), outcome, loading, behaviour, design.annex)

    checked_places = [(place, outcomes[place.connection]) for place in places if place.connection in outcomes]
    if transfer:
        members = _with_torques(model, members, checked_places, loadings, transfer, design.annex)
    findings = connections.findings + tuple(
        Finding("forces-contradict-detail", f"Joint {place.id}: {text}.", place.members)
        for place, outcome in checked_places
        for text in outcome.contradictions
    )
    return JointVerdicts(tuple(map(result, places)), members, tuple(_left_over(model, connections)), findings)


def _checked(
    loadings: Mapping[Connection, Loading], design: JointDesign
) -> tuple[dict[Connection, JointOutcome], dict[Connection, str]]:
    """The outcome of each joint, and the label that it shares with those of the same detail."""
    outcomes: dict[Connection, JointOutcome] = {}
    labels: dict[Connection, str] = {}
    types: dict[tuple[int, frozenset[Code]], str] = {}
    for number, (detail, joints) in enumerate(grouped((j.detail, j) for j in loadings if j.detail).items()):
        checked = check_joints(detail, [loadings[joint].forces for joint in joints], design.annex, design.options)
        outcomes.update(zip(joints, checked, strict=True))
        labels.update({joint: types.setdefault((number, joint.missing), f"T{len(types) + 1}") for joint in joints})
    return outcomes, labels


def _without_detail(place: Named, model: Model) -> JointResult:
    """No detail can be found on a member without a section, so that member's question is the joint's too."""
    text = "a member has no section: map it in [sections], or set it in a [[members]] rule"
    unresolved = [member for member in map(model.member, place.members) if member.section is None]
    own = [passed_on(p, m.id, text) for m in unresolved for p in m.open_points if p.code is Code.SECTION]
    return JointResult(id=place.id, position=place.position, members=place.members, open_points=(NO_DETAIL, *own))


def _left_over(model: Model, connections: Connections) -> Iterator[Skipped]:
    owned = {part.id for joint in connections.found for part in joint.parts}
    for part in (part for part in model.parts if part.id not in owned):
        section = part.piece.section if isinstance(part, CleatPart) else None
        what = f"{part.role} of section {section.name}" if section else part.role
        yield Skipped(part.id, f"{what}, in no recognised joint", part.name)


def _with_torques(
    model: Model,
    members: tuple[MemberResult, ...],
    places: Sequence[tuple[Named, JointOutcome]],
    loadings: Mapping[Connection, Loading],
    transfer: Transfer,
    annex: Annex,
) -> tuple[MemberResult, ...]:
    torques: dict[int, list[Torque]] = defaultdict(list)
    for (name, _, _, joint), outcome in places:
        if joint and (forces := loadings[joint].forces) and (torque := torque_of(name, joint, outcome, forces)):
            torques[model.index[joint.support.id]].append(torque)
    results = list(members)
    for i, found in torques.items():
        own = float(np.abs(transfer.uls.of_member(i)[:, 3]).max(initial=0.0))
        results[i] = with_torques(results[i], found, own, annex)
    return tuple(results)
