"""Two plates bolted face to face: between members in line, or onto a plate across the flange tips of a girder."""

import math
from collections.abc import Sequence

from checks.joints import JointPlate, PlatedEnd, SidePlate, SpliceJoint
from ifctools.joints import declared, measure, plated
from ifctools.joints.completion import through_end_plate
from ifctools.joints.connection import Connection
from ifctools.joints.extent import continues
from ifctools.joints.face import FIT, MISFIT, PARALLEL, SIDES, STEEPEST, Face, Tip, size
from ifctools.joints.questions import differs
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import Context, Specification, Wall, origin
from ifctools.model.elements import Member


def _from_parts(site: Site, context: Context) -> Connection | None:
    found = plated.find_plated(site)
    if found is None or len(found.plies) < 2:
        return None
    face, near, back = found.face, found.plies[0], found.plies[-1]
    far = find_far_end(site, face, back)
    other = far[0].member if far else _girder(site, face, back)
    if other is None:
        return None
    parts = [*(ply.part for ply in found.plies), *measure.groups_of(found.bolts)]
    joint = Connection(SpliceJoint.kind, site.tip, face, other, parts, far=far)
    plated.look_around(site, joint, site.tip, face, near)
    spec = context.specify(joint)
    end = plated.near_end(site, spec, found)
    far_plate = measure.end_plate(spec, "far end plate" if far else "side plate", back, found.points)
    joint.detail = SpliceJoint(
        end,
        measure.bolt_rows(spec, found.plies, found.bolts, found.points),
        _far_end(site, spec, *far, back, far_plate) if far else _side_plate(site, spec, back, far_plate),
        plated.packing(joint, found.plies, found.plies[1:-1]),
    )
    return joint


def find_far_end(site: Site, face: Face, plate: Piece) -> tuple[Tip, Face] | None:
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
        joint.exclude("the two members are turned against each other, so that their webs are not in one plane")
    elif (aside := abs(joint.face.local(far.origin)[1])) > FIT:
        joint.ask(differs(f"the webs of the two members are {aside:.0f} mm apart, and are checked as if in line"))


def _far_end(site: Site, spec: Specification, tip: Tip, face: Face, piece: Piece, plate: JointPlate) -> PlatedEnd:
    joint = spec.joint
    require_in_line(joint, face)
    plated.look_around(site, joint, tip, face, piece, -1)
    return plated.plated_end(spec, tip, face, plate, plated.plate_welds(site, joint, tip, piece, -1), "far beam")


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


def _require_across(joint: Connection) -> float:
    """The girder runs along the face's y. Returns the level of its axis."""
    girder, face = joint.support, joint.face
    along = girder.axes[0]
    if abs(along @ face.axes[1]) < PARALLEL:
        joint.exclude("the member behind the second plate does not run across the beam, and no rule covers that")
    return size(face.local(girder.start + along * ((face.origin - girder.start) @ along))[2])


def _side_plate(site: Site, spec: Specification, piece: Piece, plate: JointPlate) -> SidePlate:
    joint = spec.joint
    girder, face = spec.profile("girder", joint.support), joint.face
    s, level = girder.section, _require_across(joint)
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
    seam = (web, *piece.low[1:]), (piece.low[0] - measure.SEAM, *piece.high[1:])
    welds = measure.welds_between(site, face, piece.part.id, joint.support.id, *seam)
    if not full:
        return SidePlate(girder, plate, spec.weld("side plate weld", welds), 0.0, plate.steel, level)
    rib, t = full[0], measure.thickness(full[0])
    for other in (piece.part.id, joint.support.id):
        welds += measure.welds_between(
            site, face, rib.part.id, other, rib.low, (rib.high[0] - measure.SEAM, *rib.high[1:])
        )
    spec.note("stiffener: t", t, "mm", origin(rib.part))
    weld = spec.weld("side plate weld", welds, wall=Wall(1, rib.middle(1), t))
    return SidePlate(girder, plate, weld, t, spec.steel("stiffener", t, rib.part), level)


def _check_length(site: Site, joint: Connection, width: float) -> None:
    for tip in (Tip(joint.support, side) for side in SIDES):
        if abs(joint.face.local(tip.point)[1]) < width / 2 - FIT:
            if continues(tip, site.members):
                joint.assumptions.append(
                    "the girder changes direction behind the side plate, which is taken as welded to both its lengths"
                )
            else:
                joint.ask(differs("the girder ends behind the side plate, and is checked as if it ran on"))


def _place(kind: str, tip: Tip, neighbours: declared.Neighbours, t: float) -> Connection:
    """Between two members in line if none runs through the node, and else on the flange tips of a girder."""
    in_line = declared.in_line(kind, tip, neighbours, t) if all(contact.end for _, contact in neighbours) else None
    return in_line or declared.on_support(kind, tip, neighbours, t, lambda girder: (girder.b - girder.tw) / 2 + t)


def _from_rule(spec: Specification, others: Sequence[Member]) -> SpliceJoint:
    """Both plates are alike."""
    joint, plate = spec.joint, declared.plate(spec, "end plate")
    joint.require_square(joint.face)
    end, rows = plated.plated_end(spec, joint.tip, joint.face, plate, [], "beam"), declared.rows(spec, plate)
    if joint.far:
        require_in_line(joint, joint.far[1])
        return SpliceJoint(end, rows, plated.plated_end(spec, *joint.far, plate, [], "far beam"))
    girder, t = spec.profile("girder", joint.support), spec.given.stiffener_thickness_mm or 0.0
    steel = spec.steel("stiffener", t) if t else plate.steel
    side = SidePlate(girder, plate, spec.weld("side plate weld"), t, steel, _require_across(joint))
    return SpliceJoint(end, rows, side)


RECOGNISER = Recogniser(
    kind=SpliceJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*declared.PLATE_KEYS, "gauge_mm"),
    place=_place,
    drill=through_end_plate,
)
