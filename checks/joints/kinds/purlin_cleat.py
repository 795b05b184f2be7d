"""A cleat that stands on a rafter's flange and is bolted to a purlin's web. It is a cantilever in both directions."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.figure import Figure
from checks.core.result import Facts
from checks.core.sheet import Rule, Sheet
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, against, factored_sheet
from checks.joints.components import laps, parts, pinned, scope, support_face
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Bolt, Detail, JointPlate, Profile, Steel, Support, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind
from checks.joints.outcome import DetailError, NotCoveredError, Properties

_THINNEST_PLY = 3.0  # mm; below it, EN 1993-1-3 has the rules for bolts
_CANTILEVER = 2.0  # buckling length factor


@dataclass(frozen=True, slots=True)
class Foot:
    """The bolted leg of an angle: `leg` long, with two bolts `gauge` apart, one each side of the rafter's web and
    `back_mark` from the heel. `r` is the root radius."""

    leg: float
    back_mark: float
    gauge: float
    r: float


@dataclass(frozen=True, slots=True)
class PurlinCleatJoint(Detail):
    """The forces are all that the purlin, or both that meet here, put on the cleat, in the purlin's axes at its axis.

    The cleat is `width` along the purlin and `height` above the flange, and is centred on the rafter's web. Bolts are
    at `heights` above the flange on `lines` from the cleat's middle. `axis` is the height of the purlin's axis, and
    `to_end` the distance from a bolt to the purlin's nearest end. `foot` is a weld along both faces, or a bolted leg.
    """

    kind: ClassVar[str] = "purlin-cleat"
    purlin: Profile
    rafter: Profile
    width: float
    height: float
    t: float
    steel: Steel
    bolt: Bolt
    heights: tuple[float, ...]
    lines: tuple[float, ...]
    axis: float
    to_end: float
    foot: Weld | Foot


class PurlinCleatModel(Model):
    def __init__(self, joint: PurlinCleatJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, s, rafter = joint, annex, joint.purlin.section, joint.rafter.section
        parts.require_shape(rafter, "rafter", "I")
        if s.shape in ("CHS", "RHS", "round") or not joint.heights or len(joint.heights) * len(joint.lines) < 2:
            raise NotCoveredError("a purlin cleat needs an open section, and at least two bolts in its web")
        side = joint.width / 2 - max(map(abs, joint.lines))
        cleat = Ply("cleat", joint.t, joint.steel, joint.height - max(joint.heights), side)
        web = Ply(
            "purlin web",
            s.tw,
            joint.purlin.steel,
            s.h / 2 - max(abs(z - joint.axis) for z in joint.heights),
            joint.to_end,
        )
        self.bolts = BoltGroup(joint.bolt, joint.heights, joint.lines, (cleat, web), annex, lap=True)
        self.detailing = self.bolts.spacing_trials(options.exposed)
        self.root = min(joint.width, rafter.b)
        if isinstance(foot := joint.foot, Foot):
            scope.require_clearances(root_radius=foot.r)
            plies = (
                Ply("foot", joint.t, joint.steel, (joint.width - foot.gauge) / 2, foot.leg - foot.back_mark),
                Ply("rafter flange", rafter.tf, joint.rafter.steel, (rafter.b - foot.gauge) / 2, math.inf),
            )
            self.fixings = BoltGroup(joint.bolt, (-foot.gauge / 2, foot.gauge / 2), (0.0,), plies, annex)
            self.detailing += self.fixings.spacing_trials(options.exposed)
            if foot.back_mark <= joint.t + foot.r or foot.gauge <= rafter.tw + 2 * rafter.r:
                raise DetailError("the foot's bolts clash with the cleat's root or the rafter's web")
        else:
            self.detailing += parts.throat_trials([foot], annex)
        self.open_points = scope.outside(
            "EN 1993-1-8", {"the purlin's web is thinner than 3 mm": s.tw >= _THINNEST_PLY}
        )
        found = scope.resistances(self.evaluate(pinned.unit_shear()), "as Vz")
        weakest = min(found, key=lambda component: component.resistance)
        facts: Facts = {"Vj_Rd_kN": weakest.resistance / 1e3, "governing_component": weakest.name}
        self.properties = Properties({**facts, "stiffness_class": "nominally pinned"}, tuple(found), pinned=True)

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, group, annex = self.joint, self.bolts, self.annex
        loads = factored_sheet("forces at the cleat's foot", "statics", annex, a0=joint.axis, t=joint.t, L=self.root)
        loads.use(P=np.abs(forces.Vz), Pt=np.maximum(forces.Vz, 0), H=np.abs(forces.N), Vy=forces.Vy, fy=joint.steel.fy)
        loads.use(T=forces.Mx, My=np.abs(forces.My), Mz=forces.Mz, tw=joint.purlin.section.tw, ex=abs(group.centre[1]))
        loads.compute("Mi", "{My} + {H} × {a0} + {P} × {ex}", unit="Nmm", source="in the cleat's plane")
        loads.compute("Mo", "{T} + {Vy} × {a0} + {P} × ({t} + {tw}) / 2", unit="Nmm", source="out of it")
        result = Evaluation([loads], [*self.detailing])
        inputs = {name: loads.value(name) for name in ("P", "H", "My")}
        share = group.share("{P}", "{H}", "{My} + {H} × {e}", e=joint.axis - group.centre[0], **inputs)
        one = _titled(loads, "tension in one bolt", "statics")
        one.use(
            e1=group.plies[0].e_along, e2=group.plies[0].e_across, n=group.count, e=abs(joint.axis - group.centre[0])
        )
        Ft_Ed = one.compute("Ft,Ed", "({Vy} + ({T} + {Vy} × {e}) / {e1} + {Mz} / {e2}) / {n}", unit="N")
        result.trials += [group.shear_trial(share, Ft_Ed, [one]), *group.tension_trials(Ft_Ed, [one])]
        group.add_bearing_and_slip(result, forces, share, forces.Vy)
        result.trials.append(
            against(
                "block_tearing", laps.pulled_block(group.plies[0], group, joint.heights, joint.lines), loads.value("Pt")
            )
        )
        sheet = _titled(loads, "cleat as a cantilever", "EN 1993-1-1 6.2.1, 6.3.1")
        sheet.use(χ=laps.strut_factor(_CANTILEVER, group.centre[0], joint.t, joint.steel.fy))
        sheet.use(Anet=laps.net_area(joint.t, joint.width, len(joint.lines), group.d0), fu=joint.steel.fu)
        pushed = Rule("{χ} × {L} × {t} × {fy} / {γM1}", where=forces.Vz < 0)
        sheet.compute("P,Rd", pushed, "min({L} × {t} × {fy} / {γM0}, 0.9 × {Anet} × {fu} / {γM2})", unit="N")
        sheet.compute("m", "4 × ({Mi} / {L} + {Mo} / {t}) × {γM0} / ({L} × {t} × {fy})")
        sheet.compute("v", "√3 × ({H} + {Vy} + 2 × {Mz} / {t}) × {γM0} / ({L} × {t} × {fy})")
        result.trials.append(scope.usage("plate_bending", sheet, "√(({P} / {P,Rd} + {m})² + {v}²)"))
        if isinstance(joint.foot, Foot):
            self._add_bolted_foot(joint.foot, forces, loads, result)
        else:
            self._add_welded_foot(joint.foot, loads, result)
        under = pinned.web_under_flange(Support(joint.rafter, "flange", True), joint.t, annex)
        result.trials.append(against("support_axial", under, loads.value("P")))
        result.notes.append(parts.unknown_web_welds(joint.rafter, under.value("beff"), loads.value("P"), annex))
        result.support_torque = loads.value("Mi") + np.abs(forces.N) * joint.rafter.section.h / 2
        return result

    def _add_welded_foot(self, weld: Weld, loads: Sheet, result: Evaluation) -> None:
        """The flange bends away, so the force gathers on the width of 4.10."""
        joint, s = self.joint, self.joint.rafter.section
        sheet = _titled(loads, "cleat across the flange", "EN 1993-1-8 4.10")
        sheet.compute("k", "min({tf} × {fyf} / ({t} × {fy}), 1)", tf=s.tf, fyf=joint.rafter.steel.fy)
        sheet.compute("beff", "min({twr} + 2 × {r} + 7 × {k} × {tf}, {L})", unit="mm", twr=s.tw, r=s.r)
        seam = _titled(sheet, "cleat weld", "EN 1993-1-8 4.5.3.2")
        result.trials.append(
            scope.usage("support_axial", sheet, "({P} + 4 × {Mi} / {beff}) × {γM0} / ({beff} × {t} × {fy})")
        )
        if weld.throat is not None:
            seam.use(a=weld.throat, V=loads.value("H"))
            pull = "({P} + 6 × {Mi} / {beff}) / (2 × {beff}) + {Mo} / ({L} × ({t} + {a}))"
            pull += " + ({Vy} + 6 × {Mz} / {L}) / (2 × {L})"
            trial = pinned.weld_trial(seam, pull, parts.weaker(joint.steel, joint.rafter.steel), self.annex)
            plate = JointPlate(joint.height, 0.0, joint.width, joint.t, joint.steel)
            broken = support_face.across_flange(
                Support(joint.rafter, "flange", False), plate, weld, self.root, self.annex
            )[1]
            used = np.asarray(trial.demand / trial.resistance)
            result.trials.append(trial)
            result.notes.append(parts.brittle_welds("4.10", np.full(used.shape, bool(broken)), used))

    def _add_bolted_foot(self, foot: Foot, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        """The foot tips about its toe or its heel, whichever pulls more on the bolts."""
        group, rafter = self.fixings, self.joint.rafter
        one = _titled(loads, "tension in one bolt of the foot", "statics")
        one.use(g=foot.back_mark, e=foot.leg - foot.back_mark, w=foot.gauge, r=foot.r, b=self.joint.width)
        one.compute("Fup", "{Pt} + 2 × {Mi} / {w}", unit="N")
        Ft_Ed = one.compute("Ft,Ed", "({Fup} × (1 + {g} / {e}) + {Mo} / min({e}, {g})) / 2", unit="N")
        share = group.share(
            "{H}", "{Vy}", "{Mz} + {H} × {g}", g=foot.back_mark, **{s: loads.value(s) for s in ("H", "Vy", "Mz")}
        )
        share.group += " of the foot"
        result.trials += [group.shear_trial(share, Ft_Ed, [one]), *group.tension_trials(Ft_Ed, [one])]
        group.add_bearing_and_slip(result, forces, share, loads.value("Pt"))
        leg = _titled(one, "foot in bending", "EN 1993-1-8 6.2.6.6")
        leg.compute("leff", "min({b}, 8 × ({g} - {t}) + 2.5 × {e})", unit="mm")
        result.trials.append(
            scope.usage("plate_bending", leg, "4 × ({Fup} × ({g} - {t}) + {Mo}) × {γM0} / ({leff} × {t}² × {fy})")
        )
        flange = factored_sheet(
            "rafter flange in bending", "EN 1993-1-8 6.2.6.4", self.annex, tf=rafter.section.tf, fy=rafter.steel.fy
        )
        flange.compute("F,Rd", "2 × {tf}² × {fy} / {γM0}", unit="N", source="mode 1 of one bolt, with leff = 4m")
        result.trials.append(against("support_axial", flange, Ft_Ed, [one]))


def _titled(sheet: Sheet, title: str, clause: str) -> Sheet:
    copy = sheet.continued()
    copy.group, copy.clause = title, clause
    return copy


def _sketch(joint: PurlinCleatJoint) -> tuple[Figure, ...]:
    edge, plate = joint.width / 2, JointPlate(joint.height, 0.0, joint.width, joint.t, joint.steel)
    traces = (
        sketch.box("cleat", -edge, edge, 0.0, joint.height),
        *sketch.bolts(joint.lines, joint.heights, (-edge, edge), plate),
    )
    return (Figure("Purlin cleat", traces, "along the purlin [mm]", "above the flange [mm]", to_scale=True),)


KIND = JointKind(
    detail=PurlinCleatJoint,
    description="purlin cleat",
    model=PurlinCleatModel,
    support="none",
    pinned=True,
    follows_slope=True,
    bolts=lambda joint: Bolting(joint.bolt, len(joint.heights) * len(joint.lines) + 2 * isinstance(joint.foot, Foot)),
    size=lambda joint: f"{joint.height:g}x{joint.width:g}x{joint.t:g}",
    sketch=_sketch,
)
