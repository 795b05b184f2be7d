"""Polygons and their integrals. A shape is a list of rings of (y, z): boundaries anticlockwise, voids clockwise."""

import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.sections.section import Ring

SEAM = 0.5  # mm: pieces this close are one
_EDGES_TRIED = 100
_TIE = 0.999  # of the greatest length


class Moments(NamedTuple):
    """Area, centroid, and second moments about the centroid."""

    A: float
    y: float
    z: float
    Iy: float
    Iz: float
    Iyz: float


def rings_of(figure: BaseGeometry) -> list[Floats]:
    """Without their closing points."""
    pieces = shapely.get_parts(shapely.orient_polygons(figure))
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(pieces)]


def figure_of(rings: Sequence[Ring]) -> BaseGeometry:
    """What lies inside an odd number of the rings."""
    solids = (shapely.Polygon(ring).buffer(0) for ring in rings if len(ring) > 2)
    return reduce(shapely.symmetric_difference, solids, shapely.Polygon())


def joined(pieces: Sequence[BaseGeometry], gap: float) -> BaseGeometry:
    """The union, with the gaps between the pieces closed up to this width."""
    return shapely.union_all(shapely.buffer(pieces, gap / 2, join_style="mitre")).buffer(-gap / 2, join_style="mitre")


def main_direction(vectors: Floats, tolerance: float) -> float:
    """The angle, within ±45°, that the greatest length of these edges runs along or across. Zero wins a tie."""
    lengths = np.hypot(*vectors.T)
    longest = np.argsort(-lengths, kind="stable")[:_EDGES_TRIED]
    angles = np.arctan2(vectors[longest, 1], vectors[longest, 0])
    trials = np.append(0.0, (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4)
    following = (np.abs(np.sin(2 * (trials[:, None] - angles))) < 2 * tolerance) @ lengths[longest]
    return float(trials[np.argmax(following > _TIE * following.max())])


def edges(rings: Sequence[Floats]) -> Floats:
    """Four rows: y and z of each edge's start, then of its end."""
    ends = [part for ring in rings for part in (ring[1:], ring[:1])]
    return np.concatenate([np.concatenate(rings).T, np.concatenate(ends).T])


def moments(sides: Floats) -> Moments:
    y1, z1, y2, z2 = sides
    cross = y1 * z2 - y2 * z1
    A = float(cross.sum()) / 2
    y = float(cross @ (y1 + y2)) / (6 * A)
    z = float(cross @ (z1 + z2)) / (6 * A)
    Iy = float(cross @ (z1 * z1 + z1 * z2 + z2 * z2)) / 12 - A * z * z
    Iz = float(cross @ (y1 * y1 + y1 * y2 + y2 * y2)) / 12 - A * y * y
    Iyz = float(cross @ (y1 * (2 * z1 + z2) + y2 * (z1 + 2 * z2))) / 24 - A * y * z
    return Moments(A, y, z, Iy, Iz, Iyz)


def wagner_integral(sides: Floats) -> float:
    """∫ z (y² + z²) dA."""
    y1, z1, y2, z2 = sides
    cubic = (z1 + z2) * (z1 * z1 + z2 * z2) / 20
    mixed = (y1 * y1 * (3 * z1 + z2) + 2 * y1 * y2 * (z1 + z2) + y2 * y2 * (z1 + 3 * z2)) / 60
    return float((y1 * z2 - y2 * z1) @ (cubic + mixed))


def _above(sides: Floats, levels: Floats) -> tuple[Floats, Floats]:
    """The area above each level, and its first moment about that level."""
    y1, z1, y2, z2 = sides
    run = np.divide(y2 - y1, z2 - z1, out=np.zeros_like(y1), where=np.abs(z2 - z1) > 1e-9)
    start = z1 - levels[:, None]
    low, high = np.maximum(start, 0), np.maximum(z2 - levels[:, None], 0)
    y_low, y_high = y1 + run * (low - start), y1 + run * (high - start)
    area = ((y_low + y_high) * (high - low)).sum(axis=1) / 2
    moment = ((y_low * (2 * low + high) + y_high * (low + 2 * high)) * (high - low)).sum(axis=1) / 6
    return area, moment


def plastic_modulus(sides: Floats, A: float) -> float:
    """About the equal-area axis parallel to y, for a shape centred on its centroid."""
    level = np.zeros(1)
    area, moment = _above(sides, level)
    if abs(area[0] - A / 2) > 1e-9 * A:
        low, high = sides[1].min(), sides[1].max()
        for _ in range(3):
            levels = np.linspace(low, high, 13)
            areas, _ = _above(sides, levels)
            k = int(np.clip(np.count_nonzero(areas > A / 2), 1, 12))
            low, high = levels[k - 1], levels[k]
        level = np.interp([-A / 2], -areas, levels)
        _, moment = _above(sides, level)
    return float(2 * moment[0] + A * level[0])


def crossings(sides: Floats, z: float) -> list[float]:
    """The y at which a line of constant z enters and leaves the shape, in order."""
    y1, z1, y2, z2 = sides[:, (sides[1] > z) != (sides[3] > z)]
    return sorted((y1 + (y2 - y1) * (z - z1) / (z2 - z1)).tolist())


def transposed(sides: Floats) -> Floats:
    """The same shape with y and z exchanged."""
    return sides[::-1]
