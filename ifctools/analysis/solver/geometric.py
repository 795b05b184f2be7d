"""What axial forces do on the deflected shape: the operator behind αcr and second-order analysis.

In each plane the shape of an element is the drift between its nodes (P-Δ) and a few sine waves on its chord (P-δ).
A compression P does the work ½ P w z² on each of these amplitudes z, so it acts as the forces g = P w z. The structure
answers with the amplitudes z = C g, where C is symmetric. Nothing is factorised again, and no bar is subdivided.
"""

import numpy as np
from scipy import sparse

from checks.core.arrays import Floats
from ifctools.analysis.solver.element import PLANE_FREEDOMS, SLOPE
from ifctools.analysis.solver.loads import Loads
from ifctools.analysis.solver.structure import Structure, by_element
from ifctools.geometry.vectors import row_dot

WAVES = np.pi * np.arange(1, 5)  # nπ
TERMS = 1 + len(WAVES)


class Geometric:
    """Amplitudes and their forces have a row for each element, plane and term; the drift is term 0."""

    def __init__(self, structure: Structure) -> None:
        self.structure, mesh = structure, structure.mesh
        count, L = len(mesh), mesh.length[:, None, None]
        between = row_dot(np.diff(mesh.positions[mesh.nodes], axis=1)[:, 0], mesh.axes[:, 0])
        self.lever = np.maximum(mesh.length, between)  # rigid end zones lean with the element
        self.euler = np.where(mesh.bends, np.pi**2 * mesh.EI / L[:, 0] ** 2, 0.0)
        self.wave_weight = WAVES**2 / (2 * L)
        self._bow_per_moment = (L / WAVES) ** 2 / mesh.EI[:, :, None]

        rows = np.arange(count * 2 * TERMS).reshape(count, 2 * TERMS)
        turns: Floats = np.zeros((count, 12, 2, TERMS))
        for plane, (_, start, _, end) in enumerate(PLANE_FREEDOMS):
            turns[:, start, plane, 1:] = SLOPE[plane] * 2 / (WAVES * mesh.EI[:, plane, None]) * (L[:, 0] / WAVES) ** 2
            turns[:, end, plane, 1:] = turns[:, start, plane, 1:] * np.cos(WAVES)
        turns = turns.reshape(count, 12, 2 * TERMS)
        self._turns = by_element(turns, rows, rows.size)  # of the ends of a simply supported element
        restraint = structure.k @ turns
        self.to_end_forces = by_element(-restraint, rows, rows.size)

        drifts = np.zeros((count, 2, TERMS, 6))
        drifts[:, :, 0] = np.concatenate([-mesh.axes[:, 1:], mesh.axes[:, 1:]], axis=2)
        translations = (6 * mesh.nodes[:, :, None] + np.arange(3)).reshape(-1, 6)
        self.to_drifts = by_element(drifts.reshape(count, -1, 6), translations, structure.size)
        self.to_amplitudes = sparse.csr_array(self.to_drifts + self._turns.T @ structure.to_forces)
        own = np.pad(self._bow_per_moment / self.wave_weight, ((0, 0), (0, 0), (1, 0))).reshape(count, -1)
        held = own[:, :, None] * np.eye(2 * TERMS) - turns.transpose(0, 2, 1) @ restraint
        self.with_nodes_held = by_element(held, rows, rows.size)

    def respond(self, forces: Floats) -> Floats:
        """C g."""
        displacements = self.structure.solve(self.to_amplitudes.T @ forces)
        return self.to_amplitudes @ displacements + self.with_nodes_held @ forces

    def weights(self, compression: Floats, limit: float = np.inf) -> Floats:
        """P w for each row. The waves feel no more than `limit` times the element's Euler load."""
        euler = self.euler[:, :, None]
        bowing = np.clip(compression[:, None], -min(limit, 1.0) * euler, min(limit, 1e30) * euler)
        weights = np.empty((len(compression), 2, TERMS, compression.shape[1]))
        weights[:, :, 0] = (compression / self.lever[:, None])[:, None]
        np.multiply(self.wave_weight[..., None], bowing[:, :, None], out=weights[:, :, 1:])
        return weights.reshape(-1, compression.shape[1])

    def moments(self, forces: Floats, elements: slice) -> Floats:
        """The amplitudes of the sine waves of bending moment: element, plane, wave, column."""
        return forces.reshape(-1, 2, TERMS, forces.shape[1])[elements, :, 1:] / -self.wave_weight[elements, ..., None]

    def held_amplitudes(self, loads: Loads, held_end_forces: Floats) -> Floats:
        """The amplitudes under each load case while the nodes are held."""
        mesh = self.structure.mesh
        simple = np.zeros((len(mesh), 2, TERMS, loads.count))
        for points in (loads.points, loads.spread.as_points(6)):
            L = mesh.length[points.element, None]
            angle = WAVES * points.x[:, None] / L
            sine, cosine = np.sin(angle), np.cos(angle) * WAVES / L
            for plane, (along, about, _, _) in enumerate(PLANE_FREEDOMS):
                work = points.action[:, [along]] * sine + SLOPE[plane] * points.action[:, [about]] * cosine
                simple[:, plane, 1:] += loads.by_element(points, work)
        simple[:, :, 1:] *= (self._bow_per_moment / self.wave_weight)[..., None]
        return simple.reshape(-1, loads.count) + self._turns.T @ held_end_forces
