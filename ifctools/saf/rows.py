"""What the sheets of supports, hinges and loads have in common."""

from collections.abc import Callable

from ifctools.errors import InputError
from ifctools.model.analytical.chain import Chain
from ifctools.model.elements import Finding
from ifctools.saf.members import Structure
from ifctools.saf.workbook import Book, Row


def for_each_row(book: Book, sheet: str, structure: Structure, read: Callable[[Row], None]) -> None:
    """An unreadable row is reported and left out: it spoils an analysis, but not a check of stored results."""
    for row in book.rows(sheet):
        try:
            read(row)
        except InputError as error:
            structure.findings.append(Finding("unreadable-row", str(error), severity="error"))
            structure.left_out.add(f"unreadable rows of sheet {sheet}", row.name)


def is_local(row: Row) -> bool:
    return row.choice("Coordinate system", {"Global": False, "Local": True}, "Global")


def distance(row: Row, heading: str, chain: Chain) -> float:
    """An absolute or relative distance along a member."""
    if row.choice("Coordinate definition", {"Absolute": False, "Relative": True}):
        return row.number(heading) * chain.length
    return row.number(heading, "length")


def from_start(row: Row, heading: str, chain: Chain, x: float) -> float:
    """A distance from the row's origin as a position on the member."""
    if not chain.holds(x):
        cause = f"{x / 1000:g} m is outside the member, which is {chain.length / 1000:g} m long"
        raise row.error(heading, cause, "Correct the position; a relative one runs from 0 to 1")
    return chain.length - x if row.choice("Origin", {"From start": False, "From end": True}, "From start") else x
