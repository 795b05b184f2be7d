"""Stiffness and geometric stiffness of thin-walled beam elements with warping.

Each end has the six freedoms v, v', t, t', w, w', referred to one straight axis: a fibre at (y, z) moves by v + z t
along y and by w - y t along z. They are cubic along the element. All quantities are arrays with a row for each
element and a column for each of SAMPLES, or one column if they do not vary.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.steel import E, G

SAMPLES = np.linspace(0.0, 1.0, 5)
V, V_SLOPE, TWIST, WARPING, W, W_SLOPE = range(6)
_WEIGHTS = np.array([7, 32, 12, 32, 7]) / 90  # Boole's rule
_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_SHAPES = [np.polynomial.polynomial.polyval(SAMPLES, np.polynomial.polynomial.polyder(_HERMITE, k)).T for k in range(3)]
_V, _T, _W = 0, 2, 4  # each field's first freedom


class Stresses(NamedTuple):
    """Signs are those of `checks.members.inputs`. `lever` is each load along -z times its height above the axis."""

    N: Floats
    My: Floats
    Mz: Floats
    lever: Floats

    def take(self, index: Ints) -> "Stresses":
        return Stresses(*(values[index] for values in self))


@dataclass(frozen=True)
class Elements:
    """Heights are above the axis. `zj` is that of `Section`, and `flare` is h'/h of a member that tapers.

    Sheeting holds the level `sheet_height`, which rises by `sheet_slope`, with the shear stiffness S. `bedding` is its
    moment per length and radian: EN 1993-1-1 BB.2.
    """

    length: Floats
    A: Floats
    Iy: Floats
    Iz: Floats
    Iyz: Floats
    It: Floats
    Iw: Floats
    y0: Floats
    z0: Floats
    zj: Floats
    centroid: Floats
    z0_slope: Floats
    flare: Floats
    S: Floats
    sheet_height: Floats
    sheet_slope: Floats
    bedding: Floats

    @classmethod
    def of(cls, length: Floats, **given: Floats | float) -> "Elements":
        """What is not given is zero."""
        ones = np.ones((len(length), 1))
        return cls(length[:, None], **{field.name: given.get(field.name, 0.0) * ones for field in fields(cls)[1:]})

    def __len__(self) -> int:
        return len(self.length)

    def take(self, index: Ints) -> "Elements":
        return Elements(*(getattr(self, field.name)[index] for field in fields(self)))

    def uncoupled(self) -> "Elements":
        """So that w can be solved apart from v and t. With inclined axes, the weakest one serves both."""
        weakest = (self.Iy + self.Iz) / 2 - np.hypot((self.Iy - self.Iz) / 2, self.Iyz)
        Iy, Iz = (np.where(self.Iyz != 0, weakest, inertia) for inertia in (self.Iy, self.Iz))
        return replace(self, Iy=Iy, Iz=Iz, Iyz=0 * self.Iyz, y0=0 * self.y0)

    def stiffness(self) -> Floats:
        Iz, Iy, Iyz, z0, y0, slope = self.Iz, self.Iy, self.Iyz, self.z0, self.y0, 2 * self.z0_slope
        flare, S, top = 2 * self.flare, self.S, self.sheet_height
        return self._quadratic(
            (_V, 2, _V, 2, E * Iz),
            (_W, 2, _W, 2, E * Iy),
            (_V, 2, _W, 2, 2 * E * Iyz),
            (_V, 2, _T, 2, 2 * E * (Iz * z0 - Iyz * y0)),
            (_W, 2, _T, 2, 2 * E * (Iyz * z0 - Iy * y0)),
            (_T, 2, _T, 2, E * (self.Iw + Iz * z0**2 + Iy * y0**2 - 2 * Iyz * y0 * z0)),
            (_T, 1, _T, 1, G * self.It + E * (Iz * slope**2 + self.Iw * flare**2) + S * top**2),
            (_V, 2, _T, 1, 2 * E * Iz * slope),
            (_T, 2, _T, 1, 2 * E * (Iz * z0 * slope + self.Iw * flare)),
            (_V, 1, _V, 1, S),
            (_V, 1, _T, 1, 2 * S * top),
            (_V, 1, _T, 0, 2 * S * self.sheet_slope),
            (_T, 1, _T, 0, 2 * S * top * self.sheet_slope),
            (_T, 0, _T, 0, self.bedding + S * self.sheet_slope**2),
        )

    def in_plane(self, N: Floats) -> Floats:
        """The loss of stiffness along z under an axial force."""
        return self._quadratic((_W, 1, _W, 1, -N))

    def out_of_plane(self, N: Floats) -> Floats:
        """The same along y and in twist."""
        radius = (self.Iy + self.Iz) / self.A + self.centroid**2
        return self._quadratic((_V, 1, _V, 1, -N), (_T, 1, _T, 1, -N * radius), *self._coupling(_V, N * self.centroid))

    def bending(self, stresses: Stresses) -> Floats:
        """The loss of stiffness under moments and the height of loads, with the Wagner effect."""
        _, My, Mz, lever = stresses
        return self._quadratic(
            *self._coupling(_V, -My),
            *self._coupling(_W, Mz),
            (_T, 1, _T, 1, 2 * My * (self.z0 - self.zj)),
            (_T, 0, _T, 0, lever / (_WEIGHTS * self.length)),
        )

    def end_forces(self, stresses: Stresses) -> Floats:
        """Those that do the same work as the moments."""
        work = (stresses.My * _WEIGHTS) @ _shape(_W, 2) + (stresses.Mz * _WEIGHTS) @ _shape(_V, 2)
        return work * self._scale[:, 0] / self.length

    def moments(self, moved: Floats) -> tuple[Floats, Floats]:
        """My and Mz at the samples, for columns of the twelve freedoms."""
        scaled = moved * (self._scale[:, 0] * E / self.length**2)[:, :, None]
        return self.Iy[:, :, None] * (_shape(_W, 2) @ scaled), self.Iz[:, :, None] * (_shape(_V, 2) @ scaled)

    def _coupling(self, field: int, moment: Floats) -> list[tuple[int, int, int, int, Floats]]:
        """The end terms make the moments semi-tangential, so that they balance where members meet at an angle."""
        at_ends = np.array([1, 0, 0, 0, -1]) / (_WEIGHTS * self.length)
        return [(field, 2, _T, 0, 2 * moment), (field, 1, _T, 0, moment * at_ends)]

    @cached_property
    def _scale(self) -> Floats:
        """The shape functions are for an element of length 1."""
        scale = np.ones((len(self), 12))
        scale[:, 1::2] = self.length
        return scale[:, :, None] * scale[:, None, :]

    def _quadratic(self, *terms: tuple[int, int, int, int, Floats]) -> Floats:
        """The symmetric matrix of ∫ Σ c a⁽ⁱ⁾ b⁽ʲ⁾ dx, for terms (a, i, b, j, c)."""
        weights, patterns = [np.zeros((len(self), 0))], [np.zeros((0, 144))]
        for a, i, b, j, factor in terms:
            if factor.any():
                weights.append(factor * _WEIGHTS * self.length ** (1 - i - j))
                product = _shape(a, i)[:, :, None] * _shape(b, j)[:, None, :]
                patterns.append((product + product.transpose(0, 2, 1)).reshape(-1, 144) / 2)
        matrices = (np.hstack(weights) @ np.vstack(patterns)).reshape(-1, 12, 12)
        matrices *= self._scale
        return matrices


def _shape(field: int, derivative: int) -> Floats:
    shape = np.zeros((len(SAMPLES), 12))
    shape[:, [field, field + 1, field + 6, field + 7]] = _SHAPES[derivative]
    return shape


def loads_from(My: Floats, length: Floats) -> Floats:
    """The forces along -z at the samples that give these moments. Those at an element's ends include its shear."""
    shear = np.diff(My, axis=1) * (len(SAMPLES) - 1) / length
    return -np.diff(shear, axis=1, prepend=0.0, append=0.0)
