"""Bars and members as arrays of straight lines, and the search for lines that run along each other."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.section import Section
from ifctools.geometry.vectors import row_dot
from ifctools.model.analytical.frame import Frame
from ifctools.model.elements import Member

PARALLEL = float(np.cos(np.radians(6)))
MIN_REACH = 300.0  # an analysis line may lie this far beside even a small member
UNKNOWN_DEPTH = 200.0
MAX_SAMPLES = 2000  # along one line

Arrays = TypeVar("Arrays", "Lines", "Pairs")


def take(arrays: Arrays, which: Ints | Bools) -> Arrays:
    return type(arrays)(*(getattr(arrays, field.name)[which] for field in fields(arrays)))


def count_up(counts: Ints) -> Ints:
    """0, 1, ... up to each count in turn."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


@dataclass(frozen=True)
class Lines:
    start: Floats
    end: Floats
    z: Floats
    depth: Floats  # the larger side of the section
    top: Floats  # from the centroid to the top of steel, as a vector

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def length(self) -> Floats:
        return np.linalg.norm(self.end - self.start, axis=1)

    @cached_property
    def x(self) -> Floats:
        return (self.end - self.start) / np.maximum(self.length, 1e-9)[:, None]

    @cached_property
    def y(self) -> Floats:
        return np.cross(self.z, self.x)

    @cached_property
    def reach(self) -> Floats:
        """How far to the side another line may lie and still stand for the same element."""
        return np.maximum(MIN_REACH, 0.75 * self.depth + 100)

    @cached_property
    def spacing(self) -> float:
        return max(float(np.median(self.length)) / 4, MIN_REACH)

    @cached_property
    def tree(self) -> tuple[Any, Ints]:
        return self.sample(self.spacing)

    def sample(self, spacing: float) -> tuple[Any, Ints]:
        """A spatial index of points along the lines, and the line of each point."""
        from scipy.spatial import KDTree

        counts = np.clip(np.ceil(self.length / spacing), 1, MAX_SAMPLES).astype(np.int64)
        line = np.repeat(np.arange(len(self)), counts)
        share = (count_up(counts) + 0.5) / counts[line]
        return KDTree(self.start[line] + share[:, None] * (self.end - self.start)[line]), line

    def moved(self, shift: Floats) -> "Lines":
        return Lines(self.start + shift, self.end + shift, self.z, self.depth, self.top)


def _vectors(values: Sequence[Sequence[float]]) -> Floats:
    return np.array(values, dtype=float).reshape(-1, 3)


def _lines(start: Floats, end: Floats, z: Floats, sections: Sequence[Section | None]) -> Lines:
    h = np.array([section.h if section else UNKNOWN_DEPTH for section in sections])
    b = np.array([section.b if section else UNKNOWN_DEPTH for section in sections])
    return Lines(start, end, z, np.maximum(h, b), z * (h / 2 * (z[:, 2] > 0.5))[:, None])


def member_lines(members: Sequence[Member]) -> Lines:
    start, end = _vectors([m.start for m in members]), _vectors([m.end for m in members])
    return _lines(start, end, _vectors([m.z_axis for m in members]), [m.section for m in members])


def bar_lines(frame: Frame, offsets: bool = True) -> Lines:
    """The bars' own axes or, without `offsets`, the lines from node to node."""
    bars = frame.bars
    start = _vectors([frame.nodes[bar.start].position for bar in bars])
    end = _vectors([frame.nodes[bar.end].position for bar in bars])
    if offsets:
        start += _vectors([bar.offset_start for bar in bars])
        end += _vectors([bar.offset_end for bar in bars])
    return _lines(start, end, _vectors([bar.z_axis for bar in bars]), [bar.section for bar in bars])


@dataclass(frozen=True)
class Pairs:
    """Bars that run along members. `x0` and `x1` are where a bar's start and end lie on the member's axis."""

    bar: Ints
    member: Ints
    x0: Floats
    x1: Floats
    low: Floats  # the stretch of the member that they share
    high: Floats
    offset: Floats  # the largest distance between the two axes along that stretch
    miss: Floats  # the same from the centroid or the top of steel, whichever is nearer
    pull: Floats  # the move of the bar that would close that miss


def pairs_along(bars: Lines, members: Lines, slack: float = 0.0) -> Pairs:
    """Every bar and member that are parallel, near each other and side by side for some length."""
    bar, member = _neighbours(bars, members, float(members.reach.max()) + slack)
    parallel = np.abs(row_dot(bars.x[bar], members.x[member])) > PARALLEL
    bar, member = bar[parallel], member[parallel]
    axis, start, end = members.x[member], bars.start[bar] - members.start[member], bars.end[bar] - members.start[member]
    x0, x1 = row_dot(start, axis), row_dot(end, axis)
    low, high = np.maximum(np.minimum(x0, x1), 0), np.minimum(np.maximum(x0, x1), members.length[member])
    sides = np.stack([start + ((x - x0) / (x1 - x0))[:, None] * (end - start) - x[:, None] * axis for x in (low, high)])
    offset = np.linalg.norm(sides, axis=2).max(axis=0)
    from_top = np.linalg.norm(sides - members.top[member], axis=2).max(axis=0)
    pull = members.top[member] * (from_top < offset)[:, None] - sides.mean(axis=0)
    pairs = Pairs(bar, member, x0, x1, low, high, offset, np.minimum(offset, from_top), pull)
    return take(pairs, (high - low > 1) & (offset <= members.reach[member] + slack))


def _neighbours(bars: Lines, members: Lines, reach: float) -> tuple[Ints, Ints]:
    member_tree, member = members.tree
    bar_tree, bar = bars.sample(members.spacing)
    near = bar_tree.sparse_distance_matrix(member_tree, np.hypot(members.spacing, reach), output_type="ndarray")
    return np.divmod(np.unique(bar[near["i"]] * len(members) + member[near["j"]]), len(members))
