"""What sway adds to forces of first order, in the beams and bracing that resist it too: EN 1993-1-1 5.2.2(8)."""

import numpy as np
from scipy import sparse

from checks.core.arrays import Bools, Floats, Ints
from checks.members.stability.thin_walled import V, W
from ifctools.analysis.design import sway_imperfection
from ifctools.analysis.stability.assembly import Assembly
from ifctools.analysis.stability.mesh import Table

FALLEN = 1.0  # rad
SETTLED = 0.05  # of the first round's effect
MOST_ROUNDS = 60


def sway_stresses(assembly: Assembly, table: Table, standing: Bools, alpha_cr: float, most: int) -> Floats:
    """By member, the highest stress that second order and the sway imperfection add, over plastic moduli.

    The forces of the table give the frame's displacements. The `standing` columns lean with these, and their
    compression moves the frame further. Of the combinations, the `most` that load the columns most are solved.
    """
    mesh, strips = assembly.mesh, assembly.mesh.strips
    structure, stops = strips.structure, strips.stops
    score = (table.compression[standing] * (1 + _bent(table, standing))).sum(axis=0)
    found = [_forces(assembly, table, combination) for combination in np.argsort(-score)[:most].tolist()]
    bays = stops.bays[standing[stops.member[stops.bays]]]
    rows = (6 * bays[:, None] + [V, W]).ravel()
    drift, length = assembly.to_stops[rows + 6] - assembly.to_stops[rows], np.diff(stops.s)[bays].repeat(2)[:, None]
    N = np.column_stack([axial for _, axial in found])[mesh.stop.searchsorted(bays)].repeat(2, axis=0)
    axes = strips.holds.joints.axes[bays]
    lean = sway_imperfection(float(np.ptp(structure.points[:, 2]))) * (axes[:, 1:, :2] * axes[:, :1, 2:]).reshape(-1, 2)
    tilt = drift @ assembly.solve(np.column_stack([loads for loads, _ in found])) / length
    tilt = np.hstack([tilt, lean[:, :1] + 0 * N, lean[:, 1:] + 0 * N])
    moved = _further(assembly, drift, -np.tile(N, 3), tilt, length, alpha_cr)
    own, along_x, along_y = np.split(_stresses(assembly, moved), 3, axis=1)
    stresses = np.zeros(len(standing))
    np.maximum.at(stresses, mesh.member, (own + np.maximum(along_x, along_y)).max(axis=1))
    return stresses


def _bent(table: Table, standing: Bools) -> Floats:
    moments = (table.sagging + table.hogging)[standing]
    return moments / np.maximum(moments.max(axis=1, keepdims=True), 1.0)


def _forces(assembly: Assembly, table: Table, combination: int) -> tuple[Floats, Floats]:
    """The loads that are in equilibrium with a combination's forces, and its axial force by element."""
    mesh = assembly.mesh
    every: Ints = np.arange(len(mesh))
    stresses = mesh.stresses(table, every, np.full(len(mesh), combination))
    N = stresses.N.mean(axis=1)
    return assembly.to_elements.T @ mesh.elements.end_forces(stresses).ravel() + assembly.stretch.T @ N, N


def _further(
    assembly: Assembly, drift: sparse.csr_array, compression: Floats, tilt: Floats, length: Floats, alpha_cr: float
) -> Floats:
    """Each round adds about 1/αcr of the one before, so the rest is a geometric series. A column that tilts without
    limit is in a mechanism, which is reported as such."""
    rounds = int(np.clip(np.ceil(np.log(1 / SETTLED) / np.log(alpha_cr)), 1, MOST_ROUNDS))
    total = step = np.zeros((drift.shape[1], tilt.shape[1]))
    for _ in range(rounds):
        step = assembly.solve(drift.T @ (compression * tilt))
        if (loose := np.abs(drift @ step / length).max(axis=1, keepdims=True) > FALLEN).any():
            compression = compression * ~loose
            step = assembly.solve(drift.T @ (compression * tilt))
        total, tilt = total + step, drift @ step / length
    return total + step / (alpha_cr - 1)


def _stresses(assembly: Assembly, moved: Floats) -> Floats:
    mesh, sections = assembly.mesh, assembly.mesh.strips.holds.sections
    A, Wy, Wz = (sections[name][mesh.member, None] for name in ("A", "Wpl_y", "Wpl_z"))
    My, Mz = (np.abs(moments).max(axis=1) for moments in mesh.elements.moments(assembly.on_elements(moved)))
    pairs = 1 + mesh.strips.holds.joints.one_way[mesh.member, None]  # one tie of a cross takes the force of both
    return pairs * np.abs(assembly.to_axial @ moved) / A + My / Wy + Mz / Wz
