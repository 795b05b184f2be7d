"""A plate that stands on a support and is bolted to one side of a beam's web."""

import math

import numpy as np

from checks.core.arrays import Floats
from checks.joints import FinPlateJoint, JointPlate
from ifctools.joints import measure, support
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Face, Surface, size
from ifctools.joints.holes import widest_hole
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import Context, Supply, Wall, origin
from ifctools.model.elements import PlatePart

_STEEPEST = math.cos(math.radians(50))
_ROOT = 35.0  # mm from the support, within which a plate may be snipped


def recognise(site: Site, context: Context) -> Connection | None:
    tip = site.tip
    if tip.section.shape not in ("I", "channel"):
        return None
    laps = sorted(
        ((gap, plate) for plate in site.bolted_plates if (gap := _gap_to_web(site, plate)) is not None),
        key=lambda lap: abs(lap[0]),
    )
    for gap, plate in laps:
        if root := _root(site, plate):
            surface, face, piece, clear = root
            bolts = site.scene.bolts_through[plate.id]
            parts = [plate, *measure.groups_of(bolts)]
            joint = Connection(FinPlateJoint.kind, tip, face, surface.member, parts, surface=surface)
            joint.require_square(face)
            joint.require_contact(gap, "the fin plate and the beam's web")
            joint.require_contact(max(clear, 0.0), "the fin plate and its support")
            joint.detail = _detail(site, context.supply(joint), surface, piece)
            return joint
    return None


def _gap_to_web(site: Site, plate: PlatePart) -> float | None:
    """None unless the plate lies beside the web, with a bolt through both."""
    tip, s = site.tip, site.tip.section
    _, y, z = tip.axes
    if abs(y @ plate.normal) < PARALLEL:
        return None
    web = next(part.y for part in s.plates if part.role == "web") * tip.member.pose[0]
    gap = abs(float((plate.centre - tip.point) @ y) - web) - (s.tw + plate.thickness) / 2
    offsets = np.array([bolt.position for bolt in site.scene.bolts_through[plate.id]]) - tip.point
    on_web = (offsets @ tip.away > 0) & (np.abs(offsets @ z) < s.h / 2)
    return gap if gap <= MISFIT and on_web.any() and not _is_end_plate(site, plate) else None


def _is_end_plate(site: Site, plate: PlatePart) -> bool:
    """Another beam may be bolted to this web, close to its end."""
    radius = min(math.hypot(*corner) for corner in plate.outline)
    for other in site.tips():
        offset = other.point - plate.centre
        on_it = abs(offset @ plate.normal) < plate.thickness / 2 + FIT and offset @ offset < radius**2
        if on_it and abs(other.away @ plate.normal) > _STEEPEST:
            return True
    return False


def _root(site: Site, plate: PlatePart) -> tuple[Surface, Face, Piece, float] | None:
    """The surface that the plate's back edge stands on, and the gap to it."""
    found = []
    for surface in site.surfaces(site.tip.away, _STEEPEST):
        face = Face.of(site.tip, surface.point, surface.normal)
        to_axis = -float(face.local(surface.member.start)[0]) / math.cos(face.slope)
        if (
            -1000 < face.inset <= max(to_axis, 0.0) + MISFIT
            and surface.overshoot(face.origin) <= site.tip.section.h / 2
        ):
            piece = next(piece for piece in site.pieces(face) if piece.part is plate)
            clear = piece.low[0]
            if -surface.section.h - FIT <= clear <= MISFIT and piece.high[0] > _ROOT:
                miss = surface.overshoot(face.origin + piece.middle(2) * face.axes[2])
                found.append((abs(clear) + miss, surface, face, piece, clear))
    return min(found, key=lambda entry: entry[0])[1:] if found else None


def _grid(joint: Connection, points: Floats) -> tuple[list[float], list[float]]:
    lines, levels = measure.distinct(points[:, 0].tolist()), measure.distinct(points[:, 1].tolist())
    if len(lines) * len(levels) != len(points):
        joint.refuse("the bolts do not form full rows and lines parallel to the support")
    return lines, levels[::-1]


def _detail(site: Site, supply: Supply, surface: Surface, piece: Piece) -> FinPlateJoint:
    joint, tip = supply.joint, site.tip
    face, bolts = joint.face, site.scene.bolts_through[piece.part.id]
    points = face.local(np.array([bolt.position for bolt in bolts]))[:, ::2]
    lines, levels = _grid(joint, points)
    at_root = (min(_ROOT, lines[0]), (levels[0] + levels[-1]) / 2)
    box = measure.fitted(joint, "fin plate", piece.corners[:, ::2], np.vstack([points, at_root]))
    t, groups = measure.thickness(piece), measure.groups_of(bolts)
    plate = JointPlate(size(box.top), size(box.bottom), size(box.right), t, supply.steel("fin plate", t, piece.part))
    measure.noted(supply, "fin plate", plate, origin(piece.part))
    gap = size(-face.inset * math.cos(face.slope))
    if gap < -FIT:
        joint.assumptions.append("the beam runs into its support in the model, and is taken to stop 10 mm short of it")
        gap = 10.0
    for name, values in (("levels of the bolts", levels), ("distances of the bolts", lines)):
        supply.note(name, measure.listed(values), "mm", origin(*groups))
    supply.note("gap", gap, "mm", origin(tip.member))
    joint.strays += measure.on_beam_end(site, face, gap)
    seam = (0.0, *piece.low[1:]), (0.0, *piece.high[1:])
    welds = measure.welds_between(site, face, piece.part.id, surface.member.id, *seam)
    return FinPlateJoint(
        supply.profile("beam", tip.member),
        plate,
        supply.weld("fin plate weld", welds, wall=Wall(1, piece.middle(1), t)),
        supply.bolt(groups, widest_hole(joint, [piece.part], bolts)),
        tuple(levels),
        tuple(lines),
        max(gap, 0.0),
        support.pinned_support(supply, surface),
        *support.notches(supply, surface, gap),
    )
