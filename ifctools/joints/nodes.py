"""The places where members meet, by member."""

import math

from checks.core.grouping import grouped
from ifctools.joints.face import Tip
from ifctools.model.elements import Member
from ifctools.model.model import Contact, Joint, Model

_FARTHEST = 1000.0  # mm from a member's end to its node, besides its depth


class Nodes:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._of = grouped((contact.member, (node, contact)) for node in model.joints for contact in node.contacts)

    def at(self, tip: Tip, support: Member | None = None) -> Joint | None:
        """The node at this end, or else a near one that joins the member to its support."""
        found = []
        for node, contact in self._of.get(tip.member.id, ()):
            distance = math.dist(node.position, tip.point)
            joins = support is not None and any(other.member == support.id for other in node.contacts)
            if contact.end == tip.side or (joins and distance < _FARTHEST + tip.section.h):
                found.append((not joins, distance, node))
        return min(found, key=lambda entry: entry[:2])[2] if found else None

    def neighbours(self, tip: Tip) -> list[tuple[Member, Contact]]:
        node = self.at(tip)
        contacts = node.contacts if node else ()
        return [(self._model.member(c.member), c) for c in contacts if c.member != tip.member.id]
