"""The tables of an ETABS or SAP2000 workbook: a title in the first cell, a row of headings and one of units."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ifctools.forces.reading.headings import simplified
from ifctools.tables.numbers import to_number
from ifctools.tables.sheets import Sheet, cell_text
from ifctools.tables.units import quantity_of, split_unit, unit_factor

_HEADINGS = 1  # the row below the title


def _title(sheet: Sheet) -> str:
    """Simplified; empty if the sheet is no table of these programs."""
    first = cell_text(sheet.rows[0][0]) if len(sheet.rows) > _HEADINGS and sheet.rows[0] else ""
    return simplified(first[len("TABLE:") :]) if first.upper().startswith("TABLE:") else ""


def describes_the_model(sheet: Sheet) -> bool:
    """Whether it is one of the programs' tables, and by its title holds no forces of frame members."""
    title = _title(sheet)
    is_theirs = re.search(
        "connectivity|assign|definitions|coordinates|^joint|elementjointforces|^base|^story|^modal", title
    )
    return bool(is_theirs)


@dataclass(frozen=True, slots=True)
class Record:
    """One row. Its methods take the headings that a column may have, simplified, and use the first that is there."""

    cells: Sequence[Any]
    columns: dict[str, tuple[int, str]]  # the position and the unit
    place: str

    def _cell(self, names: Sequence[str]) -> tuple[Any, str]:
        column = next((self.columns[name] for name in names if name in self.columns), None)
        return (self.cells[column[0]], column[1]) if column else ("", "")

    def text(self, *names: str) -> str:
        return cell_text(self._cell(names)[0])

    def says_yes(self, *names: str) -> bool:
        return self.text(*names).casefold() in ("yes", "true")

    def number(self, *names: str) -> float:
        """Zero for an empty cell."""
        try:
            return to_number(self._cell(names)[0]) if self.text(*names) else 0.0
        except ValueError as error:
            raise ValueError(f"{self.place}: {error}") from None

    def measure(self, *names: str) -> float:
        """A length, or the stiffness of a spring, in N and mm."""
        if not (value := self.number(*names)):
            return 0.0
        above, _, below = self._cell(names)[1].partition("/")
        if not (quantity := quantity_of(above)):
            raise ValueError(f"{self.place}: the column {names[0]} has no unit")
        per = unit_factor(below, "length") if quantity_of(below) == "length" else 1.0
        return value * unit_factor(above, quantity) / per


def records(sheets: Sequence[Sheet], title: str) -> Iterator[Record]:
    """The rows of the tables whose simplified title matches an expression."""
    for sheet in (sheet for sheet in sheets if re.fullmatch(title, _title(sheet))):
        headings = [
            split_unit(cell_text(cell)) if "(" in str(cell) else (cell_text(cell), "") for cell in sheet.rows[_HEADINGS]
        ]
        body, units = _HEADINGS + 1, [unit for _, unit in headings]
        if len(sheet.rows) > body and cell_text(sheet.rows[body][0]) in ("", "Text"):
            body, units = body + 1, [cell_text(cell) or own for cell, own in zip(sheet.rows[body], units, strict=True)]
        columns = {simplified(name): (j, units[j]) for j, (name, _) in reversed(list(enumerate(headings)))}
        for line, cells in enumerate(sheet.rows[body:], body + 1):
            if any(cell != "" for cell in cells):
                yield Record(cells, columns, f"sheet {sheet.name!r}, row {line}")
