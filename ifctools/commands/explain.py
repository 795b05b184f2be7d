"""`explain`: print the calculation of one member or joint."""

import difflib
import io
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from checks.core.result import Check
from ifctools import pipeline
from ifctools.commands import OK, Options
from ifctools.commands.terminal import plain
from ifctools.errors import InputError
from ifctools.export.document import calculation, summary
from ifctools.export.document.calculation import Line, ratio, title
from ifctools.forces.matching.labels import Names, folded
from ifctools.verify.report import JointResult, MemberResult, Report

Element = MemberResult | JointResult
CANDIDATES_SHOWN = 8


def run_explain(model: Path, element: str, options: Options, check_id: str | None = None) -> int:
    job = pipeline.prepare(model, pipeline.find_project(model, options.project), options.annex)
    report = pipeline.check(job, options.forces, solve=options.analyse)
    result = find_element(report, element)
    checks = [check for check in result.checks if check_id in (None, check.id)]
    if check_id and not checks:
        made = ", ".join(check.id for check in result.checks) or "none"
        raise InputError(model, f"{element!r} has no check {check_id!r}", f"Its checks are: {made}", "--check")
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")  # a Windows code page would lose the Greek letters in a saved copy
    width = min(max(shutil.get_terminal_size().columns, 80), 140) if sys.stdout.isatty() else 120
    print("\n".join(plain(line).plain.rstrip() for line in explanation(report, result, checks, width)))
    return OK


def find_element(report: Report, label: str) -> Element:
    """An id decides. Names, tags and marks are matched as in a force table. A joint is also found by a part's id."""
    names = Names(report.model)
    found: list[Element] = [result for result in report.elements if result.id == label]
    found = found or [report.members[i] for i in names.find(label)]
    found = found or [joint for joint in report.joints if folded(joint.id) == folded(label) or label in joint.parts]
    if not found:
        shown = summary.labels(report)
        found = [result for result in report.members if shown[result.id] == label]
    if len(found) != 1:
        raise _ambiguous(report, label, found) if found else _unknown(report, label, names.exact)
    return found[0]


def _unknown(report: Report, label: str, names: Iterable[str]) -> InputError:
    if skipped := next((item for item in report.skipped if label and label in (item.id, item.name)), None):
        return InputError(report.model.path, f"{label!r} was skipped ({skipped.reason})", "Name a member or a joint")
    near = difflib.get_close_matches(label, [*names, *(joint.id for joint in report.joints)], 5)
    remedy = "Give a GlobalId, name, tag, mark or joint id" + (f"; the nearest are {', '.join(near)}" if near else "")
    return InputError(report.model.path, f"no member or joint is called {label!r}", remedy)


def _ambiguous(report: Report, label: str, found: Sequence[Element]) -> InputError:
    ranked = sorted(found, key=lambda result: -(result.utilisation or 0.0))[:CANDIDATES_SHOWN]
    listed = ", ".join(f"'{r.id}' ({summary.description(r)}, {ratio(r.utilisation) or r.status})" for r in ranked)
    more = ", ..." if len(found) > len(ranked) else ""
    return InputError(report.model.path, f"{label!r} names {len(found)} elements", f"Give one id: {listed}{more}")


def explanation(report: Report, result: Element, checks: Sequence[Check], width: int) -> Iterator[str]:
    """`checks` are those to write out in steps."""
    names = summary.labels(report)
    worst = result.governing
    verdict = f", utilisation {ratio(worst.utilisation)} ({title(worst.id)})" if worst else ""
    kind = "Joint" if isinstance(result, JointResult) else "Member"
    yield f"{kind} {names[result.id]}: {result.status}{verdict}"
    forces = report.forces.source if report.forces else "none"
    yield from _table([*calculation.identity(result, names), ("Annex", report.annex.code), ("Forces", forces)])
    if result.checks:
        header = ("Check", "Id", "Clause", "Demand", "Resistance", "Utilisation", "Combination", "x")
        yield from _heading("Checks")
        yield from _table([header, *map(_check_row, result.checks)])
    findings = [finding.message for finding in report.findings if result.id in finding.elements]
    for name, texts in (("Not checked", result.reasons), ("Assumptions", result.assumptions), ("Findings", findings)):
        yield from _heading(name) if texts else ()
        for text in texts:
            yield from textwrap.wrap(text, width, initial_indent="  - ", subsequent_indent="    ")
    if facts := calculation.facts(result):
        yield from _heading("Properties and resistances")
        yield from _table(facts)
    yield from ("", *textwrap.wrap(calculation.UNITS_NOTE, width))
    if inputs := calculation.lines(result.inputs()):
        yield from _heading("Inputs and components" if isinstance(result, JointResult) else "Inputs")
        yield from _steps(inputs, width)
    for check in checks:
        yield from _worked(check, width)


def _worked(check: Check, width: int) -> Iterator[str]:
    yield from _heading(f"{title(check.id)}, {check.clause}")
    place = ", at x = ".join(filter(None, (check.combination, calculation.position(check.x))))
    yield from [f"  Combination {place}"] if check.combination else ()
    yield from _steps(calculation.lines(check.steps()), width)
    outcome = " ≤ 1: pass" if check.utilisation <= 1 else " > 1: FAIL" if check.utilisation > 1 else ""
    yield f"  Utilisation {ratio(check.utilisation)}{outcome}"


def _check_row(check: Check) -> tuple[str, ...]:
    used = ratio(check.utilisation) + (" FAIL" if check.utilisation > 1 else "")
    where = (check.combination or "", calculation.position(check.x))
    return title(check.id), check.id, check.clause, *calculation.comparison(check), used, *where


def _heading(text: str) -> tuple[str, ...]:
    return "", text, "-" * len(text)


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ("  " + "  ".join(map(str.ljust, row, widths)) for row in rows)


def _steps(lines: Iterable[Line], width: int) -> Iterator[str]:
    """References stand in a column to the right. An equation too long for its line continues under its sign."""
    left = width * 3 // 5
    for symbol, *terms, reference in lines:
        if not any(terms):
            yield from ("", f"  {symbol}:") if symbol else ("",)
            continue
        texts = [" = ".join(filter(None, (symbol, *terms)))]
        if not symbol:
            texts = _packed(texts[0].split(";  "), left - 4)
        elif len(texts[0]) > left - 4:
            first, *rest = filter(None, terms)
            texts = [f"{symbol} = {first}", *(f"{' ' * len(symbol)} = {term}" for term in rest)]
        texts = [part for text in texts for part in textwrap.wrap(text, left - 4, subsequent_indent=" " * 8)]
        references = textwrap.wrap(f"[{reference}]" if reference else "", width - left, subsequent_indent=" ")
        for i in range(max(len(texts), len(references))):
            yield f"  {''.join(texts[i : i + 1]):{left - 2}}{''.join(references[i : i + 1])}"


def _packed(values: Sequence[str], width: int) -> list[str]:
    rows = [values[0]]
    for value in values[1:]:
        if len(rows[-1]) + len(value) + 3 <= width:
            rows[-1] += f";  {value}"
        else:
            rows.append(value)
    return rows
