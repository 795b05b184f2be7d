"""Find every connection of a model: from its parts first, then from rules and property sets."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from ifctools.joints import declared
from ifctools.joints.braces import add_carried
from ifctools.joints.completion import drawn_holes, with_bolts
from ifctools.joints.connection import Connection
from ifctools.joints.face import Tip
from ifctools.joints.kinds import RECOGNISERS
from ifctools.joints.nodes import Nodes
from ifctools.joints.opposites import pair_up
from ifctools.joints.ownership import share_parts
from ifctools.joints.rulebook import RuleBook
from ifctools.joints.scene import Scene, Site, is_usable
from ifctools.joints.specification import Context
from ifctools.model.elements import Finding, Member
from ifctools.model.end_joint import End
from ifctools.model.model import Model
from ifctools.project.schema import Project

_SEARCHES = tuple(dict.fromkeys(recogniser.from_parts for recogniser in RECOGNISERS.values()))


@dataclass(frozen=True, slots=True)
class Connections:
    found: tuple[Connection, ...]
    nodes: Nodes
    findings: tuple[Finding, ...]
    context: Context


def find_connections(model: Model, project: Project, annex: Annex, book: RuleBook | None = None) -> Connections:
    book, nodes = book or RuleBook(model, project), Nodes(model)
    context = Context(model, project, annex, book)
    unbolted = [tip for recogniser in RECOGNISERS.values() for tip in recogniser.unbolted_ends(context)]
    scene = Scene(_as_drawn(model), model.parts) if model.parts or unbolted else None
    found = list(_from_parts(context, scene, unbolted)) if scene else []
    found += _completed(context, scene, found) if scene and model.parts else ()
    for joint in found:
        _require_as_drawn(joint, model)
    described = [Tip(model.member(member), side) for member, side in book.described() if member in model.index]
    taken = {end for joint in found for end in joint.ends}
    found += _at_free_ends(described, taken, lambda tip: from_rule(tip, nodes, context))
    add_carried(found, nodes, scene)
    share_parts(found, model.parts)
    pair_up(found, nodes)
    for joint in found:
        joint.detail = joint.detail if joint.covered else None
    return Connections(tuple(found), nodes, tuple(book.findings()), context)


def _as_drawn(model: Model) -> list[Member]:
    return [replace(m, section=m.drawn_section) if m.drawn_section else m for m in model.members]


def _at_free_ends(
    tips: Sequence[Tip], taken: set[tuple[str, End]], find: Callable[[Tip], Connection | None]
) -> Iterator[Connection]:
    """The lighter member of a splice comes first, and so becomes its near side, whatever the order of the file."""
    usable = {tip.key: tip for tip in tips if is_usable(tip.member)}
    for tip in sorted(usable.values(), key=lambda tip: (tip.section.h, tip.section.A, tip.key)):
        if tip.key not in taken and (joint := find(tip)):
            taken.update(joint.ends)
            yield joint


def _from_parts(context: Context, scene: Scene, unbolted: Sequence[Tip]) -> Iterator[Connection]:
    drawn = {member.id: member for member in scene.members}
    bare = [Tip(drawn[tip.member.id], tip.side) for tip in unbolted if tip.member.id in drawn]
    return _at_free_ends([*scene.tips_at_parts(), *bare], set(), lambda tip: _first_found(Site(scene, tip), context))


def _first_found(site: Site, context: Context) -> Connection | None:
    return next(filter(None, (search(site, context) for search in _SEARCHES)), None)


def _completed(context: Context, scene: Scene, found: Sequence[Connection]) -> Iterator[Connection]:
    """Plates of the model with the bolts of a rule: in their holes, or else where the rule puts them.

    A rule that describes the whole joint stands for itself.
    """
    drawn = {member.id: member for member in scene.members}
    tips = [Tip(drawn[key], side) for key, side in context.book.described("bolt_diameter_mm") if key in drawn]

    return _at_free_ends(
        tips, {end for joint in found for end in joint.ends}, lambda tip: _with_bolts(Site(scene, tip), context)
    )


def _with_bolts(site: Site, context: Context) -> Connection | None:
    said = context.said_of(site.tip, site.members)
    named = RECOGNISERS.get(said.values.kind or "")
    if not site.parts or (named and all(getattr(said.values, key) is not None for key in named.keys)):
        return None
    drills = dict.fromkeys((drawn_holes, *(r.drill for r in ([named] if named else RECOGNISERS.values()))))
    for bolted in filter(None, (with_bolts(site, said, drill) for drill in drills if drill)):
        joint = _first_found(bolted, context)
        if joint and (said.to is None or joint.support.id in said.to):
            source = said.sources["bolt_diameter_mm"]
            joint.assumptions.append(f"the bolts that the model omits are those of the {source}")
            return joint
    return None


def from_rule(tip: Tip, nodes: Nodes, context: Context) -> Connection | None:
    """None if no kind is given for a joint to any of the other members at this end's node."""
    neighbours = nodes.neighbours(tip)
    said = context.said_of(tip, (member for member, _ in neighbours))
    neighbours = [(m, contact) for m, contact in neighbours if m.section and (said.to is None or m.id in said.to)]
    recogniser = RECOGNISERS.get(said.values.kind or "")
    if recogniser is None or (recogniser.needs_support and not neighbours):
        return None
    joint = recogniser.place(recogniser.kind, tip, neighbours, said.values.plate_thickness_mm or 0.0)
    if joint is None:
        return None
    spec = context.specify(joint)
    if spec.given.kind != joint.kind:
        return None
    declared.require(spec, *recogniser.keys)
    if joint.covered:
        joint.assumptions.append(f"the detail is not read from parts: it is that of the {spec.sources['kind']}")
        joint.detail = recogniser.from_rule(spec, [member for member, _ in neighbours])
    return joint


def _require_as_drawn(joint: Connection, model: Model) -> None:
    """Parts are found and checked with the sections that they were drawn for."""
    for member in (joint.tip.member, joint.support):
        was, now = member.section, model.member(member.id).section
        if was and now and was is not now:
            text = f"it is drawn and checked for {was.name}, which is now {now.name}: redesign the joint"
            joint.ask(OpenPoint(Code.SECTION_CHANGED, text))
