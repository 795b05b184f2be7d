"""Rotational stiffness (6.3), in N and mm. The coefficients are those of Table 6.11."""

import math
from collections.abc import Iterable, Sequence

from checks.core.sheet import Derived, derive
from checks.steel import E

_D_M16 = 16.0


def panel(Avc: float, beta: float, z: float) -> Derived:
    """k1."""
    return derive("0.38 × {Avc} / ({β} × {zeq})", "mm", "web panel", Avc=Avc, β=beta, zeq=z)


def web(beff: float, tw: float, dc: float, part: str = "") -> Derived:
    """k2 and k3."""
    return derive("0.7 × {beff} × {twc} / {dc}", "mm", part, beff=beff, twc=tw, dc=dc)


def plate(leff: float, t: float, m: float, part: str = "") -> Derived:
    """k4, k5 and k6."""
    return derive("0.9 × {leff} × {t}³ / {m}³", "mm", part, leff=leff, t=t, m=m)


def bolts_in_tension(As: float, Lb: float) -> Derived:
    """k10."""
    return derive("1.6 × {As} / {Lb}", "mm", "bolts in tension", As=As, Lb=Lb)


def bolts_in_shear(rows: int, d: float, fub: float) -> Derived:
    """k11."""
    formula = "16 × {nb} × {d}² × {fub} / ({E} × {dM16})"
    return derive(formula, "mm", "bolts in shear", nb=rows, d=d, fub=fub, E=E, dM16=_D_M16)


def bearing_factors(eb: float, pb: float, t: float, d: float) -> tuple[Derived, Derived]:
    """kb and kt."""
    pitch = "0.25 × {pb} / {d} + 0.375, " * math.isfinite(pb)
    kb = derive("min(0.25 × {eb} / {d} + 0.5, " + pitch + "1.25)", eb=eb, pb=pb, d=d)
    return kb, derive("min(1.5 × {t} / {dM16}, 2.5)", t=t, dM16=_D_M16)


def bolts_in_bearing(rows: int, kb: float, kt: float, d: float, fu: float) -> Derived:
    """k12."""
    formula = "24 × {nb} × {kb} × {kt} × {d} × {fu} / {E}"
    return derive(formula, "mm", "bolts in bearing", nb=rows, kb=kb, kt=kt, d=d, fu=fu, E=E)


def in_series(coefficients: Iterable[float]) -> float:
    """keff of one row, eq. (6.30)."""
    return 1 / sum(1 / k for k in coefficients)


def equivalent_row(keff: Sequence[float], h: Sequence[float]) -> tuple[float, float]:
    """keq and zeq, eqs. (6.29) and (6.31)."""
    first = sum(k * arm for k, arm in zip(keff, h, strict=True))
    zeq = sum(k * arm**2 for k, arm in zip(keff, h, strict=True)) / first
    return first / zeq, zeq


def initial(z: float, coefficients: Iterable[float]) -> float:
    """Sj,ini, eq. (6.27)."""
    return E * z**2 * in_series(coefficients)


def stiffness_ratio(M: float, Mj_Rd: float, psi: float) -> float:
    """μ, eq. (6.28)."""
    return max(1.5 * M / Mj_Rd, 1.0) ** psi
