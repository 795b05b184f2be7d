"""Bolted cover plates that splice an I section (6.2.7.1). Flanges and web share the forces as in SCI P398."""

import math
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools
from checks.core.figure import Figure, Trace
from checks.core.sheet import Rule, Sheet, derive
from checks.en1993_1_8.bases import FRICTION
from checks.joints import sketch
from checks.joints.batch import Batch, Evaluation, Model, Trial, against, factored_sheet
from checks.joints.components import laps, parts, pinned, scope
from checks.joints.components.bolt_group import BoltGroup, Ply
from checks.joints.details import Bolt, Detail, JointPlate, Profile, Steel
from checks.joints.inputs import Options
from checks.joints.kind import Bolting, JointKind
from checks.joints.outcome import DetailError, NotCoveredError, Properties


@dataclass(frozen=True, slots=True)
class FlangeCovers:
    """An outer plate on each flange, with rows of two bolts. `rows` and `reach` (to the plate's end) are distances
    from the middle of the splice. Inner plates, one centred on each bolt line, put the bolts in double shear."""

    t: float
    width: float
    reach: float
    steel: Steel
    bolt: Bolt
    rows: tuple[float, ...]
    gauge: float
    inner_t: float = 0.0
    inner_width: float = 0.0
    packing: float = 0.0


@dataclass(frozen=True, slots=True)
class WebCovers:
    """One or two plates, centred on the axis, with a bolt at each of `levels` on each of `lines`."""

    t: float
    height: float
    reach: float
    steel: Steel
    bolt: Bolt
    levels: tuple[float, ...]
    lines: tuple[float, ...]
    count: int = 2
    packing: float = 0.0


@dataclass(frozen=True, slots=True)
class CoverSpliceJoint(Detail):
    """A splice whose covers and bolts are alike on both sides of the `gap`. The forces act at its middle.

    `contact` says that the ends are prepared to bear on each other; only then may `web` be None. `restrained` says
    that the splice lies next to a point where the member is held sideways. `far` is the other member, if it differs.
    """

    kind: ClassVar[str] = "cover-splice"
    beam: Profile
    flanges: FlangeCovers
    web: WebCovers | None
    gap: float = 0.0
    contact: bool = False
    restrained: bool = False
    far: Profile | None = None


def _validate(joint: CoverSpliceJoint) -> None:
    parts.require_shape(joint.beam.section, "member", "I")
    scope.require_clearances(gap=joint.gap, packing=min(joint.flanges.packing, (joint.web or joint.flanges).packing))
    if joint.web is None and not joint.contact:
        raise NotCoveredError("a splice whose ends do not bear needs web covers")
    if joint.contact and joint.gap > 0:
        raise DetailError("ends that bear on each other cannot have a gap")
    if not joint.flanges.rows or (joint.web and not (joint.web.levels and joint.web.lines)):
        raise DetailError("a cover plate has no bolts")


class _Half:
    """The side of the gap that `joint.beam` is on. `whose` goes before the names of that member's parts."""

    def __init__(self, joint: CoverSpliceJoint, annex: Annex, options: Options, whose: str = "") -> None:
        self.joint, self.annex, self.options, self.section = joint, annex, options, joint.beam.section
        self.whose = whose
        _validate(joint)
        self.planes = 2 if joint.flanges.inner_t else 1
        self.flange_bolts, self.widths = self._flange_group()
        self.web_bolts = self._web_group(joint.web) if joint.web else None
        groups = [group for group in (self.flange_bolts, self.web_bolts) if group]
        self.detailing = [trial for group in groups for trial in group.spacing_trials(options.exposed)]
        self.slips = any(group.bolt.category == "A" for group in groups)

    def _flange_group(self) -> tuple[BoltGroup, list[float]]:
        """In double shear each plane takes half of the force, against half of the flange's thickness."""
        covers, s, w = self.joint.flanges, self.section, self.joint.flanges.gauge
        end, inner = covers.reach - max(covers.rows), self.planes == 2
        name, to_end = "half of the " * inner + self.whose + "flange", min(covers.rows) - self.joint.gap / 2
        plies = [
            Ply("flange cover", covers.t, covers.steel, end, (covers.width - w) / 2),
            Ply(name, s.tf / self.planes, self.joint.beam.steel, to_end, (s.b - w) / 2),
            *[Ply("inner covers", covers.inner_t, covers.steel, end, covers.inner_width / 2)] * inner,
        ]
        lap, length = not inner, laps.span(covers.rows)
        group = BoltGroup(
            covers.bolt,
            covers.rows,
            (-w / 2, w / 2),
            plies,
            self.annex,
            packing=covers.packing,
            lap=lap,
            long_joint=length,
        )
        if w - max(group.d0, covers.inner_width) < s.tw + s.r:
            raise DetailError("the flange's bolts or inner covers clash with the web")
        return group, [covers.width, s.b, 2 * covers.inner_width][: len(plies)]

    def _web_group(self, web: WebCovers) -> BoltGroup:
        s, reach = self.section, max(map(abs, web.levels))
        if web.count not in (1, 2) or web.height > s.h - 2 * s.tf:
            raise DetailError("the web needs one or two covers that fit between the flanges")
        name, to_end = "half of the " * (web.count == 2) + self.whose + "web", min(web.lines) - self.joint.gap / 2
        plies = (
            Ply("web cover", web.t, web.steel, web.height / 2 - reach, web.reach - max(web.lines)),
            Ply(name, s.tw / web.count, self.joint.beam.steel, s.h / 2 - reach, to_end),
        )
        return BoltGroup(web.bolt, web.levels, web.lines, plies, self.annex, packing=web.packing, lap=web.count == 1)

    def _loads(self, forces: Batch, strut: Bools) -> Sheet:
        joint, s = self.joint, self.section
        sheet = factored_sheet("forces in the splice", "EN 1993-1-8 6.2.7.1", self.annex, h=s.h, tf=s.tf, tw=s.tw)
        sheet.use(N=forces.N, T=forces.Mx, My=np.abs(forces.My), Mz=forces.Mz, Vz=np.abs(forces.Vz), Vy=forces.Vy)
        weaker = min(joint.beam, joint.far or joint.beam, key=lambda member: member.section.A * member.steel.fy)
        Wy, Wz = parts.moduli(weaker)
        sheet.use(Wy=Wy, Wz=Wz, A=weaker.section.A, fy=weaker.steel.fy)
        least = {"My": "0.25 × {Wy}", "Mz": "0.25 × {Wz}", "Vz": "0.025 × {A}", "Vy": "0.025 × {A}"}
        for name, share in least.items():
            rule = Rule(
                f"max({{{name}}}, {share} × {{fy}} / {{γM0}})", where=strut & (not joint.contact), source="(13)"
            )
            sheet.compute(f"{name},Ed", rule, f"{{{name}}}", unit="Nmm" if name[0] == "M" else "N")
        if joint.contact:
            sheet.use(kM=0.0, kN=0.0)
        else:
            sheet.compute("kM", "{tw} × ({h} - 2 × {tf})³ / (12 × {Iy})", source="the web's share", Iy=s.Iy)
            sheet.compute("kN", "{tw} × ({h} - 2 × {tf}) / {Ab}", source="the web's share", Ab=s.A)
        sheet.compute("FM", "(1 - {kM}) × {My,Ed} / ({h} - {tf})", unit="N")
        sheet.compute("Ft", "max({FM} + (1 - {kN}) × {N} / 2, 0)", unit="N", source="the pulled flange")
        pushed = Rule("max(-{N}, 0) / 8", source="a quarter of the compression, (14)")
        sheet.compute("Fc", pushed if joint.contact else "max({FM} - (1 - {kN}) × {N} / 2, 0)", unit="N")
        sheet.compute("Ff", "max({Ft}, {Fc})", unit="N")
        sheet.compute("Vf", "{Vy,Ed} / 2 + {T} / ({h} - {tf})", unit="N", source="across one flange")
        sheet.compute("Mf", "{Mz,Ed} / 2 + {Vf} × {ef}", unit="Nmm", ef=self.flange_bolts.centre[0])
        return sheet

    def evaluate(self, forces: Batch) -> Evaluation:
        joint = self.joint
        strut = self.options.negligible * self.section.A * joint.beam.steel.fy < -forces.N
        loads = self._loads(forces, strut)
        result = Evaluation([loads], [*self.detailing], [scope.strut_action(strut, joint.restrained)])
        self._add_flanges(forces, loads, result)
        if joint.web and self.web_bolts:
            self._add_web(joint.web, self.web_bolts, forces, loads, result)
            return result
        sheet = Sheet(group="ends in friction", clause=pinned.GUIDE, FM=loads.value("FM"), N=forces.N)
        friction = sheet.compute(
            "V,Rd", f"{FRICTION} × max({{FM}} - {{N}} / 2, 0)", unit="N", source="on the pushed flange"
        )
        missing = "friction cannot take the shear in {combination}: add web covers, or check it by other means"
        V = loads.value("Vz,Ed")
        scope.add_on_safe_guess(result, Trial("web_shear", sheet, V, friction, "N", where=V > 0), missing)
        return result

    def _add_flanges(self, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        group, covers, k, annex = self.flange_bolts, self.joint.flanges, self.planes, self.annex
        share = group.share(
            "{Ff} / {k}", "{Vf} / {k}", "{Mf} / {k}", k=k, **{s: loads.value(s) for s in ("Ff", "Vf", "Mf")}
        )
        share.group += " of a flange"
        result.trials.append(group.shear_trial(share))
        group.add_bearing_and_slip(result, forces, share)
        pull = loads.compute("Ft,1", "{Ft} / {k}", unit="N", source="on each shear plane", k=k)
        pitch = max(2 * min(covers.rows), group.p_along if math.isfinite(group.p_along) else 0.0)
        for index, (ply, width) in enumerate(zip(group.plies, self.widths, strict=True)):
            area, net = derive("{b} × {t}", "mm²", b=width, t=ply.t), laps.net_area(ply.t, width, 2, group.d0)
            sheet = laps.tension_sheet(ply.name, ply.steel, area, net, covers.bolt.category == "C", annex)
            # The member's flange is held by its web, and does not buckle between the bolts.
            strut = laps.strut_between_bolts(ply.name, ply.steel, area, ply.t, 0.0 if index == 1 else pitch, annex)
            sheet.group = f"{ply.name} in tension or compression"
            sheet.use(Nc_Rd=strut.value("Nc,Rd"), k=k, b=width, **{s: loads.value(s) for s in ("Ft", "Fc", "Vf", "Mf")})
            sheet.compute("n", "max({Ft} / {Nt,Rd}, {Fc} / {Nc,Rd}) + 4 × {Mf} / ({b} × {Nt,Rd})")
            result.trials.append(scope.usage("axial", sheet, "√({n}² + 3 × ({Vf} / {Nt,Rd})²) / {k}", [strut]))
            result.trials.append(
                against("block_tearing", laps.pulled_block(ply, group, covers.rows, (0.0, covers.gauge)), pull)
            )

    def _add_web(self, web: WebCovers, group: BoltGroup, forces: Batch, loads: Sheet, result: Evaluation) -> None:
        s, annex, d0, rows = self.section, self.annex, group.d0, len(web.levels)
        own = Sheet(group="forces on one web cover", clause="EN 1993-1-8 6.2.7.1(16)", k=web.count, e=group.centre[1])
        own.use(**{name: loads.value(name) for name in ("kM", "kN", "N", "My,Ed", "Vz,Ed")}, ez=abs(group.centre[0]))
        V, N = own.compute("Vw", "{Vz,Ed} / {k}", unit="N"), own.compute("Nw", "{kN} × |{N}| / {k}", unit="N")
        M = own.compute("Mw", "({kM} × {My,Ed} + {Vz,Ed} × {e}) / {k} + {Nw} × {ez}", unit="Nmm")
        if not group.Ip:
            raise NotCoveredError("a web cover needs at least two bolts on each side")
        result.lead = [loads, own]
        share = group.share("{Vw}", "{Nw}", "{Mw}", Vw=V, Nw=N, Mw=M)
        share.group += " of the web"
        result.trials.append(group.shear_trial(share))
        group.add_bearing_and_slip(result, forces, share)
        cover, half = group.plies
        for check, ply, depth in (("plate_shear", cover, web.height), ("web_shear", half, s.h)):
            areas = derive("{h} × {t}", "mm²", h=depth, t=ply.t), laps.net_area(ply.t, depth, rows, d0)
            result.trials.append(
                against(check, pinned.shear_sheet(ply.name, ply.steel, *areas, annex, ply is cover), V)
            )
            turned = replace(ply, e_along=ply.e_across, e_across=ply.e_along)
            result.trials.append(
                against("block_tearing", laps.pulled_block(turned, group, web.lines, web.levels), N, where=forces.N > 0)
            )
        Ant = laps.net_area(cover.t, cover.e_across + laps.span(web.lines), len(web.lines) - 0.5, d0)
        Anv = laps.net_area(cover.t, cover.e_along + laps.span(web.levels), rows - 0.5, d0)
        result.trials.append(
            against("block_tearing", pinned.block_sheet("sheared web cover", cover.steel, Ant, Anv, True, annex), V)
        )
        area, net = derive("{h} × {t}", "mm²", h=web.height, t=web.t), laps.net_area(web.t, web.height, rows, d0)
        sheet = laps.tension_sheet("web cover", web.steel, area, net, web.bolt.category == "C", annex)
        strut = laps.strut_between_bolts("web cover", web.steel, area, web.t, 2 * min(web.lines), annex)
        sheet.group = "web cover in bending"
        sheet.use(Nw=N, Mw=M, hp=web.height, Nc_Rd=strut.value("Nc,Rd"))
        result.trials.append(
            scope.usage("plate_bending", sheet, "({Nw} + 6 × {Mw} / {hp}) / min({Nt,Rd}, {Nc,Rd})", [strut])
        )


class CoverSpliceModel(Model):
    def __init__(self, joint: CoverSpliceJoint, annex: Annex, options: Options) -> None:
        self.halves = [_Half(joint, annex, options)]
        if joint.far:
            self.halves.append(_Half(replace(joint, beam=joint.far, far=joint.beam), annex, options, "far "))
        slip = "the bolts may slip, so the splice turns a little before it takes moment"
        self.assumptions = [slip] * self.halves[0].slips
        unit = scope.unit_force("My")
        found = [replace(c, unit="Nmm") for c in scope.resistances(self.evaluate(unit), "as My")]
        weakest = min(found, key=lambda component: component.resistance)
        self.properties = Properties(
            {"Mj_Rd_kNm": weakest.resistance / 1e6, "governing_component": weakest.name}, tuple(found)
        )

    def evaluate(self, forces: Batch) -> Evaluation:
        """Unlike members share the forces between flanges and web in their own ways, which each check shows."""
        result = Evaluation()
        for half in (half.evaluate(forces) for half in self.halves):
            result.notes += half.notes
            for trial in half.trials:
                assert not callable(trial.behind)
                result.trials.append(replace(trial, behind=[*half.lead, *trial.behind]))
        return result


def _sketch(joint: CoverSpliceJoint) -> tuple[Figure, ...]:
    covers, figures = joint.flanges, []
    plates: list[tuple[str, float, float, tuple[float, ...], tuple[float, ...]]]
    plates = [("Flange cover", covers.reach, covers.width, covers.rows, (-covers.gauge / 2, covers.gauge / 2))]
    plates += [("Web cover", web.reach, web.height, web.lines, web.levels)] if (web := joint.web) else []
    for title, reach, width, xs, across in plates:
        plate = JointPlate(width / 2, -width / 2, reach, covers.t, covers.steel)
        middle = Trace("middle of the splice", ((0.0, -0.6 * width), (0.0, 0.6 * width)), "dashed")
        traces = (
            sketch.box("cover", 0.0, reach, plate.bottom, plate.top),
            middle,
            *sketch.bolts(xs, across, (0.0, reach), plate),
        )
        figures.append(Figure(title, traces, "x [mm]", "across [mm]", to_scale=True))
    return tuple(figures)


KIND = JointKind(
    detail=CoverSpliceJoint,
    description="cover-plate splice",
    model=CoverSpliceModel,
    support="none",
    follows_slope=True,
    bolts=lambda joint: Bolting(joint.flanges.bolt, 4 * len(joint.flanges.rows)),
    size=lambda joint: f"{2 * joint.flanges.reach:g}x{joint.flanges.width:g}x{joint.flanges.t:g}",
    sketch=_sketch,
)
