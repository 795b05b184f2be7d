"""Stiffness of Timoshenko beam elements with springs, releases and rigid offsets at their ends.

An element has twelve freedoms: ux, uy, uz, rx, ry, rz at its start and then at its end, in its own axes. End forces
are those that act on the element.
"""

from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Floats, Ints
from ifctools.analysis.solver.mesh import Mesh

# By plane: deflection and rotation at the start, then at the end; and the slope that a unit rotation gives.
PLANE_FREEDOMS = np.array([(1, 5, 7, 11), (2, 4, 8, 10)])
SLOPE = (1.0, -1.0)
# A force or moment on the element changes N, Vy, Vz, Mx, My, Mz beyond it by these multiples of itself.
JUMP = np.array([-1.0, 1.0, 1.0, -1.0, 1.0, -1.0])
NOISE = 1e-12


@dataclass(frozen=True, slots=True)
class Ends:
    """The elements that have a spring or a release.

    With clamped-end forces p, their end forces are `share` p while the nodes are held. Their own ends move by
    `share`ᵀ u - `give` p when the nodes move by u.
    """

    elements: Ints
    share: Floats
    give: Floats


def clamped_stiffness(mesh: Mesh) -> Floats:
    L = mesh.length
    k = np.zeros((len(mesh), 12, 12))
    for i, rigidity in ((0, mesh.EA), (3, mesh.GIt)):
        k[:, i, i] = k[:, i + 6, i + 6] = rigidity / L
        k[:, i, i + 6] = k[:, i + 6, i] = -rigidity / L
    for plane, freedoms in enumerate(PLANE_FREEDOMS):
        phi = mesh.shear_ratio[:, plane]
        unit = mesh.EI[:, plane] / (L**3 * (1 + phi))
        a, b, c, d = 12 * unit, 6 * SLOPE[plane] * L * unit, (4 + phi) * L**2 * unit, (2 - phi) * L**2 * unit
        block = np.array([(a, b, -a, b), (b, c, -b, d), (-a, -b, a, -b), (b, d, -b, c)])
        k[:, freedoms[:, None], freedoms] = block.transpose(2, 0, 1)
    return k


def condense(k: Floats, fixity: Floats) -> Ends:
    """Put each end's springs in series with the element, in place. A release is a spring of no stiffness."""
    elements = np.flatnonzero(np.isfinite(fixity).any(axis=1))
    soft, springs = k[elements], fixity[elements]
    full = np.sqrt(np.einsum("eii->ei", soft))
    share = np.tile(np.eye(12), (len(elements), 1, 1))
    give = np.zeros_like(share)
    for i in range(12):
        pivot = soft[:, i, i] + springs[:, i]
        # A second release of the same axial force or torque leaves nothing to condense.
        which = np.flatnonzero(np.isfinite(pivot) & (pivot > NOISE * full[:, i] ** 2))
        column, carried = soft[which, :, i] / pivot[which, None], share[which, i]
        give[which] += carried[:, :, None] * carried[:, None] / pivot[which, None, None]
        share[which] -= column[:, :, None] * carried[:, None]
        soft[which] -= column[:, :, None] * soft[which, i][:, None]
    soft[np.abs(soft) < NOISE * full[:, :, None] * full[:, None]] = 0.0
    k[elements] = soft
    return Ends(elements, share, give)


def transformation(mesh: Mesh) -> Floats:
    """From the movement of the two nodes, in world axes, to that of the element's ends, in its own."""
    T = np.zeros((len(mesh), 12, 12))
    for i in range(0, 12, 3):
        T[:, i : i + 3, i : i + 3] = mesh.axes
    for end, i in enumerate((0, 6)):
        T[:, i : i + 3, i + 3 : i + 6] = np.cross(mesh.offsets[:, end, None], mesh.axes)
    return T


def clamped_end_forces(mesh: Mesh, element: Ints, x: Floats, action: Floats) -> Floats:
    """For rows of concentrated forces and moments at x, from the element's exact deflected shapes."""
    L = mesh.length[element]
    t = x / L
    p = np.empty((12, len(x)))
    for i in (0, 3):
        p[i], p[i + 6] = (t - 1) * action[:, i], -t * action[:, i]
    for plane, (i, ri, j, rj) in enumerate(PLANE_FREEDOMS):
        phi, s = mesh.shear_ratio[element, plane], SLOPE[plane]
        force, moment = action[:, i] / (1 + phi), s * action[:, ri] / (1 + phi)
        arch = t * (1 - t)
        p[i] = 6 * arch / L * moment - (1 - t) * (1 + phi + t - 2 * t**2) * force
        p[j] = -action[:, i] - p[i]
        p[ri] = -s * (L * arch * (1 - t + phi / 2) * force + (1 - t) * (1 + phi - 3 * t) * moment)
        p[rj] = s * (L * arch * (t + phi / 2) * force - t * (3 * t - 2 + phi) * moment)
    return p.T
