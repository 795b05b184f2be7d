"""Shear buckling of slender panels and its interaction with direct stress, EN 1993-1-5 5.5 and 7.1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.result import Check, Step
from checks.en1993_1_5.effective_section import BentSection
from checks.en1993_1_5.elements import Axis, PlateLayout
from checks.en1993_1_5.plastic import plastic_section
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear import ShearBuckling, bending_shear_interaction, shear_buckling
from checks.en1993_1_5.shear_lag import Option, Zones
from checks.en1993_1_5.steps import clause
from checks.members.inputs import Rows
from checks.members.plated.diagram import largest_of_each
from checks.members.plated.sections import PlatedSection, Sections

HIGH_SHEAR = 0.5  # η3 above which eq. (7.1) applies


@dataclass(frozen=True, slots=True)
class Panels:
    """The panels that carry shear along one direction, for each distinct section, and their load by row."""

    direction: Axis
    buckling: Sequence[ShearBuckling | None]
    slender: Bools
    demand: Floats  # with the shear flow from torsion
    eta3: Floats


@dataclass(frozen=True, slots=True)
class Interaction:
    """The terms of eq. (7.1) for some rows. `Mf` and `Mpl` are 0 where 7.1(5) takes the elastic η1 instead."""

    total: Floats
    eta1: Floats
    eta3: Floats
    Mf: Floats
    Mpl: Floats
    others: Floats  # the share of N and Mz in η1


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
        steps = partial(_shear_steps, buckling, worst.direction, demand, bool(rows.values[row, 3]))
        values = (demand / buckling.resistance, demand, buckling.resistance, "N")
        yield member, Check("shear_buckling", clause("5.2"), *values, *_place(rows, row), steps), buckling


def _place(rows: Rows, row: int) -> tuple[str, float | None]:
    """A row's combination and x."""
    x = float(rows.x[row])
    return rows.names[rows.combination[row]], None if np.isnan(x) else x


def _shear_steps(buckling: ShearBuckling, direction: Axis, demand: float, twisted: bool) -> list[Step]:
    source = "with the shear from torsion" if twisted else "design force"
    ratio = f"{demand:.0f} / {buckling.resistance:.0f}"
    return [
        Step(f"V{direction},Ed", demand, "N", source=source),
        *buckling.steps(),
        Step("η3", demand / buckling.resistance, "-", "VEd / Vb,Rd", ratio, clause("eq. (5.10)")),
    ]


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
) -> Iterator[tuple[int, Check]]:
    """The governing eq. (7.1) of each member to which it applies. `webs` and `flanges` are their η3 by row."""
    index = np.flatnonzero(np.maximum(webs, flanges) > HIGH_SHEAR)
    terms = np.zeros((6, len(index)))
    for section, sign, batch in sections.batches(rows.member[index], rows.values[index, 4] >= 0):
        at = index[batch]
        bent = section.bent(sign, zones[at], option)
        found = _interaction(section, bent, rows.values[at], webs[at], flanges[at], annex.gamma_M0)
        terms[:, batch] = found.total, found.eta1, found.eta3, found.Mf, found.Mpl, found.others
    for place in largest_of_each(rows.member[index], terms[0]).tolist():
        total, row = float(terms[0, place]), int(index[place])
        if total > 0:
            steps = partial(_interaction_steps, abs(float(rows.values[row, 4])), *terms[:, place].tolist())
            values = (total, total, 1.0, "-", *_place(rows, row))
            yield int(rows.member[row]), Check("shear_buckling_interaction", clause("7.1"), *values, steps)


def _interaction(
    section: PlatedSection, bent: BentSection, forces: Floats, webs: Floats, flanges: Floats, gamma_M0: float
) -> Interaction:
    """N and Mz take their share of Mpl,Rd and Mf,Rd linearly, 7.1(4) and eq. (5.9)."""
    layout, fd = section.layout, section.fy / gamma_M0
    effective = effective_properties(layout.section, section.fy, section.stiffeners_top, section.stiffeners_bottom)
    assert effective
    N, My, Mz = forces[:, 0], np.abs(forces[:, 4]), np.abs(forces[:, 5])
    compression = np.maximum(-N, 0.0)
    minor = (Mz + compression * abs(effective.e_y)) / (min(effective.Wz_pos, effective.Wz_neg) * fd)
    shift = compression * abs(effective.e_z)

    yielded = plastic_section(layout, bent.chords, thin_flanges=True)
    others = np.abs(N) / (yielded.A * fd) + minor
    Mpl = yielded.W * fd
    on_plastic = (My + shift) / Mpl + others
    Mf = yielded.Wf * fd * np.maximum(1 - np.abs(N) / (yielded.Af * fd) - minor, 0.0)
    plastic = bending_shear_interaction(on_plastic, np.minimum(Mf / Mpl + others, 1.0), webs)
    plastic = np.where((webs > HIGH_SHEAR) & (My + shift >= Mf), plastic, 0.0)

    web_compressed = compression > (yielded.A - yielded.Af) * fd
    eta3 = np.maximum(flanges, web_compressed * webs)
    direct = np.abs(N) / (np.where(N < 0, effective.A, layout.section.A) * fd) + minor
    eta1 = direct + (My / bent.W + shift / min(effective.Wy_pos, effective.Wy_neg)) / fd
    elastic = np.where(eta3 > HIGH_SHEAR, bending_shear_interaction(eta1, np.zeros(1), eta3), 0.0)

    by_web = plastic >= elastic
    pairs = ((on_plastic, eta1), (webs, eta3), (Mf, 0.0), (Mpl, 0.0), (others, direct))
    return Interaction(np.maximum(plastic, elastic), *(np.where(by_web, web, other) for web, other in pairs))


def _interaction_steps(
    My: float, total: float, eta1: float, eta3: float, Mf: float, Mpl: float, others: float
) -> list[Step]:
    steps = [Step("My,Ed", My, "Nmm", source="design force")]
    if others:
        steps.append(Step("n", others, clause=clause("7.1(4)"), source="the share of the resistance that N and Mz use"))
    if not Mpl:
        return [
            *steps,
            Step("η1", eta1, clause=clause("eq. (4.14)"), source="direct stress on the effective section over fy/γM0"),
            Step("η3", eta3, clause=clause("7.1(5)"), source="of a flange, or of a web that is all in compression"),
            Step("sum", total, "-", "η1 + (2 η3 - 1)²", f"{eta1:.4f} + (2 × {eta3:.4f} - 1)²", clause("7.1(5)")),
        ]
    less, by = (" - n", f" - {others:.4f}") if others else ("", "")
    numbers = f"{eta1:.4f} + (1{by} - {Mf:.5g} / {Mpl:.5g}) × (2 × {eta3:.4f} - 1)²"
    return [
        *steps,
        Step("Mpl,Rd", Mpl, "Nmm", clause=clause("7.1(1)"), source="the effective flanges and the full webs"),
        Step("Mf,Rd", Mf, "Nmm", clause=clause("7.1(3)"), source="the effective flanges alone"),
        Step(
            "η1", eta1, clause=clause("7.1(1)"), source="My,Ed / Mpl,Rd" + (" + n, with N eN added" if others else "")
        ),
        Step("η3", eta3, clause=clause("7.1(1)"), source="VEd / Vbw,Rd"),
        Step("sum", total, "-", f"η1 + (1{less} - Mf,Rd / Mpl,Rd) (2 η3 - 1)²", numbers, clause("eq. (7.1)")),
    ]
