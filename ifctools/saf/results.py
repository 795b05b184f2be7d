"""The sheet ResultInternalForce1D. Its signs are the product's own."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import COMPONENTS
from ifctools.errors import InputError
from ifctools.model.analytical.chain import Chain, on_bars
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable
from ifctools.saf.cases import result_cases
from ifctools.saf.members import MEMBERS
from ifctools.saf.workbook import Book, Kind, Row, Table, key

RESULTS = "ResultInternalForce1D"

_KINDS: dict[str, Kind] = {name: "moment" if name.startswith("M") else "force" for name in COMPONENTS}
_RESULT_FOR = {"Load case": False, "Load combination": True, "Combination": True}


@dataclass
class _Names:
    """Numbers for the names in the tables, and the names that no member has."""

    members: dict[str, int]
    cases: dict[tuple[bool, str], int] = field(default_factory=dict)  # by whether it is a combination, and name
    keys: dict[str, int] = field(default_factory=dict)
    unknown: dict[str, None] = field(default_factory=dict)


def read_results(book: Book, frame: Frame, chains: dict[str, Chain]) -> ForceTable | None:
    """The rows on the bars of the frame."""
    table = _by_name(book, {name: chain.length for name, chain in chains.items()})
    return table and on_bars(table, list(chains.values()), frame)


def read_bare_results(book: Book) -> ForceTable | None:
    """The rows of a workbook that holds no members, under the names that they give."""
    if not book.drawing[1, 1]:
        cause = "its sections are drawn with y upright, and it has no members to turn the results by"
        raise InputError(book.path, cause, "Export the model with its results")
    names = (name for table in book.tables(RESULTS, anchor="Member") for name in table.texts("Member"))
    table = _by_name(book, dict.fromkeys(filter(None, names), math.inf))
    return table and replace(table, program="SAF workbook")


def _by_name(book: Book, lengths: dict[str, float]) -> ForceTable | None:
    names = _Names({name: i for i, name in enumerate(lengths)})
    tables = [table for table in book.tables(RESULTS, anchor="Member") if _keep_beams(table, names)]
    if not tables:
        return None
    data = np.vstack([_read(table, names, np.array([*lengths.values()])) for table in tables])
    data = data[np.lexsort((data[:, 3], data[:, 2], data[:, 1], data[:, 0]))]
    member, case, x, values = data[:, 0].astype(np.int64), data[:, 1].astype(np.int64), data[:, 2], data[:, 5:]
    cases = _cases(book, names, set(case[_extremes(member, case, x, data[:, 4], values)].tolist()))
    units = dict.fromkeys(table.unit(name, kind) for table in tables for name, kind in _KINDS.items())
    note = f"Forces are in {' and '.join(units)}, with SAF's signs: tension is positive, and positive My stretches -z."
    message = f"Sheet {RESULTS} has rows for {some_names(names.unknown)}, not on sheet {MEMBERS}. Export both together."
    findings = (Finding("unmatched-rows", message),) if names.unknown else ()
    source = f"{book.path.name} (SAF, {RESULTS})"
    return ForceTable(source, tuple(lengths), cases, member, case, x, values, notes=(note,), findings=findings)


def _keep_beams(table: Table, names: _Names) -> bool:
    """Drop the rows of ribs and of unknown members. False if none are left."""
    kept = []
    for row, place, name in zip(table.rows, table.texts("Result on"), table.texts("Member"), strict=True):
        if key(place) == "onrib":
            continue
        if not name:
            raise table.error(row, "Member", "the cell is empty", "Name the member")
        if name in names.members:
            kept.append(row)
        else:
            names.unknown[name] = None
    table.rows = kept
    return bool(kept)


def _read(table: Table, names: _Names, lengths: Floats) -> Floats:
    """Columns: member, case, x, the order within a station, the combination key, and the six forces."""
    member = np.array([names.members[name] for name in table.texts("Member")])
    case, x = _case_numbers(table, names), table.numbers("Section at", "length")
    length = lengths[member]
    for i in np.flatnonzero((x < -0.02 * length - 5) | (x > 1.02 * length + 5))[:1]:
        cause = f"{x[i] / 1000:g} m is outside the member, which is {length[i] / 1000:g} m long"
        raise table.error(table.rows[i], "Section at", cause, "Check the unit, and export model and results together")
    if all(table.texts("Index")):
        order = table.numbers("Index")
    else:
        order = np.arange(len(x), dtype=np.float64) * (-1.0 if np.sign(np.diff(x)).sum() < 0 else 1.0)
    keys = [names.keys.setdefault(text, len(names.keys)) for text in table.texts("Combination key")]
    return np.column_stack([member, case, x.round(3), order, keys, *(table.numbers(*item) for item in _KINDS.items())])


def _case_numbers(table: Table, names: _Names) -> list[int]:
    texts = list(zip(*(table.texts(h) for h in ("Result for", "Load case", "Load combination")), strict=True))
    numbers: dict[tuple[str, ...], int] = {}
    for index, cells in zip(table.rows, texts, strict=True):
        if cells not in numbers:
            row = Row(table, index)
            combined = row.choice("Result for", _RESULT_FOR, "Load combination" if cells[2] else "Load case")
            heading = "Load combination" if combined else "Load case"
            if not row.text(heading):
                raise row.error(heading, f"no {heading.lower()} is named", "Name it")
            numbers[cells] = names.cases.setdefault((combined, row.text(heading)), len(names.cases))
    return [numbers[cells] for cells in texts]


def _extremes(member: Ints, case: Ints, x: Floats, keys: Floats, values: Floats) -> Bools:
    """Rows that cannot belong to one diagram: a third at one station, a second at the first, another combination."""
    same_run = np.append(False, (member[1:] == member[:-1]) & (case[1:] == case[:-1]))
    repeat = same_run & (x == np.roll(x, 1))
    differs = (values != np.roll(values, 1, axis=0)).any(axis=1)
    crowded = repeat & np.roll(repeat, 1) & (differs | np.roll(differs, 1))
    return crowded | (repeat & differs & ~np.roll(same_run, 1)) | (same_run & (keys != np.roll(keys, 1)))


def _cases(book: Book, names: _Names, extremes: set[int]) -> tuple[Case, ...]:
    known = result_cases(book)
    cases = []
    for (combined, name), number in names.cases.items():
        case = known.get(name, Case(name, "unknown")) if combined else Case(name, "load case")
        if combined and (False, name) in names.cases:
            case = replace(case, name=f"{name} (combination)")
        cases.append(replace(case, envelope=case.envelope or number in extremes))
    return tuple(cases)
