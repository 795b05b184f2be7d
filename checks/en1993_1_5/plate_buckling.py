"""Effective widths of plate elements without stiffeners, EN 1993-1-5 4.4.

ψ is the stress at the other edge over the largest compressive stress. Places across an element are fractions of its
clear width c, measured from the more compressed edge.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from checks.core.arrays import Bools, Floats

Support = Literal["internal", "tip", "root"]
"""Held along both edges, or an outstand whose largest compression is at its tip or at its root."""


@dataclass(frozen=True, slots=True)
class EffectiveWidth:
    """The part from `lost_from` to `lost_to` carries no stress."""

    psi: Floats
    k_sigma: Floats
    slenderness: Floats
    rho: Floats
    lost_from: Floats
    lost_to: Floats


def epsilon(fy: float) -> float:
    return (235.0 / fy) ** 0.5


def buckling_factor(psi: Floats, support: Support) -> Floats:
    """kσ, Tables 4.1 and 4.2. Beyond a table's range its last value holds, which is safe."""
    psi = np.maximum(psi, -1.0 if support == "root" else -3.0)
    if support == "tip":
        return 0.57 - 0.21 * psi + 0.07 * psi**2
    if support == "root":
        return np.where(psi > 0, np.maximum(0.578 / (np.abs(psi) + 0.34), 0.43), 1.7 - 5 * psi + 17.1 * psi**2)
    with_tension = np.where(psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2, 5.98 * (1 - psi) ** 2)
    return np.where(psi > 0, 8.2 / (1.05 + np.abs(psi)), with_tension)


def plate_slenderness(c_over_t: float, eps: float, k_sigma: Floats) -> Floats:
    """λp, 4.4(2)."""
    return c_over_t / (28.4 * eps * np.sqrt(k_sigma))


def internal_reduction(slenderness: Floats, psi: Floats) -> Floats:
    """ρ of an internal element, eq. (4.2) with the 2009 corrigendum."""
    psi = np.maximum(psi, -3.0)
    rho = (slenderness - 0.055 * (3 + psi)) / slenderness**2
    return np.where(slenderness <= 0.5 + np.sqrt(0.085 - 0.055 * psi), 1.0, np.minimum(rho, 1.0))


def outstand_reduction(slenderness: Floats) -> Floats:
    """ρ of an outstand, eq. (4.3)."""
    return np.where(slenderness <= 0.748, 1.0, np.minimum((slenderness - 0.188) / slenderness**2, 1.0))


def class_3_limit(psi: Floats, k_sigma: Floats, support: Support) -> Floats:
    """The largest c/(t ε) that is fully effective, EN 1993-1-1 Table 5.2."""
    if support != "internal":
        return np.where(psi >= 1, 14.0, 21 * np.sqrt(k_sigma))
    return np.where(psi > -1, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - psi) * np.sqrt(np.abs(psi)))


def effective_width(c_over_t: float, eps: float, psi: Floats, support: Support) -> EffectiveWidth:
    """What is left of one element, Tables 4.1 and 4.2. Only an element in class 4 is reduced."""
    k_sigma = buckling_factor(psi, support)
    return reduced_width(c_over_t, eps, psi, k_sigma, support, c_over_t > eps * class_3_limit(psi, k_sigma, support))


def reduced_width(
    c_over_t: float, eps: float, psi: Floats, k_sigma: Floats, support: Support, slender: Bools | bool = True
) -> EffectiveWidth:
    """The same for a given kσ, and whatever the class."""
    slenderness = plate_slenderness(c_over_t, eps, k_sigma)
    rho = internal_reduction(slenderness, psi) if support == "internal" else outstand_reduction(slenderness)
    rho = np.where(slender, rho, 1.0)
    compressed = 1 / (1 - np.minimum(psi, 0.0))
    if support == "internal":
        share_at_peak = np.where(psi >= 0, 2 / (5 - psi), 0.4)
    else:
        share_at_peak = np.full_like(psi, 1.0 if support == "root" else 0.0)
    lost_from = share_at_peak * rho * compressed
    return EffectiveWidth(psi, k_sigma, slenderness, rho, lost_from, lost_from + (1 - rho) * compressed)
