"""A rectangular group of bolts in single shear: its resistances, its spacing and its checks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools
from checks.core.questions import Code
from checks.en1993_1_8 import bolts
from checks.en1993_1_8.values import Value
from checks.joints.batch import Batch, Behind, Evaluation, Note, Trial
from checks.joints.details import Bolt, Steel
from checks.joints.outcome import Component, DetailError
from checks.joints.sheet import Sheet, derived

_TABLE_3_4 = "EN 1993-1-8 Table 3.4"
_MEASURING_TOLERANCE = 0.15  # mm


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


def _least(*terms: tuple[str, float], last: str) -> str:
    """The formula of a minimum, without the terms whose distance does not exist."""
    text = ", ".join([*(term for term, distance in terms if math.isfinite(distance)), last])
    return f"min({text})" if "," in text else text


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
        if bolt.grade not in bolts.GRADES:
            raise DetailError(
                f"bolt grade {bolt.grade!r} is not one of {', '.join(bolts.GRADES)}", code=Code.BOLT_GRADE
            )
        if bolt.category != "A" and bolt.grade not in bolts.PRELOADABLE:
            raise DetailError(f"category {bolt.category} needs preloaded bolts of grade 8.8 or 10.9, not {bolt.grade}")
        if bolt.category == "A" and bolt.hole.endswith("along"):
            raise DetailError("bolts in slots along the shear force need preload", "set category B or C")
        if bolt.category != "A" and not 0 < bolt.slip_factor <= 0.7:
            raise DetailError(f"a slip factor of {bolt.slip_factor:g} is not plausible", "Table 3.7 gives 0.2 to 0.5")
        if not along or not across:
            raise DetailError("the joint has no bolts")
        self.bolt, self.plies, self.annex, self._lap = bolt, plies, annex, lap
        try:
            self.size = bolts.size(bolt.d)
        except ValueError as error:
            raise DetailError(str(error), code=Code.NOT_COVERED) from error
        self.d0 = max(bolt.d0 or bolts.normal_hole(bolt.d), bolt.d)
        self.fub = bolts.GRADES[bolt.grade][0]
        self.count = len(along) * len(across)
        self._pitches = (_pitches(along), _pitches(across))
        self.p_along, self.p_across = (min(pitches, default=math.inf) for pitches in self._pitches)
        if min(self.p_along, self.p_across) <= self.d0:
            raise DetailError("the bolt holes overlap")
        for ply in plies:
            if ply.t <= 0 or min(ply.e_along, ply.e_across) <= self.d0 / 2:
                raise DetailError(f"the bolt holes do not lie within the {ply.name}")
        offsets = [np.asarray(positions) - np.mean(positions) for positions in (along, across)]
        self.centre = float(np.mean(along)), float(np.mean(across))
        self.reach = tuple(float(np.abs(offset).max()) for offset in offsets)
        squares = [
            derived(float((offset**2).sum()), "mm²", " + ".join(f"{abs(x):g}²" for x in offset)) for offset in offsets
        ]
        Ip, counts = len(across) * squares[0] + len(along) * squares[1], {"n1": len(along), "n2": len(across)}
        self.Ip = derived(Ip, "mm²", "n2·I1 + n1·I2", "about the centre", I1=squares[0], I2=squares[1], **counts)
        size, grip = self.size, sum(ply.t for ply in plies) + packing
        Lb = grip + bolt.washers * size.washer + (size.head + size.nut) / 2
        inputs = {"Σt": grip, "washers": bolt.washers * size.washer, "head": size.head, "nut": size.nut}
        self.Lb = derived(Lb, "mm", "Σt + washers + (head + nut)/2", **inputs)
        self.shear_sheet = self._shear(packing, long_joint)
        self.tension_sheet = self._tension()
        self.bearing_sheets = [self._bearing(ply) for ply in plies]
        self.Fv_Rd = float(self.shear_sheet.values["Fv_Rd"])
        self.Ft_Rd, self.Bp_Rd = (float(self.tension_sheet.values[symbol]) for symbol in ("Ft_Rd", "Bp_Rd"))
        Bt_Rd = min(self.Ft_Rd, self.Bp_Rd)
        self.Bt_Rd = derived(Bt_Rd, "N", "min(Ft_Rd, Bp_Rd)", "one bolt", Ft_Rd=self.Ft_Rd, Bp_Rd=self.Bp_Rd)

    def _shear(self, packing: float, long_joint: float) -> Sheet:
        bolt, d = self.bolt, self.bolt.d
        threaded = bolt.thread_in_shear_plane
        alpha_v, A = (bolts.GRADES[bolt.grade][1], self.size.As) if threaded else (0.6, math.pi * d**2 / 4)
        sheet = Sheet("bolts in shear", _TABLE_3_4, self.annex, αv=alpha_v, fub=self.fub, A=A, d=d)
        factor = 0.85 if d <= 14 and self.d0 > d + 1.5 else 1.0  # 3.6.1(5)
        text = "0.85·" * (factor < 1) + "βp·" * bool(packing) + "βLf·" * (long_joint > 15 * d)
        if packing:
            factor *= sheet.let("βp", bolts.packing_factor(packing, d), "-", "min(9·d/(8·d + 3·tp), 1)", tp=packing)
        if long_joint > 15 * d:
            formula = "max(1 - (Lj - 15·d)/(200·d), 0.75)"
            factor *= sheet.let("βLf", bolts.long_joint_factor(long_joint, d), "-", formula, Lj=long_joint)
        Fv_Rd = factor * bolts.shear_resistance(alpha_v, self.fub, A, self.annex.gamma_M2_joints)
        sheet.let("Fv_Rd", Fv_Rd, "N", text + "αv·fub·A/γM2", "thread" if threaded else "shank")
        return sheet

    def _tension(self) -> Sheet:
        gamma, size = self.annex.gamma_M2_joints, self.size
        ply = min(self.plies, key=lambda ply: ply.t * ply.steel.fu)
        dm = derived(size.dm, "mm", "(s + e)/2", "across flats and corners", s=size.across_flats, e=size.across_corners)
        sheet = Sheet("bolts in tension", _TABLE_3_4, self.annex, fub=self.fub, As=size.As, dm=dm)
        sheet.let("Ft_Rd", bolts.tension_resistance(self.fub, size.As, gamma), "N", "0.9·fub·As/γM2")
        Bp_Rd = bolts.punching_resistance(size.dm, ply.t, ply.steel.fu, gamma)
        sheet.let("Bp_Rd", Bp_Rd, "N", "0.6·π·dm·t·fu/γM2", t=ply.t, fu=ply.steel.fu)
        return sheet

    def _bearing(self, ply: Ply) -> Sheet:
        """Index 1 is along the main shear force and 2 across it. Every bolt takes the least factors of the group."""
        d, d0, fu = self.bolt.d, self.d0, ply.steel.fu
        e, p = (ply.e_along, ply.e_across), (self.p_along, self.p_across)
        oversize = self.bolt.hole == "oversize" or d0 > bolts.normal_hole(d) + 1 + _MEASURING_TOLERANCE
        hole = 0.6 if "slot" in self.bolt.hole else 0.8 if oversize else 1.0
        sheet = Sheet(f"{ply.name} in bearing", _TABLE_3_4, self.annex, e1=e[0], e2=e[1], p1=p[0], p2=p[1], d0=d0)
        sheet.values.update(fub=self.fub, fu=fu, d=d, t=ply.t)
        for i, j in ((1, 2), (2, 1)):
            formula = _least((f"e{i}/(3·d0)", e[i - 1]), (f"p{i}/(3·d0) - 0.25", p[i - 1]), last="fub/fu, 1")
            alpha = sheet.let(f"αb_{i}", bolts.bearing_alpha(e[i - 1], p[i - 1], d0, self.fub, fu), "-", formula)
            formula = _least((f"2.8·e{j}/d0 - 1.7", e[j - 1]), (f"1.4·p{j}/d0 - 1.7", p[j - 1]), last="2.5")
            k1 = sheet.let(f"k1_{i}", bolts.bearing_k1(e[j - 1], p[j - 1], d0), "-", formula)
            factors = f"k1_{i}·αb_{i}"
            if self._lap and math.isinf(p[i - 1]):
                k1, factors = min(k1, 1.5 / alpha), f"min({factors}, 1.5)"
            Fb_Rd = hole * bolts.bearing_resistance(k1, alpha, fu, d, ply.t, self.annex.gamma_M2_joints)
            sheet.let(f"Fb_{i}_Rd", Fb_Rd, "N", ("" if hole == 1 else f"{hole}·") + factors + "·fu·d·t/γM2")
        return sheet

    def components(self) -> Iterator[Component]:
        yield Component("one bolt in shear", _TABLE_3_4, self.Fv_Rd)
        yield Component("one bolt in tension", _TABLE_3_4, self.Ft_Rd)
        yield Component("one bolt in punching", _TABLE_3_4, self.Bp_Rd)
        for sheet in self.bearing_sheets:
            yield Component(f"{sheet.title}, one bolt", _TABLE_3_4, float(sheet.values["Fb_1_Rd"]))

    def share(self, along: Value, across: Value, moment: Value, formulas: Sequence[str], /, **inputs: Value) -> Sheet:
        """The elastic force on the corner bolt, 3.12. The moment turns about the centre of the group.

        `formulas` give the three actions in terms of the `inputs`, which are taken without sign.
        """
        sheet = Sheet("force on one bolt", "EN 1993-1-8 3.12", self.annex, n=self.count, Ip=self.Ip or math.inf)
        sheet.values.update({name: np.abs(value) for name, value in inputs.items()}, r1=self.reach[0], r2=self.reach[1])
        V1, V2, M = (
            sheet.let(symbol, np.abs(value), unit, formula, "" if formula else "none acts")
            for symbol, value, unit, formula in zip(
                ("V1", "V2", "M"), (along, across, moment), ("N", "N", "Nmm"), formulas, strict=True
            )
        )
        turn = M / (self.Ip or math.inf)
        F1 = sheet.let("F1_Ed", V1 / self.count + turn * self.reach[1], "N", "V1/n + M·r2/Ip")
        F2 = sheet.let("F2_Ed", V2 / self.count + turn * self.reach[0], "N", "V2/n + M·r1/Ip")
        sheet.let("Fv_Ed", np.hypot(F1, F2), "N", "√(F1_Ed² + F2_Ed²)")
        return sheet

    def shear_trial(self, share: Sheet, Ft_Ed: Value = 0.0, behind: Sequence[Sheet] = ()) -> Trial:
        """The corner bolt in shear, with the tension that acts in it and the sheets `behind` that."""
        sheet = self.shear_sheet.continued()
        left = bolts.shear_left_by_tension(self.Fv_Rd, Ft_Ed, self.Ft_Rd)
        if np.any(Ft_Ed):
            sheet.let("Fv_t_Rd", left, "N", "Fv_Rd·(1 - min(Ft_Ed/Ft_Rd, 1)/1.4)", Ft_Ed=Ft_Ed, Ft_Rd=self.Ft_Rd)
        else:
            sheet.values["Fv_Rd"] = left
        return Trial("bolt_shear", sheet, share.values["Fv_Ed"], left, "N", [share, *behind])

    def tension_trials(self, Ft_Ed: Value, behind: Behind) -> list[Trial]:
        return [
            Trial("bolt_tension", self.tension_sheet, Ft_Ed, self.Ft_Rd, "N", behind),
            Trial("punching", self.tension_sheet, Ft_Ed, self.Bp_Rd, "N", behind, component=lambda _: "punching"),
        ]

    def bearing_trial(self, ply: int, share: Sheet) -> Trial:
        """The two directions are combined as the root of their squares."""
        sheet = self.bearing_sheets[ply].continued()
        F1, F2 = share.values["F1_Ed"], share.values["F2_Ed"]
        R1, R2 = (max(float(sheet.values[f"Fb_{i}_Rd"]), 1.0) for i in (1, 2))
        u = sheet.let(
            "u", np.hypot(F1 / R1, F2 / R2), "-", "√((F1_Ed/Fb_1_Rd)² + (F2_Ed/Fb_2_Rd)²)", F1_Ed=F1, F2_Ed=F2
        )
        Fv_Ed = share.values["Fv_Ed"]
        return Trial("bearing", sheet, Fv_Ed, np.where(u > 0, Fv_Ed / np.maximum(u, 1e-30), R1), "N", [share])

    def add_bearing_and_slip(self, result: Evaluation, forces: Batch, share: Sheet, net_tension: Value = 0.0) -> None:
        result.trials += [self.bearing_trial(ply, share) for ply in range(len(self.plies))]
        if self.bolt.category != "A":
            self._add_slip(result, forces, share, net_tension)

    def _add_slip(self, result: Evaluation, forces: Batch, share: Sheet, net_tension: Value) -> None:
        """Only a net pull relieves the contact; that of a moment is balanced by its compression, 3.9.2(2)."""
        in_service = self.bolt.category == "B"
        gamma = self.annex.gamma_M3_ser if in_service else self.annex.gamma_M3
        ks, mu = bolts.SLIP_HOLE_FACTORS[self.bolt.hole], self.bolt.slip_factor
        sheet = Sheet("bolts in friction", "EN 1993-1-8 3.9", self.annex, ks=ks, μ=mu, γM3=gamma)
        Fp_C = sheet.let(
            "Fp_C", bolts.preload(self.fub, self.size.As), "N", "0.7·fub·As", fub=self.fub, As=self.size.As
        )
        Ft_Ed = sheet.let(
            "Ft_Ed", np.maximum(net_tension, 0.0) / self.count, "N", "max(N, 0)/n", N=net_tension, n=self.count
        )
        Fs_Rd = bolts.slip_resistance(ks, mu, Fp_C, Ft_Ed, gamma)
        sheet.let("Fs_Rd", Fs_Rd, "N", "ks·μ·max(Fp_C - 0.8·Ft_Ed, 0)/γM3")
        Fv_Ed = share.values["Fv_Ed"]
        where: Bools = forces.ultimate
        if in_service:
            missing = ~forces.anywhere(forces.service)
            slips = forces.anywhere(missing & (Fv_Ed > Fs_Rd))
            where = forces.service | (missing & ~slips)
            result.notes += [
                Note("slip in service is checked with the ultimate forces", missing & ~slips),
                Note(
                    "slip of category B bolts needs forces in service: add an SLS combination",
                    slips,
                    code=Code.FORCES_INCOMPLETE,
                ),
            ]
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
                sheet = Sheet(name, "EN 1993-1-8 Table 3.3", self.annex, d0=self.d0)
                least = sheet.let("least", factor * self.d0, "mm", f"{factor}·d0")
                trials.append(
                    Trial("detailing", sheet, least, sheet.given("provided", distance, "mm", "geometry"), "mm")
                )
        if exposed:
            edges = [e for e in (self.plies[0].e_along, self.plies[0].e_across) if math.isfinite(e)]
            for name, distances, most, formula in (
                ("spacing", [*self._pitches[0], *self._pitches[1]], min(14 * t, 200), "min(14·t, 200)"),
                (f"edge distance of the {self.plies[0].name}", edges, 4 * t + 40, "4·t + 40"),
            ):
                if max(distances, default=0.0) > most + _MEASURING_TOLERANCE:
                    sheet = Sheet(name, "EN 1993-1-8 Table 3.3", self.annex, t=t)
                    provided = sheet.given("provided", max(distances), "mm", "geometry")
                    trials.append(Trial("detailing", sheet, provided, sheet.let("most", most, "mm", formula), "mm"))
        return trials
