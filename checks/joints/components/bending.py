"""A bolted joint under in-plane moment and axial force (6.2.7), from its two zones."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats, Value
from checks.core.formula import extreme, joined
from checks.core.sheet import Rule, Sheet, at, derive, derived
from checks.en1993_1_8 import column_web
from checks.joints.batch import Batch, Evaluation, Note, Trial
from checks.joints.components import parts
from checks.joints.components.zone import Resistance, State, Zone, pull_evenly, row_sheets
from checks.joints.details import Column, Profile

# 6.2.7.1(2) lets an axial force below this share of the beam's resistance be left out of the interaction.
SMALL_AXIAL = 0.05
# That can be most of what a light joint resists, so a pull is left out only below this share of Nj,Rd as well.
SMALL_PULL = 0.10
_SPREAD = 2.5  # the slope at which a force spreads through a column's flange and root, eq. (6.10)
_ENDS = ("top", "bottom")
PULL_NOTE = "uN = Nj,Ed/Nj,t,Rd, if counted"


def ratio(demand: Value, resistance: Value) -> Floats:
    return np.asarray(demand / np.maximum(resistance, 1e-9))


@dataclass(frozen=True, slots=True)
class Loading:
    """How far each row of the forces uses the joint. The axial shares are zero where they may be left out."""

    hogging: Bools
    Mj_Ed: Floats
    resistances: tuple[Resistance, Resistance]  # hogging, sagging
    moment: Floats  # Mj,Ed/Mj,Rd
    axial: Floats  # Nj,Ed/Nj,Rd
    pull: Floats  # the same, in tension only
    pulled_rows: Sequence[Sequence[Value]]  # for each zone, the row forces when all rows pull
    large_axial: Bools

    def pick(self, hogging: Value, sagging: Value) -> Floats:
        return np.where(self.hogging, hogging, sagging)

    def resistance_at(self, row: int) -> Resistance:
        return self.resistances[0 if self.hogging[row] else 1]


class Bending:
    """`zones` are for a hogging and a sagging moment. `bearing` is the push that the joint resists where whole
    sections bear on each other, and not their flanges alone."""

    def __init__(
        self, zones: tuple[Zone, Zone], beam: Profile, column: Column | None, annex: Annex, bearing: float | None = None
    ) -> None:
        self._bearing = bearing
        self.zones, self.beam, self.column, self.annex = zones, beam, column, annex
        A, fy = beam.section.A, beam.steel.fy
        self.Npl_Rd = derive("{A} × {fy} / {γM0}", "N", "of the beam", A=A, fy=fy, γM0=annex.gamma_M0)
        self.nominal = (zones[0].resist(State()), zones[1].resist(State()))
        self._nominal_axial = self._axial(self.nominal)
        self.Nt_Rd, self.Nc_Rd = (self._nominal_axial[0].value(symbol) for symbol in ("Nj,t,Rd", "Nj,c,Rd"))

    def assumptions(self) -> list[str]:
        found = [text for zone in self.zones for side in zone.sides for text in side.assumptions]
        for resistance in self.nominal:
            found += [
                f"the {limit.name} limits the moment resistance, which 6.2.3(4) advises against: enlarge it"
                for limit in resistance.governing(0).values()
                if limit and limit.kind == "weld"
            ]
        if self.column and self.column.opposite_depth:
            found.append("the listed stiffness and resistances of this two-sided joint are for β = 1")
        return list(dict.fromkeys(found))

    def _axial(self, resistances: tuple[Resistance, Resistance]) -> tuple[Sheet, list[list[Value]]]:
        """A force on the beam's axis pulls all rows or turns the joint about either flange; or it presses on both."""
        hogging, sagging = resistances
        below = derived(-hogging.zone.centre, "mm", "", "axis to bottom compression")
        above = derived(-sagging.zone.centre, "mm", "", "axis to top compression")
        sheet = Sheet(group="axial resistance", clause="EN 1993-1-8 6.2.7.1", z1=below, z2=above, Npl_Rd=self.Npl_Rd)
        rows = [pull_evenly(resistance.limits, len(resistance.forces)) for resistance in resistances]
        named = [{f"F{row},{end}": F for row, F in enumerate(found, 1)} for end, found in zip(_ENDS, rows, strict=True)]
        sheet.use(**named[0], **named[1])
        formula = extreme("min", [joined(" + ", forces) for forces in named])
        sheet.compute("ΣFt,Rd", formula, unit="N", source="rows filled from either end")
        hogging.moment_of_tension_zone(sheet, "Mt1,Rd", "hog")
        sagging.moment_of_tension_zone(sheet, "Mt2,Rd", "sag")
        sheet.compute("Nj,t,Rd", "min({ΣFt,Rd}, {Mt1,Rd} / {z1}, {Mt2,Rd} / {z2})", unit="N")
        if self._bearing is not None:
            sheet.compute("Nj,c,Rd", "min({Nb,Rd}, {Npl,Rd})", unit="N", Nb_Rd=self._bearing)
            return sheet, rows
        hogging.compression(sheet, "Fc1")
        sagging.compression(sheet, "Fc2")
        sheet.compute("Nj,c,Rd", "min(min({Fc1,Rd} / {z2}, {Fc2,Rd} / {z1}) × ({z1} + {z2}), {Npl,Rd})", unit="N")
        return sheet, rows

    def _beta(self, forces: Batch, result: Evaluation, sheet: Sheet) -> Value:
        """The panel's largest shear over the beam's flange force, by statics, 5.3(10).

        Between flanges that are level, the worse of the ratio of the moments and that of the flange forces counts.
        Where this beam reaches beyond the other by more than a flange force spreads, the web there takes all of it.
        """
        if not (self.column and self.column.opposite_depth):
            return 1.0
        s = self.column.profile.section
        beyond = abs(self.column.opposite_level) + (self.beam.section.h - self.column.opposite_depth) / 2
        least = 1 if beyond > _SPREAD * (s.tf + s.r) else 0
        other = forces.optional("opposite_My")
        result.notes.append(Note("β = 2: the opposite beam's moment is not known", np.isnan(other)))
        scale = self.beam.section.h / self.column.opposite_depth
        beta = np.maximum(
            column_web.transformation(forces.My, other), column_web.transformation(forces.My, other * scale)
        )
        formula = "min(max(|1 - {M2} / {M1}|, |1 - {M2} × {h1} / ({M1} × {h2})|" + ", 1" * least + "), 2)"
        sheet.use(M1=forces.My, M2=other, h1=self.beam.section.h, h2=self.column.opposite_depth)
        beta = np.where(np.isnan(other), 2.0, np.maximum(beta, least))
        both = Rule(formula, where=np.abs(forces.My * other) > 0, source="from both beams")
        return sheet.let("β", beta, "-", both, Rule(source="from both beams"))

    def _column_stress(self, forces: Batch, sheet: Sheet) -> tuple[Value, Bools]:
        """σcom,Ed at the root radius, and where it is not known and therefore taken as the yield strength."""
        if self.column is None:
            return 0.0, np.zeros_like(forces.valid)
        s = self.column.profile.section
        M, N, d = np.abs(forces.optional("column_My")), forces.optional("column_N"), parts.straight_web(s)
        unknown = np.isnan(M) | np.isnan(N)
        sheet.use(Mc=M, Nc=N, dc=d, Iy=s.Iy, A=s.A, fy=self.column.profile.steel.fy)
        known = "{Mc} × {dc} / (2 × {Iy}) - {Nc} / {A}"
        return sheet.compute("σcom", Rule("{fy}", where=unknown), known, unit="MPa"), unknown

    def load(self, forces: Batch, N: Floats, result: Evaluation) -> Loading:
        """Add the checks of moment and axial force. N is the force normal to the face."""
        column = Sheet(group="forces in the column", clause="EN 1993-1-8 5.3, 6.2.6.2")
        sigma, unknown = self._column_stress(forces, column)
        state = State(self._beta(forces, result, column), sigma, np.abs(forces.Vz))
        resistances = (self.zones[0].resist(state), self.zones[1].resist(state))
        hogging, M = forces.My <= 0, np.abs(forces.My)
        Mj_Rd = np.where(hogging, resistances[0].moment, resistances[1].moment)
        axial_sheet, rows = self._axial(resistances) if N.any() else self._nominal_axial
        axial_sheet, Nj_Ed = axial_sheet.continued(), np.abs(N)
        Nj_Rd = axial_sheet.compute("Nj,Rd", Rule("{Nj,t,Rd}", where=N > 0), "{Nj,c,Rd}", unit="N", Nj_Ed=Nj_Ed)
        axial = ratio(Nj_Ed, Nj_Rd)
        large = np.maximum(np.abs(N), np.abs(forces.N)) > SMALL_AXIAL * self.Npl_Rd
        counted = large | ((N > 0) & (axial > SMALL_PULL))
        axial = np.where(counted, axial, 0.0)
        loading = Loading(hogging, M, resistances, ratio(M, Mj_Rd), axial, np.where(N > 0, axial, 0.0), rows, large)

        moment = Sheet(group="moment", clause="EN 1993-1-8 6.2.7.2", Mj_Rd=Mj_Rd)
        moment.given("Mj,Ed", M, "Nmm", "My at the face")
        both = Sheet(group="moment with axial force", clause="EN 1993-1-8 6.2.7.1", Mj_Ed=M, Mj_Rd=Mj_Rd, Nj_Rd=Nj_Rd)
        total = both.let("u", loading.moment + axial, "-", "{Mj,Ed} / {Mj,Rd} + {Nj,Ed} / {Nj,Rd}", Nj_Ed=Nj_Ed)

        def sheets(row: int) -> list[Sheet]:
            return [column, *loading.resistance_at(row).sheets(row)]

        def pulled(row: int) -> list[Sheet]:
            sense = int(at(sum(rows[1], 0.0), row) < at(sum(rows[0], 0.0), row))
            limits, name = [limit for limit in resistances[sense].limits if limit.rows], "F{}," + _ENDS[sense]
            pushed = [limit.sheet for limit in resistances[0].pushed]
            return row_sheets(limits, rows[sense], (), row, name) if N[row] > 0 else pushed

        def cause(row: int) -> str:
            return loading.resistance_at(row).cause(row)

        result.trials += [
            Trial("moment_in_plane", moment, M, Mj_Rd, "Nmm", sheets, component=cause),
            Trial("axial", axial_sheet, Nj_Ed, Nj_Rd, "N", pulled, N != 0),
            Trial("moment_axial", both, total, 1.0, "-", [axial_sheet], counted, component=cause),
        ]
        brittle = np.where(hogging, resistances[0].weld_governs(), resistances[1].weld_governs())
        result.notes.append(parts.brittle_welds("6.2.3(4)", brittle, total))
        if unknown.any():
            reduced = Mj_Rd < loading.pick(self.nominal[0].moment, self.nominal[1].moment) - 1
            matters = unknown & (reduced | (counted & (N < 0)))
            result.notes.append(Note("kwc = 0.7: the forces in the column are not known", matters))
        return loading

    def bolt_tension(self, loading: Loading) -> Floats:
        """The largest bolt force from the moment, with prying: that at Mj,Rd, scaled down to the load."""
        peaks = []
        for resistance in loading.resistances:
            peak: Value = 0.0
            for force, prying in zip(resistance.forces, resistance.zone.prying, strict=True):
                peak = np.maximum(peak, force * prying / 2)
            peaks.append(np.minimum(peak, resistance.zone.Bt_Rd))
        return loading.moment * loading.pick(*peaks)

    def _rows_at(self, title: str, loading: Loading, index: int) -> tuple[Sheet, list[int]]:
        """A sheet with the moment's share in one row of the forces, and the numbers of the bolt rows that take it."""
        resistance = loading.resistance_at(index)
        zone, rows = resistance.zone, []
        sheet = Sheet(group=title, clause="EN 1993-1-8 3.11", Bt_Rd=zone.Bt_Rd, Mj_Ed=loading.Mj_Ed)
        sheet.let("uM", loading.moment, "-", "{Mj,Ed} / {Mj,Rd}", Mj_Rd=resistance.moment)
        for row, (force, arm, prying) in enumerate(zip(resistance.forces, zone.arms, zone.prying, strict=True), 1):
            sheet.use(**{f"Ft{row}_Rd": force, f"h{row}": float(arm), f"q{row}": prying})
            rows += [row] * (at(force, index) > 0)
        return sheet, rows

    def bolt_tension_sheet(self, loading: Loading, tension: Floats, index: int) -> Sheet:
        """The derivation of `bolt_tension`, for one row of the forces."""
        sheet, rows = self._rows_at("bolt force from the moment", loading, index)
        peak = extreme("max", [f"{{q{row}}} × {{Ft{row},Rd}} / 2" for row in rows] or ["0"])
        sheet.let("Ft,M", tension, "N", f"{{uM}} × min({peak}, {{Bt,Rd}})")
        return sheet

    def row_tensions(self, loading: Loading, others: Floats) -> tuple[list[Floats], Callable[[int], Sheet]]:
        """The force in one bolt of each row, when the outer rows are filled first so as to leave the rest for shear.

        `others` is the share of every bolt's resistance that other actions take. Also returns what writes out the
        derivation for one row of the forces.
        """
        share = np.maximum(1 - others, loading.moment)
        senses, pulls = [], []
        for resistance in loading.resistances:
            zone, tensions, rows = resistance.zone, [], []
            left = loading.moment * resistance.moment
            for force, arm, prying in zip(resistance.forces, zone.arms, zone.prying, strict=True):
                taken = np.clip(left / (arm if arm > 0 else math.inf), 0.0, share * force)
                left = left - taken * arm
                rows.append(taken)
                tensions.append(np.minimum(taken * prying / 2 + others * zone.Bt_Rd, zone.Bt_Rd))
            senses.append(tensions)
            pulls.append(rows)
        found = [loading.pick(*pair) for pair in zip(*senses, strict=True)]

        def derivation(index: int) -> Sheet:
            sheet, carrying = self._rows_at("bolt forces, outer rows first", loading, index)
            sheet.given("uo", others, "-", "share taken by N and Mz")
            rest = "{Mj,Ed}"
            for row, (pull, tension) in enumerate(
                zip(pulls[0 if loading.hogging[index] else 1], found, strict=True), 1
            ):
                formula = "min({uo}, 1) × {Bt,Rd}"
                if row in carrying and at(pull, index) > 1e-3:
                    left = rest if rest == "{Mj,Ed}" else f"max({rest}, 0)"
                    most = f"max(1 - {{uo}}, {{uM}}) × {{Ft{row},Rd}}"
                    sheet.let(f"F{row}", pull, "N", f"min({left} / {{h{row}}}, {most})")
                    rest += f" - {{F{row}}} × {{h{row}}}"
                    formula = f"min({{q{row}}} × {{F{row}}} / 2 + {{uo}} × {{Bt,Rd}}, {{Bt,Rd}})"
                sheet.let(f"Ft{row},Ed", tension, "N", formula)
            return sheet

        return found, derivation
