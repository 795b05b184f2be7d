"""Section moduli about y with shear lag, row by row."""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.result import Step
from checks.core.sheet import Sheet
from checks.en1993_1_5.effective_section import BentSection, thickness_left
from checks.en1993_1_5.elements import PlateLayout
from checks.en1993_1_5.plastic import plastic_section, plastic_web_class
from checks.en1993_1_5.shear_lag import Option, Zones, ultimate_factor
from checks.members.plated.sections import PlatedSection, Sections
from checks.members.plated.steps import buckling_steps, clause, lag_steps, modulus_steps


def lagged_moduli(
    sections: Sections,
    member: Ints,
    zones: Zones,
    positive: Bools,
    plastic: Bools,
    option: Option,
    *,
    buckling: bool = True,
) -> Floats:
    """Wpl of the effective flanges and the webs where `plastic`, and otherwise Weff."""
    W = np.empty(len(member))
    plain = sections.by_member([section.plain for section in sections.distinct])[member] > 0
    if plain.any():
        W[plain] = _plain_moduli(sections, member[plain], zones[plain], plastic[plain], option)
    others = np.flatnonzero(~plain)
    for section, sign, batch in sections.batches(member[others], positive[others]):
        index = others[batch]
        bent = section.bent(sign, zones[index], option, buckling=buckling)
        W[index] = modulus_of(section, sign, bent, plastic[index])
    return W


def modulus_of(section: PlatedSection, sign: int, bent: BentSection, plastic: Bools) -> Floats:
    """Shear lag moves the plastic axis, and the plastic modulus holds only while the web stays in class 2."""
    if not plastic.any():
        return bent.W
    yielded = plastic_section(section.layout, bent.chords)
    holds = plastic_web_class(section.layout, section.eps, sign, yielded.neutral_axis) <= 2
    return np.where(plastic & holds, yielded.W, bent.W)


def _plain_moduli(sections: Sections, member: Ints, zones: Zones, plastic: Bools, option: Option) -> Floats:
    """With equal flanges the neutral axis stays where it is."""
    table = np.array([_plain_terms(section.layout) for section in sections.distinct])
    number = sections.of_member[member]
    b0, area, lever, t, Wpl, Iy = (column[number] for column in table.T)
    factor = ultimate_factor(b0, 1.0, 1.0, zones, option)
    left = thickness_left(factor, option)
    I = Iy - area * ((1 - factor) * lever**2 + (1 - factor * left**2) * t**2 / 12)
    return np.where(plastic, Wpl - (1 - factor) * area * lever, I / (lever + left * t / 2))


def _plain_terms(layout: PlateLayout) -> tuple[float, ...]:
    section, flange = layout.section, layout.flanges[0]
    area = len(layout.flanges) * flange.width * flange.t
    return flange.b0, area, abs(flange.level), flange.t, section.Wpl_y, section.Iy


def lagged_steps(
    section: PlatedSection, sign: int, zone: Zones, option: Option, source: str, plastic: bool, W: float
) -> list[Step]:
    """The calculation of one row, which ends in the modulus `W` that the checks used."""
    bent, case = section.bent(sign, zone, option), "with shear lag"
    steps = lag_steps(section.layout, bent, section.lag(zone, option), source) + buckling_steps(bent, section.eps, case)
    last = Sheet(clause=clause("3.3(1)"))
    if plastic and modulus_of(section, sign, bent, np.ones(1, dtype=bool))[0] != bent.W[0]:
        last.given("Wy,lag", W, "mm³", "Wpl of the effective flanges and the webs")
    else:
        steps += modulus_steps(bent, "y", case)
        last.given("Wy,lag", W, "mm³", "Weff,y, but no more than without shear lag")
    return [*steps, *last.steps()]
