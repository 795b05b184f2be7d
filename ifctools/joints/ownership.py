"""Which joint owns each part. That can be decided only once every joint is known."""

import math
from collections.abc import Container, Sequence

import numpy as np

from ifctools.geometry.vectors import row_dot
from ifctools.joints.connection import Connection
from ifctools.joints.questions import differs
from ifctools.joints.scene import HARDWARE, USUAL_BOLT
from ifctools.model.elements import BoltGroup, Part, PlatePart

_LONGEST_GRIP = 250.0  # mm from a point on a bolt to its nut
_LARGEST_WASHER = 60.0  # mm from the centre of a washer plate to its corners
_PAST_THE_SHANK = 25.0  # mm by which a nut or a washer may lie beyond its bolt's length


def share_parts(joints: Sequence[Connection], parts: Sequence[Part]) -> None:
    """Each part ends up in one joint at most. One that two joints use goes to the first."""
    owner = {part.id: joint for joint in reversed(joints) for part in joint.parts}
    owner |= _hardware(joints, [part for part in parts if part.id not in owner and _is_hardware(part)])
    for joint in joints:
        if strays := _names(joint.strays, owner):
            joint.ask(differs(f"the joint has parts that no rule covers, and is checked without them ({strays})"))
            joint.complete = False
        if extras := _names(joint.extras, owner):
            joint.assumptions.append(f"parts on the column that no rule counts are left out ({extras})")
    for joint in joints:
        for part in (*joint.strays, *joint.extras):
            owner.setdefault(part.id, joint)
        joint.parts = []
    for part in parts:
        if part.id in owner:
            owner[part.id].parts.append(part)


def _names(parts: Sequence[Part], owned: Container[str]) -> str:
    """Of those that no joint owns."""
    return ", ".join(sorted({part.name or part.role for part in parts if part.id not in owned}))


def _is_hardware(part: Part) -> bool:
    if not math.isfinite(sum(part.centre)):
        return False
    if isinstance(part, BoltGroup):
        return not part.holes_only and len(part.positions) == 1
    if isinstance(part, PlatePart):
        return max(math.hypot(*corner) for corner in part.outline) < _LARGEST_WASHER
    return part.role in HARDWARE


def _hardware(joints: Sequence[Connection], free: Sequence[Part]) -> dict[str, Connection]:
    """Nuts, washers, washer plates and doubled bolts, each with the joint of the nearest bolt that it sits on."""
    from scipy.spatial import cKDTree

    used = [(part, joint) for joint in joints for part in joint.parts if isinstance(part, BoltGroup)]
    bolts = [(at, group, joint) for group, joint in used for at in group.positions if math.isfinite(sum(at))]
    if not (free and bolts):
        return {}
    positions, groups, owners = zip(*bolts, strict=True)
    points, centres = np.array(positions), np.array([part.centre for part in free])
    near = cKDTree(centres).sparse_distance_matrix(cKDTree(points), _LONGEST_GRIP, output_type="ndarray")
    near = near[np.argsort(-near["v"], kind="stable")]
    i, j = near["i"], near["j"]
    table = np.array([(group.diameter, group.length or USUAL_BOLT, *group.direction) for group in groups])[j]
    diameter, length, lengthwise = table[:, 0], table[:, 1], row_dot(centres[i] - points[j], table[:, 2:])
    on_axis = (near["v"] ** 2 - lengthwise**2 < (diameter / 2) ** 2) & (np.abs(lengthwise) < length + _PAST_THE_SHANK)
    return {free[part].id: owners[bolt] for part, bolt in zip(i[on_axis], j[on_axis], strict=True)}
