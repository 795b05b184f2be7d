"""The project file's supports, put on the frame."""

import math
from dataclasses import replace

from ifctools.forces.logbook import Logbook
from ifctools.geometry.axes import vec
from ifctools.model.analytical.frame import Node, Six, Support
from ifctools.model.analytical.lines import bar_lines
from ifctools.model.model import Model
from ifctools.project.analysis import HOLDS, SupportRule
from ifctools.project.schema import Project
from ifctools.structure.modelling.from_graph import from_graph
from ifctools.structure.modelling.places import Places
from ifctools.structure.modelling.skeleton import Skeleton, from_analysis_model

SNAP = 20.0  # mm: a support this near to a node is at the node


def supported_skeleton(model: Model, project: Project, rods: set[str], remarks: Logbook) -> Skeleton:
    """The model's own frame, or else one from the graph; with all its supports."""
    if model.frame and model.frame.bars:
        skeleton = from_analysis_model(model, model.frame, remarks)
    else:
        skeleton = from_graph(model, rods, project.analysis.eccentricities, remarks)
    return _with_supports(Places(model, project, skeleton, remarks))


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


def _stiffness(rule: SupportRule) -> list[float]:
    """A spring replaces the hold in its direction. kN/m is N/mm."""
    springs: dict[str, float] = {freedom: k * 1e6 for freedom, k in rule.springs_kNm_per_rad.items()}
    springs.update(rule.springs_kN_per_m.items())
    return [springs.get(freedom, math.inf if freedom in rule.hold else 0.0) for freedom in HOLDS["fixed"]]
