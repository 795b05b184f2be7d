"""The model: members, the places where they meet, and what the file held besides."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol

from ifctools.geometry.axes import Vec
from ifctools.model.analytical.frame import Frame
from ifctools.model.building import BuildingElement
from ifctools.model.elements import Finding, Member, Part, Skipped
from ifctools.model.force_table import ForceTable

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, slots=True)
class Contact:
    """Where one member takes part in a joint."""

    member: str
    x: float  # of the node on the member's axis; below 0 or past the length where the end is cut back
    end: Literal["start", "end"] | None  # None if the member runs through
    gap: float = 0.0  # clear distance that the connection has to bridge
    firm: bool = True  # false if the gap is too wide to rely on for restraint


@dataclass(frozen=True, slots=True)
class Joint:
    """A place where two or more members meet."""

    id: str
    position: Vec
    contacts: tuple[Contact, ...]


class Source(Protocol):
    """The file behind a model, for the questions that only the project file raises."""

    def select(self, selector: str) -> frozenset[str]:
        """Ids of the elements that a selector or a GlobalId picks. Raises ValueError if it is malformed."""

    def property_set(self, name: str) -> Mapping[str, Mapping[str, object]]:
        """By element id, the properties of the set with this name. Measures with a unit come as `Measure`."""


@dataclass(frozen=True, slots=True)
class Measure:
    """A property value that the file gave with a unit, converted to N and mm."""

    value: float
    unit: Literal["N", "Nmm", "mm", "MPa"]


@dataclass(frozen=True)
class Model:
    """A reader fills everything but `joints`, which come from geometry or from the frame's topology."""

    path: Path
    format: str  # such as "IFC2X3" or "SAF 2.1.0"
    exporter: str
    members: tuple[Member, ...]
    source: Source
    parts: tuple[Part, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    findings: tuple[Finding, ...] = ()
    frame: Frame | None = None
    stored_forces: ForceTable | None = None
    joints: tuple[Joint, ...] = ()
    building: tuple[BuildingElement, ...] = ()  # what stands at the steel, and the walls and slabs at those slabs
    clear_of_steel: frozenset[str] = frozenset()  # the ids of skipped elements that touch no member

    @cached_property
    def index(self) -> dict[str, int]:
        """Position in `members`, by id."""
        return {member.id: i for i, member in enumerate(self.members)}

    def member(self, member_id: str) -> Member:
        return self.members[self.index[member_id]]

    @cached_property
    def graph(self) -> "nx.Graph":
        """A node for each member id (attribute `member`) and an edge for each pair that meets (attribute `joint`)."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from((member.id, {"member": member, "name": member.name}) for member in self.members)
        for joint in self.joints:
            ids = [contact.member for contact in joint.contacts]
            graph.add_edges_from(((a, b) for i, a in enumerate(ids) for b in ids[:i] if a != b), joint=joint.id)
        return graph
