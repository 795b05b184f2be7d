"""The result of one connection, with what a report shows of it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.figure import Figure, Trace
from checks.core.questions import Code, OpenPoint
from checks.core.result import Check, Facts, Step, governing
from checks.joints import JointForces, JointOutcome
from checks.members.inputs import COMPONENTS
from ifctools.analysis.result import JointBehaviour
from ifctools.joints.connection import Connection
from ifctools.joints.nodes import Nodes
from ifctools.verify.joints.forces import Loading
from ifctools.verify.joints.places import Named
from ifctools.verify.report import JointResult

_PLIES = {"plate_shear", "plate_bending", "block_tearing", "web_shear", "notch", "support_shear", "detailing"}
_BOLTS = {"bolt_shear", "detailing"}
_MOST_POINTS = 200


def _independent(joint: Connection, outcome: JointOutcome) -> tuple[Check, ...]:
    """The checks that none of the missing values enters."""
    checks = outcome.checks
    if Code.WELD_SIZE in joint.missing:
        checks = tuple(check for check in checks if check.id != "weld")
    if Code.BOLT_GRADE in joint.missing:
        checks = tuple(check for check in checks if outcome.properties.pinned and check.id in _PLIES)
    if Code.GRADE in joint.missing:
        checks = tuple(check for check in checks if check.id in _BOLTS)
    return checks


def _proven(joint: Connection, checks: tuple[Check, ...]) -> tuple[tuple[Check, ...], list[OpenPoint]]:
    """A check that fails on the worst value of something unknown proves nothing, and gives way to its question."""
    failed = [check.id for check in checks if check.utilisation > 1]
    doubts = {g.point: ids for g in joint.guesses if (ids := [i for i in failed if g.checks is None or i in g.checks])}
    dropped = {check_id for ids in doubts.values() for check_id in ids}
    return tuple(check for check in checks if check.id not in dropped), list(doubts)


def has_strengths(joint: Connection) -> bool:
    return joint.missing <= {Code.WELD_SIZE, Code.PLATE_GRADE}


def _facts(joint: Connection, outcome: JointOutcome, checks: tuple[Check, ...]) -> Facts:
    """The stiffness depends on no strength."""
    facts = {key: value for key, value in outcome.facts.items() if has_strengths(joint) or key == "Sj_ini_kNm_per_rad"}
    if Code.WELD_SIZE in joint.missing and governing(checks) is not governing(outcome.checks):
        facts.pop("governing_component", None)
    if joint.detail is None or (bolting := joint.rules.bolts(joint.detail)) is None:
        return facts
    grade = "" if Code.BOLT_GRADE in joint.missing else f" {bolting.bolt.grade}"
    bolts = f"{bolting.number} M{bolting.bolt.d:g}{grade}"
    return {"plate_mm": joint.rules.size(joint.detail), "bolts": bolts, **facts}


def classified(joint: Connection, outcome: JointOutcome, nodes: Nodes) -> JointBehaviour:
    """For forces that come from elsewhere: the class of 5.2.2.5, where the member spans between two nodes."""
    spring = outcome.properties.spring
    if spring is None or joint.far or joint.tip.is_stub or not nodes.at(joint.tip.other_end):
        return JointBehaviour({})
    found = spring.stiffness_class(joint.tip.member.length, True, spring.Mj_hogging >= spring.Mj_sagging)
    note = f"by its stiffness the joint is {found} for this span: the forces are taken to allow for that"
    return JointBehaviour({"class_if_braced": found}, () if found == "rigid" else (note,))


def result_of(
    named: Named, label: str, outcome: JointOutcome, loading: Loading, behaviour: JointBehaviour, annex: Annex
) -> JointResult:
    joint = named.connection
    assert joint is not None
    checks, unproven = _proven(joint, _independent(joint, outcome))
    found = (*(asked for point in outcome.open_points for asked in joint.prompts.get(point.code, [point])), *unproven)
    if outcome.checks and not has_strengths(joint):
        found = tuple(point for point in found if point.code is Code.MOMENT_AT_PIN)
    assumptions = (*joint.assumptions, *behaviour.assumptions)
    if has_strengths(joint) or checks:
        assumptions += (*(outcome.assumptions if has_strengths(joint) else ()), *loading.assumptions)
        if Code.WELD_SIZE in joint.missing and has_strengths(joint) and outcome.facts:
            assumptions += ("until their size is given, the welds are taken neither to govern nor to stiffen a plate",)
    return JointResult(
        id=named.id,
        kind=joint.kind,
        position=named.position,
        members=named.members,
        parts=tuple(part.id for part in joint.parts),
        type=label,
        checks=tuple(checks),
        open_points=tuple(dict.fromkeys((*joint.open_points, *found, *loading.open_points))),
        assumptions=tuple(dict.fromkeys(assumptions)),
        facts={**_facts(joint, outcome, checks), **behaviour.facts},
        inputs=partial(_inputs, joint, outcome, loading.forces, governing(checks), annex),
        figures=partial(_figures, joint, outcome, loading.forces),
    )


def _inputs(
    joint: Connection, outcome: JointOutcome, forces: JointForces | None, worst: Check | None, annex: Annex
) -> list[Step]:
    steps = list(dict.fromkeys(joint.inputs))
    if joint.face.slope:
        steps.append(Step("slope", round(math.degrees(joint.face.slope), 1), "°", source="geometry of the members"))
    if joint.detail is None:
        return steps
    factors = {"γM0": "gamma_M0", "γM1": "gamma_M1", "γM2": "gamma_M2_joints", **dict(joint.rules.partial_factors)}
    if any(check.id == "slip" for check in outcome.checks):
        factors |= {"γM3": "gamma_M3", "γM3,ser": "gamma_M3_ser"}
    for symbol, key in factors.items():
        steps.append(Step(symbol, getattr(annex, key), source=f"annex {annex.code}: {annex.sources[key]}"))
    if forces and worst and worst.combination:
        steps += _face_forces(forces, worst.combination)
    if has_strengths(joint):
        steps += [
            Step(c.name, c.resistance, c.unit, clause=c.clause, source=c.note) for c in outcome.properties.components
        ]
    return [*steps, *outcome.properties.steps]


def _face_forces(forces: JointForces, name: str) -> Iterator[Step]:
    rows = forces.values[[i for i, each in enumerate(forces.names) if each == name]]
    source = f"forces of {name}, at the face" + "; the largest of its rows" * (len(rows) > 1)
    for symbol, column in zip(COMPONENTS, rows.T.tolist(), strict=True):
        yield Step(f"{symbol},Ed", max(column, key=abs) + 0.0, "Nmm" if symbol[0] == "M" else "N", source=source)


def _figures(joint: Connection, outcome: JointOutcome, forces: JointForces | None) -> list[Figure]:
    figures = [figure for figure in outcome.properties.figures if figure.to_scale or has_strengths(joint)]
    if forces is None:
        return figures
    rows = forces.values if forces.service is None else forces.values[~forces.service]
    moments = np.unique(np.abs(rows[np.isfinite(rows).all(axis=1), 4:]).round() / 1e6, axis=0)
    largest = moments[np.argsort(-moments.sum(axis=1))[:_MOST_POINTS]]
    demand = Trace("design moments", tuple((Mip, Mop) for Mip, Mop in largest.tolist()), "marker")
    return [figure if figure.to_scale else _with_demand(figure, demand) for figure in figures]


def _with_demand(figure: Figure, demand: Trace) -> Figure:
    """The interaction gets every pair of moments, and the moment-rotation curve the largest in-plane one."""
    if not figure.y_title.startswith("Mop"):
        M = max((Mip for Mip, _ in demand.points), default=0.0)
        last = max((x for trace in figure.traces for x, _ in trace.points), default=0.0)
        demand = Trace("largest design moment", ((0.0, M), (last, M)), "dashed")
    return replace(figure, traces=(*figure.traces, demand))
