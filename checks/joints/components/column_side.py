"""The components of a column whose flange takes a bolted moment joint (6.2.6.1 to 6.2.6.4)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Literal

from checks.core.sheet import Derived, Sheet, derive, derived
from checks.en1993_1_1.buckling import CURVE_C
from checks.en1993_1_5.plate_buckling import epsilon
from checks.en1993_1_8 import column_web, stiffness, t_stub
from checks.joints.batch import factored_sheet
from checks.joints.components import factors, parts
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.components.t_stubs import Bound, Flange, Run, rows_between
from checks.joints.components.zone import Limit, Seam, Side, State, row_names
from checks.joints.details import Column, Stiffener
from checks.joints.outcome import DetailError
from checks.steel import E


def column_ply(column: Column, levels: Sequence[float], gauge: float) -> Ply:
    section = column.profile.section
    parts.require_shape(section, "column", "I")
    if any(min(s.t, s.width, 1.0 if s.weld.throat is None else s.weld.throat) <= 0 for s in column.stiffeners):
        raise DetailError("a column stiffener needs a thickness, a width and a weld")
    to_end = min(column.top - max(levels), min(levels) - column.bottom)
    return Ply("column flange", section.tf, column.profile.steel, to_end, parts.side_distance(section.b, gauge))


def mirrored(column: Column) -> Column:
    stiffeners = tuple(replace(stiffener, level=-stiffener.level) for stiffener in column.stiffeners)
    level = -column.opposite_level
    return replace(column, top=-column.bottom, bottom=-column.top, stiffeners=stiffeners, opposite_level=level)


class ColumnSide:
    """`levels` run from the top down. The compression acts at the level `centre`, over the length `bearing` of the
    flange's outer face. `e_plate` is the side distance of the part that is bolted on, which may limit the prying."""

    def __init__(
        self,
        column: Column,
        bolts: BoltGroup,
        levels: Sequence[float],
        centre: float,
        bearing: float,
        e_plate: float,
        method: int,
    ) -> None:
        self.column, self.annex, self.section = column, bolts.annex, column.profile.section
        section, gauge = self.section, bolts.p_across
        if centre <= column.bottom:
            raise DetailError("the column ends before the beam's flange")
        self.fy = column.profile.steel.fy
        self.root = parts.leg(column.weld) if section.forming == "welded" else section.r
        self.dwc = derive("{hc} - 2 × ({tfc} + {s})", "mm", hc=section.h, tfc=section.tf, s=self.root)
        self.Avc = parts.shear_area(section)
        self.m = parts.hinge_distance(gauge, section.tw, self.root, "s" if section.forming == "welded" else "r")
        self.e = parts.side_distance(section.b, gauge)
        self.flange = Flange("column flange", "EN 1993-1-8 6.2.6.4", section.tf, column.profile.steel, bolts, method)
        wide = [stiffener for stiffener in column.stiffeners if section.tw / 2 + stiffener.width >= gauge / 2]
        self.stiffeners = sorted(wide, key=lambda stiffener: -stiffener.level)
        self.compression_stiffener = next((s for s in self.stiffeners if abs(s.level - centre) <= bearing / 2), None)
        self.side = Side()
        if len(wide) < len(column.stiffeners):
            self.side.assumptions.append("column stiffeners that stop short of the bolt lines are ignored")
        self._add_tension(levels, float(min(self.e, e_plate)))
        self._add_compression(centre, bearing)
        self._add_panel(self._tension_stiffener(levels, -centre, bearing))
        if section.forming == "welded" and column.weld.throat:
            self._add_fillets(column.weld.throat, self._compressed_width(bearing, centre - column.bottom))

    def _tension_stiffener(self, levels: Sequence[float], flange: float, bearing: float) -> Stiffener | None:
        """The tension zone reaches from the beam's tension flange to the first row inside it."""
        lowest = min(flange - bearing / 2, next((level for level in levels if 0 < level < flange), math.inf))
        found = [stiffener for stiffener in self.stiffeners if stiffener.level >= max(lowest, 0.0)]
        return min(found, key=lambda stiffener: abs(stiffener.level - flange), default=None)

    def _add_fillets(self, a: float, compressed: float) -> None:
        """Those between web and flange pass on the rows' pull, the compression and the panel's shear flow."""
        across, along = parts.fillet_strengths(self.annex, self.column.profile.steel)
        name, s = "weld of the column's web", self.section

        def over(title: str, length: float) -> Sheet:
            sheet = Sheet(group=title, clause="EN 1993-1-8 4.5.3.2", a=a, beff=length, fw=across)
            sheet.compute("Fw,Rd", "2 × {a} × {beff} × {fw}", unit="N")
            return sheet

        pulls = []
        for flange in self.side.limits:
            sheet = over(f"{name}, {row_names(flange.rows or range(0))}", flange.sheet.value("leff,1"))
            pulls.append(Limit(name, "weld", sheet.value("Fw,Rd"), sheet, flange.rows))
        self.side.limits += pulls
        if not self.compression_stiffener:
            sheet = over(f"{name} in compression", compressed)
            self.side.limits.append(Limit(sheet.group, "compression", sheet.value("Fw,Rd"), sheet))
        shear = derive("2 × {a} × ({hc} - {tfc}) × {fvw,d}", "N", a=a, hc=s.h, tfc=s.tf, fvw_d=along)
        sheet = Sheet(group=f"{name} in shear", clause="EN 1993-1-8 4.5.3.2")
        sheet.show("Vwp,Rd", shear)
        self.side.varying.append(partial(_panel_limit, sheet, "weld"))
        self.side.seams.append(Seam(name, pulls, shear, in_panel=True))

    def _add_tension(self, levels: Sequence[float], e_min: float) -> None:
        section = self.section
        k3, k4 = (self.side.row_stiffness.setdefault(symbol, {}) for symbol in ("k3", "k4"))
        # Each divider has its own level, and its bounds on the rows above and below it.
        dividers = [(math.inf, Bound(math.inf), Bound(self.column.top))]
        for stiffener in self.stiffeners:
            leg = parts.leg(stiffener.weld)
            half = stiffener.t / 2 + 0.8 * leg
            above, below = (Bound(stiffener.level + offset, True, leg) for offset in (half, -half))
            dividers.append((stiffener.level, above, below))
        dividers.append((-math.inf, Bound(self.column.bottom), Bound(-math.inf)))
        for (top, _, upper), (bottom, lower, _) in pairwise(dividers):
            run = Run(self.flange, levels, rows_between(levels, top, bottom), (upper, lower), self.m, self.e)
            for limit in run.limits(e_min):
                self.side.limits.append(limit)
                self.side.varying.append(self._web_tension(limit))
            for row, length in run.least_lengths.items():
                k4[row] = stiffness.plate(length, section.tf, self.m, "column flange")
                beff = derived(length, "mm", "{leff}", leff=length)
                k3[row] = stiffness.web(beff, section.tw, self.dwc, "column web in tension")

    def _web_sheet(self, title: str, clause: str) -> Sheet:
        return factored_sheet(title, f"EN 1993-1-8 {clause}", self.annex, twc=self.section.tw, fy=self.fy, Avc=self.Avc)

    def _web_tension(self, flange: Limit) -> Callable[[State], Limit]:
        name, rows, tw = "column web in tension", flange.rows or range(0), self.section.tw
        sheet = self._web_sheet(f"{name}, {row_names(rows)}", "6.2.6.3")
        beff = sheet.given("beff", flange.sheet.value("leff,1"), "mm", "leff,1 of the flange")
        bounds = column_web.interaction_bounds(beff, tw, self.Avc)

        def limit(state: State) -> Limit:
            own = sheet.continued()
            omega = factors.shear_interaction(own, state.beta, bounds)
            pull = column_web.tension(omega, beff, tw, self.fy, self.annex.gamma_M0)
            own.let("Ft,wc,Rd", pull, "N", "{ω} × {beff} × {twc} × {fy} / {γM0}")
            return Limit(name, "tension", pull, own, rows)

        return limit

    def _compressed_width(self, bearing: float, to_end: float) -> Derived:
        """beff,c,wc, which the column's end may cut short."""
        inputs = {"sb": bearing, "tfc": self.section.tf, "s": self.root}
        if to_end >= (whole := derive("{sb} + 5 × ({tfc} + {s})", "mm", "in compression", **inputs)) / 2:
            return whole
        return derive("({sb} + 5 × ({tfc} + {s})) / 2 + {e1}", "mm", "e1 to the column's end", e1=to_end, **inputs)

    def _add_compression(self, centre: float, bearing: float) -> None:
        beff = self._compressed_width(bearing, centre - self.column.bottom)
        self.side.varying.append(self._web_compression("column web in compression", beff, 1))
        if not self.compression_stiffener:
            k2 = stiffness.web(beff, self.section.tw, self.dwc, "column web in compression")
            self.side.shared_stiffness["k2"] = lambda _: k2
        # Where both flanges press, their widths overlap or buckle together, so the web is one strip as well.
        outer = min(self._compressed_width(bearing, math.inf) / 2, centre - self.column.bottom)
        whole = derive("2 × ({zc} + {outer})", "mm", "under both flanges", zc=-centre, outer=outer)
        self.side.pushed.append(self._web_compression("column web under both flanges", whole, 2))

    def _web_compression(self, title: str, beff: Derived, flanges: int) -> Callable[[State], Limit]:
        """The share of one of the `flanges` that press on this width. Between two, the web has half the shear."""
        section = self.section
        sheet = self._web_sheet(title, "6.2.6.2")
        sheet.show("beff", beff)
        rho = sheet.show("ρ", factors.web_buckling(beff, self.dwc, section.tw, self.fy))
        bounds = column_web.interaction_bounds(beff, section.tw, self.Avc)
        added = self._stiffener_resistance(sheet, self.compression_stiffener) if self.compression_stiffener else 0.0

        def limit(state: State) -> Limit:
            own = sheet.continued()
            omega = factors.shear_interaction(own, state.beta / flanges, bounds)
            kwc = column_web.stress_reduction(state.sigma_com, self.fy)
            own.let("kwc", kwc, "-", "max(min(1.7 - {σcom} / {fy}, 1), 0.7)", σcom=state.sigma_com)
            gammas = (self.annex.gamma_M0, self.annex.gamma_M1)
            resistance = column_web.compression(omega, kwc, rho, beff, section.tw, self.fy, *gammas) / flanges + added
            formula = "{ω} × {kwc} × {beff} × {twc} × {fy} × min(1 / {γM0}, {ρ} / {γM1})"
            own.let("Fc,wc,Rd", resistance, "N", formula + " / 2" * (flanges == 2) + " + {Fs,Rd}" * bool(added))
            return Limit(sheet.group, "compression", resistance, own)

        return limit

    def _stiffener_resistance(self, sheet: Sheet, stiffener: Stiffener) -> float:
        """What a pair adds as a strut over the web's depth, beside the root radii and within what its welds carry."""
        section, steel, annex = self.section, stiffener.steel, self.annex
        inputs = {"b": stiffener.width, "bc": section.b, "twc": section.tw, "ts": stiffener.t, "fys": steel.fy}
        formula = "max(min({b}, ({bc} - {twc}) / 2, 14 × √(235 / {fys}) × {ts}) - {s}, 0)"
        width = derive(formula, "mm", "one stiffener", s=self.root, **inputs)
        gyration = derive("(2 × {bs} + {twc}) / √12", "mm", bs=width, **inputs)
        formula = "({hc} - 2 × {tfc}) / ({i} × π × √({E} / {fys}))"
        slenderness = derive(formula, hc=section.h, tfc=section.tf, i=gyration, E=E, fys=steel.fy)
        sheet.use(χ=factors.buckling_factor(slenderness, CURVE_C), bs=width, ts=stiffener.t, fys=steel.fy)
        formula = "2 × {bs} × {ts} × {fys} × min(1 / {γM0}, {χ} / {γM1})"
        if (a := stiffener.weld.throat) is not None:
            across, along = parts.fillet_strengths(annex, steel, self.column.profile.steel)
            sheet.use(a=a, fw=across, fvw_d=along, dwc=self.dwc)
            formula = "min(" + formula + ", 4 × {a} × {bs} × {fw}, 4 × {a} × {dwc} × {fvw,d})"
        return float(sheet.compute("Fs,Rd", formula, unit="N"))

    def _add_panel(self, upper: Stiffener | None) -> None:
        section, gamma = self.section, self.annex.gamma_M0
        sheet = self._web_sheet("column web panel in shear", "6.2.6.1")
        Vwp, formula = column_web.panel_shear(self.Avc, self.fy, gamma), "0.9 × {fy} × {Avc} / (√3 × {γM0})"
        self.stocky = self.dwc / section.tw <= 69 * epsilon(self.fy)
        if not self.stocky:
            sheet.use(hw=section.h - 2 * section.tf)
            sheet.compute("λw", "{hw} / (86.4 × {twc} × √(235 / {fy}))", clause="EN 1993-1-5 (5.5)")
            Vwp *= sheet.compute("χw", "min(0.83 / {λw}, 1) × min({γM0} / {γM1}, 1)", clause="EN 1993-1-5 Table 5.1")
            formula += " × {χw}"
            self.side.assumptions.append("the column web exceeds d/t = 69ε, so the panel is reduced for shear buckling")
        lower = self.compression_stiffener
        if lower and upper and self.stocky:
            Mpl_fc = t_stub.plastic_moment(section.b, section.tf, self.fy, gamma, "column flange")
            Mpl_st = min(
                t_stub.plastic_moment(2 * s.width, s.t, s.steel.fy, gamma, "stiffeners") for s in (lower, upper)
            )
            sheet.use(Mpl_fc=Mpl_fc, Mpl_st=Mpl_st, ds=upper.level - lower.level)
            Vwp += column_web.panel_frame_action(Mpl_fc, Mpl_st, upper.level - lower.level)
            formula += " + min(4 × {Mpl,fc}, 2 × {Mpl,fc} + 2 × {Mpl,st}) / {ds}"
        sheet.let("Vwp,Rd", Vwp, "N", formula)
        self.side.shared_stiffness["k1"] = partial(stiffness.panel, self.Avc, 1.0)
        self.side.varying.append(partial(_panel_limit, sheet, "panel"))


def _panel_limit(sheet: Sheet, kind: Literal["panel", "weld"], state: State) -> Limit:
    own = sheet.continued()
    beta = state.beta + 1e-9  # balanced moments leave no shear, and no limit
    return Limit(sheet.group, kind, own.compute("F,Rd", "{Vwp,Rd} / {β}", unit="N", β=beta), own)
