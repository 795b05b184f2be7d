"""Members, and the plates, bolts and welds that join them. Positions are world coordinates in mm."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from checks.core.arrays import Floats
from checks.core.questions import OpenPoint, texts
from checks.sections.section import Ring, Section
from checks.sections.variation import Variation
from checks.steel import Grade
from ifctools.geometry.axes import Vec, local_axes

Form = Literal["straight", "curved", "tapered", "cranked", "unknown"]


class Hole(NamedTuple):
    """What a bolt hole or an opening takes of one plate. Its middle is at x, y and z in the member's axes.

    A "web" is any plate that lies along z, and a "flange" any that lies along y.
    """

    x: float
    y: float
    z: float
    length: float  # along the member
    width: float  # across it, in the plate
    thickness: float
    plate: Literal["web", "flange"]
    bolt: bool  # no larger than a bolt's hole or slot


class LengthOf(NamedTuple):
    """Where a straight member lies along the cranked or curved element that it is a length of."""

    id: str
    start: float
    end: float
    total: float

    def runs_on(self, end: Literal["start", "end"]) -> bool:
        return self.start > 0 if end == "start" else self.end < self.total

    def has(self, x: float) -> bool:
        """A corner belongs to the length before it."""
        return (x > self.start or not self.runs_on("start")) and (x <= self.end or not self.runs_on("end"))


@dataclass(frozen=True, slots=True)
class Member:
    """A linear steel element. `start` and `end` are the centroids of its end sections, as built.

    `z_axis` is a unit vector along the section's depth that obeys `axes.upward_sign`. `pose` tells whether the
    canonical y and z of the section run with (+1) or against (-1) the member's: a tee standing on its flange has
    pose (1, -1). Where the section varies, `section` is the one that prevails, and the axis runs through its centroid.
    """

    id: str  # GlobalId. Unique in the model: a repeated one gets a suffix
    name: str
    start: Vec
    end: Vec
    z_axis: Vec
    section: Section | None
    grade: Grade | None
    pose: tuple[int, int] = (1, 1)
    ifc_class: str = ""
    entities: tuple[int, ...] = ()  # STEP ids of the products that it stands for; its results are written on each
    tag: str = ""
    marks: tuple[str, ...] = ()  # part and assembly marks, and other names that a force table may use
    section_labels: tuple[str, ...] = ()  # the model's own spellings, the most telling first
    grade_labels: tuple[str, ...] = ()
    section_source: str = ""  # for the calculation, such as "#412 IfcIShapeProfileDef" or "project file"
    grade_source: str = ""
    system_line: tuple[Vec, Vec] | None = None  # the exporter's own axis, which may run past the body to the nodes
    assembly: str = ""  # GlobalId of its IfcElementAssembly
    form: Form = "straight"
    true_length: float | None = None  # along a curved or cranked member
    measured_mass: float | None = None  # kg, from the volume of a body that is not a prism
    end_cuts: tuple[tuple[float, float, float], ...] = ()  # notches: (from x, to x, depth that remains)
    notch_depths: tuple[tuple[float, float], ...] = ()  # of each end cut: depth removed at +z and at -z
    assumptions: tuple[str, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    fixture: str = ""  # what its name or class calls it, if that is no structure: a railing, a gutter
    drawn_section: Section | None = None  # the model's own, where another was put in its place
    variation: Variation | None = None  # None for a prism, and for a tapered body that could not be read
    holes: tuple[Hole, ...] = ()  # by rising x
    camber: float = 0.0  # the most that a member which counts as straight leaves its axis, along z
    length_of: LengthOf | None = None

    def section_at(self, x: float) -> Section | None:
        return self.variation.section_at(x) if self.variation else self.section

    @property
    def element_id(self) -> str:
        return self.length_of.id if self.length_of else self.id

    def runs_on(self, end: Literal["start", "end"]) -> bool:
        """Whether that end is only a corner of its element."""
        return self.length_of is not None and self.length_of.runs_on(end)

    @property
    def taper(self) -> Variation | None:
        """Its variation, if that changes its stiffness."""
        return self.variation if self.variation and not self.variation.at_ends else None

    @property
    def reasons(self) -> tuple[str, ...]:
        return texts(self.open_points)

    def asking(self, *points: OpenPoint) -> "Member":
        """With these open points too, each once."""
        return replace(self, open_points=tuple(dict.fromkeys((*self.open_points, *points))))

    def assuming(self, *notes: str) -> "Member":
        return replace(self, assumptions=tuple(dict.fromkeys((*self.assumptions, *notes))))

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def axes(self) -> Floats:
        """Rows are the local x, y and z."""
        return local_axes(self.start, self.end, self.z_axis)

    @property
    def mass(self) -> float | None:
        """In kg; None without a section."""
        if self.measured_mass is not None:
            return self.measured_mass
        return self.section.mass_per_mm * (self.true_length or self.length) if self.section else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Part:
    """A piece of a connection. A bare Part is one whose geometry is not needed: a nut, a washer, a stud."""

    id: str
    name: str
    role: str  # in words, such as "plate", "bolt group", "holes", "nut"
    centre: Vec
    ifc_class: str = ""
    entity: int = 0
    assembly: str = ""
    related: tuple[str, ...] = ()  # ids that the file says it connects; a hint only
    grade: Grade | None = None
    grade_labels: tuple[str, ...] = ()
    mass: float | None = None
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class PlatePart(Part):
    """A flat plate. `outline` lies in its mid-plane, from `centre`, along `u_axis` and normal × u_axis."""

    normal: Vec
    u_axis: Vec
    thickness: float
    outline: Ring
    holes: tuple[Ring, ...] = ()  # in the coordinates of the outline


@dataclass(frozen=True, slots=True, kw_only=True)
class CleatPart(Part):
    """A short piece of rolled section, placed as a member is."""

    piece: Member


class Head(NamedTuple):
    """A widening near one end of a rod. `at` is the centre of the face that looks toward the rod's middle."""

    at: Vec
    width: float
    thickness: float


class Rod(NamedTuple):
    start: Vec
    end: Vec
    diameter: float
    heads: tuple[Head, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class AnchorPart(Part):
    """One or more anchors. `rods` has those whose body has a straight, round shank."""

    rods: tuple[Rod, ...]
    bolt_class: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class BoltGroup(Part):
    """One or more parallel bolts, or only their holes. Each position is a point on a shank."""

    positions: tuple[Vec, ...]
    direction: Vec
    diameter: float
    length: float | None = None
    hole_diameter: float | None = None
    slot: tuple[float, float] = (0.0, 0.0)
    bolt_class: str | None = None  # such as "8.8", if the model says so
    holes_only: bool = False
    countersunk: bool = False
    drawn: bool = True  # false without a body: position and direction are then the placement's origin and z axis
    rods: tuple[Rod, ...] = ()  # of bolts that are long enough to be anchors


@dataclass(frozen=True, slots=True, kw_only=True)
class Weld(Part):
    kind: Literal["fillet", "butt", "unknown"] = "unknown"
    throat: float | None = None  # None if it is not stated, or the weld is intermittent or only partly penetrates
    sides: int | None = None  # 1 or 2, if the model says so
    all_round: bool = False


@dataclass(frozen=True, slots=True)
class Skipped:
    """An element that is neither a steel member nor a part of a joint."""

    id: str
    reason: str
    name: str = ""


@dataclass(frozen=True, slots=True)
class Finding:
    """Something in the inputs that the engineer should look at. The message ends with the remedy."""

    code: str
    message: str
    elements: tuple[str, ...] = ()
    severity: Literal["error", "warning", "note"] = "warning"
