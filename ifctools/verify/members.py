"""Check each member of the model: gather its data, hand all of them to the checks at once, and name the results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from checks.annex import Annex
from checks.core.questions import uncoded
from checks.core.result import Check
from checks.members import MemberOutcome, check_members, resistances
from checks.members.inputs import MemberData, Method, Rows
from checks.members.outcome import Facts
from checks.members.plated import check_deflections
from checks.steel import strength
from ifctools.analysis import Analysis, member_supports
from ifctools.errors import own_fault
from ifctools.forces.array import Forces
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.model.unresolved import UNRESOLVED
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.verify.member_inputs import member_inputs
from ifctools.verify.report import MemberResult
from ifctools.verify.restraints import NO_RULE, KnownSupports, Lengths, find_lengths

Result = TypeVar("Result")

NO_FORCES = "no forces: give a force table with --forces, or loads in the project file"
NO_ROWS = "no ULS forces for this member: add its rows to the force table"
FORM_REMEDY = "split it into straight, prismatic members, or check it separately"


def verify_members(
    model: Model,
    rules: Mapping[str, MemberRule],
    project: Project,
    annex: Annex,
    forces: Forces | None,
    analysis: Analysis | None,
) -> tuple[MemberResult, ...]:
    method = method_of(project)
    lengths = find_lengths(model, rules, forces.uls if forces else None, known_supports(model, project))
    prepared = [
        member_data(member, rules.get(member.id, NO_RULE), found, annex)
        for member, found in zip(model.members, lengths, strict=True)
    ]
    data = {i: item for i, item in enumerate(prepared) if isinstance(item, MemberData)}

    def capacities_of(chosen: Sequence[int]) -> Sequence[Facts]:
        return resistances([data[i] for i in chosen], annex, method)

    capacities = _isolating(capacities_of, list(data), lambda fault: {})
    outcomes, further = {}, []
    if forces:

        def outcomes_of(chosen: Sequence[int]) -> Sequence[MemberOutcome]:
            rows = section_rows(forces.uls, model.members, chosen)
            return check_members([data[i] for i in chosen], rows, annex, method)

        outcomes = _isolating(outcomes_of, list(data), lambda fault: MemberOutcome((), uncoded([fault])))
    if analysis:
        further = [analysis.deflections, analysis.stability]
    elif forces and len(forces.sls.x):
        outcomes |= _with_deflections(outcomes, data, model, rules, project, forces.sls)

    results = []
    for i, (member, item) in enumerate(zip(model.members, prepared, strict=True)):
        reasons = forces.reasons.get(member.id, ()) if forces else (NO_FORCES,)
        if not isinstance(item, MemberData):
            points = (*member.open_points, *uncoded((*item, *reasons)))
            results.append(MemberResult(member=member, open_points=points, assumptions=member.assumptions))
            continue
        rule, outcome = rules.get(member.id, NO_RULE), outcomes.get(i)
        assumptions = (*member.assumptions, *_stated(rule), *lengths[i].assumptions)
        checks: tuple[Check, ...] = ()
        facts = {**_longest(item), **capacities[i]}
        if forces and outcome:
            if outcome.checks:
                checks = (*outcome.checks, *(check for found in further for check in found.get(member.id, ())))
            reasons = (*reasons, *outcome.reasons) or (() if checks or member.open_points else (NO_ROWS,))
            assumptions += (*forces.assumptions.get(member.id, ()), *outcome.assumptions)
            facts |= outcome.facts
        results.append(
            MemberResult(
                member=member,
                fy=item.fy,
                fu=item.fu,
                checks=checks,
                open_points=(*member.open_points, *uncoded(dict.fromkeys(reasons))),
                assumptions=tuple(dict.fromkeys(assumptions)),
                facts=facts,
                inputs=partial(member_inputs, member, item, rule, annex),
                figures=(outcome and outcome.drawing) or tuple,
            )
        )
    return tuple(results)


def method_of(project: Project) -> Method:
    return Method(project.method.basis, project.method.ltb, project.method.shear_lag)


def known_supports(model: Model, project: Project) -> KnownSupports:
    return {key: [(s.x, s.held[:3]) for s in found] for key, found in member_supports(model, project).items()}


def _isolating(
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
    return _isolating(work, chosen[:half], failed) | _isolating(work, chosen[half:], failed)


def _with_deflections(
    outcomes: Mapping[int, MemberOutcome],
    data: Mapping[int, MemberData],
    model: Model,
    rules: Mapping[str, MemberRule],
    project: Project,
    rows: Rows,
) -> dict[int, MemberOutcome]:
    """From the SLS rows of a table, for the beams that the project file gives a limit."""
    limits = {
        i: ratio
        for i, member in ((i, model.members[i]) for i in data)
        if (ratio := rules.get(member.id, NO_RULE).deflection_ratio or project.analysis.deflection_ratio)
        and abs(member.end[2] - member.start[2]) < MOSTLY_ALONG * member.length
        and outcomes[i].checks
    }
    chosen = list(limits)
    found = check_deflections([data[i] for i in chosen], section_rows(rows, model.members, chosen), [*limits.values()])
    return {
        i: replace(
            outcomes[i],
            checks=(*outcomes[i].checks, *extra.checks),
            assumptions=(*outcomes[i].assumptions, *extra.assumptions),
        )
        for i, extra in ((chosen[number], extra) for number, extra in found.items())
    }


def member_data(member: Member, rule: MemberRule, lengths: Lengths, annex: Annex) -> MemberData | tuple[str, ...]:
    """What the checks need, or else any reasons, besides the member's own, why it cannot be checked."""
    section, grade = member.section, member.grade
    reasons = []
    if not member.length > 1:
        reasons.append("it has no length: mend its geometry in the model")
    elif member.form != "straight" and all(point.code in UNRESOLVED for point in member.open_points):
        reasons.append(f"its form is {member.form}: {FORM_REMEDY}")
    if reasons or section is None or grade is None or member.form != "straight":
        return tuple(reasons)
    try:
        fy, fu = strength(grade, section.thickness, annex, section.forming, section.shape)
    except ValueError as error:
        if not rule.fy_MPa:
            return (f"{error}: set fy_MPa in a [[members]] rule",)
        fy = fu = rule.fy_MPa
    up = member.pose[1]
    stiffeners = (rule.stiffener_area_top_mm2 or 0.0, rule.stiffener_area_bottom_mm2 or 0.0)[::up]
    return MemberData(
        section,
        rule.fy_MPa or fy,
        rule.fu_MPa or fu,
        member.length,
        lengths.restraints,
        rule.load_level or "top",
        up,
        lengths.spans,
        *(rule.C1, rule.C2, rule.Cmy, rule.Cmz, rule.CmLT),
        *stiffeners,
    )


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


def _stated(rule: MemberRule) -> tuple[str, ...]:
    if rule is NO_RULE:
        return ()
    values = (("fy", rule.fy_MPa), ("fu", rule.fu_MPa))
    return tuple(f"{symbol} = {value:g} MPa: set in the project file" for symbol, value in values if value)


def _longest(data: MemberData) -> dict[str, float | int | str | None]:
    modes = {"Lcr_y_m": data.restraints.y, "Lcr_z_m": data.restraints.z, "L_LT_m": data.restraints.lateral_torsional}
    return {key: max(segment.length for segment in mode) / 1000 if mode else None for key, mode in modes.items()}
