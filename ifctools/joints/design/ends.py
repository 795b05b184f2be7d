"""The member ends that have no detail, and what each of them can be fixed to."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from checks.core.grouping import grouped
from ifctools.geometry.vectors import UPRIGHT
from ifctools.joints.connection import Connection
from ifctools.joints.face import SIDES, Tip
from ifctools.joints.nodes import Nodes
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


def open_ends(model: Model, nodes: Nodes, joints: Sequence[Connection]) -> Iterator[OpenEnd]:
    """An end is settled once parts or a rule say what its joint is, even if that cannot be checked."""
    settled = [joint for joint in joints if joint.detail or joint.parts]
    at_node = grouped((nodes.at(joint.tip, joint.support), joint) for joint in settled)
    taken = {end for joint in settled for end in joint.ends}
    ends = chain(*(_at_node(model, node, at_node.get(node, ())) for node in model.joints), _alone(model, nodes))
    return (end for end in ends if end.tip.member.grade and end.tip.key not in taken)


def _alone(model: Model, nodes: Nodes) -> Iterator[OpenEnd]:
    tips = (Tip(member, side) for member in filter(is_usable, model.members) for side in SIDES)
    return (OpenEnd(tip, None, ()) for tip in tips if not nodes.at(tip))


def _at_node(model: Model, node: Joint, settled: Sequence[Connection]) -> Iterator[OpenEnd]:
    """The member that the others are fixed to comes first, with no supports: one that already carries a joint, else one
    that runs through, else a column (of two, the lower), else the heaviest."""
    carrying = {joint.support.id for joint in settled}
    held = {joint.tip.key for joint in settled if joint.support is not joint.tip.member}

    def rank(entry: tuple[Member, Contact]) -> tuple[bool, bool, bool, bool, float, str]:
        member, contact = entry
        rise = float(member.axes[0, 2]) * (-1 if contact.end == "end" else 1)
        area = member.section.A if member.section else 0.0
        return member.id in carrying, contact.end is None, abs(rise) > UPRIGHT, rise < -UPRIGHT, area, member.id

    here = [(model.member(c.member), c) for c in node.contacts if (c.member, c.end) not in held]
    here = sorted((entry for entry in here if is_usable(entry[0])), key=rank, reverse=True)
    for i, (member, contact) in enumerate(here):
        if contact.end:
            yield OpenEnd(Tip(member, contact.end), node, tuple(here[:i]))
