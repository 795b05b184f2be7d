"""Top and seat angles between a beam's flanges and a column's flange."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checks.joints import Cleat, CleatJoint
from checks.sections import get_section
from ifctools.joints import declared, measure, support
from ifctools.joints.connection import SQUARE, Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Face, Surface, size
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import USUAL_BOLT, Fastener, Piece, Site
from ifctools.joints.specification import Context, Specification, origin
from ifctools.model.elements import CleatPart, Member, Part

_WIDEST_GAP = 100.0  # mm from the column to the beam's end


class _Angle(NamedTuple):
    """One cleat with its bolts. Rows on the column are measured from the heel, and those on the beam from the face."""

    cleat: Cleat
    column_rows: list[float]
    column_gauge: float
    beam_rows: list[float]
    beam_gauge: float


def _from_parts(site: Site, context: Context) -> Connection | None:
    tip = site.tip
    if tip.section.shape != "I" or sum(isinstance(part, CleatPart) for part in site.parts) < 2:
        return None
    for surface in site.surfaces(tip.away):
        face = Face.of(tip, surface.point, surface.normal)
        if surface.kind == "flange" and not surface.overshoot(face.origin) and face.inset >= -_WIDEST_GAP:
            top, seat = (next((p for p in site.pieces(face) if _is_cleat(site, face, p, up)), None) for up in (1, -1))
            if top and seat:
                return _connection(site, context, surface, face, top, seat)
    return None


def _connection(
    site: Site, context: Context, surface: Surface, face: Face, top: Piece, seat: Piece
) -> Connection | None:
    bolts = [bolts_in_legs(site, face, p, 2, min(p.low[2], p.high[2], key=abs)) for p in (top, seat)]
    groups = measure.groups_of(bolt for sides in bolts for side in sides for bolt in side)
    if not groups:
        return None
    joint = Connection(CleatJoint.kind, site.tip, face, surface.member, [top.part, seat.part, *groups], surface=surface)
    spec = context.specify(joint)
    angle = _angle(spec, top, *bolts[0])
    if angle != _angle(spec, seat, *bolts[1]):
        joint.exclude("the top and seat cleats or their bolts differ, and the rules need them equal")
    if max(abs(face.slope), face.skew) > SQUARE:
        joint.ask(differs("the beam is not square to the column, and is checked as if it were"))
    gap = size(max(-face.inset, 0.0))
    joint.strays += measure.on_beam_end(site, face, gap)
    column = support.column(site, spec, surface, seat.low[2], top.high[2])
    if joint.covered:
        beam, bolt = spec.profile("beam", site.tip.member), spec.bolt(groups)
        on_column, on_beam = (angle.column_rows[0], angle.column_gauge), (tuple(angle.beam_rows), angle.beam_gauge)
        joint.detail = CleatJoint(beam, angle.cleat, bolt, *on_column, *on_beam, gap, column)
    return joint


def is_angle(part: Part) -> bool:
    return isinstance(part, CleatPart) and part.piece.section is not None and part.piece.section.shape == "angle"


def _is_cleat(site: Site, face: Face, piece: Piece, sense: int) -> bool:
    """Whether it is an angle across the beam, with its heel where the face meets the flange on this side."""
    part = piece.part
    if not is_angle(part):
        return False
    heel = piece.low[2] if sense > 0 else -piece.high[2]
    x, _, z = face.local(part.centre).tolist()
    placed = max(abs(piece.low[0]), abs(heel - site.tip.section.h / 2)) <= FIT and piece.low[1] < 0 < piece.high[1]
    return placed and abs(piece.axis[1]) > PARALLEL and x < piece.middle(0) and sense * (z - piece.middle(2)) < 0


def bolts_in_legs(
    site: Site, face: Face, piece: Piece, axis: int, heel: float
) -> tuple[list[Fastener], list[Fastener]]:
    """Those through the leg on the support, and through the leg on the beam, which lies at `heel` on this axis."""
    found: tuple[list[Fastener], list[Fastener]] = ([], [])
    radius = float(np.linalg.norm(np.subtract(piece.high, piece.low)))
    for bolt in site.scene.bolts_near(np.array(piece.part.centre), radius):
        at, direction = face.local(bolt.position).tolist(), np.abs(face.axes @ bolt.group.direction)
        slack = (bolt.group.length or USUAL_BOLT) / (2 if bolt.group.drawn else 1) + MISFIT
        for bolts, k, plane in zip(found, (0, axis), (0.0, heel), strict=True):
            within = all(piece.low[j] < at[j] < piece.high[j] for j in range(3) if j != k)
            if within and direction[k] > PARALLEL and abs(at[k] - plane) <= slack:
                bolts.append(bolt)
    return found


def _angle(spec: Specification, piece: Piece, on_column: list[Fastener], on_beam: list[Fastener]) -> _Angle:
    joint, part = spec.joint, piece.part
    assert isinstance(part, CleatPart) and part.piece.section
    s, heel = part.piece.section, min(piece.low[2], piece.high[2], key=abs)
    column, beam = (measure.places(joint.face, bolts) for bolts in (on_column, on_beam))
    column_rows, column_gauge = measure.pairs(np.column_stack([column[:, 1], np.abs(column[:, 2] - heel)]))
    beam_rows, beam_gauge = measure.pairs(beam[:, 1::-1])
    if not (column_rows and beam_rows) or 2 * len(column_rows + beam_rows) != len(column) + len(beam):
        joint.exclude("the bolts of a cleat are not in pairs on both legs, symmetric about the beam's web")
    elif len(column_rows) > 1:
        joint.assumptions.append("of a cleat's rows on the column only the nearest to the beam is counted")
    legs = size(piece.high[2] - piece.low[2]), size(piece.high[0] - piece.low[0])
    length = size(2 * min(-piece.low[1], piece.high[1]))
    spec.note("cleat", f"{s.name}, {length:g} mm long", "-", origin(part))
    cleat = Cleat(*legs, size(s.tf), size(s.r), length, spec.steel("cleat", s.tf, part))
    return _Angle(cleat, column_rows, column_gauge, beam_rows, beam_gauge)


def _from_rule(spec: Specification, others: Sequence[Member]) -> CleatJoint:
    """The longer leg lies on the beam."""
    given, s = spec.given, get_section(spec.given.cleat or "")
    length, gauge, gap = (declared.number(spec, key) for key in ("plate_width_mm", "gauge_mm", "gap_mm"))
    spec.note("cleat", f"{s.name}, {length:g} mm long", "-", spec.sources["cleat"])
    cleat = Cleat(s.b, s.h, s.tf, s.r, length, spec.steel("cleat", s.tf))
    beam = spec.profile("beam", spec.joint.tip.member)
    column = declared.column(spec, others, -beam.section.h / 2 - s.b, beam.section.h / 2 + s.b)
    row, lines = min(given.rows_mm or ()), tuple(sorted(given.lines_mm or ()))
    return CleatJoint(beam, cleat, declared.bolt(spec), row, gauge, lines, gauge, gap, column)


RECOGNISER = Recogniser(
    kind=CleatJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=("cleat", "plate_width_mm", "bolt_diameter_mm", "rows_mm", "lines_mm", "gauge_mm", "gap_mm"),
)
