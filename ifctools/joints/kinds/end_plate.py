"""An end plate bolted to a flange or a web: flush, extended or of partial depth, on an I section or a tube."""

import math
from collections.abc import Sequence
from dataclasses import replace

from checks.core.questions import Code, OpenPoint
from checks.joints import BoltRows, EndPlateJoint, JointPlate, PlatedEnd, ShearEndPlateJoint, TubeEndPlateJoint
from checks.sections import get_section
from ifctools.joints import declared, measure, plated, support
from ifctools.joints.completion import through_end_plate
from ifctools.joints.connection import Connection, Guess
from ifctools.joints.extent import Extent
from ifctools.joints.face import FIT, TUBES, Surface, size
from ifctools.joints.plated import Plated
from ifctools.joints.questions import OTHER_MEANS, differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Specification, Wall
from ifctools.model.elements import Member

_SHORT_OF_THE_FLANGE = 0.75  # of its thickness, by which a plate of full depth may stop short of its outside
_HALF_HOLE = 0.55  # of the bolt's diameter


def _from_parts(site: Site, context: Context) -> Connection | None:
    if (found := plated.find_plated(site)) is None:
        return None
    tip, candidates = site.tip, site.surfaces(found.face.normal)
    behind = (support.surface_at(candidates, found.face, ply.low[0], tip.section.h / 4) for ply in found.plies)
    if not (meetings := [(count, *met) for count, met in enumerate(behind, start=1) if met]):
        return None
    count, surface, gap = min(meetings, key=lambda meeting: abs(meeting[2]))
    if tip.section.shape in TUBES:
        found = plated.find_plated(site, surface.along) or found
    plies = found.plies[:count]
    parts = [*(ply.part for ply in plies), *measure.groups_of(found.bolts)]
    joint = Connection(_kind(site, found, surface), tip, found.face, surface.member, parts, surface=surface)
    joint.require_contact(gap, "the end plate and its support")
    plated.look_around(site, joint, tip, found.face, plies[0])
    packing = plated.packing(joint, plies, plies[1:])
    spec = context.specify(joint)
    if joint.kind == ShearEndPlateJoint.kind:
        joint.detail = _pinned(site, spec, found, surface, packing)
    elif surface.kind == "flange":
        joint.detail = _to_flange(site, spec, found, surface, packing)
    else:
        joint.exclude("no rule covers a tube with an end plate on a web or on another tube")
    return joint


def _kind(site: Site, found: Plated, surface: Surface) -> str:
    section, plate = site.tip.section, found.plies[0]
    if section.shape in TUBES:
        return TubeEndPlateJoint.kind
    full_depth = min(plate.high[2], -plate.low[2]) >= found.face.half_depth(section) - _SHORT_OF_THE_FLANGE * section.tf
    return EndPlateJoint.kind if full_depth and surface.kind == "flange" else ShearEndPlateJoint.kind


def _to_flange(site: Site, spec: Specification, found: Plated, surface: Surface, packing: float) -> EndPlateJoint:
    end = plated.near_end(site, spec, found)
    detail = TubeEndPlateJoint if site.tip.section.shape in TUBES else EndPlateJoint
    rows = measure.bolt_rows(spec, found.plies, found.bolts, found.points)
    column = support.column(site, spec, surface, end.plate.bottom, end.plate.top)
    return detail(_within_round_tube(spec, end, rows), rows, column, packing)


def _within_round_tube(spec: Specification, end: PlatedEnd, rows: BoltRows) -> PlatedEnd:
    """A round tube is checked as the square one that fits inside it, which has less wall, weld and lever arm, and
    holds less of the plate. So a pass holds for the round one, but a failure does not."""
    s, joint = end.beam.section, spec.joint
    if s.shape != "CHS":
        return end
    radius, depth = s.h / 2, joint.face.half_depth(s)
    nearest = min(math.hypot(rows.gauge / 2, level * radius / depth) for level in rows.levels)
    if nearest < radius + rows.bolt.d * _HALF_HOLE:
        joint.ask(differs("the bolts clash with the round tube, and are checked as if they cleared it"))
    if min(end.plate.top, -end.plate.bottom) < depth - FIT or end.plate.width < s.h - FIT:
        joint.ask(differs("the round tube overhangs its end plate, and is checked as if it did not"))
    side = size(s.h / math.sqrt(2))
    try:
        square = get_section(f"SHS {side:g}x{side:g}x{s.tw:g}")
    except ValueError:
        return end
    joint.assumptions.append(f"the round tube is checked as the {square.name} that fits inside it, on the safe side")
    text = f"the square tube inside the round one would not do, and no rule covers the round one: {OTHER_MEANS}"
    joint.guesses.append(Guess(OpenPoint(Code.NOT_COVERED, text)))
    joint.complete = False
    return replace(end, beam=replace(end.beam, section=square))


def _covered(plate: JointPlate) -> Extent:
    return Extent(plate.top, plate.bottom, plate.width / 2)


def _pinned(site: Site, spec: Specification, found: Plated, surface: Surface, packing: float) -> ShearEndPlateJoint:
    joint, piece = spec.joint, found.plies[0]
    rows = measure.bolt_rows(spec, found.plies, found.bolts, found.points)
    if packing > rows.bolt.d / 3:
        joint.ask(differs("the packs are thick enough to weaken the bolts, and are left out"))
    welds = plated.plate_welds(site, joint, site.tip, piece)
    beam, plate = spec.profile("beam", site.tip.member), measure.end_plate(spec, "end plate", piece, found.points)
    return ShearEndPlateJoint(
        beam,
        plate,
        spec.weld("end plate weld", welds, wall=Wall(1, 0.0, site.tip.section.tw)),
        rows,
        support.pinned_support(spec, surface, site.members, _covered(plate)),
        *support.notches(spec, surface, packing + measure.thickness(piece)),
    )


def _from_rule(spec: Specification, others: Sequence[Member]) -> EndPlateJoint:
    joint, plate = spec.joint, declared.plate(spec, "end plate")
    detail = TubeEndPlateJoint if joint.tip.section.shape in TUBES else EndPlateJoint
    joint.kind = detail.kind
    end, rows = plated.plated_end(spec, joint.tip, joint.face, plate, [], "beam"), declared.rows(spec, plate)
    end = _within_round_tube(spec, end, rows)
    return detail(end, rows, declared.column(spec, others, plate.bottom, plate.top, rows.levels))


def _pinned_from_rule(spec: Specification, others: Sequence[Member]) -> ShearEndPlateJoint:
    plate = declared.plate(spec, "end plate")
    notches = support.notches(spec, declared.surface(spec), plate.t)
    beam, weld = spec.profile("beam", spec.joint.tip.member), spec.weld("end plate weld")
    held = support.pinned_support(spec, declared.surface(spec), others, _covered(plate))
    return ShearEndPlateJoint(beam, plate, weld, declared.rows(spec, plate), held, *notches)


ON_FLANGE = Recogniser(
    kind=EndPlateJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*declared.PLATE_KEYS, "gauge_mm"),
    drill=through_end_plate,
)
ON_TUBE = replace(ON_FLANGE, kind=TubeEndPlateJoint.kind)
PINNED = replace(ON_FLANGE, kind=ShearEndPlateJoint.kind, from_rule=_pinned_from_rule)
