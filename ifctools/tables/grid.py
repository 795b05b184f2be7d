"""Cells held by column, with each repeated value stored once, so that millions of rows stay small and quick."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count, islice, repeat, zip_longest
from typing import Any, Self

import numpy as np

from checks.core.arrays import Bools, Floats, Ints

_CHUNK = 200  # rows at a time: few enough to stay in the processor's cache and away from the garbage collector


class CellError(ValueError):
    """A cell cannot be read. `row` is the position in the column of the first such cell."""

    def __init__(self, row: int, error: ValueError) -> None:
        super().__init__(str(error))
        self.row, self.error = row, error


@dataclass(frozen=True, slots=True)
class Column:
    """Row i holds `cells[codes[i]]`."""

    codes: Ints
    cells: Sequence[Any]

    @classmethod
    def of(cls, cells: Sequence[Hashable]) -> Self:
        index = {cell: i for i, cell in enumerate(dict.fromkeys(cells))}
        return cls(np.fromiter(map(index.__getitem__, cells), np.int32, len(cells)), list(index))

    @classmethod
    def constant(cls, cell: Hashable, length: int) -> Self:
        return cls(np.zeros(length, np.int64), [cell])

    @classmethod
    def stack(cls, columns: Sequence[Self]) -> Self:
        """One below the other. Equal cells of different columns stay apart until `map` is used."""
        if len(columns) == 1:
            return columns[0]
        offsets = np.cumsum([0, *(len(column.cells) for column in columns)]).tolist()
        codes = np.concatenate([column.codes + offset for column, offset in zip(columns, offsets, strict=False)])
        return cls(codes, [cell for column in columns for cell in column.cells])

    def take(self, rows: Ints | Bools) -> "Column":
        """These rows, with only the cells that they use."""
        used, codes = _compact(self.codes[rows], len(self.cells))
        return Column(codes, [self.cells[i] for i in used.tolist()])

    def where(self, test: Callable[[Any], object]) -> Bools:
        return np.fromiter(map(test, self.cells), bool, len(self.cells))[self.codes]

    def map(self, convert: Callable[[Any], Hashable]) -> "Column":
        """Each distinct cell converted once. A ValueError becomes a CellError that knows its first row."""
        converted, errors = [], {}
        for code, cell in enumerate(self.cells):
            try:
                converted.append(convert(cell))
            except ValueError as error:
                errors[code] = error
                if len(errors) == 100:
                    break
        if errors:
            row = int(np.isin(self.codes, list(errors)).argmax())
            raise CellError(row, errors[int(self.codes[row])])
        distinct = Column.of(converted)
        return Column(distinct.codes.astype(np.int64)[self.codes], distinct.cells)

    def sorted(self, key: Callable[[Any], Any]) -> "Column":
        """The same rows, with the cells numbered in the order of `key`."""
        order = sorted(range(len(self.cells)), key=lambda i: key(self.cells[i]))
        return Column(np.argsort(order)[self.codes], [self.cells[i] for i in order])

    def filled_down(self, is_gap: Callable[[Any], object]) -> "Column":
        """Each gap replaced by the nearest cell above that is none."""
        return self.take(np.maximum.accumulate(np.where(self.where(is_gap), 0, np.arange(len(self.codes)))))


def side_by_side(first: Column, *others: Column) -> Column:
    """A column of tuples, one for each row of the columns."""
    joined = Column(first.codes, [(cell,) for cell in first.cells])
    for other in others:
        size = len(other.cells)
        if size == 1:
            joined = Column(joined.codes, [(*cell, other.cells[0]) for cell in joined.cells])
            continue
        used, codes = _compact(joined.codes.astype(np.int64) * size + other.codes, len(joined.cells) * size)
        joined = Column(codes, [(*joined.cells[key // size], other.cells[key % size]) for key in used.tolist()])
    return joined


def _compact(codes: Ints, size: int) -> tuple[Ints, Ints]:
    """The codes that occur, and each row's position among them."""
    if size > 4 * len(codes):
        return np.unique(codes, return_inverse=True)
    present = np.zeros(size, bool)
    present[codes] = True
    return np.flatnonzero(present), (np.cumsum(present) - 1)[codes]


@dataclass(frozen=True, slots=True)
class Grid:
    """A sheet or a text file. `lines` gives each row's number as the user's editor shows it."""

    columns: Sequence[Column]
    lines: Ints
    sheet: str = ""
    delimiter: str = ""  # empty for a sheet

    @classmethod
    def of(cls, rows: Iterable[Sequence[Any]], sheet: str = "", delimiter: str = "") -> Self:
        """Short rows are filled with None, which tells a cell that is absent from one that is empty."""
        indexes: list[defaultdict[Any, int]] = []
        codes: list[array[int]] = []
        length, rows = 0, iter(rows)
        while chunk := list(islice(rows, _CHUNK)):
            cells = list(zip_longest(*chunk))
            for _ in cells[len(codes) :]:
                indexes.append(defaultdict(count().__next__))
                codes.append(array("i", map(indexes[-1].__getitem__, repeat(None, length))))
            for j, index in enumerate(indexes):
                codes[j].extend(map(index.__getitem__, cells[j] if j < len(cells) else repeat(None, len(chunk))))
            length += len(chunk)
        columns = [Column(np.asarray(own), list(index)) for own, index in zip(codes, indexes, strict=True)]
        return cls(columns, np.arange(1, length + 1), sheet, delimiter)

    def row(self, i: int) -> tuple[Any, ...]:
        return tuple(column.cells[column.codes[i]] for column in self.columns)


AnyColumn = Column | Floats  # a column that is known to hold only numbers needs no cells
