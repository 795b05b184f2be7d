"""10.1: the free flange of a purlin or rail whose other flange is held by sheeting. `side` is +1 if that is the top."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.en1993_1_3.effective import POISSON, Strip, area, centroid, inertia
from checks.en1993_1_3.profile import Profile, profile_of
from checks.sections.section import Section
from checks.steel import E, G

HIGHEST_R = 40.0  # of Table 10.1
# M0/(qh La²) and the two factors of κR in Table 10.1, by the number of ends of a bay at which the flange runs on
IN_SPAN = np.array([(1 / 8, -0.0225, 1.013), (9 / 128, -0.0141, 0.416), (1 / 24, -0.0125, 0.198)])
AT_HOLD = np.array([IN_SPAN[0], (1 / 8, 0.0314, 0.396), (1 / 12, 0.0178, 0.191)])

PLATEAU, BETA = 0.4, 0.75  # of χLT, 10.1.4.2(1)
_HIGHEST_TABLED_R = 200.0
# η1 to η4 of Tables 10.2a and 10.2b, by the ends at which a span runs on, and then by its sag bars up to three
_A, _B, _C = (0.694, 5.45, 1.27, -0.168), (0.515, 1.26, 0.868, -0.242), (0.596, 2.33, 1.15, -0.192)
_D, _E = (0.8, 6.75, 1.49, -0.155), (0.902, 8.55, 2.18, -0.111)
_PRESSURE = {1: ((0.414, 1.72, 1.11, -0.178), _B, _C, _A), 2: ((0.657, 8.17, 2.22, -0.107), _C, _C, _A)}
_SUCTION = {0: (_A, _D, _E, _E), 1: (_B, _D, _D, _E), 2: ((0.306, 0.232, 0.742, -0.279), _B, _D, _D)}

PLACES = (np.arange(96) + 0.5) / 96  # along a span, where `buckling_length` wants the stress
_ORDERS = np.arange(1, 25)
_SLOPES = _ORDERS[:, None] * np.cos(np.pi * np.outer(_ORDERS, PLACES))
_RIGID = 1e9


class FreeFlange(NamedTuple):
    I: float
    W: float
    i: float


def needed_shear_stiffness(section: Section, span: float) -> float:
    """S of eq. (10.1a)."""
    euler = math.pi**2 * E / span**2
    return (euler * section.Iw + G * section.It + 0.25 * euler * section.Iz * section.h**2) * 70 / section.h**2


def within_limits(p: Profile) -> bool:
    """10.1.1(1)."""
    lips = (p.width(lip) + p.t / 2 for flange in p.flanges if (lip := p.lip(flange)) is not None)
    return p.hw / p.t + 1 < 233 and all(c / p.t <= 20 for c in lips)


def free_flange(p: Profile, side: int) -> FreeFlange:
    """The gross flange with its lip and a fifth of the web, or a sixth of a sigma's, about z: 10.1.4.1(2)."""
    points = p.points[: p.flats.bottom + 2] if side > 0 else p.points[p.flats.top :][::-1]
    points = (*points, points[-1] + side * 1j * p.hw / (5 if len(p.flats.web) == 1 else 6))
    strips = [Strip(a, b, p.t) for a, b in pairwise(points)]
    I, centre = inertia(strips, 1), centroid(strips)
    return FreeFlange(I, I / max(abs((point - centre).real) for point in points), math.sqrt(I / area(strips)))


def _held_flange(p: Profile, side: int) -> tuple[complex, complex]:
    """Its root and its tip."""
    top, bottom = p.flats.top, p.flats.bottom
    return (p.points[top], p.points[top + 1]) if side > 0 else (p.points[bottom + 1], p.points[bottom])


def spring_stiffness(p: Profile, side: int, CD: float) -> float:
    """K of eq. (10.13), with the fasteners at mid-flange and bmod = 2a + b, which is the lower."""
    root, tip = _held_flange(p, side)
    h = p.hw + p.t
    distortion = 4 * (1 - POISSON**2) * h**2 * (p.developed + 2 * abs(tip - root)) / (E * p.t**3)
    return 1 / (distortion + h**2 / CD) if CD > 0 else 0.0


def lateral_load_factors(section: Section, side: int) -> tuple[float, float]:
    """|kh| of Figure 10.3: under pressure, which acts at the web, and under suction, which acts at the fasteners."""
    p = profile_of(section)
    root, tip = _held_flange(p, side)
    turning = section.Iyz / section.Iy * (root.imag - section.z0)
    pressure, suction = (abs(turning - (y - section.y0)) / p.hw for y in (root.real, (root + tip).real / 2))
    return pressure, suction


def buckling_length(stress: Floats, R: float, holds: Sequence[float] = ()) -> float:
    """lfz over the span, from the eigenvalue of a strut on springs that is pinned at both ends: 10.1.2(2).

    `stress` is at PLACES, with its largest compression as 1. `R` is that of eq. (10.6) for the whole span, and `holds`
    are the places of sag bars as shares of it.
    """
    at_holds = np.sin(np.pi * np.outer(_ORDERS, holds))
    stiffness = np.diag(_ORDERS**4.0 + R) + _RIGID * at_holds @ at_holds.T
    scale = np.linalg.inv(np.linalg.cholesky(stiffness)) @ _SLOPES
    return math.sqrt(max(np.linalg.eigvalsh(scale * stress @ scale.T)[-1] * 2 / len(PLACES), 0.0))


def tabled_length(R: float, runs_on: int, sag_bars: int, *, suction: bool) -> float:
    """lfz over La of eq. (10.9), for equal spans under a uniform load; 0 for a single span under pressure."""
    if not (rows := (_SUCTION if suction else _PRESSURE).get(runs_on)):
        return 0.0
    eta = rows[min(sag_bars, 3)]
    return float(eta[0] * (1 + eta[1] * min(R, _HIGHEST_TABLED_R) ** eta[2]) ** eta[3])


def uniform_buckling_length(R: float) -> float:
    """lfz over La under uniform compression, which no other stress exceeds."""
    waves = max(math.floor(R**0.25), 1)
    return 1 / math.sqrt(min(n**2 + R / n**2 for n in (waves, waves + 1)))
