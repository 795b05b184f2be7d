"""Net areas, 6.2.2.2, and holes in a tension zone, 6.2.5."""

from collections.abc import Sequence
from typing import NamedTuple


class BoltHole(NamedTuple):
    """Its middle is at x along the member, and at y and z in the section. A web is any plate that lies along z."""

    x: float
    y: float
    z: float
    d0: float
    t: float
    in_web: bool


def deduction(holes: Sequence[BoltHole]) -> float:
    """The area that the worst chain takes, straight or staggered: eq. (6.3). p runs along the middle of the plates."""
    ordered, chains = sorted(holes, key=_round_the_section), list[float]()
    for k, hole in enumerate(ordered):
        reached = [0.0]
        for earlier, taken in zip(ordered[:k], chains, strict=True):
            if (p := abs(hole.y - earlier.y) + abs(hole.z - earlier.z)) > min(hole.d0, earlier.d0) / 2:
                reached.append(taken - min(hole.t, earlier.t) * (hole.x - earlier.x) ** 2 / (4 * p))
        chains.append(max(reached) + hole.d0 * hole.t)
    return max(chains, default=0.0)


def _round_the_section(hole: BoltHole) -> tuple[int, float, float]:
    """The lower flange towards -y, the webs upwards, and the upper flange towards +y."""
    if hole.in_web:
        return 1, round(hole.y / hole.t), hole.z
    return (0, 0, -hole.y) if hole.z < 0 else (2, 0, hole.y)


def area_to_discount(A: float, holes: float, strength_ratio: float) -> float:
    """By how much a part in tension falls short of eq. (6.16). `strength_ratio` is 0.9 fu/γM2 over fy/γM0."""
    return max(A - strength_ratio * (A - holes), 0.0) if holes else 0.0
