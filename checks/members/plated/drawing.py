"""Figures of an effective section and of the stress across a wide flange."""

from collections.abc import Iterator

import numpy as np

from checks.core.figure import Figure, Trace
from checks.en1993_1_5.effective_section import BentSection, Chord
from checks.en1993_1_5.elements import Element, PlateLayout
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear_lag import stress_across
from checks.sections.section import Ring, Section


def girder_drawings(layout: PlateLayout, bent: BentSection, sign: int, b0: float, beta: float) -> list[Figure]:
    """The first cross-section in `bent` and, if β is below 1, the stress across a flange element of width b0."""
    lost = [trace for chord in bent.chords for trace in _chord_losses(chord)]
    lost += [_buckled(h.element, float(h.start[0]), float(h.end[0])) for h in bent.holes if h.start[0] != h.end[0]]
    axis = tuple((y, float(bent.shift[0])) for y in layout.extent("y"))
    title = f"Effective section with the {'+z' if sign > 0 else '-z'} side in compression"
    drawings = [_section_drawing(title, layout.section, [*lost, Trace("Effective neutral axis", axis, "dashed")])]
    if beta < 1:
        across = np.linspace(0.0, 1.0, 41)
        stress = tuple(zip((b0 * across).tolist(), stress_across(beta, across).tolist(), strict=True))
        traces = (Trace("Stress", stress), Trace(f"Mean, β = {beta:.3f}", ((0.0, beta), (b0, beta)), "dashed"))
        titles = ("Distance from the web [mm]", "Stress / stress at the web")
        drawings.append(Figure("Elastic stress across the flange", traces, *titles, to_scale=False))
    return drawings


def compression_drawing(section: Section, fy: float) -> Figure | None:
    """The effective section in uniform compression, or None if nothing buckles."""
    effective = effective_properties(section, fy)
    if effective is None:
        return None
    lost = [
        _buckled(element, *element.from_tip(float(width.lost_from[0]), float(width.lost_to[0])))
        for element, width in effective.compressed
        if width.rho[0] < 1
    ]
    return _section_drawing("Effective section in uniform compression", section, lost) if lost else None


def _section_drawing(title: str, section: Section, traces: list[Trace]) -> Figure:
    outer, *voids = section.outline
    steel = [Trace("Effective", outer, "fill"), *(Trace("", ring, "void") for ring in voids)]
    return Figure(title, (*steel, *traces), "y [mm]", "z [mm]", to_scale=True)


def _chord_losses(chord: Chord) -> Iterator[Trace]:
    element, factor = chord.element, float(chord.factor[0])
    if chord.buckling and chord.buckling.rho[0] < 1:
        yield _buckled(element, *element.from_tip(float(chord.buckling.lost_from[0]), float(chord.buckling.lost_to[0])))
    if factor < 1:
        for side in (-0.5, 0.5):
            skin = (element.level + side * element.t, element.level + side * factor * element.t)
            yield Trace("Lost to shear lag", _rectangle(element, element.edges, skin), "void")


def _buckled(element: Element, start: float, end: float) -> Trace:
    faces = (element.level - element.t / 2, element.level + element.t / 2)
    return Trace("Lost to plate buckling", _rectangle(element, (start, end), faces), "void")


def _rectangle(element: Element, along: tuple[float, float], across: tuple[float, float]) -> Ring:
    corners = ((along[0], across[0]), (along[1], across[0]), (along[1], across[1]), (along[0], across[1]))
    return corners if element.along == "y" else tuple((y, z) for z, y in corners)
