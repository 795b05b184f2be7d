"""Shear buckling of slender panels and its interaction with direct stress, EN 1993-1-5 5.5 and 7.1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.result import Check
from checks.core.sheet import Calculation, Rule, Sheet
from checks.en1993_1_5.effective_section import BentSection
from checks.en1993_1_5.elements import Axis, PlateLayout
from checks.en1993_1_5.plastic import PlasticSection, plastic_section
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear import ShearBuckling, bending_shear_interaction, shear_buckling
from checks.en1993_1_5.shear_lag import Option, Zones
from checks.members.inputs import Rows
from checks.members.plated.diagram import largest_of_each
from checks.members.plated.sections import PlatedSection, Sections
from checks.members.plated.steps import clause, shear_steps

HIGH_SHEAR = 0.5  # η3 above which eq. (7.1) applies


@dataclass(frozen=True, slots=True)
class Panels:
    """The panels that carry shear along one direction, for each distinct section, and their load by row."""

    direction: Axis
    buckling: Sequence[ShearBuckling | None]
    slender: Bools
    demand: Floats  # with the shear flow from torsion
    eta3: Floats


def panels_along(direction: Axis, sections: Sections, rows: Rows, annex: Annex) -> Panels:
    buckling = [shear_buckling(s.layout.section, s.fy, annex, direction) for s in sections.distinct]
    resistance = sections.by_member([b.resistance if b else 0.0 for b in buckling])[rows.member]
    slender = resistance > 0
    if not slender.any():
        return Panels(direction, buckling, slender, resistance, resistance)
    pairs = zip(sections.distinct, buckling, strict=True)
    per_torque = sections.by_member([_shear_per_torque(s.layout, b) if b else 0.0 for s, b in pairs])[rows.member]
    demand = np.abs(rows.values[:, 2 if direction == "z" else 1]) + per_torque * np.abs(rows.values[:, 3])
    return Panels(direction, buckling, slender, demand, slender * demand / np.where(slender, resistance, 1.0))


def _shear_per_torque(layout: PlateLayout, buckling: ShearBuckling) -> float:
    """The force in all the panels that loads the worst one as a unit torque does.

    A closed section has Bredt's flow T / 2Am. Twin webs of an open one carry the torque as a couple.
    """
    across, deep = (np.ptp([element.level for element in group]) for group in (layout.webs, layout.flanges))
    if layout.closed:
        return float(buckling.count * buckling.area / buckling.panel.t / (2 * across * deep))
    return float(buckling.count / across) if across and buckling.panel.along == "z" else 0.0


def shear_checks(
    panels: Sequence[Panels], sections: Sections, rows: Rows
) -> Iterator[tuple[int, Check, ShearBuckling]]:
    """The governing `shear_buckling` check of each member that has a slender panel under shear."""
    eta3 = np.maximum(panels[0].eta3, panels[1].eta3)
    loaded = np.flatnonzero(eta3 > 0)
    for row in loaded[largest_of_each(rows.member[loaded], eta3[loaded])].tolist():
        worst, member = max(panels, key=lambda p: p.eta3[row]), int(rows.member[row])
        buckling = worst.buckling[sections.of_member[member]]
        assert buckling
        demand = float(worst.demand[row])
        steps = partial(shear_steps, buckling, worst.direction, demand, bool(rows.values[row, 3]))
        values = (demand / buckling.resistance, demand, buckling.resistance, "N")
        yield member, Check("shear_buckling", clause("5.2"), *values, *_place(rows, row), steps), buckling


def _place(rows: Rows, row: int) -> tuple[str, float | None]:
    """A row's combination and x."""
    x = float(rows.x[row])
    return rows.names[rows.combination[row]], None if np.isnan(x) else x


def flange_shear(panels: Panels, sections: Sections, rows: Rows) -> Floats:
    """η3 of a flange for 7.1(5): its mean shear stress, but at least half the peak, which Vz raises in a box."""
    if not panels.slender.any():
        return panels.eta3
    per_force = [
        b.panel.b0 * abs(b.panel.level) / s.layout.section.Iy / b.stress if b and s.layout.closed else 0.0
        for s, b in zip(sections.distinct, panels.buckling, strict=True)
    ]
    at_the_web = panels.eta3 + sections.by_member(per_force)[rows.member] * np.abs(rows.values[:, 2])
    return np.maximum(panels.eta3, at_the_web / 2)


def interaction_checks(
    webs: Floats, flanges: Floats, sections: Sections, rows: Rows, zones: Zones, option: Option, annex: Annex
) -> dict[int, Check]:
    """The governing eq. (7.1) of each member to which it applies. `webs` and `flanges` are their η3 by row."""
    index = np.flatnonzero(np.maximum(webs, flanges) > HIGH_SHEAR)
    found: list[tuple[int, float, Calculation]] = []
    for section, sign, batch in sections.batches(rows.member[index], rows.values[index, 4] >= 0):
        at = index[batch]
        sheet = _forces_and_section(section, rows.values[at], annex)
        total = _enter_interaction(sheet, section, section.bent(sign, zones[at], option), webs[at], flanges[at])
        worst = largest_of_each(rows.member[at], total)
        found += zip(at[worst].tolist(), total[worst].tolist(), sheet.extract("u", worst), strict=True)
    governing: dict[int, Check] = {}
    for row, u, steps in sorted(found, key=lambda entry: (-entry[1], entry[0])):
        if u > 0:
            check = Check("shear_buckling_interaction", clause("7.1"), u, u, 1.0, "-", *_place(rows, row), steps)
            governing.setdefault(int(rows.member[row]), check)
    return governing


def _forces_and_section(section: PlatedSection, forces: Floats, annex: Annex) -> Sheet:
    effective = effective_properties(section.layout.section, section.fy, *section.stiffeners)
    assert effective
    sheet, (N, _, _, _, My, Mz) = Sheet(len(forces)), forces.T
    sheet.given("NEd", np.abs(N), "N", "design force")
    sheet.given("Nc,Ed", np.maximum(-N, 0.0), "N", "design force")
    sheet.given("My,Ed", np.abs(My), "Nmm", "design force")
    sheet.given("Mz,Ed", np.abs(Mz), "Nmm", "design force")
    sheet.given("Aeff", np.where(N < 0, effective.A, effective.section.A), "mm²", "effective section")
    sheet.given("Weff,y,min", min(effective.modulus("y", 1), effective.modulus("y", -1)), "mm³", "effective section")
    sheet.given("Weff,z", min(effective.modulus("z", 1), effective.modulus("z", -1)), "mm³", "effective section")
    sheet.given("eN,y", abs(effective.e_z), "mm", "effective section")
    sheet.given("eN,z", abs(effective.e_y), "mm", "effective section")
    sheet.compute("fyd", "{fy} / {γM0}", unit="MPa", fy=section.fy, γM0=annex.gamma_M0)
    sheet.compute("mz", "({Mz,Ed} + {Nc,Ed} × {eN,z}) / ({Weff,z} × {fyd})", clause=clause("eq. (4.15)"))
    return sheet


def _enter_interaction(
    sheet: Sheet, section: PlatedSection, bent: BentSection, webs: Floats, flanges: Floats
) -> Floats:
    """Enters "u": eq. (7.1) for the webs, or 7.1(5) with the elastic η1 for the flanges and a fully compressed web."""
    yielded = plastic_section(section.layout, bent.chords, thin_flanges=True)
    by_web = _enter_web_interaction(sheet, yielded, webs)
    web_compressed = sheet["Nc,Ed"] > (yielded.A - yielded.Af) * sheet["fyd"]
    source = "of a flange, or of a web that is all in compression"
    eta3 = sheet.let("η3,f", np.maximum(flanges, web_compressed * webs), "-", clause=clause("7.1(5)"), source=source)
    sheet.given("Weff,y", bent.W, "mm³", "effective section")
    formula = "{NEd} / ({Aeff} × {fyd}) + {mz} + ({My,Ed} / {Weff,y} + {Nc,Ed} × {eN,y} / {Weff,y,min}) / {fyd}"
    eta1 = sheet.compute("η1,el", formula, clause=clause("eq. (4.15)"))
    elastic = np.where(eta3 > HIGH_SHEAR, bending_shear_interaction(eta1, np.zeros(1), eta3), 0.0)
    rules = (
        Rule("{η1} + (1 - {flange share}) × (2 × {η3} - 1)²", clause("eq. (7.1)"), by_web >= elastic),
        Rule("{η1,el} + (2 × {η3,f} - 1)²", clause("7.1(5)")),
    )
    return sheet.let("u", np.maximum(by_web, elastic), "-", *rules)


def _enter_web_interaction(sheet: Sheet, yielded: PlasticSection, eta3: Floats) -> Floats:
    """Returns eq. (7.1), or 0 where it does not apply. N and Mz take their share of Mpl,Rd and Mf,Rd linearly."""
    whole, alone = "the effective flanges and the full webs", "the effective flanges alone"
    sheet.given("Apl", yielded.A, "mm²", whole)
    sheet.given("Wpl", yielded.W, "mm³", whole)
    sheet.given("Af", yielded.Af, "mm²", alone)
    sheet.given("Wf", yielded.Wf, "mm³", alone)
    sheet.let("η3", eta3, "-", clause=clause("7.1(1)"), source="VEd / Vbw,Rd")
    only_My = sheet.compute("n", "{NEd} / ({Apl} × {fyd}) + {mz}", clause=clause("7.1(4)")) == 0
    sheet.compute("Mpl,Rd", "{Wpl} × {fyd}", unit="Nmm", clause=clause("7.1(1)"))
    reduced = Rule("{Wf} × {fyd} × max(1 - {NEd} / ({Af} × {fyd}) - {mz}, 0)", clause("eq. (5.9)"))
    Mf = sheet.compute("Mf,Rd", Rule("{Wf} × {fyd}", clause("7.1(3)"), only_My), reduced, unit="Nmm")
    with_others = Rule("({My,Ed} + {Nc,Ed} × {eN,y}) / {Mpl,Rd} + {n}", clause("7.1(4)"))
    eta1 = sheet.compute("η1", Rule("{My,Ed} / {Mpl,Rd}", clause("7.1(1)"), only_My), with_others)
    rules = Rule("min({Mf,Rd} / {Mpl,Rd}, 1)", where=only_My), Rule("min({Mf,Rd} / {Mpl,Rd} + {n}, 1)")
    total = bending_shear_interaction(eta1, sheet.compute("flange share", *rules), eta3)
    return np.where((eta3 > HIGH_SHEAR) & (sheet["My,Ed"] + sheet["Nc,Ed"] * sheet["eN,y"] >= Mf), total, 0.0)
