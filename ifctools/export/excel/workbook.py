"""The Excel schedule."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ifctools.export.document import calculation, records, summary
from ifctools.export.excel.sheet import UNIT_FORMATS, Column, Sheet, columns_of
from ifctools.export.excel.sheet_rows import Book, Value
from ifctools.model.elements import Member
from ifctools.model.labels import mark
from ifctools.quantities import quantities
from ifctools.verify.report import ElementResult, Report

Rows = Sequence[Sequence[Value]]
Listing = tuple[Sequence[Column], Rows]

RATIO = "0.000"
# The width of a column that wraps is the most that it may take.
VERDICT = (
    Column("Status", 13),
    Column("Utilisation", 14, RATIO, utilisation=True),
    Column("Governing check", 34, wrap=True),
    Column("Combination", 30, wrap=True),
    Column("Reasons", 64, wrap=True),
)
MEMBER = (
    Column("GlobalId", 28),
    Column("Name", 44, wrap=True),
    Column("Mark", 24, wrap=True),
    Column("Section", 36, wrap=True),
    Column("Grade", 20, wrap=True),
    Column("Length [m]", 11, "0.000"),
    Column("Mass [kg]", 11, UNIT_FORMATS["kg"]),
)
JOINT = (
    Column("Joint", 20, wrap=True),
    Column("Kind", 30, wrap=True),
    Column("Type", 10),
    Column("Members", 50, wrap=True),
)
POSITION = tuple(Column(f"{axis} [m]", 12, "0.000") for axis in "XYZ")
FINDING = (
    Column("Severity", 13),
    Column("Code", 34, wrap=True),
    Column("Message", 90, wrap=True),
    Column("Elements", 44, wrap=True),
    Column("GlobalIds", 29),
)
QUESTION = (
    Column("Id", 30, wrap=True),
    Column("Question", 70, wrap=True),
    Column("Answers", 60, wrap=True),
    Column("Elements", 44, wrap=True),
)
BASIS = (Column("Item", 36, wrap=True), Column("Value", 76, wrap=True), Column("Source", 66, wrap=True))
SKIPPED = (Column("GlobalId", 29), Column("Name", 44, wrap=True), Column("Reason", 90, wrap=True))
SUMMARY_WIDTHS = (32, 32, 13, 14, 32, 22)
PAGE_WIDTH = 200  # characters, which A4 holds in type of about 7.5 points
NARROWEST = 31  # the name of a section or check still fits on one line
MOST_ROWS = 1_048_000
MOST_END_FORCES = 20_000
NAMES_SHOWN, WORST_SHOWN, REASONS_SHOWN = 12, 10, 8


def write(report: Report, path: Path) -> None:
    book = Book(report.project.title or report.model.path.name)
    names = summary.labels(report)
    listed = partial(summary.listed, names=names, most=NAMES_SHOWN)

    def listing(
        name: str, columns: Sequence[Column], rows: Rows, total: Sequence[Value] = (), printed: int = 0
    ) -> None:
        if len(rows) > MOST_ROWS:
            rest = f"{len(rows) - MOST_ROWS:,} more rows do not fit on a sheet: see the JSON file"
            rows = [*rows[:MOST_ROWS], [rest, *[None] * (len(columns) - 1)]]
        columns = _fitted(_narrowed(columns, [*rows, total] if total else rows), printed)
        Sheet(book, name, [column.width for column in columns]).listing(columns, rows, total=total, printed=printed)

    _summary(Sheet(book, "Summary", SUMMARY_WIDTHS), report, book.title, names)
    cells = map(_member_cells, report.model.members)
    listing("Members", *_elements(MEMBER, cells, report.members), printed=len(MEMBER + VERDICT))
    columns, rows = _elements(JOINT, ((j.id, j.kind, j.type, listed(j.members)) for j in report.joints), report.joints)
    at = len(JOINT + VERDICT)
    rows = [(*row[:at], *records.metres(j.position), *row[at:]) for row, j in zip(rows, report.joints, strict=True)]
    listing("Joints", (*columns[:at], *POSITION, *columns[at:]), rows, printed=at)
    amounts = quantities(report)
    listing("Quantities", columns_of(amounts), amounts.rows[:-1], total=amounts.rows[-1])
    findings = [(f.severity, f.code, f.message, listed(f.elements), " ".join(f.elements)) for f in report.findings]
    listing("Findings", FINDING, findings, printed=len(FINDING) - 1)
    listing("Basis", BASIS, report.basis)
    if report.questions:
        asked = [(q.id, q.prompt, "\n".join(summary.choices(q)), listed(q.elements)) for q in report.questions]
        listing("Questions", QUESTION, asked)
    for table in (*report.tables, *([report.end_forces.table(MOST_END_FORCES)] if report.end_forces else ())):
        listing(table.title[:31], columns_of(table), table.rows)
    if report.skipped:
        listing("Skipped", SKIPPED, [(s.id, s.name, s.reason) for s in report.skipped])
    book.save(path)


def _narrowed(columns: Sequence[Column], rows: Rows) -> list[Column]:
    """A column that wraps takes no more room than its texts need."""

    def needed(i: int) -> float:
        return 1.1 * max(map(len, map(str, {columns[i].title, *(row[i] or "" for row in rows)}))) + 4

    return [replace(c, width=min(c.width, round(needed(i)))) if c.wrap else c for i, c in enumerate(columns)]


def _fitted(columns: Sequence[Column], printed: int) -> list[Column]:
    """The widest printed columns wrap sooner, until the page can hold them in legible type."""
    shown = columns[:printed]
    for most in range(int(max((c.width for c in shown), default=0)), NARROWEST - 1, -1):
        if sum(c.width for c in shown) > PAGE_WIDTH:
            shown = [replace(c, width=min(c.width, most)) if c.wrap else c for c in shown]
    return [*shown, *columns[printed:]]


def _summary(sheet: Sheet, report: Report, title: str, names: dict[str, str]) -> None:
    status, sentence = summary.verdict(report)
    across = len(SUMMARY_WIDTHS)
    sheet.line(title, size=16, bold=True)
    annex = f"annex {report.annex.code}, {report.annex.structure}"
    sheet.line(f"Eurocode 3, {annex}. Model {report.model.path.name}. The sheet Basis gives factors and methods.")
    sheet.line()
    sheet.line(sentence, size=12, bold=True, status=status, span=across)
    sheet.line()
    members, joints = summary.counts(report.members), summary.counts(report.joints)
    sheet.table(
        (Column("Status"), Column("Members", 13, format="#,##0"), Column("Joints", format="#,##0")),
        ((key, members[key], joints[key]) for key in summary.STATUSES),
    )
    sheet.line()
    totals = (
        ("Mass of members [kg]", sum(member.mass or 0.0 for member in report.model.members)),
        ("Questions", len(report.questions)),
        ("Findings", len(report.findings)),
        ("Skipped elements", len(report.skipped)),
    )
    sheet.table((Column("Model"), Column("Total", format="#,##0")), totals)
    if worst := summary.worst_first(report, WORST_SHOWN):
        sheet.line()
        columns = (Column("Highest utilisations", wrap=True), Column("Section or joint", wrap=True), *VERDICT[:4])
        sheet.table(
            [replace(column, width=width) for column, width in zip(columns, SUMMARY_WIDTHS, strict=True)],
            (
                (summary.listed([r.id for r in row], names, 2), summary.description(row[0]), *_verdict(row[0])[:4])
                for row in worst
            ),
        )
    if not report.schedule_only and (reasons := summary.open_reasons(report)):
        sheet.line()
        sheet.line("Not fully checked", bold=True)
        for reason, results in reasons[:REASONS_SHOWN]:
            sheet.line(f"{len(results):,} × {reason}", span=across)
        if len(reasons) > REASONS_SHOWN:
            sheet.line(f"The sheets Members and Joints give {len(reasons) - REASONS_SHOWN:,} more.", span=across)


def _member_cells(m: Member) -> tuple[Value, ...]:
    names = (m.section.name if m.section else "unresolved", m.grade.name if m.grade else "unresolved")
    return m.id, m.name, mark(m), *names, records.number((m.true_length or m.length) / 1000), records.number(m.mass)


def _verdict(result: ElementResult) -> tuple[Value, ...]:
    worst = result.governing
    check = (calculation.title(worst.id), worst.combination) if worst else (None, None)
    return result.status, records.utilisation(result.utilisation), *check, "; ".join(result.reasons)


def _elements(first: Sequence[Column], cells: Iterable[Sequence[Value]], results: Sequence[ElementResult]) -> Listing:
    """After the given columns: the verdict, then a column for each check and each fact that any element has."""
    ids = list(dict.fromkeys(check.id for result in results for check in result.checks))
    facts = {key: value for result in results for key, value in result.facts.items() if value is not None}
    columns = [*first, *VERDICT, *(Column(calculation.title(key), 16, RATIO, utilisation=True) for key in ids)]
    columns += [*map(_fact_column, facts, facts.values()), Column("Assumptions", 160)]

    def row(start: Sequence[Value], result: ElementResult) -> list[Value]:
        used = {check.id: records.utilisation(check.utilisation) for check in result.checks}
        stated = ("yes" if value is True else records.fact(value) for value in map(result.facts.get, facts))
        return [*start, *_verdict(result), *map(used.get, ids), *stated, "; ".join(result.assumptions)]

    return columns, list(map(row, cells, results))


def _fact_column(key: str, example: Value) -> Column:
    name, unit = calculation.fact_name(key)
    title = name if "," in name else name[:1].upper() + name[1:]
    if isinstance(example, str | bool):
        return Column(title, 44, wrap=True)
    numbers = UNIT_FORMATS.get(unit, RATIO if isinstance(example, float) else "0")
    return Column(f"{title} [{unit}]" if unit else title, max(14, len(title) // 2 + 8), numbers)
