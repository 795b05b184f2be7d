"""Dimensions of plates, bolt patterns, holes, notches and welds, in the coordinates of a face."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from checks import joints
from checks.core.arrays import Floats
from checks.joints import BoltRows, JointPlate, Notch
from checks.sections.section import Ring
from ifctools.geometry.vectors import array_cross
from ifctools.joints.connection import Connection
from ifctools.joints.face import FIT, Face, Tip, size
from ifctools.joints.questions import differs
from ifctools.joints.scene import Fastener, Piece, Site
from ifctools.joints.specification import SLOTTED, Specification, origin
from ifctools.model.elements import BoltGroup, Part, PlatePart, Weld

SEAM = 12.0  # mm in front of a plate at which its welds are looked for
_NEARLY_RECTANGULAR = 0.9  # the share of the rectangle around its bolts that a plate must fill
MOST_CLEARANCE = 8.5  # mm: an oversize hole has 8 at most, EN 1090-2 Table 11
_LARGEST_VENT = 45.0  # mm across a hole without a bolt that is ignored, such as one for galvanising
_ROUND = 0.85  # the least ratio of the narrowest to the widest span of a round hole
_WELD_REACH = 20.0  # mm from a seam to the middle of its weld


class Rectangle(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


def thickness(piece: Piece) -> float:
    assert isinstance(piece.part, PlatePart)
    return size(piece.part.thickness)


def groups_of(bolts: Iterable[Fastener]) -> list[BoltGroup]:
    return sorted({bolt.group.id: bolt.group for bolt in bolts}.values(), key=lambda group: group.entity)


def distinct(values: Iterable[float]) -> list[float]:
    """In rising order, with those that coincide replaced by their mean."""
    runs: list[list[float]] = []
    for value in sorted(values):
        if not runs or value - runs[-1][0] > FIT:
            runs.append([])
        runs[-1].append(value)
    return [size(sum(run) / len(run)) for run in runs]


def places(face: Face, bolts: Sequence[Fastener]) -> Floats:
    return face.local(np.array([bolt.position for bolt in bolts]).reshape(-1, 3))


def grid(joint: Connection, points: Floats, where: str) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The distinct values of both coordinates. There has to be a bolt at each pair of them."""
    first, second = (tuple(distinct(column)) for column in points.T.tolist())
    if len(first) * len(second) != len(points):
        joint.exclude(f"the bolts in {where} do not form full rows and lines")
    return first, second


def weaker(welds: Iterable[joints.Weld]) -> joints.Weld:
    return min(welds, key=lambda weld: weld.throat or math.inf)


def rectangle_around(outline: Floats, points: Floats) -> tuple[Rectangle, float]:
    """As far as the outline reaches from all the points, along both axes, and the share of that which it fills."""
    low, high = outline.min(axis=0), outline.max(axis=0)
    if (np.minimum(outline - low, high - outline) < 0.5).all() and len(outline) == 4:
        return Rectangle(low[0], high[0], low[1], high[1]), 1.0
    polygon = shapely.Polygon(outline).buffer(0)
    limits = np.column_stack([low, high])
    for point in points:
        for k in (0, 1):
            ends = np.array([point, point])
            ends[:, k] = low[k] - 1, high[k] + 1
            chords = shapely.bounds(shapely.get_parts(polygon.intersection(shapely.LineString(ends))))[:, k::2]
            start, end = next((c for c in chords if c[0] <= point[k] <= c[1]), (point[k], point[k]))
            limits[k] = max(limits[k, 0], start), min(limits[k, 1], end)
    found = Rectangle(*limits.ravel().tolist())
    box = shapely.box(found.left, found.bottom, found.right, found.top)
    return found, polygon.intersection(box).area / box.area if box.area else 0.0


def fitted(joint: Connection, name: str, outline: Floats, points: Floats) -> Rectangle:
    """The rectangle that a plate is checked as."""
    found, filled = rectangle_around(outline, points)
    if filled < _NEARLY_RECTANGULAR:
        joint.ask(differs(f"the {name} is far from rectangular, and is checked as a rectangle around its bolts"))
    elif np.abs(np.ptp(outline, axis=0) - (found.right - found.left, found.top - found.bottom)).max() > FIT:
        joint.assumptions.append(f"only the rectangle around the bolts is counted of the {name}")
    return found


def end_plate(spec: Specification, name: str, piece: Piece, bolts: Floats) -> JointPlate:
    """A plate in the face. `bolts` are the y and z of those through it."""
    box = fitted(spec.joint, name, piece.corners[:, 1:], bolts)
    if abs(box.left + box.right) > 2 * FIT:
        spec.joint.assumptions.append(f"the {name} is off-centre: its narrower side is taken for both")
    t, width = thickness(piece), size(2 * min(-box.left, box.right))
    plate = JointPlate(size(box.top), size(box.bottom), width, t, spec.steel(name, t, piece.part))
    return noted(spec, name, plate, origin(piece.part))


def noted(spec: Specification, name: str, plate: JointPlate, source: str) -> JointPlate:
    sizes = f"{size(plate.top - plate.bottom):g} × {plate.width:g} × {plate.t:g}"
    spec.note(f"{name}: height × width × t", sizes, "mm", source)
    spec.note(f"{name}: level of its top", plate.top, "mm", source)
    return plate


def listed(values: Iterable[float]) -> str:
    return ", ".join(f"{value:g}" for value in values)


def pairs(points: Floats) -> tuple[list[float], float]:
    """The levels with a bolt on each side of y = 0, and their gauge. Of several, the most used and narrowest."""
    found = points.tolist()
    twins = [(2 * y, z) for y, z in found if y > FIT and any(abs(y + v) <= FIT and abs(z - w) <= FIT for v, w in found)]
    offers = [
        (distinct(z for g, z in twins if abs(g - gauge) <= FIT), gauge) for gauge in distinct(g for g, _ in twins)
    ]
    levels, gauge = max(offers, key=lambda offer: len(offer[0]), default=([], 0.0))
    own = [abs(y) for y, z in found if abs(abs(y) - gauge / 2) <= FIT and any(abs(z - at) <= FIT for at in levels)]
    return levels, size(2 * sum(own) / len(own)) if own else 0.0


def bolt_rows(spec: Specification, plies: Sequence[Piece], bolts: Sequence[Fastener], points: Floats) -> BoltRows:
    joint, groups = spec.joint, groups_of(bolts)
    levels, gauge = pairs(points)
    if not levels:
        joint.exclude("the bolts are not in pairs, symmetric about the member's web")
    elif extra := len(points) - 2 * len(levels):
        joint.ask(differs(f"{extra} of the {len(points)} bolts lie outside two symmetric lines, and are left out"))
        joint.complete = False
    hole = widest_hole(joint, (ply.part for ply in plies), bolts)
    return noted_rows(spec, BoltRows(spec.bolt(groups, hole), tuple(reversed(levels)), gauge), origin(*groups))


def noted_rows(spec: Specification, rows: BoltRows, source: str) -> BoltRows:
    spec.note("levels of the bolt rows", listed(rows.levels), "mm", source)
    spec.note("gauge", rows.gauge, "mm", source)
    return rows


def notches(tip: Tip) -> tuple[Notch | None, Notch | None]:
    """At the top and at the bottom of this end."""
    member, found = tip.member, [(0.0, 0.0), (0.0, 0.0)]
    for (start, end, _), depths in zip(member.end_cuts, member.notch_depths, strict=False):
        if (start + end < member.length) == (tip.side == "start"):
            length = end if tip.side == "start" else member.length - start
            found = [max(old, (size(depth), size(length))) for old, depth in zip(found, depths, strict=True)]
    top, bottom = (Notch(depth, length) if depth > FIT else None for depth, length in found)
    return top, bottom


def is_trimmed(tip: Tip) -> bool:
    return any((start + end < tip.member.length) == (tip.side == "start") for start, end, _ in tip.member.end_cuts)


def welds_between(
    site: Site, face: Face, first: str, second: str, low: Sequence[float], high: Sequence[float]
) -> list[Weld]:
    """Those that the file says join the two elements, and those on the seam within this box that it leaves open."""
    found = {weld.id: weld for weld in site.scene.welds_of.get(first, ()) if second in weld.related}
    box = [c - _WELD_REACH for c in low], [c + _WELD_REACH for c in high]
    for piece in site.pieces(face):
        if isinstance(piece.part, Weld) and set(piece.part.related) <= {first, second} and piece.overlaps(*box):
            found[piece.part.id] = piece.part
    return list(found.values())


def solids_in(site: Site, face: Face, low: Sequence[float], high: Sequence[float]) -> list[Part]:
    return [piece.part for piece in site.pieces(face) if not isinstance(piece.part, Weld) and piece.overlaps(low, high)]


def on_beam_end(site: Site, face: Face, gap: float) -> list[Part]:
    """What touches a beam just past its end, which lies `gap` from the face."""
    s = site.tip.section
    return solids_in(site, face, (gap + FIT, -s.b / 2, -s.h / 2 - FIT), (gap + 4 * FIT, s.b / 2, s.h / 2 + FIT))


@lru_cache(maxsize=1024)
def _circle(ring: Ring) -> tuple[complex, float, bool]:
    """The centre and diameter of the circle around a hole, and whether the hole is round but for its facets."""
    points = np.array(ring) @ (1, 1j)
    after = np.roll(points, -1)
    areas = (points.conj() * after).imag
    centre = complex(((points + after) * areas).sum() / (3 * areas.sum()) if areas.sum() else points.mean())
    radius = float(np.abs(points - centre).max())
    spans = np.ptp((points * np.exp(1j * np.radians(np.arange(0, 180, 15)))[:, None]).real, axis=1)
    return centre, 2 * radius, bool(spans.min() > _ROUND * spans.max())


def round_holes(plate: PlatePart) -> list[tuple[Floats, float]]:
    """The centre and the diameter of each one that is drawn in the plate."""
    u = np.array(plate.u_axis)
    v, circles = array_cross(np.array(plate.normal), u), map(_circle, plate.holes)
    return [(plate.centre + at.real * u + at.imag * v, size(d)) for at, d, is_round in circles if is_round]


def widest_hole(joint: Connection, plates: Iterable[Part], bolts: Sequence[Fastener]) -> float | None:
    """Of the round holes at these bolts. A slot or a large opening makes the joint depart from the rules."""
    found = []
    for plate in (part for part in plates if isinstance(part, PlatePart) and part.holes):
        u = np.array(plate.u_axis)
        axes = u + 1j * array_cross(np.array(plate.normal), u)
        places = [(complex((bolt.position - plate.centre) @ axes), bolt.group.diameter) for bolt in bolts]
        for centre, diameter, is_round in map(_circle, plate.holes):
            d = next((d for at, d in places if abs(at - centre) < diameter / 2), None)
            if d is None:
                if diameter > _LARGEST_VENT:
                    joint.ask(differs("a plate has an opening, and is checked as if it were whole"))
            elif not is_round or diameter > d + MOST_CLEARANCE:
                joint.ask(differs(SLOTTED))
            elif diameter > d + 0.5:
                found.append(size(diameter))
    return max(found, default=None)
