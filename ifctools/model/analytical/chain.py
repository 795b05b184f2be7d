"""A source's member as a chain of straight bars, and the placing of its loads and results on them."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.geometry.axes import vec
from ifctools.geometry.vectors import array_cross, array_unit
from ifctools.model.analytical.frame import Frame, LineLoad, PointLoad
from ifctools.model.analytical.rows import Pieces, carry_rows, turn_between
from ifctools.model.force_table import ForceTable

MAX_CHORD_ANGLE = math.radians(10)


@dataclass(frozen=True, slots=True)
class Chain:
    """`axes` are the source's own, which differ from a bar's where the section is drawn on its side."""

    bars: tuple[int, ...]
    stations: tuple[float, ...]  # the source's x at the start of each bar, and at the end of the last
    lengths: tuple[float, ...]  # of the bars
    axes: tuple[Floats, ...]

    @property
    def length(self) -> float:
        return self.stations[-1]

    def holds(self, x: float) -> bool:
        """Whether a position is on the member, allowing for rounding."""
        return abs(x - self.length / 2) <= 0.502 * self.length + 1

    def locate(self, x: float) -> tuple[int, float]:
        """Which link of the chain a position is on, and how far along it, from 0 to 1."""
        link = min(max(bisect_right(self.stations, x) - 1, 0), len(self.bars) - 1)
        start, end = self.stations[link : link + 2]
        return link, min(max((x - start) / (end - start), 0.0), 1.0)

    def point_load(self, case: str, x: float, force: Floats, local: bool) -> PointLoad:
        """`force` has six components, in the source's member axes if `local`. The load is in world axes."""
        link, share = self.locate(x)
        world = force.reshape(2, 3) @ self.axes[link] if local else force.reshape(2, 3)
        return PointLoad(case, self.bars[link], share * self.lengths[link], (*vec(world[0]), *vec(world[1])))

    def line_loads(
        self, case: str, x1: float, x2: float, q1: Floats, q2: Floats, local: bool, projected: bool = False
    ) -> Iterator[LineLoad]:
        """Loads in world axes. A projected load acts on the length that is seen along each of its components."""
        if x2 < x1:
            x1, x2, q1, q2 = x2, x1, q2, q1
        for link, (start, end) in enumerate(pairwise(self.stations)):
            low, high = max(x1, start), min(x2, end)
            if high - low < 1e-6:
                continue
            q = np.array([q1 + (q2 - q1) * (x - x1) / (x2 - x1) for x in (low, high)])
            if local:
                q = q @ self.axes[link]
            elif projected:
                q = q * np.sqrt(np.maximum(1 - self.axes[link][0] ** 2, 0))
            scale = self.lengths[link] / (end - start)
            yield LineLoad(case, self.bars[link], (low - start) * scale, (high - start) * scale, vec(q[0]), vec(q[1]))


def on_bars(table: ForceTable, chains: list[Chain], frame: Frame) -> ForceTable:
    """A table whose `label` counts the chains, with its rows carried to their bars."""
    pieces = _pieces(chains, np.array([bar.z_axis for bar in frame.bars]))
    envelope = np.array([case.envelope for case in table.cases])
    bar, case, x, values = carry_rows(pieces, table.label, table.case, table.x, table.values, envelope)
    used, label = np.unique(bar, return_inverse=True)
    labels = tuple(frame.bars[i].id for i in used)
    return replace(table, labels=labels, label=label, case=case, x=x, values=values, frame=frame)


def _pieces(chains: list[Chain], bar_z: Floats) -> Pieces:
    """What carries rows from each chain, in the source's axes, to its bars. `bar_z` is by bar."""
    source: Ints = np.repeat(np.arange(len(chains)), [len(chain.bars) for chain in chains])
    bar = np.array([bar for chain in chains for bar in chain.bars], dtype=np.int64)
    axes = np.array([axes for chain in chains for axes in chain.axes]).reshape(-1, 3, 3)
    source_x = np.array([span for chain in chains for span in pairwise(chain.stations)]).reshape(-1, 2)
    bar_x = np.array([(0.0, length) for chain in chains for length in chain.lengths]).reshape(-1, 2)
    inner = source[1:] == source[:-1]
    cut = np.column_stack([np.append(False, inner), np.append(inner, False)])
    turn = turn_between(axes[:, 2], np.cross(bar_z[bar], axes[:, 0]), bar_z[bar])
    return Pieces(source, bar, source_x, bar_x, turn, cut)


def arc_points(start: Floats, through: Floats, end: Floats) -> list[Floats]:
    """Points on a circular arc after its start, up to and including `through`, and on to its end."""
    a, b = start - through, end - through
    normal = array_cross(b, a)
    if math.hypot(*normal) < 1e-6 * math.hypot(*a) * math.hypot(*b) + 1e-9:
        return [through, end]
    centre = through + array_cross(normal, (a @ a) * b - (b @ b) * a) / (2 * normal @ normal)
    points = []
    for first, last in ((start, through), (through, end)):
        u = first - centre
        v = array_cross(array_unit(normal), u)
        angle = math.atan2((last - centre) @ v, (last - centre) @ u) % math.tau
        steps = math.ceil(angle / MAX_CHORD_ANGLE - 1e-9)
        points += [centre + u * math.cos(angle * i / steps) + v * math.sin(angle * i / steps) for i in range(1, steps)]
        points.append(last)
    return points
