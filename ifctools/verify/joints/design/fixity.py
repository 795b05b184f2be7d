"""What the structure assumes of each member end, and whether a detail is as stiff as that."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from checks.core.questions import Code
from checks.en1993_1_8 import bases
from checks.en1993_1_8.classification import RIGID_BRACED, RIGID_UNBRACED
from checks.joints import JointOutcome
from checks.steel import E
from ifctools.geometry.vectors import MOSTLY_ALONG
from ifctools.joints.connection import Connection
from ifctools.joints.design.catalogue import PINNED_KINDS
from ifctools.joints.design.ends import Key
from ifctools.joints.face import SIDES, Tip
from ifctools.joints.recognition import Connections
from ifctools.model.end_joint import EndJoint
from ifctools.structure.modelling.supports import ROUGH_SNAP
from ifctools.structure.structural_model import StructuralModel

_LIKE_THE_SPRING = 1.25  # the ratio, either way, within which a stiffness is that of the analysis
_BENDING_Y = 4


class Fixity(NamedTuple):
    """About the member's y, in Nmm/rad. `ground` is that of a support at the end, if there is one."""

    Sj: float
    ground: float | None


class Shortfall(NamedTuple):
    """`size` is 1 for a joint that is rigid in a braced frame only, and otherwise 2."""

    size: int
    text: str


def stated_ends(connections: Connections) -> Iterator[tuple[Key, EndJoint]]:
    """A rule that names a kind, and leaves its sizes to be chosen, says whether the end is pinned."""
    for joint in connections.found:
        pinned, codes = PINNED_KINDS.get(joint.kind), {point.code for point in joint.open_points}
        if pinned is None or joint.detail or joint.parts or codes != {Code.NO_DETAIL}:
            continue
        if connections.context.said_of(joint.tip, [joint.support]).values.design:
            yield from ((end, EndJoint(joint.kind, pinned, None if pinned else math.inf)) for end in joint.ends)


def fixities(structure: StructuralModel) -> dict[Key, Fixity]:
    """Of the stop that is nearest to each end."""
    stops, found = structure.stops, {}
    lengths = np.array([member.length for member in structure.members])[stops.member]
    for side, distance in zip(SIDES, (stops.x, lengths - stops.x), strict=True):
        for stop in np.argsort(-distance, kind="stable").tolist():
            if stops.end[stop]:
                i, held = stops.member[stop], structure.supports[stops.node[stop]]
                about_y = held[3:][np.abs(structure.axes[i, 1]) > MOSTLY_ALONG / 2]
                ground = float(about_y.max()) if held.any() and distance[stop] <= ROUGH_SNAP else None
                Sj = 0.0 if structure.truss[i] or structure.one_way[i] else float(stops.fixity[stop, _BENDING_Y])
                found[structure.members[i].id, side] = Fixity(Sj, ground)
    return found


def shortfall(joint: Connection, outcome: JointOutcome, Sj: float, span: float, *, may_sway: bool) -> Shortfall | None:
    """None if the detail suits the stiffness `Sj`, or has no rule for its own."""
    own = float(outcome.facts.get("Sj_ini_kNm_per_rad") or 0.0) * 1e6
    if not (own and Sj):
        return None
    start = f"the proposed detail has Sj,ini = {own / 1e6:.0f} kNm/rad"
    if math.isfinite(Sj):
        like = 1 / _LIKE_THE_SPRING <= own / Sj <= _LIKE_THE_SPRING
        return None if like else Shortfall(2, f"{start}, and the structure has {Sj / 1e6:.0f} kNm/rad there")
    k = own * span / (E * _inertia(joint.tip, joint.face.turned))
    if k >= (RIGID_BRACED if not may_sway else bases.RIGID if joint.on_ground else RIGID_UNBRACED):
        return None
    how = "rigid only in a braced frame" if k >= RIGID_BRACED else "not rigid"
    return Shortfall(1 if k >= RIGID_BRACED else 2, f"{start}, which is {how}, and the structure is rigid there")


def _inertia(tip: Tip, turned: bool) -> float:
    return tip.section.Iz if turned else tip.section.Iy
