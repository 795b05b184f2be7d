"""Resistance of one bolt (section 3), in N and mm."""

from typing import NamedTuple

import numpy as np

from checks.core.arrays import Value
from checks.core.sheet import Derived, derive


class Size(NamedTuple):
    """Stress area (ISO 898-1), and the head, nut and washer of ISO 4014, 4032 and 7089."""

    As: float
    across_flats: float
    head: float
    nut: float
    washer_diameter: float
    washer: float

    @property
    def across_corners(self) -> float:
        """The least that the product standards allow."""
        return 1.1 * self.across_flats

    @property
    def dm(self) -> Derived:
        return derive("({s} + {e}) / 2", "mm", "across flats and corners", s=self.across_flats, e=self.across_corners)


SIZES = {
    8: Size(36.6, 13, 5.3, 6.8, 16, 1.6),
    10: Size(58.0, 16, 6.4, 8.4, 20, 2),
    12: Size(84.3, 18, 7.5, 10.8, 24, 2.5),
    14: Size(115, 21, 8.8, 12.8, 28, 2.5),
    16: Size(157, 24, 10, 14.8, 30, 3),
    18: Size(192, 27, 11.5, 15.8, 34, 3),
    20: Size(245, 30, 12.5, 18, 37, 3),
    22: Size(303, 34, 14, 19.4, 39, 3),
    24: Size(353, 36, 15, 21.5, 44, 4),
    27: Size(459, 41, 17, 23.8, 50, 4),
    30: Size(561, 46, 18.7, 25.6, 56, 4),
    33: Size(694, 50, 21, 28.7, 60, 5),
    36: Size(817, 55, 22.5, 31, 66, 5),
    39: Size(976, 60, 25, 33.4, 72, 6),
    42: Size(1120, 65, 26, 34, 78, 8),
    48: Size(1470, 75, 30, 38, 92, 8),
}
# fub of Table 3.1, and αv of Table 3.4 for a shear plane through the thread
GRADES = {
    "4.6": (400.0, 0.6),
    "4.8": (400.0, 0.5),
    "5.6": (500.0, 0.6),
    "5.8": (500.0, 0.5),
    "6.8": (600.0, 0.5),
    "8.8": (800.0, 0.6),
    "10.9": (1000.0, 0.5),
}
PRELOADABLE = ("8.8", "10.9")
WEAKER_IN_WIDE_HOLES = ("4.8", "5.8", "6.8", "8.8", "10.9")  # as M12 or M14, 3.6.1(5)
# ks of Table 3.6
SLIP_HOLE_FACTORS = {
    "normal": 1.0,
    "oversize": 0.85,
    "short slot across": 0.85,
    "long slot across": 0.7,
    "short slot along": 0.76,
    "long slot along": 0.63,
}


def size(d: float) -> Size:
    """The metric size of this diameter. One between two sizes, such as an inch bolt, is the next one down."""
    if not min(SIZES) - 0.1 <= d <= max(SIZES) + 0.1:
        raise ValueError(f"a bolt of {d:g} mm is outside the sizes M{min(SIZES)} to M{max(SIZES)}")
    return SIZES[max(nominal for nominal in SIZES if nominal <= d + 0.15)]


def normal_hole(d: float) -> float:
    """EN 1090-2 Table 11."""
    return d + (1 if d <= 14 else 2 if d <= 24 else 3)


def is_oversize(d: float, d0: float) -> bool:
    """Wider than a normal hole, and than the 2 mm of clearance that 3.6.1(5) allows small bolts."""
    return d0 > max(normal_hole(d), d + 2) + 0.15


def shear_resistance(alpha_v: float, fub: float, A: float, gamma_M2: float) -> float:
    """Fv,Rd of one shear plane, Table 3.4."""
    return alpha_v * fub * A / gamma_M2


def tension_resistance(fub: float, As: float, gamma_M2: float) -> Derived:
    """Ft,Rd, Table 3.4."""
    return derive("0.9 × {fub} × {As} / {γM2}", "N", fub=fub, As=As, γM2=gamma_M2)


def punching_resistance(dm: float, t: float, fu: float, gamma_M2: float) -> Derived:
    """Bp,Rd of the ply under the head or nut, Table 3.4."""
    return derive("0.6 × π × {dm} × {t} × {fu} / {γM2}", "N", dm=dm, t=t, fu=fu, γM2=gamma_M2)


def bearing_alpha(e1: float, p1: float, d0: float, fub: float, fu: float) -> float:
    """The least αb of the end and inner bolts, Table 3.4. A distance that does not exist is infinite."""
    return min(e1 / (3 * d0), p1 / (3 * d0) - 0.25, fub / fu, 1.0)


def bearing_k1(e2: float, p2: float, d0: float) -> float:
    """The least k1 of the edge and inner bolts, Table 3.4 as corrected in 2009."""
    return min(2.8 * e2 / d0 - 1.7, 1.4 * p2 / d0 - 1.7, 2.5)


def bearing_resistance(k1: float, alpha_b: float, fu: float, d: float, t: float, gamma_M2: float) -> float:
    """Fb,Rd, Table 3.4."""
    return k1 * alpha_b * fu * d * t / gamma_M2


def shear_left_by_tension(Fv_Rd: float, Ft_Ed: Value, Ft_Rd: float) -> Value:
    """The shear that satisfies Fv,Ed/Fv,Rd + Ft,Ed/(1.4 Ft,Rd) = 1, Table 3.4."""
    return Fv_Rd * (1 - np.minimum(Ft_Ed / Ft_Rd, 1.0) / 1.4)


def preload(fub: float, As: float) -> Derived:
    """Fp,C, 3.9.1 eq. (3.7)."""
    return derive("0.7 × {fub} × {As}", "N", fub=fub, As=As)


def slip_resistance(ks: float, mu: float, Fp_C: float, Ft_Ed: Value, gamma_M3: float) -> Value:
    """Fs,Rd of one friction surface, 3.9.2 eq. (3.8)."""
    return ks * mu * np.maximum(Fp_C - 0.8 * Ft_Ed, 0.0) / gamma_M3


def long_joint_factor(Lj: float, d: float) -> Derived:
    """βLf, 3.8 eq. (3.5)."""
    return derive("min(max(1 - ({Lj} - 15 × {d}) / (200 × {d}), 0.75), 1)", Lj=Lj, d=d)


def packing_factor(tp: float, d: float) -> Derived:
    """βp, 3.6.1 eq. (3.3)."""
    return derive("min(9 × {d} / (8 × {d} + 3 × {tp}), 1)", tp=tp, d=d)
