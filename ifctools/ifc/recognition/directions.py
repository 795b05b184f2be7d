"""The directions that a shape singles out: the length of a bar, the normal of a plate, the axis of a bolt."""

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, vec
from ifctools.ifc.shapes.mesh import Mesh

_TRIALS = 48
_PARALLEL = 0.02  # radians


def _commonest(vectors: Floats) -> Floats:
    """Unit vectors in the directions along which the greatest total length of the vectors lies."""
    lengths = np.sqrt((vectors**2).sum(axis=1))
    order = np.argsort(-lengths, kind="stable")
    order = order[lengths[order] > 1e-9]
    if not len(order):
        raise Unreadable("its body has no extent")
    units, lengths = vectors[order] / lengths[order, None], lengths[order]
    units *= np.where(units @ (0.31, 0.57, 0.76) < 0, -1, 1)[:, None]
    _, first, group = np.unique((units * 2000).round() @ (1, 2**13, 2**26), return_index=True, return_inverse=True)
    return units[first[np.argsort(-np.bincount(group, lengths), kind="stable")[:_TRIALS]]]


def _tidied(direction: Floats) -> Vec:
    direction = np.where(np.abs(direction) < 1e-7, 0.0, direction)
    return vec(direction / np.linalg.norm(direction))


def lengthwise(mesh: Mesh) -> Vec:
    """The direction in which the faces show the least area. For a bar, however short or cut, that is its length."""
    trials = _commonest(mesh.vertices[mesh.heads] - mesh.vertices[mesh.tails])
    best = trials[np.abs(mesh.area_vectors @ trials.T).sum(axis=0).argmin()]
    sides = np.abs(mesh.normals @ best) < 1e-3
    moments, axes = np.linalg.eigh(mesh.area_vectors[sides].T @ mesh.normals[sides])
    if moments[1] > 1e-3 * moments[2] > 0:  # averages out the rounding of single vertices
        best = axes[:, 0] * np.sign(axes[:, 0] @ best)
    return _tidied(best)


def broadside(mesh: Mesh) -> Vec:
    """The normal that the greatest area of faces shares."""
    trials = _commonest(mesh.area_vectors)
    facing = np.abs(mesh.normals @ trials.T) > 1 - _PARALLEL**2 / 2
    best = int((mesh.areas @ facing).argmax())
    vectors = mesh.area_vectors[facing[:, best]]
    return _tidied(np.sign(vectors @ trials[best]) @ vectors)


def turning_axis(mesh: Mesh) -> Vec:
    """The direction to which the most faces are parallel or normal: the axis of a cylinder, a nut or a bolt."""
    trials = np.concatenate([_commonest(mesh.area_vectors), [lengthwise(mesh)]])
    cosines = np.abs(mesh.normals @ trials.T)
    square = (cosines < _PARALLEL) | (cosines > 1 - _PARALLEL**2 / 2)
    scores = mesh.areas @ square
    return _tidied(trials[-1] if scores[-1] > 0.999 * scores.max() else trials[scores.argmax()])
