"""A bar divided into cells, within each of which its cross-section is constant or changes smoothly."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.ifc.shapes.solids import Slicer

_NOISE = 0.3  # mm
_SAME_AREA = 0.002
_TO_THE_BOUNDS = 0.999 * math.sqrt(3)  # from the middle of a cell, times its Gauss points
_LONG_CELL = 15.0  # mm: a web post, or a thick plate
_FEW_LEVELS = 16
_MOST_LEVELS = 400
_GAUSS_POINTS = 0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6


class Cut:
    """The cross-section at one z."""

    __slots__ = ("area", "bounds", "figure", "rings", "z")

    def __init__(self, z: float, figure: BaseGeometry) -> None:
        self.z, self.figure = z, figure
        self.area: float = figure.area
        self.rings = len(shapely.get_rings(shapely.get_parts(figure)))
        self.bounds: tuple[float, ...] = figure.bounds

    @property
    def size(self) -> float:
        left, bottom, right, top = self.bounds
        return max(right - left, top - bottom)

    def matches(self, other: "Cut") -> bool:
        """Equal but for the rounding of coordinates."""
        if not (self.area and other.area):
            return self.area == other.area
        if abs(self.area - other.area) > 0.005 * self.area + 0.05 * self.figure.length:
            return False
        if self.rings != other.rings:  # a slit in a deep web takes next to no area
            return False
        slack = _NOISE + 5e-4 * self.size
        return all(abs(a - b) < slack for a, b in zip(self.bounds, other.bounds, strict=True))


def pieces_in(figure: BaseGeometry) -> int:
    """Its separate pieces less its voids. Each hole through a wall adds one, and a notch in an edge adds none."""
    parts = shapely.get_parts(figure)
    return 0 if figure.is_empty else 2 * len(parts) - len(shapely.get_rings(parts))


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    low: float
    high: float
    cuts: tuple[Cut, Cut]  # at the Gauss points
    constant: bool

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def volume(self) -> float:
        return self.length * (self.cuts[0].area + self.cuts[1].area) / 2

    def is_like(self, section: Cut) -> bool:
        return section.matches(self.cuts[0]) and section.matches(self.cuts[1])


@dataclass(frozen=True, eq=False)
class SlicedBody:
    """A body whose section varies: in the cells that are `unlike` the `full` one, it is still to be read."""

    slicer: Slicer
    cells: list[Cell]
    full: Cut
    unlike: frozenset[Cell]
    tapered: bool  # by more than notches


class Straightened(Slicer):
    """A bent body with each cut moved back onto one line. `path` runs through the centroids of its whole sections."""

    def __init__(self, slicer: Slicer, cells: list[Cell]) -> None:
        vars(self).update(vars(slicer))
        cuts = [cut for cell in cells for cut in cell.cuts]
        areas, lengths = np.array([cut.area for cut in cuts]), np.repeat([cell.length for cell in cells], 2)
        usual = np.quantile(areas, 0.5, weights=lengths, method="inverted_cdf")
        whole = np.abs(areas - usual) <= _SAME_AREA * usual
        pieces = np.array([pieces_in(cut.figure) for cut in cuts])
        whole &= pieces == pieces[whole].min()
        points = np.array([(*cut.figure.centroid.coords[0], cut.z) if cut.area else (0.0,) * 3 for cut in cuts])
        pairs, both = points.reshape(-1, 2, 3), whole.reshape(-1, 2).all(axis=1)
        middle = pairs[both].mean(axis=1, keepdims=True)
        pairs[both] = middle + (pairs[both] - middle) * _TO_THE_BOUNDS
        self.path: Floats = points[whole]
        self._known = {cut.z: cut.figure for cut in cuts}

    def _shift(self, z: float) -> Floats:
        path = self.path
        if len(path) < 2:
            return np.zeros(2)
        i = int(np.clip(path[:, 2].searchsorted(z), 1, len(path) - 1))
        return (path[i - 1] + (path[i] - path[i - 1]) * (z - path[i - 1, 2]) / (path[i, 2] - path[i - 1, 2]))[:2]

    def at(self, z: float) -> BaseGeometry:
        shift = self._shift(z)
        return shapely.transform(self._known.get(z) or super().at(z), lambda points: points - shift)

    def as_built(self, point: Vec) -> Vec:
        return vec(np.add(point, (*self._shift(point[2]), 0.0)))


def cells_of(slicer: Slicer) -> list[Cell]:
    """From the first material to the last."""
    size = max(float(np.ptp(mesh.vertices[:, :2], axis=0).max()) for mesh in slicer.meshes)
    levels = _thinned(np.sort(slicer.levels()), size)
    cells = []
    for low, high in pairwise(levels):
        first, second = (Cut(z, slicer.at(z)) for z in (low + share * (high - low) for share in _GAUSS_POINTS))
        cells.append(Cell(low, high, (first, second), first.matches(second)))
    filled = [i for i, cell in enumerate(cells) if cell.volume > 0]
    if not filled:
        raise Unreadable("its body has no volume: it has no length, is not closed, or is cut away entirely")
    return cells[filled[0] : filled[-1] + 1]


def _thinned(levels: Floats, size: float) -> list[float]:
    """Where levels crowd, as around a faceted hole, only some are kept. The bounds of longer cells always are."""
    apart = [float(levels[0])]
    for level in np.unique(levels.round(3)).tolist():
        if level - apart[-1] > _NOISE:
            apart.append(level)
    if len(apart) <= _FEW_LEVELS:
        return apart
    step = max(min(size / 8, 50.0), (apart[-1] - apart[0]) / _MOST_LEVELS)
    long = min(step, _LONG_CELL) if len(apart) < 10 * _MOST_LEVELS else step
    kept = apart[:1]
    for before, level, after in zip(apart, apart[1:], [*apart[2:], math.inf], strict=False):
        if level - kept[-1] >= step or max(level - before, after - level) >= long:
            kept.append(level)
    return kept
