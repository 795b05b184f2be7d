"""The spans, cantilevers and storeys of a frame, against which its deflections are measured.

Elements that continue each other form a line. A beam line is held wherever a support, a column below or an upward
force acts on it. A column line is held wherever something meets it, and has a floor wherever it takes in much load.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.analysis.solver.mesh import Mesh
from ifctools.geometry.vectors import UPRIGHT

IN_LINE = 0.8  # cosine of the largest kink, such as the apex of a roof
HOLDS, FLOOR = 0.02, 0.1  # shares of the largest vertical force on the line

Tip = tuple[int, int]  # an element and one of its ends


class Span(NamedTuple):
    """A stretch of a line, between the points that have these indices. A cantilever has `root` at one of them."""

    first: int
    last: int
    root: int | None = None


@dataclass
class Line:
    """`tips` has each element with the end at which the line enters it; `s` the distance to each point between."""

    tips: list[Tip]
    s: list[float]
    upright: bool
    spans: list[Span] = field(default_factory=list)
    storeys: list[Span] = field(default_factory=list)

    def tip(self, point: int) -> Tip:
        if point < len(self.tips):
            return self.tips[point]
        element, end = self.tips[-1]
        return element, 1 - end

    def length(self, span: Span) -> float:
        return self.s[span.last] - self.s[span.first]


def find_lines(mesh: Mesh, end_forces: Floats) -> list[Line]:
    """`end_forces` are those of a load that acts downward. Rods belong to no line."""
    upward = np.einsum("eki,ei->ek", end_forces.reshape(-1, 2, 6)[:, :, :3], mesh.axes[:, :, 2]).tolist()
    nodes, lengths, rise = mesh.nodes.tolist(), mesh.length.tolist(), mesh.axes[:, 0, 2].tolist()
    at_node: dict[int, list[Tip]] = defaultdict(list)
    for element, ends in enumerate(nodes):
        for end, node in enumerate(ends):
            at_node[node].append((element, end))
    bearing = {support.node for support in mesh.frame.supports if support.stiffness[2]}
    supported = {support.node for support in mesh.frame.supports}
    propped = bearing | {ends[rise[e] > 0] for e, ends in enumerate(nodes) if abs(rise[e]) > UPRIGHT}

    lines = []
    for tips in _chains(mesh, at_node):
        s = [0.0, *accumulate(lengths[element] for element, _ in tips)]
        line = Line(tips, s, all(abs(rise[element]) > UPRIGHT for element, _ in tips))
        points = [nodes[element][end] for element, end in map(line.tip, range(len(s)))]
        force = [0.0] * len(s)
        for i, (element, end) in enumerate(tips):
            force[i] += upward[element][end]
            force[i + 1] += upward[element][1 - end]
        largest, last = max(map(abs, force)), len(tips)
        met = [i for i, node in enumerate(points) if node in supported or len(at_node[node]) > 1 + (0 < i < last)]
        if line.upright:
            held = met
            if supported.intersection(points):
                floors = [i for i in met if points[i] in supported or abs(force[i]) > FLOOR * largest]
                line.storeys = [Span(a, b) for a, b in pairwise(sorted({0, *floors, last}))]
        else:
            least = [HOLDS * largest if 0 < i < last else -1e-6 * largest - 1e-3 for i in range(len(s))]
            held = [i for i in met if points[i] in propped or force[i] > least[i]] or [0, last]
        line.spans = list(_spans(held, last, cantilevers=not line.upright))
        lines.append(line)
    return lines


def _spans(held: list[int], last: int, cantilevers: bool) -> Iterator[Span]:
    """The whole line is a span too, as the chord of a truss is."""
    yield from (Span(a, b) for a, b in pairwise(held))
    if len(held) > 2:
        yield Span(held[0], held[-1])
    if cantilevers and held[0] > 0:
        yield Span(0, held[0], root=held[0])
    if cantilevers and held[-1] < last:
        yield Span(held[-1], last, root=held[-1])


def _chains(mesh: Mesh, at_node: dict[int, list[Tip]]) -> Iterator[list[Tip]]:
    rod, bar = (mesh.one_way != 0).tolist(), mesh.bar.tolist()
    away = np.stack([mesh.axes[:, 0], -mesh.axes[:, 0]], axis=1).tolist()
    follows: dict[Tip, Tip] = {}
    for tips in at_node.values():
        pairs = []
        for a, b in combinations([tip for tip in tips if not rod[tip[0]]], 2):
            (x, y, z), (u, v, w) = away[a[0]][a[1]], away[b[0]][b[1]]
            if (cosine := x * u + y * v + z * w) < -IN_LINE:
                pairs.append((bar[a[0]] != bar[b[0]], cosine, a, b))
        for _, _, a, b in sorted(pairs):
            if a not in follows and b not in follows:
                follows[a], follows[b] = b, a
    seen = list(rod)
    every = [(element, end) for element in range(len(mesh)) for end in (0, 1)]
    for start in [tip for tip in every if tip not in follows] + every:  # what the first pass leaves is a ring
        chain: list[Tip] = []
        tip: Tip | None = start
        while tip is not None and not seen[tip[0]]:
            seen[tip[0]] = True
            chain.append(tip)
            tip = follows.get((tip[0], 1 - tip[1]))
        if chain:
            yield chain
