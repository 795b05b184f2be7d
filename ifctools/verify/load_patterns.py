"""Keep from passing what holds only because some combinations or load patterns were not tried."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from checks.core.questions import Answer, Code, OpenPoint, entry
from ifctools.analysis.result import Shortfall
from ifctools.verify.report import ElementResult, Report

Result = TypeVar("Result", bound=ElementResult)

LISTED = OpenPoint(
    Code.LOAD_PATTERNS,
    "it holds under the listed combinations, but fails if their imposed loads act on the worst spans only "
    "(EN 1991-1-1 6.2.1(1)). Set [analysis] load_patterns",
    "May the imposed loads of the listed combinations act on some spans and not on others? {n} {element|elements} "
    "would then fail.",
    answers=(
        Answer("Yes: they are free to move", (entry("analysis", "load_patterns", True),)),
        Answer("No: each case acts as a whole", (entry("analysis", "load_patterns", False),)),
    ),
)


def with_pattern_question(report: Report, patterned: Report | None) -> Report:
    """`patterned` is None if some pattern makes the structure a mechanism."""
    failing = {result.id for result in (patterned or report).elements if not patterned or result.status == "fail"}
    return _asking(report, lambda key, result: LISTED if key in failing and result.status != "fail" else None)


def with_shortfall(report: Report, shortfall: Mapping[str, Shortfall]) -> Report:
    """`shortfall` is by member."""
    shares = {key: own.member for key, own in shortfall.items()}
    for joint in report.joints:
        shares[joint.id] = max((shortfall[key].joints for key in joint.members if key in shortfall), default=0.0)

    def point(key: str, result: ElementResult) -> OpenPoint | None:
        share, utilisation = shares.get(key, 0.0), result.utilisation or 0.0
        if not utilisation <= 1 < utilisation * (1 + share):
            return None
        text = f"a combination or load pattern that was left out may be up to {max(share, 0.01):.0%} worse for it"
        return OpenPoint(Code.LOAD_PATTERNS, f"{text}. Raise [analysis] max_combinations")

    return _asking(report, point) if shortfall else report


def _asking(report: Report, point_for: Callable[[str, ElementResult], OpenPoint | None]) -> Report:
    def asked(key: str, result: Result) -> Result:
        point = point_for(key, result)
        return replace(result, open_points=(*result.open_points, point)) if point else result

    members, joints = tuple(asked(m.id, m) for m in report.members), tuple(asked(j.id, j) for j in report.joints)
    return replace(report, members=members, joints=joints)
