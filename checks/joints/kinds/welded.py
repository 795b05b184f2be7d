"""An I section welded to the flange of another (6.2.6, 4.10): a beam on a column, or a column under a beam."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats, Value
from checks.core.figure import Figure
from checks.core.formula import joined
from checks.core.sheet import Rule, Sheet, derive
from checks.en1993_1_8 import classification, column_web, stiffness, tearing, welds
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Trial, against, uncovered
from checks.joints.components import factors, parts, scope, support_face
from checks.joints.components.column_side import ColumnSide, mirrored
from checks.joints.components.plated_side import beam_compression
from checks.joints.components.support_face import FaceForces, on_face
from checks.joints.components.zone import Limit, Side, State
from checks.joints.details import Column, Detail, JointPlate, Profile, Support, Weld
from checks.joints.inputs import Options
from checks.joints.kind import JointKind, two_sided
from checks.joints.outcome import Component, DetailError, Properties, Spring
from checks.research import out_of_plane
from checks.steel import E

_ETA, _PSI = 2.0, 2.7  # Tables 5.2 and 6.8
_YIELD_LINES = 6.0  # flange thicknesses that they reach along the column, on each side of a beam flange
_STEEPEST = math.pi / 2 - parts.PLAIN_FILLET_ANGLE


@dataclass(frozen=True, slots=True)
class WeldedJoint(Detail):
    """`slope` is as in `PlatedEnd`. A cap plate on the column is one of its stiffeners, at its `top`.

    A stiffener counts for a flange if it lies within that flange's welds.
    """

    kind: ClassVar[str] = "welded"
    beam: Profile
    column: Column
    flange_weld: Weld
    web_weld: Weld
    slope: float = 0.0


class _UnderFlange(ColumnSide):
    """The column under the beam's bottom flange, pushed or pulled. It has a bolted joint's web and panel."""

    def __init__(self, joint: WeldedJoint, column: Column, z: float, annex: Annex) -> None:
        beam, s = joint.beam, column.profile.section
        self.column, self.annex, self.section, self.fy = column, annex, s, column.profile.steel.fy
        if -z / 2 <= column.bottom:
            raise DetailError("the column ends before the beam's flange")
        self.root = parts.leg(column.weld) if s.forming == "welded" else s.r
        self.dwc = derive("{hc} - 2 × ({tfc} + {s})", "mm", hc=s.h, tfc=s.tf, s=self.root)
        self.Avc, self.side = parts.shear_area(s), Side()
        bearing = beam.section.tf + 2 * parts.leg(joint.flange_weld)
        least = (beam.section.b * beam.steel.fy / beam.steel.fu - s.tw) / 2  # as 4.10(3) asks of a flange
        lower, upper = (
            next((p for p in column.stiffeners if abs(p.level - level) <= bearing / 2 and p.width >= least), None)
            for level in (-z / 2, z / 2)
        )
        self.compression_stiffener = lower
        self.cut = lower is None and -z / 2 - column.bottom < _YIELD_LINES * s.tf
        self.beff = self._compressed_width(bearing, -z / 2 - column.bottom)
        self._add_compression(-z / 2, bearing)
        self._add_panel(upper)
        self.pushed_web, self.panel = self.side.varying
        plate = JointPlate(beam.section.b / 2, -beam.section.b / 2, 0.0, beam.section.tf, beam.steel)
        support, width = Support(column.profile, "flange", False), min(beam.section.b, s.b)
        self.flange_sheet, broken = support_face.across_flange(support, plate, joint.flange_weld, width, annex)
        self.broken = [] if lower else broken

    def _with_stiffener(self, sheet: Sheet, symbol: str, formula: str) -> Limit:
        if self.compression_stiffener:
            self._stiffener_resistance(sheet, self.compression_stiffener)
            formula += " + {Fs,Rd}"
        return Limit(sheet.group, "tension", sheet.compute(symbol, formula, unit="N"), sheet)

    def limits(self, state: State) -> tuple[list[Limit], list[Limit]]:
        """On a pull, and on a push."""
        web = self._web_sheet("column web in tension", "6.2.6.3")
        web.show("beff", self.beff)
        factors.shear_interaction(web, state.beta, column_web.interaction_bounds(self.beff, self.section.tw, self.Avc))
        flange = self.flange_sheet.continued()
        flange.group, flange.clause = "column flange in bending", "EN 1993-1-8 6.2.6.4.3"
        bent = self._with_stiffener(flange, "Ffc,Rd", "{N,Rd}")
        return [self._with_stiffener(web, "Ft,wc,Rd", "{ω} × {beff} × {twc} × {fy} / {γM0}"), bent], [
            self.pushed_web(state)
        ]


class WeldedModel(Model):
    def __init__(self, joint: WeldedJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        beam, column = joint.beam.section, joint.column.profile.section
        parts.require_shape(beam, "beam", "I")
        parts.require_shape(column, "column", "I")
        self.z = derive("({h} - {tf}) / {cosφ}", "mm", h=beam.h, tf=beam.tf, cosφ=math.cos(joint.slope))
        self.bottom, self.top = (_UnderFlange(joint, c, self.z, annex) for c in (joint.column, mirrored(joint.column)))
        self.detailing = (
            parts.throat_trials([joint.flange_weld, joint.web_weld], annex) + self.bottom.broken + self.top.broken
        )
        limits = {
            "the beam meets the column at less than 60°": abs(joint.slope) <= _STEEPEST,
            "the beam is wider than the column": beam.b <= column.b + scope.ROUNDING,
            "the column ends close to a beam flange that has no stiffener": not (self.top.cut or self.bottom.cut),
            "the column's web exceeds d/t = 69ε": self.top.stocky,
            "fillets join the column's own web and flanges": column.forming != "welded" or not joint.column.weld.throat,
        }
        self.open_points = scope.outside("the rules for welded joints", limits)
        self.properties = self._properties()

    def _beam_limit(self, state: State) -> Limit:
        return beam_compression("beam", self.joint.beam, False, self.z, 1.0, self.annex, state)

    def _properties(self) -> Properties:
        """For β = 1 and an unstressed column."""
        beam, column, state = self.joint.beam, self.joint.column.profile.section, State()
        sheet = Sheet(group="rotational stiffness", clause="EN 1993-1-8 6.3", E=E, z=self.z)
        springs = {"k1": stiffness.panel(self.top.Avc, 1.0, self.z)}
        for symbol, side in (("k2", self.bottom), ("k3", self.top)):
            if not side.compression_stiffener:
                springs[symbol] = stiffness.web(side.beff, column.tw, side.dwc, "column web")
        for symbol, k in springs.items():
            sheet.show(symbol, k)
        Sj = sheet.compute("Sj,ini", "{E} × {z}² / (1 / " + joined(" + 1 / ", springs) + ")", unit="Nmm/rad")
        senses = [
            [*pulled.limits(state)[0], *pushed.limits(state)[1], pushed.panel(state), self._beam_limit(state)]
            for pulled, pushed in ((self.top, self.bottom), (self.bottom, self.top))
        ]
        weakest = [min(limits, key=lambda limit: float(limit.resistance)) for limits in senses]
        hogging, sagging = (float(limit.resistance) * self.z for limit in weakest)
        ductile = all(limit.kind == "panel" for limit in weakest) and max(beam.steel.fy, self.top.fy) <= 355
        Mb, EI = beam.section.Wpl_y * beam.steel.fy / self.annex.gamma_M0, E * beam.section.Iy
        facts = {
            "Mj_Rd_kNm": max(hogging, sagging) / 1e6,
            "Mj_Rd_hogging_kNm": hogging / 1e6,
            "Mj_Rd_sagging_kNm": sagging / 1e6,
            "Sj_ini_kNm_per_rad": Sj / 1e6,
            "strength_class": classification.strength_class(max(hogging, sagging) * (1 + 1e-9), Mb, ductile),
            "rigid_braced_from_span_m": classification.RIGID_BRACED * EI / Sj / 1e3,
            "rigid_unbraced_from_span_m": classification.RIGID_UNBRACED * EI / Sj / 1e3,
            "governing_component": weakest[sagging > hogging].name,
        }
        components = tuple(Component(limit.name, limit.sheet.clause, float(limit.resistance)) for limit in senses[0])
        spring = Spring(Sj, Sj, hogging, sagging, _ETA, _PSI, ductile, EI, E * self.z**2 * springs["k1"])
        return Properties(facts, components, steps=tuple(sheet.steps(0)), spring=spring)

    def _state(self, forces: Batch, sheet: Sheet) -> State:
        """What is not known of the column or of the opposite beam takes its worst value."""
        column, s = self.joint.column, self.joint.column.profile.section
        M, N = np.abs(forces.optional("column_My")), forces.optional("column_N")
        sheet.use(Mc=M, Nc=N, dc=self.top.dwc, Iy=s.Iy, A=s.A, fy=self.top.fy)
        sigma = sheet.compute(
            "σcom", Rule("{fy}", where=np.isnan(M + N)), "{Mc} × {dc} / (2 × {Iy}) - {Nc} / {A}", unit="MPa"
        )
        beta: Value = 1.0
        if depth := column.opposite_depth:
            other, h = forces.optional("opposite_My"), self.joint.beam.section.h
            level = abs(column.opposite_level) + (h - depth) / 2 <= s.tf + self.top.root
            moments, flanges = (column_web.transformation(forces.My, other * scale) for scale in (1.0, h / depth))
            beta = np.where(np.isnan(other), 2.0, np.maximum(np.maximum(moments, flanges), 0.0 if level else 1.0))
        return State(sheet.given("β", beta, "-", "from the beams' flange forces, 5.3"), sigma, np.abs(forces.Vz))

    def evaluate(self, forces: Batch) -> Evaluation:
        face = on_face(forces, self.joint.slope)
        loads = Sheet(group="flange forces", clause="EN 1993-1-8 6.2.7", N=face.N, My=forces.My, z=self.z)
        state, result = self._state(forces, loads), Evaluation([*face.sheets, loads], [*self.detailing])
        largest = loads.compute("F", "|{My}| / {z} + |{N}| / 2", unit="N")
        for name, side, sign in (("top", self.top, "-"), ("bottom", self.bottom, "+")):
            force = loads.compute(
                f"F{name}", f"{{N}} / 2 {sign} {{My}} / {{z}}", unit="N", source="tension is positive"
            )
            pulled, pushed = side.limits(state)
            result.trials += [against("column_tension", limit.sheet, np.maximum(force, 0.0)) for limit in pulled]
            result.trials += [against("column_compression", limit.sheet, np.maximum(-force, 0.0)) for limit in pushed]
            if side.beff > self.z:
                web = pulled[0].sheet.continued()
                formula, why = "max({N}, 0) × {beff} / ({beff} + {z})", "the two flanges' widths overlap"
                shared = web.compute("F,Ed", formula, unit="N", source=why, N=face.N, z=self.z)
                result.trials.append(Trial("column_tension", web, shared, pulled[0].resistance, "N"))
            both = [limit(state).sheet for limit in side.side.pushed]
            result.trials += [against("column_compression", sheet, np.maximum(-face.N / 2, 0.0)) for sheet in both]
        panel = self.bottom.panel(state).sheet.continued()
        panel.use(My=forces.My, N=face.N, z=self.z)
        shear = panel.compute("Vwp,Ed", "{β} × |{My}| / {z} + |{N}| / 2", unit="N", β=state.beta)
        result.trials += [
            Trial("panel_shear", panel, shear, panel.value("Vwp,Rd"), "N"),
            against("moment_in_plane", self._beam_limit(state).sheet, largest),
        ]
        self._add_welds(forces, face, largest, result)
        self._add_weak_axis(forces, face, result)
        return result

    def _add_welds(self, forces: Batch, face: FaceForces, force: Floats, result: Evaluation) -> None:
        """The flanges' welds take the normal forces, and the web's all of the shear."""
        joint, s, annex = self.joint, self.joint.beam.section, self.annex
        steel, V = parts.weaker(joint.beam.steel, joint.column.profile.steel), np.abs(face.V)
        web = Sheet(group="beam web in shear", clause="EN 1993-1-1 6.2.6")
        web.show("Vpl,Rd", tearing.shear_resistance(parts.shear_area(s), joint.beam.steel.fy, annex.gamma_M0))
        result.trials.append(against("web_shear", web, np.abs(forces.Vz)))
        others = np.max([np.broadcast_to(t.demand / t.resistance, V.shape) for t in result.trials], axis=0)
        base = Sheet(clause="EN 1993-1-8 4.5.3.2", F=force, V=V, Vy=forces.Vy, T=face.T, Mop=face.Mop, z=self.z)
        base.use(h=s.h, b=s.b, tf=s.tf, tw=s.tw, r=s.r)
        for title, weld, length, pull, along, limits_moment in (
            (
                "flange weld",
                joint.flange_weld,
                "2 × {b} - {tw} - 2 × {r}",
                "({F} + 2 × {Mop} / {b}) / {L}",
                "({Vy} / 2 + {T} / {z}) / {L}",
                True,
            ),
            ("web weld", joint.web_weld, "2 × ({h} - 2 × {tf} - 2 × {r})", "0 × {F}", "{V} / {L}", False),
        ):
            if weld.throat is not None:
                sheet = base.continued()
                sheet.group = title
                sheet.compute("L", length, unit="mm")
                f, v = sheet.compute("f", pull, unit="N/mm"), sheet.compute("v", along, unit="N/mm")
                stress = welds.throat_stress(f, v, weld.throat)
                sheet.let("σw", stress, "MPa", "√(2 × {f}² + 3 × {v}²) / {a}", a=weld.throat)
                limit = sheet.show("fw", welds.strength(steel.fu, steel.beta_w, annex.gamma_M2_joints))
                result.trials.append(Trial("weld", sheet, stress, limit, "MPa"))
                result.notes.append(
                    parts.brittle_welds("6.2.3(4)", limits_moment & (stress / limit > others), stress / limit)
                )

    def _add_weak_axis(self, forces: Batch, face: FaceForces, result: Evaluation) -> None:
        beam, column, gamma = self.joint.beam, self.joint.column.profile, self.annex.gamma_M0
        s, c, share = beam.section, column.section, self.options.negligible
        reference = parts.moduli(beam)[1] * beam.steel.fy / gamma
        if not (self.top.compression_stiffener and self.bottom.compression_stiffener):
            reference = min(
                reference, out_of_plane.flange_torsion(c.b, c.tf, c.tw, s.h, s.b, column.steel.fy, gamma, 2)
            )
        sideways = tearing.shear_resistance(2 * s.b * s.tf, beam.steel.fy, gamma)
        why = "EN 1993-1-8 has no rule for it"
        result.notes += uncovered("a weak-axis moment", face.Mop, reference, share, why)
        result.notes += uncovered("a torque", face.T, reference, share, why)
        result.notes += scope.uncovered_force("a weak-axis shear", forces.Vy, sideways, share, why)
        result.support_torque = np.asarray(out_of_plane.column_torque(face.Mop, forces.Vy, c.h / 2))


def _sketch(joint: WeldedJoint) -> tuple[Figure, ...]:
    column, h, hc = joint.column, joint.beam.section.h, joint.column.profile.section.h
    traces = (
        sketch.box("column", -hc, 0.0, max(column.bottom, -h), min(column.top, h)),
        sketch.box("beam", 0.0, h, -h / 2, h / 2),
        *(sketch.box("stiffener", -hc, 0.0, s.level - s.t / 2, s.level + s.t / 2, "fill") for s in column.stiffeners),
    )
    return (Figure("Welded joint", traces, "x [mm]", "z [mm]", to_scale=True),)


KIND = JointKind(
    detail=WeldedJoint,
    description="welded joint",
    model=WeldedModel,
    support="column",
    follows_slope=True,
    twists_support=True,
    sketch=_sketch,
    with_opposite=two_sided,
)
