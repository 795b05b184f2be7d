"""Find the lightest section that passes in each of many groups at once.

Most sections are ruled out by a witness: one member in one combination. Only a section that passes the witnesses is
checked in every member and combination, and if it fails there, the worst of those becomes a witness too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from checks.members import MemberData, MemberOutcome
from checks.sections import Section
from ifctools.resize.bench import ALL, Bench, Probe
from ifctools.resize.floors import STIFFNESS_CHECKS, Floor, shortfall
from ifctools.resize.groups import Group
from ifctools.verify.report import Report

FIRST_WINDOW = 2  # sections tried at once; it doubles each time
SMALL_CALL = 2000  # probes that cost little more than the call itself
Witness = tuple[int, int]  # a member, and a combination or ALL


@dataclass(slots=True)
class Search:
    """The search in one group. `found` stays None if nothing suffices."""

    group: Group
    floor: Floor
    least_area: float
    proven: Section | None  # has passed the member checks under these forces already
    witnesses: list[Witness] = field(default_factory=list)
    left: list[Section] = field(default_factory=list)
    refused: dict[Section, str] = field(default_factory=dict)  # with the check, floor or reason that ruled it out
    found: Section | None = None


def lightest(bench: Bench, report: Report, searches: Sequence[Search], target: float) -> dict[Group, Search]:
    for search in searches:
        search.witnesses = _first_witness(bench, report, search.group)
        _shortlist(search, bench, target / report.annex.gamma_M0)
    pending = searches
    while pending := [search for search in pending if search.left and not search.found]:
        _screen(pending, bench, target)
        _confirm([search for search in pending if search.left], bench, target)
    return {search.group: search for search in searches}


def _first_witness(bench: Bench, report: Report, group: Group) -> list[Witness]:
    checks = ((i, c) for i in group.members for c in report.members[i].checks if c.id not in STIFFNESS_CHECKS)
    member, check = max(checks, key=lambda pair: pair[1].utilisation, default=(group.members[0], None))
    return [(member, bench.combination(check.combination) if check else ALL)]


def _shortlist(search: Search, bench: Bench, share_of_yield: float) -> None:
    """Leave out what is under the floor, and what the witness's largest forces would yield right through."""
    (member, _), ladder = search.witnesses[0], search.group.ladder
    N, _, _, _, My, Mz = bench.peaks[member].tolist()
    thinnest = bench.data(member, ladder[0])
    stress = share_of_yield * thinnest.fy if isinstance(thinnest, MemberData) else float("inf")
    for s in ladder:
        if search.least_area > s.A:
            continue
        if max(N / s.A, My / s.Wpl_y, Mz / s.Wpl_z) > stress and s is not search.proven:
            search.refused[s] = "section resistance"
        elif lack := shortfall(s, search.floor):
            search.refused[s] = lack
        else:
            search.left.append(s)


def _objection(outcome: MemberOutcome, target: float) -> str:
    """Empty if it passes. No check at all means that the combination leaves the member unloaded."""
    if over := [check for check in outcome.checks if not check.utilisation <= target]:
        return max(over, key=lambda check: check.utilisation).id
    return outcome.reasons[0] if outcome.reasons else ""


def _screen(searches: Sequence[Search], bench: Bench, target: float) -> None:
    """Drop sections until the lightest one left passes every witness."""
    window = max(FIRST_WINDOW, SMALL_CALL // (10 * len(searches)))
    while searches:
        probes = [
            Probe(*witness, s) for search in searches for s in search.left[:window] for witness in search.witnesses
        ]
        outcomes, again = bench.outcomes(probes), []
        for search in searches:
            tried = search.left[:window]
            for section in tried:
                objections = [_objection(outcome, target) for outcome in islice(outcomes, len(search.witnesses))]
                if any(objections):
                    search.refused[section] = next(filter(None, objections))
            search.left[:window] = passing = [section for section in tried if section not in search.refused]
            if search.left and not passing:
                again.append(search)
        searches, window = again, 2 * window


def _confirm(searches: Sequence[Search], bench: Bench, target: float) -> None:
    """Check the lightest section left in the whole group."""
    for search in searches:
        if search.left[0] is search.proven:
            search.found = search.left[0]
    searches = [search for search in searches if not search.found]
    outcomes = bench.outcomes([Probe(i, ALL, search.left[0]) for search in searches for i in search.group.members])
    for search in searches:
        section = search.left.pop(0)
        if objections := list(_objections(search.group, outcomes, bench, target)):
            _, search.refused[section], witness = max(objections)
            search.witnesses.append(witness)
        else:
            search.found = section


def _objections(
    group: Group, outcomes: Iterator[MemberOutcome], bench: Bench, target: float
) -> Iterator[tuple[float, str, Witness]]:
    for member, outcome in zip(group.members, islice(outcomes, len(group.members)), strict=True):
        if objection := _objection(outcome, target):
            worst = outcome.governing
            if worst and worst.utilisation > target:
                yield worst.utilisation, objection, (member, bench.combination(worst.combination))
            else:
                yield 0.0, objection, (member, ALL)
