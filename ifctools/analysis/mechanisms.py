"""Mechanisms as questions, and the frame whose ends are pinned wherever that leaves it standing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.questions import Answer, Code, OpenPoint
from ifctools.analysis.solver.free_modes import free_movements, with_holds
from ifctools.analysis.solver.mechanism import MechanismError
from ifctools.analysis.solver.mesh import Mesh, build_mesh
from ifctools.forces.logbook import Logbook, sentence
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.end_joint import End
from ifctools.structure.modelling.substructures import Substructure, supported_substructures
from ifctools.structure.structural_model import Held, Origin, StructuralModel
from ifctools.structure.support_rules import ask_once, names_at, support_rules

# How readily a hold is put at a node, against one sideways at a joint.
AT_BEARING, UNDER_JOINT = 3.0, 0.5
NO_TORSION = 1e-15  # a share of the stiffness that is as good as none
MOVES = 1e-4  # of the largest movement in a mechanism
_MOVEMENTS = {  # by the subject of the question: how it moves, and what would hold it
    "sways": ("move sideways", "floors, walls or bracing that the model does not show"),
    "topples": ("topple", "a wall or another bearing"),
    "falls": ("fall, turn or slide", "a wall or another bearing"),
}


class Loose(NamedTuple):
    """A substructure that is a mechanism."""

    part: Substructure
    error: MechanismError


class SimpleFrame(NamedTuple):
    """The ends that can be pinned, by member; and the bracing that the frame then needs."""

    pinned: list[tuple[int, End]]
    bracing: list[Held]


class _Cure(NamedTuple):
    """Of one substructure. `feet` is empty unless fixing them would do as well as `holds`."""

    ids: list[str]
    holds: list[Held]
    feet: list[Held]


def ask_about_mechanisms(structure: StructuralModel, loose: Sequence[Loose], remarks: Logbook) -> None:
    """One question for all the substructures that move alike. Those that lack members need these, and no support."""
    cures = defaultdict(list)
    for part, error in loose:
        text = f"{error.cause}. {error.remedy}"
        remarks.ask(part.ids, OpenPoint(Code.UNSTABLE, text))
        remarks.find("mechanism", f"{part.name}: {sentence(text)}", part.ids)
        mesh = build_mesh(part.frame, False, structure.plane)
        if not part.incomplete and (added := _mending(mesh, error)).any():
            cure = _Cure(part.ids, list(_held(part, mesh, added)), _fixing_feet(part, mesh))
            cures["sways" if not added[:, 2:].any() else "topples" if cure.feet else "falls"].append(cure)
    for subject, own in cures.items():
        ask_once(remarks, [key for cure in own for key in cure.ids], _question(structure, subject, own))


def _question(structure: StructuralModel, subject: str, cures: list[_Cure]) -> OpenPoint:
    """A canopy that topples is likelier to have fixed feet than a prop under its tip."""
    holds, (how, holder) = [held for cure in cures for held in cure.holds], _MOVEMENTS[subject]
    answers = [Answer(f"Yes: {holder}", support_rules(structure, holds))]
    if all(cure.feet for cure in cures):
        feet = support_rules(structure, (foot for cure in cures for foot in cure.feet))
        answers.insert(subject != "topples", Answer("No: the feet of the columns are fixed", feet))
    places = f"{len(holds):,} place{'s' * (len(holds) > 1)} ({names_at(structure, holds)})"
    prompt = f"As modelled, the steel is free to {how} at {places}. Does something else hold it there?"
    return OpenPoint(Code.UNSTABLE, f"it has no forces while its frame can {how}", prompt, subject, (*answers,))


def _mending(mesh: Mesh, error: MechanismError) -> Bools:
    """The freedoms to hold, by node. A mechanism that only a load reveals gives its own."""
    weights = np.tile([1.0, 1.0, UNDER_JOINT], (len(mesh.positions), 1))
    weights[_stated(mesh).any(axis=1)] *= AT_BEARING
    weights[np.bincount(mesh.nodes.ravel(), minlength=len(weights)) == 1, 2] = AT_BEARING
    mended = with_holds(mesh, weights)
    added = (_braced(mended) if (mended.supports != mesh.supports)[:, :2].any() else mended).supports != mesh.supports
    if not added.any() and error.freedom and error.freedom[0] < len(added):
        added[error.freedom] = True
    return added


def _stated(mesh: Mesh) -> Floats:
    """The supports, without what holds a plane frame in its plane."""
    supports = np.zeros_like(mesh.supports)
    for support in mesh.frame.supports:
        supports[support.node] += support.stiffness
    return supports


def _at_columns(mesh: Mesh) -> Bools:
    upright = np.abs(mesh.axes[:, 0, 2]) > UPRIGHT
    return np.bincount(mesh.nodes[upright].ravel(), minlength=len(mesh.positions)) > 0


def _fixing_feet(part: Substructure, mesh: Mesh) -> list[Held]:
    """Empty unless that mends the frame."""
    added = np.outer(_at_columns(mesh) & (mesh.supports[:, 2] > 0), np.ones(6, dtype=bool))
    if free_movements(mesh, 1) is None:  # only a load moves it
        return []
    stands = free_movements(replace(mesh, supports=np.where(added, np.inf, mesh.supports)), 1) is None
    return list(_held(part, mesh, added)) if stands else []


def _held(part: Substructure, mesh: Mesh, added: Bools) -> Iterator[Held]:
    """With what holds the node already, which a rule would replace. An end of a member names it if there is one."""
    pieces, stiffness = part.pieces, np.where(added, np.inf, _stated(mesh))
    count = np.bincount(pieces.target)
    for node in np.flatnonzero(added.any(axis=1)).tolist():
        places = []
        for element, side in np.argwhere(mesh.nodes == node).tolist():
            along = mesh.x0[element] + side * mesh.length[element]
            for k in np.flatnonzero(pieces.source == mesh.bar[element]).tolist():
                share = (along - pieces.source_x[k, 0]) / (pieces.source_x[k, 1] - pieces.source_x[k, 0])
                x = pieces.target_x[k, 0] + np.clip(share, 0, 1) * (pieces.target_x[k, 1] - pieces.target_x[k, 0])
                extent = pieces.target_x[pieces.target == pieces.target[k]]
                inner = count[pieces.target[k]] > 1 and extent.min() + 1 < x < extent.max() - 1
                places.append((round(abs(share - 0.5) - 0.5, 2), inner, -abs(mesh.axes[element, 0, 2]), k, float(x)))
        if places:
            *_, k, x = min(places)
            yield Held(int(pieces.target[k]), x, tuple(stiffness[node].tolist()), Origin.STATED)


def simple_frame(structure: StructuralModel) -> SimpleFrame:
    """Pins each end of unknown fixity, but for those of columns, of splices and at the roots of cantilevers."""
    skeleton, stops = structure.skeleton, structure.stops
    alone = np.bincount(stops.node)[stops.node] == 2
    free = stops.end & (stops.origin == Origin.ASSUMED) & ~structure.upright[stops.member] & (stops.terminal | ~alone)
    at_start = np.diff(stops.member, prepend=-1) != 0
    named: list[tuple[int, End]] = [
        (int(stops.member[stop]), "start" if at_start[stop] else "end") for stop in np.flatnonzero(free).tolist()
    ]
    ends = {skeleton.bar_end(*end): end for end in named}
    found = SimpleFrame([], [])
    for part in supported_substructures(skeleton, Logbook()) if ends else ():
        own = [
            (i, side, ends[bar, side])
            for i, bar in enumerate(part.bars.tolist())
            for side in (0, 1)
            if (bar, side) in ends
        ]
        if not own:
            continue
        mesh, (bar, side) = build_mesh(part.frame, False, structure.plane), np.array([end[:2] for end in own]).T
        pinned, braced = _standing(mesh, mesh.first[bar + side] - side, side)
        found.pinned.extend(end for (*_, end), is_pinned in zip(own, pinned, strict=True) if is_pinned)
        found.bracing.extend(_held(part, mesh, braced.supports != mesh.supports))
    return found


def _standing(mesh: Mesh, element: Ints, side: Ints) -> tuple[Bools, Mesh]:
    """Which of these ends stay pinned, and the mesh with the holds sideways that it then needs."""
    pinned, node = np.ones(len(element), dtype=bool), mesh.nodes[element, side]
    while True:
        fixity = mesh.fixity.copy()
        fixity[element[pinned, None], 6 * side[pinned, None] + np.array([4, 5])] = 0.0
        braced = _braced(replace(mesh, fixity=fixity))
        if not pinned.any() or (moved := free_movements(braced, 2)) is None:
            return pinned, braced
        size = np.abs(moved).max(axis=(1, 2))
        moves = size > MOVES * size.max()
        turning = pinned & moves[mesh.nodes[element]].any(axis=1)
        roots = turning & ~moves[node]
        roots = next(found for found in (roots, turning, pinned) if found.any())
        direction = np.zeros((len(size), 3))
        direction[node[roots]] = mesh.axes[element[roots], 0]
        pinned &= ~roots & (np.abs((direction[node] * mesh.axes[element, 0]).sum(axis=1)) < UPRIGHT)


def _braced(mesh: Mesh) -> Mesh:
    """Held sideways at columns and bearings, wherever no more than the torsion of its members would hold it."""
    weights = np.outer(_at_columns(mesh) | (mesh.supports[:, 2] > 0), [1.0, 1.0, 0.0])
    return replace(mesh, supports=with_holds(replace(mesh, GIt=NO_TORSION * mesh.GIt), weights).supports)
