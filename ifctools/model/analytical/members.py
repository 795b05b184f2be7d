"""Collect the bars of a frame, and make members from them for models that have no bodies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.geometry.axes import upward_sign, vec
from ifctools.geometry.vectors import array_unit, normal_part, off_chord
from ifctools.model.analytical.axes import default_z
from ifctools.model.analytical.frame import Bar, Frame, Load, Node, NodeLoad
from ifctools.model.analytical.topology import connect_spans
from ifctools.model.elements import Member, Skipped

STRAIGHT = 2.0  # mm from the chord


@dataclass
class Draft:
    """The nodes and bars of a frame while it is read."""

    nodes: list[Node] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)

    def add_node(self, node_id: str, name: str, position: Floats) -> int:
        self.nodes.append(Node(node_id, name, vec(position)))
        return len(self.nodes) - 1

    def position(self, node: int) -> Floats:
        return np.array(self.nodes[node].position)

    def frame(self, loads: tuple[Load, ...], **fields: Any) -> Frame:
        """With the nodes that lie on the span of a bar connected to it."""
        frame = Frame(tuple(self.nodes), tuple(self.bars), loads=loads, **fields)
        return connect_spans(frame, frozenset(load.node for load in loads if isinstance(load, NodeLoad)))


def member_from_bars(member_id: str, name: str, bars: Sequence[Bar], nodes: Sequence[Node], **fields: Any) -> Member:
    """The member that the bars make up, in the direction and with the section of the first. `fields` are its others.

    Bars on one line may come in any order and direction. Those of a cranked or curved member follow each other.
    """
    first = bars[0]
    ends = [nodes[node].position for bar in bars for node in (bar.start, bar.end)]
    points = np.add(ends, [offset for bar in bars for offset in (bar.offset_start, bar.offset_end)])
    low, high, z_axis = 0, 1, first.z_axis
    if len(bars) > 1:
        along = points @ (points[1] - points[0])
        low, high = int(along.argmin()), int(along.argmax())
        if off_chord(points, points[low], points[high]) > STRAIGHT:
            low, high = 0, -1
            length = float(np.linalg.norm(points[1::2] - points[::2], axis=1).sum())
            fields = {"form": "cranked", "true_length": length} | fields
        x = array_unit(points[high] - points[low])
        normal = normal_part(np.array(z_axis), x)
        z_axis = vec(default_z(x) if normal is None else normal)
    sign = upward_sign(z_axis)
    member = Member(
        member_id,
        name,
        vec(points[low]),
        vec(points[high]),
        (sign * z_axis[0] + 0.0, sign * z_axis[1] + 0.0, sign * z_axis[2] + 0.0),
        first.section,
        first.grade,
        (sign * first.pose[0], sign * first.pose[1]),
        system_line=(ends[low], ends[high]),
        **fields,
    )
    if any(bar.section is not first.section or bar.grade != first.grade for bar in bars):
        reason = "its analytical members differ in section or grade. Model it as separate members"
        return member.asking(OpenPoint(Code.FORM, reason))
    return member
