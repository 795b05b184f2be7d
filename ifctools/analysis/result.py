"""What the analysis of a model gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from checks.core.questions import OpenPoint, Value
from checks.core.result import Check, Facts
from ifctools.errors import InputError
from ifctools.forces.array import Forces
from ifctools.model.elements import Finding
from ifctools.model.end_joint import End
from ifctools.model.table import Table


@dataclass(frozen=True, slots=True)
class JointBehaviour:
    """How a joint acts in the frame. `facts` are by output name, in the unit that the name ends with."""

    facts: Facts
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Doubt:
    """A question about the loads, to be asked where the other reading changes a verdict."""

    point: OpenPoint
    other: Mapping[str, Mapping[str, Value]]  # by element id, the keys of [[members]] that give that reading
    heavier: bool = False  # it only adds load


@dataclass(frozen=True, slots=True)
class Shortfall:
    """The shares by which a combination that was left out may be worse, for a member and for its joints."""

    member: float
    joints: float


@dataclass(frozen=True, slots=True)
class Analysis:
    """Mappings are by member id. Each member's assumptions and open points are in `forces`."""

    forces: Forces
    deflections: Mapping[str, tuple[Check, ...]] = field(default_factory=dict)  # "deflection" and "sway"
    stability: Mapping[str, tuple[Check, ...]] = field(default_factory=dict)  # "frame_stability", where αcr ≤ 1
    joints: Mapping[tuple[str, End], JointBehaviour] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    findings: tuple[Finding, ...] = ()
    basis: tuple[tuple[str, str, str], ...] = ()  # (item, value, source)
    refusal: InputError | None = None  # why all of the structure, or a part, could not be solved
    doubts: tuple[Doubt, ...] = ()
    shortfall: Mapping[str, Shortfall] = field(default_factory=dict)
    unpatterned: bool = False  # listed combinations put free actions on all their spans, and nobody has said so
