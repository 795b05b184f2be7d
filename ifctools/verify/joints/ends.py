"""What each end of each member is: a joint, a support or a free end."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifctools.joints.face import SIDES
from ifctools.joints.recognition import Connections
from ifctools.model.end_joint import End
from ifctools.model.model import Model
from ifctools.structure.modelling.supports import ROUGH_SNAP
from ifctools.structure.structural_model import StructuralModel
from ifctools.verify.report import MemberResult

_WORDS = {
    (True, True): "joint on a support",
    (True, False): "joint",
    (False, True): "support",
    (False, False): "free end",
}


def _supported(structure: StructuralModel) -> Iterator[tuple[str, End]]:
    stops = structure.stops
    for stop in np.flatnonzero(structure.supports[stops.node].any(axis=1)).tolist():
        member, x = structure.members[stops.member[stop]], float(stops.x[stop])
        if min(x, member.length - x) <= ROUGH_SNAP:
            yield member.id, SIDES[2 * x > member.length]


def with_ends_named(
    members: tuple[MemberResult, ...], connections: Connections, model: Model, structure: StructuralModel | None
) -> tuple[MemberResult, ...]:
    """As the facts `at_start` and `at_end`."""
    joined = {(contact.member, contact.end) for node in model.joints for contact in node.contacts}
    joined.update(end for joint in connections.found for end in joint.ends)
    held = set(_supported(structure)) if structure else set()
    held.update(joint.tip.key for joint in connections.found if joint.on_ground)

    def facts(key: str) -> dict[str, str]:
        return {f"at_{side}": _WORDS[(key, side) in joined, (key, side) in held] for side in SIDES}

    return tuple(replace(result, facts={**result.facts, **facts(result.id)}) for result in members)
