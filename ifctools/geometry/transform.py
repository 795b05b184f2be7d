"""Affine maps as plain tuples: at this size they are several times as fast as arrays."""

from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import ZERO, X, Y, Z, cross, dot, normal_to, scaled


class Transform(NamedTuple):
    """Where the unit vectors and the origin go. It may scale, shear and mirror."""

    x: Vec = X
    y: Vec = Y
    z: Vec = Z
    origin: Vec = ZERO

    def vector(self, v: Vec) -> Vec:
        (a, b, c), (d, e, f), (g, h, i), _ = self
        p, q, r = v
        return a * p + d * q + g * r, b * p + e * q + h * r, c * p + f * q + i * r

    def point(self, v: Vec) -> Vec:
        (a, b, c), (d, e, f), (g, h, i), (j, k, m) = self
        p, q, r = v
        return a * p + d * q + g * r + j, b * p + e * q + h * r + k, c * p + f * q + i * r + m

    def points(self, rows: Floats) -> Floats:
        matrix = np.array(self)
        return rows @ matrix[:3] + matrix[3]

    def of(self, inner: "Transform") -> "Transform":
        """The map that applies `inner`, then this one."""
        if inner is IDENTITY:
            return self
        if self is IDENTITY:
            return inner
        return Transform(self.vector(inner.x), self.vector(inner.y), self.vector(inner.z), self.point(inner.origin))

    def inverse(self) -> "Transform":
        rows = cross(self.y, self.z), cross(self.z, self.x), cross(self.x, self.y)
        factor = 1 / dot(self.x, rows[0])
        x, y, z = (scaled((rows[0][i], rows[1][i], rows[2][i]), factor) for i in range(3))
        return Transform(x, y, z, scaled(Transform(x, y, z).vector(self.origin), -1))


IDENTITY = Transform()


def frame_along(axis: Vec, origin: Vec = ZERO) -> Transform:
    """A right-handed frame with z along a unit vector."""
    y = normal_to(axis, Z, Y)
    return Transform(cross(y, axis), y, axis, origin)


def simplest(transform: Transform) -> Transform:
    """The transform itself, or IDENTITY if it equals that, which makes composing with it free."""
    return IDENTITY if transform == IDENTITY else transform
