"""Natural frequencies, with the mass lumped at the nodes of a subdivided mesh."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator, eigsh

from checks.core.arrays import Floats
from ifctools.analysis.solver.loads import GRAVITY, Loads
from ifctools.analysis.solver.structure import Structure

DENSE = 200  # freedoms up to which all modes are found at once


@dataclass(frozen=True, slots=True)
class Modes:
    frequency: Floats  # Hz, rising
    share: Floats  # mode, world axis: the share of the kinetic energy
    node: list[int]  # that moves most
    mass: float  # kg


def natural_modes(structure: Structure, loads: Loads, factors: Floats, count: int) -> Modes:
    """The mass is the weight of the load cases times `factors`."""
    weight = np.maximum(_nodal_weight(loads) @ factors, 0.0)
    tonnes = np.repeat(weight / GRAVITY / 1000, 6)
    moving = structure.free[(structure.free % 6 < 3) & (tonnes[structure.free] > 0)]
    root = np.sqrt(tonnes[moving])[:, None]

    def flexibility(shapes: Floats) -> Floats:
        forces = np.zeros((structure.size, shapes.size // max(len(moving), 1)))
        forces[moving] = root * shapes.reshape(len(moving), forces.shape[1])
        return root * structure.solve(forces)[moving]

    if len(moving) <= DENSE:
        values, shapes = np.linalg.eigh(flexibility(np.eye(len(moving))))
    else:
        operator = LinearOperator((len(moving),) * 2, matvec=flexibility, dtype=float)
        values, shapes = eigsh(operator, count, v0=np.random.default_rng(0).normal(size=len(moving)), tol=1e-6)
    order = [i for i in np.argsort(-values)[:count] if values[i] > 0]
    share = np.stack([(shapes[moving % 6 == axis][:, order] ** 2).sum(axis=0) for axis in range(3)], axis=1)
    nodes = [int(moving[np.argmax(np.round(np.abs(shapes[:, i]), 6))]) // 6 for i in order]
    return Modes(1 / (2 * np.pi * np.sqrt(values[order])), share, nodes, float(weight.sum() / GRAVITY))


def _nodal_weight(loads: Loads) -> Floats:
    """The downward load that each node takes by the lever rule, by case."""
    mesh = loads.mesh
    weight = -loads.nodal[2::6].copy()
    for points in loads.concentrated:
        down = -np.einsum("pi,pi->p", points.action[:, :3], mesh.axes[points.element, :, 2])
        far = points.x / mesh.length[points.element]
        for end, share in enumerate((1 - far, far)):
            np.add.at(weight, (mesh.nodes[points.element, end], points.case), share * down)
    return weight
