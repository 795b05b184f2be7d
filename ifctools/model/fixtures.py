"""Members that may be no structure at all, such as trim, gutters and railings, and the question that settles it."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from checks.core.questions import Answer, Code, OpenPoint, rule
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.project.members import NO_RULE, MemberRule

THINNEST_WALL = 1.0  # mm
SLENDER_STRIP = 50.0  # length over thickness
_SQUARE = 0.05  # the sine or cosine within which lines are level, parallel or at right angles

NO_STRUCTURE = OpenPoint(
    Code.NO_STRUCTURE,
    "it looks like trim, a gutter or a railing: set skip = true in a [[members]] rule if it is no structure, and "
    "is_member = true if it is",
    "{n} light {member looks|members look} like trim, gutters or railings, and {does|do} not pass. "
    "{Is it|Are they} part of the structure?",
    answers=(
        Answer("No: leave them out", (rule("members", skip=True),)),
        Answer("Yes: check them", (rule("members", is_member=True),)),
    ),
)


def possible_fixtures(model: Model, rules: Mapping[str, MemberRule]) -> set[int]:
    """By index. A rule that says how a member behaves, or what holds it, shows that it is structure."""
    found = {i for i, member in enumerate(model.members) if member.fixture or _is_sheet_metal(member)}
    stated = {i: rules.get(model.members[i].id, NO_RULE) for i in found | _strips(model)}
    return {i for i, own in stated.items() if not (own.is_member or own.behaviour)}


def _strips(model: Model) -> set[int]:
    strips = {i for i, member in enumerate(model.members) if _is_level_strip(member)}
    joined = Counter(contact.member for joint in model.joints for contact in joint.contacts) if strips else {}
    for joint in model.joints if strips else ():
        own = [model.index[contact.member] for contact in joint.contacts]
        for i in strips.intersection(own):
            strip = model.members[i]
            if joined[strip.id] > 1 and any(_is_oblique(strip, model.members[other]) for other in own):
                strips.remove(i)  # a brace
    return strips


def _is_sheet_metal(member: Member) -> bool:
    return member.section is not None and 0 < member.section.tw < THINNEST_WALL


def _is_level_strip(member: Member) -> bool:
    section = member.section
    if section is None or section.shape != "flat" or member.length < SLENDER_STRIP * min(section.h, section.b):
        return False
    return abs(member.end[2] - member.start[2]) < _SQUARE * member.length


def _is_oblique(member: Member, other: Member) -> bool:
    if not other.length:
        return False
    cosine = abs(float(member.axes[0] @ other.axes[0]))
    return bool(_SQUARE < cosine < np.sqrt(1 - _SQUARE**2))
