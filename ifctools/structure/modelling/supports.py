"""The supports that the project file states and the model shows, put on the frame."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import vec
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.analytical.frame import Node, Six, Support
from ifctools.model.analytical.lines import bar_lines
from ifctools.project.analysis import HOLDS, SupportRule
from ifctools.project.members import MemberRule
from ifctools.structure.modelling.places import M, Places
from ifctools.structure.modelling.skeleton import Skeleton
from ifctools.structure.structural_model import Held, Origin, holding

SNAP = 20.0  # mm: the place of a [[supports]] rule this near to a node is at the node
ROUGH_SNAP = 350.0  # the same for a bearing, whose middle lies off the end or the joint that it carries


def with_supports(
    places: Places, rules: Mapping[str, MemberRule], further: Sequence[Held]
) -> tuple[Skeleton, dict[int, Origin]]:
    """Also the origin of each support, by node. What is stated replaces the model's own at a node, and adds up."""
    skeleton = places.skeleton
    frame, lines = skeleton.frame, bar_lines(skeleton.frame)
    nodes, bars = list(frame.nodes), list(frame.bars)
    found: defaultdict[tuple[Origin, int], Floats] = defaultdict(lambda: np.zeros(6))
    for support in (support for support in frame.supports if any(support.stiffness)):
        found[Origin.MODELLED, support.node] += support.stiffness
    exact = [(held, SNAP) for held in _of_support_rules(places)]
    for held, snap in (*exact, *((held, ROUGH_SNAP) for held in (*_of_member_rules(places, rules), *further))):
        if held.member not in skeleton.stretches:
            continue
        i, along = skeleton.locate(held.member, held.x)
        point = lines.start[i] + along * lines.x[i]
        known = {bars[i].start: along, bars[i].end: lines.length[i] - along}
        known |= {node: abs((nodes[node].position - point) @ lines.x[i]) for node in bars[i].inner_nodes}
        node = min(known, key=lambda n: known[n])
        if known[node] > snap:
            node, name = len(nodes), f"{skeleton.members[held.member].name}@{held.x / M:.3f}"
            nodes.append(Node(name, name, vec(point)))
            bars[i] = replace(bars[i], inner_nodes=(*bars[i].inner_nodes, node))
        found[held.origin, node] = np.maximum(found[held.origin, node], held.stiffness)
    origins = {node: origin for origin, node in sorted(found, key=lambda key: key[0] == Origin.STATED)}
    supports = tuple(Support(node, tuple(found[origin, node].tolist())) for node, origin in origins.items())
    return skeleton.with_frame(replace(frame, nodes=tuple(nodes), bars=tuple(bars), supports=supports)), origins


def _of_support_rules(places: Places) -> Iterator[Held]:
    for number, rule in enumerate(places.project.supports, 1):
        for member, x in places.of(rule, f"[[supports]] {number}"):
            yield Held(member, x, _stiffness(rule), Origin.STATED)


def _of_member_rules(places: Places, rules: Mapping[str, MemberRule]) -> Iterator[Held]:
    """Those of `supports_m`. Above its foot they hold a column sideways, and take none of its load."""
    for key, rule in rules.items():
        if rule.supports_m and (member := places.model.index.get(key, -1)) in places.skeleton.stretches:
            (low, high), rise = places.skeleton.extent(member), places.lines.x[member, 2]
            for x_m in places.on(member, rule.supports_m):
                x = low if x_m <= 0 else high if x_m * M >= places.model.members[member].length else x_m * M
                carried = abs(rise) <= UPRIGHT or abs(x - (low if rise > 0 else high)) < ROUGH_SNAP
                yield Held(member, x, holding(("x", "y", "z") if carried else ("x", "y")), Origin.STATED)


def _stiffness(rule: SupportRule) -> Six:
    """A spring replaces the hold in its direction. kN/m is N/mm."""
    springs: dict[str, float] = {freedom: k * 1e6 for freedom, k in rule.springs_kNm_per_rad.items()}
    springs.update(rule.springs_kN_per_m.items())
    return tuple(springs.get(way, math.inf if way in rule.hold else 0.0) for way in HOLDS["fixed"])  # type: ignore[return-value]
