"""Solids with their cuts. Booleans are never evaluated in 3D: they are applied to each cross-section."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.geometry.vectors import cross, dot, scaled, unit
from ifctools.ifc.shapes.mesh import EMPTY, Mesh
from ifctools.ifc.shapes.outlines import Outline, fused, moved

WELD_GAP = 3.1  # mm: solids this close are joined
_SHORT_FACE = 30.0  # mm: the vertices of a shorter face of a cutter mark its place well enough
_SLIVER = 0.1  # mm: what a cutter leaves where it was meant to be flush with a face


class Prism(NamedTuple):
    """An outline in the xy plane, extruded from z = 0 to `depth`."""

    outline: Outline
    depth: float


class Sweep(NamedTuple):
    """An outline carried through a series of frames along a line that is not straight."""

    outline: Outline
    frames: tuple[Transform, ...]


class Piece(NamedTuple):
    """A solid, put in `place`, less the +z side of each of `planes` and less `voids`."""

    solid: Prism | Sweep | Mesh
    place: Transform = IDENTITY
    planes: tuple[Transform, ...] = ()
    voids: tuple["Piece", ...] = ()

    def moved(self, transform: Transform) -> "Piece":
        if transform is IDENTITY:
            return self
        planes = tuple(transform.of(plane) for plane in self.planes)
        return Piece(self.solid, transform.of(self.place), planes, all_moved(self.voids, transform))

    def less(self, voids: tuple["Piece", ...] = (), planes: tuple[Transform, ...] = ()) -> "Piece":
        return Piece(self.solid, self.place, self.planes + planes, self.voids + voids)

    def corners(self) -> Floats:
        """The vertices of `uncut_mesh`."""
        if not isinstance(self.solid, Prism):
            return self.uncut_mesh().vertices
        points = ring_points(self.solid.outline)
        return self.place.points(np.concatenate([points, points + np.array([0.0, 0.0, self.solid.depth])]))

    def uncut_mesh(self) -> Mesh:
        solid = self.solid
        if isinstance(solid, Mesh):
            return solid.moved(self.place)
        frames = solid.frames if isinstance(solid, Sweep) else (IDENTITY, Transform(origin=(0.0, 0.0, solid.depth)))
        points = ring_points(solid.outline)
        return Mesh.loft(solid.outline.rings, [self.place.of(frame).points(points) for frame in frames])


Pieces = tuple[Piece, ...]


def all_moved(pieces: Pieces, transform: Transform) -> Pieces:
    return tuple([piece.moved(transform) for piece in pieces])


def ring_points(outline: Outline) -> Floats:
    flat = np.concatenate(outline.rings)
    return np.column_stack([flat, np.zeros(len(flat))])


def cut_normal(plane: Transform) -> Vec:
    """The unit normal toward the side that the plane cuts away."""
    normal = unit(cross(plane.x, plane.y))
    return normal if dot(normal, plane.z) > 0 else scaled(normal, -1)


def is_rigid(t: Transform) -> bool:
    """Whether lengths and angles are kept. It may mirror."""
    lengths = abs(dot(t.x, t.x) - 1) + abs(dot(t.y, t.y) - 1) + abs(dot(t.z, t.z) - 1)
    return lengths + abs(dot(t.x, t.y)) + abs(dot(t.y, t.z)) + abs(dot(t.z, t.x)) < 1e-5


class Slicer:
    """Cross-sections of several pieces together, in planes of constant z."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._pieces = [_SlicedPiece(piece) for piece in pieces]
        self.low = min((piece.low for piece in self._pieces), default=math.inf)
        self.high = max((piece.high for piece in self._pieces), default=-math.inf)

    @property
    def meshes(self) -> list[Mesh]:
        """Of the pieces before their cuts."""
        return [piece.mesh for piece in self._pieces]

    def at(self, z: float) -> BaseGeometry:
        figures = [piece.at(z) for piece in self._pieces if piece.low < z < piece.high]
        figures = [figure for figure in figures if not figure.is_empty]
        return fused(figures, WELD_GAP) if figures else EMPTY

    def levels(self, across: Floats | None = None) -> Floats:
        """Each z at which the cross-section may begin to change in another way.

        Cutters get `across`: the x and y of the lengthwise edges that they cut.
        """
        return np.concatenate([np.empty(0), *(piece.levels(across) for piece in self._pieces)])


class _SlicedPiece:
    def __init__(self, piece: Piece) -> None:
        self.mesh = piece.uncut_mesh()
        self._box = self.mesh.vertices.min(axis=0), self.mesh.vertices.max(axis=0)
        self.low, self.high = float(self._box[0][2]), float(self._box[1][2])
        self._planes = [(plane.origin, cut_normal(plane)) for plane in piece.planes]
        self._voids = Slicer(piece.voids)
        self._constant: BaseGeometry | None = None
        x, y, z, _ = piece.place
        if isinstance(piece.solid, Prism) and abs(x[2]) + abs(y[2]) + abs(z[0]) + abs(z[1]) < 1e-9:
            self._constant = moved(piece.solid.outline.figure, piece.place)

    def at(self, z: float) -> BaseGeometry:
        whole = figure = self.mesh.cut_at(z) if self._constant is None else self._constant
        for origin, normal in self._planes:
            figure = _behind(figure, normal, dot(origin, normal) - normal[2] * z)
        if not (void := self._voids.at(z)).is_empty:
            figure = figure.difference(void)
        if figure is whole or figure.area > whole.area * (1 - 1e-9):
            return whole
        return figure.buffer(-_SLIVER, join_style="mitre").buffer(_SLIVER, join_style="mitre")

    def levels(self, across: Floats | None) -> Floats:
        mesh = self.mesh
        found = [mesh.vertices[:, 2]]
        if across is None and (self._planes or self._voids.meshes):
            across = np.unique(mesh.vertices[:, :2].round(2), axis=0)[:500]
            across = np.vstack([across, across.mean(axis=0)])  # where the cuts of a pointed end meet
        elif across is not None:
            rises = np.abs(mesh.vertices[mesh.heads, 2] - mesh.vertices[mesh.tails, 2])
            long = np.unique(mesh.faces[rises > _SHORT_FACE])
            found.append(_crossings(mesh.face_points[long], mesh.normals[long], across))
        if across is not None:
            found.append(self._voids.levels(across))
            if self._planes:
                origins, normals = np.array(self._planes).transpose(1, 0, 2)
                found.append(_crossings(origins, normals, across))
        levels = np.concatenate(found)
        return levels[(levels >= self.low) & (levels <= self.high)]


def _crossings(points: Floats, normals: Floats, across: Floats) -> Floats:
    """The z at which lengthwise lines pass through planes."""
    steep = np.flatnonzero(np.abs(normals[:, 2]) > 1e-4)[:100]
    points, normals = points[steep], normals[steep]
    return (((points * normals).sum(axis=1) - across @ normals[:, :2].T) / normals[:, 2]).ravel()


def _behind(figure: BaseGeometry, normal: Vec, limit: float) -> BaseGeometry:
    """The part of the figure where normal · (x, y) is below the limit."""
    if figure.is_empty:
        return figure
    points = shapely.get_coordinates(figure)
    heights = points @ normal[:2] - limit
    if heights.max() <= 1e-6:
        return figure
    if heights.min() >= 0:
        return EMPTY
    slope = math.hypot(*normal[:2])
    reach = 2 * float(np.ptp(points, axis=0).sum())
    out = np.array(normal[:2]) / slope
    foot, side = points[0] - out * heights[0] / slope, np.array([-out[1], out[0]]) * reach
    return figure.difference(
        shapely.Polygon([foot - side, foot + side, foot + side + out * reach, foot - side + out * reach])
    )
