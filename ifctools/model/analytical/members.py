"""Make members from the bars of a frame, for models that have no bodies."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.geometry.axes import Vec, upward_sign, vec
from ifctools.geometry.vectors import array_unit, normal_part
from ifctools.model.analytical.axes import default_z
from ifctools.model.analytical.frame import Bar, Node
from ifctools.model.elements import Member

STRAIGHT = 2.0  # mm from the chord


def bar_ends(bar: Bar, nodes: Sequence[Node]) -> tuple[Vec, Vec]:
    (a, b, c), (d, e, f) = nodes[bar.start].position, nodes[bar.end].position
    (p, q, r), (s, t, u) = bar.offset_start, bar.offset_end
    return (a + p, b + q, c + r), (d + s, e + t, f + u)


def off_chord(points: Floats, start: Floats, end: Floats) -> float:
    """The largest distance of the points from the line through `start` and `end`."""
    axis, relative = array_unit(end - start), points - start
    return float(np.linalg.norm(relative - np.outer(relative @ axis, axis), axis=1).max())


def member_from_bars(member_id: str, name: str, bars: Sequence[Bar], nodes: Sequence[Node], **fields: Any) -> Member:
    """The member that the bars make up, in the direction and with the section of the first. `fields` are its others.

    Bars on one line may come in any order and direction. Those of a cranked or curved member follow each other.
    """
    first = bars[0]
    start, end = bar_ends(first, nodes)
    system_line, z_axis = (nodes[first.start].position, nodes[first.end].position), first.z_axis
    if len(bars) > 1:
        points = np.array([bar_ends(bar, nodes) for bar in bars]).reshape(-1, 3)
        along = points @ np.subtract(end, start)
        low, high = int(along.argmin()), int(along.argmax())
        if off_chord(points, points[low], points[high]) > STRAIGHT:
            low, high = 0, -1
            length = float(np.linalg.norm(points[1::2] - points[::2], axis=1).sum())
            fields = {"form": "cranked", "true_length": length} | fields
        ends = [nodes[node].position for bar in bars for node in (bar.start, bar.end)]
        start, end, system_line = vec(points[low]), vec(points[high]), (ends[low], ends[high])
        x = array_unit(points[high] - points[low])
        normal = normal_part(np.array(z_axis), x)
        z_axis = vec(default_z(x) if normal is None else normal)
    sign = upward_sign(z_axis)
    member = Member(
        member_id,
        name,
        start,
        end,
        (sign * z_axis[0] + 0.0, sign * z_axis[1] + 0.0, sign * z_axis[2] + 0.0),
        first.section,
        first.grade,
        (sign * first.pose[0], sign * first.pose[1]),
        system_line=system_line,
        **fields,
    )
    if any(bar.section is not first.section or bar.grade != first.grade for bar in bars):
        reason = "its analytical members differ in section or grade. Model it as separate members"
        return member.asking(OpenPoint(Code.FORM, reason))
    return member
