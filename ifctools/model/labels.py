"""What to call members in messages."""

from collections import Counter
from collections.abc import Sequence

from ifctools.model.elements import Member


def member_labels(members: Sequence[Member]) -> list[str]:
    """Some exporters name every beam "BEAM": a shared name is followed by a mark, or else by the id."""
    uses = Counter(member.name for member in members)
    return [
        m.name if m.name and uses[m.name] == 1 else f"{m.name} ({mark(m) or m.id})" if m.name else mark(m) or m.id
        for m in members
    ]


def mark(member: Member) -> str:
    return next((text for text in (*member.marks, member.tag) if text and text != member.name), "")


def count_of(members: Sequence[Member]) -> str:
    return members[0].name or members[0].id if len(members) == 1 else f"{len(members)} members"


def folded(spelling: str) -> str:
    """Spellings that differ only in case and spacing are the same."""
    return " ".join(spelling.split()).casefold()
