"""Bars that work in tension only, or in compression only.

The structure is factorised once, with these bars at half their stiffness. What each bar really carries differs from
that by a pull between its ends. The pulls make the strain energy least, which is convex: conjugate gradients find them
for all combinations at once, with one solution of the factorised structure a step.
"""

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.analysis.solver.mechanism import MechanismError, free_to_move
from ifctools.analysis.solver.structure import Structure
from ifctools.model.analytical.notes import some_names

INACTIVE_STIFFNESS = 1e-7  # of the bar's own; keeps a panel solvable while both its diagonals are inactive
MAX_GAP = 0.05  # of the bar's length; more means that nothing else holds the structure
EXACT, SETTLED = 1e-9, 5e-5  # the force left over at a node, as a share of the largest in these bars
FEW_BARS, EXACT_STEPS = 50, 12  # so few are given these steps to settle exactly
MAX_STEPS = 3000
SEARCHES = 30


class OneWayBars:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.elements = np.flatnonzero(structure.mesh.one_way)
        self.half = structure.k[self.elements, 6, 6][:, None]
        self.stretch = structure.to_ends[12 * self.elements + 6] - structure.to_ends[12 * self.elements]
        self.sense = structure.mesh.one_way[self.elements]
        self._to_nodes = self.stretch.T.tocsr()[structure.free[structure.free % 6 < 3]]

    def __len__(self) -> int:
        return len(self.elements)

    def settle(self, linear: Floats, pulls: Floats | None = None, steps: int | None = None) -> tuple[Floats, Floats]:
        """From the displacements at half stiffness, the true ones and the pulls. Earlier `pulls` speed it up.

        Where an estimate will do, many bars are given only so many `steps`.
        """
        if not len(self):
            return linear, np.zeros((0, linear.shape[1]))
        free = self.stretch @ linear
        pulls = self._least_energy(free, np.zeros_like(free) if pulls is None else pulls.copy(), steps)
        displacements = linear - self.structure.solve(self.stretch.T @ pulls)
        stretch = self.stretch @ displacements
        return displacements, self.half * self.sense[:, None] * np.abs(stretch)

    def gaping(self, displacements: Floats) -> Bools:
        """By bar and column: it is inactive, and nothing else holds its ends."""
        length = self.structure.mesh.length[self.elements, None]
        return -self.sense[:, None] * (self.stretch @ displacements) > MAX_GAP * length

    def refuse_mechanism(self, displacements: Floats, names: list[str]) -> None:
        mesh = self.structure.mesh
        if (gaps := self.gaping(displacements)).any():
            column = int(np.argmax(gaps.any(axis=0)))
            when = f" in {names[column]}, where {self._names(gaps[:, column])} can carry nothing"
            raise free_to_move(mesh, displacements[:, column].reshape(-1, 6)[:, :3], when)

    def _names(self, which: Bools) -> str:
        mesh = self.structure.mesh
        return some_names(mesh.frame.bars[i].name for i in mesh.bar[self.elements[which]])

    def _extra_stiffness(self, stretch: Floats) -> Floats:
        return np.where(self.sense[:, None] * stretch > 0, self.half, (2 * INACTIVE_STIFFNESS - 1) * self.half)

    def _shortening(self, pulls: Floats) -> Floats:
        return self.stretch @ self.structure.solve(self.stretch.T @ pulls)

    def _least_energy(self, free: Floats, pulls: Floats, steps: int | None) -> Floats:
        """Polak and Ribière's method. `free` is the stretch without pulls."""
        found, open_ = pulls.copy(), np.arange(free.shape[1])
        stretch, scale = free - self._shortening(pulls) if pulls.any() else free, np.abs(self.half * free).max(axis=0)
        way, closing, before = np.zeros((3, *free.shape))
        size = np.full(len(open_), np.inf)
        few = len(self) <= FEW_BARS
        for step in range(MAX_STEPS):
            lacking = self._extra_stiffness(stretch) * stretch - pulls
            left = np.abs(self._to_nodes @ lacking).max(axis=0, initial=0.0)
            going = left > (EXACT if few and step < EXACT_STEPS else SETTLED) * scale[open_] + EXACT
            going &= few or step != steps
            if not going.all():
                found[:, open_] = pulls
                open_, size = open_[going], size[going]
                pulls, stretch, lacking, way, closing, before = (
                    each[:, going] for each in (pulls, stretch, lacking, way, closing, before)
                )
            if not len(open_):
                return found
            shortening = self._shortening(lacking)
            kept = np.maximum(_dot(lacking - before, shortening) / size, 0.0)
            size, before = np.maximum(_dot(lacking, shortening), 1e-300), lacking
            way, closing = lacking + kept * way, shortening + kept * closing
            length = self._step_length(pulls, stretch, way, closing)
            pulls, stretch = pulls + length * way, stretch - length * closing
        worst = np.abs(lacking).max(axis=1)
        cause = f"no state of balance was found for {self._names(worst > worst.max() / 2)}, which work one way only"
        raise MechanismError(cause, 'Give some of them behaviour = "truss"')

    def _step_length(self, pulls: Floats, stretch: Floats, way: Floats, closing: Floats) -> Floats:
        """To the least energy along `way`: Newton's method on a slope that is linear in pieces, kept within bounds."""
        start, elastic = _dot(pulls, closing), _dot(way, closing)
        length, low, high = np.zeros(len(start)), np.zeros(len(start)), np.full(len(start), np.inf)
        for search in range(SEARCHES):
            reached = stretch - length * closing
            stiff = self._extra_stiffness(reached) * closing
            slope = start + length * elastic - _dot(stiff, reached)
            if not search:
                enough = 1e-3 * np.abs(slope)
            if (near := np.abs(slope) <= enough).all():
                break
            low, high = np.where(slope < 0, length, low), np.where(slope < 0, high, length)
            newton = length - slope / np.maximum(elastic + _dot(stiff, closing), INACTIVE_STIFFNESS * elastic + 1e-300)
            length = np.where(near, length, np.where((low <= newton) & (newton <= high), newton, (low + high) / 2))
        return length


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("rc,rc->c", a, b)
