"""What a joint is made of, in N, mm and radians. Every type is frozen and hashable: equal details are computed once.

Datums. The *beam* is the supported member, whatever its role in the frame. The *face* is the plane that it meets: the
near side of its end plate, or else the surface of the support. A *level* is a distance in the face along the beam's
+z, from the point where the beam's axis meets the face; "top" and "above" mean toward +z. A *distance* is measured
from the face toward the span. Details are symmetric about the plane of the beam's web, except for a fin plate.

Round measured sizes (to 0.1 mm, say), so that identical joints compare equal.
"""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal

from checks.sections.section import Section

Hole = Literal["normal", "oversize", "short slot across", "long slot across", "short slot along", "long slot along"]


class Detail:
    """A whole joint. Each kind has its own frozen dataclass, in its module of `kinds`."""

    __slots__ = ()
    kind: ClassVar[str]


@dataclass(frozen=True, slots=True)
class Steel:
    """Strengths at the part's own thickness, and the correlation factor of EN 1993-1-8 Table 4.1."""

    fy: float
    fu: float
    beta_w: float


@dataclass(frozen=True, slots=True)
class Profile:
    section: Section
    steel: Steel


@dataclass(frozen=True, slots=True)
class Bolt:
    """A metric bolt. `category` is that of Table 3.2 for shear: B does not slip in service, C not at the ultimate
    limit state. Slots lie across or along the beam's z. Head, nut and washer sizes follow from `d`."""

    d: float
    grade: str  # "4.6" to "10.9"
    d0: float | None = None  # hole diameter; None takes the normal clearance of EN 1090-2
    category: Literal["A", "B", "C"] = "A"
    slip_factor: float = 0.2  # μ of Table 3.7
    hole: Hole = "normal"
    thread_in_shear_plane: bool = True
    washers: int = 2  # per bolt


@dataclass(frozen=True, slots=True)
class Weld:
    """Fillets of this throat on both sides of an open section's walls, or on the outside of a tube.

    A throat of None is a full-penetration butt weld.
    """

    throat: float | None


BUTT = Weld(None)


@dataclass(frozen=True, slots=True)
class JointPlate:
    """An end plate or a fin plate between two levels.

    An end plate's `width` lies along y; if it is off-centre, give twice the smaller distance from the web's plane to an
    edge. A fin plate's `width` is the distance from the face to its free edge.
    """

    top: float
    bottom: float
    width: float
    t: float
    steel: Steel


@dataclass(frozen=True, slots=True)
class BoltRows:
    """Rows of two bolts, `gauge` apart along y. Levels may come in any order."""

    bolt: Bolt
    levels: tuple[float, ...]
    gauge: float


@dataclass(frozen=True, slots=True)
class PlatedEnd:
    """A doubly symmetric I section or a rectangular tube, with a plate welded to its end. No haunch, no ribs.

    `slope` is the angle by which the axis, leaving the joint, turns from the face's normal toward +z. `level` is that
    of the axis: zero, except for the far beam of a splice. A tube has `flange_weld` on the walls at ±z. `turned` says
    that a tube's h lies along y.
    """

    beam: Profile
    plate: JointPlate
    flange_weld: Weld
    web_weld: Weld
    slope: float = 0.0
    level: float = 0.0
    bottom_flange_weld: Weld | None = None  # if it differs from the top flange's
    turned: bool = False


@dataclass(frozen=True, slots=True)
class Stiffener:
    """A pair of plates across a column, one on each side of the web, welded to the web and to both flanges."""

    level: float  # of the mid-thickness
    t: float
    width: float  # of one plate, from the web
    steel: Steel
    weld: Weld


@dataclass(frozen=True, slots=True)
class Column:
    """An I section that runs along the face's z, with one flange toward the beam and its web in the beam's plane.

    It may be a beam that a post or strut is bolted to. `top` and `bottom` are the levels of its ends, infinite where
    it runs on; a cap plate is a stiffener. `opposite_depth` is the depth of a beam with a moment joint on the other
    flange, which makes the joint two-sided, and `opposite_level` the level of its axis. `weld` joins web and flanges
    of a welded section.
    """

    profile: Profile
    top: float = math.inf
    bottom: float = -math.inf
    stiffeners: tuple[Stiffener, ...] = ()
    opposite_depth: float | None = None
    weld: Weld = BUTT
    opposite_level: float = 0.0


@dataclass(frozen=True, slots=True)
class SidePlate:
    """A plate welded across the flange tips of an I girder that runs along y, with its web parallel to the face.

    A stiffener in the plane of the beam's web joins the plate to the girder's web and flanges; without one
    (`stiffener_t` = 0) the joint cannot be checked. `weld` holds for all these welds.
    `level` is that of the girder's axis.
    """

    girder: Profile
    plate: JointPlate
    weld: Weld
    stiffener_t: float
    stiffener_steel: Steel
    level: float = 0.0


@dataclass(frozen=True, slots=True)
class Notch:
    """A cut that removes a flange. `depth` is from the beam's outer face, `length` from the beam's end."""

    depth: float
    length: float


@dataclass(frozen=True, slots=True)
class Support:
    """What a nominally pinned joint is fixed to.

    `face` is "flange" for the outside of an I section's flange, over its web; "web" for the web of an I section or a
    channel, or for the wall of a tube. `upright` says that the support runs along the face's z, as a column does.
    `shared` says that the same bolts hold a beam on the other side of the web. The flat face lies between the levels
    `top` and `bottom`, and reaches `side` from the beam's web on its shorter side. `stiffened` says that a stiffener
    backs a flange in the plane of the beam's web.

    Fin plates and flexible end plates may meet the face at a `skew` in plan, and with a `slope` as in `PlatedEnd`.
    Their distances and forces then follow the beam's direction in plan, and stay level and upright in elevation.
    """

    profile: Profile
    face: Literal["flange", "web"]
    upright: bool
    shared: bool = False
    top: float = math.inf
    bottom: float = -math.inf
    side: float = math.inf
    stiffened: bool = False
    skew: float = 0.0
    slope: float = 0.0
