"""Joints that are found one by one, and count on the same concrete or the same stretch of steel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from checks.joints import ColumnBaseJoint, GussetJoint
from ifctools.joints.connection import Connection, Guess
from ifctools.joints.face import FIT, MISFIT, size
from ifctools.joints.questions import OTHER_MEANS

_FAR = 4000.0  # mm, beyond which two joints have nothing in common
_SHARED_CONCRETE = OpenPoint(
    Code.NOT_COVERED, f"another base stands close by, and the concrete up to midway would not do: {OTHER_MEANS}"
)


def share_ground(joints: Sequence[Connection]) -> None:
    for joint, other in _close([joint for joint in joints if isinstance(joint.detail, ColumnBaseJoint)]):
        _divide_footing(joint, other)
    for joint, other in _close([j for j in joints if isinstance(j.detail, GussetJoint) and not j.parts]):
        _join_gussets(joint, other)


def _close(joints: Sequence[Connection]) -> Iterator[tuple[Connection, Connection]]:
    """Each pair, both ways round."""
    if len(joints) > 1:
        from scipy.spatial import cKDTree

        for i, j in sorted(cKDTree([joint.face.origin for joint in joints]).query_pairs(_FAR)):
            yield from ((joints[i], joints[j]), (joints[j], joints[i]))


def _plate(base: ColumnBaseJoint) -> Floats:
    """Its sides along z and y."""
    return np.array([base.plate.top - base.plate.bottom, base.plate.width])


def _used(base: ColumnBaseJoint) -> Floats:
    """The sides of the concrete that its bearing spreads to, or that the cones of its anchors take in."""
    anchors = base.anchors
    cones = 2 * np.array([max(anchors.levels), max(anchors.lines)]) + 3 * (anchors.embedment or 0.0)
    return np.asarray(np.minimum(np.maximum(3 * _plate(base), cones), (base.footing.size or (0.0, 0.0))[:2]))


def _divide_footing(joint: Connection, other: Connection) -> None:
    """An edge midway between the plates is on the safe side for both."""
    base, theirs = joint.detail, other.detail
    assert isinstance(base, ColumnBaseJoint)
    assert isinstance(theirs, ColumnBaseJoint)
    below, *offset = np.abs(joint.face.local(other.face.origin))[[0, 2, 1]]
    turn = np.abs(joint.face.axes[:0:-1] @ other.face.axes[:0:-1].T)
    if not base.footing.size or below > base.footing.size[2]:
        return
    if (offset >= (_used(base) + turn @ _used(theirs)) / 2 - FIT).any():
        return
    clear = offset - (_plate(base) + turn @ _plate(theirs)) / 2
    k, sides = int(clear.argmax()), list(base.footing.size)
    sides[k] = min(sides[k], size(float(_plate(base)[k] + max(clear[k], 0.0))))
    joint.detail = replace(base, footing=replace(base.footing, size=(sides[0], sides[1], sides[2])))
    if (guess := Guess(_SHARED_CONCRETE, ("concrete_bearing", "anchorage"))) not in joint.guesses:
        joint.guesses.append(guess)
        joint.assumptions.append("another base stands close by, and the footing is counted up to midway")


def _edge(joint: Connection) -> tuple[Floats, float]:
    """The middle and the length of the edge of a gusset that a rule describes."""
    assert isinstance(joint.detail, GussetJoint)
    edge = joint.detail.gusset.edges[0]
    return joint.face.origin + joint.tip.away * (edge.start[0] + edge.end[0]) / 2, edge.length


def _join_gussets(joint: Connection, other: Connection) -> None:
    """Two whose edges overlap can only be built as one plate."""
    (here, length), (there, theirs), detail = _edge(joint), _edge(other), joint.detail
    assert isinstance(detail, GussetJoint)
    along, *aside = np.abs(joint.support.axes @ (there - here))
    if joint.support.id == other.support.id and along < (length + theirs) / 2 - FIT and max(aside) < MISFIT:
        joint.detail = replace(detail, gusset=replace(detail.gusset, overlaps=detail.gusset.overlaps + 1))
