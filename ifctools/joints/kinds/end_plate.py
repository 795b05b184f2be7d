"""An end plate bolted to a flange or a web: flush, extended or of partial depth, on an I section or a tube."""

from checks.joints import EndPlateJoint, ShearEndPlateJoint, TubeEndPlateJoint
from ifctools.joints import measure, plated, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import Surface
from ifctools.joints.plated import Plated
from ifctools.joints.scene import Site
from ifctools.joints.specification import Context, Supply, Wall


def recognise(site: Site, context: Context) -> Connection | None:
    if (found := plated.find_plated(site)) is None:
        return None
    tip, candidates = site.tip, site.surfaces(found.face.normal)
    behind = (support.surface_at(candidates, found.face, ply.low[0], tip.section.h / 4) for ply in found.plies)
    if not (meetings := [(count, *met) for count, met in enumerate(behind, start=1) if met]):
        return None
    count, surface, gap = min(meetings, key=lambda meeting: abs(meeting[2]))
    if tip.section.shape in ("RHS", "CHS"):
        found = plated.find_plated(site, surface.along) or found
    plies = found.plies[:count]
    parts = [*(ply.part for ply in plies), *measure.groups_of(found.bolts)]
    joint = Connection(_kind(site, found, surface), tip, found.face, surface.member, parts, surface=surface)
    joint.require_contact(gap, "the end plate and its support")
    plated.look_around(site, joint, tip, found.face, plies[0])
    packing = plated.packing(joint, plies, plies[1:])
    supply = context.supply(joint)
    if joint.kind == ShearEndPlateJoint.kind:
        joint.detail = _pinned(site, supply, found, surface, packing)
    elif surface.kind == "flange":
        joint.detail = _to_flange(site, supply, found, surface, packing)
    else:
        joint.refuse("no rule covers a tube with an end plate on a web or on another tube")
    return joint


def _kind(site: Site, found: Plated, surface: Surface) -> str:
    section, plate = site.tip.section, found.plies[0]
    if section.shape in ("RHS", "CHS"):
        return TubeEndPlateJoint.kind
    full_depth = min(plate.high[2], -plate.low[2]) >= found.face.half_depth(section) - 0.75 * section.tf
    return EndPlateJoint.kind if full_depth and surface.kind == "flange" else ShearEndPlateJoint.kind


def _to_flange(site: Site, supply: Supply, found: Plated, surface: Surface, packing: float) -> EndPlateJoint:
    joint, piece = supply.joint, found.plies[0]
    plate = measure.end_plate(supply, "end plate", piece, found.points)
    welds = plated.plate_welds(site, joint, site.tip, piece)
    detail = TubeEndPlateJoint if joint.kind == TubeEndPlateJoint.kind else EndPlateJoint
    return detail(
        plated.plated_end(supply, site.tip, found.face, plate, welds, "beam"),
        measure.bolt_rows(supply, found.plies, found.bolts, found.points),
        support.column(site, supply, surface, plate.bottom, plate.top),
        packing,
    )


def _pinned(site: Site, supply: Supply, found: Plated, surface: Surface, packing: float) -> ShearEndPlateJoint:
    joint, piece = supply.joint, found.plies[0]
    rows = measure.bolt_rows(supply, found.plies, found.bolts, found.points)
    if packing > rows.bolt.d / 3:
        joint.depart("the packs are thick enough to weaken the bolts, and are left out")
    welds = plated.plate_welds(site, joint, site.tip, piece)
    return ShearEndPlateJoint(
        supply.profile("beam", site.tip.member),
        measure.end_plate(supply, "end plate", piece, found.points),
        supply.weld("end plate weld", welds, wall=Wall(1, 0.0, site.tip.section.tw)),
        rows,
        support.pinned_support(supply, surface),
        *support.notches(supply, surface, packing + measure.thickness(piece)),
    )
