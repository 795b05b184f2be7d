"""Get the design forces of a model from wherever they are."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.questions import Remarks
from checks.core.stations import Stations, joined
from checks.members.inputs import Rows
from checks.sections.section import Section
from ifctools.errors import InputError
from ifctools.forces import doubts
from ifctools.forces.array import Forces, MatchedFrame
from ifctools.forces.combining.design_cases import design_cases, of_kind
from ifctools.forces.combining.envelopes import as_envelopes, combine_extremes, forms_no_diagram
from ifctools.forces.logbook import Logbook, Owners
from ifctools.forces.matching.coverage import (
    Extents,
    check_combinations,
    check_extent,
    check_gravity,
    check_members_without_rows,
)
from ifctools.forces.matching.geometric import BarMatch, match_bars, table_to_members
from ifctools.forces.matching.labels import match_labels
from ifctools.forces.matching.namesakes import by_names, matched_by_name
from ifctools.forces.matching.placing import place_rows, positions
from ifctools.forces.reading.property_set import read_property_set
from ifctools.forces.reading.read_table import read_table
from ifctools.forces.shears import align_shears
from ifctools.forces.signs import in_member_axes, with_project_signs
from ifctools.forces.spans import report_loaded_spans, report_misfits, report_unplaced_ends
from ifctools.forces.ties import with_ties_settled
from ifctools.geometry.axes import Vec, vec
from ifctools.limits import require_readable
from ifctools.model.analytical.frame import Frame, Six
from ifctools.model.force_table import Case, ForceTable
from ifctools.model.model import Model
from ifctools.project.schema import Project
from ifctools.saf import is_saf, read_saf_forces
from ifctools.saf.source import unposed_members

LOWEST_YIELD = 235.0
FACES_UP = 0.5  # the least upward component of the z axis of a member that gravity bends


def load_forces(model: Model, project: Project, annex: Annex, path: Path | None = None) -> Forces | None:
    """From `path`; else from the project's table or property set; else from results stored in the model."""
    table = _source(model, project, path)
    return design_forces(table, model, project, annex) if table else None


def _source(model: Model, project: Project, path: Path | None) -> ForceTable | None:
    settings = project.force_table
    if path is None and project.forces and settings.property_set:
        raise InputError(project.path, "both `forces` and [force_table] `property_set` are set", "Remove one of them")
    if path is None and project.forces:
        path = project.resolve(project.forces)
    if path is None and settings.property_set:
        return read_property_set(model, project, settings.property_set)
    if path is not None:
        require_readable(path, "force table")
    if path is None or (model.stored_forces and model.path.exists() and path.samefile(model.path)):
        return model.stored_forces and with_project_signs(model.stored_forces, settings)
    return with_project_signs(read_saf_forces(path), settings) if is_saf(path) else read_table(path, settings)


def design_forces(table: ForceTable, model: Model, project: Project, annex: Annex) -> Forces:
    """Match, combine, complete and audit the rows of any source, and list the other ways to read it."""
    settings = project.force_table
    table = replace(table, axes=(settings.axes,)) if settings.axes else table
    table = replace(table, rolls_known=True) if settings.same_directions is False else table
    table, match = _matched(replace(table, unposed=unposed_members(model)), model, project)
    forces, cases = _as_read(table, match, model, project, annex)
    found = [*doubts.about_cases(cases, settings), *doubts.about_signs(table, settings)]
    found += doubts.about_axes(table, forces.uls, model)
    if settings.same_directions is None:
        found += doubts.about_directions(table, forces.uls, model)
    if match and match.rolled and settings.same_directions is None:
        found.append(doubts.about_rolls())

    both_ways = doubts.mirrorings(table, forces.uls, model) if settings.same_directions is False else []

    def read(other: ForceTable) -> Rows:
        return _as_read(*(_matched(other, model, project) if match else (other, None)), model, project, annex)[0].uls

    def uls_of(other: ForceTable) -> Rows:
        mirrored = {f" ({' and '.join(own)} reversed)": read(replace(other, mirrored=own)) for own in both_ways}
        return _together({"": read(other), **mirrored}) if mirrored else read(other)

    forces = replace(forces, uls=uls_of(table)) if both_ways else forces
    return replace(forces, other_readings=doubts.other_readings(table, found, uls_of))


def _together(readings: dict[str, Rows]) -> Rows:
    """Each reading gives combinations of its own, whose names end with its key."""
    cases: list[Case] = []
    parts = []
    for suffix, rows in readings.items():
        parts.append(Stations(rows.member, rows.combination + len(cases), rows.x, rows.values))
        cases += [Case(name + suffix, envelope=bool(rows.envelope[i])) for i, name in enumerate(rows.names)]
    return _rows(joined(parts), cases)


def _matched(table: ForceTable, model: Model, project: Project) -> tuple[ForceTable, BarMatch | None]:
    """Without a match, the table goes by its names. A program's workbook does so too if the project file maps them."""
    if not table.frame or not table.frame.bars:
        return table, None
    unplaced = replace(table, frame=replace(table.frame, bars=()))
    if table.program and (project.force_table.members or project.force_table.members_file):
        return unplaced, None
    match = match_bars(table.frame, model.members, rolls_known=table.rolls_known)
    if len(match.pieces.source) and not match.by_chance:
        return table, match
    if table.program:
        return replace(unplaced, findings=(*table.findings, matched_by_name(table))), None
    return (named, None) if (named := by_names(table, model, project)) else (table, match)


def _as_read(
    table: ForceTable, match: BarMatch | None, model: Model, project: Project, annex: Annex
) -> tuple[Forces, list[Case]]:
    log = Logbook(findings=list(table.findings), notes=list(table.notes))
    by_member = Owners([(member.id,) for member in model.members], log)
    if match and table.frame:
        if project.force_table.members or project.force_table.members_file:
            message = f"{table.source} is matched by geometry, so the member mapping under [force_table] is not used."
            log.find("force-setting-not-used", message, note=True)
        rows, cases = _by_geometry(match, table, model, project, annex, by_member)
    else:
        rows, cases = _by_label(table, model, project, annex, by_member)
    owners = np.flatnonzero(np.bincount(rows.owner))
    for text in table.assumptions:
        by_member.assume(owners, text)
    if table.program and not match:
        text = f"in the {table.program} it is taken to run the same way as in the model, with positive moments sagging"
        by_member.assume(owners, text)
    uls, sls = (rows.take(of_kind(cases, kind)[rows.case]) for kind in ("ULS", "SLS"))
    uls, sls = (in_member_axes(own, table, model, by_member) for own in (combine_extremes(uls, cases, by_member), sls))
    check_combinations(uls, cases, bool(table.program or table.frame), by_member)
    check_members_without_rows(uls, model, by_member)
    remarks = tuple(log.notes), log.assumptions, log.open_points, tuple(log.findings)
    forces = Forces(table.source, _rows(uls, cases), _rows(sls, cases), *remarks, sway_included=table.sway_included)
    if match and table.frame and not match.by_chance:
        matched = MatchedFrame(table.frame, match.pieces, table.unknown_releases)
        forces = replace(forces, supports=_supports(table.frame, match), matched=matched)
    return forces, cases


def _supports(frame: Frame, match: BarMatch) -> tuple[tuple[Vec, Six], ...]:
    held = (support for support in frame.supports if any(support.stiffness))
    return tuple((vec(np.add(frame.nodes[own.node].position, match.shift)), own.stiffness) for own in held)


def _by_label(
    table: ForceTable, model: Model, project: Project, annex: Annex, by_member: Owners
) -> tuple[Stations, list[Case]]:
    targets, extents = match_labels(table, model, project, by_member.log), Extents.of(model)
    if table.end_offsets:
        named = zip(table.labels, targets, strict=True)
        extents = extents.with_offsets((m, table.end_offsets.get(label, 0.0)) for label, t in named for m in t.members)
    # With the labels in the order of their members, the rows need sorting only once.
    order = sorted(range(len(targets)), key=lambda i: (targets[i].members, table.labels[i]))
    x = np.round(positions(table, targets, extents), 3) + 0.0
    rows = Stations(np.argsort(order)[table.label], table.case, x, table.values)
    targets = [targets[i] for i in order]
    remarks = Owners([[model.members[i].id for i in target.members] for target in targets], by_member.log)
    labels = ((table.labels[i], member) for i, ids in zip(order, remarks.members, strict=True) for member in ids)
    remarks.log.take_over(Remarks(open_points=dict(table.open_points)), labels)
    rows = with_ties_settled(rows.take(np.array([bool(t.members) for t in targets], bool)[rows.owner]).sorted())

    first = [target.members[0] if target.members else -1 for target in targets]
    elastic = _elastic_moments([member.section for member in model.members] + [None])
    level = np.array([member.z_axis[2] > FACES_UP for member in model.members] + [False])
    rows = align_shears(rows, _diagrams(table.cases), level[first], bool(table.program), remarks)
    rows, cases = _completed(rows, table, project, annex, elastic[first], remarks)
    is_uls = of_kind(cases, "ULS")
    report_unplaced_ends(rows, is_uls, np.append(extents.length, 0.0)[first], elastic[first], remarks)
    rows, unordered = place_rows(rows, targets, extents, bool(table.program), _diagrams(cases), elastic[first], remarks)
    rows, cases = as_envelopes(rows, cases, unordered[rows.owner] | forms_no_diagram(rows))

    is_uls = of_kind(cases, "ULS")
    check_gravity(rows.take((is_uls & _diagrams(cases))[rows.case]), level[:-1], by_member)
    return check_extent(rows, is_uls, extents, elastic, by_member), cases


def _by_geometry(
    match: BarMatch, table: ForceTable, model: Model, project: Project, annex: Annex, by_member: Owners
) -> tuple[Stations, list[Case]]:
    assert table.frame is not None
    bars = {bar.id: bar for bar in table.frame.bars}
    log = by_member.log
    of_bars = replace(log, assumptions={}, open_points=dict(table.open_points))  # shares the findings and notes
    by_bar = Owners([(label,) for label in table.labels], of_bars)
    rows = Stations(table.label, table.case, np.round(table.x, 3) + 0.0, table.values).sorted()
    rows = with_ties_settled(rows) if table.program else rows
    pieces = [
        (table.frame.bars[bar].id, int(member))
        for bar, member in zip(match.pieces.source, match.pieces.target, strict=True)
    ]
    sections = {label: model.members[member].section for label, member in pieces}
    elastic = _elastic_moments([bars[label].section or sections.get(label) for label in table.labels])
    rows = align_shears(rows, _diagrams(table.cases), np.zeros(len(table.labels), bool), True, by_bar)
    rows, cases = _completed(rows, table, project, annex, elastic, by_bar)

    completed = replace(table, cases=tuple(cases), label=rows.owner, case=rows.case, x=rows.x, values=rows.values)
    owner, case, x, values = table_to_members(completed, model.members, match)
    cut = {table.frame.bars[bar].id for bar in match.pieces.source[match.pieces.cut.any(axis=1)].tolist()}
    is_cut = np.array([label in cut for label in table.labels], bool)[rows.owner] & of_kind(cases, "ULS")[rows.case]
    report_loaded_spans(rows.take(is_cut), elastic, "which runs over several members", by_bar)
    log.take_over(match.log)
    log.findings += match.log.findings
    log.notes += match.log.notes
    log.take_over(of_bars, ((label, model.members[member].id) for label, member in pieces))
    rows = Stations(owner, case, x, values)
    elastic = _elastic_moments([member.section for member in model.members])
    extents = Extents.of(model).with_offsets((member, table.end_offsets.get(label, 0.0)) for label, member in pieces)
    return check_extent(rows, of_kind(cases, "ULS"), extents, elastic, by_member, by_geometry=True), cases


def _completed(
    rows: Stations, table: ForceTable, project: Project, annex: Annex, elastic: Floats, remarks: Owners
) -> tuple[Stations, list[Case]]:
    """Combinations only, with the envelopes among them flagged."""
    rows, cases = design_cases(rows, table, project, annex, elastic, remarks)
    rows = rows.take(~of_kind(cases, "load case")[rows.case])
    rows, cases = as_envelopes(rows, cases, forms_no_diagram(rows))
    is_uls = of_kind(cases, "ULS")
    report_misfits(rows, is_uls & _diagrams(cases), elastic, remarks)
    report_loaded_spans(rows.take((is_uls & ~_diagrams(cases))[rows.case]), elastic, "in an envelope", remarks)
    return rows, cases


def _diagrams(cases: Sequence[Case]) -> Bools:
    return np.array([not case.envelope for case in cases], bool)


def _elastic_moments(sections: Sequence[Section | None]) -> Floats:
    """About y and z, as the scale of what is a small moment; zero where the section is not known."""
    return LOWEST_YIELD * np.array([(s.Wel_y, s.Wel_z) if s else (0.0, 0.0) for s in sections]).reshape(-1, 2)


def _rows(rows: Stations, cases: list[Case]) -> Rows:
    used = np.bincount(rows.case, minlength=len(cases)) > 0
    kept = [case for case, is_used in zip(cases, used.tolist(), strict=True) if is_used]
    combination = (np.cumsum(used) - 1)[rows.case]
    names = tuple(case.name for case in kept)
    return Rows(rows.owner, combination, rows.x, np.ascontiguousarray(rows.values), names, ~_diagrams(kept))
