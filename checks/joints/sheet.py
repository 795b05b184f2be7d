"""A record of the values that a calculation gave, which can be shown for any one row of the forces.

A formula is text only: the caller computes the value. It is written tight, as "0.9·fub·As/γM2", and spaced when shown.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, TypeVar

import numpy as np

from checks.annex import Annex
from checks.core.result import Step, number
from checks.en1993_1_8.values import Value
from checks.steel import E

V = TypeVar("V", bound=Value)
Formula = str | Callable[[int], str]  # the latter picks one for the row
_SYMBOL = re.compile(r"[^\W\d²³][^\W²³]*")


def at(value: Value, row: int) -> float:
    return float(value[row]) if isinstance(value, np.ndarray) and value.ndim else float(value)


class Derived(float):
    """A number that knows how it was found. A sheet shows that ahead of the first formula that uses it."""

    __slots__ = ("formula", "inputs", "note", "unit")
    formula: str
    inputs: Mapping[str, Value]
    note: str
    unit: str


def derived(value: float, unit: str, formula: str, note: str = "", /, **inputs: Value) -> Derived:
    """The formula sees only its own inputs. Without a formula, the note says where the value is from."""
    result = Derived(value)
    result.unit, result.formula, result.note, result.inputs = unit, formula, note, inputs
    return result


class _Line(NamedTuple):
    symbol: str
    unit: str
    formula: Formula
    note: str


def _spaced(formula: str) -> str:
    return formula.replace("·", " × ").replace("/", " / ")


class Sheet:
    """A formula names the sheet's inputs and earlier results."""

    __slots__ = ("_annex", "_lines", "clause", "title", "values")

    def __init__(self, title: str, clause: str, annex: Annex, /, **inputs: Value) -> None:
        self.title = title
        self.clause = clause
        self.values = inputs
        self._annex = annex
        self._lines: list[_Line] = []

    def let(self, symbol: str, value: V, unit: str, formula: Formula, note: str = "", /, **inputs: Value) -> V:
        """Record a result, with any further inputs of its formula, and return it."""
        self.values.update(inputs)
        self.values[symbol] = value
        self._lines.append(_Line(symbol, unit, formula, note))
        return value

    def given(self, symbol: str, value: V, unit: str, note: str) -> V:
        """Record a value that has no formula, with where it is from."""
        return self.let(symbol, value, unit, "", note)

    def show(self, symbol: str, value: Derived) -> Derived:
        """Record a value that brings its own formula."""
        return self.let(symbol, value, value.unit, "")

    @property
    def result(self) -> str:
        """The symbol of the last line."""
        return self._lines[-1].symbol

    def symbol_of(self, value: Value) -> str | None:
        """The last name under which this very object was recorded."""
        return next((symbol for symbol, own in reversed(self.values.items()) if own is value), None)

    def continued(self) -> "Sheet":
        """A copy to add to, which leaves this one fit for reuse."""
        copy = Sheet(self.title, self.clause, self._annex, **self.values)
        copy._lines = self._lines.copy()
        return copy

    def blank(self, title: str, clause: str = "") -> "Sheet":
        """An empty sheet, by default under the same clause."""
        return Sheet(title, clause or self.clause, self._annex)

    def steps(self, row: int) -> Iterator[Step]:
        shown: dict[str, float] = {}
        for line in self._lines:
            if line.formula or line.note:
                yield from self._write(line, self.values[line.symbol], self.values, row, shown)
            else:
                yield from self._derivation(line.symbol, self.values[line.symbol], row, shown)

    def _derivation(self, symbol: str, value: Value | None, row: int, shown: dict[str, float]) -> Iterator[Step]:
        if isinstance(value, Derived) and shown.get(symbol) != value:
            for name, earlier in () if value.formula else value.inputs.items():
                yield from self._derivation(name, earlier, row, shown)
            yield from self._write(
                _Line(symbol, value.unit, value.formula, value.note), value, value.inputs, row, shown
            )

    def _write(
        self, line: _Line, value: Value, inputs: Mapping[str, Value], row: int, shown: dict[str, float]
    ) -> Iterator[Step]:
        annex, result = self._annex, at(value, row)
        if not math.isfinite(result):
            return
        formula = _spaced(line.formula if isinstance(line.formula, str) else line.formula(row))
        for name in _SYMBOL.findall(formula):
            yield from self._derivation(name, inputs.get(name), row, shown)
        values = {"E": E, "γM0": annex.gamma_M0, "γM1": annex.gamma_M1, "γM2": annex.gamma_M2_joints, **inputs}
        numbers = _SYMBOL.sub(lambda name: number(at(values[name[0]], row)) if name[0] in values else name[0], formula)
        shown[line.symbol] = result
        symbol = f"{line.symbol.replace('_', ',')} ({self.title})"
        yield Step(symbol, result, line.unit, formula.replace("_", ","), numbers, self.clause, line.note)
