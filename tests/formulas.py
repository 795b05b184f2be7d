"""Work out a substituted formula, as a reader with a calculator would."""

import math
import re

_PYTHON = str.maketrans(
    {"×": "*", "·": "*", "²": "**2", "³": "**3", "⁴": "**4", "^": "**", "π": "pi", "√": "sqrt", "∞": "inf"}
)


def evaluate(text):
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", re.sub(r"√([\d.]+(?:e-?\d+)?)", r"√(\1)", text)).translate(_PYTHON)
    return eval(re.sub(r"(?<=[\d)]) +(?=[\d(a-z])", "*", text), {**vars(math), "ln": math.log})


def assert_steps_add_up(steps):
    """Each value is what its shown numbers give, as far as their five digits tell. Returns the formulas seen."""
    for step in steps:
        assert bool(step.formula) == bool(step.substituted), step
        if step.formula and math.isfinite(step.value):
            shown = evaluate(step.substituted)
            error = abs(shown - step.value)
            assert error <= 1e-4 * abs(step.value) + 1e-9 or error <= _rounding(step.substituted, shown), (shown, step)
    return {(step.symbol, step.formula) for step in steps if step.formula}


def _rounding(text, value):
    """How far half a unit in the fifth digit of each number can move the result."""
    total = 0.0
    for match in re.finditer(r"\d[\d.]*(?:e-?\d+)?", text):
        if size := float(match[0]):
            half = 0.5 * 10 ** (math.floor(math.log10(size)) - 4)
            moved = (f"{text[: match.start()]}{size + sign * half:.12f}{text[match.end() :]}" for sign in (1, -1))
            total += max(_change(other, value) for other in moved)
    return 1.1 * total


def _change(text, value):
    try:
        return abs(evaluate(text) - value)
    except (ValueError, ZeroDivisionError):
        return 0.0
