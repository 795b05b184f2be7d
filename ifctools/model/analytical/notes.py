"""Wording for what an analytical model holds and the product cannot use."""

from collections import defaultdict
from collections.abc import Iterable

SHOWN = 5


def some_names(names: Iterable[str]) -> str:
    """Such as "B1, B2, B3, B4, B5 and 7 more"."""
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:SHOWN]) + (f" and {len(distinct) - SHOWN} more" if len(distinct) > SHOWN else "")


class LeftOut:
    """Collects `Frame.left_out`: one entry for each kind of omission, with the names that it concerns."""

    def __init__(self) -> None:
        self._names: dict[str, list[str]] = defaultdict(list)

    def add(self, what: str, name: str) -> None:
        self._names[what].append(name)

    def entries(self) -> tuple[str, ...]:
        return tuple(f"{what} ({some_names(names)})" for what, names in self._names.items())
