"""A rectangular tube that is cut to the flange of an I section, with nothing between them."""

from checks.joints import WeldedTubeJoint
from ifctools.joints import measure, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, STEEPEST, Face, Surface
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Supply
from ifctools.model.elements import Weld


def recognise(site: Site, context: Context) -> Connection | None:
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
        stated = context.project.welds.throat_mm or context.project.welds.type == "butt"
        if not (welds or stated):
            return None
        joint = Connection(WeldedTubeJoint.kind, tip, face, surface.member, [*welds], surface=surface)
        joint.strays += measure.solids_in(
            site, face, (FIT, -s.h / 2 - FIT, -half - FIT), (4 * FIT, s.h / 2 + FIT, half + FIT)
        )
        if not welds:
            joint.assumptions.append("the tube is cut to the flange, and is taken as welded to it all round")
        joint.detail = welded(context.supply(joint), surface, welds)
        return joint
    return None


def welded(supply: Supply, surface: Surface, welds: list[Weld]) -> WeldedTubeJoint:
    joint = supply.joint
    face, s = joint.face, joint.tip.section
    joint.require_square(face)
    support.require_in_plane(supply, surface)
    x = float((face.origin - surface.point) @ surface.along)
    spread = face.half_depth(s) + 2.5 * (surface.section.tf + surface.section.r)
    if min(x, surface.member.length - x) < spread - FIT:
        joint.depart("the chord ends too near the tube for the force to spread, and is checked as if it ran on")
    if (s.h if face.turned else s.b) > surface.section.b + FIT:
        joint.depart("the tube is wider than the flange, and is checked as if it were welded all round")
    brace, chord = supply.profile("tube", joint.tip.member), supply.profile("chord", surface.member)
    return WeldedTubeJoint(brace, chord, supply.weld("weld", welds), face.slope, face.turned)
