"""Check webs wherever a force enters through a flange, and ask about the bearings that decide a verdict."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.core.result import Check
from checks.core.stations import MY, VZ, N
from checks.members.local.webs import (
    CLAUSE,
    LEAST_SEAT,
    Loads,
    Patch,
    Stiffener,
    Web,
    bearing_sheet,
    least_resistances,
    web_of,
)
from checks.steel import strength
from ifctools.structure.structural_model import WebPlate
from ifctools.verify.local.contacts import FACES, contacts_of
from ifctools.verify.local.point_forces import point_forces
from ifctools.verify.local.sampling import forces_at, worst_rows
from ifctools.verify.member_run import MemberRun, Outcomes, extended

NOTABLE = 0.2  # of the resistance: a smaller force cannot fail eq. (7.2) in a section that holds
THROUGH = 0.1  # of a force: more on the other flange makes it one of type (b)
UNDER = 25.0  # mm by which a stiffener may miss a bearing
WEAKEST_PLATE = 235.0  # MPa
STIFFENED = "The project file says that stiffeners or web connections take its point loads and reactions"
_ANSWERS = (
    Answer("Yes: stiffeners or web connections, checked elsewhere", (rule("members", web_stiffened=True),)),
    Answer("No: the bare web takes them", (rule("members", web_stiffened=False),)),
)


class _Place(NamedTuple):
    """`ss` is NaN if nothing tells it. `push` and `opposite` are by combination."""

    member: int
    x: float
    face: int
    ss: float
    push: Floats
    opposite: Floats


def web_bearing(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    stated = {i for i, own in enumerate(run.rules) if own.web_stiffened or own.web_cleats}
    webs = {i: web for i, own in outcomes.items() if own.checks and (web := _web(run, i, None, 1))}
    changed = {i: extended(outcomes[i], (), (), (STIFFENED,)) for i in stated & webs.keys()}
    if places := _places(run, {i: web for i, web in webs.items() if i not in stated}):
        changed |= _checked(run, outcomes, places)
    return changed


def _web(run: MemberRun, i: int, x: float | None, face: int) -> Web | None:
    member, data = run.model.members[i], run.data[i]
    top = face * member.pose[1] > 0
    section, fy = data.section if x is None else member.section_at(x), min((data.fy, *data.yields))
    return (section and web_of(section, fy, top)) or web_of(data.section, fy, top)


def _places(run: MemberRun, webs: dict[int, Web]) -> list[_Place]:
    structure, rows = run.stability.structure, run.forces.uls
    if not (webs and len(rows.x)):
        return []
    distinct = list(set(webs.values()))
    least = dict(zip(distinct, least_resistances(distinct, run.annex).tolist(), strict=True))
    notable = np.full(len(run.rules), np.inf)
    notable[list(webs)] = [NOTABLE * least[web] for web in webs.values()]
    contacts = contacts_of(structure)
    member, x, stop, push = point_forces(structure, contacts, rows.diagram(), notable, len(rows.names))
    bearing = np.where(stop[:, None] < 0, np.nan, contacts.bearing[stop])
    found = [
        _Place(i, float(x[k]), FACES[f], _stated(run, i, bearing[k, f]), push[k, f], push[k, 1 - f])
        for k, f in np.argwhere(np.abs(push).max(axis=2) > notable[member, None]).tolist()
        for i in (int(member[k]),)
    ]
    found.sort(key=lambda place: (place.member, place.face, place.x))
    return found + _groups(found, webs)


def _stated(run: MemberRun, i: int, modelled: float) -> float:
    return run.rules[i].bearing_length_mm or float(modelled)


def _groups(places: Sequence[_Place], webs: dict[int, Web]) -> list[_Place]:
    """Forces that lie close together are also checked as one, 6.3(2)."""
    groups = []
    for k, first in enumerate(places):
        push, opposite, ss = first.push, first.opposite, first.ss
        for last in map(places.__getitem__, range(k + 1, len(places))):
            if (last.member, last.face) != (first.member, first.face) or last.x - first.x > webs[first.member].hw:
                break
            push, opposite = push + last.push, opposite + last.opposite
            ss = float(np.max([ss, last.ss, last.x - first.x]))
            groups.append(first._replace(x=(first.x + last.x) / 2, ss=ss, push=push, opposite=opposite))
    return groups


def _patch(run: MemberRun, place: _Place, ends: Floats) -> Patch:
    """An unknown bearing has no length."""
    web = _web(run, place.member, place.x, place.face)
    assert web is not None
    to_end = min(place.x - ends[0], ends[1] - place.x)
    if math.isnan(place.ss):
        ss, c = 0.0, max(to_end, LEAST_SEAT)
    elif run.rules[place.member].bearing_length_mm:
        ss, c = place.ss, max(to_end - place.ss / 2, 0.0)
    else:
        ss, c = min(place.ss, max(to_end, 0.0) + place.ss / 2), max(to_end - place.ss / 2, 0.0)
    plates = run.stability.structure.web_plates.get(place.member, ())
    reach = UNDER + (web.hw / 2 if math.isnan(place.ss) else ss / 2)
    under = [plate for plate in plates if abs(plate.x - place.x) < reach]
    before = max((plate.x for plate in plates if plate.x <= place.x - reach), default=-math.inf)
    after = min((plate.x for plate in plates if plate.x >= place.x + reach), default=math.inf)
    return Patch(web, ss, c, after - before, _stiffener(run, under) if under else None)


def _stiffener(run: MemberRun, plates: Sequence[WebPlate]) -> Stiffener:
    """Flats side by side act together, and those on one side only as far as the other side has them too."""
    sides = [[plate for plate in plates if plate.widths[side] > 0] for side in (0, 1)]
    t = min(sum(plate.t for plate in side) for side in sides if side)
    low, high = (min((plate.widths[k] for plate in side), default=0.0) for k, side in enumerate(sides))
    thinnest = min(plate.t for plate in plates)
    return Stiffener(thinnest, (low, high), min(_yield(run, plate) for plate in plates), round(t / thinnest))


def _yield(run: MemberRun, plate: WebPlate) -> float:
    try:
        return strength(plate.grade, plate.t, run.annex)[0] if plate.grade else WEAKEST_PLATE
    except ValueError:
        return WEAKEST_PLATE


def _ends(run: MemberRun) -> Floats:
    """By member, the x at which its steel ends. There is no end at a splice."""
    structure = run.stability.structure
    stops, length = structure.stops, structure.bodies.length
    ends = np.column_stack([np.zeros(len(length)), length])
    spliced = stops.end & ~stops.terminal
    far = (2 * stops.x > length[stops.member])[spliced]
    ends[stops.member[spliced], far.astype(np.int64)] = np.where(far, np.inf, -np.inf)
    return ends


def _checked(run: MemberRun, outcomes: Outcomes, places: Sequence[_Place]) -> Outcomes:
    rows, ends = run.forces.uls, _ends(run)
    member, x, face, ss, push, opposite = map(np.array, zip(*places, strict=True))
    k, combination = np.nonzero(push)
    sides = np.nan_to_num(forces_at(rows, member[k], combination, x[k]))
    axial, shear, moment = np.where(np.abs(sides[0]) > np.abs(sides[1]), sides[0], sides[1]).T[[N, VZ, MY]]
    F = push[k, combination]
    loads = Loads(k, F, opposite[k, combination] > THROUGH * np.abs(F), axial, shear, moment * face[k])
    sheet = bearing_sheet([_patch(run, place, ends[place.member]) for place in places], loads, run.annex)
    u, bare = sheet["u"], np.array([run.rules[i].web_stiffened is False for i in member.tolist()])[k]
    notable = sheet["η2"] > NOTABLE
    listed = np.flatnonzero(notable & ((u <= 1) | bare | ~np.isnan(ss[k])))
    worst, changed = listed[worst_rows(member[k[listed]], u[listed])], {}
    for row, steps in zip(worst.tolist(), sheet.extract("u", worst), strict=True):
        place, name = places[k[row]], rows.names[combination[row]]
        own, force, resistance = (float(sheet[symbol][row]) for symbol in ("u", "FEd", "F,Rd"))
        check = Check("web_bearing", CLAUSE, own, force, resistance, "N", name, place.x, steps)
        changed[place.member] = extended(outcomes[place.member], (check,))
    doubtful = np.flatnonzero(notable & (u > 1) & ~bare)
    for row in doubtful[worst_rows(member[k[doubtful]], u[doubtful])].tolist():
        place = places[k[row]]
        if outcomes[place.member].status != "fail":
            question = _question(place, float(abs(F[row])), float(u[row]))
            changed[place.member] = extended(changed.get(place.member, outcomes[place.member]), (), (question,))
    return changed


def _question(place: _Place, force: float, utilisation: float) -> OpenPoint:
    bearing = "a bearing of no length" if math.isnan(place.ss) else f"a bearing of {place.ss:.0f} mm"
    return OpenPoint(
        Code.WEB_BEARING,
        f"{force / 1e3:.0f} kN at {place.x / 1e3:.2f} m brings its web to {utilisation:.2f} on {bearing}: model the "
        "stiffeners, or set web_stiffened or bearing_length_mm in a [[members]] rule",
        "Do stiffeners or web connections take the point loads and reactions of {n} {member|members}? If not, "
        "bearing_length_mm can give the stiff bearing.",
        answers=_ANSWERS,
        blank=rule("members", bearing_length_mm=None),
    )
