"""Design forces on the model's members."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from checks.core.questions import OpenPoint, texts
from checks.members.inputs import Rows
from ifctools.geometry.axes import Vec
from ifctools.model.analytical.frame import Frame, Six
from ifctools.model.analytical.rows import Pieces
from ifctools.model.elements import Finding

Question = Callable[[Collection[str]], OpenPoint]  # of the combinations that govern where it matters


@dataclass(frozen=True, slots=True)
class Reading:
    """Another plausible reading of the same source, and the questions whose answers would make it the right one."""

    questions: tuple[Question, ...]
    uls: Callable[[], Rows]


@dataclass(frozen=True, slots=True)
class MatchedFrame:
    """The analysis program's own model. The sources of `pieces` index its bars, the targets the model's members."""

    frame: Frame
    pieces: Pieces
    unknown_releases: frozenset[str]  # as in ForceTable


@dataclass(frozen=True)
class Forces:
    """Rows index `Model.members`, in each member's own axes, with x from its start.

    x may run past either end, as far as the nodes. `assumptions` and `open_points` are by member id; a point
    keeps that member from passing, or says why it has no rows.
    """

    source: str  # in words, for the basis of design
    uls: Rows
    sls: Rows
    notes: tuple[str, ...] = ()
    assumptions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    open_points: Mapping[str, tuple[OpenPoint, ...]] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    supports: tuple[tuple[Vec, Six], ...] = ()  # of the analytical model that came with them, at points of the model
    other_readings: tuple[Reading, ...] = ()  # those that differ in fewest answers first
    sway_included: bool = False  # with the sway imperfections and any second-order effects
    matched: MatchedFrame | None = None  # where the source was matched by geometry

    @cached_property
    def reasons(self) -> Mapping[str, tuple[str, ...]]:
        return {member: texts(points) for member, points in self.open_points.items()}
