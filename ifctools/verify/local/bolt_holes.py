"""The bolt holes of members: those cut in their bodies, and those that the bolts of the model must pass through."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely

from checks.en1993_1_1.net_section import BoltHole
from checks.en1993_1_8.bolts import normal_hole
from checks.sections.geometry.polygons import figure_of
from checks.sections.section import Section
from ifctools.joints.scene import USUAL_BOLT
from ifctools.model.bodies import Bodies
from ifctools.model.building import near_boxes
from ifctools.model.elements import BoltGroup
from ifctools.model.model import Model

SQUARE = 0.9  # cosine between a bolt and the normal of a plate that it pierces
SLACK = 10.0  # mm by which a shank may stop short of a plate
SAME_HOLE = 8.0  # mm
THICKEST = 1.6  # times the section's thickest plate: a longer path through the steel runs along a plate
GROUP_GAP = 300.0  # mm without a hole, which no chain crosses


def bolt_holes(model: Model, bodies: Bodies) -> dict[int, list[list[BoltHole]]]:
    """By member, in groups along it. y and z are in the section's canonical pose."""
    found: defaultdict[int, list[BoltHole]] = defaultdict(list)
    for i, member in enumerate(model.members):
        for cut in (cut for cut in member.holes if cut.bolt):
            y, z = cut.y * member.pose[0], cut.z * member.pose[1]
            found[i].append(BoltHole(cut.x, y, z, cut.width, cut.thickness, cut.plate == "web"))
    for i, hole in _of_bolts(model, bodies):
        found[i].append(hole)
    return {i: _groups(holes) for i, holes in found.items()}


def _groups(holes: Sequence[BoltHole]) -> list[list[BoltHole]]:
    """A hole that is both drawn and bolted counts once, with the larger size."""
    groups: list[list[BoltHole]] = []
    for hole in sorted(holes):
        if not groups or hole.x - groups[-1][-1].x > GROUP_GAP:
            groups.append([])
        group = groups[-1]
        same = [k for k, own in enumerate(group) if all(abs(own[a] - hole[a]) < SAME_HOLE for a in range(3))]
        if not same:
            group.append(hole)
        elif hole.d0 > group[same[0]].d0:
            group[same[0]] = hole
    return groups


def _of_bolts(model: Model, bodies: Bodies) -> Iterator[tuple[int, BoltHole]]:
    bolts = [(part, at) for part in model.parts if isinstance(part, BoltGroup) for at in part.positions]
    if not bolts:
        return
    points, direction = np.array([at for _, at in bolts]), np.array([part.direction for part, _ in bolts])
    reach = np.array([(part.length or USUAL_BOLT) / (2 if part.drawn else 1) + SLACK for part, _ in bolts])
    half = np.abs(direction) * reach[:, None]
    j, i = near_boxes(np.stack([points - half, points + half], axis=1), bodies.boxes, 0.0)
    axes = np.stack([bodies.x[i], bodies.y[i], bodies.z[i]], axis=1)
    local, along = (np.einsum("kab,kb->ka", axes, own) for own in (points[j] - bodies.start[i], direction[j]))
    pierces = (local[:, 0] > 0) & (local[:, 0] < bodies.length[i]) & (np.abs(along[:, 1:]).max(axis=1) > SQUARE)
    for k in np.flatnonzero(pierces).tolist():
        member, part = model.members[i[k]], bolts[j[k]][0]
        if section := member.drawn_section or member.section:
            x, y, z = (local[k] * (1, *member.pose)).round(1).tolist()
            in_web = bool(abs(along[k, 1]) > SQUARE)
            for place in _pierced(section, (y, z), float(reach[j[k]]), in_web=in_web):
                yield int(i[k]), BoltHole(x, *place[:2], _hole_size(part), place[2], in_web)


def _hole_size(bolts: BoltGroup) -> float:
    return bolts.hole_diameter or (bolts.diameter if bolts.holes_only else normal_hole(bolts.diameter))


@lru_cache(maxsize=4096)
def _pierced(
    section: Section, at: tuple[float, float], reach: float, *, in_web: bool
) -> list[tuple[float, float, float]]:
    """The y, z and thickness of each plate that a shank meets."""
    way = np.array((1.0, 0.0) if in_web else (0.0, 1.0))
    line = shapely.LineString(at + np.outer((-1, 1), way) * (section.h + section.b + reach))
    return [
        (round(piece.centroid.x, 1), round(piece.centroid.y, 1), round(piece.length, 2))
        for piece in shapely.get_parts(_figure(section).intersection(line))
        if 0 < piece.length < THICKEST * section.thickness and piece.distance(shapely.Point(at)) < reach
    ]


@lru_cache(maxsize=1024)
def _figure(section: Section) -> shapely.Geometry:
    return figure_of(section.outline)
