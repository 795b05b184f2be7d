"""The pieces of a joint that a [[joints]] rule or a property set describes. Members may be drawn to their nodes."""

from collections.abc import Callable, Sequence

from checks.core.questions import Code
from checks.joints import KINDS, Bolt, BoltRows, Column, JointPlate, Stiffener
from checks.sections import Section
from ifctools.geometry.vectors import UPRIGHT, array_unit
from ifctools.joints import extent, measure, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, STEEPEST, Face, Surface, Tip, size, surfaces
from ifctools.joints.specification import Specification
from ifctools.model.elements import Member
from ifctools.model.model import Contact

Neighbours = Sequence[tuple[Member, Contact]]
_OPPOSED = -0.1  # the cosine between two members that leave a node, below which they can be spliced
PLATE_KEYS = ("plate_thickness_mm", "plate_width_mm", "plate_height_mm", "bolt_diameter_mm", "rows_mm")


def on_support(
    kind: str, tip: Tip, neighbours: Neighbours, t: float, beyond: Callable[[Section], float] = lambda _: 0.0
) -> Connection:
    """A column comes first, then a member that runs through, then the heavier.

    `t` is the plate's thickness, and `beyond` gives the distance from the support's surface to an end plate's back.
    """
    offers = [(s, contact) for member, contact in neighbours for s in surfaces(member, tip.away, STEEPEST)]
    if not offers:
        joint = Connection(kind, tip, Face.of(tip, tip.point, tip.away), neighbours[0][0])
        joint.exclude("the member meets no flange or web of its support at 30° or more")
        return joint
    ranks = {s: (abs(s.along[2]) > UPRIGHT, c.end is None, s.section.A, s.normal @ tip.away) for s, c in offers}
    met = max(ranks, key=ranks.__getitem__)
    standoff = beyond(met.section) + (t if KINDS[kind].end_plate else 0.0)
    face = Face.of(tip, met.point + standoff * met.normal, met.normal, met.along)
    joint = Connection(kind, tip, face, met.member, surface=met)
    if met.kind not in KINDS[kind].faces:
        why = f"the member meets a {met.kind}, which does not suit the kind {kind}"
        joint.exclude(why, "correct kind or to", Code.BAD_VALUE)
    elif face.inset > tip.member.length / 2 or met.overshoot(face.origin) > tip.section.h:
        joint.exclude(
            "the member's axis misses its support", "correct the model, or name the support with to", Code.GEOMETRY
        )
    return joint


def in_line(kind: str, tip: Tip, neighbours: Neighbours, t: float) -> Connection | None:
    """With the member that continues this one most nearly, each behind a plate of this thickness. None without one."""
    ends = [Tip(member, contact.end) for member, contact in neighbours if contact.end]
    far = min(ends, key=lambda end: end.away @ tip.away, default=None)
    if far is None or far.away @ tip.away >= _OPPOSED:
        return None
    normal, middle = array_unit(tip.away - far.away), (tip.point + far.point) / 2
    face = Face.of(tip, middle + t * normal, normal)
    return Connection(kind, tip, face, far.member, far=(far, Face.of(far, middle - t * normal, normal, face.axes[2])))


def require(spec: Specification, *keys: str) -> None:
    if absent := [key for key in keys if getattr(spec.given, key) is None]:
        remedy = f"give {', '.join(absent)} in its rule or property set"
        spec.joint.exclude("the joint is not fully described", remedy, Code.NO_DETAIL)


def number(spec: Specification, key: str) -> float:
    return float(getattr(spec.given, key))


def top_of(spec: Specification, height: float) -> float:
    """A plate is centred on the member's axis, unless the level of its top is given."""
    joint, above = spec.joint, spec.given.plate_above_mm
    return size(height / 2 if above is None else joint.face.half_depth(joint.tip.section) + above)


def plate(spec: Specification, name: str) -> JointPlate:
    t, width, height = (number(spec, key) for key in ("plate_thickness_mm", "plate_width_mm", "plate_height_mm"))
    top = top_of(spec, height)
    found = JointPlate(top, size(top - height), width, t, spec.steel(name, t))
    return measure.noted(spec, name, found, spec.sources["plate_thickness_mm"])


def bolt(spec: Specification) -> Bolt:
    d = number(spec, "bolt_diameter_mm")
    return spec.sized_bolt(d, spec.given.hole_diameter_mm, spec.sources["bolt_diameter_mm"])


def levels(spec: Specification, plate: JointPlate) -> tuple[float, ...]:
    return tuple(size(plate.top - row) for row in sorted(spec.given.rows_mm or ()))


def rows(spec: Specification, plate: JointPlate) -> BoltRows:
    found = BoltRows(bolt(spec), levels(spec, plate), number(spec, "gauge_mm"))
    return measure.noted_rows(spec, found, spec.sources["rows_mm"])


def surface(spec: Specification) -> Surface:
    spec.joint.require_square(spec.joint.face)
    assert spec.joint.surface is not None
    return spec.joint.surface


def column(
    spec: Specification, others: Sequence[Member], bottom: float, top: float, bolts: Sequence[float] = ()
) -> Column:
    """Stiffeners are level with the beam's flanges, and as wide as the column's.

    The parts lie between two levels. The column has to reach past those of the `bolts`, and past the beam.
    """
    joint, met = spec.joint, surface(spec)
    support.require_in_plane(spec, met)
    s, beam = met.section, joint.tip.section
    ends = support.column_ends(spec, met.member, others, max(top, -bottom) + beam.h + s.h)
    if ends[0] < top or ends[1] > bottom:
        half = joint.face.half_depth(beam) - FIT
        needed = (*(bolts or (top, bottom)), min(half, top), max(-half, bottom))
        if extent.may_extend(spec, met):
            joint.assumptions.append(extent.EXTENDED)
        elif ends[0] < max(needed) or ends[1] > min(needed):
            joint.ask(extent.short_support(spec))
        else:
            top, bottom = min(top, ends[0]), max(bottom, ends[1])
    stiffeners = []
    if t := spec.given.stiffener_thickness_mm:
        level = size(joint.face.half_depth(beam) - beam.tf / 2)
        spec.note("stiffeners: t", t, "mm", spec.sources["stiffener_thickness_mm"])
        make = (t, size((s.b - s.tw) / 2), spec.steel("stiffener", t), spec.weld("stiffener weld"))
        stiffeners = [Stiffener(-level, *make), Stiffener(level, *make)]
    return support.column_with(spec, met.member, (max(ends[0], top), min(ends[1], bottom)), stiffeners)
