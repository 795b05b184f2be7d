"""The column web in shear, compression and tension (6.2.6.1 to 6.2.6.3), in N and mm."""

import math

import numpy as np

from checks.core.arrays import Value
from checks.core.sheet import Derived, derive, derived
from checks.steel import E


def transformation(M1: Value, M2: Value) -> Value:
    """β for the side with M1, 5.3 eq. (5.4). Moments of one sign balance each other."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(M2 == 0, 1.0, np.minimum(np.abs(1 - np.divide(M2, M1)), 2.0))


def panel_shear(Avc: float, fy: float, gamma_M0: float) -> float:
    """Vwp,Rd, eq. (6.7), for dc/tw ≤ 69ε."""
    return 0.9 * fy * Avc / (math.sqrt(3) * gamma_M0)


def panel_frame_action(Mpl_fc: float, Mpl_st: float, ds: float) -> float:
    """Vwp,add,Rd of a panel between transverse stiffeners, eq. (6.8)."""
    return min(4 * Mpl_fc, 2 * Mpl_fc + 2 * Mpl_st) / ds


def interaction_bounds(beff: float, tw: float, Avc: float) -> tuple[Derived, Derived]:
    """ω1 and ω2, Table 6.3."""
    first, second = (
        derive(f"1 / √(1 + {k} × ({{beff}} × {{twc}} / {{Avc}})²)", "-", "Table 6.3", beff=beff, twc=tw, Avc=Avc)
        for k in (1.3, 5.2)
    )
    return first, second


def shear_interaction(beta: Value, omega_1: float, omega_2: float) -> Value:
    """ω, Table 6.3."""
    return np.interp(beta, (0.5, 1.0, 2.0), (1.0, omega_1, omega_2))


def slenderness(beff: float, dwc: float, tw: float, fy: float) -> Derived:
    """λp, eq. (6.13c)."""
    return derive("0.932 × √({beff} × {dwc} × {fy} / ({E} × {tw}²))", beff=beff, dwc=dwc, fy=fy, E=E, tw=tw)


def buckling_reduction(lambda_p: float) -> Derived:
    """ρ, eqs. (6.13a) and (6.13b)."""
    if lambda_p <= 0.72:
        return derived(1.0, "-", "", "λp ≤ 0.72", λp=lambda_p)
    return derive("min(({λp} - 0.2) / {λp}², 1)", λp=lambda_p)


def stress_reduction(sigma_com: Value, fy: float) -> Value:
    """kwc, eq. (6.14). The stress cannot exceed fy, so 0.7 is the least value."""
    return np.clip(1.7 - sigma_com / fy, 0.7, 1.0)


def compression(
    omega: Value, kwc: Value, rho: float, beff: float, tw: float, fy: float, gamma_M0: float, gamma_M1: float
) -> Value:
    """Fc,wc,Rd, eq. (6.9)."""
    return omega * kwc * beff * tw * fy * min(1 / gamma_M0, rho / gamma_M1)


def tension(omega: Value, beff: float, tw: float, fy: float, gamma_M0: float) -> Value:
    """Ft,wc,Rd, eq. (6.15). With ω = 1 it is also that of a beam web, eq. (6.22)."""
    return omega * beff * tw * fy / gamma_M0
