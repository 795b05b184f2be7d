"""Displacements, end forces and reactions of a frame under combinations of its load cases."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.solver.geometric import Geometric
from ifctools.analysis.solver.loads import Split, read_loads
from ifctools.analysis.solver.mechanism import MechanismError, free_to_move, free_to_turn
from ifctools.analysis.solver.mesh import Mesh
from ifctools.analysis.solver.structure import Structure
from ifctools.analysis.solver.tension_only import OneWayBars

BALANCE = 1e-4  # the largest force left over at a node, as a share of the largest in the frame


@dataclass(frozen=True, slots=True)
class State:
    """A frame in equilibrium. Every force and displacement in it follows linearly from these."""

    factors: Floats  # on each load case
    added: Floats  # nodal forces besides the cases, for imperfections
    displacements: Floats
    pulls: Floats  # see OneWayBars
    geometric: Floats  # see Geometric; no rows in first order

    def __len__(self) -> int:
        return self.factors.shape[1]

    def __getitem__(self, columns: Ints | Bools | slice) -> "State":
        return State(*(getattr(self, field.name)[:, columns] for field in fields(self)))


class Solver:
    """One factorisation serves every combination. Raises MechanismError.

    With a `split`, its columns stand for the load cases.
    """

    def __init__(self, mesh: Mesh, split: Split | None = None) -> None:
        self.mesh = mesh
        self.structure = structure = Structure(mesh)
        loads = read_loads(mesh)
        self.loads = loads.taken_apart(split) if split else loads
        self.one_way = OneWayBars(structure)
        self.held = structure.held_end_forces(self.loads)
        self._by_case = structure.solve_exactly(self.loads.nodal - structure.to_ends.T @ self.held)

    @cached_property
    def geometric(self) -> Geometric:
        return Geometric(self.structure)

    @cached_property
    def held_amplitudes(self) -> Floats:
        return self.geometric.held_amplitudes(self.loads, self.held)

    def linear(self, factors: Floats, added: Floats) -> Floats:
        """Displacements by superposition, before one-way bars have settled."""
        displacements = self._by_case @ factors
        some = added.any(axis=0)
        displacements[:, some] += self.structure.solve(added[:, some])
        return displacements

    def as_linear(self, factors: Floats, added: Floats | None = None) -> State:
        """With one-way bars at half their stiffness both ways. Its forces are `linear_end_forces`."""
        count = factors.shape[1]
        added = np.zeros((self.structure.size, count)) if added is None else added
        return State(factors, added, self.linear(factors, added), np.zeros((len(self.one_way), count)), added[:0])

    def first_order(self, factors: Floats, names: list[str], added: Floats | None = None) -> State:
        """`factors` has a row for each load case, and a column for each of `names`."""
        linear = self.as_linear(factors, added)
        displacements, pulls = self.one_way.settle(linear.displacements)
        self.one_way.refuse_mechanism(displacements, names)
        return replace(linear, displacements=displacements, pulls=pulls)

    def tension(self, state: State) -> Floats:
        """The axial force in each element, averaged over its length."""
        own = self.loads.clamped[:, 0] - self.held[::12]
        tension = self.structure.to_axial @ state.displacements + own @ state.factors
        tension[self.one_way.elements] += state.pulls
        return tension

    def linear_end_forces(self, state: State) -> Floats:
        forces = self.structure.to_forces @ state.displacements
        forces += self.held @ state.factors
        if len(state.geometric):
            forces += self.geometric.to_end_forces @ state.geometric
        return forces.reshape(-1, 12, len(state))

    def end_forces(self, state: State) -> Floats:
        """Element, twelve freedoms, column. Shear is normal to the element's chord."""
        forces = self.linear_end_forces(state)
        if len(rods := self.one_way.elements):
            carried = forces[rods, 6] + state.pulls
            forces[rods, 6] = np.where(self.one_way.sense[:, None] * carried > 1e-6, carried, 0.0)
            forces[rods, 0] = -forces[rods, 6]
        return forces

    def end_movements(self, state: State) -> tuple[Floats, Floats]:
        """How the ends of each element move, in its axes: on the node's side of any spring, and on its own."""
        outer = (self.structure.to_ends @ state.displacements).reshape(-1, 12, len(state))
        ends, inner = self.structure.ends, outer.copy()
        soft = ends.elements
        clamped = self.loads.clamped[soft] @ state.factors
        inner[soft] = ends.share.transpose(0, 2, 1) @ outer[soft] - ends.give @ clamped
        return outer, inner

    def reactions(self, state: State, end_forces: Floats) -> tuple[Floats, float]:
        """What the supports exert (node, six, column), and the largest share of a force that is out of balance.

        Raises MechanismError if that share is not negligible, at any node or over the whole frame.
        """
        structure, count = self.structure, len(state)
        applied = self.loads.nodal @ state.factors + state.added
        if len(state.geometric):
            applied += self.geometric.to_drifts.T @ state.geometric
        reactions = structure.to_ends.T @ end_forces.reshape(-1, count) - applied
        left = np.zeros_like(reactions)
        left[structure.free] = (reactions + structure.springs[:, None] * state.displacements)[structure.free]
        reactions = np.where(self.mesh.supports.reshape(-1, 1) > 0, reactions - left, 0.0).reshape(-1, 6, count)

        arm = np.repeat([1.0, np.median(self.mesh.length)], 3)[:, None]
        largest = [np.abs(forces.reshape(-1, 6, count)).max(axis=0) / arm for forces in (end_forces, applied)]
        scale = np.maximum(np.max(largest, axis=(0, 1)), 1e-3)
        left = left.reshape(-1, 6, count) / (arm * scale)
        whole = reactions[:, :3].sum(axis=0) + self.loads.resultant @ state.factors
        whole /= np.maximum(np.abs(reactions[:, :3]).sum(axis=(0, 1)), scale)
        error = max(float(np.abs(left).max()), float(np.abs(whole).max()))
        if not error <= BALANCE:
            raise self._unbalanced(left, state)
        return reactions, error

    def _unbalanced(self, left: Floats, state: State) -> MechanismError:
        node, freedom, column = np.unravel_index(np.argmax(np.abs(left)), left.shape)
        if freedom >= 3:
            return free_to_turn(self.mesh, int(node), left[node, 3:, column])
        return free_to_move(self.mesh, state.displacements[:, column].reshape(-1, 6)[:, :3])
