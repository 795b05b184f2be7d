"""The surfaces that selected members form, and the outline that they give to each."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.loading.tributary import Carriers, Surface

STOREY = 1500.0  # a gap in height that parts two surfaces
STEEP_GAP = 4000.0  # the same between members that lie on a slope
SAME_FLOOR = 600.0
INCLINED = 0.25  # the rise over the run of a stringer or a rafter
MEETING = 200.0  # members whose ends come within twice this of each other enclose an area
STACKED = 0.25  # of the smaller floor lies over the other


def surfaces(carriers: Carriers, on_slope: Bools, direction: Floats | None) -> Iterator[Carriers]:
    """Each storey, and each flight of stairs between storeys, by itself.

    `on_slope` marks the level members of a pitched roof. `direction` is that of the members that carry, if known.
    """
    low, high = np.sort(carriers.ends[:, :, 2], axis=1).T
    inclined = _inclined(carriers)
    for chain in _bands(np.arange(len(low)), low, high, np.where(on_slope, STEEP_GAP, STOREY)):
        level, flights = chain[~(inclined | on_slope)[chain]], chain[inclined[chain]]
        bands = _bands(level, low, high, np.full(len(low), SAME_FLOOR))
        floors = [carriers[band] for band in bands if _spanned(carriers[band], direction)]
        if on_slope[chain].any() or not (_stacked(floors) or (floors and is_flight(carriers[flights]))):
            yield carriers[chain]
            continue
        yield from (carriers[band] for band in bands)
        middle = (low + high) / 2
        yield from (carriers[band] for band in _bands(flights, middle, middle, np.full(len(low), SAME_FLOOR)))


def _bands(which: Ints, low: Floats, high: Floats, gap: Floats) -> list[Ints]:
    order = which[np.argsort(low[which], kind="stable")]
    allowed = np.minimum(gap[order][1:], gap[order][:-1])
    breaks = np.flatnonzero(low[order][1:] - np.maximum.accumulate(high[order])[:-1] > allowed)
    return [np.sort(band) for band in np.split(order, breaks + 1) if len(band)]


def _hull(carriers: Carriers) -> shapely.Geometry:
    return shapely.multipoints(carriers.ends[:, :, :2].reshape(-1, 2)).convex_hull


def _spanned(carriers: Carriers, direction: Floats | None) -> bool:
    """Whether a surface can span between these members alone."""
    return Surface(carriers, carriers.main_direction() if direction is None else direction).bounded().area > MEETING**2


def _inclined(carriers: Carriers) -> Bools:
    return np.ptp(carriers.ends[:, :, 2], axis=1) > INCLINED * np.linalg.norm(carriers.runs, axis=1) + 1


def is_flight(carriers: Carriers) -> bool:
    """Whether they all slope, and a surface can span between them."""
    return bool(len(carriers) and _inclined(carriers).all()) and _spanned(carriers, None)


def _stacked(floors: list[Carriers]) -> bool:
    pairs = combinations([(_hull(floor), floor.ends[:, :, 2].mean()) for floor in floors], 2)
    return any(abs(y - z) > STOREY and (a & b).area > STACKED * min(a.area, b.area) for (a, y), (b, z) in pairs)


def enclosed(carriers: Carriers, direction: Floats) -> shapely.Geometry:
    """What lies between the members that carry, and within any ring of members."""
    between = Surface(carriers, direction).bounded()
    if carriers.aligned(direction).all():
        return between
    band = shapely.union_all(shapely.buffer(carriers.lines, MEETING, cap_style="square"))
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(band) for ring in part.interiors]
    return shapely.union_all([between, *shapely.buffer(holes, MEETING, join_style="mitre")]) & _hull(carriers)
