"""The spans and cantilevers from which deflections are measured, as the load path gives them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifctools.analysis.lines import Line
from ifctools.analysis.load_path import SERVICE, LoadPath
from ifctools.analysis.storeys import PANEL_POINTS, Storey, find_storeys
from ifctools.geometry.vectors import LEVEL

HOLDS, CARRIES = 0.02, 0.25  # shares of the largest vertical force on a continuous member
CLAMPS = 0.1  # of the shear at a root times the reach: a smaller moment makes no cantilever
SHORT_OVERHANG = 0.25  # of the span behind it, whose limit it then shares


class Span(NamedTuple):
    """A stretch of a line, between the points that have these indices. A cantilever has `root` at one of them."""

    first: int
    last: int
    length: float  # that the limit is a share of
    root: int | None = None


@dataclass(frozen=True)
class References:
    """Those of one line. `bearings` are the points on which it rests."""

    line: Line
    spans: list[Span]
    storeys: list[Storey]
    bearings: list[int]


def find_references(path: LoadPath) -> list[References]:
    beams, storeys = _Beams(path), find_storeys(path)
    return [
        _of_column(path, line, storeys[number]) if line.upright else beams.references(line, path.axial[number])
        for number, line in enumerate(path.lines)
    ]


def _spans(line: Line, stretches: Iterable[tuple[int, int]]) -> list[Span]:
    return [Span(a, b, line.length(a, b)) for a, b in dict.fromkeys(stretches) if a < b]


def _of_column(path: LoadPath, line: Line, storeys: list[Storey]) -> References:
    """It bends between its joints, between its floors, and over its whole length."""
    met = [i for i, node in enumerate(line.nodes) if path.joined[node]] or [0, len(line.tips)]
    stretches = [*pairwise(met), *(storey[:2] for storey in storeys), (met[0], met[-1])]
    return References(line, _spans(line, stretches), storeys, met)


class _Beams:
    def __init__(self, path: LoadPath) -> None:
        self._path = path
        self._lifted: dict[int, float] = defaultdict(float)  # by node: the upward forces on continuous members
        self._resting: dict[int, float] = defaultdict(float)  # the same, of those that it really carries
        self._shares: dict[tuple[int, int], list[float]] = {}  # by a continuous member's first tip
        for line in path.lines:
            for first, last in line.beams:
                lift = path.lift(line, first, last)
                shares = lift / np.maximum(np.abs(lift).max(axis=0), 1e-30)
                self._shares[line.tips[first]] = shares.max(axis=1).tolist()
                each = zip(line.nodes[first : last + 1], lift[:, SERVICE].tolist(), shares[:, SERVICE], strict=True)
                for node, force, share in each:
                    self._lifted[node] += max(force, 0.0)
                    self._resting[node] += force * (share > CARRIES)

    def references(self, line: Line, axial: bool) -> References:
        """Each continuous member between the points that hold it; then the line between those that hold it firmly."""
        stretches: list[tuple[int, int]] = []
        cantilevers: list[tuple[int, int]] = []  # root and tip
        held: set[int] = set()
        for first, last in line.beams:
            holds, own = self._holds(line, first, last, axial)
            joined = [end for end in (first, last) if self._path.joined[line.nodes[end]]]
            stretches += pairwise(sorted({*holds, *joined}))
            cantilevers += own
            held.update(holds)
        bearings = self._bearings(line, sorted(held), axial)
        spans = _spans(line, [*stretches, *pairwise(bearings)])
        if axial:
            cantilevers += self._overhanging_chord(line, bearings)
        for root, tip in dict.fromkeys(cantilevers):
            behind = max(
                (span.length for span in spans if root == (span.last if tip > root else span.first)), default=0
            )
            reach = line.length(root, tip)
            length = behind if reach < SHORT_OVERHANG * behind else 2 * reach
            spans.append(Span(min(root, tip), max(root, tip), length, root))
        return References(line, spans, [], bearings)

    def _holds(self, line: Line, first: int, last: int, axial: bool) -> tuple[list[int], list[tuple[int, int]]]:
        """The points that hold a continuous member, and the root and tip of its cantilevers."""
        path, nodes = self._path, line.nodes
        holds = [
            i
            for i, share in enumerate(self._shares[line.tips[first]], first)
            if path.joined[nodes[i]] and (nodes[i] in path.grounded or share > HOLDS)
        ]
        cantilevers, ends = [], []
        for end, other in ((first, last), (last, first)):
            roots = sorted((i for i in holds if i != end), key=lambda i: abs(i - end))
            if roots and nodes[end] not in path.grounded and self._is_tip(line, end, other, end in holds or axial):
                cantilevers.append((roots[0], end))
            else:
                ends.append(end)
            cantilevers += [] if axial else self._sharing_arm(line, roots, end)
        return sorted({*holds, *ends}), cantilevers

    def _is_tip(self, line: Line, end: int, other: int, held: bool) -> bool:
        """It is free, or overhangs with nothing to hold it, or its bending carries what rests on it."""
        path, node = self._path, line.nodes[end]
        if not path.joined[node] or not (held or node in path.borne):
            return True
        carried = -path.upward_by_shear[(*line.toward(end, other), SERVICE)]
        return bool(self._lifted[node] / 2 < carried < 2 * self._resting[node])

    def _sharing_arm(self, line: Line, roots: list[int], tip: int) -> list[tuple[int, int]]:
        """What holds an overhanging end overhangs too, as a fascia beam does: it only shares the load out."""
        path = self._path
        root = next((i for i in roots if line.nodes[i] in path.borne), None)
        if root is None or line.nodes[tip] in path.borne:
            return []
        at_root = line.toward(root, tip)
        least = CLAMPS * np.abs(path.upward[at_root]) * line.length(root, tip)
        return [(root, tip)] if (path.hogging[at_root] > least).any() else []

    def _bearings(self, line: Line, held: list[int], axial: bool) -> list[int]:
        """A beam rests on a point over which it does not sag. A chord sinks with its web, and rests at its crests."""
        path, nodes = self._path, line.nodes
        if axial:
            held = [i for i in held if nodes[i] in path.borne] or held
        if len(held) < 3:
            return held
        if axial:
            sag = [path.sag[nodes[i]] for i in held]
            firm = [sag[k] <= min(sag[k - 1], sag[k + 1]) for k in range(1, len(held) - 1)]
        else:
            lift = path.lift(line, 0, len(line.tips))
            lifted = (lift > HOLDS * np.abs(lift).max(axis=0)).any(axis=1)
            firm = [lifted[i] and not self._sags(line, i) for i in held[1:-1]]
        inner = (i for i, rests in zip(held[1:-1], firm, strict=True) if rests or nodes[i] in path.grounded)
        return [held[0], *inner, held[-1]]

    def _sags(self, line: Line, point: int) -> bool:
        path, sides = self._path, [(*line.toward(point, other), SERVICE) for other in (point - 1, point + 1)]
        return any(-path.hogging[at] > HOLDS * abs(path.upward[at]) * path.mesh.length[at[0]] for at in sides)

    def _overhanging_chord(self, line: Line, bearings: list[int]) -> Iterator[tuple[int, int]]:
        path, nodes = self._path, line.nodes
        for root, tip in ((bearings[0], 0), (bearings[-1], len(line.tips))):
            if root != tip and nodes[root] in path.borne and nodes[tip] not in path.borne:
                level = abs(path.mesh.axes[line.toward(root, tip)[0], 0, 2]) < LEVEL
                between = nodes[min(root, tip) + 1 : max(root, tip)]
                if level or sum(path.joined[node] for node in between) >= PANEL_POINTS:
                    yield root, tip
