"""The component method for one sign of moment: limits on the bolt rows, their distribution, and the stiffness.

Levels here are mirrored so that the tension side is at the top, and rows are numbered from there.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Literal, NamedTuple

import numpy as np

from checks.core.arrays import Bools, Value
from checks.core.formula import extreme, joined
from checks.core.sheet import Derived, Sheet, at, derive
from checks.en1993_1_8 import stiffness
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.outcome import DetailError
from checks.steel import E

_NO_FORCE, _ROUNDING = 1.0, 1e-3  # N


class State(NamedTuple):
    """What the resistances depend on, besides the detail."""

    beta: Value = 1.0
    sigma_com: Value = 0.0  # longitudinal compression in the column web
    shear: Value = 0.0  # in the beam


_NOMINAL = State()


@dataclass(frozen=True, slots=True)
class Limit:
    """The most that the `rows` can pull together. Without rows it limits the compression, and so all rows."""

    name: str
    kind: Literal["bending", "bolts", "tension", "weld", "compression", "panel"]
    resistance: Value
    sheet: Sheet
    rows: range | None = None
    prying: float = 1.0  # the bolts' force over the rows' force
    mode: int = 0  # of a T-stub

    @property
    def cause(self) -> str:
        return f"{self.name}, mode {self.mode}" if self.mode else self.name


@dataclass(frozen=True, slots=True)
class Seam:
    """Fillets that carry shear as well as the pull that their `limits` stand for."""

    name: str
    limits: Sequence[Limit]
    shear_Rd: float
    flange_distance: float | None = None  # None for a web weld
    pull_per_mm: float = math.inf
    in_panel: bool = False  # its shear is that of the column's web panel


@dataclass(slots=True)
class Side:
    """The components on one side of the plane of contact. Stiffness coefficients go by their symbol."""

    limits: list[Limit] = field(default_factory=list)
    varying: list[Callable[[State], Limit]] = field(default_factory=list)
    pushed: list[Callable[[State], Limit]] = field(default_factory=list)  # on one flange, while the other presses too
    row_stiffness: dict[str, dict[int, Derived]] = field(default_factory=dict)
    shared_stiffness: dict[str, Callable[[float], Derived]] = field(default_factory=dict)  # of the lever arm
    seams: list[Seam] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)


def row_names(rows: range) -> str:
    return f"row {rows[0] + 1}" if len(rows) == 1 else f"rows {rows[0] + 1}-{rows[-1] + 1}"


def _room(limit: Limit, taken: Sequence[Value]) -> Value:
    """What the limit leaves for the row that follows those `taken`."""
    return limit.resistance - sum(taken[limit.rows.start if limit.rows else 0 :], 0.0)


def _acting(limits: Sequence[Limit], row: int) -> list[Limit]:
    return [limit for limit in limits if limit.rows is None or row in limit.rows]


def _least_room(limits: Sequence[Limit], taken: Sequence[Value]) -> Value:
    """Plain numbers are compared apart from arrays, which is many times quicker."""
    rooms = [_room(limit, taken) for limit in limits]
    least: Value = min((room for room in rooms if isinstance(room, float)), default=math.inf)
    return np.maximum(reduce(np.minimum, (room for room in rooms if not isinstance(room, float)), least), 0.0)


def distribute(limits: Sequence[Limit], arms: Sequence[float], Bt_Rd: float) -> list[Value]:
    """Ftr,Rd of each row, 6.2.7.2(6) to (9). Below a row whose bolts or welds would break, forces fall linearly."""
    forces: list[Value] = []
    slope: Value = math.inf
    for row, arm in enumerate(arms):
        if arm <= 0:
            forces.append(0.0)
            continue
        acting = _acting(limits, row)
        weld = _least_room([limit for limit in acting if limit.kind == "weld"], forces)
        force = np.minimum(_least_room(acting, forces), slope * arm)
        brittle = (force > 1.9 * Bt_Rd) | ((force >= weld) & (force > 0))
        slope = np.where(brittle & np.isinf(slope), force / arm, slope)
        forces.append(force)
    return forces


def pull_evenly(limits: Sequence[Limit], count: int) -> list[Value]:
    """The row forces when every row is in tension and nothing is compressed."""
    forces: list[Value] = []
    for row in range(count):
        forces.append(_least_room([limit for limit in limits if limit.rows and row in limit.rows], forces))
    return forces


def lever_arms(levels: Sequence[float], centre: float) -> list[Derived]:
    return [derive("{zr} - {zc}", "mm", "row to centre of compression", zr=level, zc=centre) for level in levels]


def governing(limits: Sequence[Limit], forces: Sequence[Value], index: int) -> dict[int, Limit | None]:
    """For each row that carries a force, the limit that sets it; None for the linear distribution."""
    sizes, found = [at(force, index) for force in forces], {}
    for row, force in enumerate(sizes):
        if force > _NO_FORCE:
            rooms = [
                (at(limit.resistance, index) - sum(sizes[limit.rows.start if limit.rows else 0 : row]), limit)
                for limit in _acting(limits, row)
            ]
            room, limit = min(rooms, key=lambda entry: entry[0])
            found[row] = limit if room <= force + _ROUNDING else None
    return found


def row_sheets(
    limits: Sequence[Limit], forces: Sequence[Value], arms: Sequence[float], index: int, name: str = "Ft{},Rd"
) -> list[Sheet]:
    """The limits that set the rows' forces, and then how each force follows. `name` makes a symbol of a row number."""
    found, sizes = governing(limits, forces, index), [at(force, index) for force in forces]
    names = [name.format(row + 1) for row in range(len(sizes))]
    sheets = list(dict.fromkeys(limit.sheet for limit in found.values() if limit))
    for row, limit in found.items():
        title = f"set by {limit.sheet.group}" if limit else "in proportion to its lever arm"
        sheet = Sheet(group=title, clause="EN 1993-1-8 6.2.7.2")
        sheet.use(**dict(zip(names, sizes, strict=True)))
        if limit:
            above = range(limit.rows.start if limit.rows else 0, row)
            formula = joined(" - ", (limit.sheet.result, *(names[r] for r in above if sizes[r])))
            sheet.use(**{limit.sheet.result: at(limit.resistance, index)})
        else:  # the linear fall starts at the first row with the same force per lever arm
            first = min(range(row), key=lambda r: round(abs(sizes[r] * arms[row] / arms[r] - sizes[row]), 3))
            formula = f"{{{names[first]}}} × {{h{row + 1}}} / {{h{first + 1}}}"
            sheet.use(**{f"h{r + 1}": float(arms[r]) for r in (first, row)})
        sheet.let(names[row], sizes[row], "N", formula)
        sheets.append(sheet)
    return sheets


class Zone:
    """`levels` are those of the rows, from the top down, and `centre` that of the compression."""

    def __init__(self, levels: Sequence[float], centre: float, sides: Sequence[Side], bolts: BoltGroup) -> None:
        if centre >= 0:
            raise DetailError("the beam's axis lies outside the flanges that it bears on")
        self.levels, self.centre, self.sides, self.Bt_Rd = levels, centre, sides, bolts.Bt_Rd
        self.arms = lever_arms(levels, centre)
        self._k10 = stiffness.bolts_in_tension(bolts.size.As, bolts.Lb)
        self.fixed = [limit for side in sides for limit in side.limits]
        self.prying = [max(limit.prying for limit in _acting(self.fixed, row)) for row in range(len(levels))]

    def resist(self, state: State) -> "Resistance":
        return Resistance(self, self.fixed + [limit(state) for side in self.sides for limit in side.varying], state)

    def _stiff_rows(self) -> list[int]:
        """Those on the tension side of the beam's axis.

        Counting a row near the compression flange would shorten the group lengths and make the joint seem softer.
        """
        unused = [limit.rows[0] for limit in self.fixed if limit.rows and limit.resistance == 0]
        carrying = [row for row, arm in enumerate(self.arms) if arm > 0 and row not in unused]
        return [row for row in carrying if self.levels[row] > 0] or carrying[:1]

    def _row_stiffness(self, sheet: Sheet, row: int) -> float:
        own = {f"{k},{row + 1}": of[row] for side in self.sides for k, of in side.row_stiffness.items() if row in of}
        for symbol, value in own.items():
            sheet.show(symbol, value)
        formula = f"1 / (1 / {joined(' + 1 / ', (*own, 'k10'))})"
        keff = sheet.let(f"keff,{row + 1}", stiffness.in_series((*own.values(), self._k10)), "mm", formula)
        sheet.show(f"h{row + 1}", self.arms[row])
        return keff

    def stiffness(self) -> Sheet:
        """Sj,ini, 6.3.3.1."""
        sheet = Sheet(group="stiffness", clause="EN 1993-1-8 6.3", E=E)
        if not (rows := self._stiff_rows()):
            sheet.given("Sj,ini", 0.0, "Nmm/rad", "no bolt row in tension")
            return sheet
        sheet.show("k10", self._k10)
        keff = [self._row_stiffness(sheet, row) for row in rows]
        keq, zeq = stiffness.equivalent_row(keff, [self.arms[row] for row in rows])
        terms = [f"{{keff,{row + 1}}} × {{h{row + 1}}}" for row in rows]
        sheet.let("zeq", zeq, "mm", f"({'² + '.join(terms)}²) / ({' + '.join(terms)})")
        sheet.let("keq", keq, "mm", f"({' + '.join(terms)}) / {{zeq}}")
        shared = {k: sheet.show(k, of(zeq)) for side in self.sides for k, of in side.shared_stiffness.items()}
        formula = "{E} × {zeq}² / (1 / " + joined(" + 1 / ", (*shared, "keq")) + ")"
        sheet.let("Sj,ini", stiffness.initial(zeq, (*shared.values(), keq)), "Nmm/rad", formula)
        return sheet


def moment_sheet(group: str, forces: Mapping[int, Value], arms: Sequence[float]) -> Sheet:
    """Mj,Rd from the force of each row, eq. (6.25)."""
    sheet = Sheet(group=group, clause="EN 1993-1-8 6.2.7.2")
    for row, force in forces.items():
        sheet.use(**{f"Ft{row + 1},Rd": force, f"h{row + 1}": arms[row]})
    if forces:
        sheet.compute("Mj,Rd", " + ".join(f"{{h{row + 1}}} × {{Ft{row + 1},Rd}}" for row in forces), unit="Nmm")
    else:
        sheet.given("Mj,Rd", 0.0, "Nmm", "no bolt row in tension")
    return sheet


class Resistance:
    """Mj,Rd of a zone under one state, eq. (6.25)."""

    def __init__(self, zone: Zone, limits: Sequence[Limit], state: State = _NOMINAL) -> None:
        self.zone, self.limits, self.state = zone, limits, state
        self._governing: dict[int, dict[int, Limit | None]] = {}
        self.forces = distribute(limits, zone.arms, zone.Bt_Rd)
        self.moment: Value = sum((force * arm for force, arm in zip(self.forces, zone.arms, strict=True)), 0.0)

    @cached_property
    def pushed(self) -> list[Limit]:
        return [limit(self.state) for side in self.zone.sides for limit in side.pushed]

    def weld_governs(self) -> Bools:
        """Where a weld sets the force of a row."""
        found = np.zeros(np.shape(self.moment), dtype=bool)
        for row, force in enumerate(self.forces):
            welds = [limit for limit in _acting(self.limits, row) if limit.kind == "weld"]
            found = found | ((force > _NO_FORCE) & (_least_room(welds, self.forces[:row]) <= force + _ROUNDING))
        return found

    def compression(self, sheet: Sheet, symbol: str) -> None:
        """Record the most that the compression zone resists of a push on both flanges."""
        limits = [limit for limit in self.limits if limit.kind == "compression"]
        limits += self.pushed
        inputs = {f"{symbol},{i}": limit.resistance for i, limit in enumerate(limits, 1)}
        sheet.use(**inputs)
        note = ", ".join(limit.name.removesuffix(" in compression") for limit in limits)
        sheet.compute(f"{symbol},Rd", extreme("min", [f"{{{name}}}" for name in inputs]), unit="N", source=note)

    def moment_of_tension_zone(self, sheet: Sheet, symbol: str, sense: str) -> None:
        """Record the moment about the centre of compression that the rows would resist if nothing were compressed."""
        free = Resistance(self.zone, [limit for limit in self.limits if limit.rows])
        terms = []
        for row, (force, arm) in enumerate(zip(free.forces, self.zone.arms, strict=True), 1):
            if arm > 0:
                sheet.use(**{f"Ft{row}_{sense}": force, f"h{row}_{sense}": float(arm)})
                terms.append(f"{{h{row},{sense}}} × {{Ft{row},{sense}}}")
        sheet.let(symbol, free.moment, "Nmm", " + ".join(terms), source="tension zone alone")

    def governing(self, index: int) -> dict[int, Limit | None]:
        if index not in self._governing:
            self._governing[index] = governing(self.limits, self.forces, index)
        return self._governing[index]

    def cause(self, index: int) -> str:
        causes = dict.fromkeys(limit.cause for limit in self.governing(index).values() if limit)
        return "; ".join(causes) or "no bolt row in tension"

    def sheets(self, index: int) -> list[Sheet]:
        """The limits on single rows and on the compression, the groups that govern, and the sum."""
        rows, arms = self.governing(index), self.zone.arms
        shown = [lim.sheet for lim in self.limits if lim.rows is None or (len(lim.rows) == 1 and lim.rows[0] in rows)]
        shown = list(dict.fromkeys([*shown, *row_sheets(self.limits, self.forces, arms, index)]))
        return [*shown, moment_sheet("moment resistance", {row: self.forces[row] for row in rows}, arms)]
