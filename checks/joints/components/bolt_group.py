"""A rectangular group of bolts in single shear: its resistances, its spacing and its checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Value
from checks.core.formula import extreme
from checks.core.questions import Code
from checks.core.sheet import Derived, Sheet, derive, derived
from checks.en1993_1_8 import bolts
from checks.joints.batch import Batch, Behind, Evaluation, Note, Trial, against, factored_sheet
from checks.joints.details import Bolt, Hole, Steel
from checks.joints.outcome import Component, DetailError, NotCoveredError

_TABLE_3_4 = "EN 1993-1-8 Table 3.4"
_MEASURING_TOLERANCE = 0.15  # mm
_HIGHEST_SLIP_FACTOR = 0.7


@dataclass(frozen=True, slots=True)
class Ply:
    """A part that the bolts pass through, with its least edge distances along and across the beam's depth."""

    name: str
    t: float
    steel: Steel
    e_along: float
    e_across: float


def _pitches(positions: Sequence[float]) -> list[float]:
    return [b - a for a, b in pairwise(sorted(positions))]


def _least(*terms: tuple[str, float]) -> str:
    """The formula of a minimum, without the terms whose distance does not exist."""
    return extreme("min", [term for term, distance in terms if math.isfinite(distance)])


def _size(bolt: Bolt) -> bolts.Size:
    """Raises DetailError for a bolt that the rules do not allow."""
    if bolt.grade not in bolts.GRADES:
        raise DetailError(f"bolt grade {bolt.grade!r} is not one of {', '.join(bolts.GRADES)}")
    if bolt.category != "A" and bolt.grade not in bolts.PRELOADABLE:
        raise DetailError(f"category {bolt.category} needs preloaded bolts of grade 8.8 or 10.9, not {bolt.grade}")
    if bolt.category == "A" and bolt.hole.endswith("along"):
        raise DetailError("bolts in slots along the shear force need preload", "set category B or C")
    if bolt.category != "A" and not 0 < bolt.slip_factor <= _HIGHEST_SLIP_FACTOR:
        raise DetailError(f"a slip factor of {bolt.slip_factor:g} is not plausible", "Table 3.7 gives 0.2 to 0.5")
    try:
        return bolts.size(bolt.d)
    except ValueError as error:
        raise NotCoveredError(str(error)) from error


def _hole(bolt: Bolt, d0: float) -> Hole:
    return "oversize" if bolt.hole == "normal" and bolts.is_oversize(bolt.d, d0) else bolt.hole


def _polar_moment(along: Sequence[float], across: Sequence[float]) -> Derived:
    """Of offsets from the centre. They are shown as numbers, since a symbol for each would say no more."""
    I1, I2 = (derived(sum(x * x for x in xs), "mm²", " + ".join(f"{abs(x):g}²" for x in xs)) for xs in (along, across))
    return derive("{n2} × {I1} + {n1} × {I2}", "mm²", "about the centre", I1=I1, I2=I2, n1=len(along), n2=len(across))


class BoltGroup:
    """A bolt at each pair of `along` (the main shear force) and `across`.

    `lap` marks plies pulled in their own plane, where 3.6.1(10) limits the bearing of a single row. `long_joint` is
    the length Lj over which the force is not introduced evenly.
    """

    def __init__(
        self,
        bolt: Bolt,
        along: Sequence[float],
        across: Sequence[float],
        plies: Sequence[Ply],
        annex: Annex,
        *,
        packing: float = 0.0,
        lap: bool = False,
        long_joint: float = 0.0,
    ) -> None:
        self.size = size = _size(bolt)
        if not along or not across:
            raise DetailError("the joint has no bolts")
        self.bolt, self.plies, self.annex, self._lap = bolt, plies, annex, lap
        self.d0 = max(bolt.d0 or bolts.normal_hole(bolt.d), bolt.d)
        self.hole = _hole(bolt, self.d0)
        self._wide_for_small_bolt = bolt.d <= 14 and self.d0 > bolt.d + 1.5  # 3.6.1(5)
        self.fub = bolts.GRADES[bolt.grade][0]
        self.count = len(along) * len(across)
        self._pitches = (_pitches(along), _pitches(across))
        self.p_along, self.p_across = (min(pitches, default=math.inf) for pitches in self._pitches)
        if min(self.p_along, self.p_across) <= self.d0:
            raise DetailError("the bolt holes overlap")
        for ply in plies:
            if ply.t <= 0 or min(ply.e_along, ply.e_across) <= self.d0 / 2:
                raise DetailError(f"the bolt holes do not lie within the {ply.name}")
        self.centre = fmean(along), fmean(across)
        offsets = [x - self.centre[0] for x in along], [x - self.centre[1] for x in across]
        self.reach, self.Ip = [max(map(abs, xs)) for xs in offsets], _polar_moment(*offsets)
        grip, washers = sum(ply.t for ply in plies) + packing, bolt.washers * size.washer
        formula = "{Σt} + {washers} + ({head} + {nut}) / 2"
        self.Lb = derive(formula, "mm", Σt=grip, washers=washers, head=size.head, nut=size.nut)
        self.shear_sheet, self.tension_sheet = self._shear(packing, long_joint), self._tension()
        self.bearing_sheets = [self._bearing(ply) for ply in plies]
        self.Fv_Rd: float = self.shear_sheet.value("Fv,Rd")
        self.Ft_Rd, self.Bp_Rd = float(self.tension_sheet.value("Ft,Rd")), float(self.tension_sheet.value("Bp,Rd"))
        self.Bt_Rd = derive("min({Ft,Rd}, {Bp,Rd})", "N", "one bolt", Ft_Rd=self.Ft_Rd, Bp_Rd=self.Bp_Rd)

    def _shear(self, packing: float, long_joint: float) -> Sheet:
        bolt, d = self.bolt, self.bolt.d
        threaded = bolt.thread_in_shear_plane
        alpha_v, A = (bolts.GRADES[bolt.grade][1], self.size.As) if threaded else (0.6, math.pi * d**2 / 4)
        sheet = factored_sheet("bolts in shear", _TABLE_3_4, self.annex, αv=alpha_v, fub=self.fub, A=A, d=d)
        factor = 0.85 if self._wide_for_small_bolt and bolt.grade in bolts.WEAKER_IN_WIDE_HOLES else 1.0
        text = "0.85 × " * (factor < 1) + "{βp} × " * bool(packing) + "{βLf} × " * (long_joint > 15 * d)
        if packing:
            factor *= sheet.show("βp", bolts.packing_factor(packing, d))
        if long_joint > 15 * d:
            factor *= sheet.show("βLf", bolts.long_joint_factor(long_joint, d))
        Fv_Rd = factor * bolts.shear_resistance(alpha_v, self.fub, A, self.annex.gamma_M2_joints)
        sheet.let("Fv,Rd", Fv_Rd, "N", text + "{αv} × {fub} × {A} / {γM2}", source="thread" if threaded else "shank")
        return sheet

    def _tension(self) -> Sheet:
        gamma, size = self.annex.gamma_M2_joints, self.size
        ply = min(self.plies, key=lambda ply: ply.t * ply.steel.fu)
        sheet = Sheet(group="bolts in tension", clause=_TABLE_3_4)
        sheet.show("Ft,Rd", bolts.tension_resistance(self.fub, size.As, gamma))
        sheet.show("Bp,Rd", bolts.punching_resistance(size.dm, ply.t, ply.steel.fu, gamma))
        return sheet

    def _bearing(self, ply: Ply) -> Sheet:
        """Index 1 is along the main shear force and 2 across it. Every bolt takes the least factors of the group."""
        d, d0, fu = self.bolt.d, self.d0, ply.steel.fu
        e, p = (ply.e_along, ply.e_across), (self.p_along, self.p_across)
        hole = 0.6 if "slot" in self.hole else 0.8 if self.hole == "oversize" else 1.0
        sheet = factored_sheet(f"{ply.name} in bearing", _TABLE_3_4, self.annex, fub=self.fub, fu=fu, d=d, t=ply.t)
        sheet.use(e1=e[0], e2=e[1], p1=p[0], p2=p[1], d0=d0)
        for i, j in ((1, 2), (2, 1)):
            ends = (f"{{e{i}}} / (3 × {{d0}})", e[i - 1]), (f"{{p{i}}} / (3 × {{d0}}) - 0.25", p[i - 1])
            formula = _least(*ends, ("{fub} / {fu}", 0), ("1", 0))
            alpha = sheet.let(f"αb,{i}", bolts.bearing_alpha(e[i - 1], p[i - 1], d0, self.fub, fu), "-", formula)
            sides = (f"2.8 × {{e{j}}} / {{d0}} - 1.7", e[j - 1]), (f"1.4 × {{p{j}}} / {{d0}} - 1.7", p[j - 1])
            k1 = sheet.let(f"k1,{i}", bolts.bearing_k1(e[j - 1], p[j - 1], d0), "-", _least(*sides, ("2.5", 0)))
            factors = f"{{k1,{i}}} × {{αb,{i}}}"
            if self._lap and math.isinf(p[i - 1]):
                k1, factors = min(k1, 1.5 / alpha), f"min({factors}, 1.5)"
            Fb_Rd = hole * bolts.bearing_resistance(k1, alpha, fu, d, ply.t, self.annex.gamma_M2_joints)
            sheet.let(f"Fb,{i},Rd", Fb_Rd, "N", f"{hole} × " * (hole < 1) + factors + " × {fu} × {d} × {t} / {γM2}")
        return sheet

    def components(self) -> Iterator[Component]:
        yield Component("one bolt in shear", _TABLE_3_4, self.Fv_Rd)
        yield Component("one bolt in tension", _TABLE_3_4, self.Ft_Rd)
        yield Component("one bolt in punching", _TABLE_3_4, self.Bp_Rd)
        for sheet in self.bearing_sheets:
            yield Component(f"{sheet.group}, one bolt", _TABLE_3_4, sheet.value("Fb,1,Rd"))

    def share(self, along: str, across: str, moment: str, /, **inputs: Value) -> Sheet:
        """The elastic force on the corner bolt, 3.12. The moment turns about the centre of the group.

        The three actions are formulas of the `inputs`, which are taken without sign. An empty one does not act.
        """
        sheet = Sheet(group="force on one bolt", clause="EN 1993-1-8 3.12", n=self.count, Ip=self.Ip or math.inf)
        sheet.use(**{name: np.abs(value) for name, value in inputs.items()}, r1=self.reach[0], r2=self.reach[1])
        for symbol, formula, unit in (("V1", along, "N"), ("V2", across, "N"), ("M", moment, "Nmm")):
            if formula:
                sheet.compute(symbol, formula, unit=unit)
            else:
                sheet.given(symbol, 0.0, unit, "none acts")
        sheet.compute("F1,Ed", "{V1} / {n} + {M} × {r2} / {Ip}", unit="N")
        sheet.compute("F2,Ed", "{V2} / {n} + {M} × {r1} / {Ip}", unit="N")
        sheet.compute("Fv,Ed", "√({F1,Ed}² + {F2,Ed}²)", unit="N")
        return sheet

    def shear_trial(self, share: Sheet, Ft_Ed: Value = 0.0, behind: Sequence[Sheet] = ()) -> Trial:
        """The corner bolt in shear, with the tension that acts in it and the sheets `behind` that."""
        sheet = self.shear_sheet.continued()
        if np.any(Ft_Ed):
            left = bolts.shear_left_by_tension(self.Fv_Rd, Ft_Ed, self.Ft_Rd)
            formula = "{Fv,Rd} × (1 - min({Ft,Ed} / {Ft,Rd}, 1) / 1.4)"
            sheet.let("Fv,t,Rd", left, "N", formula, Ft_Ed=Ft_Ed, Ft_Rd=self.Ft_Rd)
        return against("bolt_shear", sheet, share.value("Fv,Ed"), [share, *behind])

    def tension_trials(self, Ft_Ed: Value, behind: Behind) -> list[Trial]:
        sheet = self.tension_sheet
        return [
            Trial("bolt_tension", sheet, Ft_Ed, sheet.value("Ft,Rd"), "N", behind),
            Trial("punching", sheet, Ft_Ed, sheet.value("Bp,Rd"), "N", behind, component=lambda _: "punching"),
        ]

    def bearing_trial(self, ply: int, share: Sheet) -> Trial:
        """The two directions are combined as the root of their squares."""
        sheet = self.bearing_sheets[ply].continued()
        F1, F2 = share.value("F1,Ed"), share.value("F2,Ed")
        R1, R2 = (max(sheet.value(f"Fb,{i},Rd"), 1.0) for i in (1, 2))
        formula = "√(({F1,Ed} / {Fb,1,Rd})² + ({F2,Ed} / {Fb,2,Rd})²)"
        u = sheet.let("u", np.hypot(F1 / R1, F2 / R2), "-", formula, F1_Ed=F1, F2_Ed=F2)
        Fv_Ed = share.value("Fv,Ed")
        return Trial("bearing", sheet, Fv_Ed, np.where(u > 0, Fv_Ed / np.maximum(u, 1e-30), R1), "N", [share])

    def add_bearing_and_slip(self, result: Evaluation, forces: Batch, share: Sheet, net_tension: Value = 0.0) -> None:
        result.trials += [self.bearing_trial(ply, share) for ply in range(len(self.plies))]
        if self.bolt.category != "A":
            self._add_slip(result, forces, share, net_tension)
        if self.bolt.category != "C" and (self._wide_for_small_bolt or self.hole == "oversize"):
            self._add_wide_holes(result, share)

    def _add_wide_holes(self, result: Evaluation, share: Sheet) -> None:
        """Bolts in wide holes come to bear one by one, so they share a force only if a ply yields before they shear."""
        if min(sheet.value("Fb,1,Rd") for sheet in self.bearing_sheets) > self.Fv_Rd:
            text = (
                f"the bolts are weaker in shear than in bearing, which 3.6.1(4) and (5) do not allow in holes of "
                f"{self.d0:g} mm: use holes of {bolts.normal_hole(self.bolt.d):g} mm, or bolts of category C"
            )
            shared = np.asarray(self.count * share.value("Fv,Ed") > self.Fv_Rd)
            result.notes.append(Note(text, shared, code=Code.NOT_COVERED))

    def _add_slip(self, result: Evaluation, forces: Batch, share: Sheet, net_tension: Value) -> None:
        """Only a net pull relieves the contact; that of a moment is balanced by its compression, 3.9.2(2)."""
        in_service = self.bolt.category == "B"
        gamma = self.annex.gamma_M3_ser if in_service else self.annex.gamma_M3
        ks, mu = bolts.SLIP_HOLE_FACTORS[self.hole], self.bolt.slip_factor
        sheet = Sheet(group="bolts in friction", clause="EN 1993-1-8 3.9", ks=ks, μ=mu, γM3=gamma)
        Fp_C = sheet.show("Fp,C", bolts.preload(self.fub, self.size.As))
        Ft_Ed = sheet.compute("Ft,Ed", "max({N}, 0) / {n}", unit="N", N=net_tension, n=self.count)
        Fs_Rd = bolts.slip_resistance(ks, mu, Fp_C, Ft_Ed, gamma)
        sheet.let("Fs,Rd", Fs_Rd, "N", "{ks} × {μ} × max({Fp,C} - 0.8 × {Ft,Ed}, 0) / {γM3}")
        Fv_Ed = share.value("Fv,Ed")
        where: Bools = forces.ultimate
        if in_service:
            missing = ~forces.anywhere(forces.service)
            slips = forces.anywhere(missing & (Fv_Ed > Fs_Rd))
            where = forces.service | (missing & ~slips)
            unproved = "slip of category B bolts needs forces in service: add an SLS combination"
            result.notes.append(Note("slip in service is checked with the ultimate forces", missing & ~slips))
            result.notes.append(Note(unproved, slips, code=Code.FORCES_INCOMPLETE))
        result.trials.append(Trial("slip", sheet, Fv_Ed, Fs_Rd, "N", [share], where, any_state=True))

    def spacing_trials(self, exposed: bool) -> list[Trial]:
        """The limits of Table 3.3 that are broken. Those that are met would only hide the real utilisation."""
        edge = 1.5 if "slot" in self.bolt.hole else 1.2
        t = min(ply.t for ply in self.plies)
        limits = [("pitch", self.p_along, 2.2), ("gauge", self.p_across, 2.4)]
        limits += [(f"edge distance of the {ply.name}", min(ply.e_along, ply.e_across), edge) for ply in self.plies]
        trials = []
        for name, distance, factor in limits:
            if distance < factor * self.d0 - _MEASURING_TOLERANCE:
                sheet = Sheet(group=name, clause="EN 1993-1-8 Table 3.3", d0=self.d0)
                least = sheet.compute("least", f"{factor} × {{d0}}", unit="mm")
                provided = sheet.given("provided", distance, "mm", "geometry")
                trials.append(Trial("detailing", sheet, least, provided, "mm"))
        if exposed:
            edges = [e for e in (self.plies[0].e_along, self.plies[0].e_across) if math.isfinite(e)]
            for name, distances, formula in (
                ("spacing", [*self._pitches[0], *self._pitches[1]], "min(14 × {t}, 200)"),
                (f"edge distance of the {self.plies[0].name}", edges, "4 × {t} + 40"),
            ):
                sheet = Sheet(group=name, clause="EN 1993-1-8 Table 3.3", t=t)
                provided = sheet.given("provided", max(distances, default=0.0), "mm", "geometry")
                if provided > (most := sheet.compute("most", formula, unit="mm")) + _MEASURING_TOLERANCE:
                    trials.append(Trial("detailing", sheet, provided, most, "mm"))
        return trials
