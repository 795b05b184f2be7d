"""Checks any number of members: sorts them into batches of bounded size, and runs every check on each batch."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats, Ints
from checks.core.gc_pause import collector_paused
from checks.core.questions import Code, OpenPoint, Remarks
from checks.core.result import Check
from checks.members import notes
from checks.members.batch import Batch
from checks.members.cold_formed.run import check_cold_formed, is_purlin, purlin_restraints
from checks.members.cross_section import section_interaction
from checks.members.cross_section.classes import classify
from checks.members.cross_section.section_checks import SectionChecks, enter_axial_resistances
from checks.members.cross_section.shear_areas import enter_shear_resistances
from checks.members.families import Family, family_of, has_inclined_axes, has_sound_properties
from checks.members.inputs import DEFAULT_METHOD, MemberData, Method, Rows
from checks.members.outcome import MemberOutcome, Verdicts, resistance_facts
from checks.members.plated import PlateEffects, PlateOutcome
from checks.members.principal import rows_in_principal_axes
from checks.members.stability.buckling_checks import StabilityChecks
from checks.members.stability.layout import Layout, MemberLayout, member_layout
from checks.members.varying.run import check_varying

BATCH_ROWS = 80_000
_PLACES = 80  # at which a member that varies is checked in each combination, about
_LARGEST_FORCE = 1e20  # N or Nmm; squares of anything larger could overflow
_LENGTHS = {"Lcr_y_m": ("buckling_y", "y"), "Lcr_z_m": ("buckling_z", "z"), "L_LT_m": ("ltb", "LT")}
_BAD_FORCES = OpenPoint(
    Code.BAD_VALUE, "some forces are not finite numbers, and their rows were left out: correct the forces"
)
_BAD_LENGTH = OpenPoint(Code.BAD_VALUE, "a buckling length is not a positive number: correct the restraints")
_NO_PLATE_EFFECTS = PlateOutcome()


@collector_paused()
def check_members(
    members: Sequence[MemberData], rows: Rows, annex: Annex, method: Method = DEFAULT_METHOD
) -> list[MemberOutcome]:
    """One outcome for each member. A member without rows has no checks, and one that is unsound has a reason."""
    outcomes = [MemberOutcome()] * len(members)
    first = rows.member.searchsorted(np.arange(len(members) + 1))
    counts = np.diff(first)
    families: dict[Family, list[int]] = defaultdict(list)
    layouts: dict[int, MemberLayout] = {}
    for index in np.flatnonzero(counts).tolist():
        member = members[index]
        if fault := _fault(member):
            outcomes[index] = MemberOutcome(open_points=(OpenPoint(Code.BAD_VALUE, fault),))
        elif layout := _layout(member):
            layouts[index] = layout
            if family := _family(member):
                families[family].append(index)
        else:
            outcomes[index] = MemberOutcome(open_points=(_BAD_LENGTH,))

    def prisms(family: Family, kept: list[int], own: Rows) -> list[MemberOutcome]:
        return _check(Batch(family, [members[i] for i in kept], annex, method), [layouts[i] for i in kept], own)

    def varying(kept: list[int], own: Rows) -> list[MemberOutcome]:
        return check_varying([members[i] for i in kept], own, [outcomes[i] for i in kept], annex, method)

    with np.errstate(all="ignore"):  # ratios are taken over whole arrays, also at rows that go on to ignore them
        for family, indices in families.items():
            weights = counts[indices] * np.array([1 + (len(layouts[i].cells) - 1) / 3 for i in indices])
            _in_batches(partial(prisms, family), _batches(np.array(indices), weights), rows, first, outcomes)
        if indices := [i for i in layouts if members[i].variation]:
            batches = _batches(np.array(indices), np.full(len(indices), _PLACES * len(rows.names)))
            _in_batches(varying, batches, rows, first, outcomes)
    return outcomes


def _in_batches(
    check: Callable[[list[int], Rows], list[MemberOutcome]],
    batches: Iterator[Ints],
    rows: Rows,
    first: Ints,
    outcomes: list[MemberOutcome],
) -> None:
    """Fills in `outcomes`. `first` has the first row of each member."""
    for chosen in batches:
        batch_rows, damaged, chosen_sound = _sound_rows(rows, chosen, first[chosen], first[chosen + 1] - first[chosen])
        if kept := chosen_sound.tolist():
            for index, outcome in zip(kept, check(kept, batch_rows), strict=True):
                outcomes[index] = outcome
        for index in damaged.tolist():
            points = tuple(dict.fromkeys((_BAD_FORCES, *outcomes[index].open_points)))
            outcomes[index] = replace(outcomes[index], open_points=points)


def _family(member: MemberData) -> Family | None:
    """None unless it is checked as a prism."""
    if member.variation and not member.variation.at_ends:
        return None
    return "purlin" if is_purlin(member) else family_of(member.section)


def _layout(member: MemberData) -> MemberLayout | None:
    if is_purlin(member):
        return member_layout(purlin_restraints(member), member.length, False)
    return member_layout(member.restraints, member.length, has_inclined_axes(member.section))


def _fault(member: MemberData) -> str | None:
    if not has_sound_properties(member.section):
        return f"the properties of {member.section.name} are not all positive numbers: correct the section"
    if not (0 < member.fy < math.inf and 0 < member.length < math.inf):
        return "the yield strength or the length is not a positive number: correct it"
    given = [factor for factor in (member.Cmy, member.Cmz, member.CmLT) if factor is not None]
    in_range = (member.C1 is None or 0 < member.C1 < math.inf) and (member.C2 is None or 0 <= member.C2 < math.inf)
    if not (in_range and all(0.4 <= factor < math.inf for factor in given)):
        return "a moment factor is out of range: give C1 above 0, C2 from 0 and Cm from 0.4"
    return None


def _batches(members: Ints, weights: Floats) -> Iterator[Ints]:
    """Whole members, of about BATCH_ROWS in weight together."""
    number = (weights.cumsum() - weights) // BATCH_ROWS
    yield from np.split(members, np.flatnonzero(np.diff(number)) + 1)


def _sound_rows(rows: Rows, members: Ints, first: Ints, counts: Ints) -> tuple[Rows, Ints, Ints]:
    """The finite rows of `members`; the members that lost any; and those that have any left, which the rows index."""
    index = np.arange(counts.sum()) + (first - counts.cumsum() + counts).repeat(counts)
    member, x, values = np.arange(len(members)).repeat(counts), rows.x.take(index), rows.values.take(index, axis=0)
    damaged = members[:0]
    if not (np.abs(values).max() < _LARGEST_FORCE and not np.isinf(x).any()):
        sound = (np.abs(values) < _LARGEST_FORCE).all(axis=1) & ~np.isinf(x)
        damaged = members[np.unique(member[~sound])]
        left, member = np.unique(member[sound], return_inverse=True)
        members, index, x, values = members[left], index[sound], x[sound], values[sound]
    return Rows(member, rows.combination.take(index), x, values, rows.names, rows.envelope), damaged, members


def _check(batch: Batch, layouts: Sequence[MemberLayout], rows: Rows) -> list[MemberOutcome]:
    if batch.family in ("folded", "purlin"):
        return check_cold_formed(batch, layouts, rows)
    classify(batch)
    enter_axial_resistances(batch)
    enter_shear_resistances(batch)
    section_interaction.enter_member_lines(batch)

    diagrams = rows_in_principal_axes(rows, batch.angle).diagram()
    stations, gained = diagrams.with_peaks()
    plates = PlateEffects(batch.members, rows.at_stations(stations), batch.annex, batch.method)
    verdicts = Verdicts(rows.names)
    sections = SectionChecks(batch, stations, plates, verdicts)
    stability = StabilityChecks(
        batch, Layout(batch, layouts, stations.group_owner), diagrams, stations, sections, verdicts
    )

    axial = verdicts.highest("compression", "buckling_y", "buckling_z", "buckling_torsional")
    is_column = (axial > 0) & (axial >= verdicts.highest() / 2)
    section_class = np.maximum(sections.compressed_class(), batch.sheet["class N"] * is_column)
    remarks: Remarks[int] = Remarks()
    notes.note_section(remarks, batch, verdicts, section_class)
    notes.note_diagrams(remarks, stability, diagrams, gained)
    notes.note_unseen_moments(remarks, verdicts, diagrams)
    notes.note_absent_shears(remarks, batch, verdicts, diagrams, stations)
    notes.note_torsion(remarks, batch, verdicts, stability)
    notes.note_connections(remarks, batch, verdicts, stability)
    alpha_cr = np.nan_to_num(stability.critical_factor(verdicts.governing_combination()))
    lengths = np.column_stack([*(stability.length(*mode) / 1e3 for mode in _LENGTHS.values()), alpha_cr]).tolist()
    classes = [None] * len(layouts) if batch.family == "custom" else section_class.astype(int).tolist()
    A_eff = batch.sheet["Aeff"] * (np.nan if batch.family == "CHS" else 1.0)  # a tube needs shell rules
    found, by_plates = [peak.checks for peak in verdicts.peaks.values()], plates.outcomes()
    return [
        _outcome(
            [checks[i] for checks in found if i in checks], remarks, i, by_plates.get(i, _NO_PLATE_EFFECTS), *facts
        )
        for i, facts in enumerate(zip(classes, lengths, A_eff.tolist(), strict=True))
    ]


def _outcome(
    own: list[Check],
    remarks: Remarks[int],
    i: int,
    plates: PlateOutcome,
    section_class: int | None,
    lengths: Sequence[float],
    A_eff: float,
) -> MemberOutcome:
    checks = (*own, *plates.checks)
    facts: dict[str, float | int | str | None] = {"class": section_class}
    for name, length in zip((*_LENGTHS, "alpha_cr"), lengths, strict=True):
        facts[name] = length or None
    facts |= resistance_facts(checks)
    if section_class == 4 and math.isfinite(A_eff):
        facts["A_eff_mm2"] = A_eff
    open_points = remarks.open_points.get(i, ()) + plates.open_points
    assumptions = remarks.assumptions.get(i, ()) + plates.assumptions
    return MemberOutcome(checks, open_points, assumptions, section_class, facts | plates.facts, plates.drawing)
