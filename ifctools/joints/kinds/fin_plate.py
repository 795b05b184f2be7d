"""A plate that stands on a support and is bolted to one side of a beam's web."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from checks.joints import FinPlateJoint, JointPlate, Support
from ifctools.joints import declared, measure, support
from ifctools.joints.completion import Hole
from ifctools.joints.connection import SQUARE, Connection
from ifctools.joints.extent import Extent
from ifctools.joints.face import FIT, MISFIT, PARALLEL, Face, Surface, Tip, size
from ifctools.joints.recogniser import Recogniser
from ifctools.joints.scene import Piece, Site
from ifctools.joints.specification import Context, Specification, Wall, origin
from ifctools.model.elements import Member, PlatePart
from ifctools.project.joints import JointValues

_STEEPEST = math.cos(math.radians(50))
_ROOT = 35.0  # mm from the support, within which a plate may be snipped
_WIDEST_GAP = 1000.0  # mm from the support to the beam's end
_USUAL_GAP = 10.0


def _from_parts(site: Site, context: Context) -> Connection | None:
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
            joint.require_contact(gap, "the fin plate and the beam's web")
            joint.require_contact(max(clear, 0.0), "the fin plate and its support")
            joint.detail = _detail(site, context.specify(joint), surface, piece)
            return joint
    return None


def _beside_web(tip: Tip, plate: PlatePart) -> float | None:
    """The gap between them."""
    y = tip.axes[1]
    gap = abs(float((plate.centre - tip.point - tip.to_web) @ y)) - (tip.section.tw + plate.thickness) / 2
    return gap if abs(y @ plate.normal) >= PARALLEL and gap <= MISFIT else None


def _gap_to_web(site: Site, plate: PlatePart) -> float | None:
    """None unless the plate lies beside the web, with a bolt through both."""
    tip, s = site.tip, site.tip.section
    if (gap := _beside_web(tip, plate)) is None:
        return None
    offsets = np.array([bolt.position for bolt in site.scene.bolts_through[plate.id]]) - tip.point
    on_web = (offsets @ tip.away > 0) & (np.abs(offsets @ tip.axes[2]) < s.h / 2)
    return gap if on_web.any() and not _is_end_plate(site, plate) else None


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
        reaches = -_WIDEST_GAP < face.inset <= max(to_axis, 0.0) + MISFIT
        if reaches and surface.overshoot(face.origin) <= site.tip.section.h / 2:
            piece = site.piece(face, plate)
            clear = piece.low[0]
            if -surface.section.h - FIT <= clear <= MISFIT and piece.high[0] > _ROOT:
                miss = surface.overshoot(face.origin + piece.middle(2) * face.axes[2])
                found.append((abs(clear) + miss, surface, face, piece, clear))
    return min(found, key=lambda entry: entry[0])[1:] if found else None


def _along_plate(tip: Tip, face: Face, piece: Piece) -> tuple[Face, float]:
    """The face that is square to the plate at its root, and the y of that root on the support."""
    if face.skew <= SQUARE:
        return face, piece.middle(1)
    along = face.toward(tip)[0]
    root = piece.part.centre - along * face.local(piece.part.centre)[0] / (along @ face.normal)
    return Face.of(tip, root, along), float(face.local(root)[1])


def _detail(site: Site, spec: Specification, surface: Surface, piece: Piece) -> FinPlateJoint:
    joint, tip = spec.joint, site.tip
    face, root = _along_plate(tip, joint.face, piece)
    backed, seam = _is_backed(site, joint, surface, piece), ((0.0, *piece.low[1:]), (0.0, *piece.high[1:]))
    piece, bolts = site.piece(face, piece.part), site.scene.bolts_through[piece.part.id]
    points = face.local(np.array([bolt.position for bolt in bolts]))[:, ::2]
    lines, levels = measure.distinct(points[:, 0].tolist()), measure.distinct(points[:, 1].tolist())[::-1]
    if len(lines) * len(levels) != len(points):
        joint.exclude("the bolts do not form full rows and lines parallel to the support")
    at_root = (min(_ROOT, lines[0]), (levels[0] + levels[-1]) / 2)
    box = measure.fitted(joint, "fin plate", piece.corners[:, ::2], np.vstack([points, at_root]))
    t, groups = measure.thickness(piece), measure.groups_of(bolts)
    plate = JointPlate(size(box.top), size(box.bottom), size(box.right), t, spec.steel("fin plate", t, piece.part))
    measure.noted(spec, "fin plate", plate, origin(piece.part))
    gap = size(-face.inset * math.cos(face.slope))
    if gap < -FIT:
        gap = _USUAL_GAP
        joint.assumptions.append(
            f"the beam runs into its support in the model, and is taken to stop {gap:g} mm short of it"
        )
    for name, values in (("levels of the bolts", levels), ("distances of the bolts", lines)):
        spec.note(name, measure.listed(values), "mm", origin(*groups))
    spec.note("gap", gap, "mm", origin(tip.member))
    joint.strays += measure.on_beam_end(site, face, gap)
    welds = measure.welds_between(site, joint.face, piece.part.id, surface.member.id, *seam)
    return FinPlateJoint(
        spec.profile("beam", tip.member),
        plate,
        spec.weld("fin plate weld", welds, wall=Wall(1, root, t)),
        spec.bolt(groups, measure.widest_hole(joint, [piece.part], bolts)),
        tuple(levels),
        tuple(lines),
        max(gap, 0.0),
        _support(spec, surface, site.members, plate, backed),
        *support.notches(spec, surface, gap),
    )


def _support(
    spec: Specification, surface: Surface, others: Sequence[Member], plate: JointPlate, backed: bool
) -> Support:
    held = support.pinned_support(spec, surface, others, Extent(plate.top, plate.bottom, plate.t / 2))
    return replace(held, stiffened=backed and held.face == "flange" and not held.upright)


def _is_backed(site: Site, joint: Connection, surface: Surface, plate: Piece) -> bool:
    """Whether stiffeners stand behind the flange that the plate lies across, on both sides of the web."""
    s, web = surface.section, float(joint.face.local(surface.point)[2])
    ribs = [
        rib
        for rib in site.pieces(joint.face)
        if rib.is_plate(1) and abs(rib.middle(1) - plate.middle(1)) <= s.tf and abs(rib.high[0] + s.tf) <= FIT
    ]
    backed = any(rib.high[2] > web + s.b / 4 for rib in ribs) and any(rib.low[2] < web - s.b / 4 for rib in ribs)
    if backed and surface.kind == "flange":
        joint.parts += [rib.part for rib in ribs]
    return backed


def _from_rule(spec: Specification, others: Sequence[Member]) -> FinPlateJoint:
    plate, gap = declared.plate(spec, "fin plate"), declared.number(spec, "gap_mm")
    notches = support.notches(spec, declared.surface(spec), gap)
    levels, lines = declared.levels(spec, plate), tuple(sorted(spec.given.lines_mm or ()))
    spec.note("levels of the bolts", measure.listed(levels), "mm", spec.sources["rows_mm"])
    spec.note("distances of the bolts", measure.listed(lines), "mm", spec.sources["lines_mm"])
    spec.note("gap", gap, "mm", spec.sources["gap_mm"])
    beam, weld = spec.profile("beam", spec.joint.tip.member), spec.weld("fin plate weld")
    held = _support(spec, declared.surface(spec), others, plate, bool(spec.given.stiffener_thickness_mm))
    return FinPlateJoint(beam, plate, weld, declared.bolt(spec), levels, lines, gap, held, *notches)


def _drill(site: Site, given: JointValues) -> Iterator[Hole]:
    if site.tip.section.shape not in ("I", "channel"):
        return
    plates = [p for p in site.plates if _beside_web(site.tip, p) is not None and not _is_end_plate(site, p)]
    for _, on_support, root, _ in filter(None, (_root(site, plate) for plate in plates)):
        face, _ = _along_plate(site.tip, on_support, root)
        piece = site.piece(face, root.part)
        for row in given.rows_mm or ():
            places = (face.world(x, piece.middle(1), piece.high[2] - row) for x in given.lines_mm or ())
            yield from (Hole(at, site.tip.axes[1]) for at in places)


RECOGNISER = Recogniser(
    kind=FinPlateJoint.kind,
    from_parts=_from_parts,
    from_rule=_from_rule,
    keys=(*declared.PLATE_KEYS, "lines_mm", "gap_mm"),
    drill=_drill,
)
