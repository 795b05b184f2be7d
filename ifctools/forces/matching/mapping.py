"""The project's table of which member of the force table is which member of the model."""

from collections.abc import Iterator
from pathlib import Path

from ifctools.errors import InputError
from ifctools.limits import require_readable
from ifctools.project.forces import Piece
from ifctools.project.schema import Project
from ifctools.tables.delimited import DELIMITERS, read_grid
from ifctools.tables.grid import Grid
from ifctools.tables.sheets import cell_text, is_workbook, read_sheets
from ifctools.tables.text import decode


def read_mapping(project: Project) -> dict[str, Piece]:
    """By label. An entry of [force_table.members] replaces one of `members_file`."""
    settings = project.force_table
    mapping: dict[str, Piece] = {}
    if settings.members_file:
        path = project.resolve(settings.members_file)
        for line, label, member in _pairs(path, settings.encoding):
            if mapping.setdefault(label, Piece(member=member)).member != member:
                raise InputError(path, f"{label!r} is mapped to two members", "Keep one of the rows", f"row {line}")
    own = {label: Piece(member=to) if isinstance(to, str) else to for label, to in settings.members.items()}
    return mapping | own


def _grid(path: Path, encoding: str | None) -> Grid:
    require_readable(path, "member mapping")
    if is_workbook(path):
        return Grid.of(row for sheet in read_sheets(path, "member mapping")[:1] for row in sheet.rows)
    text = decode(path.read_bytes(), path, encoding)
    return read_grid(text, max(DELIMITERS, key=text.count), path)


def _pairs(path: Path, encoding: str | None) -> Iterator[tuple[int, str, str]]:
    """The columns headed label and member."""
    grid = _grid(path, encoding)
    rows = [(line, [cell_text(cell) for cell in grid.row(i)]) for i, line in enumerate(grid.lines.tolist())]
    headings = [[cell.casefold() for cell in cells] for _, cells in rows]
    top = next((i for i, cells in enumerate(headings) if {"label", "member"} <= set(cells)), None)
    if top is None:
        remedy = "Head the force table's names with label, and the model's with member"
        raise InputError(path, "the member mapping has no header", remedy)
    for line, cells in (row for row in rows[top + 1 :] if any(row[1])):
        label, member = cells[headings[top].index("label")], cells[headings[top].index("member")]
        if not (label and member):
            raise InputError(path, "a cell is empty", "Give both a label and a member", f"row {line}")
        yield line, label, member
