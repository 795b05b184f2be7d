"""The differences between two runs, in words."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ifctools.diff.matching import Pairs, ends_apart, match_joints, match_members
from ifctools.diff.results import Element, Named, Run

UTILISATION_STEP = 0.01
MOVE_STEP = 0.001  # m
TURN_STEP = 1.0  # degrees
SIZE_STEP = 0.005  # of a dimension or strength
COVERAGE = {"pass": 2, "fail": 2, "partial": 1, "unchecked": 0}


@dataclass(frozen=True, slots=True)
class Change:
    """`old` is None for an element that was added, and `new` for one that was removed."""

    label: str
    old: Element | None
    new: Element | None
    details: tuple[str, ...]
    remains: bool = False  # it has left the results but not the structure

    @property
    def newly_fails(self) -> bool:
        return bool(self.new and self.new.status == "fail" and not (self.old and self.old.status == "fail"))

    @property
    def no_longer_checked(self) -> bool:
        """Less of it is checked than before."""
        if self.old is None or not (self.new or self.remains):
            return False
        return COVERAGE[self.new.status if self.new else "unchecked"] < COVERAGE[self.old.status]


def compare(old: Run, new: Run) -> tuple[list[Change], list[str], int]:
    """The changes, notes on the runs as a whole, and how many elements fail in both."""
    members = match_members(old, new)
    joints = match_joints(old, new, members)
    new_id = {was.id: now.id for now, was in members.items()}
    pairs, changes = members | joints, []
    for now in (*new.members.values(), *new.joints):
        was = pairs.get(now)
        if details := tuple(_differences(was, now, new_id)) if was else _description(now):
            changes.append(Change(_label(now, new), was, now, details))
    changes += _absent(pairs, old, new, new_id)
    failing = sum(now.status == was.status == "fail" for now, was in pairs.items())
    return changes, list(_notes(old, new, members)), failing


def _notes(old: Run, new: Run, members: Pairs) -> Iterator[str]:
    renewed = sum(now.id != was.id for now, was in members.items())
    if renewed and renewed == len(members):
        yield f"The exporter renewed all GlobalIds, so members were matched by geometry ({renewed:,} of them)."
    elif renewed:
        yield f"Members with a new GlobalId, which were matched by geometry: {renewed:,}."
    elif not members and old.members and new.members:
        yield "No GlobalId is in both runs and nothing matches by geometry: these may be different models."
    if old.annex and new.annex and old.annex != new.annex:
        yield f"The annex changed from {old.annex} to {new.annex}."


def _absent(pairs: Pairs, old: Run, new: Run, new_id: Mapping[str, str]) -> Iterator[Change]:
    matched = set(pairs.values())
    for was in (*old.members.values(), *old.joints):
        if was in matched:
            continue
        if was.kind:
            remains = all(key in new_id for key in was.members)
            why = "its members remain, but no joint is found between them"
        else:
            remains, why = was.id in new.skipped, f"now skipped: {new.skipped.get(was.id)}"
        yield Change(_label(was, old), was, None, (*_description(was), *[why] * remains), remains)


def _label(element: Element, run: Run) -> str:
    if not element.kind:
        return f"{element.name} ({element.id})" if element.name not in ("", element.id) else element.id
    names = (run.members[key].name or key if key in run.members else key for key in element.members)
    return f"joint {element.id} ({', '.join(names)})"


def _name(named: Named | None) -> str:
    return named.name if named else "unresolved"


def _ratio(element: Element) -> str:
    """A failure never reads 1.000."""
    value = element.utilisation
    return "none" if value is None else f"{max(value, 1.001) if value > 1 else value:.3f}"


def _why(element: Element) -> str:
    why = {"fail": element.governing, "pass": ""}.get(element.status, element.reason)
    return f" ({why})" if why else ""


def _description(element: Element) -> tuple[str, ...]:
    used = "" if element.utilisation is None else f" at {_ratio(element)}"
    return element.kind or f"{_name(element.section)}, {_name(element.grade)}", element.status + used + _why(element)


def _differences(was: Element, now: Element, new_id: Mapping[str, str]) -> Iterator[str]:
    if was.name != now.name and was.id == now.id:
        yield f"name {was.name} -> {now.name}"
    yield from _named_difference("section", was.section, now.section)
    yield from _named_difference("grade", was.grade, now.grade)
    yield from _geometry(was, now)
    if was.kind != now.kind:
        yield f"kind {was.kind} -> {now.kind}"
    if {new_id.get(key) for key in was.members} != set(now.members):
        yield f"other members meet here ({len(was.members)} -> {len(now.members)})"
    if was.status != now.status:
        yield f"status {was.status} -> {now.status}{_why(now)}"
    step = round(abs((was.utilisation or 0.0) - (now.utilisation or 0.0)), 9)
    if step > UTILISATION_STEP or (was.status != now.status and step):
        yield f"utilisation {_ratio(was)} -> {_ratio(now)}"


def _named_difference(what: str, was: Named | None, now: Named | None) -> Iterator[str]:
    if _name(was) != _name(now):
        yield f"{what} {_name(was)} -> {_name(now)}"
    elif was and now:
        for key, value in was.numbers.items():
            if not math.isclose(value, now.numbers.get(key, value), rel_tol=SIZE_STEP):
                yield f"{what} {key} {value:g} -> {now.numbers[key]:g}"


def _geometry(was: Element, now: Element) -> Iterator[str]:
    if was.ends and now.ends and (moved := ends_apart(was, now)) > MOVE_STEP:
        before, after = math.dist(*was.ends), math.dist(*now.ends)
        length = f", length {before:.3f} -> {after:.3f} m" if abs(after - before) > MOVE_STEP else ""
        yield f"geometry: an end moved {1000 * moved:,.0f} mm{length}"
    if was.z_axis and now.z_axis:
        cosine = abs(sum(a * b for a, b in zip(was.z_axis, now.z_axis, strict=True)))
        if (angle := math.degrees(math.acos(min(cosine, 1.0)))) > TURN_STEP:
            yield f"geometry: section turned {angle:.0f} degrees"
