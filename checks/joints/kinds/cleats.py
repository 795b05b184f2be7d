"""Top and seat angle cleats (6.2.6.6)."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Value
from checks.core.formula import joined
from checks.core.questions import Code
from checks.core.sheet import Derived, Rule, Sheet, derive
from checks.en1993_1_8 import stiffness, tearing
from checks.joints.batch import Batch, Evaluation, Model, Note, against, factored_sheet, uncovered
from checks.joints.components import parts, pinned
from checks.joints.components.bending import PULL_NOTE, Bending
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.components.column_side import ColumnSide, column_ply, mirrored
from checks.joints.components.moment_properties import moment_properties
from checks.joints.components.plated_side import beam_compression
from checks.joints.components.t_stubs import Flange
from checks.joints.components.zone import Limit, Side, Zone
from checks.joints.details import Bolt, Column, Detail, Profile, Steel
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, two_sided
from checks.joints.outcome import DetailError
from checks.steel import E

_ETA, _PSI = 2.0, 3.1  # Tables 5.2 and 6.8


@dataclass(frozen=True, slots=True)
class Cleat:
    """An angle with its heel where the face meets the outside of a beam flange. `length` lies along y."""

    column_leg: float
    beam_leg: float
    t: float
    r: float  # root radius
    length: float
    steel: Steel


@dataclass(frozen=True, slots=True)
class CleatJoint(Detail):
    """Equal top and seat angles between an I beam and a column flange, with two bolts in every row.

    Each has one row on the column, `column_row` from its heel (give the nearest, if there are more), and rows on the
    beam at the distances `beam_rows`. `gap` is the distance to the beam's end.
    """

    kind: ClassVar[str] = "flange-cleats"
    beam: Profile
    cleat: Cleat
    bolt: Bolt
    column_row: float
    column_gauge: float
    beam_rows: tuple[float, ...]
    beam_gauge: float
    gap: float
    column: Column


class CleatModel(Model):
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
        more = pinned.components(self.seat_sheets, "V,Rd")
        self.properties = moment_properties(self.bending, self.column_bolts, _ETA, _PSI, more=more)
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
        group, h = self.beam_bolts, self.joint.beam.section.h
        sheet = Sheet(group="lap on the beam flange", clause="EN 1993-1-8 3.7, 3.10", n=group.count, Fv_Rd=group.Fv_Rd)
        cleat, flange = (bearing.value("Fb,1,Rd") for bearing in group.bearing_sheets)
        sheet.use(Fb_cleat=cleat, Fb_flange=flange, h=h, z=self.levels[0] - self.centre)
        sheet.compute("Fbolts,Rd", "{n} × min({Fv,Rd}, {Fb,cleat}, {Fb,flange})", unit="N")
        found = ["Fbolts,Rd"]
        for name, ply in zip(("cleat", "flange"), group.plies, strict=True):
            for mode, value in zip(("net", "block"), self._ply_in_tension(ply), strict=True):
                found.append(f"F{name},{mode},Rd")
                sheet.show(found[-1], value)
        sheet.compute("F,row,Rd", f"min({joined(', ', found)}) × {{h}} / {{z}}", unit="N")
        return sheet

    def _ply_in_tension(self, ply: Ply) -> tuple[Derived, Derived]:
        """The resistance of the section, and that to block tearing."""
        group, rows, fy, fu = self.beam_bolts, self.joint.beam_rows, ply.steel.fy, ply.steel.fu
        gammas, width = (self.annex.gamma_M0, self.annex.gamma_M2_joints), group.p_across + 2 * ply.e_across
        given = {"t": ply.t, "b": width, "d0": group.d0, "p2": group.p_across, "e2": ply.e_across, "e1": ply.e_along}
        net = derive("{t} × ({b} - 2 × {d0})", "mm²", ply.name, **given)
        gross = net if group.bolt.category == "C" else derive("{t} × {b}", "mm²", **given)
        Ant = derive("{t} × (min({p2}, 2 × {e2}) - {d0})", "mm²", **given)
        formula = "2 × {t} × ({e1} + {Σp} - ({n1} - 0.5) × {d0})"
        Anv = derive(formula, "mm²", Σp=max(rows) - min(rows), n1=len(rows), **given)
        breaks = tearing.net_tension(net, fu, gammas[1])
        section = derive("min({Nu,Rd}, {A} × {fy} / {γM0})", "N", Nu_Rd=breaks, A=gross, fy=fy, γM0=gammas[0])
        return section, tearing.block_tearing(Ant, Anv, fy, fu, *gammas, eccentric=False)

    def _cleat_side(self) -> Side:
        """m is that of Figure 6.13: to the root if the gap is at most 0.4 t, otherwise to the middle of the leg."""
        joint, cleat, side = self.joint, self.joint.cleat, Side()
        formula = "{x} - {ta} - 0.8 × {ra}" if joint.gap <= 0.4 * cleat.t else "{x} - {ta} / 2"
        m = derive(formula, "mm", "Figure 6.13, x from the heel", x=joint.column_row, ta=cleat.t, ra=cleat.r)
        method = self.options.mode_1_method
        flange = Flange("cleat", "EN 1993-1-8 6.2.6.6", cleat.t, cleat.steel, self.column_bolts, method)
        lap = self._lap()
        for row in (range(1), range(1, 2)):
            sheet = flange.sheet(row, ba=cleat.length)
            for symbol in ("leff,cp", "leff,nc"):
                sheet.compute(symbol, "0.5 × {ba}", unit="mm")
            side.limits.append(flange.limit(sheet, row, m, cleat.column_leg - joint.column_row))
            side.limits.append(Limit(lap.group, "bolts", lap.value("F,row,Rd"), lap, row))
        side.limits.append(Limit(lap.group, "compression", lap.value("F,row,Rd"), lap))
        arm = joint.beam.section.h - joint.beam.section.tf
        side.varying.append(lambda state: beam_compression("beam", joint.beam, False, arm, 1.0, self.annex, state))
        leff = derive("0.5 × {ba}", "mm", "cleat", ba=cleat.length)
        side.row_stiffness["k6"] = {0: stiffness.plate(leff, cleat.t, m, "cleat")}
        if joint.bolt.category != "C":  # otherwise the laps do not slip, and are rigid
            group, rows, d = self.beam_bolts, len(joint.beam_rows), joint.bolt.d
            laps = {"k11": stiffness.bolts_in_shear(rows, d, group.fub)}
            for name, ply in zip(("k12cleat", "k12flange"), group.plies, strict=True):
                kb, kt = stiffness.bearing_factors(ply.e_along, group.p_along, ply.t, d)
                laps[name] = stiffness.bolts_in_bearing(rows, kb, kt, d, ply.steel.fu)
            side.row_stiffness.update({f"{name},{at}": {0: k} for name, k in laps.items() for at in ("top", "seat")})
        return side

    def _zone(self, sense: int) -> Zone:
        joint, cleat, bolts = self.joint, self.joint.cleat, self.column_bolts
        column = joint.column if sense > 0 else mirrored(joint.column)
        bearing = derive("2 × {ta} + 0.6 × {ra}", "mm", "eq. (6.12)", ta=cleat.t, ra=cleat.r)
        e = bolts.plies[0].e_across
        far = ColumnSide(column, bolts, self.levels, self.centre, bearing, e, self.options.mode_1_method)
        return Zone(self.levels, self.centre, [self._cleat_side(), far.side], bolts)

    def _web_on_seat(self) -> Sheet:
        """The beam's end on the stiff part of the seat: EN 1993-1-5 section 6, load type (c) with c = 0."""
        s, fy, cleat = self.joint.beam.section, self.joint.beam.steel.fy, self.joint.cleat
        sheet = factored_sheet("beam web on the seat", "EN 1993-1-5 6.2", self.annex, E=E, fy=fy, gap=self.joint.gap)
        sheet.use(tw=s.tw, tf=s.tf, hw=s.h - 2 * s.tf, b=s.b, ta=cleat.t, ra=cleat.r)
        sheet.compute("ss", "max(2 × {ta} + (2 - √2) × {ra} - {gap}, 0)", unit="mm")
        sheet.compute("kF", "min(2 + 6 × {ss} / {hw}, 6)")
        sheet.compute("le", "min({kF} × {E} × {tw}² / (2 × {fy} × {hw}), {ss})", unit="mm")
        sheet.compute("m1", "{b} / {tw}", source="m2 = 0, on the safe side")
        sheet.compute("ly", "{le} + {tf} × min(√({m1} / 2 + ({le} / {tf})²), √({m1}))", unit="mm")
        sheet.compute("Fcr", "0.9 × {kF} × {E} × {tw}³ / {hw}", unit="N")
        sheet.compute("χF", "min(0.5 / √({ly} × {tw} × {fy} / {Fcr}), 1)")
        sheet.compute("V,Rd", "{χF} × {ly} × {tw} × {fy} / {γM1}", unit="N")
        return sheet

    def _leg_in_shear(self) -> Sheet:
        cleat = self.joint.cleat
        area = derive("{ba} × {ta}", "mm²", ba=cleat.length, ta=cleat.t)
        return pinned.shear_sheet("seat", cleat.steel, area, area, self.annex, True)

    def evaluate(self, forces: Batch) -> Evaluation:
        result, joint, group = Evaluation(), self.joint, self.column_bolts
        loading = self.bending.load(forces, forces.N, result)
        V, h = np.abs(forces.Vz), joint.beam.section.h
        # The cleat that the beam rests on takes all the shear; its bolts are pulled if the moment opens that side.
        sheet = Sheet(group="bolt force with prying", clause="EN 1993-1-8 3.11", uN=loading.pull, Bt_Rd=group.Bt_Rd)
        opening = self.bending.bolt_tension(loading)
        Ft_Ed = sheet.compute("Ft,Ed", "{Ft,M} + {uN} × {Bt,Rd}", unit="N", source=PULL_NOTE, Ft_M=opening)
        seat_opens, pulled = loading.hogging == (forces.Vz > 0), "{uN} × {Bt,Rd}"
        seat = Sheet(group="tension in a bolt of the seat", clause=sheet.clause, uN=loading.pull, Bt_Rd=group.Bt_Rd)
        opened = Rule("{Ft,M} + " + pulled, where=seat_opens, source=PULL_NOTE)
        in_seat = seat.compute("Ft,Ed", opened, pulled, unit="N", source=PULL_NOTE, Ft_M=opening)
        given: dict[str, Value] = {"Vz": V, "Vy": forces.Vy, "T": forces.Mx, "h": h}
        sideways = "{Vy} / 2 + {T} / {h}"
        share = group.share("{Vz}", sideways, "", **given)
        derivation = partial(self.bending.bolt_tension_sheet, loading, opening)
        result.trials += [
            *group.tension_trials(Ft_Ed, lambda row: [derivation(row), sheet]),
            group.shear_trial(share, in_seat, [seat]),
            group.shear_trial(group.share("", sideways, "", **given), Ft_Ed, [sheet]),
            *(against("seat", sheet, V) for sheet in self.seat_sheets),
        ]
        group.add_bearing_and_slip(result, forces, share, 2 * Ft_Ed * seat_opens)
        lap = self.beam_bolts
        given |= {"My": forces.My, "N": forces.N, "x": lap.centre[0]}
        share = lap.share("{My} / {h} + {N} / 2", sideways, "{V2} × {x}", **given)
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
