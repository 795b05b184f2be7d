"""What the page shows of each element when it is picked.

Every element has its checks, assumptions and force diagrams. Writing out steps takes time and room, so a large model
has them for its most utilised elements only.
"""

import json
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from checks.core.figure import Figure
from checks.core.result import Check, Step
from ifctools.export.document import calculation, summary
from ifctools.export.html.diagrams import Diagrams
from ifctools.verify.report import JointResult, MemberResult, Report

Kept = TypeVar("Kept", bound=Hashable)

STEPS_OF_ALL_CHECKS = 100_000  # once so many are written, further elements get only their governing check
STEPS_IN_TOTAL = 180_000  # and after so many, none
ENTRIES_AT_ONCE = 100

encode = json.JSONEncoder(allow_nan=False, check_circular=False, separators=(",", ":")).encode


class Pool(dict[Kept, int]):
    """Gives each different value a number, so that it is stored once."""

    def __missing__(self, value: Kept) -> int:
        number = self[value] = len(self)
        return number

    def numbers(self, values: Iterable[Kept]) -> list[int]:
        return list(map(self.__getitem__, values))


@dataclass(frozen=True, slots=True)
class Details:
    pool: list[Hashable]
    figures: list[dict[str, Any]]
    entries: list[str]  # each as JSON, which takes a fraction of the memory of its objects
    complete: int  # how many elements have the steps of every check
    governing_only: int
    without_steps: int

    def json(self) -> Iterator[str]:
        """The members of an object, in pieces."""
        yield f'"pool":{encode(self.pool)},"figures":{encode(self.figures)},"entries":['
        for first in range(0, len(self.entries), ENTRIES_AT_ONCE):
            yield "," * bool(first) + ",".join(self.entries[first : first + ENTRIES_AT_ONCE])
        yield "]"


def gather_details(report: Report) -> Details:
    elements, writer = report.elements, _Writer(report)
    entries, counts = [""] * len(elements), [0, 0, 0]
    for i in sorted(range(len(elements)), key=lambda i: -(elements[i].utilisation or 0.0)):
        result = elements[i]
        entry = writer.entry(result)
        level = (writer.step_count > STEPS_OF_ALL_CHECKS) + (writer.step_count > STEPS_IN_TOTAL)
        counts[level] += bool(result.checks)
        if level < 2:
            entry |= writer.calculation(result, every_check=level == 0)
        if writer.diagrams and isinstance(result, MemberResult):
            entry["diagram"] = writer.diagrams.of(i, result, with_range=level < 2)
        entries[i] = encode(entry)
    figures = [_figure(figure) for figure in writer.figures]
    return Details(list(writer.pool), figures, entries, *counts)


class _Writer:
    """Numbers in an entry point into the pool."""

    def __init__(self, report: Report) -> None:
        self.pool, self.figures, self.step_count = Pool[Hashable](), Pool[Figure](), 0
        self.diagrams = Diagrams(report.forces.uls, len(report.members)) if report.forces else None
        self._names = summary.labels(report)

    def entry(self, result: MemberResult | JointResult) -> dict[str, Any]:
        numbers = self.pool.numbers
        return {
            "identity": numbers(calculation.identity(result, self._names)),
            "reasons": numbers(result.reasons),
            "assumptions": numbers(result.assumptions),
            "facts": self.pool[tuple(calculation.facts(result))],
            "checks": list(map(self._check, result.checks)),
            "governing": next((i for i, check in enumerate(result.checks) if check is result.governing), None),
        }

    def calculation(self, result: MemberResult | JointResult, *, every_check: bool) -> dict[str, Any]:
        steps = [self._lines(c.steps()) if every_check or c is result.governing else None for c in result.checks]
        return {
            "inputs": self._lines(result.inputs()),
            "steps": steps,
            "figures": self.figures.numbers(result.figures()),
        }

    def _check(self, check: Check) -> tuple[int | str, ...]:
        kind = self.pool[calculation.title(check.id), check.clause, check.combination, calculation.position(check.x)]
        return kind, calculation.ratio(check.utilisation), *calculation.comparison(check)

    def _lines(self, steps: Sequence[Step]) -> list[int]:
        self.step_count += len(steps)
        return self.pool.numbers(calculation.lines(steps))


def _figure(figure: Figure) -> dict[str, Any]:
    traces = []
    for trace in figure.traces:
        points = [(round(x, 4), round(y, 4)) for x, y in trace.points if math.isfinite(x + y)]
        traces.append({"label": trace.label, "style": trace.style, "points": points})
    titles = {"title": figure.title, "x": figure.x_title, "y": figure.y_title}
    return {**titles, "toScale": figure.to_scale, "traces": traces}
