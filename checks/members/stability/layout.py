"""How the segments of the buckling modes lie against each other.

A stretch is a distinct pair of segment ends, which gets one moment diagram in each combination. A cell is a part of
the member over which no mode changes its segment, and so has one buckling length for each.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.members.batch import Batch, columns
from checks.members.inputs import Restraints, Segment

MODES = ("y", "z", "LT", "T")
HELD, SWAY, UNKNOWN = range(3)
_DIAGRAMS = {"held": HELD, "sway": SWAY, "unknown": UNKNOWN}
_SLIVER = 1.0  # mm


class MemberLayout(NamedTuple):
    """A stretch is (start, end, is first, is last). A cell is (stretch, length, diagram) for each of MODES in turn.

    A mode that is prevented has no length. It then has the stretches of y (LT), of z (T), or the whole member.
    """

    stretches: tuple[tuple[float, ...], ...]
    cells: tuple[tuple[float, ...], ...]


@lru_cache(maxsize=16384)
def member_layout(restraints: Restraints, length: float, inclined_axes: bool) -> MemberLayout | None:
    """None if a segment makes no sense."""
    modes = [restraints.y, restraints.z, restraints.lateral_torsional, restraints.torsional]
    if not all(_is_sound(segment) for mode in modes for segment in mode):
        return None
    modes = [tuple(sorted(mode, key=lambda segment: segment.start)) for mode in modes]
    if inclined_axes:
        modes[0] = modes[1] = _held_both_ways(modes[0], modes[1])
    for k in range(len(modes)):
        like = modes[k - 2] if k >= 2 else (Segment(0.0, length, 0.0),)
        modes[k] = modes[k] or tuple(replace(segment, length=0.0) for segment in like)
    return _cells(modes, length)


def _is_sound(segment: Segment) -> bool:
    return (
        math.isfinite(segment.start + segment.end + segment.length)
        and segment.end > segment.start
        and segment.length > 0
    )


def _cells(modes: Sequence[Sequence[Segment]], length: float) -> MemberLayout:
    cuts = [[segment.start for segment in mode[1:]] for mode in modes]
    inner = sorted({cut for mode in cuts for cut in mode})
    bounds = [min([0.0, *inner]) - 2 * _SLIVER, *inner, max([length, *inner]) + 2 * _SLIVER]
    middles = [(a + b) / 2 for a, b in pairwise(bounds) if b - a > _SLIVER]
    stretches: dict[tuple[float, ...], int] = {}
    cells = []
    for middle in middles:
        cell: list[float] = []
        for mode, mode_cuts in zip(modes, cuts, strict=True):
            k = bisect_right(mode_cuts, middle)
            segment, is_last = mode[k], k == len(mode) - 1
            end = segment.end if is_last else max(segment.end, mode[k + 1].start)
            stretch = stretches.setdefault((segment.start, end, k == 0, is_last), len(stretches))
            cell += [stretch, segment.length, _DIAGRAMS[segment.diagram]]
        cells.append(tuple(cell))
    return MemberLayout(tuple(stretches), tuple(cells))


def _held_both_ways(y: Sequence[Segment], z: Sequence[Segment]) -> tuple[Segment, ...]:
    """About inclined axes, a restraint in one direction alone does not count."""
    longer, other = sorted((y, z), key=lambda mode: -max((segment.length for segment in mode), default=0.0))
    segments = []
    for segment in longer:
        beside = [segment, *(s for s in other if s.start < segment.end - _SLIVER and s.end > segment.start + _SLIVER)]
        inside = all(s.start > segment.start - _SLIVER and s.end < segment.end + _SLIVER for s in beside)
        held = inside and all(s.diagram == "held" for s in beside)
        segments.append(replace(segment, length=max(s.length for s in beside), diagram="held" if held else "unknown"))
    return tuple(segments)


class Repeats(NamedTuple):
    """Items of the members (stretches or cells), repeated for each group of their member."""

    group: Ints
    item: Ints
    first: Ints  # each group's first repeat


def _repeat(counts: Ints, group_member: Ints) -> Repeats:
    per_group = counts[group_member]
    first = per_group.cumsum() - per_group
    group = np.arange(len(group_member)).repeat(per_group)
    offset = (counts.cumsum() - counts)[group_member] - first
    return Repeats(group, np.arange(len(group)) + offset[group], first)


class Layout:
    """The stretches and cells of a batch. A piece is a stretch in one combination, and a case is a cell in one."""

    def __init__(self, batch: Batch, layouts: Sequence[MemberLayout], group_member: Ints) -> None:
        stretch_counts = np.array([len(layout.stretches) for layout in layouts])
        self.cell_counts = np.array([len(layout.cells) for layout in layouts])
        self.start, self.end, is_first, is_last = columns(s for layout in layouts for s in layout.stretches)
        self.is_first, self.is_last = is_first > 0, is_last > 0
        table = columns(cell for layout in layouts for cell in layout.cells)
        self.cell_member = np.arange(len(batch.members)).repeat(self.cell_counts)
        self.length: dict[str, Floats] = dict(zip(MODES, table[1::3], strict=True))
        self.diagram: dict[str, Floats] = dict(zip(MODES, table[2::3], strict=True))
        self.pieces, self.cases = _repeat(stretch_counts, group_member), _repeat(self.cell_counts, group_member)
        first_piece = self.pieces.first[self.cases.group]
        self.piece: dict[str, Ints] = {  # of each case
            mode: first_piece + stretch.astype(np.int64)[self.cases.item]
            for mode, stretch in zip(MODES, table[0::3], strict=True)
        }
