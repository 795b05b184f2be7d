"""Find the tees and plates that are welded along a member's flange as its haunches."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.core.grouping import grouped
from ifctools.geometry.axes import vec
from ifctools.geometry.transform import Transform
from ifctools.ifc.elements import Element
from ifctools.ifc.file.entities import MALFORMED
from ifctools.ifc.geometry import Placed, Shape
from ifctools.ifc.recognition.cells import cells_of
from ifctools.ifc.shapes.solids import WELD_GAP, Pieces, Prism, Slicer, all_moved
from ifctools.model.elements import Member

SHORTEST_HAUNCH = 400.0  # mm
LONGEST_CUTTING = 12.0  # times its depth: of a rolled section that is cut along its diagonal
DEEPEST = 3.0  # times the member's depth: how far from its axis the middle of a haunch may lie
OFF_CENTRE = 15.0  # mm from the plane of the member's web
_ALONG = (0.25, 0.5, 0.75)  # of a haunch's length, where it must have a web and a flange
_STEEPEST = 0.5  # depth over length: more is a bracket
_NECK = 8.0  # mm below the member's flange, where a haunch has only its web
_FLANGE = 3.0  # times the width of that web


class Fitting(NamedTuple):
    element: Element
    placed: Placed


class _Along(NamedTuple):
    """A fitting in the axes of a member, whose x is the slicer's z."""

    fitting: Fitting
    slicer: Slicer
    low: float
    high: float


def may_be_haunch(shape: Shape) -> bool:
    """A long plate, or a bar that is tapered or short and cut."""
    if shape.box[1][2] < SHORTEST_HAUNCH:
        return False
    if shape.flat or shape.bar.form != "straight":
        return True
    piece, bar = shape.pieces[0], shape.bar
    plain = len(shape.pieces) == 1 and isinstance(piece.solid, Prism) and not piece.planes
    return not plain and bar.length < LONGEST_CUTTING * bar.outline.size


def haunches_on(members: Mapping[int, Member], fittings: list[Fitting]) -> dict[int, list[Fitting]]:
    """By STEP id of each I section that has any. A fitting belongs to one member only."""
    found: dict[int, list[Fitting]] = {}
    taken: set[int] = set()
    near = grouped(_under_flanges(members, fittings))
    for number in sorted(near, key=lambda number: -members[number].length):
        free = [fitting for fitting in near[number] if fitting.element.number not in taken]
        if number not in taken and (own := _haunches(members[number], free)):
            found[number] = own
            taken |= {number, *(fitting.element.number for fitting in own)}
    return found


def haunched_pieces(host: Placed, haunches: list[Fitting]) -> Pieces:
    """All solids, in the coordinates of the member's own."""
    back = host.world.inverse()
    parts = [(fitting.placed.shape, back.of(fitting.placed.world)) for fitting in haunches]
    assert host.shape is not None
    return (*host.shape.pieces, *(piece for shape, place in parts if shape for piece in all_moved(shape.pieces, place)))


def _under_flanges(members: Mapping[int, Member], fittings: list[Fitting]) -> Iterator[tuple[int, Fitting]]:
    """Members, each with the fittings whose middle lies in the plane of its web, within its length."""
    from scipy.spatial import KDTree

    numbers, centres = list(members), np.array([fitting.placed.centre for fitting in fittings])
    start, end, up = np.array([(m.start, m.end, m.z_axis) for m in members.values()]).transpose(1, 0, 2)
    depth = np.array([m.section.h if m.section else 0.0 for m in members.values()])
    length = np.linalg.norm(end - start, axis=1)
    hits = KDTree(centres).query_ball_point((start + end) / 2, np.hypot(length / 2, DEEPEST * depth))
    host, fitting = np.arange(len(hits)).repeat([len(own) for own in hits]), np.concatenate(hits).astype(np.int64)
    along, offset = ((end - start) / length[:, None])[host], centres[fitting] - start[host]
    x, y, z = ((offset * axis).sum(axis=1) for axis in (along, np.cross(up[host], along), up[host]))
    inside = (x > 0) & (x < length[host]) & (np.abs(y) < OFF_CENTRE)
    inside &= (np.abs(z) > depth[host] / 4) & (np.abs(z) < DEEPEST * depth[host])
    for i, k in zip(host[inside].tolist(), fitting[inside].tolist(), strict=True):
        if numbers[i] != fittings[k].element.number:
            yield numbers[i], fittings[k]


def _haunches(member: Member, fittings: list[Fitting]) -> list[Fitting]:
    assert member.section is not None
    x, y, z = (vec(axis) for axis in member.axes)
    back, depth = Transform(y, z, x, member.start).inverse(), member.section.h
    spans = filter(None, (_along(fitting, back) for fitting in fittings))
    lying = [own for own in spans if own.high - own.low >= SHORTEST_HAUNCH]
    lying = [own for own in lying if own.low > -depth and own.high < member.length + depth]
    outline = shapely.Polygon(np.array(member.section.outline[0]) * member.pose)
    found: dict[int, Fitting] = {}
    for web in lying:
        for part in _with_its_flange(web, lying, outline):
            found[part.fitting.element.number] = part.fitting
    return list(found.values())


def _along(fitting: Fitting, back: Transform) -> _Along | None:
    assert fitting.placed.shape is not None
    try:
        slicer = Slicer(all_moved(fitting.placed.shape.pieces, back.of(fitting.placed.world)))
        cells = cells_of(slicer) if slicer.high - slicer.low >= SHORTEST_HAUNCH else []
    except MALFORMED:
        return None
    return _Along(fitting, slicer, cells[0].low, cells[-1].high) if cells else None


def _with_its_flange(web: _Along, lying: list[_Along], outline: shapely.Polygon) -> list[_Along]:
    """Empty unless it stands on the member's flange all along, and has a flange itself or touches one. So a gusset,
    which has none, and a knee brace, which leaves the member, are no haunch."""
    places: Floats = web.low + np.array(_ALONG) * (web.high - web.low)
    cuts = [web.slicer.at(x) for x in places.tolist()]
    if not all(_touch(cut, outline) for cut in cuts):
        return []
    deepest = max(cuts, key=lambda cut: cut.bounds[3] - cut.bounds[1])
    neck = _width(deepest.intersection(outline.envelope.buffer(_NECK).difference(outline.envelope.buffer(WELD_GAP))))
    if (
        deepest.bounds[3] - deepest.bounds[1] > _STEEPEST * (web.high - web.low)
        or not neck
        or _FLANGE * neck > _width(outline)
    ):
        return []
    if all(_width(cut) > _FLANGE * neck for cut in cuts):
        return [web]

    def is_flange(other: _Along) -> bool:
        own = [other.slicer.at(x) for x in places.tolist()]
        return other is not web and all(map(_touch, own, cuts)) and all(_width(cut) > _FLANGE * neck for cut in own)

    flanges = list(filter(is_flange, lying))
    return [web, *flanges] if flanges else []


def _touch(a: BaseGeometry, b: BaseGeometry) -> bool:
    return not a.is_empty and bool(a.distance(b) <= WELD_GAP)


def _width(figure: BaseGeometry) -> float:
    return 0.0 if figure.is_empty else float(figure.bounds[2] - figure.bounds[0])
