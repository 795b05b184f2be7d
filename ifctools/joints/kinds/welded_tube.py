"""A rectangular tube that is cut to the flange of an I section, with nothing between them."""

from checks.joints import WeldedTubeJoint
from ifctools.joints import declared, measure, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, STEEPEST, Face, Surface
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification
from ifctools.model.elements import Weld

_DISPERSION = 2.5  # the slope at which a force spreads through the flange, EN 1993-1-8 Table 7.21


def _from_parts(site: Site, context: Context) -> Connection | None:
    """Contact alone proves no weld: the model must show one, or the project file give the welds that it omits."""
    tip, s = site.tip, site.tip.section
    if s.shape != "RHS":
        return None
    for surface in site.surfaces(tip.away, STEEPEST):
        if surface.kind != "flange" or surface.section.shape != "I":
            continue
        face = Face.of(tip, surface.point, surface.normal, surface.along)
        if abs(face.inset) > FIT or surface.overshoot(face.origin):
            continue
        half = face.half_depth(s)
        low, high = (-FIT, -s.h / 2, -half), (FIT, s.h / 2, half)
        welds = measure.welds_between(site, face, tip.member.id, surface.member.id, low, high)
        if not (welds or context.default_weld):
            return None
        joint = Connection(WeldedTubeJoint.kind, tip, face, surface.member, [*welds], surface=surface)
        joint.strays += measure.solids_in(
            site, face, (FIT, -s.h / 2 - FIT, -half - FIT), (4 * FIT, s.h / 2 + FIT, half + FIT)
        )
        if not welds:
            joint.assumptions.append("the tube is cut to the flange, and is taken as welded to it all round")
        joint.detail = _welded(context.specify(joint), surface, welds)
        return joint
    return None


def _welded(spec: Specification, surface: Surface, welds: list[Weld]) -> WeldedTubeJoint:
    joint = spec.joint
    face, s = joint.face, joint.tip.section
    joint.require_square(face)
    support.require_in_plane(spec, surface)
    x = float((face.origin - surface.point) @ surface.along)
    spread = face.half_depth(s) + _DISPERSION * (surface.section.tf + surface.section.r)
    if min(x, surface.member.length - x) < spread - FIT:
        joint.ask(differs("the chord ends too near the tube for the force to spread, and is checked as if it ran on"))
    if (s.h if face.turned else s.b) > surface.section.b + FIT:
        joint.ask(differs("the tube is wider than the flange, and is checked as if it were welded all round"))
    brace, chord = spec.profile("tube", joint.tip.member), spec.profile("chord", surface.member)
    return WeldedTubeJoint(brace, chord, spec.weld("weld", welds), face.slope, face.turned)


RECOGNISER = Recogniser(
    kind=WeldedTubeJoint.kind,
    from_parts=_from_parts,
    from_rule=lambda spec, _: _welded(spec, declared.surface(spec), []),
    unbolted_ends=lambda context: context.ends_that_may_be_welded(("RHS",), ("I",)),
)
