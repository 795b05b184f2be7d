"""The analysis of a model, step by step."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.members.inputs import Rows
from checks.steel import material_kind
from ifctools.analysis.choosing.catalogue import IMPERFECTIONS, Catalogue
from ifctools.analysis.deflection import DEFLECTION_RATIO, SINGLE_STOREY_RATIO, SWAY_RATIO, under_variable_loads
from ifctools.analysis.job import Job
from ifctools.analysis.lines import Alignment
from ifctools.analysis.loading.ledger import balance
from ifctools.analysis.loading.rules import gather_loads
from ifctools.analysis.mechanisms import Loose, ask_about_mechanisms
from ifctools.analysis.result import Analysis
from ifctools.analysis.solver.mechanism import MechanismError
from ifctools.analysis.substructure import SubstructureAnalysis
from ifctools.errors import InputError
from ifctools.forces.array import Forces
from ifctools.forces.combining.combinations import combine
from ifctools.forces.logbook import Logbook, sentence
from ifctools.forces.matching.geometric import MemberRows
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.structure.modelling.ends import Connection
from ifctools.structure.modelling.places import M, Places
from ifctools.structure.modelling.skeleton import Skeleton
from ifctools.structure.modelling.substructures import Substructure, supported_substructures
from ifctools.structure.shown_supports import standing_alone
from ifctools.structure.structural_model import StructuralModel
from ifctools.structure.support_rules import ask_once, where_it_rests

ROUND_OFF = 1e-6  # N or Nmm


def run(
    model: Model,
    project: Project,
    annex: Annex,
    rules: Mapping[str, MemberRule],
    structure: StructuralModel,
) -> Analysis:
    remarks, skeleton, connections = structure.log, structure.skeleton, structure.connections
    plane = {1: "XZ", 0: "YZ", None: None}[structure.plane]
    project = project.model_copy(update={"analysis": project.analysis.model_copy(update={"plane": plane})})
    loads = gather_loads(Places(model, project, skeleton, remarks), rules, annex)
    cases = tuple(loads.cases)
    skeleton = skeleton.with_frame(replace(skeleton.frame, cases=cases, loads=tuple(loads.loads)))
    empty = _empty_cases(skeleton.frame)
    combined = combine(cases, skeleton.frame.combinations, project, annex, loads.psi0, empty, choose=True)
    uls, sls = (Catalogue(state, combined, cases) for state in ("ULS", "SLS"))
    if not (uls.names or uls.families):
        raise InputError(project.path or model.path, "there is no ULS combination", "Add [[cases]] or [[combinations]]")

    free = np.array([case.name in combined.free for case in cases])
    job = Job(model.members, project, annex, rules, uls, sls, free, remarks, Alignment.of(structure))
    _note_what_the_frame_lacks(model, skeleton, remarks)
    _note_absent_loads(job, loads.only_weight, empty, combined.findings)
    parts = supported_substructures(skeleton, remarks)
    _ask_for_supports(structure, parts, remarks)
    loose = _analyse_substructures(job, model, skeleton, parts, connections)
    ask_about_mechanisms(structure, loose, remarks)
    _report_left_out(job, parts)
    job.tables.add("loads", balance(loads.ledger, skeleton.frame, parts, remarks))
    totals = np.sum([np.zeros((3, len(cases))), *job.totals], axis=0)
    job.tables.add_cases(cases, totals)
    for catalogue, rows, ways in ((uls, job.uls_rows, len(IMPERFECTIONS)), (sls, job.sls_rows, 1)):
        used = (case // ways for own in rows for case in np.flatnonzero(np.bincount(own[1])).tolist())
        job.tables.add("combinations", catalogue.rows(used))
    forces = Forces(
        source="built-in frame analysis",
        sway_included=True,
        uls=_rows(job.uls_rows, uls.names_with_imperfections()),
        sls=_rows(job.sls_rows, sls.names),
        notes=combined.notes,
        assumptions=remarks.assumptions,
        open_points=remarks.open_points,
    )
    findings = tuple(dict.fromkeys((*remarks.findings, *combined.findings)))
    basis = (*_basis(job, skeleton), *remarks.basis)
    tables, refusal = job.tables.finished(), _refusal(model, project, skeleton, loose)
    results = forces, job.deflections, job.stability, job.joints, tables, findings, basis
    return Analysis(*results, refusal, tuple(loads.doubts), job.shortfall, job.unpatterned)


def _refusal(model: Model, project: Project, skeleton: Skeleton, loose: Sequence[Loose]) -> InputError | None:
    """A substructure that is a mechanism for want of members that were left out is no fault of the input."""
    file = project.path or model.path
    if not skeleton.frame.supports:
        remedy = "Run `ifctools answer`, which proposes some, or add [[supports]] to the project file"
        if project.supports:
            remedy = "Correct `select` in [[supports]]: it matches no member"
        return InputError(file, "the frame has no supports, and none are assumed", remedy)
    return next((InputError(file, error.cause, error.remedy) for part, error in loose if not part.incomplete), None)


def _ask_for_supports(structure: StructuralModel, supported: Sequence[Substructure], remarks: Logbook) -> None:
    members, solved = structure.members, {key for part in supported for key in part.ids}
    if own := [i for i in structure.skeleton.stretches if members[i].section and members[i].id not in solved]:
        text = "not connected to any support through steel, so it has no forces. Add [[supports]], or close the gap"
        ids = [members[i].id for i in own]
        ask_once(remarks, ids, where_it_rests(structure, own, text))
        remarks.find("unsupported", f"{some_names(members[i].name for i in own)}: {sentence(text)}", ids)


def _analyse_substructures(
    job: Job, model: Model, skeleton: Skeleton, parts: Sequence[Substructure], connections: Sequence[Connection]
) -> list[Loose]:
    """Returns those that are mechanisms, which do not stop the others."""
    loose = []
    at_bar, stations = defaultdict(list), defaultdict(list)
    for connection in connections:
        at_bar[connection.bar].append(connection)
    for member_id, rule in job.rules.items():
        if model.index.get(member_id) in skeleton.stretches:
            for x in rule.restraints_m or ():
                bar, along = skeleton.locate(model.index[member_id], x * M)
                stations[bar].append(along)
    for part in parts:
        bars = list(enumerate(part.bars.tolist()))
        own = [replace(connection, bar=i) for i, bar in bars for connection in at_bar.get(bar, ())]
        extra = np.array([(i, x) for i, bar in bars for x in stations.get(bar, ())]).reshape(-1, 2)
        try:
            SubstructureAnalysis(job, part, own, (extra[:, 0].astype(np.int64), extra[:, 1])).report()
        except MechanismError as error:
            lacking = "without the members left out, " * part.incomplete
            loose.append(Loose(part, MechanismError(lacking + error.cause, error.remedy, error.freedom)))
    return loose


def _note_what_the_frame_lacks(model: Model, skeleton: Skeleton, remarks: Logbook) -> None:
    if not skeleton.stated:
        other, alone = defaultdict(list), standing_alone(model)
        for skipped in (skipped for skipped in model.skipped if skipped.id not in alone):
            if " " not in skipped.reason and (kind := material_kind(skipped.reason)) not in (None, "steel"):
                other[kind].append(skipped.name or skipped.id)
        remarks.left_out += [f"{kind} members ({some_names(names)})" for kind, names in other.items()]
    if not any(any(case.self_weight) for case in skeleton.frame.cases):
        text = "no load case adds the self-weight of the steel"
        remarks.assume((member.id for member in model.members), text)
        message = f"{sentence(text)} Set self_weight = true in [[cases]], unless the loads include it."
        remarks.find("no-self-weight", message)


def _empty_cases(frame: Frame) -> list[str]:
    """None count as empty if all are, so that the reason for that is reported on the members."""
    loaded = {load.case for load in frame.loads}
    empty = [case.name for case in frame.cases if case.name not in loaded and not any(case.self_weight)]
    return empty if len(empty) < len(frame.cases) else []


def _note_absent_loads(job: Job, only_weight: bool, empty: list[str], doubts: Sequence[Finding]) -> None:
    """Members must not pass on their own weight because an export lost the other loads."""
    remarks, ids = job.remarks, [member.id for member in job.members]
    if empty and not only_weight:
        text = f"no loads were found in the load case {some_names(empty)}"
        remarks.assume(ids, text)
        remarks.find("empty-case", f"{sentence(text)} Add them, or remove the case.")
    elif empty and not remarks.left_out:
        remarks.left_out.append(f"the loads of {some_names(empty)}, as nothing but the self-weight was found")
    elif only_weight and not remarks.left_out:
        text = "self-weight is the only load"
        remarks.assume(ids, text)
        remarks.find("self-weight-only", f"{sentence(text)} Add any others as [[loads]].")
    for finding in doubts:
        remarks.assume(ids, finding.message.rstrip("."))


def _report_left_out(job: Job, parts: Sequence[Substructure]) -> None:
    remarks, accepted = job.remarks, job.project.analysis.accept_left_out
    remedy = "Put that right, or add its effect as [[loads]] and [[supports]] and set [analysis] accept_left_out = true"
    affected: dict[str, list[str]] = {what: [] for what in remarks.left_out}
    for part in parts:
        for what in (*remarks.left_out, *part.left_out):
            affected.setdefault(what, []).extend(part.ids)
    for what, ids in affected.items():
        text = f"left out of the analysis: {what.rstrip('.')}"
        if accepted:
            remarks.assume(ids, f"{text}, as [analysis] accept_left_out allows")
        else:
            remarks.ask(ids, OpenPoint(Code.LOAD_LEFT_OUT, f"{text}. {remedy}"))
        remarks.find("left-out", f"{sentence(text)} {remedy}.", note=accepted)


def _rows(parts: list[MemberRows], names: list[str]) -> Rows:
    """Only the names that have rows are kept."""
    nothing = np.zeros(0, dtype=np.int64)
    member, case, x, values = parts[0] if parts else (nothing, nothing, np.zeros(0), np.zeros((0, 6)))
    if len(parts) > 1:
        columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
        order = np.lexsort((columns[2], columns[1], columns[0]))
        member, case, x, values = (column[order] for column in columns)
    used = np.bincount(case, minlength=len(names)) > 0
    kept = tuple(name for name, has_rows in zip(names, used, strict=True) if has_rows)
    return Rows(
        member,
        (np.cumsum(used) - 1)[case],
        x,
        values * (np.abs(values) > ROUND_OFF),
        kept,
        np.zeros(len(kept), dtype=bool),
    )


def _basis(job: Job, skeleton: Skeleton) -> list[tuple[str, str, str]]:
    project, options, frame = job.project, job.project.analysis, skeleton.frame
    shear = f"{'with' if options.shear_deformation else 'without'} shear deformation"
    origin = "the model's analytical frame" if skeleton.stated else "the members and where they meet"
    span = options.deflection_ratio or DEFLECTION_RATIO[project.structure]
    default = f"h/{SWAY_RATIO:g}; h/{SINGLE_STOREY_RATIO:g} for one storey"
    sway = f"h/{options.sway_ratio:g}" if options.sway_ratio else default
    loads = "variable" if under_variable_loads(project) else "total"
    basis = [
        ("Frame", f"{len(frame.bars)} bars, {len(frame.supports)} supports; elastic, {shear}", origin),
        ("Equilibrium", f"out of balance by at most {max(job.imbalance, 1e-9):.0e} of the largest force", "checked"),
        (
            "Deflection limit",
            f"L/{span:g} under the {loads} load",
            "project file" if options.deflection_ratio else "default",
        ),
        ("Sway limit", sway, "project file" if options.sway_ratio else "default"),
    ]
    alpha_cr, bound = job.alpha_cr
    if np.isfinite(alpha_cr):
        basis.append(("Lowest αcr in sway", f"{'at least ' * bound}{alpha_cr:.4g}", "EN 1993-1-1 5.2.1"))
    return basis
