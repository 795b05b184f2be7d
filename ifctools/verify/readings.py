"""Ask about the supports and the ends that nothing states, where a verdict depends on them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools
from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, Remarks, Setting, entry, rule
from ifctools.analysis.mechanisms import SimpleFrame
from ifctools.analysis.stability.critical import Stability
from ifctools.model.end_joint import End
from ifctools.structure.modelling.supports import ROUGH_SNAP
from ifctools.structure.reactions import Reactions
from ifctools.structure.resting import Resting
from ifctools.structure.structural_model import Held, Origin, StructuralModel
from ifctools.structure.support_rules import ask_once, names_at, support_rules
from ifctools.verify.report import MemberResult

Members = tuple[MemberResult, ...]
NEVER_MEANT = 3.0  # a member with a higher utilisation as a cantilever was hardly designed as one


class _Asked(NamedTuple):
    members: Sequence[int]
    question: OpenPoint


def _asking(members: Members, asked: Sequence[_Asked]) -> Members:
    remarks: Remarks[str] = Remarks()
    for own, question in asked:
        ask_once(remarks, [members[i].id for i in own], question)
    points = remarks.open_points
    return tuple(replace(m, open_points=(*m.open_points, *points[m.id])) if m.id in points else m for m in members)


def with_support_questions(members: Members, stability: Stability, *, solved: bool) -> Members:
    """Of supports that a force table contradicts, and of those that might save a member that fails."""
    structure, asked = stability.structure, []
    if holds := structure.contradicted:
        checked = np.array([member.status in ("pass", "partial") for member in members])
        asked.append(_Asked(_in_parts(structure, holds, checked), _contradicted(structure, holds)))
    if (failing := np.array([member.status == "fail" for member in members])).any():
        likely, unlikely = _possible_supports(members, stability, solved)
        likely = [held for held in likely if _in_parts(structure, [held], failing)]
        unlikely = [held for held in unlikely if failing[held.member]]
        asked.append(_Asked(_in_parts(structure, likely, failing), _open_ends(structure, likely, likely=True)))
        asked.append(_Asked([held.member for held in unlikely], _open_ends(structure, unlikely, likely=False)))
    return _asking(members, asked)


def _in_parts(structure: StructuralModel, holds: Sequence[Held], chosen: Bools) -> list[int]:
    """The chosen members that hang together with any of these supports."""
    part = np.full(len(chosen), -1)
    part[structure.stops.member] = structure.part
    return np.flatnonzero(chosen & np.isin(part, part[[held.member for held in holds]])).tolist()


def _possible_supports(members: Members, stability: Stability, solved: bool) -> tuple[list[Held], list[Held]]:
    """The likely ones and the others, where nothing says that the member is free."""
    structure, cantilevers = stability.structure, [i for i, own in stability.rules.items() if own.cantilever]
    resting = Resting(structure, Reactions(structure, None if solved else stability.rows))
    tips, likely = resting.tips()
    owners = structure.stops.member[tips]
    likely |= (np.array([members[i].utilisation or 0.0 for i in owners]) > NEVER_MEANT) & ~resting.rooted[tips]
    unsaid = ~_said_to_be_free(structure)[tips] & ~np.isin(owners, cantilevers)
    first, second = (list(map(resting.bearing, tips[unsaid & own].tolist())) for own in (likely, ~likely))
    return first + [
        held for held in structure.offered if solved and _between_ends(structure, held, cantilevers)
    ], second


def _between_ends(structure: StructuralModel, held: Held, cantilevers: list[int]) -> bool:
    """Whether a bearing lies along a member, where it has no support yet."""
    stops = structure.stops
    near = (stops.member == held.member) & (np.abs(stops.x - held.x) < ROUGH_SNAP)
    return (
        held.member not in cantilevers and not (near & (stops.end | structure.supports[stops.node].any(axis=1))).any()
    )


def _said_to_be_free(structure: StructuralModel) -> Bools:
    """By stop. An analytical model says so, and so does a member that is said to be fixed at its other end."""
    stops = structure.stops
    shared = np.bincount(stops.node)[stops.node] > 1
    fixed = shared & stops.end & (stops.origin <= Origin.STATED) & (stops.fixity[:, 4] > 0)
    fixed |= structure.supports[stops.node, 3:5].any(axis=1) & (structure.support_origin[stops.node] == Origin.STATED)
    return np.isin(stops.member, stops.member[fixed]) | structure.skeleton.stated


def _contradicted(structure: StructuralModel, holds: Sequence[Held]) -> OpenPoint:
    names = names_at(structure, holds)
    return OpenPoint(
        Code.SUPPORTS,
        f"it is taken to rest on the ends of {names}, where the forces show no reaction: give its supports in "
        "[[supports]] or supports_m",
        f"The forces show no reaction at the ends of {names}. Does the steel rest there all the same?",
        "no-reaction",
        (Answer("Yes: it rests on these ends", support_rules(structure, holds)),),
    )


def _open_ends(structure: StructuralModel, holds: Sequence[Held], *, likely: bool) -> OpenPoint:
    names, ids = names_at(structure, holds), [structure.members[held.member].id for held in holds]
    yes = Answer("Yes: a wall or another bearing holds them", support_rules(structure, holds))
    no = Answer("No: they are free", (rule("members", ids, cantilever=True),))
    return OpenPoint(
        Code.SUPPORTS,
        f"the open ends of {names} are taken to be free: if something holds them, add it in [[supports]]",
        f"No steel meets the ends of {names}, so they are taken as cantilevers. Does anything else hold those ends?",
        "open-ends" if likely else "tips",
        (yes, no) if likely else (no, yes),
    )


def with_end_questions(members: Members, other: Members, simple: SimpleFrame, *, pinned: bool) -> Members:
    """`members` are those of the `pinned` reading or of the rigid one, and `other` those of the other."""
    shown, unshown = ("pinned", "rigid") if pinned else ("rigid", "pinned")
    rigid = Answer("Rigid: they carry moments", (entry("analysis", "ends", "rigid"),))
    pins = Answer("Pinned, except at cantilevers and splices", (*rigid.settings, *_pin_rules(members, simple.pinned)))
    answers = (rigid, pins) if simple.bracing else (pins, rigid)
    prompt = (
        f"Nothing states the fixity of {len(simple.pinned):,} member end{'s' * (len(simple.pinned) > 1)}, and the "
        "verdict of {n} {member|members} depends on it. Are those joints pinned or rigid?"
    )
    found, first = list(members), True
    for i, (own, alternative) in enumerate(zip(members, other, strict=True)):
        if outcome := _difference(own, alternative):
            text = (
                f"the ends whose fixity nothing states are taken as {shown}, and with {unshown} ones {outcome}: set "
                "`ends` in [[members]] or [analysis]"
            )
            offered = answers if first else tuple(Answer(answer.label, ()) for answer in answers)
            point, first = OpenPoint(Code.END_FIXITY, text, prompt, answers=offered), False
            found[i] = replace(own, open_points=(*own.open_points, point))
    return tuple(found)


def _difference(own: MemberResult, other: MemberResult) -> str:
    """What the other reading gives, if that changes the verdict."""
    if not own.checks:
        return ""
    if other.checks and (own.status == "fail") != (other.status == "fail"):
        return f"it reaches {other.utilisation:.2f}"
    further = {point.code for point in other.open_points} - {point.code for point in own.open_points}
    return "it is not shown to hold" if further and own.status != "fail" else ""


def _pin_rules(members: Members, pinned: Sequence[tuple[int, End]]) -> list[Setting]:
    keys = grouped(("ends" if len(ends) > 1 else ends[0], members[i].id) for i, ends in grouped(pinned).items())
    return [rule("members", ids, **{key: "pinned"}) for key, ids in keys.items()]
