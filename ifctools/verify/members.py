"""Check each member of the model: gather its data, hand all of them to the checks at once, and name the results."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.core.result import Facts
from checks.members import MemberOutcome, check_members, resistances
from checks.members.inputs import MemberData, Method
from checks.members.plated import deflection
from checks.members.plated.effects import PlateOutcome
from checks.sections.section import Section
from checks.steel import Grade, strength
from ifctools.analysis import Analysis
from ifctools.analysis.deflection import DEFLECTION_RATIO
from ifctools.analysis.stability.critical import Stability
from ifctools.analysis.stability.segments import NO_LENGTHS, Lengths
from ifctools.forces.array import Forces
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.model.elements import Finding, Member
from ifctools.model.fixtures import NO_STRUCTURE, possible_fixtures
from ifctools.model.model import Model
from ifctools.model.unresolved import UNRESOLVED
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.project.schema import Project
from ifctools.structure.roles import clamped_members, panel_chords
from ifctools.verify.buckling import Buckling
from ifctools.verify.camber import with_cambers
from ifctools.verify.local.net_sections import net_sections
from ifctools.verify.local.web_bearing import web_bearing
from ifctools.verify.member_inputs import member_inputs
from ifctools.verify.member_run import MemberRun, Outcomes, Step, extended, isolated, isolating, section_rows
from ifctools.verify.purlins import ColdFormed, with_sheeting, without_sheeting
from ifctools.verify.report import MemberResult
from ifctools.verify.restraints import with_restraint_checks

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
    lengths = stability.lengths if stability else [NO_LENGTHS] * len(model.members)
    own_rules = [rules.get(member.id, NO_RULE) for member in model.members]
    prepared = list(map(partial(member_data, annex=annex), model.members, own_rules, lengths))
    data = with_sheeting({i: own for i, own in enumerate(prepared) if isinstance(own, MemberData)}, stability, forces)
    capacities = _capacities(data, annex, method_of(project))
    outcomes: Outcomes = {}
    findings: tuple[Finding, ...] = ()
    if forces and stability:
        run = MemberRun(model, project, annex, own_rules, data, capacities, forces, analysis, stability)
        outcomes, findings = _checked(run)
    results = []
    for i, (member, item) in enumerate(zip(model.members, prepared, strict=True)):
        if isinstance(item, MemberData):
            outcome = outcomes.get(i, _NO_OUTCOME)
            outcome = replace(outcome, facts={**_longest(item), **capacities[i], **outcome.facts})
            results.append(_result(member, item, own_rules[i], lengths[i], outcome, forces, annex))
        else:
            points = (*member.open_points, *item, *_of_forces(member, forces))
            results.append(MemberResult(member=member, open_points=points, assumptions=member.assumptions))
    for i in possible_fixtures(model, rules) if forces else ():
        if results[i].status != "pass":
            results[i] = replace(results[i], open_points=(*results[i].open_points, NO_STRUCTURE))
    return tuple(results), findings


def _checked(run: MemberRun) -> tuple[Outcomes, tuple[Finding, ...]]:
    order_known = bool(run.analysis or run.project.force_table.order)
    buckling = Buckling(run.stability, partial(_outcomes, run), run.annex.gamma_M0, order_known=order_known)
    outcomes, findings = dict(buckling.outcomes(run.data)), tuple(buckling.findings())
    for step in _STEPS:
        outcomes |= step(run, outcomes)
    return outcomes, findings


def _of_forces(member: Member, forces: Forces | None) -> OpenPoints:
    return forces.open_points.get(member.id, ()) if forces else (NO_FORCES,)


def _result(
    member: Member,
    data: MemberData,
    rule: MemberRule,
    lengths: Lengths,
    outcome: MemberOutcome,
    forces: Forces | None,
    annex: Annex,
) -> MemberResult:
    points = (*member.open_points, *_of_forces(member, forces), *outcome.open_points)
    assumptions = (*member.assumptions, *_stated(rule), *lengths.assumptions)
    assumptions += (*(forces.assumptions.get(member.id, ()) if forces else ()), *outcome.assumptions)
    return MemberResult(
        member=member,
        fy=data.fy,
        fu=data.fu,
        checks=outcome.checks,
        open_points=points if points or outcome.checks else (NO_ROWS,),
        assumptions=tuple(dict.fromkeys(assumptions)),
        facts=outcome.facts,
        inputs=partial(member_inputs, member, data, rule, annex),
        figures=outcome.drawing or tuple,
    )


def _restraining(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    return with_restraint_checks(outcomes, run.capacities, run.stability)


def _cold_formed(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    capacities_of = partial(_capacities, annex=run.annex, method=method_of(run.project))
    bare = without_sheeting(run.data, run.stability, partial(_outcomes, run), capacities_of)
    service, ratio = partial(section_rows, run.forces.sls, run.model.members), partial(_limit, run.project, run.rules)
    purlins = ColdFormed(run.data, bare, run.stability, service, ratio, analysed=bool(run.analysis))
    return {i: purlins.settled(i, outcome) for i, outcome in outcomes.items()}


def _capacities(data: Mapping[int, MemberData], annex: Annex, method: Method) -> Mapping[int, Facts]:
    return isolating(lambda chosen: resistances([data[i] for i in chosen], annex, method), list(data), _no_facts)


def _limit(project: Project, rules: Sequence[MemberRule], member: int) -> float:
    return rules[member].deflection_ratio or project.analysis.deflection_ratio or DEFLECTION_RATIO[project.structure]


def _no_facts(fault: str) -> Facts:
    return {}


def _outcomes(run: MemberRun, data: Mapping[int, MemberData]) -> dict[int, MemberOutcome]:
    def outcomes_of(chosen: Sequence[int]) -> Sequence[MemberOutcome]:
        rows = section_rows(run.forces.uls, run.model.members, chosen)
        return check_members([data[i] for i in chosen], rows, run.annex, method_of(run.project))

    return isolating(outcomes_of, list(data), lambda fault: MemberOutcome((), (OpenPoint(Code.OWN_FAULT, fault),)))


def _from_analysis(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    if not (analysis := run.analysis):
        return {}
    ids = {i: run.model.members[i].id for i, outcome in outcomes.items() if outcome.checks}
    return {
        i: extended(outcomes[i], (*analysis.deflections.get(key, ()), *analysis.stability.get(key, ())))
        for i, key in ids.items()
    }


def method_of(project: Project) -> Method:
    return Method(project.method.basis, project.method.ltb, project.method.shear_lag)


def _table_deflections(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    """From the SLS rows of a table, for the beams that the project file gives a limit."""
    if run.analysis:
        return {}
    limits = {
        i: ratio
        for i, member in ((i, run.model.members[i]) for i in run.data)
        if (ratio := run.rules[i].deflection_ratio or run.project.analysis.deflection_ratio)
        and abs(member.end[2] - member.start[2]) < MOSTLY_ALONG * member.length
        and outcomes[i].checks
    }
    chosen = list(limits)
    rows = section_rows(run.forces.sls, run.model.members, chosen)
    structure = run.stability.structure
    clamped, chords = clamped_members(structure), panel_chords(structure, run.stability.columns)
    unclamped = {number for number, i in enumerate(chosen) if not clamped[i]}
    found = deflection.check_deflections([run.data[i] for i in chosen], rows, [*limits.values()], unclamped)
    for number in (number for number, i in enumerate(chosen) if chords[i]):
        unseen = (deflection.unchecked_deflection(deflection.CHORD),)
        found[number] = replace(found.get(number, PlateOutcome()), open_points=unseen)
    return {i: _with_deflection(outcomes[i], found.get(number), run.rules[i]) for number, i in enumerate(chosen)}


def _with_deflection(outcome: MemberOutcome, found: PlateOutcome | None, rule: MemberRule) -> MemberOutcome:
    if found is None:
        bends = any(check.id in ("bending_y", "bending_z") for check in outcome.checks)
        found = PlateOutcome(open_points=(deflection.unchecked_deflection(deflection.NO_ROWS),) * bends)
    if found.open_points and rule.deflection_checked_elsewhere:
        found = replace(found, open_points=(), assumptions=(*found.assumptions, CHECKED_ELSEWHERE))
    return extended(outcome, found.checks, found.open_points, found.assumptions)


_STEPS: tuple[Step, ...] = (
    with_cambers,
    _restraining,
    isolated(web_bearing),
    isolated(net_sections),
    _table_deflections,
    _from_analysis,
    _cold_formed,
)


def member_data(member: Member, rule: MemberRule, lengths: Lengths, annex: Annex) -> MemberData | OpenPoints:
    """What the checks need, or else any reasons, besides the member's own, why it cannot be checked."""
    section, grade = member.section, member.grade
    if not member.length > 1:
        return (NO_LENGTH,)
    covered = member.form == "straight" or member.variation is not None
    if not covered and all(point.code in UNRESOLVED for point in member.open_points):
        return (OpenPoint(Code.FORM, f"its form is {member.form}: {FORM_REMEDY}"),)
    if section is None or grade is None or not covered:
        return ()
    taper = member.taper
    sections = [taper.weakest.section, *(station.section for station in taper.stations)] if taper else [section]
    try:
        first, *others = (_strengths(own, grade, rule, annex) for own in sections)
    except ValueError as error:
        return (OpenPoint(Code.NOT_COVERED, f"{error}: set fy_MPa in a [[members]] rule"),)
    data = _data(member, sections[0], grade.name, first, rule, lengths)
    return replace(data, yields=tuple(fy for fy, _ in others)) if taper else data


def _strengths(section: Section, grade: Grade, rule: MemberRule, annex: Annex) -> tuple[float, float]:
    try:
        fy, fu = strength(grade, section.thickness, annex, section.forming, section.shape)
    except ValueError:
        if not rule.fy_MPa:
            raise
        fy = fu = rule.fy_MPa
    return rule.fy_MPa or fy, rule.fu_MPa or fu


def _data(
    member: Member, section: Section, grade: str, strengths: tuple[float, float], rule: MemberRule, lengths: Lengths
) -> MemberData:
    up = member.pose[1]
    top, bottom = (rule.stiffener_area_top_mm2 or 0.0, rule.stiffener_area_bottom_mm2 or 0.0)[::up]
    return MemberData(
        section,
        *strengths,
        member.length,
        lengths.restraints,
        rule.load_level or "top",
        up,
        lengths.spans,
        *(rule.C1, rule.C2, rule.Cmy, rule.Cmz, rule.CmLT),
        top,
        bottom,
        grade=grade,
        variation=member.variation,
        packing_spacing=rule.packing_spacing_mm,
        cleats=rule.web_cleats,
        bearing_length=rule.bearing_length_mm or 0.0,
        through_shear_centre=rule.through_shear_centre,
    )


def _stated(rule: MemberRule) -> tuple[str, ...]:
    if rule is NO_RULE:
        return ()
    values = (("fy", rule.fy_MPa), ("fu", rule.fu_MPa))
    return tuple(f"{symbol} = {value:g} MPa: set in the project file" for symbol, value in values if value)


def _longest(data: MemberData) -> dict[str, float | int | str | None]:
    modes = {"Lcr_y_m": data.restraints.y, "Lcr_z_m": data.restraints.z, "L_LT_m": data.restraints.lateral_torsional}
    return {key: max(segment.length for segment in mode) / 1000 if mode else None for key, mode in modes.items()}
