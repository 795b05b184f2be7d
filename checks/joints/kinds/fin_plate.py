"""A fin plate. The bolts take the shear as if the hinge were at the face, and the weld as if it were at the bolts."""

import math

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.figure import Figure
from checks.core.questions import Code
from checks.en1993_1_1.cross_section import shear_reduction
from checks.en1993_1_8 import tearing, welds
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Trial
from checks.joints.components import factors, parts, pinned
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import FinPlateJoint
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size, sharing_web
from checks.joints.outcome import DetailError
from checks.joints.sheet import Derived, Sheet, derived
from checks.steel import E


class FinPlateModel:
    def __init__(self, joint: FinPlateJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        plate, beam, levels, lines = joint.plate, joint.beam, joint.levels, joint.lines
        parts.require_shape(beam.section, "beam", "I", "channel")
        if len(levels) * len(lines) < 2:
            raise DetailError("a fin plate needs at least two bolts", code=Code.NOT_COVERED)
        top, bottom = pinned.web_levels(joint)
        self.hp, self.support_t = plate.top - plate.bottom, pinned.support_thickness(joint.support)
        self._web_ends = (top - max(levels), min(levels) - bottom)
        plate_end = min(plate.top - max(levels), min(levels) - plate.bottom)
        self.fin = Ply("fin plate", plate.t, plate.steel, plate_end, plate.width - max(lines))
        self.web = Ply("beam web", beam.section.tw, beam.steel, min(self._web_ends), min(lines) - joint.gap)
        self.bolts = BoltGroup(joint.bolt, levels, lines, (self.fin, self.web), annex, lap=True)
        self.z = self.bolts.centre[1]
        self.notch = pinned.notched_end(joint, joint.gap, max(lines), annex)
        self.detailing = self.bolts.spacing_trials(options.exposed) + parts.throat_trials([joint.weld], annex)
        self.shear_sheets, self.block_sheets = self._shear_sheets(), self._block_sheets()
        self.tension_sheets = [self._tension_sheet(self.fin, self.hp), self._tension_sheet(self.web, top - bottom)]
        self.support_sheet = pinned.support_axial(joint.support, self.hp, plate.t + 2 * parts.leg(joint.weld), 0, annex)
        self.section_sheet = self._section_sheet()
        self.open_points = self.notch.open_points if self.notch else []
        self.assumptions = [*(self.notch.assumptions if self.notch else ()), *self._ductility()]
        axial = pinned.components((*self.tension_sheets, self.support_sheet), "N_Rd")
        self.properties = pinned.pinned_properties(self.evaluate(pinned.unit_shear()), self.bolts, axial)

    def _ductility(self) -> list[str]:
        """The beam's end can turn only if a ply yields before the bolts or the weld break."""
        joint, found = self.joint, []
        if self.bolts.Fv_Rd < min(float(sheet.values["Fb_2_Rd"]) for sheet in self.bolts.bearing_sheets):
            found.append("the bolts are weaker in shear than the plies in bearing")
        across = parts.fillet_strengths(self.annex, joint.plate.steel, joint.support.profile.steel)[0]
        needed = welds.full_strength_throat(joint.plate.t, joint.plate.steel.fy, self.annex.gamma_M0, across, 2)
        if (joint.weld.throat or math.inf) < needed - 0.1:
            found.append(f"the weld is below the {needed:.1f} mm that matches the plate")
        return [f"the fin plate is taken to rotate freely, although {' and '.join(found)}"] if found else []

    def _area(self, ply: Ply, length: float, holes: float = 0.0, note: str = "") -> Derived:
        """Of a cut through the ply, less a number of holes."""
        d0, formula = self.bolts.d0, f"t·(L - {holes:g}·d0)" if holes else "t·L"
        return derived(ply.t * (length - holes * d0), "mm²", formula, note, t=ply.t, L=length, d0=d0)

    def _to_end(self, ply: Ply) -> Derived:
        """The net cut along a row, from the farthest bolt to the ply's end."""
        lines = self.joint.lines
        return self._area(ply, ply.e_across + float(np.ptp(lines)), len(lines) - 0.5, "along a row, to the end")

    def _shear_sheets(self) -> list[Sheet]:
        rows, d0, t = len(self.joint.levels), self.bolts.d0, self.web.t
        areas = self._area(self.fin, self.hp), self._area(self.fin, self.hp, rows)
        plate = pinned.shear_sheet("fin plate", self.fin.steel, *areas, self.annex, bending=True)
        area = self.notch.Av if self.notch else parts.shear_area(self.joint.beam.section)
        net = derived(area - rows * d0 * t, "mm²", f"Av - {rows}·d0·tw", Av=area, d0=d0, tw=t)
        return [plate, pinned.shear_sheet("beam web", self.web.steel, area, net, self.annex)]

    def _block_sheets(self) -> list[Sheet]:
        """Toward a flange that is not notched, the guide deducts half a hole less from the web."""
        joint, rows, height = self.joint, len(self.joint.levels), float(np.ptp(self.joint.levels))

        def sheet(ply: Ply, *ends: tuple[float, bool]) -> Sheet:
            note = "along a line, to the edge"
            Anv = min(self._area(ply, end + height, rows - (0.5 if free else 1), note) for end, free in ends)
            return pinned.block_sheet(ply.name, ply.steel, self._to_end(ply), Anv, True, self.annex)

        web_ends = zip(self._web_ends, (bool(joint.top_notch), bool(joint.bottom_notch)), strict=True)
        return [sheet(self.fin, (self.fin.e_along, True)), sheet(self.web, *web_ends)]

    def _tension_sheet(self, ply: Ply, depth: float) -> Sheet:
        """The net section, and a block pulled out between the outer rows or between one of them and an edge."""
        joint, annex, steel = self.joint, self.annex, ply.steel
        rows, gammas = len(joint.levels), (annex.gamma_M0, annex.gamma_M2_joints)
        between, side = (
            self._area(ply, float(np.ptp(joint.levels)), rows - 1, "between the outer rows"),
            self._to_end(ply),
        )
        sheet = Sheet(f"{ply.name} in tension", "EN 1993-1-8 3.10", annex, fy=steel.fy, fu=steel.fu)
        net = self._area(ply, depth, rows)
        breaks = sheet.let("Nu_Rd", tearing.net_tension(net, steel.fu, gammas[1]), "N", "0.9·Anet·fu/γM2", Anet=net)
        area = net if joint.bolt.category == "C" else self._area(ply, depth)
        yields = sheet.let("Npl_Rd", area * steel.fy / gammas[0], "N", "A·fy/γM0", A=area)
        inner = tearing.block_tearing(between, 2 * side, steel.fy, steel.fu, *gammas, eccentric=False)
        sheet.let("N1_Rd", inner, "N", "fu·Ant/γM2 + 2·fy·Anv/(√3·γM0)", Ant=between, Anv=side)
        edge = self._area(ply, ply.e_along, 0.5, "outer row to the edge")
        outer = tearing.block_tearing(between + edge, side, steel.fy, steel.fu, *gammas, eccentric=False)
        sheet.let("N2_Rd", outer, "N", "fu·(Ant + Ae)/γM2 + fy·Anv/(√3·γM0)", Ae=edge)
        sheet.let("N_Rd", min(breaks, yields, inner, outer), "N", "min(Nu_Rd, Npl_Rd, N1_Rd, N2_Rd)")
        return sheet

    def _section_sheet(self) -> Sheet:
        """The plate as a cantilever. It is long, and may buckle sideways, if z > t/0.15."""
        t, hp, steel, annex = self.fin.t, self.hp, self.fin.steel, self.annex
        fy, gamma, unit = steel.fy, annex.gamma_M0, math.pi * math.sqrt(E / steel.fy)
        sheet = Sheet("fin plate in bending", pinned.GUIDE, annex, t=t, hp=hp, fy=fy, fu=steel.fu, z=self.z)
        chi = derived(1.0, "-", "", "short plate: z ≤ t/0.15")
        if self.z > t / 0.15:
            slenderness = 2.8 * math.sqrt(self.z * hp / (1.5 * t**2)) / unit
            formula = "2.8·√(z·hp/(1.5·t²))/(π·√(E/fy))"
            chi = factors.buckling_factor(derived(slenderness, "-", formula, **sheet.values), factors.CURVE_D)
        middle, d0 = (self.joint.plate.top + self.joint.plate.bottom) / 2, self.bolts.d0
        arms = sum(max(abs(level - middle), d0 / 4) for level in self.joint.levels)
        Wnet = t * (hp**2 / 4 - d0 * arms)
        sheet.let("Wnet", Wnet, "mm³", "t·(hp²/4 - d0·Σr)", "r from mid-depth to each hole", d0=d0, Σr=arms)
        gross = t * hp**2 / 6 * fy * min(1 / gamma, chi / (0.6 * annex.gamma_M1))
        formula = "min(t·hp²/6·fy·min(1/γM0, χLT/(0.6·γM1)), 0.9·Wnet·fu/γM2)"
        sheet.let(
            "My_Rd",
            min(gross, tearing.net_tension(Wnet, steel.fu, annex.gamma_M2_joints)),
            "Nmm",
            formula,
            χLT=chi,
        )
        thin = min(self.fin, self.web, key=lambda ply: ply.t**2 * ply.steel.fy)
        sheet.values.update(tmin=thin.t, fymin=thin.steel.fy)
        sheet.let("Mz_Rd", hp * t**2 / 4 * fy / gamma, "Nmm", "hp·t²/4·fy/γM0")
        twist = tearing.shear_resistance(hp * thin.t**2 / 2, thin.steel.fy, gamma)
        sheet.let("T_Rd", twist, "Nmm", "hp·tmin²/2·fymin/(√3·γM0)")
        first = min(self.joint.lines)
        formula, note = "2·z1·√12/(t·π·√(E/fy))", "z1 to the first bolts"
        slenderness = derived(2 * first * math.sqrt(12) / t / unit, "-", formula, note, z1=first, t=t, fy=fy)
        strut = sheet.show("χ", factors.buckling_factor(slenderness, factors.CURVE_C))
        sheet.let("Nt_Rd", hp * t * fy / gamma, "N", "hp·t·fy/γM0")
        sheet.let("Nb_Rd", strut * hp * t * fy / annex.gamma_M1, "N", "χ·hp·t·fy/γM1")
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        result, group, joint = Evaluation(), self.bolts, self.joint
        V, N = np.abs(forces.Vz), np.abs(forces.N)
        bent = pinned.add_contradictions(
            joint, KIND.description, max(joint.lines), self.options.negligible, forces, result
        )
        # A moment that contradicts the pin is one that the analysis relies on, so the parts have to carry it.
        relied_on = [bent * np.abs(forces.My - forces.Vz * x) for x in (self.z, 0.0)]
        at_bolts, at_face = (np.maximum(V * self.z, M) for M in relied_on)
        e, formulas = abs(group.centre[0]), ("Vz", "N", "max(Vz·z, M_Ed) + N·e")
        share = group.share(V, N, at_bolts + N * e, formulas, Vz=V, N=N, z=self.z, M_Ed=relied_on[0], e=e)
        # Weak-axis shear and torque part the plies; the torque pries about the plate's edge.
        Ft_Ed = (forces.Vy + 2 * forces.Mx / (self.hp / 2)) / group.count
        parting = Sheet("tension in one bolt", "statics", self.annex, Vy=forces.Vy, T=forces.Mx, hp=self.hp)
        parting.let("Ft_Ed", Ft_Ed, "N", "(Vy + 4·T/hp)/n", n=group.count)
        result.trials.append(group.shear_trial(share, Ft_Ed, [parting] if Ft_Ed.any() else ()))
        group.add_bearing_and_slip(result, forces, share, forces.Vy)
        if Ft_Ed.any():
            result.trials += group.tension_trials(Ft_Ed, [parting])
        pull = np.maximum(forces.N, 0.0)
        for check, shear, block, tension in zip(
            ("plate_shear", "web_shear"), self.shear_sheets, self.block_sheets, self.tension_sheets, strict=True
        ):
            result.trials.append(Trial(check, shear, V, shear.values["V_Rd"], "N"))
            result.trials.append(Trial("axial", tension, pull, tension.values["N_Rd"], "N", where=pull > 0))
            # Shear and tension tear the same block, so the pull is added as the shear that uses as much of it.
            sheet, V_Rd, N_Rd = block.continued(), block.values["V_Rd"], tension.values["N_Rd"]
            demand = sheet.let(
                "V_Ed", np.hypot(V, pull * V_Rd / N_Rd), "N", "√(V² + (N·V_Rd/N_Rd)²)", V=V, N=pull, N_Rd=N_Rd
            )
            result.trials.append(Trial("block_tearing", sheet, demand, V_Rd, "N"))
        self._add_plate(forces, at_face, result)
        if self.notch:
            result.trials += self.notch.trials(forces)
        elif self.z > self.fin.t / 0.15 and len(joint.levels) > 1:
            result.trials.append(self._web_bending(V))
        result.trials += self.detailing
        return result

    def _web_bending(self, V: Floats) -> Trial:
        """On a long plate, the web between the outer rows may turn out of the beam: it shears along those rows and
        bends along the last line."""
        joint, web, annex = self.joint, self.web, self.annex
        height, length = float(np.ptp(joint.levels)), max(joint.lines) - joint.gap

        def cut(title: str, gross: float, holes: float) -> Sheet:
            return pinned.shear_sheet(title, web.steel, self._area(web, gross), self._area(web, gross, holes), annex)

        cuts = [
            cut("row of bolts", length, len(joint.lines) - 0.5),
            cut("line of bolts", height, len(joint.levels) - 1),
        ]
        F_row, F_line, V_Rd = (cut.values["V_Rd"] for cut in (*cuts, self.shear_sheets[1]))
        sheet = Sheet("beam web bent at the bolts", pinned.GUIDE, annex, h=height, tw=web.t, fy=web.steel.fy, z=self.z)
        sheet.values.update(Frow_Rd=F_row, Fline_Rd=F_line, Vweb_Rd=V_Rd)
        formula = "(2·min(max(1 + (V - Vweb_Rd)/Fline_Rd, 0.5), 1) - 1)²"
        rho = sheet.let("ρ", shear_reduction(1 + (V - V_Rd) / F_line), "-", formula)
        M_Rd = (1 - rho) * web.t * height**2 / 6 * web.steel.fy / annex.gamma_M0 + F_row * height
        sheet.let("M_Rd", M_Rd, "Nmm", "(1 - ρ)·tw·h²/6·fy/γM0 + Frow_Rd·h")
        return Trial("web_bending", sheet, sheet.let("M_Ed", V * self.z, "Nmm", "V·z", V=V), M_Rd, "Nmm", cuts)

    def _add_plate(self, forces: Batch, M: Floats, result: Evaluation) -> None:
        """The plate's own section, its weld and its support. A push on the lap bends the plate sideways."""
        joint, sheet, V, N = self.joint, self.section_sheet.continued(), np.abs(forces.Vz), np.abs(forces.N)
        given, lap = (
            sheet.values,
            derived((self.fin.t + self.web.t) / 4, "mm", "(t + tw)/4", t=self.fin.t, tw=self.web.t),
        )
        e = abs(joint.plate.top + joint.plate.bottom) / 2
        My = sheet.let("My", M + N * e, "Nmm", "max(V·z, M_Ed) + N·e", V=V, M_Ed=M * (V * self.z < M), N=N, e=e)
        push = np.maximum(-forces.N, 0.0)
        Mz = sheet.let("Mz", forces.Vy * self.z + push * lap, "Nmm", "Vy·z + Nc·ey", Vy=forces.Vy, Nc=push, ey=lap)
        N_Rd = np.where(forces.N < 0, given["Nb_Rd"], given["Nt_Rd"])
        sheet.let("N_Rd", N_Rd, "N", lambda row: "Nb_Rd" if forces.N[row] < 0 else "Nt_Rd")
        u = np.hypot(N / N_Rd + My / given["My_Rd"] + Mz / given["Mz_Rd"], forces.Mx / given["T_Rd"])
        sheet.let("u", u, "-", "√((N/N_Rd + My/My_Rd + Mz/Mz_Rd)² + (T/T_Rd)²)", T=forces.Mx)
        result.trials.append(Trial("plate_bending", sheet, u, 1.0, "-"))

        hp, t, support = self.hp, self.fin.t, joint.support
        edge = N / hp + 6 * My / hp**2  # the largest force per unit length of the plate's root
        if (a := joint.weld.throat) is not None:
            steel = parts.weaker(self.fin.steel, support.profile.steel)
            weld = Sheet(
                "fin plate weld", "EN 1993-1-8 4.5.3.2", self.annex, a=a, hp=hp, t=t, fu=steel.fu, βw=steel.beta_w
            )
            weld.values.update(N=N, V=V, My=My, Mz=Mz, T=forces.Mx, Vy=forces.Vy)
            pull = edge / 2 + Mz / (hp * (t + a)) + forces.Vy / (2 * hp) + 3 * forces.Mx / hp**2
            weld.let("f", pull, "N/mm", "(N + Vy)/(2·hp) + 3·(My + T)/hp² + Mz/(hp·(t + a))")
            stress = weld.let("σw", welds.throat_stress(pull, V / (2 * hp), a), "MPa", "√(2·f² + 3·(V/(2·hp))²)/a")
            limit = welds.strength(steel.fu, steel.beta_w, self.annex.gamma_M2_joints)
            result.trials.append(Trial("weld", weld, stress, weld.let("fw", limit, "MPa", "fu/(βw·γM2)"), "MPa"))
        result.trials.append(
            Trial("support_axial", self.support_sheet, N, self.support_sheet.values["N_Rd"], "N", where=N > 0)
        )
        if support.face == "web" or not support.upright:
            steel, area = (
                support.profile.steel,
                derived(2 * hp * self.support_t, "mm²", "2·hp·t", hp=hp, t=self.support_t),
            )
            shear = pinned.shear_sheet("supporting wall", steel, area, area, self.annex)
            both = pinned.shear_on_support(support, forces, result)
            result.trials.append(Trial("support_shear", shear, both, shear.values["V_Rd"], "N"))
            punch = Sheet("supporting wall in punching", pinned.GUIDE, self.annex, t=self.support_t, fu=steel.fu)
            resistance = punch.let("f_Rd", self.support_t * steel.fu / self.annex.gamma_M2_joints, "N/mm", "t·fu/γM2")
            punch.let("f_Ed", edge, "N/mm", "N/hp + 6·My/hp²", N=N, My=My, hp=hp)
            result.trials.append(Trial("support_shear", punch, edge, resistance, "N/mm"))


def _sketch(joint: FinPlateJoint) -> tuple[Figure, ...]:
    plate, (top, bottom) = joint.plate, pinned.web_levels(joint)
    traces = (
        sketch.box("beam web", joint.gap, 1.5 * plate.width, bottom, top, "dashed"),
        sketch.box("fin plate", 0.0, plate.width, plate.bottom, plate.top),
        *sketch.bolts(joint.lines, joint.levels, (0.0, plate.width), plate),
    )
    return (Figure("Fin plate", traces, "x [mm]", "z [mm]", to_scale=True),)


KIND = JointKind(
    detail=FinPlateJoint,
    description="fin plate",
    model=FinPlateModel,
    support="wall",
    faces=("flange", "web"),
    pinned=True,
    bolts=lambda joint: Bolting(joint.bolt, len(joint.levels) * len(joint.lines)),
    size=lambda joint: plate_size(joint.plate),
    sketch=_sketch,
    with_opposite=sharing_web,
)
