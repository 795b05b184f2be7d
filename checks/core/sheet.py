"""The calculation sheet of members, plated girders and joints. Any one row of it can be written out as steps.

A line's value is a number, or an array with one for each row. Formulas are in the notation of `formula.py`.

    sheet = Sheet(group="bolts in tension", clause="EN 1993-1-8 Table 3.4", fub=800.0, γM2=1.25)
    sheet.given("As", 245.0, "mm²", "bolt table")
    sheet.compute("Ft,Rd", "0.9 × {fub} × {As} / {γM2}", unit="N")  # evaluates the formula that is shown
    sheet.compute("N,Rd", Rule("{Nb,Rd}", where=N < 0), "{Ft,Rd}", unit="N", Nb_Rd=5e4)  # a formula for each row
    sheet.let("χ", reduction(λ, Φ), "-", "min(1 / ({Φ} + √({Φ}² - {λ}²)), 1)", Φ=Φ, λ=λ)  # from a clause function

Further keywords are inputs, which formulas can name but which get no step. "_" in a keyword is "," in the symbol.
An input that is `Derived` shows how it was found, ahead of the first formula that uses it.

`steps` writes out all lines. `extract` follows the symbols back from one result, and keeps only what that rests on.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import repeat
from typing import Any, NamedTuple, TypeVar

import numpy as np

from checks.core.arrays import Bools, Floats, Ints, Value
from checks.core.formula import evaluate, evaluate_keywords, in_numbers, in_symbols, symbols
from checks.core.result import Step

STANDARD = "EN 1993-1-1"
V = TypeVar("V", bound=Value)
Details = Callable[[int], Sequence[Step]]


class Rule(NamedTuple):
    """How a line is found, on the rows `where` it holds. Of a line's rules, the first that holds is the one.

    `source` is a remark, or says where a value without a formula is from. `after` names further lines to show first,
    and `detail` is for steps that are worked out elsewhere: given some rows, it returns what writes out the i-th.
    """

    formula: str = ""
    clause: str = ""
    where: Bools | None = None
    source: str = ""
    after: tuple[str, ...] = ()
    detail: Callable[[Ints], Details] | None = None


_NO_RULE = (Rule(),)


@dataclass(slots=True)
class _Line:
    value: Value
    unit: str = "-"
    rules: tuple[Rule, ...] = ()  # an input has none
    path: tuple[Ints, ...] = ()  # leads from a row of the sheet to a row of `value`


class Derived(float):
    """A number that knows how it was found, and can be passed from sheet to sheet."""

    __slots__ = ("formula", "inputs", "source", "unit")
    formula: str
    inputs: Mapping[str, Value]  # by keyword
    source: str
    unit: str


def derived(value: float, unit: str, formula: str = "", source: str = "", **inputs: Value) -> Derived:
    """As `Sheet.let`, without a sheet. With no formula, `source` says how the value follows from the inputs."""
    result = Derived(value)
    result.unit, result.formula, result.source, result.inputs = unit, formula, source, inputs
    return result


def derive(formula: str, unit: str = "-", source: str = "", /, **inputs: float) -> Derived:
    """As `Sheet.compute`, without a sheet."""
    result = Derived(evaluate_keywords(formula, inputs))
    result.unit, result.formula, result.source, result.inputs = unit, formula, source, inputs
    return result


def at(value: Value | Bools, row: int) -> float:
    return float(value[row]) if isinstance(value, np.ndarray) and value.ndim else float(value)


def clause_name(number: str) -> str:
    """A clause that names no standard is one of EN 1993-1-1."""
    return f"{STANDARD} {number}" if number and not number.startswith("EN") else number


def _by_symbol(inputs: Mapping[str, Value]) -> dict[str, Value]:
    return {name.replace("_", ","): value for name, value in inputs.items()}


@lru_cache(maxsize=2**12)
def _plain_rule(formula: str, clause: str, source: str) -> tuple[Rule]:
    return (Rule(formula, clause, None, source),)


def _rules(rules: Sequence[Rule | str], clause: str, source: str) -> tuple[Rule, ...]:
    if len(rules) == 1 and isinstance(rules[0], str):
        return _plain_rule(rules[0], clause, source)
    return tuple([Rule(rule, clause, None, source) if isinstance(rule, str) else rule for rule in rules or ("",)])


def _rule_at(rules: Sequence[Rule], row: int) -> Rule:
    return next(rule for rule in rules if rule.where is None or at(rule.where, row))


def _step(
    symbol: str,
    value: float,
    unit: str,
    rule: Rule,
    value_of: Callable[[str], float],
    clause: str = "",
    group: str = "",
) -> Step:
    formula, numbers = in_symbols(rule.formula), in_numbers(rule.formula, value_of)
    return Step(symbol, value, unit, formula, numbers, clause_name(rule.clause) or clause, rule.source, group)


class Sheet:
    """`group` heads what `steps` writes, and `clause` is for the lines that name none. `size` is the number of rows."""

    __slots__ = ("_lines", "_values", "clause", "group", "size")

    def __init__(self, size: int = 1, /, group: str = "", clause: str = "", **inputs: Value) -> None:
        self.size, self.group, self.clause = size, group, clause
        self._lines: dict[str, _Line] = {}
        self._values = _by_symbol(inputs)  # an input has only this

    def use(self, **inputs: Value) -> None:
        """Enters inputs. One that is on the sheet already keeps its step, and takes the new value."""
        for name, value in inputs.items():
            self._values[symbol := name.replace("_", ",")] = value
            if symbol in self._lines:
                self._lines[symbol] = replace(self._lines[symbol], value=value, path=())

    def let(
        self, symbol: str, value: V, unit: str, /, *rules: Rule | str, clause: str = "", source: str = "", **inputs: Any
    ) -> V:
        """Enters a value that was found elsewhere, and returns it. `clause` and `source` go with a bare formula."""
        if inputs:
            self.use(**inputs)
        return self._enter(symbol, value, unit, _rules(rules, clause, source))

    def _enter(self, symbol: str, value: V, unit: str, rules: tuple[Rule, ...]) -> V:
        self._lines.pop(symbol, None)
        self._lines[symbol], self._values[symbol] = _Line(value, unit, rules), value
        return value

    def compute(
        self, symbol: str, /, *rules: Rule | str, unit: str = "-", clause: str = "", source: str = "", **inputs: Any
    ) -> Any:
        """Enters the value of the formula and returns it: an array if the formula has one, and else a float."""
        if inputs:
            self.use(**inputs)
        cases = _rules(rules, clause, source)
        return self._enter(symbol, self._choose(cases), unit, cases)

    def _choose(self, rules: Sequence[Rule]) -> Any:
        """A formula that holds on no row is not evaluated, so its symbols need not be on the sheet."""
        formula, where = rules[0].formula, rules[0].where
        if where is not None and not where.any():
            return self._choose(rules[1:] or (Rule(formula),))
        value = evaluate(formula, list(map(self.value, symbols(formula))))
        if where is None or (isinstance(value, np.ndarray) and where.all()):
            return value
        return np.where(where, value, value if where.all() else self._choose(rules[1:]))

    def given(self, symbol: str, value: V, unit: str, source: str) -> V:
        """Enters a value that has no formula, with where it is from."""
        return self.let(symbol, value, unit, "", source=source)

    def show(self, symbol: str, value: Derived) -> Derived:
        """Enters a value that brings its own formula."""
        return self._enter(symbol, value, value.unit, _NO_RULE)

    def __contains__(self, symbol: str) -> bool:
        return symbol in self._lines or symbol in self._values

    def value(self, symbol: str) -> Any:
        """The number or array that was entered."""
        if symbol not in self._values:
            value, path = self._lines[symbol].value, self._lines[symbol].path
            if isinstance(value, np.ndarray):
                for index in reversed(path):
                    value = value.take(index)
            self._values[symbol] = value
        return self._values[symbol]

    def __getitem__(self, symbol: str) -> Floats:
        """The value on every row."""
        value = self.value(symbol)
        return value if isinstance(value, np.ndarray) else np.full(self.size, value)

    @property
    def result(self) -> str:
        """The symbol of the last line."""
        return next(symbol for symbol, line in reversed(self._lines.items()) if line.rules)

    def symbol_of(self, value: Value) -> str | None:
        """The last symbol under which this very object was entered."""
        return next((symbol for symbol, own in reversed(self._values.items()) if own is value), None)

    def continued(self) -> "Sheet":
        """A copy to add to, which leaves this one fit for reuse."""
        copy = Sheet(self.size, self.group, self.clause)
        copy._lines, copy._values = self._lines.copy(), self._values.copy()
        return copy

    def steps(self, row: int = 0) -> list[Step]:
        """Every line that is finite at the row, in the order of entry."""
        steps: list[Step] = []
        shown: dict[str, float] = {}
        for symbol, line in self._lines.items():
            rule = _rule_at(line.rules, int(_follow(line.path, np.array(row)))) if line.rules else None
            if rule and isinstance(line.value, Derived) and not (rule.formula or rule.source):
                steps += self._derivation(symbol, line.value, row, shown)
            elif rule:
                steps += self._write(symbol, self.value(symbol), line.unit, rule, {}, row, shown)
        return steps

    def _derivation(self, symbol: str, value: Value, row: int, shown: dict[str, float]) -> Iterator[Step]:
        if isinstance(value, Derived) and shown.get(symbol) != value:
            rule = Rule(value.formula, source=value.source)
            yield from self._write(symbol, value, value.unit, rule, _by_symbol(value.inputs), row, shown)

    def _write(
        self,
        symbol: str,
        value: Value,
        unit: str,
        rule: Rule,
        own: Mapping[str, Value],
        row: int,
        shown: dict[str, float],
    ) -> Iterator[Step]:
        """The formula takes its `own` inputs before those of the sheet."""
        if not math.isfinite(result := at(value, row)):
            return
        inputs = {name: own[name] if name in own else self.value(name) for name in symbols(rule.formula)} or own
        for name, earlier in inputs.items():
            yield from self._derivation(name, earlier, row, shown)
        shown[symbol] = result
        yield _step(symbol, result, unit, rule, lambda name: at(inputs[name], row), self.clause, self.group)

    def spread(self, index: Ints) -> "Sheet":
        """A sheet whose row i starts with the lines of this sheet's row index[i]. Nothing is copied until used."""
        sheet = Sheet(len(index))
        sheet.adopt(self, index)
        return sheet

    def adopt(self, other: "Sheet", index: Ints) -> None:
        """Takes over the lines of `other` in the same way."""
        inputs = {symbol: _Line(value) for symbol, value in other._values.items() if symbol not in other._lines}
        for symbol, line in (inputs | other._lines).items():
            self._lines[symbol] = _Line(line.value, line.unit, line.rules, (index, *line.path))
            self._values.pop(symbol, None)

    def extract(self, symbol: str, rows: Ints) -> "list[Calculation]":
        """The calculation of `symbol` at each of `rows`. They do not keep the sheet's other rows alive."""
        kept: dict[str, _Kept] = {}
        reached: dict[tuple[int, ...], Ints] = {}
        waiting = [symbol]
        while waiting:
            if (name := waiting.pop()) in kept:
                continue
            line = self._lines.get(name) or _Line(self._values[name])
            if (key := tuple(map(id, line.path))) not in reached:
                reached[key] = _follow(line.path, rows)
            kept[name] = _keep(line, reached[key])
            for rule in kept[name].rules:
                waiting += rule.after + symbols(rule.formula)
        return list(map(Calculation, repeat(kept), range(len(rows))))


def _follow(path: Iterable[Ints], rows: Ints) -> Ints:
    for index in path:
        rows = index.take(rows)
    return rows


class _Kept(NamedTuple):
    """A line at a few rows. Its values are at `rows` of `value` if that is short, and else taken out in order."""

    value: Value
    unit: str
    rules: Sequence[Rule]
    rows: Ints | None
    detail: Details | None


def _keep(line: _Line, rows: Ints) -> _Kept:
    rules, detail = line.rules, None
    if rules and (rules[0].where is not None or rules[0].detail):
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
        if not (line := self._lines[symbol]).rules:
            return
        rule = _rule_at(line.rules, self._row)
        for earlier in (*rule.after, *symbols(rule.formula)):
            if earlier not in steps and earlier not in inputs:
                self._write(earlier, inputs, steps)
        for step in line.detail(self._row) if line.detail else ():
            steps.setdefault(step.name, step)
        step = _step(symbol, self._value(symbol), line.unit, rule, self._value)
        is_input = not (rule.formula or rule.after or rule.clause or line.detail)
        (inputs if is_input else steps).setdefault(symbol, step)
