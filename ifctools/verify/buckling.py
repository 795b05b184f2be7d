"""Check members under the critical loads of the structure, and ask where the verdict rests on what is not known."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from checks.core.arrays import Bools
from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, entry, rule
from checks.core.result import Check, governing
from checks.core.sheet import Sheet
from checks.members import MemberData, MemberOutcome
from checks.members.inputs import ABOUT_Y, ABOUT_Z
from ifctools.analysis.stability.critical import Stability
from ifctools.analysis.stability.whole import STANDS
from ifctools.analysis.stability.whole_modes import Mode
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.labels import member_labels
from ifctools.project.members import NO_RULE
from ifctools.structure.structural_model import Origin

Checker = Callable[[Mapping[int, MemberData]], dict[int, MemberOutcome]]

BRACED = ("braced_y", "braced_z")
NOTABLE = 0.02  # of the resistance
RESISTS = -1
CONTRADICTS = 3.0  # a mode above this factor is of no consequence to a stated length
_BUCKLING = ("buckling_", "beam_column_", "ltb", "general_method")
_HELD = "Yes: floors, walls, sheeting or bracing that the model does not show hold them"
_FREE = "No: nothing else holds them"


class Buckling:
    """`order_known` says that the forces are known to be of first or of second order."""

    def __init__(self, stability: Stability, check: Checker, gamma_M0: float, *, order_known: bool) -> None:
        self._stability, self._check, self._order_known = stability, check, order_known
        self._structure, self._gamma_M0 = stability.structure, gamma_M0
        self._words: dict[tuple[int, int], str] = {}

    def outcomes(self, data: Mapping[int, MemberData]) -> dict[int, MemberOutcome]:
        found = self._with_modes(data)
        if guessed := [deck for deck in self._structure.decks if deck.origin == Origin.ASSUMED]:
            found |= self._if_decks_hold_nothing(data, found, some_names(deck.name for deck in guessed))
        return found

    def _with_modes(self, data: Mapping[int, MemberData]) -> dict[int, MemberOutcome]:
        stability = self._stability
        critical = {i: given for i in data if (given := stability.critical(i))}
        found = self._check({**data, **{i: replace(data[i], critical=own) for i, own in critical.items()}})
        modes = self._with_frame_effects(data, found)
        failing = [i for i in modes if found[i].status == "fail"]
        held = self._check({i: replace(data[i], critical=stability.critical(i, whole=False)) for i in failing})
        return found | {i: self._judged(i, own, found[i], held.get(i)) for i, own in modes.items()}

    def _with_frame_effects(
        self, data: Mapping[int, MemberData], found: dict[int, MemberOutcome]
    ) -> dict[int, dict[int, Mode]]:
        """Adds them to `found`. Returns the modes of each member by plane; RESISTS is for a sway that fails it."""
        whole, modes = self._stability.whole, dict[int, dict[int, Mode]]()
        for i in np.flatnonzero((whole.lowest >= 0).any(axis=1) | (whole.sway > 0)).tolist():
            if i in data and found[i].checks:
                own, failed = self._modes(i), found[i].status == "fail"
                found[i] = _with_frame_checks(found[i], own, whole.sway[i] / data[i].fy * self._gamma_M0)
                if found[i].status == "fail" and not failed and whole.sway[i]:
                    own[RESISTS] = self._lowest_sway
                modes |= {i: own} if own else {}
        return modes

    @cached_property
    def _lowest_sway(self) -> Mode:
        return min((m for m in self._stability.whole.modes if m.sway and m.factor > STANDS), key=lambda m: m.factor)

    def _modes(self, member: int) -> dict[int, Mode]:
        """By plane, but for those whose lengths the project file sets."""
        whole, stated = self._stability.whole, self._stability.stated[member]
        own = {plane: whole.modes[k] for plane, k in enumerate(whole.lowest[member].tolist()) if k >= 0}
        if member not in self._stability.rules:
            return own
        return {plane: mode for plane, mode in own.items() if self._counts(mode, member, plane, stated)}

    @staticmethod
    def _counts(mode: Mode, member: int, plane: int, stated: Bools) -> bool:
        if plane == 0:
            return not stated[ABOUT_Y]
        _, axial, bending = mode.work[mode.members == member][0]
        return not stated[ABOUT_Z + (bending > axial)]

    def _judged(
        self, member: int, modes: dict[int, Mode], found: MemberOutcome, held: MemberOutcome | None
    ) -> MemberOutcome:
        """`held` is the outcome of a failing member if its joints stood still."""
        words = tuple(self._in_words(plane, mode) for plane, mode in modes.items())
        found = replace(found, assumptions=(*found.assumptions, *words))
        if held and held.status == "fail":
            return found
        lowest = min(mode.factor for mode in modes.values())
        deciding = {k: mode for k, mode in modes.items() if mode.mechanism or (held and mode.factor < 2 * lowest)}
        return self._asked(member, deciding, found, held or found) if deciding else found

    def _asked(self, member: int, modes: dict[int, Mode], found: MemberOutcome, held: MemberOutcome) -> MemberOutcome:
        """The member would hold if it were not for these modes."""
        unsaid = {plane: ids for plane, mode in modes.items() if (ids := self._unsaid(member, plane, mode))}
        loose = [plane for plane, mode in modes.items() if mode.mechanism]
        if not unsaid.keys() >= set(loose):
            return replace(found, checks=(*found.checks, _unstable(0.0)))
        if unsaid and (loose or self._guessed[member]):
            point = _bracing(unsaid, "it has no stability" if loose else f"it reaches {found.utilisation:.2f}", True)
            return replace(held, assumptions=found.assumptions, open_points=(*held.open_points, point))
        points = [_bracing(unsaid, "it fails", False)] if unsaid else []
        if not self._order_known and all(mode.sway and mode.factor > 1 for mode in modes.values()):
            points.append(_ORDER)
        return replace(found, open_points=(*found.open_points, *points))

    def _unsaid(self, member: int, plane: int, mode: Mode) -> list[tuple[str, str]]:
        """The keys, each with a member's id, that would say whether something else holds against the mode."""
        rules, members = self._stability.rules, self._structure.members
        rows, planes = np.nonzero(mode.drives) if plane == RESISTS else (None, None)
        pairs = [(member, plane)] if rows is None or planes is None else zip(mode.members[rows], planes, strict=True)
        return [(BRACED[k], members[i].id) for i, k in pairs if getattr(rules.get(i, NO_RULE), BRACED[k]) is None]

    def _in_words(self, plane: int, mode: Mode) -> str:
        if (key := (plane, id(mode))) not in self._words:
            how = (
                "resists a sway that comes"
                if plane == RESISTS
                else "sways"
                if mode.sway
                else "buckles out of its plane"
                if plane
                else "buckles in its plane"
            )
            names = some_names(self._labels[i] for i in mode.members.tolist())
            company = f", in one mode of {names}" if len(mode.members) > 1 else ""
            when = "without resistance" if mode.mechanism else f"at {mode.factor:.3g} times the load"
            self._words[key] = f"As modelled, its restraints move: it {how} {when}{company}"
        return self._words[key]

    @cached_property
    def _labels(self) -> list[str]:
        return member_labels(self._structure.members)

    @cached_property
    def _guessed(self) -> Bools:
        """By member: one of its joints may be stiffer than is assumed, or nothing is known of what holds its frame."""
        structure, stops = self._structure, self._structure.stops
        part = structure.part
        stated = structure.supports[stops.node].any(axis=1) & (structure.support_origin[stops.node] <= Origin.STATED)
        known = np.bincount(part, stated | (stops.origin == Origin.FORCES))[part] > 0
        assumed = np.bincount(stops.node, (stops.origin == Origin.ASSUMED) & (stops.fixity[:, 4] == 0))[stops.node] > 0
        return np.bincount(stops.member, assumed | ~known, len(structure.members)) > 0

    def _if_decks_hold_nothing(
        self, data: Mapping[int, MemberData], found: Mapping[int, MemberOutcome], names: str
    ) -> dict[int, MemberOutcome]:
        known, structure = self._stability, self._structure
        bare = replace(structure, decks=tuple(deck for deck in structure.decks if deck.origin != Origin.ASSUMED))
        stability = Stability(bare, known.rules, known.rows, sway_in_forces=known.sway_in_forces)
        holding = {i: item for i, item in data.items() if found[i].status != "fail"}
        without = Buckling(stability, self._check, self._gamma_M0, order_known=self._order_known)._with_modes(holding)
        decked = [structure.members[deck.member].id for deck in structure.decks if deck.origin == Origin.ASSUMED]
        worse = (
            i for i in holding if without[i].status == "fail" or len(without[i].open_points) > len(found[i].open_points)
        )
        return {
            i: replace(found[i], open_points=(*found[i].open_points, _slabs(names, decked, without[i]))) for i in worse
        }

    def findings(self) -> Iterator[Finding]:
        """Lengths from the project file stay the user's word, also where the structure contradicts them."""
        stability, members = self._stability, self._structure.members
        moving = {
            member: mode.factor
            for member in stability.rules
            for plane, k in enumerate(stability.whole.lowest[member].tolist())
            if k >= 0
            and (mode := stability.whole.modes[k]).factor < CONTRADICTS
            and self._contradicted(member, plane, mode)
        }
        if moving:
            message = (
                f"The buckling lengths of {some_names(self._labels[i] for i in moving)} are stated, but "
                f"as modelled their restraints move, at {min(moving.values()):.2f} times the load. Make sure that "
                "something else holds them, or remove the lengths."
            )
            yield Finding("lengths-contradicted", message, tuple(members[i].id for i in moving))
        if short := [i for i in stability.rules if stability.shortened(i, 0) or stability.shortened(i, 1)]:
            message = (
                f"The buckling lengths that the project file sets for {some_names(self._labels[i] for i in short)} are "
                "shorter than the distances between their restraints in the model. Make sure that the others exist."
            )
            yield Finding("lengths-contradicted", message, tuple(members[i].id for i in short), "note")

    def _contradicted(self, member: int, plane: int, mode: Mode) -> bool:
        own = self._stability.rules.get(member, NO_RULE)
        given = (own.Lcr_z_m or own.L_LT_m) if plane else own.Lcr_y_m
        allows_for_it = given is None or 1000 * given > 1.2 * self._structure.members[member].length
        return not allows_for_it and not self._counts(mode, member, plane, self._stability.stated[member])


def _with_frame_checks(found: MemberOutcome, modes: Mapping[int, Mode], added: float) -> MemberOutcome:
    """`added` is the share of its resistance that sway adds. A column that drives the sway has it in its length, so
    only its cross-section gets it."""
    checks, lowest = found.checks, min((mode.factor for mode in modes.values() if mode.factor), default=np.inf)
    drives = any(mode.sway for mode in modes.values())
    if added > NOTABLE and (own := governing([c for c in checks if not (drives and c.id.startswith(_BUCKLING))])):
        sheet = Sheet(clause="EN 1993-1-1 5.2.2(8)")
        sheet.given("u0", own.utilisation, "-", "utilisation under the first-order forces")
        sheet.given(
            "Δu", float(added), "-", "ΔN/NRd + ΔMy/My,Rd + ΔMz/Mz,Rd from second order and the sway imperfection"
        )
        total = sheet.compute("u", "{u0} + {Δu}")
        checks += (Check("sway_effects", sheet.clause, total, total, 1.0, "-", own.combination, own.x, sheet.steps),)
    if lowest < 1 and found.status != "fail":
        checks += (_unstable(lowest),)
    return found if checks is found.checks else replace(found, checks=checks)


def _unstable(factor: float) -> Check:
    sheet = Sheet(clause="EN 1993-1-1 5.2.1")
    sheet.given("αcr", factor, "-", "the lowest mode of the structure that the member drives")
    return Check("frame_stability", sheet.clause, 1 / factor if factor else np.inf, 1.0, factor, "-", steps=sheet.steps)


_ORDER = OpenPoint(
    Code.FORCE_ORDER,
    "the forces are taken to be of first order, so the effects of sway are added; it would hold if they include "
    'sway imperfections and second-order effects: then set order = "second" in [force_table]',
    "Do the forces include sway imperfections and second-order effects, in both directions?",
    answers=(
        Answer("No: they are of first order", (entry("force_table", "order", "first"),)),
        Answer("Yes: they include both", (entry("force_table", "order", "second"),)),
    ),
)


def _bracing(unsaid: Mapping[int, list[tuple[str, str]]], otherwise: str, likely: bool) -> OpenPoint:
    """`likely` says that the member is reported as if it were held."""
    ids = grouped(chain(*unsaid.values()))
    yes, no = (
        Answer(label, tuple(rule("members", own, **{key: label == _HELD}) for key, own in ids.items()))
        for label in (_HELD, _FREE)
    )
    return OpenPoint(
        Code.BRACING,
        f"nothing in the model holds its joints firmly enough, and without that {otherwise}: add the bracing to the "
        f"model, or set {' and '.join(ids)} = true if something else holds them",
        f"The model lacks bracing for {{n}} {{member|members}}{'' if likely else ', which fail without it'}. "
        "Does anything else hold their joints against moving sideways?",
        "" if likely else "failing",
        (yes, no) if likely else (no, yes),
    )


def _slabs(names: str, decked: list[str], without: MemberOutcome) -> OpenPoint:
    otherwise = f"it reaches {without.utilisation:.2f}" if without.status == "fail" else "it may not be stable"
    return OpenPoint(
        Code.SLABS,
        f"it relies on a slab or a deck to hold the steel under it, and without that {otherwise}: say so with "
        "held_by_slab in a [[members]] rule",
        f"Do the slabs and decks ({names}) hold the flanges of the beams under them?",
        "hold-beams",
        (
            Answer("Yes: cast on, or fixed to them", (rule("members", decked, held_by_slab=True),)),
            Answer("No: they only rest there", (rule("members", decked, held_by_slab=False),)),
        ),
    )
