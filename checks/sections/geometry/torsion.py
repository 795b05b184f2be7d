"""Torsion constants of the standard shapes in closed form.

Open shapes follow El Darwish and Johnston, "Torsion of structural shapes" (1965), as SCI P363 does; tubes follow
EN 10210-2 and EN 10219-2.
"""

import math
from typing import NamedTuple

_FREE_EDGE = 0.105  # of t⁴, lost at each free edge of a thin rectangle


class Torsion(NamedTuple):
    """`y0` and `z0` place the shear centre in the coordinates of the outline."""

    It: float
    Iw: float
    Wt: float
    y0: float = 0.0
    z0: float = 0.0


def strip(length: float, t: float, free_edges: int) -> float:
    """It of one plate. A stubby one keeps at least what a square would."""
    return max(length * t**3 / 3 - free_edges * _FREE_EDGE * t**4, 0.14 * min(length, t) ** 3 * max(length, t))


def taper(outstand: float, root: float, toe: float, web: float) -> float:
    """What tapering one outstand, and thickening `web` of the flange beside it, adds to It."""
    mean = (root + toe) / 2
    wedge = outstand * ((root + toe) * (root**2 + toe**2) / 12 - mean**3 / 3)
    return wedge + web * (root**3 - mean**3) / 3


def tee_junction(tw: float, tf: float, r: float) -> float:
    """What the meeting of a web with the middle of a flange adds to It."""
    w, f = tw / tf, r / tf
    alpha = -0.042 + 0.2204 * w + 0.1355 * f - 0.0865 * f * w - 0.0725 * w * w
    diameter = ((tf + r) ** 2 + (r + tw / 4) * tw) / (2 * r + tf)
    return max(alpha, 0.0) * diameter**4 if w <= 1.5 else -_FREE_EDGE * tw**4


def corner_junction(tw: float, tf: float, r: float) -> float:
    """What the heel of a channel or an angle adds to It, less the edge that ends there."""
    thin, thick = sorted((tw, tf))
    w, f = thin / thick, r / thick
    alpha = -0.0908 + 0.2621 * w + 0.1231 * f - 0.0752 * f * w - 0.0945 * w * w
    diameter = 2 * (3 * r + tw + tf - math.sqrt(2 * (2 * r + tw) * (2 * r + tf)))
    return max(alpha, 0.0) * diameter**4 - _FREE_EDGE * thick**4


def rectangular_tube(h: float, b: float, t: float, mean_radius: float) -> Torsion:
    perimeter = 2 * (h + b - 2 * t) - 2 * mean_radius * (4 - math.pi)
    enclosed = (h - t) * (b - t) - mean_radius**2 * (4 - math.pi)
    K = 2 * enclosed * t / perimeter
    It = t**3 * perimeter / 3 + 2 * K * enclosed
    return Torsion(It, 0.0, It / (t + K / t))


def solid_rectangle(h: float, b: float) -> Torsion:
    """St Venant's series, for h ≥ b."""
    terms = [(n, n * math.pi * h / (2 * b)) for n in (1, 3, 5, 7, 9)]
    It = h * b**3 / 3 * (1 - 192 * b / (math.pi**5 * h) * sum(math.tanh(x) / n**5 for n, x in terms))
    peak = b * (1 - 8 / math.pi**2 * sum(1 / (n * n * math.cosh(min(x, 50))) for n, x in terms))
    return Torsion(It, 0.0, It / peak)
