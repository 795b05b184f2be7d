"""Check members with other sections, under the forces, restraints and critical loads of one full run."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.members import MemberData, MemberOutcome, Rows, check_members
from checks.sections import Section
from ifctools.pipeline import Job
from ifctools.project.members import NO_RULE
from ifctools.resize.buckling import scaled
from ifctools.verify.member_run import section_rows
from ifctools.verify.members import OpenPoints, member_data, method_of
from ifctools.verify.report import Report

ALL = -1
MOST_ROWS, MOST_PROBES = 500_000, 10_000  # in one call of the checks


class Probe(NamedTuple):
    member: int
    combination: int  # or ALL
    section: Section


class Bench:
    """A `hopeful` bench errs toward passing a lighter section, and leaves it to a full run to refuse it.

    `gain` multiplies the critical loads, as stiffer restraints might.
    """

    def __init__(self, job: Job, report: Report, *, hopeful: bool = False, gain: float = 1.0) -> None:
        assert report.forces is not None
        model, project = report.model, job.project
        self._job, self._members = job, model.members
        self._method = method_of(project)
        self.lengths = report.stability.lengths if report.stability else []
        self._stability, self._hopeful, self._gain = report.stability, hopeful, gain
        self._rows = rows = section_rows(report.forces.uls, model.members, range(len(model.members)))
        self._keys = rows.member.astype(np.int64) * len(rows.names) + rows.combination
        self._numbers = {name: i for i, name in enumerate(rows.names)}
        first = rows.member.searchsorted(np.arange(len(model.members) + 1))
        loaded = np.diff(first) > 0
        self.peaks = np.zeros((len(model.members), 6))  # of each component, without sign
        if loaded.any():
            self.peaks[loaded] = np.maximum.reduceat(np.abs(rows.values), first[:-1][loaded])

    def combination(self, name: str | None) -> int:
        return self._numbers.get(name or "", ALL)

    def data(self, member: int, section: Section) -> MemberData | OpenPoints:
        """What the checks need, or why the section cannot be checked."""
        changed = replace(self._members[member], section=section)
        data = member_data(changed, self._job.rules.get(changed.id, NO_RULE), self.lengths[member], self._job.annex)
        critical, solved = self._stability and self._stability.critical(member), self._members[member].section
        if not (critical and solved and isinstance(data, MemberData)):
            return data
        return replace(data, critical=scaled(critical, solved, data, self._gain, hopeful=self._hopeful))

    def outcomes(self, probes: Sequence[Probe]) -> Iterator[MemberOutcome]:
        """One for each probe, computed in chunks so that memory stays bounded."""
        if not probes:
            return
        member, combination = np.array([probe[:2] for probe in probes], dtype=np.int64).T
        count = len(self._rows.names)
        low = member * count + np.maximum(combination, 0)
        first = self._keys.searchsorted(low)
        sizes = self._keys.searchsorted(low + np.where(combination == ALL, count, 1)) - first
        chunk = (sizes + MOST_ROWS // MOST_PROBES).cumsum() // MOST_ROWS
        for part in np.split(np.arange(len(probes)), np.flatnonzero(np.diff(chunk)) + 1):
            yield from self._check([probes[k] for k in part], first[part], sizes[part])

    def _check(self, probes: Sequence[Probe], first: np.ndarray, sizes: np.ndarray) -> Iterator[MemberOutcome]:
        prepared = [self.data(probe.member, probe.section) for probe in probes]
        sound = np.array([isinstance(item, MemberData) for item in prepared])
        first, sizes, rows = first[sound], sizes[sound], self._rows
        index = np.arange(sizes.sum()) + (first - sizes.cumsum() + sizes).repeat(sizes)
        member = np.arange(len(sizes)).repeat(sizes)
        own = Rows(member, rows.combination[index], rows.x[index], rows.values[index], rows.names, rows.envelope)
        data = [item for item in prepared if isinstance(item, MemberData)]
        found = iter(check_members(data, own, self._job.annex, self._method))
        return (next(found) if isinstance(item, MemberData) else MemberOutcome((), item) for item in prepared)
