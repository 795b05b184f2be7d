"""Plane figures: the cross-sections of members and the faces of plates, in mm."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from ifctools.geometry.transform import IDENTITY, Transform

SEAM = 0.5  # mm: pieces this close are one
QUARTER_TURN = Transform(x=(0.0, 1.0, 0.0), y=(-1.0, 0.0, 0.0))


@dataclass(frozen=True, eq=False)
class Outline:
    """A plane figure, hashed by identity so that what is derived from it can be cached."""

    figure: BaseGeometry

    @cached_property
    def rings(self) -> list[Floats]:
        """Without their closing points: outer boundaries anticlockwise, voids clockwise."""
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(self.figure)))
        return [shapely.get_coordinates(ring)[:-1] for ring in rings]

    @cached_property
    def corners(self) -> Floats:
        return shapely.get_coordinates(self.figure)

    @cached_property
    def area(self) -> float:
        return float(self.figure.area)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        return tuple(self.figure.centroid.coords[0])

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.figure.bounds

    @cached_property
    def size(self) -> float:
        """The longer side of the bounding box."""
        left, bottom, right, top = self.bounds
        return float(max(right - left, top - bottom))

    @cached_property
    def is_convex(self) -> bool:
        return self.area > 0.97 * self.figure.convex_hull.area

    @cached_property
    def turned(self) -> "Outline":
        """Turned a quarter anticlockwise, so that its x axis becomes its y axis."""
        return Outline(moved(self.figure, QUARTER_TURN))

    @cached_property
    def squared(self) -> tuple["Outline", Transform]:
        """The outline turned until most of its edges follow the axes, and the transform that turns it back."""
        back = edge_axes(self.figure)
        return (self if back is IDENTITY else Outline(moved(self.figure, back.inverse()))), back


def edge_axes(figure: BaseGeometry) -> Transform:
    """The smallest rotation whose axes follow the greatest length of the figure's edges."""
    points, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(figure)), return_index=True)
    edges = (points[1:] - points[:-1])[ring[1:] == ring[:-1]]
    lengths = np.hypot(*edges.T)
    longest = np.argsort(-lengths, kind="stable")[:100]
    lengths, angles = lengths[longest], np.arctan2(edges[longest, 1], edges[longest, 0])
    trials = np.append(0.0, (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4)
    following = (np.abs(np.sin(2 * (trials[:, None] - angles))) < 2e-3) @ lengths
    angle = float(trials[np.argmax(following > 0.999 * following.max())])
    if angle == 0:
        return IDENTITY
    return Transform(x=(math.cos(angle), math.sin(angle), 0.0), y=(-math.sin(angle), math.cos(angle), 0.0))


def moved(figure: BaseGeometry, transform: Transform) -> BaseGeometry:
    """A figure in the xy plane, transformed and then projected back onto that plane."""
    matrix = np.array([transform.x[:2], transform.y[:2]])
    return shapely.transform(figure, lambda points: points @ matrix + transform.origin[:2])


def fused(figures: list[BaseGeometry], gap: float = 2 * SEAM) -> BaseGeometry:
    """The union, with the gaps between the pieces closed up to this width."""
    if len(figures) == 1:
        return figures[0]
    grown = shapely.buffer(figures, gap / 2, join_style="mitre")
    return shapely.union_all(grown).buffer(-gap / 2, join_style="mitre").simplify(1e-3)
