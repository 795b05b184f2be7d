"""Read how the section varies along a body that is no prism."""

import math
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.sections import Section, identify
from checks.sections.geometry import polygons
from checks.sections.recognition.inscribed import Inscribed, inscribed
from checks.sections.variation import Station, Variation
from ifctools.ifc.recognition.cells import Cell, SlicedBody, pieces_in
from ifctools.ifc.recognition.irregularities import LONGEST_SLOT, longest_end_cut

GROWTH = 0.05  # of the depth or the area, from one station of a taper to the next
PER_LENGTH = 24  # stations in a taper that runs the whole length, at least
STEEPEST = 0.9  # a face with a greater slope cuts an end, and is no taper
_INSIDE = 0.2  # mm: a cell is sliced this far from its bounds
_SHORTEST = 2.0  # mm: of a cell that is read
_THICKEST_STIFFENER = 100.0  # mm
_COVERED = 0.005  # of the area: what rounding may leave out
_OFF_CENTRE = 0.02  # of the width
_USED = 0.5  # of the area: the least that an I must take of a shape that is none
_WITH_A_WEB = ("I", "tee", "custom")
_AS_DRAWN = ("RHS", "CHS", "plated", "flat", "round")


class Reading(NamedTuple):
    variation: Variation | None  # None for a prism
    pierced: tuple[tuple[Cell, ...], ...]  # runs of cells with holes or openings in them


class Placing(NamedTuple):
    """From the slicer's x, y, z and 1 to the member's x, and to y and z of its section's canonical pose."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    z: tuple[float, ...]


@lru_cache(maxsize=1024)
def read_variation(body: SlicedBody, section: Section, placing: Placing, length: float) -> Reading | None:
    """None if some length of it has no section that can be checked."""
    if section.shape not in (*_WITH_A_WEB, *_AS_DRAWN) or section.parts:
        return None
    reader = _Reader(body, section, placing, length)
    found = list(map(reader.stations, body.cells))
    read = [i for i, own in enumerate(found) if own]
    if not read or not reader.ends_are_cuts(body.cells[: read[0]], body.cells[read[-1] + 1 :]):
        return None
    if None in found[read[0] : read[-1]]:
        return None
    stations = _without_repeats([station for own in found for station in own or ()][:: reader.sense])
    inner = body.cells[read[0] : read[-1]]
    pierced = tuple(tuple(run) for is_pierced, run in groupby(inner, reader.is_pierced) if is_pierced)
    return Reading(_variation(stations, section, length, tapered=body.tapered), pierced)


def _variation(stations: list[Station], section: Section, length: float, *, tapered: bool) -> Variation | None:
    other = [station for station in stations if station.section is not section]
    at_ends = not tapered and all(_is_notch(station, section, length) for station in other)
    return Variation(tuple(stations), at_ends) if other else None


def _is_notch(station: Station, whole: Section, length: float) -> bool:
    """Near an end, a flange is cut away or cut narrower. Thinner plates are another section."""
    own = station.section
    same_plates = own.shape != "I" or math.isclose(own.tf, whole.tf, rel_tol=0.03)
    near = min(station.x, length - station.x) <= longest_end_cut(whole.h) + _SHORTEST
    return near and whole.shape == "I" and same_plates and own.tw > 0.97 * whole.tw


def _without_repeats(stations: list[Station]) -> list[Station]:
    runs = [list(run) for _, run in groupby(stations, lambda one: (one.section, round(one.rise), one.up, one.Iy))]
    return [station for run in runs for station in (run if len(run) < 3 else (run[0], run[-1]))]


class _Reader:
    def __init__(self, body: SlicedBody, section: Section, placing: Placing, length: float) -> None:
        self._body, self._section, self._length = body, section, length
        self._x, self._across = placing.x, np.array([placing.y, placing.z])
        self.sense = 1 if placing.x[2] > 0 else -1
        self._own = self._figure(body.full.figure, body.full.z)
        self._pieces = pieces_in(body.full.figure)
        self._size = max(cut.size for cell in body.cells for cut in cell.cuts if cut.area)

    def _figure(self, figure: BaseGeometry, z: float) -> BaseGeometry:
        across = self._across
        return shapely.transform(figure, lambda points: points @ across[:, :2].T + across[:, 2] * z + across[:, 3])

    def _place(self, z: float) -> float:
        return round(self._x[2] * z + self._x[3], 2)

    def ends_are_cuts(self, *ends: list[Cell]) -> bool:
        return all(sum(cell.length for cell in cells) <= max(longest_end_cut(self._size), self._size) for cells in ends)

    def is_pierced(self, cell: Cell) -> bool:
        if cell not in self._body.unlike:
            return False
        cuts = [cut for cut in cell.cuts if pieces_in(cut.figure) > self._pieces]
        beside = cell.length > LONGEST_SLOT and all(self._covers(self._figure(cut.figure, cut.z)) for cut in cuts)
        return bool(cuts) and not beside

    def _covers(self, figure: BaseGeometry) -> bool:
        return bool(self._own.difference(figure).area < _COVERED * self._own.area)

    def stations(self, cell: Cell) -> list[Station] | None:
        """Empty for a cell that its neighbours stand for, and None for one that cannot be read."""
        if cell not in self._body.unlike:
            return [Station.plain(self._place(z), self._section) for z in (cell.low, cell.high)]
        if cell.length < _SHORTEST or self.is_pierced(cell):
            return []
        if not all(cut.area for cut in cell.cuts):
            return None
        first, second = (self._figure(cut.figure, cut.z) for cut in cell.cuts)
        slopes = np.subtract(second.bounds, first.bounds)[[1, 3]] / (cell.cuts[1].z - cell.cuts[0].z)
        if np.abs(slopes).max() > STEEPEST:
            return self._steep(cell, first, second)
        if cell.constant:
            one = self._station(cell.low, first, slopes)
            found = [one, one and one._replace(x=self._place(cell.high))]
        else:
            found = [self._sliced(cell, z, slopes) for z in self._levels(cell, slopes).tolist()]
        if all(found):
            return list(filter(None, found))
        stiffener = cell.length <= _THICKEST_STIFFENER and first.area > self._own.area
        return [] if stiffener else None

    def _steep(self, cell: Cell, *figures: BaseGeometry) -> list[Station] | None:
        """The slope of an end, or the side of a notch."""
        cells = self._body.cells
        if min(cell.high - cells[0].low, cells[-1].high - cell.low) <= self._size:
            return []
        found = [self._station(cut.z, own, np.zeros(2)) for cut, own in zip(cell.cuts, figures, strict=True)]
        return list(filter(None, found)) if all(found) else None

    def _levels(self, cell: Cell, slopes: Floats) -> Floats:
        (a, b), run = cell.cuts, cell.cuts[1].z - cell.cuts[0].z
        rate = max(abs(slopes[1] - slopes[0]) / min(a.size, b.size), abs(b.area - a.area) / run / min(a.area, b.area))
        count = math.ceil(cell.length * max(rate / GROWTH, PER_LENGTH / self._length))
        return np.linspace(cell.low, cell.high, min(count, 2 * PER_LENGTH) + 1)

    def _sliced(self, cell: Cell, z: float, slopes: Floats) -> Station | None:
        inside = min(max(z, cell.low + _INSIDE), cell.high - _INSIDE)
        figure = self._body.slicer.at(inside)
        return None if figure.is_empty else self._station(z, self._figure(figure, inside), slopes)

    def _station(self, z: float, figure: BaseGeometry, slopes: Floats) -> Station | None:
        whole = self._section
        found = self._with_a_web(figure, slopes) if whole.shape in _WITH_A_WEB else _as_drawn(figure, whole)
        if found is None:
            return None
        steel, own = polygons.moments(polygons.edges(polygons.rings_of(figure))), found.section
        return Station(self._place(z), own, max(steel.A, own.A), max(steel.Iy, own.Iy), found.rise, found.up)

    def _with_a_web(self, figure: BaseGeometry, slopes: Floats) -> Inscribed | None:
        whole, found = self._section, inscribed(figure, (float(slopes[0]), float(slopes[1])))
        if whole.shape == "custom":
            return found if found and _USED * figure.area < found.section.A else None
        return (
            Inscribed(whole, 0.0) if found and not _is_better(found.section, whole) and self._covers(figure) else found
        )


def _is_better(section: Section, whole: Section) -> bool:
    """One with unequal flanges may be left with its elastic modulus under a slight compression."""
    return section.Wpl_y > whole.Wpl_y and section.Wel_y > (whole.Wpl_y if section.zj else whole.Wel_y)


def _as_drawn(figure: BaseGeometry, whole: Section) -> Inscribed | None:
    if len(polygons.rings_of(figure)) != len(whole.outline):
        return None
    try:
        found = identify(figure)
    except ValueError:
        return None
    (y, z), own = found.centroid, found.section
    upright = own.shape in ("CHS", "round") or abs(found.z_axis[1]) > 0.999
    fits = own.shape == whole.shape and upright and abs(y) < _OFF_CENTRE * own.b and not own.Iyz
    return Inscribed(own, z, -1 if found.z_axis[1] < -0.999 else 1) if fits else None
