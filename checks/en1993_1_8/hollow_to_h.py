"""A rectangular brace (index 1) welded to an I or H chord (index 0): 7.6, Tables 7.21 and 7.22, in N and mm."""

import math

from checks.core.sheet import Derived, derive


def grade_factor(fy: float) -> float:
    """On every resistance of section 7, for the higher yield strength of brace and chord, 7.1.1(4)."""
    return 0.9 if fy > 355 else 1.0


def web_width(h1: float, t1: float, theta: float, tf: float, r: float) -> Derived:
    """bw."""
    formula = "min({h1} / {sinθ} + 5 × ({tf} + {r}), 2 × {t1} + 10 × ({tf} + {r}))"
    return derive(formula, "mm", h1=h1, t1=t1, sinθ=math.sin(theta), tf=tf, r=r)


def effective_perimeter(
    tw: float, r: float, tf: float, fy0: float, fy1: float, b1: float, h1: float, t1: float
) -> Derived:
    """peff, for a T, Y or X joint."""
    formula = "min({tw} + 2 × {r} + 7 × {tf} × {fy0} / {fy1}, {b1} + {h1} - 2 × {t1})"
    return derive(formula, "mm", "Table 7.21", tw=tw, r=r, tf=tf, fy0=fy0, fy1=fy1, b1=b1, h1=h1, t1=t1)


def effective_lever_arm(peff: float, b1: float, h1: float, t1: float) -> Derived:
    """hz, between the centroids of the brace's two effective parts. What exceeds b1 runs down the side walls."""
    beyond = "({b1} × ({h1} - {t1}) + ({peff} - {b1}) × ({h1} - 2 × {t1} - ({peff} - {b1}) / 2)) / {peff}"
    return derive(beyond if peff > b1 else "{h1} - {t1}", "mm", peff=peff, b1=b1, h1=h1, t1=t1)


def web_yielding(fy0: float, tw: float, bw: float, theta: float, gamma_M5: float) -> Derived:
    """N1,Rd."""
    formula = "{fy0} × {tw} × {bw} / ({sinθ} × {γM5})"
    return derive(formula, "N", fy0=fy0, tw=tw, bw=bw, sinθ=math.sin(theta), γM5=gamma_M5)


def brace_failure(fy1: float, t1: float, peff: float, gamma_M5: float) -> Derived:
    """N1,Rd."""
    return derive("2 × {fy1} × {t1} × {peff} / {γM5}", "N", fy1=fy1, t1=t1, peff=peff, γM5=gamma_M5)


def web_yielding_moment(fy0: float, tw: float, bw: float, h1: float, t1: float, gamma_M5: float) -> Derived:
    """Mip,1,Rd."""
    formula = "0.5 × {fy0} × {tw} × {bw} × ({h1} - {t1}) / {γM5}"
    return derive(formula, "Nmm", fy0=fy0, tw=tw, bw=bw, h1=h1, t1=t1, γM5=gamma_M5)


def brace_failure_moment(fy1: float, t1: float, peff: float, hz: float, gamma_M5: float) -> Derived:
    """Mip,1,Rd."""
    return derive("{fy1} × {t1} × {peff} × {hz} / {γM5}", "Nmm", fy1=fy1, t1=t1, peff=peff, hz=hz, γM5=gamma_M5)
