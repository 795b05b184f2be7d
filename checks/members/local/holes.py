"""The section at a group of bolt holes: 6.2.3, 6.2.5(4) and (5), and EN 1993-1-8 3.10.3 for angles."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.sheet import Derived, Rule, Sheet, derive, derived
from checks.core.stations import MY, MZ, N
from checks.en1993_1_1.net_section import BoltHole, area_to_discount, deduction
from checks.en1993_1_8 import angles, tearing
from checks.sections.section import Section

CLAUSE = "EN 1993-1-1 6.2.3, 6.2.5"
ONE_LEG = "EN 1993-1-8 3.10.3"
LEAST_BETA = 0.4  # of Table 3.8
SAME_ROW = 5.0  # mm
_ULTIMATE = 0.9  # of eq. (6.7)


class Steel(NamedTuple):
    fy: float
    fu: float
    gamma_M0: float
    gamma_M2: float
    gamma_M2_joints: float

    @classmethod
    def of(cls, fy: float, fu: float, annex: Annex) -> "Steel":
        return cls(fy, fu, annex.gamma_M0, annex.gamma_M2, annex.gamma_M2_joints)

    @property
    def strength_ratio(self) -> float:
        return _ULTIMATE * self.fu / self.gamma_M2 / (self.fy / self.gamma_M0)


class NetSection(NamedTuple):
    """`kept` is the share of the moment resistance that remains under a sagging and a hogging My."""

    Nu_Rd: Derived
    clause: str
    kept: tuple[float, float] = (1.0, 1.0)


@lru_cache(maxsize=4096)
def net_section(
    section: Section, holes: tuple[BoltHole, ...], steel: Steel, *, at_end: bool, plastic: bool
) -> NetSection:
    """`at_end` says that the bolts in these holes take the member's force."""
    taken = derived(min(deduction(holes), 0.99 * section.A), "mm²", source="the worst chain of holes, eq. (6.3)")
    if at_end and is_of_angles(section) and len({hole.in_web for hole in holes}) == 1:
        return NetSection(_one_leg(section, holes, taken, steel), ONE_LEG)
    Anet = derive("{A} - {ΔA}", "mm²", A=section.A, ΔA=taken)
    sagging, hogging = (_kept(section, holes, side, steel, plastic=plastic) for side in (-1, 1))
    return NetSection(tearing.net_tension(Anet, steel.fu, steel.gamma_M2), CLAUSE, (sagging, hogging))


def stated_net_section(section: Section, area: float, beta: float | None, steel: Steel) -> NetSection:
    """Without a `beta`, an angle gets the least of Table 3.8."""
    Anet = derived(min(area, section.A), "mm²", source="project file")
    if not is_of_angles(section):
        return NetSection(tearing.net_tension(Anet, steel.fu, steel.gamma_M2), CLAUSE)
    return NetSection(angles.reduced(beta or LEAST_BETA, Anet, steel.fu, steel.gamma_M2_joints), ONE_LEG)


def is_of_angles(section: Section) -> bool:
    return (section.parts[0] if section.parts else section).shape == "angle"


def _one_leg(section: Section, holes: Sequence[BoltHole], taken: float, steel: Steel) -> Derived:
    """Of a single angle, or of both in a pair. One that is held by its short leg counts as an equal angle."""
    piece, count, in_web = (*section.parts, section)[0], len(section.parts) or 1, holes[0].in_web
    across = np.concatenate(section.outline)[:, int(in_web)]
    leg = float(np.ptp(across))
    d0, along = max(hole.d0 for hole in holes), sorted(hole.x for hole in holes)
    pitches = [b - a for a, b in pairwise(along) if b - a > SAME_ROW]
    if not pitches and taken < 1.5 * count * d0 * piece.tw:
        level = holes[0].z if in_web else holes[0].y
        e2 = float(min(across.max() - level, level - across.min()))
        single = angles.one_bolt(max(e2, 0.51 * d0), d0, piece.tw, steel.fu, steel.gamma_M2_joints)
        return single if count == 1 else derive("{n} × {Nu1}", "N", n=count, Nu1=single)
    unused = count * max(piece.h + piece.b - 2 * leg, 0.0) * piece.tw
    Anet = derive("{A} - {Aleg} - {ΔA}" if unused else "{A} - {ΔA}", "mm²", A=section.A, Aleg=unused, ΔA=taken)
    rows = max(len(pitches) + 1, 2)
    return angles.more_bolts(rows, min(pitches, default=0.0), d0, Anet, steel.fu, steel.gamma_M2_joints)


def _kept(section: Section, holes: Sequence[BoltHole], side: int, steel: Steel, *, plastic: bool) -> float:
    """A tension flange counts with the area that would meet eq. (6.16). Holes in the web go as far as 6.2.5(5) asks."""
    if section.midline:
        return 1.0
    stretched = [hole for hole in holes if hole.z * side > 0]
    web, flange = ([hole for hole in stretched if hole.in_web == own] for own in (True, False))
    Af = sum(p.width * p.depth for p in section.plates if p.role == "flange" and p.z * side > 0) or section.A / 2
    of_flange = area_to_discount(Af, deduction(flange), steel.strength_ratio)
    of_zone = area_to_discount(section.A / 2, deduction(stretched), steel.strength_ratio)
    of_web = min(max(of_zone - of_flange, 0.0), deduction(web))
    if not (plastic and section.shape in ("I", "channel", "RHS")):
        return max(1 - of_flange / Af - 2 * of_web / section.A, 0.01)
    levers = (max((abs(hole.z) for hole in own), default=0.0) for own in (flange, web))
    lost = float(np.dot((of_flange, of_web), [*levers])) + (of_flange + of_web) ** 2 / (4 * section.tw)
    return max(1 - lost / section.Wpl_y, 1 - of_flange / Af - 2 * of_web / section.A, 0.01)


def net_sheet(net: NetSection, forces: Floats, moments: tuple[float, float], *, plastic_I: bool) -> Sheet:
    """A row for each row of `forces`, with the utilisation "u". `moments` are the gross Mc,Rd about y and z."""
    sheet = Sheet(len(forces), clause=net.clause)
    sheet.given("Nt,Ed", forces[:, N].clip(0), "N", "forces")
    sheet.show("Nu,Rd", net.Nu_Rd)
    kept = np.where(forces[:, MY] >= 0, *net.kept)
    if min(net.kept) == 1 or not forces[:, [MY, MZ]].any():
        sheet.compute("u", "{Nt,Ed} / {Nu,Rd}")
        return sheet
    source = "what the holes in the tension zone leave of the moment resistance, by eq. (6.16)"
    for axis, column, gross, share in (("y", MY, moments[0], kept), ("z", MZ, moments[1], min(net.kept))):
        sheet.given(f"M{axis},Ed", np.abs(forces[:, column]), "Nmm", "forces")
        sheet.given(f"k{axis}", share, "-", source)
        sheet.given(f"Mc,{axis},Rd", gross, "Nmm", "gross section")
        sheet.compute(f"m{axis}", f"{{M{axis},Ed}} / ({{k{axis}}} × {{Mc,{axis},Rd}})")
    both = "max({my}, min({my}, 1)² + {mz})" if plastic_I else "{my} + {mz}"
    sheet.compute("u", Rule(f"{{Nt,Ed}} / {{Nu,Rd}} + {both}", "6.2.1(7)"))
    return sheet
