"""Vectors and affine maps as plain tuples: at this size they are several times as fast as arrays."""

import math
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec
from ifctools.ifc.file.entities import Unreadable

X: Vec = (1.0, 0.0, 0.0)
Y: Vec = (0.0, 1.0, 0.0)
Z: Vec = (0.0, 0.0, 1.0)
ZERO: Vec = (0.0, 0.0, 0.0)


def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def scaled(a: Vec, factor: float) -> Vec:
    return a[0] * factor, a[1] * factor, a[2] * factor


def along(start: Vec, direction: Vec, distance: float) -> Vec:
    return start[0] + direction[0] * distance, start[1] + direction[1] * distance, start[2] + direction[2] * distance


def between(start: Vec, end: Vec) -> Vec:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def midpoint(start: Vec, end: Vec) -> Vec:
    return along(start, between(start, end), 0.5)


def unit(a: Vec) -> Vec:
    length = math.hypot(*a)
    if not 1e-12 < length < math.inf:
        raise Unreadable("a direction is zero or infinite")
    return a[0] / length, a[1] / length, a[2] / length


def normal_to(axis: Vec, *wishes: Vec) -> Vec:
    """The unit vector normal to a unit `axis` that is nearest the first wish not parallel to it."""
    for wish in wishes:
        rest = along(wish, axis, -dot(wish, axis))
        if dot(rest, rest) > 1e-6 * dot(wish, wish):
            return unit(rest)
    raise Unreadable("the axes of a placement are parallel, zero or infinite")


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
