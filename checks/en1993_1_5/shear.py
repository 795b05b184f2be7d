"""Shear buckling, EN 1993-1-5 section 5, and its interaction with bending, 7.1.

Webs have transverse stiffeners at the supports only and non-rigid end posts. The flanges' share Vbf is left out.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.en1993_1_5.elements import Axis, Element, PlateLayout, plate_layout
from checks.en1993_1_5.plate_buckling import epsilon
from checks.sections.section import Section
from checks.steel import E

FREE_EDGE_K_TAU = 1.2  # section 5 has no panel with a free edge; this is kv of AISC 360 G3 for tee stems


@dataclass(frozen=True, slots=True)
class ShearBuckling:
    """`count` panels share the force equally; the other values are those of the weakest."""

    panel: Element
    count: int
    hw: float
    area: float
    eps: float
    eta: float
    slenderness: float
    chi: float
    fy: float
    gamma_M1: float

    @property
    def stress(self) -> float:
        """The mean shear stress at the resistance."""
        return self.chi * self.fy / (3**0.5 * self.gamma_M1)

    @property
    def resistance(self) -> float:
        """Vb,Rd of all the panels, eq. (5.2)."""
        return self.count * self.area * self.stress


def web_slenderness(hw_over_t: float, eps: float, k_tau: float | None = None) -> float:
    """λw: eq. (5.5) with stiffeners at the supports only, or eq. (5.6) for a given kτ."""
    return hw_over_t / (86.4 * eps) if k_tau is None else hw_over_t / (37.4 * eps * k_tau**0.5)


def web_reduction(slenderness: float, eta: float) -> float:
    """χw with a non-rigid end post, Table 5.1."""
    return min(eta, 0.83 / slenderness)


def bending_shear_interaction(eta1: Floats, flange_share: Floats, eta3: Floats) -> Floats:
    """The left side of eq. (7.1). `flange_share` is Mf,Rd / Mpl,Rd."""
    return eta1 + (1 - flange_share) * np.maximum(2 * eta3 - 1, 0.0) ** 2


def flange_induced_limit(fy: float, web_area: float, flange_area: float) -> float:
    """The largest hw/tw for which the compression flange cannot buckle into the web, eq. (8.1) with k = 0.55."""
    return 0.55 * E / fy * (web_area / flange_area) ** 0.5


def shear_buckling(section: Section, fy: float, annex: Annex, direction: Axis = "z") -> ShearBuckling | None:
    """The resistance to a shear force along `direction`, or None if no panel that carries it is slender, 5.1(2)."""
    return _shear_buckling(section, fy, annex.eta if fy <= 460 else 1.0, annex.gamma_M1, direction)


@lru_cache(maxsize=16384)
def _shear_buckling(section: Section, fy: float, eta: float, gamma_M1: float, direction: Axis) -> ShearBuckling | None:
    layout = None if section.shape == "angle" else plate_layout(section)
    if layout is None:
        return None
    elements = layout.webs if direction == "z" else layout.flanges
    panels = [element for element in elements if element.internal] or list(elements)
    eps = epsilon(fy)
    slender = False
    results = []
    for panel in panels:
        hw, area = _depth_and_area(layout, panel)
        if panel.internal:
            slenderness = web_slenderness(hw / panel.t, eps)
            chi = web_reduction(slenderness, eta)
            slender |= hw / panel.t > 72 * eps / eta
        else:
            slenderness = web_slenderness(hw / panel.t, eps, FREE_EDGE_K_TAU)
            chi = min(web_reduction(slenderness, 1.0), slenderness**-2)
            slender |= chi < 1
        results.append(ShearBuckling(panel, len(panels), hw, area, eps, eta, slenderness, chi, fy, gamma_M1))
    return min(results, key=lambda result: result.resistance) if slender else None


def _depth_and_area(layout: PlateLayout, panel: Element) -> tuple[float, float]:
    """A tube wall is h - 3t deep and has the shear area of EN 1993-1-1 6.2.6(3), as in SSAB's handbook (2016)."""
    section = layout.section
    if section.forming == "welded":
        return panel.c, panel.c * panel.t
    if section.shape == "RHS":
        side = section.h if panel.along == "z" else section.b
        return panel.c, min(section.A * side / (section.b + section.h) / 2, (side - 2 * panel.t) * panel.t)
    hw = panel.c + section.r * (2 if panel.internal else 1)
    return hw, hw * panel.t
