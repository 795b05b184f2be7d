"""A rectangular tube welded to the flange of an I section (7.6)."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from checks.core.sheet import Sheet, derive
from checks.en1993_1_5.plate_buckling import epsilon
from checks.en1993_1_8 import hollow_to_h, welds
from checks.joints.batch import Batch, Evaluation, Model, Note, Trial, uncovered
from checks.joints.components import parts
from checks.joints.components.chord_node import ChordNode, SecondBrace
from checks.joints.components.support_face import on_face
from checks.joints.details import Detail, Profile, Weld
from checks.joints.inputs import Options
from checks.joints.kind import JointKind
from checks.joints.outcome import Component, NotCoveredError, Properties
from checks.research import out_of_plane

_WELD = "EN 1993-1-8 4.5.3.2"
_OUTSIDE = "outside EN 1993-1-8 7.1 and Table 7.20: check the joint by other means"


@dataclass(frozen=True, slots=True)
class WeldedTubeJoint(Detail):
    """A rectangular tube welded all round to the flange of an I chord, which runs along the face's z.

    `slope` and `turned` are as in `PlatedEnd`: the angle θ between brace and chord is 90° less the slope's size.
    `beside` is the nearest other brace on the same flange.
    """

    kind: ClassVar[str] = "hollow-welded"
    brace: Profile
    chord: Profile
    weld: Weld
    slope: float = 0.0
    turned: bool = False
    beside: SecondBrace | None = None


class WeldedTubeModel(Model):
    def __init__(self, joint: WeldedTubeJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        parts.require_shape(joint.brace.section, "brace", "RHS")
        parts.require_shape(joint.chord.section, "chord", "I")
        self.theta = math.pi / 2 - abs(joint.slope)
        if abs(joint.slope) > parts.STEEPEST:
            raise NotCoveredError("EN 1993-1-8 7.1.2 needs 30° or more between brace and chord")
        self.h1, self.b1 = parts.depth_and_width(joint.brace.section, joint.turned)
        self.t1 = joint.brace.section.tf
        self.detailing = parts.throat_trials([joint.weld], annex)
        self.steel = parts.weaker(joint.brace.steel, joint.chord.steel)
        self.fw = welds.strength(self.steel.fu, self.steel.beta_w, annex.gamma_M2_joints)
        self.fy = max(joint.brace.steel.fy, joint.chord.steel.fy)
        self.factor = hollow_to_h.grade_factor(self.fy)
        self.axial, self.moment = self._resistances()
        self.N_Rd, self.M_Rd = self.axial.value("N,Rd"), self.moment.value("M,Rd")
        self.open_points = [OpenPoint(Code.NOT_COVERED, f"{text}, {_OUTSIDE}") for text in self._out_of_range()]
        self._undersized = False
        self.assumptions: list[str] = self._weld_assumptions()
        if self.factor < 1:
            self.assumptions.append(f"above S355, the joint has {self.factor} of its components' resistance (7.1.1)")
        components = [
            Component(f"{name}, {action}", sheet.clause, float(sheet.value(f"{symbol}{part},Rd")), unit)
            for sheet, symbol, action, unit in ((self.axial, "N", "axial", "N"), (self.moment, "M", "moment", "Nmm"))
            for part, name in (("web", "chord web yielding"), ("brace", "brace failure"))
        ]
        facts = {"Nj_Rd_kN": self.N_Rd / 1e3, "Mj_Rd_kNm": self.M_Rd / 1e6}
        self.properties = Properties({**facts, "governing_component": self.axial.group}, tuple(components))

    def _resistances(self) -> tuple[Sheet, Sheet]:
        """Each sheet is titled with the failure mode that governs."""
        s, h1, b1, t1, gamma = self.joint.chord.section, self.h1, self.b1, self.t1, self.annex.gamma_M5
        fy0, fy1 = self.joint.chord.steel.fy, self.joint.brace.steel.fy
        bw = hollow_to_h.web_width(h1, t1, self.theta, s.tf, s.r)
        peff = hollow_to_h.effective_perimeter(s.tw, s.r, s.tf, fy0, fy1, b1, h1, t1)
        hz = hollow_to_h.effective_lever_arm(peff, b1, h1, t1)
        axial, moment = Sheet(), Sheet(peff=peff, hz=hz)
        axial.show("Nweb,Rd", hollow_to_h.web_yielding(fy0, s.tw, bw, self.theta, gamma))
        axial.show("Nbrace,Rd", hollow_to_h.brace_failure(fy1, t1, peff, gamma))
        moment.show("Mweb,Rd", hollow_to_h.web_yielding_moment(fy0, s.tw, bw, h1, t1, gamma))
        moment.show("Mbrace,Rd", hollow_to_h.brace_failure_moment(fy1, t1, peff, hz, gamma))
        for sheet, symbol, unit, table in ((axial, "N", "N", "7.21"), (moment, "M", "Nmm", "7.22")):
            web, brace = (sheet.value(f"{symbol}{part},Rd") for part in ("web", "brace"))
            formula = f"{self.factor} × " * (self.factor < 1) + f"min({{{symbol}web,Rd}}, {{{symbol}brace,Rd}})"
            sheet.compute(f"{symbol},Rd", formula, unit=unit)
            sheet.group = "chord web yielding" if web < brace else "brace failure"
            sheet.clause = f"EN 1993-1-8 Table {table}"
        return axial, moment

    def _out_of_range(self) -> list[str]:
        s, t1, wall = self.joint.chord.section, self.t1, max(self.h1, self.b1)
        eps0, web, beside = epsilon(self.joint.chord.steel.fy), parts.straight_web(s), self.joint.beside
        limits = {
            "the steel is stronger than S460": self.fy <= 460,
            "the chord's web is deeper than 400 mm": web <= 400,
            "the chord is not of class 1 or 2": web / s.tw <= 38 * eps0
            and ((s.b - s.tw) / 2 - s.r) / s.tf <= 10 * eps0,
            "the brace's walls are too slender": wall / t1 <= 35,
            "the brace's walls are thinner than 2.5 mm": t1 >= 2.45,
            "the brace is more than twice as deep as wide, or the reverse": 0.5 <= self.h1 / self.b1 <= 2,
            "the braces overlap, or leave no room for their welds": beside is None or beside.gap >= t1 + beside.t,
            "the brace is wider than the chord": self.b1 <= s.b,
        }
        return [text for text, holds in limits.items() if not holds]

    def _weld_assumptions(self) -> list[str]:
        if (a := self.joint.weld.throat) is None:
            return []
        across = welds.transverse_strength(self.steel.fu, self.steel.beta_w, self.annex.gamma_M2_joints)
        needed = welds.full_strength_throat(self.t1, self.joint.brace.steel.fy, self.annex.gamma_M0, across, 1)
        found = []
        self._undersized = a < needed - parts.THROAT_TOLERANCE
        if self._undersized:
            found.append(
                f"the weld is below the {needed:.1f} mm that matches the wall (7.3.1), so it is checked on the "
                "effective perimeter and the joint is not counted on to redistribute moments"
            )
        if self.theta < parts.PLAIN_FILLET_ANGLE:
            found.append("the toe and heel of the brace are taken as prepared, so that the weld has its full throat")
        return found

    def evaluate(self, forces: Batch) -> Evaluation:
        result, joint = Evaluation(), self.joint
        both = Sheet(group="axial force with moment", clause="EN 1993-1-8 7.6(5)", N_Rd=self.N_Rd, M_Rd=self.M_Rd)
        # Shear in a skew brace presses on the flange too.
        pull = Sheet(group="axial force", clause="statics", N=np.abs(forces.N), Vz=np.abs(forces.Vz))
        M, tan = np.abs(forces.My), math.tan(abs(joint.slope))
        N = pull.compute("N,Ed", "{N} + {Vz} × {tanφ}", unit="N", source="φ is the slope", tanφ=tan)
        total = both.compute("u", "{N,Ed} / {N,Rd} + {M,Ed} / {M,Rd}", N_Ed=N, M_Ed=M)
        result.trials += [
            Trial("axial", self.axial, N, self.N_Rd, "N", [pull]),
            Trial("moment_in_plane", self.moment, M, self.M_Rd, "Nmm"),
            Trial("moment_axial", both, total, 1.0, "-", [pull], component=lambda _: self.moment.group),
            *self.detailing,
        ]
        if (a := joint.weld.throat) is not None:
            effective = self._effective_weld(forces, a, N)
            result.trials += [*self.weld_group(forces, a), effective]
            u = effective.demand / self.fw
            result.notes.append(parts.brittle_welds("7.3.1", self._undersized & (u > total), u))
        s, face = joint.chord.section, on_face(forces, joint.slope)
        self._add_node(forces, face.N, result)
        bw = hollow_to_h.web_width(self.h1, self.t1, self.theta, s.tf, s.r)
        result.notes.append(parts.unknown_web_welds(joint.chord, bw, np.abs(face.N), self.annex))
        twist = out_of_plane.flange_torsion(
            s.b, s.tf, s.tw, self.h1, self.b1, joint.chord.steel.fy, self.annex.gamma_M0, 2
        )
        reference, why = min(twist, self.M_Rd), "EN 1993-1-8 has no rule for it on an I chord"
        result.notes += uncovered("an out-of-plane moment", face.Mop, reference, self.options.negligible, why)
        result.support_torque = np.asarray(out_of_plane.column_torque(face.Mop, forces.Vy, s.h / 2))
        return result

    def _add_node(self, forces: Batch, pull: Floats, result: Evaluation) -> None:
        """What depends on the type of joint that the forces make, and on their sense."""
        joint, s, wall = self.joint, self.joint.chord.section, max(self.h1, self.b1)
        node = ChordNode(joint.chord, self.h1, joint.slope, self.factor, self.annex, forces, pull)
        if joint.beside:
            node.add_second_brace(joint.beside, self.axial.value("Nweb,Rd"), self.options.negligible, result)
        area, modulus = joint.brace.section.A, parts.moduli(joint.brace, joint.turned)[0]
        pressed = forces.N / area - np.abs(forces.My) / modulus < 0
        slender = (wall - 3 * self.t1) / self.t1 > 38 * epsilon(joint.brace.steel.fy)
        slender_web = parts.straight_web(s) / s.tw > 33 * epsilon(joint.chord.steel.fy)
        breaches = {
            "the brace's walls are too slender for compression": pressed & slender,
            "the brace of a T, Y or gap joint is not square": (node.shares.X < 0.5) & (abs(self.h1 - self.b1) >= 1),
            "the chord's web of an X joint is not of class 1": (node.shares.X > 0.5) & (pull < 0) & slender_web,
        }
        result.notes += [Note(f"{text}, {_OUTSIDE}", where, code=Code.NOT_COVERED) for text, where in breaches.items()]

    def _weld_sheet(self, title: str, a: float) -> Sheet:
        sheet = Sheet(group=title, clause=_WELD, a=a, B=self.b1)
        sheet.show("fw", self.fw)
        return sheet

    def weld_group(self, forces: Batch, a: float) -> list[Trial]:
        """Elastic sharing all round, with the throats folded flat. Each pair of welds takes the shear along it."""
        base, face = self._weld_sheet("", a), on_face(forces, self.joint.slope)
        L = base.compute("L", "{h1} / {sinθ}", unit="mm", h1=self.h1, sinθ=math.sin(self.theta))
        base.use(N=np.abs(face.N), V=np.abs(face.V), Vy=forces.Vy, M=np.abs(forces.My), T=face.T)
        base.compute("Aw", "2 × {a} × ({B} + {L})", unit="mm²")
        base.compute("Iw", "{B} × {a}³ / 6 + {B} × {a} × ({L} + {a})² / 2 + {a} × {L}³ / 6", unit="mm⁴")
        trials = []
        for title, y, shear in (
            ("transverse weld", derive("({L} + {a}) / 2", "mm", L=L, a=a), "{Vy} / (2 × {B})"),
            ("side weld", derive("{L} / 2", "mm", L=L), "{V} / (2 × {L})"),
        ):
            sheet = base.continued()
            sheet.group = title
            sigma = sheet.compute("σ", "{N} / {Aw} + {M} × {y} / {Iw}", unit="MPa", y=y)
            along = sheet.compute("v", shear + " + {T} / (2 × {B} × {L})", unit="N/mm")
            stress = sheet.let("σw", welds.throat_stress(sigma * a, along, a), "MPa", "√(2 × {σ}² + 3 × ({v} / {a})²)")
            trials.append(Trial("weld", sheet, stress, self.fw, "MPa", face.sheets))
        return trials

    def _effective_weld(self, forces: Batch, a: float, N: Floats) -> Trial:
        """The flange bends away, so the pull gathers on peff at the chord's web. The acute side is the weaker."""
        sheet = self._weld_sheet("weld on the effective perimeter", a)
        peff, hz = self.moment.value("peff"), self.moment.value("hz")
        sheet.use(peff=peff, hz=hz, N=N, M=np.abs(forces.My), θ=self.theta, Vy=forces.Vy)
        pull = sheet.compute("f", "({N} / 2 + {M} / {hz}) / {peff}", unit="N/mm")
        stress = welds.throat_stress(pull, forces.Vy / (2 * self.b1), a, self.theta)
        formula = "√({f}² × (1 + 2 × cos({θ} / 2)²) + 3 × ({Vy} / (2 × {B}))²) / {a}"
        sheet.let("σw", stress, "MPa", formula, source="θ in radians")
        return Trial("weld", sheet, stress, self.fw, "MPa")


KIND = JointKind(
    detail=WeldedTubeJoint,
    description="welded tube",
    model=WeldedTubeModel,
    support="chord",
    follows_slope=True,
    partial_factors=(("γM5", "gamma_M5"),),
)
