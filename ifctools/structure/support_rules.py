"""Supports in the user's terms: as the rules of an answer, as the question for parts that have none, and as a table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, Remarks, Setting, Value, rule
from ifctools.model.analytical.notes import some_names
from ifctools.model.table import Table
from ifctools.project.analysis import HOLDS
from ifctools.structure.reactions import Reactions
from ifctools.structure.resting import Resting
from ifctools.structure.shown_supports import STEEP
from ifctools.structure.structural_model import Held, Origin, StructuralModel, holding

AT_END = 20.0  # mm
ORIGINS = {
    Origin.MODELLED: "modelled",
    Origin.STATED: "stated",
    Origin.FORCES: "read from the forces",
    Origin.ASSUMED: "assumed",
}
_NAMED = {ways: name for name, ways in HOLDS.items()}


def support_rules(structure: StructuralModel, holds: Iterable[Held]) -> tuple[Setting, ...]:
    """One [[supports]] rule for all that hold alike at the same place of their members."""
    settings = []
    for (member, hold), places in grouped(((h.member, _hold(h)), _place(structure, h)) for h in holds).items():
        names = {place for place in places if isinstance(place, str)}
        keys: list[tuple[str, Value]] = [("at", "both" if len(names) > 1 else min(names))] if names else []
        if distances := sorted({place for place in places if isinstance(place, float)}):
            keys.append(("x_m", tuple(distances)))
        settings += [((key, hold), structure.members[member].id) for key in keys]
    return tuple(rule("supports", ids, **dict([key]), hold=hold) for (key, hold), ids in grouped(settings).items())


def _hold(held: Held) -> Value:
    ways = tuple(way for way, k in zip(HOLDS["fixed"], held.stiffness, strict=True) if k)
    return _NAMED.get(ways, ways)


def _place(structure: StructuralModel, held: Held) -> str | float:
    (low, high), rise = structure.skeleton.extent(held.member), structure.bodies.x[held.member, 2]
    if low + AT_END < held.x < high - AT_END:
        return round(held.x / 1000, 3)
    at_start = held.x - low < high - held.x
    if abs(rise) > STEEP:
        return "bottom" if at_start == (rise > 0) else "top"
    return "start" if at_start else "end"


def ask_once(remarks: Remarks[str], ids: Sequence[str], question: OpenPoint) -> None:
    """The settings of the answers stand on the first element only, since they would be merged again for each."""
    remarks.ask(ids[:1], question)
    remarks.ask(ids[1:], replace(question, answers=tuple(Answer(answer.label, ()) for answer in question.answers)))


def where_it_rests(structure: StructuralModel, members: Iterable[int], text: str) -> OpenPoint:
    """The question for members that reach no support. `text` is their reason."""
    resting, stops = Resting(structure, Reactions(structure, None)), structure.stops
    rest, asked = resting.rest(to_confirm=True), np.isin(stops.member, list(members))
    ends = [resting.bearing(stop) for stop in rest.ends.tolist() if asked[stop]]
    feet = [resting.bearing(stop) for stop in rest.feet.tolist() if asked[stop]]
    labels = {"pinned": "Yes, and the feet are pinned", "fixed": "Yes, and the feet are fixed"}
    answers = []
    for kind, label in labels.items() if feet else [("pinned", "Yes")]:
        standing = [replace(foot, stiffness=holding(HOLDS[kind])) for foot in feet]
        answers.append(Answer(label, support_rules(structure, [*standing, *ends])))
    places = [
        f"{verb} on {len(own):,} {one if len(own) == 1 else many} ({names_at(structure, own)})"
        for verb, own, one, many in (("stand", feet, "foot", "feet"), ("rest", ends, "end", "ends"))
        if own
    ]
    prompt = f"Nothing supports {{n}} {{member|members}}. {{Does it|Do they}} {' and '.join(places)}?"
    return OpenPoint(Code.SUPPORTS, text, prompt, answers=(*answers,)) if places else OpenPoint(Code.SUPPORTS, text)


def names_at(structure: StructuralModel, holds: Iterable[Held]) -> str:
    return some_names(structure.members[held.member].name for held in holds)


def supports_table(structure: StructuralModel, *, assumed: bool) -> Table:
    """`assumed` keeps those that are only assumed, which an analysis does not use."""
    stops, rows = structure.stops, []
    held = structure.supports[stops.node].any(axis=1) & (
        assumed | (structure.support_origin[stops.node] <= Origin.STATED)
    )
    for node, own in grouped((int(stops.node[stop]), stop) for stop in np.flatnonzero(held).tolist()).items():
        member, stiffness = structure.members[stops.member[own[0]]], structure.supports[node]
        ways = [
            way if np.isinf(k) else f"{way} (spring)" for way, k in zip(HOLDS["fixed"], stiffness, strict=True) if k
        ]
        place = (np.round(np.append(stops.x[own[0]], structure.points[own[0]]) / 1000, 3) + 0.0).tolist()
        rows.append((member.name, member.id, *place, ", ".join(ways), ORIGINS[Origin(structure.support_origin[node])]))
    return Table(
        "supports", "Supports", ("Member", "GlobalId", "x [m]", "X [m]", "Y [m]", "Z [m]", "Holds", "Origin"), rows
    )
