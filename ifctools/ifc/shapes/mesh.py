"""Polyhedra, and their cross-sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.geometry.polygons import SEAM
from ifctools.errors import Unreadable
from ifctools.geometry.transform import IDENTITY, Transform
from ifctools.ifc.shapes.outlines import fused

EMPTY = shapely.Polygon()
_STRAIGHT = 0.01  # mm: a corner this close to the line through its neighbours is none
_MOST_LOOSE_ENDS = 2000


@dataclass(frozen=True, eq=False)
class Mesh:
    """Plane faces of any shape, with or without holes, given by their edges from `tails` to `heads`."""

    vertices: Floats
    tails: Ints
    heads: Ints
    faces: Ints  # of each edge, numbered from 0

    @classmethod
    def of_loops(cls, vertices: Floats, faces: Sequence[Sequence[Sequence[int]]]) -> "Mesh":
        """Each face is a list of loops of vertex numbers."""
        tails: list[int] = []
        heads: list[int] = []
        numbers: list[int] = []
        for number, loops in enumerate(faces):
            for loop in loops:
                tails += loop
                heads += loop[1:]
                heads.append(loop[0])
                numbers += [number] * len(loop)
        return cls._checked(vertices, np.array(tails), np.array(heads), np.array(numbers))

    @classmethod
    def of_triangles(cls, vertices: Floats, triangles: Ints) -> "Mesh":
        numbers = np.arange(triangles.size) // 3
        return cls._checked(vertices, triangles.ravel(), triangles[:, [1, 2, 0]].ravel(), numbers)

    @classmethod
    def _checked(cls, vertices: Floats, tails: Ints, heads: Ints, faces: Ints) -> "Mesh":
        """Also drops unused vertices, since several face sets may share one list of points."""
        if not len(tails) or tails.min() < 0 or tails.max() >= len(vertices):
            raise Unreadable("a mesh has no faces, or refers to points that it does not have")
        used = np.zeros(len(vertices), dtype=bool)
        used[tails] = True
        numbers = np.cumsum(used) - 1
        return cls(vertices[used], numbers[tails], numbers[heads], faces)

    @classmethod
    def loft(cls, rings: Sequence[Floats], stations: Sequence[Floats]) -> "Mesh":
        """Each station holds the points of all the rings, in their order, at one place along the solid."""
        sizes = [len(ring) for ring in rings]
        n, last = sum(sizes), len(stations) - 1
        own = np.arange(n)
        following = own + 1
        following[np.cumsum(sizes) - 1] -= sizes
        a, b = ((np.arange(last)[:, None] * n + index).ravel() for index in (own, following))
        quads = np.column_stack([a, b, b + n, a + n])
        tails = np.concatenate([following, own + last * n, quads.ravel()])
        heads = np.concatenate([own, following + last * n, quads[:, [1, 2, 3, 0]].ravel()])
        faces = np.concatenate([np.repeat([0, 1], n), np.arange(quads.size) // 4 + 2])
        return cls(np.concatenate(stations), tails, heads, faces)

    @classmethod
    def joined(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        if len(meshes) == 1:
            return meshes[0]
        vertex_starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
        face_starts = np.cumsum([0] + [mesh.faces[-1] + 1 for mesh in meshes])
        return cls(
            np.concatenate([mesh.vertices for mesh in meshes]),
            np.concatenate([mesh.tails + vertex_starts[i] for i, mesh in enumerate(meshes)]),
            np.concatenate([mesh.heads + vertex_starts[i] for i, mesh in enumerate(meshes)]),
            np.concatenate([mesh.faces + face_starts[i] for i, mesh in enumerate(meshes)]),
        )

    def moved(self, transform: Transform) -> "Mesh":
        if transform is IDENTITY:
            return self
        return Mesh(transform.points(self.vertices), self.tails, self.heads, self.faces)

    @cached_property
    def area_vectors(self) -> Floats:
        """Of each face: its normal times its area."""
        points = self.vertices - self.vertices[0]
        (a, b, c), (d, e, f) = points[self.tails].T, points[self.heads].T
        products = b * f - c * e, c * d - a * f, a * e - b * d
        return np.column_stack([np.bincount(self.faces, product) for product in products]) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.sqrt((self.area_vectors**2).sum(axis=1))

    @cached_property
    def normals(self) -> Floats:
        return self.area_vectors / np.maximum(self.areas, 1e-12)[:, None]

    @cached_property
    def face_points(self) -> Floats:
        """One vertex of each face."""
        points = np.zeros((len(self.areas), 3))
        points[self.faces] = self.vertices[self.tails]
        return points

    @cached_property
    def is_open(self) -> bool:
        """Whether an edge belongs to one face only."""
        _, place = np.unique(self.vertices.round(2) + 0.0, axis=0, return_inverse=True)
        ends = np.sort([place[self.tails], place[self.heads]], axis=0)
        return bool((np.unique(ends[0] * len(place) + ends[1], return_counts=True)[1] == 1).any())

    def shells(self) -> list["Mesh"]:
        """The sets of faces that hang together."""
        _, place = np.unique(self.vertices.round(2) + 0.0, axis=0, return_inverse=True)
        tails, heads = place[self.tails], place[self.heads]
        labels, previous = np.arange(len(self.areas)), None
        while previous is None or (labels != previous).any():
            previous, lowest = labels.copy(), np.full(len(place), len(labels))
            np.minimum.at(lowest, tails, labels[self.faces])
            np.minimum.at(labels, self.faces, lowest[heads])
            labels = labels[labels]
        return [self._only(labels[self.faces] == label) for label in np.unique(labels[self.faces])]

    def _only(self, edges: Bools) -> "Mesh":
        faces = np.unique(self.faces[edges], return_inverse=True)[1]
        return self._checked(self.vertices, self.tails[edges], self.heads[edges], faces)

    def cut_at(self, z: float) -> BaseGeometry:
        """The cross-section in a plane of constant z."""
        below = self.vertices[:, 2] < z
        crossing = np.flatnonzero(below[self.tails] != below[self.heads])
        if not len(crossing):
            return EMPTY
        tails, heads, faces = self.tails[crossing], self.heads[crossing], self.faces[crossing]
        rising = below[tails]  # both faces of an edge must compute the very same point
        low, high = self.vertices[np.where(rising, tails, heads)], self.vertices[np.where(rising, heads, tails)]
        points = (low + (high - low) * ((z - low[:, 2]) / (high[:, 2] - low[:, 2]))[:, None])[:, :2]
        normals = self.area_vectors[faces]
        order = np.lexsort((points[:, 1] * normals[:, 0] - points[:, 0] * normals[:, 1], faces))
        return _enclosed(points[order].round(5).reshape(-1, 2, 2))


def _enclosed(segments: Floats) -> BaseGeometry:
    """What lies inside an odd number of the loops that the segments form."""
    segments = segments[(segments[:, 0] != segments[:, 1]).any(axis=1)]
    ends, counts = np.unique(segments.reshape(-1, 2) @ np.array([1, 1j]), return_counts=True)
    if (counts == 2).all():
        lines = shapely.linestrings(segments)
    else:
        segments = np.concatenate([segments, _bridges(ends[counts % 2 == 1])])
        lines = [shapely.node(shapely.multilinestrings(segments))]
    regions = shapely.get_parts(shapely.polygonize(lines))
    if len(regions) > 1:
        regions = regions[_inside(shapely.get_coordinates(shapely.point_on_surface(regions)), segments)]
    return fused(list(regions)).simplify(_STRAIGHT) if len(regions) else EMPTY


def _bridges(loose: Floats) -> Floats:
    """Segments across the cracks of a mesh whose faces do not share their vertices exactly."""
    if not 0 < len(loose) <= _MOST_LOOSE_ENDS:
        return np.empty((0, 2, 2))
    distances = np.abs(loose[:, None] - loose)
    first, second = np.nonzero(np.triu(distances < SEAM, 1))
    free, pairs = set(range(len(loose))), []
    for i in np.argsort(distances[first, second], kind="stable"):
        if {first[i], second[i]} <= free:
            free -= {first[i], second[i]}
            pairs.append(loose[[first[i], second[i]]])
    return np.stack([np.real(pairs), np.imag(pairs)], axis=-1).reshape(-1, 2, 2)


def _inside(points: Floats, segments: Floats) -> Bools:
    (x1, y1), (x2, y2) = segments[:, 0].T, segments[:, 1].T
    x, y = points[:, :1], points[:, 1:]
    left = ((x2 - x1) * (y - y1) > (x - x1) * (y2 - y1)) == (y2 > y1)
    return (((y1 > y) != (y2 > y)) & left).sum(axis=1) % 2 == 1
