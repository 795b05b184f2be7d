"""An analytical model: what an IFC analysis view or a SAF workbook holds, and what the solver takes.

Six-tuples are ux, uy, uz, rx, ry, rz. A stiffness is in N/mm or Nmm/rad, with 0 for free and infinity for rigid.
"""

import math
from dataclasses import dataclass
from typing import Literal

from checks.sections.section import Section
from checks.sections.variation import Variation
from checks.steel import Grade
from ifctools.geometry.axes import Vec

Six = tuple[float, float, float, float, float, float]
RIGID: Six = (math.inf,) * 6
ORIGIN: Vec = (0.0, 0.0, 0.0)

Behaviour = Literal["beam", "truss", "tension-only", "compression-only"]
LimitState = Literal["ULS", "SLS"]
Action = Literal["permanent", "imposed", "storage", "roof", "snow", "wind", "traffic", "temperature", "other"]


@dataclass(frozen=True, slots=True)
class Node:
    id: str
    name: str
    position: Vec


@dataclass(frozen=True, slots=True)
class Bar:
    """A straight analytical member from node `start` + `offset_start` to node `end` + `offset_end`.

    `z_axis` is the source's own and may point down. Releases, local loads and results are in these axes, with
    y = z × x; y is parallel to the flanges.
    """

    id: str
    name: str
    start: int  # index into the nodes
    end: int
    z_axis: Vec
    section: Section | None
    grade: Grade | None = None
    pose: tuple[int, int] = (1, 1)  # as in Member
    steel: bool = True
    member: str | None = None  # id of the model's member that it is, or is a piece of
    entity: int = 0
    inner_nodes: tuple[int, ...] = ()  # nodes that it is connected to between its ends
    fixity_start: Six = RIGID
    fixity_end: Six = RIGID
    offset_start: Vec = ORIGIN  # rigid, in world axes
    offset_end: Vec = ORIGIN
    behaviour: Behaviour = "beam"
    variation: Variation | None = None  # along the bar, where it replaces the section

    def section_at(self, x: float) -> Section | None:
        return self.variation.section_at(x) if self.variation else self.section


@dataclass(frozen=True, slots=True)
class Support:
    node: int
    stiffness: Six  # in world axes


@dataclass(frozen=True, slots=True)
class LoadCase:
    name: str
    action: Action = "other"
    self_weight: Vec = ORIGIN  # multiples of g: (0, 0, -1) adds the members' own weight
    group: str = ""  # cases of one group never act together


@dataclass(frozen=True, slots=True)
class NodeLoad:
    case: str
    node: int
    force: Six  # in world axes


@dataclass(frozen=True, slots=True)
class PointLoad:
    case: str
    bar: int
    x: float
    force: Six
    local: bool = False


@dataclass(frozen=True, slots=True)
class LineLoad:
    """Varies linearly from `q1` at `x1` to `q2` at `x2`, in N per mm of the bar's true length."""

    case: str
    bar: int
    x1: float
    x2: float
    q1: Vec
    q2: Vec
    local: bool = False


Load = NodeLoad | PointLoad | LineLoad


@dataclass(frozen=True, slots=True)
class LoadCombination:
    name: str
    factors: tuple[tuple[str, float], ...]  # (load case, factor)
    limit_state: LimitState | None = "ULS"  # None if the source does not say
    rule: bool = False  # only names the cases, to be combined by EN 1990


@dataclass(frozen=True, slots=True)
class Frame:
    nodes: tuple[Node, ...]
    bars: tuple[Bar, ...]
    supports: tuple[Support, ...] = ()
    cases: tuple[LoadCase, ...] = ()
    loads: tuple[Load, ...] = ()
    combinations: tuple[LoadCombination, ...] = ()
    left_out: tuple[str, ...] = ()  # loads and elements of the source that this type cannot hold, such as slabs
    in_plane: bool = False  # the source declares a plane frame, loaded in its plane
