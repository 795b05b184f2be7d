"""What the holes that are drawn in a joint's plates say about it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from checks.sections.section import Ring
from ifctools.geometry.vectors import array_cross
from ifctools.joints.connection import Connection
from ifctools.joints.face import size
from ifctools.joints.questions import differs
from ifctools.joints.scene import Fastener
from ifctools.joints.specification import SLOTTED
from ifctools.model.elements import Part, PlatePart

_MOST_CLEARANCE = 8.5  # mm: an oversize hole has 8 at most, EN 1090-2 Table 11
_LARGEST_VENT = 45.0  # mm across a hole without a bolt that is ignored, such as one for galvanising
_ROUND = 0.85  # the least ratio of the narrowest to the widest span of a round hole


@lru_cache(maxsize=1024)
def _circle(ring: Ring) -> tuple[complex, float, bool]:
    """The centre and diameter of the circle around a hole, and whether the hole is round but for its facets."""
    points = np.array(ring) @ (1, 1j)
    after = np.roll(points, -1)
    areas = (points.conj() * after).imag
    centre = complex(((points + after) * areas).sum() / (3 * areas.sum()) if areas.sum() else points.mean())
    radius = float(np.abs(points - centre).max())
    spans = np.ptp((points * np.exp(1j * np.radians(np.arange(0, 180, 15)))[:, None]).real, axis=1)
    return centre, 2 * radius, bool(spans.min() > _ROUND * spans.max())


def widest_hole(joint: Connection, plates: Iterable[Part], bolts: Sequence[Fastener]) -> float | None:
    """Of the round holes at these bolts. A slot or a large opening makes the joint depart from the rules."""
    found = []
    for plate in (part for part in plates if isinstance(part, PlatePart) and part.holes):
        u = np.array(plate.u_axis)
        axes = u + 1j * array_cross(np.array(plate.normal), u)
        places = [(complex((bolt.position - plate.centre) @ axes), bolt.group.diameter) for bolt in bolts]
        for centre, diameter, is_round in map(_circle, plate.holes):
            d = next((d for at, d in places if abs(at - centre) < diameter / 2), None)
            if d is None:
                if diameter > _LARGEST_VENT:
                    joint.ask(differs("a plate has an opening, and is checked as if it were whole"))
            elif not is_round or diameter > d + _MOST_CLEARANCE:
                joint.ask(differs(SLOTTED))
            elif diameter > d + 0.5:
                found.append(size(diameter))
    return max(found, default=None)
