"""A full run of the model with some groups given other sections."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from checks.sections import Section
from ifctools import pipeline
from ifctools.model.overrides import with_bars_of_members, with_section
from ifctools.resize.groups import Group
from ifctools.verify.joints.verdicts import design_joints
from ifctools.verify.report import JointResult, MemberResult, Report

Choice = Mapping[Group, Section]  # only the groups that change
FINE, DOUBTFUL, FAILING = 0, 1, 2
LEAST_ALPHA_CR = 3.0  # below it, sway effects grow faster than EN 1993-1-1 5.2.2(5)B lets a simple method follow


@dataclass(frozen=True)
class Trial:
    choice: Choice
    report: Report
    target: float

    @cached_property
    def standings(self) -> list[int]:
        """Of each member."""
        passing = ((r, r.status == "pass" and (r.utilisation or 0.0) <= self.target) for r in self.report.members)
        return [FAILING if result.status == "fail" else FINE if fine else DOUBTFUL for result, fine in passing]

    @cached_property
    def failing_joints(self) -> list[frozenset[str]]:
        """The members of each."""
        return [frozenset(joint.members) for joint in self.report.joints if joint.status == "fail"]

    @cached_property
    def alpha_cr(self) -> float:
        """The lowest in sway; infinite without an analysis."""
        tables = (table for table in self.report.tables if table.key == "stability")
        factors = (row[table.columns.index("αcr sway")] for table in tables for row in table.rows)
        return min((factor for factor in factors if isinstance(factor, float)), default=math.inf)

    def sways_more_than(self, other: "Trial") -> bool:
        """So much more that the frame is near its critical load."""
        return self.alpha_cr < min(other.alpha_cr, LEAST_ALPHA_CR)

    def passes(self, group: Group) -> bool:
        return all(self.standings[i] == FINE for i in group.members)

    def utilisation(self, group: Group) -> float:
        return max(self.report.members[i].utilisation or 0.0 for i in group.members)

    def section(self, group: Group) -> Section:
        return self.choice.get(group, group.heaviest)

    def objection(self, other: "Trial") -> str:
        """The check or reason by which something stands worse than in the other trial; empty if nothing does."""
        members = zip(self.report.members, self.standings, other.standings, strict=True)
        known = set(other.failing_joints)
        joints = (j for j in self.report.joints if j.status == "fail" and frozenset(j.members) not in known)
        harmed: list[MemberResult | JointResult] = [*(result for result, now, was in members if now > was), *joints]
        for result in harmed[:1]:
            check = result.governing
            why = check.id if check and check.utilisation > self.target else next(iter(result.reasons), "unchecked")
            return f"{why} of {result.name or result.id}"
        return f"αcr below {LEAST_ALPHA_CR:g}" if self.sways_more_than(other) else ""

    @property
    def merit(self) -> tuple[float, ...]:
        """The least is the best: few failures, few doubts, stated roles given one section, and then little mass."""
        unified = sum(len(group.drawn) > 1 for group in self.choice)
        mass = sum(member.mass or 0.0 for member in self.report.model.members)
        failures = self.standings.count(FAILING) + len(self.failing_joints)
        return failures, self.standings.count(DOUBTFUL), -unified, mass


def run_trial(job: pipeline.Job, original: Trial, choice: Choice) -> Trial:
    """Members meet where they were drawn to. Forces are those of a new analysis if the first run made one."""
    if not choice:
        return original
    members = list(job.model.members)
    for group, section in choice.items():
        for i in group.members:
            if members[i].section is not section:
                members[i] = with_section(members[i], section)
    job = replace(job, model=with_bars_of_members(replace(job.model, members=tuple(members))))
    if original.report.analysed:
        report = pipeline.check(job, solve=True)
    else:
        report = pipeline.verify(job, design_joints(job.model, job.project, job.annex), original.report.forces, None)
    return Trial(choice, report, original.target)
