"""The one result type of every check, and the verdict that follows from a set of them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from checks.core.questions import OpenPoint, texts

Status = Literal["pass", "fail", "partial", "unchecked"]
Facts = Mapping[str, float | int | str | None]  # by output name, in the unit that the name ends with


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a calculation that a reviewer can repeat by hand.

    `formula` is in symbols and `substituted` is the same text with numbers in N and mm. An input has neither, and
    says in `source` where it came from. `group` is the part that the step is about, such as "bolts in shear".
    """

    symbol: str
    value: float | str
    unit: str = "-"
    formula: str = ""
    substituted: str = ""
    clause: str = ""
    source: str = ""
    group: str = ""

    @property
    def name(self) -> str:
        """What tells the step from the others of its calculation."""
        return f"{self.symbol} ({self.group})" if self.group else self.symbol


def digits(value: float, count: int = 5) -> str:
    """So many significant digits: 35.125, 141120 or 2.2812e8. Rounding noise reads 0."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "-∞"
    size = abs(value)
    if size < 1e-9:
        return "0"
    if 10 ** (count - 1) <= size < 1e6:
        return f"{value:.0f}"
    text = f"{value:.{count}g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-") if "e" in text else text


def number(value: float) -> str:
    """A value as it stands in `Step.substituted`, where a negative one needs brackets."""
    text = digits(value)
    return f"({text})" if text.startswith("-") else text


@dataclass(frozen=True, slots=True)
class Check:
    """The governing case of one check on one element.

    `unit` is that of `demand` and `resistance`: "N", "Nmm", "N/mm", "MPa", "mm", "rad" or "-". An interaction has
    its sum as demand and 1 as resistance. `steps` builds the calculation on request, from values the check kept.
    """

    id: str
    clause: str
    utilisation: float
    demand: float
    resistance: float
    unit: str
    combination: str | None = None
    x: float | None = None
    steps: Callable[[], Sequence[Step]] = field(default=tuple, compare=False, repr=False)


def status_of(checks: Sequence[Check], open_points: Sequence[object]) -> Status:
    """`open_points` name what applies but could not be checked. A utilisation that is not a number never passes."""
    if not checks:
        return "unchecked"
    if any(check.utilisation > 1.0 for check in checks):
        return "fail"
    if open_points or any(math.isnan(check.utilisation) for check in checks):
        return "partial"
    return "pass"


def governing(checks: Sequence[Check]) -> Check | None:
    """The check with the highest utilisation; the first of equals."""
    return max((c for c in checks if not math.isnan(c.utilisation)), key=lambda c: c.utilisation, default=None)


class Outcome:
    """What the checks of a member or a joint give. It is indexed by check id."""

    __slots__ = ()
    checks: tuple[Check, ...]
    open_points: tuple[OpenPoint, ...]

    def __getitem__(self, check_id: str) -> Check:
        for check in self.checks:
            if check.id == check_id:
                return check
        raise KeyError(f"{check_id}: its checks are {', '.join(c.id for c in self.checks) or 'none'}")

    def __contains__(self, check_id: str) -> bool:
        return any(check.id == check_id for check in self.checks)

    @property
    def reasons(self) -> tuple[str, ...]:
        return texts(self.open_points)

    @property
    def status(self) -> Status:
        return status_of(self.checks, self.open_points)

    @property
    def governing(self) -> Check | None:
        return governing(self.checks)

    @property
    def utilisation(self) -> float | None:
        check = self.governing
        return check.utilisation if check else None
