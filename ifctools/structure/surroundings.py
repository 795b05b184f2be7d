"""Where the building around the steel bears it and holds it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.bodies import Bodies
from ifctools.model.building import REACH, Block, BuildingElement, near_boxes
from ifctools.model.end_joint import End
from ifctools.model.model import Model
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.structure.decks import lying_on, modelled_decks, outer_sides, stated_deck
from ifctools.structure.diaphragms import tied_to_walls
from ifctools.structure.structural_model import Deck, Origin

How = Literal["foot", "seat", "crossing", "along", "diaphragm"]

UNDER = 20.0, 80.0  # mm below a beam, where its bearing or what carries its padstone is looked for
SHORT_OF = 60.0  # mm by which an end may stop short of the face that it is fixed to
AT_END = 350.0  # mm: a bearing that comes this near an end is that end's
LONGEST_BEARING = 1200.0  # mm: a member that has more under it runs along the wall
NARROWEST_DECK = 900.0  # mm across a member: a kerb or a cover on its flange holds nothing
SLAB_SPAN = 6000.0  # mm: steel this near under a slab carries what stands on it
_UP = np.array([0.0, 0.0, 1.0])
_FIRMEST_FIRST = "footing", "column", "wall", "beam", "slab"


@dataclass(frozen=True, slots=True)
class Bearing:
    """A place at which the building can hold a member.

    `how` is "foot" under a column, "seat" at the end of a beam, "crossing" between its ends, "along" where it runs on
    or in a wall, and "diaphragm" where a slab that is tied to walls holds it horizontally. It is MODELLED where the
    file leaves no doubt that the element carries load, and ASSUMED otherwise.
    """

    member: int
    x: float
    end: End | None
    held: tuple[bool, bool, bool]  # against moving along the world's X, Y and Z
    how: How
    element: BuildingElement
    origin: Origin
    length: float = 0.0  # of the contact, along the member


class Surroundings(NamedTuple):
    bearings: tuple[Bearing, ...] = ()  # an end has at most one that carries it, and one "diaphragm"
    decks: tuple[Deck, ...] = ()


Near = list[tuple[BuildingElement, Block]]


def surroundings(model: Model, rules: Mapping[str, MemberRule]) -> Surroundings:
    """`rules` are by element id. An element of the building that a rule skips holds nothing."""
    sheeted = [model.index[k] for k, rule in rules.items() if k in model.index and rule.states_sheeting]
    building = [element for element in model.building if not rules.get(element.id, NO_RULE).skip]
    if not (building or sheeted):
        return Surroundings()
    contacts = _Contacts(model, building)
    own = {i: rules.get(model.members[i].id, NO_RULE) for i in (*contacts.near, *sheeted)}
    tied, bearings = tied_to_walls(building, contacts.carriers.keys()), []
    for i in contacts.near:
        bearings += contacts.bearings(i) + ([] if own[i].held_by_slab is False else contacts.diaphragms(i, tied))
    held = {bearing.member for bearing in bearings if bearing.how == "diaphragm"}
    decks = (replace(deck, diaphragm=deck.member in held) for deck in _decks(model, contacts, own))
    return Surroundings(tuple(bearings), tuple(decks))


def _decks(model: Model, contacts: "_Contacts", rules: Mapping[int, MemberRule]) -> Iterator[Deck]:
    """Stated sheeting replaces what the model has on that member."""
    outer = outer_sides(model, contacts.bodies) if any(rule.states_sheeting for rule in rules.values()) else []
    for i, rule in rules.items():
        if rule.states_sheeting:
            yield stated_deck(model, contacts.bodies, i, rule, outer[i])
        else:
            yield from modelled_decks(model, i, rule, contacts.covered[i])


class _Contacts:
    def __init__(self, model: Model, building: list[BuildingElement]) -> None:
        self.bodies = bodies = Bodies.of(model.members)
        blocks = [(element, block) for element in building for block in element.blocks]
        self.near: defaultdict[int, Near] = defaultdict(list)
        self.covered: defaultdict[int, list[tuple[BuildingElement, int, float, float]]] = defaultdict(list)
        self.carriers: defaultdict[str, list[int]] = defaultdict(list)  # by element: the members under it
        pairs = near_boxes(bodies.boxes, [block.box for _, block in blocks], REACH)
        for i, j in zip(*(index.tolist() for index in pairs), strict=True):
            if bodies.length[i] > 0:
                self.near[i].append(blocks[j])
                self._note_cover(i, *blocks[j])

    def _note_cover(self, i: int, element: BuildingElement, block: Block) -> None:
        if element.kind in ("slab", "sheeting"):
            side, stretches = lying_on(self.bodies, i, block)
            if side and np.ptp(block.corners @ self.bodies.y[i]) >= NARROWEST_DECK:
                self.covered[i] += [(element, side, *stretch) for stretch in stretches]
            if side > 0:
                self.carriers[element.id].append(i)
        elif element.kind == "wall" and not self._upright(i):
            above, below = (self._inside(i, block, level, UNDER[1]) for level in (1, -1))
            if not below and sum(high - low for low, high in above) > LONGEST_BEARING:
                self.carriers[element.id].append(i)

    def _upright(self, i: int) -> bool:
        return bool(abs(self.bodies.x[i, 2]) > UPRIGHT)

    def _at(self, i: int, x: float) -> Floats:
        return self.bodies.start[i] + x * self.bodies.x[i]

    def _inside(self, i: int, block: Block, level: int, beyond: float = 0.0) -> list[tuple[float, float]]:
        """Stretches of x in a block: of the axis (`level` 0), or of a line `beyond` the top (1) or underside (-1)."""
        middle, half = self.bodies.extent(np.array([i]), _UP[None])
        shift, length = _UP * (middle[0] + level * (half[0] + beyond)), float(self.bodies.length[i])
        shares = block.crossed(self._at(i, -SHORT_OF) + shift, self._at(i, length + SHORT_OF) + shift)
        return [
            (low * (length + 2 * SHORT_OF) - SHORT_OF, high * (length + 2 * SHORT_OF) - SHORT_OF)
            for low, high in shares
        ]

    def bearings(self, i: int) -> list[Bearing]:
        near = [pair for pair in self.near[i] if pair[0].kind in _FIRMEST_FIRST]
        search = self._feet if self._upright(i) else self._seats
        found = [b for pair in near for b in search(i, *pair) if not self._carried(b)]
        kept: list[Bearing] = []
        for bearing in sorted(found, key=lambda b: (b.how == "along", b.origin, _FIRMEST_FIRST.index(b.element.kind))):
            if not any((b.end and b.end == bearing.end) or abs(b.x - bearing.x) < AT_END for b in kept):
                kept.append(bearing)
        return sorted(kept, key=lambda b: b.x)

    def _carried(self, bearing: Bearing) -> bool:
        """A slab is no support where it lies on steel itself."""
        under = self.carriers.get(bearing.element.id)
        if not under or bearing.element.kind != "slab":
            return False
        bodies, point = self.bodies, self._at(bearing.member, bearing.x)
        x = np.clip(((point - bodies.start[under]) * bodies.x[under]).sum(axis=1), 0, bodies.length[under])
        return bool(np.linalg.norm(bodies.point(np.array(under), x) - point, axis=1).min() < SLAB_SPAN)

    def _bearing(self, i: int, x: float, end: End | None, how: How, element: BuildingElement, length: float) -> Bearing:
        sure = element.kind == "footing" or element.load_bearing or element.material == "concrete"
        doubt = how in ("crossing", "along") or element.id in self.carriers
        doubt |= element.kind == "wall" and element.load_bearing is False
        origin = Origin.MODELLED if sure and not doubt else Origin.ASSUMED
        return Bearing(i, x, end, (True, True, True), how, element, origin, length)

    def _feet(self, i: int, element: BuildingElement, block: Block) -> Iterator[Bearing]:
        end: End = "start" if self.bodies.x[i, 2] > 0 else "end"
        x = 0.0 if end == "start" else float(self.bodies.length[i])
        if block.crossed(self._at(i, x) - _UP * UNDER[0], self._at(i, x) - _UP * REACH):
            yield self._bearing(i, x, end, "foot", element, 0.0)

    def _seats(self, i: int, element: BuildingElement, block: Block) -> Iterator[Bearing]:
        length = float(self.bodies.length[i])
        stretches = self._inside(i, block, -1, UNDER[0]) or self._inside(i, block, -1, UNDER[1])
        if not stretches and element.kind in ("beam", "column"):
            stretches = self._inside(i, block, 0)
        for low, high in np.clip(np.reshape(stretches, (-1, 2)), 0, length).tolist():
            ends: dict[End, float] = {"start": low, "end": length - high}
            reached = [end for end, distance in ends.items() if distance < min(AT_END, length / 3)]
            if high - low > LONGEST_BEARING or len(reached) == 2:
                for end in reached:
                    yield self._bearing(i, low if end == "start" else high, end, "along", element, high - low)
            else:
                how: How = "seat" if reached else "crossing"
                yield self._bearing(i, (low + high) / 2, next(iter(reached), None), how, element, high - low)

    def diaphragms(self, i: int, tied: set[str]) -> list[Bearing]:
        """At the ends of a beam under a tied slab, and where a column meets one."""
        length = float(self.bodies.length[i])
        places = {x: element for element, _, *stretch in self.covered.get(i, ()) for x in stretch if element.id in tied}
        places = {x: element for x, element in places.items() if min(x, length - x) < AT_END}
        if self._upright(i):
            for element, block in (pair for pair in self.near[i] if pair[0].id in tied):
                places |= {min(max(sum(stretch) / 2, 0), length): element for stretch in self._inside(i, block, 0)}
        found: dict[End | float, Bearing] = {}
        for x, element in places.items():
            end: End | None = None if min(x, length - x) >= AT_END else "start" if 2 * x < length else "end"
            at = {"start": 0.0, "end": length, None: x}[end]
            found[end or x] = Bearing(i, at, end, (True, True, False), "diaphragm", element, Origin.ASSUMED)
        return list(found.values())
