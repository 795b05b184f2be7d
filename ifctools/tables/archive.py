"""What the XML of an xlsx or ods file shows beforehand: error cells, merged cells, and strays far from any table.

The workbook library holds every cell from A1 to the farthest one, and gives an error cell as an empty one.
"""

import io
import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

from ifctools.errors import InputError

MAX_SHEET_CELLS = 60_000_000
SMALL_SHEET = 500_000  # cells that cost nothing, however few are filled
SPARSE = 10  # cells for each filled one, from which a sheet is searched for strays
MARGIN_ROWS, MARGIN_COLUMNS = 100, 26  # beyond the last table, within which no cell is a stray

_WORKSHEET = re.compile(r"worksheets/[^/]+\.xml$")
_FILLED = re.compile(rb'c r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_FAR_COLUMN = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>]*(?<!/)>')
_LAST_ROW = re.compile(rb'.*c r="[A-Z]+(\d+)"[^>]*(?<!/)>', re.DOTALL)
_ERROR = re.compile(rb' t="e"[^>]*(?<!/)>(?:<[\w:]*f[ >/][^<]*(?:</[\w:]*f>)?)?<[\w:]*v>([^<]*)<')
_PLACE = re.compile(rb' r="([A-Z]+)(\d+)"')
_ODS_EMPTY = rb"<table:table-cell[^>]*/>\s*"
_ODS_ROWS = re.compile(rb'number-rows-repeated="\d{3,}"(?=[^>]*>\s*(?:%s)*</table:table-row>)' % _ODS_EMPTY)
_ODS_COLUMNS = re.compile(rb'table:number-columns-repeated="\d{3,}"[^>]*/>(.*?)(?=</table:table-row>)', re.DOTALL)


@dataclass
class Survey:
    has_merged_cells: bool = False
    errors: dict[str, dict[tuple[int, int], str]] = field(default_factory=dict)  # by sheet, then by row and column
    without_strays: io.BytesIO | None = None  # the workbook to read in its place


def survey(path: Path) -> Survey:
    found, replaced = Survey(), {}
    with zipfile.ZipFile(path) as archive:
        parts = archive.namelist()
        for part in filter(_WORKSHEET.search, parts):
            errors: dict[tuple[int, int], str] = {}
            if _is_sparse(archive, part, found, errors):
                replaced[part] = _without_strays(archive.read(part), path)
            if errors:
                found.errors[_sheet_name(archive, part)] = errors
        if "content.xml" in parts:
            content = archive.read("content.xml")
            if (lean := _ods_without_strays(content)) != content:
                replaced["content.xml"] = lean
        if replaced:
            found.without_strays = io.BytesIO()
            with zipfile.ZipFile(found.without_strays, "w") as copy:
                for part in dict.fromkeys(parts):
                    copy.writestr(part, replaced.get(part) or archive.read(part))
            found.without_strays.seek(0)
    return found


def _column(letters: bytes) -> int:
    """1 for A."""
    return sum((letter - 64) * 26**i for i, letter in enumerate(letters[::-1]))


def _chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """In pieces that end between rows."""
    rest = b""
    with archive.open(part) as file:
        while piece := file.read(2**22):
            whole, end, rest = (rest[-(2**22) :] + piece).rpartition(b"row>")
            yield whole + end
    yield rest


def _is_sparse(archive: zipfile.ZipFile, part: str, found: Survey, errors: dict[tuple[int, int], str]) -> bool:
    """Enters the sheet's merged cells and `errors` on the way."""
    width, height, filled = 26, 0, 0
    for chunk in _chunks(archive, part):
        found.has_merged_cells |= b"mergeCell " in chunk
        for error in _ERROR.finditer(chunk):
            if place := _PLACE.search(chunk, chunk.rfind(b"<", 0, error.start()), error.end()):
                errors[int(place[2]) - 1, _column(place[1]) - 1] = error[1].decode(errors="replace")
        width = max([width, *map(_column, set(_FAR_COLUMN.findall(chunk)))])
        height = max(height, int(last[1])) if (last := _LAST_ROW.match(chunk)) else height
        filled += chunk.count(b"</c>") or chunk.count(b":c>")
    return width * height > min(max(SMALL_SHEET, SPARSE * filled), MAX_SHEET_CELLS)


def _without_strays(xml: bytes, path: Path) -> bytes:
    """A table has several cells in each column and row. A cell far beyond the last such column or row is in none."""
    cells = _FILLED.findall(xml)
    in_column = Counter(letters for letters, _ in cells)
    columns = {letters: _column(letters) for letters in in_column}
    width = MARGIN_COLUMNS + max((columns[letters] for letters, count in in_column.items() if count > 2), default=0)
    in_row = Counter(row for letters, row in cells if columns[letters] <= width)
    height = MARGIN_ROWS + max((int(row) for row, count in in_row.items() if count > 1), default=0)
    if width * height > MAX_SHEET_CELLS:
        cause = f"a sheet has {width - MARGIN_COLUMNS:,} columns and {height - MARGIN_ROWS:,} rows, which is too large"
        raise InputError(path, cause, "Delete the cells far from the table, or save it as CSV")
    far_rows = {row for row in in_row if int(row) > height}
    return _without_cells(xml, (letters + row for letters, row in cells if columns[letters] > width or row in far_rows))


def _without_cells(xml: bytes, places: Iterator[bytes]) -> bytes:
    """`places` are such as A1, in the order of the file."""
    kept, position = [], 0
    for place in places:
        if (start := xml.find(b'c r="%s"' % place, position)) >= 0:
            start = xml.rfind(b"<", 0, start)
            closing = b"</" + xml[start + 1 : xml.index(b" ", start)] + b">"
            kept.append(xml[position:start])
            position = xml.index(closing, start) + len(closing)
    return b"".join([*kept, xml[position:]])


def _ods_without_strays(content: bytes) -> bytes:
    """Long runs of empty rows are shortened, and a lone cell behind a long run of empty ones is dropped."""

    def row_end(match: re.Match[bytes]) -> bytes:
        return b"/>" if match[1].count(b"</table:table-cell>") == 1 else match[0]

    def gap(match: re.Match[bytes]) -> bytes:
        return b'number-rows-repeated="%d"' % min(int(match[0].split(b'"')[1]), 10 * MARGIN_ROWS)

    lean = _ODS_ROWS.sub(gap, content)
    return _ODS_COLUMNS.sub(row_end, lean)


def _sheet_name(archive: zipfile.ZipFile, part: str) -> str:
    try:
        book, links = (
            ElementTree.fromstring(archive.read(f"xl/{n}")) for n in ("workbook.xml", "_rels/workbook.xml.rels")
        )
    except (KeyError, ElementTree.ParseError):
        return ""
    ids = {link.get("Id") for link in links if posixpath.basename(link.get("Target", "")) == posixpath.basename(part)}
    sheets = (sheet.attrib for sheet in book.iterfind(".//{*}sheet"))
    return next((own["name"] for own in sheets if any(k.endswith("}id") and v in ids for k, v in own.items())), "")
