"""One or two angles bolted to a beam's web and to its support. The model is that of Steel Buildings in Europe."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.figure import Figure
from checks.core.sheet import Rule, Sheet, derive
from checks.en1993_1_8 import bolts, t_stub
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, against, factored_sheet
from checks.joints.components import laps, parts, pinned, scope, support_face
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Bolt, Detail, JointPlate, Notch, Profile, Support
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size, sharing_web
from checks.joints.outcome import DetailError, NotCoveredError

_LEAST_DEPTH = 0.6  # of the beam's, for the cleats to hold it against twist


@dataclass(frozen=True, slots=True)
class WebCleatJoint(Detail):
    """`plate` is the leg on the beam's web, from the face to its toe, and `r` the angle's root radius.

    The beam has a bolt at each of `levels` on each of `lines`, which are distances from the face, as is the `gap` to
    its end. The other leg is `support_leg` wide, with bolts at `support_levels` in one line, `back_mark` from the heel.
    """

    kind: ClassVar[str] = "web-cleats"
    beam: Profile
    plate: JointPlate
    r: float
    count: int
    bolt: Bolt
    levels: tuple[float, ...]
    lines: tuple[float, ...]
    gap: float
    support_leg: float
    back_mark: float
    support_levels: tuple[float, ...]
    support: Support
    top_notch: Notch | None = None
    bottom_notch: Notch | None = None


class WebCleatModel(Model):
    """Each cleat takes its share of the forces, against that share of the web's thickness."""

    def __init__(self, joint: WebCleatJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options = joint, annex, options
        plate, s, k, levels, lines = joint.plate, joint.beam.section, joint.count, joint.levels, joint.lines
        parts.require_shape(s, "beam", "I", "channel")
        scope.require_clearances(gap=joint.gap, root_radius=joint.r)
        d0 = joint.bolt.d0 or bolts.normal_hole(joint.bolt.d)
        self.held = support_face.rows_on_face(joint.support, joint.support_levels, d0)
        if k not in (1, 2) or len(levels) < 2 or not lines or len(self.held) < 2:
            raise NotCoveredError("web cleats are one or two angles, with two or more rows of bolts in each leg")
        if min(joint.back_mark, *lines) < plate.t + joint.r / 2 + d0 / 2:
            raise DetailError("the bolts clash with the root of the cleat")
        top, bottom = pinned.web_levels(joint)
        self.hp, self.depth, self.gauge = plate.top - plate.bottom, top - bottom, 2 * joint.back_mark + s.tw
        cleat = Ply("cleat", plate.t, plate.steel, self._to_end(levels), plate.width - max(lines))
        name, end = "half of the beam web" if k == 2 else "beam web", min(top - max(levels), min(levels) - bottom)
        web = Ply(name, s.tw / k, joint.beam.steel, end, min(lines) - joint.gap)
        self.bolts = BoltGroup(joint.bolt, levels, lines, (cleat, web), annex, lap=k == 1)
        leg = Ply(
            "cleat on the support", plate.t, plate.steel, self._to_end(self.held), joint.support_leg - joint.back_mark
        )
        wall = support_face.support_ply(joint.support, self.held, self.gauge, d0)
        self.fixings = BoltGroup(joint.bolt, self.held, (0.0,), (leg, wall), annex)
        self.detailing = [
            trial for group in (self.bolts, self.fixings) for trial in group.spacing_trials(options.exposed)
        ]
        self.notch = pinned.notched_end(joint, joint.gap, max(lines), annex)
        limits = {
            "the cleats are too short to hold the beam against twist": self.hp >= _LEAST_DEPTH * self.depth - 1,
            "the single cleat is so long that it may buckle": k == 2 or self.bolts.centre[1] <= plate.t / 0.15,
        }
        self.open_points = [*scope.outside(pinned.GUIDE, limits), *(self.notch.open_points if self.notch else ())]
        self.assumptions = self.notch.assumptions if self.notch else []
        self.stub = self._t_stub()
        more = pinned.components([self.stub], "N,Rd")
        self.properties = pinned.pinned_properties(self.evaluate(pinned.unit_shear()), self.bolts, more)

    def _to_end(self, levels: tuple[float, ...]) -> float:
        return min(self.joint.plate.top - max(levels), min(levels) - self.joint.plate.bottom)

    def _t_stub(self) -> Sheet:
        """Two cleats are a T-stub. A single one has nothing to hold its heel square, and so only one hinge.

        `q` is the most that prying adds to the bolts' force.
        """
        joint, leg = self.joint, self.fixings.plies[0]
        sheet = factored_sheet(
            "cleats in bending", "EN 1993-1-8 6.2.6.6", self.annex, t=leg.t, r=joint.r, g=joint.back_mark
        )
        sheet.use(e=leg.e_across, e1=leg.e_along, p=self.fixings.p_along, n1=len(self.held))
        m = sheet.compute("m", "{g} - {t} - 0.8 × {r}", unit="mm")
        n = sheet.compute("n", "min({e}, 1.25 × {m})", unit="mm")
        alone = sheet.compute("l1", "min(2 × π × {m}, 4 × {m} + 1.25 × {e})", unit="mm", source="of one row")
        leff = sheet.compute("leff", "min(2 × {e1}, {l1}) + ({n1} - 1) × min({p}, {l1})", unit="mm", l1=alone)
        Mpl = sheet.show("Mpl,1", t_stub.plastic_moment(leff, leg.t, leg.steel.fy, self.annex.gamma_M0))
        if joint.count == 1:
            sheet.compute("q", "1 + ({m} + {t}) / {n}")
            sheet.compute("N,Rd", "{Mpl,1} / {m}", unit="N")
        else:
            sheet.compute("q", "1 + {m} / (2 × {n})")
            sheet.show("N,Rd", t_stub.mode_1(Mpl, m, n))
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, group, result = self.joint, self.bolts, Evaluation(trials=[*self.detailing])
        bent = pinned.add_contradictions(
            joint, KIND.description, max(joint.lines), self.options.negligible, forces, result
        )
        loads = Sheet(
            group="forces on one cleat", clause="statics", k=joint.count, z=group.centre[1], e=abs(group.centre[0])
        )
        # A moment that contradicts the pin is one that the analysis relies on, so the parts have to carry it.
        loads.use(Vz=np.abs(forces.Vz), N=forces.N, M_Ed=bent * np.abs(forces.My - forces.Vz * group.centre[1]))
        V, N = loads.compute("V1", "{Vz} / {k}", unit="N"), loads.compute("N1", "|{N}| / {k}", unit="N")
        M = loads.compute("M1", "max({V1} × {z}, {M,Ed} / {k}) + {N1} × {e}", unit="Nmm")
        result.lead = [loads]
        share = group.share("{Vc}", "{Nc}", "{Mc}", Vc=V, Nc=N, Mc=M)
        parting = Sheet(group="tension in one bolt", clause="statics", Vy=forces.Vy, T=forces.Mx, hp=self.hp)
        Ft_Ed = parting.compute("Ft,Ed", "({Vy} + 4 × {T} / {hp}) / {n}", unit="N", n=group.count)
        result.trials += [group.shear_trial(share, Ft_Ed, [parting]), *group.tension_trials(Ft_Ed, [parting])]
        group.add_bearing_and_slip(result, forces, share, forces.Vy)
        pull = N * (forces.N > 0)
        for check, ply, depth in (("plate_shear", group.plies[0], self.hp), ("web_shear", group.plies[1], self.depth)):
            self._add_ply(check, ply, depth, V, pull, result)
        self._add_leg(forces, loads, result)
        self._add_support(forces, V, pull, result)
        result.trials += self.notch.trials(forces) if self.notch else []
        return result

    def _block(self, ply: Ply, levels: tuple[float, ...], lines: tuple[float, ...]) -> Sheet:
        Ant = laps.net_area(ply.t, ply.e_across + laps.span(lines), len(lines) - 0.5, self.bolts.d0, "along a row")
        Anv = laps.net_area(ply.t, ply.e_along + laps.span(levels), len(levels) - 0.5, self.bolts.d0, "along a line")
        return pinned.block_sheet(ply.name, ply.steel, Ant, Anv, True, self.annex)

    def _add_ply(self, check: str, ply: Ply, depth: float, V: Floats, pull: Floats, result: Evaluation) -> None:
        joint, d0, rows, cleat = self.joint, self.bolts.d0, len(self.joint.levels), check == "plate_shear"
        strip = derive("{h} × {t}", "mm²", h=depth, t=ply.t)
        web = self.notch.Av if self.notch else parts.shear_area(joint.beam.section)
        area = strip if cleat else derive("{Av,web} / {k}", "mm²", Av_web=web, k=joint.count)
        net = derive(f"{{Av}} - {rows} × {{d0}} × {{t}}", "mm²", Av=area, d0=d0, t=ply.t)
        tension = laps.tension_sheet(
            ply.name, ply.steel, strip, laps.net_area(ply.t, depth, rows, d0), joint.bolt.category == "C", self.annex
        )
        turned = replace(ply, e_along=ply.e_across, e_across=ply.e_along)
        pulled, sheared = (
            laps.pulled_block(turned, self.bolts, joint.lines, joint.levels),
            self._block(ply, joint.levels, joint.lines),
        )
        sheared.use(V=V, N=pull, N_Rd=pulled.value("N,Rd"))
        result.trials += [
            against(check, pinned.shear_sheet(ply.name, ply.steel, area, net, self.annex, bending=cleat), V),
            against("axial", tension, pull, where=pull > 0),
            scope.usage("block_tearing", sheared, "√(({V} / {V,Rd})² + ({N} / {N,Rd})²)", [pulled]),
        ]

    def _add_leg(self, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        """The leg on the beam as a cantilever. A push on a single lap bends it sideways."""
        joint, plate = self.joint, self.joint.plate
        sheet = factored_sheet(
            "cleat as a cantilever", "EN 1993-1-1 6.2.1", self.annex, hp=self.hp, t=plate.t, fy=plate.steel.fy
        )
        sheet.use(Vy=forces.Vy, T=forces.Mx, **{name: loads.value(name) for name in ("N1", "M1", "z", "k")})
        sheet.use(χ=laps.strut_factor(2.0, min(joint.lines), plate.t, plate.steel.fy))
        sheet.use(Nc=np.maximum(-forces.N, 0.0), ey=(plate.t + joint.beam.section.tw) / 4 * (joint.count == 1))
        sheet.compute("fN", Rule("{χ} × {fy} / {γM1}", where=forces.N < 0), "{fy} / {γM0}", unit="MPa")
        sheet.compute("σ", "(6 × {M1} / {hp} + 4 × ({Vy} × {z} / {k} + {Nc} × {ey}) / {t}) / ({hp} × {t})", unit="MPa")
        sheet.compute("τ", "2 × {T} / ({k} × {hp} × {t}²)", unit="MPa")
        formula = "√(({N1} / ({hp} × {t} × {fN}) + {σ} × {γM0} / {fy})² + 3 × ({τ} × {γM0} / {fy})²)"
        result.trials.append(scope.usage("plate_bending", sheet, formula))

    def _add_support(self, forces: Batch, V: Floats, pull: Floats, result: Evaluation) -> None:
        """The bolts keep a fifth of their shear resistance for the pull that the beam's rotation causes.
        Those of a single cleat take the shear at its distance from the web."""
        joint, group, support, k = self.joint, self.fixings, self.joint.support, self.joint.count
        inputs = {"Vc": V, "Vy": forces.Vy, "T": forces.Mx, "k": k, "y": self.gauge / 2}
        share, reduced = (
            group.share(V1, "{Vy} / {k}", V1 + " × {y} + {T}" if k == 1 else "{T} / {k}", **inputs)
            for V1 in ("{Vc}", "{Vc} / 0.8")
        )
        share.group = reduced.group = "force on one bolt in the support"
        one = Sheet(group="tension in one bolt in the support", clause="statics", Nt=pull, n=group.count, Vy=forces.Vy)
        one.use(q=self.stub.value("q"), z=self.bolts.centre[1], g=joint.back_mark)
        Ft_Ed = one.compute("Ft,Ed", "{q} × ({Nt} + {Vy} × {z} / {g}) / {n}", unit="N")
        result.trials += [group.shear_trial(reduced, Ft_Ed, [one]), *group.tension_trials(Ft_Ed, [self.stub, one])]
        group.add_bearing_and_slip(result, forces, share, pull)
        leg, wall = group.plies
        areas = derive("{h} × {t}", "mm²", h=self.hp, t=leg.t), laps.net_area(leg.t, self.hp, len(self.held), group.d0)
        result.trials += [
            against("axial", self.stub, pull * k, where=pull > 0),
            against("plate_shear", pinned.shear_sheet(leg.name, leg.steel, *areas, self.annex, bending=True), V),
            against("block_tearing", self._block(leg, self.held, (0.0,)), V),
        ]
        height, total = laps.span(self.held), pinned.shear_on_support(support, forces, result)
        if support.shared:
            both = group.share("{Vboth} / {k}", "", "{Vboth} × {y}" * (k == 1), Vboth=total, k=k, y=self.gauge / 2)
            both.group = "force on the support from both beams"
            result.trials.append(group.bearing_trial(1, both))
        if support.face == "web" or not support.upright:
            length = height + group.p_along
            gross, net = (laps.net_area(2 * wall.t, length, holes, group.d0) for holes in (0, len(self.held)))
            result.trials.append(
                against(
                    "support_shear", pinned.shear_sheet("supporting wall", wall.steel, gross, net, self.annex), total
                )
            )
        width = self.gauge if k == 2 else 0.0
        face = pinned.support_axial(support, height, width, group.d0, self.annex)
        support_face.add_axial(support, face, forces, result, max(width / support.profile.section.b, 0.25))
        support_face.add_web_behind_flange(support, height, self.annex, forces, result)
        if support.face == "flange":
            result.trials.append(against("support_axial", self._flange(), Ft_Ed * group.count, [one], Ft_Ed > 0))

    def _flange(self) -> Sheet:
        """The half of the support's flange that one line of bolts pulls, as a cantilever."""
        s, steel = self.joint.support.profile.section, self.joint.support.profile.steel
        sheet = factored_sheet("supporting flange in bending", "EN 1993-1-8 6.2.6.4", self.annex, tf=s.tf, fy=steel.fy)
        sheet.use(L=laps.span(self.held), n1=len(self.held), e1=min(self.fixings.plies[1].e_along, s.b))
        upright = self.joint.support.upright
        arm = parts.hinge_distance(self.gauge if upright else s.b, s.tw, s.r, "r")
        if sheet.show("m", arm) <= 0:
            raise DetailError("the bolts clash with the web of the support")
        sheet.compute("leff", "min({L} + 2 × min(2 × {m}, {e1}), 4 × {n1} × {m})" if upright else "4 × {m}", unit="mm")
        sheet.compute("F,Rd", "2 × 0.25 × {leff} × {tf}² × {fy} / ({γM0} × {m})", unit="N")
        return sheet


def _sketch(joint: WebCleatJoint) -> tuple[Figure, ...]:
    plate = joint.plate
    legs = (
        ("Leg on the beam", plate.width, joint.lines, joint.levels),
        ("Leg on the support", joint.support_leg, (joint.back_mark,), joint.support_levels),
    )
    return tuple(
        Figure(
            title,
            (
                sketch.box("cleat", 0.0, width, plate.bottom, plate.top),
                *sketch.bolts(lines, levels, (0.0, width), plate),
            ),
            "from the heel [mm]",
            "z [mm]",
            to_scale=True,
        )
        for title, width, lines, levels in legs
    )


KIND = JointKind(
    detail=WebCleatJoint,
    description="web cleat",
    model=WebCleatModel,
    support="wall",
    faces=("flange", "web"),
    pinned=True,
    bolts=lambda joint: Bolting(
        joint.bolt, len(joint.levels) * len(joint.lines) + joint.count * len(joint.support_levels)
    ),
    size=lambda joint: plate_size(joint.plate),
    sketch=_sketch,
    with_opposite=sharing_web,
)
