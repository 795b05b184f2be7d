"""A plate across the end of a member, with no steel behind it: on concrete, or at the foot of a column."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.core.questions import Code, OpenPoint
from checks.joints import Anchors, Bolt, ColumnBaseJoint, Footing, JointPlate
from ifctools.joints import declared, measure, plated, questions
from ifctools.joints.connection import Connection, Guess
from ifctools.joints.face import FIT, STEEPEST, TUBES, Face, Tip, size
from ifctools.joints.kinds import concrete
from ifctools.joints.kinds.concrete import Anchor, Ground
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import SLOTTED, Context, Specification, origin
from ifctools.model.elements import AnchorPart, BoltGroup, Member, Part, PlatePart, Weld
from ifctools.project.joints import JointValues

_WEAKEST_CONCRETE = 12.0  # MPa, C12/15
_WEAKEST_ANCHOR = "4.6"
_THIN_GROUT = 50.0  # mm, up to which a fifth of the concrete's strength is enough, EN 1993-1-8 6.2.5(7)
_STEEPEST_RAKE = math.radians(15)
_BEHIND = (15.0, 60.0, 150.0)  # mm behind the plate, at which steel is looked for
_BASES = "{n} {base|bases}"


def _from_parts(site: Site, context: Context) -> Connection | None:
    tip = site.tip
    across = [found for found in plated.plates_across(site, site.plates) if _covers(tip, *found)]
    if not across or _steel_behind(site, *across[0]):
        return None
    face, piece = _turned_to_plate(site, *across[0])
    anchors, hardware = concrete.anchors_in(site, face, piece)
    ground = concrete.ground_under(context, face, measure.thickness(piece))
    on_concrete = ground is not None and _is_concrete(ground) and bool(anchors)
    stated = context.said_of(tip).values.kind
    cast_in = on_concrete or any(isinstance(part, AnchorPart) for part in hardware)
    if not (cast_in or (face.normal[2] > math.cos(_STEEPEST_RAKE) and stated in (None, ColumnBaseJoint.kind))):
        return None
    joint = Connection(ColumnBaseJoint.kind, tip, face, tip.member, [piece.part, *hardware])
    plated.look_around(site, joint, tip, face, piece)
    if abs(face.slope) > _STEEPEST_RAKE:
        joint.ask(differs(f"the column leans by {abs(math.degrees(face.slope)):.0f}°, and is checked as if square"))
    spec = context.specify(joint)
    joint.detail = _measured(site, spec, piece, anchors, ground)
    return joint


def _turned_to_plate(site: Site, face: Face, piece: Piece) -> tuple[Face, Piece]:
    """A round or square tube has no depth of its own. The rules need its anchors in two lines or more."""
    plate, s = piece.part, site.tip.section
    assert isinstance(plate, PlatePart)
    if s.shape == "CHS":
        face, piece = next(plated.plates_across(site, [plate], np.array(plate.u_axis)), (face, piece))
    if s.shape in TUBES and s.h == s.b and _in_one_line(concrete.anchors_in(site, face, piece)[0]):
        return next(plated.plates_across(site, [plate], face.axes[1]), (face, piece))
    return face, piece


def _covers(tip: Tip, face: Face, plate: Piece) -> bool:
    """A plate between the flanges is a stiffener."""
    return min(plate.high[2], -plate.low[2]) >= face.half_depth(tip.section) - max(tip.section.tf - FIT, FIT)


def _in_one_line(anchors: Sequence[Anchor]) -> bool:
    return len(measure.distinct(anchor.y for anchor in anchors)) == 1


def _is_concrete(ground: Ground) -> bool:
    element = ground.element
    return element.material == "concrete" or (not element.material and element.kind == "footing")


def _steel_behind(site: Site, face: Face, plate: Piece) -> bool:
    """Whether a bolted stem stands on the plate's back, or the box round another member takes in the axis there."""
    behind = measure.solids_in(site, face, (plate.low[0] - _BEHIND[0], *plate.low[1:]), (plate.low[0], *plate.high[1:]))
    stems = (part for part in behind if isinstance(part, PlatePart) and abs(face.normal @ part.normal) < STEEPEST)
    if any(stem.id in site.scene.bolts_through for stem in stems):
        return True
    points = face.origin + np.outer(plate.low[0] - np.array(_BEHIND), face.normal)
    for member in site.members:
        assert member.section is not None
        s, local = member.section, (points - member.start) @ member.axes.T - (member.length / 2, 0.0, 0.0)
        slack = 0.0 if s.shape in ("I", *TUBES) else max(s.h, s.b) / 4  # its centroid is off the middle
        if (np.abs(local) <= (member.length / 2, s.b / 2 + slack, s.h / 2 + slack)).all(axis=1).any():
            return True
    return False


def _measured(
    site: Site, spec: Specification, piece: Piece, anchors: list[Anchor], ground: Ground | None
) -> ColumnBaseJoint | None:
    joint, given = spec.joint, spec.given
    anchors = anchors or _described(given, piece)
    d = min((anchor.d for anchor in anchors if anchor.d), default=given.bolt_diameter_mm)
    if not (anchors and d):
        keys = "bolt_diameter_mm" + ", rows_mm and gauge_mm" * (not anchors)
        joint.exclude("the model does not show the anchors", f"give {keys} in a [[joints]] rule", Code.NO_DETAIL)
        return None
    levels, lines = (tuple(measure.distinct(values)) for values in zip(*((a.z, a.y) for a in anchors), strict=True))
    if len(levels) * len(lines) != len(anchors):
        joint.exclude("the anchors do not form full rows and lines")
    plate = measure.end_plate(spec, "base plate", piece, np.array([(anchor.y, anchor.z) for anchor in anchors]))
    if abs(plate.top + plate.bottom) > 2 * FIT:
        joint.assumptions.append("the base plate is off-centre: its shorter end is taken for both")
    half = min(plate.top, -plate.bottom)
    held = Anchors(_modelled_bolt(spec, piece, anchors, d), _centred(levels), _centred(lines))
    held = _with_heads(spec, held, anchors, piece.low[0], ground.gap if ground else given.grout_mm)
    welds = plated.plate_welds(site, joint, site.tip, piece)
    return _base(spec, replace(plate, top=half, bottom=-half), held, welds, ground)


def _described(given: JointValues, plate: Piece) -> list[Anchor]:
    lines = (-given.gauge_mm / 2, given.gauge_mm / 2) if given.gauge_mm else ()
    return [Anchor(y, plate.high[2] - row, None, None) for row in given.rows_mm or () for y in lines]


def _with_heads(
    spec: Specification, held: Anchors, anchors: Sequence[Anchor], underside: float, gap: float | None
) -> Anchors:
    """The embedment is known only with the `gap` from the plate to the concrete."""
    joint = spec.joint
    heads = [concrete.head_of(anchor, joint.parts, joint.face, underside - (gap or 0.0)) for anchor in anchors]
    if not all(heads):
        return held
    depth, width = map(min, zip(*filter(None, heads), strict=True))
    return replace(held, embedment=None if gap is None else depth, head=width)


def _centred(places: tuple[float, ...]) -> tuple[float, ...]:
    """A pattern that is symmetric but for the fit of the parts is made so."""
    pairs = list(zip(places, reversed(places), strict=True))
    return tuple(size((a - b) / 2) for a, b in pairs) if all(abs(a + b) <= 2 * FIT for a, b in pairs) else places


def _modelled_bolt(spec: Specification, piece: Piece, anchors: Sequence[Anchor], d: float) -> Bolt:
    assert isinstance(piece.part, PlatePart)
    parts = [anchor.part for anchor in anchors if isinstance(anchor.part, AnchorPart | BoltGroup)]
    if _is_slotted(piece.part, parts):
        spec.joint.ask(differs(SLOTTED))
    holes = [hole for hole in (spec.given.hole_diameter_mm, *(anchor.hole for anchor in anchors)) if hole and hole > d]
    source = origin(*parts) if parts else spec.sources["bolt_diameter_mm"]
    bolt = _bolt(spec, d, max(holes, default=None), source, _classes(parts))
    return bolt if holes or not parts else _in_unknown_holes(spec, bolt)


def _in_unknown_holes(spec: Specification, bolt: Bolt) -> Bolt:
    """Those of a base plate are mostly oversize."""
    prompt = f"How wide are the holes for the anchors of {_BASES}, in mm? Friction alone cannot take the shear."
    what, key = "the size of the anchors' holes", "hole_diameter_mm"
    spec.joint.prompts[Code.ANCHOR_HOLES] = [
        questions.asked_value(Code.ANCHOR_HOLES, what, key, spec.target(key), prompt)
    ]
    spec.joint.assumptions.append("the holes for the anchors are not shown, and are taken as oversize for shear")
    return replace(bolt, hole="oversize")


def _classes(parts: Sequence[AnchorPart | BoltGroup]) -> list[str | None]:
    return [None if isinstance(part, BoltGroup) and part.holes_only else part.bolt_class for part in parts] or [None]


def _is_slotted(plate: PlatePart, anchors: Sequence[Part]) -> bool:
    drawn = len(measure.round_holes(plate)) < len(plate.holes)
    return drawn or any(isinstance(part, BoltGroup) and any(part.slot) for part in anchors)


def _bolt(spec: Specification, d: float, hole: float | None, source: str, classes: Sequence[str | None]) -> Bolt:
    """Anchors are seldom of the grade that [bolts] gives."""
    if None in classes and not spec.given.bolt_grade:
        classes = [_WEAKEST_ANCHOR]
        point = questions.no_anchor_grade(spec.target("bolt_grade"))
        spec.joint.guesses.append(Guess(point, ("anchor_tension", "base_shear")))
        spec.joint.assumptions.append(f"the grade of the anchors is not given: the weakest, {classes[0]}, is taken")
    return spec.sized_bolt(d, hole, source, classes)


def _footing(spec: Specification, ground: Ground | None) -> Footing:
    joint, stated = spec.joint, spec.context.project.concrete
    if ground and not _is_concrete(ground) and (ground.element.material or not stated.fck_MPa):
        why = f"the plate stands on {ground.element.words}, which the model does not show to be of concrete"
        joint.exclude(why)
    sides = spec.given.footing_mm or (ground.size if ground else None)
    if sides:
        source = spec.sources.get("footing_mm") or (ground.element.words if ground else "")
        spec.note("footing: length × width × depth", " × ".join(f"{side:g}" for side in sides), "mm", source)
    return Footing(_strength(spec, ground), sides, bool(stated.reinforced), stated.alpha_cc)


def _strength(spec: Specification, ground: Ground | None) -> float:
    if ground and (named := ground.fck):
        spec.note("fck", named, "MPa", ground.element.words)
        return named
    if stated := spec.context.project.concrete.fck_MPa:
        spec.note("fck", stated, "MPa", "project file, [concrete]")
        return stated
    spec.joint.guesses.append(Guess(questions.NO_CONCRETE, ("concrete_bearing", "anchorage")))
    spec.joint.assumptions.append("the class of the concrete is not given: the weakest, C12/15, is taken")
    return _WEAKEST_CONCRETE


def _grout(spec: Specification, ground: Ground | None, fck: float) -> tuple[float, float | None]:
    """Its thickness and strength. Any mortar that EN 1090-2 allows is strong enough for a thin bed."""
    t, strength = spec.given.grout_mm, spec.context.project.concrete.grout_fck_MPa
    if t is None and ground is None:
        spec.joint.assumptions.append("the bedding is not shown, and has to comply with EN 1993-1-8 6.2.5(7)")
        return 0.0, strength
    if t is None:
        t = ground.gap if ground and ground.gap > FIT else 0.0
    spec.note("grout: t", t, "mm", spec.sources.get("grout_mm", "gap under the plate"))
    if strength is None and t > _THIN_GROUT:
        spec.joint.ask(questions.THICK_GROUT)
    elif strength is None and t:
        spec.joint.assumptions.append("the grout has to have at least a fifth of the concrete's strength")
    return t, strength or fck


def _base(
    spec: Specification, plate: JointPlate, anchors: Anchors, welds: list[Weld], ground: Ground | None
) -> ColumnBaseJoint:
    joint, given = spec.joint, spec.given
    end = plated.plated_end(spec, joint.tip, joint.face, plate, welds, "column")
    flange = plated.weaker_flange_weld(end)
    anchors = replace(
        anchors,
        embedment=given.embedment_mm or anchors.embedment,
        head=given.anchor_head_mm or anchors.head,
        welded_washers=bool(given.welded_washers),
    )
    for name, values in (("levels", anchors.levels), ("lines", anchors.lines)):
        spec.note(f"{name} of the anchors", measure.listed(values), "mm", spec.sources.get("rows_mm", "model"))
    for key, value in (("embedment_mm", anchors.embedment), ("anchor_head_mm", anchors.head)):
        if value:
            spec.note(key.removesuffix("_mm").replace("_", " "), value, "mm", spec.sources.get(key, "model"))
    footing = _footing(spec, ground)
    joint.prompts |= _prompts(spec, anchors, footing)
    grout = _grout(spec, ground, footing.fck)
    return ColumnBaseJoint(end.beam, plate, flange, end.web_weld, anchors, footing, *grout, given.contact)


def _prompts(spec: Specification, anchors: Anchors, footing: Footing) -> dict[Code, list[OpenPoint]]:
    def asked(code: Code, what: str, key: str, detail: str) -> OpenPoint:
        return questions.asked_value(code, what, key, spec.target(key), f"What is {what} at {_BASES}, in mm? {detail}")

    sides = asked(Code.FOOTING, "the footing's size", "footing_mm", "Give its length, width and depth.")
    depth = asked(Code.ANCHORAGE, "the anchors' embedment", "embedment_mm", "Measure it to the top of the head.")
    head = asked(Code.ANCHORAGE, "the width of the anchors' heads", "anchor_head_mm", "A nut or a plate is a head.")
    text = "the welds alone cannot take the compression, and it is not known whether the column bears on its plate"
    prompt = f"Are the columns of {_BASES} cut to bear on their plates?"
    absent = ((sides, footing.size), (depth, anchors.embedment), (head, anchors.head))
    prompts = {
        Code.FOOTING: [sides],
        Code.ANCHORAGE: [point for point, value in absent if value is None],
        Code.CONTACT: [questions.asked_yes_or_no(Code.CONTACT, text, "contact", spec.target("contact"), prompt)],
    }
    if spec.context.project.concrete.reinforced is None:
        prompts[Code.SPLITTING] = [questions.MAY_SPLIT]
    return prompts


def _place(kind: str, tip: Tip, neighbours: declared.Neighbours, t: float) -> Connection | None:
    """Not at the upper end of a column, nor where it stands on other steel. The plate is square to the member."""
    below = (c.end is None or Tip(m, c.end).away @ tip.away < -STEEPEST for m, c in neighbours)
    if tip.away[2] < -STEEPEST or any(below):
        return None
    return Connection(kind, tip, Face.of(tip, tip.point, tip.away), tip.member)


def _from_rule(spec: Specification, others: Sequence[Member]) -> ColumnBaseJoint:
    plate, half = declared.plate(spec, "base plate"), declared.number(spec, "gauge_mm") / 2
    d, source = declared.number(spec, "bolt_diameter_mm"), spec.sources["bolt_diameter_mm"]
    bolt = _bolt(spec, d, spec.given.hole_diameter_mm, source, [None])
    ground = concrete.ground_under(spec.context, spec.joint.face, 0.0)
    if ground:  # the column may be drawn down to the concrete, with no room for its plate
        ground = ground._replace(gap=max(size(ground.gap - plate.t), 0.0))
    return _base(spec, plate, Anchors(bolt, declared.levels(spec, plate)[::-1], (-half, half)), [], ground)


RECOGNISER = Recogniser(
    kind=ColumnBaseJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*declared.PLATE_KEYS, "gauge_mm"),
    place=_place,
    needs_support=False,
)
