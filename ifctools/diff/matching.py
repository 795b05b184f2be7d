"""Decide which element of the new run is which of the old."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from checks.core.grouping import grouped
from ifctools.diff.results import Element, Point, Run

SAME_PLACE = 0.005  # m
NEARBY = 0.3  # m: as far as another section moves an end, by its centroid and by its cut-back
Pairs = dict[Element, Element]  # the old element, by the new one


def ends_apart(a: Element, b: Element) -> float:
    """How far the end that moved most has moved, whichever way round each member was drawn."""
    if a.ends is None or b.ends is None:
        return 0.0
    return min(max(map(math.dist, a.ends, ends)) for ends in (b.ends, b.ends[::-1]))


def match_members(old: Run, new: Run) -> Pairs:
    """By id, and then by place. Only where most ids are new may a member also have moved a little."""
    pairs = {member: old.members[key] for key, member in new.members.items() if key in old.members}
    gone = [member for key, member in old.members.items() if key not in new.members and key not in new.skipped]
    come = [member for member in new.members.values() if member not in pairs]
    renewed = 2 * len(pairs) < min(len(old.members), len(new.members))
    return pairs | _best_first(_near_each_other(gone, come, NEARBY if renewed else SAME_PLACE))


def _cell(ends: tuple[Point, Point], shift: Sequence[float]) -> tuple[int, ...]:
    return tuple(math.floor(((a + b) / 2 + s) / (2 * NEARBY)) for a, b, s in zip(*ends, shift, strict=True))


def _near_each_other(
    old: Sequence[Element], new: Sequence[Element], reach: float
) -> Iterator[tuple[tuple[float, ...], Element, Element]]:
    cells = grouped((_cell(member.ends, (0, 0, 0)), member) for member in old if member.ends)
    for member in new:
        if member.ends is None:
            continue
        within = max(min(reach, math.dist(*member.ends) / 4), SAME_PLACE)
        for cell in dict.fromkeys(_cell(member.ends, shift) for shift in product((-reach, reach), repeat=3)):
            for other in cells.get(cell, ()):
                if (distance := ends_apart(member, other)) <= within:
                    unlike = (member.name != other.name, member.section != other.section, member.status != other.status)
                    yield (round(distance, 3), *unlike), member, other


def _best_first(candidates: Iterable[tuple[tuple[float, ...], Element, Element]]) -> Pairs:
    """Each candidate is a rank, a new element and an old one."""
    pairs: Pairs = {}
    taken = set()
    for _, new, old in sorted(candidates, key=lambda candidate: candidate[0]):
        if new not in pairs and old not in taken:
            pairs[new] = old
            taken.add(old)
    return pairs


def match_joints(old: Run, new: Run, members: Pairs) -> Pairs:
    """By their members, as the running numbers shift. A joint that gains or loses one still has two in common."""
    old_id = {now.id: was.id for now, was in members.items()}
    at_member = grouped((key, joint) for joint in old.joints for key in joint.members)
    candidates = []
    for joint in new.joints:
        ids = {old_id[key] for key in joint.members if key in old_id}
        for other in dict.fromkeys(found for key in sorted(ids) for found in at_member[key]):
            common = len(ids.intersection(other.members))
            differing = len(set(joint.members)) + len(set(other.members)) - 2 * common
            if common > 1 or not differing:
                candidates.append(((differing, *_unlikeness(joint, other)), joint, other))
    return _best_first(candidates)


def _unlikeness(joint: Element, other: Element) -> tuple[float, ...]:
    distance = math.dist(joint.position, other.position) if joint.position and other.position else 0.0
    return round(distance, 3), joint.kind != other.kind, abs((joint.utilisation or 0.0) - (other.utilisation or 0.0))
