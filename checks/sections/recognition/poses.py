"""Cleaning an outline, and turning it so that its edges run along the axes."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.sections.geometry import polygons
from checks.sections.geometry.built_up import Outline
from checks.sections.geometry.properties import require, require_sizes

_SPECK = 1.0  # mm²: smaller voids and pieces are artefacts
_COLLINEAR = 0.005  # mm
_PARALLEL = math.radians(0.75)


def cleaned(outline: Outline) -> Outline:
    """Valid, with touching pieces joined and without specks or points along straight edges."""
    points = shapely.get_coordinates(outline)
    require(len(points) > 3 and bool(np.isfinite(points).all()), "cross-section", "the outline is empty or not finite")
    require_sizes("cross-section", extent=float(np.ptp(points, axis=0).max()))
    if outline.geom_type != "Polygon" or not outline.is_valid:
        pieces = shapely.make_valid(shapely.get_parts(outline), method="structure", keep_collapsed=False)
        outline = polygons.joined(pieces, polygons.SEAM)
    if outline.geom_type != "Polygon" or shapely.get_num_interior_rings(outline):
        solids = [
            shapely.Polygon(piece.exterior, [void for void in piece.interiors if shapely.Polygon(void).area > _SPECK])
            for piece in shapely.get_parts(outline)
            if piece.area > _SPECK
        ]
        outline = solids[0] if len(solids) == 1 else shapely.MultiPolygon(solids)
    require(outline.area > _SPECK, "cross-section", "the outline has no area")
    return outline.simplify(_COLLINEAR)


def _edge_direction(rings: list[Floats]) -> float:
    """The main direction, averaged over the edges that follow it, since a mesh's are noisy."""
    y1, z1, y2, z2 = polygons.edges(rings)
    main = polygons.main_direction(np.column_stack([y2 - y1, z2 - z1]), _PARALLEL)
    folded = np.exp(4j * np.arctan2(z2 - z1, y2 - y1))
    parallel = np.abs(folded - cmath.exp(4j * main)) < 4 * _PARALLEL
    angle = cmath.phase(complex(folded[parallel] @ np.hypot(y2 - y1, z2 - z1)[parallel] ** 2)) / 4
    return angle if abs(angle) > 1e-7 else 0.0


@dataclass(frozen=True, slots=True)
class Pose:
    """An outline seen in the axes `y` and `z`, which are directions in its own plane."""

    y: complex
    z: complex

    def rings(self, rings: list[Floats]) -> list[Floats]:
        """In these axes, with the middle of the bounding box as origin."""
        turned = [ring @ self._matrix() for ring in rings]
        points = np.concatenate(turned)
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        return [ring - middle for ring in turned]

    def outline(self, outline: Outline) -> Outline:
        """In these axes, about the same origin."""
        return shapely.transform(outline, lambda points: points @ self._matrix())

    def _matrix(self) -> Floats:
        return np.array([[self.y.real, self.z.real], [self.y.imag, self.z.imag]])


AS_GIVEN = Pose(1, 1j)


def poses(rings: list[Floats]) -> list[Pose]:
    """The four turns and their mirror images: z nearest the outline's second axis first, right-handed before left."""
    up = 1j * cmath.exp(1j * _edge_direction(rings))
    return [Pose(hand * z / 1j, z) for z in (up, -1j * up, 1j * up, -up) for hand in (1, -1)]


def boxed(outline: Outline) -> Outline:
    """About the middle of its bounding box."""
    left, bottom, right, top = outline.bounds
    return shapely.transform(outline, lambda points: points - ((left + right) / 2, (bottom + top) / 2))
