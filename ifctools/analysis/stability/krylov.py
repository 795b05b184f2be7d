"""The modes that come nearest to buckling, by the block Lanczos method."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats

Operator = Callable[[Floats], Floats]
SETTLED = 0.02  # the residual, as a share of the value, at which a mode is taken as found
STEADY = 100.0


class Modes(NamedTuple):
    """By falling value: the loss of stiffness over the stiffness, which exceeds 1 in a mode that has buckled."""

    values: Floats
    residuals: Floats
    vectors: Floats  # columns, of unit strain energy


def buckled_modes(solve: Operator, loss: Operator, start: Floats, steps: int) -> Modes:
    """The modes with a value above 1, and those below -STEADY or else the lowest. `start` has columns of forces."""
    size, width = start.shape
    basis, forces = np.empty((2, width * steps, size))
    projected, count, pushed = np.zeros((width * steps,) * 2), 0, start
    for step in range(steps + 1):
        block, block_forces, coupling = _orthonormal(solve(pushed), pushed, basis[:count], forces[:count])
        if step:
            values, weights = np.linalg.eigh(projected[:count, :count], "U")
            residuals = np.linalg.norm(coupling @ weights[count - pushed.shape[1] :], axis=0)
            if step == steps or not len(block) or (step > 4 and _settled(values, residuals)):
                break
        elif not len(block):
            return Modes(np.zeros(1), np.zeros(1), np.zeros((size, 1)))
        new = slice(count, count := count + len(block))
        basis[new], forces[new], pushed = block, block_forces, loss(block.T)
        projected[:count, new] = basis[:count] @ pushed
    keep = np.flatnonzero((values > 1) | (values <= max(values[0], -STEADY)))[::-1]
    return Modes(values[keep], residuals[keep], basis[:count].T @ weights[:, keep])


def _settled(values: Floats, residuals: Floats) -> bool:
    """The highest value is known, or is so far below 1 that more steps would not carry it there."""
    top = values > max(1.0, values[-1] / 2)
    if top.any():
        return bool((residuals[top] < SETTLED / 4 * values[top]).all())
    return bool(values[-1] + 4 * residuals[-1] < 1 and residuals[-1] < 0.1)


def _orthonormal(vectors: Floats, pushed: Floats, basis: Floats, forces: Floats) -> tuple[Floats, Floats, Floats]:
    """New rows for the basis, orthogonal in strain energy; the forces that hold them; and their share in `vectors`."""
    vectors, pushed = vectors.T.copy(), pushed.T.copy()
    before = np.abs(np.einsum("ij,ij->i", vectors, pushed)).max()
    for _ in range(2):
        known = vectors @ forces.T
        vectors -= known @ basis
        pushed -= known @ forces
    energy, directions = np.linalg.eigh((vectors @ pushed.T + pushed @ vectors.T) / 2)
    real = energy > 1e-12 * before
    scale, directions = np.sqrt(energy[real])[:, None], directions[:, real].T
    return directions @ vectors / scale, directions @ pushed / scale, directions * scale
