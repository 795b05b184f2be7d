"""Directions of a bar: its default roll, where its section points, and stiffnesses in other axes."""

import math
from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import OpenPoint
from checks.sections.section import Section
from ifctools.geometry.vectors import array_cross, array_unit, normal_part
from ifctools.model.analytical.frame import Six

Direction = tuple[float, float]

ISOTROPIC = 0.01  # of Iy: the most that the principal second moments differ by
SKEW = 0.02  # cosine (1°) from which a spring acts along a second axis too


@dataclass(frozen=True, slots=True)
class DrawnSection:
    """A section as its source draws it. `y_axis` and `z_axis` are its canonical axes in that drawing."""

    section: Section | None
    labels: tuple[str, ...] = ()
    y_axis: Direction = (1.0, 0.0)
    z_axis: Direction = (0.0, 1.0)
    source: str = ""
    assumptions: tuple[str, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    pose_known: bool = True  # if not, it may as well be mirrored

    def place(self, x: Floats, right: Floats, up: Floats) -> tuple[Floats, tuple[int, int]]:
        """`Bar.z_axis` and `Bar.pose`, where the drawing's two axes point along `right` and `up`."""
        y, z = (a * right + b * up for a, b in (self.y_axis, self.z_axis))
        z = array_unit(z - (z @ x) * x)
        return z, (1 if y @ array_cross(z, x) > 0 else -1, 1)

    def bounds(self) -> tuple[Floats, Floats]:
        """The lower left and upper right corners of the drawing, from the centroid."""
        if self.section is None:
            return np.zeros(2), np.zeros(2)
        points = np.vstack(self.section.outline) @ np.array([self.y_axis, self.z_axis])
        return points.min(axis=0), points.max(axis=0)


def default_z(x: Floats) -> Floats:
    """Upward or, for a vertical line, along +X."""
    upward = normal_part(np.array([0.0, 0.0, 1.0]), x)
    return array_unit(np.array([1.0, 0.0, 0.0]) - x[0] * x) if upward is None else upward


def roll_matters(section: Section | None) -> bool:
    """Whether the stiffness depends on which way the section faces. It may, if the section is unknown."""
    return section is None or math.hypot(section.Iy - section.Iz, 2 * section.Iyz) > ISOTROPIC * section.Iy


def axes_of(x: Floats, z: Floats) -> Floats:
    """Rows x, y and z."""
    return np.array([x, array_cross(z, x), z])


def rolled(axes: Floats, angle: float) -> Floats:
    """The axes turned right-handedly about x by an angle in radians."""
    if not angle:
        return axes
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ axes


def transported(axes: Floats, x: Floats) -> Floats:
    """The axes after the smallest rotation that takes their x onto the given one."""
    z = axes[2] - (axes[2] @ x) / max(1 + axes[0] @ x, 1e-9) * (axes[0] + x)
    normal = normal_part(z, x)
    return axes_of(x, default_z(x) if normal is None else normal)


def restate(stiffness: Six, given: Floats, wanted: Floats) -> tuple[Six, bool]:
    """Springs along the rows of `given` as springs along the nearest rows of `wanted`, and whether that is exact."""
    cosines = np.abs(wanted @ given.T)
    nearest, left = np.zeros(3, dtype=int), cosines.copy()
    for _ in range(3):
        row, column = np.unravel_index(left.argmax(), left.shape)
        nearest[row], left[row], left[:, column] = column, -1, -1
    springs = np.array(stiffness).reshape(2, 3)
    taken = springs[:, nearest]
    exact = not ((taken[:, :, None] != springs[:, None, :]) & (cosines > SKEW)).any()
    ux, uy, uz, rx, ry, rz = taken.ravel().tolist()
    return (ux, uy, uz, rx, ry, rz), exact
