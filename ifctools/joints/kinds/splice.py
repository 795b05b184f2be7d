"""Two plates bolted face to face: between members in line, or onto a plate across the flange tips of a girder."""

import math

from checks.joints import JointPlate, PlatedEnd, SidePlate, SpliceJoint
from ifctools.joints import measure, plated, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, SIDES, STEEPEST, Face, Tip, size
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import Context, Supply, Wall, origin
from ifctools.model.elements import Member


def recognise(site: Site, context: Context) -> Connection | None:
    found = plated.find_plated(site)
    if found is None or len(found.plies) < 2:
        return None
    face, near, back = found.face, found.plies[0], found.plies[-1]
    far = _in_line(site, face, back)
    other = far[0].member if far else _girder(site, face, back)
    if other is None:
        return None
    parts = [*(ply.part for ply in found.plies), *measure.groups_of(found.bolts)]
    joint = Connection(SpliceJoint.kind, site.tip, face, other, parts, far=far)
    plated.look_around(site, joint, site.tip, face, near)
    supply = context.supply(joint)
    plate = measure.end_plate(supply, "end plate", near, found.points)
    end = plated.plated_end(supply, site.tip, face, plate, plated.plate_welds(site, joint, site.tip, near), "beam")
    far_plate = measure.end_plate(supply, "far end plate" if far else "side plate", back, found.points)
    joint.detail = SpliceJoint(
        end,
        measure.bolt_rows(supply, found.plies, found.bolts, found.points),
        _far_end(site, supply, *far, back, far_plate) if far else _side_plate(site, supply, back, far_plate),
        plated.packing(joint, found.plies, found.plies[1:-1]),
    )
    return joint


def _in_line(site: Site, face: Face, plate: Piece) -> tuple[Tip, Face] | None:
    point, found = face.origin + plate.low[0] * face.normal, []
    for tip in site.tips():
        if tip.away @ face.normal < -STEEPEST:
            own = Face.of(tip, point, face.normal, face.axes[2])
            _, y, z = face.local(own.origin).tolist()
            fits = -own.wedge(tip.section) - MISFIT <= own.inset <= own.wedge(tip.section) - plate.low[0] + FIT
            if fits and plate.low[1] < y < plate.high[1] and plate.low[2] < z < plate.high[2]:
                found.append((math.hypot(y, z), tip, own))
    return min(found, key=lambda entry: entry[0])[1:] if found else None


def require_in_line(joint: Connection, far: Face) -> None:
    if abs(far.axes[2] @ joint.face.axes[2]) < PARALLEL:
        joint.refuse("the two members are turned against each other, so that their webs are not in one plane")
    elif (aside := abs(joint.face.local(far.origin)[1])) > FIT:
        joint.depart(f"the webs of the two members are {aside:.0f} mm apart, and are checked as if in line")


def _far_end(site: Site, supply: Supply, tip: Tip, face: Face, piece: Piece, plate: JointPlate) -> PlatedEnd:
    joint = supply.joint
    require_in_line(joint, face)
    plated.look_around(site, joint, tip, face, piece, -1)
    return plated.plated_end(supply, tip, face, plate, plated.plate_welds(site, joint, tip, piece, -1), "far beam")


def _girder(site: Site, face: Face, plate: Piece) -> Member | None:
    """An I section with its web parallel to the plate, and its flange tips at the plate's back."""
    found = []
    for surface in site.surfaces(face.normal):
        s = surface.section
        if s.shape == "I" and surface.kind == "web":
            tips = float(face.local(surface.point)[0]) + (s.b - s.tw) / 2
            miss = surface.overshoot(face.origin)
            if plate.low[0] - MISFIT <= tips <= plate.high[0] + FIT and miss <= s.tf:
                found.append((round(miss), -abs(float(surface.along @ face.axes[1])), surface.member))
    return min(found, key=lambda entry: entry[:2])[2] if found else None


def require_across(joint: Connection) -> float:
    """The girder runs along the face's y. Returns the level of its axis."""
    girder, face = joint.support, joint.face
    along = girder.axes[0]
    if abs(along @ face.axes[1]) < PARALLEL:
        joint.refuse("the member behind the second plate does not run across the beam, and no rule covers that")
    return size(face.local(girder.start + along * ((face.origin - girder.start) @ along))[2])


def _side_plate(site: Site, supply: Supply, piece: Piece, plate: JointPlate) -> SidePlate:
    joint = supply.joint
    girder, face = supply.profile("girder", joint.support), joint.face
    s, level = girder.section, require_across(joint)
    web = float(face.local(joint.support.start)[0])
    joint.require_contact(piece.low[0] - web - s.b / 2, "the side plate and the girder's flanges")
    _check_length(site, joint, plate.width)
    low, high = (web - s.b / 2, -MISFIT, level - s.h / 2 + s.tf), (piece.low[0] - FIT, MISFIT, level + s.h / 2 - s.tf)
    ribs = [rib for rib in site.pieces(face) if rib.is_plate(1) and rib.overlaps(low, high)]
    joint.parts += [rib.part for rib in ribs]
    full = [
        rib
        for rib in ribs
        if abs(rib.middle(1)) <= FIT
        and max(rib.low[0] - web - s.tw / 2, piece.low[0] - rib.high[0]) <= 2 * FIT
        and max(rib.low[2] - low[2], high[2] - rib.high[2]) <= FIT
    ]
    welds = measure.welds_between(
        site, face, piece.part.id, joint.support.id, (web, *piece.low[1:]), (piece.low[0] - 12, *piece.high[1:])
    )
    if not full:
        return SidePlate(girder, plate, supply.weld("side plate weld", welds), 0.0, plate.steel, level)
    rib, t = full[0], measure.thickness(full[0])
    for other in (piece.part.id, joint.support.id):
        welds += measure.welds_between(site, face, rib.part.id, other, rib.low, (rib.high[0] - 12, *rib.high[1:]))
    supply.note("stiffener: t", t, "mm", origin(rib.part))
    weld = supply.weld("side plate weld", welds, wall=Wall(1, rib.middle(1), t))
    return SidePlate(girder, plate, weld, t, supply.steel("stiffener", t, rib.part), level)


def _check_length(site: Site, joint: Connection, width: float) -> None:
    for tip in (Tip(joint.support, side) for side in SIDES):
        if abs(joint.face.local(tip.point)[1]) < width / 2 - FIT:
            if support.continues(tip, site.members):
                joint.assumptions.append(
                    "the girder changes direction behind the side plate, which is taken as welded to both its lengths"
                )
            else:
                joint.depart("the girder ends behind the side plate, and is checked as if it ran on")
