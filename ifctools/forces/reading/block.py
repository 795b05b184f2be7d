"""One table within a file: its header, its rows, and messages that say where a fault lies."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import COMPONENTS
from ifctools.errors import InputError
from ifctools.forces.reading.headings import QUANTITIES, Heading
from ifctools.tables.grid import AnyColumn, CellError, Column
from ifctools.tables.numbers import AmbiguousNumber, Mark, plain_numbers, to_number
from ifctools.tables.sheets import cell_text, column_letter
from ifctools.tables.units import Quantity

FORMULA_STARTS = ("=", "+", "-", "@", "'")
_SIDE = re.compile(r"(?<=\d)\s*(?:[+−-]|[<>]{1,2}|\([+−-]\))\s*$")
# By a role that names rows, those that may be left empty along with it.
_NAMING = {
    "member": ("label", "story"),
    **dict.fromkeys(("combination", "load_case", "case"), ("case_type", "limit_state", "envelope", "step", "title")),
}
_SPREADSHEET_ERRORS = ("#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!")


@dataclass(frozen=True, slots=True)
class Header:
    format: str  # key of the layout that reads it
    headings: tuple[Heading, ...]
    roles: Mapping[str, int]  # column by role: "member", "x", "My" and so on
    group_units: Mapping[Quantity, str]
    line: int
    titles: tuple[str, ...]  # the rows above it, nearest last


@dataclass(frozen=True, slots=True)
class Block:
    path: Path
    sheet: str
    header: Header
    columns: Sequence[AnyColumn]
    lines: Ints
    remarks: tuple[tuple[int, str], ...] = ()  # rows between the data that hold none: (line, text)

    def place(self, line: int, column: int | None = None) -> str:
        parts = [f"sheet {self.sheet!r}"] * bool(self.sheet) + [f"row {line}"]
        if column is not None:
            heading = self.header.headings[column].text if column < len(self.header.headings) else ""
            parts.append(f"column {column_letter(column)}" + f" ({heading})" * bool(heading))
        return ", ".join(parts)

    def refusal(self, row: int, role: str, cause: str, remedy: str) -> InputError:
        return InputError(self.path, cause, remedy, self.place(int(self.lines[row]), self.header.roles.get(role)))

    def convert(self, column: Column, role: str, convert: Callable[[Any], Hashable], remedy: str) -> Column:
        """`Column.map`, with a ValueError turned into a message that names the cell."""
        try:
            return column.map(convert)
        except CellError as error:
            raise self.refusal(error.row, role, str(error), remedy) from error

    def texts(self, role: str) -> Column:
        """The column as trimmed text; all empty if the table has no such column."""
        if role not in self.header.roles:
            return Column.constant("", len(self.lines))
        column = self.columns[self.header.roles[role]]
        assert isinstance(column, Column)
        return self.convert(column, role, _name, "Correct the cell")

    def required(self, column: Column, role: str) -> Column:
        return self.convert(column, role, _filled, f"Give the {role.replace('_', ' ')} in every row")

    def filled(self, j: int) -> Bools:
        column = self.columns[j]
        return column.where(cell_text) if isinstance(column, Column) else np.ones(len(column), bool)

    def unfilled(self) -> Bools:
        """The rows whose force cells are all there and all empty, as in a template."""
        empty = np.ones(len(self.lines), bool)
        for column in (self.columns[j] for role, j in self.header.roles.items() if role in COMPONENTS):
            empty &= isinstance(column, Column) and column.where(lambda cell: cell is not None and not cell_text(cell))
        return empty

    def take(self, rows: Bools) -> "Block":
        columns = [column.take(rows) if isinstance(column, Column) else column[rows] for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[rows])

    def with_names_filled_down(self) -> "Block":
        """For tables that name a member or a case only on its first row. Among repeated names a gap is an oversight."""
        roles, columns = self.header.roles, list(self.columns)
        naming = [role for role in _NAMING if role in roles and (role, self.header.format) != ("member", "rfem")]
        alternatives = len(set(naming) - {"member"}) > 1
        for role in (role for role in naming if role == "member" or not alternatives):
            names = self.texts(role)
            if "" not in names.cells:
                continue
            gap, row = ~names.where(bool), np.arange(len(self.lines))
            if (~gap[1:] & (names.codes[1:] == names.codes[:-1])).any():
                continue
            for j in (roles[own] for own in (role, *_NAMING[role]) if own in roles):
                column = self.columns[j]
                assert isinstance(column, Column)
                columns[j] = column.take(np.maximum.accumulate(np.where(gap & ~self.filled(j), 0, row)))
        return replace(self, columns=columns)

    def _figures(self, role: str) -> AnyColumn:
        column = self.columns[self.header.roles[role]]
        return column.map(without_side) if role == "x" and isinstance(column, Column) else column

    def numeric_cells(self) -> list[object]:
        """The cells of the position and force columns that still have to be read."""
        columns = (self._figures(role) for role in self.header.roles if role in QUANTITIES)
        return [cell for column in columns if isinstance(column, Column) for cell in column.cells]

    def numbers(self, role: str, mark: Mark | None) -> Floats:
        """In the file's unit. Only x may be empty, which gives NaN."""
        column = self._figures(role)
        if not isinstance(column, Column):
            return column
        if (values := plain_numbers(column.cells, mark)) is not None:
            return values[column.codes]
        try:
            read = column.map(lambda cell: np.nan if role == "x" and cell == "" else _number(cell, mark))
        except CellError as error:
            remedy = "Correct the cell; write 0 where there is no force"
            if isinstance(error.error, AmbiguousNumber):
                remedy = 'Set decimal = "." or "," under [force_table] in the project file'
            raise self.refusal(error.row, role, str(error), remedy) from error
        return np.array(read.cells, float)[read.codes]


def without_side(station: Any) -> Any:
    """ "3,000-" and "5,00>>" say on which side of a jump a station lies, which the forces show as well."""
    return _SIDE.sub("", station) if isinstance(station, str) else station


def _number(cell: object, mark: Mark | None) -> float:
    if cell is None:
        raise ValueError("the row ends before this column, so the file may be cut off")
    return to_number(cell, mark)


def _name(cell: object) -> str:
    """An apostrophe that keeps a name from being a spreadsheet formula is no part of the name."""
    text = cell_text(cell)
    if text in _SPREADSHEET_ERRORS:
        raise ValueError(f"the cell holds the spreadsheet error {text}")
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA_STARTS) else text


def _filled(text: str) -> str:
    if not text:
        raise ValueError("the cell is empty")
    return text
