"""The critical factors of a member that varies: its eigenvalues, or lower bounds over the lengths that are stated."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.stations import VZ, N
from checks.en1993_1_1 import buckling
from checks.en1993_1_1 import lateral_torsional as ltb
from checks.members.families import OPEN, family_of
from checks.members.inputs import ABOUT_Y, ABOUT_Z, LATERAL, TOGETHER, Segment
from checks.members.stability.from_structure import BY_MEMBER, BY_STRUCTURE
from checks.members.varying.sections import Sections
from checks.sections.section import Section

_BOUND = "closed formulas over the buckling lengths, with the weakest sections"
SOURCES = (BY_MEMBER, BY_STRUCTURE, _BOUND)
OWN, WHOLE, BOUND = range(3)
_NOTHING = 1e-3  # of a critical load: a force too small to have been solved for
_EVEN = 0.5  # Iz may vary by this share where the shape of the diagram earns credit


class Factors(NamedTuple):
    """By case, with an index into SOURCES."""

    value: Floats
    source: Ints


def within(segments: Sequence[Segment], x: Floats) -> Iterator[tuple[Segment, Bools]]:
    """Each segment with its places. Those beyond either end belong to the nearest."""
    for i, segment in enumerate(segments):
        own = ((x >= segment.start) | (i == 0)) & ((x <= segment.end) | (i == len(segments) - 1))
        own[np.abs(x - (segment.start + segment.end) / 2).argmin()] = True
        yield segment, own


class CriticalFactors:
    def __init__(self, found: Sections) -> None:
        self._found, self._member, self._grid = found, found.member, found.grid
        assert found.member.variation is not None
        stations = [found.member.variation.stations[i] for i in found.grid.station.tolist()]
        self._sections: list[Section] = [station.section for station in stations]
        self._up = np.array([station.up for station in stations])
        self.compression = np.maximum(-found.grid.forces[..., N], 0.0)
        shape, critical = (4, len(self.compression)), found.member.critical
        self._own = critical.own[:, found.grid.combination] if critical else np.full(shape, np.nan)
        self._whole = critical.whole[:, found.grid.combination] if critical else np.full(shape, np.inf)

    def of(self, name: str) -> Floats:
        """A property of the section at each place."""
        return np.array([getattr(section, name) for section in self._sections])

    def in_plane(self) -> Factors:
        own = self._own[ABOUT_Y]
        value = np.where(np.isnan(own), 1 / self._flexural(self._member.restraints.y, "Iy"), own)
        return self._lowered(value, np.isnan(own), self._whole[ABOUT_Y])

    def out_of_plane(self) -> Factors:
        """Where an eigenvalue is lacking, the shares of N and My are added, which is on the safe side."""
        restraints, own = self._member.restraints, self._own
        axial = np.maximum(self._flexural(restraints.z, "Iz"), self._torsional())
        closed = np.array([axial, self._lateral()])
        lacking = np.isnan(own[[ABOUT_Z, LATERAL]])
        shares = np.where(lacking, closed, 1 / own[[ABOUT_Z, LATERAL]])
        shares[1] *= bool(restraints.lateral_torsional)
        bound = np.logical_or(*(lacking & (closed > _NOTHING)))
        solved = ~bound & ~np.isnan(own[TOGETHER]) & bool(restraints.lateral_torsional)
        whole = self._whole[[ABOUT_Z, LATERAL, TOGETHER] if restraints.lateral_torsional else [ABOUT_Z]].min(axis=0)
        return self._lowered(np.where(solved, own[TOGETHER], 1 / shares.sum(axis=0)), bound, whole)

    @staticmethod
    def _lowered(value: Floats, bound: Bools, whole: Floats) -> Factors:
        return Factors(np.minimum(value, whole), np.select([whole < value, bound], [WHOLE, BOUND], OWN))

    def _highest(self, shares: Iterator[Floats]) -> Floats:
        return np.max([np.zeros(len(self.compression)), *shares], axis=0)

    def _flexural(self, segments: Sequence[Segment], inertia: str) -> Floats:
        """NEd/Ncr."""
        I = self.of(inertia)
        return self._highest(
            self.compression[:, own].max(axis=1) / buckling.euler_force(I[own].min(), np.array(segment.length))
            for segment, own in within(segments, self._grid.x)
        )

    def _torsional(self) -> Floats:
        """NEd/Ncr,TF."""
        if family_of(self._member.section) not in OPEN:
            return np.zeros(len(self.compression))
        A, Iy, Iz, It, Iw, z0 = map(self.of, ("A", "Iy", "Iz", "It", "Iw", "z0"))
        i0, shares = np.sqrt((Iy + Iz) / A + z0**2), []
        longest = max((segment.length for segment in self._member.restraints.z), default=1.0)
        for segment, own in within(self._member.restraints.torsional, self._grid.x):
            twist = buckling.torsional_force(It[own].min(), Iw[own].min(), i0[own], np.array(segment.length))
            flexure = buckling.euler_force(Iz[own], np.array(longest))
            force = buckling.torsional_flexural_force(flexure, flexure, twist, 0 * z0[own], z0[own], i0[own])
            shares.append(self.compression[:, own].max(axis=1) / force.min())
        return self._highest(iter(shares))

    def _lateral(self) -> Floats:
        """My,Ed/Mcr."""
        return self._highest(
            self._in_segment(*one) for one in within(self._member.restraints.lateral_torsional, self._grid.x)
        )

    def _in_segment(self, segment: Segment, own: Bools) -> Floats:
        """The energy of the moment goes by My²/Iz, so the diagram is scaled to the least Iz."""
        member, grid = self._member, self._grid
        Iz, It, Iw, zj, h = (self.of(name)[own] for name in ("Iz", "It", "Iw", "zj", "h"))
        moments = self._found.My[:, own] * np.sqrt(Iz.min() / Iz)
        peak = np.abs(moments).max(axis=1)
        at = segment.start + ltb.SAMPLES * (segment.end - segment.start)
        shape = np.array([np.interp(at, grid.x[own], row) for row in moments]).T / np.maximum(peak, 1e-9)
        C1, down, up = ltb.moment_factors(shape)
        read = grid.drawn & (segment.diagram == "held") & (np.ptp(Iz) < _EVEN * Iz.min())
        loaded = grid.forces[:, own, VZ].any(axis=1) * (segment.diagram != "sway")
        C1, C2 = (
            np.where(read, C1, 1.0),
            np.where(
                read, down if (member.load_level == "top") == (member.up > 0) else up, ltb.UNIFORM_LOAD[1] * loaded
            ),
        )
        C1, C2 = (found if given is None else given + 0 * found for found, given in ((C1, member.C1), (C2, member.C2)))
        weaker_flange = np.maximum(-np.sign(moments) * zj * self._up[own], 0.0).max(axis=1)
        height = C2 * (h / 2 + np.abs(self.of("z0")[own])).max() * (member.load_level != "centre") + weaker_flange
        return peak / ltb.critical_moment(Iz.min(), It.min(), Iw.min(), np.array(segment.length), C1, height)
