"""Check the other plausible readings of the forces, and ask wherever one of them gives another verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from checks.core.questions import OpenPoint
from ifctools.forces.array import Forces, Question
from ifctools.verify.report import JointResult, MemberResult, Report

Result = TypeVar("Result", MemberResult, JointResult)


def with_other_readings(report: Report, verify: Callable[[Forces], Report], forces: Forces | None) -> Report:
    """The figures stay those of the likeliest reading. Where no other reading changes a verdict, nothing is asked."""
    if not forces or not forces.other_readings:
        return report
    decided: dict[Question, dict[str, MemberResult | JointResult]] = {}  # the other result, by element
    for reading in forces.other_readings:
        changed = list(_changed(report, verify(replace(forces, uls=reading.uls(), other_readings=()))))
        for other in changed:
            if not any(other.id in decided.get(question, ()) for question in reading.questions):
                for question in reading.questions:
                    decided.setdefault(question, {})[other.id] = other
    points: dict[str, list[OpenPoint]] = {}
    for question, others in decided.items():
        point = question({other.governing.combination or "" for other in others.values() if other.governing})
        for element, other in others.items():
            text = f"{point.text} (on the other reading it reaches {other.utilisation or 0:.2f})"
            points.setdefault(element, []).append(replace(point, text=text))

    return replace(report, members=_asked(report.members, points), joints=_asked(report.joints, points))


def _asked(results: tuple[Result, ...], points: dict[str, list[OpenPoint]]) -> tuple[Result, ...]:
    def asked(result: Result) -> Result:
        return replace(result, open_points=(*result.open_points, *points[result.id])) if result.id in points else result

    return tuple(map(asked, results))


def _changed(likeliest: Report, other: Report) -> Iterator[MemberResult | JointResult]:
    """The other results that differ in their verdict. A reading that only lifts an open point decides nothing."""
    known = {result.id: result.status for result in likeliest.elements}
    for result in other.elements:
        change = known.get(result.id, result.status), result.status
        if change[0] != change[1] and change != ("partial", "pass") and result.checks:
            yield result
