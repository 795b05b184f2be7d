"""The member ends that have no detail, and what each of them can be fixed to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ifctools.geometry.vectors import UPRIGHT
from ifctools.joints.connection import Connection
from ifctools.joints.face import Tip
from ifctools.joints.scene import is_usable
from ifctools.model.elements import Member
from ifctools.model.end_joint import End
from ifctools.model.model import Contact, Joint, Model

Key = tuple[str, End]


class OpenEnd(NamedTuple):
    """`supports` are those at its node that rank above it, so that the joints of a node never form a ring."""

    tip: Tip
    node: Joint | None
    supports: tuple[tuple[Member, Contact], ...]


def is_settled(joint: Connection) -> bool:
    """Whether the model or a rule says what it is, even if it cannot be checked."""
    return bool(joint.detail or joint.parts)


def open_ends(model: Model, node: Joint, settled: Sequence[Connection]) -> Iterator[OpenEnd]:
    """`settled` are the joints of the members at this node.

    The member that the others are fixed to comes first, with no supports: one that already carries a joint, else one
    that runs through, else a column (of two, the lower), else the heaviest.
    """
    carrying, taken = {joint.support.id for joint in settled}, {end for joint in settled for end in joint.ends}
    held = {joint.tip.key for joint in settled if joint.support is not joint.tip.member}

    def rank(entry: tuple[Member, Contact]) -> tuple[bool, bool, bool, bool, float, str]:
        member, contact = entry
        rise = float(member.axes[0, 2]) * (-1 if contact.end == "end" else 1)
        area = member.section.A if member.section else 0.0
        return member.id in carrying, contact.end is None, abs(rise) > UPRIGHT, rise < -UPRIGHT, area, member.id

    here = [(model.member(c.member), c) for c in node.contacts if (c.member, c.end) not in held]
    here = sorted((entry for entry in here if is_usable(entry[0])), key=rank, reverse=True)
    for i, (member, contact) in enumerate(here):
        if contact.end and member.grade and (member.id, contact.end) not in taken:
            yield OpenEnd(Tip(member, contact.end), node, tuple(here[:i]))
