"""The components of an end plate and of what is welded behind it: a beam, a tube, or a girder with a stiffener."""

import math
from collections.abc import Sequence

from checks.annex import Annex
from checks.core.sheet import Sheet, derive, derived
from checks.en1993_1_8 import column_web, stiffness, t_stub, tearing
from checks.joints.batch import factored_sheet
from checks.joints.components import factors, parts
from checks.joints.components.backing import Backing
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.t_stubs import Bound, Flange, Run, rows_between
from checks.joints.components.zone import Limit, Seam, Side, State, row_names
from checks.joints.details import JointPlate, Profile
from checks.joints.outcome import DetailError

_DEEP_BEAM = 600.0  # mm; beyond it the web may carry a fifth of the moment at most


def beam_compression(
    name: str, beam: Profile, turned: bool, lever_arm: float, covered: float, annex: Annex, state: State
) -> Limit:
    """Fc,fb,Rd of 6.2.6.7, for a flange of which the share `covered` bears on the joint."""
    s, fy, gamma = beam.section, beam.steel.fy, annex.gamma_M0
    h, b = parts.depth_and_width(s, turned)
    sheet = Sheet(group=f"{name} flange in compression", clause="EN 1993-1-8 6.2.6.7", fy=fy, γM0=gamma, z=lever_arm)
    sheet.show("Vpl,Rd", tearing.shear_resistance(parts.shear_area(s, turned), fy, gamma))
    formula = "(2 × min(max({V,Ed} / {Vpl,Rd}, 0.5), 1) - 1)²"
    sheet.compute("ρ", formula, clause="EN 1993-1-1 6.2.8", V_Ed=state.shear)
    Ww = derive("({h} - 2 × {tf})² × {tw} / 4", "mm³", "of the web", h=h, tf=s.tf, tw=s.tw * (1 + (s.shape == "RHS")))
    sheet.use(W=parts.moduli(beam, turned)[0], Wpl=s.Wpl_z if turned else s.Wpl_y, Ww=Ww, b=b, tf=s.tf)
    sheet.compute("Mc,Rd", "min({W}, {Wpl} - {ρ} × {Ww}) × {fy} / {γM0}", unit="Nmm")
    formula = "min({Mc,Rd} / {z}, {b} × {tf} × {fy} / (0.8 × {γM0}))" if h > _DEEP_BEAM else "{Mc,Rd} / {z}"
    resistance = sheet.compute("Fc,fb,Rd", "{covered} × " * (covered != 1) + formula, unit="N", covered=covered)
    return Limit(sheet.group, "compression", resistance, sheet)


class PlatedSide:
    """`levels` run from the top down. `contact` is the part of the plate that the other ply lies against."""

    def __init__(
        self, back: Backing, bolts: BoltGroup, levels: Sequence[float], contact: JointPlate, method: int, symbol: str
    ) -> None:
        self.back, self.annex, self.levels, self.contact = back, bolts.annex, levels, contact
        plate, self.gauge = back.plate, bolts.p_across
        self.flange = Flange(back.plate_name, "EN 1993-1-8 6.2.6.5", plate.t, plate.steel, bolts, method, back.tube)
        self.e = parts.side_distance(plate.width, self.gauge)
        self.m = parts.hinge_distance(self.gauge, back.b if back.tube else back.tw, parts.leg(back.web_weld), "leg")
        self.side = Side()
        self._k5 = self.side.row_stiffness.setdefault(symbol, {})
        above, below = rows_between(levels, math.inf, back.top), rows_between(levels, back.bottom, -math.inf)
        inner = range(above.stop, below.start)
        self._add_web_weld(self._add_inner_rows(inner) if inner else [])
        self._add_flange(back, above[::-1], inner[:1], 1)
        self._add_flange(back.mirrored(), below, inner[-1:] if len(inner) > 1 else range(0), -1)

    def _add_inner_rows(self, rows: range) -> list[Limit]:
        """Returns the limits of the web weld."""
        back, fy = self.back, self.back.web_steel.fy
        leg = parts.leg(back.top_weld)
        hinge = Bound(back.top - back.tf - 0.8 * leg, True, leg)
        if self.levels[rows[-1]] <= back.bottom + back.tf and not back.tube:
            raise DetailError(f"the bolts clash with a flange of the {back.member}")
        bounds = (Bound(back.top + 0.01), Bound(back.bottom)) if back.tube else (hinge, Bound(-math.inf))
        run = Run(self.flange, self.levels, rows, bounds, self.m, self.e)
        welds = []
        across = parts.fillet_strengths(self.annex, back.web_steel, back.plate.steel)[0]
        for limit in run.limits((self.contact.width - self.gauge) / 2):
            group, leff = limit.rows or rows, limit.sheet.value("leff,1")
            name = f"{back.web} in tension"
            sheet = factored_sheet(f"{name}, {row_names(group)}", "EN 1993-1-8 6.2.6.8", self.annex, tw=back.tw, fy=fy)
            sheet.given("beff", leff, "mm", "leff,1 of the plate")
            pull = sheet.compute("Ft,wb,Rd", "{beff} × {tw} × {fy} / {γM0}", unit="N")
            self.side.limits += [limit, Limit(name, "tension", pull, sheet, group)]
            if (a := back.web_weld.throat) is not None:
                area = derive("2 × {a} × {leff,1}", "mm²", a=a, leff_1=leff)
                welds.append(self._weld_limit(f"{back.web} weld", group, area, across))
        for row, length in run.least_lengths.items():
            self._k5[row] = stiffness.plate(length, back.plate.t, self.m, back.plate_name)
        return welds

    def _weld_limit(self, name: str, rows: range, area: float, strength: float) -> Limit:
        sheet = Sheet(group=f"{name}, {row_names(rows)}", clause="EN 1993-1-8 4.5.3.2", Aw=area, fw=strength)
        limit = Limit(name, "weld", sheet.compute("Fw,Rd", "{Aw} × {fw}", unit="N"), sheet, rows)
        self.side.limits.append(limit)
        return limit

    def _add_flange(self, back: Backing, outside: range, inside: range, sense: int) -> None:
        """The top flange of `back`, with the rows `outside` it (the nearest first) and the row `inside` it."""
        for row in outside[1:]:
            rows = range(row, row + 1)
            sheet = self.flange.sheet(rows)
            sheet.given("FT,Rd", 0.0, "N", "not counted")
            self.side.limits.append(Limit("second row outside the flange", "tension", 0.0, sheet, rows))
            self.side.assumptions.append("only the nearest bolt row outside a flange is counted in tension")
        if outside:
            self._add_extension(back, outside[0], sense)
        near = sorted([*outside[:1], *(() if back.tube else inside)])
        pulling = range(near[0], near[-1] + 1) if near else None
        if back.tube and pulling:
            fy, t = back.profile.steel.fy, back.profile.section.tf
            sheet = factored_sheet(f"{back.member} wall in tension", "EN 1993-1-1 6.2.3", self.annex)
            pull = sheet.compute("Ft,Rd", "{b} × {t} × {fy} / {γM0}", unit="N", b=back.b, t=t, fy=fy)
            self.side.limits.append(Limit(sheet.group, "tension", pull, sheet, pulling))
        if (a := back.top_weld.throat) is None:
            return
        # The outer fillet needs room, on the plate beyond the flange or on the flange beyond the plate.
        outer = min(a, abs(back.plate.top - back.top) / math.sqrt(2))
        if outer < a - parts.THROAT_TOLERANCE:
            self.side.assumptions.append(
                f"the edge of the {back.plate_name} leaves room for an outer flange fillet of {outer:.1f} mm only"
            )
        inner = 0.0 if back.tube else a
        formula = "{a,outer} × {b}" + " + {a} × max({b} - {tw} - 2 × {r}, 0)" * bool(inner)
        if (area := derive(formula, "mm²", a_outer=outer, a=a, b=back.b, tw=back.tw, r=back.root)) <= 0:
            raise DetailError(f"the {back.plate_name} leaves no room for the fillet weld")
        across, along = parts.fillet_strengths(self.annex, back.profile.steel, back.plate.steel)
        name = f"{back.member} flange weld"
        limits = [self._weld_limit(name, pulling, area, across)] if pulling else []
        distance = back.top - back.bottom - back.tf
        shear = derive("{Aw} × {fvw,d}", "N", Aw=area, fvw_d=along)
        per_mm = derive("({a,outer} + {a}) × {fw}", "N/mm", a_outer=outer, a=inner, fw=across)
        self.side.seams.append(Seam(name, limits, shear, distance, per_mm))

    def _add_extension(self, back: Backing, row: int, sense: int) -> None:
        """A bolt beyond the flange's width bends the plate about the corner, so mx is measured to that."""
        level, rows, plate = sense * self.levels[row], range(row, row + 1), back.plate
        x, beyond = level - back.top, max(self.gauge - back.b, 0.0) / 2
        if beyond:
            x = derive("√({dz}² + (({w} - {b}) / 2)²)", "mm", dz=x, w=self.gauge, b=back.b)
        mx = parts.past_weld(x, parts.leg(back.top_weld), "bolt to flange")
        ex = derived(plate.top - level, "mm", "", "bolt to the plate's end")
        sheet = self.flange.sheet(rows)
        circular, other = t_stub.extension_lengths(mx, ex, self.e, self.gauge, plate.width)
        sheet.show("leff,cp", circular)
        sheet.show("leff,nc", other)
        edge = self.contact.top if sense > 0 else -self.contact.bottom
        self.side.limits.append(self.flange.limit(sheet, rows, derived(mx, "mm", "{mx}", mx=mx), edge - level))
        note = f"{back.plate_name}, row {row + 1}"
        leff = derive("min({leff,cp}, {leff,nc})", "mm", note, leff_cp=float(circular), leff_nc=float(other))
        self._k5[row] = stiffness.plate(leff, plate.t, mx, back.plate_name)

    def _add_web_weld(self, limits: Sequence[Limit]) -> None:
        back = self.back
        if (a := back.web_weld.throat) is not None:
            along = parts.fillet_strengths(self.annex, back.web_steel, back.plate.steel)[1]
            length = back.top - back.bottom - 2 * (back.root if back.tube else back.tf + back.root)
            shear = derive("2 × {a} × {Lw} × {fvw,d}", "N", a=a, Lw=length, fvw_d=along)
            self.side.seams.append(Seam(f"{back.web} weld", limits, shear))

    def add_compression(self, centre: float, spread: float) -> None:
        """The flange takes the compression if it lies within `spread` of the centre. Otherwise the web has to."""
        back, annex = self.back, self.annex
        level, thickness = back.bearing_flange
        if abs(level - centre) > spread:
            self._add_web_compression(thickness)
        if back.end is not None:
            arm, covered = back.top - back.bottom - back.tf, round(thickness / back.tf, 6)
            arguments = (back.member, back.profile, back.end.turned, arm, covered, annex)
            self.side.varying.append(lambda state: beam_compression(*arguments, state))
            return
        fy = back.profile.steel.fy
        sheet = factored_sheet("girder flange in compression", "EN 1993-1-1 6.2.4", annex, b=back.b, t=thickness, fy=fy)
        push = sheet.compute("Fc,Rd", "{b} × {t} × {fy} / {γM0}", unit="N")
        self.side.limits.append(Limit(sheet.group, "compression", push, sheet))

    def _add_web_compression(self, thickness: float) -> None:
        """As a column web, 6.2.6.2, with the plate in the place of the column's flange."""
        back, annex, fy = self.back, self.annex, self.back.web_steel.fy
        name = f"{back.web} in compression"
        sheet = factored_sheet(name, "EN 1993-1-8 6.2.6.2", annex, tf=thickness, tp=back.plate.t, tw=back.tw, fy=fy)
        beff = sheet.compute("beff", "{tf} + 5 × {tp}", unit="mm")
        wall = back.tw / 2 if back.tube else back.tw
        rho = sheet.show("ρ", factors.web_buckling(beff, back.top - back.bottom, wall, fy))
        push = column_web.compression(1.0, 1.0, rho, beff, back.tw, fy, annex.gamma_M0, annex.gamma_M1)
        sheet.let("Fc,Rd", push, "N", "{beff} × {tw} × {fy} × min(1 / {γM0}, {ρ} / {γM1})")
        self.side.limits.append(Limit(name, "compression", push, sheet))
        self.side.assumptions.append(f"the flanges do not line up, so the {back.web} takes the compression")
