"""Bolts that a rule adds to plates which the model has without any."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import vec
from ifctools.joints import measure, plated
from ifctools.joints.face import FIT
from ifctools.joints.rulebook import Said
from ifctools.joints.scene import Scene, Site, reach
from ifctools.joints.specification import DESCRIBED_BOLT
from ifctools.model.elements import BoltGroup, Part
from ifctools.project.joints import JointValues

_LONGEST_GRIP = 70.0  # mm between the middles of two plies on one bolt


class Hole(NamedTuple):
    at: Floats
    direction: Floats
    diameter: float | None = None


Drill = Callable[[Site, JointValues], Iterable[Hole]]


def drawn_holes(site: Site, given: JointValues) -> Iterator[Hole]:
    """Those that suit the bolts of the rule: the groups that are only holes, and round ones in plates."""
    d = given.bolt_diameter_mm or 0.0
    holes = [
        Hole(np.array(at), np.array(part.direction), part.hole_diameter or part.diameter)
        for part in site.scene.fixings_near(site.tip.point, reach(site.tip))
        if isinstance(part, BoltGroup)
        for at in part.positions
    ]
    holes += [Hole(at, np.array(plate.normal), d0) for plate in site.plates for at, d0 in measure.round_holes(plate)]
    return (hole for hole in holes if d <= (hole.diameter or 0.0) <= d + measure.MOST_CLEARANCE)


def through_end_plate(site: Site, given: JointValues) -> Iterator[Hole]:
    found = next(plated.plates_across(site, site.plates), None)
    if found and given.gauge_mm:
        face, plate = found
        for row in given.rows_mm or ():
            for y in (-given.gauge_mm / 2, given.gauge_mm / 2):
                yield Hole(face.world(plate.low[0], y, plate.high[2] - row), face.normal)


def with_bolts(site: Site, said: Said, drill: Drill) -> Site | None:
    """The same surroundings, with a bolt in each hole. The bolts are no parts of the model."""
    given, holes = said.values, list(drill(site, said.values))
    if not (holes and given.bolt_diameter_mm):
        return None
    real = site.scene.bolts_near(site.tip.point, 2 * reach(site.tip))
    parts: list[Part] = [*site.parts, *measure.groups_of(real)]
    taken = [(bolt.position, np.array(bolt.group.direction)) for bolt in real]
    for number, (at, direction, diameter) in enumerate(holes):
        if any(_coincide(at, direction, *other) for other in taken):
            continue
        taken.append((at, direction))
        parts.append(
            BoltGroup(
                id=f"{site.tip.member.id} {site.tip.side} {number}",
                name=said.sources["bolt_diameter_mm"],
                role=DESCRIBED_BOLT,
                centre=vec(at),
                positions=(vec(at),),
                direction=vec(direction),
                diameter=given.bolt_diameter_mm,
                hole_diameter=diameter or given.hole_diameter_mm,
            )
        )
    return Site(Scene([site.tip.member, *site.members], parts), site.tip)


def _coincide(at: Floats, direction: Floats, other: Floats, other_direction: Floats) -> bool:
    """Whether two holes are for one bolt. Those in the two flanges of a beam are not."""
    along = abs(float((at - other) @ direction))
    on_axis = math.dist(at, other) ** 2 - along**2 < FIT**2 and abs(direction @ other_direction) > 0.5
    return bool(on_axis and along < _LONGEST_GRIP)
