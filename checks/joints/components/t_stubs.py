"""The limits that a plate or flange in bending puts on bolt rows, alone and in groups."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from checks.core.formula import symbols
from checks.core.sheet import Derived, Sheet, derive, derived
from checks.en1993_1_8 import t_stub
from checks.joints.components import parts
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.zone import Limit, row_names
from checks.joints.details import Steel
from checks.joints.outcome import DetailError

_ARC, _PLAIN = "π × {m}", "(2 × {m} + 0.625 × {e})"
_STIFF = {side: f"({{α,{side}}} × {{m}} - 2 × {{m}} - 0.625 × {{e}})" for side in ("top", "bottom")}
# Sums of two sides, as Tables 6.4 to 6.6 print them
_TABULATED = {
    (_ARC, _ARC): "2 × π × {m}",
    (_PLAIN, _PLAIN): "4 × {m} + 1.25 × {e}",
    (_STIFF["top"], _PLAIN): "{α,top} × {m}",
    (_PLAIN, _STIFF["bottom"]): "{α,bottom} × {m}",
}


@dataclass(frozen=True, slots=True)
class Flange:
    """The flange of a T-stub. Prying is assumed, as Table 6.2 allows for beams, unless `may_lift`."""

    part: str
    clause: str
    t: float
    steel: Steel
    bolts: BoltGroup
    method: int = 1  # for mode 1
    may_lift: bool = False

    @property
    def name(self) -> str:
        return f"{self.part} in bending"

    def sheet(self, rows: range, **inputs: float) -> Sheet:
        return Sheet(1, f"{self.name}, {row_names(rows)}", self.clause, **inputs)

    def limit(self, sheet: Sheet, rows: range, m: Derived, e_min: float, name: str = "") -> Limit:
        """The T-stub with the lengths leff,cp and leff,nc that the sheet holds, Table 6.2."""
        if m <= 0:
            raise DetailError(f"the bolts clash with a web, flange, stiffener or weld on the {self.part}")
        sheet.use(emin=e_min, Bt_Rd=self.bolts.Bt_Rd)
        sheet.show("m", m)
        n = sheet.compute("n", "min({emin}, 1.25 × {m})", unit="mm")
        leff_1 = sheet.compute("leff,1", "min({leff,cp}, {leff,nc})", unit="mm")
        ply = self.t, self.steel.fy, self.bolts.annex.gamma_M0
        Mpl_1 = sheet.show("Mpl,1", t_stub.plastic_moment(leff_1, *ply, "with leff,1"))
        Mpl_2 = float(sheet.show("Mpl,2", t_stub.plastic_moment(float(sheet.value("leff,nc")), *ply, "with leff,nc")))
        bolts = sheet.compute("FT,3", f"{2 * len(rows)} × {{Bt,Rd}}", unit="N", source="mode 3")
        lifts = self.may_lift and self._lifts(sheet, len(rows), m, leff_1)
        first = t_stub.mode_without_prying(Mpl_1, m) if lifts else t_stub.mode_1(Mpl_1, m, n, self._ew(min(m, n)))
        modes = [sheet.show("FT,1", first), sheet.show("FT,2", t_stub.mode_2(Mpl_2, m, n, bolts)), bolts]
        resistance = sheet.compute("FT,Rd", "min({FT,1}, {FT,2}, {FT,3})", unit="N")
        mode, prying = modes.index(resistance) + 1, 1.0
        if not lifts:
            formula = "min({FT,3}, {FT,Rd} + 2 × {Mpl,2} / {n}) / {FT,Rd}"
            prying = derive(formula, "-", f"prying, {self.part}", FT_3=bolts, FT_Rd=resistance, Mpl_2=Mpl_2, n=n)
        return Limit(name or self.name, "bolts" if mode == 3 else "bending", resistance, sheet, rows, prying, mode)

    def _ew(self, room: float) -> float:
        """Zero for method 1, and where the washer reaches past a hinge or the edge."""
        dw = self.bolts.size.washer_diameter if self.bolts.bolt.washers else self.bolts.size.across_corners
        return derive("{dw} / 4", "mm", dw=dw) if self.method == 2 and room > dw / 2 else 0.0

    def _lifts(self, sheet: Sheet, rows: int, m: float, leff_1: float) -> bool:
        longest = sheet.show("Lb,max", t_stub.prying_length(m, self.bolts.size.As, rows, leff_1, self.t))
        return sheet.show("Lb", self.bolts.Lb) > longest


class Bound(NamedTuple):
    """What ends a run of rows: the hinge line along a stiffener or flange, or else a free end (at infinity if none)."""

    level: float
    stiff: bool = False
    leg: float = 0.0  # of the weld that the hinge line lies in


class _End(NamedTuple):
    """What one outer side of a row or group adds to its two lengths."""

    circular: float
    other: float
    circular_formula: str = _ARC
    other_formula: str = _PLAIN


def _sum(first: str, second: str) -> str:
    return _TABULATED.get((first, second)) or f"{first} + {second}"


def _alpha(m: float, e: float, m2: float) -> Derived:
    first = derive("{m} / ({m} + {e})", "-", m=m, e=e)
    second = derive("{m2} / ({m} + {e})", "-", m2=m2, m=m, e=e)
    alpha = t_stub.alpha(m, e, m2)
    note = "right of Figure 6.11: αm = 4m + 1.25e" if alpha == 2.75 + 1.25 / first else "Figure 6.11 at λ1, λ2"
    return derived(alpha, "-", "", note, λ1=first, λ2=second)


class Run:
    """The rows beside a web between two bounds, Tables 6.4 to 6.6. `levels` are those of all rows of the joint."""

    def __init__(
        self, flange: Flange, levels: Sequence[float], rows: range, bounds: tuple[Bound, Bound], m: Derived, e: float
    ) -> None:
        if m <= 0:
            raise DetailError(f"the bolts clash with the web or its root on the {flange.part}")
        self.flange, self.levels, self.rows, self.bounds, self.m, self.e = flange, levels, rows, bounds, m, e
        self.least_lengths: dict[int, float] = {}  # of each row, alone or in a group: the lengths of Table 6.11

    def _end(self, sheet: Sheet, row: int, side: int, may_be_stiff: bool = True) -> _End:
        """`side` is 0 above the row and 1 below it."""
        bound, name = self.bounds[side], ("top", "bottom")[side]
        distance = (bound.level - self.levels[row]) * (1, -1)[side]
        if distance <= 0:
            raise DetailError(f"the bolts clash with a flange, stiffener or weld on the {self.flange.part}")
        if bound.stiff and may_be_stiff and row == self.rows[-side]:
            m2 = parts.past_weld(distance + 0.8 * bound.leg, bound.leg, "bolt to flange or stiffener")
            alpha = _alpha(self.m, self.e, m2)
            sheet.use(**{f"α,{name}": alpha})
            return _End(*t_stub.stiffened_end_lengths(self.m, self.e, alpha), other_formula=_STIFF[name])
        far_from_end = t_stub.end_lengths(self.m, self.e)
        if bound.stiff or (lengths := t_stub.end_lengths(self.m, self.e, distance)) == far_from_end:
            return _End(*far_from_end)
        sheet.use(**{f"e1,{name}": derived(distance, "mm", "", "bolt to free end")})
        return _End(*lengths, f"min(π × {{m}}, 2 × {{e1,{name}}})", f"min(2 × {{m}} + 0.625 × {{e}}, {{e1,{name}}})")

    def _sheet(self, rows: range) -> Sheet:
        first, last = rows[0], rows[-1]
        pitch = self.levels[first] - self.levels[last]
        sheet = self.flange.sheet(rows, m=self.m, e=self.e, Σp=pitch)
        # A lone row between two stiffeners takes α from the nearer one only.
        between = first == last and len(self.rows) == 1 and all(bound.stiff for bound in self.bounds)
        top_nearer = self.bounds[0].level - self.levels[first] <= self.levels[last] - self.bounds[1].level
        top = self._end(sheet, first, 0, not between or top_nearer)
        bottom = self._end(sheet, last, 1, not between or not top_nearer)
        formula = _sum(top.circular_formula, bottom.circular_formula) + (" + 2 × {Σp}" if pitch else "")
        sheet.let("leff,cp", top.circular + bottom.circular + 2 * pitch, "mm", formula)
        formula = _sum(top.other_formula, bottom.other_formula) + (" + {Σp}" if pitch else "")
        sheet.let("leff,nc", top.other + bottom.other + pitch, "mm", formula)
        if first == last or self.levels[last] > 0:  # the stiffness counts no row beyond the beam's axis
            for row in rows:
                self._keep_least(sheet, rows, row, top, bottom)
        return sheet

    def _keep_least(self, sheet: Sheet, rows: range, row: int, top: _End, bottom: _End) -> None:
        above = top if row == rows[0] else self._between(row - 1, "{p,above}")
        below = bottom if row == rows[-1] else self._between(row, "{p,below}")
        length = min(above.circular + below.circular, above.other + below.other)
        if length < self.least_lengths.get(row, math.inf):
            circular = _sum(above.circular_formula, below.circular_formula)
            formula = f"min({circular}, {_sum(above.other_formula, below.other_formula)})"
            note = f"{self.flange.part}, row {row + 1}" + f" in {row_names(rows)}" * (len(rows) > 1)
            inputs = {name: sheet.value(name) for name in symbols(formula) if name in sheet}
            inputs |= {"p,above": above.circular, "p,below": below.circular}
            self.least_lengths[row] = derived(length, "mm", formula, note, **inputs)

    def _between(self, row: int, symbol: str) -> _End:
        pitch = self.levels[row] - self.levels[row + 1]
        return _End(pitch, pitch / 2, symbol, f"{symbol} / 2")

    def limits(self, e_min: float) -> Iterator[Limit]:
        """One for each row and each group of adjacent rows."""
        for first in self.rows:
            for last in range(first, self.rows.stop):
                rows = range(first, last + 1)
                yield self.flange.limit(self._sheet(rows), rows, self.m, e_min)


def rows_between(levels: Sequence[float], top: float, bottom: float) -> range:
    """The rows from the level `top` down to, but without, `bottom`."""
    return range(sum(level > top for level in levels), sum(level > bottom for level in levels))
