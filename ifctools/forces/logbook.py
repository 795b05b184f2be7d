"""What the engineer is told about forces, whether they are read or analysed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.core.arrays import Ints
from checks.core.questions import Code, OpenPoint, Remarks
from ifctools.model.elements import Finding


@dataclass
class Logbook(Remarks[str]):
    """Remarks by member id, and beside them what concerns the whole job."""

    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # for the basis of design
    basis: list[tuple[str, str, str]] = field(default_factory=list)  # its table: item, value, source
    left_out: list[str] = field(default_factory=list)  # what the whole of an analysed frame lacks

    def find(self, code: str, message: str, members: Iterable[str] = (), note: bool = False) -> None:
        self.findings.append(Finding(code, message, tuple(dict.fromkeys(members)), "note" if note else "warning"))

    def take_over(self, other: Remarks[str], members: Iterable[tuple[str, str]] | None = None) -> None:
        """Its remarks, on the same elements or on the second of each pair of `members`."""
        same = ((key, key) for key in (*other.assumptions, *other.open_points))
        for key, member in same if members is None else members:
            for text in other.assumptions.get(key, ()):
                self.assume([member], text)
            for point in other.open_points.get(key, ()):
                self.ask([member], point)


@dataclass(frozen=True, slots=True)
class Owners:
    """Enters remarks on the owners of rows in `log`. `members` has the ids that each owner stands for."""

    members: Sequence[Sequence[str]]
    log: Logbook

    def ids(self, owners: Ints | Iterable[int]) -> tuple[str, ...]:
        distinct = np.flatnonzero(np.bincount(owners)).tolist() if isinstance(owners, np.ndarray) else owners
        return tuple(dict.fromkeys(member for owner in distinct for member in self.members[owner]))

    def assume(self, owners: Ints | Iterable[int], text: str) -> None:
        self.log.assume(self.ids(owners), text)

    def ask(self, owners: Ints | Iterable[int], code: Code, text: str) -> None:
        self.log.ask(self.ids(owners), OpenPoint(code, text))


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
