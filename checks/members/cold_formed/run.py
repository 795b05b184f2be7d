"""Runs the checks of a batch of cold-formed members, and asks about the details that decide a verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from checks.core.force_diagram import ForceDiagram
from checks.core.questions import Answer, Code, OpenPoint, Remarks, rule
from checks.en1993_1_3 import purlins
from checks.en1993_1_3.profile import ZINC, limits_exceeded, profile_of
from checks.members import notes
from checks.members.batch import Batch
from checks.members.cold_formed.buckling import BucklingChecks
from checks.members.cold_formed.free_flange import check_free_flange
from checks.members.cold_formed.lines import enter_member_lines
from checks.members.cold_formed.sections import SectionChecks
from checks.members.inputs import MemberData, Restraints, Rows, Segment
from checks.members.outcome import MemberOutcome, Verdicts, resistance_facts
from checks.members.principal import rows_in_principal_axes
from checks.members.stability.layout import Layout, MemberLayout
from checks.sections.section import Section

_AT_SUPPORTS = ("web_bearing", "shear_z", "section_interaction")  # the checks that cleats help
IN_WEB_PLANE = np.array([1.0, 0.0, 1.0, 1.0, 1.0, 0.0])
_LENGTHS = {"Lcr_y_m": "y", "Lcr_z_m": "z", "L_LT_m": "LT"}
_UNCOVERED_WEB = OpenPoint(
    Code.NOT_COVERED,
    "a force enters its web without a cleat, and EN 1993-1-3 6.1.7.2 covers only flat webs up to hw/t = 200 and "
    "r/t = 6: use cleats, or the maker's tested values",
)


def spans_of(member: MemberData) -> tuple[Segment, ...]:
    return (member.sheeting and member.sheeting.spans) or (Segment(0.0, member.length, member.length),)


def needed_shear_stiffness(section: Section, spans: Sequence[Segment]) -> float:
    """Of the longest span, whose stability governs."""
    return purlins.needed_shear_stiffness(section, max(span.length for span in spans))


def is_purlin(member: MemberData) -> bool:
    """Whether it has sheeting that holds it in the sense of 10.1.1(6)."""
    held = member.sheeting
    return bool(held and member.section.midline and needed_shear_stiffness(member.section, spans_of(member)) <= held.S)


def purlin_restraints(member: MemberData) -> Restraints:
    return Restraints(member.restraints.y, (), spans_of(member), ())


@lru_cache(maxsize=4096)
def _in_web_plane(section: Section) -> Section:
    return replace(section, Iyz=0.0)


def check_cold_formed(batch: Batch, layouts: Sequence[MemberLayout], rows: Rows) -> list[MemberOutcome]:
    """What is not stated is taken at its worst. A member that then fails is shown at its best, with a question."""
    worst = _outcomes(batch, batch.members, layouts, rows)
    doubts = [_doubts(member, outcome) for member, outcome in zip(batch.members, worst, strict=True)]
    if not any(doubts):
        return worst
    hoped = [_at_best(member) if points else member for member, points in zip(batch.members, doubts, strict=True)]
    return [
        replace(best, open_points=(*best.open_points, *points)) if best.status != "fail" else best
        for best, points in zip(_outcomes(batch, hoped, layouts, rows), doubts, strict=True)
    ]


def _at_best(member: MemberData) -> MemberData:
    return replace(
        member, cleats=member.cleats is not False, through_shear_centre=member.through_shear_centre is not False
    )


def _doubts(member: MemberData, worst: MemberOutcome) -> list[OpenPoint]:
    failing = {check.id: check.utilisation for check in worst.checks if check.utilisation > 1}
    points = []
    if member.cleats is None and (failing.keys() & set(_AT_SUPPORTS) or _UNCOVERED_WEB in worst.open_points):
        points.append(_CLEATS)
    if member.through_shear_centre is None and "warping" in failing:
        points.append(_twist(failing["warping"]))
    return points


def _outcomes(
    given: Batch, members: Sequence[MemberData], layouts: Sequence[MemberLayout], rows: Rows
) -> list[MemberOutcome]:
    held, own = given.family == "purlin", members
    if held:
        own = [replace(member, section=_in_web_plane(member.section)) for member in members]
        rows = replace(rows, values=rows.values * IN_WEB_PLANE)
    batch = Batch(given.family, own, given.annex, replace(given.method, ltb="general"))
    enter_member_lines(batch)
    diagrams = rows_in_principal_axes(rows, batch.angle).diagram()
    stations, _ = diagrams.with_peaks()
    verdicts, remarks = Verdicts(rows.names), Remarks[int]()
    sections = SectionChecks(batch, stations, verdicts)
    layout = Layout(batch, layouts, stations.group_owner)
    buckling = BucklingChecks(batch, layout, diagrams, stations, verdicts)
    if held:
        sides = [member.sheeting.side if member.sheeting else 1 for member in members]
        check_free_flange(buckling, [*map(purlins.lateral_load_factors, (m.section for m in members), sides)])
    remarks.ask(np.flatnonzero(sections.uncovered).tolist(), _UNCOVERED_WEB)
    notes.note_unseen_moments(remarks, verdicts, diagrams)
    notes.note_strengths(remarks, batch, verdicts)
    _note_absent_shears(remarks, batch, diagrams)
    first = layout.cell_counts.cumsum() - layout.cell_counts
    lengths = {name: np.maximum.reduceat(layout.length[mode], first) / 1e3 for name, mode in _LENGTHS.items()}
    outcomes = []
    for i, member in enumerate(members):
        checks = tuple(peak.checks[i] for peak in verdicts.peaks.values() if i in peak.checks)
        A_eff = float(batch.sheet["Aeff"][i])
        section_class = 4 if A_eff < 0.99 * batch.sheet["Ag"][i] else 3
        facts: dict[str, float | None] = {"class": section_class, "A_eff_mm2": A_eff, **resistance_facts(checks)}
        facts |= {name: float(longest[i]) or None for name, longest in lengths.items()}
        points = (*_beyond_limits(member.section, member.fy, held), *remarks.open_points.get(i, ()))
        assumptions = (*_assumptions(member, held), *remarks.assumptions.get(i, ()))
        outcomes.append(MemberOutcome(checks, points, assumptions, section_class, facts))
    return outcomes


def _note_absent_shears(remarks: Remarks[int], batch: Batch, diagrams: ForceDiagram) -> None:
    if "y" in diagrams.curves and (shear := diagrams.implied_shear("y")) is not None:
        bearing = np.where([bool(member.cleats) for member in batch.members], np.inf, batch.sheet["Rw,end"])
        slight = np.fmin(batch.sheet["Vb,Rd"], bearing) / 2
        text = "Vz is zero or absent, but the slope of My implies a shear that could fail the web: give Vz"
        matters = np.maximum.reduceat(shear, diagrams.stations.places.first) > slight
        remarks.ask(np.flatnonzero(matters).tolist(), OpenPoint(Code.FORCES_INCOMPLETE, text))


@lru_cache(maxsize=4096)
def _beyond_limits(section: Section, fy: float, held: bool) -> tuple[OpenPoint, ...]:
    faults = list(dict.fromkeys(limits_exceeded(section, fy)))
    if held and not purlins.within_limits(profile_of(section)):
        faults.append("10.1 needs h/t below 233 and c/t up to 20")
    text = f"it is outside the limits of EN 1993-1-3 ({'; '.join(faults)}): change it, or use the maker's tested values"
    return (OpenPoint(Code.NOT_COVERED, text),) if faults else ()


def _assumptions(member: MemberData, held: bool) -> list[str]:
    section, p, sheeting = member.section, profile_of(member.section), member.sheeting
    found = [f"The steel is {ZINC} mm thinner than the sheet, for its zinc"] if p.t < section.tw else []
    if len(p.points) < len(section.midline):
        found.append("A lip under 0.2 of its flange, or the second fold of a lip, adds nothing to the resistance")
    if sheeting:
        needed = f"S = {needed_shear_stiffness(section, spans_of(member)) / 1000:.0f} kN by EN 1993-1-3 eq. (10.1a)"
        if not held:
            return [*found, f"The sheeting is too soft to hold it as a purlin, which needs {needed}"]
        return [
            *found,
            f"Sheeting holds one flange, which needs {needed}, and resists twist with CD = {sheeting.CD:.0f} Nm/m",
            "It bends in the plane of its web. The sheeting takes Vy and Mz, and needs a path for them to the "
            "supports, which hold the web upright",
        ]
    if section.Iyz:
        found.append("Without sheeting it bends about its principal axes: y stands for u-u and z for v-v")
    place = "pass through the shear centre" if member.through_shear_centre else "act in the plane of the web"
    return [*found, f"Transverse loads {place}, unless the forces give their torque as Mx"]


def _yes_or_no(key: str, yes: str, no: str) -> tuple[Answer, ...]:
    return tuple(Answer(label, (rule("members", **{key: label == yes}),)) for label in (yes, no))


_CLEATS = OpenPoint(
    Code.WEB_CLEATS,
    "its web holds only if cleats take the reactions and point loads: set web_cleats in a [[members]] rule, or "
    "bearing_length_mm if it rests on its flange",
    "Are {n} cold-formed {member|members} fixed through the web, by cleats, at supports and point loads?",
    answers=_yes_or_no("web_cleats", "Yes: cleats carry the web", "No: the flange bears"),
)


def _twist(utilisation: float) -> OpenPoint:
    return OpenPoint(
        Code.TWIST,
        f"a load on its web passes beside the shear centre, and with that twist it reaches {utilisation:.2f}: set "
        "through_shear_centre in a [[members]] rule, or state the sheeting that holds it",
        "Does whatever loads {n} cold-formed {channel|channels} keep them from twisting?",
        answers=_yes_or_no("through_shear_centre", "Yes: the load acts as through the shear centre", "No: they twist"),
    )
