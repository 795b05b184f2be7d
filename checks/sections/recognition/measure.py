"""Measuring an outline whose edges are parallel to the axes and whose bounding box is centred on the origin.

Each shape is read off a few cuts, then accepted only if the whole outline follows the shape that was read.
"""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from checks.core.arrays import Floats
from checks.sections.catalogue.sizes import Size
from checks.sections.geometry import outlines, polygons
from checks.sections.geometry.outlines import Corners, Flange
from checks.sections.geometry.polygons import crossings
from checks.sections.section import Plate

NOISE = 0.2  # mm
_EASED_EDGE = 0.4  # of the wall: the rounding that a nominally sharp corner may have
_LARGEST_TOE = 1.2  # radius, of the thickest wall
_LARGEST_ROOT = 0.6  # radius, of the outstand
_THICKEST_WEB = 0.6  # of the width
_CORNER_REACH = 1.15  # radii
_SMALLEST_SLOPE = 0.015
_THICKEST_BENT = 8.0  # mm: up to here, an open shape of one thickness is a lipped channel or a hat, not a girder
_OCTAGON = 0.895  # its share of the circle round it is 0.900
_LEAST_RADIUS = 0.92  # of the largest, among the vertices of a circle
_MOST_OVAL = 0.015  # the difference of a circle's principal second moments, over their sum


def _mm(length: float) -> float:
    """Without the noise of single precision."""
    return round(float(length), 2)


def _same(a: float, b: float) -> bool:
    return abs(a - b) <= NOISE + 0.002 * max(abs(a), abs(b))


def _corner_radii(ring: Floats, corners: Corners) -> tuple[Floats, Floats] | None:
    """How each corner is rounded, and how far its nearest vertex stands off the edges (a chamfer's does not).

    None if the ring leaves the polygon of these corners anywhere else.
    """
    points, ideal = ring[:, 0] + 1j * ring[:, 1], np.array([corner.point for corner in corners])
    offsets = points[:, None] - ideal
    nearest = offsets[np.abs(offsets).argmin(axis=0), np.arange(len(ideal))]
    u, v = np.abs(nearest.real), np.abs(nearest.imag)
    radii = np.where(u + v > 2 * NOISE, u + v + np.sqrt(2 * u * v), 0.0)  # of the tangent arc through that vertex

    middles = (points + np.concatenate([points[1:], points[:1]])) / 2
    offsets = np.concatenate([offsets, middles[:, None] - ideal])
    sides = np.concatenate([ideal[1:], ideal[:1]]) - ideal
    if np.abs(sides).min() < 1e-6:
        return None
    on_side = np.abs(offsets - np.clip((offsets / sides).real, 0, 1) * sides) <= 1.5 * NOISE
    in_corner = np.abs(offsets) <= _CORNER_REACH * radii + NOISE
    return (radii, np.minimum(u, v)) if (on_side | in_corner).any(axis=1).all() else None


def _with_radii(size: Size, ring: Floats, corners: Corners, outstand: float) -> Size | None:
    found = _corner_radii(ring, corners)
    if found is None:
        return None
    radii: dict[str, list[float]] = {"sharp": [], "root": [], "toe": []}
    for corner, radius in zip(corners, found[0].tolist(), strict=True):
        radii[corner.role].append(radius)
    thick = max(size.tw, size.tf)
    if (
        max(radii["sharp"]) > _EASED_EDGE * thick
        or max(radii["toe"]) > _LARGEST_TOE * thick
        or max(radii["root"]) > _LARGEST_ROOT * outstand
    ):
        return None
    chamfered = any(corner.role == "root" and off < NOISE for corner, off in zip(corners, found[1], strict=True))
    r = 0.0 if chamfered else min(radii["root"])
    toe = min(max(radii["toe"]), size.tf - size.slope * outstand / 2)
    return size._replace(r=round(r, 1), r_toe=round(toe, 1))


def _flange(across: Floats, web: float, tip: float, width: float, top: bool) -> Flange | None:
    """From two cuts through the outstand, clear of its root and its toe."""
    thicknesses = []
    for share in (0.5, 0.7):
        cut = crossings(across, web + share * (tip - web))
        if len(cut) not in (2, 4):
            return None
        thicknesses.append(cut[-1] - cut[-2] if top else cut[1] - cut[0])
    slope = (thicknesses[0] - thicknesses[1]) / (0.2 * (tip - web))
    tapered = slope > _SMALLEST_SLOPE and slope * (tip - web) > 2 * NOISE
    return Flange(_mm(width), _mm(thicknesses[0]), round(slope, 3) if tapered else 0.0)


def _alike(a: Flange, b: Flange) -> bool:
    return _same(a.b, b.b) and _same(a.t, b.t)


def _web(sides: Floats, h: float, b: float) -> list[float] | None:
    """The y of its two faces."""
    web, lower, lowest = (crossings(sides, z) for z in (0.0, -h / 4, -h / 3))
    if len(web) == len(lower) == len(lowest) == 2 and abs(lower[1] - lowest[1]) < 0.01 < web[1] - lower[1]:
        web = lower  # the root of a shallow tee reaches past the middle
    return web if len(web) == 2 and web[1] - web[0] <= _THICKEST_WEB * b else None


def open_shape(ring: Floats) -> Size | None:
    """An I, tee, channel or angle that stands in its canonical pose."""
    sides = polygons.edges([ring])
    b, h = (2 * ring.max(axis=0)).tolist()
    if not (web := _web(sides, h, b)):
        return None
    tw = _mm(web[1] - web[0])
    at_edge, centred = _same(web[0], -b / 2), abs(web[0] + web[1]) <= 2 * NOISE
    top_cut, bottom_cut = (crossings(sides, sign * (h / 2 - min(tw / 4, 1.0))) for sign in (1, -1))
    if not (at_edge or centred) or len(top_cut) != 2 or len(bottom_cut) != 2:
        return None
    across = polygons.transposed(sides)

    def flange(cut: list[float], top: bool) -> Flange | None:
        tip = b / 2 if cut[1] > b / 2 - _EASED_EDGE * tw else cut[1]
        return _flange(across, web[1], tip, b if at_edge else 2 * tip, top) if cut[1] > web[1] + tw / 4 else None

    top, bottom = flange(top_cut, True), flange(bottom_cut, False)
    if centred:
        return _i_or_tee(ring, h, b, tw, top, bottom) if top else None
    return _channel_or_angle(ring, h, b, tw, top, bottom) if bottom else None


def _i_or_tee(ring: Floats, h: float, b: float, tw: float, top: Flange, bottom: Flange | None) -> Size | None:
    size = Size("tee", _mm(h), top.b, tw, top.t, slope=top.slope)
    if bottom is None:
        return _with_radii(size, ring, outlines.tee(h, tw, top, top.slope), (b - tw) / 2)
    bottom = top if _alike(top, bottom) else bottom
    size = size._replace(shape="I", bottom=None if bottom is top else (bottom.b, bottom.t))
    return _with_radii(size, ring, outlines.i_section(h, tw, top, bottom), (min(top.b, bottom.b) - tw) / 2)


def _channel_or_angle(ring: Floats, h: float, b: float, tw: float, top: Flange | None, bottom: Flange) -> Size | None:
    if top and _alike(top, bottom):
        size = Size("channel", _mm(h), top.b, tw, top.t, slope=top.slope)
        return _with_radii(size, ring, outlines.channel(h, tw, top), b - tw)
    if not top and h > b - NOISE and _same(tw, bottom.t):
        size = Size("angle", _mm(max(h, b)), _mm(h if _same(h, b) and h > b else b), tw, tw)
        return _with_radii(size, ring, outlines.angle(h, b, tw), b - tw)
    return None


def rectangular(rings: Sequence[Floats]) -> Size | None:
    """A flat, or a tube with one wall thickness, standing with h ≥ b."""
    b, h = (2 * rings[0].max(axis=0)).tolist()
    outer = _corner_radii(rings[0], outlines.rectangle(h, b)) if h > b - NOISE else None
    if outer is None:
        return None
    h, b = (_mm((h + b) / 2),) * 2 if abs(h - b) < NOISE else (_mm(h), _mm(b))
    if len(rings) == 1:
        return Size("flat", h, b, b, b) if outer[0].max() ** 2 < 0.01 * h * b else None
    sides = polygons.edges(rings)
    cuts = crossings(sides, 0.0) + crossings(polygons.transposed(sides), 0.0)
    if len(cuts) != 8:
        return None
    walls = [leaves - enters for enters, leaves in zip(cuts[::2], cuts[1::2], strict=True)]
    t = _mm(sum(walls) / 4)
    inner = _corner_radii(rings[1], outlines.rectangle(h - 2 * t, b - 2 * t))
    if inner is None or not _same(min(walls), max(walls)) or np.ptp(outer[0]) > t:
        return None
    r, r_inner = min(float(outer[0].max()), b / 2), min(float(inner[0].min()), b / 2 - t)
    return Size("RHS", h, b, t, t, round(r, 1), r_inner=round(r_inner, 1))


def _circle(ring: Floats) -> tuple[float, float] | None:
    """The diameter through the vertices, and the share of that circle which the ring fills."""
    radii = np.hypot(*ring.T)
    if len(ring) < 8 or radii.min() < _LEAST_RADIUS * radii.max():
        return None
    radius = float(np.median(radii[radii > radii.max() - NOISE]))
    _, _, _, Iy, Iz, Iyz = shape = polygons.moments(polygons.edges([ring]))
    share = abs(shape.A) / (math.pi * radius**2)
    is_round = share > _OCTAGON and math.hypot(Iy - Iz, 2 * Iyz) < _MOST_OVAL * abs(Iy + Iz)
    return (2 * radius, share) if is_round else None


def circular(rings: Sequence[Floats]) -> tuple[Size, float] | None:
    """A round bar or tube about the origin, and the share of its circle that the facets fill."""
    outer = _circle(rings[0])
    if outer is None:
        return None
    d = _mm(outer[0])
    if len(rings) == 1:
        return Size("round", d, d, d, d), outer[1]
    inner = _circle(rings[1])
    if inner is None:
        return None
    t = _mm((outer[0] - inner[0]) / 2)
    return Size("CHS", d, d, t, t), outer[1]


def _main_levels(sides: Floats) -> list[float]:
    """The four heights that have most horizontal boundary: the faces of the flanges."""
    y1, z1, y2, _ = sides[:, np.abs(sides[1] - sides[3]) < NOISE]
    lengths: dict[float, float] = {}
    for z, length in sorted(zip(z1.tolist(), np.abs(y2 - y1).tolist(), strict=True), key=lambda edge: -edge[1]):
        level = next((known for known in lengths if abs(known - z) <= NOISE), _mm(z))
        lengths[level] = lengths.get(level, 0.0) + length
    return sorted(sorted(lengths, key=lambda level: -lengths[level])[:4])


def _band(sides: Floats, role: Literal["flange", "web"], low: float, high: float) -> list[Plate]:
    """The plates between two heights, from the narrowest of three cuts."""
    cuts = [crossings(sides, low + share * (high - low)) for share in (0.3, 0.5, 0.7)]
    cut = [_mm(y) for y in min(cuts, key=lambda cut: sum(cut[1::2]) - sum(cut[::2]))]
    faces = zip(cut[::2], cut[1::2], strict=True)
    return [Plate(role, (y1 + y2) / 2, (low + high) / 2, _mm(y2 - y1), _mm(high - low)) for y1, y2 in faces]


def girder_plates(rings: Sequence[Floats]) -> tuple[Plate, ...] | None:
    """The plates of a box or twin-web girder whose webs are upright: flanges on top, two webs, flanges below."""
    sides = polygons.edges(rings)
    heights = _main_levels(sides)
    if len(heights) != 4:
        return None
    bottom, top = _band(sides, "flange", *heights[:2]), _band(sides, "flange", *heights[2:])
    webs = _band(sides, "web", *heights[1:3])
    if len(webs) != 2 or not {len(bottom), len(top)} <= {1, 2}:
        return None
    plates = bottom + webs + top
    slender = all(p.depth > p.width if p.role == "web" else p.width > p.depth for p in plates)
    walls = [min(p.width, p.depth) for p in plates]
    bent = len(rings) == 1 and _same(min(walls), max(walls)) and max(walls) <= _THICKEST_BENT
    return tuple(sorted(plates, key=lambda p: (-p.z, p.y))) if slender and not bent else None
