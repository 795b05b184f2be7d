"""Internal forces along a straight member from its loads, by statics."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.model.analytical.frame import LineLoad, PointLoad
from ifctools.model.analytical.rows import MY, MZ, SAME_STATION, VY, VZ

# The product's N, Vy, Vz, Mx, My, Mz from the force and moment vectors on the face that looks toward +x, and back.
FACE_SIGNS = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
DIVISIONS = 10

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def carried(rows: Floats, distance: Floats) -> Floats:
    """What rows become a distance farther along an unloaded member."""
    rows = np.array(np.broadcast_to(rows, (len(distance), 6)))
    rows[:, [MY, MZ]] += rows[:, [VZ, VY]] * distance[:, None]
    return rows


@dataclass(frozen=True, slots=True)
class Span:
    """Loads are in world axes, each with its factor. Rows of `axes` are the member's x, y and z."""

    axes: Floats
    loads: Sequence[tuple[PointLoad | LineLoad, float]]

    def effect(self, x: Floats, after: Bools) -> Floats:
        """The rows that the loads alone give, from a free start. `after` takes the far side of a point load."""
        total = np.zeros((len(x), 6))
        for load, factor in self.loads:
            if isinstance(load, PointLoad):
                jump = -factor * FACE_SIGNS * (np.reshape(load.force, (2, 3)) @ self.axes.T).ravel()
                passed = x - load.x > np.where(after, -SAME_STATION, SAME_STATION)
                total += carried(jump, x - load.x) * passed[:, None]
                continue
            q1, q2 = (-factor * FACE_SIGNS * np.append(self.axes @ q, (0, 0, 0)) for q in (load.q1, load.q2))
            loaded = np.clip(x, load.x1, load.x2) - load.x1
            for at in np.outer(_GAUSS, loaded):
                q = q1 + np.outer(at / (load.x2 - load.x1), q2 - q1)
                total += carried(q * loaded[:, None] / 2, x - load.x1 - at)
        return total

    def diagram(self, x: Floats, after: Bools, rows: Floats) -> tuple[Floats, Floats]:
        """Rows that are in equilibrium with the loads, filled in: at each load, at even steps and at the peaks."""

        def at(stations: Floats, sides: Bools) -> Floats:
            return carried(rows[0] - self.effect(x[:1], after[:1])[0], stations - x[0]) + self.effect(stations, sides)

        jumps = [load.x for load, _ in self.loads if isinstance(load, PointLoad) and x[0] <= load.x <= x[-1]]
        edges = [edge for load, _ in self.loads if isinstance(load, LineLoad) for edge in (load.x1, load.x2)]
        stations = np.concatenate([x, jumps, np.clip(edges, x[0], x[-1]), np.linspace(x[0], x[-1], DIVISIONS + 1)])
        fine = np.union1d(stations, np.linspace(x[0], x[-1], 20 * DIVISIONS + 1))
        shear = at(fine, np.ones(len(fine), dtype=bool))[:, [VY, VZ]]
        left, plane = np.nonzero((shear[:-1] * shear[1:] < 0) & ~np.isin(fine[1:], jumps)[:, None])
        share = shear[left, plane] / (shear[left, plane] - shear[left + 1, plane])
        stations = np.unique(np.append(stations, fine[left] + share * np.diff(fine)[left]).round(3))
        stations = np.sort(np.append(stations, np.unique(np.round(jumps, 3))))
        sides = np.append(stations[1:] != stations[:-1], True)
        rounding = rows - at(x, after)
        return stations, at(stations, sides) + np.column_stack([np.interp(stations, x, c) for c in rounding.T])
