"""The one structure of a run: where members are joined, how, and what supports them. Everything else reads it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from checks.core.arrays import Bools, Floats, Ints
from checks.steel import Grade
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.analytical.frame import Six
from ifctools.model.bodies import Bodies
from ifctools.model.elements import Member
from ifctools.project.analysis import HOLDS
from ifctools.structure.modelling.ends import Connection
from ifctools.structure.modelling.skeleton import Skeleton


class Origin(IntEnum):
    """How a support or a release is known."""

    MODELLED = 0
    STATED = 1
    FORCES = 2
    ASSUMED = 3


@dataclass(frozen=True, slots=True)
class Held:
    """A support at `x` on a member, in world axes."""

    member: int
    x: float
    stiffness: Six
    origin: Origin


def holding(ways: Collection[str]) -> Six:
    """Rigid in these ways, such as "z" and "rx"."""
    return tuple(np.inf if way in ways else 0.0 for way in HOLDS["fixed"])  # type: ignore[return-value]


@dataclass(frozen=True)
class Stops:
    """The places at which members have a node: their ends, and wherever they are joined, supported or restrained.

    A node is a rigid body, on which each member has its stop at its own axis. Members that run on in line, rigidly
    joined, form a *continuous member*. Stops are in order along each; where two members are spliced, both have one.
    """

    member: Ints
    x: Floats  # on the member; beyond its end where that is cut back from the node
    node: Ints
    fixity: Floats  # six stiffnesses between the member and the node, in the member's axes
    origin: Ints  # of the fixity
    continuous: Ints  # the number of the continuous member
    s: Floats  # along that

    def __len__(self) -> int:
        return len(self.x)

    def take(self, index: Ints | Bools) -> "Stops":
        return Stops(*(getattr(self, own.name)[index] for own in fields(self)))

    @cached_property
    def bays(self) -> Ints:
        """The stops from which the same member leads to the next stop."""
        return np.flatnonzero(np.diff(self.member) == 0)

    @cached_property
    def end(self) -> Bools:
        """At an end of its member."""
        return _outermost(self.member)

    @cached_property
    def terminal(self) -> Bools:
        """At an end of its continuous member."""
        return _outermost(self.continuous)

    @cached_property
    def repeated(self) -> Bools:
        """The second stop of each splice."""
        return np.append(False, (np.diff(self.member) != 0) & (np.diff(self.continuous) == 0))[: len(self)]


def _outermost(group: Ints) -> Bools:
    return (np.diff(group, prepend=-1) != 0) | (np.diff(group, append=-1) != 0)


@dataclass(frozen=True, slots=True)
class Deck:
    """A slab or sheeting on one face of a member, from `start` to `end`, with the stiffnesses of EN 1993-1-1 BB.2."""

    member: int
    start: float
    end: float
    side: int  # +1 on the member's +z face, -1 on the other
    S: float  # in shear, N; infinity for a slab
    bedding: float  # against twist, Nmm per mm and radian
    name: str  # in words, such as "the slab Floor 2"
    origin: Origin
    diaphragm: bool = False  # it is tied to walls, and so holds the member's ends horizontally


@dataclass(frozen=True, slots=True)
class WebPlate:
    """A stiffener from flange to flange, with its widths on the -y and the +y side of the web."""

    x: float
    t: float
    widths: tuple[float, float]
    grade: Grade | None


@dataclass(frozen=True)
class StructuralModel:
    """Members are given by their index in the model. `skeleton` has the same nodes, as bars for the statics."""

    members: tuple[Member, ...]
    skeleton: Skeleton
    connections: tuple[Connection, ...]  # the ends that are springs, or joints that were checked
    stops: Stops
    signs: Floats  # by member: +1 or -1 for its x, y and z, which turn them into those of its continuous member
    truss: Bools  # by member: it carries only an axial force
    one_way: Bools  # by member: it takes tension only, or compression only
    supports: Floats  # by node: six stiffnesses in world axes
    support_origin: Ints  # by node
    restraints: Ints  # stops at which something outside the model holds the member sideways and against twist
    decks: tuple[Deck, ...] = ()
    web_plates: Mapping[int, tuple[WebPlate, ...]] = field(default_factory=dict)  # by member
    seats: tuple[tuple[int, float, float], ...] = ()  # the member, x and length of each bearing in the building
    offered: tuple[Held, ...] = ()  # bearings in the building that may carry load, and are not among `supports`
    contradicted: tuple[Held, ...] = ()  # assumed supports at which the forces show no reaction
    plane: int | None = None  # the world axis in which the frame is said to be held
    log: Logbook = field(default_factory=Logbook)  # what an analysis of it has to say

    @cached_property
    def stiffeners(self) -> Mapping[int, tuple[float, ...]]:
        """By member, the x of its web stiffeners. A pair on both sides of the web counts once."""
        return {member: tuple(sorted({plate.x for plate in plates})) for member, plates in self.web_plates.items()}

    @cached_property
    def bodies(self) -> Bodies:
        return Bodies.of(self.members)

    @cached_property
    def axes(self) -> Floats:
        """By member, rows of x, y and z."""
        return np.stack([self.bodies.x, self.bodies.y, self.bodies.z], axis=1)

    @cached_property
    def points(self) -> Floats:
        """By stop, its place on the member's axis."""
        return self.bodies.start[self.stops.member] + self.stops.x[:, None] * self.bodies.x[self.stops.member]

    @cached_property
    def upright(self) -> Bools:
        return np.abs(self.bodies.x[:, 2]) > UPRIGHT

    @cached_property
    def part(self) -> Ints:
        """By stop, the number of the part of the structure that hangs together."""
        stops, nodes = self.stops, len(self.supports)
        ends = stops.node[stops.bays], stops.node[stops.bays + 1]
        labels = connected_components(sparse.coo_array((np.ones(len(ends[0])), ends), (nodes, nodes)))[1]
        return np.unique(labels[stops.node], return_inverse=True)[1]

    @cached_property
    def pairs(self) -> tuple[Ints, Ints]:
        """Each stop with every other one at its node."""
        order = np.argsort(self.stops.node, kind="stable")
        counts = np.bincount(self.stops.node)
        others, first = counts[self.stops.node], (counts.cumsum() - counts)[self.stops.node]
        own = np.arange(len(order)).repeat(others)
        other = order[np.arange(len(own)) + (first - others.cumsum() + others)[own]]
        return own[own != other], other[own != other]
