"""Open a text file or a workbook and find its force tables."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ifctools import limits
from ifctools.errors import InputError
from ifctools.forces.native import HEADER
from ifctools.forces.reading.block import Block
from ifctools.forces.reading.blocks import Finder
from ifctools.forces.reading.csi_tables import describes_the_model
from ifctools.forces.reading.headings import QUANTITIES
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.project.forces import TableSettings
from ifctools.tables.delimited import DELIMITERS, read_grid, read_regular
from ifctools.tables.grid import Column, Grid
from ifctools.tables.numbers import Mark, marks_shown, plain_numbers
from ifctools.tables.sheets import Sheet, read_sheets
from ifctools.tables.text import FALLBACK, decode, encoding_of

QUICK_BYTES = 2**20  # below this, importing pandas takes longer than reading carefully
SAMPLE_ROWS = 300
HEAD = 2**16  # bytes or letters in which the header and the delimiter are looked for
SEARCHED_BYTES = 2**24  # a larger file has to show a header among its first rows
SHORTEST_ROW = 4  # bytes


@dataclass(frozen=True, slots=True)
class TableFile:
    blocks: list[Block]
    mark: Mark | None  # of the numbers that are text, if the file or the project settles it
    notes: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    sheets: tuple[Sheet, ...] = ()  # all of a workbook's
    beside: tuple[Block, ...] = ()  # on visible sheets that are not read, since others hold a program's export


class _Rank(NamedTuple):
    """Only the sheets of the highest rank are read."""

    has_rows: bool
    shown: bool
    exported: bool

    @classmethod
    def of(cls, sheet: Sheet, blocks: list[Block]) -> "_Rank":
        exported = any(block.header.format != "native" for block in blocks)
        return cls(any(len(block.lines) for block in blocks), not sheet.hidden, exported)


def _chosen_sheets(path: Path, sheets: tuple[Sheet, ...], name: str | None) -> tuple[Sheet, ...]:
    if not name:
        return sheets
    if chosen := tuple(sheet for sheet in sheets if sheet.name.strip().casefold() == name.casefold()):
        return chosen
    names = some_names(sheet.name for sheet in sheets)
    raise InputError(path, f"there is no sheet {name!r}", f"Set `sheet` to one of {names}")


def _sheets_left(path: Path, finders: list[Finder], ranks: list[_Rank]) -> list[Finding]:
    best = max(ranks)
    each = zip(finders, ranks, strict=True)
    left = [finder.grid.sheet for finder, rank in each if rank != best and (rank.has_rows or finder.near_miss())]
    message = (
        f"{path.name}: sheet {some_names(left)} may hold forces but was not read, being hidden or laid out "
        "otherwise. If it holds member forces, show it and give it the same header as the others."
    )
    return [Finding("force-rows-not-read", message)] if left else []


def _beside(found: list[list[Block]], ranks: list[_Rank]) -> tuple[Block, ...]:
    best = max(ranks)
    return tuple(b for own, rank in zip(found, ranks, strict=True) if rank != best and rank.shown for b in own)


def read_workbook(path: Path, settings: TableSettings) -> TableFile:
    """Hidden sheets are left out, unless the project file names one or no other has forces."""
    every = read_sheets(path, "force table")
    sheets = _chosen_sheets(path, every, settings.sheet)
    sheets = tuple(sheet for sheet in sheets if not describes_the_model(sheet)) or sheets
    finders = [Finder(path, Grid.of(sheet.rows, sheet.name), settings) for sheet in sheets]
    found = [finder.blocks() for finder in finders]
    ranks = list(map(_Rank.of, sheets, found))
    best = max(ranks, default=None)
    read = [i for i, rank in enumerate(ranks) if rank == best]
    blocks = _with_rows(path, [block for i in read for block in found[i]], finders)
    findings = [finding for i in read for finding in _passed_over(finders[i])]
    findings += _sheets_left(path, finders, ranks)
    notes = (f"Sheets read: {some_names(block.sheet for block in blocks)}.",)
    return TableFile(
        blocks, settings.decimal or _mark(blocks, ""), notes, tuple(findings), every, _beside(found, ranks)
    )


def read_text(path: Path, settings: TableSettings) -> TableFile:
    data = path.read_bytes()
    encoding = encoding_of(data, path, settings.encoding)
    _require_row_limit(path, data)
    text = decode(data, path, settings.encoding)
    del data
    delimiter, has_header = _delimiter(text, path, settings)
    limit = None if has_header or len(text) < SEARCHED_BYTES else SAMPLE_ROWS
    finder = Finder(path, read_grid(text, delimiter, path, limit), settings)
    blocks = _with_rows(path, finder.blocks(), [finder])
    for block in blocks:
        _require_no_shift(block, finder.grid)
    last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
    if blocks[-1].remarks[-1:] == ((finder.grid.lines[-1], last_line.rstrip(delimiter)),) and last_line.count(" ") == 0:
        cause = f"the file stops in the middle of a row, at {last_line[:40]!r}"
        raise InputError(path, cause, "Export or copy it again", f"row {finder.grid.lines[-1]}")
    notes = _text_notes(encoding, settings, is_open=bool(last_line.strip()))
    return TableFile(blocks, settings.decimal or _mark(blocks, delimiter), notes, tuple(_passed_over(finder)))


def read_text_quickly(path: Path, settings: TableSettings) -> TableFile | None:
    """A large file of one table with plain numbers; None if it is anything else. Its row numbers are not exact."""
    if path.stat().st_size < QUICK_BYTES:
        return None
    data = path.read_bytes()
    encoding = encoding_of(data, path, settings.encoding)
    _require_row_limit(path, data)
    head = data[:HEAD].decode(encoding, "ignore").rpartition("\n")[0]
    is_narrow = not encoding.startswith(("utf-16", "utf-32"))
    if is_narrow and b"\0" in data:
        return None
    is_open = not data[-4:].rstrip(b"\0").endswith((b"\n", b"\r"))
    del data
    delimiter, _ = _delimiter(head, path, settings)
    finder = Finder(path, read_grid(head, delimiter, path, SAMPLE_ROWS), settings)
    blocks = finder.blocks()
    if len(blocks) != 1 or blocks[0].remarks or finder.passed_over or not len(blocks[0].lines):
        return None
    block, mark = blocks[0], settings.decimal or _mark(blocks, delimiter)
    if mark is None:
        return None
    numeric = _numeric_columns(block, mark)
    columns = read_regular(path, encoding, delimiter, mark, int(block.lines[0]) - 1, len(block.columns), numeric)
    if columns is None:
        return None
    count = len(columns[0].codes if isinstance(columns[0], Column) else columns[0])
    block = replace(block, columns=columns, lines=np.arange(count) + block.lines[0])
    _require_no_shift(block, finder.grid)
    return TableFile([block], mark, _text_notes(encoding, settings, is_open))


def _numeric_columns(block: Block, mark: Mark) -> set[int]:
    roles = {j: role for role, j in block.header.roles.items()}
    return {
        j
        for j, column in enumerate(block.columns)
        if isinstance(column, Column)
        and (roles[j] in QUANTITIES if j in roles else plain_numbers(column.cells, mark) is not None)
    }


def _require_row_limit(path: Path, data: bytes) -> None:
    limit = limits.MAX_FORCE_ROWS
    if len(data) > SHORTEST_ROW * limit and (data.count(b"\n") or data.count(b"\r")) > limit + 1:
        raise InputError(path, f"it has more rows than the limit of {limit:,}", "Export fewer combinations or stations")


def _delimiter(text: str, path: Path, settings: TableSettings) -> tuple[str, bool]:
    """The one under which a header appears near the top, or else the commonest; and whether one appears."""
    head = text[:HEAD]
    by_count = sorted(DELIMITERS, key=lambda delimiter: -head.count(delimiter))
    for delimiter in (delimiter for delimiter in by_count if delimiter in head):
        if Finder(path, read_grid(head, delimiter, path, SAMPLE_ROWS), settings).blocks():
            return delimiter, True
    return by_count[0], False


def _mark(blocks: list[Block], delimiter: str) -> Mark | None:
    """Between commas a point is decimal, unless the file shows otherwise or also has a number such as "1,234"."""
    cells = [cell for block in blocks for cell in block.numeric_cells()]
    shown = marks_shown(cells)
    if not shown and delimiter == "," and not any("," in cell for cell in cells if isinstance(cell, str)):
        return "."
    return shown.pop() if len(shown) == 1 else None


def _with_rows(path: Path, blocks: list[Block], finders: list[Finder]) -> list[Block]:
    if with_rows := [block for block in blocks if len(block.lines)]:
        return with_rows
    if blocks:
        place = blocks[0].place(blocks[0].header.line)
        raise InputError(path, "there are no rows below the header", "Fill in the forces", place)
    near_miss = next(filter(None, map(Finder.near_miss, finders)), None)
    raise near_miss or InputError(path, "there is no table of forces in it", f"Start it with the header {HEADER}")


def _header_width(block: Block, grid: Grid) -> int:
    """With commas as delimiter an unnamed last column is no licence: it is where a decimal comma would spill."""
    if grid.delimiter == ",":
        return max(j for j, heading in enumerate(block.header.headings) if heading.text) + 1
    return sum(cell is not None for cell in grid.row(int(np.searchsorted(grid.lines, block.header.line))))


def _require_no_shift(block: Block, grid: Grid) -> None:
    """A cell beyond the header means that a delimiter within a cell has moved the others along."""
    for j in range(_header_width(block, grid), len(block.columns)):
        if (filled := block.filled(j)).any():
            remedy = "Use semicolons between cells where numbers hold commas, and quote names that hold the delimiter"
            place = block.place(int(block.lines[filled.argmax()]), j)
            raise InputError(block.path, "the row has more cells than the header", remedy, place)


def _text_notes(encoding: str, settings: TableSettings, is_open: bool) -> tuple[str, ...]:
    notes = []
    if encoding == FALLBACK and not settings.encoding:
        notes.append("The file is not Unicode and was read as Windows-1252; [force_table] `encoding` names another.")
    if is_open:
        notes.append("The last row has no line end, so it cannot be told whether its last number is complete.")
    return tuple(notes)


def _passed_over(finder: Finder) -> list[Finding]:
    if not finder.passed_over:
        return []
    sheet = f", sheet {finder.grid.sheet!r}" * bool(finder.grid.sheet)
    message = (
        f"{finder.path.name}{sheet}: row {some_names(map(str, finder.passed_over))} stand under no header of member "
        "forces and were not read. If they are member forces, give them the same header as the others."
    )
    return [Finding("force-rows-not-read", message)]
