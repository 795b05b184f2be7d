"""A calculation sheet whose every line is an array, from which one row can be written out later.

The checks enter each value they compute with its formula in symbols, such as "{A} × {fy} / {γM0}". The symbols in a
formula say which earlier lines it rests on, so the calculation behind any result is found by following them.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import repeat
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.result import Step, number

STANDARD = "EN 1993-1-1"
_SYMBOL = re.compile(r"\{([^}]+)\}")
Details = Callable[[int], Sequence[Step]]


class Rule(NamedTuple):
    """How a line is found, on the rows `where` it holds.

    A value without a formula has a `source`. `after` names further lines to show first, and `detail` is for steps
    that are worked out elsewhere: given some rows of the line, it returns what writes out the i-th of them.
    """

    formula: str = ""
    clause: str = ""
    where: Bools | None = None
    source: str = ""
    after: tuple[str, ...] = ()
    detail: Callable[[Ints], Details] | None = None


class _Line(NamedTuple):
    value: Floats | float
    unit: str
    rules: tuple[Rule, ...]  # the first that holds is the one
    path: tuple[Ints, ...] = ()  # leads from a row of the sheet to a row of `value`


@cache
def _symbols(formula: str) -> tuple[str, ...]:
    return tuple(_SYMBOL.findall(formula))


def clause_name(number: str) -> str:
    return f"{STANDARD} {number}" if number and not number.startswith("EN") else number


class Sheet:
    def __init__(self, size: int) -> None:
        self.size = size
        self._lines: dict[str, _Line] = {}
        self._values: dict[str, Floats] = {}

    def let(self, symbol: str, value: Floats, unit: str, *rules: Rule) -> Floats:
        """Enters a line, and returns its value."""
        self._lines[symbol] = _Line(value, unit, rules or (Rule(),))
        self._values[symbol] = value
        return value

    def constant(self, symbol: str, value: float, unit: str, source: str) -> None:
        self._lines[symbol] = _Line(value, unit, (Rule(source=source),))

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._lines

    def __getitem__(self, symbol: str) -> Floats:
        if symbol not in self._values:
            line = self._lines[symbol]
            value = line.value if isinstance(line.value, np.ndarray) else np.full(self.size, line.value)
            for index in reversed(line.path if isinstance(line.value, np.ndarray) else ()):
                value = value.take(index)
            self._values[symbol] = value
        return self._values[symbol]

    def spread(self, index: Ints) -> "Sheet":
        """A sheet whose row i starts with the lines of this sheet's row index[i]. Nothing is copied until used."""
        sheet = Sheet(len(index))
        sheet.adopt(self, index)
        return sheet

    def adopt(self, other: "Sheet", index: Ints) -> None:
        """Takes over the lines of `other` in the same way."""
        for symbol, (value, unit, rules, path) in other._lines.items():
            self._lines[symbol] = _Line(value, unit, rules, (index, *path))
            self._values.pop(symbol, None)

    def extract(self, symbol: str, rows: Ints) -> "list[Calculation]":
        """The calculation of `symbol` at each of `rows`. They do not keep the sheet's other rows alive."""
        kept: dict[str, _Kept] = {}
        reached: dict[tuple[int, ...], Ints] = {}
        waiting = [symbol]
        while waiting:
            if (name := waiting.pop()) in kept:
                continue
            line = self._lines[name]
            if (key := tuple(map(id, line.path))) not in reached:
                reached[key] = _follow(line.path, rows)
            kept[name] = _keep(line, reached[key])
            for rule in kept[name].rules:
                waiting += rule.after + _symbols(rule.formula)
        return list(map(Calculation, repeat(kept), range(len(rows))))


def _follow(path: Iterable[Ints], rows: Ints) -> Ints:
    for index in path:
        rows = index.take(rows)
    return rows


class _Kept(NamedTuple):
    """A line at a few rows. Its values are at `rows` of `value` if that is short, and else taken out in order."""

    value: Floats | float
    unit: str
    rules: Sequence[Rule]
    rows: Ints | None
    detail: Details | None


def _keep(line: _Line, rows: Ints) -> _Kept:
    rules, detail = line.rules, None
    if rules[0].where is not None or rules[0].detail:
        rules, detail = _rules_at(line, rows)
    if isinstance(line.value, np.ndarray) and len(line.value) > 4 * len(rows):
        return _Kept(line.value.take(rows), line.unit, rules, None, detail)
    return _Kept(line.value, line.unit, rules, rows, detail)


def _rules_at(line: _Line, rows: Ints) -> tuple[tuple[Rule, ...], Details | None]:
    """Only the rules that hold at some of the rows."""
    rules, detail = [], None
    for rule in line.rules:
        where = None if rule.where is None else rule.where.take(rows)
        count = len(rows) if where is None else np.count_nonzero(where)
        if count:
            rules.append(rule._replace(where=where, detail=None) if where is not None or rule.detail else rule)
            detail = rule.detail(rows) if rule.detail else detail
        if count == len(rows):
            break
    return tuple(rules), detail


class Calculation:
    """The steps behind one result, written out when called. `lines` hold several results; this is number `row`."""

    __slots__ = ("_lines", "_row")

    def __init__(self, lines: dict[str, _Kept], row: int) -> None:
        self._lines, self._row = lines, row

    def __call__(self) -> list[Step]:
        """The plain inputs come first, and then each line after those it rests on."""
        inputs: dict[str, Step] = {}
        steps: dict[str, Step] = {}
        self._write(next(iter(self._lines)), inputs, steps)
        return [*inputs.values(), *(step for symbol, step in steps.items() if symbol not in inputs)]

    def _value(self, symbol: str) -> float:
        value, _, _, rows, _ = self._lines[symbol]
        return float(value[self._row if rows is None else rows[self._row]]) if isinstance(value, np.ndarray) else value

    def _write(self, symbol: str, inputs: dict[str, Step], steps: dict[str, Step]) -> None:
        line = self._lines[symbol]
        rule = next(rule for rule in line.rules if rule.where is None or rule.where[self._row])
        for earlier in (*rule.after, *_symbols(rule.formula)):
            if earlier not in steps and earlier not in inputs:
                self._write(earlier, inputs, steps)
        for step in line.detail(self._row) if line.detail else ():
            steps.setdefault(step.symbol, step)
        formula = _SYMBOL.sub(r"\1", rule.formula)
        numbers = _SYMBOL.sub(lambda match: number(self._value(match[1])), rule.formula)
        step = Step(symbol, self._value(symbol), line.unit, formula, numbers, clause_name(rule.clause), rule.source)
        is_input = not (rule.formula or rule.after or rule.clause or line.detail)
        (inputs if is_input else steps).setdefault(symbol, step)
