"""Two equal flange plates that splice a tube. EN 1993-1-8 has no rule: a ring follows SCI P358, and a rectangular
plate is a T-stub with its hinges inside the walls, after CIDECT."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.figure import Figure, Trace
from checks.core.sheet import Sheet
from checks.en1993_1_8 import t_stub, welds
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Trial, against, factored_sheet
from checks.joints.components import parts, scope
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Bolt, Detail, Profile, Steel, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind
from checks.joints.outcome import Component, DetailError, NotCoveredError, Properties

_FEWEST_BOLTS = 4


@dataclass(frozen=True, slots=True)
class TubeFlangeJoint(Detail):
    """Equal tubes in line, with `count` bolts in all, `to_wall` from the tube's face and `to_edge` from the rim.

    Round a CHS they are equally spaced. On an RHS half of them stand beyond each wall at ±z, `pitch` apart, in a plate
    of this `width` along y. `turned` is as in `PlatedEnd`. `restrained` says that the splice lies next to a point
    where the member is held sideways.
    """

    kind: ClassVar[str] = "tube-flange"
    tube: Profile
    t: float
    steel: Steel
    weld: Weld
    bolt: Bolt
    count: int
    to_wall: float
    to_edge: float
    pitch: float = 0.0
    width: float = 0.0
    turned: bool = False
    restrained: bool = False


def _positions(joint: TubeFlangeJoint) -> list[tuple[float, float]]:
    reach, n = parts.depth_and_width(joint.tube.section, joint.turned)[0] / 2 + joint.to_wall, joint.count
    if joint.tube.section.shape == "CHS":
        return [(reach * math.sin(math.tau * i / n), reach * math.cos(math.tau * i / n)) for i in range(n)]
    return [((i - (n / 2 - 1) / 2) * joint.pitch, z) for z in (reach, -reach) for i in range(n // 2)]


class TubeFlangeModel(Model):
    def __init__(self, joint: TubeFlangeJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.options, s = joint, annex, options, joint.tube.section
        parts.require_shape(s, "member", "CHS", "RHS")
        self.ring, (self.h, self.b) = s.shape == "CHS", parts.depth_and_width(s, joint.turned)
        if joint.count < _FEWEST_BOLTS or (joint.count % 2 and not self.ring):
            raise NotCoveredError("a flange needs four bolts or more, and as many on each side of a rectangular tube")
        self.points = _positions(joint)
        pitch, outermost = math.dist(*self.points[:2]), max(y for y, _ in self.points)
        side = joint.to_edge if self.ring else joint.width / 2 - outermost
        ply = Ply("flange plate", joint.t, joint.steel, joint.to_edge, side)
        # Four bolts at the least pitch stand for any of them.
        self.bolts = BoltGroup(joint.bolt, (0.0, pitch), (0.0, pitch), (ply, ply), annex)
        if joint.to_wall < parts.leg(joint.weld) + self.bolts.d0 / 2 or not (self.ring or joint.width >= self.b):
            raise DetailError("the bolts clash with the tube or its weld, or the plate is narrower than the tube")
        self.detailing = self.bolts.spacing_trials(options.exposed) + parts.throat_trials([joint.weld], annex)
        sheet = self.plate = factored_sheet(
            "flange plate and bolts", "SCI P358 6.8", annex, tp=joint.t, fy=joint.steel.fy
        )
        sheet.use(h=self.h, t=s.tw, e1=joint.to_wall, e2=joint.to_edge, nb=joint.count, Bt_Rd=self.bolts.Bt_Rd)
        sheet.compute("FT,3", "{nb} × {Bt,Rd}", unit="N", source="bolts alone")
        (self._ring if self.ring else self._two_sides)(sheet)
        N_Rd = sheet.compute("N,Rd", "min({FT,1}, {FT,2}, {FT,3})", unit="N")
        within = self.ring or outermost <= self.b / 2 + scope.ROUNDING
        self.open_points = scope.outside("the rules for flanges", {"bolts stand beyond the tube's width": within})
        components = (*self.bolts.components(), Component(sheet.group, sheet.clause, N_Rd, note="as N"))
        self.properties = Properties({"Nj_t_Rd_kN": N_Rd / 1e3, "governing_component": sheet.group}, components)

    def _ring(self, sheet: Sheet) -> None:
        sheet.compute("r2", "{h} / 2 + {e1}", unit="mm")
        sheet.compute("r1", "{r2} + min({e2}, 1.25 × {e1})", unit="mm")
        sheet.compute("k1", "ln(2 × {r2} / ({h} - {t}))")
        sheet.compute("f3", "({k1} + 2 + √(({k1} + 2)² - 4 × {k1})) / (2 × {k1})")
        # Bolts that stand far apart yield the plate round themselves, and not as a ring.
        formula = "min(π × {f3} / 2, {nb} × π / 2) × {tp}² × {fy} / {γM0}"
        sheet.compute("FT,1", formula, unit="N", source="plate alone")
        sheet.compute("FT,2", "{FT,3} / (1 - 1 / {f3} + 1 / ({f3} × ln({r1} / {r2})))", unit="N", source="with prying")

    def _two_sides(self, sheet: Sheet) -> None:
        joint, bolts = self.joint, self.bolts
        sheet.clause = "EN 1993-1-8 Table 6.2"
        m = sheet.compute("m", "{e1} + {t}", unit="mm")
        n = sheet.compute("n", "min({e2}, 1.25 × {m})", unit="mm")
        formula = "min({bp}, {nb} / 2 × min({p}, 2 × π × {m}, 4 × {m} + 1.25 × {e2}))"
        leff = sheet.compute("leff", formula, unit="mm", bp=joint.width, p=joint.pitch)
        Mpl = sheet.show("Mpl,1", t_stub.plastic_moment(leff, joint.t, joint.steel.fy, self.annex.gamma_M0))
        longest = sheet.show("Lb,max", t_stub.prying_length(m, bolts.size.As, joint.count // 2, leff, joint.t))
        lifts = sheet.show("Lb", bolts.Lb) > longest
        sheet.show("FT,1", t_stub.mode_without_prying(Mpl, m) if lifts else t_stub.mode_1(Mpl, m, n))
        sheet.show("FT,2", t_stub.mode_2(float(Mpl), m, n, sheet.value("FT,3")))

    def evaluate(self, forces: Batch) -> Evaluation:
        joint, s, group = self.joint, self.joint.tube.section, self.bolts
        loads = Sheet(
            group="equivalent tension", clause="statics", My=np.abs(forces.My), Mz=forces.Mz, h=self.h, b=self.b
        )
        loads.use(Nt=np.maximum(forces.N, 0), Nc=np.maximum(-forces.N, 0), e1=joint.to_wall, t=s.tw)
        if self.ring:
            bent = "2 × max(√({My}² + {Mz}²) - {Nc} × ({h} - {t}) / 4, 0) / ({h} / 2 + {e1})"
        else:
            bent = "max(2 × {My} / ({h} - {t}) + 4 × {Mz} / {b} - {Nc}, 0)"
        source = "at least a quarter of the compression, 6.2.7.1(14)"
        pull = loads.compute("N,Ed", f"max({{Nt}} + {bent}, {{Nc}} / 4)", unit="N", source=source)
        result = Evaluation([loads], [against("plate_bending", self.plate, pull), *self.detailing])
        one = self.plate.continued()
        one.group = "tension in one bolt"
        Ft_Ed = one.compute(
            "Ft,Ed", "{Bt,Rd} × {N,Ed} / min({FT,2}, {FT,3})", unit="N", source="with prying", N_Ed=pull
        )
        share = Sheet(group="force on one bolt", clause="EN 1993-1-8 3.12", nb=joint.count, T=forces.Mx)
        radii = [math.hypot(*point) for point in self.points]
        share.use(Vz=np.abs(forces.Vz), Vy=forces.Vy, r=max(radii), Ip=sum(r * r for r in radii))
        share.compute("F1,Ed", "{Vz} / {nb} + {T} × {r} / {Ip}", unit="N")
        share.compute("F2,Ed", "{Vy} / {nb}" + " + {T} × {r} / {Ip}" * (not self.ring), unit="N")
        share.compute(
            "Fv,Ed",
            "√({F1,Ed}² + {F2,Ed}²)" if not self.ring else "√({Vz}² + {Vy}²) / {nb} + {T} × {r} / {Ip}",
            unit="N",
        )
        result.trials += [*group.tension_trials(Ft_Ed, [one]), group.shear_trial(share, Ft_Ed, [one])]
        group.add_bearing_and_slip(result, forces, share, loads.value("Nt") * group.count / joint.count)
        self._add_wall(forces, loads, result)
        strut = self.options.negligible * s.A * joint.tube.steel.fy < -forces.N
        result.notes.append(scope.strut_action(strut, joint.restrained))
        return result

    def _add_wall(self, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        """The weld takes the compression too. An RHS is pulled by two walls, and by what the plate spreads to."""
        joint, _s = self.joint, self.joint.tube.section
        sheet = factored_sheet(
            "tube wall at the flange", "EN 1993-1-1 6.2.1", self.annex, fy=joint.tube.steel.fy, T=forces.Mx
        )
        sheet.use(Vy=forces.Vy, Vz=np.abs(forces.Vz), tp=joint.t)
        sheet.use(**{name: loads.value(name) for name in ("Nt", "Nc", "My", "Mz", "h", "b", "t")})
        if self.ring:
            normal = "({Nt} + {Nc} + 4 × √({My}² + {Mz}²) / {h}) / (π × {h})"
            along = "2 × (√({Vy}² + {Vz}²) + {T} / {h}) / (π × {h})"
        else:
            sheet.compute("Lt", "2 × {b} + 4 × min(2.5 × {tp}, {h} / 2)", unit="mm", source="of wall that is pulled")
            normal = "{Nt} / {Lt} + {Nc} / (2 × ({b} + {h})) + 2 × ({My} / ({h} - {t}) + 2 × {Mz} / {b}) / {Lt}"
            along = "max({Vy} / (2 × {b}), {Vz} / (2 × {h})) + {T} / (2 × {b} × {h})"
        f, v = sheet.compute("f", normal, unit="N/mm"), sheet.compute("v", along, unit="N/mm")
        weld = sheet.continued()
        result.trials.append(scope.usage("axial", sheet, "√({f}² + 3 × {v}²) × {γM0} / ({t} × {fy})"))
        if (a := joint.weld.throat) is not None:
            weld.group, weld.clause = "tube weld", "EN 1993-1-8 4.5.3.2"
            steel = parts.weaker(joint.steel, joint.tube.steel)
            stress = weld.let("σw", welds.throat_stress(f, v, a), "MPa", "√(2 × {f}² + 3 × {v}²) / {a}", a=a)
            limit = weld.show("fw", welds.strength(steel.fu, steel.beta_w, self.annex.gamma_M2_joints))
            result.trials.append(Trial("weld", weld, stress, limit, "MPa"))


def _sketch(joint: TubeFlangeJoint) -> tuple[Figure, ...]:
    s = joint.tube.section
    rim = parts.depth_and_width(s, joint.turned)[0] / 2 + joint.to_wall + joint.to_edge
    circle = tuple((rim * math.sin(math.tau * i / 48), rim * math.cos(math.tau * i / 48)) for i in range(49))
    plate = (
        Trace("flange", circle)
        if s.shape == "CHS"
        else sketch.box("flange", -joint.width / 2, joint.width / 2, -rim, rim)
    )
    walls = [tuple((z, y) if joint.turned else (y, z) for y, z in (*ring, ring[0])) for ring in s.outline]
    traces = (plate, *(Trace("tube", wall) for wall in walls), Trace("bolts", tuple(_positions(joint)), "marker"))
    return (Figure("Flange plate", traces, "y [mm]", "z [mm]", to_scale=True),)


KIND = JointKind(
    detail=TubeFlangeJoint,
    description="tube flange",
    model=TubeFlangeModel,
    support="none",
    end_plate=True,
    follows_slope=True,
    bolts=lambda joint: Bolting(joint.bolt, joint.count),
    size=lambda joint: f"t {joint.t:g}",
    sketch=_sketch,
)
