"""Read the cells of a workbook."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import python_calamine as calamine

from ifctools.errors import InputError
from ifctools.limits import require_readable, require_unpackable

MAX_SHEET_CELLS = 60_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR, _MERGED = b' t="e"', b"mergeCell "
_FAR_CELL = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>')
_FILLED_ROW = re.compile(rb'.*c r="[A-Z]+(\d+)"[^>]*(?<!/)>', re.DOTALL)


@dataclass(frozen=True, slots=True)
class Sheet:
    """`rows[0][0]` is cell A1, and all rows are equally long.

    An empty cell is "", a number is a float, and an error cell of an xlsx file is its text, such as "#REF!".
    """

    name: str
    rows: list[list[Any]]
    hidden: bool = False


def _signature(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def is_workbook(path: Path) -> bool:
    """Whether the content, whatever the file's name, is that of an xlsx, xlsb, xls or ods file."""
    return _signature(path) in (_ZIP, _OLE)


def read_sheets(path: Path, what: str = "workbook") -> tuple[Sheet, ...]:
    """Every worksheet, in the workbook's order. `what` is the file's role, for messages."""
    require_readable(path, what)
    if not is_workbook(path):
        raise InputError(path, "this is not an Excel workbook", f"Save the {what} as .xlsx")
    try:
        features = _survey(path, what) if _signature(path) == _ZIP else {_MERGED}
        with path.open("rb") as file, calamine.CalamineWorkbook.from_filelike(file) as book:
            sheets = tuple(
                Sheet(
                    about.name,
                    _rows(book.get_sheet_by_name(about.name), _MERGED in features),
                    about.visible != calamine.SheetVisibleEnum.Visible,
                )
                for about in book.sheets_metadata
                if about.typ == calamine.SheetTypeEnum.WorkSheet
            )
    except calamine.PasswordError as error:
        raise InputError(path, "the workbook has a password", "Save a copy without one") from error
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        cause = f"the file is damaged or is not a workbook ({error})"
        raise InputError(path, cause, f"Save the {what} again as .xlsx") from error
    if _ERROR in features:
        _restore_errors(path, sheets)
    return sheets


def _rows(sheet: calamine.CalamineSheet, has_merged_cells: bool) -> list[list[Any]]:
    """A cell that is merged down a column stands in each of its rows."""
    rows = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in (sheet.merged_cell_ranges or ()) if has_merged_cells else ():
        if left == right and rows and left < len(rows[0]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell_text(cell: object) -> str:
    """A cell as a name: trimmed, and 12 rather than 12.0 where the spreadsheet made a number of it."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).replace("\u00a0", " ").strip().strip("\u200b\ufeff")


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part of the archive in pieces that end between tags."""
    rest = b""
    with archive.open(name) as part:
        while piece := part.read(2**22):
            whole, _, rest = (rest[-4096:] + piece).rpartition(b"<")
            yield whole


def _survey(path: Path, what: str) -> set[bytes]:
    """Whether there are error cells and merged cells. Refuses a sheet whose stray far cell would fill the memory."""
    require_unpackable(path, what)
    features: set[bytes] = set()
    with zipfile.ZipFile(path) as archive:
        for name in (name for name in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", name)):
            width, height = 26, 0
            for chunk in _chunks(archive, name):
                features.update(feature for feature in (_ERROR, _MERGED) if feature in chunk)
                far = (sum((c - 64) * 26**i for i, c in enumerate(col[::-1])) for col in set(_FAR_CELL.findall(chunk)))
                width = max([width, *far])
                if last := _FILLED_ROW.match(chunk):
                    height = max(height, int(last[1]))
            if width * height > MAX_SHEET_CELLS:
                cause = f"a sheet reaches to column {column_letter(width - 1)} and row {height}, which is too large"
                raise InputError(path, cause, "Delete the stray cells far from the table, or save it as CSV")
    return features


def _restore_errors(path: Path, sheets: tuple[Sheet, ...]) -> None:
    """calamine gives an error cell as an empty one, which would hide the cause from the user."""
    import openpyxl

    with path.open("rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        for sheet in sheets:
            source = book[sheet.name]
            source.reset_dimensions()
            for row, cells in zip(sheet.rows, source.iter_rows(), strict=False):
                for column, cell in enumerate(cells[: len(row)]):
                    if cell.data_type == "e":
                        row[column] = str(cell.value)
