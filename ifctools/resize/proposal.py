"""What a resize found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from checks.core.questions import Code, OpenPoint
from checks.core.result import Status
from checks.sections import Section
from ifctools.quantities import Amounts, gaps, member_amounts
from ifctools.resize.groups import Group
from ifctools.resize.trial import Trial
from ifctools.verify.report import JointResult, MemberResult, Report

REDESIGN = "it was detailed for other sections: redesign the joint for the proposed ones"
RISE = 0.01  # of utilisation
WORST_FIRST: tuple[Status, ...] = ("fail", "unchecked", "partial", "pass")


@dataclass(frozen=True)
class State:
    """A group before or after."""

    results: tuple[MemberResult, ...]
    amounts: Amounts

    @property
    def sections(self) -> str:
        names = (r.member.section.name if r.member.section else "unresolved" for r in self.results)
        return ", ".join(dict.fromkeys(names))

    @cached_property
    def status(self) -> Status:
        return min((result.status for result in self.results), key=WORST_FIRST.index)

    @cached_property
    def worst(self) -> MemberResult:
        return max(self.results, key=lambda result: result.utilisation or 0.0)


@dataclass(frozen=True)
class GroupResult:
    """A group is "kept" if it could not be resized, and "unchanged" if it has the lightest section already."""

    role: str
    action: Literal["lighter", "heavier", "unchanged", "kept"]
    section: Section | None  # the proposed one, if it changes
    before: State
    after: State
    note: str

    @property
    def ids(self) -> list[str]:
        return [result.id for result in self.before.results]

    @property
    def length(self) -> float:
        return sum(r.member.true_length or r.member.length for r in self.before.results)


@dataclass(frozen=True)
class Proposal:
    target: float
    before: Report
    after: Report  # a full run with the proposed sections
    groups: tuple[GroupResult, ...]
    redesign: tuple[JointResult, ...]  # those of `after` that were detailed for other sections
    runs: int
    settled: bool

    @cached_property
    def amounts(self) -> tuple[Amounts, Amounts]:
        """Before and after."""
        rates = self.before.project.rates
        return member_amounts(self.before.model.members, rates), member_amounts(self.after.model.members, rates)

    @property
    def changes(self) -> list[GroupResult]:
        return [group for group in self.groups if group.section]

    @property
    def above_target(self) -> list[MemberResult]:
        return [result for result in self.after.members if (result.utilisation or 0.0) > self.target]

    @property
    def notes(self) -> list[str]:
        """What the proposal rests on, and what it leaves to the engineer."""
        notes = self._on_forces() if self.changes else []
        if not self.settled:
            notes.append(f"The sections had not settled after {self.runs} runs: this is the best run that was made.")
        if self.redesign:
            notes.append(f"Joints to redesign for the new sections: {len(self.redesign):,}. None counts as passing.")
        if self.redesign and self.after.analysed:
            notes.append("The analysis could not know the stiffness of the redesigned joints: check again with them.")
        if burdened := self._burdened():
            notes.append(f"Members that do not pass, and whose utilisation rises with the proposal: {burdened:,}.")
        if self.target < 1 and self.above_target:
            notes.append(f"Members that stay above the target of {self.target:g}: {len(self.above_target):,}.")
        members = (*self.after.model.members, *(r.member for group in self.changes for r in group.before.results))
        return notes + self._on_findings() + gaps(members, self.before.project.rates)

    def _on_findings(self) -> list[str]:
        known = {finding.code for finding in self.before.findings}
        arisen = {f.code: f for f in reversed(self.after.findings) if f.code not in known and f.severity != "note"}
        notes = [f"New finding, {code}: {finding.message}" for code, finding in arisen.items()]
        if standing := dict.fromkeys(f.code for f in self.before.findings if f.severity != "note"):
            notes.append(f"Run `check` to read the findings on the original model: {', '.join(standing)}.")
        return notes

    def _burdened(self) -> int:
        pairs = zip(self.before.members, self.after.members, strict=True)
        return sum(
            new.status != "pass" and (new.utilisation or 0) > (old.utilisation or 0) + RISE for old, new in pairs
        )

    def _on_forces(self) -> list[str]:
        if self.after.analysed:
            return ["The frame was analysed again with the proposed sections, and all checks were run on that."]
        moved = (result for group in self.changes for result in group.after.results)
        deflected = any(check.id == "deflection" for result in moved for check in result.checks)
        unchecked = "Sway and vibration" if deflected else "Deflections, sway and vibration"
        return [
            "The forces are the old ones, from the original sections. Analyse the frame again with the proposed "
            f"sections, and check it with the new forces. {unchecked} were not checked."
        ]


def propose(original: Trial, final: Trial, notes: Mapping[Group, str], runs: int, *, settled: bool) -> Proposal:
    groups = tuple(_group_result(group, original, final, note) for group, note in notes.items())
    before, after = original.report, final.report
    pairs = zip(before.model.members, after.model.members, strict=True)
    changed = {old.id for old, new in pairs if old.section is not new.section}
    detailed = (j for j in after.joints if (j.parts or j.kind != "unknown") and not j.facts.get("proposed"))
    redesign = {j.id: _to_redesign(j) for j in detailed if changed.intersection(j.members)}
    after = replace(after, joints=tuple(redesign.get(joint.id, joint) for joint in after.joints))
    return Proposal(original.target, before, after, groups, tuple(redesign.values()), runs, settled)


def _to_redesign(joint: JointResult) -> JointResult:
    if any(point.code is Code.SECTION_CHANGED for point in joint.open_points):
        return joint
    return replace(joint, open_points=(OpenPoint(Code.SECTION_CHANGED, REDESIGN), *joint.open_points))


def _group_result(group: Group, original: Trial, final: Trial, note: str) -> GroupResult:
    def state(report: Report) -> State:
        results = tuple(report.members[i] for i in group.members)
        return State(results, member_amounts((result.member for result in results), report.project.rates))

    before, after, section = state(original.report), state(final.report), final.choice.get(group)
    if section:
        lighter = after.amounts.mass < before.amounts.mass
        return GroupResult(group.role, "lighter" if lighter else "heavier", section, before, after, note)
    suffices = not group.obstacle and len(group.drawn) == 1 and final.passes(group)
    return GroupResult(group.role, "unchanged" if suffices else "kept", None, before, after, note)
