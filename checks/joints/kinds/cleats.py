"""Top and seat angle cleats (6.2.6.6)."""

import math
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.en1993_1_8 import tearing
from checks.joints.batch import Batch, Evaluation, Note, Trial, uncovered
from checks.joints.components import factors, parts, pinned
from checks.joints.components.bending import PULL_NOTE, Bending
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.components.column_side import ColumnSide, column_ply, mirrored
from checks.joints.components.moment_properties import moment_properties
from checks.joints.components.plated_side import beam_compression
from checks.joints.components.t_stubs import Flange
from checks.joints.components.zone import Limit, Side, Zone
from checks.joints.details import CleatJoint
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, two_sided
from checks.joints.outcome import DetailError
from checks.joints.sheet import Derived, Sheet, derived
from checks.steel import E

_ETA, _PSI = 2.0, 3.1  # Tables 5.2 and 6.8


class CleatModel:
    def __init__(self, joint: CleatJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        cleat, beam, gauge = joint.cleat, joint.beam.section, joint.column_gauge
        parts.require_shape(beam, "beam", "I")
        if not joint.beam_rows:
            raise DetailError("the cleats have no bolts to the beam")
        level = beam.h / 2 + joint.column_row
        self.levels, self.centre = (level, -level), -(beam.h + cleat.t) / 2
        upright = Ply("cleat", cleat.t, cleat.steel, cleat.column_leg - joint.column_row, (cleat.length - gauge) / 2)
        plies = (upright, column_ply(joint.column, self.levels, gauge))
        self.column_bolts = BoltGroup(joint.bolt, [level], (-gauge / 2, gauge / 2), plies, annex)
        self.beam_bolts = self._beam_bolts()
        self.detailing = [t for g in (self.column_bolts, self.beam_bolts) for t in g.spacing_trials(options.exposed)]
        self.bending = Bending((self._zone(1), self._zone(-1)), joint.beam, joint.column, annex)
        self.seat_sheets = [self._web_on_seat(), self._leg_in_shear()]
        more = pinned.components(self.seat_sheets, "V_Rd")
        self.properties = moment_properties(self.bending, self.column_bolts, _ETA, _PSI, more=more)
        self.open_points: list[OpenPoint] = []
        self.assumptions = self.bending.assumptions()

    def _beam_bolts(self) -> BoltGroup:
        joint, cleat, rows, gauge = self.joint, self.joint.cleat, self.joint.beam_rows, self.joint.beam_gauge
        beam = joint.beam.section
        plies = (
            Ply("cleat on the beam", cleat.t, cleat.steel, cleat.beam_leg - max(rows), (cleat.length - gauge) / 2),
            Ply("beam flange", beam.tf, joint.beam.steel, min(rows) - joint.gap, (beam.b - gauge) / 2),
        )
        lines = (-gauge / 2, gauge / 2)
        return BoltGroup(joint.bolt, rows, lines, plies, self.annex, lap=True, long_joint=max(rows) - min(rows))

    def _lap(self) -> Sheet:
        """The least resistance of the bolted lap on a beam flange, as the force in the column's row that it allows."""
        group, annex, h = self.beam_bolts, self.annex, self.joint.beam.section.h
        sheet = Sheet("lap on the beam flange", "EN 1993-1-8 3.7, 3.10", annex, h=h, z=self.levels[0] - self.centre)
        bearing = [float(bearing.values["Fb_1_Rd"]) for bearing in group.bearing_sheets]
        sheet.values.update(n=group.count, Fv_Rd=group.Fv_Rd, Fb_cleat=bearing[0], Fb_flange=bearing[1])
        bolts = group.count * min(group.Fv_Rd, *bearing)
        found = {"Fbolts_Rd": sheet.let("Fbolts_Rd", bolts, "N", "n·min(Fv_Rd, Fb_cleat, Fb_flange)")}
        for name, ply in zip(("cleat", "flange"), group.plies, strict=True):
            for mode, value in zip(("net", "block"), self._ply_in_tension(ply), strict=True):
                found[f"F{name}_{mode}_Rd"] = sheet.show(f"F{name}_{mode}_Rd", value)
        sheet.let("F_row_Rd", min(found.values()) * h / sheet.values["z"], "N", f"min({', '.join(found)})·h/z")
        return sheet

    def _ply_in_tension(self, ply: Ply) -> tuple[Derived, Derived]:
        """The resistance of the section, and that to block tearing."""
        group, rows, fy, fu = self.beam_bolts, self.joint.beam_rows, ply.steel.fy, ply.steel.fu
        gammas, width = (self.annex.gamma_M0, self.annex.gamma_M2_joints), group.p_across + 2 * ply.e_across
        given = {"t": ply.t, "b": width, "d0": group.d0, "p2": group.p_across, "e2": ply.e_across, "e1": ply.e_along}
        net = derived(ply.t * (width - 2 * group.d0), "mm²", "t·(b - 2·d0)", ply.name, **given)
        gross = net if group.bolt.category == "C" else derived(ply.t * width, "mm²", "t·b", **given)
        Ant = derived(
            ply.t * (min(group.p_across, 2 * ply.e_across) - group.d0), "mm²", "t·(min(p2, 2·e2) - d0)", **given
        )
        Anv = 2 * ply.t * (ply.e_along + max(rows) - min(rows) - (len(rows) - 0.5) * group.d0)
        Anv = derived(Anv, "mm²", "2·t·(e1 + Σp - (n1 - 0.5)·d0)", Σp=max(rows) - min(rows), n1=len(rows), **given)
        section = min(tearing.net_tension(net, fu, gammas[1]), gross * fy / gammas[0])
        block = tearing.block_tearing(Ant, Anv, fy, fu, *gammas, eccentric=False)
        return (
            derived(section, "N", "min(0.9·Anet·fu/γM2, A·fy/γM0)", Anet=net, A=gross, fu=fu, fy=fy),
            derived(block, "N", "fu·Ant/γM2 + fy·Anv/(√3·γM0)", Ant=Ant, Anv=Anv, fu=fu, fy=fy),
        )

    def _cleat_side(self) -> Side:
        """m is that of Figure 6.13: to the root if the gap is at most 0.4 t, otherwise to the middle of the leg."""
        joint, cleat, side = self.joint, self.joint.cleat, Side()
        hinge, text = (cleat.t + 0.8 * cleat.r, "ta - 0.8·ra") if joint.gap <= 0.4 * cleat.t else (cleat.t / 2, "ta/2")
        inputs = {"x": joint.column_row, "ta": cleat.t, "ra": cleat.r}
        m = derived(joint.column_row - hinge, "mm", f"x - {text}", "Figure 6.13, x from the heel", **inputs)
        method = self.options.mode_1_method
        flange = Flange("cleat in bending", "EN 1993-1-8 6.2.6.6", cleat.t, cleat.steel, self.column_bolts, method)
        lap = self._lap()
        for row in (range(1), range(1, 2)):
            sheet = flange.sheet(row, ba=cleat.length)
            for symbol in ("leff_cp", "leff_nc"):
                sheet.let(symbol, 0.5 * cleat.length, "mm", "0.5·ba")
            side.limits.append(flange.limit(sheet, row, m, cleat.column_leg - joint.column_row))
            side.limits.append(Limit(lap.title, "bolts", lap.values["F_row_Rd"], lap, row))
        side.limits.append(Limit(lap.title, "compression", lap.values["F_row_Rd"], lap))
        arm = joint.beam.section.h - joint.beam.section.tf
        side.varying.append(lambda state: beam_compression("beam", joint.beam, False, arm, 1.0, self.annex, state))
        leff = derived(0.5 * cleat.length, "mm", "0.5·ba", "cleat", ba=cleat.length)
        side.row_stiffness["k6"] = {0: factors.plate_stiffness(leff, cleat.t, m, "cleat")}
        if joint.bolt.category != "C":  # otherwise the laps do not slip, and are rigid
            group, rows, d = self.beam_bolts, len(joint.beam_rows), joint.bolt.d
            laps = {"k11": factors.shear_stiffness(rows, d, group.fub)}
            for name, ply in zip(("k12cleat", "k12flange"), group.plies, strict=True):
                laps[name] = factors.bearing_stiffness(rows, ply.e_along, group.p_along, ply.t, d, ply.steel.fu)
            side.row_stiffness.update({f"{name}_{at}": {0: k} for name, k in laps.items() for at in ("top", "seat")})
        return side

    def _zone(self, sense: int) -> Zone:
        joint, cleat, bolts = self.joint, self.joint.cleat, self.column_bolts
        column = joint.column if sense > 0 else mirrored(joint.column)
        bearing = derived(2 * cleat.t + 0.6 * cleat.r, "mm", "2·ta + 0.6·ra", "eq. (6.12)", ta=cleat.t, ra=cleat.r)
        e = bolts.plies[0].e_across
        far = ColumnSide(column, bolts, self.levels, self.centre, bearing, e, self.options.mode_1_method)
        k10 = factors.bolt_stiffness(bolts.size.As, bolts.Lb)
        return Zone(self.levels, self.centre, [self._cleat_side(), far.side], bolts.Bt_Rd, k10, self.annex)

    def _web_on_seat(self) -> Sheet:
        """The beam's end on the stiff part of the seat: EN 1993-1-5 section 6, load type (c) with c = 0."""
        s, fy, cleat = self.joint.beam.section, self.joint.beam.steel.fy, self.joint.cleat
        hw = s.h - 2 * s.tf
        sheet = Sheet("beam web on the seat", "EN 1993-1-5 6.2", self.annex, tw=s.tw, tf=s.tf, hw=hw, fy=fy, b=s.b)
        ss = sheet.let(
            "ss",
            max(2 * cleat.t + (2 - math.sqrt(2)) * cleat.r - self.joint.gap, 0.0),
            "mm",
            "max(2·ta + (2 - √2)·ra - gap, 0)",
            ta=cleat.t,
            ra=cleat.r,
            gap=self.joint.gap,
        )
        kF = sheet.let("kF", min(2 + 6 * ss / hw, 6.0), "-", "min(2 + 6·ss/hw, 6)")
        le = sheet.let("le", min(kF * E * s.tw**2 / (2 * fy * hw), ss), "mm", "min(kF·E·tw²/(2·fy·hw), ss)")
        m1 = sheet.let("m1", s.b / s.tw, "-", "b/tw", "m2 = 0, on the safe side")
        ly = le + s.tf * min(math.sqrt(m1 / 2 + (le / s.tf) ** 2), math.sqrt(m1))
        sheet.let("ly", ly, "mm", "le + tf·min(√(m1/2 + (le/tf)²), √(m1))")
        Fcr = sheet.let("Fcr", 0.9 * kF * E * s.tw**3 / hw, "N", "0.9·kF·E·tw³/hw")
        chi = sheet.let("χF", min(0.5 / math.sqrt(ly * s.tw * fy / Fcr), 1.0), "-", "min(0.5/√(ly·tw·fy/Fcr), 1)")
        sheet.let("V_Rd", chi * ly * s.tw * fy / self.annex.gamma_M1, "N", "χF·ly·tw·fy/γM1")
        return sheet

    def _leg_in_shear(self) -> Sheet:
        cleat = self.joint.cleat
        area = derived(cleat.length * cleat.t, "mm²", "ba·ta", ba=cleat.length, ta=cleat.t)
        return pinned.shear_sheet("seat", cleat.steel, area, area, self.annex, True)

    def evaluate(self, forces: Batch) -> Evaluation:
        result, joint, group = Evaluation(), self.joint, self.column_bolts
        loading = self.bending.load(forces, forces.N, result)
        V, h = np.abs(forces.Vz), joint.beam.section.h
        sideways = forces.Vy / 2 + forces.Mx / h
        # The cleat that the beam rests on takes all the shear; its bolts are pulled if the moment opens that side.
        sheet = Sheet("bolt force with prying", "EN 1993-1-8 3.11", self.annex, uN=loading.pull, Bt_Rd=group.Bt_Rd)
        opening = self.bending.bolt_tension(loading)
        Ft_Ed = sheet.let(
            "Ft_Ed", opening + loading.pull * group.Bt_Rd, "N", "Ft_M + uN·Bt_Rd", PULL_NOTE, Ft_M=opening
        )
        seat_opens, seat = loading.hogging == (forces.Vz > 0), sheet.blank("tension in a bolt of the seat")
        in_seat = np.where(seat_opens, Ft_Ed, Ft_Ed - opening)
        seat.let(
            "Ft_Ed",
            in_seat,
            "N",
            lambda row: "Ft_M + " * bool(seat_opens[row]) + "uN·Bt_Rd",
            PULL_NOTE,
            Ft_M=opening,
            uN=loading.pull,
            Bt_Rd=group.Bt_Rd,
        )
        given = {"Vz": V, "Vy": forces.Vy, "T": forces.Mx, "h": h}
        share = group.share(V, sideways, 0.0, ("Vz", "Vy/2 + T/h", ""), **given)
        derivation = partial(self.bending.bolt_tension_sheet, loading, opening)
        result.trials += [
            *group.tension_trials(Ft_Ed, lambda row: [derivation(row), sheet]),
            group.shear_trial(share, in_seat, [seat]),
            group.shear_trial(group.share(0.0 * V, sideways, 0.0, ("", "Vy/2 + T/h", ""), **given), Ft_Ed, [sheet]),
            *(Trial("seat", sheet, V, sheet.values["V_Rd"], "N") for sheet in self.seat_sheets),
        ]
        group.add_bearing_and_slip(result, forces, share, 2 * Ft_Ed * seat_opens)
        lap = self.beam_bolts
        pull, x, formulas = (
            np.abs(forces.My) / h + np.abs(forces.N) / 2,
            lap.centre[0],
            ("My/h + N/2", "Vy/2 + T/h", "V2·x"),
        )
        share = lap.share(pull, sideways, sideways * x, formulas, My=forces.My, N=forces.N, x=x, **given)
        result.trials.append(lap.shear_trial(share))
        lap.add_bearing_and_slip(result, forces, share)
        result.trials += self.detailing
        wide = (
            "the seat may not carry shear, as the gap exceeds its thickness (6.2.2): close the gap, or add a web cleat"
        )
        result.notes.append(Note(wide, (V > 0) & (joint.gap > joint.cleat.t + 0.1), code=Code.NOT_COVERED))
        reference, why = self.bending.Nt_Rd * joint.column_gauge / 2, "no method covers it for cleats"
        result.notes += uncovered("a weak-axis moment", forces.Mz, reference, self.options.negligible, why)
        result.support_torque = forces.Mz + forces.Vy * joint.column.profile.section.h / 2
        return result


KIND = JointKind(
    detail=CleatJoint,
    description="pair of flange cleats",
    model=CleatModel,
    support="column",
    bolts=lambda joint: Bolting(joint.bolt, 4 + 4 * len(joint.beam_rows)),
    size=lambda joint: f"2 L {joint.cleat.beam_leg:g}x{joint.cleat.column_leg:g}x{joint.cleat.t:g}",
    with_opposite=two_sided,
)
