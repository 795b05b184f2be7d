"""Points, directions and the rule that fixes a member's local axes."""

import math

import numpy as np
from numpy.typing import ArrayLike

from checks.core.arrays import Floats

Vec = tuple[float, float, float]


def vec(values: ArrayLike) -> Vec:
    x, y, z = np.asarray(values, dtype=float).tolist()
    return x, y, z


def upward_sign(z_axis: Vec) -> int:
    """+1 if the direction can be a member's z axis as it is, -1 if it must be reversed.

    z points up, so that positive My sags. A horizontal z points toward +X or, failing that, toward +Y.
    """
    x, y, z = z_axis
    return next((1 if c > 0 else -1 for c in (z, x, y) if abs(c) > 1e-3), 1)


def local_axes(start: Vec, end: Vec, z_axis: Vec) -> Floats:
    """Rows are the unit vectors x, y and z of a right-handed system; `z_axis` must be a unit vector normal to x."""
    length = math.dist(start, end) or 1.0
    a, b, c = ((q - p) / length for p, q in zip(start, end, strict=True))
    u, v, w = z_axis
    return np.array([(a, b, c), (v * c - w * b, w * a - u * c, u * b - v * a), z_axis])
