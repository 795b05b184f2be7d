"""Effective properties of a class 4 section, EN 1993-1-5 4.3: Aeff in compression and Weff in bending alone."""

from dataclasses import dataclass
from functools import lru_cache

from checks.en1993_1_5.effective_section import BentSection, bent_section, uniform_width
from checks.en1993_1_5.elements import Axis, Element, PlateLayout, plate_layout
from checks.en1993_1_5.plate_buckling import EffectiveWidth, epsilon
from checks.sections.section import Section


@dataclass(frozen=True, slots=True)
class EffectiveProperties:
    """`e_y` and `e_z` lead from the gross centroid to that of the effective area `A`.

    A positive moment compresses the +z (or +y) side. `W_ratio` is the factor on an angle's elastic moduli about any
    axis: removing the tips leaves a smaller angle, so it is ρ².

    If a flange is `stiffened`, `A` is an upper bound: see `effective_properties`.
    """

    section: Section
    eps: float
    compressed: tuple[tuple[Element, EffectiveWidth], ...]
    A: float
    e_y: float
    e_z: float
    W_ratio: float
    stiffened: bool = False

    def modulus(self, axis: Axis, sign: int) -> float:
        """Weff,min, never above the gross section's."""
        gross = self.section.Wel_y if axis == "y" else self.section.Wel_z
        bent = self.bent(axis, sign)
        return min(gross, float(bent.W[0])) if bent else gross * self.W_ratio

    def bent(self, axis: Axis, sign: int) -> BentSection | None:
        """None for an angle, and where no plate buckles."""
        layout = plate_layout(self.section)
        return buckled_in_bending(layout, self.eps, axis, sign) if layout and self.section.shape != "angle" else None


@lru_cache(maxsize=16384)
def effective_properties(
    section: Section, fy: float, stiffeners_top: float = 0.0, stiffeners_bottom: float = 0.0
) -> EffectiveProperties | None:
    """None if the section is not made of flat plates that the standard's tables cover.

    Clause 4.5 is not applied. A flange with longitudinal stiffeners, drawn or given by their area, counts in full
    with them, and the centroid stays in place: a bound that the stiffened section cannot exceed.
    """
    eps, angle = epsilon(fy), section.shape == "angle"
    if angle:
        elements = _legs(section)
    elif layout := plate_layout(section):
        given = {True: stiffeners_top, False: stiffeners_bottom}
        if any(layout.stiffener_area(top, area) for top, area in given.items()):
            return _with_stiffened_flanges(layout, eps, given)
        elements = (*layout.flanges, *layout.webs)
    else:
        return None
    compressed = tuple((e, uniform_width((section.h if angle else e.c) / e.t, eps, e.internal)) for e in elements)
    A, moment = section.A, {"y": 0.0, "z": 0.0}
    for element, width in compressed:
        lost = (1 - float(width.rho[0])) * element.c * element.t
        A -= lost
        moment[element.along] -= lost * sum(element.from_tip(float(width.lost_from[0]), float(width.lost_to[0]))) / 2
        moment["z" if element.along == "y" else "y"] -= lost * element.level
    ratio = float(compressed[0][1].rho[0]) ** 2 if angle else 1.0
    e_y, e_z = (round(moment[axis] / A, 6) + 0.0 for axis in "yz")
    return EffectiveProperties(section, eps, compressed, A, e_y, e_z, ratio)


def _with_stiffened_flanges(layout: PlateLayout, eps: float, given: dict[bool, float]) -> EffectiveProperties:
    """`given` is the area of the stiffeners by whether they are on the top flange."""
    areas = {top: layout.stiffener_area(top, area) for top, area in given.items()}
    undrawn = sum(area - layout.stiffener_area(top, 0.0) for top, area in areas.items())
    plain = (*(flange for flange in layout.flanges if not areas[flange.level > 0]), *layout.webs)
    compressed = tuple((e, uniform_width(e.c / e.t, eps, e.internal)) for e in plain)
    lost = sum((1 - float(width.rho[0])) * e.c * e.t for e, width in compressed)
    A = layout.section.A + undrawn - lost
    return EffectiveProperties(layout.section, eps, compressed, A, 0.0, 0.0, 1.0, stiffened=True)


@lru_cache(maxsize=16384)
def buckled_in_bending(layout: PlateLayout, eps: float, axis: Axis, sign: int) -> BentSection | None:
    """The effective section without shear lag, or None if every plate is fully effective."""
    if all(e.c / e.t <= _safe_ratio(e, axis) * eps for e in (*layout.flanges, *layout.webs)):
        return None
    bent = bent_section(layout, eps, axis, sign)
    return bent if bent.A[0] < layout.section.A * (1 - 1e-9) else None


def _safe_ratio(element: Element, axis: Axis) -> float:
    """The c/(t ε) up to which an element is sure to be fully effective while all the others are."""
    if not element.internal:
        return 13.7
    return 123.0 if element.along != axis and abs(sum(element.edges)) < 1e-3 else 42.0


def _legs(angle: Section) -> tuple[Element, ...]:
    """4.4(2) takes the full length of the longer leg, the first here, as the width that sets ρ for both."""
    y, z = (min(point[axis] for point in angle.outline[0]) for axis in (0, 1))
    t = angle.tw
    return (
        Element("z", False, (z, z + angle.h), (z, z + angle.h), y + t / 2, t),
        Element("y", False, (y, y + angle.b), (y, y + angle.b), z + t / 2, t),
    )
