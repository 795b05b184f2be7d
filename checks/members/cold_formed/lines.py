"""The lines of a cold-formed member's sheet that do not depend on the forces."""

import cmath
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from checks.core.result import Step
from checks.core.sheet import Derived, Rule, Sheet
from checks.en1993_1_3 import webs
from checks.en1993_1_3.effective import Effective, effective_section, gross_centroid
from checks.en1993_1_3.profile import Profile, profile_of
from checks.members.batch import Batch


def clause(number: str) -> str:
    return f"EN 1993-1-3 {number}"


def _detail(steps: Callable[[int], Sequence[Step]], number: str, source: str = "") -> Rule:
    """`steps` are by member."""
    return Rule("", clause(number), source=source, detail=lambda rows: lambda i: steps(int(rows[i])))


def enter_derived(batch: Batch, symbol: str, values: Sequence[Derived], number: str, group: str) -> None:
    def steps(member: int) -> list[Step]:
        sheet = Sheet(group=group, clause=clause(number))
        sheet.show(symbol, values[member])
        return sheet.steps()

    batch.sheet.let(symbol, np.array(values, dtype=float), values[0].unit, _detail(steps, number, "as found above"))


def _flat_name(p: Profile, flat: int) -> str:
    if flat in p.flats.web:
        return "web" if len(p.flats.web) == 1 else f"flat {flat - p.flats.bottom} of the web"
    return f"{'bottom' if flat <= p.flats.bottom else 'top'} {'flange' if flat in p.flanges else 'lip'}"


def _effective_steps(p: Profile, found: Effective, fy: float, action: str) -> list[Step]:
    steps = []
    for flat, plate in enumerate(found.plates):
        if (kept := plate.first.width + plate.second.width) < 0.9999 * p.width(flat):
            sheet = Sheet(group=f"{_flat_name(p, flat)}, {action}", clause=clause("5.5.2"))
            sheet.given("bp", p.width(flat), "mm", "mid-line")
            sheet.given("ψ", plate.psi, "-", "stress ratio")
            sheet.given("kσ", plate.k_sigma, "-", "EN 1993-1-5 Tables 4.1 and 4.2; eq. (5.13) for a lip")
            sheet.given("ρ", plate.rho, "-", "EN 1993-1-5 4.4")
            sheet.given("b,eff", kept, "mm", "with any part in tension, and after eq. (5.16) beside a lip")
            steps += sheet.steps()
    for stiffener in found.stiffeners:
        sheet = Sheet(group=f"{stiffener.name}, {action}", clause=clause("5.5.3"))
        sheet.given("As", stiffener.As, "mm²", "with the effective parts beside it")
        sheet.given("Is", stiffener.Is, "mm⁴", "of As")
        sheet.given("b1", stiffener.b1, "mm", "to the centroid of As")
        sheet.given("K", stiffener.K, "MPa", "eq. (5.10b) for a lip, and (5.11) in a web")
        sheet.given("σcr,s", stiffener.sigma_cr, "MPa", "2 √(K E Is) / As; in a sigma, σcr,mod of 5.5.3.4.4")
        sheet.given("χd", stiffener.chi(fy), "-", "eq. (5.12)")
        steps += sheet.steps()
    return steps


def enter_member_lines(batch: Batch) -> None:
    profiles = [profile_of(member.section) for member in batch.members]
    sheet = batch.sheet
    sheet.given("t", np.array([p.t for p in profiles]), "mm", "core thickness, EN 1993-1-3 3.2.4")
    sheet.given("hw", np.array([p.hw for p in profiles]), "mm", "between the mid-lines of the flanges")
    sheet.compute("Ag", "{A} × {t} / {tw}", unit="mm²")
    squashed = _enter_effective(batch, profiles)
    sheet.compute("Nt,Rd", "{Ag} × {fy} / {γM0}", unit="N", clause=clause("eq. (6.1)"))
    sheet.compute("Nc,Rd", "{Aeff} × {fy} / {γM0}", unit="N", clause=clause("eq. (6.2)"))
    sheet.compute("TRd", "{Wt} × {fy} / √3 / {γM0}", unit="Nmm", clause=clause("eq. (6.11b)"))
    narrowest = np.array([min(map(p.width, p.flanges)) for p in profiles])
    sheet.given("bp", narrowest, "mm", "the narrower flange")
    sheet.compute("Vy,Rd", "2 / 3 × 2 × {bp} × {t} × {fy} / √3 / {γM0}", unit="N", source="elastic, in the flanges")
    flanges = [
        min(found.plates[flange].rho * p.width(flange) for flange in p.flanges)
        for p, found in zip(profiles, squashed, strict=True)
    ]
    sheet.given("bf,eff", np.array(flanges), "mm", "the lesser effective flange, without its lip")
    sheet.compute("Mf/Mpl", "{bf,eff} × {t} × {hw} / {Wpl,y}", clause=clause("6.1.10"))
    _enter_web(batch, profiles)


def _enter_effective(batch: Batch, profiles: Sequence[Profile]) -> list[Effective]:
    """Returns the sections in compression."""
    sheet, turns = batch.sheet, [cmath.rect(1, angle) for angle in batch.angle.tolist()]
    fy = [member.fy for member in batch.members]

    def sections(toward: complex) -> list[Effective]:
        return [effective_section(p, f, toward * turn) for p, f, turn in zip(profiles, fy, turns, strict=True)]

    def rule(found: list[Effective], action: str) -> Rule:
        return _detail(lambda i: _effective_steps(profiles[i], found[i], fy[i], action), "5.5", "effective section")

    squashed = sections(0)
    sheet.let("Aeff", np.minimum([found.A for found in squashed], sheet["Ag"]), "mm²", rule(squashed, "in compression"))
    shift = np.array([found.centre - gross_centroid(p) for p, found in zip(profiles, squashed, strict=True)]) / turns
    for axis, toward, e in (("y", 1j, shift.imag), ("z", 1, shift.real)):
        sheet.given(f"eN,{axis}", e.round(6), "mm", "shift of the centroid in compression")
        for sign, sense in (("+", 1), ("-", -1)):
            bent = sections(sense * toward)
            W = np.array([found.W for found in bent])
            sheet.let(f"Weff,{axis}{sign}", W, "mm³", rule(bent, f"under M{axis}{sign}"))
    return squashed


def _enter_web(batch: Batch, profiles: Sequence[Profile]) -> None:
    pairs = list(zip(profiles, batch.members, strict=True))
    strengths = [webs.shear_strength(webs.web_slenderness(p, m.fy), m.fy, cleats=bool(m.cleats)) for p, m in pairs]
    enter_derived(batch, "fbv", strengths, "6.1.5", "web in shear")
    batch.sheet.compute("Vb,Rd", "{hw} × {t} × {fbv} / {γM0}", unit="N", clause=clause("eq. (6.8)"))
    for place, near_end in (("end", True), ("inner", False)):
        resistance = partial(webs.crippling, near_end=near_end)
        found = [resistance(p, m.fy, m.bearing_length) for p, m in pairs]
        enter_derived(batch, f"Rw,{place}", found, "6.1.7.2", "web crippling")
