"""The effects that a design can hinge on, each as a rough utilisation that is linear in the loads."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Protocol

import numpy as np
from scipy import sparse

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.section import Section
from ifctools.analysis.choosing.search import Space
from ifctools.analysis.solver.diagrams import MOMENT, Diagrams
from ifctools.analysis.solver.mesh import shear_areas
from ifctools.analysis.solver.response import State
from ifctools.geometry.vectors import UPRIGHT

SINGLE: type = np.float32  # effects are many, and only ranked
FY = 355.0  # MPa; only ranks the effects
IDLE = 0.01  # a bar is taken to be used at least this much
NEGLIGIBLE = 0.002  # of a bar's largest effect: a force that never reaches it joins no sum
SLIGHT = 0.02  # the same in a large frame
RELEVANT = {True: 0.2, False: 0.4}  # of it, by whether the search is thorough: a smaller sum does not govern
JOINT = 0.3  # ranks a force at an end, for the joint there, in a large frame
AT_A_TIME = 2_000_000  # stations times columns
N, VY, VZ, MX, MY, MZ = range(6)
BUCKLING = -2.0  # in a direction, stands for compression against the buckling resistance


class Measure(Protocol):
    """Quantities with a row each, and the sums of them that are to be made largest."""

    def quantities(self, state: State, *, slack: bool) -> Floats:
        """With `slack`, one-way bars carry nothing the other way."""

    def sums(self, above: Floats, below: Floats) -> "Sums":
        """From the largest value of each quantity, and of its opposite."""


@dataclass(frozen=True, slots=True)
class Sums:
    weights: sparse.csr_array  # sum, quantity
    bar: Ints  # -1 for none; a second run of the bars stands for their joints
    peers: Ints  # a number shared by the sums of which only the largest can govern
    rivals: Ints | None = None  # in a large frame, one shared by those of which only the largest is aimed at


def strongest(sums: Sums, quantities: Floats, space: Space) -> Sums:
    """Without those that a rival exceeds."""
    if sums.rivals is None:
        return sums
    _, rival, count = np.unique(sums.rivals, return_inverse=True, return_counts=True)
    value, contested = np.zeros(len(rival)), np.flatnonzero(count[rival] > 1)
    value[contested] = space.largest(sums.weights[contested] @ quantities)[0]
    kept = np.lexsort((-value, rival))[np.cumsum(count) - count]
    return Sums(sums.weights[kept], sums.bar[kept], sums.peers[kept])


def reach(space: Space, quantities: Floats) -> tuple[Floats, Floats]:
    return space.largest(quantities)[0], space.largest(-quantities)[0]


def largest_by(peers: Ints, values: Floats) -> Floats:
    """For each value, the largest among its peers."""
    top = np.full(int(peers.max(initial=0)) + 1, IDLE)
    np.maximum.at(top, peers, values)
    return top[peers]


@dataclass(frozen=True)
class Strength:
    """The six forces at each station, over their resistances. Their sums stand for the interaction formulas."""

    diagrams: Diagrams
    thorough: bool

    @cached_property
    def _resistances(self) -> Floats:
        mesh = self.diagrams.mesh
        return np.array([_resistances(bar.section) for bar in mesh.frame.bars])[mesh.bar[self.diagrams.element]]

    def quantities(self, state: State, *, slack: bool) -> Floats:
        diagrams, solver = self.diagrams, self.diagrams.solver
        found: Floats = np.empty((len(diagrams), 6, len(state)), SINGLE)
        step = max(AT_A_TIME // 6 // len(diagrams), 1)
        for columns in (slice(i, i + step) for i in range(0, len(state), step)):
            own = state[columns]
            ends = solver.end_forces(own) if slack else solver.linear_end_forces(own)
            found[:, :, columns] = diagrams.forces(own, ends) / self._resistances[:, :, None]
        return found.reshape(-1, len(state))

    def sums(self, above: Floats, below: Floats) -> Sums:
        mesh, element = self.diagrams.mesh, self.diagrams.element
        above, below, bar = above.reshape(-1, 6), below.reshape(-1, 6), mesh.bar[element]
        euler = np.where(mesh.one_way != 0, np.inf, np.pi**2 * mesh.EI.min(axis=1) / mesh.length**2)
        slender = 1 + self._resistances[:, N] / euler[element]
        top = largest_by(bar, np.maximum(np.maximum(above, below).max(axis=1), slender * below[:, N]))
        stations = self._stations(above, below)
        above, below, slender, top = above[stations], below[stations], slender[stations], top[stations]
        acting = np.maximum(above, below) > (NEGLIGIBLE if self.thorough else SLIGHT) * top[:, None]
        end, upright = self._is_end[stations], np.abs(mesh.axes[element[stations], 0, 2]) > UPRIGHT
        at, weights, kinds = [], [], []
        for direction in _directions(thorough=self.thorough):
            used = np.flatnonzero(direction)
            own = np.tile(direction, (len(stations), 1))
            own[:, N] = -slender if direction[N] == BUCKLING else direction[N]
            bound = (np.maximum(own, 0) * above - np.minimum(own, 0) * below)[:, used].sum(axis=1)
            acts = acting[:, used].all(axis=1) & (end | direction[MOMENT].any())
            in_member = acts & (bound > RELEVANT[self.thorough] * top)
            in_joint = acts & end & (len(used) == 1) & (self.thorough | (bound > SLIGHT * top))
            at += [stations[in_member], stations[in_joint]]
            weights += [own[in_member], own[in_joint] * (1.0 if self.thorough else JOINT)]
            kinds += [_kind(direction, upright[in_member]), np.full(in_joint.sum(), -1)]
        station, values, kind = np.concatenate(at), np.concatenate(weights), np.concatenate(kinds)
        row, component = np.nonzero(values)
        places, shape = (row, 6 * station[row] + component), (len(station), 6 * len(element))
        owner = bar[station] + len(mesh.frame.bars) * (kind < 0)
        rivals = np.where(kind < 0, -1 - np.arange(len(kind)), kind * len(mesh) + element[station])
        matrix = sparse.csr_array((values[row, component], places), shape, SINGLE)
        return Sums(matrix, owner, bar[station] if self.thorough else owner, None if self.thorough else rivals)

    @cached_property
    def _is_end(self) -> Bools:
        first = self.diagrams.first
        return np.isin(np.arange(first[-1]), [first[:-1], first[1:] - 1])

    def _stations(self, above: Floats, below: Floats) -> Ints:
        """The ends of each element and the peaks of its moments; in a small frame, its middle too."""
        first, element, x = self.diagrams.first, self.diagrams.element, self.diagrams.x
        ranks = [side[:, moment] for side in (above, below) for moment in MOMENT]
        ranks += [-np.abs(x - self.diagrams.mesh.length[element] / 2)] * self.thorough
        peaks = np.concatenate([np.lexsort((-rank, element))[first[:-1]] for rank in ranks])
        if self.thorough:  # between stations, another pattern may give a higher peak
            peaks = np.clip(np.concatenate([peaks - 1, peaks, peaks + 1]), 0, len(x) - 1)
        return np.union1d(peaks, np.flatnonzero(self._is_end))


def _kind(direction: Floats, upright: Bools) -> Ints:
    """Shared by the directions that one resistance meets. Only N, and My in a beam, differ by their sign."""
    forces = int((direction != 0) @ 2 ** np.arange(6))
    return 4 * forces + 2 * int(direction[N] > 0) + ((direction[MY] > 0) & ~upright)


@lru_cache
def _directions(*, thorough: bool) -> Floats:
    """Weights on the six forces: each alone, N with both moments, and shear or torsion with a moment."""
    axial, unit = (0.0, 1.0, BUCKLING, *(0.3, -0.3, -1.0) * thorough), np.eye(6)
    found = [n * unit[N] + y * unit[MY] + z * unit[MZ] for n, y, z in product(axial, (0, 1, -1), (0, 1, -1)) if y or z]
    found += [sign * row for sign in (1, -1) for row in unit[:MY]]
    pairs = ((VZ, MY), (VY, MZ), (MX, MY), (MX, VZ), (N, VZ)) * thorough
    found += [s * unit[a] + t * unit[b] for (a, b), s, t in product(pairs, (1, -1), (1, -1))]
    return np.array([*found, BUCKLING * unit[N]])


@lru_cache(maxsize=4096)
def _resistances(section: Section) -> tuple[float, ...]:
    closed = section.It > section.A * section.thickness**2
    torsion = section.It / (max(section.h, section.b) / 2 if closed else section.thickness)
    in_shear = (FY / 3**0.5 * size for size in (*shear_areas(section), torsion))
    return FY * section.A, *in_shear, FY * section.Wpl_y, FY * section.Wpl_z
