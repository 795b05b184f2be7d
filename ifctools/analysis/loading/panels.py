"""A plane of the building, such as a floor, a roof slope or a wall, on the members that carry it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.analysis.loading.tributary import Carriers, Share, Surface

STEP = 200.0  # between the points of a member to which a two-way slab spans
PIECES = 12  # of uniform load on one member under a two-way slab
FAR = 50e3  # from the members, beyond which nothing spans to them
BOTH_WAYS = None


@dataclass(frozen=True)
class Plane:
    """The rows of `axes` are two directions in the plane, and its normal."""

    origin: Floats
    axes: Floats

    @property
    def normal(self) -> Floats:
        return self.axes[2]

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def from_plan(self, figure: shapely.Geometry) -> shapely.Geometry:
        """The part of the plane that lies over a figure in X and Y."""
        return shapely.transform(figure, lambda xy: (xy - self.origin[:2]) @ np.linalg.inv(self.axes[:2, :2]))

    def seen(self, carriers: Carriers) -> Carriers:
        return Carriers(carriers.members, self.local(carriers.ends), carriers.x)


@dataclass(frozen=True)
class Panel:
    """`carriers` are in the plane's axes. It spans across those that follow `direction`, or else both ways."""

    plane: Plane
    carriers: Carriers
    direction: Floats | None

    def spread(self, region: shapely.Geometry) -> tuple[list[Share], float]:
        """The shares of the true area of a region, and the area that nothing carries."""
        if not region.area or not len(self.carriers):
            return [], region.area
        if self.direction is BOTH_WAYS:
            shares = self._to_nearest(region)
            return shares, max(round(region.area - sum(share.area for share in shares)), 0)
        if not len(self._surface.members):
            return [], region.area
        return self._surface.spread(region)

    def lever(self, point: Floats) -> list[tuple[int, float, float]]:
        """The members that carry a point load, each with its x and its part."""
        return self._surface.lever(point)

    @cached_property
    def _surface(self) -> Surface:
        return Surface(self.carriers, self.carriers.main_direction() if self.direction is None else self.direction)

    @cached_property
    def _sites(self) -> tuple[Floats, np.ndarray]:
        """Points along the carriers, and for each the number of its piece: PIECES to a carrier."""
        lengths = np.linalg.norm(self.carriers.runs, axis=1)
        counts = PIECES * np.ceil(lengths / (PIECES * STEP)).astype(np.int64)
        owner = np.arange(len(counts)).repeat(counts)
        along = (np.arange(len(owner)) - (counts.cumsum() - counts)[owner] + 0.5) / counts[owner]
        points = self.carriers.ends[owner, 0, :2] + along[:, None] * self.carriers.runs[owner]
        points, first = np.unique(points.round(), axis=0, return_index=True)
        return points, (owner * PIECES + (along * PIECES).astype(np.int64))[first]

    @cached_property
    def _cells(self) -> tuple[shapely.STRtree, np.ndarray]:
        """The area that is nearest to each site, and its piece."""
        points, piece = self._sites
        sites = shapely.multipoints(points)
        cells = shapely.make_valid(
            shapely.get_parts(shapely.voronoi_polygons(sites, extend_to=sites.envelope.buffer(FAR)))
        )
        cell, site = shapely.STRtree(shapely.points(points)).query(cells, predicate="contains")
        return shapely.STRtree(cells[cell]), piece[site]

    def _to_nearest(self, region: shapely.Geometry) -> list[Share]:
        """Each point goes to the nearest member, which parts a rectangular bay at 45° from its corners."""
        cells, piece = self._cells
        near = cells.query(region)
        areas = np.bincount(piece[near], shapely.area(shapely.intersection(cells.geometries[near], region)))
        shares = []
        for number in np.flatnonzero(areas).tolist():
            i, k = divmod(number, PIECES)
            low, high = sorted(np.interp([k, k + 1], [0, PIECES], self.carriers.x[i]).tolist())
            width = float(areas[number]) / (high - low)
            shares.append(Share(int(self.carriers.members[i]), low, high, width, width))
        return shares
