"""The results of all joints, with a proposed detail wherever a rule says `design` and one passes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, rule
from ifctools.analysis import Analysis
from ifctools.forces.array import Forces
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.vectors import UPRIGHT
from ifctools.joints.design import seat
from ifctools.joints.design.ends import Key, OpenEnd, open_ends
from ifctools.joints.design.proposal import BookWithProposals, Proposal
from ifctools.joints.extent import EXTENDED
from ifctools.joints.face import STEEPEST, Tip
from ifctools.joints.recognition import Connections, find_connections
from ifctools.model.elements import Finding
from ifctools.model.selector import listing
from ifctools.project.members import MemberRule
from ifctools.structure.structural_model import StructuralModel
from ifctools.verify.joints.design.fixity import Fixity, fixities
from ifctools.verify.joints.design.offer import near_loose_parts, with_offers
from ifctools.verify.joints.design.search import Search
from ifctools.verify.joints.design.trials import FAILS, PASSES, Attempt, Bench, Option, Task
from ifctools.verify.joints.verdicts import JointDesign, JointVerdicts, verify_joints
from ifctools.verify.report import JointResult, MemberResult

_BY_HAND = "describe the joint in a [[joints]] rule, or check it by other means"
_NOT_THE_MODELS = OpenPoint(
    Code.DETAIL_DIFFERS,
    "the model has parts here that were not recognised, and the proposal does not cover them: check them separately",
)
_CROSSING = OpenPoint(
    Code.NO_DETAIL,
    "no detail can be proposed for members that both run through: divide one in the model, or check it by other means",
)
_FIXITY_KEYS = ("ends", "Sj_kNm_per_rad", "{}", "Sj_{}_kNm_per_rad")


class Proposed(NamedTuple):
    """`connections` are all joints, with the chosen ones. `refusals` say why an end, or a node by its id, has none."""

    connections: Connections
    chosen: Mapping[Key, Attempt]
    refusals: Mapping[Key | str, Sequence[OpenPoint]]


def verify_with_proposals(
    design: JointDesign,
    structure: StructuralModel | None,
    members: tuple[MemberResult, ...],
    forces: Forces | None,
    analysis: Analysis | None,
) -> JointVerdicts:
    """The structure and the members' checks are those without the proposals, so that none can help a member."""
    model = design.connections.context.model
    if not (structure and forces):
        return verify_joints(model, design, members, forces, analysis)
    if not design.proposed:
        design.proposed.append(_propose(design, structure, forces, analysed=bool(analysis)))
    (proposed,) = design.proposed
    verdicts = verify_joints(model, replace(design, connections=proposed.connections), members, forces, analysis)
    has_parts = near_loose_parts(model, verdicts.skipped)
    joints = tuple(with_offers(verdicts.joints, proposed.connections, has_parts))
    if proposed.chosen or proposed.refusals:
        joints = tuple(_marked(joints, proposed, has_parts, analysed=bool(analysis)))
        verdicts = replace(verdicts, findings=(*verdicts.findings, *_findings(joints, proposed.refusals)))
    return replace(verdicts, joints=joints)


def _propose(design: JointDesign, structure: StructuralModel, forces: Forces, *, analysed: bool) -> Proposed:
    connections, context = design.connections, design.connections.context
    if not (tasks := list(_tasks(connections, structure))):
        return Proposed(connections, {}, {})
    attempts = Search(Bench(design, forces, analysed=analysed), context.project.bolts).solve(tasks)
    chosen = _without_rivals([attempt for attempt in attempts if attempt.score.standing == PASSES])
    book = BookWithProposals(context.book, (attempt.proposal for attempt in chosen.values()))
    connections = find_connections(context.model, context.project, design.annex, book) if chosen else connections
    held = {end for attempt in chosen.values() if attempt.joint for end in attempt.joint.ends}
    return Proposed(connections, chosen, _refusals(tasks, attempts, held) | dict(_crossings(connections)))


def _crossings(connections: Connections) -> Iterator[tuple[str, list[OpenPoint]]]:
    context = connections.context
    for node in context.model.joints:
        through = [context.model.member(contact.member) for contact in node.contacts if not contact.end]
        if len(through) == len(node.contacts) and any(context.said_of(Tip(m, "start")).values.design for m in through):
            yield node.id, [_CROSSING]


def _marked(
    joints: Sequence[JointResult], proposed: Proposed, has_parts: Callable[[Vec], bool], *, analysed: bool
) -> Iterator[JointResult]:
    ends = {(joint.tip.member.id, vec(joint.face.origin)): joint.tip.key for joint in proposed.connections.found}
    rules = proposed.connections.context.member_rules
    for joint in joints:
        end = ends.get((joint.members[0], joint.position)) if joint.kind != "unknown" else None
        if end and end in proposed.chosen:
            may_analyse = analysed and _unstated(rules.get(end[0]), end)
            yield _as_proposed(joint, proposed.chosen[end], has_parts(joint.position), may_analyse)
        elif not joint.checks and (points := proposed.refusals.get(end or joint.id)):
            yield replace(joint, open_points=tuple(dict.fromkeys((*points, *joint.open_points))))
        else:
            yield joint


def _tasks(connections: Connections, structure: StructuralModel) -> Iterator[Task]:
    model, book = connections.context.model, connections.context.book
    if not any(book.gives(member.id, "design") for member in model.members):
        return
    held = fixities(structure)
    for end in open_ends(model, connections.nodes, connections.found):
        fixity = held.get(end.tip.key)
        if fixity and (options := _options(end, connections, fixity)) is not None:
            far = end.tip.other_end
            free = not connections.nodes.at(far) and held.get(far.key, fixity).ground is None
            yield Task(end, options, bool(free and abs(far.away[2]) < UPRIGHT))


def _options(end: OpenEnd, connections: Connections, fixity: Fixity) -> tuple[Option, ...] | None:
    """None if no rule asks for a detail here. The first member of a node needs one only as the foot of a column."""
    tip, said_of = end.tip, connections.context.said_of
    if not end.supports:
        given = said_of(tip).values
        is_foot = tip.away[2] > STEEPEST or given.kind == "column-base"
        if not (given.design and fixity.ground is not None and is_foot):
            return None
        Sj = min(fixity.Sj, fixity.ground)
        return (Option(None, seat.on_ground(tip, given, not Sj), Sj),)
    wanted = [(member, contact, said_of(tip, [member]).values) for member, contact in end.supports]
    seats = [(m, seat.on_member(tip, m, contact, given, not fixity.Sj)) for m, contact, given in wanted if given.design]
    first = end.supports[0][0]  # a splice to any other would leave both its members without a support
    options = (Option(m, found, fixity.Sj) for m, found in seats if found and (found.on != "end" or m is first))
    return tuple(options) if seats else None


def _without_rivals(attempts: Sequence[Attempt]) -> dict[Key, Attempt]:
    """A splice takes the end of its other member too, so it gives way to any other joint of that end."""
    chosen: dict[Key, Attempt] = {}
    taken: set[Key] = set()
    for attempt in sorted(attempts, key=lambda attempt: bool(attempt.joint and attempt.joint.far)):
        if attempt.joint and taken.isdisjoint(attempt.joint.ends):
            taken.update(attempt.joint.ends)
            chosen[attempt.joint.tip.key] = attempt
    return chosen


def _unstated(rules: MemberRule | None, end: Key) -> bool:
    """Whether the analysis would take this end's stiffness from its joint."""
    return rules is None or all(getattr(rules, key.format(end[1])) is None for key in _FIXITY_KEYS)


def rule_text(proposal: Proposal) -> str:
    """As it stands in a project file."""
    import tomlkit

    return tomlkit.dumps({"joints": [{"select": listing([proposal.tip.member.id]), **proposal.keys()}]}).strip()


def _as_proposed(joint: JointResult, attempt: Attempt, has_parts: bool, may_analyse: bool) -> JointResult:
    points = [*joint.open_points, *[_NOT_THE_MODELS] * has_parts]
    if attempt.shortfall:
        points.append(_too_flexible(attempt, attempt.shortfall.text, may_analyse and attempt.has_spring))
    notes = ["the detail is a proposal: the verdict holds only if it is built so"]
    if attempt.joint and attempt.joint.far and attempt.task.end.node and len(attempt.task.end.node.contacts) > 2:
        notes.append("the splice has the forces of the node, and has to be set clear of the other joints there")
    if attempt.proposal.values.get("support_extended") and EXTENDED not in joint.assumptions:
        notes.append("the support ends at this node in the model, and has to reach past the parts of the joint")
    facts = {"proposed": True, **joint.facts, "rule": rule_text(attempt.proposal)}
    return replace(joint, open_points=tuple(points), assumptions=(*notes, *joint.assumptions), facts=facts)


def _too_flexible(attempt: Attempt, text: str, may_analyse: bool) -> OpenPoint:
    if not may_analyse:
        return OpenPoint(Code.END_FIXITY, f"{text}: find the forces with its stiffness, or choose a stiffer detail")
    tip, support, _ = attempt.proposal
    keys = attempt.proposal.keys()
    if support and abs(support.axes[0, 2]) > UPRIGHT and attempt.joint and not attempt.joint.far:
        del keys["to"]  # a column is the default, and without it like joints share one rule
    return OpenPoint(
        Code.END_FIXITY,
        f"{text}: copy its rule into the project file, so that the frame is analysed with its stiffness",
        "The proposed details of {n} {joint|joints} are less stiff than the analysis takes them. Shall they be used?",
        "proposals",
        (
            Answer(
                "Yes: write them as rules, and analyse the frame with them", (rule("joints", [tip.member.id], **keys),)
            ),
        ),
    )


def _refusals(tasks: Sequence[Task], attempts: Sequence[Attempt], held: set[Key]) -> dict[Key | str, list[OpenPoint]]:
    best, found = {attempt.task.end.tip.key: attempt for attempt in attempts}, []
    for task in (task for task in tasks if task.end.tip.key not in held):
        tip, node = task.end.tip, task.end.node
        point = OpenPoint(Code.NO_DETAIL, f"no detail can be proposed for {_why(task, best.get(tip.key))}")
        found += [(key, point) for key in (tip.key, *([node.id] if node else ()))]
    return grouped(found)


def _why(task: Task, attempt: Attempt | None) -> str:
    section, result = task.end.tip.section.name, attempt.result if attempt else None
    if attempt and result and attempt.score.standing == FAILS:
        worst = f"{result.governing.id}, " if result.governing else ""
        return f"{section}, as no standard one passes ({worst}{attempt.score.excess:.2f}): {_BY_HAND}"
    if result and result.reasons and attempt and attempt.score.standing != PASSES:
        return f"{section}, as {result.reasons[0]}"
    if task.options and not task.options[0].seat.pinned:
        return f"a rigid end of {section} here: pin it in a [[members]] rule if the frame allows, or {_BY_HAND}"
    return f"{section}, as no standard one fits here: {_BY_HAND}"


def _findings(joints: Sequence[JointResult], refusals: Mapping[Key | str, Sequence[OpenPoint]]) -> Iterator[Finding]:
    if proposed := [joint for joint in joints if joint.facts.get("proposed")]:
        count, types = len(proposed), len({joint.type for joint in proposed})
        message = (
            f"The model has no details for {count:,} joint{'s' * (count > 1)}, so standard ones are proposed, in "
            f"{types:,} type{'s' * (types > 1)}. Copy a joint's rule into the project file to fix its detail."
        )
        yield Finding("joints-proposed", message, severity="note")
    listed = {point for joint in joints for point in joint.open_points}
    unlisted = grouped(
        (p.text, key[0]) for key, own in refusals.items() if not isinstance(key, str) for p in own if p not in listed
    )
    for text, members in unlisted.items():
        yield Finding("base-not-proposed", f"N{text[1:]}.", tuple(members))
