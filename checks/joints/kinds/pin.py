"""A pin through one lug between two others (3.13)."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.figure import Figure, Trace
from checks.core.questions import Code, OpenPoint
from checks.core.result import Facts
from checks.core.sheet import Rule, Sheet
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Note, Trial, against, factored_sheet, uncovered
from checks.joints.components import laps, parts, pinned, scope
from checks.joints.details import Detail, Steel, Weld
from checks.joints.inputs import Options
from checks.joints.kind import JointKind
from checks.joints.outcome import DetailError, Properties
from checks.steel import E

_TABLE = "EN 1993-1-8 Table 3.10"
_GAMMA_M6_SER = 1.0  # recommended, Table 2.1
_CANTILEVER = 2.0  # buckling length factor of a lug


@dataclass(frozen=True, slots=True)
class Lug:
    """`end` and `side` run from the EDGE of the hole to the lug's end and to its nearer side.

    Its root is `length` from the pin's centre and `width` wide, with `weld` across it on both sides.
    """

    t: float
    steel: Steel
    end: float
    side: float
    length: float
    width: float
    weld: Weld


@dataclass(frozen=True, slots=True)
class PinJoint(Detail):
    """A solid pin along the member's y, in holes of `d0`. The forces are those at the pin.

    `gap` is the clear distance on each side of the middle lug. `roots_checked` says that the parts which the lugs are
    welded to have been shown to take their forces, as these rules end at the welds.
    """

    kind: ClassVar[str] = "pin"
    d: float
    d0: float
    steel: Steel
    middle: Lug
    outer: Lug
    gap: float
    replaceable: bool = False
    roots_checked: bool = False


class PinModel(Model):
    def __init__(self, joint: PinJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        self.lugs = (("middle lug", joint.middle, 1), ("outer lug", joint.outer, 2))
        scope.require_sizes(diameter_of_the_pin=joint.d)
        for _, lug, _ in self.lugs:
            scope.require_sizes(
                thickness=lug.t, end_distance=lug.end, side_distance=lug.side, width=lug.width, length=lug.length
            )
        if joint.d0 < joint.d or joint.gap < 0:
            raise DetailError("the pin is larger than its hole, or the gap is negative")
        self.detailing = parts.throat_trials([joint.middle.weld, joint.outer.weld], annex)
        text = "the parts that the lugs are welded to are not checked: check them by other means, and state that"
        self.open_points = [] if joint.roots_checked else [OpenPoint(Code.LUG_ROOTS, text)]
        unit = scope.unit_force("N")
        found = scope.resistances(Evaluation(trials=self._ultimate(unit)), "as N")
        weakest = min(found, key=lambda component: component.resistance)
        facts: Facts = {"Nj_t_Rd_kN": weakest.resistance / 1e3, "governing_component": weakest.name}
        self.properties = Properties({**facts, "stiffness_class": "nominally pinned"}, tuple(found), pinned=True)

    def _sheet(self, title: str, forces: Batch) -> Sheet:
        joint = self.joint
        sheet = factored_sheet(
            title, _TABLE, self.annex, d=joint.d, d0=joint.d0, fyp=joint.steel.fy, fup=joint.steel.fu
        )
        sheet.use(a=joint.outer.t, b=joint.middle.t, c=joint.gap, γM6=_GAMMA_M6_SER, E=E)
        sheet.compute("F", "√({N}² + {V}²)", unit="N", N=np.abs(forces.N), V=np.abs(forces.Vz))
        return sheet

    def _bent(self, title: str, forces: Batch) -> Sheet:
        sheet = self._sheet(title, forces)
        sheet.compute("M,Ed", "{F} × ({b} + 4 × {c} + 2 × {a}) / 8", unit="Nmm", clause="EN 1993-1-8 Figure 3.11")
        sheet.compute("Wel", "π × {d}³ / 32", unit="mm³")
        return sheet

    def _borne(self, name: str, lug: Lug, count: int, forces: Batch) -> Sheet:
        sheet = self._sheet(f"{name} in bearing", forces)
        sheet.compute("Fb,Ed", "{F} / {k}", unit="N", k=count, t=lug.t, fy=min(lug.steel.fy, self.joint.steel.fy))
        return sheet

    def _ultimate(self, forces: Batch) -> list[Trial]:
        pin = self._bent("pin in shear and bending", forces)
        pin.compute("Fv,Rd", "0.6 × π × {d}² / 4 × {fup} / {γM2}", unit="N")
        pin.compute("M,Rd", "1.5 × {Wel} × {fyp} / {γM0}", unit="Nmm")
        trials = [scope.usage("pin", pin, "√(({M,Ed} / {M,Rd})² + ({F} / (2 × {Fv,Rd}))²)")]
        for name, lug, count in self.lugs:
            bearing = self._borne(name, lug, count, forces)
            bearing.compute("Fb,Rd", "1.5 × {t} × {d} × {fy} / {γM0}", unit="N")
            eye = factored_sheet(
                f"{name} round the hole", "EN 1993-1-8 Table 3.9", self.annex, d0=self.joint.d0, k=count
            )
            pull = eye.compute(
                "F,Ed", "√({Nt}² + {V}²) / {k}", unit="N", Nt=np.maximum(forces.N, 0), V=np.abs(forces.Vz)
            )
            eye.use(a=lug.end, c=lug.side, t=lug.t, fy=lug.steel.fy)
            eye.compute("F,Rd", "2 × {t} × {fy} / {γM0} × max(min({a} - 2 × {d0} / 3, {c} - {d0} / 3), 0)", unit="N")
            trials += [against("bearing", bearing, bearing.value("Fb,Ed")), against("lug", eye, pull)]
            trials += self._root(name, lug, count, forces)
        return trials

    def _root(self, name: str, lug: Lug, count: int, forces: Batch) -> list[Trial]:
        """Either outer lug may take all of a sideways force."""
        base = factored_sheet(
            "", "EN 1993-1-1 6.2.1, 6.3.1", self.annex, L=lug.width, t=lug.t, fy=lug.steel.fy, l=lug.length
        )
        base.use(N=np.abs(forces.N) / count, V=np.abs(forces.Vz) / count, Vy=forces.Vy)
        sheet = base.continued()
        sheet.group = f"{name} at its root"
        sheet.use(χ=laps.strut_factor(_CANTILEVER, lug.length, lug.t, lug.steel.fy))
        sheet.compute("fN", Rule("{χ} × {fy} / {γM1}", where=forces.N < 0), "{fy} / {γM0}", unit="MPa")
        sheet.compute("m", "4 × {l} × ({V} / {L} + {Vy} / {t}) × {γM0} / ({L} × {t} × {fy})")
        formula = "√(({N} / ({L} × {t} × {fN}) + {m})² + 3 × ({V} × {γM0} / ({L} × {t} × {fy}))²)"
        trials = [scope.usage("plate_bending", sheet, formula)]
        if lug.weld.throat is not None:
            base.group, base.clause = f"{name} weld", "EN 1993-1-8 4.5.3.2"
            base.use(a=lug.weld.throat)
            pull = "({N} + {Vy}) / (2 × {L}) + 3 × {V} × {l} / {L}² + {Vy} × {l} / ({L} × ({t} + {a}))"
            trials.append(pinned.weld_trial(base, pull, lug.steel, self.annex))
        return trials

    def _add_service(self, forces: Batch, result: Evaluation) -> None:
        pin = self._bent("replaceable pin in bending", forces)
        resistance = pin.compute("M,Rd,ser", "0.8 × {Wel} × {fyp} / {γM6}", unit="Nmm")
        found = [(pin, pin.value("M,Ed"), resistance, "Nmm")]
        for name, lug, count in self.lugs:
            bearing = self._borne(name, lug, count, forces)
            contact = bearing.continued()
            resistance = bearing.compute("Fb,Rd,ser", "0.6 × {t} × {d} × {fy} / {γM6}", unit="N")
            formula = "0.591 × √({E} × {Fb,Ed} × ({d0} - {d}) / ({d}² × {t}))"
            stress = contact.compute("σh,Ed", formula, unit="MPa", clause="EN 1993-1-8 (3.15)")
            limit = contact.compute("fh,Rd", "2.5 × {fy} / {γM6}", unit="MPa")
            found += [(bearing, bearing.value("Fb,Ed"), resistance, "N"), (contact, stress, limit, "MPa")]
        result.trials += [Trial("pin_service", *sides, where=forces.service, any_state=True) for sides in found]
        text = "a replaceable pin needs forces in service: add an SLS combination"
        result.notes.append(Note(text, ~forces.anywhere(forces.service), code=Code.FORCES_INCOMPLETE))

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, result = self.joint, Evaluation(trials=[*self._ultimate(forces), *self.detailing])
        if joint.replaceable:
            self._add_service(forces, result)
        lug, share, why = joint.middle, self.options.negligible, "a pin is checked for forces across it only"
        in_plane = lug.t * lug.width**2 / 4 * lug.steel.fy
        sideways = 1.5 * lug.t * joint.d * min(lug.steel.fy, joint.steel.fy) * (lug.t + joint.outer.t) / 2
        result.notes += uncovered("a moment about the pin", np.abs(forces.My), in_plane, share, "the pin is a hinge")
        result.notes += uncovered("a moment across the pin", forces.Mx + forces.Mz, sideways, share, why)
        return result


def _sketch(joint: PinJoint) -> tuple[Figure, ...]:
    middle, outer, radius = joint.middle, joint.outer, joint.d0 / 2
    near = middle.t / 2 + joint.gap
    far = near + outer.t
    traces = (
        sketch.box("middle lug", -middle.end - radius, middle.length, -middle.t / 2, middle.t / 2),
        *(sketch.box("outer lug", -outer.length, outer.end + radius, s * near, s * far) for s in (1, -1)),
        sketch.box("pin", -joint.d / 2, joint.d / 2, -far, far, "fill"),
        Trace(f"{joint.d:g}", ((-joint.d / 2, 1.3 * far), (joint.d / 2, 1.3 * far)), "dimension"),
    )
    return (Figure("Pin", traces, "x [mm]", "y [mm]", to_scale=True),)


KIND = JointKind(
    detail=PinJoint,
    description="pin",
    model=PinModel,
    support="none",
    faces=("flange", "web"),
    pinned=True,
    follows_slope=True,
    size=lambda joint: f"Ø{joint.d:g}",
    sketch=_sketch,
)
