"""6.3.2: lateral-torsional buckling, and the elastic critical moment that the standard leaves to the designer."""

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.en1993_1_1.buckling import CURVE_A, CURVE_B, CURVE_C, CURVE_D
from checks.steel import E, G

SAMPLES = np.linspace(0, 1, 9)  # where along a segment `moment_factors` wants its moments
C1_LIMIT = 2.7
UNIFORM_LOAD = (1.127, 0.459)  # C1 and C2 of a simply supported span

_STEP = SAMPLES[1]
_RITZ_MARGIN = 0.95
_WAVES = {n: np.sin(n * np.pi * SAMPLES[1:-1]) / n for n in (1, 2, 3)}
_ENERGY = np.array([2 * _STEP * _WAVES[i] * _WAVES[j] for i, j in ((1, 1), (2, 2), (1, 2), (1, 3))])


def _worst_twist(weights: Floats) -> Floats:
    """The largest ∫ w φ² / ∫ (φ'/π)² for a twist φ of three sine waves; the third is as flexible as the second."""
    first, second, with_second, with_third = np.einsum("ij,j...->i...", _ENERGY, weights)  # @ would start idle threads
    half_gap = (first - second) / 2
    return first - half_gap + np.sqrt(half_gap**2 + with_second**2 + with_third**2)


def _loads(m: Floats) -> Floats:
    """The kinks of the diagram, which are in proportion to the loads along -z at the inner samples."""
    return 2 * m[1:-1] - m[:-2] - m[2:]


def moment_factors(m: Floats) -> tuple[Floats, Floats, Floats]:
    """C1, and C2 for the loads along -z and along +z, between fork supports.

    `m` has one row for each of SAMPLES: the moment over its peak magnitude. The factors come from the energy
    method. The moment and the load height each get the twisted shape that is worst for them, and the shape is
    free of warping stiffness, both of which is on the safe side.
    """
    C1 = np.clip(1 / np.sqrt(_worst_twist(m[1:-1] ** 2)), 1, C1_LIMIT)
    load = _loads(m)
    down = np.maximum(load, 0)
    scale = C1 / (2 * (np.pi * _STEP) ** 2)
    return C1, scale * _worst_twist(down), scale * _worst_twist(down - load)


def critical_moment(Iz: Floats, It: Floats, Iw: Floats, length: Floats, C1: Floats | float, height: Floats) -> Floats:
    """Mcr by the three-factor formula with k = kw = 1. `height` is C2 zg - C3 zj."""
    euler = np.pi**2 * E * Iz / length**2
    return C1 * euler * (np.sqrt(Iw / Iz + G * It / euler + height**2) - height)


def monosymmetric_height(
    m: Floats, Iz: Floats, It: Floats, Iw: Floats, length: Floats, zg: Floats, zj: Floats, C1: Floats
) -> Floats:
    """The C2 zg - C3 zj with which `critical_moment` gives the Rayleigh-Ritz solution for a twist of five sine waves.

    `zg` is positive toward +z. Loads that would steady the beam are left out, and the solution is lowered by 5 %,
    as so few waves overestimate it.
    """
    orders = np.arange(1, 6)
    waves = np.sin(np.pi * np.outer(orders, SAMPLES[1:-1]))
    t = (np.arange(64) + 0.5) / 64
    slopes = orders[:, None] * np.cos(np.pi * np.outer(orders, t))
    hats = np.maximum(1 - np.abs(t - SAMPLES[:, None]) / _STEP, 0)
    wagner = np.einsum("kt,it,jt->kij", hats, slopes, slopes) / len(t)

    wavenumber = np.pi * orders / length[:, None]
    scale = (0.5 * (G * It[:, None] * wavenumber**2 + E * Iw[:, None] * wavenumber**4)) ** -0.5
    raised = np.maximum(_loads(m) * zg, 0) / (_STEP * length**2)
    linear = np.tensordot(raised.T, np.einsum("ik,jk->kij", waves, waves), 1)
    linear -= np.tensordot((m * 2 * zj * (np.pi / length) ** 2).T, wagner, 1)
    matrix = np.zeros((len(length), 12, 12))
    matrix[:, :5, :5] = linear * scale[:, :, None] * scale[:, None, :]
    matrix[:, 5:, :5] = (m[1:-1] * np.sqrt(_STEP / (E * Iz))).T[:, :, None] * waves.T * scale[:, None, :]
    euler = np.pi**2 * E * Iz / length**2
    lever = _RITZ_MARGIN / np.linalg.eigvalsh(matrix)[:, -1] / (C1 * euler)
    return (Iw / Iz + G * It / euler - lever**2) / (2 * lever)


def general_curve(h: Floats, b: Floats, rolled: Bools) -> Floats:
    """αLT of an I section, Table 6.4."""
    return np.where(h / b <= 2, np.where(rolled, CURVE_A, CURVE_C), np.where(rolled, CURVE_B, CURVE_D))


def rolled_curve(h: Floats, b: Floats, rolled: Bools) -> Floats:
    """αLT of an I section, Table 6.5."""
    return np.where(h / b <= 2, np.where(rolled, CURVE_B, CURVE_C), np.where(rolled, CURVE_C, CURVE_D))


def uk_curve(h: Floats, b: Floats, rolled: Bools) -> Floats:
    """αLT by the table that replaces Table 6.5 in the UK annex."""
    return np.where(h / b > 3.1, CURVE_D, rolled_curve(h, b, rolled))


def correction_factor(C1: Floats, loaded: Bools, concentrated: Bools) -> Floats:
    """kc of Table 6.6: 1/√C1, but for a loaded span no less than the table's highest value with end moments."""
    return np.maximum(1 / np.sqrt(C1), loaded * np.where(concentrated, 0.86, 0.91))


def modification_factor(kc: Floats, slenderness: Floats) -> Floats:
    """f of 6.3.2.3(2)."""
    return np.minimum(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0)
