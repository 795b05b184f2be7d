"""6.3.1: members in compression."""

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.steel import E, G

CURVES = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # α of Tables 6.1 and 6.3
CURVE_A0, CURVE_A, CURVE_B, CURVE_C, CURVE_D = CURVES.values()


def i_section_curves(h: Floats, b: Floats, tf: Floats, is_S460: Bools, rolled: Bools) -> tuple[Floats, Floats]:
    """α about y and z, Table 6.2."""
    rows = [~rolled & (tf <= 40), ~rolled, tf > 100, (h / b > 1.2) & (tf <= 40)]
    about_y = np.select(rows, [CURVE_B, CURVE_C, CURVE_D, CURVE_A], CURVE_B)
    about_z = np.select(rows, [CURVE_C, CURVE_D, CURVE_D, CURVE_B], CURVE_C)
    S460 = np.select(rows[2:], [CURVE_C, CURVE_A0], CURVE_A)
    better = rolled & is_S460
    return np.where(better, S460, about_y), np.where(better, S460, about_z)


def hollow_curve(is_S460: Bools, hot_finished: Bools) -> Floats:
    """α of a hot-finished or cold-formed tube, Table 6.2."""
    return np.where(hot_finished, np.where(is_S460, CURVE_A0, CURVE_A), CURVE_C)


def welded_box_curve(h: Floats, b: Floats, tw: Floats, tf: Floats) -> Floats:
    """α of Table 6.2, with the welds taken as thick wherever the plates are stocky enough for that to matter."""
    return np.where((b / tf < 30) & (h / tw < 30), CURVE_C, CURVE_B)


def bow_ratio(alpha: float, *, plastic: bool) -> float:
    """e0/L of Table 5.1, for the curve with this α."""
    spans = (300, 250, 200, 150, 100) if plastic else (350, 300, 250, 200, 150)
    return 1 / spans[list(CURVES.values()).index(alpha)]


def euler_force(I: Floats, length: Floats) -> Floats:
    """Ncr for flexural buckling."""
    return np.pi**2 * E * I / length**2


def torsional_force(It: Floats, Iw: Floats, i0: Floats, length: Floats) -> Floats:
    """Ncr,T of 6.3.1.4, as given in EN 1993-1-3 eq. (6.33a)."""
    return (G * It + np.pi**2 * E * Iw / length**2) / i0**2


def torsional_flexural_force(Ncr_y: Floats, Ncr_z: Floats, Ncr_T: Floats, y0: Floats, z0: Floats, i0: Floats) -> Floats:
    """Ncr,TF for a shear centre at (y0, z0); with one axis of symmetry this is EN 1993-1-3 eq. (6.35).

    Flexure about y couples with twist through y0, and about z through z0. A flexure that is not coupled is left out.
    """
    y, z = (np.where(np.abs(offset) > 1e-3 * i0, 1 / force, 0) for offset, force in ((y0, Ncr_y), (z0, Ncr_z)))
    flexibility = np.zeros((len(i0), 3, 3))
    flexibility[:, 0, 0], flexibility[:, 1, 1], flexibility[:, 2, 2] = y, z, 1 / Ncr_T
    flexibility[:, 2, 0], flexibility[:, 2, 1] = y0 / i0 * np.sqrt(y / Ncr_T), z0 / i0 * np.sqrt(z / Ncr_T)
    return 1 / np.linalg.eigvalsh(flexibility)[:, -1]


def slenderness(resistance: Floats, critical: Floats) -> Floats:
    """λ from a characteristic resistance and its elastic critical value, eq. (6.50) to (6.53) and 6.3.2.2(1)."""
    return np.sqrt(resistance / critical)


def phi(
    slenderness: Floats, alpha: Floats | float, plateau: Floats | float = 0.2, beta: Floats | float = 1.0
) -> Floats:
    """Φ of eq. (6.49) and (6.56); with λLT,0 and β, that of eq. (6.57)."""
    return 0.5 * (1 + alpha * (slenderness - plateau) + beta * slenderness**2)


def reduction(slenderness: Floats, phi: Floats, beta: Floats | float = 1.0) -> Floats:
    """χ of eq. (6.49) and (6.56); with β, that of eq. (6.57) before its limit of 1/λ²."""
    return np.minimum(1 / (phi + np.sqrt(phi**2 - beta * slenderness**2)), 1.0)


def angle_slenderness(about_v: Floats, about_leg: Floats) -> Floats:
    """The largest λeff of an angle connected through one leg by welds or at least two bolts, eq. (BB.1).

    `about_leg` is the larger of λy and λz.
    """
    return np.maximum(0.35 + 0.7 * about_v, 0.5 + 0.7 * about_leg)
