"""Checks a batch of members that vary."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.core.questions import OpenPoint
from checks.core.result import Check
from checks.core.stations import MX
from checks.members import notes
from checks.members.families import OPEN, family_of
from checks.members.inputs import MemberData, Method, Rows
from checks.members.outcome import MemberOutcome, resistance_facts
from checks.members.stability.from_structure import HIGHEST
from checks.members.varying.general_method import General, general_method
from checks.members.varying.grid import Grid, grid_of
from checks.members.varying.notched_ends import with_notched_ends
from checks.members.varying.sections import Sections, check_sections
from checks.sections.variation import Variation

_BENDING = ("bending_y", "bending_z", "section_interaction", "general_method")
_NO_DIAGRAM = "Where the forces give no diagram, each section takes the worst of the stations on either side of it"


def check_varying(
    members: Sequence[MemberData], rows: Rows, prisms: Sequence[MemberOutcome], annex: Annex, method: Method
) -> list[MemberOutcome]:
    """`prisms` has the outcome so far of those that are only notched at their ends."""
    first, plastic = rows.member.searchsorted(np.arange(len(members) + 1)), method.basis == "plastic"
    outcomes, grids = list(prisms), dict[int, Grid]()
    for i, member in enumerate(members):
        assert member.variation is not None
        own = slice(first[i], first[i + 1])
        own_rows = Rows(
            0 * rows.member[own], rows.combination[own], rows.x[own], rows.values[own], rows.names, rows.envelope
        )
        grid = grid_of(member.variation, own_rows, member.length)
        if member.variation.at_ends:
            outcomes[i] = with_notched_ends(prisms[i], member, grid, annex, plastic=plastic)
        else:
            grids[i] = grid
    checked = check_sections([members[i] for i in grids], list(grids.values()), rows.names, annex, method)
    for i, found in zip(grids, checked, strict=True):
        outcomes[i] = _outcome(found, general_method(found, rows.names, annex.gamma_M1, plastic=plastic), annex)
    return outcomes


def _outcome(found: Sections, general: General | None, annex: Annex) -> MemberOutcome:
    assert found.member.variation is not None
    checks = (*found.checks.values(), *([general.check] if general else []))
    remarks = [*_unseen_moments(found, checks), *_torsion(found, checks, general, annex)]
    assumptions = (
        _described(found.member.variation),
        *found.assumptions,
        *found.plates.assumptions,
        *[_NO_DIAGRAM] * bool(found.grid.variant.any()),
        *(remark for remark in remarks if isinstance(remark, str)),
    )
    points = (*found.open_points, *(remark for remark in remarks if isinstance(remark, OpenPoint)))
    alpha_cr = general.alpha_cr if general and general.alpha_cr < HIGHEST else None
    facts = {"class": found.worst_class, "alpha_cr": alpha_cr, **resistance_facts(checks), **found.plates.facts}
    outcome = MemberOutcome(checks, tuple(dict.fromkeys(points)), tuple(dict.fromkeys(assumptions)), found.worst_class)
    return replace(outcome, facts=facts, drawing=found.plates.drawing)


def _described(variation: Variation) -> str:
    strongest = max((station.section for station in variation.stations), key=lambda section: section.Wel_y)
    return f"Its section varies from {variation.weakest.section.name} to {strongest.name}, and is checked all along"


def _highest(checks: Sequence[Check], *ids: str) -> float:
    return max((check.utilisation for check in checks if not ids or check.id in ids), default=0.0)


def _unseen_moments(found: Sections, checks: Sequence[Check]) -> Iterator[OpenPoint]:
    """What the rows leave open may lie at the weakest section."""
    diagram, added = found.grid.diagram, 0.0
    for axis, curve in diagram.curves.items():
        unseen = diagram.unseen_excess(axis) * curve.peak
        added += float(unseen.max() / found[f"M{axis}_Rk"].min())
    used = _highest(checks, *_BENDING)
    worst = used + added * used / max(_highest(checks, *_BENDING[:3]), 1e-9)
    if _highest(checks) <= 1 < worst:
        yield notes.few_stations(worst)


def _torsion(
    found: Sections, checks: Sequence[Check], general: General | None, annex: Annex
) -> Iterator[str | OpenPoint]:
    """The estimate that a prism gets, for the worst of the sections."""
    member = found.member
    assert member.variation is not None
    sections = [own for own in {station.section for station in member.variation.stations} if family_of(own) in OPEN]
    if not sections or not (torque := np.abs(found.grid.forces[..., MX]).max()):
        return
    between = max((segment.length for segment in member.restraints.lateral_torsional), default=member.length)
    fyd, bending = member.fy / annex.gamma_M0, _highest(checks, "bending_y")
    critical_share = 1 / general.lowest if general else 0.0
    added = float(notes.warping_share(sections, torque, between, fyd, bending, critical_share).max())
    yield from filter(None, notes.torsion_remarks(added, _highest(checks), _highest(checks, *_BENDING)))
