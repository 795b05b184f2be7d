"""An end plate that carries moment, bolted to a column flange or to another plate."""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats, Value
from checks.core.formula import joined
from checks.core.sheet import Derived, Sheet, at
from checks.en1993_1_8 import bolts, hollow_to_h
from checks.joints.batch import Batch, Evaluation, Model, Trial, uncovered
from checks.joints.components import parts, weak_axis
from checks.joints.components.backing import backing
from checks.joints.components.bending import PULL_NOTE, Bending, Loading, ratio
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.column_side import ColumnSide, column_ply, mirrored
from checks.joints.components.moment_properties import moment_properties
from checks.joints.components.plated_side import PlatedSide
from checks.joints.components.support_face import FaceForces, on_face
from checks.joints.components.zone import Limit, Seam, Zone
from checks.joints.details import BoltRows, Column, PlatedEnd, SidePlate
from checks.joints.inputs import Options
from checks.joints.outcome import DetailError
from checks.research import out_of_plane

_PSI = 2.7  # Table 6.8


class BoltedPlates(Model):
    """What the kinds with such a plate share. `far` is the other ply, with what stands behind it."""

    def __init__(
        self,
        end: PlatedEnd,
        rows: BoltRows,
        far: Column | PlatedEnd | SidePlate,
        packing: float,
        annex: Annex,
        options: Options,
    ) -> None:
        self.end, self.rows, self.annex, self.options = end, rows, annex, options
        if not rows.levels:
            raise DetailError("the joint has no bolts")
        self.near = backing(end)
        self.far = far if isinstance(far, Column) else backing(far, far=True)
        if isinstance(self.far, Column):
            column, backs, far_ply = self.far, [self.near], column_ply(self.far, rows.levels, rows.gauge)
        else:
            column, backs, far_ply = None, [self.near, self.far], self.far.ply(rows.levels, rows.gauge)
        plies = (self.near.ply(rows.levels, rows.gauge), far_ply)
        lines = (-rows.gauge / 2, rows.gauge / 2)
        self.bolts = BoltGroup(rows.bolt, rows.levels, lines, plies, annex, packing=packing)
        welds = [weld for back in backs for weld in (back.top_weld, back.bottom_weld, back.web_weld)]
        every = [*welds, column.weld, *(stiffener.weld for stiffener in column.stiffeners)] if column else welds
        self.detailing = self.bolts.spacing_trials(options.exposed) + parts.throat_trials(every, annex)
        self.plates: list[PlatedSide] = []
        self.columns: list[ColumnSide] = []
        self.bending = Bending((self._zone(1), self._zone(-1)), end.beam, column, annex, self._whole_bearing())
        eta = 2.0 if column and not self.near.tube else 3.0  # Table 5.2
        self.properties = moment_properties(self.bending, self.bolts, eta, _PSI, end.turned)
        self.assumptions: list[str] = self.bending.assumptions()
        if any(weld.throat is not None for weld in welds):
            self.assumptions.append(
                "compression passes from the flange to the plate in contact, not through the fillets"
            )
        self.open_points = [point for back in backs for point in back.fillet_angles()]
        self.weak_axis: weak_axis.WeakAxis | None = None
        self.obstacle: str | None = "a joint to a column flange"  # what the weak-axis method needs and lacks

    def _whole_bearing(self) -> Derived | None:
        """Of a splice between like sections whose flanges line up: the webs bear on each other too."""
        near, far = self.near, self.far
        if isinstance(far, Column) or far.end is None or near.tube != far.tube:
            return None
        spread = near.plate.t + far.plate.t
        offsets = (near.top - far.top, near.bottom - far.bottom, (near.b - far.b) / 2 * near.tube)
        if max(map(abs, offsets)) > spread:
            return None
        b = min(near.b, far.b) + 2 * spread
        return min(back.bearing_resistance(b, self.annex.gamma_M0) for back in (near, far))

    def _zone(self, sense: int) -> Zone:
        levels = sorted((sense * level for level in self.rows.levels), reverse=True)
        near, far, method = self.near if sense > 0 else self.near.mirrored(), self.far, self.options.mode_1_method
        centre = near.bearing_flange[0]
        if isinstance(far, Column):
            far = far if sense > 0 else mirrored(far)
            top, bottom, width, spread = far.top, far.bottom, far.profile.section.b, 0.0
        else:
            far = far if sense > 0 else far.mirrored()
            top, bottom, width = far.plate.top, far.plate.bottom, far.plate.width
            centre = max(centre, far.bearing_flange[0])
            spread = near.plate.t + far.plate.t
        plate = near.plate
        contact = replace(
            plate, top=min(plate.top, top), bottom=max(plate.bottom, bottom), width=min(plate.width, width)
        )
        plated = [PlatedSide(near, self.bolts, levels, contact, method, "k5")]
        self.plates.append(plated[0])
        sides = [plated[0].side]
        if isinstance(far, Column):
            column = ColumnSide(far, self.bolts, levels, centre, near.bearing_length(), plated[0].e, method)
            self.columns.append(column)
            sides.append(column.side)
            if near.tube:
                sides[0].limits.append(self._tube_wall(far))
        else:
            plated.append(PlatedSide(far, self.bolts, levels, contact, method, "k5far"))
            sides.append(plated[1].side)
        for side in plated:
            side.add_compression(centre, spread)
        return Zone(levels, centre, sides, self.bolts)

    def _tube_wall(self, chord: Column) -> Limit:
        """The part of the compressed wall that the chord's web backs, Table 7.21, through the thicker ply."""
        end, s = self.end, chord.profile.section
        (h, b), t, fy = parts.depth_and_width(end.beam.section, end.turned), end.beam.section.tf, end.beam.steel.fy
        tf, fy0 = max((s.tf, chord.profile.steel.fy), (end.plate.t, end.plate.steel.fy))
        sheet = Sheet(group="tube wall in compression", clause="EN 1993-1-8 7.6", sinθ=math.cos(end.slope))
        peff = hollow_to_h.effective_perimeter(s.tw, s.r, tf, fy0, fy, b, h, t)
        sheet.show("N1,Rd", hollow_to_h.brace_failure(fy, t, peff, self.annex.gamma_M5))
        factor = hollow_to_h.grade_factor(max(fy, fy0))
        push = sheet.compute("Fc,Rd", f"{factor} × " * (factor < 1) + "{N1,Rd} × {sinθ} / 2", unit="N")
        return Limit(sheet.group, "compression", push, sheet)

    def evaluate(self, forces: Batch) -> Evaluation:
        face = on_face(forces, self.end.slope)
        result = Evaluation(face.sheets)
        loading = self.bending.load(forces, face.N, result)
        u_op = self._add_weak_axis(forces, face, loading, result)
        self._add_bolts(forces, face, loading, u_op, result)
        self._add_welds(forces, face, loading, result)
        self.add_support(forces, face, result)
        result.trials += self.detailing
        return result

    def _weak_axis_reference(self) -> float:
        """One bolt line pulling against the other, within what the beam and an unstiffened column flange resist."""
        end, gauge, gamma = self.end, self.rows.gauge, self.annex.gamma_M0
        limits = [self.bending.Nt_Rd * gauge / 2, parts.moduli(end.beam, end.turned)[1] * end.beam.steel.fy / gamma]
        if isinstance(self.far, Column) and not all(side.compression_stiffener for side in self.columns):
            s, levels = self.far.profile.section, self.rows.levels
            p1, fy = max(levels) - min(levels), self.far.profile.steel.fy
            limits.append(out_of_plane.flange_torsion(s.b, s.tf, s.tw, p1, gauge, fy, gamma, 2))
        return min(limits)

    def _add_weak_axis(self, forces: Batch, face: FaceForces, loading: Loading, result: Evaluation) -> Floats:
        u_op, left, needs = np.zeros_like(face.Mop), face.Mop, self.obstacle
        if self.weak_axis:
            u_op = self.weak_axis.load(forces, face.Mop, loading, result)
            left = np.where(loading.large_axial, face.Mop, 0.0)
            needs = "an axial force below 5 % of the beam's resistance"
        why = f"the only method for it needs {needs}"
        reference = self.weak_axis.Mop_Rd if self.weak_axis else self._weak_axis_reference()
        result.notes += uncovered("a weak-axis moment", left, reference, self.options.negligible, why)
        return u_op

    def _add_bolts(self, forces: Batch, face: FaceForces, loading: Loading, u_op: Floats, result: Evaluation) -> None:
        group, quadratic = self.bolts, self.options.biaxial == "quadratic"
        pulls = Sheet(group="bolt force with prying", clause="EN 1993-1-8 3.11", Bt_Rd=group.Bt_Rd)
        from_moment, from_line, formula = self.bending.bolt_tension(loading), np.zeros_like(u_op), "{Ft,M}"
        if weak := self.weak_axis:
            pulls.use(uop=u_op, q=max(line.prying for line in weak.lines), Mop_Rd=weak.Mop_Rd, y=weak.y)
            formula = "{uop} × min({q} × {Mop,Rd} / (2 × {y}), {Bt,Rd})"
            from_line = pulls.compute("Ft,op", formula, unit="N", source="uop = Mop,Ed/Mop,Rd")
            formula = "√({Ft,M}² + {Ft,op}²)" if quadratic else "{Ft,M} + {Ft,op}"
        pulls.use(Ft_M=from_moment, uN=loading.pull)
        Ft_Ed = pulls.compute("Ft,Ed", formula + " + {uN} × {Bt,Rd}", unit="N", source=PULL_NOTE)
        share = group.share("{V}", "{Vy}", "{T} + {Vy} × {e}", V=face.V, Vy=forces.Vy, T=face.T, e=group.centre[0])
        derivation = partial(self.bending.bolt_tension_sheet, loading, from_moment)
        result.trials += [*group.tension_trials(Ft_Ed, lambda row: [derivation(row), pulls]), group.shear_trial(share)]
        result.trials.append(self._shear_with_tension(share, loading, loading.pull + from_line / group.Bt_Rd))
        group.add_bearing_and_slip(result, forces, share, face.N)

    def _shear_with_tension(self, share: Sheet, loading: Loading, others: Floats) -> Trial:
        """The shear goes to each bolt as far as its tension allows, 6.2.2(2). The torque goes to the weakest."""
        group = self.bolts
        sheet = Sheet(group="bolts in shear and tension", clause="EN 1993-1-8 6.2.2, Table 3.4")
        sheet.use(Fv_Rd=group.Fv_Rd, Ft_Rd=group.Ft_Rd)
        names, (tensions, derivation) = [], self.bending.row_tensions(loading, others)
        for row, tension in enumerate(tensions, 1):
            names.append(f"Fv{row},Rd")
            sheet.use(**{f"Ft{row},Ed": tension})
            resistance = bolts.shear_left_by_tension(group.Fv_Rd, tension, group.Ft_Rd)
            sheet.let(names[-1], resistance, "N", f"{{Fv,Rd}} × (1 - {{Ft{row},Ed}} / (1.4 × {{Ft,Rd}}))")
        total = sheet.compute("V,Rd", f"2 × ({joined(' + ', names)})", unit="N")
        sheet.use(**{symbol: share.value(symbol) for symbol in ("V1", "V2", "M", "r1", "r2")}, Ip=float(group.Ip))
        sheet.compute("V", "√({V1}² + {V2}²)", unit="N")
        sheet.compute("FT", "{M} × √({r1}² + {r2}²) / {Ip}", unit="N", source="from the torque")
        formula = "{V} + {FT} × {V,Rd} / min(" + joined(", ", names) + ", {Fv,Rd})"
        demand = sheet.compute("V,Ed", formula, unit="N")
        return Trial("bolt_shear_tension", sheet, demand, total, "N", lambda row: [group.shear_sheet, derivation(row)])

    def _weld_pulls(self, seam: Seam, sense: int, loading: Loading) -> list[Value]:
        """The force across the weld from the row or group of each of its limits."""
        forces, pulled = loading.resistances[sense].forces, loading.pulled_rows[sense]
        return [
            sum(loading.moment * forces[row] + loading.pull * pulled[row] for row in limit.rows or ())
            for limit in seam.limits
        ]

    def _weld_sheets(self, seam: Seam, sense: int, loading: Loading, index: int) -> list[Sheet]:
        """The row or group that takes the largest share of its resistance across the weld."""
        if not seam.limits:
            return []
        pulls = zip(self._weld_pulls(seam, sense, loading), seam.limits, strict=True)
        pull, limit = max(pulls, key=lambda entry: at(entry[0] / entry[1].resistance, index))
        sheet, rows, resistance = limit.sheet.continued(), limit.rows or range(0), loading.resistances[sense]
        sheet.let("uM", loading.moment, "-", "{Mj,Ed} / {Mj,Rd}", Mj_Ed=loading.Mj_Ed, Mj_Rd=resistance.moment)
        for row in rows:
            sheet.use(**{f"Ft{row + 1}_Rd": resistance.forces[row], f"F{row + 1}": loading.pulled_rows[sense][row]})
        formula = " + ".join(f"{{uM}} × {{Ft{row + 1},Rd}} + {{uN}} × {{F{row + 1}}}" for row in rows)
        sheet.let("Fw,Ed", pull, "N", formula, source=PULL_NOTE, uN=loading.pull)
        sheet.compute("u,across", "{Fw,Ed} / {Fw,Rd}")
        return [sheet]

    def _add_welds(self, forces: Batch, face: FaceForces, loading: Loading, result: Evaluation) -> None:
        """By eq. (4.1) the shares across and along a fillet add as squares. The flanges take the torque as a couple."""
        for sense, zone in enumerate(self.bending.zones):
            for seam in (seam for side in zone.sides for seam in side.seams):
                sheet = Sheet(group=seam.name, clause="EN 1993-1-8 4.5.3.2", Fv_Rd=seam.shear_Rd)
                if seam.in_panel:
                    at_limit = loading.resistances[sense]
                    sheet.use(β=at_limit.state.beta, uM=loading.moment, ΣFt_Rd=sum(at_limit.forces, 0.0))
                    along = sheet.compute("Fv,Ed", "{β} × {uM} × {ΣFt,Rd}", unit="N", source="shear of the panel")
                elif (arm := seam.flange_distance) is None:
                    along = sheet.given("Fv,Ed", np.abs(face.V), "N", "shear along the face")
                else:
                    along = sheet.compute("Fv,Ed", "{Vy} / 2 + {T} / {z}", unit="N", Vy=forces.Vy, T=face.T, z=arm)
                across: Value = 0.0
                for pull, limit in zip(self._weld_pulls(seam, sense, loading), seam.limits, strict=True):
                    across = np.maximum(across, pull / limit.resistance)
                u = np.hypot(across, ratio(along, seam.shear_Rd))
                sheet.let("u", u, "-", "√({u,across}² + ({Fv,Ed} / {Fv,Rd})²)", u_across=across)
                behind = partial(self._weld_sheets, seam, sense, loading)
                result.trials.append(Trial("weld", sheet, u, 1.0, "-", behind, loading.hogging == (sense == 0)))

    @abstractmethod
    def add_support(self, forces: Batch, face: FaceForces, result: Evaluation) -> None:
        """The torque on the supporting member, and any check of its own parts."""
