"""Plane figures: the cross-sections of members and the faces of plates, in mm."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.sections.geometry.polygons import SEAM, joined, main_direction, rings_of
from ifctools.geometry.transform import IDENTITY, Transform

_PARALLEL = 1e-3  # rad
_CONVEX = 0.97  # of the convex hull's area
_COLLINEAR = 1e-3  # mm
QUARTER_TURN = Transform(x=(0.0, 1.0, 0.0), y=(-1.0, 0.0, 0.0))


@dataclass(frozen=True, eq=False)
class Outline:
    """A plane figure, hashed by identity so that what is derived from it can be cached."""

    figure: BaseGeometry

    @cached_property
    def rings(self) -> list[Floats]:
        """Without their closing points: outer boundaries anticlockwise, voids clockwise."""
        return rings_of(self.figure)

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
    def wall(self) -> float:
        """The mean thickness, if it is thin-walled."""
        return 2 * self.area / float(self.figure.length)

    @cached_property
    def is_convex(self) -> bool:
        return self.area > _CONVEX * self.figure.convex_hull.area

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
    angle = main_direction((points[1:] - points[:-1])[ring[1:] == ring[:-1]], _PARALLEL)
    if angle == 0:
        return IDENTITY
    return Transform(x=(math.cos(angle), math.sin(angle), 0.0), y=(-math.sin(angle), math.cos(angle), 0.0))


def moved(figure: BaseGeometry, transform: Transform) -> BaseGeometry:
    """A figure in the xy plane, transformed and then projected back onto that plane."""
    matrix = np.array([transform.x[:2], transform.y[:2]])
    return shapely.transform(figure, lambda points: points @ matrix + transform.origin[:2])


def fused(figures: list[BaseGeometry], gap: float = 2 * SEAM) -> BaseGeometry:
    return figures[0] if len(figures) == 1 else joined(figures, gap).simplify(_COLLINEAR)
