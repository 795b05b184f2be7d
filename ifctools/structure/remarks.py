"""What the steps of an analysis have to tell the engineer."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from ifctools.model.elements import Finding

Texts = defaultdict[str, dict[str, None]]


@dataclass
class Remarks:
    """Assumptions and reasons are by member id. `left_out` is what the whole frame lacks."""

    assumptions: Texts = field(default_factory=lambda: defaultdict(dict))
    reasons: Texts = field(default_factory=lambda: defaultdict(dict))
    findings: list[Finding] = field(default_factory=list)
    basis: list[tuple[str, str, str]] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def assume(self, members: Iterable[str], text: str) -> None:
        for member in members:
            self.assumptions[member][text] = None

    def refuse(self, members: Iterable[str], text: str) -> None:
        for member in members:
            self.reasons[member][text] = None


def by_member(texts: Texts) -> dict[str, tuple[str, ...]]:
    return {member: tuple(found) for member, found in texts.items()}


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
