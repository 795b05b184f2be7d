"""A proposed detail as a rule of lowest rank, so that it takes the same path as one from the project file."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ifctools.joints.braces import add_carried
from ifctools.joints.connection import Connection
from ifctools.joints.design.ends import Key
from ifctools.joints.design.standard import Values
from ifctools.joints.face import Tip
from ifctools.joints.nodes import Nodes
from ifctools.joints.opposites import pair_up
from ifctools.joints.recognition import from_rule
from ifctools.joints.rulebook import RuleBook, Said
from ifctools.joints.specification import Context
from ifctools.model.elements import Member
from ifctools.model.selector import listing

SOURCE = "proposal"


class Proposal(NamedTuple):
    """`values` are those that no rule gives."""

    tip: Tip
    support: Member | None  # None on concrete
    values: Values

    def keys(self) -> Values:
        """Of the rule that would fix it, besides `select`."""
        return {"at": self.tip.side, **({"to": listing([self.support.id])} if self.support else {}), **self.values}


class BookWithProposals(RuleBook):
    def __init__(self, book: RuleBook, proposals: Iterable[Proposal]) -> None:
        vars(self).update(vars(book))
        self._proposals: Mapping[Key, Proposal] = {proposal.tip.key: proposal for proposal in proposals}

    def described(self, key: str = "kind") -> Iterator[Key]:
        return iter(dict.fromkeys((*super().described(key), *(self._proposals if key == "kind" else ()))))

    def about(self, ends: Iterable[Key], parts: Iterable[str], others: Collection[str], *, used: bool = True) -> Said:
        ends = tuple(ends)
        if not (proposal := self._proposals.get(ends[0]) if ends else None):
            return super().about(ends, parts, others, used=used)
        to = frozenset([proposal.support.id]) if proposal.support else None
        said = super().about(ends, parts, to or others, used=used)
        own = {key: value for key, value in proposal.values.items() if getattr(said.values, key) is None}
        sources = {**dict.fromkeys(own, SOURCE), **said.sources}
        return Said(said.values.model_copy(update=own), sources, to, said.faults)


def built(proposal: Proposal, context: Context, nodes: Nodes, neighbours: Sequence[Connection]) -> Connection | None:
    """The joint among its neighbours, which stay as they are. None if no rule covers it."""
    trying = replace(context, book=BookWithProposals(context.book, [proposal]))
    vars(trying)["member_rules"] = context.member_rules
    joint = from_rule(proposal.tip, nodes, trying)
    if not (joint and joint.detail and joint.covered):
        return None
    together = [joint, *(replace(other, detail=None) for other in neighbours if other.tip.key != joint.tip.key)]
    add_carried(together, nodes, None)
    pair_up(together, nodes)
    return joint if joint.covered else None
