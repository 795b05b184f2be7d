"""The effective cross-section in bending, EN 1993-1-5 4.3 and 4.4(3), with the shear lag of 3.3.

Losses are taken from the gross properties, so root radii and corners stay in. Elastic shear lag narrows a
flange, and the other two options thin it about its mid-plane. Every result has one value for each of the zones given,
or a single value if there are none.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from checks.core.arrays import Floats
from checks.en1993_1_5.elements import TOUCHING, Axis, Element, PlateLayout
from checks.en1993_1_5.plate_buckling import EffectiveWidth, Support, effective_width
from checks.en1993_1_5.shear_lag import Option, Zones, orthotropy, ultimate_factor

ON_THE_AXIS = 1e-3  # mm


@dataclass(frozen=True, slots=True)
class Lag:
    """What shear lag depends on. The stiffener areas are those of the whole +z and -z flanges."""

    zones: Zones
    option: Option
    stiffeners_top: float = 0.0
    stiffeners_bottom: float = 0.0

    def alpha0(self, layout: PlateLayout, flange: Element) -> float:
        top = flange.level > 0
        return float(orthotropy(self.stiffeners_top if top else self.stiffeners_bottom, layout.flange_area(top)))


@dataclass(frozen=True, slots=True)
class Chord:
    """An element under uniform stress. `buckling` is None in tension, and `factor` is what shear lag leaves."""

    element: Element
    buckling: EffectiveWidth | None
    width: float  # between centre lines, less what buckles
    factor: Floats
    thickness: Floats  # as a share of t

    @property
    def lost_area(self) -> Floats:
        return (self.element.width - self.factor * self.width) * self.element.t

    @property
    def lost_inertia(self) -> Floats:
        """About the gross centroid."""
        own = (self.element.width - self.factor * self.thickness**2 * self.width) * self.element.t**3 / 12
        return self.lost_area * self.element.level**2 + own


@dataclass(frozen=True, slots=True)
class Hole:
    """The part of an element under a stress gradient that buckles, from `start` to `end` along it."""

    element: Element
    buckling: EffectiveWidth
    start: Floats
    end: Floats


@dataclass(frozen=True, slots=True)
class BentSection:
    """`shift` is the effective centroid from the gross one, and `reach` its distance to the farther face."""

    chords: tuple[Chord, ...]
    holes: tuple[Hole, ...]
    A: Floats
    shift: Floats
    I: Floats
    reach: Floats

    @property
    def W(self) -> Floats:
        return self.I / self.reach


@lru_cache(maxsize=16384)
def uniform_width(c_over_t: float, eps: float, internal: bool) -> EffectiveWidth:
    """The effective width in uniform compression."""
    return effective_width(c_over_t, eps, np.ones(1), "internal" if internal else "tip")


def thickness_left(factor: Floats, option: Option) -> Floats:
    """The share of a flange's thickness that a shear lag factor leaves."""
    return np.ones_like(factor) if option == "elastic" else factor


def bent_section(
    layout: PlateLayout, eps: float | None, axis: Axis, sign: int, lag: Lag | None = None, *, stiffened: bool = False
) -> BentSection:
    """The section under a moment about `axis`; a positive `sign` compresses the positive side.

    With `eps` None nothing buckles. If `stiffened`, the compression flange does not, and its stiffeners count in full
    at its mid-plane: a bound that a stiffened flange cannot exceed.
    """
    section = layout.section
    uniform, graded = (layout.flanges, layout.webs) if axis == "y" else (layout.webs, layout.flanges)
    chords = tuple(_chord(layout, element, eps, sign, lag, stiffened) for element in uniform)
    A = section.A - sum((chord.lost_area for chord in chords), np.zeros(1))
    first_moment = -sum((chord.lost_area * chord.element.level for chord in chords), np.zeros(1))
    I = (section.Iy if axis == "y" else section.Iz) - sum((chord.lost_inertia for chord in chords), np.zeros(1))
    holes = () if eps is None else tuple(_hole(element, eps, sign, first_moment / A) for element in graded)
    for hole in holes:
        length, centre = np.abs(hole.end - hole.start), (hole.start + hole.end) / 2
        area = length * hole.element.t
        A, first_moment, I = A - area, first_moment - area * centre, I - area * (centre**2 + length**2 / 12)
    shift = first_moment / A
    low, high = layout.extent("z" if axis == "y" else "y")
    reach = np.maximum(high - _thinning(chords, high) - shift, shift - low - _thinning(chords, low))
    return BentSection(chords, holes, A, shift, I - A * shift**2, reach)


def _thinning(chords: Sequence[Chord], face: float) -> Floats:
    """How far shear lag moves an outer face inward."""
    at_face = [chord for chord in chords if abs(abs(face - chord.element.level) - chord.element.t / 2) < TOUCHING]
    return np.min([(1 - chord.thickness) * chord.element.t / 2 for chord in at_face] or [np.zeros(1)], axis=0)


def _chord(
    layout: PlateLayout, element: Element, eps: float | None, sign: int, lag: Lag | None, stiffened: bool
) -> Chord:
    compressed = sign * element.level > ON_THE_AXIS
    buckling, width = None, element.width
    if compressed and eps is not None and not stiffened:
        buckling = uniform_width(element.c / element.t, eps, element.internal)
        width -= (1 - float(buckling.rho[0])) * element.c
    if lag is None:
        return Chord(element, buckling, width, np.ones(1), np.ones(1))
    alpha0 = lag.alpha0(layout, element)
    factor = ultimate_factor(element.b0, alpha0, width / element.width, lag.zones, lag.option)
    with_stiffeners = alpha0**2 if compressed and stiffened and not layout.ribs else 1.0
    return Chord(element, buckling, width, factor * with_stiffeners, thickness_left(factor, lag.option))


def _hole(element: Element, eps: float, sign: int, neutral_axis: Floats) -> Hole:
    peak, other = sorted(element.edges, reverse=sign > 0)
    support: Support = "internal" if element.internal else "root" if peak == element.edges[0] else "tip"
    compression = np.maximum(sign * (peak - neutral_axis), ON_THE_AXIS)
    psi = 1 - element.c / compression
    buckling = effective_width(element.c / element.t, eps, psi, support)
    rho_is_one = compression <= ON_THE_AXIS
    lost_to = np.where(rho_is_one, buckling.lost_from, buckling.lost_to)
    return Hole(element, buckling, peak + (other - peak) * buckling.lost_from, peak + (other - peak) * lost_to)
