"""Second-order analysis by iteration on the first-order factorisation, for many combinations at once."""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.analysis.solver.response import Solver, State

TOLERANCE = 1e-3  # on the second-order part of the moments
MAX_ROUNDS = 150
# An element near its own Euler load is left to its buckling check, which knows restraints that the frame may lack.
BOW_LIMIT = 0.75
REMEMBERED = 3
STEPS = 3  # of the one-way bars in each round
SLACK_NOISE = 1e-4  # of the largest pull of a one-way bar times its length: a smaller change of moment is none


def second_order(solver: Solver, first: State) -> tuple[State, Bools]:
    """The state on the deflected shape, and which columns converged. The others stay in first order.

    An unstable balance can converge too, so the caller must know that αcr > 1.
    """
    geometric = solver.geometric
    result = State(
        first.factors,
        first.added,
        first.displacements.copy(),
        first.pulls.copy(),
        np.zeros((geometric.to_amplitudes.shape[0], len(first))),
    )
    linear = solver.linear(first.factors, first.added) if len(solver.one_way) else first.displacements
    held = solver.held_amplitudes @ first.factors
    # Forces times these are moments, so that one tolerance serves drifts and waves.
    arms = 1 / np.maximum(geometric.weights(np.ones((len(solver.mesh), 1))), 1e-30)
    arms[arms > 1e20] = 0.0
    state, open_ = replace(first, geometric=result.geometric.copy()), np.arange(len(first))
    converged = np.zeros(len(first), dtype=bool)
    history: list[tuple[Floats, Floats]] = []
    rods = solver.mesh.length[solver.one_way.elements, None]
    noise = 1e-3 + SLACK_NOISE * np.abs(first.pulls * rods).max(axis=0, initial=0.0)
    for _ in range(MAX_ROUNDS):
        forces = geometric.to_amplitudes @ state.displacements + geometric.with_nodes_held @ state.geometric + held
        forces *= geometric.weights(-solver.tension(state), BOW_LIMIT)
        change = (forces - state.geometric) * arms
        done = np.abs(change).max(axis=0) <= TOLERANCE * np.abs(forces * arms).max(axis=0) + noise[open_]
        history = [*history[-REMEMBERED:], (forces, change)]
        forces = _extrapolated(history)
        moved = linear + solver.structure.solve(geometric.to_amplitudes.T @ forces)
        state = State(state.factors, state.added, *solver.one_way.settle(moved, state.pulls, STEPS), forces)
        for name in ("displacements", "pulls", "geometric"):
            getattr(result, name)[:, open_[done]] = getattr(state, name)[:, done]
        converged[open_[done]] = True
        going = ~done & (np.abs(state.displacements).max(axis=0) < 10 * solver.mesh.size.max())
        if not going.any():
            break
        if not going.all():
            state, open_, linear, held = state[going], open_[going], linear[:, going], held[:, going]
            history = [(a[:, going], b[:, going]) for a, b in history]
    if len(rods) and len(own := result[converged]):
        moved = solver.linear(own.factors, own.added) + solver.structure.solve(
            geometric.to_amplitudes.T @ own.geometric
        )
        result.displacements[:, converged], result.pulls[:, converged] = solver.one_way.settle(moved, own.pulls)
    return result, converged


def _extrapolated(history: list[tuple[Floats, Floats]]) -> Floats:
    """Anderson's acceleration: the blend of the last rounds whose changes cancel best."""
    count = len(history)
    gram = np.empty((history[0][0].shape[1], count, count))
    for i, (_, a) in enumerate(history):
        for j, (_, b) in enumerate(history[: i + 1]):
            gram[:, i, j] = gram[:, j, i] = np.einsum("rc,rc->c", a, b)
    gram += (1e-10 * np.einsum("cii->ci", gram) + 1e-30)[:, :, None] * np.eye(count)
    blend = np.linalg.solve(gram, np.ones((len(gram), count, 1)))[:, :, 0]
    blend /= blend.sum(axis=1, keepdims=True)
    forces = history[0][0] * blend[:, 0]
    for i in range(1, count):
        forces += history[i][0] * blend[:, i]
    return forces
