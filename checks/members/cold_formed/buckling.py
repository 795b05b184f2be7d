"""6.2: buckling of a member, in every cell and combination. A purlin buckles here only in the plane of its web."""

from functools import partial

import numpy as np

from checks.core.arrays import Floats
from checks.core.force_diagram import ForceDiagram
from checks.core.sheet import Rule
from checks.core.stations import Places, Stations
from checks.en1993_1_1.buckling import CURVE_B
from checks.en1993_1_3.profile import profile_of
from checks.members.batch import Batch
from checks.members.cold_formed.lines import clause
from checks.members.cold_formed.sections import enter_shift_share
from checks.members.inputs import MemberData
from checks.members.outcome import SUM, UTILISATION, Quantity, Verdicts
from checks.members.stability import beams, columns
from checks.members.stability.from_structure import FromStructure
from checks.members.stability.layout import Layout
from checks.members.stability.pieces import Bending, Pieces
from checks.sections.geometry.folded import warping, with_bends

_COLUMN_CHECKS = {"y": ("buckling_y", "6.2.2"), "z": ("buckling_z", "6.2.2"), "T": ("buckling_torsional", "6.2.3")}


class BucklingChecks:
    """`sheet` has a row for each case, and `major` is My in each piece."""

    def __init__(self, batch: Batch, layout: Layout, diagrams: ForceDiagram, stations: Stations, verdicts: Verdicts):
        self.batch, self.layout, self.stations, self._verdicts = batch, layout, stations, verdicts
        self.pieces = pieces = Pieces(layout, diagrams, stations)
        group = layout.cases.group
        first = stations.group_owner[group].searchsorted(np.arange(batch.sheet.size))
        combination = stations.case[stations.first][group]
        self._places = Places(first, np.diff(first, append=len(group)), combination, layout.cases.first)
        self.member = layout.cell_member[layout.cases.item]
        beams.enter_member_lines(batch)
        columns.enter_curve(batch, "αLT", CURVE_B, clause("6.2.4"))
        self.sheet = columns.cell_sheet(batch, layout).spread(layout.cases.item)
        self._found = FromStructure(batch.members, self.member, combination)
        N, Vy, Vz, _, My, Mz = stations.forces
        self.major, minor = pieces.bending("y", My, Vz), pieces.bending("z", Mz, Vy)
        self._columns((-N).clip(0))
        self._enter_moment("y", self.major, "LT")
        if batch.family == "purlin":
            self.sheet.compute("m", "{My,Ed} / {My,Rk} × {γM1}")
        else:
            self._enter_moment("z", minor, "z")
            self._beams()
        self._together()
        if batch.family != "purlin":
            self._warping()

    def add(self, check_id: str, number: str, mode: str, at: Floats, quantity: Quantity = SUM) -> None:
        """The check is placed where the row value `at` peaks in the segment of `mode`."""
        piece, position = self.layout.piece[mode], partial(self.pieces.position, at)
        self._verdicts.add(check_id, clause(number), self.sheet, self._places, lambda i: position(piece[i]), quantity)

    def _columns(self, compression: Floats) -> None:
        sheet, highest, modes = self.sheet, self.pieces.highest(compression), columns.buckling_modes(self.batch)
        for mode in "yzT":
            sheet.given(f"NEd,{mode}", highest[self.layout.piece[mode]], "N", "peak compression in the segment")
        columns.enter_critical_forces(self.batch, sheet, self._found)
        columns.enter_buckling_resistances(self.batch, sheet, "Aeff")
        for mode in modes:
            demand, resistance = f"NEd,{mode}", f"Nb,{mode},Rd"
            prevented = Rule("0", where=sheet[f"Lcr,{mode}"] == 0)
            sheet.compute(UTILISATION, prevented, f"{{{demand}}} / {{{resistance}}}", clause="eq. (6.46)")
            self.add(*_COLUMN_CHECKS[mode], mode, compression, Quantity(demand, resistance, "N"))
        sheet.compute("n", f"max({', '.join(f'{{NEd,{mode}}} / {{Nb,{mode},Rd}}' for mode in modes)})")

    def _enter_moment(self, axis: str, moment: Bending, mode: str) -> None:
        sheet, piece = self.sheet, self.layout.piece[mode]
        sheet.given(f"M{axis},Ed", moment.peak[piece], "Nmm", "peak in the segment")
        both = (moment.highest[piece] > 0) & (moment.lowest[piece] < 0)
        sheet.compute(
            f"M{axis},Rk",
            Rule(f"min({{Weff,{axis}+}}, {{Weff,{axis}-}}) × {{fy}}", where=both),
            Rule(f"{{Weff,{axis}-}} × {{fy}}", where=moment.lowest[piece] < 0),
            f"{{Weff,{axis}+}} × {{fy}}",
            unit="Nmm",
        )

    def _beams(self) -> None:
        batch, sheet, piece = self.batch, self.sheet, self.layout.piece["LT"]
        free, diagram = sheet["Lcr,LT"] > 0, self.layout.diagram["LT"][self.layout.cases.item]
        beams.enter_critical_moment(batch, sheet, self.major, piece, diagram, self._found)
        beams.enter_reduction_factor(batch, sheet, free, self.major, piece)
        sheet.compute("Mb,Rd", "{χ} × {My,Rk} / {γM1}", unit="Nmm", clause="eq. (6.55)")
        sheet.compute(UTILISATION, Rule("0", where=~free), "{My,Ed} / {Mb,Rd}", clause="eq. (6.54)")
        self.add("ltb", "6.2.4", "LT", self.stations.forces[4], Quantity("My,Ed", "Mb,Rd", "Nmm"))
        sheet.compute("Wz", "{Mz,Rk} / {fy}", unit="mm³")
        beams.enter_minor_resistance(batch, sheet)
        enter_shift_share(sheet, "NEd,z")
        sheet.compute("m", "{My,Ed} / {Mb,Rd} + {Mz,Ed} / {Mb,z,Rd} + {mN} × {γM1}")

    def _together(self) -> None:
        sheet, (*_, My, Mz) = self.sheet, self.stations.forces
        source = "raised to the power 1.25, so that it grows as the load does"
        sheet.compute("uNM", "({n}^0.8 + {m}^0.8)^1.25", clause=clause("eq. (6.36)"), source=source)
        applies = (sheet["m"] > 0) & (sheet["n"] > 0)
        if self.batch.family != "purlin":
            applies |= sheet["Mz,Ed"] > 0
        sheet.compute(UTILISATION, Rule("0", where=~applies), "{uNM}")
        self.add("beam_column", "6.2.5", "LT", np.abs(My) + np.abs(Mz))

    def _warping(self) -> None:
        """The bimoment is that of a torque at mid-length between forks, which bounds that of any spread load."""
        sheet, members, piece = self.sheet, self.batch.members, self.layout.piece["LT"]
        loaded = self.major.loaded[piece] & (sheet["Lcr,LT"] > 0)
        lever = np.array([_lever(member) for member in members])[self.member] * loaded
        torque = self.pieces.highest(np.abs(self.stations.forces[3]))[piece]
        if not (twisted := (lever > 0) | (torque > 0)).any():
            return
        ordinates = {s: warping(with_bends(s.midline, s.tw, s.r)).ordinate for s in {m.section for m in members}}
        sheet.given("ω", np.array([ordinates[m.section] for m in members])[self.member], "mm²", "largest, Annex C")
        sheet.given("e", lever, "mm", "from the shear centre to the web, where the load acts")
        sheet.given("TEd", torque, "Nmm", "peak in the segment")
        length = np.where(sheet["Lcr,LT"] > 0, sheet["Lcr,LT"], self.batch.length[self.member])
        sheet.given("LT", length, "mm", "between restraints against twist")
        decay = sheet.compute("a", "√({E} × {Iw} / ({G} × {It}))", unit="mm")
        sheet.let("reach", decay * np.tanh(length / decay / 2), "mm", Rule(source="a tanh(LT / 2a)", after=("a", "LT")))
        sheet.compute("σw", "({TEd} + 2 × {e} × {My,Ed} / {LT}) × {reach} × {ω} / {Iw}", unit="MPa")
        amplified = "max(0.7 / max(1 - {My,Ed} / {Mcr}, 0.1), 1)"
        sheet.compute("kα", Rule("1", where=sheet["Lcr,LT"] == 0), Rule(amplified, "EN 1993-6 A.2"))
        sheet.compute(UTILISATION, Rule("0", where=~twisted), "{uNM} + {kα} × {σw} × {γM1} / {fy}")
        self.add("warping", "6.1.6", "LT", self.stations.forces[4])


def _lever(member: MemberData) -> float:
    section = member.section
    p = profile_of(section)
    web = p.points[p.flats.top].real
    return 0.0 if member.through_shear_centre else round(abs(web - section.y0), 1)
