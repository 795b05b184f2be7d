"""How far the face of a support reaches around a joint."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from checks.core.questions import Answer, Code, OpenPoint
from ifctools.joints.face import FIT, MISFIT, SIDES, Surface, Tip, size
from ifctools.joints.questions import Target
from ifctools.joints.specification import Specification
from ifctools.model.elements import Member

_EDGE_ZONE = 150.0  # mm beyond a plate, past which a free edge changes no resistance
_IN_LINE = -math.cos(math.radians(25))  # the cosine between two lengths of one support, as they leave their joint
EXTENDED = "the support ends within the joint in the model, and is taken to reach past its parts"


class Extent(NamedTuple):
    """As in `checks.joints.Support`. What is too far away to matter is infinite, so that like joints are equal."""

    top: float
    bottom: float
    side: float


def continues(tip: Tip, others: Iterable[Member]) -> Tip | None:
    """The end of another member that butts against this one."""
    for other in others:
        for side, point in zip(SIDES, (other.start, other.end), strict=True):
            if other is not tip.member and other.section and math.dist(point, tip.point) <= MISFIT:
                return Tip(other, side)
    return None


def may_extend(spec: Specification, surface: Surface) -> bool:
    """Members that are drawn into each other, to their node, do not show where the steel ends. Parts always do."""
    if spec.joint.parts:
        return False
    to_node = float((surface.point - spec.joint.tip.point) @ surface.normal) > FIT
    return to_node if spec.given.support_extended is None else spec.given.support_extended


def short_support(spec: Specification) -> OpenPoint:
    target = Target(*spec.joint.tip.key)
    return OpenPoint(
        Code.DETAIL_DIFFERS,
        "the support ends short of the joint's parts, and is checked as if it reached past them: "
        "lengthen it in the model, or set support_extended = true in the joint's rule",
        "In the model the support ends short of the parts of {n} {joint|joints}. Is it built to reach past them?",
        target.subject("short-support"),
        (Answer("Yes", (target.rule("support_extended", True),)),),
    )


def _ends(spec: Specification, surface: Surface, others: Sequence[Member], k: int) -> tuple[float, float]:
    """Along this axis of the face. The face goes on where a member of the same depth continues it."""
    face, found = spec.joint.face, []
    for tip in (Tip(surface.member, side) for side in SIDES):
        butts = (continues(tip, [other]) for other in others)
        goes_on = any(
            end and end.away @ tip.away < _IN_LINE and abs(end.section.h - tip.section.h) <= MISFIT for end in butts
        )
        sense = math.copysign(1.0, float(tip.away @ face.axes[k]))
        found.append(-sense * math.inf if goes_on else sense * float((tip.point - face.origin) @ tip.away))
    return min(found), max(found)


def _cut(found: tuple[float, float], parts: tuple[float, float], margin: float) -> tuple[float, float]:
    low, high = found
    return size(low) if low > parts[0] - margin else -math.inf, size(high) if high < parts[1] + margin else math.inf


def face_extent(
    spec: Specification, surface: Surface, others: Sequence[Member], upright: bool, parts: Extent
) -> Extent:
    """Of the surface, around the `parts` that stand on it."""
    joint, levels, sides = spec.joint, (parts.bottom, parts.top), (-parts.side, parts.side)
    lengthwise, crosswise, k = (levels, sides, 2) if upright else (sides, levels, 1)
    ends = _ends(spec, surface, others, k)
    if ends[0] > lengthwise[0] + FIT or ends[1] < lengthwise[1] - FIT:
        if may_extend(spec, surface):
            ends = min(ends[0], lengthwise[0]), max(ends[1], lengthwise[1])
            joint.assumptions.append(EXTENDED)
        elif not joint.parts:
            joint.assumptions.append("the support ends within the joint: set support_extended if it is built longer")
    nearest = surface.point + surface.along * ((joint.face.origin - surface.point) @ surface.along)
    middle = float(joint.face.local(nearest)[3 - k])
    # The rules know the tips of a flange that the beam is centred on.
    free = surface.kind == "flange" and (not upright or abs(middle) > FIT)
    edges = _cut((middle - surface.width / 2, middle + surface.width / 2), crosswise, _EDGE_ZONE if free else 0.0)
    ends = _cut(ends, lengthwise, max(_EDGE_ZONE, surface.width) if surface.section.shape == "CHS" else _EDGE_ZONE)
    (bottom, top), (left, right) = (ends, edges) if upright else (edges, ends)
    found = Extent(top, bottom, min(-left, right))
    for name, value in zip(("level of its top", "level of its bottom", "width to one side"), found, strict=True):
        if math.isfinite(value):
            spec.note(f"face of the support: {name}", value, "mm", "geometry of the members")
    return found
