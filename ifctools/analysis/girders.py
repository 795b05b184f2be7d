"""The stiffness of welded girders in service: with web shear, and the elastic effective width of EN 1993-1-5 3.2.1."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from checks.en1993_1_5.spans import Girder, girder_on, zones_of
from checks.en1993_1_5.stiffness import elastic_inertia, web_area
from checks.sections.section import Section
from checks.steel import G
from ifctools.analysis.references import References
from ifctools.analysis.solver.mesh import Mesh, build_mesh

PARTS = 20  # of a span whose effective width varies
NEGLIGIBLE = 0.995

Stiffeners = Mapping[int, tuple[float, float]]  # by bar: the areas on its two flanges


def _girder_elements(mesh: Mesh, references: list[References]) -> dict[int, tuple[Section, Girder, float, int]]:
    """Each with its section and girder, where along that it starts, and 1 if it runs the same way or else -1."""
    placed = {}
    for line, bearings in ((own.line, own.bearings) for own in references if not own.line.upright):
        for i, (element, end) in enumerate(line.tips):
            section = mesh.frame.bars[mesh.bar[element]].section
            if section and section.plates and (section.forming == "welded" or section.shape == "plated"):
                girder = girder_on(0.0, line.s[-1], tuple(line.s[point] for point in bearings))
                placed[element] = section, girder, line.s[i + end], 1 - 2 * end
    return placed


def service_mesh(mesh: Mesh, references: list[References], shear: bool, stiffeners: Stiffeners) -> Mesh | None:
    """None if the frame has no such girder."""
    placed = _girder_elements(mesh, references)
    if not placed:
        return None

    def share(element: int, x: np.ndarray) -> np.ndarray:
        section, girder, start, sense = placed[element]
        areas = stiffeners.get(int(mesh.bar[element]), (0.0, 0.0))
        return elastic_inertia(section, zones_of(girder, start + sense * x), areas) / section.Iy

    cuts: dict[int, list[float]] = defaultdict(list)
    for element, (_, girder, _, _) in placed.items():
        step = min(bay.length for bay in girder.bays if not bay.cantilever or not girder.spans) / PARTS
        x = np.linspace(0, mesh.length[element], int(min(np.ceil(mesh.length[element] / step), 4 * PARTS)) + 1)
        if share(element, x).min() < NEGLIGIBLE:
            cuts[int(mesh.bar[element])] += (mesh.x0[element] + x[1:-1]).tolist()
    fine = build_mesh(mesh.frame, shear, mesh.normal, cuts)
    middle = fine.x0 + fine.length / 2
    parent, EI, GAs = mesh.element_at(fine.bar, middle), fine.EI.copy(), fine.GAs.copy()
    for element, (section, _, _, _) in placed.items():
        own = slice(*np.searchsorted(parent, (element, element + 1)))
        EI[own, 1] *= share(element, middle[own] - mesh.x0[element])
        GAs[own, 1] = G * web_area(section)
    return replace(fine, EI=EI, GAs=GAs)
