"""How much of each joint's stiffness buckling can rely on."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.sections.section import Section
from checks.steel import E
from ifctools.geometry.vectors import LEVEL, MOSTLY_ALONG, row_dot
from ifctools.structure.structural_model import Origin, StructuralModel

FIT = 20.0  # mm that an axis may lie outside a section and still run into it
NOMINAL_BASE = 0.4  # times EI/L: a tenth of the column's own stiffness, as is usual for a nominally pinned base
PROPERTIES = ("A", "Iy", "Iz", "Iyz", "It", "Iw", "y0", "z0", "zj", "tw", "Wpl_y", "Wpl_z")
SLACK = 300.0  # the slenderness L/i from which a rod or flat can only pull
_RODS = ("round", "flat")
_THIN_WEB = ("I", "channel")


@dataclass(frozen=True)
class Sections:
    """By member, in the axes of its continuous member. One without a section borrows a typical one."""

    values: dict[str, Floats]
    top: Floats
    bottom: Floats
    thin_web: Bools

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]

    @property
    def closed(self) -> Bools:
        """Tubes and solid bars, which are about as stiff in twist as in bending."""
        return self["It"] > 0.1 * self["Iz"]

    @classmethod
    def of(cls, structure: StructuralModel) -> "Sections":
        known = sorted((m.section for m in structure.members if m.section), key=lambda section: section.A)
        sections = [member.section or known[len(known) // 2] for member in structure.members]
        *columns, low, high = np.array(list(map(_properties, sections))).T
        values = dict(zip(PROPERTIES, columns, strict=True))
        y, z = (np.array([member.pose for member in structure.members]) * structure.signs[:, 1:]).T
        for name, sign in (("y0", y), ("z0", z), ("zj", z), ("Iyz", y * z)):
            values[name] = values[name] * sign
        thin_web = np.array([section.shape in _THIN_WEB for section in sections])
        return cls(values, np.maximum(low * z, high * z), np.minimum(low * z, high * z), thin_web)


@cache
def _properties(section: Section) -> tuple[float, ...]:
    levels = [z for ring in section.outline for _, z in ring]
    return (*(getattr(section, name) for name in PROPERTIES), min(levels), max(levels))


class Connections:
    """The joints of a structure as buckling sees them.

    `host` has, for each node, the stop of its stiffest member, whose section is the node's rigid body. `fixity` is by
    stop and `supports` by node. At `forks`, something that the frame does not show holds a member against twist.
    `one_way` members give half their stiffness along their axis, since one of a cross goes slack.
    """

    def __init__(self, structure: StructuralModel) -> None:
        self.structure, self.sections, stops = structure, Sections.of(structure), structure.stops
        self.axes = (structure.axes * structure.signs[:, :, None])[stops.member]
        order = np.lexsort((stops.terminal, -self.sections["Iy"][stops.member], stops.node))
        self.host = np.zeros(len(structure.supports), dtype=np.int64)
        self.host[stops.node[order[::-1]]] = order[::-1]
        self.supported: Bools = structure.supports[stops.node].max(axis=1) > 0
        in_plane = row_dot(np.sign(structure.supports[stops.node, :3]), self.axes[:, 2] ** 2) > LEVEL**2
        self.bears: Bools = self.supported & (structure.upright[stops.member] | in_plane)  # not merely sideways
        self.column = self._columns()
        self.supports = self._supports()
        self.fixity = stops.fixity.copy()
        self._release_crossings()
        self._seat_on_columns()
        self._distort_webs()
        hinged = self._release_torsion()
        self.forks = self._forks() | hinged | self._chord_ends(hinged)
        slender = structure.bodies.length > SLACK * np.sqrt(self.sections["Iz"] / self.sections["A"])
        rods = np.array([bool(m.section and m.section.shape in _RODS) for m in structure.members])
        self.one_way: Bools = structure.one_way | (rods & slender)

    def _runs_into(self, own: Ints, other: Ints) -> Bools:
        """Whether the axis of the other stop lies within the section of the own one."""
        bodies, member = self.structure.bodies, self.structure.stops.member[own]
        offset = self.structure.points[other] - self.structure.points[own]
        across = np.column_stack([row_dot(offset, bodies.y[member]), row_dot(offset, bodies.z[member])])
        return (np.abs(across - bodies.centre[member]) - bodies.half[member]).max(axis=1) < FIT

    def _columns(self) -> Bools:
        """The stops of upright members that stand on a support, or on another such member."""
        stops, height = self.structure.stops, self.structure.points[:, 2]
        upright, lowest = self.structure.upright[stops.member], np.full(len(stops), np.inf)
        np.minimum.at(lowest, stops.continuous, height)
        above_foot = height > lowest[stops.continuous]
        column, bearing = np.zeros(len(stops), dtype=bool), self.structure.supports[:, 2] > 0
        while (new := upright & ~column & bearing[stops.node]).any():
            column |= upright & np.isin(stops.continuous, stops.continuous[new])
            bearing[stops.node[column & above_foot]] = True
        return column

    def _supports(self) -> Floats:
        """A column's base of which nothing is known is not a perfect hinge."""
        structure, stops = self.structure, self.structure.stops
        supports = structure.supports.copy()
        guessed = structure.support_origin[stops.node] >= Origin.FORCES
        for stop in np.flatnonzero(self.column & self.supported & guessed).tolist():
            member = stops.member[stop]
            inertia = np.array([self.sections["Iy"][member], self.sections["Iz"][member]])
            nominal = NOMINAL_BASE * E * inertia / structure.bodies.length[member] @ self.axes[stop, 1:, :2] ** 2
            supports[stops.node[stop], 3:5] = np.maximum(supports[stops.node[stop], 3:5], nominal)
        if structure.plane is not None:
            supports[stops.node[self.supported], structure.plane] = np.inf
        return supports

    def _release_crossings(self) -> None:
        """A member that only passes another, as a purlin does its rafter, lends it no stiffness against twist."""
        stops = self.structure.stops
        host, every = self.host[stops.node], np.arange(len(stops))
        passes = ~stops.terminal & (stops.continuous != stops.continuous[host]) & ~self._runs_into(host, every)
        self.fixity[passes, 4:] = 0.0

    def _seat_on_columns(self) -> None:
        """A hinge on a column's head lets the beam turn in its own plane, and still holds it against twist."""
        stops, (own, other) = self.structure.stops, self.structure.pairs
        beam = ~self.structure.upright[stops.member] & ~self.structure.truss[stops.member]
        head = self.column & stops.terminal & ~self.supported & ~self.structure.truss[stops.member]
        own, other = own[head[own] & beam[other]], other[head[own] & beam[other]]
        through = np.isinf(self.fixity[other, 4])
        along = np.abs(np.einsum("pij,pj->pi", self.axes[own, 1:], self.axes[other, 0])) > MOSTLY_ALONG
        pair, axis = np.nonzero(along | ~through[:, None])
        self.fixity[own[pair], 4 + axis] = np.inf
        rigid = np.bincount(stops.node, self.fixity[:, 4] > 0, len(self.host)) > 0
        self.fixity[self.host[~rigid & ~self.supports[:, 3:].any(axis=1)], 3:] = np.inf

    def _distort_webs(self) -> None:
        """A member that is fixed to part of a beam's depth twists it only through the bending of the rest of the web.

        The stiffness is that of Yura, "Fundamentals of beam bracing" (2001), for a web without a stiffener.
        """
        structure, stops, sections = self.structure, self.structure.stops, self.sections
        beam, other = structure.pairs
        member = stops.member[beam]
        turning = np.abs(np.einsum("pij,pj->pi", self.axes[other, 1:], self.axes[beam, 0]))
        keep = sections.thin_web[member] & ~structure.upright[member] & ~stops.end[beam]
        keep &= stops.terminal[other] & (turning.max(axis=1) > MOSTLY_ALONG) & ~self._stiffened()[beam]
        beam, other, member, axis = beam[keep], other[keep], member[keep], 4 + turning[keep].argmax(axis=1)
        top, bottom, up = sections.top[member], sections.bottom[member], self.axes[beam, 2]
        middle, half = structure.bodies.extent(stops.member[other], up)
        middle += row_dot(structure.points[other] - structure.points[beam], up)
        free = np.column_stack([top - middle - half, middle - half - bottom]).clip(0, (top - bottom)[:, None])
        on_flange = np.abs(row_dot(self.axes[other, 0], up)) > MOSTLY_ALONG
        share = np.where(on_flange, 1.0, (free**2).sum(axis=1) / (top - bottom) ** 2)
        flexibility = share * np.bincount(beam)[beam] / (3.3 * E * 1.5 * sections["tw"][member] ** 3 / 12)
        with np.errstate(divide="ignore"):
            self.fixity[other, axis] = 1 / (1 / self.fixity[other, axis] + flexibility)

    def _release_torsion(self) -> Bools:
        """A truss bar holds nothing by its torsion, and cannot spin either. Returns those stops."""
        member = self.structure.stops.member
        hinged = (self.fixity[:, 4] == 0) & self.structure.truss[member]
        self.fixity[hinged, 3] = 0.0
        return hinged

    def _chord_ends(self, hinged: Bools) -> Bools:
        """Nor can a chord spin that only truss bars join, if two of them meet at one of its joints."""
        stops = self.structure.stops
        bars, others = (np.bincount(stops.node, kind)[stops.node] for kind in (hinged, ~hinged & ~stops.repeated))
        joined = np.bincount(stops.continuous, ~hinged & ((others > 1) | self.supported))[stops.continuous] > 0
        gussets = np.flatnonzero(~hinged & ~joined & (bars > 1))
        number, ends = stops.continuous[gussets], np.zeros(len(stops), dtype=bool)
        ends[gussets[(np.diff(number, prepend=-1) != 0) | (np.diff(number, append=-1) != 0)]] = True
        return ends

    def _stiffened(self) -> Bools:
        stops, found = self.structure.stops, np.zeros(len(self.structure.stops), dtype=bool)
        for member, places in self.structure.stiffeners.items():
            own, reach = np.flatnonzero(stops.member == member), self.sections.top[member]
            found[own] = (np.abs(stops.x[own, None] - places) < reach).any(axis=1)
        return found

    def _forks(self) -> Bools:
        """At restraints, where only hinged beams frame into a column, and at bearings unless some are said to be."""
        structure, stops, (own, other) = self.structure, self.structure.stops, self.structure.pairs
        is_beam = (self.sections.thin_web & ~structure.upright & ~structure.truss)[stops.member]
        framing = structure.upright[stops.member[own]] & is_beam[other] & self._runs_into(own, other)
        forks = np.zeros(len(stops), dtype=bool)
        forks[structure.restraints] = True
        holds_twist = row_dot(np.sign(structure.supports[stops.node, 3:]), self.axes[:, 0] ** 2) > MOSTLY_ALONG**2
        unsaid = ~np.isin(stops.continuous, stops.continuous[holds_twist])
        fixed = np.bincount(stops.node, ~structure.upright[stops.member] & (self.fixity[:, 5] > 0)) > 0
        unsaid &= ~(structure.upright[stops.member] & fixed[stops.node])  # a fork there would clamp the beam in plan
        forks |= self.bears & unsaid & (self.column | (self.host[stops.node] == np.arange(len(stops))))
        forks[own[framing & ~fixed[stops.node[own]]]] = True
        return forks
