"""`resize`: propose sections, print them and write them."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from rich import box
from rich.table import Column, Table

from checks.core.grouping import grouped
from ifctools import pipeline
from ifctools.commands import FAILS, OK, Options
from ifctools.commands.check import exit_code
from ifctools.commands.terminal import STYLES, new_console, plain, print_files, progress_display
from ifctools.errors import InputError
from ifctools.export import chosen_kinds, left_over
from ifctools.export.document import summary
from ifctools.export.document.calculation import ratio
from ifctools.export.resize_files import KINDS, proposal_paths, totals, write_proposal
from ifctools.project.rates import LOWEST_TARGET
from ifctools.resize.proposal import GroupResult, Proposal
from ifctools.resize.rounds import resize

GROUPS_SHOWN, REASONS_SHOWN = 25, 6


def run_resize(model: Path, options: Options, target: str | None = None) -> int:
    kinds, goal = chosen_kinds(options.only, KINDS) or KINDS, None if target is None else _target(target)
    with progress_display() as progress:
        job = pipeline.prepare(model, pipeline.find_project(model, options.project), options.annex, progress)
        proposal = resize(job, options.forces, solve=options.analyse, target=goal, progress=progress)
        progress("Writing the outputs")
        written = write_proposal(proposal, options.out, kinds)
    old = left_over(proposal_paths(model, options.out).values(), (*written, *proposal.before.inputs))
    _print(proposal, written, old)
    code = exit_code(proposal.after, strict=options.strict)
    return FAILS if code == OK and options.strict and proposal.above_target else code


def _target(text: str) -> float:
    number = text.strip().replace(",", ".")
    try:
        value = float(number[:-1]) / 100 if number.endswith("%") else float(number)
    except ValueError:
        value = math.nan
    if not LOWEST_TARGET <= value <= 1:
        remedy = f"Give a utilisation from {LOWEST_TARGET} to 1, such as 0.9"
        raise InputError(None, f"cannot use {text!r}", remedy, "--target")
    return value


def _print(proposal: Proposal, written: Sequence[Path], old: Sequence[Path]) -> None:
    console, after = new_console(), proposal.after
    actions = Counter(group.action for group in proposal.groups)
    tally = ", ".join(f"{count:,} {action}" for action, count in actions.most_common()) or "none"
    console.print(plain(f"{after.model.path.name}, target {proposal.target:g}. Groups: {tally}", "bold"))
    if proposal.groups:
        console.print(_group_table(proposal.groups), soft_wrap=False)
    if len(proposal.groups) > GROUPS_SHOWN:
        console.print(plain(f"  and {len(proposal.groups) - GROUPS_SHOWN:,} more groups in the outputs"))
    console.print(_totals_table(proposal), soft_wrap=False)
    for line in (*_kept(proposal.groups), *proposal.notes):
        console.print(plain(line))
    print_files(console, written, old)
    status, sentence = summary.verdict(after)
    console.print(plain(f"With the proposal: {sentence}" if proposal.changes else sentence, STYLES[status]))
    if after.forces is None and after.members:
        console.print(
            plain("Next: give forces with --forces, or loads in the project file; ifctools init starts both.")
        )


def _figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def _group_table(groups: Sequence[GroupResult]) -> Table:
    """Failures first, then the largest changes of mass."""
    titles = ("Role", "Count", "Section", "Proposed", "Utilisation", "Mass [kg]", "Status")
    table = Table(*(Column(plain(title), overflow="fold") for title in titles), box=box.SIMPLE_HEAD)
    ranked = sorted(
        groups, key=lambda g: (g.after.status != "fail", -abs(g.after.amounts.mass - g.before.amounts.mass))
    )
    for g in ranked[:GROUPS_SHOWN]:
        states = (g.before, g.after)
        used = " -> ".join(dict.fromkeys(ratio(state.worst.utilisation) or "-" for state in states))
        mass = " -> ".join(dict.fromkeys(f"{state.amounts.mass:,.0f}" for state in states))
        texts = (g.role, f"{len(g.ids):,}", g.before.sections, g.section.name if g.section else g.action, used, mass)
        table.add_row(*map(plain, texts), plain(g.after.status, STYLES[g.after.status]))
    return table


def _totals_table(proposal: Proposal) -> Table:
    columns = (Column(plain(title), justify="right") for title in ("Before", "After", "Change [%]"))
    table = Table("Members' steel", *columns, box=box.SIMPLE_HEAD)
    for title, old, new, change in totals(proposal):
        table.add_row(plain(title), _figure(old, ",.0f"), _figure(new, ",.0f"), _figure(change, "+.1f"))
    return table


def _kept(groups: Sequence[GroupResult]) -> list[str]:
    failing_first = sorted(groups, key=lambda g: g.after.status != "fail")
    roles = grouped((group.note, group.role) for group in failing_first if group.action == "kept")
    lines = [
        f"Kept {names[0]}{f' and {len(names) - 1:,} more' * (len(names) > 1)}: {why}" for why, names in roles.items()
    ]
    return lines[:REASONS_SHOWN] + ["Other reasons for keeping are in the outputs."] * (len(lines) > REASONS_SHOWN)
