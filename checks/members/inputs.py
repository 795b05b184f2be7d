"""What the member checks need to know, in N and mm.

Signs: tension is positive. Positive My stretches the -z side and positive Mz the -y side, so Vz = dMy/dx and
Vy = dMz/dx. Mx is right-handed about x on the face that looks toward +x.
"""

import math
from dataclasses import dataclass
from typing import Literal

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.stations import Stations
from checks.sections.section import Section
from checks.sections.variation import Variation

COMPONENTS = ("N", "Vy", "Vz", "Mx", "My", "Mz")


@dataclass(frozen=True, slots=True)
class Segment:
    """A stretch of a member between restraints, and the length over which it buckles.

    The segments of one buckling mode follow each other; rows beyond either end belong to the nearest one.
    `diagram` says what the moments between `start` and `end` may be used for:

    - "held": both ends are restrained, so the diagram gives C1, C2 and Cm.
    - "sway": an end can move sideways (a cantilever or a sway column). Cm is at least 0.9 and C1 is 1. For
      lateral-torsional buckling `length` already allows for the load level.
    - "unknown": the restraints lie somewhere else. The peak moment is taken as uniform.
    """

    start: float
    end: float
    length: float
    diagram: Literal["held", "sway", "unknown"] = "held"


@dataclass(frozen=True, slots=True)
class Restraints:
    """Segments for each buckling mode. An empty tuple says that the mode is prevented."""

    y: tuple[Segment, ...]  # flexural, about y
    z: tuple[Segment, ...]  # flexural, about z
    lateral_torsional: tuple[Segment, ...]
    torsional: tuple[Segment, ...]


@dataclass(frozen=True, slots=True)
class Spans:
    """Where the girder that a member belongs to is supported, for shear lag. Positions are the member's own x.

    `start` and `end` are the ends of the whole girder; what lies outside the first or last support is a cantilever.
    `certain` is false when the supports were inferred from geometry alone, so that the moment diagram may show more.
    """

    start: float
    end: float
    supports: tuple[float, ...]
    certain: bool = False


@dataclass(frozen=True, slots=True)
class Sheeting:
    """On one flange of a cold-formed member, along its whole length: EN 1993-1-3 10.1."""

    side: int = 1  # +1 on the section's +z face, -1 on the other
    S: float = math.inf  # in shear
    CD: float = 0.0  # of its fasteners against twist, in Nmm per mm and radian
    spans: tuple[Segment, ...] = ()  # between the member's supports; without any it is one span
    sag_bars: tuple[float, ...] = ()  # the x at which the free flange is held


ABOUT_Y, ABOUT_Z, LATERAL, TOGETHER = range(4)


@dataclass(frozen=True, slots=True, eq=False)
class Critical:
    """Factors from eigenvalue analyses, with a column for each combination.

    The rows are for N in buckling about y, for N about z or in twist, for My, and for both together. `own` is of the
    member on its restraints, and NaN where the closed formulas stand. These are a lower bound to it unless the member
    `overhangs`, or a segment runs on into a member that is weaker or carries more: then only their share `spliced` is.
    `whole` is of the structure's modes, which can only lower a critical load.
    """

    own: Floats
    whole: Floats
    overhangs: bool = False
    spliced: Floats | None = None


@dataclass(frozen=True, slots=True)
class Method:
    """The engineer's choices among the routes that the standard offers."""

    basis: Literal["plastic", "elastic"] = "plastic"
    ltb: Literal["general", "rolled"] = "general"
    shear_lag: Literal["elastic", "combined", "elastic-plastic"] = "elastic-plastic"


DEFAULT_METHOD = Method()


@dataclass(frozen=True, slots=True)
class MemberData:
    """One straight member. Forces are in the axes of the section's canonical pose."""

    section: Section
    fy: float
    fu: float
    length: float
    restraints: Restraints
    load_level: Literal["top", "centre", "bottom"] = "top"
    up: int = 1  # -1 if the section's +z points down, so that "top" is its -z face
    spans: Spans | None = None
    C1: float | None = None  # these five replace what the diagram gives
    C2: float | None = None
    Cmy: float | None = None
    Cmz: float | None = None
    CmLT: float | None = None
    stiffener_area_top: float = 0.0  # longitudinal stiffeners on the whole +z flange
    stiffener_area_bottom: float = 0.0
    critical: Critical | None = None
    grade: str = ""  # its name, such as "S460N"
    packing_spacing: float | None = None  # along a pair
    sheeting: Sheeting | None = None  # these four are for cold-formed members; None is not known
    cleats: bool | None = None  # carry the web at supports and point loads
    bearing_length: float = 0.0
    through_shear_centre: bool | None = None
    variation: Variation | None = None  # replaces `section`, unless it is only at the ends
    yields: tuple[float, ...] = ()  # fy at each of its stations, where that differs

    def fy_at(self, station: int) -> float:
        return self.yields[station] if self.yields else self.fy

    @property
    def is_S460(self) -> bool:
        """For the curves of Table 6.2. A thick S460 has a lower fy, and S450 or a stated 430 MPa is no S460."""
        return self.grade.startswith("S460") or self.fy >= 460


@dataclass(frozen=True, slots=True)
class Rows:
    """Design forces as flat arrays, sorted by member, then combination, then x.

    x is NaN where a row holds along the whole member. Two rows at one x are the two sides of a jump.
    """

    member: Ints  # index into the members
    combination: Ints  # index into `names`
    x: Floats
    values: Floats  # one row of COMPONENTS each
    names: tuple[str, ...]
    envelope: Bools  # for each name: its rows are extremes, and form no moment diagram

    def diagram(self) -> ForceDiagram:
        return ForceDiagram(Stations(self.member, self.combination, self.x, self.values), self.envelope)

    def at_stations(self, stations: Stations) -> "Rows":
        """The same combinations with other rows."""
        return Rows(stations.owner, stations.case, stations.x, stations.forces.T, self.names, self.envelope)
