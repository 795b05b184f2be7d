"""All the ways in which a frame is free to move, and the fewest holds that stop them."""

from dataclasses import replace

import numpy as np
from scipy.linalg import qr

from checks.core.arrays import Floats
from ifctools.analysis.solver.mesh import Mesh
from ifctools.analysis.solver.structure import Structure

FIRST_BATCH, LARGEST_BATCH = 16, 256  # random movements at a time
INDEPENDENT = 1e-3  # a movement that differs from the others by less than this share is none of its own
ROUNDS = 50


def free_movements(mesh: Mesh, count: int) -> Floats | None:
    """Random mixtures of the mechanisms, by node, direction and mixture. None if there is no mechanism."""
    structure = Structure(mesh, refuse=False)
    return structure.free_movements(count) if structure.is_mechanism else None


def with_holds(mesh: Mesh, weights: Floats) -> Mesh:
    """One more hold for each mechanism, where it moves most. `weights` by node and direction say which are preferred.

    A weight of zero forbids a hold, so that mechanisms may remain.
    """
    count = FIRST_BATCH
    for _ in range(ROUNDS):
        if (moved := free_movements(mesh, count)) is None:
            break
        triangle, order = qr((moved * weights[:, :, None]).reshape(-1, count).T, mode="r", pivoting=True)
        sizes = np.abs(np.diagonal(triangle))
        picked = order[: len(sizes)][sizes > INDEPENDENT * np.abs(moved).max()]
        if not len(picked):
            break
        supports = mesh.supports.copy()
        supports[picked // 3, picked % 3] = np.inf
        mesh, count = replace(mesh, supports=supports), min(4 * count, LARGEST_BATCH) if len(picked) == count else count
    return mesh
