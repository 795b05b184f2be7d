"""Open sections that are folded from one sheet: plain and lipped C, U, Z and sigma, by thin-walled theory.

A mid-line is the points at which its flats would meet, from the tip of the bottom flange to that of the top one. The
web runs along z, and the bottom flange points to +y.
"""

import cmath
import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.sections.geometry import outlines, polygons
from checks.sections.geometry.properties import assemble, require, require_sizes, size_text
from checks.sections.geometry.torsion import Torsion
from checks.sections.section import Ring, Section

_SQUARE = math.sin(math.radians(2))  # within this a flat is level or upright
_FACETS = 6
THICKEST_FOLDED = 15.0  # mm, EN 1993-1-3 3.2.4


class Flats(NamedTuple):
    """What each flat of a mid-line is. Flat i runs from point i to point i + 1."""

    bottom: int
    top: int
    total: int

    @property
    def web(self) -> range:
        """One flat, or the five of a sigma."""
        return range(self.bottom + 1, self.top)

    @property
    def lipped(self) -> bool:
        return self.bottom > 0 and self.top < self.total - 1


def flats_of(midline: Ring) -> Flats | None:
    """None unless it is a C, U, Z or sigma in its canonical pose, whose lips, of up to two folds, turn inward."""
    points = np.array(midline) @ (1, 1j)
    steps = np.diff(points)
    along = steps / np.abs(steps)
    level = np.abs(along.imag) < _SQUARE
    low, high = (
        np.flatnonzero(level & (np.abs(points.imag[1:] - z) < 2 * _SQUARE * np.abs(steps)))
        for z in (points.imag.min(), points.imag.max())
    )
    if len(low) != 1 or len(high) != 1:
        return None
    flats = Flats(int(low[0]), int(high[0]), len(steps))
    web = along[flats.web.start : flats.web.stop]
    if len(web) not in (1, 5) or max(flats.bottom, flats.total - 1 - flats.top) > 2 or along[flats.bottom].real > 0:
        return None
    upright = (np.abs(web[::2].real) < _SQUARE).all() and (web.imag > -_SQUARE).all()
    in_line = abs((points[flats.top] - points[flats.bottom + 1]).real) < _SQUARE * np.ptp(points.imag)
    return flats if upright and in_line else None


def c_or_z(h: float, top: float, bottom: float, c: float, t: float, *, zed: bool = False) -> Ring:
    """The mid-line from overall sizes. The lips c are square to the flanges, and may be 0."""
    z, side = (h - t) / 2, -1 if zed else 1
    lower, upper = bottom - (t if c else t / 2), side * (top - (t if c else t / 2))
    points = (lower, -z), (0.0, -z), (0.0, z), (upper, z)
    return ((lower, c - h / 2), *points, (upper, h / 2 - c)) if c else points


def sigma(h: float, b: float, c: float, t: float, outer: float, depth: float) -> Ring:
    """The web is straight for `outer` from each face, and then steps in by `depth` at 45°."""
    points, z = c_or_z(h, b, b, c, t), h / 2 - outer
    half = len(points) // 2
    return (*points[:half], (0.0, -z), (depth, depth - z), (depth, z - depth), (0.0, z), *points[half:])


def with_bends(midline: Ring, t: float, r: float) -> Floats:
    """The mid-line with an arc at each fold. `r` is the inner radius; without one the folds are sharp."""
    last = len(midline) - 1
    corners = [outlines.Corner(y, z, r + t / 2 if r and 0 < i < last else 0.0) for i, (y, z) in enumerate(midline)]
    return outlines.rounded(corners, _FACETS)


def sheet_outline(midline: Ring, t: float, r: float) -> shapely.Polygon:
    return shapely.LineString(with_bends(midline, t, r)).buffer(t / 2, cap_style="flat", join_style="mitre")


class Warping(NamedTuple):
    """`Iw` is for a thickness of 1, and `ordinate` is the largest sectorial coordinate."""

    y0: float
    z0: float
    Iw: float
    ordinate: float


def warping(line: Floats) -> Warping:
    """EN 1993-1-3 Annex C: the shear centre is the pole whose sectorial coordinate has no part linear in y and z."""
    (y, z), lengths = line.T, np.hypot(*np.diff(line, axis=0).T)
    fields = np.array([np.ones(len(y)), y, z, np.append(0.0, np.cumsum(y[:-1] * z[1:] - y[1:] * z[:-1]))])
    a, b = fields[:, :-1], fields[:, 1:]
    products = ((2 * a + b) * lengths @ a.T + (a + 2 * b) * lengths @ b.T) / 6
    linear = np.linalg.solve(products[:3, :3], products[:3, 3])
    Iw, omega = products[3, 3] - linear @ products[:3, 3], fields[3] - linear @ fields[:3]
    return Warping(float(linear[2]), float(-linear[1]), float(Iw), float(np.abs(omega).max()))


def overall_sizes(midline: Ring, t: float, flats: Flats) -> tuple[float, float, float, float]:
    """h, the top and the bottom flange, and the shorter lip."""
    points = [complex(*point) for point in midline]
    lengths = [abs(b - a) for a, b in pairwise(points)]

    def beyond(fold: int) -> float:
        """From a point of the mid-line to the outer corner."""
        if not 0 < fold < flats.total:
            return 0.0
        turn = cmath.phase((points[fold + 1] - points[fold]) / (points[fold] - points[fold - 1]))
        return t / 2 * math.tan(abs(turn) / 2)

    def overall(flat: int) -> float:
        return round(lengths[flat] + beyond(flat) + beyond(flat + 1), 1) if 0 <= flat < flats.total else 0.0

    h = round(midline[flats.top][1] - midline[flats.bottom][1] + t, 1)
    return h, overall(flats.top), overall(flats.bottom), min(overall(flats.bottom - 1), overall(flats.top + 1))


def _name(midline: Ring, t: float, flats: Flats) -> str:
    h, top, bottom, c = overall_sizes(midline, t, flats)
    kind = "Z" if midline[flats.top + 1][0] < midline[flats.top][0] else "C" if c else "U"
    widths = size_text(top) + f"/{size_text(bottom)}" * (top != bottom)
    sizes = f"{size_text(h)}x{widths}x{size_text(c, t) if c else size_text(t)}"
    if len(flats.web) == 1:
        return f"{kind} {sizes}"
    (_, face), (y, z), (inner, _) = midline[flats.bottom + 1 : flats.bottom + 4]
    return f"Sigma {sizes}/{size_text(round(z - face + t / 2, 1), round(abs(inner - y), 1))}"


@lru_cache(maxsize=4096)
def folded(midline: Ring, t: float, r: float = 0.0) -> Section:
    """`t` is the nominal thickness and `r` the inner radius of the folds. The mid-line may have any origin."""
    what = "folded section"
    require_sizes(what, t=t)
    lengths = [math.dist(a, b) for a, b in pairwise(midline)]
    require(len(lengths) > 2 and all(t < length < math.inf for length in lengths), what, "a flat is too narrow")
    flats = flats_of(midline)
    if flats is None:
        raise ValueError(f"{what}: it is no C, U, Z or sigma")
    require(r >= 0 and shapely.LineString(midline).is_simple, what, "its folds do not fit")
    line, outline = with_bends(midline, t, r), sheet_outline(midline, t, r)
    require(not outline.interiors, what, "its lips touch")
    It, (y0, z0, Iw, _) = outline.area * t**2 / 3, warping(line)
    constants = Torsion(It, Iw * t, It / t, y0, z0)
    section = assemble(
        _name(midline, t, flats), "folded", "cold-formed", (t, t, r), polygons.rings_of(outline), constants
    )
    y, z = outline.centroid.coords[0]
    return replace(section, midline=tuple((p - y, q - z) for p, q in midline))
