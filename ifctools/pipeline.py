"""The whole chain, from files to a report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from checks.annex import Annex, load_annex
from ifctools.analysis import Analysis, analyse, has_loads
from ifctools.analysis.mechanisms import SimpleFrame, simple_frame
from ifctools.analysis.stability.critical import Stability
from ifctools.errors import InputError
from ifctools.forces.array import Forces
from ifctools.forces.load import load_forces
from ifctools.limits import digest_of, require_readable
from ifctools.model import audit
from ifctools.model.analytical.topology import joints_from_frame
from ifctools.model.bodies import Bodies
from ifctools.model.connectivity import connect
from ifctools.model.elements import Finding
from ifctools.model.model import Model
from ifctools.model.overrides import apply_overrides
from ifctools.model.selection import merge_rules
from ifctools.model.touches import REACH
from ifctools.model.unresolved import unresolved
from ifctools.project.file import read_project
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from ifctools.structure.evidence import with_evidence
from ifctools.structure.offsets.moments import with_offset_moments
from ifctools.structure.shown_releases import with_shown_releases
from ifctools.structure.shown_supports import between_ends, on_members
from ifctools.structure.structural_model import StructuralModel
from ifctools.structure.support_rules import supports_table
from ifctools.tables.text import FALLBACK
from ifctools.verify.basis import annex_findings, basis_of_design
from ifctools.verify.force_readings import with_mirrored_sections, with_other_readings
from ifctools.verify.joints.design.proposals import verify_with_proposals
from ifctools.verify.joints.ends import with_ends_named
from ifctools.verify.joints.panels import softened_by_panels
from ifctools.verify.joints.verdicts import JointDesign, design_joints
from ifctools.verify.load_patterns import with_pattern_question, with_shortfall
from ifctools.verify.load_readings import with_load_questions
from ifctools.verify.members import verify_members
from ifctools.verify.readings import with_end_questions, with_support_questions
from ifctools.verify.report import MemberResult, Report

Progress = Callable[[str], None]
SEVERITIES = ("error", "warning", "note")


def silent(stage: str) -> None:
    """Report no progress."""


class Unsolved(InputError):
    """The structure, or a part of it, cannot be solved. `report` has the rest, and the questions that would mend it."""

    report: Report


@dataclass(frozen=True)
class Job:
    """A model with its project file applied, ready to be checked."""

    model: Model
    project: Project
    annex: Annex
    rules: Mapping[str, MemberRule]  # by element id
    digest: str  # of the model file


def project_beside(model_path: Path) -> Path:
    return model_path.parent / f"{model_path.stem}.toml"


def find_project(model_path: Path, project_path: Path | None) -> Project:
    if project_path is not None:
        return read_project(project_path)
    beside = project_beside(model_path)
    return read_project(beside) if beside.is_file() and beside != model_path else Project()


def prepare(path: Path, project: Project, annex_code: str | None = None, progress: Progress = silent) -> Job:
    """`annex_code` replaces the project's."""
    try:
        annex = load_annex(annex_code or project.annex, project.structure, **project.factors.model_dump())
    except ValueError as error:
        cause, _, remedy = str(error).partition(": ")
        file, place = (None, "--annex") if annex_code else (project.path, "annex")
        raise InputError(file, cause, remedy[:1].upper() + remedy[1:], place) from error
    progress(f"Reading {path.name}")
    require_readable(path, "model")
    digest, model = digest_of(path), _read(path, project)
    rules, findings = merge_rules(model, project.members, project, "members")
    if project.encoding == FALLBACK:
        message = "The project file is not Unicode, and is read as Windows-1252. If names look wrong, save it as UTF-8."
        findings.append(Finding("encoding-assumed", message, severity="note"))
    model = apply_overrides(replace(model, findings=(*model.findings, *findings)), project, rules)
    progress("Connecting the members")
    return Job(_connected(model), project, annex, rules, digest)


def _read(path: Path, project: Project) -> Model:
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        from ifctools.saf import read_saf

        return read_saf(path)
    from ifctools.ifc import read_ifc

    return read_ifc(path, members=[rule.select for rule in project.members if rule.is_member])


def _connected(model: Model) -> Model:
    """The frame's topology is used where it covers every member; geometry otherwise."""
    bodies = Bodies.of(model.members)
    pairs = bodies.near_pairs(REACH)
    joints, misses = connect(model.members, bodies, pairs)
    if model.frame and {bar.member for bar in model.frame.bars} >= model.index.keys():
        joints = joints_from_frame(model)
        misses = audit.open_ends(model, joints, misses)
    model = replace(model, joints=joints)
    found = [*audit.no_steel(model), *unresolved(model), *audit.overlaps(model, bodies, pairs)]
    found += [*audit.unconnected(model), *audit.near_misses(model, misses)]
    return replace(model, findings=(*model.findings, *found))


def check(job: Job, forces_path: Path | None = None, *, solve: bool = False, progress: Progress = silent) -> Report:
    """Forces come from a table, or else from stored results, or else from the loads. `solve` goes straight to those.

    Raises Unsolved if the structure has no supports, or is a mechanism.
    """
    model, project = job.model, job.project
    if solve and forces_path:
        raise InputError(None, "--forces and --analyse name two sources of forces", "Give one of them")
    if solve and not has_loads(model, project):
        raise InputError(model.path, "there are no loads to analyse", "Add [[loads]] to the project file")
    progress("Recognising joints")
    joints = design_joints(model, project, job.annex)
    progress("Reading forces")
    forces = None if solve else load_forces(model, project, job.annex, forces_path)
    structure = _structure(job, joints, forces)
    if forces is None and structure and has_loads(model, project):
        progress("Analysing the frame")
        return _from_loads(job, joints, structure, progress)
    progress(_checking(model))
    report = verify(job, joints, forces, None, structure)
    return replace(report, inputs=(*report.inputs, forces_path)) if forces_path else report


def check_what_stands(
    job: Job, forces_path: Path | None = None, *, solve: bool = False, progress: Progress = silent
) -> tuple[Report, InputError | None]:
    """As `check`, but a structure that cannot be solved gives its report too."""
    try:
        return check(job, forces_path, solve=solve, progress=progress), None
    except Unsolved as error:
        return error.report, error


def _checking(model: Model) -> str:
    return f"Checking {len(model.members):,} member{'s' * (len(model.members) != 1)}"


class _Reading(NamedTuple):
    """The members' results under one reading of the structure."""

    members: tuple[MemberResult, ...]
    findings: tuple[Finding, ...]
    forces: Forces | None
    balanced: Forces | None  # without the moments of eccentric connections
    analysis: Analysis | None
    stability: Stability | None

    @property
    def failures(self) -> int:
        return sum(member.status in ("fail", "unchecked") for member in self.members)


def _from_loads(job: Job, joints: JointDesign, structure: StructuralModel, progress: Progress) -> Report:
    """Loads that the files leave open are tried on their other reading too."""
    report, analysis = _analysed(job, joints, structure, progress)
    if analysis.unpatterned:
        progress("Analysing it with the imposed loads on the worst spans")
        report = with_pattern_question(report, _patterned(job, joints))

    def under(rules: Mapping[str, MemberRule]) -> Report:
        progress("Analysing it with the other reading of the slabs and walls")
        other = replace(job, rules=rules)
        return _analysed(other, joints, build_structure(job.model, job.project, rules, joints.ends), silent)[0]

    def mirrored(model: Model) -> Report:
        progress("Analysing it with the sections that have no form code mirrored")
        built = build_structure(model, job.project, job.rules, joints.ends)
        return _analysed(replace(job, model=model), joints, built, silent)[0]

    return with_mirrored_sections(with_load_questions(report, analysis.doubts, job.rules, under), mirrored)


def _patterned(job: Job, joints: JointDesign) -> Report | None:
    options = job.project.analysis.model_copy(update={"load_patterns": True})
    job = replace(job, project=job.project.model_copy(update={"analysis": options}))
    try:
        return _analysed(job, joints, build_structure(job.model, job.project, job.rules, joints.ends), silent)[0]
    except Unsolved:
        return None


def _analysed(job: Job, joints: JointDesign, structure: StructuralModel, progress: Progress) -> tuple[Report, Analysis]:
    """Ends that nothing describes are read as rigid, and as pinned if that is likelier and does better."""
    analysis = analyse(job.model, job.project, job.annex, job.rules, structure)
    if (softer := softened_by_panels(job.model, joints, analysis.forces)) and (built := _structure(job, softer, None)):
        joints, structure, analysis = softer, built, analyse(job.model, job.project, job.annex, job.rules, built)
    progress(_checking(job.model))
    reading, refusal = _read_as(job, structure, analysis.forces, analysis), analysis.refusal
    simple = simple_frame(structure) if structure.skeleton.assumed and not refusal else None
    if simple and simple.pinned:
        progress("Analysing it with pinned ends")
        pinned = _pinned(job, joints, simple)
        analysis = analyse(job.model, job.project, job.annex, job.rules, pinned)
        other = _read_as(job, pinned, analysis.forces, analysis)
        swap = not simple.bracing and other.failures < reading.failures
        reading, other = (other, reading) if swap else (reading, other)
        reading = reading._replace(members=with_end_questions(reading.members, other.members, simple, pinned=swap))
    report = _report(job, joints, reading)
    if refusal:
        error = Unsolved(refusal.file, refusal.cause, refusal.remedy)
        error.report = report
        raise error
    return with_shortfall(report, (reading.analysis or analysis).shortfall), analysis


def _pinned(job: Job, joints: JointDesign, simple: SimpleFrame) -> StructuralModel:
    rules = dict(job.rules)
    for member, end in simple.pinned:
        key = job.model.members[member].id
        rules[key] = rules.get(key, NO_RULE).model_copy(update={end: "pinned"})
    options = job.project.analysis.model_copy(update={"ends": "rigid"})
    project = job.project.model_copy(update={"analysis": options})
    structure = build_structure(job.model, project, rules, joints.ends, simple.bracing)
    text = "ends whose fixity nothing states are taken as pinned, but for cantilevers and splices"
    structure.log.assume((job.model.members[member].id for member, _ in simple.pinned), text)
    return structure


def schedule(job: Job, progress: Progress = silent) -> Report:
    progress("Computing resistances")
    return replace(verify(job, design_joints(job.model, job.project, job.annex), None, None), schedule_only=True)


def _structure(job: Job, joints: JointDesign, forces: Forces | None) -> StructuralModel | None:
    if not any(member.section for member in job.model.members):
        return None
    further = [*on_members(job.model, forces.supports), *between_ends(job.model, forces.uls)] if forces else []
    return build_structure(job.model, job.project, job.rules, joints.ends, further)


def verify(
    job: Job,
    joints: JointDesign,
    forces: Forces | None,
    analysis: Analysis | None,
    structure: StructuralModel | None = None,
) -> Report:
    structure = structure or _structure(job, joints, forces)

    def under(own: Forces | None) -> Report:
        return _report(job, joints, _read_as(job, structure, own, analysis))

    return with_other_readings(under(forces), under, forces)


def _read_as(job: Job, structure: StructuralModel | None, forces: Forces | None, analysis: Analysis | None) -> _Reading:
    model, project, stability, balanced = job.model, job.project, None, forces
    if structure:
        rows = forces.uls if forces else None
        rules = {model.index[key]: rule for key, rule in job.rules.items() if key in model.index}
        order = None if analysis else project.force_table.order
        sway_in_forces = order == "second" if order else bool(forces and forces.sway_included)
        structure = with_evidence(with_shown_releases(structure, forces), rows, solved=analysis is not None)
        if forces:
            forces = with_offset_moments(structure, forces, project.analysis, analysed=analysis is not None)
            rows = forces.uls
        stability = Stability(structure, rules, rows, sway_in_forces=sway_in_forces)
    members, findings = verify_members(model, job.rules, project, job.annex, forces, analysis, stability)
    return _Reading(members, findings, forces, balanced, analysis, stability)


def _report(job: Job, joints: JointDesign, reading: _Reading) -> Report:
    model, project, annex = job.model, job.project, job.annex
    members, on_lengths, forces, balanced, analysis, stability = reading
    tables = analysis.tables if analysis else ()
    if stability and forces:
        members = with_support_questions(members, stability, solved=analysis is not None)
        tables = (supports_table(stability.structure, assumed=analysis is None), *tables)
    verdicts = verify_with_proposals(joints, stability.structure if stability else None, members, balanced, analysis)
    findings: list[Finding] = [
        *model.findings,
        *on_lengths,
        *verdicts.findings,
        *annex_findings(annex, analysis is not None),
    ]
    findings += [*(forces.findings if forces else ()), *(analysis.findings if analysis else ())]
    return Report(
        model=model,
        project=project,
        annex=annex,
        members=with_ends_named(
            verdicts.members, joints.connections, model, stability.structure if stability else None
        ),
        joints=verdicts.joints,
        skipped=(*model.skipped, *verdicts.skipped),
        findings=tuple(sorted(dict.fromkeys(findings), key=lambda finding: SEVERITIES.index(finding.severity))),
        basis=basis_of_design(model, job.digest, project, annex, forces, analysis),
        forces=forces,
        joint_forces=balanced,
        stability=stability,
        analysed=analysis is not None,
        tables=tables,
        digest=job.digest,
        inputs=(model.path, *project.files),
    )
