"""Where the bars of a frame meet."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Literal

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.lines import bar_lines
from ifctools.model.elements import Member
from ifctools.model.model import Contact, Joint, Model

ON_LINE = 2.0  # mm
MIN_END_ZONE = 300.0  # a member that runs no farther than this, or its depth, past its last node ends there


def _positions(frame: Frame) -> Floats:
    return np.array([node.position for node in frame.nodes], dtype=float).reshape(-1, 3)


def connect_spans(frame: Frame, also: frozenset[int] = frozenset()) -> Frame:
    """Add to `inner_nodes` the bar ends, supports and `also` nodes that lie on a bar's span, and put them in order."""
    from scipy.spatial import KDTree

    if not frame.bars:
        return frame
    ends = {node for bar in frame.bars for node in (bar.start, bar.end)}
    used = np.array(sorted(ends | also | {support.node for support in frame.supports}))
    positions, lines = _positions(frame), bar_lines(frame, offsets=False)
    tree, line = lines.tree
    near = tree.sparse_distance_matrix(KDTree(positions[used]), lines.spacing / 2 + ON_LINE, output_type="ndarray")
    bar, node = line[near["i"]], used[near["j"]]
    from_start = positions[node] - lines.start[bar]
    x = row_dot(from_start, lines.x[bar])
    aside = np.linalg.norm(from_start - x[:, None] * lines.x[bar], axis=1)
    inside = (aside <= ON_LINE) & (x > ON_LINE) & (x < lines.length[bar] - ON_LINE)
    inner = {i: set(each.inner_nodes) for i, each in enumerate(frame.bars) if each.inner_nodes}
    for i, j in zip(bar[inside].tolist(), node[inside].tolist(), strict=True):
        inner.setdefault(i, set()).add(j)
    bars = list(frame.bars)
    for i, nodes in inner.items():
        along = sorted((float(positions[j] @ lines.x[i]), j) for j in nodes - {bars[i].start, bars[i].end})
        bars[i] = replace(bars[i], inner_nodes=tuple(j for _, j in along))
    return replace(frame, bars=tuple(bars))


def first_at_same_place(positions: Floats) -> list[int]:
    """For each point, the first of the points that coincide with it."""
    from scipy.spatial import KDTree

    first = list(range(len(positions)))
    for i, j in sorted(KDTree(positions).query_pairs(ON_LINE / 2)):
        first[j] = min(first[j], first[i])
    return first


def joints_from_frame(model: Model) -> tuple[Joint, ...]:
    """A joint at each node where bars of two or more members meet. Nodes that coincide count as one."""
    if model.frame is None or not model.frame.bars:
        return ()
    frame = connect_spans(model.frame)
    first = first_at_same_place(_positions(frame))
    nodes_of: dict[str, set[int]] = defaultdict(set)
    for bar in frame.bars:
        if bar.member is not None and bar.member in model.index:
            nodes_of[bar.member].update(first[node] for node in (bar.start, *bar.inner_nodes, bar.end))
    contacts: dict[int, list[Contact]] = defaultdict(list)
    for member_id, nodes in nodes_of.items():
        member = model.member(member_id)
        along = {node: _along(member, frame.nodes[node].position) for node in nodes}
        for node, x in along.items():
            contacts[node].append(Contact(member_id, x, _end(member, x, min(along.values()), max(along.values()))))
    meetings = [(node, found) for node, found in sorted(contacts.items()) if len(found) > 1]
    return tuple(
        Joint(f"J{number}", frame.nodes[node].position, tuple(found))
        for number, (node, found) in enumerate(meetings, start=1)
    )


def _along(member: Member, point: Vec) -> float:
    product = math.fsum((p - a) * (b - a) for p, a, b in zip(point, member.start, member.end, strict=True))
    return product / (member.length or 1.0)


def _end(member: Member, x: float, first: float, last: float) -> Literal["start", "end"] | None:
    zone = max(MIN_END_ZONE, member.section.h if member.section else 0.0)
    if x == first and x <= zone:
        return "start"
    return "end" if x == last and x >= member.length - zone else None
