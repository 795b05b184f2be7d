"""Reduction factors and stiffness coefficients that several components share, each with its derivation."""

import math

import numpy as np

from checks.en1993_1_1 import buckling
from checks.en1993_1_8 import column_web, stiffness
from checks.en1993_1_8.values import Value
from checks.joints.sheet import Derived, Sheet, at, derived

CURVE_C = 0.49
CURVE_D = 0.76


def buckling_factor(slenderness: Derived, imperfection: float) -> Derived:
    """χ of EN 1993-1-1 eq. (6.49)."""
    value = np.array(slenderness)
    phi = buckling.phi(value, imperfection)
    Phi = derived(float(phi), "-", "0.5·(1 + α·(λ - 0.2) + λ²)", α=imperfection, λ=slenderness)
    formula, note = "min(1/(Φ + √(Φ² - λ²)), 1)", "EN 1993-1-1 (6.49)"
    return derived(float(buckling.reduction(value, phi)), "-", formula, note, Φ=Phi, λ=slenderness)


def web_buckling(beff: float, dwc: float, tw: float, fy: float) -> Derived:
    """ρ of a web in transverse compression."""
    value = column_web.slenderness(beff, dwc, tw, fy)
    slenderness = derived(value, "-", "0.932·√(beff·dwc·fy/(E·tw²))", beff=beff, dwc=dwc, fy=fy, tw=tw)
    formula, note = ("min((λp - 0.2)/λp², 1)", "") if value > 0.72 else ("", "λp ≤ 0.72")
    return derived(column_web.buckling_reduction(value), "-", formula, note, λp=slenderness)


def _omega_formula(beta: float) -> str:
    if beta <= 1:
        return "ω1" if beta == 1 else "min(ω1 + 2·(1 - β)·(1 - ω1), 1)"
    return "ω1 + (β - 1)·(ω2 - ω1)"


def shear_interaction(sheet: Sheet, beta: Value, beff: float, tw: float, Avc: float) -> Value:
    """Record ω of a column web, and return it."""
    first, second = (
        derived(value, "-", f"1/√(1 + {factor}·(beff·twc/Avc)²)", "Table 6.3", beff=beff, twc=tw, Avc=Avc)
        for value, factor in zip(column_web.interaction_bounds(beff, tw, Avc), (1.3, 5.2), strict=True)
    )
    omega = column_web.shear_interaction(beta, first, second)
    return sheet.let(
        "ω", omega, "-", lambda row: _omega_formula(at(beta, row)), "Table 6.3", β=beta, ω1=first, ω2=second
    )


def panel_stiffness(Avc: float, z: float) -> Derived:
    """k1, for β = 1."""
    return derived(stiffness.panel(Avc, 1.0, z), "mm", "0.38·Avc/(β·zeq)", "web panel", Avc=Avc, β=1.0, zeq=z)


def web_stiffness(beff: float, tw: float, dc: float, note: str) -> Derived:
    """k2 and k3."""
    return derived(stiffness.web(beff, tw, dc), "mm", "0.7·beff·twc/dc", note, beff=beff, twc=tw, dc=dc)


def plate_stiffness(leff: float, t: float, m: float, note: str) -> Derived:
    """k4, k5 and k6."""
    return derived(stiffness.plate(leff, t, m), "mm", "0.9·leff·t³/m³", note, leff=leff, t=t, m=m)


def bolt_stiffness(As: float, Lb: float) -> Derived:
    """k10."""
    return derived(stiffness.bolts_in_tension(As, Lb), "mm", "1.6·As/Lb", "bolts in tension", As=As, Lb=Lb)


def shear_stiffness(rows: int, d: float, fub: float) -> Derived:
    """k11."""
    value = stiffness.bolts_in_shear(rows, d, fub)
    return derived(value, "mm", "16·nb·d²·fub/(E·dM16)", "bolts in shear", nb=rows, d=d, fub=fub, dM16=16.0)


def bearing_stiffness(rows: int, eb: float, pb: float, t: float, d: float, fu: float) -> Derived:
    """k12."""
    kb, kt = stiffness.bearing_factors(eb, pb, t, d)
    pitch = "0.25·pb/d + 0.375, " * math.isfinite(pb)
    kb = derived(kb, "-", f"min(0.25·eb/d + 0.5, {pitch}1.25)", eb=eb, pb=pb, d=d)
    kt = derived(kt, "-", "min(1.5·t/dM16, 2.5)", t=t, dM16=16.0)
    value = stiffness.bolts_in_bearing(rows, kb, kt, d, fu)
    return derived(value, "mm", "24·nb·kb·kt·d·fu/E", "bolts in bearing", nb=rows, kb=kb, kt=kt, d=d, fu=fu)
