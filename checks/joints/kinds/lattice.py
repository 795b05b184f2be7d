"""A tube welded to a round or rectangular hollow chord (7.4, 7.5). Each brace of a node is one joint."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.figure import Figure, Trace
from checks.core.questions import Code
from checks.core.sheet import Sheet, derive
from checks.en1993_1_1.buckling import CURVE_A, CURVE_C
from checks.en1993_1_8 import hollow_joints, lattice_types, tearing, welds
from checks.en1993_1_8.hollow_joints import Tube
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Note, Trial, uncovered
from checks.joints.components import factors, parts, scope
from checks.joints.components.chord_node import SecondBrace, eccentricity_left_out
from checks.joints.components.support_face import FaceForces, on_face
from checks.joints.details import Detail, Profile, Weld
from checks.joints.inputs import Options
from checks.joints.kind import JointKind
from checks.joints.outcome import Component, NotCoveredError, Properties
from checks.steel import E

_SQUARE = math.radians(0.5)  # the slope up to which a brace stands at 90°
_SLACK = 1.005  # on a ratio of measured sizes


@dataclass(frozen=True, slots=True)
class Neighbour:
    """The other brace on the same face. `slope` is its own, positive if it leans away from this brace.

    `gap` lies between the toes, along the face, and is negative for an overlap. Then `on_top` says that the neighbour
    is the overlapping brace, and `toe_welded` that the hidden toe is welded to the chord.
    """

    brace: Profile
    slope: float
    gap: float
    turned: bool = False
    on_top: bool = False
    toe_welded: bool = False


@dataclass(frozen=True, slots=True)
class LatticeJoint(Detail):
    """The chord runs along the face's z. `slope` and `turned` are as in `PlatedEnd`; `chord_turned` says that the
    brace stands on the wall that is h wide. The brace is centred on the chord, and its end is not flattened.

    `crossed` says that braces stand on the opposite face, and `more_braces` that there is a third on this face or any
    in another plane. `open_end` is the distance from the brace to an end of the chord that has no cap.
    `secondary_moments` says that the node is part of a triangulated girder whose members are at least six depths long
    and are loaded at the nodes, so that moments in its plane may be left out, 5.1.5(3).
    """

    kind: ClassVar[str] = "lattice"
    brace: Profile
    chord: Profile
    weld: Weld
    slope: float = 0.0
    turned: bool = False
    chord_turned: bool = False
    beside: Neighbour | None = None
    crossed: bool = False
    more_braces: bool = False
    open_end: float = math.inf
    secondary_moments: bool = False


def _tube(profile: Profile, turned: bool, slope: float = 0.0) -> Tube:
    s = profile.section
    parts.require_shape(s, "brace or chord", "CHS", "RHS")
    if abs(slope) > parts.STEEPEST:
        raise NotCoveredError("EN 1993-1-8 7.1.2 needs 30° or more between brace and chord")
    return Tube(*parts.depth_and_width(s, turned), s.tw, profile.steel.fy, s.shape == "CHS", math.cos(slope))


def _of_class(tube: Tube, number: int) -> bool:
    """Class 1 or 2 in pure compression."""
    if tube.round:
        return tube.b / tube.t <= (50, 70)[number - 1] * 235 / tube.fy
    return max(tube.h, tube.b) / tube.t - 3 <= (33, 38)[number - 1] * math.sqrt(235 / tube.fy)


def _within(low: float, value: float, high: float) -> bool:
    return low / _SLACK <= value <= high * _SLACK


class LatticeModel(Model):
    def __init__(self, joint: LatticeJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        self.chord, self.brace = _tube(joint.chord, joint.chord_turned), _tube(joint.brace, joint.turned, joint.slope)
        beside = joint.beside
        self.other = _tube(beside.brace, beside.turned, beside.slope) if beside else self.brace
        if self.chord.round and not (self.brace.round and self.other.round):
            raise NotCoveredError("the rules for a round chord need round braces")
        if self.brace.b > self.chord.b * _SLACK:
            raise NotCoveredError("the brace is wider than the chord")
        self.gap, self.e = beside.gap if beside else math.inf, 0.0
        self.upper, self.lower = (self.other, self.brace) if beside and beside.on_top else (self.brace, self.other)
        self.overlap = -self.gap * self.upper.sin / self.upper.h
        self.room = (1 - hollow_joints.mean_width_ratio(self.chord, self.brace, self.other)) * self.chord.b
        # A wider gap on a rectangular chord makes two Y joints, Table 7.8.
        self.paired = bool(beside) and (self.chord.round or self.gap <= max(1.5 * self.room, 0.0))
        limits = self._general_limits() | (self._chs_limits() if self.chord.round else self._rhs_limits())
        self.open_points = scope.outside(
            "EN 1993-1-8 section 7", limits | (self._pair_limits(beside) if beside else {})
        )
        self.detailing = parts.throat_trials([joint.weld], annex)
        self.assumptions = ["moments in the girder's plane are left out as secondary (5.1.5)"] * joint.secondary_moments
        self.nominal = self._resistances(scope.unit_force("N", -1.0))
        self.properties = self._properties()

    def _properties(self) -> Properties:
        nominal, joint = self.nominal, self.joint
        types = {"Y": "T or Y joint", "X": "X joint"} | ({"K": "K joint"} if self.paired else {})
        components = [
            Component(name, nominal.clause, float(nominal[f"N{kind},Rd"][0]), note="pushed, on an unstressed chord")
            for kind, name in types.items()
        ]
        own = components[2 if self.paired else int(joint.crossed)]
        return Properties({"Nj_Rd_kN": own.resistance / 1e3, "governing_component": own.name}, tuple(components))

    def _general_limits(self) -> dict[str, bool]:
        """The distance to an open end is that of the standard's second edition, as the first has none."""
        chord, brace, joint = self.chord, self.brace, self.joint
        spread = 2 * math.sqrt(max(1 - brace.b / chord.b, 0.0))
        to_end = chord.b * (max(chord.b / chord.t / 10, 2.5) if chord.round else max(spread, 0.75))
        return {
            "the steel is stronger than S460": max(chord.fy, brace.fy) <= 460,
            "a wall is thinner than 2.5 mm": min(chord.t, brace.t) >= 2.45,
            "the chord's wall is thicker than 25 mm": chord.t <= 25,
            "the node has a third brace on one face, or braces in two planes": not joint.more_braces,
            "the brace is near an open end of the chord": joint.open_end >= to_end,
            "the brace's walls are too slender": _within(0, max(brace.h, brace.b) / brace.t, 50 if brace.round else 35),
        }

    def _chs_limits(self) -> dict[str, bool]:
        chord, most = self.chord, 40 if self.joint.crossed else 50
        return {
            "the brace is less than a fifth of the chord's diameter": _within(0.2, self.brace.b / chord.b, 1),
            f"the chord's d/t is not between 10 and {most}": _within(10, chord.b / chord.t, most),
        }

    def _rhs_limits(self) -> dict[str, bool]:
        chord, brace = self.chord, self.brace
        least = max(0.35, 0.1 + 0.01 * chord.b / chord.t) if self.paired and self.gap >= 0 else 0.25
        low, high = (0.4, 0.8) if brace.round else (least, 1.0)
        return {
            f"the brace is not {low:.2f} to {high:g} times as wide as the chord": _within(low, brace.b / chord.b, high),
            "the chord's walls are too slender": _within(0, max(chord.h, chord.b) / chord.t, 35)
            and _of_class(chord, 2),
            "a tube's h/b is not between 0.5 and 2": all(_within(0.5, t.h / t.b, 2) for t in (chord, brace)),
        }

    def _pair_limits(self, beside: Neighbour) -> dict[str, bool]:
        brace, other, upper, lower = self.brace, self.other, self.upper, self.lower
        angles = math.pi / 2 - abs(self.joint.slope), math.pi / 2 - beside.slope
        limits = {
            "the braces are less than 30° apart": not self.paired
            or math.pi - sum(angles) >= math.pi / 2 - parts.STEEPEST
        }
        if self.paired and all(limits.values()):
            self.e = lattice_types.eccentricity(self.gap, self.chord.h, brace.h, angles[0], other.h, angles[1])
            low, high = lattice_types.ECCENTRICITY_RANGE
            limits["the braces' axes meet too far from the chord's (5.1.5)"] = low <= self.e / self.chord.h <= high
        if self.gap >= 0:
            least = max(brace.t + other.t, 0.0 if self.chord.round else 0.5 * self.room)
            return limits | {f"the gap is less than {least:.0f} mm": self.gap >= least - scope.ROUNDING}
        most = 0.8 if beside.toe_welded else 0.6
        return limits | {
            f"the overlap is not between 25 and {100 * most:.0f} %": _within(0.25, self.overlap, most),
            "the wider or stronger brace lies on top": upper.b <= lower.b and upper.t * upper.fy <= lower.t * lower.fy,
            "the overlapping brace is too narrow": self.chord.round or upper.b >= 0.75 * lower.b,
            "an overlapping pair has a brace wider than deep": brace.h >= brace.b and other.h >= other.b,
            "a round brace overlaps with a rectangular one": brace.round == other.round,
        }

    def _resistances(self, forces: Batch) -> Sheet:
        joint, chord, s, pushed = self.joint, self.chord, self.joint.chord.section, forces.N < 0
        sheet = hollow_joints.joint_sheet(chord, self.brace, self.annex.gamma_M5)
        sheet.group = "chord and brace"
        sheet.clause = "EN 1993-1-8 " + ("Tables 7.2, 7.5" if chord.round else "Tables 7.10 to 7.14")
        self._chord_stress(sheet, forces)
        if chord.round:
            hollow_joints.chs_single(sheet)
            if self.paired:
                hollow_joints.chs_pair(sheet, self.other, self.gap, pushed)
            return sheet
        formula = "3.46 × ({h0} / {t0} - 2) / (√({sinθ}) × π × √({E} / {fy0}))"
        slenderness = derive(formula, h0=chord.h, t0=chord.t, sinθ=self.brace.sin, E=E, fy0=chord.fy)
        sheet.use(χ=factors.buckling_factor(slenderness, CURVE_A if s.forming == "hot-finished" else CURVE_C))
        hollow_joints.rhs_single(sheet, pushed)
        own = joint.brace.section
        moduli = (own.Wpl_z, own.Wpl_y) if joint.turned else (own.Wpl_y, own.Wpl_z)
        hollow_joints.rhs_moments(sheet, *moduli, joint.crossed)
        if joint.beside and self.gap < 0:
            top = joint.beside.brace if joint.beside.on_top else joint.brace
            ratio = own.A * self.brace.fy / (top.section.A * top.steel.fy)
            hollow_joints.rhs_overlap(sheet, self.upper, self.lower, self.overlap, ratio)
        elif self.paired:
            hollow_joints.rhs_gap(sheet, self.other)
        return sheet

    def _chord_stress(self, sheet: Sheet, forces: Batch) -> None:
        """A round chord counts its less compressed side. Each side takes half of the moment from the eccentricity."""
        s, least = self.joint.chord.section, np.nan_to_num(forces.optional("column_N"))
        most = np.fmax(forces.optional("column_N_most"), least)
        My, Mz = (np.abs(np.nan_to_num(forces.optional(name))) for name in ("column_My", "column_Mz"))
        sheet.use(N0=most if self.chord.round else least, My0=My, Mz0=Mz, A0=s.A, Wy=s.Wel_y, Wz=s.Wel_z)
        sheet.use(N0_max=np.maximum(np.abs(least), np.abs(most)), ΔN0=(most - least) * (least < 0), e=abs(self.e))
        sheet.compute("Me", "{ΔN0} × {e} / 2", unit="Nmm", source="on a compressed chord, 5.1.5")
        bending = "{My0} / {Wy} + {Mz0} / {Wz} + {Me} / " + ("{Wz}" if self.joint.chord_turned else "{Wy}")
        if self.chord.round:
            bending = "(√({My0}² + {Mz0}²) + {Me}) / {Wy}"
        sheet.compute(
            "n", f"max({bending} - {{N0}} / {{A0}}, 0) / ({{fy0}} × {{γM5}})", source="the chord's compression"
        )

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, face = self.joint, on_face(forces, self.joint.slope)
        result, sheet = Evaluation(face.sheets), self._resistances(forces)
        pull, push, across = self._others(forces, result)
        shares = lattice_types.classify(face.N, (pull, push), (across,))
        alike = np.where(face.N > 0, pull, np.where(face.N < 0, -push, 0.0))
        sheet.use(N=np.abs(forces.N), Vz=np.abs(forces.Vz), tanφ=math.tan(abs(joint.slope)), Nalike=alike)
        source = "with a brace beside it that acts in the same sense"
        sheet.compute("N,Ed", "{N} + {Vz} × {tanφ} + {Nalike} / {sinθ}", unit="N", source=source)
        terms = {"Y": shares.Y + shares.K * (not self.paired), "X": shares.X} | ({"K": shares.K} if self.paired else {})
        for kind, share in terms.items():
            sheet.given(f"s{kind}", share, "-", f"the share of the force that makes a {kind} joint")
        mixed = " + ".join(f"{{s{kind}}} / max({{N{kind},Rd}}, 1)" for kind in terms)
        axial = sheet.continued()
        N_Rd = axial.compute("N,Rd", f"1 / ({mixed})", unit="N")
        both = axial.continued()
        both.group = "axial force with moments"
        both.use(Mip=np.abs(forces.My) * (not joint.secondary_moments), Mop=face.Mop)
        in_plane = "({Mip} / max({Mip,Rd}, 1))" + "²" * self.chord.round
        total = scope.usage("moment_axial", both, "{N,Ed} / {N,Rd} + " + in_plane + " + {Mop} / max({Mop,Rd}, 1)")
        result.trials += [Trial("axial", axial, sheet.value("N,Ed"), N_Rd, "N"), total, *self.detailing]
        if joint.beside and self.gap >= 0 and not self.chord.round:
            self._add_gap(sheet, face.N, pull, push, result)
        self._add_weld(forces, both.value("u"), result)
        self._add_scope(forces, face, both, shares.K > 0, result)
        if beside := joint.beside:
            angles = math.pi / 2 - beside.slope, math.pi / 2 - abs(joint.slope)
            second, balanced = SecondBrace(self.gap, self.other.h, self.other.t, *angles), shares.K * np.abs(face.N)
            node = joint.chord, self.brace.h, second
            result.notes.append(
                eccentricity_left_out(*node, balanced, forces, self.options.negligible, joint.chord_turned)
            )
        if joint.beside and self.gap < 0 and not joint.beside.toe_welded:
            larger = np.maximum(np.abs(face.N), pull - push)
            loaded = larger > self.options.negligible * self.nominal["NK,Rd"][0]
            unequal = loaded & (np.abs(face.N + pull + push) > 0.2 * larger)
            result.notes.append(scope.not_covered("the braces' forces differ too much for an unwelded toe", unequal))
        return result

    def _others(self, forces: Batch, result: Evaluation) -> tuple[Floats, Floats, Floats]:
        """The pull and the push (negative) of the braces beside this one, and the pull of those opposite."""
        pull, push, across = (forces.optional(name) for name in ("beside_pull", "beside_push", "across_pull"))
        missing = np.isnan(forces.optional("column_N")) | np.isnan(forces.optional("column_My"))
        missing |= (np.isnan(pull + push) & bool(self.joint.beside)) | (np.isnan(across) & self.joint.crossed)
        text = "the forces in the chord or in another brace of the node are not known: give those members forces too"
        result.notes.append(Note(text, missing, code=Code.FORCES_INCOMPLETE))
        pull, push = (np.abs(np.nan_to_num(force)) * bool(self.joint.beside) for force in (pull, push))
        return pull, -push, np.nan_to_num(across)

    def _add_gap(self, joint: Sheet, own: Floats, pull: Floats, push: Floats, result: Evaluation) -> None:
        """Where no brace shears the chord, its axial force is a matter for the member's own check."""
        sheet = joint.continued()
        sheet.group, sheet.clause = "chord in the gap", "EN 1993-1-8 Table 7.12"
        V = sheet.given(
            "V,Ed", np.maximum(np.abs(own), np.maximum(pull, -push)), "N", "the larger brace force across it"
        )
        hollow_joints.rhs_gap_shear(sheet, self.gap, self.brace.round or self.other.round)
        Vpl = sheet.value("Vpl,Rd")
        result.trials.append(Trial("chord_shear", sheet, V, Vpl, "N"))
        left = sheet.continued()
        formula = "{k0} × {fy0} × ({A0} - {Av} + {Av} × √(1 - min({V,Ed} / {Vpl,Rd}, 1)²))"
        N_Rd = left.compute("N0,Rd", formula, unit="N")
        result.trials.append(Trial("chord_gap", left, left.value("N0,max"), N_Rd, "N", where=V > 0))

    def _add_weld(self, forces: Batch, used: Floats, result: Evaluation) -> None:
        """A weld that matches the wall needs no check, 7.3.1(4). For a smaller one, the wall is taken to yield
        somewhere when the joint or the brace reaches its resistance."""
        joint, s, annex = self.joint, self.joint.brace.section, self.annex
        across = parts.fillet_strengths(annex, joint.brace.steel, joint.chord.steel)[0]
        needed = welds.full_strength_throat(self.brace.t, self.brace.fy, annex.gamma_M0, across, 1)
        if (a := joint.weld.throat) is None or a >= needed - parts.THROAT_TOLERANCE:
            return
        sheet = Sheet(group="brace weld", clause="EN 1993-1-8 7.3.1(6)", a=a, ujoint=used, fy=self.brace.fy, A=s.A)
        sheet.use(N=np.abs(forces.N), M=np.abs(forces.My) + forces.Mz, W=min(s.Wel_y, s.Wel_z))
        sheet.given("afull", needed, "mm", "matches the wall")
        trial = scope.usage("weld", sheet, "max({ujoint}, ({N} / {A} + {M} / {W}) / {fy}) × {afull} / {a}")
        missing = (
            f"the weld is not shown to suffice in {{combination}}: give it the {needed:.1f} mm that match the wall"
        )
        scope.add_on_safe_guess(result, trial, missing)

    def _add_scope(self, forces: Batch, face: FaceForces, sheet: Sheet, as_K: Bools, result: Evaluation) -> None:
        joint, share, nominal = self.joint, self.options.negligible, self.nominal
        Mip, Mop, N_Rd = (float(nominal[symbol][0]) for symbol in ("Mip,Rd", "Mop,Rd", "NY,Rd"))
        no_rule = not self.chord.round and (self.brace.round or abs(joint.slope) > _SQUARE)
        ruleless, why = (as_K & self.paired) | no_rule, "EN 1993-1-8 has no rule for it in such a joint"
        overlapped = no_rule or self.gap < 0 or (self.paired and not self.chord.round)
        area = (
            2 * joint.brace.section.A / math.pi
            if self.brace.round
            else parts.shear_area(joint.brace.section, joint.turned)
        )
        Vpl = tearing.shear_resistance(area, self.brace.fy, self.annex.gamma_M0)
        result.notes += [
            *uncovered("an in-plane moment", sheet.value("Mip") * ruleless, Mip, share, why),
            *uncovered("an out-of-plane moment", face.Mop * overlapped, Mop, share, why),
            *uncovered("a torque", face.T, Mop, share, why),
            *scope.uncovered_force("a shear across the chord", forces.Vy, N_Rd, share, why),
            scope.not_covered("the brace's shear is above half its resistance", np.abs(forces.Vz) > Vpl / 2),
        ]
        needed = 1 if not self.chord.round and (self.brace.round or self.gap < 0) else 2
        pressed = forces.N / joint.brace.section.A - (sheet.value("Mip") + forces.Mz) / joint.brace.section.Wel_y < 0
        for name, tube, number, where in (
            ("brace", self.brace, needed, pressed),
            ("chord", self.chord, 2, sheet.value("n") > 0),
        ):
            if not _of_class(tube, number):
                result.notes.append(scope.not_covered(f"the {name} is compressed and is not of class {number}", where))


def _sketch(joint: LatticeJoint) -> tuple[Figure, ...]:
    """The gap is drawn from x = 0 toward the right."""
    h0 = parts.depth_and_width(joint.chord.section, joint.chord_turned)[0]
    braces = [(joint.brace, joint.turned, abs(joint.slope), 0.0, -1)]
    if beside := joint.beside:
        braces.append((beside.brace, beside.turned, beside.slope, beside.gap, 1))
    traces = [sketch.box("chord", -3 * h0, 3 * h0, -h0, 0.0)]
    for profile, turned, slope, toe, way in braces:
        heel = toe + way * parts.depth_and_width(profile.section, turned)[0] / math.cos(slope)
        lean = way * h0 * math.tan(slope)
        traces.append(Trace("brace", ((toe + lean, h0), (toe, 0.0), (heel, 0.0), (heel + lean, h0))))
    if beside:
        traces.append(Trace(f"{beside.gap:.4g}", ((0.0, -h0 / 4), (beside.gap, -h0 / 4)), "dimension"))
    return (Figure("Lattice joint", tuple(traces), "along the chord [mm]", "across it [mm]", to_scale=True),)


KIND = JointKind(
    detail=LatticeJoint,
    description="lattice joint",
    model=LatticeModel,
    support="chord",
    faces=("flange", "web"),
    follows_slope=True,
    partial_factors=(("γM5", "gamma_M5"),),
    sketch=_sketch,
)
