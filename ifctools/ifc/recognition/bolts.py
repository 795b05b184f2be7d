"""Bolts, singly or in groups, from their bodies, their nominal attributes, their properties and their names."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.vectors import Z, unit
from ifctools.ifc.elements import Element
from ifctools.ifc.file.properties import Values
from ifctools.ifc.geometry import Placed, Shape
from ifctools.ifc.recognition.directions import turning_axis
from ifctools.ifc.recognition.parts import bare_part, identity
from ifctools.ifc.recognition.vocabulary import BOLT_WORDS
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.solids import Piece, Prism, Sweep
from ifctools.model.elements import AnchorPart, BoltGroup, Head, Part, Rod

_THICKEST = 100.0  # mm
_HEAD_WIDTH = 1.35  # times the shank's diameter, at least
_ANCHOR_LENGTH = 8.0  # diameters, from which a bolt may be an anchor
_WIDEST_HEAD = 300.0  # mm
_FACETS = 0.2  # the share by which a drawn shank may depart from its circle
_CLASS = re.compile(r"(?<![\d.,=])(?<!\d[x*/])(4[.,][68]|5[.,][68]|6[.,]8|8[.,]8|10[.,]9|12[.,]9)(?![\d,]|\.\d| ?mm)")
_ASTM_CLASS = re.compile(r"(?<![A-Z\d])(A307|A325|A490)(?!\d)")
_CLASS_PROPERTY = re.compile(r"grade|class|quality|material|standard|name|strength|güte|klasse|kwaliteit|kvalitet")
_METRIC = re.compile(r"(?<![A-Za-z])M ?(\d{1,2})(?!\d)(?: ?[x*×] ?(\d{2,3}))?")
_INCHES = re.compile(r"\bD=(?:(\d) )?(\d/\d{1,2}|\d)(?![\d.])")
_COUNTERSUNK = re.compile(r"7991|10642|7969|14399-7|countersunk|\bcsk\b|senk|verzonken", re.IGNORECASE)
_NOT_BOLTS = {
    "ANCHORBOLT": "anchor", "DOWEL": "dowel", "NAIL": "nail", "NAILPLATE": "nail plate", "RIVET": "rivet",
    "SHEARCONNECTOR": "stud", "STAPLE": "staple", "STUDSHEARCONNECTOR": "stud", "COUPLER": "coupler",
}  # fmt: skip


class Shank(NamedTuple):
    """What lies on one axis: a shank, and perhaps a head, nuts and washers."""

    centre: Floats
    axis: Floats
    length: float
    diameter: float
    widest: float


class Drawn(NamedTuple):
    """The bolts of a body, in its coordinates."""

    positions: tuple[Vec, ...]
    direction: Vec
    diameter: float
    length: float
    headed: bool


def read_bolts(element: Element, placed: Placed, values: Values, kind: object) -> Part:
    """`kind` is the element's type object, if it has one."""
    if role := _other_fastener(element, kind):
        return read_anchor(element, placed, values) if role == "anchor" else bare_part(element, role, placed.centre)
    drawn = _measure(placed.shape) if placed.shape else None
    diameter, length = _nominal(element, values, kind)
    holes_only = _only_holes(values, drawn, diameter)
    hole = values.length("boltholediameter", "holediameter")
    if drawn and holes_only:
        hole = hole or round(drawn.diameter, 1)
    diameter = diameter or (drawn and round(drawn.diameter, 1))
    if not diameter or diameter > _THICKEST:
        return bare_part(element, "bolt of unknown size", placed.centre)
    if not drawn and _is_group(values):
        return bare_part(element, "bolt group without positions", placed.centre)
    positions, direction = _placed(drawn, placed)
    texts = _class_texts(element, values)
    return BoltGroup(
        **identity(element),
        role="holes" if holes_only else "bolt group",
        centre=vec(np.mean(positions, axis=0)),
        positions=positions,
        direction=direction,
        diameter=diameter,
        length=length or (drawn.length if drawn else None),
        hole_diameter=hole,
        slot=_slot(values),
        bolt_class=bolt_class(texts),
        holes_only=holes_only,
        countersunk=any(map(_COUNTERSUNK.search, texts)),
        drawn=drawn is not None,
        rods=_rods(placed) if drawn and not holes_only and drawn.length >= _ANCHOR_LENGTH * diameter else (),
    )


def _class_texts(element: Element, values: Values) -> list[str]:
    return [*element.texts, *element.substance.labels, *values.texts(_CLASS_PROPERTY)]


def read_anchor(element: Element, placed: Placed, values: Values) -> AnchorPart:
    grade = bolt_class(_class_texts(element, values))
    return AnchorPart(**identity(element), role="anchor", centre=placed.centre, rods=_rods(placed), bolt_class=grade)


def _rods(placed: Placed) -> tuple[Rod, ...]:
    point = placed.world.point
    return tuple(
        Rod(point(rod.start), point(rod.end), rod.diameter, tuple(h._replace(at=point(h.at)) for h in rod.heads))
        for rod in (_own_rods(placed.shape) if placed.shape else ())
    )


@lru_cache(maxsize=1024)
def _own_rods(shape: Shape) -> list[Rod]:
    shanks = _coaxial([shank for piece in shape.pieces for shank in _placed_shanks(piece)])
    rods = []
    for shank in shanks:
        if abs(shank.axis @ shanks[0].axis) < 0.99 or shank.length < 4 * shank.diameter:
            continue
        apart = [_across(other.centre - shank.centre, shank.axis) for other in shanks if other is not shank]
        widths = _widths(shape.corners, shank, min([_WIDEST_HEAD, *(gap for gap in apart if gap > shank.diameter)]) / 2)
        if any(abs(width / shank.diameter - 1) < _FACETS for width in widths.values()):
            ends = (vec(shank.centre + sense * shank.length / 2 * shank.axis) for sense in (-1, 1))
            heads = filter(None, (_head(shank, widths, sense) for sense in (-1, 1)))
            rods.append(Rod(next(ends), next(ends), round(shank.diameter, 1), tuple(heads)))
    return rods


def _across(offset: Floats, axis: Floats) -> float:
    return float(np.linalg.norm(np.cross(offset, axis)))


def _widths(vertices: Floats, shank: Shank, radius: float) -> dict[float, float]:
    """By the height along a shank, the diameter of the largest circle about its axis that the vertices enclose."""
    offsets = vertices - shank.centre
    heights, plan = (offsets @ shank.axis).round(1), offsets @ np.linalg.svd(shank.axis[None])[2][1:].T
    near, axis, found = np.hypot(*plan.T) < radius, shapely.Point(0, 0), {}
    for height in np.unique(heights[near]).tolist():
        hull = shapely.multipoints(plan[near & (heights == height)]).convex_hull
        if hull.area and hull.contains(axis):
            found[height] = 2 * hull.boundary.distance(axis)
    return found


def _head(shank: Shank, widths: dict[float, float], sense: int) -> Head | None:
    own = {sense * height: width for height, width in widths.items() if sense * height > 0}
    widest = max(own.values(), default=0.0)
    faces = [height for height, width in own.items() if width > widest - 0.5]
    if widest < _HEAD_WIDTH * shank.diameter or len(faces) < 2:
        return None
    return Head(vec(shank.centre + sense * min(faces) * shank.axis), round(widest, 1), max(faces) - min(faces))


def _nominal(element: Element, values: Values, kind: object) -> tuple[float | None, float | None]:
    """Diameter and length. A size that no bolt has, such as 20 in a file in metres, is passed over."""
    named = _named_size(element.texts)
    sizes = []
    for attribute, keys, by_name, most in (
        ("NominalDiameter", ("boltsize", "boltdiameter", "nominaldiameter", "threaddiameter"), named[0], _THICKEST),
        ("NominalLength", ("boltlength", "nominallength"), named[1], 3000),
    ):
        stated = (getattr(holder, attribute, None) for holder in (element.entity, kind))
        offers = [size * values.length_unit for size in stated if isinstance(size, int | float)]
        offers += [values.length(*keys) or 0.0, by_name]
        sizes.append(next((round(size, 2) for size in offers if 3 <= size <= most), None))
    return sizes[0], sizes[1]


@lru_cache(maxsize=1024)
def _measure(shape: Shape) -> Drawn:
    shanks = _coaxial([shank for piece in shape.pieces for shank in _placed_shanks(piece)])
    first, positions = shanks[0], tuple(vec(shank.centre) for shank in shanks)
    headed = first.widest > _HEAD_WIDTH * first.diameter
    return Drawn(positions, vec(first.axis), first.diameter, round(first.length, 1), headed)


@lru_cache(maxsize=1024)
def _shanks(solid: Prism | Sweep | Mesh) -> list[Shank]:
    mesh = Piece(solid).uncut_mesh()
    return [_shank(mesh, Z)] if isinstance(solid, Prism) else [_shank(s, turning_axis(s)) for s in mesh.shells()]


def _placed_shanks(piece: Piece) -> Iterable[Shank]:
    for shank in _shanks(piece.solid):
        axis = piece.place.vector(vec(shank.axis))
        lengthwise, across = math.hypot(*axis), math.hypot(*piece.place.x)
        centre = np.array(piece.place.point(vec(shank.centre)))
        sizes = shank.length * lengthwise, shank.diameter * across, shank.widest * across
        yield Shank(centre, np.array(axis) / lengthwise, *sizes)


def _placed(drawn: Drawn | None, placed: Placed) -> tuple[tuple[Vec, ...], Vec]:
    """The positions and the direction in the world."""
    if drawn is None:
        return (placed.placement.origin,), placed.placement.z
    return tuple(map(placed.world.point, drawn.positions)), unit(placed.world.vector(drawn.direction))


def _is_group(values: Values) -> bool:
    return (values.number("boltcount") or 1) > 1


def _slot(values: Values) -> tuple[float, float]:
    return values.length("slottedholex") or 0.0, values.length("slottedholey") or 0.0


def _shank(mesh: Mesh, direction: Vec) -> Shank:
    axis = np.array(direction)
    heights = mesh.vertices @ axis
    across = mesh.vertices - np.outer(heights, axis)
    middle = np.unique(across.round(2), axis=0).mean(axis=0)
    radii = np.linalg.norm(across - middle, axis=1)
    radii = radii[radii > 0.25 * radii.max()]  # not the middle of a triangle fan
    centre = middle + axis * (heights.min() + heights.max()) / 2
    return Shank(centre, axis, float(np.ptp(heights)), 2 * float(radii.min()), 2 * float(radii.max()))


def _coaxial(solids: list[Shank]) -> list[Shank]:
    """One shank for each axis: its most slender solid, with the width of the widest."""
    solids = sorted(solids, key=lambda solid: -round(solid.length / solid.diameter, 2))
    centres, widths = np.array([solid.centre for solid in solids]), np.array([solid.widest for solid in solids])
    shanks, free = [], np.ones(len(solids), dtype=bool)
    for i, shank in enumerate(solids):
        if free[i]:
            offsets = centres - shank.centre
            lengthwise = offsets @ shank.axis
            on_axis = (offsets**2).sum(axis=1) - lengthwise**2 < (0.6 * shank.diameter) ** 2
            own = free & on_axis & (np.abs(lengthwise) < shank.length + 50)
            shanks.append(shank._replace(widest=float(widths[own].max())))
            free &= ~own
    return shanks


def _other_fastener(element: Element, kind: object) -> str:
    for holder in (element.entity, kind):
        if role := _NOT_BOLTS.get(getattr(holder, "PredefinedType", None) or ""):
            return role
    role = element.role
    with_a_bolt = role in ("nut", "washer") and any(BOLT_WORDS.search(text) for text in element.texts)
    return role if role in ("anchor", "stud", "nut", "washer") and not with_a_bolt else ""


def _only_holes(values: Values, drawn: Drawn | None, diameter: float | None) -> bool:
    """Tekla writes holes as bolt groups that have no nuts, and draws them at the size of the hole."""
    counts = [count for key in ("nutcount", "boltcount") if (count := values.number(key)) is not None]
    if 0 in counts or values.number("nutcount"):
        return 0 in counts
    return bool(drawn and diameter and not drawn.headed and drawn.diameter > diameter + 0.9)


def _named_size(texts: tuple[str, ...]) -> tuple[float, float]:
    for text in texts:
        if match := _METRIC.search(text):
            return float(match[1]), float(match[2] or 0)
        if (match := _INCHES.search(text)) and not match[2].endswith(("/0", "/00")):
            return 25.4 * float(int(match[1] or 0) + Fraction(match[2])), 0.0
    return 0.0, 0.0


def bolt_class(texts: Iterable[str]) -> str | None:
    """The property class that the texts name, unless they name several."""
    found = {
        match.replace(",", ".")
        for text in texts
        for pattern in (_CLASS, _ASTM_CLASS)
        for match in pattern.findall(text)
    }
    return found.pop() if len(found) == 1 else None
