"""The storeys over which sway is measured: from one floor of a column to the next, wherever the column stands."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifctools.analysis.lines import Line
from ifctools.analysis.load_path import LoadPath
from ifctools.geometry.vectors import UPRIGHT

FLOOR = 0.25  # a joint that brings this share of the most that any brings to the column is a floor
SHORTEST = 1500.0  # mm; less is part of the next storey
COUPLE = 4.0  # chords carry this many times their own moments by their axial forces
PANEL_POINTS = 2  # the fewest between the ends of a chord; a diagonal has at most a crossing
FLAT = 0.1  # of its stiffness: a beam that is so much stiffer sideways than downward lies flat


class Storey(NamedTuple):
    """A stretch of a line, between the points that have these indices."""

    first: int
    last: int
    single: bool  # it ends free, or the structure has no storey above or below it


def find_storeys(path: LoadPath) -> dict[int, list[Storey]]:
    """By the index of each upright line."""
    floors, z = _Floors(path), path.mesh.positions[:, 2].tolist()
    found = {k: floors.of(line) for k, line in enumerate(path.lines) if line.upright}
    ends = {
        (k, a, b): (path.lines[k].nodes[a], path.lines[k].nodes[b])
        for k, own in found.items()
        for a, b in pairwise(own)
    }
    levels = {key: (z[foot], z[head]) for key, (foot, head) in ends.items() if path.joined[foot] and path.joined[head]}
    highest_foot = max((foot for foot, _ in levels.values()), default=0.0)
    lowest_head = min((head for _, head in levels.values()), default=0.0)
    storeys: dict[int, list[Storey]] = {k: [] for k in found}
    for k, a, b in ends:
        foot, head = levels.get((k, a, b), (-np.inf, np.inf))
        stacked = highest_foot > head - SHORTEST / 2 or lowest_head < foot + SHORTEST / 2
        storeys[k].append(Storey(min(a, b), max(a, b), not stacked))
    return storeys


class _Floors:
    def __init__(self, path: LoadPath) -> None:
        self._path, mesh = path, path.mesh
        rise = np.abs(mesh.axes[:, :, 2])
        # A side rail lies flat: it is made for the wind, and is no floor.
        flat = (mesh.EI[:, 0] - mesh.EI[:, 1]) * (rise[:, 1] - rise[:, 2]) < -FLAT * mesh.EI.max(axis=1)
        self._beam_at = np.bincount(mesh.nodes[(rise[:, 0] <= UPRIGHT) & ~flat].ravel(), minlength=len(mesh.positions))
        self._supported = {support.node for support in mesh.frame.supports}
        self._chords: dict[int, list[float]] = defaultdict(list)  # by node: N over M, in each chord through it
        for line in path.lines:
            panel_points = sum(path.joined[node] and node not in path.grounded for node in line.nodes[1:-1])
            if not line.upright and panel_points >= PANEL_POINTS:
                elements = [element for element, _ in line.tips]
                N, M = path.tension[elements], max(path.moment[elements].max(), 1e-9)
                for node in line.nodes:
                    self._chords[node].append(N[np.abs(N).argmax()] / M)

    def of(self, line: Line) -> list[int]:
        """The points from the foot up. The depth of a truss is no storey, since its posts turn as it sags."""
        z, nodes, last = self._path.mesh.positions[:, 2], line.nodes, len(line.tips)
        supported = np.array([node in self._supported for node in nodes])
        brought = np.abs(self._path.lift(line, 0, last)) * ~supported[:, None]
        brought[0 if z[nodes[0]] < z[nodes[-1]] else -1] = 0.0
        floor = supported | ((brought > FLOOR * brought.max(axis=0)).any(axis=1) & (self._beam_at[nodes] > 0))
        points = sorted({0, *np.flatnonzero(floor).tolist(), last}, key=lambda i: z[nodes[i]])
        floors = points[-1:]
        for point in points[-2::-1]:
            if line.length(point, floors[-1]) >= SHORTEST and not self._is_web(line, point, floors[-1]):
                floors.append(point)
        if len(floors) > 1:
            floors[-1] = points[0]
        return floors[::-1]

    def _is_web(self, line: Line, a: int, b: int) -> bool:
        least = COUPLE / line.length(a, b)
        below, above = (self._chords.get(line.nodes[point], ()) for point in (a, b))
        return any(p * q < 0 and min(abs(p), abs(q)) > least for p in below for q in above)
