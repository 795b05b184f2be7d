"""Where on a deck a vehicle, or a single moving load, can be worst for some member."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.analysis.loading.deck import Deck
from ifctools.project.analysis import Vehicle
from ifctools.structure.modelling.places import M

WHEEL = 200.0  # the side of a contact patch, EN 1991-2 Figure 5.2
SAME_STAND, SAME_LANE = 10.0, 20.0
INSIDE = 12.0  # a wheel this far from a joint gives the member its shear
STEPS_PER_SPAN = 6


class Stand(NamedTuple):
    s: float  # of the heavier axle
    ahead: int  # 1 if the lighter axle is farther along the deck, else -1


def usual_heading(deck: Deck, s: float) -> int:
    """With the lighter axle toward the middle of the deck."""
    return 1 if s < deck.length / 2 else -1


def stands(deck: Deck, vehicle: Vehicle | None, piers: list[float], joints: Floats) -> list[Stand]:
    """Over each member across the deck. Failing those, along each span and in each bay between `joints` in plan."""
    found = []
    crossings = apart(deck.crossings().tolist(), WHEEL)
    bays = [] if crossings else list(pairwise(apart(deck.station_of(joints).tolist(), WHEEL)))
    for ahead in (1, -1):
        own = crossings or [s for a, b in pairwise(piers) for s in np.linspace(a, b, STEPS_PER_SPAN + 1).tolist()]
        own = own + [s for bay in bays for s in _in_bay(*bay, vehicle, ahead)]
        found += [Stand(s, ahead) for s in apart(own, SAME_STAND)]
    if vehicle is None:
        return [Stand(s, usual_heading(deck, s)) for s in apart((stand.s for stand in found), SAME_STAND)]
    return sorted(found)


def _in_bay(start: float, end: float, vehicle: Vehicle | None, ahead: int) -> Iterator[float]:
    """For the most shear and the most moment. Two axles give that with the middle of the bay halfway between the
    heavier one and their resultant."""
    middle = (start + end) / 2
    yield start + INSIDE if ahead > 0 else end - INSIDE
    yield middle
    if vehicle:
        wheelbase = vehicle.wheelbase_m * M
        aside = wheelbase * min(vehicle.axles_kN) / sum(vehicle.axles_kN) / 2
        if wheelbase - aside < end - middle:
            yield middle - ahead * aside


def lanes(deck: Deck, vehicle: Vehicle | None) -> dict[str, float]:
    """By name, how far left its middle is: at both edges, in the centre, and with either wheel on each stringer."""
    track = vehicle.track_m * M if vehicle else 0.0
    aside = max((deck.width - track - WHEEL) / 2, 0.0)
    found = {"left": aside, "centre": 0.0, "right": -aside} if aside > SAME_LANE else {"centre": 0.0}
    stringers = np.zeros(0) if len(deck.crossings()) else deck.offsets()
    for lane in np.unique(np.clip([stringers - track / 2, stringers + track / 2], -aside, aside)).tolist():
        if all(abs(lane - other) > SAME_LANE for other in found.values()):
            found[f"{abs(lane) / M:.2f} m {'left' if lane > 0 else 'right'}"] = lane
    return found


def apart(stations: Iterable[float], distance: float) -> list[float]:
    kept: list[float] = []
    for s in sorted(stations):
        if not kept or s - kept[-1] > distance:
            kept.append(s)
    return kept
