"""The tables of an analysis, filled substructure by substructure."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from checks.core.arrays import Floats
from ifctools.analysis.solver.mesh import Mesh
from ifctools.model.analytical.frame import LoadCase
from ifctools.model.analytical.notes import some_names
from ifctools.model.table import Table

Row = tuple[float | int | str | None, ...]

MAX_REACTION_ROWS = 20_000  # beyond it, only the combinations with an extreme
TO_KN_KNM = np.repeat([1e-3, 1e-6], 3)
_FORCES = ("Fx [kN]", "Fy [kN]", "Fz [kN]")
_REACTIONS = ("Support", "Members", "X [m]", "Y [m]", "Z [m]", "Combination", "Limit state", *_FORCES)
JOINT_FACTS = {
    "Sj [kNm/rad]": "Sj_used_kNm_per_rad",
    "Sj,ini L/EI": "Sj_ini_L_over_EI",
    "Fixity": "fixity",
    "Class if braced": "class_if_braced",
    "Class if unbraced": "class_if_unbraced",
    "Mj,Ed [kNm]": "Mj_Ed_kNm",
    "Rotation [mrad]": "rotation_mrad",
}
_LAYOUT = {
    "reactions": ("Reactions", (*_REACTIONS, "Mx [kNm]", "My [kNm]", "Mz [kNm]")),
    "stability": (
        "Stability",
        ("Frame", "Combination", "αcr sway", "αcr any mode", "φ [mrad]", "Sway [mm]", "Analysis"),
    ),
    "semi_rigid_joints": ("Semi-rigid joints", ("Member", "GlobalId", "End", *JOINT_FACTS)),
    "frequencies": ("Frequencies", ("Frame", "Mode", "f [Hz]", "Direction", "Largest on", "Mass [kg]")),
    "load_cases": ("Load cases", ("Case", "Action", "Group", "Self-weight", *_FORCES)),
    "loads": (
        "Loads",
        ("Rule", "Case", "Described [kN]", "Applied [kN]", "On walls and ground [kN]", "Lost [kN]", "Note"),
    ),
    "combinations": ("Combinations", ("Combination", "Limit state", "Factors")),
    "spans": ("Loaded spans", ("Span", "Member", "From [m]", "To [m]")),
}


class Tables:
    def __init__(self) -> None:
        self._rows: dict[str, list[Row]] = defaultdict(list)

    def add(self, key: str, rows: Iterable[Row]) -> None:
        self._rows[key] += [tuple(map(_plain, row)) for row in rows]

    def add_reactions(self, mesh: Mesh, reactions: Floats, names: Sequence[str], state: str) -> None:
        """`reactions` has node, freedom and column. What holds a plane frame in its plane is no support."""
        held: dict[int, np.ndarray] = {}
        for support in mesh.frame.supports:
            held[support.node] = held.get(support.node, False) | (np.array(support.stiffness) > 0)
        every = len(held) * len(names) <= MAX_REACTION_ROWS
        for node, holds in held.items():
            values = np.round(reactions[node].T * holds * TO_KN_KNM, 3) + 0.0
            columns = range(len(names)) if every else np.unique([values.argmin(axis=0), values.argmax(axis=0)])
            members = some_names(bar.name for bar in mesh.bars_at(node))
            where = mesh.frame.nodes[node].name, members, *(np.round(mesh.positions[node] / 1000, 3) + 0.0).tolist()
            self._rows["reactions"] += [(*where, names[i], state, *values[i].tolist()) for i in columns]

    def add_cases(self, cases: Sequence[LoadCase], totals: Floats) -> None:
        """`totals` has the resultant of each case in its columns."""
        for case, total in zip(cases, np.round(totals.T / 1e3, 3) + 0.0, strict=True):
            self.add(
                "load_cases", [(case.name, case.action, case.group, "yes" * any(case.self_weight), *total.tolist())]
            )

    def finished(self) -> tuple[Table, ...]:
        return tuple(Table(key, *layout, self._rows[key]) for key, layout in _LAYOUT.items() if self._rows[key])


def _plain(value: float | int | str | None) -> float | int | str | None:
    """An infinite αcr is left blank."""
    if isinstance(value, float):
        return round(float(value), 4) if np.isfinite(value) else None
    return value
