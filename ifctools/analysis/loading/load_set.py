"""Load cases under construction: loads are given on members and kept on the bars."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.core.arrays import Floats
from ifctools.analysis.loading.tributary import Carriers, Share
from ifctools.model.analytical.frame import ORIGIN, LineLoad, LoadCase, NodeLoad, PointLoad
from ifctools.structure.modelling.places import Places

Vector = Sequence[float] | Floats
KN_PER_M2 = 1e-3  # MPa
LOST_AREA = 0.005  # a smaller share of a surface may go uncarried without notice


@dataclass
class LoadSet:
    """Vectors are in world axes. `psi0` holds the cases whose factor is not the annex's."""

    places: Places
    cases: list[LoadCase]
    loads: list[NodeLoad | PointLoad | LineLoad]
    psi0: dict[str, float] = field(default_factory=dict)

    def point(self, case: str, member: int, x: float, force: Vector, moment: Vector = ORIGIN) -> None:
        action = tuple(map(float, (*force, *moment)))
        self.loads.append(PointLoad(case, *self.places.skeleton.locate(member, x), action))  # type: ignore[arg-type]

    def line(self, case: str, share: Share, vector: Vector) -> None:
        """`vector` times the share's widths. The total is kept where a bar is not quite as long as its stretch."""
        member, x1, x2, w1, w2 = share
        a, b, c = map(float, vector)
        if x1 == x2:
            return self.point(case, member, x1, (a * w1, b * w1, c * w1))
        for stretch, low, high in self.places.skeleton.between(member, x1, x2):
            scale = (stretch.high - stretch.low) / abs(stretch.at_high - stretch.at_low)
            ends = sorted((stretch.on_bar(x), scale * (w1 + (w2 - w1) * (x - x1) / (x2 - x1))) for x in (low, high))
            (start, u), (end, v) = ends
            self.loads.append(LineLoad(case, stretch.bar, start, end, (a * u, b * u, c * u), (a * v, b * v, c * v)))
        return None

    def surface(self, case: str, shares: Iterable[Share], pressure: Vector) -> None:
        for share in shares:
            self.line(case, share, pressure)

    def carriers(self, members: list[int], normal: int) -> Carriers:
        """The members from node to node, as seen along a world axis."""
        lines = self.places.lines
        x = np.array([self.places.skeleton.extent(i) for i in members]).reshape(-1, 2)
        ends = lines.start[members, None] + x[:, :, None] * lines.x[members, None]
        return Carriers(np.array(members), ends[:, :, [*(axis for axis in range(3) if axis != normal), normal]], x)

    def report_lost(self, lost: float, area: float, rule_name: str) -> None:
        if lost > LOST_AREA * area:
            text = f"{lost / 1e6:.1f} m² of the surface of {rule_name}, which has no selected member under it"
            self.places.remarks.left_out.append(text)
