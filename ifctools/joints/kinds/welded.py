"""An I section that is cut to the flange of another, with nothing between them."""

from collections.abc import Sequence

from checks.joints import Column, JointPlate, WeldedJoint
from ifctools.joints import declared, measure, plated, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, STEEPEST, Face, Tip
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification
from ifctools.model.elements import Member, Weld


def _from_parts(site: Site, context: Context) -> Connection | None:
    """A beam that is cut to a column is most often bolted to it. So the model must show a weld, or have both members
    in one assembly, or a rule name the kind."""
    tip = site.tip
    if tip.section.shape != "I":
        return None
    for surface in site.surfaces(tip.away, STEEPEST):
        face = Face.of(tip, surface.point, surface.normal)
        on_flange = surface.kind == "flange" and surface.section.shape == "I" and not surface.overshoot(face.origin)
        if not (on_flange and abs(face.inset) <= face.wedge(tip.section) + FIT):
            continue
        half, side = face.half_depth(tip.section), tip.section.b / 2
        ids = tip.member.id, surface.member.id
        welds = measure.welds_between(site, face, *ids, (-FIT, -side, -half), (FIT, side, half))
        stated = context.said_of(tip, [surface.member]).values.kind
        in_the_shop = bool(context.default_weld and tip.member.assembly == surface.member.assembly != "")
        if not (welds or stated == WeldedJoint.kind or (in_the_shop and not stated)):
            return None
        joint = Connection(WeldedJoint.kind, tip, face, surface.member, [*welds], surface=surface)
        joint.require_square(face)
        joint.strays += measure.on_beam_end(site, face, 0.0)
        if not (welds or stated):
            joint.assumptions.append("the two members are one assembly, and are taken as welded together")
        spec = context.specify(joint)
        joint.detail = _welded(spec, support.column(site, spec, surface, -half, half), welds)
        return joint
    return None


def _welded(spec: Specification, column: Column, welds: list[Weld]) -> WeldedJoint:
    joint = spec.joint
    none = JointPlate(0.0, 0.0, 0.0, 0.0, column.profile.steel)
    end = plated.plated_end(spec, joint.tip, joint.face, none, welds, "beam")
    return WeldedJoint(end.beam, column, plated.weaker_flange_weld(end), end.web_weld, end.slope)


def _from_rule(spec: Specification, others: Sequence[Member]) -> WeldedJoint:
    half = spec.joint.face.half_depth(spec.joint.tip.section)
    return _welded(spec, declared.column(spec, others, -half, half), [])


def _in_assemblies(context: Context) -> list[Tip]:
    """The ends that may be welded without a part nearby."""
    related = {other for part in context.model.parts if isinstance(part, Weld) for other in part.related}
    if not (related or any(member.assembly for member in context.model.members)):
        return []
    ends = context.ends_that_may_be_welded(("I",), ("I",))
    return [tip for tip in ends if tip.member.assembly or tip.member.id in related]


RECOGNISER = Recogniser(
    kind=WeldedJoint.kind, from_parts=_from_parts, from_rule=_from_rule, unbolted_ends=_in_assemblies
)
