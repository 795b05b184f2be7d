"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from checks.core.arrays import Floats

Mark = Literal[".", ","]

_TIDY = str.maketrans(
    {chr(code + 0xFEE0): chr(code) for code in range(33, 127)}  # full-width forms
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007'’", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"\d+|[1-9]\d{{0,2}}(?:\{group}\d{{3}})+|[1-9]\d?(?:\{group}\d\d)+\{group}\d{{3}}|[1-9]\d{{0,2}}(?: \d{{3}})+"
    )
    plain = rf"(?:\d+\{mark}?\d*|\{mark}\d+)[eE][+-]?\d+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:\{mark}\d*)?|\{mark}\d+|{plain})", re.ASCII)


_FORMS: dict[Mark, tuple[re.Pattern[str], str]] = {".": (_pattern(".", ","), ","), ",": (_pattern(",", "."), ".")}
_LONGEST = 64


def _tidy(text: str) -> str:
    """Plain signs and spaces; a minus that trails or is shown by brackets goes to the front."""
    text = text.translate(_TIDY).strip()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    elif text.endswith("-"):
        text = "-" + text[:-1].strip()
    return text[0] + text[1:].lstrip() if text[:1] in ("-", "+") else text


def _readings(text: str) -> dict[Mark, float]:
    """What the text means under each decimal mark that it allows."""
    text = _tidy(text)
    return {
        mark: float(text.replace(group, "").replace(" ", "").replace(mark, "."))
        for mark, (pattern, group) in _FORMS.items()
        if len(text) <= _LONGEST and pattern.fullmatch(text)
    }


def marks_shown(cells: Iterable[object]) -> set[Mark]:
    """The decimal marks that the cells prove: "0,5" and "1.234,5" prove a comma, "1,234" proves nothing."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    return {
        mark
        for mark, (_, group) in _FORMS.items()
        if any((mark in text or text.count(group) > 1) and _readings(text).keys() == {mark} for text in texts)
    }


def decimal_mark(cells: Iterable[object]) -> Mark | None:
    """The one decimal mark of a file, from all its numeric cells; None if they show neither, or both."""
    shown = marks_shown(cells)
    return shown.pop() if len(shown) == 1 else None


def plain_numbers(cells: Sequence[object], mark: Mark | None) -> Floats | None:
    """Many cells at once, if none needs more than its decimal mark changed; else None, and `to_number` decides."""
    if not set(map(type, cells)) <= {str, float, int}:
        return None
    text = "".join(cell for cell in cells if isinstance(cell, str))
    if not re.fullmatch(rf"[0-9eE+\- {mark or ''}]*", text):
        return None
    try:
        values = np.array([float(cell.replace(",", ".")) if isinstance(cell, str) else cell for cell in cells], float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def to_number(cell: object, mark: Mark | None = None) -> float:
    """A finite number, or ValueError with the cause. `mark` settles forms such as "1.234" and "1,234"."""
    if isinstance(cell, str):
        value = _from_text(cell, mark)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    elif cell is None:
        raise ValueError("the cell is empty")
    else:
        kind = "a truth value" if isinstance(cell, bool) else "a date or time"
        raise ValueError(f"the cell holds {kind} ({cell}), not a number")
    if not math.isfinite(value):
        raise ValueError(f"{cell!r} is not a finite number")
    return value


class AmbiguousNumber(ValueError):
    """The separator may mark decimals or thousands."""


def _from_text(text: str, mark: Mark | None) -> float:
    readings = _readings(text)
    if mark in readings:
        return readings[mark]
    values = set(readings.values())
    if len(values) == 1:
        return values.pop()
    text = text.strip()[:_LONGEST]
    if values:
        low, high = sorted(values, key=abs)
        raise AmbiguousNumber(f"{text!r} may mean {low:g} or {high:g}, and the other numbers do not settle it")
    if not text:
        raise ValueError("the cell is empty")
    raise ValueError(f"the cell holds the spreadsheet error {text}" if text[0] == "#" else f"{text!r} is not a number")
