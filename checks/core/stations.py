"""Rows of forces in order along their members."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from checks.core.arrays import Bools, Floats, Ints

N, VY, VZ, MX, MY, MZ = range(6)
PLANES = ((VZ, MY), (VY, MZ))  # each shear with the moment whose slope it is
SAME_PLACE = 1.0  # mm
_SHORT_GROUP = 6  # up to this many rows, a pass for each station is faster than `reduceat`


class Places(NamedTuple):
    """Where the rows of a sheet are. They are sorted by member, and every member has some."""

    first: Ints  # each member's first row
    counts: Ints
    combination: Ints
    group_first: Ints  # the first row of each member in each of its combinations


@dataclass(frozen=True)
class Stations:
    """A *group* is the rows of one owner in one case. Once sorted they follow each other, with NaN x last."""

    owner: Ints  # a member of the model, or a label of a source of forces
    case: Ints
    x: Floats
    values: Floats

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def forces(self) -> Floats:
        """`values` with one row for each component."""
        return np.ascontiguousarray(self.values.T)

    @cached_property
    def continues(self) -> Bools:
        """For each row but the last, whether the next is of the same group."""
        return (self.owner[1:] == self.owner[:-1]) & (self.case[1:] == self.case[:-1])

    @cached_property
    def tied(self) -> Bools:
        """For each row but the last, whether the next is at the same station of the same group."""
        whole = np.isnan(self.x)
        return self.continues & ((self.x[1:] == self.x[:-1]) | (whole[1:] & whole[:-1]))

    @cached_property
    def first(self) -> Ints:
        """The first row of each group."""
        return np.flatnonzero(np.append(True, ~self.continues)[: len(self)])

    @cached_property
    def counts(self) -> Ints:
        return np.diff(self.first, append=len(self))

    @cached_property
    def last(self) -> Ints:
        return self.first + self.counts - 1

    @cached_property
    def group(self) -> Ints:
        """For each row, the number of its group."""
        return np.arange(len(self.first)).repeat(self.counts)

    @cached_property
    def group_owner(self) -> Ints:
        return self.owner[self.first]

    @cached_property
    def unplaced(self) -> Bools:
        """The groups that have a row without x."""
        return self.any(np.isnan(self.x))

    @cached_property
    def places(self) -> Places:
        first = self.owner.searchsorted(np.arange(self.owner[-1] + 1))
        return Places(first, np.diff(first, append=len(self)), self.case, self.first)

    @cached_property
    def _keys(self) -> NDArray[np.complex128]:
        return _pairs(self.group, np.where(np.isnan(self.x), np.inf, self.x))

    def group_of(self, owner: ArrayLike, case: ArrayLike) -> Ints:
        """-1 where the owner has no rows in the case."""
        keys, wanted = np.append(_pairs(self.group_owner, self.case[self.first]), np.inf), _pairs(owner, case)
        group = keys.searchsorted(wanted)
        return np.where(keys[group] == wanted, group, -1)

    def search(self, group: Ints, x: Floats | float, after: bool = False) -> Ints:
        """The first row at or, if `after`, beyond x. It may be one without x, or the first of the next group."""
        return self._keys.searchsorted(_pairs(group, x), "right" if after else "left")

    def whole_station(self, row: Ints, last: bool) -> Ints:
        """The first or the last of the rows that share a place with `row`."""
        return self._keys.searchsorted(self._keys[row], "right" if last else "left") - last

    def any(self, flags: Bools) -> Bools:
        """For each group."""
        found = np.zeros(len(self.first), dtype=bool)
        found[self.group[flags]] = True
        return found

    def highest(self, values: Floats) -> Floats:
        """For each group, passing over NaN."""
        if (longest := self.counts.max(initial=0)) > _SHORT_GROUP:
            return np.fmax.reduceat(values, self.first)
        highest = values[self.first]
        for k in range(1, longest):
            np.fmax(highest, values[np.minimum(self.first + k, self.last)], out=highest)
        return highest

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


def _pairs(major: ArrayLike, minor: ArrayLike) -> NDArray[np.complex128]:
    """Keys to search by two numbers at once: numpy orders complex numbers by real and then by imaginary part.

    Rounding keeps the last digit of a computed x from choosing the side of a step.
    """
    keys = np.empty(np.broadcast(major, minor).shape, np.complex128)
    keys.real, keys.imag = major, np.asarray(minor).round(6)
    return keys
