"""Internal forces as a source gives them: in N and mm and the product's signs, but under the source's own names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from checks.core.arrays import Bools, Floats, Ints
from checks.core.questions import OpenPoint
from ifctools.model.analytical.frame import Frame
from ifctools.model.elements import Finding

# What My and Mz are about where the principal axes are inclined: y and z; u and v; or v and u.
Axes = Literal["member", "principal", "principal-swapped"]


@dataclass(frozen=True, slots=True)
class Case:
    """What a set of rows is. "load case" is unfactored; "unknown" is a combination of no stated limit state."""

    name: str
    kind: Literal["ULS", "SLS", "load case", "unknown"] = "ULS"
    envelope: bool = False
    settled: bool = field(default=False, compare=False)  # if it is left out, then for a reason that is stated


@dataclass(frozen=True, slots=True)
class ForceTable:
    """Rows in any order. Signs are those of `checks.members.inputs`, in the axes of the source's member."""

    source: str  # file and format, in words
    labels: tuple[str, ...]  # the source's member names; bar ids if there is a frame
    cases: tuple[Case, ...]
    label: Ints  # index into `labels`
    case: Ints  # index into `cases`
    x: Floats  # from the start of the source's member; NaN if the row holds along all of it
    values: Floats  # N, Vy, Vz, Mx, My, Mz
    frame: Frame | None = None  # where the source has nodes
    notes: tuple[str, ...] = ()  # detected units and signs, for the basis of design
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[str, ...] = ()  # shown on every member that gets rows
    open_points: Mapping[str, tuple[OpenPoint, ...]] = field(default_factory=dict)  # by label
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by label: other names to match it by
    relative: Bools | None = None  # rows whose x is a fraction of the distance between the nodes
    program: str = ""  # the analysis program whose own members, from node to node, the labels name
    unsettled_signs: tuple[str, ...] = ()  # the components, such as "My", whose sign is only the likeliest
    axes: tuple[Axes, ...] = ("member",)  # the plausible ones, the likeliest first
    mirrored: tuple[str, ...] = ()  # "My", "Mz": read with the other sign on members whose facing is not known
    unposed: frozenset[str] = frozenset()  # ids of the model's members whose section may as well be mirrored
    rolls_known: bool = True  # if not, the bars of the frame are taken to face as the members do
    unknown_releases: frozenset[str] = frozenset()  # the ids of the bars whose fixities say nothing
    end_offsets: Mapping[str, float] = field(default_factory=dict)  # by label: the longer end zone that has no rows
    sway_included: bool = False  # the file says that it has the sway imperfections and any second-order effects
