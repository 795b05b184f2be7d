"""A fastener that is named a pin, through a lug between two others."""

import re
from collections.abc import Sequence

import numpy as np
import shapely

from checks.core.questions import Code
from checks.joints import Lug, PinJoint
from checks.steel import get_grade
from ifctools.joints import declared, measure, questions
from ifctools.joints.connection import Connection, Guess
from ifctools.joints.face import FIT, MISFIT, Face, size
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Fastener, Piece, Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import Member

_PIN = re.compile(r"(?<![a-z])(pin|pen|gelenkbolzen|pasador|spinotto)(?![a-z])", re.IGNORECASE)
_CLEARANCE = 1.0  # mm, if neither the model nor a rule gives the hole
_FORKS = ([True, False, True], [False, True, False])  # which of three lugs are the member's own
_STAND_IN_GRADE = "S235"


def _from_parts(site: Site, context: Context) -> Connection | None:
    bolts = {id(bolt): bolt for plate in site.bolted_plates for bolt in site.scene.bolts_through[plate.id]}
    pins = (bolt for bolt in bolts.values() if _PIN.search(bolt.group.name))
    return next(filter(None, (_on_pin(site, context, pin) for pin in pins)), None)


def _on_pin(site: Site, context: Context, pin: Fastener) -> Connection | None:
    """The lugs of this member reach from the pin to its end, and the others away from it."""
    tip, through = site.tip, site.scene.bolts_through
    face = Face.of(tip, pin.position, tip.away, np.cross(tip.away, pin.group.direction))
    lugs = [p for p in site.pieces(face) if id(pin) in map(id, through.get(p.part.id, ()))]
    lugs.sort(key=lambda lug: lug.middle(1))
    own = [lug.high[0] >= max(-face.inset - FIT, -lug.low[0]) for lug in lugs]
    support = _support(site, face, [lug for lug, is_own in zip(lugs, own, strict=True) if not is_own])
    if not (any(own) and support and face.inset < 0 and abs(face.local(pin.position)[2]) <= MISFIT):
        return None
    joint = Connection(PinJoint.kind, tip, face, support, [*(lug.part for lug in lugs), pin.group])
    if own in _FORKS and all(_is_lug(site, lug) for lug in lugs):
        joint.detail = _measured(context.specify(joint), pin, lugs, own[1])
    else:
        joint.exclude("the rules need a single pin along the member's y axis, through one lug between two others")
    return joint


def _is_lug(site: Site, piece: Piece) -> bool:
    return piece.is_plate(1) and len(site.scene.bolts_through[piece.part.id]) == 1


def _support(site: Site, face: Face, lugs: Sequence[Piece]) -> Member | None:
    """The member whose axis passes nearest to the far end of the other lugs."""
    if not lugs:
        return None
    root = face.world(lugs[0].low[0], 0.0, lugs[0].middle(2))

    def distance(member: Member) -> float:
        x, y, z = member.axes @ (root - member.start)
        return float(np.linalg.norm([max(-x, x - member.length, 0.0), y, z]))

    near = [m for m in site.members if m.section and distance(m) <= max(m.section.h, m.section.b)]
    return min(near, key=distance, default=None)


def _measured(spec: Specification, pin: Fastener, lugs: list[Piece], own_middle: bool) -> PinJoint:
    joint, d = spec.joint, pin.group.diameter
    holes = (pin.group.hole_diameter, measure.widest_hole(joint, (lug.part for lug in lugs), [pin]))
    d0 = spec.given.hole_diameter_mm or max(filter(None, holes), default=d + _CLEARANCE)
    senses = (-1, 1, -1) if own_middle else (1, -1, 1)
    first, middle, last = (_lug(spec, lug, d0, sense) for lug, sense in zip(lugs, senses, strict=True))
    if first != last:
        joint.ask(differs("the outer lugs differ, and are both checked as the thinner"))
    gap = size(max(lugs[1].low[1] - lugs[0].high[1], lugs[2].low[1] - lugs[1].high[1], 0.0))
    grade = pin.group.grade.name if pin.group.grade else None
    return _detail(spec, (d, d0, gap), grade, middle, min(first, last, key=lambda lug: lug.t), origin(pin.group))


def _lug(spec: Specification, piece: Piece, d0: float, sense: int) -> Lug:
    """`sense` is that of x toward its root. The nearest edge in any direction limits its side."""
    outline = piece.corners[:, ::2] * (sense, 1)
    box, _ = measure.rectangle_around(outline, np.zeros((1, 2)))
    length = min(box.right, -spec.joint.face.inset) if sense > 0 else box.right
    root, _ = measure.rectangle_around(outline, np.array([(length - FIT, 0.0)]))
    nearest = shapely.Polygon(outline).exterior.distance(shapely.Point(0, 0))
    side = min(box.top, -box.bottom) if nearest >= -box.left - 0.5 else nearest
    t, ends = measure.thickness(piece), (size(-box.left - d0 / 2), size(side - d0 / 2))
    steel, width = spec.steel("lug", t, piece.part), size(2 * min(root.top, -root.bottom))
    return Lug(t, steel, *ends, size(length), width, spec.weld("lug weld"))


def _detail(
    spec: Specification, sizes: tuple[float, float, float], grade: str | None, middle: Lug, outer: Lug, source: str
) -> PinJoint:
    joint, given, (d, d0, gap) = spec.joint, spec.given, sizes
    if (grade := given.pin_grade or grade) is None:
        joint.guesses.append(Guess(questions.no_pin_grade(spec.target("pin_grade"))))
        joint.assumptions.append(f"the grade of the pin is not given: the weakest, {_STAND_IN_GRADE}, is taken")
    steel = spec.bar_steel("pin", get_grade(grade or _STAND_IN_GRADE), d, spec.sources.get("pin_grade", source))
    spec.note("pin: d, d0, gap", measure.listed(sizes), "mm", source)
    for name, lug in (("middle lug", middle), ("outer lugs", outer)):
        spec.note(
            f"{name}: t, end, side, length, width",
            measure.listed((lug.t, lug.end, lug.side, lug.length, lug.width)),
            "mm",
            source,
        )
    if given.roots_checked is None:
        text = "the parts that the lugs are welded to are not checked here, and it is not known whether others have"
        prompt = "Have the parts that carry the lugs of {n} {pin|pins} been checked by other means?"
        point = questions.asked_yes_or_no(Code.LUG_ROOTS, text, "roots_checked", spec.target("roots_checked"), prompt)
        joint.prompts[Code.LUG_ROOTS] = [point]
    return PinJoint(d, d0, steel, middle, outer, gap, bool(given.replaceable), bool(given.roots_checked))


def _from_rule(spec: Specification, others: Sequence[Member]) -> PinJoint:
    """All lugs have one outline, and the pin is a lug's length from the support."""
    joint = spec.joint
    d, t, outer_t, width, length, end, gap = (declared.number(spec, key) for key in _SIZES)
    d0, weld = spec.given.hole_diameter_mm or d + _CLEARANCE, spec.weld("lug weld")
    middle, outer = (
        Lug(own, spec.steel("lug", own), end - d0 / 2, (width - d0) / 2, length, width, weld) for own in (t, outer_t)
    )
    joint.face = Face.of(joint.tip, joint.face.origin + length * joint.tip.away, joint.tip.away)
    return _detail(spec, (d, d0, gap), None, middle, outer, spec.sources["bolt_diameter_mm"])


_SIZES = (
    "bolt_diameter_mm",
    "plate_thickness_mm",
    "outer_plate_thickness_mm",
    "plate_height_mm",
    "plate_width_mm",
    "end_distance_mm",
    "gap_mm",
)
RECOGNISER = Recogniser(kind=PinJoint.kind, from_parts=_from_parts, from_rule=_from_rule, keys=_SIZES)
