"""The loads of a frame, by case, on its nodes and in the axes of its elements."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.element import clamped_end_forces
from ifctools.analysis.solver.mesh import Mesh
from ifctools.model.analytical.frame import LineLoad, NodeLoad, PointLoad
from ifctools.model.analytical.lines import count_up

GRAVITY = 9.80665  # N/kg
AT_END = 0.01  # mm


@dataclass(frozen=True, slots=True)
class Points:
    """Concentrated forces and moments on elements."""

    element: Ints
    case: Ints
    x: Floats
    action: Floats


@dataclass(frozen=True, slots=True)
class Spread:
    """Line loads on elements, varying linearly from `q[:, 0]` at `x[:, 0]` to `q[:, 1]` at `x[:, 1]`."""

    element: Ints
    case: Ints
    x: Floats
    q: Floats

    def as_points(self, order: int) -> Points:
        """Gauss points, which stand for the loads exactly against any shape up to degree 2 `order` - 2."""
        t, weight = np.polynomial.legendre.leggauss(order)
        t, reach = (t + 1) / 2, np.diff(self.x)
        action = np.zeros((len(reach), order, 6))
        action[:, :, :3] = self.q[:, :1] + t[:, None] * np.diff(self.q, axis=1)
        action *= (reach * weight / 2)[:, :, None]
        x = self.x[:, :1] + t * reach
        return Points(np.repeat(self.element, order), np.repeat(self.case, order), x.ravel(), action.reshape(-1, 6))


@dataclass(frozen=True, slots=True)
class Split:
    """Takes load cases apart into columns, by where their loads act."""

    element: Ints  # element, case: the column
    node: Ints  # node, case
    case: Ints  # by column, rising

    def on_finer(self, mesh: Mesh, fine: Mesh) -> "Split":
        """For the same frame with further cuts."""
        parent, count = mesh.element_at(fine.bar, fine.x0 + fine.length / 2), len(mesh.frame.nodes)
        node = np.vstack([self.node[:count], np.zeros((len(fine.positions) - count, self.node.shape[1]), np.int64)])
        new = np.diff(parent, prepend=-1) == 0
        node[fine.nodes[:, 0]] = np.where(new[:, None], self.element[parent], self.node[mesh.nodes[parent, 0]])
        return Split(self.element[parent], node, self.case)


@dataclass(frozen=True)
class Loads:
    mesh: Mesh
    nodal: Floats  # six rows for each node, in world axes
    points: Points
    spread: Spread

    @property
    def count(self) -> int:
        return self.nodal.shape[1]

    @cached_property
    def concentrated(self) -> tuple[Points, Points]:
        return self.points, self.spread.as_points(3)

    @cached_property
    def clamped(self) -> Floats:
        """End forces with both ends clamped: element, twelve freedoms, case."""
        first, second = (
            self.by_element(p, clamped_end_forces(self.mesh, p.element, p.x, p.action)) for p in self.concentrated
        )
        return first + second

    @cached_property
    def resultant(self) -> Floats:
        """The total force along each world axis, by case."""
        total = self.nodal.reshape(-1, 6, self.count)[:, :3].sum(axis=0)
        for points in self.concentrated:
            total += np.einsum("eij,eic->jc", self.mesh.axes, self.by_element(points, points.action[:, :3]))
        return total

    def taken_apart(self, split: Split) -> "Loads":
        """The columns of `split` take the place of the cases."""
        own = np.repeat(split.node, 6, axis=0)[:, split.case] == np.arange(len(split.case))
        points = replace(self.points, case=split.element[self.points.element, self.points.case])
        spread = replace(self.spread, case=split.element[self.spread.element, self.spread.case])
        return Loads(self.mesh, self.nodal[:, split.case] * own, points, spread)

    def by_element(self, points: Points, values: Floats) -> Floats:
        """Rows of values, summed: element, value, case."""
        key, shape = points.element * self.count + points.case, (len(self.mesh), self.count)
        sums = [np.bincount(key, column, shape[0] * shape[1]).reshape(shape) for column in values.T]
        return np.stack(sums, axis=1).astype(float, copy=False)


def read_loads(mesh: Mesh) -> Loads:
    """A bar that works in tension or compression only hands its loads to its nodes."""
    frame = mesh.frame
    case = {case.name: i for i, case in enumerate(frame.cases)}
    nodal = np.zeros((len(mesh.positions), 6, len(case)))
    for load in frame.loads:
        if isinstance(load, NodeLoad):
            nodal[load.node, :, case[load.case]] += load.force
    points = _points(mesh, [load for load in frame.loads if isinstance(load, PointLoad)], case)
    spread = _spread(mesh, [load for load in frame.loads if isinstance(load, LineLoad)], case)
    on_rod = mesh.one_way[spread.element] != 0
    rods = Spread(spread.element[on_rod], spread.case[on_rod], spread.x[on_rod], spread.q[on_rod])
    _hand_to_nodes(mesh, rods.as_points(2), nodal)
    points = _hand_to_nodes(mesh, points, nodal)
    spread = Spread(spread.element[~on_rod], spread.case[~on_rod], spread.x[~on_rod], spread.q[~on_rod])
    return Loads(mesh, nodal.reshape(6 * len(nodal), len(case)), points, spread)


def _local(mesh: Mesh, element: Ints, vectors: Floats, local: Floats) -> Floats:
    """Pairs of vectors in each element's axes; `local` is 1 for those that already are."""
    return np.where(local[:, None, None] > 0, vectors, vectors @ mesh.axes[element].transpose(0, 2, 1))


def _points(mesh: Mesh, loads: list[PointLoad], case: dict[str, int]) -> Points:
    table = np.array([(p.bar, case[p.case], p.x, p.local, *p.force) for p in loads], dtype=float).reshape(-1, 10)
    element = mesh.element_at(table[:, 0].astype(np.int64), table[:, 2])
    x = np.clip(table[:, 2] - mesh.x0[element], 0, mesh.length[element])
    action = _local(mesh, element, table[:, 4:].reshape(-1, 2, 3), table[:, 3]).reshape(-1, 6)
    return Points(element, table[:, 1].astype(np.int64), x, action)


def _spread(mesh: Mesh, loads: list[LineLoad], case: dict[str, int]) -> Spread:
    rows = [(p.bar, case[p.case], p.x1, p.x2, p.local, *p.q1, *p.q2) for p in loads if p.x2 > p.x1]
    table = np.array(rows, dtype=float).reshape(-1, 11)
    bar = table[:, 0].astype(np.int64)
    first = mesh.element_at(bar, table[:, 2])
    counts = mesh.element_at(bar, table[:, 3]) - first + 1
    element, table = np.repeat(first, counts) + count_up(counts), np.repeat(table, counts, axis=0)
    ends = table[:, 2:4] - mesh.x0[element, None]
    x = np.clip(ends, 0, mesh.length[element, None])
    q = _local(mesh, element, table[:, 5:].reshape(-1, 2, 3), table[:, 4])
    q = q[:, :1] + ((x - ends[:, :1]) / np.diff(ends))[:, :, None] * np.diff(q, axis=1)
    keep = x[:, 1] > x[:, 0]
    parts = [(element[keep], table[keep, 1].astype(np.int64), x[keep], q[keep])]
    whole = np.column_stack([np.zeros(len(mesh)), mesh.length])
    for i, weighed in enumerate(mesh.frame.cases):
        if any(weighed.self_weight):
            weight = GRAVITY * mesh.mass[:, None] * (mesh.axes @ weighed.self_weight)
            parts.append((np.arange(len(mesh)), np.full(len(mesh), i), whole, np.stack([weight, weight], axis=1)))
    return Spread(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _hand_to_nodes(mesh: Mesh, points: Points, nodal: Floats) -> Points:
    """Move the loads on rods, and the forces at the very ends of elements, into `nodal`. Returns the others."""
    element, L = points.element, mesh.length[points.element]
    on_rod = mesh.one_way[element] != 0
    held = np.isinf(mesh.fixity[element][:, [0, 1, 2, 6, 7, 8]]).all(axis=1)
    at_end = (np.minimum(points.x, L - points.x) < AT_END) & held
    moved = points.action * np.repeat(np.column_stack([on_rod | at_end, on_rod]), 3, axis=1)
    world = moved.reshape(-1, 2, 3) @ mesh.axes[element]
    far = np.where(on_rod, points.x / L, np.round(points.x / L))
    for end, share in enumerate((1 - far, far)):
        moment = world[:, 1] + np.cross(mesh.offsets[element, end], world[:, 0])
        action = share[:, None] * np.hstack([world[:, 0], moment])
        np.add.at(nodal, (mesh.nodes[element, end, None], np.arange(6), points.case[:, None]), action)
    rest = points.action - moved
    keep = rest.any(axis=1)
    return Points(element[keep], points.case[keep], points.x[keep], rest[keep])
