"""The outputs of `resize`: a workbook, JSON, and the rules that apply the proposal."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from ifctools.export.atomic import write_together
from ifctools.export.document import records, summary
from ifctools.export.excel.sheet import Column, Sheet
from ifctools.export.excel.sheet_rows import Book, Value
from ifctools.export.results_json import FORMAT, write_lists
from ifctools.quantities import Amounts, figures
from ifctools.resize.proposal import GroupResult, Proposal, State
from ifctools.resize.rules import as_rules

KINDS = ("xlsx", "json", "toml")
PRINTED = 13  # columns; the amounts of the groups beyond their masses do not fit a page
RATIO, WHOLE = "0.000", "#,##0"


def proposal_paths(model: Path, folder: Path) -> dict[str, Path]:
    return {kind: folder / f"{model.stem}.resize.{kind}" for kind in KINDS}


def write_proposal(proposal: Proposal, folder: Path, kinds: Sequence[str] = KINDS) -> list[Path]:
    paths = proposal_paths(proposal.before.model.path, folder)
    writers: dict[str, Callable[[Proposal, Path], object]]
    writers = {"xlsx": _write_workbook, "json": _write_json, "toml": lambda p, to: to.write_text(as_rules(p), "utf-8")}
    files = {paths[kind]: partial(writers[kind], proposal) for kind in kinds}
    write_together(files, keep=proposal.before.inputs)
    return list(files)


def totals(proposal: Proposal) -> list[tuple[str, float | None, float | None, float | None]]:
    """For each quantity its title, the amounts before and after, and the change in per cent."""
    before, after = (figures(amounts, proposal.before.project.rates) for amounts in proposal.amounts)
    pairs = ((title, old, after[title]) for title, old in before.items())
    return [(title, old, new, 100 * (new / old - 1) if old and new is not None else None) for title, old, new in pairs]


def _amounts(amounts: Amounts) -> records.Record:
    return {
        "mass_kg": records.number(amounts.mass),
        "carbon_kgCO2e": records.number(amounts.carbon),
        "carbon_by_module_kgCO2e": {module: records.number(value) for module, value in amounts.modules.items()},
        "module_D_kgCO2e": records.number(amounts.module_d),
        "cost": records.number(amounts.cost),
    }


def _state(state: State) -> records.Record:
    worst = state.worst.governing
    return {
        "section": state.sections,
        "status": state.status,
        "utilisation": records.utilisation(worst.utilisation) if worst else None,
        "governing_check": worst.id if worst else None,
        **_amounts(state.amounts),
    }


def _group(group: GroupResult) -> records.Record:
    return {
        "role": group.role,
        "action": group.action,
        "note": group.note,
        "length_m": records.number(group.length / 1000),
        "before": _state(group.before),
        "after": _state(group.after),
        "members": group.ids,
    }


def _write_json(proposal: Proposal, path: Path) -> None:
    """`members` and `joints` are as in the results of `check`, without their checks, so that `diff` reads them."""
    after = proposal.after
    roles = {key: group.role for group in proposal.groups for key in group.ids}
    head = {
        "format": FORMAT,
        "model": after.model.path.name,
        "annex": after.annex.code,
        "target": proposal.target,
        "reanalysed": after.analysed,
        "currency": after.project.rates.currency or None,
        "before": _amounts(proposal.amounts[0]),
        "after": _amounts(proposal.amounts[1]),
        "notes": proposal.notes,
        "joints_to_redesign": [joint.id for joint in proposal.redesign],
    }
    lists: dict[str, Iterable[records.Record]] = {
        "groups": map(_group, proposal.groups),
        "members": (
            records.member(new) | {"role": roles[new.id], "section_before": old.section and old.section.name}
            for old, new in zip(proposal.before.model.members, after.members, strict=True)
        ),
        "joints": map(records.joint, after.joints),
    }
    write_lists(path, head, {key: map(partial(json.dumps, allow_nan=False), items) for key, items in lists.items()})


def _write_workbook(proposal: Proposal, path: Path) -> None:
    book = Book(proposal.before.project.title or proposal.before.model.path.name)
    _summary(Sheet(book, "Summary", (70, 16, 16, 14)), proposal, book.title)
    for name, table in (("Groups", _group_table), ("Members", _member_table), ("Joints", _joint_table)):
        columns, rows = table(proposal)
        Sheet(book, name, [c.width for c in columns]).listing(columns, rows, printed=min(len(columns), PRINTED))
    book.save(path)


def _summary(sheet: Sheet, proposal: Proposal, title: str) -> None:
    status, sentence = summary.verdict(proposal.after)
    sheet.line(title, size=16, bold=True)
    sheet.line(f"Proposed sections. Eurocode 3, annex {proposal.after.annex.code}; target {proposal.target:g}.")
    sheet.line()
    sheet.line(f"With the proposal: {sentence}", size=12, bold=True, status=status, span=4)
    sheet.line()
    columns = (Column("Members' steel"), Column("Before", format=WHOLE), Column("After", format=WHOLE))
    sheet.table((*columns, Column("Change [%]", format="+0.0;-0.0;0.0")), totals(proposal))
    sheet.line()
    for note in proposal.notes:
        sheet.line(note, span=4)


Listing = tuple[Sequence[Column], Iterable[Sequence[Value]]]
CHANGE = (Column("Section before", 28), Column("Section after", 28))
VERDICT = (
    Column("Utilisation before", 13, RATIO, utilisation=True),
    Column("Utilisation after", 13, RATIO, utilisation=True),
    Column("Status"),
)


def _group_table(proposal: Proposal) -> Listing:
    rates = proposal.before.project.rates
    titles = [
        t.replace(" [", f" {when} [") for t in figures(proposal.amounts[0], rates) for when in ("before", "after")
    ]
    columns = (
        *(Column("Role", 24), Column("Count", 8, "0"), Column("Length [m]", 10, "0.00"), *CHANGE, Column("Action")),
        *(*VERDICT, Column("Governing check", 18), Column("Note", 50, wrap=True)),
        *(Column(title, 18, WHOLE) for title in titles),
    )

    def row(g: GroupResult) -> list[Value]:
        old, new = _state(g.before), _state(g.after)
        pairs = zip(*(figures(state.amounts, rates).values() for state in (g.before, g.after)), strict=True)
        change = (g.role, len(g.ids), g.length / 1000, old["section"], new["section"], g.action)
        verdict = (old["utilisation"], new["utilisation"], new["status"], new["governing_check"], g.note)
        return [*change, *verdict, *(value for pair in pairs for value in pair)]

    return columns, map(row, proposal.groups)


def _member_table(proposal: Proposal) -> Listing:
    columns = (Column("GlobalId", 26), Column("Name", 26), Column("Role", 24), *CHANGE, *VERDICT, Column("Reasons", 60))
    rows = (
        (
            *(old.id, old.name, group.role, summary.description(old), summary.description(new)),
            *(records.utilisation(old.utilisation), records.utilisation(new.utilisation), new.status),
            "; ".join(new.reasons),
        )
        for group in proposal.groups
        for old, new in zip(group.before.results, group.after.results, strict=True)
    )
    return columns, rows


def _joint_table(proposal: Proposal) -> Listing:
    names = summary.labels(proposal.after)
    columns = (Column("Joint", 9), Column("Kind", 22), Column("Members", 44), *VERDICT[1:], Column("Reasons", 90))
    rows = (
        (
            *(j.id, j.kind, ", ".join(names.get(key, key) for key in j.members)),
            *(records.utilisation(j.utilisation), j.status, "; ".join(j.reasons)),
        )
        for j in proposal.after.joints
    )
    return columns, rows
