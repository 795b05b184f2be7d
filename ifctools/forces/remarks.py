"""What is collected for the user while forces are brought onto the members."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.core.arrays import Ints
from ifctools.model.elements import Finding

Texts = dict[str, tuple[str, ...]]


@dataclass
class Remarks:
    """Texts are given for owners of rows and kept by member id; `members` has the ids that each owner stands for."""

    members: Sequence[Sequence[str]]
    assumptions: Texts = field(default_factory=dict)
    reasons: Texts = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def ids(self, owners: Ints | Iterable[int]) -> tuple[str, ...]:
        distinct = np.flatnonzero(np.bincount(owners)).tolist() if isinstance(owners, np.ndarray) else owners
        return tuple(dict.fromkeys(member for owner in distinct for member in self.members[owner]))

    def assume(self, owners: Ints | Iterable[int], text: str) -> None:
        add_text(self.assumptions, self.ids(owners), text)

    def refuse(self, owners: Ints | Iterable[int], text: str) -> None:
        """Keeps the members from passing."""
        add_text(self.reasons, self.ids(owners), text)


def add_text(texts: Texts, ids: Iterable[str], text: str) -> None:
    for member in ids:
        if text not in (known := texts.get(member, ())):
            texts[member] = (*known, text)
