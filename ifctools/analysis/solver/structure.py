"""The assembled and factorised stiffness of a frame."""

from functools import cached_property

import numpy as np
from scipy import sparse

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.cholesky import Cholesky
from ifctools.analysis.solver.element import clamped_stiffness, condense, transformation
from ifctools.analysis.solver.loads import Loads
from ifctools.analysis.solver.mechanism import free_to_move, released_too_far
from ifctools.analysis.solver.mesh import Mesh

# Each freedom gets a spring to the ground of this share of its node's stiffness. That settles the freedoms which carry
# nothing, such as the turning of a pin or a bar's spin about its own axis, and changes no result.
GROUND = 1e-14
MECHANISM = 1e-3  # the share of the strain energy in those springs at which the structure relies on them
REFINE = 1e-10  # the share of the load on them at which the solution is corrected


class Structure:
    """Raises MechanismError if a force at some node would meet no resistance, unless told not to `refuse`.

    Bars that work one way only enter with half their axial stiffness, which is right for the sway of a cross.
    """

    def __init__(self, mesh: Mesh, *, refuse: bool = True) -> None:
        self.mesh = mesh
        self.size = 6 * len(mesh.positions)
        self.k = clamped_stiffness(mesh)
        ground = GROUND * _node_scale(mesh, self.k)
        self.ends = condense(self.k, mesh.fixity)
        self.k[np.ix_(mesh.one_way != 0, [0, 6], [0, 6])] /= 2

        T = transformation(mesh)
        freedoms = (6 * mesh.nodes[:, :, None] + np.arange(6)).reshape(-1, 12)
        self.to_ends = by_element(T, freedoms, self.size)
        self.to_forces = by_element(self.k @ T, freedoms, self.size)
        springs = mesh.supports.ravel()
        self.free = np.flatnonzero(np.isfinite(springs) & np.repeat(mesh.used, 6))
        self.springs = np.where(np.isfinite(springs), springs, 0.0)
        self._ground = ground[self.free, None]
        matrix = self._assemble(T.transpose(0, 2, 1) @ self.k @ T, freedoms)
        self._factors = Cholesky(matrix, mesh.positions[self.free // 6]) if len(self.free) else None
        if refuse and self.is_mechanism:
            raise free_to_move(mesh, self._plainest_movement(self.free_movements(1)[:, :, 0]))

    def solve(self, forces: Floats) -> Floats:
        """Displacements under columns of nodal forces."""
        displacements = np.zeros_like(forces)
        if self._factors and forces.size:
            displacements[self.free] = self._factors.solve(forces[self.free])
        return displacements

    def solve_exactly(self, forces: Floats) -> Floats:
        """As `solve`, but with what the ground springs took handed back to the structure."""
        displacements = self.solve(forces)
        taken = np.zeros_like(forces)
        taken[self.free] = self._ground * displacements[self.free]
        if (np.abs(taken).sum(axis=0) > REFINE * np.abs(forces).sum(axis=0)).any():
            displacements += self.solve(taken)
        return displacements

    def held_end_forces(self, loads: Loads) -> Floats:
        """End forces while the nodes are held: twelve rows for each element, by case."""
        forces = loads.clamped.copy()
        soft = self.ends.elements
        forces[soft] = self.ends.share @ forces[soft]
        released = self.mesh.fixity[soft] == 0
        scale = np.abs(loads.clamped[soft]).max(axis=(1, 2), initial=0.0)
        stuck = np.argwhere(released & (np.abs(forces[soft]).max(axis=2, initial=0.0) > 1e-7 * scale[:, None]))
        if len(stuck):
            raise released_too_far(self.mesh, int(soft[stuck[0, 0]]), int(stuck[0, 1]))
        return forces.reshape(12 * len(self.mesh), loads.count)

    @cached_property
    def to_axial(self) -> sparse.csr_array:
        """From displacements to the tension in each element."""
        return self.to_forces[6::12]

    def _assemble(self, blocks: Floats, freedoms: Ints) -> sparse.csr_array:
        count = len(self.free)
        number = np.full(self.size, -1, dtype=np.int32)
        number[self.free] = np.arange(count)
        rows, columns = np.repeat(number[freedoms], 12, axis=1).ravel(), np.tile(number[freedoms], 12).ravel()
        keep = (rows >= 0) & (columns >= 0)
        values = np.concatenate([blocks.ravel()[keep], self.springs[self.free] + self._ground[:, 0]])
        places = tuple(np.concatenate([index[keep], number[self.free]]) for index in (rows, columns))
        return sparse.coo_array((values, places), shape=(count, count)).tocsr()

    def _at_random(self, count: int) -> Floats:
        """Columns that move every node, and turn none."""
        columns = np.random.default_rng(0).normal(size=(self.size // 6, 6, count))
        columns[:, 3:] = 0.0
        return columns.reshape(-1, count)

    @cached_property
    def is_mechanism(self) -> bool:
        """Push every node at random. In a mechanism the ground springs take the work."""
        forces = self._at_random(2)
        moved = self.solve(forces)
        return not (self._ground * moved[self.free] ** 2).sum() <= MECHANISM * (forces * moved).sum()

    def free_movements(self, count: int) -> Floats:
        """By node, direction and column: random movements, less all that strains a bar."""
        moved = self._at_random(count)
        for _ in range(2):
            moved[self.free] *= self._ground
            moved = self.solve(moved)
        return moved.reshape(-1, 6, count)[:, :3]

    def _plainest_movement(self, random: Floats) -> Floats:
        """A random push mixes several mechanisms. Push its freest node down, along X and along Y, until it gives."""
        node = int(np.argmax(np.linalg.norm(random, axis=1)))
        pushes = np.zeros((self.size, 3))
        pushes[6 * node + np.array([2, 0, 1]), np.arange(3)] = 1.0
        moved = self.solve(pushes)
        work = (pushes * moved).sum(axis=0)
        return moved[:, np.argmax(work > MECHANISM * work.max())].reshape(-1, 6)[:, :3]


def by_element(blocks: Floats, columns: Ints, width: int) -> sparse.csr_array:
    """A sparse matrix with a run of rows for each element. `blocks[e]` stands in `columns[e]`."""
    elements, rows, count = blocks.shape
    indices = np.repeat(columns, rows, axis=0).ravel()
    starts = np.arange(0, blocks.size + 1, count)
    matrix = sparse.csr_array((blocks.flatten(), indices, starts), shape=(elements * rows, width))
    matrix.eliminate_zeros()
    return matrix


def _node_scale(mesh: Mesh, k: Floats) -> Floats:
    """For each freedom, the largest stiffness of its kind among the node's elements."""
    largest = np.einsum("eii->ei", k).reshape(-1, 2, 3).max(axis=2)
    scale = np.zeros((len(mesh.positions), 2))
    np.maximum.at(scale, mesh.nodes.ravel(), largest)
    return np.repeat(scale.ravel(), 3)
