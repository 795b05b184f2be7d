"""The body of a slab, wall or footing as a few prisms."""

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.transform import Transform, frame_along
from ifctools.geometry.vectors import Z
from ifctools.ifc.shapes.mesh import Mesh
from ifctools.ifc.shapes.solids import Piece, Pieces, Prism, Slicer, is_rigid
from ifctools.model.building import Block

MOST_PIECES = 50  # a body of more is measured as one
MOST_PLANES = 40  # of a folded or curved roof
DEEPEST_PROFILE = 450.0  # mm: of a ribbed or hollow deck
SMALLEST_FACE = 2500.0  # mm²
_PLAIN = 0.8  # of a plain panel's surface looks along its normal, its edges apart
_STEPS = 3  # slices of a body that is no panel, such as a stepped footing


def blocks_of(pieces: Pieces, *, covering: bool) -> tuple[Block, ...]:
    """`pieces` are in the world. A `covering` is a slab or sheeting, whose ribs and cores are filled in."""
    groups = [pieces] if len(pieces) > MOST_PIECES else [(piece,) for piece in pieces]
    return tuple(block for group in groups for block in _blocks(group, covering) if block.face.area > SMALLEST_FACE)


def _blocks(pieces: Pieces, covering: bool) -> list[Block]:
    if len(pieces) == 1 and (plain := _uncut_prism(pieces[0], covering)):
        return plain
    mesh = Mesh.joined([piece.uncut_mesh() for piece in pieces])
    normal = _broadest(mesh)
    heights = mesh.vertices @ normal
    low, high = float(heights.min()), float(heights.max())
    looking = np.abs(mesh.area_vectors @ normal)
    outer = np.abs(np.abs(mesh.face_points @ normal - (low + high) / 2) - (high - low) / 2) < 1
    if looking[outer & (looking > 0.999 * mesh.areas)].sum() > _PLAIN * looking.sum() and not covering:
        return _slices(pieces, normal, low, high, 1)
    if not covering:
        return _slices(pieces, Z, float(mesh.vertices[:, 2].min()), float(mesh.vertices[:, 2].max()), _STEPS)
    plain = _slices(pieces, normal, low, high, 1)
    if sum(block.face.area for block in plain) > _PLAIN * looking.sum() / 2:
        return plain
    return _filled(mesh, pieces, normal) if high - low <= DEEPEST_PROFILE else _folded(mesh)


def _uncut_prism(piece: Piece, covering: bool) -> list[Block]:
    solid = piece.solid
    if not isinstance(solid, Prism) or piece.planes or piece.voids or not is_rigid(piece.place):
        return []
    if covering and solid.depth > solid.outline.area / solid.outline.size:
        return []
    frame = piece.place.of(Transform(origin=(0.0, 0.0, solid.depth / 2)))
    return [Block(frame, face, solid.depth) for face in shapely.get_parts(solid.outline.figure)]


def _broadest(mesh: Mesh) -> Vec:
    """Of the normals of its largest faces, the one along which it looks largest."""
    normals = mesh.normals[np.argsort(-mesh.areas)[:MOST_PLANES]]
    normal = normals[np.abs(mesh.area_vectors @ normals.T).sum(axis=0).argmax()]
    return vec(-normal if normal[2] < 0 else normal)


def _level(normal: Vec, height: float) -> Transform:
    return frame_along(normal, vec(np.multiply(normal, height)))


def _slices(pieces: Pieces, normal: Vec, low: float, high: float, count: int) -> list[Block]:
    back, step = frame_along(normal).inverse(), (high - low) / count
    slicer = Slicer([piece.moved(back) for piece in pieces])
    middles = (low + step * (np.arange(count) + 0.5)).tolist()
    faces = [(z, face) for z in middles for face in shapely.get_parts(slicer.at(z - 1e-3 * step))]
    return [Block(_level(normal, z), face, step) for z, face in faces]


def _filled(mesh: Mesh, pieces: Pieces, normal: Vec) -> list[Block]:
    heights = mesh.vertices @ normal
    frame = _level(normal, float(heights.min() + heights.max()) / 2)
    face = _shadow(mesh.vertices, frame)
    for void in (void.uncut_mesh().vertices for piece in pieces for void in piece.voids):
        if np.ptp(void @ normal) >= np.ptp(heights) - 1:
            face = face.difference(_shadow(void, frame))
    return [Block(frame, part, float(np.ptp(heights))) for part in shapely.get_parts(face)]


def _shadow(points: Floats, frame: Transform) -> shapely.Polygon:
    return shapely.multipoints(frame.inverse().points(points)[:, :2]).convex_hull


def _folded(mesh: Mesh) -> list[Block]:
    """A block for each pair of parallel planes."""
    normals = mesh.normals * np.where(mesh.normals[:, 2:] < 0, -1, 1)
    _, plane = np.unique(normals.round(2) + 0.0, axis=0, return_inverse=True)
    areas, blocks = np.bincount(plane, mesh.areas), []
    for number in np.argsort(-areas)[:MOST_PLANES]:
        normal = vec(normals[np.where(plane == number, mesh.areas, 0).argmax()])
        points = mesh.vertices[mesh.tails[plane[mesh.faces] == number]]
        heights = points @ normal
        if 0 < np.ptp(heights) <= DEEPEST_PROFILE and normal[2] > 0.1:
            frame = _level(normal, float(heights.min() + heights.max()) / 2)
            blocks.append(Block(frame, _shadow(points, frame), float(np.ptp(heights))))
    return blocks
