"""The project file's supports, put on the frame."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ifctools.forces.logbook import Logbook
from ifctools.geometry.axes import vec
from ifctools.model.analytical.frame import Frame, Node, Six, Support
from ifctools.model.analytical.lines import Lines, bar_lines
from ifctools.model.model import Model
from ifctools.project.analysis import HOLDS, SupportRule
from ifctools.project.schema import Project
from ifctools.structure.modelling.from_graph import from_graph
from ifctools.structure.modelling.places import Places
from ifctools.structure.modelling.skeleton import Skeleton, from_analysis_model

SNAP = 20.0  # mm: a support this near to a node is at the node


@dataclass(frozen=True, slots=True)
class MemberSupport:
    """A support at `x` on a member. `held` is for ux, uy, uz, rx, ry, rz in world axes; a spring holds."""

    x: float
    held: tuple[bool, ...]


def supported_skeleton(model: Model, project: Project, rods: set[str], remarks: Logbook) -> Skeleton:
    """The model's own frame, or else one from the graph; with all its supports."""
    if model.frame and model.frame.bars:
        skeleton = from_analysis_model(model, model.frame, remarks)
    else:
        skeleton = from_graph(model, rods, project.analysis.eccentricities, remarks)
    return _with_supports(Places(model, project, skeleton, remarks))


def supports_on_members(model: Model, project: Project) -> dict[str, tuple[MemberSupport, ...]]:
    return _by_member(supported_skeleton(model, project, set(), Logbook()))


def _with_supports(places: Places) -> Skeleton:
    """A rule replaces the model's own support at a node. Several rules at one node add up."""
    skeleton = places.skeleton
    frame, lines = skeleton.frame, bar_lines(skeleton.frame)
    nodes, bars = list(frame.nodes), list(frame.bars)
    given: dict[int, Six] = {}
    for number, rule in enumerate(places.project.supports, 1):
        for member, x in places.of(rule, f"[[supports]] {number}"):
            i, along = skeleton.locate(member, x)
            point = lines.start[i] + along * lines.x[i]
            known = {bars[i].start: along, bars[i].end: lines.length[i] - along}
            known |= {node: abs((nodes[node].position - point) @ lines.x[i]) for node in bars[i].inner_nodes}
            node = min(known, key=lambda n: known[n])
            if known[node] > SNAP:
                node, name = len(nodes), f"{skeleton.members[member].name}@{x / 1000:.3f}"
                nodes.append(Node(name, name, vec(point)))
                bars[i] = replace(bars[i], inner_nodes=(*bars[i].inner_nodes, node))
            given[node] = tuple(map(max, given.get(node, (0.0,) * 6), _stiffness(rule)))  # type: ignore[assignment]
    own = [support for support in frame.supports if support.node not in given and any(support.stiffness)]
    supports = (*own, *(Support(node, stiffness) for node, stiffness in given.items()))
    return skeleton.with_frame(replace(frame, nodes=tuple(nodes), bars=tuple(bars), supports=supports))


def _by_member(skeleton: Skeleton) -> dict[str, tuple[MemberSupport, ...]]:
    frame, lines = skeleton.frame, bar_lines(skeleton.frame)
    held = {support.node: tuple(k > 0 for k in support.stiffness) for support in frame.supports}
    found = {}
    for member, stretches in skeleton.stretches.items():
        at = {}
        for s in stretches:
            bar = frame.bars[s.bar]
            for node in held.keys() & {bar.start, bar.end, *bar.inner_nodes}:
                share = (_along(frame, lines, s.bar, node) - s.at_low) / (s.at_high - s.at_low)
                if -1e-3 <= share <= 1 + 1e-3:
                    at[node] = MemberSupport(round(s.low + share * (s.high - s.low), 3), held[node])
        if at:
            found[skeleton.members[member].id] = tuple(sorted(at.values(), key=lambda support: support.x))
    return found


def _along(frame: Frame, lines: Lines, bar: int, node: int) -> float:
    if node in (frame.bars[bar].start, frame.bars[bar].end):
        return float(lines.length[bar]) * (node == frame.bars[bar].end)
    return float(np.dot(frame.nodes[node].position - lines.start[bar], lines.x[bar]))


def _stiffness(rule: SupportRule) -> list[float]:
    """A spring replaces the hold in its direction. kN/m is N/mm."""
    springs: dict[str, float] = {freedom: k * 1e6 for freedom, k in rule.springs_kNm_per_rad.items()}
    springs.update(rule.springs_kN_per_m.items())
    return [springs.get(freedom, math.inf if freedom in rule.hold else 0.0) for freedom in HOLDS["fixed"]]
