"""The rows of long tables, as worksheet XML.

openpyxl makes the workbook, its styles and its headers, but takes ten times as long over a cell as plain text does.
So the rows under a header are formatted here, and joined to their sheet when the workbook is saved.
"""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape
from itertools import chain, islice
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ifctools.export.xml_text import legal

Value = str | float | int | None

CELL_LENGTH = 32_767
_END_OF_ROWS = "</sheetData>"
_ROWS_AT_ONCE = 2000
_TEXT = re.compile(r"<is><t[^>]*>([^<]*)</t></is>")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def cell_text(text: str) -> str:
    """What a cell can hold of it. Excel counts UTF-16 units, of which an emoji has two."""
    text = legal(text)
    if 2 * len(text) > CELL_LENGTH and len(units := text.encode("utf-16-le")) > 2 * CELL_LENGTH:
        return units[: 2 * CELL_LENGTH - 2].decode("utf-16-le", "ignore") + "…"
    return text


def _literal(xml: str) -> str:
    """Excel reads "_x0041_" as "A", and a GlobalId may hold just that. Split over two runs, it stays as typed."""

    def split(match: re.Match[str]) -> str:
        runs = _LIKE_AN_ESCAPE.sub("_<", match[1]).split("<")
        texts = "".join(f'<r><t xml:space="preserve">{run}</t></r>' for run in runs)
        return f"<is>{texts}</is>" if len(runs) > 1 else match[0]

    return _TEXT.sub(split, xml) if _LIKE_AN_ESCAPE.search(xml) else xml


class _Cells(dict[Value, str]):
    """By value, what follows the reference in a cell of one column."""

    def __init__(self, style: int) -> None:
        self._style = style

    def __missing__(self, value: Value) -> str:
        text = self[value] = _cell(value, self._style)
        return text


def _cell(value: Value, style: int) -> str:
    if isinstance(value, str):
        text = escape(cell_text(value), quote=False)
        if text:
            return f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    elif value is not None and math.isfinite(value):
        return f'" s="{style}"><v>{value + 0}</v></c>'
    return f'" s="{style}"/>'


class Book:
    """A write-only workbook, with `title` at the head of each page."""

    def __init__(self, title: str) -> None:
        self.title, self.workbook = title, Workbook(write_only=True)
        self.workbook.properties.creator = "ifctools"
        self._sheets: list[tuple[Worksheet, Iterator[str], int]] = []  # with its rows, and the number of the last

    def add_rows(
        self,
        sheet: Worksheet,
        above: int,
        styles: Sequence[int],
        special: Mapping[tuple[int, str], int],
        rows: Sequence[Sequence[Value]],
        height: Callable[[Sequence[Value]], float],
    ) -> int:
        """These rows end the sheet. Returns the number of the last. `special` are styles by column and text."""
        columns = [_Cells(style) for style in styles]
        for (i, text), style in special.items():
            columns[i][text] = _cell(text, style)
        cells = "".join(f'<c r="{get_column_letter(i)}{{0}}{{{i + 1}}}' for i in range(1, len(styles) + 1))
        template = f'<row r="{{0}}" ht="{{1}}" customHeight="1">{cells}</row>'.format
        lines = (
            template(str(i), height(row), *map(_Cells.__getitem__, columns, row))
            for i, row in enumerate(rows, above + 1)
        )
        self._sheets.append((sheet, lines, above + len(rows)))
        return above + len(rows)

    def save(self, path: Path) -> None:
        self.workbook.save(buffer := io.BytesIO())
        long = {sheet.path: (lines, last) for sheet, lines, last in self._sheets}
        sheets = {sheet.path.lstrip("/"): sheet for sheet in self.workbook.worksheets}
        with zipfile.ZipFile(buffer) as bare, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as file:
            for name in bare.namelist():
                if name not in sheets:
                    file.writestr(name, bare.read(name))
                    continue
                sheet = sheets[name]
                before, after = bare.read(name).decode().split(_END_OF_ROWS)
                lines, last = long.get(sheet.path, (iter(()), before.count("<row ")))
                # Streaming readers take the size of a sheet from this, which a write-only workbook leaves out.
                size = f'<dimension ref="A1:{get_column_letter(len(sheet.column_dimensions))}{last}"/>'
                lines = chain([before.replace("<sheetViews>", f"{size}<sheetViews>", 1)], lines, [_END_OF_ROWS, after])
                with file.open(name, "w") as part:
                    while text := "".join(islice(lines, _ROWS_AT_ONCE)):
                        part.write(_literal(text).encode())
