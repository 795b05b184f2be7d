"""The factors at which straight beams on springs buckle, many at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.members.stability.thin_walled import Elements, Stresses

Plane = Literal["in", "out"]  # buckling about y; or about z with twist
_FREEDOMS = {"in": slice(4, 6), "out": slice(0, 4)}
_RIGID = 1e6  # a spring is no stiffer than so many times the stiffest element
_FLOOR = 1e-13  # of the diagonal: keeps a beam that nothing holds solvable, with a factor near zero
_ENTRIES = 2_000_000  # of the matrices that are solved together


@dataclass(frozen=True)
class Beams:
    """Beam i has the elements from first[i] to first[i + 1]. `springs` has a 6 × 6 matrix for both ends of each.

    A spring may be infinite on the diagonal only. The planes must be uncoupled.
    """

    elements: Elements
    first: Ints
    springs: Floats

    @cached_property
    def _stiffness(self) -> Floats:
        matrices = self.elements.stiffness()
        own = np.einsum("eii->ei", matrices).reshape(-1, 2, 6).max(axis=1)
        stiffest = np.maximum.reduceat(own, self.first[:-1]).repeat(np.diff(self.first), axis=0)
        springs = np.where(np.isinf(self.springs), _RIGID * stiffest[:, None, :, None], self.springs)
        matrices[:, :6, :6] += springs[:, 0]
        matrices[:, 6:, 6:] += springs[:, 1]
        return matrices

    def elements_of(self, beams: Ints) -> Ints:
        counts = np.diff(self.first)[beams]
        return np.arange(counts.sum()) + (self.first[beams] - counts.cumsum() + counts).repeat(counts)

    def factors(self, plane: Plane, beams: Ints, stresses: Stresses) -> Floats:
        """For each of `beams`, which may repeat, the lowest positive factor; infinity if it cannot buckle.

        `stresses` has the rows of `elements_of(beams)`.
        """
        counts, factors = np.diff(self.first)[beams], np.full(len(beams), np.inf)
        start = counts.cumsum() - counts
        for count, problems in _by_size(counts):
            rows = (start[problems, None] + np.arange(count)).ravel()
            elements, own = self.elements.take(self.elements_of(beams[problems])), stresses.take(rows)
            loss = elements.in_plane(own.N) if plane == "in" else elements.out_of_plane(own.N) + elements.bending(own)
            distinct, which = np.unique(beams[problems], return_inverse=True)
            root = _inverse_root(_assembled(self._stiffness[self.elements_of(distinct)], count, plane))[which]
            values = np.linalg.eigvalsh(root @ _assembled(loss, count, plane) @ root.transpose(0, 2, 1))
            buckles = values[:, -1] > 1e-9 * np.abs(values[:, 0])
            factors[problems[buckles]] = 1 / values[buckles, -1]
        return factors


def _by_size(counts: Ints) -> Iterator[tuple[int, Ints]]:
    for count in np.unique(counts).tolist():
        problems, step = np.flatnonzero(counts == count), max(_ENTRIES // (4 * count + 8) ** 2, 1)
        for i in range(0, len(problems), step):
            yield count, problems[i : i + step]


def _assembled(matrices: Floats, count: int, plane: Plane) -> Floats:
    """Each beam has `count` of the matrices."""
    own = _FREEDOMS[plane]
    n = own.stop - own.start
    blocks = matrices.reshape(-1, count, 2, 6, 2, 6)[:, :, :, own, :, own].reshape(-1, count, 2 * n, 2 * n)
    whole = np.zeros((len(blocks), n * (count + 1), n * (count + 1)))
    for k in range(count):
        whole[:, n * k : n * (k + 2), n * k : n * (k + 2)] += blocks[:, k]
    return whole


def _inverse_root(stiffness: Floats) -> Floats:
    """R, such that R K Rᵀ is the identity."""
    scale = np.einsum("pii->pi", stiffness) ** -0.5
    unit = stiffness * scale[:, :, None] * scale[:, None, :] + _FLOOR * np.eye(stiffness.shape[1])
    return np.linalg.inv(np.linalg.cholesky(unit)) * scale[:, None, :]
