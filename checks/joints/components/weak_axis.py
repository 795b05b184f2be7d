"""Kristensen's method for a four-bolt end plate under weak-axis and biaxial moment. Research, not Eurocode text."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.figure import Figure, Trace
from checks.core.result import Facts
from checks.core.sheet import Derived, Sheet, derive, derived
from checks.joints.batch import Batch, Evaluation, Note, Trial, against, factored_sheet
from checks.joints.components import parts
from checks.joints.components.bending import Bending, Loading, ratio
from checks.joints.components.column_side import ColumnSide
from checks.joints.components.plated_side import PlatedSide
from checks.joints.components.t_stubs import Flange
from checks.joints.components.zone import Limit
from checks.joints.details import BoltRows, Column, PlatedEnd
from checks.joints.outcome import Component, Properties
from checks.research import out_of_plane

SOURCE = "Kristensen (2010), research"
# Weak-axis moments below this share of Mop,Rd are noise of the analysis, and start no interaction.
_NOISE = 1e-3
_SAME_SIZE = 0.6  # mm
_MODELLED_LAYOUTS = ((90.0, 110.0), (270.0, 140.0))  # p1 and p2 of the finite-element models


def obstacle(end: PlatedEnd, rows: BoltRows, column: Column) -> str | None:
    """Why the method does not cover this joint, if it does not."""
    if end.beam.section.shape != "I" or abs(end.slope) > math.radians(1):
        return "an I beam square to the column"
    if len(rows.levels) != 2 or abs(sum(rows.levels)) > 2:
        return "four bolts placed symmetrically"
    if rows.gauge > _width(end, column):
        return "bolts within the width of the flanges"
    return "a one-sided joint" if column.opposite_depth else None


def _width(end: PlatedEnd, column: Column) -> float:
    return min(end.beam.section.b, end.plate.width, column.profile.section.b)


def _near(values: Sequence[float], targets: Sequence[float]) -> bool:
    return all(abs(value - target) <= _SAME_SIZE for value, target in zip(values, targets, strict=True))


class WeakAxis:
    """`plate` and `columns` are the sides of the hogging zone and of both zones."""

    def __init__(
        self,
        end: PlatedEnd,
        rows: BoltRows,
        bending: Bending,
        plate: PlatedSide,
        columns: Sequence[ColumnSide],
        quadratic: bool,
    ) -> None:
        self.end, self.rows, self.column = end, rows, columns[0].column
        self.bending, self.annex, self.quadratic = bending, bending.annex, quadratic
        self._plate, self._column = plate, columns[0]
        self._stiffeners = [side.compression_stiffener for side in columns if side.compression_stiffener]
        self.stiffened = len(self._stiffeners) == 2
        self.p1, self.p2 = 2 * max(rows.levels), rows.gauge
        self.extended = self.p1 > end.beam.section.h
        self.to_end = min(self.column.top, -self.column.bottom) - self.p1 / 2
        self.at_end = self.to_end < self.column.profile.section.b
        t_stubs = [limit for zone in bending.zones for limit in zone.fixed if limit.mode and limit.rows == range(1)]
        self.departures = self._departures()
        self.lines = self._lines(0.5 if self.departures else 1.0)
        if min((*t_stubs, *self.lines), key=lambda limit: float(limit.resistance)).mode != 1:
            self.departures.append("a failure mode that involves the bolts")
            self.lines = self._lines(0.5)
        self.weakest = min((*t_stubs, *self.lines), key=lambda limit: float(limit.resistance))
        self.sheet, self.cause = self._resistance([float(limit.resistance) for limit in t_stubs])
        self.Mop_Rd, self.y, self.Fmin = (float(self.sheet.value(symbol)) for symbol in ("Mop,Rd", "y", "Fmin"))

    def _departures(self) -> list[str]:
        """How the joint differs from the four that the method was compared with."""
        end, column = self.end, self.column.profile
        sections = all(_near((s.h, s.b, s.tw, s.tf), (200, 200, 9, 15)) for s in (end.beam.section, column.section))
        welds = (end.flange_weld, end.bottom_flange_weld or end.flange_weld, end.web_weld)
        layout = any(_near((self.p1, self.p2), layout) for layout in _MODELLED_LAYOUTS)
        same = {
            "other sections than HEB 200": sections,
            "another grade than S355": all(
                steel.fy == 355 for steel in (end.beam.steel, end.plate.steel, column.steel)
            ),
            "another plate than 200 × 10 mm": _near((end.plate.width, end.plate.t), (200, 10)),
            "other bolts or bolt positions": layout and self.rows.bolt.d == 20,
            "fillet welds": all(weld.throat is None for weld in welds),
            "a column end nearby": not self.at_end,
        }
        return [name for name, holds in same.items() if not holds]

    def _line(self, flange: Flange, lengths: tuple[Derived, Derived], m2: Derived) -> Limit:
        """The resistance takes the distances to the beam's flange, whatever those in the lengths."""
        plate = self.end.plate
        name = f"{flange.name}, bolt line"
        sheet = Sheet(group=name, clause=SOURCE)
        sheet.show("leff,cp", lengths[0])
        sheet.show("leff,nc", lengths[1])
        e_min = min(plate.top, -plate.bottom) - self.p1 / 2 if self.extended else self.p1 / 2
        return replace(flange, method=1).limit(sheet, range(1), m2, e_min, name)

    def _lines(self, g: float) -> list[Limit]:
        end, plate, column = self.end, self._plate, self._column
        beam, p1 = end.beam.section, self.p1
        leg = min(parts.leg(weld) for weld in (end.flange_weld, end.bottom_flange_weld or end.flange_weld))
        formula = "({p1} - {hb}) / 2" if self.extended else "({hb} - {p1}) / 2 - {tfb}"
        formula += " - 0.8 × {leg}" * bool(leg)
        m2 = derive(formula, "mm", "bolt to beam flange", p1=p1, hb=beam.h, tfb=beam.tf, leg=leg)
        if self.extended:
            e1 = derived(min(end.plate.top, -end.plate.bottom) - p1 / 2, "mm", "", "bolt to the plate's end")
            on_plate = out_of_plane.extended_line_lengths(m2, e1, plate.e)
        else:
            on_plate = out_of_plane.line_lengths(plate.m, plate.e, p1, g)
        pitch = math.inf if self.stiffened and self.extended else p1
        to_end = math.inf if self.stiffened and not self.extended else self.to_end
        e1 = derived(to_end, "mm", "", "bolt to the column's end")
        on_column = out_of_plane.line_lengths(column.m, column.e, pitch, g, e1)
        m2_column = m2
        if self.stiffened:
            m2_column = max(
                parts.past_weld(abs(abs(s.level) - p1 / 2) - s.t / 2, parts.leg(s.weld), "bolt to stiffener")
                for s in self._stiffeners
            )
        return [self._line(plate.flange, on_plate, m2), self._line(column.flange, on_column, m2_column)]

    def _resistance(self, rows: Sequence[float]) -> tuple[Sheet, str]:
        end, column, gamma = self.end, self.column.profile, self.annex.gamma_M0
        beam, c, fy, b = end.beam.section, column.section, end.beam.steel.fy, _width(end, self.column)
        sheet = factored_sheet("weak-axis moment", SOURCE, self.annex, b=b, p1=self.p1, p2=self.p2, tfb=beam.tf, fy=fy)
        sheet.given("Ft1", min(rows), "N", "weakest T-stub of a row")
        sheet.use(Fta_ep=self.lines[0].resistance, Fta_fc=self.lines[1].resistance)
        Fmin = sheet.compute("Fmin", "min({Ft1}, {Fta,ep}, {Fta,fc})", unit="N", source="Fta of the bolt lines")
        y = sheet.show("y", (out_of_plane.revised_arm if self.quadratic else out_of_plane.theoretical_arm)(b, self.p2))
        width = out_of_plane.compressed_width(b, beam.tf, fy, c.tw, c.tf, c.r, column.steel.fy, end.plate.t)
        sheet.show("beff", derive("{b} / 2", "mm", b=b) if self.stiffened else width)
        Fc = sheet.compute("Fc,fb", "2 × {beff} × {tfb} × {fy} / {γM0}", unit="N")
        Wz = parts.moduli(end.beam)[1]
        Mz = sheet.compute("Mc,z", "{Wz} × {fy} / {γM0}", unit="Nmm", Wz=Wz)
        limits = {self.weakest.cause: Fmin * y, "beam flanges in compression": Fc * y, "beam in weak-axis bending": Mz}
        formula = "min({Fmin} × {y}, {Fc,fb} × {y}, {Mc,z})"
        if not self.stiffened:
            sides = 1 if self.at_end else 2
            Mtor = out_of_plane.flange_torsion(c.b, c.tf, c.tw, self.p1, self.p2, column.steel.fy, gamma, sides)
            sheet.show("Mtor", Mtor)
            limits["column flange in torsion"], formula = Mtor, "min({Fmin} × {y}, {Fc,fb} × {y}, {Mc,z}, {Mtor})"
        sheet.compute("Mop,Rd", formula, unit="Nmm")
        return sheet, min(limits, key=limits.__getitem__)

    def described(self, properties: Properties) -> Properties:
        """The properties with the weak-axis resistance and the interaction curve."""
        Mip = min(min(float(r.forces[0]), self.Fmin) * r.zone.arms[0] for r in self.bending.nominal) / 1e6
        Mop = self.Mop_Rd / 1e6
        angles = np.linspace(0, math.pi / 2, 19 if self.quadratic else 2).tolist()
        points = tuple((round(Mip * math.cos(angle), 9), Mop * math.sin(angle)) for angle in angles)
        label = f"{'quadratic' if self.quadratic else 'linear'} ({SOURCE})"
        facts: Facts = {
            "Mip_Rd_biaxial_kNm": Mip,
            "Mop_Rd_kNm": Mop,
            "biaxial_range": "extrapolated" if self.departures else "validated",
        }
        components = [Component(limit.name, SOURCE, float(limit.resistance)) for limit in self.lines]
        components.append(Component("beam flanges in compression, weak axis", SOURCE, self.sheet.value("Fc,fb")))
        if not self.stiffened:
            components.append(Component("column flange in torsion", SOURCE, float(self.sheet.value("Mtor")), "Nmm"))
        return replace(
            properties,
            facts={**properties.facts, **facts},
            components=(*properties.components, *components),
            figures=(*properties.figures, Figure("Biaxial moment", (Trace(label, points),), "Mip [kNm]", "Mop [kNm]")),
        )

    def load(self, forces: Batch, Mop: Floats, loading: Loading, result: Evaluation) -> Floats:
        """Add the checks, and return Mop,Ed/Mop,Rd.

        Under a large axial force they cannot pass the joint, but they go on, so that more load never hides a failure.
        """
        acts = Mop > _NOISE * self.Mop_Rd
        F_EN = loading.pick(*(resistance.forces[0] for resistance in loading.resistances))
        z = loading.pick(*(zone.arms[0] for zone in self.bending.zones))
        sheet = Sheet(group="biaxial moment", clause=SOURCE, F_EN=F_EN, Fmin=self.Fmin, z=z, Mop_Rd=self.Mop_Rd)
        Mip_Rd = sheet.compute("Mip,Rd", "min({F,EN}, {Fmin}) × {z}", unit="Nmm", source="F,EN is Ft1,Rd")
        Mip = sheet.given("Mip,Ed", loading.Mj_Ed, "Nmm", "My at the face")
        u_op = sheet.given("Mop,Ed", Mop, "Nmm", "Mz at the face") / self.Mop_Rd
        total = out_of_plane.interaction(ratio(Mip, Mip_Rd), u_op, self.quadratic) + loading.axial
        shares = "{Mip,Ed} / {Mip,Rd}", "{Mop,Ed} / {Mop,Rd}"
        formula = ("√(({})² + ({})²)" if self.quadratic else "{} + {}").format(*shares) + " + {uN}"
        sheet.let("u", total, "-", formula, source="uN = Nj,Ed/Nj,Rd, if counted", uN=loading.axial)
        behind, alone = [limit.sheet for limit in self.lines], self.sheet.continued()
        alone.use(Mop_Ed=Mop)
        result.trials += [
            Trial("moment_out_of_plane", alone, Mop, self.Mop_Rd, "Nmm", behind, None, False, lambda _: self.cause),
            Trial("moment_biaxial", sheet, total, 1.0, "-", (), acts, False, lambda _: self.cause),
        ]
        self._add_weld(Mip, z, Mop, acts, result)
        text = "the weak-axis moment is checked by research (Kristensen 2010), not by a Eurocode rule"
        if self.departures:
            text += f", and outside its validated range: {', '.join(self.departures)}"
        result.notes.append(Note(text, acts))
        return np.where(acts, u_op, 0.0)

    def _add_weld(self, Mip: Floats, z: Floats, Mop: Floats, acts: Bools, result: Evaluation) -> None:
        """The flange weld that the corner bolt's force spreads to."""
        per_mm = min((seam.pull_per_mm for seam in self._plate.side.seams), default=math.inf)
        if math.isinf(per_mm):
            return
        beam, b = self.end.beam.section, self._plate.back.b
        sheet = Sheet(group="flange weld at the corner bolt", clause=SOURCE, b=b, p2=self.p2, qw=per_mm, y=self.y)
        sheet.show("spread", out_of_plane.weld_spread(beam.h, beam.tf, self.p1))
        sheet.compute("bw", "min({spread} / 2 + min({spread}, {b} - {p2}) / 2, {b} / 2)", unit="mm")
        demand = sheet.compute("F,Ed", "({Mip,Ed} / {z} + {Mop,Ed} / {y}) / 2", unit="N", Mip_Ed=Mip, z=z, Mop_Ed=Mop)
        sheet.compute("Fw,Rd", "{bw} × {qw}", unit="N")
        result.trials.append(against("weld", sheet, demand, where=acts))
