"""Bars that work in tension only, or in compression only.

The structure is factorised once, with these bars at half their stiffness. What each bar really carries differs from
that by a pull between its ends, and the pulls follow from a small dense system, for any number of combinations.
"""

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.analysis.solver.mechanism import MechanismError, free_to_move
from ifctools.analysis.solver.structure import Structure
from ifctools.model.analytical.notes import some_names

INACTIVE_STIFFNESS = 1e-7  # of the bar's own; keeps a panel solvable while both its diagonals are inactive
MAX_GAP = 0.05  # of the bar's length; more means that nothing else holds the structure
ALL_AT_ONCE = 15  # rounds in which every wrong bar is switched; then one at a time, which cannot cycle
BATCH = 200


class OneWayBars:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.elements = np.flatnonzero(structure.mesh.one_way)
        self.half = structure.k[self.elements, 6, 6]
        self.stretch = structure.to_ends[12 * self.elements + 6] - structure.to_ends[12 * self.elements]
        self.sense = structure.mesh.one_way[self.elements]
        self.flexibility = np.zeros((len(self), len(self)))
        for i in range(0, len(self), BATCH):
            pulls = self.stretch[i : i + BATCH].T.toarray()
            self.flexibility[:, i : i + BATCH] = self.stretch @ structure.solve(pulls)
        self._all_active = np.linalg.inv(np.eye(len(self)) + self.flexibility * self.half)
        self._relief = self._all_active @ self.flexibility * (2 * (1 - INACTIVE_STIFFNESS) * self.half)

    def __len__(self) -> int:
        return len(self.elements)

    def settle(self, displacements: Floats, pulls: Floats | None = None) -> tuple[Floats, Floats]:
        """From the displacements at half stiffness, the true ones and the pulls. Earlier `pulls` speed it up."""
        if not len(self):
            return displacements, np.zeros((0, displacements.shape[1]))
        free = self.stretch @ displacements
        active = self.sense[:, None] * (free if pulls is None else free - self.flexibility @ pulls) > 0
        stretch = self._true_stretch(free, active)
        pulls = self._extra_stiffness(active) * stretch
        displacements = displacements - self.structure.solve(self.stretch.T @ pulls)
        return displacements, np.where(active, pulls, -self.half[:, None] * (self.stretch @ displacements))

    def refuse_mechanism(self, displacements: Floats, names: list[str]) -> None:
        mesh = self.structure.mesh
        gaps = -self.sense[:, None] * (self.stretch @ displacements) > MAX_GAP * mesh.length[self.elements, None]
        if gaps.any():
            column = int(np.argmax(gaps.any(axis=0)))
            when = f" in {names[column]}, where {self._names(gaps[:, column])} can carry nothing"
            raise free_to_move(mesh, displacements[:, column].reshape(-1, 6)[:, :3], when)

    def _names(self, which: Bools) -> str:
        mesh = self.structure.mesh
        return some_names(mesh.frame.bars[i].name for i in mesh.bar[self.elements[which]])

    def _extra_stiffness(self, active: Bools) -> Floats:
        return self.half[:, None] * np.where(active, 1.0, 2 * INACTIVE_STIFFNESS - 1)

    def _true_stretch(self, free: Floats, active: Bools) -> Floats:
        """Updates `active` until every active bar works its own way and no inactive one would."""
        stretch = np.zeros_like(free)
        noise = 1e-7 * np.abs(free).max(axis=0) + 1e-12
        open_, taut = np.arange(free.shape[1]), self._all_active @ free
        for attempt in range(ALL_AT_ONCE + 20 * len(self)):
            patterns, pattern = np.unique(active[:, open_], axis=1, return_inverse=True)
            for i, inactive in enumerate(~patterns.T):
                columns, relief = open_[pattern.ravel() == i], self._relief[:, inactive]
                gaps = np.linalg.solve(np.eye(inactive.sum()) - relief[inactive], taut[inactive][:, columns])
                stretch[:, columns] = taut[:, columns] + relief @ gaps
            wrong = np.where(active, -1, 1) * self.sense[:, None] * stretch > noise
            open_ = np.flatnonzero(wrong.any(axis=0))
            if not len(open_):
                return stretch
            active ^= wrong if attempt < ALL_AT_ONCE else wrong & (np.cumsum(wrong, axis=0) == 1)
        cause = f"no state of balance was found for {self._names(wrong.any(axis=1))}, which work one way only"
        raise MechanismError(cause, 'Give some of them behaviour = "truss"')
