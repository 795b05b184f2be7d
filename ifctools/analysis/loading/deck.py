"""The deck of a footbridge: a strip of constant width along a centreline, on the members that carry it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.analysis.loading.tributary import Carriers, Share, Surface

NEARBY = 6000.0  # members this far beside a leg of the deck may still carry some of it


class Deck:
    """A place on it is s along the centreline and t to its left. Raises ValueError if it cannot be laid out."""

    def __init__(self, centreline: Floats, width: float, carriers: Carriers) -> None:
        self.corners, self.width, self.carriers = centreline, width, carriers
        legs = np.diff(centreline, axis=0)
        lengths = np.linalg.norm(legs, axis=1)
        if lengths.min() < 1.0:
            raise ValueError("two points of the centreline are the same")
        self.stations = np.append(0.0, np.cumsum(lengths))
        self.length = float(self.stations[-1])
        self.along = legs / lengths[:, None]
        self.left = self.along @ np.array([(0, 1), (-1, 0)])
        before, after = np.vstack([self.left[:1], self.left]), np.vstack([self.left, self.left[-1:]])
        self._mitres = (before + after) / np.maximum(1 + (before * after).sum(axis=1), 1e-3)[:, None]
        self._surfaces = [self._surface(leg) for leg in range(len(legs))]

    def leg_at(self, s: float) -> int:
        return min(max(int(np.searchsorted(self.stations, s, side="right")) - 1, 0), len(self.along) - 1)

    def patch(self, start: float, end: float, right: float, left: float) -> Iterator[tuple[int, list[Share], float]]:
        """For each leg: the shares of a patch of the deck, and the area that nothing carries."""
        for leg, (a, b) in enumerate(pairwise(self.stations.tolist())):
            if min(b, end) > max(a, start):
                yield leg, *self._surfaces[leg].spread(self._outline(leg, max(a, start), min(b, end), right, left))

    def lever(self, s: float, t: float) -> list[tuple[int, float, float]]:
        leg = self.leg_at(s)
        return self._surfaces[leg].lever(self._point(leg, s, t))

    def station_of(self, points: Floats) -> Floats:
        """The s that is nearest to each point in plan."""
        return shapely.line_locate_point(shapely.LineString(self.corners), shapely.points(points))

    def crossings(self) -> Floats:
        """The s of each member that runs across the deck."""
        s = self.station_of(self.carriers.ends[:, :, :2].reshape(-1, 2)).reshape(-1, 2)
        return s[np.abs(np.diff(s)[:, 0]) < 0.5 * np.linalg.norm(self.carriers.runs, axis=1)].mean(axis=1)

    def offsets(self) -> Floats:
        """The t of the middle of each member."""
        middles = self.carriers.ends[:, :, :2].mean(axis=1)
        legs = [self.leg_at(s) for s in self.station_of(middles).tolist()]
        return ((middles - self.corners[legs]) * self.left[legs]).sum(axis=1)

    def _point(self, leg: int, s: float, t: float) -> Floats:
        share = (s - self.stations[leg]) / (self.stations[leg + 1] - self.stations[leg])
        a, b = self.corners[leg : leg + 2] + t * self._mitres[leg : leg + 2]
        return a + share * (b - a)

    def _outline(self, leg: int, start: float, end: float, right: float, left: float) -> shapely.Polygon:
        corners = (start, right), (end, right), (end, left), (start, left)
        return shapely.Polygon([self._point(leg, s, t) for s, t in corners])

    def _surface(self, leg: int) -> Surface:
        outline = self._outline(leg, self.stations[leg], self.stations[leg + 1], -self.width / 2, self.width / 2)
        if not outline.is_valid:
            raise ValueError("the centreline turns too sharply for the width of the deck")
        distance = shapely.distance(self.carriers.lines, outline)
        if not len(distance) or distance.min() > self.width / 2:
            raise ValueError(f"no selected member lies under leg {leg + 1} of the centreline")
        under = self.carriers[distance <= distance.min() + 10.0]
        direction = under.main_direction()
        if not under.aligned(direction).all():
            raise ValueError("the selected members run both ways, so the span of the deck is unknown")
        return Surface(self.carriers[distance < NEARBY], direction)
