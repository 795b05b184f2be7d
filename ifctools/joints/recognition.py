"""Find every connection of a model: from its parts first, then from rules and property sets."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from checks.annex import Annex
from ifctools.joints.connection import Connection
from ifctools.joints.declared import describe
from ifctools.joints.face import Tip
from ifctools.joints.kinds import cleats, end_plate, fin_plate, splice, welded_tube
from ifctools.joints.nodes import Nodes
from ifctools.joints.ownership import pair_up, share_parts
from ifctools.joints.rulebook import RuleBook
from ifctools.joints.scene import Scene, Site
from ifctools.joints.specification import Context
from ifctools.model.elements import Finding, Weld
from ifctools.model.model import Model
from ifctools.model.selection import merge_rules
from ifctools.project.schema import Project

# The first that finds its detail at a member end has it.
RECOGNISERS: tuple[Callable[[Site, Context], Connection | None], ...] = (
    end_plate.recognise,
    splice.recognise,
    cleats.recognise,
    fin_plate.recognise,
    welded_tube.recognise,
)


@dataclass(frozen=True, slots=True)
class Connections:
    found: tuple[Connection, ...]
    nodes: Nodes
    findings: tuple[Finding, ...]


def find_connections(model: Model, project: Project, annex: Annex) -> Connections:
    book, nodes = RuleBook(model, project), Nodes(model)
    described = [Tip(model.member(member), side) for member, side in book.described() if member in model.index]
    tubes = _tubes_on_i_sections(model, project)
    if not (model.parts or described or tubes):
        return Connections((), nodes, tuple(book.findings()))
    context = Context(project, annex, book, merge_rules(model, project.members, project, "members")[0])
    drawn = {m.id: replace(m, section=m.drawn_section) if m.drawn_section else m for m in model.members}
    scene = Scene(list(drawn.values()), model.parts)
    found: list[Connection] = []
    taken: set[tuple[str, str]] = set()

    def take(joint: Connection | None) -> None:
        if joint:
            found.append(joint)
            taken.update((joint.tip.key, (joint.far[0] if joint.far else joint.tip).key))

    for tip in _in_order([*scene.bolted_tips(), *(Tip(drawn[tube.member.id], tube.side) for tube in tubes)]):
        if tip.key not in taken:
            site = Site(scene, tip)
            take(next(filter(None, (recognise(site, context) for recognise in RECOGNISERS)), None))
    for joint in found:
        _require_as_drawn(joint, model)
    for tip in _in_order(described):
        if tip.key not in taken:
            take(describe(tip, nodes.neighbours(tip), context))
    share_parts(found, model.parts)
    pair_up(found, nodes)
    for joint in found:
        joint.detail = joint.detail if joint.covered else None
    return Connections(tuple(found), nodes, tuple(book.findings()))


def _require_as_drawn(joint: Connection, model: Model) -> None:
    """Parts are found and checked with the sections that they were drawn for."""
    for member in (joint.tip.member, joint.support):
        was, now = member.section, model.member(member.id).section
        if was and now and was is not now:
            joint.reasons.append(f"it is drawn and checked for {was.name}, which is now {now.name}: redesign the joint")


def _in_order(tips: list[Tip]) -> list[Tip]:
    """The lighter member of a splice comes first, and so becomes its near side, whatever the order of the file."""
    usable = {tip.key: tip for tip in tips if tip.member.section and 1 < tip.member.length < 1e6}
    return sorted(usable.values(), key=lambda tip: (tip.section.h, tip.section.A, tip.key))


def _tubes_on_i_sections(model: Model, project: Project) -> list[Tip]:
    """The ends that may be welded without a bolt nearby."""
    if not (project.welds.throat_mm or project.welds.type or any(isinstance(part, Weld) for part in model.parts)):
        return []
    shapes = {member.id: member.section.shape for member in model.members if member.section}
    return [
        Tip(model.member(contact.member), contact.end)
        for node in (model.joints if "RHS" in shapes.values() else ())
        for contact in node.contacts
        if contact.end
        and shapes.get(contact.member) == "RHS"
        and any(shapes.get(c.member) == "I" for c in node.contacts)
    ]
