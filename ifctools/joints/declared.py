"""Joints that have no parts, from a [[joints]] rule or a property set. Members may be drawn to their nodes."""

import math
from collections.abc import Callable, Sequence

from checks.joints import (
    Bolt,
    BoltRows,
    Cleat,
    CleatJoint,
    Column,
    Detail,
    EndPlateJoint,
    FinPlateJoint,
    JointPlate,
    ShearEndPlateJoint,
    SidePlate,
    SpliceJoint,
    Stiffener,
    TubeEndPlateJoint,
)
from checks.sections import get_section
from ifctools.geometry.vectors import UPRIGHT
from ifctools.joints import measure, plated, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import STEEPEST, Face, Surface, Tip, size, surfaces
from ifctools.joints.kinds import splice, welded_tube
from ifctools.joints.specification import Context, Supply
from ifctools.model.elements import Member
from ifctools.model.model import Contact

Neighbours = Sequence[tuple[Member, Contact]]
_PLATE = ("plate_thickness_mm", "plate_width_mm", "plate_height_mm", "bolt_diameter_mm", "rows_mm")


def describe(tip: Tip, neighbours: Neighbours, context: Context) -> Connection | None:
    """`neighbours` are the other members at this end's node. None if no kind is given for a joint to any of them."""
    said = context.book.about([tip.key], (), [member.id for member, _ in neighbours], used=False)
    neighbours = [(m, contact) for m, contact in neighbours if m.section and (said.to is None or m.id in said.to)]
    if not (said.values.kind and neighbours):
        return None
    joint = _placed(tip, neighbours, said.values.kind, said.values.plate_thickness_mm or 0.0)
    supply = context.supply(joint)
    if supply.given.kind != joint.kind:
        return None
    keys, build = _KINDS[joint.kind]
    if absent := [key for key in keys if getattr(supply.given, key) is None]:
        joint.refuse("the joint is not fully described", f"give {', '.join(absent)} in its rule or property set")
    if joint.covered:
        joint.assumptions.append(f"the detail is not read from parts: it is that of the {supply.sources['kind']}")
        joint.detail = build(supply, [member for member, _ in neighbours])
    return joint


def _placed(tip: Tip, neighbours: Neighbours, kind: str, t: float) -> Connection:
    """On the neighbour that the kind suits. A member that runs through comes first, then a column, then the heavier."""
    if kind == SpliceJoint.kind:
        ends = [Tip(member, contact.end) for member, contact in neighbours if contact.end]
        far = min(ends, key=lambda end: end.away @ tip.away, default=None)
        if far and len(ends) == len(neighbours) and far.away @ tip.away < -0.1:
            normal = (tip.away - far.away) / math.dist(tip.away, far.away)
            middle = (tip.point + far.point) / 2
            face = Face.of(tip, middle + t * normal, normal)
            return Connection(
                kind, tip, face, far.member, far=(far, Face.of(far, middle - t * normal, normal, face.axes[2]))
            )
    offers = [(s, contact) for member, contact in neighbours for s in surfaces(member, tip.away, STEEPEST)]
    if not offers:
        joint = Connection(kind, tip, Face.of(tip, tip.point, tip.away), neighbours[0][0])
        joint.refuse("the member meets no flange or web of its support at 30° or more")
        return joint
    surface, _ = max(offers, key=lambda offer: _rank(tip, *offer))
    s = surface.section
    standoff = {SpliceJoint.kind: (s.b - s.tw) / 2 + 2 * t}.get(kind, t if "end-plate" in kind else 0.0)
    face = Face.of(tip, surface.point + standoff * surface.normal, surface.normal, surface.along)
    joint = Connection(kind, tip, face, surface.member, surface=surface)
    needed = {SpliceJoint.kind: "web", FinPlateJoint.kind: surface.kind, ShearEndPlateJoint.kind: surface.kind}
    if surface.kind != needed.get(kind, "flange"):
        joint.refuse(f"the member meets a {surface.kind}, which does not suit the kind {kind}", "correct kind or to")
    elif face.inset > tip.member.length / 2 or surface.overshoot(face.origin) > tip.section.h:
        joint.refuse("the member's axis misses its support", "correct the model, or name the support with to")
    return joint


def _rank(tip: Tip, surface: Surface, contact: Contact) -> tuple[bool, bool, float, float]:
    return abs(surface.along[2]) > UPRIGHT, contact.end is None, surface.section.A, float(surface.normal @ tip.away)


def _number(supply: Supply, key: str) -> float:
    return float(getattr(supply.given, key))


def _plate(supply: Supply, name: str) -> JointPlate:
    """Centred on the member's axis, unless the level of its top is given."""
    joint, above = supply.joint, supply.given.plate_above_mm
    t, width, height = (_number(supply, key) for key in _PLATE[:3])
    top = size(height / 2 if above is None else joint.face.half_depth(joint.tip.section) + above)
    plate = JointPlate(top, size(top - height), width, t, supply.steel(name, t))
    return measure.noted(supply, name, plate, supply.sources["plate_thickness_mm"])


def _bolt(supply: Supply) -> Bolt:
    d = _number(supply, "bolt_diameter_mm")
    return supply.sized_bolt(d, supply.given.hole_diameter_mm, supply.sources["bolt_diameter_mm"])


def _levels(supply: Supply, plate: JointPlate) -> tuple[float, ...]:
    return tuple(size(plate.top - row) for row in sorted(supply.given.rows_mm or ()))


def _rows(supply: Supply, plate: JointPlate) -> BoltRows:
    rows = BoltRows(_bolt(supply), _levels(supply, plate), _number(supply, "gauge_mm"))
    measure.note_rows(supply, rows, supply.sources["rows_mm"])
    return rows


def _surface(supply: Supply) -> Surface:
    supply.joint.require_square(supply.joint.face)
    assert supply.joint.surface is not None
    return supply.joint.surface


def _column(supply: Supply, others: Sequence[Member], bottom: float, top: float) -> Column:
    """Stiffeners are level with the beam's flanges, and as wide as the column's."""
    joint, surface = supply.joint, _surface(supply)
    support.require_in_plane(supply, surface)
    s, beam = surface.section, joint.tip.section
    ends = support.column_ends(supply, surface.member, others, max(top, -bottom) + beam.h + s.h)
    if ends[0] < top or ends[1] > bottom:
        joint.assumptions.append("the column ends within the joint in the model, and is taken to reach past its parts")
    stiffeners = []
    if t := supply.given.stiffener_thickness_mm:
        level = size(joint.face.half_depth(beam) - beam.tf / 2)
        supply.note("stiffeners: t", t, "mm", supply.sources["stiffener_thickness_mm"])
        make = (t, size((s.b - s.tw) / 2), supply.steel("stiffener", t), supply.weld("stiffener weld"))
        stiffeners = [Stiffener(-level, *make), Stiffener(level, *make)]
    return support.column_with(supply, surface.member, (max(ends[0], top), min(ends[1], bottom)), stiffeners)


def _end_plate(supply: Supply, others: Sequence[Member]) -> Detail:
    joint, plate = supply.joint, _plate(supply, "end plate")
    detail = TubeEndPlateJoint if joint.tip.section.shape in ("RHS", "CHS") else EndPlateJoint
    joint.kind = detail.kind
    end = plated.plated_end(supply, joint.tip, joint.face, plate, [], "beam")
    return detail(end, _rows(supply, plate), _column(supply, others, plate.bottom, plate.top))


def _splice(supply: Supply, others: Sequence[Member]) -> Detail:
    """Both plates are alike."""
    joint, plate = supply.joint, _plate(supply, "end plate")
    joint.require_square(joint.face)
    end, rows = plated.plated_end(supply, joint.tip, joint.face, plate, [], "beam"), _rows(supply, plate)
    if joint.far:
        splice.require_in_line(joint, joint.far[1])
        return SpliceJoint(end, rows, plated.plated_end(supply, *joint.far, plate, [], "far beam"))
    girder, t = supply.profile("girder", joint.support), supply.given.stiffener_thickness_mm or 0.0
    steel = supply.steel("stiffener", t) if t else plate.steel
    side = SidePlate(girder, plate, supply.weld("side plate weld"), t, steel, splice.require_across(joint))
    return SpliceJoint(end, rows, side)


def _shear_end_plate(supply: Supply, others: Sequence[Member]) -> Detail:
    plate = _plate(supply, "end plate")
    notches = support.notches(supply, _surface(supply), plate.t)
    beam, weld = supply.profile("beam", supply.joint.tip.member), supply.weld("end plate weld")
    held = support.pinned_support(supply, _surface(supply))
    return ShearEndPlateJoint(beam, plate, weld, _rows(supply, plate), held, *notches)


def _fin_plate(supply: Supply, others: Sequence[Member]) -> Detail:
    plate, gap = _plate(supply, "fin plate"), _number(supply, "gap_mm")
    notches = support.notches(supply, _surface(supply), gap)
    levels, lines = _levels(supply, plate), tuple(sorted(supply.given.lines_mm or ()))
    supply.note("levels of the bolts", measure.listed(levels), "mm", supply.sources["rows_mm"])
    supply.note("distances of the bolts", measure.listed(lines), "mm", supply.sources["lines_mm"])
    supply.note("gap", gap, "mm", supply.sources["gap_mm"])
    beam, weld = supply.profile("beam", supply.joint.tip.member), supply.weld("fin plate weld")
    held = support.pinned_support(supply, _surface(supply))
    return FinPlateJoint(beam, plate, weld, _bolt(supply), levels, lines, gap, held, *notches)


def _cleats(supply: Supply, others: Sequence[Member]) -> Detail:
    """The longer leg lies on the beam."""
    given, s = supply.given, get_section(supply.given.cleat or "")
    length, gauge, gap = (_number(supply, key) for key in ("plate_width_mm", "gauge_mm", "gap_mm"))
    supply.note("cleat", f"{s.name}, {length:g} mm long", "-", supply.sources["cleat"])
    cleat = Cleat(s.b, s.h, s.tf, s.r, length, supply.steel("cleat", s.tf))
    beam = supply.profile("beam", supply.joint.tip.member)
    column = _column(supply, others, -beam.section.h / 2 - s.b, beam.section.h / 2 + s.b)
    row, lines = min(given.rows_mm or ()), tuple(sorted(given.lines_mm or ()))
    return CleatJoint(beam, cleat, _bolt(supply), row, gauge, lines, gauge, gap, column)


def _welded(supply: Supply, others: Sequence[Member]) -> Detail:
    return welded_tube.welded(supply, _surface(supply), [])


_KINDS: dict[str, tuple[tuple[str, ...], Callable[[Supply, Sequence[Member]], Detail]]] = {
    "end-plate": ((*_PLATE, "gauge_mm"), _end_plate),
    "hollow-end-plate": ((*_PLATE, "gauge_mm"), _end_plate),
    "end-plate-splice": ((*_PLATE, "gauge_mm"), _splice),
    "partial-depth-end-plate": ((*_PLATE, "gauge_mm"), _shear_end_plate),
    "fin-plate": ((*_PLATE, "lines_mm", "gap_mm"), _fin_plate),
    "flange-cleats": (
        ("cleat", "plate_width_mm", "bolt_diameter_mm", "rows_mm", "lines_mm", "gauge_mm", "gap_mm"),
        _cleats,
    ),
    "hollow-welded": ((), _welded),
}
