"""Table 5.2. `ratio` is c/(t ε) throughout, and compression is positive."""

import numpy as np

from checks.core.arrays import Floats

INTERNAL = (33.0, 38.0, 42.0)  # limits of classes 1 to 3 in uniform compression
OUTSTAND = (9.0, 10.0, 14.0)
TUBE = (50.0, 70.0, 90.0)  # on d/(t ε²)
_PLASTIC_WEB = {1: (396.0, 36.0), 2: (456.0, 41.5)}


def epsilon(fy: Floats) -> Floats:
    return np.sqrt(235 / fy)


def part_class(ratio: Floats, limits: tuple[Floats | float, ...]) -> Floats:
    """The lowest class whose limit the part meets."""
    return np.select([ratio <= limit for limit in limits], [1.0, 2.0, 3.0], 4.0)


def web_limits(alpha: Floats, psi: Floats) -> tuple[Floats, Floats, Floats]:
    """An internal part in bending and compression, sheet 1."""
    alpha, psi = np.clip(alpha, 1e-9, 1), np.minimum(psi, 1)
    class_1, class_2 = (np.where(alpha > 0.5, a / (13 * alpha - 1), b / alpha) for a, b in _PLASTIC_WEB.values())
    return class_1, class_2, np.where(psi > -1, 42 / (0.67 + 0.33 * psi), 62 * (1 - psi) * np.sqrt(np.abs(psi)))


def web_alpha_limit(ratio: Floats, section_class: int) -> Floats:
    """The largest compressed share α at which an internal part is still of class 1 or 2: `web_limits` inverted."""
    a, b = _PLASTIC_WEB[section_class]
    return np.where(ratio < 2 * b, (a / ratio + 1) / 13, b / ratio)


def web_psi_limit(ratio: Floats) -> Floats:
    """The largest stress ratio ψ at which an internal part is still of class 3; valid above -1."""
    return (42 / ratio - 0.67) / 0.33


def tip_compressed_limits(psi: Floats) -> tuple[float, float, Floats]:
    """An outstand with its tip in compression, sheet 2 with α = 1; kσ from EN 1993-1-5 Table 4.2."""
    psi = np.clip(psi, -3, 1)
    return 9.0, 10.0, 21 * np.sqrt(0.57 - 0.21 * psi + 0.07 * psi**2)


def tip_in_tension_limits(alpha: Floats) -> tuple[Floats, Floats, float]:
    """An outstand with its tip in tension, sheet 2; kσ = 23.8 for a compressed part no longer than the rest."""
    alpha = np.clip(alpha, 1e-9, 1)
    return 9 / alpha**1.5, 10 / alpha**1.5, 21 * 23.8**0.5


def angle_class(h: Floats, b: Floats, t: Floats, eps: Floats) -> Floats:
    """Sheet 3, which has no limits for classes 1 and 2."""
    return np.where((h / t <= 15 * eps) & ((b + h) / (2 * t) <= 11.5 * eps), 3.0, 4.0)
