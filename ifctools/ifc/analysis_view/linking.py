"""Tie curve members to the physical members that they stand for, so that each member counts once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from checks.core.arrays import Ints
from checks.core.questions import Code, OpenPoint
from ifctools.geometry.axes import vec
from ifctools.ifc.analysis_view.bars import Curve, Structure
from ifctools.ifc.analysis_view.view import View, name_of
from ifctools.ifc.file.entities import Entity, entities_at, text_at
from ifctools.ifc.materials import STAINLESS
from ifctools.model.analytical.frame import Bar, Frame
from ifctools.model.analytical.lines import bar_lines, member_lines, take
from ifctools.model.analytical.matching import match_lines
from ifctools.model.analytical.members import member_from_bars
from ifctools.model.analytical.notes import some_names
from ifctools.model.analytical.shift import find_shift
from ifctools.model.elements import Finding, Member, Skipped
from ifctools.model.model import Model

Links = dict[int, set[str]]  # by the STEP id of a curve member, the ids of its physical elements


def link(view: View, structure: Structure, model: Model, frame: Frame) -> tuple[Frame, Links]:
    """Set `Bar.member`, from the file's relations or else from geometry, and fill in sections that bars lack.

    A bar that runs along several members is left without one. A steel curve member with no physical element is its own.
    """
    links = _related(view, model)
    bodies = [member for member in model.members if member.length > 0]
    steel = np.array([i for i, bar in enumerate(frame.bars) if bar.steel], dtype=np.int64)
    if bodies and len(steel):
        frame = _placed(view, frame, steel, bodies)
        links = _by_geometry(frame, [i for i in steel.tolist() if frame.bars[i].entity not in links], bodies) | links
    skipped = {each.id for each in model.skipped}
    bars = (_owned(bar, links.get(bar.entity), structure, model, skipped) for bar in frame.bars)
    return replace(frame, bars=tuple(bars)), links


def _owned(bar: Bar, owners: set[str] | None, structure: Structure, model: Model, skipped: set[str]) -> Bar:
    if owners is None:
        return replace(bar, member=structure.curves[bar.entity].id if bar.steel else None)
    if len(owners) == 1 and (owner := min(owners)) in model.index:
        member = model.member(owner)
        if not (bar.steel or member.grade or member.grade_labels):  # only the bar tells what they are made of
            return bar
        section, grade = bar.section or member.section, bar.grade or member.grade
        return replace(bar, member=member.id, steel=True, section=section, grade=grade)
    return replace(bar, steel=False) if owners and owners <= skipped else bar


def _related(view: View, model: Model) -> Links:
    member_of = {entity: member.id for member in model.members for entity in member.entities}
    skipped = {each.id for each in model.skipped}
    pairs: list[tuple[Entity, Entity]] = []
    for ifc_class, physical, analytical in (
        ("IfcRelAssignsToProduct", 6, 4),
        ("IfcRelConnectsStructuralElement", 4, 5),
    ):
        for relation in view.all(ifc_class):
            pairs += [(a, b) for a in entities_at(relation, physical) for b in entities_at(relation, analytical)]
    links: Links = defaultdict(set)
    for element, curve in (*pairs, *(pair[::-1] for pair in pairs)):
        if curve.is_a("IfcStructuralCurveMember"):
            if element.id() in member_of:
                links[curve.id()].add(member_of[element.id()])
            elif text_at(element, 0) in skipped:
                links[curve.id()].add(text_at(element, 0))
    return dict(links)


def _placed(view: View, frame: Frame, steel: Ints, bodies: list[Member]) -> Frame:
    shift = find_shift(take(bar_lines(frame), steel), member_lines(bodies))
    if shift.rival is not None or not shift.vector.any():
        return frame
    by = ", ".join(f"{round(c) / 1000:.3f}" for c in shift.vector)
    message = f"The analysis view was shifted by ({by}) m to meet the members. Confirm that the origins differ so."
    view.findings.append(Finding("shifted-origin", message, severity="note"))
    return replace(frame, nodes=tuple(replace(n, position=vec(n.position + shift.vector)) for n in frame.nodes))


def _by_geometry(frame: Frame, loose: list[int], bodies: list[Member]) -> Links:
    if not loose:
        return {}
    sections = [frame.bars[i].section for i in loose], [member.section for member in bodies]
    matching = match_lines(take(bar_lines(frame), np.array(loose)), member_lines(bodies), *sections)
    links: Links = defaultdict(set)
    for stretch in matching.stretches:
        links[frame.bars[loose[stretch.bar]].entity].add(bodies[stretch.member].id)
    for bars, _ in matching.ambiguous:
        links.update({frame.bars[loose[i]].entity: set() for i in bars})
    return dict(links)


def members_of(view: View, structure: Structure, model: Model, frame: Frame, links: Links) -> Model:
    """The model with its physical members completed from their bars, and the other curve members added or skipped."""
    curves_of: dict[str, list[Curve]] = defaultdict(list)
    skipped = [*model.skipped, *structure.skipped]
    other_material: dict[str, str] = {}
    for key, curve in structure.curves.items():
        bar = frame.bars[curve.chain.bars[0]]
        if bar.member is not None:
            curves_of[bar.member].append(curve)
        elif key not in links:
            skipped.append(Skipped(curve.id, curve.make_up.substance.kind or "not steel", name_of(curve.entity)))
        elif not bar.steel and len(links[key]) == 1:
            other_material[min(links[key])] = curve.make_up.substance.kind or "not steel"
    physical = []
    for member in model.members:
        if member.id in curves_of:
            physical.append(_physical(member, curves_of[member.id], frame))
        elif kind := other_material.get(member.id):
            skipped.append(Skipped(member.id, f"{kind}, by its analytical member", member.name))
        else:
            physical.append(member)
    own = [_analytical(curves, frame) for key, curves in curves_of.items() if key not in model.index]
    view.findings += _findings(own, curves_of, has_physical=bool(model.members))
    return replace(model, members=(*physical, *own), skipped=tuple(skipped))


def _findings(own: list[Member], curves_of: dict[str, list[Curve]], has_physical: bool) -> Iterator[Finding]:
    """About the members that only the analysis view has."""
    if own and has_physical:
        message = (
            f"{some_names(member.name for member in own)} of the analysis view have no physical element, and count as "
            "members of their own. Relate them to their elements if they have any."
        )
        yield Finding("analysis-only-members", message, tuple(member.id for member in own))
    contradictions = defaultdict(list)
    for member in own:
        if text := curves_of[member.id][0].make_up.contradiction:
            contradictions[text].append(member.id)
    for text, ids in contradictions.items():
        message = f"{text.rstrip('.')}. The geometry is used: correct the name or the profile."
        yield Finding("name-contradicts-geometry", message, tuple(ids))


def _analytical(curves: list[Curve], frame: Frame) -> Member:
    first = curves[0]
    drawn, substance = first.make_up.drawn, first.make_up.substance
    assumptions = [*drawn.assumptions, *substance.assumptions, *(text for c in curves for text in c.assumptions)]
    if first.make_up.centroid.any():
        y, z = first.make_up.centroid
        assumptions.append(f"its cardinal point puts the centroid at y = {y + 0:.0f}, z = {z + 0:.0f} mm from its edge")
    open_points = [point for curve in curves for point in curve.open_points]
    if substance.kind == STAINLESS:
        open_points.append(
            OpenPoint(Code.NOT_COVERED, "stainless steel is outside EN 1993-1-1. Check it to EN 1993-1-4")
        )
    fields: dict[str, Any] = {"form": "curved"} if len(first.axes) > 1 else {}
    if any(curve.make_up.tapers for curve in curves):
        fields["form"] = "tapered"
    return member_from_bars(
        first.id,
        name_of(first.entity),
        [frame.bars[bar] for curve in curves for bar in curve.chain.bars],
        frame.nodes,
        ifc_class=first.entity.is_a(),
        entities=tuple(curve.entity.id() for curve in curves),
        section_labels=drawn.labels,
        grade_labels=substance.labels,
        section_source=drawn.source,
        grade_source=substance.source,
        assumptions=tuple(dict.fromkeys(assumptions)),
        open_points=tuple(dict.fromkeys(open_points)),
        **fields,
    )


def _physical(member: Member, curves: list[Curve], frame: Frame) -> Member:
    """An element without a body takes the geometry of its bars; one without a grade takes theirs."""
    bars = _analytical(curves, frame)
    member = replace(member, entities=member.entities + bars.entities)
    if member.grade and bars.grade and member.grade.fy != bars.grade.fy:
        weaker = min(member, bars, key=lambda each: each.grade.fy if each.grade else 0)
        note = f"it is {member.grade.name} but its analytical member {bars.grade.name}: the weaker is taken"
        member = replace(member, grade=weaker.grade, grade_source=weaker.grade_source)
        member, bars = member.assuming(note), bars.assuming(note)
    if member.length == 0:
        return _with_geometry_of(bars, member)
    for curve in curves:
        member = member.assuming(*curve.assumptions).asking(*curve.open_points)
    if member.grade:
        return member
    member = replace(member, grade_labels=tuple(dict.fromkeys(member.grade_labels + bars.grade_labels)))
    if bars.grade and len({frame.bars[bar].grade for curve in curves for bar in curve.chain.bars}) == 1:
        notes = (*curves[0].make_up.substance.assumptions, "the grade is that of its analytical member")
        return replace(member.assuming(*notes), grade=bars.grade, grade_source=bars.grade_source)
    return member


def _with_geometry_of(bars: Member, member: Member) -> Member:
    return replace(
        bars,
        **{key: getattr(member, key) for key in ("id", "name", "ifc_class", "entities", "tag", "marks", "assembly")},
        section_labels=tuple(dict.fromkeys(bars.section_labels + member.section_labels)),
        grade_labels=tuple(dict.fromkeys(member.grade_labels + bars.grade_labels)),
        grade=member.grade or bars.grade,
        grade_source=member.grade_source if member.grade else bars.grade_source,
        assumptions=(*bars.assumptions, "it has no body: its geometry is that of its analytical members"),
        open_points=(*bars.open_points, *(p for p in member.open_points if p.code is not Code.NO_GEOMETRY)),
    )
