"""The effects that the serviceability combinations are chosen for: deflections, sway and reactions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.choosing.effects import AT_A_TIME, NEGLIGIBLE, SINGLE, Sums, largest_by
from ifctools.analysis.deflection import Deflections
from ifctools.analysis.solver.response import State

NEAR_THE_TOP = {True: 0.9, False: 0.995}  # of an element's largest movement, by whether the search is thorough
ASLANT = 0.03  # of it: a smaller movement at right angles adds nothing
REACTION = 0.1  # the utilisation that the largest reaction of a support ranks as


@dataclass(frozen=True)
class Movements:
    """Two components of each movement over its limit, then the six reactions of each support."""

    deflections: Deflections
    ignored: Bools  # by column: the loads under which movements do not count
    thorough: bool

    @cached_property
    def _supports(self) -> Ints:
        return np.unique([support.node for support in self.deflections.diagrams.mesh.frame.supports])

    def quantities(self, state: State, *, slack: bool) -> Floats:
        diagrams = self.deflections.diagrams
        found: list[Floats] = []
        solver, step = diagrams.solver, max(AT_A_TIME // 6 // len(diagrams), 1)
        for own in (state[i : i + step] for i in range(0, len(state), step)):
            ends = solver.end_forces(own) if slack else solver.linear_end_forces(own)
            moved = self.deflections.shares(own, ends) * (1 - self.ignored @ own.factors)
            held = solver.structure.to_ends.T @ ends.reshape(-1, len(own)) - solver.loads.nodal @ own.factors
            reactions = held.reshape(-1, 6, len(own))[self._supports]
            found.append(np.vstack([each.reshape(-1, len(own)) for each in (moved, reactions)], dtype=SINGLE))
        return np.hstack(found)

    def sums(self, above: Floats, below: Floats) -> Sums:
        (element, peers), size = self.deflections.owners, len(above)
        count = 2 * len(element)
        sample, directions = self._movements(above[:count].reshape(-1, 2), below[:count].reshape(-1, 2), peers)
        places = np.repeat(np.arange(len(sample)), 2), (2 * sample[:, None] + (0, 1)).ravel()
        movements = sparse.csr_array((directions.ravel(), places), (len(sample), size))
        reach = np.maximum(above, below)[count:].reshape(-1, 6) / np.repeat([1.0, 1000.0], 3)
        acting = count + np.flatnonzero(reach > NEGLIGIBLE * reach.max(axis=1, keepdims=True) + 1.0)
        weights = REACTION / np.maximum(above, below)[acting]
        reactions = sparse.csr_array((weights, (np.arange(len(acting)), acting)), (len(acting), size))
        bar = np.append(self.deflections.diagrams.mesh.bar[element[sample]], np.full(2 * len(acting), -1))
        peers = np.append(peers[sample], peers.max(initial=0) + np.tile(acting + 1, 2))
        return Sums(sparse.vstack([movements, reactions, -reactions], "csr", SINGLE), bar, peers)

    def _movements(self, above: Floats, below: Floats, peers: Ints) -> tuple[Ints, Floats]:
        """The samples, and the directions in which each may move farthest."""
        angles = np.linspace(0, 2 * np.pi, 24 if self.thorough else 8, endpoint=False)
        ways: Floats = np.array([np.cos(angles), np.sin(angles)]).round(9)
        bound = above @ np.maximum(ways, 0) - below @ np.minimum(ways, 0)
        square = (ways == 0).any(axis=0)
        top = largest_by(peers, bound[:, square].max(axis=1))[:, None]
        both = np.maximum(above, below).min(axis=1, keepdims=True) > ASLANT * top
        sample, way = np.nonzero((bound >= NEAR_THE_TOP[self.thorough] * top) & (square | both))
        return sample, ways.T[way]
