"""The lever of each member's force about the node, from where its connection is. docs/connections.md has the rules."""

from dataclasses import dataclass, replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.geometry.vectors import LEVEL, MOSTLY_ALONG, row_dot
from ifctools.model.connectivity import NODE_SIZE
from ifctools.model.touches import IN_LINE
from ifctools.structure.structural_model import StructuralModel

SMALLEST = 5.0  # mm: a shorter lever is rounding
SAME_POINT = 15.0  # mm between two lines that are drawn to one point
SAME_PLANE = 0.5  # cosine between two members, seen along their host
SEATED = 0.8  # of its half depth: a beam whose axis is this far beyond a column's end bears on it
EDGE_DISTANCE = 50.0  # mm from the cut end of a beam to its bolts
LATTICE_LIMITS = (-0.55, 0.25)  # e/h0, EN 1993-1-8 eq. (5.1)
HOLLOW, OPEN = ("RHS", "CHS"), ("I", "channel")


@dataclass(frozen=True)
class Levers:
    """By stop. Levers are in world axes, and zero for the members that take the moment."""

    host: Ints  # the stop of the column or chord that takes the moment at this node
    in_line: Bools  # it is the host, or continues it
    axial: Floats  # of the member's axial force
    shear: Floats  # of its reaction
    lattice: Bools  # its miss is within the limits of EN 1993-1-8 5.1.5(5)
    strays: Ints  # two columns: a host, and a stop beside it whose braces count as at its node


class Meetings:
    """How the member of each stop lies to the host of its node."""

    def __init__(self, structure: StructuralModel) -> None:
        self.structure, stops = structure, structure.stops
        self.sections = [member.section for member in structure.members]
        self.shape = np.array([section.shape if section else "" for section in self.sections])[stops.member]
        self.area = np.array([section.A if section else 0.0 for section in self.sections])[stops.member]
        self.upright, self.axes = structure.upright[stops.member], structure.axes[stops.member]
        self.inward = np.where(np.diff(stops.member, prepend=-1), 1.0, -1.0) * structure.signs[stops.member, 0]
        self.host = host = self._hosts()
        self.along, self.away = self.axes[host, 0], self.axes[:, 0] * self.inward[:, None]
        self.cosine = row_dot(self.along, self.away)
        self.sine = np.sqrt(np.maximum(1 - self.cosine**2, 1e-9))
        self.across = (self.away - self.cosine[:, None] * self.along) / self.sine[:, None]
        self.in_line = (self.sine < IN_LINE) | (stops.continuous == stops.continuous[host])
        self.joins = ~self.in_line & ~structure.one_way[stops.member[host]]
        between, normal = structure.points - structure.points[host], np.cross(self.along, self.across)
        self.place = self._on_host(between)
        self.aside = normal * (row_dot(between, normal) * self.upright[host])[:, None]
        self.brace = self.joins & stops.end & ((np.abs(self.cosine) > IN_LINE) | structure.truss[stops.member])

    def _hosts(self) -> Ints:
        """A column that runs through; or else the largest member, if that does; or else a column, or the largest."""
        stops, largest = self.structure.stops, np.zeros(len(self.structure.supports))
        np.maximum.at(largest, stops.node, self.area)
        through = ~stops.terminal & (self.upright | (self.area == largest[stops.node]))
        column = self.upright & ~self.structure.truss[stops.member]
        below = self.inward * self.axes[:, 0, 2] < 0
        order = np.lexsort((self.area, column & below, column, through, stops.node))
        host = np.zeros(len(largest), dtype=np.int64)
        host[stops.node[order]] = order
        return host[stops.node]

    def _on_host(self, between: Floats) -> Floats:
        """Where lines along the members, through these points, pass the host's axis."""
        return row_dot(between, self.along) - row_dot(between, self.across) * self.cosine / self.sine

    def _partners(self) -> Ints:
        """The largest member in the same plane with the host, whose line the statics is taken to have."""
        own, other = self.structure.pairs
        keep = self.joins[other] & (np.abs(row_dot(self.across[own], self.across[other])) > SAME_PLANE)
        every = np.arange(len(self.host))
        own, other = np.append(own[keep], every), np.append(other[keep], every)
        order = np.lexsort((other, self.area[other]))
        every[own[order]] = other[order]
        return every

    def misses(self) -> tuple[Floats, Bools]:
        """The levers of the axial forces, and `Levers.lattice`."""
        structure, stops, partner = self.structure, self.structure.stops, self._partners()
        member = stops.member[self.host]
        is_beam = np.isin(self.shape, OPEN) & (np.abs(self.axes[:, 0, 2]) < LEVEL)
        middle, half = structure.bodies.extent(stops.member, np.tile([0.0, 0.0, 1.0], (len(stops), 1)))
        top = np.outer((middle + half) * is_beam, [0.0, 0.0, 1.0])
        by_tops = self.place + self._on_host(top - top[self.host])
        miss = (self.place - self.place[partner]) * (np.abs(by_tops - by_tops[partner]) > SAME_POINT)

        foot = self.upright & stops.terminal & (self.inward * self.axes[:, 0, 2] > 0)
        foot &= structure.supports[stops.node, 2] > 0
        base = np.where(self.inward > 0, 0.0, structure.bodies.length[stops.member]) - stops.x
        miss = np.where(foot[self.host] & self.brace[partner], self.place - base[self.host], miss)
        lever = miss[:, None] * self.along + self.aside * self.brace[:, None]
        braced = np.bincount(partner, self.brace, len(stops))[partner] > 0

        slope = self.cosine / self.sine
        spread = slope - slope[partner] * np.sign(row_dot(self.across, self.across[partner]))
        depth = 2 * structure.bodies.extent(member, self.across)[1]
        e = np.divide(
            miss, spread * depth, out=np.full(len(miss), np.inf), where=self.joins & (np.abs(spread) > IN_LINE)
        )
        hollow = np.isin(self.shape, HOLLOW) & np.isin(self.shape[partner], HOLLOW) & self.brace[partner]
        lattice = hollow & ~self.upright[self.host] & (e >= LATTICE_LIMITS[0]) & (e <= LATTICE_LIMITS[1])
        return lever * (braced & self.joins & (np.linalg.norm(lever, axis=1) > SMALLEST))[:, None], lattice

    def reactions(self, from_face: float) -> Floats:
        """The levers of the shears of hinged beams at columns."""
        structure, stops, host = self.structure, self.structure.stops, self.host
        bodies, column = structure.bodies, stops.member[host]
        hinged = stops.end & (stops.fixity[:, 4] == 0)
        hinged |= hinged[host] & (np.bincount(stops.node)[stops.node] == 2) & stops.end
        simple = hinged & self.joins & self.upright[host] & (np.abs(self.cosine) < MOSTLY_ALONG)

        x, up = stops.x[host] + self.place, self.along[:, 2] > 0
        above, below = np.where(up, (x - bodies.length[column], -x), (-x, x - bodies.length[column]))
        seat = SEATED * bodies.extent(stops.member, self.along)[1]
        on_cap = above > seat
        cosines = np.einsum("sij,sj->si", self.axes[host, 1:], self.across)
        half = bodies.half[column] + bodies.centre[column] * np.sign(cosines)
        on_web = (self.shape[host] == "I") & ~on_cap & (np.abs(cosines[:, 0]) > MOSTLY_ALONG)
        half[on_web, 0] = [section.tw / 2 for i in column[on_web].tolist() if (section := self.sections[i])]
        reach = (half / np.maximum(np.abs(cosines), 1e-9)).min(axis=1) + from_face * ~on_cap

        detailed = {(c.member, c.end == "start") for c in structure.connections if c.joint and c.joint.pinned}
        for stop in np.flatnonzero(simple & ~on_cap).tolist() if detailed else ():
            if (member := int(stops.member[stop]), start := bool(self.inward[stop] > 0)) in detailed:
                tip = bodies.start[member] + bodies.x[member] * bodies.length[member] * (not start)
                cut_back = (tip - structure.points[host[stop]]) @ self.across[stop]
                reach[stop] = max(reach[stop], cut_back + EDGE_DISTANCE)
        lever = self.away * (reach / self.sine)[:, None] + self.aside
        return np.where((simple & (below < seat))[:, None], lever, 0.0)

    def strays(self) -> Ints:
        """Where only braces meet a host, close to a support or to a member in their plane: see `Levers.strays`."""
        structure, stops = self.structure, self.structure.stops
        others = np.bincount(self.host, self.joins & ~self.brace, len(stops)) > 0
        supported = structure.supports[stops.node].sum(axis=1) > 0
        braces = np.flatnonzero(self.brace & ~(others | stops.end | supported)[self.host])
        moved: dict[int, int] = {}
        for brace, host in zip(braces.tolist(), self.host[braces].tolist(), strict=True):
            near = min(host - 1, host + 1, key=lambda stop: abs(stops.x[stop] - stops.x[host]))
            if abs(stops.x[near] - stops.x[host]) > NODE_SIZE or near in moved or host in moved.values():
                continue
            there = self.joins & (self.host == near) & (stops.member != stops.member[brace])
            if self.host[near] == near and (
                supported[near] or (np.abs(self.across[there] @ self.across[brace]) > SAME_PLANE).any()
            ):
                moved[host] = near
        return np.array([(near, host) for host, near in moved.items()], dtype=np.int64).reshape(-1, 2)


def find_levers(structure: StructuralModel, from_face: float, misses: bool, other_nodes: bool) -> Levers:
    """Reactions act `from_face` mm from a column's face. Without `misses`, axial forces have no lever.

    With `other_nodes` the forces come from a frame that may have one node where the structure has two.
    """
    meetings, stops = Meetings(structure), structure.stops
    strays = meetings.strays() if misses and other_nodes else np.zeros((0, 2), dtype=np.int64)
    if len(strays):
        target = np.arange(len(stops))
        target[strays[:, 1]] = strays[:, 0]
        node = np.where(meetings.brace, stops.node[target[meetings.host]], stops.node)
        meetings = Meetings(replace(structure, stops=replace(stops, node=node)))
    axial, lattice = meetings.misses()
    return Levers(meetings.host, meetings.in_line, axial * misses, meetings.reactions(from_face), lattice, strays)
