"""The whole chain, from files to a report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from checks.annex import Annex, load_annex
from ifctools.analysis import Analysis, analyse, has_loads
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
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from ifctools.structure.evidence import with_evidence
from ifctools.structure.offsets.moments import with_offset_moments
from ifctools.structure.structural_model import StructuralModel
from ifctools.tables.text import FALLBACK
from ifctools.verify.basis import annex_findings, basis_of_design
from ifctools.verify.joints.panels import softened_by_panels
from ifctools.verify.joints.verdicts import JointDesign, design_joints, verify_joints
from ifctools.verify.members import verify_members
from ifctools.verify.report import Report

Progress = Callable[[str], None]
SEVERITIES = ("error", "warning", "note")


def silent(stage: str) -> None:
    """Report no progress."""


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
    """Forces come from a table, or else from stored results, or else from the loads. `solve` goes straight to those."""
    model, project = job.model, job.project
    if solve and forces_path:
        raise InputError(None, "--forces and --analyse name two sources of forces", "Give one of them")
    if solve and not has_loads(model, project):
        raise InputError(model.path, "there are no loads to analyse", "Add [[loads]] to the project file")
    progress("Recognising joints")
    joints = design_joints(model, project, job.annex)
    progress("Reading forces")
    forces = None if solve else load_forces(model, project, job.annex, forces_path)
    analysis, structure = None, _structure(job, joints)
    if forces is None and structure and has_loads(model, project):
        progress("Analysing the frame")
        analysis = analyse(model, project, job.annex, job.rules, structure)
        softer = softened_by_panels(model, joints, analysis.forces) if analysis.forces else None
        if softer and (structure := _structure(job, softer)):
            joints, analysis = softer, analyse(model, project, job.annex, job.rules, structure)
        forces = analysis.forces
    progress(f"Checking {len(model.members):,} member{'s' * (len(model.members) != 1)}")
    report = verify(job, joints, forces, analysis, structure)
    return replace(report, inputs=(*report.inputs, forces_path)) if forces_path else report


def schedule(job: Job, progress: Progress = silent) -> Report:
    progress("Computing resistances")
    return replace(verify(job, design_joints(job.model, job.project, job.annex), None, None), schedule_only=True)


def _structure(job: Job, joints: JointDesign) -> StructuralModel | None:
    sectioned = any(member.section for member in job.model.members)
    return build_structure(job.model, job.project, job.rules, joints.ends) if sectioned else None


def verify(
    job: Job,
    joints: JointDesign,
    forces: Forces | None,
    analysis: Analysis | None,
    structure: StructuralModel | None = None,
) -> Report:
    model, project, annex = job.model, job.project, job.annex
    structure, stability, balanced = structure or _structure(job, joints), None, forces
    if structure:
        rows, rules = (
            forces.uls if forces else None,
            {model.index[k]: r for k, r in job.rules.items() if k in model.index},
        )
        sway_in_forces = analysis is not None or project.force_table.order == "second"
        structure = with_evidence(structure, rows)
        if forces:
            forces = with_offset_moments(structure, forces, project.analysis, analysed=analysis is not None)
            rows = forces.uls
        stability = Stability(structure, rules, rows, sway_in_forces=sway_in_forces)
    members, on_lengths = verify_members(model, job.rules, project, annex, forces, analysis, stability)
    verdicts = verify_joints(model, joints, members, balanced, analysis)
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
        members=verdicts.members,
        joints=verdicts.joints,
        skipped=(*model.skipped, *verdicts.skipped),
        findings=tuple(sorted(dict.fromkeys(findings), key=lambda finding: SEVERITIES.index(finding.severity))),
        basis=basis_of_design(model, job.digest, project, annex, forces, analysis),
        forces=forces,
        stability=stability,
        analysed=analysis is not None,
        tables=analysis.tables if analysis else (),
        digest=job.digest,
        inputs=(model.path, *project.files),
    )
