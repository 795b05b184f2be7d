"""Where a structure rests, as far as nothing states it: on its feet, or else on its ends.

A force table is checked on these supports. An analysis offers them as a question, since its forces would rest on them.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.geometry.vectors import row_dot
from ifctools.structure.modelling.supports import ROUGH_SNAP
from ifctools.structure.reactions import Reactions, Shows
from ifctools.structure.shown_supports import STEEP, seat
from ifctools.structure.structural_model import Held, Origin, StructuralModel, holding

GROUND = 300.0  # mm: nodes that lie this near in height are on one level, and this near in plan above each other
STOREY = 2000.0  # mm: a shorter column on a beam may be the post of a truss
LIGHTER = 1 / 3  # of the second moment of area
LONGEST_CANTILEVER = 15.0  # times its depth


class Rest(NamedTuple):
    """Stops. `doubtful` are those of `ends` at which the forces show no reaction."""

    feet: Ints
    ends: Ints
    shown: Bools  # by stop: the forces show the support
    doubtful: Ints


class Resting:
    """The arrays are by stop."""

    def __init__(self, structure: StructuralModel, reactions: Reactions) -> None:
        self.structure, self.reactions, self.stops, self._part = structure, reactions, structure.stops, structure.part
        stops = structure.stops
        self._inward = np.where(np.diff(stops.member, prepend=-1), 1, -1)
        self._root = np.arange(len(stops)) + self._inward  # of an end
        self._direction = structure.bodies.x[stops.member] * np.sign(stops.x[self._root] - stops.x)[:, None]
        self._supported = structure.supports[stops.node].any(axis=1)
        self._bare = ~(structure.supports[stops.node, 2] > 0)
        self._open = stops.end & (np.bincount(stops.node)[stops.node] == 1) & ~self._supported
        self._steep = np.abs(self._direction[:, 2]) > STEEP
        self._lone = np.bincount(self._part)[self._part] == 2
        self._inertia = np.array([m.section.Iy if m.section else 0.0 for m in structure.members])[stops.member]
        self._column = np.array([m.ifc_class == "IfcColumn" for m in structure.members])[stops.member]
        self._offered = np.zeros(len(stops), dtype=bool)
        for held in structure.offered:
            own = np.flatnonzero(stops.member == held.member)
            self._offered[own[np.abs(stops.x[own] - held.x) < ROUGH_SNAP]] = True

    def _in_part(self, marked: Bools) -> Ints:
        """The number of marked nodes in the part of each stop."""
        once = np.unique(self.stops.node[marked], return_index=True)[1]
        return np.bincount(self._part[marked][once], minlength=len(self._part))[self._part]

    @cached_property
    def shows(self) -> Ints:
        found = np.zeros(len(self.stops), dtype=np.int64)
        for stop in np.flatnonzero(self._open & ~self.structure.upright[self.stops.member]).tolist():
            found[stop] = self.reactions.of_open_end(stop, self._root[stop])
        return found

    def rest(self, *, to_confirm: bool = False) -> Rest:
        """What is `to_confirm` also counts a column above the ground, of whose force nothing is known, as a leg."""
        stops, (feet, shown) = self.stops, self._feet(to_confirm)
        carried = feet | ~self._bare
        fixed = self.structure.supports[self.stops.node, 3:5].any(axis=1) | self.structure.upright[self.stops.member]
        stands = (self._in_part(carried & fixed) > 0) | (self._in_part(carried) > 1)
        ends = self._open & (self.shows >= Shows.SAGS)
        ends |= self._offered & self._bare & stops.end & (self._open | to_confirm) & (self.shows != Shows.FREE)
        if to_confirm:
            tips, likely = self.tips()
            ends[tips[likely & ~self.rooted[tips]]] = True
        ends |= ~stands & self._needed(carried | ends)
        shown |= self.shows == Shows.HELD
        assumed = np.flatnonzero(ends & ~shown & ~self._open)
        pushed = self.reactions.pushed_up(assumed)
        shown[assumed[pushed > 0]] = True
        doubtful = np.append(assumed[pushed < 0], np.flatnonzero(ends & (self.shows == Shows.FREE)))
        return Rest(np.flatnonzero(feet), np.flatnonzero(ends & ~feet), shown, doubtful)

    def _feet(self, to_confirm: bool) -> tuple[Bools, Bools]:
        """Also where the forces show them. A hanger is none, and neither is a post on a beam or in a truss."""
        structure, stops, axial = self.structure, self.stops, self.reactions.axial
        height, lowest = structure.points[:, 2], np.full(len(stops), np.inf)
        np.minimum.at(lowest, self._part, height)
        on_ground = height < lowest[self._part] + GROUND
        lower = stops.end & self._bare & (self._direction[:, 2] > STEEP) & (axial <= 0)
        column = self._column
        likely = (on_ground & (self._in_part(~self._bare) == 0)) | (column & (on_ground | to_confirm)) | self._offered
        feet, shown = lower & self._open & (likely | (axial < 0)), lower & self._open & (axial < 0)
        joined = np.flatnonzero(lower & ~self._open & on_ground & structure.upright[stops.member])
        pushed = self.reactions.pushed_up(joined)
        tall = (column & (structure.bodies.length[stops.member] > STOREY))[joined]
        feet[joined] = (pushed >= 0) & (tall | (self._in_part(feet) > 0)[joined])
        shown[joined] = pushed > 0
        return feet, shown

    def _needed(self, carried: Bools) -> Bools:
        """Open ends that are no overhang, and the corners of the plan that these leave without a support."""
        stops, free = self.stops, self._open & (self.shows == Shows.FREE)
        idle = free | (self._open & ((self._steep & ~self._lone) | self._overhang))
        idle |= self._open & self._lone & self.structure.upright[stops.member] & (self._in_part(carried) > 0)
        cantilever = self._lone & (self._in_part(free) == 1)
        idle &= cantilever | (self._in_part(~idle) > 1) | (self._in_part(carried) > 0)
        needed = self._open & ~idle
        short = (self._in_part(~idle & ~needed & ~carried) > 0) & ~idle
        for part in np.unique(self._part[short]).tolist():
            own = np.flatnonzero((self._part == part) & ~idle)
            held = (needed | carried)[own]
            for corner in _corners(self.structure.points[own], self.structure.bodies.x[stops.member[own]]):
                if not held[corner].any():
                    lowest = own[corner][np.argsort(self.structure.points[own[corner], 2].round(), kind="stable")]
                    needed[lowest[np.argmax(stops.end[lowest] & (stops.node[lowest] == stops.node[lowest[0]]))]] = True
        return needed & ~carried

    @cached_property
    def _overhang(self) -> Bools:
        """Its member runs over a stiffer one before it ends."""
        stops, (own, other) = self.stops, self.structure.pairs
        inertia = self._inertia
        carried = np.bincount(own, (inertia[other] > inertia[own]) & ~self._steep[other], len(stops)) > 0
        return (carried & ~stops.end)[self._root] & self._open & ~self._offered

    def tips(self) -> tuple[Ints, Bools]:
        """The open ends that may yet rest on something, and which of them are likely to."""
        stops, structure = self.stops, self.structure
        lower, upright = self._direction[:, 2] > -STEEP, structure.upright[stops.member]
        loose = self._open | (self._carries_only & ~self._supported & ~upright)
        tips = np.flatnonzero(loose & (self.shows != Shows.FREE) & (lower | self._lone))
        slender = (
            np.abs(stops.x - stops.x[self._root]) > LONGEST_CANTILEVER * 2 * structure.bodies.half[stops.member, 1]
        )
        on_one_joint = (np.bincount(stops.member) == 3) & (np.bincount(stops.member, self._open) == 2)
        likely = np.where(upright, self._column, slender | (on_one_joint[stops.member] & ~self.rooted))
        return tips, ((likely & lower) | self._offered)[tips]

    @cached_property
    def _carries_only(self) -> Bools:
        """An end that meets nothing but far lighter beams, such as an edge trim."""
        own, other = self.structure.pairs
        firm = self._steep[other] | (self._inertia[other] > LIGHTER * self._inertia[own])
        return self.stops.end & (np.bincount(own, firm, len(self.stops)) == 0)

    @cached_property
    def rooted(self) -> Bools:
        """The next stop on its member is at a column or a support, as the root of a cantilever is."""
        stops = self.stops
        firm = np.bincount(stops.node, self.structure.upright[stops.member] | self._supported) > 0
        return firm[stops.node[self._root]]

    def bearing(self, stop: int) -> Held:
        """The head of a column that stands is held sideways. A corner slides along the longer side of the plan."""
        member, inward = self.stops.member[stop], self._direction[stop]
        own = self._part == self._part[stop]
        if not self._open[stop]:
            low, high = (extreme(self.structure.points[own], axis=0) for extreme in (np.min, np.max))
            along = int((high - low)[:2].argmax())
            inward = np.eye(3)[along] * np.sign((low + high - 2 * self.structure.points[stop])[along])
        head = self._open[stop] and self.structure.upright[member] and inward[2] < 0 and not self._bare[own].all()
        return Held(int(member), float(self.stops.x[stop]), holding("xy") if head else seat(inward), Origin.ASSUMED)

    def stiffness(self, rest: Rest) -> Floats:
        """Of the feet, and then the ends. A support turns freely unless it has a moment, or is the only one."""
        at = np.append(rest.feet, rest.ends)
        six = [holding("xyz")] * len(rest.feet) + [self.bearing(stop).stiffness for stop in rest.ends.tolist()]
        stiffness, marked = np.array(six).reshape(-1, 6), ~self._bare
        marked[at] = True
        about = np.abs(self.structure.axes[self.stops.member[at], 1]) > STEEP
        stiffness[:, 3:][about & (self.reactions.has_moment & self._open)[at, None]] = np.inf
        stiffness[self._in_part(marked)[at] == 1] = np.inf
        return stiffness


def _corners(points: Floats, directions: Floats) -> list[Ints]:
    """The points above each of the four corners of their plan, which is squared to the prevailing members."""
    turn = np.angle(((directions[:, 0] + 1j * directions[:, 1]) ** 4).sum()) / 4
    angles = turn + np.pi / 4 + np.arange(4) * np.pi / 2
    reach = points[:, :2] @ np.array([np.cos(angles), np.sin(angles)])
    offsets = (points[:, :2] - points[outermost, :2] for outermost in reach.argmax(axis=0))
    return [np.flatnonzero(row_dot(offset, offset) < GROUND**2) for offset in offsets]
