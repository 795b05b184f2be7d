"""Snow loads, EN 1991-1-3:2003."""

import math

FLAT = 0.8  # μ1 up to a pitch of 30°, Table 5.2
ALTITUDE_STEP = 100e3
STEEPEST = 60.0  # degrees: no snow lies on a steeper slope, and a valley beside one needs special study
UNIT_WEIGHT = 2e-6  # N/mm³, of drifted snow


def ground_load(sk0: float, delta_sk: float, H: float, Hg: float) -> float:
    """sk at the altitude H by the Norwegian annex, NA.4.1: Δsk more for each 100 m, or part of it, above Hg."""
    return sk0 + delta_sk * max(math.ceil((H - Hg) / ALTITUDE_STEP), 0)


def roof_load(mu: float, Ce: float, Ct: float, sk: float) -> float:
    """s on the plan area, 5.2 eq. (5.1)."""
    return mu * Ce * Ct * sk


def slope_coefficient(pitch: float, slides_off: bool = True) -> float:
    """μ1 at a pitch in degrees, Table 5.2. Behind snow fences or a parapet it stays at 0.8, 5.3.2(2)."""
    return FLAT * min(max((STEEPEST - abs(pitch)) / 30, 0.0), 1.0) if slides_off else FLAT


def valley_coefficient(pitch: float) -> float:
    """μ2 at the mean pitch of both sides, Table 5.2."""
    return min(FLAT + FLAT * pitch / 30, 1.6)


def drift_length(h: float) -> float:
    """ls beside a step or an obstruction of height h, 5.3.6 eq. (5.9) and 6.2 eq. (6.3)."""
    return min(max(2 * h, 5e3), 15e3)


def step_coefficient(h: float, b1: float, b2: float, sk: float) -> float:
    """μw below a step between roofs of widths b1 and b2, 5.3.6 eq. (5.8)."""
    return min(max(min((b1 + b2) / (2 * h), UNIT_WEIGHT * h / sk), FLAT), 4.0)


def sliding_coefficient(pitch: float, width: float, ls: float) -> float:
    """μs: half of the snow on the slope above, as a triangle over ls, 5.3.6(1)."""
    return FLAT * width / ls if pitch > 15 else 0.0


def parapet_coefficient(h: float, sk: float) -> float:
    """μ2 against an obstruction, 6.2 eqs. (6.1) and (6.2)."""
    return min(max(UNIT_WEIGHT * h / sk, FLAT), 2.0)


def exceptional_parapet_drift(h: float, b1: float, b2: float, sk: float) -> tuple[float, float]:
    """μ1 and ls of the accidental drift behind a parapet, B4(4)."""
    ls = min(5 * h, b1, 15e3)
    return min(UNIT_WEIGHT * h / sk, 2 * max(b1, b2) / ls, 8.0), ls
