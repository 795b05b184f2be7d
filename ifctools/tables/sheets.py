"""Read the cells of a workbook."""

import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import python_calamine as calamine

from ifctools.errors import InputError
from ifctools.limits import require_readable, require_unpackable
from ifctools.tables.archive import Survey, survey

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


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
        found = Survey(has_merged_cells=True)
        if _signature(path) == _ZIP:
            require_unpackable(path, what)
            found = survey(path)
        with found.without_strays or path.open("rb") as file, calamine.CalamineWorkbook.from_filelike(file) as book:
            sheets = tuple(
                Sheet(
                    about.name,
                    _rows(book.get_sheet_by_name(about.name), found.has_merged_cells, found.errors.get(about.name, {})),
                    about.visible != calamine.SheetVisibleEnum.Visible,
                )
                for about in book.sheets_metadata
                if about.typ == calamine.SheetTypeEnum.WorkSheet
            )
    except InputError:
        raise
    except calamine.PasswordError as error:
        raise InputError(path, "the workbook has a password", "Save a copy without one") from error
    except (
        calamine.CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        OSError,
        ValueError,
    ) as error:
        cause = f"the file is damaged or is not a workbook ({error})"
        raise InputError(path, cause, f"Save the {what} again as .xlsx") from error
    return sheets


def _rows(sheet: calamine.CalamineSheet, has_merged_cells: bool, errors: dict[tuple[int, int], str]) -> list[list[Any]]:
    """A cell that is merged down a column stands in each of its rows."""
    rows = sheet.to_python(skip_empty_area=False)
    for (i, j), text in errors.items():
        if i < len(rows) and j < len(rows[i]):
            rows[i][j] = text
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
