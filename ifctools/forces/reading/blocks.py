"""Find the force tables in a sheet or a text file, among titles, unit rows, empty rows and other tables."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from checks.core.arrays import Bools, Ints
from ifctools.errors import InputError
from ifctools.forces.reading.block import Block, Header
from ifctools.forces.reading.formats import LAYOUTS
from ifctools.forces.reading.headings import QUANTITIES, Heading, group_units, is_unit_row, read_headings
from ifctools.forces.reading.recognise import Roles, mapped_columns, recognise
from ifctools.project.forces import TableSettings
from ifctools.tables.grid import Grid
from ifctools.tables.sheets import cell_text, column_letter

TOP_ROWS = 40  # here a header may hold numbers too
MAX_MISSES = 500
_NUMERIC = re.compile(r"\s*['(]?[-+−–]?\s?[.,]?\d")
_RULED = "-=_*, "  # what a row holds that is only a line
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe):?", re.IGNORECASE)


@dataclass
class Finder:
    """`blocks` may include tables without rows. `passed_over` has the line numbers of data that is in none."""

    path: Path
    grid: Grid
    settings: TableSettings
    passed_over: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        rows = len(self.grid.lines)
        self.filled, self.numeric = np.zeros(rows, np.int16), np.zeros(rows, np.int16)
        for column in self.grid.columns:
            self.filled += column.where(_is_filled)
            self.numeric += column.where(_is_numeric)

    def blocks(self) -> list[Block]:
        found = self._headers()
        tops = [self._top(i) for i, _ in found]
        if found:
            self.passed_over += self.grid.lines[: tops[0]][self.numeric[: tops[0]] >= 3].tolist()
        return [
            self._block(self._header(i, top, *match), (self._unit_row(i) or i) + 1, stop)
            for (i, match), top, stop in zip(found, tops, [*tops[1:], len(self.filled)], strict=False)
        ]

    def near_miss(self) -> InputError | None:
        """Why a row that has forces in it was not taken for a header."""
        for i in self._possible_headers()[:TOP_ROWS]:
            headings = self._headings(i)
            mapped = mapped_columns(headings, self.settings)
            forces = [heading.text for heading in headings if heading.looks_like_a_force]
            if not forces and not any(mapped.values()):
                continue
            names = ", ".join(heading.text for heading in headings if heading.text)
            if absent := [role for role, columns in mapped.items() if not columns]:
                cause = f"there is no column {getattr(self.settings.columns, absent[0])!r} among {names}"
            else:
                cause = f"no column of members with columns of forces is recognised among {names}"
            remedy = "Head them member, N, Vy, Vz, Mx, My and Mz, or map them with `columns` under [force_table]"
            return InputError(self.path, cause, remedy, self._place(i))
        return None

    def _headers(self) -> list[tuple[int, tuple[str, Roles]]]:
        """The search ends in a file that is plainly something else, as each try takes about a millisecond."""
        found: list[tuple[int, tuple[str, Roles]]] = []
        known: dict[tuple[Heading, ...], tuple[str, Roles] | None] = {}
        misses = 0
        for i in self._possible_headers():
            if (found and self._unit_row(found[-1][0]) == i) or not self._line(i).strip(_RULED):
                continue
            if (headings := self._headings(i)) not in known:
                known[headings] = recognise(headings, self.settings)
            if match := known[headings]:
                found.append((i, match))
            misses = 0 if match else misses + 1
            if misses > MAX_MISSES:
                break
        return found

    def _possible_headers(self) -> list[int]:
        near_top = np.arange(len(self.filled)) < TOP_ROWS
        mostly_text = (self.numeric == 0) | (near_top & (4 * self.numeric < self.filled))
        return np.flatnonzero((self.filled >= 2) & mostly_text).tolist()

    def _texts(self, i: int) -> list[str]:
        return [cell_text(cell) for cell in self.grid.row(i)]

    def _place(self, i: int) -> str:
        return f"sheet {self.grid.sheet!r}, " * bool(self.grid.sheet) + f"row {self.grid.lines[i]}"

    def _above(self, i: int) -> list[str]:
        is_heading = i > 0 and self.filled[i - 1] >= 2 and self.numeric[i - 1] == 0
        return self._texts(i - 1) if is_heading else [""] * len(self.grid.columns)

    def _unit_row(self, i: int) -> int | None:
        below = next((k for k in range(i + 1, min(i + 4, len(self.filled))) if self.filled[k]), None)
        return below if below and is_unit_row(self._texts(below), self._texts(i)) else None

    def _units(self, i: int) -> list[str]:
        below = self._unit_row(i)
        return self._texts(below) if below else [""] * len(self.grid.columns)

    def _headings(self, i: int) -> tuple[Heading, ...]:
        return read_headings(self._above(i), self._texts(i), self._units(i))

    def _top(self, i: int) -> int:
        """The first of the title rows above a header."""
        i -= any(self._above(i))
        while i > 0 and (self.filled[i - 1] <= 1 or (self.numeric[i - 1] == 0 and self.filled[i - 1] <= 3)):
            i -= 1
        return i

    def _line(self, i: int) -> str:
        return ", ".join(filter(None, self._texts(i)))

    def _header(self, i: int, top: int, key: str, roles: Roles) -> Header:
        headings = self._headings(i)
        for role, (first, *others) in roles.items():
            if twins := [j for j in others if role in QUANTITIES or headings[j].names == headings[first].names]:
                both = " and ".join(f"{column_letter(j)} ({headings[j].text})" for j in (first, twins[0]))
                remedy = f"Remove one, or choose by number under [force_table]: columns.{role} = {first + 1}"
                raise InputError(self.path, f"columns {both} both give {role}", remedy, self._place(i))
        titles = tuple(self._line(k) for k in range(max(top, i - TOP_ROWS), i) if self.filled[k])
        columns = {role: found[0] for role, found in roles.items()}
        return Header(key, headings, columns, group_units(self._above(i)), int(self.grid.lines[i]), titles)

    def _block(self, header: Header, start: int, stop: int) -> Block:
        """Rows of one cell, comments and a last row of totals are remarks. Any other row has to be readable."""
        remarks = []
        is_data = self._in_table(header, start, stop)
        odd = is_data & ((self.filled[start:stop] == 1) | (self.numeric[start:stop] == 0) | self._comments(start, stop))
        for i in (start + np.flatnonzero(odd)).tolist():
            if self._starts_another_table(i):
                self.passed_over += self.grid.lines[i:stop][self.numeric[i:stop] > 0].tolist()
                is_data[i - start :] = False
                break
            if self._is_remark(i, header):
                remarks.append((int(self.grid.lines[i]), self._line(i)))
                is_data[i - start] = False
        rows: Ints = start + np.flatnonzero(is_data)
        if len(rows) > 1 and header.format != "rfem" and _TOTAL.fullmatch(next(filter(None, self._texts(rows[-1])))):
            remarks.append((int(self.grid.lines[rows[-1]]), self._line(rows[-1])))
            rows = rows[:-1]
        columns = [column.take(rows) for column in self.grid.columns]
        return Block(self.path, self.grid.sheet, header, columns, self.grid.lines[rows], tuple(remarks))

    def _in_table(self, header: Header, start: int, stop: int) -> Bools:
        """The rows with a cell up to the last column that is read. A user's own columns may run on below the table."""
        beside = np.zeros_like(self.filled[start:stop])
        for column in self.grid.columns[max(header.roles.values()) + 1 :]:
            beside += column.where(_is_filled)[start:stop]
        return self.filled[start:stop] > beside

    def _comments(self, start: int, stop: int) -> Bools:
        return self.grid.columns[0].where(_is_comment)[start:stop]

    def _is_remark(self, i: int, header: Header) -> bool:
        text, subtitle = self._line(i), LAYOUTS[header.format].subtitle
        if _is_comment(text) or (subtitle and subtitle.fullmatch(text)) or not text.strip(_RULED):
            return True
        return bool(self.filled[i] == 1) and not any(self._texts(i)[j] for j in _number_columns(header) if j > 0)

    def _starts_another_table(self, i: int) -> bool:
        """A row of distinct words below a title."""
        words = list(filter(None, self._texts(i)))
        titled = self.filled[i - 1] == 1 and self.numeric[i - 1] == 0
        return titled and self.numeric[i] == 0 and len(set(words)) == len(words) >= 3 and "#" not in "".join(words)


def _number_columns(header: Header) -> list[int]:
    return [j for role, j in header.roles.items() if role in QUANTITIES]


def _is_filled(cell: object) -> bool:
    return bool(cell.strip()) if isinstance(cell, str) else cell is not None


def _is_numeric(cell: object) -> bool:
    return bool(_NUMERIC.match(cell)) if isinstance(cell, str) else cell is not None


def _is_comment(cell: object) -> bool:
    """ "#12" may name a member and "#REF!" is an error, so a comment needs its space."""
    return isinstance(cell, str) and cell.startswith(("# ", "//"))
