"""The first natural frequencies of a substructure, and whether a footbridge needs its comfort verified."""

import numpy as np

from checks.en1991.footbridge import HORIZONTAL_COMFORT, VERTICAL_COMFORT
from ifctools.analysis.solver.loads import read_loads
from ifctools.analysis.solver.mesh import Mesh, build_mesh
from ifctools.analysis.solver.structure import Structure
from ifctools.analysis.solver.vibration import Modes, natural_modes

PARTS = 8  # of the longest element
SHOWN, MOST = 6, 60  # modes
VERTICAL_SHARE = 0.25  # of the kinetic energy
DIRECTIONS = ("along X", "along Y", "vertical")


def first_modes(mesh: Mesh, shear: bool, to_comfort_limit: bool) -> tuple[Modes, Mesh] | None:
    """The mass is that of the permanent load cases; None if they have none. `mesh` may have a reduced stiffness."""
    step = max(float(np.percentile(mesh.length, 90)) / PARTS, 100.0)
    cuts: dict[int, list[float]] = {}
    for element in np.flatnonzero(mesh.one_way == 0).tolist():
        parts = min(int(np.ceil(mesh.length[element] / step - 1e-6)), 2 * PARTS)
        x = mesh.x0[element] + np.linspace(0, mesh.length[element], parts + 1)[1:]
        cuts.setdefault(int(mesh.bar[element]), []).extend(x.tolist())
    fine = build_mesh(mesh.frame, shear, mesh.normal, cuts)
    parent = mesh.element_at(fine.bar, fine.x0 + fine.length / 2)
    fine.EI[:], fine.GAs[:] = mesh.EI[parent], mesh.GAs[parent]
    structure, loads = Structure(fine), read_loads(fine)
    permanent = np.array([case.action == "permanent" for case in mesh.frame.cases], dtype=float)
    modes = natural_modes(structure, loads, permanent, SHOWN)
    if not len(modes.frequency):
        return None
    if to_comfort_limit and modes.frequency[-1] < VERTICAL_COMFORT:
        modes = natural_modes(structure, loads, permanent, MOST)
    return modes, fine


def discomfort(modes: Modes) -> str | None:
    """Why comfort must be verified, if it must."""
    for frequency, share in zip(modes.frequency.tolist(), modes.share, strict=True):
        vertical = share[2] >= VERTICAL_SHARE
        limit = VERTICAL_COMFORT if vertical else HORIZONTAL_COMFORT
        if frequency < limit:
            return (
                f"a {'vertical' if vertical else 'horizontal'} natural frequency of {frequency:.2f} Hz is below "
                f"{limit:g} Hz, so pedestrian comfort must be verified (EN 1990 A2.4.3.2). Stiffen the bridge, or "
                "verify it separately and set [analysis] frequencies = false"
            )
    return None
