"""Tell what is no frame from members: facades, railings, gutters and sheeting, and what a proxy is to the building."""

from checks.sections import Section
from ifctools.ifc.elements import Element
from ifctools.ifc.recognition.bars import Bar
from ifctools.ifc.recognition.roles import filed_as_not_steel
from ifctools.ifc.recognition.vocabulary import building_part_named, fixture_named
from ifctools.ifc.shapes.outlines import Outline
from ifctools.limits import MAX_NESTING
from ifctools.model.building import Kind

KINDS: dict[str, Kind | None] = {
    "IfcSlab": "slab", "IfcRoof": "slab", "IfcRamp": "slab", "IfcRampFlight": "slab", "IfcWall": "wall",
    "IfcFooting": "footing", "IfcPile": "footing", "IfcCovering": None, "IfcStair": None, "IfcStairFlight": None,
    "IfcRailing": None,
}  # fmt: skip
OVERRULE = "if it is structural steel, set is_member for it"
_WHOLES = {"IfcCurtainWall": "curtain wall", "IfcRailing": "railing", "IfcDoor": "door", "IfcWindow": "window"}
_OF_CURTAIN_WALL = "MULLION", "CURTAIN_PANEL"
_LIGHT = "railing", "ladder"
PLATE = 4.0, 35.0  # mm: the deck plate of a girder, thicker than sheeting and thinner than a sandwich panel
THICKEST_SHEET = 1.6  # mm
NARROWEST_SHEET = 500.0  # mm
DEEPEST_RIB = 0.3  # of the width of a sheet
LARGEST_RAIL = 80.0  # mm across the section of a railing or a ladder
THICKEST_GUTTER = 3.0  # mm


def by_class(element: Element) -> str:
    """What its class, or that of its whole, makes it a part of."""
    found, whole = "", element.assembly
    if whole is None and element.substance.kind is None and element.family in ("IfcMember", "IfcPlate"):
        return "curtain wall" if getattr(element.entity, "PredefinedType", None) in _OF_CURTAIN_WALL else ""
    for _ in range(MAX_NESTING):
        if found or whole is None:
            break
        found, whole = _WHOLES.get(whole.ifc_class, ""), whole.assembly
    return found


def is_surely_fixture(element: Element, fixture: str) -> bool:
    """A mullion with a steel grade may well carry load."""
    return bool(fixture) and not (fixture == "curtain wall" and element.substance.grade)


def by_name(element: Element) -> str:
    """A post in an assembly that is called a handrail is a part of that."""
    whole = fixture_named(element.assembly.texts) if element.assembly else ""
    return fixture_named(element.texts) or (whole if whole in _LIGHT else "")


def is_sheet(element: Element, width: float, thickness: float) -> bool:
    """`width` is across its length, and `thickness` that of its material."""
    if width < NARROWEST_SHEET:
        return False
    name, is_plate = by_name(element), PLATE[0] <= thickness <= PLATE[1]
    return thickness <= THICKEST_SHEET or name == "grating" or (name == "sheeting" and not is_plate)


def is_profiled_sheet(element: Element, outline: Outline) -> bool:
    if not is_sheet(element, outline.size, outline.wall):
        return False
    left, bottom, right, top = outline.squared[0].bounds
    depth, width = sorted((right - left, top - bottom))
    return depth < DEEPEST_RIB * width


def perhaps(element: Element, section: Section) -> str:
    """What a member may be in place of structure."""
    return "" if section.shape == "I" else by_class(element) or by_name(element)


def is_light_fixture(element: Element, bar: Bar, section: Section) -> bool:
    """Its name calls it a railing, a gutter or the like, and its section bears that out."""
    fixture = by_name(element)
    if fixture in ("gutter", "drainpipe", "flashing"):
        return section.shape != "I" and bar.outline.wall <= THICKEST_GUTTER
    return fixture in _LIGHT and bar.outline.size <= LARGEST_RAIL


def building_kind(element: Element) -> Kind | None:
    """Of a beam, a column, a layer or a proxy that is not of steel."""
    if filed_as_not_steel(element):
        return None
    if element.family in ("IfcBeam", "IfcMember", "IfcColumn"):
        return "column" if element.family == "IfcColumn" else "beam"
    if whole := element.assembly:
        for name, kind in KINDS.items():
            if whole.entity.is_a(name):
                return kind
    return building_part_named(element.texts) or ("beam" if element.substance.kind in ("concrete", "masonry") else None)
