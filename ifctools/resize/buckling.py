"""How critical loads follow the sections: a member's own, and those of the members that hold it."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from checks.en1993_1_1.lateral_torsional import critical_moment
from checks.members import MemberData
from checks.members.inputs import ABOUT_Z, LATERAL, Critical
from checks.sections import Section
from ifctools.resize.groups import Group
from ifctools.verify.report import Report

BUCKLING_CHECKS = ("buckling_y", "buckling_z", "buckling_torsional", "ltb", "beam_column_y", "beam_column_z")


def scaled(critical: Critical, solved: Section, data: MemberData, gain: float, *, hopeful: bool) -> Critical:
    """The factors of the section that was `solved`, for that of `data`, in proportion to their stiffnesses.

    That is exact on rigid restraints. On springs a lighter section loses less, down to the square root for a strut on
    an elastic bed, which is what `hopeful` takes.
    """
    length = max((segment.length for segment in data.restraints.lateral_torsional), default=data.length)
    new, old = (float(critical_moment(*np.array([s.Iz, s.It, s.Iw, length, 1, 0]))) for s in (data.section, solved))
    ratios = [data.section.Iy / solved.Iy, data.section.Iz / solved.Iz, new / old]
    ratios = [gain * (max(ratio, math.sqrt(ratio)) if hopeful else ratio) for ratio in ratios]

    def each(factors: np.ndarray) -> np.ndarray:
        by_bending = np.nan_to_num(factors[LATERAL], nan=np.inf) < np.nan_to_num(factors[ABOUT_Z], nan=np.inf)
        together = np.where(by_bending, ratios[LATERAL], ratios[ABOUT_Z])
        return factors * np.vstack([np.outer(ratios, np.ones(len(together))), together])

    return replace(critical, own=each(critical.own), whole=each(critical.whole))


def holders(report: Report, member: int, group_of: Mapping[int, Group]) -> list[Group]:
    """The other groups that meet a member, if buckling governs it and its critical loads rest on their stiffness."""
    result, model = report.members[member], report.model
    buckles = result.governing is not None and result.governing.id in BUCKLING_CHECKS
    if not (buckles and report.stability and report.stability.critical(member)):
        return []
    met = (group_of.get(i) for i in sorted(model.index[key] for key in model.graph[result.id]))
    return [group for group in dict.fromkeys(met) if group and group is not group_of.get(member)]
