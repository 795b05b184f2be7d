"""Torsion constants of any outline, by six-node triangles.

It comes from Prandtl's stress function, which can only underestimate it. Iw and the shear centre (Trefftz's) come
from St Venant's warping function on the same mesh.
"""

from typing import Any

import numpy as np
import shapely

from checks.core.arrays import Floats, Ints
from checks.sections.geometry.torsion import Torsion

_SEGMENTS = 160  # along the whole boundary, at most
_FEWEST_TRIANGLES = 400
_SIDES = np.array([[0, 1], [1, 2], [2, 0]])
_MIDPOINTS = np.array([[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]])  # exact for quadratics
# ∫ Ni Nj dA over a triangle of unit area: corners first, then the middles of _SIDES.
_OPPOSITE = np.eye(3)[[1, 2, 0]]  # by corner, the side that faces it
_MASS = np.block([[7 * np.eye(3) - 1, -4 * _OPPOSITE], [-4 * _OPPOSITE.T, 16 * np.eye(3) + 16]]) / 180


def _with_midpoints(points: Floats, triangles: Ints) -> tuple[Floats, Ints, Ints]:
    """Points, six-node triangles, and the boundary as rows of (end, end, middle)."""
    pairs = np.sort(triangles[:, _SIDES].reshape(-1, 2), axis=1)
    keys, index, uses = np.unique(pairs @ (len(points), 1), return_inverse=True, return_counts=True)
    ends = np.column_stack(np.divmod(keys, len(points)))
    boundary = np.column_stack([ends, len(points) + np.arange(len(keys))])[uses == 1]
    elements = np.hstack([triangles, len(points) + index.reshape(-1, 3)])
    return np.vstack([points, points[ends].mean(axis=1)]), elements, boundary


def _mesh(polygon: shapely.Polygon) -> tuple[Floats, Ints, Ints]:
    spacing = max(polygon.length / _SEGMENTS, polygon.area / polygon.length)
    pieces = shapely.constrained_delaunay_triangles(shapely.segmentize(polygon, spacing))
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    # Points along a sloping edge are not quite in line, and can make triangles of no area.
    corners = corners[shapely.area(shapely.get_parts(pieces)) > 1e-7 * shapely.length(shapely.get_parts(pieces)) ** 2]
    unique, index = np.unique(corners @ (1, 1j), return_inverse=True)
    points, elements, boundary = _with_midpoints(np.column_stack([unique.real, unique.imag]), index.reshape(-1, 3))
    while len(elements) < _FEWEST_TRIANGLES:
        quarters = elements[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]].reshape(-1, 3)
        points, elements, boundary = _with_midpoints(points, quarters)
    return points, elements, boundary


def _gradients(corners: Floats) -> tuple[Floats, Floats]:
    """Areas, and gradients by triangle, midpoint, shape function and direction."""
    opposite = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
    twice_area = opposite[:, 0, 0] * opposite[:, 1, 1] - opposite[:, 0, 1] * opposite[:, 1, 0]
    linear = opposite[:, :, ::-1] * (-1, 1) / twice_area[:, None, None]
    by_coordinate = np.zeros((3, 6, 3))
    for k, (i, j) in enumerate(_SIDES):
        by_coordinate[:, k, k] = 4 * _MIDPOINTS[:, k] - 1
        by_coordinate[:, 3 + k, i] = 4 * _MIDPOINTS[:, j]
        by_coordinate[:, 3 + k, j] = 4 * _MIDPOINTS[:, i]
    return np.abs(twice_area) / 2, by_coordinate @ linear[:, None]


def _solve(stiffness: Floats, unknown: Ints, load: Floats) -> Floats:
    """`unknown` numbers each triangle's nodes; unknown 0 is held at zero."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    stiffness = stiffness * (1 + 1e-13 * np.eye(6))  # so that a speck which the mesh cut loose is no mechanism
    rows, columns = np.repeat(unknown, 6, axis=1).ravel(), np.tile(unknown, 6).ravel()
    matrix: Any = coo_array((stiffness.ravel(), (rows, columns))).tocsc()
    return np.concatenate([[0.0], spsolve(matrix[1:, 1:], load[1:])])


def _stress_unknowns(polygon: shapely.Polygon, points: Floats, boundary: Ints) -> Ints:
    """The stress function is zero on the outer boundary and has one value round each void."""
    rings = shapely.get_rings(polygon)
    on_ring = shapely.distance(shapely.points(points[boundary[:, 2]])[:, None], rings).argmin(axis=1)
    labels = len(rings) + np.arange(len(points))
    labels[boundary] = on_ring[:, None]
    return np.unique(labels, return_inverse=True)[1]


def solve_torsion(polygon: shapely.Polygon) -> Torsion:
    """`Wt` is from the highest stress in the mesh, so a re-entrant corner lowers it."""
    points, elements, boundary = _mesh(polygon)
    area, gradients = _gradients(points[elements[:, :3]])
    stiffness = np.einsum("tqid,tqjd->tij", gradients, gradients, optimize=True) * (area / 3)[:, None, None]

    unknown = _stress_unknowns(polygon, points, boundary)[elements]
    load = np.bincount(unknown[:, 3:].ravel(), np.repeat(2 * area / 3, 3), minlength=unknown.max() + 1).astype(float)
    load[1 : 1 + len(polygon.interiors)] += [2 * shapely.Polygon(void).area for void in polygon.interiors]
    stress_function = _solve(stiffness, unknown, load)
    It = float(load @ stress_function)
    peak = np.linalg.norm(np.einsum("tqid,ti->tqd", gradients, stress_function[unknown]), axis=2).max()

    swirl = points[elements[:, 3:]][:, :, ::-1] * (1, -1)
    share = np.einsum("tqid,tqd->ti", gradients, swirl) * (area / 3)[:, None]
    warping = _solve(stiffness, elements, np.bincount(elements.ravel(), share.ravel()).astype(float))
    # What a rigid movement of the section leaves of the warping is the warping about the shear centre.
    fields = np.column_stack([np.ones(len(points)), points, warping])[elements]
    products = np.einsum("t,tia,tib->ab", area, fields, _MASS @ fields, optimize=True)
    rigid = np.linalg.solve(products[:3, :3], products[:3, 3])
    Iw = max(float(products[3, 3] - rigid @ products[:3, 3]), 0.0)
    return Torsion(It, Iw, It / float(peak), float(-rigid[2]), float(rigid[1]))
