"""A nominally pinned end plate: one of partial depth, or any end plate on a web."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.figure import Figure
from checks.core.formula import joined
from checks.core.sheet import Sheet, derive
from checks.en1993_1_8.bolts import normal_hole
from checks.en1993_1_8.classification import ductile_thickness
from checks.joints import sketch
from checks.joints.batch import Batch, Behind, Evaluation, Model, Trial, against, factored_sheet
from checks.joints.components import parts, pinned, support_face
from checks.joints.components.backing import plate_ply
from checks.joints.components.bolt_group import BoltGroup
from checks.joints.components.t_stubs import Bound, Flange, Run
from checks.joints.components.zone import Limit, distribute, lever_arms, moment_sheet, pull_evenly, row_sheets
from checks.joints.details import BoltRows, Detail, JointPlate, Notch, Profile, Support, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size, sharing_web
from checks.joints.outcome import DetailError

# The guide's allowance for the tension that the beam's rotation puts into the upper bolts.
_SHEAR_LEFT = 0.8


@dataclass(frozen=True, slots=True)
class ShearEndPlateJoint(Detail):
    """A nominally pinned end plate welded to the beam's web: one of partial depth, or any end plate on a web."""

    kind: ClassVar[str] = "partial-depth-end-plate"
    beam: Profile
    plate: JointPlate
    weld: Weld
    bolts: BoltRows
    support: Support
    top_notch: Notch | None = None
    bottom_notch: Notch | None = None


class ShearEndPlateModel(Model):
    def __init__(self, joint: ShearEndPlateJoint, annex: Annex, options: Options) -> None:
        plate, drawn, support, beam = joint.plate, joint.bolts, joint.support, joint.beam.section
        parts.require_shape(beam, "beam", "I", "channel")
        if not drawn.levels:
            raise DetailError("the joint has no bolts")
        d0 = drawn.bolt.d0 or normal_hole(drawn.bolt.d)
        rows = replace(drawn, levels=support_face.rows_on_face(support, drawn.levels, d0))
        self.joint, self.annex, self.options = replace(joint, bolts=rows), annex, options
        cos = math.cos(support.slope)
        top, bottom = (level / cos for level in pinned.web_levels(joint))
        self.top, self.bottom = min(top, plate.top), max(bottom, plate.bottom)  # of the weld
        if self.top <= self.bottom:
            raise DetailError("the end plate misses the beam's web")
        self.length = self.top - self.bottom
        self.full_depth = min(self.top, -self.bottom) > (beam.h / 2 - beam.tf) / cos
        self.on_flange = support.face == "flange" and support.upright
        self.ply = plate_ply("end plate", plate, rows.levels, rows.gauge)
        held = support_face.support_ply(support, rows.levels, rows.gauge, d0)
        self.bolts = BoltGroup(rows.bolt, rows.levels, (-rows.gauge / 2, rows.gauge / 2), (self.ply, held), annex)
        self.detailing = self.bolts.spacing_trials(options.exposed) + parts.throat_trials([joint.weld], annex)
        self.notch = pinned.notched_end(joint, plate.t, 0.0, annex)
        self.open_points = [*(self.notch.open_points if self.notch else ()), *pinned.out_of_square(joint, joint.weld)]
        self.assumptions: list[str] = [*self.notch.assumptions] if self.notch else []
        if lost := len(drawn.levels) - len(rows.levels):
            self.assumptions.append(f"{2 * lost} bolts miss the face of the support, and are left out")
        if all(ply.t > ductile_thickness(rows.bolt.d, self.bolts.fub, ply.steel.fy) for ply in self.bolts.plies):
            self.assumptions.append("the end plate is taken to rotate freely, although it is thicker than 6.4.2 allows")
        height = max(rows.levels) - min(rows.levels)
        self.support_sheet = pinned.support_axial(support, height, rows.gauge, self.bolts.d0, annex)
        self.plate_sheets = self._plate_sheets()
        self.axial_sheet, self.pulled_rows = self._axial()
        axial = pinned.components((self.axial_sheet, self.support_sheet), "N,Rd")
        self.properties = pinned.pinned_properties(self.evaluate(pinned.unit_shear()), self.bolts, axial)

    def _plate_sheets(self) -> list[tuple[str, Sheet]]:
        """Both halves of the plate, by check id. They bend in their own plane if hp < 1.36 times the gauge."""
        plate, rows, d0, annex = self.joint.plate, self.joint.bolts, self.bolts.d0, self.annex
        hp, t, count = plate.top - plate.bottom, plate.t, len(rows.levels)
        inputs = {"hp": hp, "t": t, "n1": count, "d0": d0}
        gross = derive("2 × {hp} × {t}", "mm²", **inputs)
        net = derive("2 × ({hp} - {n1} × {d0}) × {t}", "mm²", **inputs)
        shear = pinned.shear_sheet("end plate", plate.steel, gross, net, annex, True)
        if self.full_depth:
            return [("plate_shear", shear)]
        inputs |= {"e1": self.ply.e_along, "e2": self.ply.e_across, "Σp": max(rows.levels) - min(rows.levels)}
        Ant = derive("2 × {t} × ({e2} - {d0} / 2)", "mm²", **inputs)
        Anv = derive("2 × {t} × ({e1} + {Σp} - ({n1} - 0.5) × {d0})", "mm²", **inputs)
        block = pinned.block_sheet("end plate", plate.steel, Ant, Anv, hp < 1.36 * rows.gauge, annex)
        tw = self.joint.beam.section.tw
        arm = derive("({w} - {tw}) / 2", "mm", w=rows.gauge, tw=tw)
        bending = factored_sheet("end plate bent in its plane", pinned.GUIDE, annex, t=t, hp=hp, fy=plate.steel.fy)
        bending.compute("V,Rd", "2 × {t} × {hp}² / 6 × {fy} / ({arm} × {γM0})", unit="N", arm=arm)
        return [("plate_shear", shear), ("block_tearing", block), ("plate_bending", bending)]

    def _t_stubs(self, sense: int) -> tuple[list[float], list[Limit]]:
        """The levels from the tension side, and the limits of the plate and of a supporting flange on their rows."""
        joint, gauge, method = self.joint, self.joint.bolts.gauge, self.options.mode_1_method
        levels = sorted((sense * level for level in joint.bolts.levels), reverse=True)
        ends = sorted((sense * joint.plate.top, sense * joint.plate.bottom), reverse=True)
        rows, e_min = range(len(levels)), float(min(ply.e_across for ply in self.bolts.plies))
        flange = Flange("end plate", "EN 1993-1-8 6.2.6.5", joint.plate.t, joint.plate.steel, self.bolts, method)
        m = parts.hinge_distance(gauge, joint.beam.section.tw, parts.leg(joint.weld), "leg")
        runs = [Run(flange, levels, rows, (Bound(ends[0]), Bound(ends[1])), m, self.ply.e_across)]
        if self.on_flange:
            s, steel = joint.support.profile.section, joint.support.profile.steel
            flange = Flange("supporting flange", "EN 1993-1-8 6.2.6.4", s.tf, steel, self.bolts, method)
            m = parts.hinge_distance(gauge, s.tw, s.r, "r")
            top, bottom = sorted((sense * joint.support.top, sense * joint.support.bottom), reverse=True)
            runs.append(Run(flange, levels, rows, (Bound(top), Bound(bottom)), m, parts.side_distance(s.b, gauge)))
        return levels, [limit for run in runs for limit in run.limits(e_min)]

    def _axial(self) -> tuple[Sheet, Behind]:
        """Rows that lie to one side of the beam's axis count only as far as the other side balances them."""
        levels, limits = self._t_stubs(1)
        s, fy = self.joint.beam.section, self.joint.beam.steel.fy
        sheet = factored_sheet("end plate and web in tension", "EN 1993-1-8 6.2.6.5", self.annex, tw=s.tw, fy=fy)
        sheet.compute("Fwb,Rd", "{L} × {tw} × {fy} / {γM0}", unit="N", L=self.length)
        forces = pull_evenly(limits, len(levels))
        pulls = {f"Ft{row},Rd": pull for row, pull in enumerate(forces, 1)}
        sheet.use(**pulls, e=abs(self.bolts.centre[0]), h=self.length / 2)
        sheet.compute("ΣFt,Rd", joined(" + ", pulls), unit="N")
        sheet.compute("N,Rd", "min({Fwb,Rd}, {ΣFt,Rd}) / (1 + {e} / {h})", unit="N")
        return sheet, partial(row_sheets, limits, forces, ())

    def _moment_trial(self, forces: Batch, sense: int, where: Bools) -> Trial:
        """What the plate would resist of a moment that it was not made for, turning about its far edge."""
        levels, limits = self._t_stubs(sense)
        centre = (self.bottom if sense > 0 else -self.top) + self.joint.plate.t
        arms = lever_arms(levels, centre)
        pulls = distribute(limits, arms, self.bolts.Bt_Rd)
        sheet = moment_sheet("end plate in bending", dict(enumerate(pulls)), arms)
        Mj_Rd, behind = sheet.value("Mj,Rd"), partial(row_sheets, limits, pulls, arms)
        return Trial("moment_in_plane", sheet, np.abs(forces.My), Mj_Rd, "Nmm", behind, where & (sense * forces.My < 0))

    def evaluate(self, forces: Batch) -> Evaluation:
        result, joint, in_beam = Evaluation(), self.joint, forces
        forces = pinned.on_skew_face(in_beam, joint.support)
        V, N = np.abs(forces.Vz), np.abs(forces.N)
        bent = pinned.add_contradictions(joint, KIND.description, 0.0, self.options.negligible, in_beam, result)
        if bent.any():
            result.trials += [self._moment_trial(forces, sense, bent) for sense in (1, -1)]
        self._add_bolts(forces, result)
        result.trials += [against(check, sheet, V) for check, sheet in self.plate_sheets]
        result.trials += [
            against("axial", self.axial_sheet, N, self.pulled_rows, forces.N > 0),
            *self._web_trials(in_beam),
            *(self.notch.trials(in_beam) if self.notch else ()),
            *self.detailing,
        ]
        s = joint.support.profile.section
        support_face.add_axial(joint.support, self.support_sheet, forces, result, joint.bolts.gauge / max(s.h, s.b))
        along = float(np.ptp(joint.bolts.levels)) if joint.support.upright else joint.bolts.gauge
        support_face.add_web_behind_flange(joint.support, along, self.annex, forces, result)
        return result

    def _add_bolts(self, forces: Batch, result: Evaluation) -> None:
        group, support = self.bolts, self.joint.support

        def share(V: Floats) -> Sheet:
            return group.share("{Vz}", "{Vy}", "{T} + {Vy} × {e}", Vz=V, Vy=forces.Vy, T=forces.Mx, e=group.centre[0])

        # A pull of N_Rd is taken to use the bolts up, through prying.
        own, N_Rd = share(forces.Vz), self.axial_sheet.value("N,Rd")
        tension = Sheet(group="tension in one bolt", clause=pinned.GUIDE, N=forces.N, N_Rd=N_Rd, Bt_Rd=group.Bt_Rd)
        formula = f"max(max({{N}}, 0) / {{N,Rd}} × {{Bt,Rd}}, 1.4 × (1 - {_SHEAR_LEFT}) × {{Ft,Rd}})"
        Ft_Ed = tension.compute("Ft,Ed", formula, unit="N", source="allows for the rotation", Ft_Rd=group.Ft_Rd)
        result.trials.append(group.shear_trial(own, Ft_Ed, [tension]))
        group.add_bearing_and_slip(result, forces, own, forces.N)
        both = pinned.shear_on_support(support, forces, result)
        if support.shared:
            result.trials.append(group.bearing_trial(1, share(both)))
        if not self.on_flange:
            result.trials.append(against("support_shear", self._wall_in_shear(), both))

    def _wall_in_shear(self) -> Sheet:
        rows, t, d0, e1 = self.joint.bolts, self.bolts.plies[1].t, self.bolts.d0, self.ply.e_along
        e1 = min(e1, self.bolts.plies[1].e_along)
        height, count = max(rows.levels) - min(rows.levels), len(rows.levels)
        length = derive("{Σp} + 2 × min({w} / 2, 5 × {d}, {e1})", "mm", Σp=height, w=rows.gauge, d=rows.bolt.d, e1=e1)
        gross = derive("2 × {t} × {L}", "mm²", t=t, L=length)
        net = derive("2 × {t} × ({L} - {n1} × {d0})", "mm²", t=t, L=length, n1=count, d0=d0)
        return pinned.shear_sheet("supporting wall", self.joint.support.profile.steel, gross, net, self.annex)

    def _web_trials(self, forces: Batch) -> Sequence[Trial]:
        """The web and its welds along the plate. Without a hold on the flanges, the web alone takes the torque."""
        joint, L, annex = self.joint, self.length, self.annex
        tw, fy, V = joint.beam.section.tw, joint.beam.steel.fy, np.abs(forces.Vz)
        e = abs(self.top + self.bottom) / 2
        web = factored_sheet("beam web in shear", pinned.GUIDE, annex, L=L, tw=tw, fy=fy, Vy=forces.Vy, T=forces.Mx)
        web.compute("N,eq", "{N} × (1 + 4 × {e} / {L})", unit="N", N=np.abs(forces.N), e=e)
        web.compute("arm", "{L} / 4" if self.full_depth else "{tw} / 2", unit="mm")
        demand = web.compute("V,Ed", "√({Vz}² + {Vy}² + ({T} / {arm})² + {N,eq}² / 3)", unit="N", Vz=V)
        web.compute("V,Rd", "{L} × {tw} × {fy} / (√3 × {γM0})", unit="N")
        trials = [against("web_shear", web, demand)]
        if (a := joint.weld.throat) is not None:
            weld = Sheet(group="web weld", clause="EN 1993-1-8 4.5.3.2", a=a, L=L, V=V, Vy=forces.Vy, T=forces.Mx)
            weld.use(N_eq=web.value("N,eq"))
            steel = parts.weaker(joint.plate.steel, joint.beam.steel)
            pull = pinned.across_skew_weld("({N,eq} + {Vy}) / (2 × {L}) + 3 × {T} / {L}²", joint.support)
            trials.append(pinned.weld_trial(weld, pull, steel, annex))
        return trials


def _sketch(joint: ShearEndPlateJoint) -> tuple[Figure, ...]:
    (top, bottom), tw = pinned.web_levels(joint), joint.beam.section.tw
    return sketch.end_plate(joint.plate, joint.bolts, [sketch.box("beam web", -tw / 2, tw / 2, bottom, top, "fill")])


KIND = JointKind(
    detail=ShearEndPlateJoint,
    description="flexible end plate",
    model=ShearEndPlateModel,
    support="wall",
    faces=("flange", "web"),
    pinned=True,
    follows_skew=True,
    end_plate=True,
    bolts=lambda joint: Bolting(joint.bolts.bolt, 2 * len(joint.bolts.levels)),
    size=lambda joint: plate_size(joint.plate),
    sketch=_sketch,
    with_opposite=sharing_web,
)
