"""The notation of formulas, which are both shown and evaluated: "min({Wpl,y} × {fy} / {γM0}, √({a}² + {b}^1.7))".

A symbol is any text in braces. The operators are + - × / ^ ² ³ ⁴ and √, and a product always has its ×. There are also
π, |x|, min, max, ln, sin, cos and tan. Formulas are written in the source code; users' text never becomes one.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, lru_cache, reduce
from typing import Any

import numpy as np

from checks.core.arrays import Value
from checks.core.result import number

_SYMBOL = re.compile(r"\{([^}]+)\}")
_PYTHON = str.maketrans({"×": "*", "^": "**", "²": "**2", "³": "**3", "⁴": "**4", "√": "sqrt", "π": "pi"})
_NAMED_ALIKE = ("sqrt", "sin", "cos", "tan", "pi")
_FOR_NUMBERS = {name: getattr(math, name) for name in _NAMED_ALIKE} | {"ln": math.log}
_FOR_ARRAYS = {name: getattr(np, name) for name in _NAMED_ALIKE} | {
    "ln": np.log,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


@lru_cache(maxsize=2**12)
def symbols(formula: str) -> tuple[str, ...]:
    """Each once, in the order of the formula."""
    return tuple(dict.fromkeys(_SYMBOL.findall(formula)))


@cache
def _compiled(formula: str, for_arrays: bool) -> Callable[..., Any]:
    names = {symbol: f"x{i}" for i, symbol in enumerate(symbols(formula))}
    text = _SYMBOL.sub(lambda match: names[match[1]], formula)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√([\w.]+?)(?![\da-z.])", r"√(\1)", text)).translate(_PYTHON)
    function: Callable[..., Any] = eval(
        f"lambda {', '.join(names.values())}: {text}", dict(_FOR_ARRAYS if for_arrays else _FOR_NUMBERS)
    )
    return function


def evaluate(formula: str, values: Sequence[Value]) -> Any:
    """`values` are those of `symbols(formula)`. The result is an array if any of them is, and else a float."""
    if np.ndarray in map(type, values):
        return _compiled(formula, True)(*values)
    return float(_compiled(formula, False)(*values))


@lru_cache(maxsize=2**12)
def _by_keywords(formula: str) -> tuple[Callable[..., Any], tuple[str, ...]]:
    return _compiled(formula, False), tuple(symbol.replace(",", "_") for symbol in symbols(formula))


def evaluate_keywords(formula: str, numbers: Mapping[str, float]) -> Any:
    """The names of the numbers have "_" for the "," of a symbol."""
    function, names = _by_keywords(formula)
    return function(*map(numbers.__getitem__, names))


@lru_cache(maxsize=2**12)
def in_symbols(formula: str) -> str:
    return _SYMBOL.sub(r"\1", formula)


def in_numbers(formula: str, value_of: Callable[[str], float]) -> str:
    return _SYMBOL.sub(lambda match: number(value_of(match[1])), formula)


def joined(between: str, names: Iterable[str]) -> str:
    """The symbols as part of a formula: "{a} + {b}"."""
    return between.join([f"{{{name}}}" for name in names])


def extreme(function: str, terms: Sequence[str]) -> str:
    """The "min" or "max" of parts of a formula, or the part itself if there is only one."""
    return f"{function}({', '.join(terms)})" if len(terms) > 1 else terms[0]
