"""A cross-section that varies along its member."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.sections.section import Section

SAME_STATION = 0.01  # mm


class Station(NamedTuple):
    """The section that is checked at x, in the canonical axes of the member's own section.

    `A` and `Iy` are those of all the steel there, such as the middle flange of a haunch, and give the stiffness.
    """

    x: float
    section: Section
    A: float
    Iy: float
    rise: float = 0.0  # of its centroid above the member's axis
    up: int = 1  # -1 if it stands upside down, as a tee on its flange does

    @classmethod
    def plain(cls, x: float, section: Section) -> "Station":
        return cls(x, section, section.A, section.Iy)

    @property
    def faces(self) -> tuple[float, float]:
        """The heights of its lower and upper face above the member's axis."""
        levels = [self.rise + self.up * z for _, z in self.section.outline[0]]
        return min(levels), max(levels)


@dataclass(frozen=True, eq=False)
class Variation:
    """Stations by rising x. Two at one place are a step, and the outermost hold beyond themselves.

    `at_ends` says that the member is a prism but for notches at its ends, which change neither its stiffness nor its
    critical loads.
    """

    stations: tuple[Station, ...]
    at_ends: bool = False

    @cached_property
    def x(self) -> Floats:
        return np.array([station.x for station in self.stations])

    @cached_property
    def _strength(self) -> Floats:
        return np.array([station.section.Wel_y for station in self.stations])

    @property
    def weakest(self) -> Station:
        return self.stations[int(self._strength.argmin())]

    def index_at(self, x: Floats, *, after: bool = True) -> Ints:
        """The station at each x, on the side `after` a step or before it. Between two stations it is the weaker."""
        beyond = self.x.searchsorted(x + (SAME_STATION if after else -SAME_STATION))
        before, beyond = np.maximum(beyond - 1, 0), np.minimum(beyond, len(self.x) - 1)
        weaker = np.where(self._strength[before] <= self._strength[beyond], before, beyond)
        near = before if after else beyond
        return np.where(np.abs(self.x[near] - x) <= SAME_STATION, near, weaker)

    def section_at(self, x: float) -> Section:
        """At a step it is the weaker of the two."""
        sides = [int(self.index_at(np.array([x]), after=after)[0]) for after in (False, True)]
        return self.stations[min(sides, key=self._strength.__getitem__)].section

    def along(self, values: Floats, x: Floats) -> Floats:
        """At each x, from a value for each station."""
        return np.interp(x, self.x, values)

    def mapped(self, start: float, end: float, length: float) -> "Variation":
        """As a bar of this length sees it, which runs from `start` to `end` on the member."""
        scale = length / (end - start)
        stations = [station._replace(x=(station.x - start) * scale) for station in self.stations]
        return Variation(tuple(stations if scale > 0 else stations[::-1]), self.at_ends)
