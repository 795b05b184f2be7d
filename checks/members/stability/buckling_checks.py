"""6.3: the buckling checks of every cell in every combination."""

from functools import partial

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.sheet import Rule
from checks.core.stations import Places, Stations
from checks.members.batch import Batch, columns
from checks.members.cross_section.section_checks import (
    SectionChecks,
    enter_area,
    enter_minor_modulus,
    enter_modulus,
    is_asymmetric,
    signed,
)
from checks.members.families import OPEN
from checks.members.inputs import ABOUT_Y, ABOUT_Z, LATERAL
from checks.members.outcome import SUM, UTILISATION, Quantity, Verdicts
from checks.members.stability import beam_columns, beams
from checks.members.stability.columns import (
    buckling_modes,
    cell_sheet,
    enter_buckling_resistances,
    enter_critical_forces,
)
from checks.members.stability.from_structure import HIGHEST, FromStructure
from checks.members.stability.layout import HELD, SWAY, UNKNOWN, Layout
from checks.members.stability.pieces import Pieces
from checks.steel import E, G

_ROWS = {"y": ABOUT_Y, "z": ABOUT_Z, "LT": LATERAL}
_COLUMN_CHECKS = {"y": ("buckling_y", "6.3.1"), "z": ("buckling_z", "6.3.1"), "T": ("buckling_torsional", "6.3.1.4")}


class StabilityChecks:
    """Adds the buckling checks to `verdicts`. The attributes are by member, for the notes.

    `undiagrammed` members had a moment taken as uniform for lack of a diagram, and `spread` ones a uniform load.
    """

    def __init__(
        self,
        batch: Batch,
        layout: Layout,
        diagrams: ForceDiagram,
        stations: Stations,
        rows: SectionChecks,
        verdicts: Verdicts,
    ) -> None:
        self._batch, self._layout, self._stations, self._verdicts = batch, layout, stations, verdicts
        self._pieces = Pieces(layout, diagrams, stations)
        group = layout.cases.group
        first = stations.group_owner[group].searchsorted(np.arange(batch.sheet.size))
        combination = stations.case[stations.first][group]
        self._places = Places(first, np.diff(first, append=len(group)), combination, layout.cases.first)
        self.undiagrammed = self.spread = np.zeros(batch.sheet.size, dtype=bool)
        self.critical_share = np.zeros(batch.sheet.size)  # the highest My,Ed/Mcr

        beams.enter_member_lines(batch)
        for mode, given in zip(("y", "z", "LT"), columns((m.Cmy, m.Cmz, m.CmLT) for m in batch.members), strict=True):
            batch.sheet.let(f"Cm{mode} given", given, "-")
        self.cells = cell_sheet(batch, layout)
        enter_buckling_resistances(batch, self.cells, "Ac")
        self._sheet = self.cells.spread(layout.cases.item)
        runs_on = [(layout.diagram[mode] == UNKNOWN)[layout.cases.item] for mode in _ROWS]
        self._found = FromStructure(batch.members, layout.cell_member[layout.cases.item], combination, runs_on)
        self._check_columns(rows.sheet["Nc,Ed"])
        self._check_bending(rows)

    def _any(self, flags: Bools) -> Bools:
        return np.logical_or.reduceat(flags, self._places.first)

    def _add(self, check_id: str, clause: str, mode: str, at: Floats, quantity: Quantity = SUM) -> None:
        """The check is placed where the row value `at` peaks in the segment of `mode`."""
        piece, position = self._layout.piece[mode], partial(self._pieces.position, at)
        self._verdicts.add(check_id, clause, self._sheet, self._places, lambda cases: position(piece[cases]), quantity)

    def _check_columns(self, compression: Floats) -> None:
        sheet, highest = self._sheet, self._pieces.highest(compression)
        for mode in buckling_modes(self._batch):
            sheet.given(f"NEd,{mode}", highest[self._layout.piece[mode]], "N", "peak compression in the segment")
        if self._found.given:
            enter_critical_forces(self._batch, sheet, self._found)
            enter_buckling_resistances(self._batch, sheet, "Ac")
        for mode in buckling_modes(self._batch):
            check_id, clause = _COLUMN_CHECKS[mode]
            demand, resistance = f"NEd,{mode}", f"Nb,{mode},Rd"
            prevented = Rule("0", where=sheet[f"Lcr,{mode}"] == 0)
            sheet.compute(UTILISATION, prevented, f"{{{demand}}} / {{{resistance}}}", clause="eq. (6.46)")
            self._add(check_id, clause, mode, compression, Quantity(demand, resistance, "N"))

    def _check_bending(self, rows: SectionChecks) -> None:
        batch, sheet, pieces, piece = self._batch, self._sheet, self._pieces, self._layout.piece
        _, Vy, Vz, _, My, Mz = self._stations.forces
        self._major, self._minor = major, minor = pieces.bending("y", My, Vz), pieces.bending("z", Mz, Vy)
        sheet.given("My,Ed", major.peak[piece["LT"]], "Nmm", "peak between lateral restraints")
        sheet.given("My,max", major.peak[piece["y"]], "Nmm", "peak in the segment for buckling about y")
        sheet.given("Mz,Ed", minor.peak[piece["z"]], "Nmm", "peak in the segment for buckling about z")
        classes = pieces.highest(rows.sheet["class"])
        worst = np.maximum.reduce([classes[piece[mode]] for mode in ("y", "z", "LT")])
        sheet.let("class", worst, "-", Rule("", "5.5.2", source="the worst under N and M in the segments"))
        self._enter_major_resistance(rows)
        twists, lateral_y = self._check_beams()

        enter_minor_modulus(batch, sheet)
        lateral_z = beams.enter_minor_resistance(batch, sheet)
        free = (sheet["Lcr,y"] > 0) | (sheet["Lcr,z"] > 0) | lateral_y
        compressed = (sheet["NEd,y"] + sheet["NEd,z"] > 0) & free
        applies = compressed | ((sheet["Mz,Ed"] > 0) & (lateral_y | lateral_z))
        if applies.any():
            self._check_beam_columns(applies, twists)
        missing = {
            mode: ~moment.known[piece[mode]] & (moment.peak[piece[mode]] > 0) & (self._diagram(mode) == HELD)
            for mode, moment in (("y", major), ("z", minor), ("LT", major))
        }
        self.undiagrammed = self._any((missing["LT"] & lateral_y) | ((missing["y"] | missing["z"]) & applies))

    def _diagram(self, mode: str) -> Floats:
        """The moments between joints that move are those of a sway mode."""
        diagram, moving = self._layout.diagram[mode][self._layout.cases.item], self._found.lowered.get(_ROWS[mode])
        return diagram if moving is None else np.where(moving & (diagram == HELD), SWAY, diagram)

    def _enter_major_resistance(self, rows: SectionChecks) -> None:
        sheet, piece = self._sheet, self._layout.piece["LT"]
        hogging = None
        if is_asymmetric(self._batch):
            hogging = -self._major.lowest[piece] * sheet["Weff,y+"] > self._major.highest[piece] * sheet["Weff,y-"]
        enter_modulus(self._batch, sheet, "Wy", "y", "class", signed(sheet, "Weff,y", "mm³", hogging))
        rules = [Rule("{Wy} × {fy}", "Table 6.7")]
        if rows.lag:
            full, reduced = (self._pieces.highest(rows.sheet["My,Ed"] / W) for W in rows.lag)
            share = np.where(reduced > 0, full / reduced, 1)
            share = np.minimum(share[piece], share[self._layout.piece["y"]])
            source = "peak stress in the segment without shear lag, over that with it"
            sheet.let("shear lag factor", share, "-", clause="EN 1993-1-5 3.3", source=source)
            rules.insert(0, Rule("{shear lag factor} × {Wy} × {fy}", "Table 6.7", share != 1))
        sheet.compute("My,Rk", *rules, unit="Nmm")

    def _check_beams(self) -> tuple[Bools, Bools]:
        """Returns the cases that Table B.2 is for, and those with lateral-torsional buckling under their My."""
        batch, sheet, piece = self._batch, self._sheet, self._layout.piece["LT"]
        free = (beams.can_buckle_laterally(batch)[self._layout.cell_member] & (self.cells["Lcr,LT"] > 0))[
            self._layout.cases.item
        ]
        bent = sheet["My,Ed"] > 0
        if not free.any():
            sheet.compute("Mb,Rd", "{My,Rk} / {γM1}", unit="Nmm", clause="Table 6.7")
            return free, free
        spread = beams.enter_critical_moment(batch, sheet, self._major, piece, self._diagram("LT"), self._found)
        buckles = beams.enter_reduction_factor(batch, sheet, free, self._major, piece)
        sheet.compute("Mb,Rd", "{χ} × {My,Rk} / {γM1}", unit="Nmm", clause="eq. (6.55)")
        sheet.compute(UTILISATION, Rule("0", where=~buckles), "{My,Ed} / {Mb,Rd}", clause="eq. (6.54)")
        clause = "6.3.2.3" if beams.uses_rolled_curves(batch) else "6.3.2.2"
        self._add("ltb", clause, "LT", self._stations.forces[4], Quantity("My,Ed", "Mb,Rd", "Nmm"))
        self.spread = self._any(spread & buckles)
        self.critical_share = np.maximum.reduceat(np.where(free, sheet["My,Ed"] / sheet["Mcr"], 0), self._places.first)
        return (buckles if batch.family in ("RHS", "box") else free), buckles & bent

    def _check_beam_columns(self, applies: Bools, twists: Bools) -> None:
        batch, sheet, piece = self._batch, self._sheet, self._layout.piece
        enter_area(sheet, "Ai", "class")
        enter_buckling_resistances(batch, sheet, "Ai")
        for mode, moment in (("y", self._major), ("z", self._minor), ("LT", self._major)):
            beam_columns.enter_moment_factor(sheet, mode, moment, piece[mode], self._diagram(mode))
        beam_columns.enter_terms(batch, sheet, twists)
        beam_columns.enter_factors(batch, sheet, twists)
        _, _, _, _, My, Mz = self._stations.forces
        at = np.abs(My) + np.abs(Mz)
        for axis, major, mode, equation in (("y", "my", "y", "6.61"), ("z", "mLT", "z", "6.62")):
            formula = f"{{n{axis},Ed}} + {{k{axis}y}} × {{{major}}} + {{k{axis}z}} × {{mz}}"
            sheet.compute(UTILISATION, Rule("0", where=~applies), formula, clause=f"eq. ({equation})")
            self._add(f"beam_column_{axis}", f"6.3.3 ({equation})", mode, at)

    def length(self, check_id: str, mode: str) -> Floats:
        """Each member's buckling length where a check governs, or else its longest; 0 if the mode is prevented."""
        lengths, counts = self._layout.length[mode], self._layout.cell_counts
        longest = np.maximum.reduceat(lengths, counts.cumsum() - counts)
        if (peak := self._verdicts.peaks.get(check_id)) is None:
            return longest
        governing = lengths[self._layout.cases.item[peak.row]]
        if (replaced := self._found.replaced.get(_ROWS[mode])) is not None:
            governing = np.where(replaced[peak.row], self._equivalent_length(mode, peak.row), governing)
        return np.where(peak.utilisation > 0, governing, longest)

    def _equivalent_length(self, mode: str, cases: Ints) -> Floats:
        """That of a span between forks with the same critical force, or the same critical moment if it is uniform."""
        own, axis = self._batch.sheet, "z" if mode == "LT" else mode
        force = self._sheet["Mcr" if mode == "LT" else f"Ncr,{mode}"][cases]
        if mode == "LT":
            force = 2 * force**2 / (G * own["It"] + np.hypot(G * own["It"], 2 * force * np.sqrt(own["Iw"] / own["Iz"])))
        return np.pi * np.sqrt(E * own[f"I{axis}"] / force)

    def critical_factor(self, combination: Ints) -> Floats:
        """The factor at which each member buckles out of plane in its own one of the combinations; NaN if it cannot."""
        member = self._layout.cell_member[self._layout.cases.item]
        cases = np.flatnonzero(self._places.combination == combination[member])
        sheet, cells = self._sheet, self._layout.cases.item[cases]
        flexural = twisting = sheet["NEd,z"][cases] / self.cells["Ncr,z"][cells]
        if self._batch.family in OPEN:
            twisting = sheet["NEd,T"][cases] / self.cells["Ncr,TF"][cells]
        bending = np.nan_to_num(sheet["My,Ed"][cases] / sheet["closed Mcr"][cases]) if "closed Mcr" in sheet else 0.0
        twisting = twisting * (self._batch.family in OPEN)
        closed = np.full(sheet.size, np.inf)
        closed[cases] = 1 / ((flexural + twisting) / 2 + np.hypot((flexural - twisting) / 2, bending))
        lowest = np.full(len(combination), np.inf)
        np.fmin.at(lowest, member[cases], self._found.together(closed)[cases])
        return np.where(lowest < HIGHEST, lowest, np.nan)
