"""What the steps of the member checks share. A step takes the outcomes so far, and returns those that it changes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.core.result import Check, Facts
from checks.members import MemberOutcome
from checks.members.inputs import MemberData, Rows
from ifctools.analysis import Analysis
from ifctools.analysis.stability.critical import Stability
from ifctools.errors import own_fault
from ifctools.forces.array import Forces
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

Result = TypeVar("Result")


@dataclass(frozen=True, slots=True)
class MemberRun:
    """Members are given by their index in the model. `data` and `capacities` have those that can be checked."""

    model: Model
    project: Project
    annex: Annex
    rules: Sequence[MemberRule]
    data: Mapping[int, MemberData]
    capacities: Mapping[int, Facts]
    forces: Forces
    analysis: Analysis | None
    stability: Stability


Outcomes = Mapping[int, MemberOutcome]
Step = Callable[[MemberRun, Outcomes], Outcomes]


def extended(
    outcome: MemberOutcome, checks: Iterable[Check], points: Iterable[OpenPoint] = (), assumptions: Iterable[str] = ()
) -> MemberOutcome:
    return replace(
        outcome,
        checks=(*outcome.checks, *checks),
        open_points=(*outcome.open_points, *points),
        assumptions=(*outcome.assumptions, *assumptions),
    )


def isolating(
    work: Callable[[Sequence[int]], Sequence[Result]], chosen: Sequence[int], failed: Callable[[str], Result]
) -> dict[int, Result]:
    """Do the work for all members at once. If that raises, halve them until the one at fault stands alone."""
    try:
        return dict(zip(chosen, work(chosen), strict=True)) if chosen else {}
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        fault = own_fault(error)
    if len(chosen) == 1:
        return {chosen[0]: failed(fault)}
    half = len(chosen) // 2
    return isolating(work, chosen[:half], failed) | isolating(work, chosen[half:], failed)


def isolated(step: Step) -> Step:
    """For a step that can work on any part of the outcomes: a fault in it stays with the member that causes it."""

    def guarded(run: MemberRun, outcomes: Outcomes) -> Outcomes:
        def work(chosen: Sequence[int]) -> list[MemberOutcome | str | None]:
            return list(map(step(run, {i: outcomes[i] for i in chosen}).get, chosen))

        return {
            i: extended(outcomes[i], (), (OpenPoint(Code.OWN_FAULT, own),)) if isinstance(own, str) else own
            for i, own in isolating(work, list(outcomes), str).items()
            if own is not None
        }

    return guarded


def section_rows(rows: Rows, members: Sequence[Member], chosen: Sequence[int]) -> Rows:
    """The rows of the chosen members, renumbered, with their signs turned into each section's canonical pose."""
    if len(chosen) < len(members):
        number = np.full(len(members), -1)
        number[list(chosen)] = np.arange(len(chosen))
        keep = number[rows.member] >= 0
        rows = Rows(
            number[rows.member[keep]],
            rows.combination[keep],
            rows.x[keep],
            rows.values[keep],
            rows.names,
            rows.envelope,
        )
    y, z = np.array([members[i].pose for i in chosen], dtype=float).reshape(-1, 2).T
    if (y < 0).any() or (z < 0).any():
        rows = replace(rows, values=rows.values * np.column_stack([np.ones(len(y)), y, z, y * z, z, y])[rows.member])
    return rows
