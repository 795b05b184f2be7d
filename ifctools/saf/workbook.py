"""The tables of a SAF workbook. Cells are found by heading, come in N and mm, and name their place when unreadable."""

import math
import re
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from checks.core.arrays import Floats
from ifctools.errors import InputError
from ifctools.limits import require_unpackable
from ifctools.tables.numbers import Mark, decimal_mark, to_number
from ifctools.tables.sheets import Sheet, cell_text, column_letter, read_sheets
from ifctools.tables.units import unit_factor

Kind = Literal["number", "angle", "length", "size", "force", "moment", "line force", "spring", "rotational spring"]
Choice = TypeVar("Choice")

# The standard's units, metric and imperial, for headings that name none.
_DEFAULT_UNITS: dict[Kind, tuple[str, str]] = {
    "angle": ("deg", "deg"),
    "length": ("m", "ft"),
    "size": ("mm", "in"),
    "force": ("kN", "kip"),
    "moment": ("kNm", "kipft"),
    "line force": ("kN/m", "kip/ft"),
    "spring": ("MN/m", "kip/ft"),
    "rotational spring": ("MNm/rad", "kipft/deg"),
}
_ANGLES = {"deg": math.pi / 180, "°": math.pi / 180, "rad": 1.0}
_HEADING = re.compile(r"(.*?)\s*(?:\[([^\]]*)\]|\((?!\s*[nx]\s*[);])([^)]*)\))?", re.IGNORECASE | re.DOTALL)
_VERTICAL = {  # rows are the world's X, Y and Z in the workbook's axes
    "zvertical": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "yvertical": ((1, 0, 0), (0, 0, -1), (0, 1, 0)),
    "xvertical": ((0, 1, 0), (0, 0, 1), (1, 0, 0)),
    "minuszvertical": ((1, 0, 0), (0, -1, 0), (0, 0, -1)),
    "minusyvertical": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "minusxvertical": ((0, 1, 0), (0, 0, -1), (-1, 0, 0)),
}
_DRAWING = {  # the directions (right, up) of a drawn section, in a member's y and z
    "zyx": ((1, 0), (0, 1)),
    "minusyzx": ((0, 1), (-1, 0)),
    "minuszminusyx": ((-1, 0), (0, -1)),
    "yminuszx": ((0, -1), (1, 0)),
    "yzminusx": ((0, 1), (1, 0)),
    "minuszyminusx": ((1, 0), (0, -1)),
    "minusyminuszminusx": ((0, -1), (-1, 0)),
    "zminusyminusx": ((-1, 0), (0, 1)),
}


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """A heading or a choice, without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text)).casefold()


def is_saf(path: Path) -> bool:
    """Whether the file is a workbook with SAF's sheet of members or of their results."""
    try:
        if zipfile.is_zipfile(path):
            require_unpackable(path, "workbook")
        with path.open("rb") as file:
            if file.read(2) not in (b"PK", b"\xd0\xcf"):
                return False
            file.seek(0)
            with CalamineWorkbook.from_filelike(file) as book:
                names = {key(name) for name in book.sheet_names}
    except (OSError, CalamineError, InputError):
        return False
    return bool(names & {"structuralcurvemember", "structuralpointconnection", "resultinternalforce1d"})


@lru_cache(maxsize=256)
def _factor(unit: str, kind: Kind) -> float:
    over, _, under = (part.strip().casefold() for part in unit.partition("/"))
    if kind == "angle":
        return _ANGLES[over]
    if kind == "rotational spring":
        return unit_factor(over, "moment") / _ANGLES[under]
    if kind in ("line force", "spring"):
        return unit_factor(over, "force") / unit_factor(under, "length")
    return unit_factor(unit, "force" if kind == "force" else "moment" if kind == "moment" else "length")


@dataclass
class Table:
    book: "Book"
    sheet: Sheet
    header: int
    columns: dict[str, tuple[int, str]]  # by key: the position and the unit
    rows: list[int] = field(default_factory=list)

    def has(self, heading: str) -> bool:
        return key(heading) in self.columns

    def position(self, heading: str) -> int:
        if not self.has(heading):
            raise self.error(self.header, "", f"there is no column {heading!r}", "Add it, or export the file again")
        return self.columns[key(heading)][0]

    def error(self, row: int, heading: str, cause: str, remedy: str) -> InputError:
        column = f", column {column_letter(self.position(heading))} ({heading})" if self.has(heading) else ""
        return InputError(self.book.path, cause, remedy, f"sheet {self.sheet.name}, row {row + 1}{column}")

    def unit(self, heading: str, kind: Kind) -> str:
        self.position(heading)
        return self.columns[key(heading)][1] or _DEFAULT_UNITS[kind][self.book.imperial]

    def factor(self, heading: str, kind: Kind) -> float:
        unit = "" if kind == "number" else self.unit(heading, kind)
        try:
            return _factor(unit, kind) if unit else 1.0
        except (KeyError, ValueError):
            remedy = f"Use {' or '.join(dict.fromkeys(_DEFAULT_UNITS[kind]))}"
            raise self.error(self.header, heading, f"{unit!r} is not a unit for this column", remedy) from None

    @cached_property
    def mark(self) -> Mark | None:
        return decimal_mark(cell for row in self.rows[:2000] for cell in self.sheet.rows[row])

    def parse(self, row: int, heading: str, cell: object, mark: Mark | None = None) -> float:
        try:
            return to_number(cell, mark or (self.mark if isinstance(cell, str) else None))
        except ValueError as error:
            raise self.error(row, heading, str(error), "Enter a number") from None

    def texts(self, heading: str) -> list[str]:
        """A whole column; empty texts if it is absent."""
        if not self.has(heading):
            return [""] * len(self.rows)
        column = self.position(heading)
        cells = [self.sheet.rows[row][column] for row in self.rows]
        text = {cell: cell_text(cell) for cell in set(cells)}
        return [text[cell] for cell in cells]

    def numbers(self, heading: str, kind: Kind = "number") -> Floats:
        column = self.position(heading)
        cells = ((row, self.sheet.rows[row][column]) for row in self.rows)
        values = [cell if type(cell) is float else self.parse(row, heading, cell) for row, cell in cells]
        return np.array(values, dtype=float) * self.factor(heading, kind)


@dataclass(frozen=True, slots=True)
class Row:
    table: Table
    index: int

    def _cell(self, heading: str) -> Any:
        column = self.table.columns.get(key(heading))
        return self.table.sheet.rows[self.index][column[0]] if column else ""

    @property
    def name(self) -> str:
        return self.text("Name") or f"row {self.index + 1}"

    def error(self, heading: str, cause: str, remedy: str) -> InputError:
        return self.table.error(self.index, heading, cause, remedy)

    def text(self, heading: str) -> str:
        return cell_text(self._cell(heading))

    def names(self, heading: str) -> list[str]:
        return [name.strip() for name in self.text(heading).split(";") if name.strip()]

    def number(self, heading: str, kind: Kind = "number", default: float | None = None) -> float:
        """`default` stands for an empty cell or an absent column; without one they are errors."""
        cell = self._cell(heading)
        if default is not None and isinstance(cell, str) and not cell.strip():
            return default
        self.table.position(heading)
        return self.table.parse(self.index, heading, cell) * self.table.factor(heading, kind)

    def numbers(self, heading: str, kind: Kind) -> Floats:
        """A list such as "200;100;5" or "(0;0;-3)". Its numbers have no thousands separators."""
        factor = self.table.factor(heading, kind)
        parts = re.split(r"[;|]", self.text(heading).strip("();| "))
        return np.array([self.table.parse(self.index, heading, part.replace(",", "."), ".") for part in parts]) * factor

    def choice(self, heading: str, choices: Mapping[str, Choice], default: str | None = None) -> Choice:
        text = self.text(heading) or default
        if text is None:
            self.table.position(heading)
        for name, value in choices.items():
            if text is not None and key(name) == key(text):
                return value
        raise self.error(
            heading, f"{text!r} is not known" if text else "the cell is empty", f"Use {', '.join(choices)}"
        )

    def refer(self, heading: str, known: Mapping[str, Choice], sheet: str, name: str | None = None) -> Choice:
        """What the cell, or one `name` in it, refers to."""
        name = self.text(heading) if name is None else name
        if name not in known:
            self.table.position(heading)
            cause = f"{name!r} is not on sheet {sheet}" if name else "the cell is empty"
            raise self.error(heading, cause, f"Use a name from sheet {sheet}")
        return known[name]


class Book:
    """A workbook with the settings of its Model sheet."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.sheets = read_sheets(path, "SAF workbook")
        self._settings = {}
        for sheet in self._named("Model"):
            for number, cells in enumerate(sheet.rows, start=1):
                if len(filled := [text for cell in cells if (text := cell_text(cell))]) > 1:
                    self._settings[key(filled[0])] = filled[1], number
        systems = {"metric": False, "metricunits": False, "imperial": True, "imperialunits": True}
        self.imperial = self._choose("System of units", systems, "Metric or Imperial")
        vertical = self._choose("Global coordinate system", _VERTICAL, "a value such as Z vertical or minus Y vertical")
        self.to_world = np.array(vertical, dtype=float)
        self.drawing = np.array(self._choose("LCS of cross-section", _DRAWING, "a value such as ZYX"), dtype=float)

    def setting(self, name: str) -> str:
        return self._settings.get(key(name), ("", 0))[0]

    def _choose(self, name: str, choices: Mapping[str, Choice], expected: str) -> Choice:
        """The first choice is the default."""
        text, row = self._settings.get(key(name), (next(iter(choices)), 0))
        if key(text) not in choices:
            raise InputError(self.path, f"{text!r} is not known", f"Use {expected}", f"sheet Model, row {row} ({name})")
        return choices[key(text)]

    def _named(self, name: str) -> list[Sheet]:
        """The sheet and its numbered continuations."""
        return [sheet for sheet in self.sheets if key(sheet.name).rstrip("0123456789") == key(name)]

    def tables(self, name: str, anchor: str = "Name") -> Iterator[Table]:
        """The tables of a sheet, side by side or below each other. Each has the heading `anchor`."""
        for sheet in self._named(name):
            tables: list[Table] = []
            current: list[tuple[Table, slice]] = []
            for index, cells in enumerate(sheet.rows):
                if float not in map(type, cells) and _is_header(cells, key(anchor)):
                    current = [(Table(self, sheet, index, columns), span) for columns, span in _split_header(cells)]
                    tables += [table for table, _ in current]
                    continue
                for table, span in current:
                    if any(cell.strip() if isinstance(cell, str) else True for cell in cells[span]):
                        table.rows.append(index)
            if not tables and any(cell != "" for cells in sheet.rows for cell in cells):
                cause = f"there is no row of headings with {anchor!r}"
                raise InputError(self.path, cause, "Restore the headings", f"sheet {sheet.name}")
            yield from tables

    def rows(self, name: str) -> list[Row]:
        return [Row(table, index) for table in self.tables(name) for index in table.rows]

    def by_name(self, name: str) -> dict[str, Row]:
        """The rows of a sheet that others refer to."""
        rows: dict[str, Row] = {}
        for row in self.rows(name):
            if not row.text("Name"):
                raise row.error("Name", "the cell is empty", "Give the row a name")
            if rows.setdefault(row.name, row) is not row:
                raise row.error("Name", f"{row.name!r} is in row {rows[row.name].index + 1} too", "Rename one of them")
        return rows


def _is_header(cells: Sequence[Any], anchor: str) -> bool:
    return any(isinstance(cell, str) and cell.strip().casefold() == anchor for cell in cells)


def _split_header(cells: Sequence[Any]) -> Iterator[tuple[dict[str, tuple[int, str]], slice]]:
    """A heading that comes again begins the next table."""
    columns: dict[str, tuple[int, str]] = {}
    first = 0
    for position, cell in enumerate(cells):
        heading = _HEADING.fullmatch(cell_text(cell)[:200])
        if heading is None or not (name := key(heading[1])):
            continue
        if columns and name == next(iter(columns)):
            yield columns, slice(first, position)
            columns, first = {}, position
        columns.setdefault(name, (position, (heading[2] or heading[3] or "").strip()))
    yield columns, slice(first, None)
