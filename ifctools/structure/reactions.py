"""What a force table shows of the supports: where something that the model lacks must push back."""

from enum import IntEnum
from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.stations import MY, VZ, N
from checks.members.inputs import Rows
from ifctools.structure.structural_model import StructuralModel

FIXED = 0.15  # of the member's peak moment: more at an end shows that the end is fixed
NOISE = 1.0  # MPa of stress that proves nothing
SLIGHT = 0.1  # of a member's largest shear, or of its length
OUT_OF_BALANCE = 0.5  # of the largest vertical force at a node
CANTILEVER = 0.45  # M / (V L) is ½ at the root of a cantilever under a uniform load, and at most ¼ in a fixed beam


class Shows(IntEnum):
    """What the forces say of an open end."""

    NOTHING = 0
    FREE = 1
    SAGS = 2  # as on two supports, though no row shows the reaction
    HELD = 3


class Reactions:
    """The arrays are by stop, unless they say otherwise. Without rows, nothing is shown."""

    def __init__(self, structure: StructuralModel, rows: Rows | None) -> None:
        none = np.zeros(0, dtype=np.int64)
        self._structure, self._stops = structure, structure.stops
        self._rows = rows = rows or Rows(none, none, np.zeros(0), np.zeros((0, 6)), (), np.zeros(0, dtype=bool))
        self._first = np.flatnonzero(np.diff(rows.member * len(rows.names) + rows.combination, prepend=-1))
        self._last = np.append(self._first[1:], len(rows.x))[: len(self._first)] - 1
        self._bounds = rows.member.searchsorted(np.arange(len(structure.members) + 1))
        self._side = (self._stops.x > structure.bodies.length[self._stops.member] / 2).astype(np.int64)
        self._least = NOISE * np.array([m.section.Wel_y if m.section else 0.0 for m in structure.members])

    def _by_member(self, extreme: np.ufunc, values: Floats) -> Floats:
        found, present = np.full(len(self._least), np.nan), np.diff(self._bounds) > 0
        found[present] = extreme.reduceat(values, self._bounds[:-1][present])
        return found

    @cached_property
    def has_moment(self) -> Bools:
        """At an end."""
        stops, rows, member = self._stops, self._rows, self._rows.member[self._first]
        extent, at_end = np.zeros((2, 2, len(self._least)))
        np.minimum.at(extent[0], stops.member, stops.x)
        np.maximum.at(extent[1], stops.member, stops.x)
        for side, row in enumerate((self._first, self._last)):
            values, rest = rows.values[row], np.nan_to_num(extent[side, member] - rows.x[row])
            there = np.minimum(np.abs(values[:, MY]), np.abs(values[:, MY] + values[:, VZ] * rest))
            np.fmax.at(at_end[side], member, np.where(np.isnan(rows.x[row]), 0.0, there))
        peak = self._by_member(np.fmax, np.abs(rows.values[:, MY]))
        return stops.end & (at_end > np.fmax(FIXED * peak, self._least))[self._side, stops.member]

    @cached_property
    def axial(self) -> Floats:
        """+1 where its member is mainly in tension, -1 where mainly in compression, and 0 where that is not known."""
        low, high = (self._by_member(extreme, self._rows.values[:, N]) for extreme in (np.fmin, np.fmax))
        pushed = low < -SLIGHT * np.abs(high)
        return np.where(pushed, -1.0, high > 0)[self._stops.member]

    def of_open_end(self, tip: int, root: int) -> Shows:
        """`root` is the next stop on its member. A free end leaves a moment that only grows towards the root."""
        stops, rows, member = self._stops, self._rows, self._stops.member[tip]
        own, length = slice(*self._bounds[member : member + 2]), abs(stops.x[root] - stops.x[tip])
        distance = (rows.x[own] - stops.x[tip]) * np.sign(stops.x[root] - stops.x[tip]) / length
        inside = ~(distance > 1 + 1e-3) if stops.end[root] else distance < 1 - 1e-3
        V, M = np.nan_to_num(rows.values[own][inside][:, [VZ, MY]]).T
        size = np.maximum(np.abs(M), np.abs(V) * length / 4)
        if size.max(initial=0.0) <= self._least[member]:
            return Shows.NOTHING
        combination, distance = rows.combination[own][inside], distance[inside]
        peak, up = int(size.argmax()), np.sign(self._structure.axes[member, 2, 2].round(2))
        governing = np.flatnonzero((combination == combination[peak]) & ~np.isnan(distance))
        governing = governing[np.argsort(distance[governing], kind="stable")]
        if len(governing) > 1 and distance[governing[0]] < SLIGHT and not rows.envelope[combination[peak]]:
            return _of_diagram(V[governing], M[governing] * (up or 1), bool(self.has_moment[tip]))
        if M[peak] * up > 0:
            return Shows.SAGS
        at_root = distance[peak] > 1 - SLIGHT or (np.isnan(distance[peak]) and root < tip)
        return Shows.FREE if at_root and abs(M[peak]) >= CANTILEVER * abs(V[peak]) * length > 0 else Shows.NOTHING

    def pushed_up(self, at: Ints) -> Floats:
        """For these stops: +1 if their node lacks an upward force, -1 if it never does, and 0 if that is not known."""
        stops, found = self._stops, np.zeros(len(at))
        for k, node in enumerate(stops.node[at].tolist()):
            forces = np.array([self._upward(stop) for stop in np.flatnonzero(stops.node == node).tolist()])
            largest = np.abs(forces).max(axis=0)
            if (known := largest > SLIGHT * np.fmax.reduce(largest, initial=0.0)).any():
                found[k] = 1 if (forces.sum(axis=0) > OUT_OF_BALANCE * largest)[known].any() else -1
        return found

    def _upward(self, stop: int) -> Floats:
        """By combination, the upward force of the node on the member; NaN where the rows do not tell."""
        rows, stops, member = self._rows, self._stops, self._stops.member[stop]
        force = np.full(len(rows.names), np.nan)
        groups = slice(*self._first.searchsorted(self._bounds[member : member + 2]))
        row, (along, _, across) = (
            (self._first, self._last)[self._side[stop]][groups],
            self._structure.axes[member, :, 2],
        )
        V, x = rows.values[row, VZ], rows.x[row]
        near = np.abs(x - stops.x[stop]) < SLIGHT * self._structure.bodies.length[member]
        bent = np.abs(rows.values[slice(*self._bounds[member : member + 2]), MY]).max(initial=0.0) > self._least[member]
        V = np.where(near & (V != 0), V, np.nan) if bent and abs(across) > SLIGHT else np.zeros(len(row))
        if stops.end[stop]:
            force[rows.combination[row]] = (1 - 2 * self._side[stop]) * (V * across - rows.values[row, N] * along)
        return np.where(rows.envelope, np.nan, force)


def _of_diagram(V: Floats, M: Floats, fixed: bool) -> Shows:
    """The rows run from the open end inwards, and sagging is positive."""
    shear, steps = np.abs(V).max(), np.diff(M)
    if shear and abs(V[0]) < SLIGHT * shear:
        return Shows.NOTHING if fixed and abs(M[0]) > abs(M[-1]) else Shows.FREE
    slope, least = (V, SLIGHT * shear) if shear else (steps, SLIGHT * np.abs(M).max())
    if min(slope.max(), -slope.min()) > least:
        return Shows.HELD
    return Shows.FREE if not fixed and M[-1] < 0 else Shows.NOTHING
