"""Rows of forces in order, on their way from a source to the members."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints

N, VY, VZ, MX, MY, MZ = range(6)
PLANES = ((VZ, MY), (VY, MZ))  # each shear with the moment whose slope it is


@dataclass(frozen=True)
class Stations:
    """A *diagram* is the rows of one owner in one case. Once sorted they follow each other, with NaN x last."""

    owner: Ints  # a label of the source, or a member of the model
    case: Ints
    x: Floats
    values: Floats

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def continues(self) -> Bools:
        """For each row but the last, whether the next is of the same diagram."""
        return (self.owner[1:] == self.owner[:-1]) & (self.case[1:] == self.case[:-1])

    @cached_property
    def starts(self) -> Ints:
        """The first row of each diagram."""
        return np.flatnonzero(np.append(True, ~self.continues)[: len(self)])

    @cached_property
    def counts(self) -> Ints:
        return np.diff(self.starts, append=len(self))

    @cached_property
    def diagram(self) -> Ints:
        """For each row, the number of its diagram."""
        return np.repeat(np.arange(len(self.starts)), self.counts)

    @cached_property
    def tied(self) -> Bools:
        """For each row but the last, whether the next is at the same station of the same diagram."""
        whole = np.isnan(self.x)
        return self.continues & ((self.x[1:] == self.x[:-1]) | (whole[1:] & whole[:-1]))

    def largest(self, per_row: Floats) -> Floats:
        """The maximum within each diagram, passing over NaN."""
        return np.fmax.reduceat(per_row, self.starts) if len(self) else per_row

    def take(self, rows: Ints | Bools) -> "Stations":
        if rows.dtype == bool and rows.all():
            return self
        return Stations(self.owner[rows], self.case[rows], self.x[rows], self.values[rows])

    def sorted(self) -> "Stations":
        """By owner, case and x. Rows that are equal in all three keep their order."""
        key = self.owner * (int(self.case.max(initial=0)) + 1) + self.case
        order = None if (key[1:] >= key[:-1]).all() else np.argsort(key, kind="stable")
        x, key = (self.x, key) if order is None else (self.x[order], key[order])
        if ((key[1:] == key[:-1]) & ~(x[1:] >= x[:-1]) & ~np.isnan(x[1:])).any():
            by_x = np.lexsort((x, key))
            order = by_x if order is None else order[by_x]
        return self if order is None else self.take(order)


def joined(parts: Sequence[Stations]) -> Stations:
    """The rows of all, sorted. The first is given back as it is if the others are empty."""
    if not any(map(len, parts[1:])):
        return parts[0]
    columns = ([getattr(part, name) for part in parts] for name in ("owner", "case", "x", "values"))
    return Stations(*map(np.concatenate, columns)).sorted()


def with_ties_settled(rows: Stations) -> Stations:
    """Repeated rows dropped, and the two sides of each jump put left then right, whatever their order in the file."""
    if not rows.tied.any():
        return rows
    station = np.cumsum(np.append(True, ~rows.tied))
    shared = np.flatnonzero(np.append(rows.tied, False) | np.append(False, rows.tied))
    order = np.arange(len(rows))
    order[shared] = shared[np.lexsort((*rows.values[shared].T, station[shared]))]
    pairs = np.flatnonzero(rows.tied)
    repeated = pairs[(rows.values[order[pairs]] == rows.values[order[pairs + 1]]).all(axis=1)] + 1
    rows = rows.take(np.delete(order, repeated))

    first = np.flatnonzero(rows.tied)
    padded = np.concatenate([[False], rows.tied, [False]])
    first = first[~padded[first] & ~padded[first + 2] & ~np.isnan(rows.x[first])]
    as_is = _misfit(rows, first, first, -1) + _misfit(rows, first + 1, first + 1, 1)
    swapped = _misfit(rows, first + 1, first, -1) + _misfit(rows, first, first + 1, 1)
    swap = first[swapped < as_is]
    rows.values[swap], rows.values[swap + 1] = rows.values[swap + 1], rows.values[swap]
    return rows


def _misfit(rows: Stations, row: Ints, edge: Ints, side: int) -> Floats:
    """How badly a row joins the station beside `edge`: its shears should match the slope of its moments there."""
    best = np.full(len(row), np.inf)
    near = np.clip(edge + side, 0, len(rows) - 1)
    exists = (rows.diagram[near] == rows.diagram[row]) & (np.abs(rows.x[near] - rows.x[row]) > 0)
    for other in (near, np.clip(near + side, 0, len(rows) - 1)):
        valid = exists & (rows.diagram[other] == rows.diagram[row]) & (rows.x[other] == rows.x[near])
        here, there = rows.values[row], rows.values[other]
        step = np.where(valid, np.abs(rows.x[other] - rows.x[row]), 1.0)
        change, mean = np.abs(here - there), np.abs(here + there) / 2
        slopes = sum(np.abs(change[:, m] / step - mean[:, v]) for v, m in PLANES)
        misfit = slopes + 0.1 * (change[:, [N, VY, VZ]].sum(axis=1) + change[:, MX] / step)
        best = np.where(valid, np.minimum(best, misfit), best)
    return np.where(exists, best, 0.0)
