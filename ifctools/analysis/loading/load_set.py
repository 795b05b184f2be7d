"""Load cases under construction: loads are given on members, kept on the bars, and entered in the ledger."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import OpenPoint
from ifctools.analysis.loading.ledger import TOLERANCE, Entry, Ledger, mean_size
from ifctools.analysis.loading.tributary import ELSEWHERE, Carriers, Share
from ifctools.analysis.result import Doubt
from ifctools.model.analytical.frame import ORIGIN, LineLoad, LoadCase, NodeLoad, PointLoad
from ifctools.structure.modelling.places import Places

Vector = Sequence[float] | Floats
KN_PER_M2 = 1e-3  # MPa
DOWN = np.array([0.0, 0.0, -1.0])


@dataclass
class LoadSet:
    """Vectors are in world axes. `psi0` holds the cases whose factor is not the annex's."""

    places: Places
    cases: list[LoadCase]
    loads: list[NodeLoad | PointLoad | LineLoad]
    psi0: dict[str, float] = field(default_factory=dict)
    rule: str = ""  # the name under which loads are being entered
    ledger: Ledger = field(default_factory=dict)
    only_weight: bool = False  # the steel, the slabs and the walls are all that is to be carried
    doubts: list[Doubt] = field(default_factory=list)

    def entry(self, case: str) -> Entry:
        if (self.rule, case) not in self.ledger:
            self.ledger[self.rule, case] = Entry()
        return self.ledger[self.rule, case]

    def weight_case(self) -> str | None:
        """That of the self-weight, or else the first permanent one."""
        cases = [case for case in self.cases if case.self_weight[2] < 0 or case.action == "permanent"]
        return next((case.name for case in sorted(cases, key=lambda case: case.self_weight[2] >= 0)), None)

    def holds(self, member: int) -> bool:
        """Whether the member has a length in the frame, and so can take a load."""
        stretches = self.places.skeleton.stretches.get(member, ())
        return bool(stretches) and all(stretch.at_low != stretch.at_high for stretch in stretches)

    def point(self, case: str, member: int, x: float, force: Vector, moment: Vector = ORIGIN) -> None:
        if self._described(case, member, math.hypot(*force)):
            action = tuple(map(float, (*force, *moment)))
            self._add(PointLoad(case, *self.places.skeleton.locate(member, x), action))  # type: ignore[arg-type]

    def line(self, case: str, share: Share, vector: Vector) -> None:
        """`vector` times the share's widths. The total is kept where a bar is not quite as long as its stretch."""
        member, x1, x2, w1, w2 = share
        a, b, c = map(float, vector)
        if x1 == x2:
            self.point(case, member, x1, (a * w1, b * w1, c * w1))
        elif self._described(case, member, math.hypot(a, b, c) * mean_size(w1, w2) * (x2 - x1)):
            for stretch, low, high in self.places.skeleton.between(member, x1, x2):
                scale = (stretch.high - stretch.low) / abs(stretch.at_high - stretch.at_low)
                ends = ((stretch.on_bar(x), scale * (w1 + (w2 - w1) * (x - x1) / (x2 - x1))) for x in (low, high))
                (start, u), (end, v) = sorted(ends)
                self._add(LineLoad(case, stretch.bar, start, end, (a * u, b * u, c * u), (a * v, b * v, c * v)))

    def surface(self, case: str, shares: Iterable[Share], pressure: Vector) -> None:
        for share in shares:
            self.line(case, share, pressure)

    def _described(self, case: str, member: int, force: float) -> bool:
        """Enters a force. Returns whether it is for the steel."""
        entry = self.entry(case)
        entry.described += force
        entry.elsewhere += force * (member == ELSEWHERE)
        return member != ELSEWHERE

    def _add(self, load: PointLoad | LineLoad) -> None:
        self.loads.append(load)
        self.entry(load.case).loads.append(load)

    def carriers(self, members: list[int], normal: int) -> Carriers:
        """The members from node to node, as seen along a world axis."""
        own = self.in_space(members)
        return Carriers(own.members, own.ends[:, :, [*(axis for axis in range(3) if axis != normal), normal]], own.x)

    def in_space(self, members: list[int]) -> Carriers:
        lines, members = self.places.lines, [i for i in members if self.holds(i)]
        x = np.array([self.places.skeleton.extent(i) for i in members]).reshape(-1, 2)
        ends = lines.start[members, None] + x[:, :, None] * lines.x[members, None]
        return Carriers(np.array(members, dtype=np.int64), ends, x)

    def uncarried(self, case: str, lost: float, area: float, pressure: float) -> None:
        """Enters the part of a loaded area that found no member."""
        entry = self.entry(case)
        entry.described += lost * abs(pressure)
        if pressure and lost > TOLERANCE * area:
            where = f"{lost / 1e6:.1f} m² of the surface of {self.rule}, which has no member under it"
            entry.gaps.append(f"{where}. Correct its outline or its span, or add what carries it")

    def missed(self, case: str, text: str) -> None:
        """Enters a load of unknown size that reached nothing. `text` ends with the remedy."""
        entry = self.entry(case)
        entry.gaps.append(text)
        entry.unmeasured = True

    def ask_all(self, point: OpenPoint) -> None:
        self.places.remarks.ask((member.id for member in self.places.model.members), point)
