"""Build the structure from the model, the project file and the joints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.lines import bar_lines
from ifctools.model.elements import Member
from ifctools.model.end_joint import End, EndJoint
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.structure.continuous import with_continuous_members
from ifctools.structure.modelling.ends import with_ends
from ifctools.structure.modelling.from_graph import from_graph
from ifctools.structure.modelling.places import Places
from ifctools.structure.modelling.skeleton import Skeleton, from_analysis_model
from ifctools.structure.modelling.supports import with_supports
from ifctools.structure.shown_supports import bearings_of, on_its_base
from ifctools.structure.stiffeners import web_stiffeners
from ifctools.structure.structural_model import Held, Origin, Stops, StructuralModel
from ifctools.structure.surroundings import surroundings

FLAT = 1.0  # mm across a plane frame
SAME_STOP = 5.0  # mm
SNAP = 100.0  # mm within which a stated restraint is at a joint or an end
ONE_WAY = ("tension-only", "compression-only")


def build_structure(
    model: Model,
    project: Project,
    rules: Mapping[str, MemberRule],
    joints: Mapping[tuple[str, End], EndJoint],
    further: Sequence[Held] = (),
) -> StructuralModel:
    """`rules` and `joints` are by member id, and `further` are supports. The model must have members."""
    log, around = Logbook(), surroundings(model, rules)
    bearings = bearings_of(model, around.bearings)
    places = Places(model, project, _skeleton(model, project, rules, log), log)
    skeleton, origins = with_supports(
        places, rules, (*(on_its_base(held, model, joints) for held in bearings.sure), *further)
    )
    skeleton, connections = with_ends(skeleton, rules, joints, project.analysis, log)
    frame, count = skeleton.frame, len(model.members)
    stops = _stops(skeleton)
    stops, restraints = _with_restraints(stops, model, rules, max(len(frame.nodes), stops.node.max(initial=0) + 1))
    supports = np.zeros((max(len(frame.nodes), stops.node.max(initial=0) + 1), 6))
    for support in frame.supports:
        supports[support.node] += support.stiffness
    origin = np.full(len(supports), Origin.MODELLED)
    origin[list(origins)] = list(origins.values())
    behaviour = np.full(count, "beam", dtype=object)
    behaviour[skeleton.pieces.target] = [frame.bars[bar].behaviour for bar in skeleton.pieces.source.tolist()]
    structure = StructuralModel(
        members=model.members,
        skeleton=skeleton,
        connections=tuple(connections),
        stops=stops,
        signs=np.ones((count, 3)),
        truss=behaviour != "beam",
        one_way=np.isin(behaviour, ONE_WAY),
        supports=supports,
        support_origin=origin,
        restraints=restraints,
        decks=around.decks,
        offered=tuple(bearings.offered),
        web_plates=web_stiffeners(model),
        seats=tuple((b.member, b.x, b.length) for b in around.bearings if b.length),
        plane=_plane(project, model.frame),
        log=log,
    )
    return with_continuous_members(structure)


def _skeleton(model: Model, project: Project, rules: Mapping[str, MemberRule], log: Logbook) -> Skeleton:
    """The model's own frame, or else one from the graph."""
    if model.frame and model.frame.bars:
        return from_analysis_model(model, model.frame, log)
    rods = {key for key, rule in rules.items() if rule.behaviour in ONE_WAY}
    return from_graph(model, rods, project.analysis.eccentricities, log)


def _plane(project: Project, frame: Frame | None) -> int | None:
    """A model that calls itself plane need not hold its nodes across that plane."""
    if project.analysis.plane or not (frame and frame.in_plane and frame.nodes):
        return {"XZ": 1, "YZ": 0, None: None}[project.analysis.plane]
    along_x, along_y, _ = np.ptp([node.position for node in frame.nodes], axis=0) > FLAT
    return 1 if not along_y else None if along_x else 0


def _stops(skeleton: Skeleton) -> Stops:
    """Both ends of each piece of a bar, and the nodes along it. Where a bar runs on into another member, a new node."""
    frame, pieces = skeleton.frame, skeleton.pieces
    node = np.array([(bar.start, bar.end) for bar in frame.bars], dtype=np.int64).reshape(-1, 2)[pieces.source]
    fixity = np.array([(bar.fixity_start, bar.fixity_end) for bar in frame.bars], dtype=float).reshape(-1, 2, 6)
    fixity[[bar.behaviour != "beam" for bar in frame.bars], :, 4:] = 0.0
    origin = np.full(fixity.shape[:2], Origin.MODELLED if skeleton.stated else Origin.STATED)
    origin[tuple(np.array([*skeleton.assumed], dtype=np.int64).reshape(-1, 2).T)] = Origin.ASSUMED
    fixity, origin = fixity[pieces.source], origin[pieces.source]
    rolled = np.abs(pieces.turn[:, 1]) > MOSTLY_ALONG
    fixity[rolled] = fixity[rolled][:, :, [0, 2, 1, 3, 5, 4]]
    cuts = (pieces.source[:, None] + 1j * np.round(pieces.source_x / SAME_STOP))[pieces.cut]
    node[pieces.cut], fixity[pieces.cut] = len(frame.nodes) + np.unique(cuts, return_inverse=True)[1], np.inf
    at_ends = pieces.target.repeat(2), pieces.target_x.ravel(), node.ravel(), fixity.reshape(-1, 6), origin.ravel()
    return _joined(at_ends, *_inner_nodes(skeleton))[0]


def _inner_nodes(skeleton: Skeleton) -> tuple[Ints, Floats, Ints]:
    frame, pieces = skeleton.frame, skeleton.pieces
    pairs = [(i, node) for i, bar in enumerate(pieces.source.tolist()) for node in frame.bars[bar].inner_nodes]
    if not pairs:
        return pieces.target[:0], np.zeros(0), pieces.target[:0]
    (piece, node), lines = np.array(pairs).T, bar_lines(frame)
    bar, (low, high), (first, last) = pieces.source[piece], pieces.source_x[piece].T, pieces.target_x[piece].T
    along = ((np.array([frame.nodes[i].position for i in node]) - lines.start[bar]) * lines.x[bar]).sum(axis=1)
    on = (along > low - SAME_STOP) & (along < high + SAME_STOP)
    return pieces.target[piece][on], (first + (along - low) / (high - low) * (last - first))[on], node[on]


def _joined(known: Sequence[Any], member: Ints, x: Floats, node: Ints) -> tuple[Stops, Ints]:
    """`known` are the first five columns of `Stops`; the rest add places that members run through.

    Each member keeps one stop at a node. Also returns the stop of each place that was given.
    """
    added = member, x, node, np.full((len(x), 6), np.inf), np.full(len(x), Origin.STATED)
    member, x, node, fixity, origin = (np.concatenate(pair) for pair in zip(known, added, strict=True))
    _, first, which = np.unique(member * (node.max(initial=0) + 1) + node, return_index=True, return_inverse=True)
    order = np.lexsort((x[first], member[first]))
    stops = Stops(member, x, node, fixity, origin, member, x).take(first[order])
    stops.fixity[~stops.end] = np.inf
    for crowded in stops.bays[np.diff(stops.x)[stops.bays] < SAME_STOP].tolist():
        stops.x[crowded + 1] = max(stops.x[crowded + 1], stops.x[crowded] + SAME_STOP)
    return replace(stops, s=stops.x), np.argsort(order)[which]


def _on_member(member: Member, places_m: Sequence[float]) -> Sequence[float]:
    part = member.length_of
    return [x - part.start / 1000 for x in places_m if part.has(1000 * x)] if part else places_m


def _with_restraints(stops: Stops, model: Model, rules: Mapping[str, MemberRule], nodes: int) -> tuple[Stops, Ints]:
    """Also the stops of `restraints_m`."""
    first = stops.member.searchsorted(np.arange(len(model.members) + 1))
    places: list[tuple[int, float, int]] = []
    for key, rule in rules.items():
        if key not in model.index or not rule.restraints_m:
            continue
        own = slice(first[member := model.index[key]], first[member + 1])
        known = dict(zip(stops.x[own].tolist(), stops.node[own].tolist(), strict=True))
        for x_m in _on_member(model.members[member], rule.restraints_m) if known else ():
            x = min(known) if x_m <= 0 else max(known) if 1000 * x_m >= model.members[member].length else 1000 * x_m
            nearest = min(known, key=lambda at: abs(at - x))
            x = nearest if abs(nearest - x) <= SNAP or not min(known) < x < max(known) else x
            places.append((member, x, known.setdefault(x, nodes + len(places))))
    if not places:
        return stops, stops.member[:0]
    old = stops.member, stops.x, stops.node, stops.fixity, stops.origin
    merged, number = _joined(old, *map(np.array, zip(*places, strict=True)))
    return merged, number[len(stops) :]
