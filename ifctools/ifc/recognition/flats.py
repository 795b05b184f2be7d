"""Recognise a flat plate, whatever kind of body it has."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from checks.sections.section import Ring
from ifctools.geometry.transform import Transform, frame_along, simplest
from ifctools.ifc.recognition.directions import broadside
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.outlines import QUARTER_TURN, Outline, edge_axes, moved
from ifctools.ifc.shapes.solids import Pieces, Prism, Slicer, Sweep, all_moved

_THICKEST = 0.6  # of the width


@dataclass(frozen=True)
class Flat:
    """`frame` is at the middle of the bounding rectangle, with x along its length and z along the normal."""

    frame: Transform
    face: shapely.Polygon  # in the mid-plane
    length: float
    width: float
    thickness: float

    @cached_property
    def rings(self) -> tuple[Ring, ...]:
        """The outer boundary, anticlockwise, and then the holes; without their closing points."""
        return tuple(tuple((x, y) for x, y in (ring.round(3) + 0.0).tolist()) for ring in Outline(self.face).rings)


def as_flat(pieces: Pieces) -> Flat | None:
    if len(pieces) == 1 and _is_profiled(pieces[0].solid):
        return None
    mesh = Mesh.joined([piece.uncut_mesh() for piece in pieces])
    frame = simplest(frame_along(broadside(mesh)))
    heights = mesh.vertices @ frame.z
    low, high = float(heights.min()), float(heights.max())
    if not _has_two_sides(mesh, frame, low, high):
        return None
    regions = shapely.get_parts(Slicer(all_moved(pieces, frame.inverse())).at(low + 0.499 * (high - low)))
    face = max(regions, key=shapely.area, default=None)
    if face is None or face.is_empty or face.area < 0.6 * shapely.area(regions).sum():
        return None
    axes = _bounding_axes(face)
    face = moved(face, axes.inverse())
    _, _, half_length, half_width = face.bounds
    if not 0 < high - low <= _THICKEST * 2 * half_width:
        return None
    middle = frame.of(Transform(origin=(0.0, 0.0, (low + high) / 2))).of(axes)
    return Flat(middle, face, 2 * half_length, 2 * half_width, high - low)


def _is_profiled(solid: Prism | Sweep | Mesh) -> bool:
    """Spares the common case, a rolled section, from being meshed."""
    return isinstance(solid, Prism) and solid.depth > solid.outline.size and not solid.outline.is_convex


def _has_two_sides(mesh: Mesh, frame: Transform, low: float, high: float) -> bool:
    """Whether the faces that look along the normal all lie on the two outer planes, about half on each."""
    areas = np.abs(mesh.area_vectors @ frame.z)
    heights, margin = mesh.face_points @ frame.z, 0.1 + 0.02 * (high - low)
    level = np.abs(mesh.normals @ frame.z) > 0.9998
    shares = [areas[level & (np.abs(heights - side) < margin)].sum() / areas.sum() for side in (low, high)]
    return min(shares) > 0.35 and sum(shares) > 0.85


def _bounding_axes(face: shapely.Polygon) -> Transform:
    axes = edge_axes(face)
    left, bottom, right, top = moved(face, axes.inverse()).bounds
    axes = axes.of(Transform(origin=((left + right) / 2, (bottom + top) / 2, 0.0)))
    return axes.of(QUARTER_TURN) if top - bottom > right - left + 1e-6 else axes
