"""Stored member results as force diagrams."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.questions import Code, OpenPoint, Remarks
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.ifc.analysis_view.bars import Curve, Structure
from ifctools.ifc.analysis_view.conventions import Stored, Verdict, decide
from ifctools.ifc.analysis_view.groups import Groups
from ifctools.ifc.analysis_view.loads import activity_targets, position_on, samples
from ifctools.ifc.analysis_view.view import View, name_of
from ifctools.ifc.file.entities import MALFORMED, Entity, cause_of
from ifctools.ifc.file.properties import related
from ifctools.model.analytical.chain import on_bars
from ifctools.model.analytical.frame import Frame, LineLoad, NodeLoad
from ifctools.model.analytical.notes import some_names
from ifctools.model.analytical.statics import Span
from ifctools.model.analytical.topology import ON_LINE
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable

GRAVITY = 9.81  # N/kg
MIN_DIAGRAM = 5  # stations that show a diagram without its loads

Factors = tuple[tuple[str, float], ...]
_Loads = dict[tuple[str, tuple[str, int]], list[Any]]  # by case, and by the node or bar that carries them
_Lost = list[tuple[Curve, str]]  # members with unreadable results, and the cause
_Stations = dict[tuple[int, int], list[tuple[float, Floats]]]  # by case and member


@dataclass(frozen=True, slots=True)
class _Record:
    """The stored forces of one member in one case."""

    case: int
    curve: Curve
    x: Floats
    values: Floats
    span: Span

    @property
    def after(self) -> Bools:
        """The second of two rows at a station, and the last row, lie after a point load there."""
        return np.append(False, (self.x[1:] == self.x[:-1]) | (self.x[1:] == self.x[-1]))


def read_results(view: View, structure: Structure, groups: Groups, frame: Frame, source: str) -> ForceTable | None:
    cases, found, lost = _collect(view, structure, groups)
    if lost:
        message = f"Stored results of {some_names(name_of(curve.entity) for curve, _ in lost)} cannot be read"
        view.findings.append(Finding("unreadable-analysis-item", f"{message}: {lost[0][1]}. Export them again."))
    if not found:
        return None
    factors = list(cases.values())
    loads: _Loads = defaultdict(list)
    for load in frame.loads:
        place = ("node", load.node) if isinstance(load, NodeLoad) else ("bar", load.bar)
        loads[load.case, place].append(load)
    records = []
    for (case, key), stations in sorted(found.items()):
        curve, stations = structure.curves[key], sorted(stations, key=lambda station: station[0])
        x, values = np.array([x for x, _ in stations]), np.array([values for _, values in stations])
        records.append(_Record(case, curve, x, values, _span(frame, curve, factors[case], loads)))
    verdict = decide(_stored(frame, records, factors, loads), view.global_axes)
    if verdict.plausible.mean() < 0.5:
        message = (
            "The stored member forces are in equilibrium neither as end actions nor as diagrams, so they are not "
            "used. Give the forces as a table, or analyse the frame."
        )
        view.findings.append(Finding("stored-results-unclear", message, severity="error"))
        return None
    return _with_doubts(_table(source, frame, structure, tuple(cases), records, verdict), frame, records, verdict, lost)


def _collect(view: View, structure: Structure, groups: Groups) -> tuple[dict[Case, Factors], _Stations, _Lost]:
    targets, result_groups = activity_targets(view), related(view.file, "IfcRelAssignsToGroup", many=4, one=6)
    cases: dict[Case, Factors] = {}
    numbers: dict[int, int] = {}
    found: _Stations = defaultdict(list)
    lost: _Lost = []
    for reaction in view.all("IfcStructuralReaction"):
        curve = structure.curves.get(targets[reaction.id()].id()) if reaction.id() in targets else None
        try:
            if curve is None or not (stations := _stations(view, curve, reaction)):
                continue
            group = result_groups.get(reaction.id())
            key = group.id() if group else 0
            if key not in numbers:
                case, factors = _case(groups, group)
                case = Case(f"{case.name} #{key}", case.kind) if case in cases else case
                numbers[key], cases[case] = len(cases), factors
            found[numbers[key], curve.entity.id()] += stations
        except MALFORMED as error:
            if curve is not None:
                lost.append((curve, cause_of(error)))
    return cases, found, lost


def _stations(view: View, curve: Curve, reaction: Entity) -> list[tuple[float, Floats]]:
    """Empty for displacements and distributed reactions."""
    if reaction.is_a("IfcStructuralPointReaction"):
        if not reaction.AppliedLoad.is_a("IfcStructuralLoadSingleForce"):
            return []
        return [(position_on(curve, view.vertex(reaction))[0], view.single_force(reaction.AppliedLoad))]
    x, values = samples(view, curve, reaction)
    if not values[0].is_a("IfcStructuralLoadSingleForce"):
        return []
    if not all(value.is_a("IfcStructuralLoadSingleForce") for value in values):
        raise Unreadable("they mix forces with other values")
    return [(round(each, 3), view.single_force(value)) for each, value in zip(x, values, strict=True)]


def _case(groups: Groups, result_group: Entity | None) -> tuple[Case, Factors]:
    load_group = getattr(result_group, "ResultForLoadGroup", None)
    if load_group is None:
        return Case(name_of(result_group) if result_group else "Results", "unknown"), ()
    if combination := groups.combinations.get(load_group.id()):
        return Case(combination.name, combination.limit_state or "unknown"), combination.factors
    name = groups.case_name(load_group) or name_of(load_group)
    return Case(name, "load case"), ((name, 1.0),)


def _span(frame: Frame, curve: Curve, factors: Factors, loads: _Loads) -> Span:
    bar = curve.chain.bars[0]
    acting = [(load, factor) for case, factor in factors for load in loads.get((case, ("bar", bar)), ())]
    section, weights = frame.bars[bar].section, {c.name: c.self_weight for c in frame.cases if any(c.self_weight)}
    for case, factor in factors:
        if section is not None and case in weights:
            q = vec(np.array(weights[case]) * section.mass_per_mm * GRAVITY)
            acting.append((LineLoad(case, bar, 0.0, curve.chain.length, q, q), factor))
    return Span(curve.axes[0], acting)


def _ends_at_nodes(frame: Frame, records: list[_Record]) -> dict[tuple[int, int], list[tuple[int, Vec]]]:
    """By case and node: the row and the offset of each bar that meets it. Only nodes where all have a row."""
    ends: dict[tuple[int, int], list[tuple[int, Vec]]] = defaultdict(list)
    for record, first in zip(records, accumulate((len(record.x) for record in records), initial=0), strict=False):
        head, tail = frame.bars[record.curve.chain.bars[0]], frame.bars[record.curve.chain.bars[-1]]
        if len(record.x) > 1 and record.x[0] <= ON_LINE:
            ends[record.case, head.start].append((first, head.offset_start))
        if len(record.x) > 1 and record.x[-1] >= record.curve.chain.length - ON_LINE:
            ends[record.case, tail.end].append((first + len(record.x) - 1, tail.offset_end))
    meeting = Counter(node for bar in frame.bars for node in (bar.start, bar.end, *bar.inner_nodes))
    return {(case, node): rows for (case, node), rows in ends.items() if len(rows) == meeting[node]}


def _stored(frame: Frame, records: list[_Record], factors: list[Factors], loads: _Loads) -> Stored:
    counts, tested = [len(record.x) for record in records], _ends_at_nodes(frame, records)
    number, lever, applied = np.full(sum(counts), -1), np.zeros((sum(counts), 3)), np.zeros((len(tested), 6))
    for i, (case, node) in enumerate(tested):
        for row, offset in tested[case, node]:
            number[row], lever[row] = i, offset
        for name, factor in factors[case]:
            applied[i] += factor * np.sum([load.force for load in loads.get((name, ("node", node)), ())], axis=0)
    held = {support.node: support.stiffness for support in frame.supports}
    return Stored(
        np.repeat(np.arange(len(records)), counts),
        np.concatenate([record.x for record in records]),
        np.vstack([record.values for record in records]),
        np.array([r.curve.axes[r.curve.chain.locate(x)[0]] for r in records for x in r.x.tolist()]),
        np.repeat([len(record.curve.axes) == 1 for record in records], counts),
        np.vstack([record.span.effect(record.x, record.after) for record in records]),
        number,
        lever,
        applied,
        np.array([held.get(node, (0.0,) * 6) for _, node in tested]).reshape(-1, 6) == 0,
    )


def _table(
    source: str, frame: Frame, structure: Structure, cases: tuple[Case, ...], records: list[_Record], verdict: Verdict
) -> ForceTable:
    stored = np.split(verdict.rows, np.cumsum([len(record.x) for record in records])[:-1])
    diagrams = [
        record.span.diagram(record.x, record.after, rows) if balanced else (record.x, rows)
        for record, rows, balanced in zip(records, stored, verdict.balanced, strict=True)
    ]
    counts = [len(x) for x, _ in diagrams]
    number = {key: i for i, key in enumerate(structure.curves)}
    label = np.repeat([number[record.curve.entity.id()] for record in records], counts)
    case = np.repeat([record.case for record in records], counts)
    x, values = (np.concatenate(column) for column in zip(*diagrams, strict=True))
    notes = [f"Equilibrium shows the stored forces to be {verdict.reading}."]
    if verdict.balanced.any():
        notes.append("Where they balance the applied loads, the diagrams between them follow from those loads.")
    table = ForceTable(source, (), cases, label, case, x, values, notes=tuple(notes), unsettled_signs=verdict.unsettled)
    return on_bars(table, [curve.chain for curve in structure.curves.values()], frame)


def _with_doubts(table: ForceTable, frame: Frame, records: list[_Record], verdict: Verdict, lost: _Lost) -> ForceTable:
    findings, assumptions = [], []
    if verdict.unsettled:
        text = f"stored forces are taken as {verdict.reading}, but equilibrium also allows other signs"
        findings.append(Finding("stored-results-signs", f"The {text}. Compare one member with the analysis program."))
        assumptions.append(text)
    reasons = [(curve, f"some stored results cannot be read, because {why}. Export them again") for curve, why in lost]
    tested = zip(records, verdict.plausible, strict=True)
    unbalanced = [record for record, fits in tested if not fits and len(record.curve.axes) == 1]
    text = "not in equilibrium with the loads in the file. Export the loads too, or more stations"
    reasons += [(record.curve, f"its stored forces are {text}") for record in unbalanced if len(record.x) < MIN_DIAGRAM]
    if unbalanced:
        names = some_names(name_of(record.curve.entity) for record in unbalanced)
        findings.append(Finding("stored-results-unbalanced", f"The stored forces of {names} are {text}."))
    remarks: Remarks[str] = Remarks()
    for curve, reason in reasons:
        remarks.ask((frame.bars[bar].id for bar in curve.chain.bars), OpenPoint(Code.FORCES_INCOMPLETE, reason))
    return replace(table, findings=tuple(findings), assumptions=tuple(assumptions), open_points=remarks.open_points)
