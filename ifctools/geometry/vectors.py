"""Vector arithmetic, and the thresholds that say which way a line runs.

Single vectors are plain tuples where speed matters: at this size they are several times as fast as arrays.
"""

import math

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec

X: Vec = (1.0, 0.0, 0.0)
Y: Vec = (0.0, 1.0, 0.0)
Z: Vec = (0.0, 0.0, 1.0)
ZERO: Vec = (0.0, 0.0, 0.0)

# The rise of a line is the size of the vertical component of its unit direction.
PLUMB = 0.9999  # a greater rise (within 0.8° of vertical) is rounding, so the line has no upper side
EXPORTED_PLUMB = 0.999  # from this rise (2.6° off vertical), analysis programs may use their axes for columns
NEARLY_PLUMB = 0.97  # a greater rise (within 14° of vertical) is no steep brace, and fixes a node's place in plan
UPRIGHT = 0.94  # a greater rise (within 20° of vertical) makes a column, raking ones included
LEVEL = 0.17  # a smaller rise (within 10° of horizontal) makes a beam of a floor or a flat roof
MOSTLY_ALONG = 0.7  # a greater cosine (within 45°) runs more along a direction than across it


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


def row_dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("ij,ij->i", a, b)


def array_cross(a: Floats, b: Floats) -> Floats:
    """Of two single vectors, for which `np.cross` is slow."""
    return np.array(cross(a.tolist(), b.tolist()))


def array_unit(vector: Floats) -> Floats:
    """A zero vector stays zero."""
    return vector / (math.hypot(*vector.tolist()) or 1.0)


def normal_part(direction: Floats, x: Floats) -> Floats | None:
    """The unit vector normal to `x` that is nearest `direction`; None if they are parallel."""
    direction = array_unit(direction)
    normal = direction - (direction @ x) * x
    return array_unit(normal) if math.hypot(*normal.tolist()) > 1e-4 else None


def off_chord(points: Floats, start: Floats, end: Floats) -> float:
    """The largest distance of the points from the line through `start` and `end`."""
    axis, relative = array_unit(end - start), points - start
    return float(np.linalg.norm(relative - np.outer(relative @ axis, axis), axis=1).max())
