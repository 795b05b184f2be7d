"""Ask about the loads that the files leave open, where another reading of them changes a verdict."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ifctools.analysis.result import Doubt
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.verify.report import Report

Rules = Mapping[str, MemberRule]


def with_load_questions(
    report: Report, doubts: Sequence[Doubt], rules: Rules, under: Callable[[Rules], Report]
) -> Report:
    """`under` gives the report for other rules. Each heavier reading stays in force for those after it."""
    failing = _failing(report)
    for doubt in sorted(doubts, key=lambda doubt: not doubt.heavier):
        changed = {key: rules.get(key, NO_RULE).model_copy(update=own) for key, own in doubt.other.items()}
        other = _failing(under({**rules, **changed}))
        decided = (other - failing) | ((failing - other) & _failing(report))
        members = tuple(
            replace(m, open_points=(*m.open_points, doubt.point)) if m.id in decided else m for m in report.members
        )
        joints = tuple(
            replace(j, open_points=(*j.open_points, doubt.point)) if j.id in decided else j for j in report.joints
        )
        report = replace(report, members=members, joints=joints)
        if doubt.heavier:
            rules, failing = {**rules, **changed}, failing | other
    return report


def _failing(report: Report) -> set[str]:
    return {m.id for m in report.members if m.status == "fail"} | {j.id for j in report.joints if j.status == "fail"}
