"""The project file as a whole."""

import os
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, PrivateAttr

from ifctools.project.actions import ActionSettings
from ifctools.project.analysis import AnalysisOptions, Building, Footbridge, LoadRule, Snow, SupportRule, Wind
from ifctools.project.base import Positive, Settings
from ifctools.project.forces import TableSettings
from ifctools.project.joints import Bolts, Concrete, JointOptions, JointRule, Welds
from ifctools.project.members import MemberRule
from ifctools.project.rates import Rates, ResizeGoal

PartialFactor = Annotated[Positive, Field(ge=0.8, le=2.0)]


class Factors(Settings):
    """Each replaces the annex's value of the same name."""

    gamma_M0: PartialFactor | None = None
    gamma_M1: PartialFactor | None = None
    gamma_M2: PartialFactor | None = None
    gamma_M2_joints: PartialFactor | None = None
    gamma_M3: PartialFactor | None = None
    gamma_M3_ser: PartialFactor | None = None
    gamma_M5: PartialFactor | None = None
    eta: Annotated[Positive, Field(ge=1.0, le=1.2)] | None = None
    lambda_LT0: Annotated[Positive, Field(ge=0.2, le=0.4)] | None = None
    beta_LT: Annotated[Positive, Field(ge=0.75, le=1.0)] | None = None
    yield_table: Literal["3.1", "product"] | None = None
    gamma_G: PartialFactor | None = None
    gamma_G_610b: PartialFactor | None = None
    gamma_G_inf: PartialFactor | None = None
    gamma_G_inf_610b: PartialFactor | None = None
    gamma_Q: PartialFactor | None = None
    gamma_Q_traffic: PartialFactor | None = None
    gamma_Q_wind: PartialFactor | None = None


class Methods(Settings):
    basis: Literal["plastic", "elastic"] = "plastic"
    ltb: Literal["general", "rolled"] = "general"
    biaxial_joint: Literal["linear", "quadratic"] = "linear"
    shear_lag: Literal["elastic", "combined", "elastic-plastic"] = "elastic-plastic"


class Project(ActionSettings):
    format: Literal[1] = 1
    title: str = ""
    annex: str = "EN"
    structure: Literal["building", "bridge"] = "building"
    factors: Factors = Factors()
    method: Methods = Methods()
    sections: dict[str, str] = Field(default_factory=dict)
    grades: dict[str, str] = Field(default_factory=dict)
    members: tuple[MemberRule, ...] = ()
    forces: str | None = None
    force_table: TableSettings = TableSettings()
    analysis: AnalysisOptions = AnalysisOptions()
    supports: tuple[SupportRule, ...] = ()
    loads: tuple[LoadRule, ...] = ()
    snow: Snow | None = None
    wind: Wind | None = None
    building: Building | None = None
    footbridge: Footbridge | None = None
    bolts: Bolts = Bolts()
    welds: Welds = Welds()
    concrete: Concrete = Concrete()
    joint_options: JointOptions = JointOptions()
    joints: tuple[JointRule, ...] = ()
    rates: Rates = Rates()
    resize: ResizeGoal = ResizeGoal()

    _path: Path | None = PrivateAttr(default=None)
    _encoding: str = PrivateAttr(default="utf-8")

    @property
    def path(self) -> Path | None:
        """The file that it was read from, if any."""
        return self._path

    @property
    def encoding(self) -> str:
        return self._encoding

    @property
    def files(self) -> tuple[Path, ...]:
        """The project file and those that it names."""
        named = [self.resolve(name) for name in (self.forces, self.force_table.members_file) if name]
        return (self._path, *named) if self._path else tuple(named)

    def resolve(self, name: str) -> Path:
        """A path in the project file is relative to that file, and may use backslashes on any system."""
        try:
            os.fsencode(name)
        except UnicodeEncodeError:  # under an ASCII locale, file names are still UTF-8
            name = os.fsdecode(name.encode("utf-8"))
        return (self._path.parent if self._path else Path()) / name.replace("\\", "/")
