"""What all end plates share: the plate on the member's end, its bolts, and the plies behind it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from checks import joints
from checks.core.arrays import Floats
from checks.joints import JointPlate, PlatedEnd
from ifctools.joints import measure
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, MISFIT, STEEPEST, Face, Tip, size
from ifctools.joints.questions import differs
from ifctools.joints.scene import Fastener, Piece, Site
from ifctools.joints.specification import Specification, Wall
from ifctools.model.elements import PlatePart, Weld

_FARTHEST_AXIS = 600.0  # mm that a member which is not cut back may run past its plate
_LEAST_COVER = 0.4  # of half the member's depth, that an end plate must cover
_FLANGE_WELD = 15.0  # mm, besides its thickness, from a flange's outside to the centre of its weld


@dataclass(frozen=True, slots=True)
class Plated:
    """`plies` are the end plate and the plates that follow it on the same bolts. `points` are the bolts' y and z."""

    face: Face
    plies: list[Piece]
    bolts: list[Fastener]
    points: Floats


def _face_of(tip: Tip, plate: PlatePart, along: Floats | None = None) -> Face | None:
    normal = np.array(plate.normal)
    cosine = float(normal @ tip.away)
    if abs(cosine) < STEEPEST:
        return None
    face = Face.of(tip, plate.centre + normal * math.copysign(plate.thickness / 2, cosine), normal, along)
    reaches = -face.wedge(tip.section) - MISFIT <= face.inset <= min(_FARTHEST_AXIS, tip.member.length / 2)
    return face if reaches else None


def plates_across(site: Site, plates: Iterable[PlatePart], along: Floats | None = None) -> Iterator[tuple[Face, Piece]]:
    """Those that lie across the member's end, coming from the span."""
    faces = [(face, plate) for plate in plates if (face := _face_of(site.tip, plate, along))]
    for face, plate in sorted(faces, key=lambda found: -found[0].inset):
        piece, half = site.piece(face, plate), face.half_depth(site.tip.section)
        covered = min(piece.high[2], half) - max(piece.low[2], -half)
        if covered > _LEAST_COVER * half and piece.low[1] < -FIT and piece.high[1] > FIT:
            yield face, piece


def find_plated(site: Site, along: Floats | None = None) -> Plated | None:
    """The first bolted plate that lies across the member."""
    for face, piece in plates_across(site, site.bolted_plates, along):
        bolts = site.scene.bolts_through[piece.part.id]
        points = face.local(np.array([bolt.position for bolt in bolts]))[:, 1:]
        return Plated(face, _plies(site, piece, [p for p in site.pieces(face) if p.is_plate(0)]), bolts, points)
    return None


def _plies(site: Site, first: Piece, parallel: list[Piece]) -> list[Piece]:
    through = site.scene.bolts_through
    own, plies = {id(bolt) for bolt in through[first.part.id]}, [first]
    for piece in sorted(parallel, key=lambda piece: -piece.high[0]):
        shared = sum(id(bolt) in own for bolt in through.get(piece.part.id, ()))
        behind = piece.middle(0) < plies[-1].low[0] and plies[-1].low[0] - piece.high[0] <= MISFIT
        if behind and 2 * shared > len(own):
            plies.append(piece)
    return plies


def packing(joint: Connection, plies: list[Piece], packs: list[Piece]) -> float:
    """The thickness of the packs among these plies, which must lie against each other."""
    for front, back in pairwise(plies):
        joint.require_contact(front.low[0] - back.high[0], "the plies")
    total = round(sum(map(measure.thickness, packs), 0.0), 1)
    if total:
        joint.assumptions.append(f"{total:g} mm of packs lie between the plies")
    return total


def look_around(site: Site, joint: Connection, tip: Tip, face: Face, plate: Piece, sense: int = 1) -> None:
    """Find what else stands on the plate of this member end. `sense` is -1 for the far side of a splice."""
    joint.require_square(face)
    allowance = face.wedge(tip.section) + FIT
    if face.inset < -allowance:
        joint.require_contact(-face.inset, "the member and its end plate")
    elif face.inset > allowance:
        joint.assumptions.append("the member runs through its end plate in the model, and is taken to stop at it")
    x = plate.high[0] if sense > 0 else plate.low[0]
    near, far = sorted((x + sense * 0.5 * FIT, x + sense * MISFIT))
    low, high = (near, plate.low[1] + FIT, plate.low[2] + FIT), (far, plate.high[1] - FIT, plate.high[2] - FIT)
    strays = measure.solids_in(site, joint.face, low, high)
    # Of a fitting only the centre is known.
    near, far = sorted((x, x + sense * 2 * tip.section.h))
    ahead = measure.solids_in(site, joint.face, (near, *low[1:]), (far, *high[1:]))
    joint.strays += [*strays, *(part for part in ahead if part.role == "fitting")]
    ids = {part.id for part in strays}
    haunch = any(p.part.id in ids and p.high[0] - p.low[0] > tip.section.h for p in site.pieces(joint.face))
    for other in site.tips():
        at = joint.face.local(other.point).tolist()
        on_plate = abs(at[0] - x) < other.section.h / 2 and all(low[k] < at[k] < high[k] for k in (1, 2))
        haunch |= (
            on_plate and other.member is not tip.member and sense * float(other.away @ joint.face.normal) > STEEPEST
        )
    if haunch:
        joint.exclude("a haunch, a gusset or a second member stands on the end plate, which no rule covers")


def plate_welds(site: Site, joint: Connection, tip: Tip, plate: Piece, sense: int = 1) -> list[Weld]:
    x = plate.high[0] if sense > 0 else plate.low[0]
    low, high = (x + sense * measure.SEAM, *plate.low[1:]), (x + sense * measure.SEAM, *plate.high[1:])
    return measure.welds_between(site, joint.face, plate.part.id, tip.member.id, low, high)


def _by_wall(
    spec: Specification, welds: list[Weld], level: float, half: float, tf: float, name: str
) -> tuple[list[Weld], list[Weld], list[Weld]]:
    """Those on the top flange, on the bottom flange and on the web, of a member with its axis at this level."""
    joint = spec.joint
    heights = [float(joint.face.local(weld.centre)[2]) - level for weld in welds]
    top, bottom = (
        [w for w, z in zip(welds, heights, strict=True) if abs(z - at) < tf + _FLANGE_WELD] for at in (half, -half)
    )
    web = [weld for weld in welds if weld not in top and weld not in bottom]
    if len(welds) == 1 and (welds[0].all_round or (web and not spec.context.default_weld)):
        top = bottom = web = welds
        if not welds[0].all_round:
            joint.assumptions.append(f"the one weld that the model has on the {name} is taken to run all round")
    return top, bottom, web


def plated_end(spec: Specification, tip: Tip, face: Face, plate: JointPlate, welds: list[Weld], name: str) -> PlatedEnd:
    """`face` is the member's own. Levels and the slope are turned into those of the joint's face."""
    joint, s = spec.joint, tip.section
    if measure.is_trimmed(tip):
        joint.ask(differs(f"the {name} is notched at its end, and is checked as if it were whole"))
    level = size(joint.face.local(face.origin)[2])
    half = face.half_depth(s)
    top, bottom, web = _by_wall(spec, welds, level, half, s.tf, name)
    tf = s.tf / math.cos(face.slope)
    middle = half - tf / 2
    walls = (Wall(2, level + middle, tf), Wall(2, level - middle, tf), Wall(1, 0.0, s.tw))
    top_wall, bottom_wall, web_wall = walls if s.shape == "I" else (None, None, None)
    top_weld = spec.weld(f"{name} flange weld", top, flange=True, wall=top_wall)
    bottom_weld = spec.weld(f"{name} flange weld", bottom, flange=True, wall=bottom_wall)
    return PlatedEnd(
        spec.profile(name, tip.member),
        plate,
        top_weld,
        spec.weld(f"{name} web weld", web, wall=web_wall),
        slope=math.copysign(face.slope, face.slope * float(face.axes[2] @ joint.face.axes[2])) + 0.0,
        level=level,
        bottom_flange_weld=None if bottom_weld == top_weld else bottom_weld,
        turned=face.turned,
    )


def weaker_flange_weld(end: PlatedEnd) -> joints.Weld:
    return measure.weaker((end.flange_weld, end.bottom_flange_weld or end.flange_weld))


def near_end(site: Site, spec: Specification, found: Plated) -> PlatedEnd:
    plate = measure.end_plate(spec, "end plate", found.plies[0], found.points)
    welds = plate_welds(site, spec.joint, site.tip, found.plies[0])
    return plated_end(spec, site.tip, found.face, plate, welds, "beam")
