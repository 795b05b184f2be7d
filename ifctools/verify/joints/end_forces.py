"""The governing sets of forces at each member end, which is what a fabricator is sent."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.stations import MX, MY, MZ, SAME_PLACE, VY, VZ, N
from checks.members.inputs import COMPONENTS, Rows
from ifctools.forces.array import Forces
from ifctools.forces.matching.coverage import END_ZONE, END_ZONE_SHARE, SLACK
from ifctools.joints.face import SIDES
from ifctools.model.elements import Member
from ifctools.model.table import Table

Cell = float | str | None

KEY, _TITLE = "connection_forces", "Connection forces"
COLUMNS = (
    *("Member", "Id", "Section", "End", "Combination"),
    *(f"{name} [{'kNm' if name[0] == 'M' else 'kN'}]" for name in COMPONENTS),
    "Remark",
)
_TENTHS = np.array([1e2, 1e2, 1e2, 1e5, 1e5, 1e5])  # of a kN and of a kNm
_EXTREMES = {VZ: 1, MY: 2, N: 2, MZ: 1, VY: 1, MX: 1}  # 2 for one of each sign
_SAME = 0.1  # of the last digit shown, within which forces are equal
_SLIGHT = 2.0  # MPa in the section, below which Vy, Mx and Mz get no set of their own
_REMARKS = (None, "envelope", "in doubt", "envelope, in doubt")


@dataclass(frozen=True)
class EndForces:
    """The chosen rows of the ULS forces, each with its end: 2 × member + side."""

    members: Sequence[Member]
    forces: Forces
    end: Ints
    row: Ints

    @classmethod
    def of(cls, members: Sequence[Member], forces: Forces) -> Self:
        rows, slight, found = forces.uls, _slight(members), []
        for side, row in enumerate(_end_rows(rows, np.array([member.length for member in members]))):
            row = _governing(rows, row, rows.member.take(row), slight)
            found.append((2 * rows.member[row] + side, row))
        end, row = np.hstack(found)
        order = np.argsort(end, kind="stable")
        return cls(members, forces, end[order], row[order])

    def by_section(self) -> Self:
        """Only the sets that govern among all ends of one section."""
        numbers: dict[object, int] = {}
        section = np.array([numbers.setdefault(m.section or m.id, len(numbers)) for m in self.members])[self.end // 2]
        order = np.argsort(section, kind="stable")
        row = _governing(self.forces.uls, self.row[order], section[order], _slight(self.members))
        kept = order[np.isin(self.row[order], row)]
        return replace(self, end=self.end[kept], row=self.row[kept])

    def columns(self, shown: Callable[[str, Cell], object] = lambda _, value: value) -> Iterator[list[Any]]:
        """`shown` gives the cell for a column's title and a value. It is called once for each distinct value."""
        rows, members = self.forces.uls, self.members
        (member, side), case = np.divmod(self.end, 2), rows.combination[self.row]
        in_doubt = np.array([bool(self.forces.open_points.get(m.id)) for m in members], dtype=bool)
        forces = (np.unique(tenths, return_inverse=True) for tenths in np.rint(rows.values[self.row] / _TENTHS).T)
        coded: tuple[tuple[Sequence[Cell], Ints], ...] = (
            ([m.name for m in members], member),
            ([m.id for m in members], member),
            ([m.section.name if m.section else None for m in members], member),
            (SIDES, side),
            (rows.names, case),
            *(((tenths / 10 + 0.0).tolist(), index) for tenths, index in forces),
            (_REMARKS, rows.envelope[case] + 2 * in_doubt[member]),
        )
        for title, (values, index) in zip(COLUMNS, coded, strict=True):
            yield np.array([shown(title, value) for value in values], dtype=object)[index].tolist()

    def table(self, most: float = math.inf) -> Table:
        """By section if it would have more rows than `most`."""
        own, title = (self, _TITLE) if len(self.row) <= most else (self.by_section(), f"{_TITLE} by section")
        return Table(KEY, title, COLUMNS, list(zip(*own.columns(), strict=True)))


def _end_rows(rows: Rows, lengths: Floats) -> tuple[Ints, Ints]:
    """For the starts and for the ends: the rows at the outermost station of each combination, and those without x."""
    first = np.flatnonzero(np.diff(rows.member * len(rows.names) + rows.combination, prepend=-1))
    counts, length = np.diff(first, append=len(rows.x)), lengths[rows.member[first]]
    zone = np.minimum(END_ZONE, END_ZONE_SHARE * length) + SLACK
    low = np.fmin(rows.x[first] + SAME_PLACE, zone)
    high = np.fmax(np.fmax.reduceat(rows.x, first) - SAME_PLACE, length - zone)
    return np.flatnonzero(~(rows.x > low.repeat(counts))), np.flatnonzero(~(rows.x < high.repeat(counts)))


def _slight(members: Sequence[Member]) -> Floats:
    """By member and component, the force up to which no set is needed."""
    found = np.zeros((len(members), len(COMPONENTS)))
    sizes = [(s.A / 4, s.It / s.thickness, s.Wel_z) if (s := m.section) else (0.0, 0.0, 0.0) for m in members]
    found[:, [VY, MX, MZ]] = _SLIGHT * np.reshape(sizes, (-1, 3))
    return np.maximum(found, _TENTHS / 2)


def _governing(rows: Rows, row: Ints, group: Ints, slight: Floats) -> Ints:
    """One of these rows for each extreme of each group, unless a row that is already chosen reaches it too.

    The groups are in order.
    """
    first = np.flatnonzero(np.diff(group, prepend=-1))
    counts, chosen = np.diff(first, append=len(row)), np.zeros(len(row), dtype=bool)
    least = slight[rows.member[row[first]]]
    for k, senses in _EXTREMES.items():
        values = rows.values[:, k][row]
        for size in (values, -values) if senses == 2 else (np.abs(values),):
            most = np.fmax.reduceat(size, first)
            most = np.where(most > least[:, k], most - _SAME * _TENTHS[k], np.nan)
            at = np.flatnonzero(size >= most.repeat(counts))
            at = at[~np.isin(group[at], group[at[chosen[at]]])]
            others = np.abs(rows.values[row[at]]) @ (1 / _TENTHS)
            at = at[np.lexsort((-others, group[at]))]  # of equals, the one with most of the other forces
            chosen[at[np.diff(group[at], prepend=-1) != 0]] = True
    return row[chosen]
