"""What the analyses of all the substructures of a model share."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.result import Check
from ifctools.analysis.lines import Alignment
from ifctools.analysis.result import JointBehaviour
from ifctools.analysis.tables import Tables
from ifctools.forces.combining.combinations import Combined
from ifctools.forces.logbook import Logbook
from ifctools.forces.matching.geometric import MemberRows
from ifctools.model.analytical.frame import LimitState, LoadCase
from ifctools.model.elements import Member
from ifctools.model.end_joint import End
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

# What a sway imperfection adds to the name of a combination: none, with the horizontal load, or along an axis.
IMPERFECTIONS = ("", " +H", " +X", " -X", " +Y", " -Y")


@dataclass(frozen=True, slots=True)
class Factored:
    """The combinations of one limit state."""

    names: list[str]
    factors: Floats  # case, combination
    given: list[bool]  # not generated, so that its forces are looked for under its own name

    @staticmethod
    def of(state: LimitState, combined: Combined, cases: tuple[LoadCase, ...]) -> "Factored":
        own = [c for c in combined.combinations if c.limit_state == state]
        row, factors = {case.name: i for i, case in enumerate(cases)}, np.zeros((len(cases), len(own)))
        for column, combination in enumerate(own):
            for case, factor in combination.factors:
                if case in row:
                    factors[row[case], column] += factor
        return Factored([c.name for c in own], factors, [c.name in combined.given for c in own])

    def names_with_imperfections(self) -> list[str]:
        """Each name with each of IMPERFECTIONS, kept apart from the names of other combinations."""
        taken = set(self.names)
        return [name + way + "'" * (bool(way) and name + way in taken) for name in self.names for way in IMPERFECTIONS]


@dataclass
class Job:
    """The inputs, then what each substructure adds to. The case of a ULS row indexes `names_with_imperfections`."""

    members: tuple[Member, ...]
    project: Project
    annex: Annex
    rules: Mapping[str, MemberRule]
    uls: Factored
    sls: Factored
    remarks: Logbook
    alignment: Alignment
    tables: Tables = field(default_factory=Tables)
    uls_rows: list[MemberRows] = field(default_factory=list)
    sls_rows: list[MemberRows] = field(default_factory=list)
    deflections: dict[str, tuple[Check, ...]] = field(default_factory=dict)
    stability: dict[str, tuple[Check, ...]] = field(default_factory=dict)
    joints: dict[tuple[str, End], JointBehaviour] = field(default_factory=dict)
    totals: list[Floats] = field(default_factory=list)  # the resultant of each load case
    alpha_cr: tuple[float, bool] = (np.inf, False)  # the lowest, and whether that is only a lower bound
    imbalance: float = 0.0
