"""Plates, cleats and other pieces of joints."""

from typing import Any

from checks.sections.section import DENSITY
from ifctools.geometry.axes import Vec
from ifctools.geometry.transform import Transform
from ifctools.geometry.vectors import cross, midpoint
from ifctools.ifc.elements import Element
from ifctools.ifc.recognition.flats import Flat
from ifctools.model.elements import CleatPart, Member, Part, PlatePart


def identity(element: Element) -> dict[str, Any]:
    """The fields that every kind of part takes from its element."""
    return {
        "id": element.id,
        "name": element.name,
        "ifc_class": element.ifc_class,
        "entity": element.number,
        "assembly": element.assembly_id,
        "grade": element.substance.grade,
        "grade_labels": element.substance.labels,
    }


def bare_part(element: Element, role: str, centre: Vec, mass: float | None = None) -> Part:
    return Part(**identity(element), role=role, centre=centre, mass=mass)


def plate_part(element: Element, flat: Flat, world: Transform) -> PlatePart:
    x, y, _, centre = world.of(flat.frame)
    return PlatePart(
        **identity(element),
        role="plate",
        centre=centre,
        mass=flat.face.area * flat.thickness * DENSITY,
        assumptions=element.substance.assumptions,
        normal=cross(x, y),
        u_axis=x,
        thickness=round(flat.thickness, 2),
        outline=flat.rings[0],
        holes=flat.rings[1:],
    )


def cleat_part(element: Element, piece: Member) -> CleatPart:
    centre = midpoint(piece.start, piece.end)
    return CleatPart(
        **identity(element), role="cleat", centre=centre, mass=piece.mass, assumptions=piece.assumptions, piece=piece
    )
