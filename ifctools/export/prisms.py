"""Members and the parts of joints as outlines swept along a line, for drawing. Lengths are in mm."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from checks.sections.geometry.outlines import circle
from checks.sections.section import Ring, Section
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.vectors import array_unit, scaled
from ifctools.model.elements import BoltGroup, CleatPart, Member, Part, PlatePart

Outline = tuple[Ring, ...]  # outer boundaries and voids

UNKNOWN_SECTION: Outline = (((-20.0, -20.0), (20.0, -20.0), (20.0, 20.0), (-20.0, 20.0)),)
_BOLT_LENGTH = 3.0  # diameters, where the model gives none


class Prism(NamedTuple):
    """The outline lies in the plane of the unit vectors `y` and `z`, which need not be right-handed with the line."""

    outline: Outline
    start: Vec
    end: Vec
    y: Vec
    z: Vec


def of_member(member: Member) -> Prism:
    """A curved or tapered member is drawn straight between its ends."""
    (_, y, z), (along_y, along_z) = member.axes.tolist(), member.pose
    outline = _outline(member.section) if member.section else UNKNOWN_SECTION
    return Prism(outline, member.start, member.end, scaled(y, along_y), scaled(z, along_z))


def of_part(part: Part) -> Iterator[Prism]:
    """Welds, nuts and washers give none."""
    if isinstance(part, PlatePart):
        across = vec(np.cross(part.normal, part.u_axis))
        yield Prism((part.outline,), *_around(part.centre, part.normal, part.thickness), part.u_axis, across)
    elif isinstance(part, CleatPart):
        yield of_member(part.piece)
    elif isinstance(part, BoltGroup) and part.drawn and not part.holes_only:
        y = array_unit(np.cross(part.direction, np.eye(3)[np.argmin(np.abs(part.direction))]))
        axes, length = (vec(y), vec(np.cross(part.direction, y))), part.length or _BOLT_LENGTH * part.diameter
        for position in part.positions:
            yield Prism(_shank(round(part.diameter, 1)), *_around(position, part.direction, length), *axes)


def is_finite(prism: Prism) -> bool:
    return math.isfinite(sum(map(sum, prism[1:])))


@cache
def _outline(section: Section) -> Outline:
    """Root radii and circles need only a few facets."""
    tolerance = min(section.h / 150, section.tw / 5, section.tf / 5)
    return tuple(tuple(shapely.LinearRing(ring).simplify(tolerance).coords[:-1]) for ring in section.outline)


@cache
def _shank(diameter: float) -> Outline:
    return (tuple((y, z) for y, z in circle(diameter, 12).tolist()),)


def _around(centre: Vec, direction: Vec, length: float) -> tuple[Vec, Vec]:
    half = np.multiply(direction, length / 2)
    return vec(centre - half), vec(centre + half)
