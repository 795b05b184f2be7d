"""Member checks to EN 1993-1-1, with the effective sections and shear buckling of EN 1993-1-5."""

from checks.members.engine import check_members
from checks.members.inputs import COMPONENTS, MemberData, Method, Restraints, Rows, Segment, Sheeting, Spans
from checks.members.outcome import MemberOutcome
from checks.members.schedule import resistances
from checks.members.single import check_member

__all__ = [
    "COMPONENTS",
    "MemberData",
    "MemberOutcome",
    "Method",
    "Restraints",
    "Rows",
    "Segment",
    "Sheeting",
    "Spans",
    "check_member",
    "check_members",
    "resistances",
]
