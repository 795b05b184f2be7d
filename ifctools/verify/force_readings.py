"""Check the other plausible readings of the forces, and ask wherever one of them gives another verdict."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from checks.core.questions import OpenPoint
from ifctools.forces.array import Forces, Question
from ifctools.forces.doubts import directions_question
from ifctools.forces.signs import mirrored_models
from ifctools.model.model import Model
from ifctools.saf.source import unposed_members
from ifctools.verify.report import JointResult, MemberResult, Report

Result = TypeVar("Result", MemberResult, JointResult)


def with_other_readings(report: Report, verify: Callable[[Forces], Report], forces: Forces | None) -> Report:
    """The figures stay those of the likeliest reading. Where no other reading changes a verdict, nothing is asked."""
    if not forces or not forces.other_readings:
        return report
    readings = forces.other_readings
    return _compared(report, ((r.questions, verify(replace(forces, uls=r.uls(), other_readings=()))) for r in readings))


def with_mirrored_sections(report: Report, analysed: Callable[[Model], Report]) -> Report:
    """For the built-in analysis of a workbook that does not say which way some of its sections face."""
    answer = report.project.force_table.same_directions
    others = () if answer else map(analysed, mirrored_models(report.model, unposed_members(report.model)))
    if answer is None:
        questions = (lambda _governing: directions_question(unposed=True),)
        return _compared(report, ((questions, other) for other in others))
    for other in others:
        report = replace(
            report, members=_worse(report.members, other.members), joints=_worse(report.joints, other.joints)
        )
    return report


def _worse(results: tuple[Result, ...], mirrored: tuple[Result, ...]) -> tuple[Result, ...]:
    others = {result.id: result for result in mirrored}
    return tuple(_worse_of(own, others.get(own.id, own)) for own in results)


def _worse_of(own: Result, other: Result) -> Result:
    points = tuple(dict.fromkeys((*own.open_points, *other.open_points)))
    if (own.utilisation or 0) >= (other.utilisation or 0):
        return replace(own, open_points=points)
    assumptions = (*other.assumptions, "sections without a form code face the worse way")
    return replace(other, open_points=points, assumptions=assumptions)


def _compared(report: Report, readings: Iterable[tuple[tuple[Question, ...], Report]]) -> Report:
    decided: dict[Question, dict[str, MemberResult | JointResult]] = {}  # the other result, by element
    for questions, reading in readings:
        for other in _changed(report, reading):
            if not any(other.id in decided.get(question, ()) for question in questions):
                for question in questions:
                    decided.setdefault(question, {})[other.id] = other
    points: dict[str, list[OpenPoint]] = {}
    for question, others in decided.items():
        point = question({other.governing.combination or "" for other in others.values() if other.governing})
        for element, other in others.items():
            text = f"{point.text} (on the other reading it reaches {other.utilisation or 0:.2f})"
            points.setdefault(element, []).append(replace(point, text=text))
    if not points:
        return report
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
        if change[0] != change[1] and change != ("partial", "pass") and (result.checks or change[0] == "pass"):
            yield result
