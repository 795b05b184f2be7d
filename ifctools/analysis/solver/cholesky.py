"""Sparse Cholesky factors by nested dissection, for unknowns that have a place in space.

The structure is cut in halves again and again, and each piece is a dense front, so that nearly all the work is matrix
products. Many columns cost little more to solve than one. Hinges leave many fronts nearly empty: those of one level
are kept together as sparse matrices.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from checks.core.arrays import Floats, Ints

LEAF = 128  # unknowns that are not cut further
FILLED = 0.25  # of a front: with fewer entries it is solved faster as a sparse matrix
_ROUND_OFF = 1e-15  # of the diagonal; it is added, tenfold at a time, where rounding has cost a front its last pivots


class _Front(NamedTuple):
    own: slice | Ints  # of the unknowns in their new order
    border: Ints  # the later ones that they are coupled to
    inverse: Floats | sparse.csr_array  # of its triangle
    coupling: Floats | sparse.csr_array


class Cholesky:
    """Of a symmetric matrix that is positive definite, if only just. `places` has a point for each unknown."""

    def __init__(self, matrix: sparse.csr_array, places: Floats) -> None:
        self._scale = matrix.diagonal()[:, None] ** -0.5
        pieces = _Dissection(matrix, places).pieces
        self._order = np.concatenate([unknowns for unknowns, _ in pieces])
        scaled = sparse.csr_array(matrix * self._scale * self._scale.T)[self._order][:, self._order]
        self._upper = sparse.triu(scaled, format="csr")
        self._upper.eliminate_zeros()
        waiting: list[tuple[Ints, Floats]] = []
        heights: list[int] = []
        levels: dict[int, list[_Front]] = {}
        start = 0
        for unknowns, children in pieces:
            updates = [waiting.pop() for _ in range(children)]
            heights.append(max((heights.pop() + 1 for _ in range(children)), default=0))
            own = slice(start, start := start + len(unknowns))
            waiting.append(self._eliminate(own, updates, levels.setdefault(heights[-1], [])))
        del self._upper
        self._fronts = [front for height in sorted(levels) for front in _gathered(levels.pop(height))]

    def _eliminate(self, own: slice, updates: list[tuple[Ints, Floats]], fronts: list[_Front]) -> tuple[Ints, Floats]:
        """Adds its front to `fronts`. Returns the border, and the upper triangle that it is left with."""
        upper, count = self._upper, own.stop - own.start
        entries = slice(upper.indptr[own.start], upper.indptr[own.stop])
        touched = np.unique(np.concatenate([upper.indices[entries], *(border for border, _ in updates)]))
        border = touched[touched >= own.stop]
        unknowns = np.append(np.arange(own.start, own.stop), border)
        front = np.zeros((len(unknowns),) * 2)
        rows = np.arange(count).repeat(np.diff(upper.indptr[own.start : own.stop + 1]))
        front[rows, unknowns.searchsorted(upper.indices[entries])] = upper.data[entries]
        for reached, update in updates:
            _add(front, unknowns.searchsorted(reached), update)
        rest = front[count:, count:]
        if count:
            inverse = _inverse_triangle(front[:count, :count])
            coupling = inverse @ front[:count, count:]
            fronts.append(_Front(own, border, inverse, coupling))
            if len(border):
                rest = blas.dsyrk(-1.0, coupling.T, 1.0, rest.T, lower=1).T
        return border, rest

    def solve(self, loads: Floats) -> Floats:
        """For columns of loads."""
        x = (loads * self._scale)[self._order]
        for own, border, inverse, coupling in self._fronts:
            x[own] = inverse @ x[own]
            x[border] -= coupling.T @ x[own]
        for own, border, inverse, coupling in reversed(self._fronts):
            x[own] = inverse.T @ (x[own] - coupling @ x[border])
        moved = np.empty_like(x)
        moved[self._order] = x
        return moved * self._scale


def _gathered(fronts: list[_Front]) -> list[_Front]:
    """Fronts of one level do not depend on each other, so the sparse ones act as one."""
    kept: list[_Front] = []
    thin: list[_Front] = []
    for front in fronts:
        entries = np.count_nonzero(front.inverse) + np.count_nonzero(front.coupling)
        (thin if entries < FILLED * (front.inverse.size + front.coupling.size) else kept).append(front)
    if not thin:
        return kept
    border = np.unique(np.concatenate([front.border for front in thin]))
    inverse = _stacked([front.inverse for front in thin], None)
    coupling = _stacked([front.coupling for front in thin], [border.searchsorted(front.border) for front in thin])
    coupling.resize(inverse.shape[0], len(border))
    return [*kept, _Front(np.concatenate([np.r_[front.own] for front in thin]), border, inverse, coupling)]


def _stacked(blocks: list[Floats], columns: list[Ints] | None) -> sparse.csr_array:
    """Blocks under each other, in their `columns` or else on the diagonal."""
    starts = np.cumsum([0, *map(len, blocks)])
    values, rows, places = [], [], []
    for k, block in enumerate(blocks):
        row, column = np.nonzero(block != 0)
        values.append(block[row, column])
        rows.append(starts[k] + row)
        places.append(starts[k] + column if columns is None else columns[k][column])
    row, column = np.concatenate(rows), np.concatenate(places)
    return sparse.csr_array((np.concatenate(values), (row, column)), (starts[-1], column.max(initial=0) + 1))


def _add(front: Floats, at: Ints, update: Floats) -> None:
    """The upper triangle, in blocks where the unknowns follow each other in long runs."""
    cuts = [0, *(np.flatnonzero(np.diff(at) > 1) + 1).tolist(), len(at)]
    if not len(at) or len(cuts) > len(at) / 24:
        front[np.ix_(at, at)] += update
        return
    runs = [(slice(a, b), slice(at[a], at[a] + b - a)) for a, b in pairwise(cuts)]
    for i, (rows, to_rows) in enumerate(runs):
        for columns, to_columns in runs[i:]:
            front[to_rows, to_columns] += update[rows, columns]


def _inverse_triangle(upper: Floats) -> Floats:
    """L⁻¹, where L Lᵀ is the matrix that has this upper triangle."""
    for power in range(16):
        triangle, failed = lapack.dpotrf(upper.T + 10**power * _ROUND_OFF * np.eye(len(upper)), lower=1, clean=1)
        if not failed:
            return lapack.dtrtri(triangle, lower=1)[0]
    raise ArithmeticError("the stiffness matrix is not positive definite")


class _Dissection:
    """`pieces` are sets of unknowns in the order of elimination, each with the number of pieces that it joins."""

    def __init__(self, matrix: sparse.csr_array, places: Floats) -> None:
        _, first, point = np.unique(places @ [1.0, np.pi, np.e], return_index=True, return_inverse=True)
        self._places, self._weight = places[first], np.bincount(point)
        to_points = sparse.csr_array((np.ones(len(point)), (np.arange(len(point)), point)))
        self._unknowns = np.split(np.argsort(point, kind="stable"), self._weight.cumsum()[:-1])
        links = sparse.triu(to_points.T @ (abs(matrix) + abs(matrix.T)) @ to_points, 1, format="coo")
        self.pieces: list[tuple[Ints, int]] = []
        self._cut(np.arange(len(first)), np.array([links.row, links.col]))

    def _cut(self, points: Ints, links: Ints) -> None:
        """`links` index `points`."""
        children = 0
        if len(points) > 1 and self._weight[points].sum() > LEAF:
            sides = (_halves(along, links) for along in self._places[points].T if np.ptp(along))
            side = min(sides, key=lambda side: self._cost(points, side))
            for half in (side < 0, side > 0):
                if half.any():
                    self._cut(points[half], (half.cumsum() - 1)[links[:, half[links].all(axis=0)]])
                    children += 1
            points = points[side == 0]
        own = [self._unknowns[point] for point in points.tolist()]
        self.pieces.append((np.concatenate(own) if own else points, children))

    def _cost(self, points: Ints, side: Ints) -> float:
        low, between, high = np.bincount(side + 1, self._weight[points], 3)
        return float((between + 1) / (min(low, high) + between))


def _halves(along: Floats, links: Ints) -> Ints:
    """-1 and +1 for the two sides of the median, and 0 for the points that part them."""
    middle = np.partition(along, len(along) // 2)[len(along) // 2]
    side = np.where(along >= middle if middle > along.min() else along > middle, 1, -1)
    crossing = links[:, side[links[0]] != side[links[1]]].ravel()
    side[min((np.unique(crossing[side[crossing] == sign]) for sign in (1, -1)), key=len)] = 0
    return side
