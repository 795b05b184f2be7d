"""Read a force table in any known format into N and mm and the product's signs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.grouping import grouped
from checks.core.questions import Code, OpenPoint
from checks.members.inputs import COMPONENTS
from ifctools.errors import InputError
from ifctools.forces.combining.case_names import is_doubtful, natural_order, with_envelopes_named
from ifctools.forces.logbook import Logbook
from ifctools.forces.reading.block import Block
from ifctools.forces.reading.csi_frame import with_csi_frame
from ifctools.forces.reading.formats import LAYOUTS
from ifctools.forces.reading.formats.layout import Keys, mode_shapes
from ifctools.forces.reading.headings import QUANTITIES
from ifctools.forces.reading.recognise import has_principal_axes, ignored_columns
from ifctools.forces.reading.table_file import TableFile, read_text, read_text_quickly, read_workbook
from ifctools.limits import require_readable
from ifctools.model.analytical.notes import some_names
from ifctools.model.force_table import Axes, Case, ForceTable
from ifctools.project.forces import TableSettings
from ifctools.tables.grid import Column
from ifctools.tables.numbers import Mark
from ifctools.tables.sheets import is_workbook
from ifctools.tables.units import EXAMPLES, quantity_of, unit_factor

LARGEST = 1e18  # in N and mm; far beyond any structure, and far from overflow in the checks
USUAL_UNITS = {"length": "m", "force": "kN", "moment": "kNm"}
UNNAMED = "ULS"
ROUNDING = 0.02  # by which a figure that was copied by hand may exceed the original
LEAST = np.array([1e3] * 3 + [1e6] * 3)  # 1 kN and 1 kNm, to which it may be rounded


@dataclass(frozen=True, slots=True)
class _Part:
    keys: Keys
    x: Floats
    relative: Bools  # x is a share of the length
    values: Floats


def read_table(path: Path, settings: TableSettings) -> ForceTable:
    require_readable(path, "force table")
    if is_workbook(path):
        file = read_workbook(path, settings)
        table = _with_sheets_beside(_table(path, file, settings), file, settings)
        return with_csi_frame(table, path, file.sheets) if table.program == LAYOUTS["csi"].title else table
    with suppress(InputError):  # the careful reading finds the same fault, and knows its row
        if quick := read_text_quickly(path, settings):
            return _table(path, quick, settings)
    return _table(path, read_text(path, settings), settings)


def _with_sheets_beside(table: ForceTable, file: TableFile, settings: TableSettings) -> ForceTable:
    """A user's own sheet may sum up the export. Where it holds larger forces, it is more than a summary."""
    if not file.beside:
        return table
    log, covered = Logbook(open_points=dict(table.open_points)), _peaks(table) * (1 + ROUNDING) + LEAST
    labels = grouped(
        (name, i) for i, label in enumerate(table.labels) for name in (label, *table.aliases.get(label, ()))
    )
    for block in (block for block in file.beside if len(block.lines)):
        text = (
            f"sheet {block.sheet!r} is not read, but gives it larger forces than the export does. Move those rows "
            "into the export's table, or hide the sheet"
        )
        with suppress(InputError):  # a finding names the sheet
            own = _table(block.path, TableFile([block], file.mark), settings)
            for name, peak in zip(own.labels, _peaks(own), strict=True):
                if name in labels and (peak > covered[labels[name]].max(axis=0)).any():
                    log.ask((table.labels[i] for i in labels[name]), OpenPoint(Code.FORCES_INCOMPLETE, text))
    return replace(table, open_points=log.open_points)


def _peaks(table: ForceTable) -> Floats:
    peaks = np.zeros((len(table.labels), len(COMPONENTS)))
    np.maximum.at(peaks, table.label, np.abs(table.values))
    return peaks


def _table(path: Path, file: TableFile, settings: TableSettings) -> ForceTable:
    log = Logbook()  # its open points are by label
    parts = [_part(block, file.mark, settings, log) for block in file.blocks]
    layouts = [LAYOUTS[key] for key in dict.fromkeys(block.header.format for block in file.blocks)]
    labels = Column.stack([part.keys.label for part in parts]).map(str)
    cases, assumptions = _cases(file.blocks, parts)
    relative = _joined([part.relative for part in parts])
    title = " and ".join(layout.title for layout in layouts)
    table = ForceTable(
        source=f"{path.name} ({title})",
        labels=tuple(dict.fromkeys((*labels.cells, *log.open_points))),
        cases=tuple(cases.cells),
        label=labels.codes,
        case=cases.codes,
        x=_joined([part.x for part in parts]),
        values=_joined([part.values for part in parts]),
        notes=(*dict.fromkeys(log.notes), *file.notes),
        findings=(*file.findings, *dict.fromkeys(log.findings)),
        assumptions=assumptions,
        open_points=log.open_points,
        aliases={label: names for part in parts for label, names in part.keys.aliases.items()},
        relative=relative if relative.any() else None,
        program="" if layouts == [LAYOUTS["native"]] else title,
        unsettled_signs=tuple(name for layout in layouts for name in layout.unsettled_signs),
        axes=_axes(file.blocks),
        sway_included=all(map(_includes_sway, file.blocks)),
    )
    return replace(table, cases=tuple(_without_idle_envelopes(table)))


def _includes_sway(block: Block) -> bool:
    return "sway" in block.header.roles and {text.casefold() for text in block.texts("sway").cells} - {""} == {"yes"}


def _axes(blocks: list[Block]) -> tuple[Axes, ...]:
    """Mv alone names the axes. A heading such as Mz/Mv leaves it to a setting of the program."""
    headings = [b.header.headings[b.header.roles["Mz"]] for b in blocks if "Mz" in b.header.roles]
    if has_principal_axes(headings):
        is_sure = all("/" not in h.names[0] and has_principal_axes([h]) for h in headings)
        return ("principal",) if is_sure else ("principal", "member")
    return tuple(dict.fromkeys(axes for block in blocks for axes in LAYOUTS[block.header.format].axes))


def _without_idle_envelopes(table: ForceTable) -> Iterator[Case]:
    """Where the maxima equal the minima throughout, as in a nonlinear case of one step, the rows are one diagram."""
    for i, case in enumerate(table.cases):
        if case.envelope and table.program:
            own = table.case == i
            rows = np.column_stack([table.values[own], table.x[own], table.label[own]])
            rows = rows[np.lexsort(rows.T)]
            yield replace(case, envelope=not np.array_equal(rows[::2], rows[1::2]))
        else:
            yield case


def _joined(arrays: list[np.ndarray]) -> np.ndarray:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _cases(blocks: list[Block], parts: list[_Part]) -> tuple[Column, tuple[str, ...]]:
    """The case of each row, and what is assumed of them."""
    columns = [part.keys.case for part in parts]
    unnamed = [i for i, column in enumerate(columns) if not all(case.name for case in column.cells)]
    names: list[str] = []
    for i in unnamed:
        name = _name_of_table(blocks[i], blocks)
        names.append(name if name and name not in names else f"table {i + 1}")
        columns[i] = _called(columns[i], names[-1], blocks[i])
    cases = Column.stack(columns)
    if not all("envelope" in block.header.roles and block.header.format == "native" for block in blocks):
        cases = replace(cases, cells=with_envelopes_named(list(cases.cells)))
    assumption = "the force table names no combinations: its rows are taken as factored design forces"
    spelling = {name.casefold(): name for name in sorted((case.name for case in cases.cells), reverse=True)}

    def one_spelling(case: Case) -> Case:
        """Not for symbols: qk and Qk are two loads."""
        return replace(case, name=spelling[case.name.casefold()]) if len(case.name) > 2 else case

    return cases.map(one_spelling).sorted(_case_order), (assumption,) * bool(unnamed)


def _name_of_table(block: Block, blocks: list[Block]) -> str:
    """Tables that name no combination are one each, called after their title or sheet if there are several."""
    alone = sum(other.sheet == block.sheet for other in blocks) == 1
    return UNNAMED if len(blocks) == 1 else block.sheet if alone else "".join(block.header.titles[-1:])


def _called(cases: Column, name: str, block: Block) -> Column:
    is_open = is_doubtful(name) and "limit_state" not in block.header.roles
    return replace(cases, cells=[replace(c, name=name, kind="unknown" if is_open else c.kind) for c in cases.cells])


def _case_order(case: Case) -> tuple[object, ...]:
    return natural_order(case.name), case.kind, case.envelope


def _part(block: Block, mark: Mark | None, settings: TableSettings, log: Logbook) -> _Part:
    layout, roles = LAYOUTS[block.header.format], block.header.roles
    left_out = _columns_left_out(block, settings, log)
    block = _without_modes(_without_unfilled_rows(block.with_names_filled_down(), log), log)
    keys = layout.keys(block)
    if keys.keep is not None and not keys.keep.all():
        block = block.take(keys.keep)
        keys = replace(keys, label=keys.label.take(keys.keep), case=keys.case.take(keys.keep))
    units: dict[str, str] = {}

    def scaled(role: str, numbers: Floats, column: str) -> Floats:
        units[role] = _unit(block, role, column, settings, log)
        factor = unit_factor(units[role], QUANTITIES[role])
        if (huge := np.abs(numbers) > LARGEST / factor).any():
            cause = f"{numbers[huge.argmax()]:g} {units[role]} is beyond any structure"
            raise block.refusal(int(huge.argmax()), column, cause, "Correct the cell")
        return numbers * factor

    x = np.full(len(block.lines), np.nan) if keys.x is None else keys.x
    if "x" in roles:
        x = scaled("x", block.numbers("x", mark), "x")
    elif keys.relative is not None and not keys.relative.all():
        x = np.where(keys.relative, x, scaled("x", x, "member"))
    signs = dict(zip(COMPONENTS, layout.signs, strict=True)) | settings.signs.model_dump(exclude_none=True)
    values = np.zeros((len(x), len(COMPONENTS)), order="F")
    for i, role in enumerate(COMPONENTS):
        if role in roles:
            np.multiply(scaled(role, block.numbers(role, mark), role), signs[role], out=values[:, i])
    if keys.sense is not None:
        values *= keys.sense[:, None]
    log.notes += [_how_read(block, units, signs, settings), *left_out]
    _report_gaps(block, log)
    return _Part(keys, x, np.zeros(len(x), bool) if keys.relative is None else keys.relative, values)


def _report_gaps(block: Block, log: Logbook) -> None:
    if absent := _absent(block):
        log.notes.append(f"The table has no column for {', '.join(absent)}: taken as zero.")
    if block.remarks and not LAYOUTS[block.header.format].subtitle:
        rows = some_names(f"{line} ({text[:30]})" for line, text in block.remarks)
        message = f"{block.path.name}: row {rows} holds no forces and was passed over. Complete it if it should."
        log.find("force-rows-not-read", message, note=True)


def _absent(block: Block) -> list[str]:
    return [role for role in COMPONENTS if role not in block.header.roles]


def _how_read(block: Block, units: dict[str, str], signs: dict[str, int], settings: TableSettings) -> str:
    layout, roles, columns = LAYOUTS[block.header.format], block.header.roles, []
    for role, unit in units.items():
        heading = block.header.headings[roles.get(role, roles["member"])].text
        columns.append(f"{role} = {'-' * (signs.get(role) == -1)}{heading}" + f" in {unit}" * (unit not in heading))
    convention = "signs as the project file says" if settings.signs.model_fields_set else layout.convention
    return f"Format: {layout.title} ({convention}): {', '.join(columns)}."


def _without_unfilled_rows(block: Block, log: Logbook) -> Block:
    """A label gets an open point if its rows are unfilled, or if the solver says why they cannot be relied on."""
    if "incomplete" in block.header.roles:
        stated = block.take(block.filled(block.header.roles["incomplete"]))
        labels, texts = stated.texts("member"), stated.texts("incomplete")
        for i, j in dict.fromkeys(zip(labels.codes.tolist(), texts.codes.tolist(), strict=True)):
            text = f"{block.path.name} marks its forces as incomplete: {texts.cells[j]}"
            log.ask([labels.cells[i]], OpenPoint(Code.FORCES_INCOMPLETE, text))
    if block.header.format != "native" or not (empty := block.unfilled()).any():
        return block
    labels = block.take(empty).texts("member")
    text = f"a row of it in {block.path.name} has no forces filled in. Give them, with 0 where there is none"
    log.ask((labels.cells[code] for code in np.unique(labels.codes).tolist()), OpenPoint(Code.FORCES_INCOMPLETE, text))
    return block.take(~empty)


def _without_modes(block: Block, log: Logbook) -> Block:
    if not (modes := mode_shapes(block)).any():
        return block
    names = some_names(block.take(modes).texts("case").cells)
    if modes.all():
        remedy = "Export the forces of load cases or combinations"
        raise InputError(block.path, "the table holds only mode shapes", remedy, block.place(block.header.line))
    log.notes.append(f"Mode shapes are no loads, and are left out: {names}.")
    return block.take(~modes)


def _unit(block: Block, role: str, column: str, settings: TableSettings, log: Logbook) -> str:
    """The project file's unit, else the column's own, else that of a heading above it. Never a guess."""
    quantity, j = QUANTITIES[role], block.header.roles[column]
    heading, given = block.header.headings[j], getattr(settings.units, quantity)
    own = heading.unit or block.header.group_units.get(quantity, "")
    place = block.place(block.header.line, j)
    if not given and not own:
        usual = USUAL_UNITS[quantity]
        remedy = f'Write it as "{heading.text} [{usual}]", or set units.{quantity} = "{usual}" under [force_table]'
        raise InputError(block.path, "the heading gives no unit", remedy, place)
    try:
        factor = unit_factor(given or own, quantity)
    except ValueError as error:
        remedy = f"Use {EXAMPLES[quantity]} in the heading, or in units.{quantity} under [force_table]"
        raise InputError(block.path, f"{given or own!r} is not a unit of {quantity}", remedy, place) from error
    if given and quantity_of(own) == quantity and unit_factor(own, quantity) != factor:
        message = (
            f"{block.path.name} gives each {quantity} in {own}, but is read in {given} as the project file says. "
            f"Remove units.{quantity} if the table is right."
        )
        log.find("force-units-overridden", message)
    return given or own


def _require_no_force(block: Block, j: int, absent: list[str]) -> None:
    """Refuses a column that may be a force, where leaving it out would leave a force at zero."""
    heading = block.header.headings[j]
    if absent and heading.looks_like_a_force:
        remedy = (
            f"Head it with one of {', '.join(absent)}; or, under [force_table], map it "
            f'(columns.{absent[0]} = "{heading.text}") or list it in ignore_columns. Tension must be positive: '
            "for a program's export, set `format` or `signs` too"
        )
        cause = "this looks like a force, but it is not clear which"
        raise InputError(block.path, cause, remedy, block.place(block.header.line, j))


def _columns_left_out(block: Block, settings: TableSettings, log: Logbook) -> list[str]:
    """Returns the note on them, if any."""
    header, absent = block.header, _absent(block)
    known = {*header.roles.values(), *ignored_columns(header.headings, settings)}
    left = [j for j in range(len(block.columns)) if j not in known and block.filled(j).any()]
    for j in left:
        _require_no_force(block, j, absent)
    if not left:
        return []
    names = ", ".join(header.headings[j].text or f"number {j + 1}" for j in left)
    unsure = absent or not header.roles.keys() & {"combination", "case", "load_case"}
    unsure = unsure or ("x" not in header.roles and any(quantity_of(header.headings[j].unit) == "length" for j in left))
    message = (
        f"{block.path.name}: the column {names} is not read. If it holds forces, stations or combinations, map it with "
        "`columns` under [force_table]; if not, list it in `ignore_columns`."
    )
    if unsure and header.format == "native":
        log.find("force-column-not-read", message)
    return [f"Columns not read: {names}."]
