"""A tube that is welded to the wall of another."""

import math
from collections.abc import Sequence

from checks.joints import LatticeJoint
from ifctools.joints import declared, measure
from ifctools.joints.connection import Connection
from ifctools.joints.extent import continues
from ifctools.joints.face import FIT, PARALLEL, SIDES, STEEPEST, TUBES, Face, Surface, Tip, size
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification
from ifctools.model.elements import Member, Weld

_IN_LINE = -math.cos(math.radians(25))  # the cosine between two lengths of a chord, as they leave their node
_FAR_END = 10.0  # chord depths, beyond which its end changes nothing


def _from_parts(site: Site, context: Context) -> Connection | None:
    """As for a tube on an I section, the model must show a weld or the project file give those that it omits.

    A tube that is drawn to the chord's axis shows no joint at all, and needs a weld in the model or a rule.
    """
    tip, s = site.tip, site.tip.section
    if s.shape not in TUBES:
        return None
    if (found := _met(site)) is None:
        return None
    surface, face, to_axis = found
    half, side = face.half_depth(s), max(s.h, s.b) / 2
    welds = measure.welds_between(
        site, face, tip.member.id, surface.member.id, (-side, -side, -half), (FIT, side, half)
    )
    stated = context.said_of(tip, [surface.member]).values.kind
    cut_to_it = context.default_weld and not stated and face.inset < to_axis - FIT and not _is_chord(site, surface)
    if not (welds or cut_to_it or (stated == LatticeJoint.kind and not _is_chord(site, surface))):
        return None
    joint = Connection(LatticeJoint.kind, tip, face, surface.member, [*welds], surface=surface)
    joint.strays += measure.solids_in(
        site, face, (FIT / 2, -side - FIT, -half - FIT), (4 * FIT, side + FIT, half + FIT)
    )
    if not (welds or stated):
        joint.assumptions.append("the tube is cut to the chord, and is taken as welded to it all round")
    joint.detail = _lattice(context.specify(joint), surface, site.members, welds)
    return joint


def _met(site: Site) -> tuple[Surface, Face, float] | None:
    """The wall of the heaviest tube that the end lies in, and the length of axis from there to its middle."""
    tip = site.tip
    found = []
    for surface in (surface for surface in site.surfaces(tip.away, STEEPEST) if surface.section.shape in TUBES):
        face = Face.of(tip, surface.point, surface.normal, surface.along)
        to_axis = -float(face.local(surface.member.start)[0]) / math.cos(face.slope)
        if -FIT <= face.inset <= to_axis + FIT and not surface.overshoot(face.origin):
            found.append((surface.section.A, surface, face, to_axis))
    return max(found, key=lambda entry: entry[0])[1:] if found else None


def _is_chord(site: Site, surface: Surface) -> bool:
    """Whether the tube is itself one length of a chord, which the other member only ends on."""
    beyond = continues(site.tip, (member for member in site.members if member is not surface.member))
    ends_here = min(math.dist(site.tip.point, end) for end in (surface.member.start, surface.member.end))
    return bool(beyond and beyond.away @ site.tip.away < _IN_LINE and ends_here < surface.section.h)


def _lattice(spec: Specification, surface: Surface, others: Sequence[Member], welds: list[Weld]) -> LatticeJoint:
    joint, chord = spec.joint, surface.section
    face = joint.face
    joint.require_square(face)
    if abs(surface.along @ face.axes[2]) < PARALLEL:
        joint.exclude("the brace is turned on its chord, so that their walls are not parallel")
    elif (aside := surface.aside(face.origin)) > FIT:
        joint.ask(differs(f"the brace lies {aside:.0f} mm beside the chord's axis, and is checked as if centred"))
    return LatticeJoint(
        spec.profile("brace", joint.tip.member),
        spec.profile("chord", surface.member),
        spec.weld("weld", welds),
        face.slope,
        face.turned,
        chord_turned=chord.h != chord.b and abs(surface.normal @ surface.member.axes[1]) > PARALLEL,
        open_end=_open_end(joint, surface, others),
        secondary_moments=bool(spec.given.secondary_moments),
    )


def _open_end(joint: Connection, surface: Surface, others: Sequence[Member]) -> float:
    """The distance to an end of the chord. Where another length continues it at this node, the joint gets that."""
    face, brace, chord = joint.face, joint.tip.section, surface.section
    open_end = math.inf
    for end in (Tip(surface.member, side) for side in SIDES):
        distance = float((face.origin - end.point) @ end.away) - face.half_depth(brace)
        if distance > _FAR_END * chord.h:
            continue
        onward = (continues(end, [other]) for other in others if other is not joint.tip.member)
        if not (beyond := next((tip for tip in onward if tip and tip.away @ end.away < _IN_LINE), None)):
            open_end = min(open_end, size(distance))
        elif distance < chord.h:
            joint.continued = beyond
            if beyond.section is not chord or beyond.away @ end.away > -PARALLEL:
                joint.ask(differs("the chord changes its section or direction here, and is checked as if it ran on"))
    return open_end


def _runs_on(tip: Tip, ends: Sequence[Tip]) -> bool:
    return any(end.away @ tip.away < _IN_LINE for end in ends)


def _place(kind: str, tip: Tip, neighbours: declared.Neighbours, t: float) -> Connection | None:
    """The chord runs through the node, or has two lengths in line there. None if this member is such a length."""
    if through := [(member, contact) for member, contact in neighbours if not contact.end]:
        return declared.on_support(kind, tip, through, t)
    ends = [Tip(member, contact.end) for member, contact in neighbours if contact.end]
    lengths = {end.member.id: end.section.A for end in ends if _runs_on(end, ends)}
    if max(lengths.values(), default=0.0) < tip.section.A and _runs_on(tip, ends):
        return None
    chords = [(member, contact) for member, contact in neighbours if member.id in lengths]
    return declared.on_support(kind, tip, chords or neighbours, t)


RECOGNISER = Recogniser(
    kind=LatticeJoint.kind,
    from_parts=_from_parts,
    from_rule=lambda spec, others: _lattice(spec, declared.surface(spec), others, []),
    place=_place,
    unbolted_ends=lambda context: context.ends_that_may_be_welded(TUBES, TUBES),
)
