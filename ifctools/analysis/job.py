"""What the analyses of all the substructures of a model share."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.result import Check
from ifctools.analysis.choosing.catalogue import Catalogue
from ifctools.analysis.lines import Alignment
from ifctools.analysis.result import JointBehaviour, Shortfall
from ifctools.analysis.tables import Tables
from ifctools.forces.logbook import Logbook
from ifctools.forces.matching.geometric import MemberRows
from ifctools.model.elements import Member
from ifctools.model.end_joint import End
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project


@dataclass
class Job:
    """The inputs, then what each substructure adds to. The case of a ULS row indexes `names_with_imperfections`."""

    members: tuple[Member, ...]
    project: Project
    annex: Annex
    rules: Mapping[str, MemberRule]
    uls: Catalogue
    sls: Catalogue
    free: Bools  # by load case: it may act on some spans only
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
    shortfall: dict[str, Shortfall] = field(default_factory=dict)
    unpatterned: bool = False
