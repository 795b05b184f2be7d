"""The mid-line, thickness and fold radius of an outline that is bent from one sheet."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.sections.geometry.folded import THICKEST_FOLDED, sheet_outline
from checks.sections.section import Ring

_SHORTEST_FLAT = 0.025  # of the developed width, and two thicknesses: a shorter edge is a facet of a fold
_IN_LINE = math.radians(3)
_MISFIT = 0.1  # of the area: folds may be drawn with few facets
_SHARP = 0.1  # mm of radius


class Unfolded(NamedTuple):
    midline: Ring
    t: float
    r: float


def unfolded(ring: Floats) -> Unfolded | None:
    """`ring` runs anticlockwise. None unless it is a strip of one thickness with straight flats."""
    outline, points = shapely.Polygon(ring), ring @ (1, 1j)
    thin = outline.length**2 - 16 * outline.area
    t = (outline.length - math.sqrt(max(thin, 0.0))) / 4
    edges = np.roll(points, -1) - points
    turns = np.angle(edges / np.roll(edges, 1))
    tips = np.flatnonzero((np.abs(edges) < 1.5 * t) & (turns + np.roll(turns, -1) > 0.9 * np.pi))
    if t > THICKEST_FOLDED or len(tips) != 2:
        return None
    face = points[tips[0] + 1 : tips[1] + 1]
    t = round(float(min(abs((edges[tip] * np.conj(edges[tip - 1])).imag / edges[tip - 1]) for tip in tips)), 2)
    found = _along(face, t, max(2 * t, _SHORTEST_FLAT * outline.length / 2)) if t and len(face) > 3 else None
    if found is None or outline.symmetric_difference(sheet_outline(*found)).area > _MISFIT * outline.area:
        return None
    return found


def _along(face: np.ndarray, t: float, shortest: float) -> Unfolded | None:
    """From one face of the strip, which has the steel on its left."""
    edges = np.diff(face)
    is_flat = np.abs(edges) > shortest
    is_flat[[0, -1]] = True
    along = edges[is_flat] / np.abs(edges[is_flat])
    start, end = (ends[is_flat] + 0.5j * t * along for ends in (face[:-1], face[1:]))
    turns = np.angle(along[1:] / along[:-1])
    if not len(folds := np.flatnonzero(np.abs(turns) > _IN_LINE)) or np.abs(turns).max() > np.pi - _IN_LINE:
        return None
    setback = ((start[folds + 1] - end[folds]) * np.conj(along[folds + 1])).imag / -np.sin(turns[folds])
    points = np.array([start[0], *(end[folds] + setback * along[folds]), end[-1]])
    r = float(np.median(setback / np.tan(np.abs(turns[folds]) / 2))) - t / 2
    return Unfolded(tuple((p.real, p.imag) for p in points.tolist()), t, round(r, 1) if r > _SHARP else 0.0)
