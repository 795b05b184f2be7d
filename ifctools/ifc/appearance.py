"""Find where a colour can be added to an IFC file without changing anything that is in it.

A representation item takes one IfcStyledItem at most, and every product that shares the item shares its colour.
"""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from ifctools.ifc.file.document import open_document
from ifctools.ifc.file.entities import MALFORMED, Entity, File, entities_at, text_at
from ifctools.ifc.file.units import read_units

COLOUR_MARK = "EC3_Colour"  # names all that colouring adds to a file
_NOT_BODIES = ("axis", "box", "footprint", "annotation", "reference", "profile", "clearance")
_DEEPEST = 200


@dataclass(frozen=True, slots=True)
class Appearance:
    """Entities are given by STEP id. Colours of an earlier run count as absent."""

    free_items: dict[int, tuple[int, ...]]  # by product, the items of its body, if none of them has a style
    users: dict[int, list[int]]  # by item, the products that show it
    context: int | None  # for new bodies
    container: int | None  # a site, building or storey for new products
    length_unit: float  # in mm


def read_appearance(path: Path) -> Appearance:
    file = open_document(path).file
    styles = (style for style in file.by_type("IfcStyledItem") if style.get_argument(2) != COLOUR_MARK)
    styled = {item.id() for style in styles for item in entities_at(style, 0)}
    free_items, users = {}, defaultdict(list)
    for product in file.by_type("IfcProduct"):
        try:
            items = _body_items(product)
            for item in items:
                users[item.id()].append(product.id())
            if items and not any(_has_style(item, styled, _DEEPEST) for item in items):
                free_items[product.id()] = tuple(item.id() for item in items)
        except MALFORMED:
            continue
    containers = [
        e.id() for kind in ("IfcSite", "IfcBuilding", "IfcSpatialStructureElement") for e in file.by_type(kind)
    ]
    return Appearance(free_items, users, _body_context(file), next(iter(containers), None), read_units(file).length)


def _body_items(product: Entity) -> list[Entity]:
    shapes = [shape for whole in entities_at(product, 6) for shape in entities_at(whole, 2)]
    bodies = (s for s in shapes if s.is_a("IfcShapeRepresentation") and text_at(s, 1).casefold() not in _NOT_BODIES)
    return [item for body in bodies for item in entities_at(body, 3)]


def _has_style(item: Entity, styled: set[int], depth: int) -> bool:
    """A style inside a mapped or cut item outranks one on the item in most viewers."""
    if item.id() in styled or not depth or (item.is_a("IfcTessellatedFaceSet") and item.HasColours):
        return True
    if item.is_a("IfcMappedItem"):
        return any(_has_style(inner, styled, depth // 2) for inner in item.MappingSource.MappedRepresentation.Items)
    if item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid"):
        return any(_has_style(inner, styled, depth - 1) for inner in entities_at(item, int(len(item) > 1)))
    return False


def _body_context(file: File) -> int | None:
    def rank(context: Entity) -> tuple[bool, bool]:
        return context.ContextIdentifier == "Body", context.ContextType == "Model"

    contexts = file.by_type("IfcGeometricRepresentationContext")
    return max(contexts, key=rank).id() if contexts else None
