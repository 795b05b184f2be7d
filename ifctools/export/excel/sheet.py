"""Tables on worksheets, with the look and print set-up that all sheets share."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from ifctools.export.excel.sheet_rows import CELL_LENGTH, Book, Value, cell_text
from ifctools.export.xml_text import legal
from ifctools.model.table import Table

STATUS_FILLS = {"pass": "C6E5D3", "fail": "F4B6B0", "partial": "FDE9A9", "unchecked": "E0E0E0"}
HEADER_FILL = "1F3A56"
UNIT_FORMATS = {
    "m": "0.00",
    "kN": "0.0",
    "kNm": "0.0",
    "kg": "#,##0.0",
    "mm": "0.0",
    "MPa": "0",
    "kNm/rad": "#,##0",
    "kgCO2e": "#,##0.0",
}
_TALLEST_ROW = 409  # points
_RULE = Border(bottom=Side("thin", "D9DEE3"))


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    width: float = 11
    format: str = ""  # of numbers
    wrap: bool = False
    utilisation: bool = False  # values above 1 stand out


def columns_of(table: Table) -> list[Column]:
    """Widths and number formats that suit the values."""
    columns = []
    for i, title in enumerate(table.columns):
        values = [row[i] for row in table.rows[:200]]
        text = max((len(value) for value in values if isinstance(value, str)), default=0)
        unit = title.rpartition("[")[2].rstrip("]")
        numbers = UNIT_FORMATS.get(unit, "#,##0.00") if any(isinstance(value, float) for value in values) else "0"
        numeric = not text and any(value is not None for value in values)
        width = min(max(text + 4, max(map(len, title.split()), default=0) + 5, 13), 60)
        columns.append(Column(title, width, numbers if numeric else "", wrap=text > 56))
    return columns


@cache
def _font(size: float = 11, *, bold: bool = False, colour: str = "000000") -> Font:
    return Font(name="Calibri", size=size, bold=bold, color=colour)


class Sheet:
    def __init__(self, book: Book, title: str, widths: Sequence[float]) -> None:
        self._sheet = sheet = book.workbook.create_sheet(title)
        self._row, self._widths, self._book = 0, widths, book
        for i, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(i)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9  # A4
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.page_margins.top = sheet.page_margins.bottom = 0.8
        sheet.oddHeader.left.text = " ".join(legal(book.title[:120]).split()).replace("&", "&&")
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"

    def line(self, text: str = "", *, size: float = 11, bold: bool = False, status: str = "", span: int = 0) -> None:
        """One line of text. With a `span` it wraps across so many columns, coloured if it has a status."""
        cell = WriteOnlyCell(self._sheet)
        cell.font = _font(size, bold=bold, colour=HEADER_FILL if bold and not status else "000000")
        if status:
            cell.fill = PatternFill("solid", fgColor=STATUS_FILLS[status])
        height = size * 1.4
        if span:
            cell.alignment = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
            self._sheet.merged_cells.add(f"A{self._row + 1}:{get_column_letter(span)}{self._row + 1}")
            height = _height(_line_count(text, sum(self._widths[:span]) * 11 / size)) + (12 if status else 0)
        self._append([_filled(cell, text)], height)

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[Value]], *, last: bool = False) -> None:
        """The column "Status" is coloured. A table that is the `last` thing on its sheet is written faster."""
        self._heading(columns)
        cells = [self._cell(column) for column in columns]
        at = [i for i, column in enumerate(columns) if column.title == "Status"]
        statuses = {(i, status): self._cell(Column(""), status) for i in at for status in STATUS_FILLS}
        height = partial(_row_height, [(i, column.width) for i, column in enumerate(columns) if column.wrap])
        if last:
            styles, coloured = [c.style_id for c in cells], {key: c.style_id for key, c in statuses.items()}
            self._row = self._book.add_rows(self._sheet, self._row, styles, coloured, list(rows), height)
            return
        for row in rows:
            self._append([_filled(statuses.get((i, str(v)), cells[i]), v) for i, v in enumerate(row)], height(row))

    def listing(
        self, columns: Sequence[Column], rows: Iterable[Sequence[Value]], total: Sequence[Value] = (), printed: int = 0
    ) -> None:
        """A table that fills the sheet, with a frozen header and filters. `printed` limits the columns on paper."""
        sheet = self._sheet
        sheet.freeze_panes, sheet.print_title_rows = "C2" if len(columns) > 12 else "A2", "1:1"
        self.table(columns, rows, last=not total)
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{self._row}"
        letters = [get_column_letter(i) for i, column in enumerate(columns, start=1) if column.utilisation]
        if letters and self._row > 1:
            rule = CellIsRule(operator="greaterThan", formula=["1"], font=Font(bold=True, color="B2182B"))
            sheet.conditional_formatting.add(" ".join(f"{c}2:{c}{self._row}" for c in letters), rule)
        if total:
            cells = [self._cell(column) for column in columns]
            for cell in cells:
                cell.font, cell.border = _font(bold=True), Border(top=Side("thin", HEADER_FILL))
            self._append([_filled(cell, value) for cell, value in zip(cells, total, strict=True)])
        if printed:
            sheet.print_area = f"A1:{get_column_letter(printed)}{self._row}"

    def _append(self, cells: Sequence[Cell], height: float | None = None) -> None:
        self._row += 1
        if height:
            self._sheet.row_dimensions[self._row].height = height
        self._sheet.append(cells)

    def _cell(self, column: Column, status: str = "") -> Cell:
        cell = WriteOnlyCell(self._sheet)
        cell.number_format, cell.border = column.format or "General", _RULE
        cell.alignment = _alignment(column, wrap=column.wrap)
        if status:
            cell.fill = PatternFill("solid", fgColor=STATUS_FILLS[status])
        return cell

    def _heading(self, columns: Sequence[Column]) -> None:
        cells = [_filled(WriteOnlyCell(self._sheet), column.title) for column in columns]
        for cell, column in zip(cells, columns, strict=True):
            cell.font, cell.fill = _font(bold=True, colour="FFFFFF"), PatternFill("solid", fgColor=HEADER_FILL)
            cell.alignment = _alignment(column, wrap=True)
        self._append(cells, _height(max(_line_count(column.title, column.width - 1) for column in columns)) + 2)


@lru_cache(maxsize=2**12)
def _line_count(value: Value, width: float) -> int:
    """Not every program fits a row to wrapped text, so each row is given its height."""
    room = max(int(width) - 2, 4)
    return len(textwrap.wrap(value[:CELL_LENGTH], room)) if isinstance(value, str) and len(value) > room else 1


def _row_height(wrapped: Sequence[tuple[int, float]], row: Sequence[Value]) -> float:
    return _height(max([_line_count(row[i], width) for i, width in wrapped], default=1))


def _height(lines: int) -> float:
    return min(15 * max(lines, 1) + 1, _TALLEST_ROW)


def _alignment(column: Column, *, wrap: bool) -> Alignment:
    return Alignment(horizontal="right" if column.format else "left", vertical="top", wrap_text=wrap, indent=1)


def _filled(cell: Cell, value: Value) -> Cell:
    """A stream writes each row at once, so one styled cell can serve a whole column."""
    if isinstance(value, str) and value:
        cell.value = cell_text(value)
        cell.data_type = "s"  # never a formula or an error code
    else:
        cell.value = value if isinstance(value, int | float) and math.isfinite(value) else None
    return cell
