"""Angles in tension that are bolted by one leg (3.10.3), in N and mm."""

from checks.core.sheet import Derived, derive


def one_bolt(e2: float, d0: float, t: float, fu: float, gamma_M2: float) -> Derived:
    """Nu,Rd, eq. (3.11)."""
    return derive("2 × ({e2} - 0.5 × {d0}) × {t} × {fu} / {γM2}", "N", e2=e2, d0=d0, t=t, fu=fu, γM2=gamma_M2)


def more_bolts(rows: int, p1: float, d0: float, Anet: float, fu: float, gamma_M2: float) -> Derived:
    """Nu,Rd, eqs. (3.12) and (3.13) with Table 3.8."""
    start = "0.4 + 0.3" if rows == 2 else "0.5 + 0.2"
    beta = derive(start + " × min(max({p1} / (2.5 × {d0}) - 1, 0), 1)", "-", "Table 3.8", p1=p1, d0=d0)
    return reduced(beta, Anet, fu, gamma_M2)


def reduced(beta: float, Anet: float, fu: float, gamma_M2: float) -> Derived:
    return derive("{β} × {Anet} × {fu} / {γM2}", "N", β=beta, Anet=Anet, fu=fu, γM2=gamma_M2)
