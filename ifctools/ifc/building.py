"""Read the slabs, walls, footings and members of other materials that have to do with the steel."""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.steel import material_kind
from ifctools.ifc.elements import Element, Elements
from ifctools.ifc.file.entities import MALFORMED, File
from ifctools.ifc.file.properties import Properties
from ifctools.ifc.geometry import Geometry
from ifctools.ifc.recognition.fabric import KINDS
from ifctools.ifc.shapes.blocks import blocks_of
from ifctools.ifc.shapes.bodies import is_simple
from ifctools.ifc.shapes.solids import all_moved
from ifctools.model.bodies import Bodies
from ifctools.model.building import REACH, Block, BuildingElement, Kind, box_around, near_boxes
from ifctools.model.elements import Member, Skipped

_PREDEFINED: dict[str | None, Kind] = {"BASESLAB": "footing", "ROOFING": "sheeting", "CLADDING": "sheeting"}
_STRONGEST_FIRST = "concrete", "masonry", "timber", "steel", "aluminium"
_SHEET_METALS = "steel", "stainless steel", "aluminium", "other metal"
_STRUCTURAL = "", "concrete", "masonry", "timber"
_DENSITY = {"concrete": 2500e-9}  # kg/mm³, reinforced: EN 1991-1-1 Table A.1
THINNEST_SLAB = 40.0  # mm


class _Candidate(NamedTuple):
    element: Element
    kind: Kind | None
    box: Floats


class BuildingReader:
    """Only what is near the steel is measured, and what touches those slabs: such walls without their openings."""

    def __init__(self, file: File, elements: Elements, geometry: Geometry, properties: Properties) -> None:
        self._file, self._elements, self._geometry, self._properties = file, elements, geometry, properties

    def read(
        self, members: Sequence[Member], not_steel: Mapping[int, Kind | None], listed: Container[str]
    ) -> tuple[tuple[BuildingElement, ...], list[Skipped], frozenset[str]]:
        """`not_steel` has the kinds of the elements that were sorted out, by STEP id.

        Also returns all that is near the steel, but for the ids that are `listed` already; and the ids of those that
        were measured and stand clear of it.
        """
        members = [member for member in members if member.length > 0]
        found = list(self._candidates(not_steel, listed)) if members else []
        if not found:
            return (), [], frozenset()
        boxes = np.array([one.box for one in found])
        near = set(near_boxes(boxes, Bodies.of(members).boxes, REACH)[0].tolist())
        slabs = [i for i in near if found[i].kind == "slab"]
        beside = {i for i in near_boxes(boxes, boxes[slabs], REACH)[0].tolist() if found[i].kind in ("wall", "slab")}
        built = {i: self._built(found[i], i in near or found[i].kind == "slab") for i in sorted(near | beside)}
        skipped = [_listed(found[i].element, built[i]) for i in sorted(near) if found[i].element.id not in listed]
        clear = (one.element.id for i, one in enumerate(found) if one.kind and i not in near)
        return tuple(filter(None, built.values())), skipped, frozenset(key for key in clear if key in listed)

    def _candidates(self, not_steel: Mapping[int, Kind | None], listed: Container[str]) -> Iterator[_Candidate]:
        chosen = [(self._elements.of(self._file.by_id(number)), kind) for number, kind in not_steel.items()]
        chosen = [(element, kind) for element, kind in chosen if kind or element.id not in listed]
        for name, kind in KINDS.items():
            for entity in self._file.by_type(name):
                predefined = getattr(entity, "PredefinedType", None)
                chosen.append((self._elements.of(entity), _PREDEFINED.get(predefined, kind)))
        for element, kind in chosen:
            try:
                measured = kind or is_simple(element.entity)
                corners = (self._geometry.corners if measured else self._geometry.origin)(element.entity)
            except (*MALFORMED, RecursionError):
                continue
            if len(corners) and np.isfinite(corners).all():
                yield _Candidate(element, kind, box_around(corners))

    def _built(self, candidate: _Candidate, openings: bool) -> BuildingElement | None:
        element, material = candidate.element, _material(candidate.element)
        if (kind := _kind(candidate.kind, material)) is None:
            return None
        try:
            placed = self._geometry.of(element.entity, openings=openings)
            pieces = all_moved(placed.shape.pieces, placed.world) if placed.shape else ()
            blocks = blocks_of(pieces, covering=kind in ("slab", "sheeting"))
        except (*MALFORMED, RecursionError):
            return None
        if not blocks:
            return None
        if kind == "slab" and max(block.thickness for block in blocks) < THINNEST_SLAB:
            kind = "sheeting"
        bears = self._properties.merged(element.number).get("LoadBearing")
        return BuildingElement(
            element.id, element.name, kind, material, blocks, bears if isinstance(bears, bool) else None,
            _mass(element, material, blocks), element.material.names,
        )  # fmt: skip


def _material(element: Element) -> str:
    """By its materials, or else by its names."""
    for texts in (element.material.names, [label.text for label in element.material.labels], element.texts):
        if kinds := [kind for text in texts if (kind := material_kind(text))]:
            return next((kind for kind in _STRONGEST_FIRST if kind in kinds), kinds[0])
    return ""


def _kind(by_class: Kind | None, material: str) -> Kind | None:
    """Glass, insulation and plasterboard hold nothing."""
    if by_class in ("slab", "wall", "sheeting") and material in _SHEET_METALS:
        return "sheeting"
    return by_class if material in _STRUCTURAL or by_class == "footing" else None


def _mass(element: Element, material: str, blocks: Sequence[Block]) -> float | None:
    if material not in _DENSITY or len(set(element.material.names)) > 1:
        return None
    return _DENSITY[material] * sum(block.volume for block in blocks)


def _listed(element: Element, built: BuildingElement | None) -> Skipped:
    what = f"{built.material} {built.kind}".strip() if built else element.ifc_class
    use = "it may bear or hold the steel, and is not checked" if built else "it is taken to hold nothing"
    return Skipped(element.id, f"{what} at the steel: {use}", element.name)
