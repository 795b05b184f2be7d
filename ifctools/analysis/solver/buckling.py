"""The factor αcr on the axial forces at which the frame buckles elastically, by Lanczos iteration."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.geometric import TERMS, Geometric
from ifctools.analysis.solver.mesh import Mesh

Operator = Callable[[Floats], Floats]

NO_BUCKLING = 1e6  # a larger factor counts as infinite
MIN_STEPS, MAX_STEPS = 8, 60
SETTLED = 2e-4  # change of 1/αcr over two steps
REFINING_STEPS = 4
RESEMBLANCE = 0.2  # the share of the swaying shape that a mode must hold to count as that sway
UNEVEN = 0.1  # of the mean compression of a run: the mean departure from it at which its drift is only an estimate
FAINT_RESEMBLANCE = 0.01  # for such an estimate


@dataclass(frozen=True, slots=True)
class Sway:
    alpha_cr: Floats  # by column
    work: Floats  # element, column: what each element's compression does in the mode


@dataclass(frozen=True, slots=True)
class _Ritz:
    values: Floats  # column, step: estimates of 1/α, rising
    vectors: Floats  # column, step, estimate
    basis: list[Floats]  # by step: amplitudes


def sway_factor(geometric: Geometric, compression: Floats) -> Sway:
    """αcr of the lowest mode in which nodes move, as EN 1993-1-1 5.2.1(3) means it.

    The mode is found from the drifts alone, so that no strut bowing between held nodes can stand in for it. A few
    steps with the bowing of the elements then bring the factor down to that of the true mode. Where the axial force
    jumps along a column, its drift may exaggerate the mode, and then bounds only the other modes.
    """
    mesh, count = geometric.structure.mesh, compression.shape[1]
    runs = sparse.csr_array((np.ones(len(mesh)), (_straight_runs(mesh), np.arange(len(mesh)))))
    spread = sparse.csr_array(sparse.kron(runs, sparse.eye_array(2)))
    drifts = spread @ geometric.to_drifts[::TERMS]
    lever = geometric.lever[:, None]
    weights = np.repeat(runs @ (compression * lever) / (runs @ lever) ** 2, 2, axis=0)
    start = _random(len(weights), count) * np.abs(weights)
    ritz = _lanczos(lambda g: drifts @ geometric.structure.solve(drifts.T @ g), weights, start, keep=True)
    mode = np.einsum("src,cs->rc", np.array(ritz.basis), ritz.vectors[:, :, -1])

    forces = np.zeros((2 * len(mesh), TERMS, count))
    forces[:, 0] = spread.T @ (weights * mode)
    refined = _lanczos(geometric.respond, geometric.weights(compression), forces.reshape(-1, count), REFINING_STEPS)
    share = refined.vectors[:, 0] ** 2
    work, mean = (weights * mode**2).reshape(-1, 2, count).sum(axis=1), weights[::2] * (runs @ lever)
    varies = runs @ (np.abs(compression - runs.T @ mean) * lever) > UNEVEN * np.abs(mean) * (runs @ lever)
    uneven = (work * varies).sum(axis=0) > (work * ~varies).sum(axis=0)
    enough = np.minimum(np.where(uneven, FAINT_RESEMBLANCE, RESEMBLANCE), share.max(axis=1))
    like_it = np.where(share >= enough[:, None], refined.values, 0.0).max(axis=1)
    swaying, others = ritz.values[:, -1], ritz.values[:, :-1].max(axis=1, initial=0.0)
    inverse = np.where(swaying > 1 / NO_BUCKLING, np.maximum(like_it, np.where(uneven, others, swaying)), 0.0)
    return Sway(_factor(inverse), runs.T @ work)


def lowest_factor(geometric: Geometric, compression: Floats) -> Floats:
    """αcr of the lowest flexural mode of any kind, single struts included."""
    weights = geometric.weights(compression)
    start = _random(*weights.shape) * np.abs(weights)
    return _factor(_lanczos(geometric.respond, weights, start).values[:, -1])


def _factor(inverse: Floats) -> Floats:
    return np.divide(1.0, inverse, out=np.full_like(inverse, np.inf), where=inverse > 1 / NO_BUCKLING)


def _random(rows: int, columns: int) -> Floats:
    """The same in every column, so that a result does not depend on its neighbours."""
    return np.repeat(np.random.default_rng(0).normal(size=(rows, 1)), columns, axis=1)


def _straight_runs(mesh: Mesh) -> Ints:
    """A number for each element, shared by those that follow each other in line with nothing else at the node."""
    count = len(mesh.positions)
    before, after = np.full(count, -1), np.full(count, -1)
    before[mesh.nodes[:, 1]] = after[mesh.nodes[:, 0]] = np.arange(len(mesh))
    alone = np.bincount(mesh.nodes.ravel(), minlength=count) == 2
    nodes = np.flatnonzero(alone & (before >= 0) & (after >= 0))
    a, b = before[nodes], after[nodes]
    across = np.abs(mesh.axes[a, 1:]) @ (mesh.supports[nodes, :3, None] > 0) > 1e-3
    joined = np.abs(mesh.axes[a] - mesh.axes[b]).max(axis=(1, 2)) < 1e-3
    joined &= (mesh.fixity[a, 6:] > 0).all(axis=1) & (mesh.fixity[b, :6] > 0).all(axis=1)
    joined &= ~(across[:, :, 0] & mesh.bends[a]).any(axis=1)
    links = sparse.coo_array((np.ones(joined.sum()), (a[joined], b[joined])), shape=(len(mesh), len(mesh)))
    return connected_components(links, directed=False)[1]


def _lanczos(respond: Operator, weights: Floats, forces: Floats, steps: int = MAX_STEPS, keep: bool = False) -> _Ritz:
    """For the problem z = α C (weights z), in each column. Vectors are kept as pairs of forces g and amplitudes C g."""
    count = weights.shape[1]
    tridiagonal = np.zeros((count, steps, steps))
    basis: list[Floats] = []
    tops: list[Floats] = []
    earlier, floor = np.zeros_like(forces), np.zeros(count)
    for step in range(steps):
        shape = respond(forces)
        norm = np.sqrt(np.maximum(np.einsum("rc,rc->c", forces, shape), 0.0))
        alive = norm > floor
        scale = np.divide(1.0, norm, out=np.zeros(count), where=alive)
        forces, shape = forces * scale, shape * scale
        pushed = weights * shape
        tridiagonal[:, step, step] = diagonal = np.einsum("rc,rc->c", pushed, shape)
        if step:
            tridiagonal[:, step, step - 1] = norm * alive
            pushed -= norm * earlier
        earlier, forces = forces, pushed - diagonal * forces
        if keep:
            basis.append(shape)
        values, vectors = np.linalg.eigh(tridiagonal[:, : step + 1, : step + 1])
        floor = 1e-6 * np.abs(values).max(axis=1)
        tops.append(values[:, -1])
        settled = step >= MIN_STEPS and (tops[-1] - tops[-3] <= SETTLED * np.maximum(tops[-1], 1e-3)).all()
        if settled or not alive.any():
            break
    return _Ritz(values, vectors, basis)
