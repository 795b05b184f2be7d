"""Check each member of the model: gather its data, hand all of them to the checks at once, and name the results."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.core.result import Facts
from checks.members import MemberOutcome, check_members, resistances
from checks.members.inputs import MemberData, Method, Rows
from checks.members.plated import deflection
from checks.members.plated.effects import PlateOutcome
from checks.steel import strength
from ifctools.analysis import Analysis
from ifctools.analysis.deflection import DEFLECTION_RATIO
from ifctools.analysis.stability.critical import Stability
from ifctools.analysis.stability.segments import NO_LENGTHS, Lengths
from ifctools.errors import own_fault
from ifctools.forces.array import Forces
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.model.elements import Finding, Member
from ifctools.model.fixtures import NO_STRUCTURE, possible_fixtures
from ifctools.model.model import Model
from ifctools.model.unresolved import UNRESOLVED
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.project.schema import Project
from ifctools.verify.buckling import Buckling
from ifctools.verify.member_inputs import member_inputs
from ifctools.verify.purlins import ColdFormed, unchanged, with_sheeting, without_sheeting
from ifctools.verify.report import MemberResult
from ifctools.verify.restraints import with_restraint_checks

Result = TypeVar("Result")

OpenPoints = tuple[OpenPoint, ...]

NO_FORCES = OpenPoint(Code.NO_FORCES, "no forces: give a force table with --forces, or loads in the project file")
NO_ROWS = OpenPoint(Code.NO_FORCES, "no ULS forces for this member: add its rows to the force table")
NO_LENGTH = OpenPoint(Code.GEOMETRY, "it has no length: mend its geometry in the model")
FORM_REMEDY = "split it into straight, prismatic members, or check it separately"
CHECKED_ELSEWHERE = "The project file says that its deflection is checked elsewhere"
_NO_OUTCOME = MemberOutcome()


def verify_members(
    model: Model,
    rules: Mapping[str, MemberRule],
    project: Project,
    annex: Annex,
    forces: Forces | None,
    analysis: Analysis | None,
    stability: Stability | None,
) -> tuple[tuple[MemberResult, ...], tuple[Finding, ...]]:
    method, lengths = method_of(project), stability.lengths if stability else [NO_LENGTHS] * len(model.members)
    own_rules = [rules.get(member.id, NO_RULE) for member in model.members]
    prepared = list(map(partial(member_data, annex=annex), model.members, own_rules, lengths))
    data = {i: item for i, item in enumerate(prepared) if isinstance(item, MemberData)}
    data, capacities_of = with_sheeting(data, stability, forces), partial(_capacities, annex=annex, method=method)
    capacities = capacities_of(data)
    outcomes: dict[int, MemberOutcome] = {}
    findings: tuple[Finding, ...] = ()
    settled = unchanged
    if forces and stability:
        check = partial(_outcomes, model, rows=forces.uls, annex=annex, method=method)
        buckling = Buckling(stability, check, annex.gamma_M0, order_known=bool(analysis or project.force_table.order))
        outcomes, findings = buckling.outcomes(data), tuple(buckling.findings())
        service, ratio = partial(section_rows, forces.sls, model.members), partial(_limit, project, own_rules)
        bare = without_sheeting(data, stability, check, capacities_of)
        settled = ColdFormed(data, bare, stability, service, ratio, analysed=bool(analysis)).settled
        outcomes |= with_restraint_checks(outcomes, capacities, stability)
    if forces and not analysis:
        outcomes |= _with_deflections(outcomes, data, model, rules, project, forces.sls)

    def result(i: int) -> MemberResult:
        member, item, rule = model.members[i], prepared[i], own_rules[i]
        of_forces = forces.open_points.get(member.id, ()) if forces else (NO_FORCES,)
        if not isinstance(item, MemberData):
            points = (*member.open_points, *item, *of_forces)
            return MemberResult(member=member, open_points=points, assumptions=member.assumptions)
        outcome = settled(i, _with_analysis(outcomes.get(i, _NO_OUTCOME), member, analysis))
        points = (*member.open_points, *of_forces, *outcome.open_points)
        assumptions = (*member.assumptions, *_stated(rule), *lengths[i].assumptions)
        assumptions += (*(forces.assumptions.get(member.id, ()) if forces else ()), *outcome.assumptions)
        return MemberResult(
            member=member,
            fy=item.fy,
            fu=item.fu,
            checks=outcome.checks,
            open_points=points if points or outcome.checks else (NO_ROWS,),
            assumptions=tuple(dict.fromkeys(assumptions)),
            facts={**_longest(item), **capacities[i], **outcome.facts},
            inputs=partial(member_inputs, member, item, rule, annex),
            figures=outcome.drawing or tuple,
        )

    results = list(map(result, range(len(prepared))))
    for i in possible_fixtures(model, rules) if forces else ():
        if results[i].status != "pass":
            results[i] = replace(results[i], open_points=(*results[i].open_points, NO_STRUCTURE))
    return tuple(results), findings


def _capacities(data: Mapping[int, MemberData], annex: Annex, method: Method) -> Mapping[int, Facts]:
    return _isolating(lambda chosen: resistances([data[i] for i in chosen], annex, method), list(data), _no_facts)


def _limit(project: Project, rules: Sequence[MemberRule], member: int) -> float:
    return rules[member].deflection_ratio or project.analysis.deflection_ratio or DEFLECTION_RATIO[project.structure]


def _no_facts(fault: str) -> Facts:
    return {}


def _outcomes(
    model: Model, data: Mapping[int, MemberData], rows: Rows, annex: Annex, method: Method
) -> dict[int, MemberOutcome]:
    def outcomes_of(chosen: Sequence[int]) -> Sequence[MemberOutcome]:
        return check_members([data[i] for i in chosen], section_rows(rows, model.members, chosen), annex, method)

    return _isolating(outcomes_of, list(data), lambda fault: MemberOutcome((), (OpenPoint(Code.OWN_FAULT, fault),)))


def _with_analysis(outcome: MemberOutcome, member: Member, analysis: Analysis | None) -> MemberOutcome:
    if not (analysis and outcome.checks):
        return outcome
    further = (*analysis.deflections.get(member.id, ()), *analysis.stability.get(member.id, ()))
    return replace(outcome, checks=(*outcome.checks, *further))


def method_of(project: Project) -> Method:
    return Method(project.method.basis, project.method.ltb, project.method.shear_lag)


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
    found = deflection.check_deflections(
        [data[i] for i in chosen], section_rows(rows, model.members, chosen), [*limits.values()]
    )
    return {
        i: _with_deflection(outcomes[i], found.get(number), rules.get(model.members[i].id, NO_RULE))
        for number, i in enumerate(chosen)
    }


def _with_deflection(outcome: MemberOutcome, found: PlateOutcome | None, rule: MemberRule) -> MemberOutcome:
    if found is None:
        bends = any(check.id in ("bending_y", "bending_z") for check in outcome.checks)
        found = PlateOutcome(open_points=(deflection.unchecked_deflection(deflection.NO_ROWS),) * bends)
    if found.open_points and rule.deflection_checked_elsewhere:
        found = replace(found, open_points=(), assumptions=(*found.assumptions, CHECKED_ELSEWHERE))
    return replace(
        outcome,
        checks=(*outcome.checks, *found.checks),
        open_points=(*outcome.open_points, *found.open_points),
        assumptions=(*outcome.assumptions, *found.assumptions),
    )


def member_data(member: Member, rule: MemberRule, lengths: Lengths, annex: Annex) -> MemberData | OpenPoints:
    """What the checks need, or else any reasons, besides the member's own, why it cannot be checked."""
    section, grade = member.section, member.grade
    if not member.length > 1:
        return (NO_LENGTH,)
    if member.form != "straight" and all(point.code in UNRESOLVED for point in member.open_points):
        return (OpenPoint(Code.FORM, f"its form is {member.form}: {FORM_REMEDY}"),)
    if section is None or grade is None or member.form != "straight":
        return ()
    try:
        fy, fu = strength(grade, section.thickness, annex, section.forming, section.shape)
    except ValueError as error:
        if not rule.fy_MPa:
            return (OpenPoint(Code.NOT_COVERED, f"{error}: set fy_MPa in a [[members]] rule"),)
        fy = fu = rule.fy_MPa
    up = member.pose[1]
    top, bottom = (rule.stiffener_area_top_mm2 or 0.0, rule.stiffener_area_bottom_mm2 or 0.0)[::up]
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
        top,
        bottom,
        grade=grade.name,
        packing_spacing=rule.packing_spacing_mm,
        cleats=rule.web_cleats,
        bearing_length=rule.bearing_length_mm or 0.0,
        through_shear_centre=rule.through_shear_centre,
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
