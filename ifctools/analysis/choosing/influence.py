"""The frame under each load alone, as states that can be added up to tell which combination is worse.

Slack bars and sway break superposition. So besides the linear states there are others, which have the bars as each
whole case leaves them and share the geometric stiffness of the heaviest combination.
"""

from dataclasses import dataclass, replace

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.analysis.choosing.search import Space
from ifctools.analysis.design import FIRST_ORDER_LIMIT, SURELY_STABLE, equivalent_forces
from ifctools.analysis.solver.buckling import sway_factor
from ifctools.analysis.solver.geometric import TERMS
from ifctools.analysis.solver.response import Solver, State

MANY_LOADS = 200
STEPS = 8  # in which one-way bars settle well enough
NEARLY_SENSITIVE = 1.2 * FIRST_ORDER_LIMIT  # another combination than the heaviest may have the lowest αcr


@dataclass(frozen=True, slots=True)
class Influence:
    linear: State
    swaying: State | None  # None where it would be the same
    leaning: tuple[State, ...]  # along X and Y, by one radian; or none
    shares: Floats  # of the columns of `leaning` in each load
    drift: Floats  # along X and Y: the angle on which vertical loads act in second order
    heaviest: Floats  # factors


def influence(solver: Solver, space: Space, whole: Bools, *, leans: bool, thorough: bool) -> Influence:
    """`whole` are the columns that hold a whole case. In a large job all loads lean as the heaviest ones do."""
    count, down = solver.loads.count, -solver.loads.resultant[2]
    linear = solver.as_linear(np.eye(count))
    family = int(space.largest(down[None])[1][0])
    heaviest = space.families[family].fixed + space.free_for(down, family) * (down >= 0)
    compression = -solver.tension(linear)
    heavy = compression @ heaviest[:, None]
    swaying = _with_slack_bars(solver, linear, whole) if len(solver.one_way) else None
    drift = np.zeros(2)
    if (alpha_cr := float(sway_factor(solver.geometric, heavy).alpha_cr[0])) < NEARLY_SENSITIVE:
        swaying = _with_sway(solver, swaying or linear, heavy, max(alpha_cr, SURELY_STABLE))
        moved = swaying.displacements.reshape(-1, 6, count)
        reach = [space.largest(np.vstack([moved[:, axis], -moved[:, axis]]))[0].max() for axis in (0, 1)]
        drift = np.array(reach) / max(solver.mesh.size[2], 1000.0)
    each = thorough and count <= MANY_LOADS
    shares = np.eye(count) if each else down[None] / max(abs(down @ heaviest), 1.0)
    pushes = (equivalent_forces(solver, compression if each else heavy, way[None]) for way in np.eye(2))
    leaning = tuple(solver.as_linear(np.zeros((count, len(shares))), push) for push in pushes if leans or drift.any())
    return Influence(linear, swaying, leaning, shares, drift, heaviest)


def _with_slack_bars(solver: Solver, linear: State, whole: Bools) -> State:
    """A case that only the others hold in place stays linear."""
    moved, pulls = solver.one_way.settle(linear.displacements[:, whole], steps=STEPS)
    held = ~solver.one_way.gaping(moved).any(axis=0)
    state, columns = linear[np.arange(len(linear))], np.flatnonzero(whole)[held]
    state.displacements[:, columns], state.pulls[:, columns] = moved[:, held], pulls[:, held]
    return state


def _with_sway(solver: Solver, state: State, compression: Floats, alpha_cr: float) -> State:
    """P-Δ, amplified as by EN 1993-1-1 eq. (5.4)."""
    drifts = solver.geometric.to_drifts[::TERMS]
    weights = solver.geometric.weights(compression)[::TERMS] / (1 - 1 / alpha_cr)
    pushes = drifts.T @ (weights * (drifts @ state.displacements))
    return replace(state, displacements=state.displacements + solver.structure.solve(pushes))
