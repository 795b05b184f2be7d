"""Read a SAF workbook into a model."""

from dataclasses import replace
from pathlib import Path

from ifctools.errors import InputError
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.force_table import ForceTable
from ifctools.model.model import Model
from ifctools.saf.cases import read_cases, read_combinations
from ifctools.saf.loads import read_loads
from ifctools.saf.members import MEMBERS, Structure, read_structure
from ifctools.saf.restraints import read_hinges, read_supports
from ifctools.saf.results import RESULTS, read_bare_results, read_results
from ifctools.saf.source import SafSource
from ifctools.saf.workbook import Book


def read_saf(path: Path) -> Model:
    """The steel members, the whole analytical model and any stored results, with Z pointing up."""
    return _model(Book(path))


def _model(book: Book) -> Model:
    path, structure = book.path, read_structure(book)
    if not structure.chains and not structure.skipped:
        raise InputError(path, f"the workbook has no members on a sheet {MEMBERS}", "Export the model with its results")
    frame = _frame(book, structure)
    results = read_results(book, frame, structure.chains)
    return Model(
        path,
        f"SAF {book.setting('SAF Version')}".strip(),
        book.setting("Source application"),
        tuple(structure.members),
        SafSource(structure.members, structure.attributes, structure.unposed),
        skipped=tuple(structure.skipped),
        findings=tuple(structure.findings),
        frame=frame,
        stored_forces=results,
    )


def read_saf_forces(path: Path) -> ForceTable:
    """The results of a workbook, with bars that are yet to be matched to the members of another model."""
    book = Book(path)
    table = _model(book).stored_forces if book.rows(MEMBERS) else read_bare_results(book)
    if table is None:
        raise InputError(path, f"the workbook has no rows on a sheet {RESULTS}", "Export it with 1D internal forces")
    if table.frame is None:
        return table
    bars = tuple(replace(bar, member=None) for bar in table.frame.bars)
    return replace(table, frame=replace(table.frame, bars=bars))


def _frame(book: Book, structure: Structure) -> Frame:
    read_hinges(book, structure)
    supports = read_supports(book, structure)
    cases = read_cases(book)
    loads = read_loads(book, structure, cases)
    combined = read_combinations(book, structure, cases)
    left_out = structure.left_out.entries()
    frame = structure.frame(
        loads, supports=supports, cases=tuple(cases.values()), combinations=combined, left_out=left_out
    )
    pairs = zip(structure.bars, frame.bars, strict=True)
    if joined := [bar for bar, after in pairs if set(after.inner_nodes) - set(bar.inner_nodes)]:
        message = (
            f"Nodes on the span of {some_names(bar.name for bar in joined)} are taken as connected, though they are "
            "not listed as internal nodes. Move them apart if they are not."
        )
        ids = tuple(dict.fromkeys(bar.member for bar in joined if bar.member))
        structure.findings.append(Finding("node-on-span", message, ids, "note"))
    return frame
