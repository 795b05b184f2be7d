"""Plates weakened by holes (3.10, and EN 1993-1-1 6.2.3), in N and mm."""

from checks.core.sheet import Derived, derive


def shear_resistance(Av: float, fy: float, gamma_M0: float) -> Derived:
    """Vpl,Rd, EN 1993-1-1 eq. (6.18)."""
    return derive("{Av} × {fy} / (√3 × {γM0})", "N", Av=Av, fy=fy, γM0=gamma_M0)


def net_tension(Anet: float, fu: float, gamma_M2: float) -> Derived:
    """Nu,Rd, EN 1993-1-1 eq. (6.7)."""
    return derive("0.9 × {Anet} × {fu} / {γM2}", "N", Anet=Anet, fu=fu, γM2=gamma_M2)


def block_tearing(
    Ant: float, Anv: float, fy: float, fu: float, gamma_M0: float, gamma_M2: float, eccentric: bool
) -> Derived:
    """Veff,1,Rd of eq. (3.9) or, under eccentric load, Veff,2,Rd of eq. (3.10)."""
    formula = "0.5 × " * eccentric + "{fu} × {Ant} / {γM2} + {fy} × {Anv} / (√3 × {γM0})"
    return derive(formula, "N", Ant=Ant, Anv=Anv, fy=fy, fu=fu, γM0=gamma_M0, γM2=gamma_M2)
