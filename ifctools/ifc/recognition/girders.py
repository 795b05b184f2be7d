"""Find the long plates of an assembly that together are one welded girder."""

from typing import NamedTuple

import numpy as np
import shapely

from ifctools.geometry.transform import Transform
from ifctools.geometry.vectors import cross, dot
from ifctools.ifc.elements import Element
from ifctools.ifc.geometry import Placed
from ifctools.ifc.recognition.flats import Flat
from ifctools.ifc.shapes.solids import WELD_GAP, Pieces, all_moved

SHORTEST_GIRDER = 1000.0  # mm
_ACROSS = 0.9  # cosine between the normals of a web and a flange, at most
_CROSS_SHARE = 0.7  # of the length, along which a girder has both
_PARALLEL = 0.97  # cosine: the flange of a tapered girder still belongs to it


class Strip(NamedTuple):
    """A flat element, with the frame of its `Flat` in the world."""

    element: Element
    placed: Placed
    flat: Flat
    frame: Transform


def girders_among(strips: list[Strip], longest_rolled: float) -> list[list[Strip]]:
    """Groups of strips that run the same way, touch along their length, and do not all lie in parallel planes.

    Plates under half as long as the assembly's longest rolled member are its haunches and brackets.
    """
    shortest = max(SHORTEST_GIRDER, longest_rolled / 2)
    girders = []
    waiting = sorted(strips, key=lambda strip: -round(strip.flat.length))
    while len(waiting) > 1 and waiting[0].flat.length >= shortest:
        girder = _touching([strip for strip in waiting if _runs_along(strip, waiting[0])])
        if _is_girder(girder):
            girders.append(girder)
        else:
            girder = waiting[:1]
        taken = {strip.element.number for strip in girder}
        waiting = [strip for strip in waiting if strip.element.number not in taken]
    return girders


def girder_pieces(girder: list[Strip]) -> tuple[Pieces, Transform]:
    """The solids in the frame of the longest strip, and that frame."""
    x, y, _, origin = girder[0].frame
    world = Transform(x, y, cross(x, y), origin)
    back = world.inverse()
    pieces = [all_moved(s.placed.shape.pieces, back.of(s.placed.world)) for s in girder if s.placed.shape]
    return tuple(piece for own in pieces for piece in own), world


def _runs_along(strip: Strip, longest: Strip) -> bool:
    """Splice plates, stiffeners and end plates are too short or point elsewhere."""
    if strip.flat.length < max(0.1 * longest.flat.length, min(SHORTEST_GIRDER, 0.9 * longest.flat.length)):
        return False
    deep_web = abs(dot(strip.frame.y, longest.frame.x)) > _PARALLEL and strip.flat.width >= SHORTEST_GIRDER
    return deep_web or abs(dot(strip.frame.x, longest.frame.x)) > _PARALLEL


def _touching(strips: list[Strip]) -> list[Strip]:
    """Those that are joined to the first, directly or through others."""
    if len(strips) < 2:
        return strips
    back = strips[0].frame.inverse()
    boxes = []
    for strip in strips:
        half = np.array([strip.flat.length, strip.flat.width, strip.flat.thickness]) / 2
        boxes.append(back.of(strip.frame).points(half * (np.array(list(np.ndindex(2, 2, 2))) * 2 - 1)))
    corners = np.array(boxes)
    low, high = corners[:, :, 0].min(axis=1), corners[:, :, 0].max(axis=1)
    sections = shapely.convex_hull(shapely.multipoints(corners[:, :, 1:]))
    a, b = shapely.STRtree(sections).query(sections, "dwithin", WELD_GAP)
    overlap = np.minimum(high[a], high[b]) - np.maximum(low[a], low[b]) > -WELD_GAP
    import networkx as nx

    joined = nx.node_connected_component(nx.Graph(zip(a[overlap].tolist(), b[overlap].tolist(), strict=True)), 0)
    return [strips[i] for i in sorted(joined)]


def _is_girder(strips: list[Strip]) -> bool:
    """A long plate with only a short rib is not one, and nor is a ribbed base plate."""
    if len(strips) < 2 or strips[0].flat.length < 1.5 * strips[0].flat.width:
        return False
    across = [strip for strip in strips if abs(dot(strip.frame.z, strips[0].frame.z)) < _ACROSS]
    return sum(strip.flat.length for strip in across) > _CROSS_SHARE * strips[0].flat.length
