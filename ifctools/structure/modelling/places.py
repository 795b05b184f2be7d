"""The places on members that a support or a concentrated load names."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import InputError
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.lines import Lines, member_lines
from ifctools.model.analytical.notes import some_names
from ifctools.model.end_joint import End
from ifctools.model.model import Model
from ifctools.model.selection import matches_nothing, select
from ifctools.project.analysis import Place, Placed
from ifctools.project.schema import Project
from ifctools.structure.modelling.skeleton import Skeleton

M = 1000.0
REACH = 500.0  # how far a point may lie from a member, and a distance beyond its end
LEVEL = 0.02  # a member with a smaller slope has no top or bottom
BELOW = 300.0  # a member that reaches this much lower than a node may carry it


@dataclass(frozen=True)
class Places:
    """`rule_name` is for messages, such as "[[loads]] 2"."""

    model: Model
    project: Project
    skeleton: Skeleton
    remarks: Logbook

    @cached_property
    def lines(self) -> Lines:
        return member_lines(self.model.members)

    def selected(self, selector: str, rule_name: str) -> list[int]:
        """The members that a selector picks and the frame holds, in the model's order."""
        ids = select(self.model, selector, self.project, rule_name)
        picked = sorted(self.model.index[member] for member in ids if member in self.model.index)
        if not picked:
            self.remarks.findings.append(matches_nothing(selector, rule_name))
            self.remarks.left_out.append(f"{rule_name}, which selects no member")
        if absent := [self.model.members[i].name for i in picked if i not in self.skeleton.stretches]:
            self.remarks.left_out.append(f"{rule_name} on {some_names(absent)}, which the frame does not hold")
        return [i for i in picked if i in self.skeleton.stretches]

    def of(self, rule: Placed, rule_name: str) -> list[tuple[int, float]]:
        """Members with an x. Without a place in the rule, their bases."""
        return self.among(None if rule.select is None else self.selected(rule.select, rule_name), rule, rule_name)

    def among(self, members: list[int] | None, rule: Placed, rule_name: str) -> list[tuple[int, float]]:
        """As `of`, on these members or else on any."""
        members = sorted(self.skeleton.stretches) if members is None else members
        if not members:
            return []
        if rule.point_m is not None:
            return [self._nearest(np.multiply(rule.point_m, M), members, rule_name)]
        if rule.x_m is not None:
            return [(i, self.along(i, x, rule_name)) for i in members for x in self.on(i, rule.x_m)]
        found = [(i, x) for i in members for x in self._named(i, rule.at or "base", rule_name)]
        if not found:
            remedy = 'Name the place with at = "start", "end" or "both", or with x_m'
            raise InputError(self.project.path, "no selected member has a base that stands free", remedy, rule_name)
        return found

    def on(self, member: int, places_m: Sequence[float]) -> list[float]:
        """Those that lie on this length of a bent element; all, on any other member."""
        part = self.model.members[member].length_of
        return [x for x in places_m if part is None or part.has(x * M)]

    def along(self, member: int, x_m: float, rule_name: str) -> float:
        """A distance from the member's start. At or past an end that is cut back, it means the node."""
        (low, high), x, length = self.skeleton.extent(member), x_m * M, self.model.members[member].length
        if part := self.model.members[member].length_of:
            x = min(max(x, part.start), part.end) - part.start if 0 <= x <= part.total + REACH else x
        if not min(low, 0) - REACH <= x <= max(high, length) + REACH:
            name = self.model.members[member].name
            cause = f"{x_m:g} m is not on {name}, which is {length / M:.3f} m long"
            raise InputError(self.project.path, cause, "Give the distance from the member's start in m", rule_name)
        return low if x <= 0 else high if x >= length else min(max(x, low), high)

    def _nearest(self, point: Floats, members: list[int], rule_name: str) -> tuple[int, float]:
        start, axis = self.lines.start[members], self.lines.x[members]
        extents = np.array([self.skeleton.extent(i) for i in members])
        x = np.clip(row_dot(point - start, axis), *extents.T)
        distance = np.linalg.norm(start + x[:, None] * axis - point, axis=1)
        best = int(np.argmin(np.round(distance, 3)))
        if distance[best] > REACH:
            name = self.model.members[members[best]].name
            cause = f"point_m is {distance[best] / M:.2f} m from the nearest member, {name}"
            raise InputError(self.project.path, cause, "Give a point on a member, in the model's axes", rule_name)
        return members[best], float(x[best])

    def _named(self, member: int, at: Place, rule_name: str) -> list[float]:
        """The corners of a bent element are none of its ends."""
        own = self.model.members[member]
        if own.length_of is None:
            return self._named_on_line(member, at, rule_name)
        if at == "middle":
            return [self.along(member, x, rule_name) for x in self.on(member, [own.length_of.total / 2 / M])]
        low, _ = self.skeleton.extent(member)
        level = at in ("top", "bottom") and abs(self.lines.x[member, 2]) < LEVEL
        found = [] if level else self._named_on_line(member, at, rule_name)
        return [x for x in found if not own.runs_on("start" if x == low else "end")]

    def _named_on_line(self, member: int, at: Place, rule_name: str) -> list[float]:
        low, high = self.skeleton.extent(member)
        plain = {"start": [low], "end": [high], "both": [low, high], "middle": [(low + high) / 2]}
        if at in plain:
            return plain[at]
        rise = self.lines.x[member, 2]
        if abs(rise) < LEVEL:
            if at == "base":
                return []
            cause = f"{self.model.members[member].name} is level, so it has no {at}"
            raise InputError(self.project.path, cause, 'Use at = "start", "end" or "both"', rule_name)
        end: End = "start" if (rise > 0) == (at != "top") else "end"
        node = self.skeleton.end_node(member, end)
        return [] if at == "base" and (node is None or node in self._carried) else plain[end]

    @cached_property
    def _carried(self) -> set[int]:
        """Nodes that a member runs through, or from which one leads down."""
        frame = self.skeleton.frame
        carried = {node for bar in frame.bars for node in bar.inner_nodes}
        visits = Counter((bar.member, node) for bar in frame.bars if bar.member for node in (bar.start, bar.end))
        carried |= {node for (_, node), count in visits.items() if count > 1}
        for bar in frame.bars:
            rise = frame.nodes[bar.end].position[2] - frame.nodes[bar.start].position[2]
            if abs(rise) > BELOW:
                carried.add(bar.end if rise > 0 else bar.start)
        return carried
