"""Colour an IFC file by utilisation, only by adding to it.

A body without a style gets one. A body that has a style, or is shared with products of another colour, cannot: a thin
coloured sleeve is drawn around it instead. Sleeves are proxies on a layer of their own.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from checks.sections.geometry.polygons import figure_of
from ifctools.export import colours, prisms
from ifctools.export.colours import Band
from ifctools.export.document import calculation
from ifctools.export.ifc import step_text
from ifctools.export.ifc.step_text import Appendix, Instance, real, string
from ifctools.export.prisms import Outline, Prism
from ifctools.ifc.appearance import COLOUR_MARK, Appearance, read_appearance
from ifctools.model.elements import BoltGroup
from ifctools.verify.report import JointResult, MemberResult, Report

CLEARANCE = 1.5  # mm, between a body and its sleeve
_MARK_POSITIONS = {  # among the strings of an instance
    b"IFCSTYLEDITEM": 0,
    b"IFCPRESENTATIONLAYERASSIGNMENT": 0,
    b"IFCRELCONTAINEDINSPATIALSTRUCTURE": 1,
    b"IFCBUILDINGELEMENTPROXY": 3,
}
ADDED_TYPES = (
    b"IFCPRESENTATIONSTYLEASSIGNMENT", b"IFCSURFACESTYLE", b"IFCSURFACESTYLERENDERING", b"IFCCOLOURRGB",
    b"IFCBUILDINGELEMENTPROXY", b"IFCLOCALPLACEMENT", b"IFCAXIS2PLACEMENT3D", b"IFCCARTESIANPOINT", b"IFCDIRECTION",
    b"IFCPRODUCTDEFINITIONSHAPE", b"IFCSHAPEREPRESENTATION", b"IFCEXTRUDEDAREASOLID", b"IFCARBITRARYCLOSEDPROFILEDEF",
    b"IFCPOLYLINE",
)  # fmt: skip


class _Piece(NamedTuple):
    id: str
    result: MemberResult | JointResult
    products: tuple[int, ...]
    prism: Prism | None  # for a sleeve


def earlier_colours(found: Iterable[Instance]) -> list[Instance]:
    """The instances on which all that an earlier run added hangs."""
    marked = ((i, _MARK_POSITIONS[i.type]) for i in found if i.type in _MARK_POSITIONS)
    return [instance for instance, at in marked if instance.strings[at : at + 1] == [COLOUR_MARK.encode()]]


def add_colours(report: Report, appendix: Appendix, owner: str) -> None:
    """`owner` is the reference to an IfcOwnerHistory, or "$"."""
    appearance = read_appearance(report.model.path)
    painter = _Painter(appendix, appearance, owner, early=report.model.format.startswith("IFC2X"))
    pieces = list(_pieces(report))
    wanted = {product: colours.band(piece.result) for piece in pieces for product in piece.products}
    for piece in pieces:
        band = colours.band(piece.result)
        if items := _items_to_style(piece, band, appearance, wanted):
            for item in items:
                painter.style(f"#{item}", band)
        elif piece.prism and appearance.context and prisms.is_finite(piece.prism):
            painter.sleeve(piece, piece.prism, band)
    painter.gather_sleeves()


def _items_to_style(piece: _Piece, band: Band, appearance: Appearance, wanted: Mapping[int, Band]) -> list[int]:
    """Empty, unless all its bodies are free to take this colour. `wanted` is the colour of each product."""
    bodies = [appearance.free_items.get(product, ()) for product in piece.products]
    items = [item for body in bodies for item in body]
    alike = all(wanted.get(user) is band for item in items for user in appearance.users[item])
    return items if all(bodies) and alike else []


def _pieces(report: Report) -> Iterator[_Piece]:
    worst = {result.member.element_id: result for result in sorted(report.members, key=colours.severity)}
    for result in report.members:
        member = result.member
        regular = member.section and member.form == "straight" and member.length > 1
        yield _Piece(
            member.id, worst[member.element_id], member.entities, prisms.of_member(member) if regular else None
        )
    joints = {part: joint for joint in sorted(report.joints, key=colours.severity) for part in joint.parts}
    for part in report.model.parts:
        if part.id in joints:
            prism = None if isinstance(part, BoltGroup) else next(prisms.of_part(part), None)
            yield _Piece(part.id, joints[part.id], (part.entity,), prism)


class _Painter:
    def __init__(self, appendix: Appendix, appearance: Appearance, owner: str, *, early: bool) -> None:
        self._add, self._share = appendix.add, appendix.share
        self._appearance, self._owner, self._early = appearance, owner, early
        self._sleeves: list[tuple[str, str]] = []  # product and shape
        self._profiles, self._style = cache(self._new_profiles), cache(self._new_style)

    def style(self, item: str, band: Band) -> None:
        self._share(f"IFCSTYLEDITEM({item},({self._style(band)}),'{COLOUR_MARK}')")

    def sleeve(self, piece: _Piece, prism: Prism, band: Band) -> None:
        unit, add = self._appearance.length_unit, self._add
        axis = np.subtract(prism.end, prism.start)
        length = float(np.linalg.norm(axis))
        axis /= length
        mirrored = bool(np.cross(axis, prism.y) @ prism.z < 0)
        origin, up = self._axes((0.0, 0.0, 0.0)), self._direction((0.0, 0.0, 1.0))
        depth = real(round((length + 2 * CLEARANCE) / unit, 6))
        profiles = self._profiles(prism.outline, mirrored)
        solids = [add(f"IFCEXTRUDEDAREASOLID({profile},{origin},{up},{depth})") for profile in profiles]
        if not solids:
            return
        for solid in solids:
            self.style(solid, band)
        shape = add(f"IFCSHAPEREPRESENTATION(#{self._appearance.context},'Body','SweptSolid',({','.join(solids)}))")
        body = add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))")
        place = add(f"IFCLOCALPLACEMENT($,{self._axes(prism.start - axis * CLEARANCE, axis, prism.y)})")
        result, guid = piece.result, step_text.global_id(f"sleeve {piece.id}")
        name = f"{result.name[:200]}: {result.status} {calculation.ratio(result.utilisation)}".rstrip()
        texts = f"{string(name)},{string(f'Shows the result of {piece.id}')},'{COLOUR_MARK}'"
        product = add(f"IFCBUILDINGELEMENTPROXY('{guid}',{self._owner},{texts},{place},{body},$,$)")
        self._sleeves.append((product, shape))

    def gather_sleeves(self) -> None:
        if not self._sleeves:
            return
        products, shapes = map(",".join, zip(*self._sleeves, strict=True))
        self._add(f"IFCPRESENTATIONLAYERASSIGNMENT('{COLOUR_MARK}',$,({shapes}),$)")
        if container := self._appearance.container:
            head = f"'{step_text.global_id('sleeves')}',{self._owner},'{COLOUR_MARK}',$"
            self._add(f"IFCRELCONTAINEDINSPATIALSTRUCTURE({head},({products}),#{container})")

    def _new_style(self, band: Band) -> str:
        channels = ",".join(real(round(value / 255, 4)) for value in bytes.fromhex(band.colour))
        colour = self._add(f"IFCCOLOURRGB($,{channels})")
        rendering = self._add(f"IFCSURFACESTYLERENDERING({colour},0.,$,$,$,$,$,$,.NOTDEFINED.)")
        style = self._add(f"IFCSURFACESTYLE('EC3 {band.label}',.BOTH.,({rendering}))")
        return self._add(f"IFCPRESENTATIONSTYLEASSIGNMENT(({style}))") if self._early else style

    def _new_profiles(self, outline: Outline, mirrored: bool) -> list[str]:
        profiles = []
        for piece in shapely.get_parts(figure_of(outline).buffer(CLEARANCE, join_style="mitre")):
            corners = shapely.get_coordinates(piece.exterior) * (1, -1 if mirrored else 1)
            if len(corners):
                curve = self._add(f"IFCPOLYLINE(({','.join(map(self._point, corners))}))")
                profiles.append(self._add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"))
        return profiles

    def _point(self, point: Iterable[float]) -> str:
        return self._share(f"IFCCARTESIANPOINT({_numbers(c / self._appearance.length_unit for c in point)})")

    def _direction(self, direction: Iterable[float]) -> str:
        return self._share(f"IFCDIRECTION({_numbers(direction)})")

    def _axes(self, origin: Iterable[float], *z_and_x: Iterable[float]) -> str:
        directions = ",".join(map(self._direction, z_and_x)) or "$,$"
        return self._share(f"IFCAXIS2PLACEMENT3D({self._point(origin)},{directions})")


def _numbers(values: Iterable[float]) -> str:
    return f"({','.join(real(round(float(value), 7) + 0.0) for value in values)})"
