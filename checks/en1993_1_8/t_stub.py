"""The equivalent T-stub in tension (6.2.4) and its effective lengths (Tables 6.4 to 6.6), in N and mm."""

import math

from checks.core.sheet import Derived, derive

_ALPHA_RANGE = (4.45, 8.0)


def plastic_moment(leff: float, t: float, fy: float, gamma_M0: float, part: str = "") -> Derived:
    """Mpl,Rd, Table 6.2."""
    return derive("0.25 × {leff} × {t}² × {fy} / {γM0}", "Nmm", part, leff=leff, t=t, fy=fy, γM0=gamma_M0)


def mode_1(Mpl_1: float, m: float, n: float, ew: float = 0.0) -> Derived:
    """Complete yielding of the flange, Table 6.2: method 2, which with ew = 0 is method 1."""
    if not ew:
        return derive("4 × {Mpl,1} / {m}", "N", "mode 1", Mpl_1=Mpl_1, m=m)
    formula = "(8 × {n} - 2 × {ew}) × {Mpl,1} / (2 × {m} × {n} - {ew} × ({m} + {n}))"
    return derive(formula, "N", "mode 1, method 2", Mpl_1=Mpl_1, m=m, n=n, ew=ew)


def mode_2(Mpl_2: float, m: float, n: float, sum_Ft_Rd: float) -> Derived:
    """Bolt failure with yielding of the flange, Table 6.2."""
    return derive("(2 × {Mpl,2} + {n} × {FT,3}) / ({m} + {n})", "N", "mode 2", Mpl_2=Mpl_2, m=m, n=n, FT_3=sum_Ft_Rd)


def mode_without_prying(Mpl_1: float, m: float) -> Derived:
    """Modes 1 and 2 where no prying force develops, Table 6.2."""
    return derive("2 × {Mpl,1} / {m}", "N", "no prying: Lb > Lb,max", Mpl_1=Mpl_1, m=m)


def prying_length(m: float, As: float, rows: int, leff_1: float, t: float) -> Derived:
    """Lb*: a bolt with a longer elongation length lets the flange lift clear, Table 6.2."""
    formula = "8.8 × {m}³ × {As} × {nb} / ({leff,1} × {t}³)"
    return derive(formula, "mm", "Lb* of Table 6.2", m=m, As=As, nb=rows, leff_1=leff_1, t=t)


def _lambda_1(alpha: float, lambda_2: float) -> float:
    """The curve of Figure 6.11 for this α, by the fit of SCI P398, Appendix G."""
    limit_1 = 1.25 / (alpha - 2.75)
    limit_2 = alpha * limit_1 / 2
    return limit_1 + (1 - limit_1) * max(0.0, 1 - lambda_2 / limit_2) ** (0.185 * alpha**1.785)


def alpha(m: float, e: float, m2: float) -> float:
    """α of Figure 6.11, for a bolt m from the web, e from the edge and m2 from a flange or stiffener.

    To the right of the chart the stiffener is ignored, so that αm = 4m + 1.25e.
    """
    lambda_1, lambda_2 = m / (m + e), m2 / (m + e)
    low, high = _ALPHA_RANGE
    if lambda_1 > _lambda_1(low, lambda_2):
        return 2.75 + 1.25 / lambda_1
    if lambda_1 <= _lambda_1(high, lambda_2):
        return high
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if _lambda_1(middle, lambda_2) > lambda_1 else (low, middle)
    return low


def end_lengths(m: float, e: float, e1: float = math.inf) -> tuple[float, float]:
    """What the outer side of a row or group adds to the circular and the non-circular length, e1 from a free end.

    Every entry of Tables 6.4 to 6.6 for rows beside a web is two such sides, plus the pitches between them (twice in
    the circular pattern).
    """
    return min(math.pi * m, 2 * e1), min(2 * m + 0.625 * e, e1)


def stiffened_end_lengths(m: float, e: float, alpha: float) -> tuple[float, float]:
    """As `end_lengths`, for a side next to a stiffener or to the beam's tension flange."""
    return math.pi * m, alpha * m - (2 * m + 0.625 * e)


def extension_lengths(mx: float, ex: float, e: float, w: float, bp: float) -> tuple[Derived, Derived]:
    """Circular and non-circular length of the row outside the tension flange, Table 6.6."""
    circular = "min(2 × π × {mx}, π × {mx} + {w}, π × {mx} + 2 × {e})"
    other = "4 × {mx} + 1.25 × {ex}, {e} + 2 × {mx} + 0.625 × {ex}, 0.5 × {bp}, 0.5 × {w} + 2 × {mx} + 0.625 × {ex}"
    return derive(circular, "mm", mx=mx, e=e, w=w), derive(f"min({other})", "mm", mx=mx, ex=ex, e=e, w=w, bp=bp)
