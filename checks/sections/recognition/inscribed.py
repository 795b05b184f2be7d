"""The strongest I section, tee or flat that lies within a figure, symmetric about the plane y = 0.

It is a lower bound to a haunch with three flanges, a beam with cover plates, and a flange that is notched on one side.
"""

from itertools import combinations, groupby
from typing import NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.sections.geometry import polygons
from checks.sections.geometry.shapes import flat, i_section, tee
from checks.sections.section import Section

_WEB_SHARE = 0.05  # of the depth: a shallower band does not tell the web's thickness
_FLANGE_WIDTH = 2.5  # times the web's thickness, at least
_ALIKE = 0.85  # of their area: such flanges both count as the smaller, since a symmetric I keeps a better class
_SLIVER = 0.3  # mm
_STOCKIEST = 0.6  # thickness over width: more is a stiffener or an end plate, and no flange


class Inscribed(NamedTuple):
    section: Section
    rise: float  # of its centroid
    up: int = 1


class _Band(NamedTuple):
    low: float
    high: float
    width: float

    @property
    def depth(self) -> float:
        return self.high - self.low


def _strength(section: Section) -> float:
    """What decides between two sections whose class is not known."""
    return section.Wel_y + section.Wpl_y


def inscribed(figure: BaseGeometry, slopes: tuple[float, float] = (0.0, 0.0)) -> Inscribed | None:
    """`slopes` are those of its lower and upper face along the member. None if it has no web and plain flanges."""
    bands = _bands(figure)
    depth = bands[-1].high - bands[0].low if bands else 0.0
    tw = min((band.width for band in bands if band.depth > _WEB_SHARE * depth), default=0.0)
    if not tw:
        return None
    runs = [list(run) for wide, run in groupby(bands, lambda band: band.width > _FLANGE_WIDTH * tw) if wide]
    flanges = [_largest_rectangle(run) for run in runs]
    if any(flange.depth > _STOCKIEST * flange.width for flange in flanges):
        return None
    flanges = [_along_member(flange, bands, slopes) for flange in flanges]
    try:
        return _strongest(flanges, bands, tw)
    except ValueError:  # plates that no such shape can hold
        return None


def _strongest(flanges: list[_Band], bands: list[_Band], tw: float) -> Inscribed | None:
    if len(flanges) > 1:
        found = (_between(lower, upper, bands) for lower, upper in combinations(flanges, 2))
        return max(found, key=lambda one: _strength(one.section))
    if flanges:
        return _tee(flanges[0], bands, tw)
    depth = bands[-1].high - bands[0].low
    return Inscribed(flat(round(depth, 1), tw), bands[0].low + depth / 2) if tw < depth / _FLANGE_WIDTH**2 else None


def _bands(figure: BaseGeometry) -> list[_Band]:
    """From the bottom up, the deepest stretch in which y = 0 lies in the steel."""
    sides = polygons.edges(polygons.rings_of(figure))
    levels = np.unique(sides[1].round(2))
    widths = _widths(sides, (levels[:-1] + levels[1:]) / 2).round(1)
    bands = map(_Band, levels[:-1].tolist(), levels[1:].tolist(), widths.tolist())
    solid = groupby((band for band in bands if band.depth > _SLIVER or band.width), lambda band: band.width > 0)
    runs = [list(run) for filled, run in solid if filled]
    return max(runs, key=lambda run: run[-1].high - run[0].low, default=[])


def _widths(sides: Floats, levels: Floats) -> Floats:
    """Twice the distance from y = 0 to the nearest edge; zero where that line is outside."""
    y1, z1, y2, z2 = sides
    z = levels[:, None]
    crosses = (z1 < z) != (z2 < z)
    y = y1 + (y2 - y1) * (z - z1) / np.where(z1 == z2, 1.0, z2 - z1)
    inside = (crosses & (y > 0)).sum(axis=1) % 2 == 1
    return np.where(inside, 2 * np.where(crosses, np.abs(y), np.inf).min(axis=1), 0.0)


def _largest_rectangle(bands: list[_Band]) -> _Band:
    rectangles = []
    for i, first in enumerate(bands):
        width = first.width
        for last in bands[i:]:
            width = min(width, last.width)
            rectangles.append(_Band(first.low, last.high, width))
    return max(rectangles, key=lambda band: band.depth * band.width)


def _along_member(flange: _Band, bands: list[_Band], slopes: tuple[float, float]) -> _Band:
    """A flange at an angle θ is cut 1/cos θ too thick, and only cos θ of its force runs along the member."""
    if flange.low - bands[0].low < flange.depth:
        return flange._replace(high=flange.low + flange.depth / (1 + slopes[0] ** 2))
    if bands[-1].high - flange.high < flange.depth:
        return flange._replace(low=flange.high - flange.depth / (1 + slopes[1] ** 2))
    return flange


def _placed(section: Section, top: float) -> float:
    return top - max(z for _, z in section.outline[0])


def _between(lower: _Band, upper: _Band, bands: list[_Band]) -> Inscribed:
    web = (band.width for band in bands if lower.high <= band.high and band.low <= upper.low and band.depth > _SLIVER)
    h, top, bottom = (round(size, 1) for size in (upper.high - lower.low, upper.depth, lower.depth))
    b, tf = min(upper.width, lower.width), min(top, bottom)
    if b * tf > _ALIKE * max(upper.width * top, lower.width * bottom):
        section = i_section(h, b, min(web), tf)
    else:
        section = i_section(h, upper.width, min(web), top, b_bottom=lower.width, tf_bottom=bottom)
    return Inscribed(section, _placed(section, upper.high))


def _tee(flange: _Band, bands: list[_Band], tw: float) -> Inscribed:
    below, above = flange.high - bands[0].low, bands[-1].high - flange.low
    up = 1 if below >= above else -1
    section = tee(round(max(below, above), 1), flange.width, tw, round(flange.depth, 1))
    return Inscribed(section, up * _placed(section, flange.high if up > 0 else -flange.low), up)
