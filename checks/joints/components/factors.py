"""Reduction factors that several components share, each with its derivation."""

import numpy as np

from checks.core.arrays import Value
from checks.core.sheet import Derived, Rule, Sheet, derived
from checks.en1993_1_1 import buckling
from checks.en1993_1_8 import column_web


def buckling_factor(slenderness: Derived, imperfection: float) -> Derived:
    """χ of EN 1993-1-1 eq. (6.49)."""
    value = np.array(slenderness)
    phi = buckling.phi(value, imperfection)
    Phi = derived(float(phi), "-", "0.5 × (1 + {α} × ({λ} - 0.2) + {λ}²)", α=imperfection, λ=slenderness)
    formula, note = "min(1 / ({Φ} + √({Φ}² - {λ}²)), 1)", "EN 1993-1-1 (6.49)"
    return derived(float(buckling.reduction(value, phi)), "-", formula, note, Φ=Phi, λ=slenderness)


def web_buckling(beff: float, dwc: float, tw: float, fy: float) -> Derived:
    """ρ of a web in transverse compression."""
    return column_web.buckling_reduction(column_web.slenderness(beff, dwc, tw, fy))


def shear_interaction(sheet: Sheet, beta: Value, bounds: tuple[Derived, Derived]) -> Value:
    """Record ω of a column web from ω1 and ω2, and return it."""
    rules = (
        Rule("{ω1}", where=np.equal(beta, 1), source="Table 6.3"),
        Rule("min({ω1} + 2 × (1 - {β}) × (1 - {ω1}), 1)", where=np.less(beta, 1), source="Table 6.3"),
        Rule("{ω1} + ({β} - 1) × ({ω2} - {ω1})", source="Table 6.3"),
    )
    return sheet.let("ω", column_web.shear_interaction(beta, *bounds), "-", *rules, β=beta, ω1=bounds[0], ω2=bounds[1])
