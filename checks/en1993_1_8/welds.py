"""Fillet welds (4.5.3), in N and mm. fu and βw are those of the weaker part."""

import math

import numpy as np

from checks.core.arrays import Value
from checks.core.sheet import Derived, derive

MIN_THROAT = 3.0  # 4.5.2(2)


def strength(fu: float, beta_w: float, gamma_M2: float) -> Derived:
    """The limit of the equivalent stress, eq. (4.1)."""
    return derive("{fu} / ({βw} × {γM2})", "MPa", fu=fu, βw=beta_w, γM2=gamma_M2)


def shear_strength(fu: float, beta_w: float, gamma_M2: float) -> Derived:
    """fvw,d of the simplified method, eq. (4.4)."""
    return derive("{fu} / (√3 × {βw} × {γM2})", "MPa", "along a fillet", fu=fu, βw=beta_w, γM2=gamma_M2)


def transverse_strength(fu: float, beta_w: float, gamma_M2: float) -> Derived:
    """Pull per unit of throat area on a fillet between square faces: eq. (4.1) with σ⊥ = τ⊥."""
    return derive("{fu} / (√2 × {βw} × {γM2})", "MPa", "across a fillet", fu=fu, βw=beta_w, γM2=gamma_M2)


def equivalent_stress(sigma_perp: Value, tau_perp: Value, tau_par: Value) -> Value:
    """The left side of eq. (4.1)."""
    return np.sqrt(sigma_perp**2 + 3 * (tau_perp**2 + tau_par**2))


def throat_stress(pull: Value, along: Value, a: float, faces: float = math.pi / 2) -> Value:
    """Equivalent stress in a fillet under forces per unit length: `pull` in the plane of the welded wall and normal
    to the weld, and `along` the weld. `faces` is the angle between the fusion faces."""
    return equivalent_stress(pull * math.sin(faces / 2) / a, pull * math.cos(faces / 2) / a, along / a)


def full_strength_throat(t: float, fy: float, gamma_M0: float, weld_strength: float, fillets: int) -> float:
    """The throat at which `fillets` welds of this strength per unit of throat area match a wall in tension."""
    return t * fy / (gamma_M0 * fillets * weld_strength)
