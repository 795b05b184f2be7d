"""Deflections from the moments of serviceability combinations, with web shear and shear lag."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.core.result import Check, governing
from checks.core.sheet import Sheet
from checks.core.stations import MY, MZ, VY, VZ, N
from checks.en1993_1_5.spans import Bay, Girder, girder_on, zones_of
from checks.en1993_1_5.stiffness import (
    deflection_from_chord,
    deflection_from_root,
    elastic_inertia,
    span_deflection,
    web_area,
)
from checks.members.inputs import MemberData, Rows
from checks.members.plated.diagram import SIGNIFICANT, starts_of
from checks.members.plated.effects import PlateOutcome
from checks.members.plated.zones import row_zones

POINTS = 81  # at which a bay is integrated
PANELS = 3  # the fewest bays of a chord
UNSEEN = 0.1  # of a bay: what the stations may leave out at its ends, such as half a column's depth

NO_DIAGRAM = "the rows of {} give no moment diagram over a whole span of this one member"
CHORD = "it works as the chord of a truss, whose sag its moments do not show"
NO_ROWS = "it has no SLS rows"
METHOD = "Deflection is from the SLS moments, between supports that do not move, with web shear and shear lag"
RIGID_ROOT = "The member is taken as a cantilever whose root does not turn, so its deflection may be larger"
TURNING_ROOT = "it is a cantilever whose root may turn with what holds it, which its moments do not show"


@dataclass(frozen=True, slots=True)
class _Diagrams:
    """The combinations of one member that share their stations. `values` is by combination, station and component."""

    names: tuple[str, ...]
    x: Floats
    values: Floats
    at: Callable[[Floats, Bools], Floats]

    def moments(self, component: int, x: Floats) -> Floats:
        """By combination and point. At either end of x, a step is read on its inner side."""
        return self.at(x, x < x[-1])[:, :, component]


def unchecked_deflection(why: str) -> OpenPoint:
    return OpenPoint(
        Code.DEFLECTION,
        f"its deflection has a limit but is not checked, as {why}: give SLS rows along a beam, or check it "
        "separately and set deflection_checked_elsewhere = true in a [[members]] rule",
        "The forces do not give the deflection of {n} {beam|beams}. Have you checked it elsewhere?",
        answers=(Answer("Yes: it is within the limit", (rule("members", deflection_checked_elsewhere=True),)),),
    )


def check_deflections(
    members: Sequence[MemberData], rows: Rows, ratios: Sequence[float], unclamped: Collection[int] = ()
) -> dict[int, PlateOutcome]:
    """The `deflection` check of each member with rows, which are those of the serviceability combinations.

    The limit is the span over the member's ratio, and twice a cantilever's length over it. The `unclamped` members
    are not known to be built into a support.
    """
    if not len(rows.member):
        return {}
    girders = row_zones(members, rows).girders
    diagram, outcomes = rows.diagram(), {}
    for index in np.split(np.arange(len(rows.member)), starts_of(rows.member)[1:]):
        number = int(rows.member[index[0]])
        batches = _by_stations(rows, diagram, index)
        outcomes[number] = _outcome(members[number], girders[number], batches, ratios[number], number in unclamped)
    return outcomes


def _outcome(
    member: MemberData, girder: Girder, batches: Iterator[_Diagrams], ratio: float, unclamped: bool
) -> PlateOutcome:
    checks: list[Check] = []
    missed: list[str] = []
    chord = rooted = False
    for diagrams in batches:
        drawn = np.isfinite(diagrams.x).all() and diagrams.x[-1] > diagrams.x[0]
        held = _as_cantilever(member, girder, diagrams) if drawn else girder
        bays = _bays_of(member, held)
        chord |= len(held.bays) >= PANELS and _mainly_axial(member, diagrams)
        seen = [bay for bay in bays if drawn and _covered(bay, diagrams.x)]
        checks += [_bay_check(member, held, bay, diagrams, ratio) for bay in seen]
        rooted |= any(bay.cantilever and _back_span(held, bay, diagrams.x) is None for bay in seen)
        if len(seen) < max(len(bays), 1) and diagrams.values[:, :, [VY, VZ, MY, MZ]].any():
            missed += diagrams.names
    reasons = [TURNING_ROOT] * (rooted and unclamped)
    reasons += [NO_DIAGRAM.format(", ".join(missed[:3]))] * bool(missed) + [CHORD] * chord
    unchecked = tuple(map(unchecked_deflection, reasons[-1:]))
    if worst := governing(checks):
        return PlateOutcome(checks=(worst,), open_points=unchecked, assumptions=(METHOD, *[RIGID_ROOT] * rooted))
    return PlateOutcome(open_points=unchecked)


def _mainly_axial(member: MemberData, diagrams: _Diagrams) -> bool:
    """Its largest axial force stores more strain energy than its largest moment."""
    peaks, section = np.abs(diagrams.values).max(axis=(0, 1)), member.section
    return bool(peaks[N] ** 2 / section.A > peaks[MY] ** 2 / section.Iy + peaks[MZ] ** 2 / section.Iz)


def _bays_of(member: MemberData, girder: Girder) -> list[Bay]:
    """Those of which the member makes up more than a sliver."""
    return [bay for bay in girder.bays if min(bay.end, member.length) - max(bay.start, 0) > UNSEEN * bay.length]


def _by_stations(rows: Rows, diagram: ForceDiagram, index: Ints) -> Iterator[_Diagrams]:
    """An envelope has no diagram, and comes with x of NaN."""
    batches: dict[bytes, list[Ints]] = {}
    for one in np.split(index, starts_of(rows.combination[index])[1:]):
        x = rows.x[one] * (np.nan if rows.envelope[rows.combination[one[0]]] else 1.0)
        batches.setdefault(x.tobytes(), []).append(one)
    for x_bytes, batch in batches.items():
        combinations = rows.combination[[one[0] for one in batch]]
        names = tuple(rows.names[i] for i in combinations)
        at = partial(diagram.at, rows.member[index[0]], combinations[:, None])
        yield _Diagrams(names, np.frombuffer(x_bytes), rows.values[np.array(batch)], at)


def _covered(bay: Bay, x: Floats) -> bool:
    return bool(x[0] <= bay.start + UNSEEN * bay.length and x[-1] >= bay.end - UNSEEN * bay.length)


def _as_cantilever(member: MemberData, girder: Girder, diagrams: _Diagrams) -> Girder:
    """Where supports are only presumed, a moment that hogs throughout and dies out at one end shows a free tip."""
    if (member.spans and member.spans.certain) or len(girder.bays) > 1 or girder.has_cantilever:
        return girder
    hogging = -member.up * diagrams.values[:, :, MY]
    small = SIGNIFICANT * hogging.max()
    bay = girder.bays[0]
    for root, at_root, at_tip in ((bay.start, 0, -1), (bay.end, -1, 0)):
        falls = hogging[:, at_root].max() == hogging.max() > 0 and np.abs(hogging[:, at_tip]).max() < small
        if falls and hogging[np.argmax(hogging[:, at_root])].min() > -small:
            return girder_on(bay.start, bay.end, (root,))
    return girder


def _back_span(girder: Girder, cantilever: Bay, x: Floats) -> Bay | None:
    """The span behind a cantilever, if the stations cover it."""
    touching = (b for b in girder.bays if not b.cantilever and (b.start == cantilever.end or b.end == cantilever.start))
    return next((bay for bay in touching if _covered(bay, x)), None)


def _bay_check(member: MemberData, girder: Girder, bay: Bay, diagrams: _Diagrams, ratio: float) -> Check:
    section, x = member.section, np.linspace(bay.start, bay.end, POINTS)
    I = elastic_inertia(section, zones_of(girder, x), (member.stiffener_area_top, member.stiffener_area_bottom))
    Av = web_area(section)
    planes = [(MY, VZ, I, Av, section.Iy), (MZ, VY, np.full(POINTS, section.Iz), np.inf, section.Iz)]
    w = np.zeros((len(diagrams.names), POINTS))
    for moment, shear, inertia, area, gross in planes:
        if diagrams.values[:, :, [moment, shear]].any():
            moments = partial(diagrams.moments, moment)
            if not bay.cantilever:
                w = np.hypot(w, span_deflection(x, moments(x), inertia, area, gross))
                continue
            order = slice(None, None, 1 if bay.start in girder.continuous else -1)
            line = deflection_from_root(x[order], moments(x)[:, order], inertia[order], area)[0][:, order]
            if back := _back_span(girder, bay, diagrams.x):
                behind = np.linspace(back.start, back.end, POINTS)
                turn = deflection_from_chord(behind, moments(behind), gross, area)[1][:, int(back.start < bay.start)]
                line += np.outer(turn, x - x[order][0])
            w = np.hypot(w, line)
    case, place = np.unravel_index(np.argmax(w), w.shape)
    sheet = Sheet(ratio=ratio)
    sheet.given("L", bay.length, "mm", "cantilever" if bay.cantilever else "span")
    for symbol, value in (("Iy,max", I.max()), ("Iy,min", I.min())):
        sheet.let(symbol, float(value), "mm⁴", clause="EN 1993-1-5 3.2.1", source="with the elastic β")
    sheet.given("Av", Av, "mm²", "the webs")
    demand = sheet.given("w", float(w[case, place]), "mm", "M / (E I(x)) and V / (G Av), integrated along the span")
    limit = sheet.compute("wmax", "2 × {L} / {ratio}" if bay.cantilever else "{L} / {ratio}", unit="mm")
    where = diagrams.names[case], float(x[place])
    return Check("deflection", "EN 1993-1-1 7.2.1", demand / limit, demand, limit, "mm", *where, sheet.steps)
