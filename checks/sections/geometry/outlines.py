"""The outlines of the standard shapes: their corners, anticlockwise about the middle of the bounding box."""

import cmath
import math
from typing import Literal, NamedTuple

import numpy as np

from checks.core.arrays import Floats

_COINCIDENT = 1e-6  # mm


class Corner(NamedTuple):
    y: float
    z: float
    radius: float = 0.0
    role: Literal["sharp", "root", "toe", "bend"] = "sharp"

    @property
    def point(self) -> complex:
        return complex(self.y, self.z)


Corners = list[Corner]


class Flange(NamedTuple):
    """`t` is the thickness halfway along the outstand; `slope` is that of the inner face, and `r` the root radius."""

    b: float
    t: float
    slope: float = 0.0
    r: float = 0.0
    r_toe: float = 0.0

    def thicknesses(self, outstand: float) -> tuple[float, float]:
        """At the root and at the toe."""
        return self.t + self.slope * outstand / 2, self.t - self.slope * outstand / 2


def rounded(corners: Corners, facets: int) -> Floats:
    """A ring with each corner replaced by a tangent arc. A radius that does not fit is reduced until it does."""
    points: list[complex] = []
    for before, corner, after in zip(corners[-1:] + corners[:-1], corners, corners[1:] + corners[:1], strict=True):
        points += _arc(before, corner, after, facets) if corner.radius > 0 else [corner.point]
    distinct = [p for p, q in zip(points, points[1:] + points[:1], strict=True) if abs(p - q) > _COINCIDENT]
    return np.array(distinct).view(float).reshape(-1, 2)


def _arc(before: Corner, corner: Corner, after: Corner, facets: int) -> list[complex]:
    """Two arcs share the edge between them in proportion to their radii."""
    at, radius = corner.point, corner.radius
    heading = cmath.phase(at - before.point)
    turn = math.remainder(cmath.phase(after.point - at) - heading, math.tau)
    room = min(abs(at - other.point) * radius / (radius + max(other.radius, 0)) for other in (before, after))
    setback = min(radius * math.tan(abs(turn) / 2), room)
    start = at - cmath.rect(setback, heading)
    centre = start + 1j * cmath.rect(setback / math.tan(turn / 2), heading)
    return [centre + (start - centre) * cmath.rect(1, turn * k / facets) for k in range(facets + 1)]


def _outstand(face: float, web: float, tip: float, flange: Flange) -> Corners:
    """From the outer corner of a flange's +y tip to its root. `face` is the z of its outer face."""
    root, toe = (face - math.copysign(1, face) * t for t in flange.thicknesses(tip - web))
    return [Corner(tip, face), Corner(tip, toe, flange.r_toe, "toe"), Corner(web, root, flange.r, "root")]


def _with_left(right: Corners) -> Corners:
    return right + [corner._replace(y=-corner.y) for corner in reversed(right)]


def _with_top(bottom: Corners) -> Corners:
    return bottom + [corner._replace(z=-corner.z) for corner in reversed(bottom)]


def i_section(h: float, tw: float, top: Flange, bottom: Flange) -> Corners:
    lower, upper = _outstand(-h / 2, tw / 2, bottom.b / 2, bottom), _outstand(h / 2, tw / 2, top.b / 2, top)
    return _with_left(lower + upper[::-1])


def tee(h: float, tw: float, flange: Flange, stem_slope: float, r_stem: float = 0.0) -> Corners:
    """The stem is `tw` thick at half the depth, and `r_stem` rounds its tip."""
    tip, root = tw / 2 - stem_slope * h / 2, tw / 2 + stem_slope * (h / 2 - flange.t)
    return _with_left([Corner(tip, -h / 2, r_stem), *_outstand(h / 2, root, flange.b / 2, flange)[::-1]])


def channel(h: float, tw: float, flange: Flange) -> Corners:
    tip = flange.b / 2
    return _with_top([Corner(-tip, -h / 2), *_outstand(-h / 2, tw - tip, tip, flange)])


def zed(h: float, tw: float, flange: Flange) -> Corners:
    """The bottom flange points to +y. The width of a flange includes the web."""
    lower = [Corner(-tw / 2, -h / 2), *_outstand(-h / 2, tw / 2, flange.b - tw / 2, flange)]
    return lower + [corner._replace(y=-corner.y, z=-corner.z) for corner in lower]


def angle(h: float, b: float, t: float, r: float = 0.0, r_toe: float = 0.0) -> Corners:
    lower = _outstand(-h / 2, t - b / 2, b / 2, Flange(b, t, 0.0, r, r_toe))
    return [Corner(-b / 2, -h / 2), *lower, Corner(t - b / 2, h / 2, r_toe, "toe"), Corner(-b / 2, h / 2)]


def plain_channel(h: float, b: float, t: float, r_inner: float = 0.0) -> Corners:
    """Bent from one sheet, as `lipped_channel`."""
    y, z = b / 2, -h / 2
    outside = Corner(-y, z, r_inner and r_inner + t, "bend")
    return _with_top([outside, Corner(y, z), Corner(y, z + t), Corner(t - y, z + t, r_inner, "bend")])


def lipped_channel(h: float, b: float, t: float, lip: float, r_inner: float = 0.0) -> Corners:
    """All sizes are overall. Without an inner radius, the outer corners are sharp too."""
    y, z, r_outer = b / 2, -h / 2, r_inner and r_inner + t
    outside = [Corner(-y, z, r_outer, "bend"), Corner(y, z, r_outer, "bend"), Corner(y, z + lip)]
    inside = [Corner(y - t, z + lip), Corner(y - t, z + t, r_inner, "bend"), Corner(t - y, z + t, r_inner, "bend")]
    return _with_top(outside + inside)


def rectangle(h: float, b: float, r: float = 0.0) -> Corners:
    return _with_top([Corner(-b / 2, -h / 2, r, "bend"), Corner(b / 2, -h / 2, r, "bend")])


def rectangular_tube(h: float, b: float, t: float, r_outer: float, r_inner: float) -> tuple[Corners, Corners]:
    """The outside, and the void clockwise."""
    return rectangle(h, b, r_outer), rectangle(h - 2 * t, b - 2 * t, r_inner)[::-1]


def circle(diameter: float, facets: int) -> Floats:
    return (diameter / 2 * np.exp(2j * np.pi * np.arange(facets) / facets)).view(float).reshape(-1, 2)
