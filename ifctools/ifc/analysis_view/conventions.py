"""Tell by equilibrium what stored member forces mean.

IFC fixes no sign rule for results, and its GLOBAL_COORDS flag is not reliable. Every usual reading is tried against
the members' loads and at the nodes.
"""

from dataclasses import dataclass, replace
from itertools import compress, product

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import COMPONENTS
from ifctools.geometry.vectors import EXPORTED_PLUMB
from ifctools.model.analytical.rows import MY, MZ, VY, VZ
from ifctools.model.analytical.statics import FACE_SIGNS, carried

TOLERANCE = 0.01  # of the largest force on the member or at the node
MEMBER, TURNED, GLOBAL = "member axes", "member axes, with those of columns turned by 180°", "global axes"


@dataclass(frozen=True, slots=True)
class Reading:
    end_actions: bool
    axes: str
    signs: tuple[float, ...]  # from stored components, at the end of a member, to the product's

    def __str__(self) -> str:
        if self.end_actions:
            return f"end actions on the {'members' if self.signs[0] > 0 else 'nodes'}, in {self.axes}"
        return f"force diagrams in {self.axes}, with {'tension' if self.signs[0] > 0 else 'compression'} positive"


_VECTORS = [tuple(FACE_SIGNS), tuple(-FACE_SIGNS)]
_DIAGRAM_SIGNS = [(n, vy, vz, n, my, mz) for n, my, mz, vy, vz in product((1.0, -1.0), repeat=5)]
READINGS = (  # the usual ones first
    *(Reading(ends, axes, signs) for signs in _VECTORS for axes in (MEMBER, GLOBAL, TURNED) for ends in (True, False)),
    *(Reading(False, MEMBER, signs) for signs in _DIAGRAM_SIGNS if signs not in _VECTORS),
)


@dataclass(frozen=True, slots=True)
class Stored:
    """Rows sorted by record and x. A record is one member in one case."""

    record: Ints
    x: Floats
    values: Floats  # as in the file, in N and Nmm
    axes: Floats  # of the member at each row
    straight: Bools  # by row
    effect: Floats  # of the member's loads at each row
    node: Ints  # numbers each pair of case and node that can be tested; -1 for other rows
    lever: Floats  # from that node to the row's section
    node_loads: Floats  # by that number, in world axes
    node_free: Bools  # likewise: the directions that no support holds

    @property
    def first(self) -> Bools:
        return np.append(True, self.record[1:] != self.record[:-1])

    def read(self, reading: Reading, global_axes: Floats) -> Floats:
        values = self.values.reshape(-1, 2, 3)
        if reading.axes == GLOBAL:
            values = np.einsum("nij,nkj->nki", self.axes, values @ global_axes)
        elif reading.axes == TURNED:
            values = np.where(
                (np.abs(self.axes[:, 0, 2]) > EXPORTED_PLUMB)[:, None, None], values * (1, -1, -1), values
            )
        rows = values.reshape(-1, 6) * reading.signs
        return np.where((self.first & reading.end_actions)[:, None], -rows, rows) + 0.0


@dataclass(frozen=True, slots=True)
class Verdict:
    reading: Reading
    rows: Floats
    balanced: Bools  # by record: in equilibrium with the loads in the file
    plausible: Bools  # by record: that, or in equilibrium with some uniform load between stations
    unsettled: tuple[str, ...] = ()  # the components that differ in other readings which pass the same tests


def decide(stored: Stored, global_axes: Floats) -> Verdict:
    ends_only = np.bincount(stored.record).max() <= 2
    best_score, differs = (-1, -1), np.zeros(len(COMPONENTS), bool)
    for reading in (each for each in READINGS if ends_only or not each.end_actions):
        rows = stored.read(reading, global_axes)
        balanced, plausible = _test_members(stored, rows)
        score = int(plausible.sum()), int(balanced.sum()) + _balanced_nodes(stored, rows)
        if score > best_score:
            best, best_score, differs = Verdict(reading, rows, balanced, plausible), score, np.zeros_like(differs)
        elif score == best_score:
            noise = 1e-4 * np.abs(rows).reshape(-1, 2, 3).max(axis=(0, 2)).repeat(3)
            differs |= (np.abs(rows - best.rows) > noise).any(axis=0)
    return replace(best, unsettled=tuple(compress(COMPONENTS, differs)))


def _test_members(stored: Stored, rows: Floats) -> tuple[Bools, Bools]:
    starts = np.flatnonzero(stored.first)
    length = np.maximum(np.maximum.reduceat(stored.x, starts) - stored.x[starts], 1.0)
    units = np.where(np.arange(6) < 3, 1.0, length[stored.record, None])  # moments are compared as forces
    limit = TOLERANCE * np.maximum.reduceat((np.abs(rows) / units).max(axis=1), starts) + 1e-6
    step = np.diff(stored.x, prepend=0.0)

    def within(residual: Floats) -> Bools:
        size = np.where(stored.first, 0.0, (np.abs(residual) / units).max(axis=1))
        return np.maximum.reduceat(size, starts) <= limit

    unloaded = rows - stored.effect
    balanced = within(unloaded - carried(np.roll(unloaded, 1, axis=0), step))
    before = np.roll(rows, 1, axis=0)
    uniform = np.zeros_like(rows)
    uniform[:, [MY, MZ]] = (rows - before)[:, [MY, MZ]] - (rows + before)[:, [VZ, VY]] / 2 * step[:, None]
    reversed_ = (rows * before < 0) & (step > 0)[:, None]  # loads along or about a member seldom reverse N or Mx
    uniform[:, [0, 3]] = (np.minimum(np.abs(rows), np.abs(before)) * reversed_)[:, [0, 3]]
    uniform[:, 0] *= np.abs(rows[:, 0] - before[:, 0]) > np.abs(rows - before)[:, [VY, VZ]].sum(axis=1)
    testable = stored.straight[starts] & (np.diff(starts, append=len(rows)) > 1)
    return balanced & testable, (balanced | within(uniform)) & testable


def _balanced_nodes(stored: Stored, rows: Floats) -> int:
    at_node = stored.node >= 0
    vectors = (rows * FACE_SIGNS * np.where(stored.first, 1, -1)[:, None])[at_node].reshape(-1, 2, 3)
    world = vectors @ stored.axes[at_node]
    world[:, 1] += np.cross(stored.lever[at_node], world[:, 0])
    on_node = world.reshape(-1, 6) / np.repeat([1.0, 1000.0], 3)  # moments are compared as forces 1 m apart
    total, largest = stored.node_loads / np.repeat([1.0, 1000.0], 3), np.zeros(len(stored.node_loads))
    np.add.at(total, stored.node[at_node], on_node)
    np.maximum.at(largest, stored.node[at_node], np.abs(on_node).max(axis=1))
    return int(((np.abs(total) * stored.node_free).max(axis=1) <= TOLERANCE * largest).sum())
