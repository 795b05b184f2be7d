"""The limits that a plate or flange in bending puts on bolt rows, alone and in groups."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from checks.en1993_1_8 import t_stub
from checks.joints.components import parts
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.zone import Limit, row_names
from checks.joints.details import Steel
from checks.joints.outcome import DetailError
from checks.joints.sheet import Derived, Sheet, derived

_PLAIN = "(2·m + 0.625·e)"
_STIFF = {side: f"(α_{side}·m - 2·m - 0.625·e)" for side in ("top", "bottom")}
# Sums of two sides, as Tables 6.4 to 6.6 print them
_TABULATED = {
    ("π·m", "π·m"): "2·π·m",
    (_PLAIN, _PLAIN): "4·m + 1.25·e",
    (_STIFF["top"], _PLAIN): "α_top·m",
    (_PLAIN, _STIFF["bottom"]): "α_bottom·m",
}


@dataclass(frozen=True, slots=True)
class Flange:
    """The flange of a T-stub. Prying is assumed, as Table 6.2 allows for beams, unless `may_lift`."""

    name: str
    clause: str
    t: float
    steel: Steel
    bolts: BoltGroup
    method: int = 1  # for mode 1
    may_lift: bool = False

    @property
    def part(self) -> str:
        return self.name.partition(" in bending")[0]

    def sheet(self, rows: range, **inputs: float) -> Sheet:
        return Sheet(f"{self.name}, {row_names(rows)}", self.clause, self.bolts.annex, **inputs)

    def limit(self, sheet: Sheet, rows: range, m: Derived, e_min: float) -> Limit:
        """The T-stub with the lengths `leff_cp` and `leff_nc` that the sheet holds, Table 6.2."""
        if m <= 0:
            raise DetailError(f"the bolts clash with a web, flange, stiffener or weld on the {self.part}")
        circular, other = float(sheet.values["leff_cp"]), float(sheet.values["leff_nc"])
        fy, gamma = self.steel.fy, self.bolts.annex.gamma_M0
        sheet.values.update(t=self.t, fy=fy, emin=e_min, Bt_Rd=self.bolts.Bt_Rd)
        sheet.show("m", m)
        n = sheet.let("n", min(e_min, 1.25 * m), "mm", "min(emin, 1.25·m)")
        leff_1 = sheet.let("leff_1", min(circular, other), "mm", "min(leff_cp, leff_nc)")
        Mpl_1 = sheet.let("Mpl_1", t_stub.plastic_moment(leff_1, self.t, fy, gamma), "Nmm", "0.25·leff_1·t²·fy/γM0")
        Mpl_2 = sheet.let("Mpl_2", t_stub.plastic_moment(other, self.t, fy, gamma), "Nmm", "0.25·leff_nc·t²·fy/γM0")
        bolts = sheet.let("FT_3", 2 * len(rows) * self.bolts.Bt_Rd, "N", f"{2 * len(rows)}·Bt_Rd", "mode 3")
        size = self.bolts.size
        dw = size.washer_diameter if self.bolts.bolt.washers else size.across_corners
        ew = derived(dw / 4, "mm", "dw/4", dw=dw)
        lifts = self.may_lift and self._lifts(sheet, len(rows), m, leff_1)
        if lifts:
            first = sheet.let("FT_1", t_stub.mode_without_prying(Mpl_1, m), "N", "2·Mpl_1/m", "no prying: Lb > Lb,max")
        elif self.method == 2 and min(m, n) > 2 * ew:
            formula = "(8·n - 2·ew)·Mpl_1/(2·m·n - ew·(m + n))"
            first = sheet.let("FT_1", t_stub.mode_1(Mpl_1, m, n, ew), "N", formula, "mode 1, method 2", ew=ew)
        else:
            first = sheet.let("FT_1", t_stub.mode_1(Mpl_1, m, n), "N", "4·Mpl_1/m", "mode 1")
        second = sheet.let("FT_2", t_stub.mode_2(Mpl_2, m, n, bolts), "N", "(2·Mpl_2 + n·FT_3)/(m + n)", "mode 2")
        resistance, mode = min((first, 1), (second, 2), (bolts, 3))
        sheet.let("FT_Rd", resistance, "N", "min(FT_1, FT_2, FT_3)")
        prying = 1.0 if lifts else min(bolts, resistance + 2 * Mpl_2 / n) / resistance
        if not lifts:
            formula, inputs = "min(FT_3, FT_Rd + 2·Mpl_2/n)/FT_Rd", {"FT_3": bolts, "FT_Rd": resistance, "Mpl_2": Mpl_2}
            prying = derived(prying, "-", formula, f"prying, {self.part}", n=float(n), **inputs)
        return Limit(self.name, "bolts" if mode == 3 else "bending", resistance, sheet, rows, prying, mode)

    def _lifts(self, sheet: Sheet, rows: int, m: float, leff_1: float) -> bool:
        As = self.bolts.size.As
        longest = t_stub.prying_length(m, As, rows, leff_1, self.t)
        sheet.let("Lb_max", longest, "mm", "8.8·m³·As·nb/(leff_1·t³)", "Lb* of Table 6.2", As=As, nb=rows)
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
    circular_formula: str = "π·m"
    other_formula: str = _PLAIN


def _sum(first: str, second: str) -> str:
    return _TABULATED.get((first, second)) or f"{first} + {second}"


def _alpha(m: float, e: float, m2: float) -> Derived:
    first = derived(m / (m + e), "-", "m/(m + e)", m=m, e=e)
    second = derived(m2 / (m + e), "-", "m2/(m + e)", m2=m2, m=m, e=e)
    alpha = t_stub.alpha(m, e, m2)
    if alpha == 2.75 + 1.25 / first:
        return derived(alpha, "-", "", "right of Figure 6.11: αm = 4m + 1.25e", λ1=first, λ2=second)
    return derived(alpha, "-", "", "Figure 6.11 at λ1, λ2", λ1=first, λ2=second)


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
            alpha = sheet.values[f"α_{name}"] = _alpha(self.m, self.e, m2)
            return _End(*t_stub.stiffened_end_lengths(self.m, self.e, alpha), other_formula=_STIFF[name])
        far_from_end = t_stub.end_lengths(self.m, self.e)
        if bound.stiff or (lengths := t_stub.end_lengths(self.m, self.e, distance)) == far_from_end:
            return _End(*far_from_end)
        sheet.values[f"e1_{name}"] = derived(distance, "mm", "", "bolt to free end")
        return _End(*lengths, f"min(π·m, 2·e1_{name})", f"min(2·m + 0.625·e, e1_{name})")

    def _sheet(self, rows: range) -> Sheet:
        first, last = rows[0], rows[-1]
        pitch = self.levels[first] - self.levels[last]
        sheet = self.flange.sheet(rows, m=self.m, e=self.e, Σp=pitch)
        # A lone row between two stiffeners takes α from the nearer one only.
        between = first == last and len(self.rows) == 1 and all(bound.stiff for bound in self.bounds)
        top_nearer = self.bounds[0].level - self.levels[first] <= self.levels[last] - self.bounds[1].level
        top = self._end(sheet, first, 0, not between or top_nearer)
        bottom = self._end(sheet, last, 1, not between or not top_nearer)
        formula = _sum(top.circular_formula, bottom.circular_formula) + (" + 2·Σp" if pitch else "")
        sheet.let("leff_cp", top.circular + bottom.circular + 2 * pitch, "mm", formula)
        formula = _sum(top.other_formula, bottom.other_formula) + (" + Σp" if pitch else "")
        sheet.let("leff_nc", top.other + bottom.other + pitch, "mm", formula)
        if first == last or self.levels[last] > 0:  # the stiffness counts no row beyond the beam's axis
            for row in rows:
                self._keep_least(sheet, rows, row, top, bottom)
        return sheet

    def _keep_least(self, sheet: Sheet, rows: range, row: int, top: _End, bottom: _End) -> None:
        above = top if row == rows[0] else self._between(row - 1, "p_above")
        below = bottom if row == rows[-1] else self._between(row, "p_below")
        length = min(above.circular + below.circular, above.other + below.other)
        if length < self.least_lengths.get(row, math.inf):
            circular = _sum(above.circular_formula, below.circular_formula)
            formula = f"min({circular}, {_sum(above.other_formula, below.other_formula)})"
            note = f"{self.flange.part}, row {row + 1}" + f" in {row_names(rows)}" * (len(rows) > 1)
            inputs = {**sheet.values, "p_above": above.circular, "p_below": below.circular}
            self.least_lengths[row] = derived(length, "mm", formula, note, **inputs)

    def _between(self, row: int, symbol: str) -> _End:
        pitch = self.levels[row] - self.levels[row + 1]
        return _End(pitch, pitch / 2, symbol, f"{symbol}/2")

    def limits(self, e_min: float) -> Iterator[Limit]:
        """One for each row and each group of adjacent rows."""
        for first in self.rows:
            for last in range(first, self.rows.stop):
                rows = range(first, last + 1)
                yield self.flange.limit(self._sheet(rows), rows, self.m, e_min)


def rows_between(levels: Sequence[float], top: float, bottom: float) -> range:
    """The rows from the level `top` down to, but without, `bottom`."""
    return range(sum(level > top for level in levels), sum(level > bottom for level in levels))
