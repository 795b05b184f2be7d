"""What the page shows of each element when it is picked.

Every element has its checks, assumptions and force diagrams. Writing out steps takes time and room, so a large model
has them for its most utilised elements only.
"""

import json
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from checks.core.arrays import Floats
from checks.core.figure import Figure
from checks.core.result import Check, Step, governing
from checks.members.inputs import Rows
from ifctools.export.document import calculation, summary
from ifctools.verify.report import JointResult, MemberResult, Report

Kept = TypeVar("Kept", bound=Hashable)

STEPS_OF_ALL_CHECKS = 100_000  # once so many are written, further elements get only their governing check
STEPS_IN_TOTAL = 180_000  # and after so many, none
_TO_USER_UNITS = np.array([1e-3, 1e-3, 1e-3, 1e-6, 1e-6, 1e-6])
ENTRIES_AT_ONCE = 100

encode = json.JSONEncoder(allow_nan=False, check_circular=False, separators=(",", ":")).encode


class Pool(dict[Kept, int]):
    """Gives each different value a number, so that it is stored once."""

    def __missing__(self, value: Kept) -> int:
        number = self[value] = len(self)
        return number

    def numbers(self, values: Iterable[Kept]) -> list[int]:
        return list(map(self.__getitem__, values))


class Details:
    """Numbers in an entry point into the pool. Entries are JSON, which takes a fraction of the memory of objects."""

    def __init__(self, report: Report) -> None:
        self.pool, self.figures, self.step_count = Pool[Hashable](), Pool[Figure](), 0
        diagrams = Diagrams(report.forces.uls, len(report.members)) if report.forces else None
        self._names, elements = summary.labels(report), report.elements
        self.entries, counts = [""] * len(elements), [0, 0, 0]
        for i, result in sorted(enumerate(elements), key=lambda pair: -(pair[1].utilisation or 0.0)):
            entry = self._entry(result)
            level = (self.step_count > STEPS_OF_ALL_CHECKS) + (self.step_count > STEPS_IN_TOTAL)
            counts[level] += bool(result.checks)
            if level < 2:
                entry |= self._calculation(result, every_check=level == 0)
            if diagrams and isinstance(result, MemberResult):
                entry["diagram"] = diagrams.of(i, result, with_range=level < 2)
            self.entries[i] = encode(entry)
        self.complete, self.governing_only, self.without_steps = counts  # of elements, by the steps that they have

    def json(self) -> Iterator[str]:
        """The members of an object, in pieces."""
        yield f'"pool":{encode(list(self.pool))},"figures":{encode(list(map(_figure, self.figures)))},"entries":['
        for first in range(0, len(self.entries), ENTRIES_AT_ONCE):
            yield "," * bool(first) + ",".join(self.entries[first : first + ENTRIES_AT_ONCE])
        yield "]"

    def _entry(self, result: MemberResult | JointResult) -> dict[str, Any]:
        numbers = self.pool.numbers
        return {
            "identity": numbers(calculation.identity(result, self._names)),
            "reasons": numbers(result.reasons),
            "assumptions": numbers(result.assumptions),
            "facts": self.pool[tuple(calculation.facts(result))],
            "checks": list(map(self._check, result.checks)),
            "governing": next((i for i, check in enumerate(result.checks) if check is result.governing), None),
        }

    def _calculation(self, result: MemberResult | JointResult, *, every_check: bool) -> dict[str, Any]:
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


class Diagrams:
    """Lists are of x in m (None for a row that holds everywhere), then of N, Vy, Vz, Mx, My and Mz in kN and kNm."""

    def __init__(self, rows: Rows, member_count: int) -> None:
        self._rows = rows
        self._numbers = {name: i for i, name in enumerate(rows.names)}
        self._starts = rows.member.searchsorted(np.arange(member_count + 1)).tolist()

    def of(self, index: int, result: MemberResult, *, with_range: bool) -> dict[str, Any] | None:
        """`with_range` adds the least and greatest values of all combinations, if these share their stations."""
        rows, first, last = self._rows, self._starts[index], self._starts[index + 1]
        if first == last:
            return None
        check = result.governing
        if check and check.combination not in self._numbers:
            check = governing([c for c in result.checks if c.combination in self._numbers])
        combinations = rows.combination[first:last]
        number = self._numbers[check.combination] if check and check.combination else int(combinations[0])
        start, end = (first + combinations.searchsorted((number, number + 1))).tolist()
        if start == end:
            return None
        x = rows.x[start:end]
        diagram = {
            "combination": rows.names[number],
            "extremes": bool(rows.envelope[number]),
            "length": round(result.member.length / 1000, 3),
            "x": [None if at != at else at for at in (x / 1000).round(3).tolist()],
            "values": _listed(rows.values[start:end]),
        }
        if with_range and last - first > len(x) and (last - first) % len(x) == 0:
            stations = rows.x[first:last].reshape(-1, len(x))
            if np.array_equal(stations, np.broadcast_to(x, stations.shape), equal_nan=True):
                values = rows.values[first:last].reshape(-1, len(x), 6)
                diagram["range"] = _listed(values.min(axis=0)), _listed(values.max(axis=0))
        return diagram


def _listed(values: Floats) -> list[list[float]]:
    scaled = (values * _TO_USER_UNITS).round(3)
    return np.where(np.isfinite(scaled), scaled, 0.0).T.tolist()
