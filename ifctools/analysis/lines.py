"""The structure's continuous members on the elements of a mesh, in the rows that they form through hinges."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.mesh import Mesh
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.analytical.rows import Pieces
from ifctools.structure.continuous import with_continuous_members
from ifctools.structure.structural_model import StructuralModel

Tip = tuple[int, int]  # an element and one of its ends


class Alignment(NamedTuple):
    """By member: its continuous member, and the row that this would form if no joint were a hinge."""

    continuous: Ints
    row: Ints
    origin: Floats  # along the row, of the member's x = 0
    sense: Floats

    @staticmethod
    def of(structure: StructuralModel) -> "Alignment":
        stops, count = structure.stops, len(structure.members)
        rigid = replace(stops, fixity=np.full_like(stops.fixity, np.inf)).take(np.lexsort((stops.x, stops.member)))
        joined = with_continuous_members(replace(structure, stops=rigid))
        along, sense = joined.stops, joined.signs[:, 0]
        (continuous, row), origin = np.full((2, count), -1), np.zeros(count)
        continuous[stops.member], row[along.member] = stops.continuous, along.continuous
        origin[along.member] = along.s - sense[along.member] * along.x
        return Alignment(continuous, row, origin, sense)


@dataclass(frozen=True)
class Line:
    """`tips` has each element with the end at which the line enters it. The other lists are by the points between."""

    tips: list[Tip]
    s: list[float]
    nodes: list[int]
    beams: list[tuple[int, int]]  # the first and last point of each continuous member
    upright: bool

    def tip(self, point: int) -> Tip:
        return self.toward(point, point + 1 if point < len(self.tips) else 0)

    def toward(self, point: int, other: int) -> Tip:
        """The element that leads from a point toward another, with its end at that point."""
        if other > point:
            return self.tips[point]
        element, end = self.tips[point - 1]
        return element, 1 - end

    def length(self, a: int, b: int) -> float:
        return abs(self.s[b] - self.s[a])


def lines_on(mesh: Mesh, pieces: Pieces, alignment: Alignment) -> list[Line]:
    """Rods belong to no line, nor do bars that are no member."""
    piece = _piece_of(mesh, pieces)
    element = np.flatnonzero((piece >= 0) & (mesh.one_way == 0))
    piece, middle = piece[element], (mesh.x0 + mesh.length / 2)[element]
    member, (low, high), (first, last) = pieces.target[piece], pieces.source_x[piece].T, pieces.target_x[piece].T
    s = alignment.origin[member] + alignment.sense[member] * (first + (middle - low) / (high - low) * (last - first))
    end = (alignment.sense[member] * (last - first) < 0).astype(np.int64)
    order = np.lexsort((s, alignment.row[member]))
    element, end, member = element[order], end[order], member[order]
    entry, leave = mesh.nodes[element, end], mesh.nodes[element, 1 - end]
    breaks = np.flatnonzero((np.diff(alignment.row[member]) != 0) | (entry[1:] != leave[:-1])) + 1
    tips, beam = list(zip(element.tolist(), end.tolist(), strict=True)), alignment.continuous[member].tolist()
    lengths, upright = mesh.length[element].tolist(), (np.abs(mesh.axes[element, 0, 2]) > UPRIGHT).tolist()
    lines = []
    for a, b in pairwise([0, *breaks.tolist(), len(tips)] if tips else []):
        hinges = [i - a for i in range(a + 1, b) if beam[i] != beam[i - 1]]
        nodes, beams = [*entry[a:b].tolist(), int(leave[b - 1])], list(pairwise([0, *hinges, b - a]))
        lines.append(Line(tips[a:b], [0.0, *accumulate(lengths[a:b])], nodes, beams, all(upright[a:b])))
    return lines


def _piece_of(mesh: Mesh, pieces: Pieces) -> Ints:
    """By element, the last piece of its bar that starts before its middle, or else the first; -1 if there is none."""
    usable = np.flatnonzero(np.diff(pieces.source_x)[:, 0] > 0)
    usable = usable[np.lexsort((pieces.source_x[usable, 0], pieces.source[usable]))]
    source, stride = pieces.source[usable], 4 * float((mesh.x0 + mesh.length).max())
    starts = source * stride + pieces.source_x[usable, 0]
    found = starts.searchsorted(mesh.bar * stride + mesh.x0 + mesh.length / 2) - 1
    first, last = source.searchsorted(mesh.bar), source.searchsorted(mesh.bar, "right") - 1
    return np.append(usable, -1)[np.where(first <= last, np.maximum(found, first), -1)]
