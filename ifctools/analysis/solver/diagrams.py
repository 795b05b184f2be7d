"""Internal forces and deflections along the elements, exact at every station.

Stations include both sides of each concentrated load and the ends of each line load. Between two stations a moment
is therefore a cubic that its values and shears at both fix, and that gives the peaks and the deflections.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.element import JUMP
from ifctools.analysis.solver.geometric import WAVES
from ifctools.analysis.solver.response import Solver, State
from ifctools.model.analytical.lines import count_up

BarRows = tuple[Ints, Ints, Floats, Floats]  # bar, column, x, values

SHEAR, MOMENT = [1, 2], [5, 4]  # by plane, among N, Vy, Vz, Mx, My, Mz
STEP = 1e-3  # mm: stations closer than this are one
LONG = 2000.0
CHUNK = 100_000  # rows at a time


class Diagrams:
    """`extra` names further stations, as bars and distances along them. `coarse` takes quarters for eighths."""

    def __init__(self, solver: Solver, extra: tuple[Ints, Floats] | None = None, coarse: bool = False) -> None:
        self.solver, self.mesh = solver, solver.mesh
        self.element, self.x, self._beyond = self._stations(extra, coarse)
        self.first = np.searchsorted(self.element, np.arange(len(self.mesh) + 1))

    def __len__(self) -> int:
        return len(self.x)

    def forces(self, state: State, end_forces: Floats, stations: slice = slice(None)) -> Floats:
        """Station, component, column."""
        element, x = self.element[stations], self.x[stations]
        start = end_forces[element, :6] * JUMP[:, None]
        first = 6 * (stations.start or 0)
        values = (self._from_loads[first : first + 6 * len(x)] @ state.factors).reshape(start.shape)
        values += start
        for shear, moment in zip(SHEAR, MOMENT, strict=True):
            values[:, moment] += start[:, shear] * x[:, None]
        if len(state.geometric):
            L = self.mesh.length[element, None]
            angle = WAVES * x[:, None] / L
            shapes = np.stack([np.cos(angle) * WAVES / L, np.sin(angle) * (x[:, None] < L)], axis=1)
            waves = self.solver.geometric.moments(state.geometric, slice(element[0], element[-1] + 1))
            bowing = shapes[:, None] @ waves[element - element[0]]
            values[:, SHEAR] += bowing[:, :, 0]
            values[:, MOMENT] += bowing[:, :, 1]
        return values

    def rows(self, state: State, end_forces: Floats) -> BarRows:
        """The forces at the stations and at each peak of moment between them, sorted by bar, column and x."""
        noise = 1e-9 * np.abs(end_forces).max(axis=(0, 2)).reshape(2, 2, 3).max(axis=(0, 2)).repeat(3)
        parts = [self._rows(state, end_forces, stations, noise) for stations in self._chunks(len(state))]
        bar, column, x, values = (np.concatenate(part) for part in zip(*parts, strict=True))
        return bar, column, x, values

    def displacements(self, state: State, end_forces: Floats) -> Floats:
        """Station, world axis, column."""
        mesh, element = self.mesh, self.element
        values = self.forces(state, end_forces)
        M, V = values[:, MOMENT], values[:, SHEAR]
        h = (np.diff(self.x) * (np.diff(element) == 0))[:, None, None]
        EI, GAs = mesh.EI[element[1:], :, None], mesh.GAs[element[1:], :, None]
        slope = self._running((M[:-1] + M[1:]) * (h / 2 / EI) + (V[:-1] - V[1:]) * (h**2 / 12 / EI))
        bending = (7 * M[:-1] + 3 * M[1:]) * (h**2 / 20 / EI) + (3 * V[:-1] - 2 * V[1:]) * (h**3 / 60 / EI)
        bent = self._running(slope[:-1] * h + bending - (M[1:] - M[:-1]) * ((h > 0) / GAs))

        t = (self.x / mesh.length[element])[:, None, None]
        ends = self.solver.end_movements(state)[1]
        local = (1 - t) * ends[element, :3] + t * ends[element, 6:9]
        local[:, 1:] += bent - t * bent[self.first[1:] - 1][element]
        return mesh.axes[element].transpose(0, 2, 1) @ local

    def _running(self, steps: Floats) -> Floats:
        """Sums from the start of each element, of values for the intervals between stations."""
        total = np.concatenate([np.zeros_like(steps[:1]), np.cumsum(steps, axis=0)])
        return total - total[self.first[self.element]]

    def _stations(self, extra: tuple[Ints, Floats] | None, coarse: bool) -> tuple[Ints, Floats, Ints]:
        """Eighths of a long element that is loaded across, and quarters of any other but a rod."""
        mesh, points, spread = self.mesh, self.solver.loads.points, self.solver.loads.spread
        across = np.zeros(len(mesh), dtype=bool)
        across[spread.element[np.abs(spread.q[:, :, 1:]).max(axis=(1, 2)) > 1e-9]] = True
        across[points.element] = True
        parts = np.where(mesh.one_way != 0, 2, np.where(across & (mesh.length > LONG) & (not coarse), 8, 4))
        even = np.repeat(np.arange(len(mesh)), parts + 1)
        places = [
            (even, count_up(parts + 1) / parts[even] * mesh.length[even], 0),
            (np.repeat(spread.element, 2), spread.x.ravel(), 0),
            (points.element, points.x, 0),
            (points.element, points.x, 1),
        ]
        if extra is not None:
            element = mesh.element_at(*extra)
            places.append((element, np.clip(extra[1] - mesh.x0[element], 0, mesh.length[element]), 0))
        stride = 2 * int(mesh.length.max() / STEP + 2)
        keys = np.concatenate([element * stride + 2 * _steps(x) + side for element, x, side in places])
        keys, index = np.unique(keys, return_index=True)
        return keys // stride, np.concatenate([x for _, x, _ in places])[index], keys % stride

    def _pairs(self, element: Ints) -> tuple[Ints, Ints]:
        """Each of some loads with each station of its element."""
        counts = np.diff(self.first)[element]
        load = np.repeat(np.arange(len(element)), counts)
        return load, self.first[element][load] + count_up(counts)

    @cached_property
    def _from_loads(self) -> sparse.csr_array:
        """What the loads between an element's start and each station add: six rows for each station, by case."""
        loads = self.solver.loads
        points, spread = loads.points, loads.spread
        load, station = self._pairs(points.element)
        added = points.action[load] * JUMP * (self._beyond[station] > 2 * _steps(points.x[load]))[:, None]
        added[:, MOMENT] += added[:, SHEAR] * (self.x[station] - points.x[load])[:, None]
        total = self._by_case(station, points.case[load], added)

        load, station = self._pairs(spread.element)
        reach, past = np.diff(spread.x)[load], self.x[station, None] - spread.x[load, :1]
        covered = np.clip(past, 0, reach)
        even, rising = spread.q[load, 0] * covered, np.diff(spread.q, axis=1)[load, 0] * (covered**2 / reach / 2)
        added = np.zeros((len(load), 6))
        added[:, :3] = (even + rising) * JUMP[:3]
        added[:, MOMENT] = even[:, 1:] * (past - covered / 2) + rising[:, 1:] * (past - 2 * covered / 3)
        return total + self._by_case(station, spread.case[load], added)

    def _by_case(self, station: Ints, case: Ints, values: Floats) -> sparse.csr_array:
        row, component = np.nonzero(values)
        places, shape = (6 * station[row] + component, case[row]), (6 * len(self), self.solver.loads.count)
        return sparse.csr_array((values[row, component], places), shape)

    def _chunks(self, columns: int) -> Iterator[slice]:
        """Stations of whole bars."""
        starts = self.first[self.mesh.first]
        _, index = np.unique(starts[:-1] // max(CHUNK // columns, 1), return_index=True)
        bounds = [*starts[index].tolist(), len(self)]
        return map(slice, bounds, bounds[1:])

    def _rows(self, state: State, end_forces: Floats, stations: slice, noise: Floats) -> BarRows:
        values = self.forces(state, end_forces, stations)
        values[np.abs(values) < noise[:, None]] = 0.0
        element, columns = self.element[stations], len(state)
        bar, x = self.mesh.bar[element], self.mesh.x0[element] + self.x[stations]
        x = np.round(x, 6)
        peak, column, at, between = _peaks(values, np.diff(x) * (np.diff(element) == 0))

        _, first, counts = np.unique(bar, return_index=True, return_counts=True)
        first, counts = np.repeat(first, counts), np.repeat(counts, counts)
        row = (first * columns + np.arange(len(x)) - first)[:, None] + counts[:, None] * np.arange(columns)
        order = np.lexsort((at, row[peak, column]))
        peak, column, at, between = peak[order], column[order], at[order], between[order]
        after = row[peak, column] + 1
        row += np.cumsum(np.bincount(after, minlength=row.size))[row]
        inserted = after + np.arange(len(after))
        total = row.size + len(after)
        of_bar, of_column = np.empty((2, total), dtype=np.int64)
        all_x, all_values = np.empty(total), np.empty((total, 6))
        of_bar[row], of_column[row], all_x[row] = bar[:, None], np.arange(columns), x[:, None]
        all_values[row] = values.transpose(0, 2, 1)
        of_bar[inserted], of_column[inserted], all_x[inserted] = bar[peak], column, x[peak] + at
        all_values[inserted] = between
        twin = np.flatnonzero((np.diff(x) == 0) & (np.diff(bar) == 0)) + 1
        repeated = row[twin][(values[twin] == values[twin - 1]).all(axis=1)]
        if not len(repeated):
            return of_bar, of_column, all_x, all_values
        kept = np.delete(np.arange(total), repeated)
        return of_bar[kept], of_column[kept], all_x[kept], all_values[kept]


def _steps(x: Floats) -> Ints:
    return np.round(x / STEP).astype(np.int64)


def _peaks(values: Floats, gaps: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Where a shear passes through zero: the station before, the column, the distance from it, and the forces."""
    shear = values[:, SHEAR]
    station, plane, column = np.nonzero((shear[:-1] * shear[1:] < 0) & (gaps > 1.0)[:, None, None])
    h, a, b = gaps[station, None], values[station, :, column], values[station + 1, :, column]
    # V = a + linear t + square t², with t from 0 to 1
    square = 3 * (a[:, SHEAR] + b[:, SHEAR]) - 6 * (b[:, MOMENT] - a[:, MOMENT]) / h
    linear = b[:, SHEAR] - a[:, SHEAR] - square
    V0, V1, V2 = (term[np.arange(len(plane)), plane] for term in (a[:, SHEAR], linear, square))
    root = np.sqrt(np.maximum(V1**2 - 4 * V0 * V2, 0.0))
    t = (2 * np.abs(V0) / np.maximum(root - np.sign(V0) * V1, 1e-300))[:, None]
    between = a + t * (b - a)
    between[:, SHEAR] = a[:, SHEAR] + t * (linear + t * square)
    between[:, MOMENT] = a[:, MOMENT] + h * t * (a[:, SHEAR] + t * (linear / 2 + t * square / 3))
    at = (t * h)[:, 0]
    inside = (at > 0.5) & (at < h[:, 0] - 0.5)
    return station[inside], column[inside], at[inside], between[inside]
