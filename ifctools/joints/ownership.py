"""Which joint owns each part. That can be decided only once every joint is known."""

import math
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import row_dot
from ifctools.joints.connection import Connection
from ifctools.joints.questions import differs
from ifctools.joints.scene import USUAL_BOLT
from ifctools.model.elements import BoltGroup, Part, PlatePart

_LONGEST_GRIP = 250.0  # mm from a point on a bolt to its nut
_LARGEST_WASHER = 60.0  # mm from the centre of a washer plate to its corners
_PAST_THE_SHANK = 25.0  # mm by which a nut or a washer may lie beyond its bolt's length


def share_parts(joints: Sequence[Connection], parts: Sequence[Part]) -> None:
    """Each part ends up in one joint at most. One that two joints use goes to the first."""
    owner = {part.id: joint for joint in reversed(joints) for part in joint.parts}
    for part, joint in _hardware(joints, [part for part in parts if part.id not in owner]):
        owner[part.id] = joint
    for joint in joints:
        _report_unowned(joint, owner)
    for joint in joints:
        for part in (*joint.strays, *joint.extras):
            owner.setdefault(part.id, joint)
        joint.parts = []
    for part in parts:
        if part.id in owner:
            owner[part.id].parts.append(part)


def _report_unowned(joint: Connection, owned: Container[str]) -> None:
    if strays := [part for part in joint.strays if part.id not in owned]:
        joint.ask(differs(f"the joint has parts that no rule covers, and is checked without them ({_names(strays)})"))
        joint.complete = False
    if extras := [part for part in joint.extras if part.id not in owned]:
        joint.assumptions.append(f"parts on the column that no rule counts are left out ({_names(extras)})")


def _names(parts: Sequence[Part]) -> str:
    return ", ".join(sorted({part.name or part.role for part in parts}))


def _is_hardware(part: Part) -> bool:
    if isinstance(part, BoltGroup):
        return not part.holes_only and len(part.positions) == 1
    if isinstance(part, PlatePart):
        return max(math.hypot(*corner) for corner in part.outline) < _LARGEST_WASHER
    return part.role in ("nut", "washer")


class _Bolt(NamedTuple):
    position: Vec
    group: BoltGroup
    joint: Connection


def _bolts(joints: Sequence[Connection]) -> Iterator[_Bolt]:
    for joint in joints:
        for group in (part for part in joint.parts if isinstance(part, BoltGroup)):
            yield from (_Bolt(at, group, joint) for at in group.positions if math.isfinite(sum(at)))


def _hardware(joints: Sequence[Connection], free: Sequence[Part]) -> list[tuple[Part, Connection]]:
    """Nuts, washers, washer plates and doubled bolts, each with the joint of the nearest bolt that it sits on."""
    from scipy.spatial import cKDTree

    free = [part for part in free if _is_hardware(part) and math.isfinite(sum(part.centre))]
    bolts = list(_bolts(joints))
    if not (free and bolts):
        return []
    points, centres = np.array([bolt.position for bolt in bolts]), np.array([part.centre for part in free])
    near = cKDTree(centres).sparse_distance_matrix(cKDTree(points), _LONGEST_GRIP, output_type="ndarray")
    near = near[np.argsort(-near["v"], kind="stable")]
    i, j = near["i"], near["j"]
    lengthwise = row_dot(centres[i] - points[j], np.array([bolt.group.direction for bolt in bolts])[j])
    diameter, length = np.array([(bolt.group.diameter, bolt.group.length or USUAL_BOLT) for bolt in bolts])[j].T
    on_axis = (near["v"] ** 2 - lengthwise**2 < (diameter / 2) ** 2) & (np.abs(lengthwise) < length + _PAST_THE_SHANK)
    nearest = dict(zip(i[on_axis].tolist(), j[on_axis].tolist(), strict=True))
    return [(free[part], bolts[bolt].joint) for part, bolt in nearest.items()]
