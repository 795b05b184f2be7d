"""Column bases (6.2.2, 6.2.5, 6.3.4), and the concrete round cast-in headed anchors (EN 1992-4), in N and mm.

The concrete is taken as cracked, and its resistances are characteristic.
"""

from collections.abc import Sequence
from itertools import pairwise

from checks.core.sheet import Derived, derive
from checks.steel import E

FRICTION = 0.2  # Cf,d of sand-cement grout, 6.2.2(6)
RIGID = 30.0  # times EI/L, eq. (5.2d)
SHEAR_YIELD_RANGE = (235.0, 640.0)  # fyb of anchors in shear, 6.2.2(7)


def bearing_strength(kj: float, alpha_cc: float, fck: float, gamma_c: float) -> Derived:
    """fjd, eq. (6.6)."""
    return derive("2 / 3 × {kj} × {αcc} × {fck} / {γc}", "MPa", kj=kj, αcc=alpha_cc, fck=fck, γc=gamma_c)


def bearing_width(t: float, fy: float, fjd: float, gamma_M0: float) -> Derived:
    """c, eq. (6.5)."""
    return derive("{tp} × √({fy} / (3 × {fjd} × {γM0}))", "mm", tp=t, fy=fy, fjd=fjd, γM0=gamma_M0)


def anchor_shear(fyb: float, fub: float, As: float, gamma_M2: float) -> Derived:
    """F2,vb,Rd, eq. (6.2)."""
    return derive("(0.44 - 0.0003 × {fyb}) × {fub} × {As} / {γM2}", "N", fyb=fyb, fub=fub, As=As, γM2=gamma_M2)


def prying_factor(m: float, n: float, leff: float, t: float, Lb: float, As: float) -> Derived:
    """An anchor's force over the pull on it, for an elastic T-stub whose edge bears. With n = 1.25m it reaches 1 at
    the Lb* of Table 6.2."""
    k = derive("0.85 × {leff} × {tp}³ / 12 × {Lb} / {As}", "mm³", leff=leff, tp=t, Lb=Lb, As=As)
    return derive("1 + max({m}² × {n} / 2 - {k}, 0) / ({m} × {n}² + {n}³ / 3 + {k})", "-", "prying", m=m, n=n, k=k)


def concrete_stiffness(Ec: float, area: float) -> Derived:
    """k13, Table 6.11."""
    return derive("{Ec} × √({A13}) / (1.275 × {E})", "mm", "concrete", Ec=Ec, A13=area, E=E)


def _covered(positions: Sequence[float], edges: tuple[float, float], reach: float) -> float:
    """The length within `reach` of a line of anchors, whose outer ones are `edges` from the concrete's edges."""
    between = sum(min(b - a, 2 * reach) for a, b in pairwise(sorted(positions)))
    return between + sum(min(edge, reach) for edge in edges)


def cone(
    fck: float,
    hef: float,
    ys: Sequence[float],
    y_edges: tuple[float, float],
    zs: Sequence[float],
    z_edges: tuple[float, float],
) -> Derived:
    """NRk,c of a grid of anchors under a central pull, EN 1992-4 7.2.1.4."""
    sides = {"ly": _covered(ys, y_edges, 1.5 * hef), "lz": _covered(zs, z_edges, 1.5 * hef)}
    return derive(
        "{N0} × {Ac,N} / (9 × {hef}²) × {ψs,N} × {ψre,N}",
        "N",
        N0=derive("8.9 × √({fck}) × {hef}^1.5", "N", fck=fck, hef=hef),
        Ac_N=derive("{ly} × {lz}", "mm²", "within 1.5 hef of the anchors", **sides),
        ψs_N=derive("min(0.7 + 0.3 × {c} / (1.5 × {hef}), 1)", c=min(*y_edges, *z_edges), hef=hef),
        ψre_N=derive("min(0.5 + {hef} / 200, 1)", hef=hef),
        hef=hef,
    )


def pull_out(fck: float, head: float, d: float) -> Derived:
    """NRk,p of one anchor, EN 1992-4 7.2.1.5."""
    return derive("7.5 × π / 4 × ({dh}² - {d}²) × {fck}", "N", dh=head, d=d, fck=fck)


def grout_factor(t: float, d: float) -> Derived:
    """On edge failure, for anchors that bend in a bed of grout. EN 1992-4 has no rule, so this is Hilti's."""
    return derive("1 / (1 + 0.043 × {tg} / {d}^0.75)", "-", "the shear acts above the concrete", tg=t, d=d)


def edge_failure(
    fck: float, hef: float, d: float, depth: float, c1: float, row: Sequence[float], sides: tuple[float, float]
) -> Derived:
    """VRk,c of the row of anchors that is `c1` from the edge they push toward, EN 1992-4 7.2.2.5."""
    c1 = min(c1, max(max(sides) / 1.5, depth / 1.5, (max(row) - min(row)) / 3))  # in a narrow, thin member
    lf = min(hef, 12 * d if d <= 24 else max(8 * d, 300))
    basic = "1.7 × {d}^(0.1 × √({lf} / {c1})) × {lf}^(0.1 × ({d} / {c1})^0.2) × √({fck}) × {c1}^1.5"
    return derive(
        "{V0} × {Ac,V} / (4.5 × {c1}²) × {ψs,V} × {ψh,V}",
        "N",
        V0=derive(basic, "N", d=d, lf=lf, c1=c1, fck=fck),
        Ac_V=derive("{l} × min({h}, 1.5 × {c1})", "mm²", l=_covered(row, sides, 1.5 * c1), h=depth, c1=c1),
        ψs_V=derive("min(0.7 + 0.3 × {c2} / (1.5 × {c1}), 1)", c2=min(sides), c1=c1),
        ψh_V=derive("max(√(1.5 × {c1} / {h}), 1)", c1=c1, h=depth),
        c1=c1,
    )
