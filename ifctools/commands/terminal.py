"""What a run prints."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ifctools.export.document import summary
from ifctools.export.document.calculation import ratio
from ifctools.verify.report import Report

STYLES = {"pass": "green", "fail": "bold red", "partial": "yellow", "unchecked": "bright_black"}
WORST, REASONS, FINDINGS, QUESTIONS = 10, 6, 6, 10
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def plain(text: str, style: str = "") -> Text:
    """Users' names are neither markup nor terminal codes."""
    return Text(_CONTROL.sub(" ", text), style)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that leaves, such as `head`, costs neither the outputs nor the exit code."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def new_console() -> Console:
    console = _Console(highlight=False, soft_wrap=True)
    if not console.is_terminal:
        console.width = 160
    return console


@contextmanager
def progress_display() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal, and a line for each stage elsewhere."""
    console = new_console()
    if console.is_terminal:
        with console.status("") as status:
            yield lambda stage: status.update(plain(stage))
    else:
        yield lambda stage: console.print(plain(f"{stage}..."))


def print_summary(report: Report, written: Sequence[Path], left_over: Sequence[Path]) -> None:
    console = new_console()
    model, labels = report.model, summary.labels(report)
    mass = sum(member.mass or 0.0 for member in model.members)
    members, joints = summary.plural(len(report.members), "member"), summary.plural(len(report.joints), "joint")
    sizes = f"{members} ({mass / 1000:,.2f} t), {joints}"
    console.print(
        plain(f"{model.path.name}: {sizes}, {len(report.skipped):,} skipped; annex {report.annex.code}", "bold")
    )
    _print_worst(console, report, labels)
    if not report.schedule_only:
        _print_list(console, "Not fully checked", _reasons(report, labels), REASONS)
    _print_list(console, "Findings", _findings(report), FINDINGS)
    asked = [f"{question.id}: {question.prompt}" for question in report.questions]
    _print_list(console, f'Questions (to answer them, run: ifctools answer "{model.path}")', asked, QUESTIONS)
    print_files(console, written, left_over)
    status, sentence = summary.verdict(report)
    console.print(plain(sentence, STYLES[status] if status != "unchecked" else "bold"))
    if status == "unchecked" and report.members and not report.schedule_only:
        step = "mend what the reasons above name, in the project file or the force table, and run again"
        if report.project.path is None and report.forces is None:
            step = f'run ifctools init "{model.path}" and fill in its force table, or give one with --forces'
        console.print(plain(f"Next: {step}."))


def _print_worst(console: Console, report: Report, labels: Mapping[str, str]) -> None:
    table = Table("Element", "Section or joint", "Utilisation", "Status", "Check", "Combination", box=box.SIMPLE_HEAD)
    for equals in summary.worst_first(report, WORST):
        result, check = equals[0], equals[0].governing
        assert check is not None
        elements = summary.listed([equal.id for equal in equals], labels, 2)
        names = (elements, summary.description(result), ratio(check.utilisation))
        coloured = plain(result.status, STYLES[result.status])
        table.add_row(*map(plain, names), coloured, plain(check.id), plain(check.combination or ""))
    if table.rows:
        console.print(table, soft_wrap=False)


def _reasons(report: Report, labels: Mapping[str, str]) -> list[str]:
    return [
        f"{len(found):,} x {reason} ({labels[found[0].id]}{', ...' * (len(found) > 1)})"
        for reason, found in summary.open_reasons(report)
    ]


def _findings(report: Report) -> list[str]:
    return [
        f"{code}{f' ({len(found):,} such)' * (len(found) > 1)}: {found[0].message}"
        for code, found in summary.findings_by_code(report).items()
    ]


def print_files(console: Console, written: Sequence[Path], left_over: Sequence[Path]) -> None:
    for title, paths in (("Written", written), ("Not from this run, and perhaps out of date", left_over)):
        _print_list(console, title, [str(path) for path in paths], len(paths))


def _print_list(console: Console, title: str, lines: Sequence[str], most: int) -> None:
    if lines:
        console.print(plain(f"{title}:", "bold"))
        for line in lines[:most]:
            console.print(plain(f"  {line}"))
        if len(lines) > most:
            console.print(plain(f"  and {len(lines) - most:,} more in the outputs"))
