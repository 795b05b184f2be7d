"""What nominally pinned joints share: forces that contradict them, notched beams, and the supporting member.

EN 1993-1-8 gives only the components. The models are those of Steel Buildings in Europe, Part 5, and SCI P358.
"""

import copy
import math
from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.questions import Code, OpenPoint
from checks.core.result import Facts
from checks.core.sheet import Rule, Sheet, at, derive
from checks.en1993_1_8 import column_web, t_stub, tearing, welds
from checks.en1993_1_8.classification import PINNED_STRENGTH
from checks.joints.batch import Batch, Evaluation, Note, Trial, against, factored_sheet
from checks.joints.components import factors, parts
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.details import JointPlate, Notch, Profile, Steel, Support, Weld
from checks.joints.inputs import JointForces
from checks.joints.outcome import Component, DetailError, NotCoveredError, Properties

GUIDE = "Steel Buildings in Europe, Part 5"
_NOTCH_TOLERANCE = 0.5  # mm
_MOST_SKEW_OF_FILLETS = math.radians(30.5)  # their fusion faces then stand at 60° and 120°, 4.3.2.1
_MOST_SLOPE_OF_NOTCHES = math.radians(15)
_ROUND_WALLS = (10.0, 50.0)  # d0/t0, Table 7.1


class PinnedJoint(Protocol):
    @property
    def beam(self) -> Profile: ...
    @property
    def plate(self) -> JointPlate: ...
    @property
    def support(self) -> Support: ...
    @property
    def top_notch(self) -> Notch | None: ...
    @property
    def bottom_notch(self) -> Notch | None: ...


def web_levels(joint: PinnedJoint) -> tuple[float, float]:
    """The top and bottom of the beam at its end, after any notches."""
    half = joint.beam.section.h / 2
    top, bottom = (notch.depth if notch else 0.0 for notch in (joint.top_notch, joint.bottom_notch))
    if top + bottom >= 2 * half - 2 * joint.beam.section.tf:
        raise DetailError("the notches leave no web")
    return half - top, bottom - half


def support_thickness(support: Support) -> float:
    section = support.profile.section
    parts.require_shape(section, "support", *(("I",) if support.face == "flange" else ("I", "channel", "RHS", "CHS")))
    return section.tf if support.face == "flange" else section.tw


def add_contradictions(
    joint: PinnedJoint, plate: str, hinge: float, negligible: float, forces: Batch, result: Evaluation
) -> Bools:
    """Return where the in-plane moment is more than a pin explains.

    The analysis may have its hinge anywhere from the support's axis to the distance `hinge` from the face. A hinge
    behind the face and one before it give moments of opposite sign. Beyond those, `negligible` is taken of the most
    that a nominally pinned joint resists, 5.2.3.2.
    """
    beam, support = joint.beam, joint.support.profile.section
    to_axis = max(support.h, support.b) / 2 if joint.support.face == "flange" or support.shape != "I" else support.tw
    arm = max(hinge, (to_axis + joint.plate.t) / math.cos(joint.support.skew))
    # A sloping axis meets the hinge above or below the face's origin, which gives N a lever arm too.
    turning = np.abs(forces.Vz) + np.abs(forces.N * math.tan(joint.support.slope))
    in_plane = np.abs(forces.My) - turning * np.where(forces.My * forces.Vz > 0, hinge, arm)
    found = []
    for name, moment, unexplained, modulus in (
        ("a moment", np.abs(forces.My), in_plane, beam.section.Wpl_y),
        ("a weak-axis moment", forces.Mz, forces.Mz - forces.Vy * arm, beam.section.Wpl_z),
    ):
        limit = negligible * PINNED_STRENGTH * modulus * beam.steel.fy
        found.append(unexplained > limit)
        start = f"{name} of {{size:.3g}} kNm in {{combination}}"
        remedy = "release this end in the analysis, or use a moment joint"
        arrives = f"{start} arrives at a {plate}, which is nominally pinned: {remedy}"
        ignored = f"{start} is ignored, as the {plate} is taken to rotate under it"
        result.notes += [
            Note(arrives, found[-1], moment / 1e6, Code.MOMENT_AT_PIN),
            Note(ignored, (unexplained > limit / 100) & ~found[-1], moment / 1e6),
        ]
    return found[0]


def on_skew_face(forces: Batch, support: Support) -> Batch:
    """N normal to the support and Vy along it. The sign of Vy is not known, so it adds to both, and pulls if it can."""
    if not support.skew:
        return forces
    cos, sin, turned = math.cos(support.skew), math.sin(support.skew), copy.copy(forces)
    pull, push = (forces.N * cos + sense * forces.Vy * sin for sense in (1, -1))
    turned.N, turned.Vy = np.where(pull > 0, np.maximum(pull, -push), push), np.abs(forces.N) * sin + forces.Vy * cos
    return turned


def out_of_square(joint: PinnedJoint, weld: Weld) -> list[OpenPoint]:
    support, notched = joint.support, bool(joint.top_notch or joint.bottom_notch)
    points = []
    if weld.throat and support.skew > _MOST_SKEW_OF_FILLETS:
        text = "at a skew above 30° the fillet on the open side cannot be relied on (EN 1993-1-8 4.3.2.1)"
        points.append(OpenPoint(Code.NOT_COVERED, f"{text}: use a butt weld, or check it by other means"))
    if notched and abs(support.slope) > _MOST_SLOPE_OF_NOTCHES:
        text = "the notched beam slopes by more than 15°, and is checked as if level: check it by other means"
        points.append(OpenPoint(Code.NOT_COVERED, text))
    return points


def across_skew_weld(pull: str, support: Support) -> str:
    """The throat of a skew fillet does not lie at 45°, so a force across it counts as a shear, 4.5.3.3."""
    return f"√1.5 × ({pull})" if support.skew else pull


def shear_sheet(title: str, steel: Steel, gross: float, net: float, annex: Annex, bending: bool = False) -> Sheet:
    """The lesser of yield and rupture. The divisor 1.27 allows for the `bending` that goes with the shear."""
    sheet = factored_sheet(f"{title} in shear", GUIDE, annex, Av=gross, Av_net=net, fy=steel.fy, fu=steel.fu)
    sheet.compute("Vg,Rd", "{Av} × {fy} / (" + "1.27 × " * bending + "√3 × {γM0})", unit="N")
    sheet.compute("Vn,Rd", "{Av,net} × {fu} / (√3 × {γM2})", unit="N")
    sheet.compute("V,Rd", "min({Vg,Rd}, {Vn,Rd})", unit="N")
    return sheet


def block_sheet(title: str, steel: Steel, Ant: float, Anv: float, eccentric: bool, annex: Annex) -> Sheet:
    sheet = Sheet(group=f"{title} in block tearing", clause="EN 1993-1-8 3.10.2")
    gammas = annex.gamma_M0, annex.gamma_M2_joints
    sheet.show("V,Rd", tearing.block_tearing(Ant, Anv, steel.fy, steel.fu, *gammas, eccentric))
    return sheet


def weld_trial(sheet: Sheet, pull: str, steel: Steel, annex: Annex) -> Trial:
    """Two fillets, of which the sheet has the throat a, the length L and the shear V. `pull` is the formula of the
    force across one of them, per unit length."""
    f, a, L, V = sheet.compute("f", pull, unit="N/mm"), *map(sheet.value, ("a", "L", "V"))
    stress = welds.throat_stress(f, V / (2 * L), a)
    sheet.let("σw", stress, "MPa", "√(2 × {f}² + 3 × ({V} / (2 × {L}))²) / {a}")
    limit = sheet.show("fw", welds.strength(steel.fu, steel.beta_w, annex.gamma_M2_joints))
    return Trial("weld", sheet, stress, limit, "MPa")


def components(sheets: Iterable[Sheet], symbol: str) -> list[Component]:
    note = "as N" if symbol == "N,Rd" else "as Vz"
    return [Component(sheet.group, sheet.clause, float(sheet.value(symbol)), note=note) for sheet in sheets]


def unit_shear() -> Batch:
    """One row with a shear of 1 N, from which the shear resistance follows."""
    return Batch([JointForces(("",), np.array([[0.0, 0.0, -1.0, 0.0, 0.0, 0.0]]), opposite_Vz=np.zeros(1))])


def pinned_properties(under_unit_shear: Evaluation, bolts: BoltGroup, more: Sequence[Component]) -> Properties:
    """Each check that grows with the shear gives a component, as the shear at which it is used up."""
    found = [
        Component(trial.sheet.group, trial.sheet.clause, at(trial.resistance, 0) / at(trial.demand, 0), note="as Vz")
        for trial in under_unit_shear.trials
        if trial.id != "detailing" and at(trial.demand, 0) > 0 and (trial.where is None or trial.where[0])
    ]
    weakest = min(found, key=lambda component: component.resistance)
    facts: Facts = {"Vj_Rd_kN": weakest.resistance / 1e3, "governing_component": weakest.name}
    classes = {"stiffness_class": "nominally pinned", "strength_class": "nominally pinned"}
    return Properties({**facts, **classes}, (*bolts.components(), *found, *more), pinned=True)


class NotchedEnd:
    """The tee or bare web that notches leave. Bending is elastic, since the tip of the stem may be compressed.

    The moment is taken at the end of the notch, and at least at the distance `reach` of the farthest bolt.
    """

    def __init__(self, joint: PinnedJoint, gap: float, reach: float, annex: Annex) -> None:
        notches = [notch for notch in (joint.top_notch, joint.bottom_notch) if notch]
        self.beam, self.annex, self._notches = joint.beam, annex, notches
        unstable = "the notch is too deep or too long for its stability to be assumed: stiffen or shorten it"
        self.open_points = [] if self._stable() else [OpenPoint(Code.NOT_COVERED, unstable)]
        self.assumptions = ["the notched beam is taken as held against lateral-torsional buckling at its notch"]
        s, (top, bottom) = joint.beam.section, web_levels(joint)
        flange = s.tf if len(notches) == 1 else 0.0
        stem = derive("{h} - {notches} - {tf}", "mm", "depth of the stem", h=s.h, notches=s.h - top + bottom, tf=flange)
        self.Av = derive("{hw} × {tw}", "mm²", hw=stem, tw=s.tw)
        sheet = self.sheet = factored_sheet("notched section", "EN 1993-1-1 6.2", annex, fy=joint.beam.steel.fy)
        sheet.compute("A", "{hw} × {tw} + {b} × {tf}", unit="mm²", hw=stem, tw=s.tw, b=s.b, tf=flange)
        formula = "({tw} × {hw}² / 2 + {b} × {tf} × ({hw} + {tf} / 2)) / {A}"
        sheet.compute("zs", formula, unit="mm", source="centroid from the stem's tip")
        sheet.compute("I", "{tw} × {hw}³ / 3 + {b} × (({hw} + {tf})³ - {hw}³) / 3 - {A} × {zs}²", unit="mm⁴")
        sheet.compute("Wel", "{I} / {zs}", unit="mm³")
        sheet.compute("Wz", "({hw} × {tw}² + {tf} × {b}²) / 6", unit="mm³")
        tip = top if joint.top_notch else -bottom
        sheet.compute("e", "|{tip} - {zs}|", unit="mm", source="centroid to the beam's axis", tip=tip)
        length = max(notch.length for notch in notches)
        sheet.compute("arm", "max({zbolt}, {gap} + {ln})", unit="mm", zbolt=reach, gap=gap, ln=length)

    def _stable(self) -> bool:
        """The limits on depth and length within which local buckling needs no check."""
        s, fy = self.beam.section, self.beam.steel.fy
        slenderness, deepest = s.h / s.tw, s.h / (2 if len(self._notches) == 1 else 5)
        factor = 160_000 if fy <= 275 else 110_000 * min(355 / fy, 1.0) ** 1.5
        longest = s.h * min(1.0, factor / slenderness**3)
        return all(max(n.depth - deepest, n.length - longest) <= _NOTCH_TOLERANCE for n in self._notches)

    def trials(self, forces: Batch) -> list[Trial]:
        sheet, V = self.sheet.continued(), np.abs(forces.Vz)
        shear = Sheet(group="notched section in shear", clause="EN 1993-1-1 6.2.6")
        Vpl = shear.show("V,Rd", tearing.shear_resistance(self.Av, self.beam.steel.fy, self.annex.gamma_M0))
        sheet.use(N=np.abs(forces.N), Vz=V, Vy=forces.Vy, V_Rd=float(Vpl))
        sheet.compute("σ", "{N} / {A} + ({Vz} × {arm} + {N} × {e}) / {Wel} + {Vy} × {arm} / {Wz}", unit="MPa")
        m, v = sheet.compute("m", "{σ} × {γM0} / {fy}"), sheet.compute("v", "{Vz} / {V,Rd}")
        # The factor on the load at which m = 1 - (2v - 1)², which holds from v = 0.5 on.
        u = np.maximum(m, 4 * v**2 / np.maximum(4 * v - np.minimum(m, 2 * v), 1e-30))
        sheared = Rule("max({m}, 4 × {v}² / (4 × {v} - min({m}, 2 × {v})))", where=v > 0, source="6.2.8")
        sheet.let("u", u, "-", sheared, "{m}", source="6.2.8")
        return [against("notch", shear, V), Trial("notch", sheet, u, 1.0, "-")]


def notched_end(joint: PinnedJoint, gap: float, reach: float, annex: Annex) -> NotchedEnd | None:
    return NotchedEnd(joint, gap, reach, annex) if joint.top_notch or joint.bottom_notch else None


def _wall_width(support: Support) -> float:
    """The flat width of the wall that bends. Which wall of a tube it is is not known, so the wider is taken."""
    s = support.profile.section
    if s.shape == "RHS":
        return derive("max({h}, {b}) - 3 × {t}", "mm", h=s.h, b=s.b, t=s.tw)
    return s.b if support.face == "flange" else parts.straight_web(s)


def web_under_flange(support: Support, length: float, annex: Annex) -> Sheet:
    """`N_Rd` of the web, under a force on this length of its flange. An end of the support cuts the spread short."""
    s, fy = support.profile.section, support.profile.steel.fy
    room = support.top - support.bottom if support.upright else math.inf
    near = min(support.top, -support.bottom) if support.upright else support.side
    sheet = factored_sheet("supporting web under the flange", "EN 1993-1-8 6.2.6.2", annex, tw=s.tw, fy=fy)
    beff = sheet.compute("beff", "{h} + 5 × ({tf} + {r})", unit="mm", h=length, tf=s.tf, r=s.r)
    if (cut := min(beff / 2 + max(near, 0.0), room)) < beff:
        beff = sheet.given("beff,end", cut, "mm", "cut short by the support's end")
        sheet.use(beff=beff)
    omega = factors.shear_interaction(sheet, 1.0, column_web.interaction_bounds(beff, s.tw, parts.shear_area(s)))
    rho = sheet.show("ρ", factors.web_buckling(beff, parts.straight_web(s), s.tw, fy))
    resistance = column_web.compression(omega, 0.7, rho, beff, s.tw, fy, annex.gamma_M0, annex.gamma_M1)
    formula = "{ω} × 0.7 × {beff} × {tw} × {fy} × min(1 / {γM0}, {ρ} / {γM1})"
    sheet.let("N,Rd", resistance, "N", formula, source="kwc = 0.7")
    return sheet


def _round_wall(support: Support, height: float, annex: Annex) -> Sheet:
    """Under a plate along the tube. An end within a diameter of it halves the resistance, as for a flat wall."""
    s = support.profile.section
    if not (support.upright and _ROUND_WALLS[0] <= s.h / s.tw <= _ROUND_WALLS[1]):
        raise NotCoveredError("EN 1993-1-8 Table 7.3 needs the plate along a round tube with d/t from 10 to 50")
    sheet = Sheet(group="round wall in bending", clause="EN 1993-1-8 Table 7.3", t=s.tw, γM5=annex.gamma_M5)
    sheet.use(fy=support.profile.steel.fy, k=2.5 if min(support.top, -support.bottom) < height / 2 + s.h else 5.0)
    sheet.compute("η", "min({h} / {d}, 4)", h=height, d=s.h)
    sheet.compute("N,Rd", "{k} × {fy} × {t}² × (1 + 0.25 × {η}) / {γM5}", unit="N")
    return sheet


def support_axial(support: Support, height: float, width: float, d0: float, annex: Annex) -> Sheet:
    """`N_Rd` under a push or pull on a patch of this height and width. `d0` is that of any bolt holes at its edges."""
    fy = support.profile.steel.fy
    if support.face == "flange" and support.upright:
        return web_under_flange(support, height, annex)
    if support.profile.section.shape == "CHS":
        return _round_wall(support, height, annex)
    # A yield-line mechanism between clamped edges; a beam's flanges do not clamp its web, which halves it, and so does
    # an end of the support within the pattern.
    t, d = support_thickness(support), _wall_width(support)
    along, across = (height, width) if support.upright else (width, height)
    to_end = min(support.top, -support.bottom) if support.upright else support.side
    k = (8.0 if support.upright else 4.0) / (2 if to_end < (along + d) / 2 else 1)
    sheet = factored_sheet("supporting wall in bending", GUIDE, annex, t=t, fy=fy, k=k)
    sheet.let("mpl", t_stub.plastic_moment(1.0, t, fy, annex.gamma_M0), "Nmm/mm", "0.25 × {t}² × {fy} / {γM0}")
    sheet.compute("η", "{along} / {d}", source="loaded patch over the wall", along=along, d=d)
    sheet.compute("β", "min({across} / {d}, 0.8)", across=across)
    sheet.compute("γ", "min({d0} / {d}, 0.5)", d0=d0)
    sheet.compute("N,Rd", "{k} × {mpl} / (1 - {β}) × ({η} + 1.5 × √((1 - {β}) × (1 - {γ})))", unit="N")
    return sheet


def shear_on_support(support: Support, forces: Batch, result: Evaluation) -> Floats:
    """The shear that the supporting web takes from both sides."""
    if not support.shared:
        return np.abs(forces.Vz)
    other = forces.optional("opposite_Vz")
    text = "the shear of the beam on the other side of the web is not known: give that beam forces too"
    result.notes.append(Note(text, np.isnan(other), code=Code.FORCES_INCOMPLETE))
    return np.abs(forces.Vz) + np.abs(np.nan_to_num(other))
