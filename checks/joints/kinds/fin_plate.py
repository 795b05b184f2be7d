"""A fin plate. The bolts take the shear as if the hinge were at the face, and the weld as if it were at the bolts."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.figure import Figure
from checks.core.sheet import Derived, Rule, Sheet, derive, derived
from checks.en1993_1_1.buckling import CURVE_C, CURVE_D
from checks.en1993_1_8 import tearing, welds
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Trial, against, factored_sheet
from checks.joints.components import factors, parts, pinned, support_face
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Bolt, Detail, JointPlate, Notch, Profile, Support, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size, sharing_web
from checks.joints.outcome import NotCoveredError
from checks.steel import E


@dataclass(frozen=True, slots=True)
class FinPlateJoint(Detail):
    """A plate welded to the support and bolted to one side of the beam's web (an I section or a channel).

    There is a bolt at each of `levels` on each of `lines`, which are distances from the face. `gap` is the distance
    to the beam's end. A stiffener that projects to take the bolts is a fin plate with the levels of that projection.
    """

    kind: ClassVar[str] = "fin-plate"
    beam: Profile
    plate: JointPlate
    weld: Weld
    bolt: Bolt
    levels: tuple[float, ...]
    lines: tuple[float, ...]
    gap: float
    support: Support
    top_notch: Notch | None = None
    bottom_notch: Notch | None = None


class FinPlateModel(Model):
    def __init__(self, joint: FinPlateJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        plate, beam, levels, lines = joint.plate, joint.beam, joint.levels, joint.lines
        parts.require_shape(beam.section, "beam", "I", "channel")
        if len(levels) * len(lines) < 2:
            raise NotCoveredError("a fin plate needs at least two bolts")
        top, bottom = pinned.web_levels(joint)
        self.hp, self.support_t = plate.top - plate.bottom, pinned.support_thickness(joint.support)
        self._seam = support_face.weld_levels(joint.support, plate)
        self.L = self._seam[0] - self._seam[1]  # of the weld
        cos, sin = math.cos(joint.support.slope), math.sin(joint.support.slope)
        off_axis = [level * cos - line * sin for level in levels for line in lines]
        self._web_ends = (top - max(off_axis), min(off_axis) - bottom)
        plate_end = min(plate.top - max(levels), min(levels) - plate.bottom)
        self.fin = Ply("fin plate", plate.t, plate.steel, plate_end, plate.width - max(lines))
        self.web = Ply("beam web", beam.section.tw, beam.steel, min(self._web_ends), self._to_beam_end(cos, sin))
        self.bolts = BoltGroup(joint.bolt, levels, lines, (self.fin, self.web), annex, lap=True)
        self.z = self.bolts.centre[1]
        self.long = self.z > plate.t / 0.15  # so that it may buckle laterally
        self.notch = pinned.notched_end(joint, joint.gap, max(lines), annex)
        self.detailing = self.bolts.spacing_trials(options.exposed) + parts.throat_trials([joint.weld], annex)
        self.detailing += parts.length_trials(joint.weld, self.L)
        self.shear_sheets, self.block_sheets = self._shear_sheets(), self._block_sheets()
        self.tension_sheets = [self._tension_sheet(self.fin, self.hp), self._tension_sheet(self.web, top - bottom)]
        self.support_sheet = self._support_sheet()
        self.section_sheet = self._section_sheet()
        self.open_points = [*(self.notch.open_points if self.notch else ()), *pinned.out_of_square(joint, joint.weld)]
        self.assumptions = [*(self.notch.assumptions if self.notch else ()), *self._ductility()]
        if self.hp > self.L:
            self.assumptions.append(f"only the {self.L:.0f} mm of the fin plate that meet its support count as welded")
        axial = pinned.components((*self.tension_sheets, self.support_sheet), "N,Rd")
        self.properties = pinned.pinned_properties(self.evaluate(pinned.unit_shear()), self.bolts, axial)

    def _to_beam_end(self, cos: float, sin: float) -> float:
        """The end of a sloping beam is cut parallel to the face, or perhaps square if the gap has room for that."""
        joint = self.joint
        parallel = min(joint.lines) - joint.gap
        if joint.gap < joint.beam.section.h / 2 * abs(sin):
            return parallel
        return min(parallel, min(joint.lines) * cos + min(level * sin for level in joint.levels) - joint.gap / cos)

    def _support_sheet(self) -> Sheet:
        joint, support = self.joint, self.joint.support
        if support.face == "flange" and not support.upright:
            if support.stiffened:
                return pinned.web_under_flange(support, self.L, self.annex)
            sheet, broken = support_face.across_flange(support, joint.plate, joint.weld, self.L, self.annex)
            self.detailing += broken
            return sheet
        return pinned.support_axial(support, self.L, joint.plate.t + 2 * parts.leg(joint.weld), 0, self.annex)

    def _ductility(self) -> list[str]:
        """The beam's end can turn only if a ply yields before the bolts or the weld break."""
        joint, found = self.joint, []
        if self.bolts.Fv_Rd < min(sheet.value("Fb,2,Rd") for sheet in self.bolts.bearing_sheets):
            found.append("the bolts are weaker in shear than the plies in bearing")
        across = parts.fillet_strengths(self.annex, joint.plate.steel, joint.support.profile.steel)[0]
        needed = welds.full_strength_throat(joint.plate.t, joint.plate.steel.fy, self.annex.gamma_M0, across, 2)
        if (joint.weld.throat or math.inf) < needed - 0.1:
            found.append(f"the weld is below the {needed:.1f} mm that matches the plate")
        return [f"the fin plate is taken to rotate freely, although {' and '.join(found)}"] if found else []

    def _area(self, ply: Ply, length: float, holes: float = 0.0, note: str = "") -> Derived:
        """Of a cut through the ply, less a number of holes."""
        d0, formula = self.bolts.d0, f"{{t}} × ({{L}} - {holes:g} × {{d0}})" if holes else "{t} × {L}"
        return derive(formula, "mm²", note, t=ply.t, L=length, d0=d0)

    def _to_end(self, ply: Ply) -> Derived:
        """The net cut along a row, from the farthest bolt to the ply's end."""
        lines = self.joint.lines
        return self._area(ply, ply.e_across + float(np.ptp(lines)), len(lines) - 0.5, "along a row, to the end")

    def _shear_sheets(self) -> list[Sheet]:
        rows, d0, t = len(self.joint.levels), self.bolts.d0, self.web.t
        areas = self._area(self.fin, self.hp), self._area(self.fin, self.hp, rows)
        plate = pinned.shear_sheet("fin plate", self.fin.steel, *areas, self.annex, bending=True)
        area = self.notch.Av if self.notch else parts.shear_area(self.joint.beam.section)
        net = derive(f"{{Av}} - {rows} × {{d0}} × {{tw}}", "mm²", Av=area, d0=d0, tw=t)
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
        between = self._area(ply, float(np.ptp(joint.levels)), rows - 1, "between the outer rows")
        side, edge = self._to_end(ply), self._area(ply, ply.e_along, 0.5, "outer row to the edge")
        sheet = factored_sheet(f"{ply.name} in tension", "EN 1993-1-8 3.10", annex, fy=steel.fy)
        net = self._area(ply, depth, rows)
        sheet.show("Nu,Rd", tearing.net_tension(net, steel.fu, gammas[1]))
        area = net if joint.bolt.category == "C" else self._area(ply, depth)
        sheet.compute("Npl,Rd", "{A} × {fy} / {γM0}", unit="N", A=area)
        for symbol, Ant, Anv in (
            ("N1,Rd", between, derive("2 × {Arow}", "mm²", Arow=side)),
            ("N2,Rd", derive("{Ap} + {Ae}", "mm²", Ap=between, Ae=edge), side),
        ):
            sheet.show(symbol, tearing.block_tearing(Ant, Anv, steel.fy, steel.fu, *gammas, eccentric=False))
        sheet.compute("N,Rd", "min({Nu,Rd}, {Npl,Rd}, {N1,Rd}, {N2,Rd})", unit="N")
        return sheet

    def _section_sheet(self) -> Sheet:
        """The plate as a cantilever."""
        t, hp, fy, d0 = self.fin.t, self.hp, self.fin.steel.fy, self.bolts.d0
        sheet = factored_sheet("fin plate in bending", pinned.GUIDE, self.annex, t=t, hp=hp, fy=fy, z=self.z)
        chi = derived(1.0, "-", "", "short plate: z ≤ t/0.15")
        if self.long:
            formula = "2.8 × √({z} × {hp} / (1.5 × {t}²)) / (π × √({E} / {fy}))"
            chi = factors.buckling_factor(derive(formula, z=self.z, hp=hp, t=t, E=E, fy=fy), CURVE_D)
        middle = (self.joint.plate.top + self.joint.plate.bottom) / 2
        sheet.use(d0=d0, Σr=sum(max(abs(level - middle), d0 / 4) for level in self.joint.levels))
        sheet.compute("Wnet", "{t} × ({hp}² / 4 - {d0} × {Σr})", unit="mm³", source="r from mid-depth to each hole")
        formula = "min({t} × {hp}² / 6 × {fy} × min(1 / {γM0}, {χLT} / (0.6 × {γM1})), 0.9 × {Wnet} × {fu} / {γM2})"
        sheet.compute("My,Rd", formula, unit="Nmm", χLT=chi, fu=self.fin.steel.fu)
        sheet.compute("Mz,Rd", "{hp} × {t}² / 4 × {fy} / {γM0}", unit="Nmm")
        thin = min(self.fin, self.web, key=lambda ply: ply.t**2 * ply.steel.fy)
        sheet.use(tmin=thin.t, fymin=thin.steel.fy)
        sheet.compute("T,Rd", "{hp} × {tmin}² / 2 × {fymin} / (√3 × {γM0})", unit="Nmm")
        formula = "2 × {z1} × √12 / ({t} × π × √({E} / {fy}))"
        slenderness = derive(formula, "-", "z1 to the first bolts", z1=min(self.joint.lines), t=t, E=E, fy=fy)
        sheet.show("χ", factors.buckling_factor(slenderness, CURVE_C))
        sheet.compute("Nt,Rd", "{hp} × {t} × {fy} / {γM0}", unit="N")
        sheet.compute("Nb,Rd", "{χ} × {hp} × {t} × {fy} / {γM1}", unit="N")
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        result, group, joint = Evaluation(), self.bolts, self.joint
        V, N = np.abs(forces.Vz), np.abs(forces.N)
        hinge, negligible = max(joint.lines), self.options.negligible
        bent = pinned.add_contradictions(joint, KIND.description, hinge, negligible, forces, result)
        # A moment that contradicts the pin is one that the analysis relies on, so the parts have to carry it.
        at_bolts, at_face = (bent * np.abs(forces.My - forces.Vz * x) for x in (self.z, 0.0))
        moment = "max({Vz} × {z}, {M,Ed}) + {N} × {e}"
        share = group.share("{Vz}", "{N}", moment, Vz=V, N=N, z=self.z, M_Ed=at_bolts, e=group.centre[0])
        # Weak-axis shear and torque part the plies; the torque pries about the plate's edge.
        parting = Sheet(group="tension in one bolt", clause="statics", Vy=forces.Vy, T=forces.Mx, hp=self.hp)
        Ft_Ed = parting.compute("Ft,Ed", "({Vy} + 4 × {T} / {hp}) / {n}", unit="N", n=group.count)
        result.trials.append(group.shear_trial(share, Ft_Ed, [parting] if Ft_Ed.any() else ()))
        group.add_bearing_and_slip(result, forces, share, forces.Vy)
        if Ft_Ed.any():
            result.trials += group.tension_trials(Ft_Ed, [parting])
        pull = np.maximum(forces.N, 0.0)
        for check, shear, block, tension in zip(
            ("plate_shear", "web_shear"), self.shear_sheets, self.block_sheets, self.tension_sheets, strict=True
        ):
            result.trials += [against(check, shear, V), against("axial", tension, pull, where=pull > 0)]
            # Shear and tension tear the same block, so the pull is added as the shear that uses as much of it.
            sheet, formula = block.continued(), "√({V}² + ({N} × {V,Rd} / {N,Rd})²)"
            demand = sheet.compute("V,Ed", formula, unit="N", V=V, N=pull, N_Rd=tension.value("N,Rd"))
            result.trials.append(Trial("block_tearing", sheet, demand, block.value("V,Rd"), "N"))
        self._add_plate(forces, at_face, result)
        if self.notch:
            result.trials += self.notch.trials(forces)
        elif self.long and len(joint.levels) > 1:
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
        F_row, F_line, V_Rd = (cut.value("V,Rd") for cut in (*cuts, self.shear_sheets[1]))
        sheet = factored_sheet("beam web bent at the bolts", pinned.GUIDE, annex, h=height, tw=web.t, fy=web.steel.fy)
        sheet.use(Frow_Rd=F_row, Fline_Rd=F_line, Vweb_Rd=V_Rd, V=V, z=self.z)
        sheet.compute("ρ", "(2 × min(max(1 + ({V} - {Vweb,Rd}) / {Fline,Rd}, 0.5), 1) - 1)²")
        M_Rd = sheet.compute("M,Rd", "(1 - {ρ}) × {tw} × {h}² / 6 × {fy} / {γM0} + {Frow,Rd} × {h}", unit="Nmm")
        return Trial("web_bending", sheet, sheet.compute("M,Ed", "{V} × {z}", unit="Nmm"), M_Rd, "Nmm", cuts)

    def _add_plate(self, forces: Batch, M: Floats, result: Evaluation) -> None:
        """The plate's own section, its weld and its support. A push on the lap bends the plate sideways."""
        joint, sheet, V, N = self.joint, self.section_sheet.continued(), np.abs(forces.Vz), np.abs(forces.N)
        sheet.use(N=N, V=V, Vy=forces.Vy, T=forces.Mx, M_Ed=M, e=abs(joint.plate.top + joint.plate.bottom) / 2)
        My = sheet.compute("My", "max({V} × {z}, {M,Ed}) + {N} × {e}", unit="Nmm")
        lap = derive("({t} + {tw}) / 4", "mm", t=self.fin.t, tw=self.web.t)
        Mz = sheet.compute("Mz", "{Vy} × {z} + {Nc} × {ey}", unit="Nmm", Nc=np.maximum(-forces.N, 0.0), ey=lap)
        sheet.compute("N,Rd", Rule("{Nb,Rd}", where=forces.N < 0), "{Nt,Rd}", unit="N")
        u = sheet.compute("u", "√(({N} / {N,Rd} + {My} / {My,Rd} + {Mz} / {Mz,Rd})² + ({T} / {T,Rd})²)")
        result.trials.append(Trial("plate_bending", sheet, u, 1.0, "-"))
        root = factored_sheet("fin plate at its support", "EN 1993-1-1 6.2.1(5)", self.annex, L=self.L, t=self.fin.t)
        root.use(N=N, V=V, Mz=Mz, T=forces.Mx, Vy=forces.Vy, z=self.z, M_Ed=M, e=abs(sum(self._seam)) / 2)
        My = root.compute("My", "max({V} × {z}, {M,Ed}) + {N} × {e}", unit="Nmm")
        if self.hp > self.L:
            cut = root.continued()
            cut.compute("σ", "({N} + 4 × {My} / {L} + 4 × {Mz} / {t}) / ({L} × {t})", unit="MPa")
            u = cut.compute("u", "√({σ}² + 3 × ({V} / ({L} × {t}))²) × {γM0} / {fy}", fy=self.fin.steel.fy)
            result.trials.append(Trial("plate_bending", cut, u, 1.0, "-"))
        if (a := joint.weld.throat) is not None:
            weld = root.continued()
            weld.group, weld.clause = "fin plate weld", "EN 1993-1-8 4.5.3.2"
            weld.use(a=a)
            pull = "({N} + {Vy}) / (2 × {L}) + 3 × ({My} + {T}) / {L}² + {Mz} / ({L} × ({t} + {a}))"
            steel = parts.weaker(self.fin.steel, joint.support.profile.steel)
            result.trials.append(
                pinned.weld_trial(weld, pinned.across_skew_weld(pull, joint.support), steel, self.annex)
            )
        on_face = pinned.on_skew_face(forces, joint.support)
        support_face.add_axial(joint.support, self.support_sheet, on_face, result)
        along = self.L if joint.support.upright else self.fin.t + 2 * parts.leg(joint.weld)
        support_face.add_web_behind_flange(joint.support, along, self.annex, on_face, result)
        if joint.support.face == "web" or not joint.support.upright:
            self._add_wall(forces, My, result)

    def _add_wall(self, forces: Batch, My: Floats, result: Evaluation) -> None:
        support, hp, t = self.joint.support, self.L, self.support_t
        steel, area = support.profile.steel, derive("2 × {hp} × {t}", "mm²", hp=hp, t=t)
        shear = pinned.shear_sheet("supporting wall", steel, area, area, self.annex)
        result.trials.append(against("support_shear", shear, pinned.shear_on_support(support, forces, result)))
        punch = factored_sheet("supporting wall in punching", pinned.GUIDE, self.annex, t=t, fu=steel.fu, hp=hp)
        resistance = punch.compute("f,Rd", "{t} × {fu} / {γM2}", unit="N/mm")
        edge = punch.compute("f,Ed", "{N} / {hp} + 6 × {My} / {hp}²", unit="N/mm", N=np.abs(forces.N), My=My)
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
    follows_skew=True,
    bolts=lambda joint: Bolting(joint.bolt, len(joint.levels) * len(joint.lines)),
    size=lambda joint: plate_size(joint.plate),
    sketch=_sketch,
    with_opposite=sharing_web,
)
