"""Everything that a run found, as plain values in N and mm. Each output is written from a Report alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from checks.annex import Annex
from checks.core.figure import Figure
from checks.core.questions import OpenPoint, gather, texts
from checks.core.result import Check, Status, Step, governing, status_of
from ifctools.analysis.stability.critical import Stability
from ifctools.forces.array import Forces
from ifctools.geometry.axes import Vec
from ifctools.model.elements import Finding, Member, Skipped
from ifctools.model.model import Model
from ifctools.model.table import Table
from ifctools.project.schema import Project
from ifctools.verify.joints.end_forces import EndForces


@dataclass(frozen=True, slots=True, kw_only=True)
class ElementResult:
    """`facts` are further results by their output name, in the unit that the name ends with: `Sj_ini_kNm_per_rad`."""

    checks: tuple[Check, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    assumptions: tuple[str, ...] = ()
    facts: Mapping[str, float | int | str | None] = field(default_factory=dict)
    inputs: Callable[[], Sequence[Step]] = field(default=tuple, compare=False, repr=False)
    figures: Callable[[], Sequence[Figure]] = field(default=tuple, compare=False, repr=False)
    status: Status = field(init=False, compare=False)
    governing: Check | None = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "status", status_of(self.checks, self.open_points))
        object.__setattr__(self, "governing", governing(self.checks))

    @property
    def reasons(self) -> tuple[str, ...]:
        return texts(self.open_points)

    @property
    def utilisation(self) -> float | None:
        check = self.governing
        return check.utilisation if check else None


@dataclass(frozen=True, slots=True, kw_only=True)
class MemberResult(ElementResult):
    """Facts include `class`, the buckling lengths `Lcr_y_m`, `Lcr_z_m` and `L_LT_m`, and the resistances."""

    member: Member
    fy: float | None = None
    fu: float | None = None

    @property
    def id(self) -> str:
        return self.member.id

    @property
    def name(self) -> str:
        return self.member.name


@dataclass(frozen=True, slots=True, kw_only=True)
class JointResult(ElementResult):
    """One connection. A node where several beams are each bolted to a column gives one result for each."""

    id: str
    kind: str = "unknown"
    position: Vec
    members: tuple[str, ...]
    parts: tuple[str, ...] = ()
    type: str = ""  # identical joints share one, such as "T3"

    @property
    def name(self) -> str:
        return self.id


@dataclass(frozen=True)
class Report:
    model: Model
    project: Project
    annex: Annex
    members: tuple[MemberResult, ...]  # in the order of the model's
    joints: tuple[JointResult, ...]
    skipped: tuple[Skipped, ...]  # the reader's, and parts that belong to no joint
    findings: tuple[Finding, ...]
    basis: tuple[tuple[str, str, str], ...]  # (item, value, source)
    forces: Forces | None = None
    joint_forces: Forces | None = None  # without the moments that eccentric connections put on the members
    stability: Stability | None = None  # with the structure; None without members
    analysed: bool = False  # the forces come from the built-in solver
    schedule_only: bool = False
    tables: tuple[Table, ...] = ()
    digest: str = ""  # SHA-256 of the model file
    inputs: tuple[Path, ...] = ()  # the files that were read, which no output may replace

    @property
    def elements(self) -> tuple[MemberResult | JointResult, ...]:
        return (*self.members, *self.joints)

    @cached_property
    def end_forces(self) -> EndForces | None:
        return EndForces.of(self.model.members, self.joint_forces) if self.joint_forces else None

    @cached_property
    def questions(self) -> tuple[OpenPoint, ...]:
        return gather(*({result.id: result.open_points for result in kind} for kind in (self.members, self.joints)))
