"""Tell members from plates, cleats and hardware. An element's IFC class decides little: its shape and size do."""

from checks.sections import Section
from checks.sections.recognition.scale import wrong_scale
from checks.steel import material_kind
from ifctools.errors import Unreadable
from ifctools.ifc.elements import MEMBER_CLASSES, Element
from ifctools.ifc.geometry import Shape
from ifctools.ifc.recognition.bars import Bar
from ifctools.ifc.recognition.flats import Flat
from ifctools.ifc.recognition.vocabulary import HARDWARE, PLATE_SIZE

SHORTEST_SOLID_MEMBER = 500.0  # mm: of a flat or a round bar
_LONGEST_CLEAT = 600.0
_CLEAT_PROPORTIONS = {"angle": 4.0, "tee": 2.0, "channel": 1.0}  # the most that length over depth may be
_LONGEST_STUB = 300.0
_LONGEST_ANCHOR = 2500.0
_LONGEST_PLATE = 2500.0
_LONGEST_NAMED_PART = 1500.0  # of what its name calls a plate or a cleat
_SHORTEST_PROXY = 1000.0
_THICKEST_WALL = 40.0
_WIDEST_WASHER = 110.0
WIDEST_BOLT_HEAD = 70.0  # a flat piece that is wider is a plate, whatever its name
_BAR_RATIO = 3.0  # length over width, from which a flat is a bar
_STRIP_RATIO = 20.0  # the same, where its name calls it a plate


class Implausible(Unreadable):
    """Dimensions that no steelwork has. Usually the file's length unit is wrong."""


def require_plausible_size(sides: list[float]) -> None:
    thinnest, middle, longest = sides
    if middle < 2 or longest > 250e3:
        raise Implausible(f"it measures {longest:.3g} x {middle:.3g} x {thinnest:.3g} mm")
    if thinnest < 0.3:
        raise Unreadable("it has no length or no thickness")


def require_plausible_section(section: Section, labels: tuple[str, ...]) -> None:
    walled = section.shape in ("I", "RHS", "CHS", "channel")
    too_small = (section.shape == "I" and section.h < 50) or (walled and section.tw < 0.35)
    if too_small or section.h > 8000 or (walled and section.tw > 150 and section.h > 3000):
        raise Implausible(f"its section measures {section.h:.3g} x {section.b:.3g} mm")
    if not section.family and (scaled := wrong_scale(section, labels)):
        raise Implausible(f"its section measures {section.h:g} x {section.b:g} mm, which is {scaled}")


def hardware_role(element: Element, shape: Shape) -> str:
    """The role that its name gives, if its size bears that out: a ring beam is no washer."""
    role = element.role
    if role not in HARDWARE:
        return ""
    thinnest, _, longest = shape.box[1]
    if role in ("washer", "nut"):
        return role if longest <= 200 and thinnest <= 80 else ""
    if longest > _LONGEST_ANCHOR or (shape.flat and shape.flat.width > WIDEST_BOLT_HEAD and role != "weld"):
        return ""
    if longest <= _LONGEST_STUB:
        return role
    bar = shape.bar
    return role if bar.outline.size <= 120 and (bar.outline.is_convex or bar.form != "straight") else ""


def filed_as_not_steel(element: Element) -> str:
    """Tekla files all that is not steel, concrete or timber under MISCELLANEOUS."""
    if element.substance.kind is None and any(name.startswith("MISCELLANEOUS/") for name in element.material.names):
        return f"not steel, by its material {element.material.names[0]!r}"
    return ""


def has_steel_shape(section: Section, bar: Bar) -> bool:
    """Thin-walled, and as long as a member."""
    walled = section.shape not in ("flat", "round") and bar.outline.wall < min(_THICKEST_WALL, bar.outline.size / 6)
    return walled and bar.length >= max(_SHORTEST_PROXY, 3 * section.h)


def other_material(element: Element, mean_thickness: float, solid: bool) -> str:
    """Why an element of doubtful material is taken for something else than steel, or the empty string."""
    if element.substance.beside and mean_thickness > (25 if solid else 40):
        return f"{element.substance.beside} with steel, in one body"
    if element.substance.kind is not None:
        return ""
    if solid and (reason := filed_as_not_steel(element)):
        return reason
    if solid or mean_thickness > 40:
        for text in element.texts:
            if (kind := material_kind(text)) == "steel":
                return ""
            if kind:
                return f"{kind}, by its name {text!r}"
    if mean_thickness >= (60 if solid else 100):
        return "no steel material, and too massive for a steel section; if it is steel, set is_member for it"
    return ""


def flat_role(element: Element, flat: Flat, alone: bool, detailed: bool) -> str:
    """One of "member", "plate", "washer" and "nut".

    `alone` tells that no other piece shares its assembly, and `detailed` that the file holds plates or fasteners.
    """
    length, ratio = round(flat.length, 1), round(flat.length / flat.width, 3)
    if length <= _WIDEST_WASHER and ratio < 1.2 and _is_ring(flat):
        return "washer" if flat.thickness < 0.25 * flat.width else "nut"
    if element.family not in MEMBER_CLASSES or length < SHORTEST_SOLID_MEMBER or element.role == "stiffener":
        return "plate"
    if element.role == "plate":
        return "member" if ratio >= _STRIP_RATIO and length >= _LONGEST_NAMED_PART else "plate"
    like_plate = detailed or not alone or any(map(PLATE_SIZE.match, (*element.texts, *element.profiles)))
    return "member" if _is_flat_bar(length, ratio, like_plate) else "plate"


def _is_flat_bar(length: float, ratio: float, like_plate: bool) -> bool:
    return ratio >= (2 * _BAR_RATIO if like_plate else _BAR_RATIO) or length > _LONGEST_PLATE


def _is_ring(flat: Flat) -> bool:
    return len(flat.face.interiors) == 1 and flat.face.convex_hull.area < 0.85 * flat.length * flat.width


def bar_role(element: Element, bar: Bar, section: Section, alone: bool, detailed: bool) -> str:
    """One of "member", "cleat", and the roles of parts whose geometry no check needs.

    `alone` and `detailed` are as in `flat_role`. In a file without joint details, a short angle is hardly a cleat.
    """
    length, size, shape, straight = round(bar.length, 1), section.h, section.shape, bar.form == "straight"
    if shape in ("angle", "tee", "channel") and straight:
        if length <= _longest_cleat(element, section, detailed):
            return "cleat"
    elif shape in ("flat", "round"):
        if length < _shortest_solid_member(bar, size, alone):
            return "short bar"
    else:
        like_fitting = shape in ("custom", "folded") or not straight or (size < 65 and (detailed or not alone))
        if length <= (_LONGEST_STUB if like_fitting else 80):
            return "fitting"
    return "member" if element.family in MEMBER_CLASSES or _is_misfiled_member(element, length, section) else "fitting"


def _longest_cleat(element: Element, section: Section, detailed: bool) -> float:
    if element.role == "cleat":
        return _LONGEST_NAMED_PART
    in_proportion = min(_CLEAT_PROPORTIONS[section.shape] * section.h, _LONGEST_CLEAT)
    return max(in_proportion, _LONGEST_STUB) if detailed else _LONGEST_STUB


def _shortest_solid_member(bar: Bar, size: float, alone: bool) -> float:
    """Thin bars, and bent ones above all, are anchors and stirrups up to a good length."""
    if size > 60:
        return min(3 * size, SHORTEST_SOLID_MEMBER)
    if bar.form in ("curved", "cranked"):
        return 1500
    return SHORTEST_SOLID_MEMBER if alone and size >= 16 else 1000


def _is_misfiled_member(element: Element, length: float, section: Section) -> bool:
    if element.family == "IfcBuildingElementProxy":
        fits = section.shape != "custom"
    else:
        fits = element.family in ("IfcPlate", "IfcBuildingElementPart") and section.shape in ("I", "plated")
    return fits and length >= max(_SHORTEST_PROXY, 3 * section.h)
