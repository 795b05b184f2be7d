"""An unstiffened base plate on concrete (6.2.8). Table 6.7 is written as statics, so one model serves all layouts."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools
from checks.core.figure import Figure, Trace
from checks.core.questions import Code
from checks.core.sheet import Derived, Rule, Sheet, derive, derived
from checks.en1993_1_8 import bases, bolts, t_stub, welds
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Trial, against, factored_sheet
from checks.joints.components import anchorage, parts, scope
from checks.joints.components.anchorage import Anchors, Footing
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Detail, JointPlate, Profile, Weld
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind, plate_size
from checks.joints.outcome import Component, DetailError, NotCoveredError, Properties
from checks.steel import E

_CENTRAL = 0.1  # of zC: the eccentricity up to which the web bears too, as under axial force alone
_THIN_GROUT = 50.0  # mm, 6.2.5(7)
_OFF_CENTRE = 1.0  # mm, within which a layout is symmetric


@dataclass(frozen=True, slots=True)
class ColumnBaseJoint(Detail):
    """An I section or a tube, square to a plate that is centred on it. The face is the top of the plate.

    The outer rows of anchors lie either beyond the flanges, or in two lines beside the web or the tube. `web_weld`
    of a round tube is not used. `grout` is the thickness of the bedding and `grout_fck` its strength, None if unknown.
    `contact` says whether the column's end is prepared to bear on the plate; if not, the welds take the compression.
    """

    kind: ClassVar[str] = "column-base"
    column: Profile
    plate: JointPlate
    flange_weld: Weld
    web_weld: Weld
    anchors: Anchors
    footing: Footing
    grout: float = 0.0
    grout_fck: float | None = None
    contact: bool | None = None


def _symmetric(positions: tuple[float, ...]) -> bool:
    ordered = sorted(positions)
    return all(abs(a + b) <= _OFF_CENTRE for a, b in zip(ordered, reversed(ordered), strict=True))


class ColumnBaseModel(Model):
    def __init__(self, joint: ColumnBaseJoint, annex: Annex, options: Options) -> None:
        self.joint, self.annex, self.section = joint, annex, joint.column.section
        self._validate()
        plate, anchors = joint.plate, joint.anchors
        self.zT, self.yT = max(anchors.levels), max(anchors.lines)
        ply = Ply("base plate", plate.t, plate.steel, plate.top - self.zT, plate.width / 2 - self.yT)
        self.bolts = BoltGroup(anchors.bolt, anchors.levels, anchors.lines, (ply,), annex)
        self.detailing = self.bolts.spacing_trials(False)
        self.detailing += parts.throat_trials([joint.flange_weld, joint.web_weld], annex)
        self.beyond = self.zT > self.section.h / 2 or (self.section.shape != "I" and self._at_corners())
        self.bearing = self._bearing()
        self.zC, self.yC = self.bearing.value("zC"), self.bearing.value("yC")
        self.anchor = self._anchor()
        self.stub = self._t_stub()
        grout, fck = joint.grout, joint.footing.fck
        limits = {
            "the grout is thicker than a fifth of the plate's smaller side": grout <= 0.2 * min(self._sides()),
            "the grout is too weak, or its strength is not known": not grout
            or (joint.grout_fck or 0.0) >= (fck if grout > _THIN_GROUT else 0.2 * fck),
        }
        self.open_points = scope.outside("EN 1993-1-8 6.2.5(7)", limits)
        self.assumptions = ["the footing itself, with its reinforcement and the ground, is designed by others"]
        self.properties = self._properties()

    def _sides(self) -> tuple[float, float]:
        return self.joint.plate.top - self.joint.plate.bottom, self.joint.plate.width

    def _at_corners(self) -> bool:
        """Off a round tube, anchors nearer to the diagonals than to the y axis work as a row beyond it."""
        return self.section.shape == "CHS" and self.zT >= self.yT / 2

    def _validate(self) -> None:
        joint, s, (length, width) = self.joint, self.section, self._sides()
        parts.require_shape(s, "column", "I", "RHS", "CHS")
        anchorage.validate(joint.anchors, joint.footing)
        scope.require_clearances(thickness_of_the_grout=joint.grout)
        if not (length >= s.h and width >= s.b):
            raise DetailError("the base plate is smaller than the column")
        if (size := joint.footing.size) and (size[0] < length or size[1] < width):
            raise DetailError("the base plate overhangs the footing")
        layouts = (joint.anchors.levels, joint.anchors.lines, (joint.plate.top, joint.plate.bottom))
        if not joint.anchors.levels or len(joint.anchors.lines) < 2 or not all(map(_symmetric, layouts)):
            raise NotCoveredError("the rules need a centred base plate, with anchors in two or more symmetric lines")

    def _areas(self, c: float) -> tuple[Derived, Derived]:
        """The area within c of one flange, and of the webs between the flanges' areas. A ring has two halves."""
        s, (length, width) = self.section, self._sides()
        sizes = {"c": c, "h": s.h, "b": s.b, "tf": s.tf, "tw": s.tw, "hp": length, "bp": width}
        if s.shape == "CHS":
            half = "π / 8 × (min({h} + 2 × {c}, {hp}, {bp})² - max({h} - 2 × {tf} - 2 × {c}, 0)²)"
            return derive(half, "mm²", **sizes), derived(0.0, "mm²", "", "a ring has no web")
        flange = "min({b} + 2 × {c}, {bp}) × (min({c}, ({hp} - {h}) / 2) + min({tf} + {c}, {h} / 2))"
        across = "min({tw} + 2 × {c}, {bp})"
        if s.shape == "RHS":
            across = "2 × (min({c}, ({bp} - {b}) / 2) + min({tw} + {c}, {b} / 2))"
        return derive(flange, "mm²", **sizes), derive("max({h} - 2 × {tf} - 2 × {c}, 0) × " + across, "mm²", **sizes)

    def _bearing(self) -> Sheet:
        joint, s, footing, (length, width) = self.joint, self.section, self.joint.footing, self._sides()
        sheet = factored_sheet("concrete and plate in bearing", "EN 1993-1-8 6.2.5", self.annex, h=s.h, b=s.b, tf=s.tf)
        kj = derived(1.0, "-", "", "the footing's size is not known")
        if footing.size:
            formula = "min({Lf} / {hp}, {Bf} / {bp}, 1 + {Df} / max({hp}, {bp}), 3)"
            sizes = dict(zip(("Lf", "Bf", "Df"), footing.size, strict=True))
            kj = derive(formula, "-", "EN 1992-1-1 6.7", hp=length, bp=width, **sizes)
        alpha_cc = footing.alpha_cc or (1.0 if self.annex.code == "EN" else 0.85)
        fjd = sheet.show("fjd", bases.bearing_strength(kj, alpha_cc, footing.fck, footing.gamma_c))
        c = sheet.show("c", bases.bearing_width(joint.plate.t, joint.plate.steel.fy, fjd, self.annex.gamma_M0))
        for symbol, area in zip(("Af", "Aw"), self._areas(c), strict=True):
            sheet.show(symbol, area)
        ring = s.shape == "CHS"
        if ring:
            sheet.compute("Ro", "min({h} + 2 × {c}, {hp}, {bp}) / 2", unit="mm", hp=length, bp=width)
            sheet.compute("Ri", "max({h} / 2 - {tf} - {c}, 0)", unit="mm")
        arm = "min(({h} - {tf}) / π, 2 × ({Ro}³ - {Ri}³) / (3 × {Af}))" if ring else "({h} - {tf}) / 2"
        sheet.compute("zC", arm, unit="mm", source="to a flange's force")
        sheet.compute("yC", "{zC}" if ring else "{b} / 4", unit="mm", source="to the force on half a flange")
        sheet.use(W=s.Wel_y if ring else parts.moduli(joint.column)[0], A=s.A, fyc=joint.column.steel.fy)
        column = "{A} / 2" if ring else "{W} / (2 × {zC})"
        sheet.compute("FC,Rd", "min({fjd} × {Af}, " + column + " × {fyc} / {γM0})", unit="N")
        sheet.compute("Nj,Rd", "min({fjd} × (2 × {Af} + {Aw}), 2 × {FC,Rd} × (1 + {Aw} / (2 × {Af})))", unit="N")
        return sheet

    def _anchor(self) -> Sheet:
        anchors, group, gamma = self.joint.anchors, self.bolts, self.annex.gamma_M2_joints
        sheet = Sheet(group="one anchor", clause="EN 1993-1-8 6.2.6.12", Fv_Rd=group.Fv_Rd)
        thread = "0.85 × " * anchors.cut_thread
        sheet.show("Ft", bolts.tension_resistance(group.fub, group.size.As, gamma))
        sheet.compute("Ft,Rd", f"min({thread}{{Ft}}, {{Bp,Rd}})", unit="N", Bp_Rd=group.Bp_Rd)
        self.fyb = group.fub * int(anchors.bolt.grade[-1]) / 10
        sheet.show("F2,vb,Rd", bases.anchor_shear(self.fyb, group.fub, group.size.As, gamma))
        sheet.use(Fb_Rd=float(min(group.bearing_sheets[0].value(f"Fb,{i},Rd") for i in (1, 2))))
        sheet.compute(
            "Fvb,Rd", f"min({thread}{{Fv,Rd}}, {{Fb,Rd}}, {thread}{{F2,vb,Rd}})", unit="N", clause="EN 1993-1-8 6.2.2"
        )
        return sheet

    def _row_beyond(self, sheet: Sheet) -> None:
        """An anchor past the flange's width bends the plate about the corner, so m is measured to that."""
        s, ply, count = self.section, self.bolts.plies[0], len(self.joint.anchors.lines)
        past = max(self.yT - s.b / 2, 0.0)
        x = math.hypot(self.zT, self.yT) - s.h / 2 if s.shape == "CHS" else math.hypot(self.zT - s.h / 2, past)
        m = self._hinge(sheet, x, self.joint.flange_weld)
        w, ex = self.bolts.p_across, ply.e_along
        e = ply.e_across if count == 2 else min(ply.e_across, w / 2)
        circular, other = t_stub.extension_lengths(m, ex, e, w, w + 2 * e)
        sheet.use(leff_cp=circular, leff_nc=other, ex=ex, e=e, x=x, b=s.b, dw=self.bolts.size.washer_diameter)
        corner = ", 2 × ({m} + √2 × min({e}, {ex}))" * (past > 0 or s.shape == "CHS")
        sheet.compute("leff", "{nr} / 2 × min({leff,cp}, {leff,nc}" + corner + ")", unit="mm")
        sheet.compute("n", "min({ex}, 1.25 × {m})", unit="mm")
        spread = "min({nr} × (2 × {x} + {dw}), " + "π / 2 × " * (s.shape == "CHS") + "{b})"
        sheet.compute("bw", "{b}" if s.shape == "I" else spread, unit="mm", source="of the wall that is pulled")
        sheet.compute("Fwall,Rd", "{bw} × {t} × {fyc} / {γM0}", unit="N", t=s.tf)

    def _row_beside(self, sheet: Sheet) -> None:
        """No gain is taken from the flanges."""
        s, levels = self.section, self.joint.anchors.levels
        if len(self.joint.anchors.lines) != 2:
            raise NotCoveredError("anchors within the column's depth must stand in two lines")
        if s.shape == "I" and self.zT + self.bolts.d0 / 2 > s.h / 2 - s.tf and self.yT < s.b / 2 + self.bolts.d0:
            raise DetailError("the anchors clash with the column's flanges")
        core = s.tw if s.shape == "I" else s.b
        x = math.hypot(self.zT, self.yT) if s.shape == "CHS" else self.yT
        self._hinge(sheet, x - core / 2, self.joint.flange_weld if s.shape == "CHS" else self.joint.web_weld)
        sheet.use(e=self.bolts.plies[0].e_across, p=self.bolts.p_along, L=self._sides()[0] / len(levels))
        group = ", π × {m} + {p}, 2 × {m} + 0.625 × {e} + {p} / 2" * (len(levels) > 1)
        sheet.compute("leff", "min(2 × π × {m}, 4 × {m} + 1.25 × {e}, {L}" + group + ")", unit="mm")
        sheet.compute("n", "min({e}, 1.25 × {m})", unit="mm")
        sheet.compute("bw", "min({leff}, {h})", unit="mm", source="of the wall that is pulled", h=s.h / len(levels))
        sheet.compute("Fwall,Rd", "2 × " * (s.shape != "I") + "{bw} × {t} × {fyc} / {γM0}", unit="N", t=s.tw)

    def _hinge(self, sheet: Sheet, x: float, weld: Weld) -> Derived:
        if x < parts.leg(weld) + self.bolts.d0 / 2:
            raise DetailError("the anchors clash with the column or its weld")
        return sheet.show("m", parts.past_weld(x, parts.leg(weld), "anchor to column"))

    def _t_stub(self) -> Sheet:
        """The plate never gains from prying, 6.2.6.11(2), so mode 2 lies above this and the anchors' own limit."""
        joint, size, t = self.joint, self.bolts.size, self.joint.plate.t
        count = len(joint.anchors.lines)
        sheet = factored_sheet("base plate in bending", "EN 1993-1-8 6.2.6.11", self.annex, nr=count)
        sheet.use(fyc=joint.column.steel.fy, d=joint.anchors.bolt.d, tg=joint.grout, tp=t)
        (self._row_beyond if self.beyond else self._row_beside)(sheet)
        m, n, leff = (float(sheet.value(symbol)) for symbol in ("m", "n", "leff"))
        formula = "8 × {d} + {tg} + {tp} + {washer} + {nut} / 2"
        Lb = sheet.compute("Lb", formula, unit="mm", washer=size.washer, nut=size.nut)
        sheet.show("kp", bases.prying_factor(m, n, leff, t, Lb, size.As * count / 2))
        Mpl = t_stub.plastic_moment(leff, t, joint.plate.steel.fy, self.annex.gamma_M0)
        sheet.show("Fplate,Rd", t_stub.mode_without_prying(Mpl, m))
        sheet.compute("FT,Rd", "min({Fplate,Rd}, {Fwall,Rd})", unit="N")
        return sheet

    def _properties(self) -> Properties:
        """Mj,Rd and Sj,ini are for a moment without axial force, and leave out the concrete round the anchors."""
        stub, t, count = self.stub, self.joint.plate.t, len(self.joint.anchors.lines)
        sheet = Sheet(group="rotational stiffness", clause="EN 1993-1-8 6.3.4", E=E, tp=t, zT=self.zT, zC=self.zC)
        sheet.use(As=self.bolts.size.As, nr=count, **{name: float(stub.value(name)) for name in ("leff", "m", "Lb")})
        Ec = derive("22000 × (({fck} + 8) / 10)^0.3", "MPa", "EN 1992-1-1 Table 3.1", fck=self.joint.footing.fck)
        sheet.show("k13", bases.concrete_stiffness(Ec, self._areas(1.25 * t)[0]))
        pries = stub.value("kp") > 1
        sheet.compute("k15", ("0.85" if pries else "0.425") + " × {leff} × {tp}³ / {m}³", unit="mm")
        sheet.compute("k16", ("1.6" if pries else "2") + " × {nr} / 2 × {As} / {Lb}", unit="mm")
        Sj = sheet.compute("Sj,ini", "{E} × ({zT} + {zC})² / (1 / {k13} + 1 / {k15} + 1 / {k16})", unit="Nmm/rad")
        components = (
            Component(self.bearing.group, self.bearing.clause, self.bearing.value("FC,Rd"), note="one flange"),
            Component(stub.group, stub.clause, stub.value("FT,Rd"), note="one row"),
            Component("anchors in tension", self.anchor.clause, count * self.anchor.value("Ft,Rd") / stub.value("kp")),
        )
        weakest = min(components, key=lambda component: component.resistance)
        facts = {
            "Nj_c_Rd_kN": self.bearing.value("Nj,Rd") / 1e3,
            "Mj_Rd_kNm": weakest.resistance * (self.zT + self.zC) / 1e6,
            "Sj_ini_kNm_per_rad": Sj / 1e6,
            "rigid_unbraced_from_span_m": bases.RIGID * E * self.section.Iy / Sj / 1e3,
            "governing_component": weakest.name,
        }
        return Properties(facts, components, steps=tuple(sheet.steps(0)))

    def _loads(self, forces: Batch) -> Sheet:
        """The compression moves along the flanges to take Mz. What it cannot take is pulled by one line of anchors."""
        N, M, zT, zC = forces.N, np.abs(forces.My), self.zT, self.zC
        sheet = Sheet(group="forces under the base", clause="EN 1993-1-8 Table 6.7", N=N, M=M, Mz=forces.Mz, zT=zT)
        sheet.use(zC=zC, yC=self.yC, yT=self.yT, kp=float(self.stub.value("kp")), nr=len(self.joint.anchors.lines))
        sheet.use(Vy=forces.Vy, Vz=np.abs(forces.Vz), T=forces.Mx, rows=min(len(self.joint.anchors.levels), 2))
        lifts = (N * zT > M) & (N > 0)
        one_side = "max(({M} + {N} × {zC}) / ({zT} + {zC}), 0)"
        sheet.compute("FT", Rule("{N} / 2 + {M} / (2 × {zT})", where=lifts), one_side, unit="N")
        sheet.compute("FT2", Rule("{N} - {FT}", where=lifts), "0 × {M}", unit="N", source="the other row")
        sheet.compute("C", "max({FT} + {FT2} - {N}, 0)", unit="N", source="all compression")
        sheet.compute("FC", "min({C} / 2 + {M} / (2 × {zC}), {C})", unit="N")
        sheet.compute("Tz", "max({Mz} - {C} × {yC}, 0) / ({yT} + {yC})", unit="N", source="on one line, from Mz")
        sheet.compute("Frow", "{FT} + {nr} × {Tz} / {rows}", unit="N", source="as if all anchors were the worst")
        sheet.compute("Ft,Ed", "{kp} × {Frow} / {nr}", unit="N")
        arm = min(zC / 2, self.bolts.Ip / (self.bolts.count * math.hypot(zT, self.yT)))
        sheet.compute("VT", "{T} / {rT}", unit="N", source="the torque, as a shear", rT=arm)
        sheet.compute("V", "√({Vy}² + {Vz}²) + {VT}", unit="N")
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        loads, joint = self._loads(forces), self.joint
        result = Evaluation([loads])
        self._add_bearing(loads, result)
        pull = Trial("anchor_tension", self.anchor, loads.value("Ft,Ed"), self.anchor.value("Ft,Rd"), "N", [self.stub])
        result.trials += [against("plate_bending", self.stub, loads.value("Frow")), pull, *self.detailing]
        sheared = self._add_shear(loads, result)
        anchorage.add_concrete(joint.anchors, joint.footing, joint.grout, loads, sheared, result)
        result.trials += self._weld_trials(loads, compressed=False)
        for trial in () if joint.contact else self._weld_trials(loads, compressed=True):
            if joint.contact is None:
                missing = "the welds alone cannot take the compression: state whether the column bears on its plate"
                scope.add_on_safe_guess(result, trial, missing, Code.CONTACT)
            else:
                result.trials.append(trial)
        return result

    def _add_bearing(self, loads: Sheet, result: Evaluation) -> None:
        sheet = self.bearing.continued()
        sheet.use(**{name: loads.value(name) for name in ("FC", "C", "Tz", "Mz", "M")})
        central = loads.value("M") + loads.value("Mz") <= _CENTRAL * self.zC * np.maximum(-loads.value("N"), 0)
        web = Rule("{C} × {FC,Rd} / {Nj,Rd} + {M} / (2 × {zC})", where=central, source="the web bears too, 6.2.8.2")
        sheet.compute("F", web, "{FC} + {Tz} / 2", unit="N")
        formula = "{F} × (1 + min({Mz} / max({C} × {yC}, 0.001), 1))"
        demand = sheet.compute("FC,Ed", formula, unit="N", source="Mz loads one half of the flange")
        trial = Trial("concrete_bearing", sheet, demand, sheet.value("FC,Rd"), "N")
        if self.joint.footing.size:
            result.trials.append(trial)
        else:
            missing = "the concrete needs to spread the load in {combination}: give the footing's size"
            scope.add_on_safe_guess(result, trial, missing, Code.FOOTING)

    def _add_shear(self, loads: Sheet, result: Evaluation) -> Bools:
        """Returns where friction is not enough, and the anchors take shear."""
        anchors, V, sheet = self.joint.anchors, loads.value("V"), self.anchor.continued()
        sheet.group, sheet.clause = "base in shear", "EN 1993-1-8 6.2.2"
        sheet.use(Nc=np.maximum(-loads.value("N"), 0.0), Ft_Ed=loads.value("Ft,Ed"), na=self.bolts.count)
        slips: Bools = sheet.compute("Ff,Rd", f"{bases.FRICTION} × {{Nc}}", unit="N") < V
        normal = self.bolts.d0 <= bolts.normal_hole(anchors.bolt.d) + scope.ROUNDING and anchors.bolt.hole == "normal"
        low, high = bases.SHEAR_YIELD_RANGE
        if not ((normal or anchors.welded_washers) and low <= self.fyb <= high):
            result.trials.append(Trial("base_shear", sheet, V, sheet.value("Ff,Rd"), "N", where=~slips & (V > 0)))
            text = "friction cannot take the shear, and anchors in oversize holes or of grade 10.9 do not count"
            note = scope.not_covered(text, slips)
            result.notes.append(replace(note, code=Code.ANCHOR_HOLES) if low <= self.fyb <= high else note)
            return np.zeros_like(slips)
        sheet.compute("V,Rd", "{Ff,Rd} + {na} × {Fvb,Rd} × (1 - min({Ft,Ed} / {Ft,Rd}, 1) / 1.4)", unit="N")
        result.trials.append(against("base_shear", sheet, V))
        return slips

    def _weld_trials(self, loads: Sheet, compressed: bool) -> list[Trial]:
        """Under the pull, or under all of the compression. Lf and Lw are the fillets of one flange and of the webs."""
        joint, s = self.joint, self.section
        base = Sheet(clause="EN 1993-1-8 4.5.3.2", h=s.h, b=s.b, tf=s.tf, tw=s.tw, r=s.r, bw=self.stub.value("bw"))
        base.use(**{name: loads.value(name) for name in ("N", "M", "Mz", "T", "Vy", "Vz", "Frow", "zC", "yC")})
        flange, web = {
            "I": ("2 × {b} - {tw} - 2 × {r}", "2 × ({h} - 2 × {tf} - 2 × {r})"),
            "RHS": ("{b}", "2 × ({h} - 2 × {r})"),
            "CHS": ("π × {h} / 2", "π × {h} / 2"),
        }[s.shape]
        base.compute("Lf", flange, unit="mm")
        base.compute("Lw", web, unit="mm")
        base.compute("Fm", "{M} / (2 × {zC}) + {Mz} / (2 × {yC})", unit="N", source="on a flange, from the moments")
        ring, row = s.shape == "CHS", "{Frow} / " + ("{Lf}" if s.shape == "I" else "{bw}")
        beside = "{Frow} / (2 × {bw})"
        on_web = "0 × {Frow}" if self.beyond else beside
        on_flange = f"max(({{N}} / 2 + {{Fm}}) / {{Lf}}, {row if self.beyond else beside if ring else 0})"
        if compressed:
            on_web = "max(-{N}, 0) / (2 × {Lf}" + " + {Lw}" * (not ring) + ")"
            on_flange = on_web + " + {Fm} / {Lf}"
        along = "({Vy} / 2 + {T} / (2 × {zC})) / {Lf}" + " + ({Vz} + {Vy} / 2) / {Lw}" * ring
        seams = [
            ("flange weld", joint.flange_weld, on_flange, along),
            ("web weld", joint.web_weld, on_web, "{Vz} / {Lw}"),
        ]
        steel, trials = parts.weaker(joint.column.steel, joint.plate.steel), []
        for title, weld, pull, shear in seams[: 2 - ring]:
            if weld.throat is not None:
                sheet = base.continued()
                sheet.group = title + " in compression" * compressed
                f, v = sheet.compute("f", pull, unit="N/mm"), sheet.compute("v", shear, unit="N/mm")
                stress = welds.throat_stress(f, v, weld.throat)
                sheet.let("σw", stress, "MPa", "√(2 × {f}² + 3 × {v}²) / {a}", a=weld.throat)
                limit = sheet.show("fw", welds.strength(steel.fu, steel.beta_w, self.annex.gamma_M2_joints))
                trials.append(Trial("weld", sheet, stress, limit, "MPa"))
        return trials


def _sketch(joint: ColumnBaseJoint) -> tuple[Figure, ...]:
    plate, edge = joint.plate, joint.plate.width / 2
    traces = (
        sketch.box("base plate", -edge, edge, plate.bottom, plate.top),
        *(Trace("column", (*ring, ring[0])) for ring in joint.column.section.outline),
        *sketch.bolts(joint.anchors.lines, joint.anchors.levels, (-edge, edge), plate),
    )
    return (Figure("Base plate", traces, "y [mm]", "z [mm]", to_scale=True),)


KIND = JointKind(
    detail=ColumnBaseJoint,
    description="column base",
    model=ColumnBaseModel,
    support="none",
    end_plate=True,
    bolts=lambda joint: Bolting(joint.anchors.bolt, len(joint.anchors.levels) * len(joint.anchors.lines)),
    size=lambda joint: plate_size(joint.plate),
    sketch=_sketch,
)
