"""The stretches of a member between its rigid holds, for the closed formulas and the moment factors."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools
from checks.members.inputs import Restraints, Segment, Spans
from ifctools.analysis.stability.mesh import Strips
from ifctools.model.labels import member_labels
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.structure.structural_model import Origin

GIVEN = "set in the project file"
SAME_LENGTH = 0.03
MOST_SEGMENTS = 200
SLIVER = 50.0  # mm
TIP_LOADED = 2.5  # times a cantilever's length, for lateral-torsional buckling where no forces are known
_SUPPORTS = {
    Origin.MODELLED: "a support of the model",
    Origin.STATED: "a support in the project file",
    Origin.FORCES: "a support that the forces show",
    Origin.ASSUMED: "an assumed support",
}


@dataclass(frozen=True, slots=True)
class Lengths:
    restraints: Restraints
    spans: Spans
    assumptions: tuple[str, ...]


NO_LENGTHS = Lengths(Restraints((), (), (), ()), Spans(0.0, 0.0, ()), ())


class _Hold(NamedTuple):
    x: float
    by: str


class _Mode(NamedTuple):
    segments: tuple[Segment, ...]
    why: str

    @property
    def longest(self) -> float:
        return max(segment.length for segment in self.segments)

    def words(self, symbol: str) -> str:
        return f"{symbol} = {metres(self.longest)}{' (longest segment)' * (len(self.segments) > 1)}: {self.why}"


def metres(length: float) -> str:
    return f"{length / 1000:.2f}".removesuffix("0") + " m"


def _held_by(first: str, second: str) -> str:
    return f"held by {first}" + f" and {second}" * (first != second)


@lru_cache(maxsize=4096)
def _plain_span(span: tuple[float, float], certain: bool) -> tuple[Restraints, Spans, str]:
    whole = (Segment(*span, span[1] - span[0]),)
    return Restraints(whole, whole, whole, whole), Spans(*span, span, certain), metres(whole[0].length)


class Segmenter:
    """`eigen` has, by strip, whether an eigenvalue takes the place of the lengths in its plane and out of it."""

    def __init__(self, strips: Strips, eigen: tuple[Bools, Bools]) -> None:
        holds, structure, stops = strips.holds, strips.structure, strips.stops
        self._labels, self._members = member_labels(structure.members), structure.members
        first = np.flatnonzero(np.diff(stops.member, prepend=-1))
        self._stops = dict(zip(stops.member[first].tolist(), pairwise([*first.tolist(), len(stops)]), strict=True))
        self._s, self._x, self._stub = stops.s.tolist(), stops.x.tolist(), holds.stub.tolist()
        self._strip = list(
            zip(strips.first[strips.of_stop].tolist(), strips.last[strips.of_stop].tolist(), strict=True)
        )
        self._held = [kind.tolist() for kind in (holds.vertical, holds.lateral, holds.fork, holds.sideways)]
        self._eigen = [kind[strips.of_stop].tolist() for kind in eigen]
        forked = holds.fork & holds.vertical & ~(eigen[0] | eigen[1])[strips.of_stop]
        forked &= (strips.last - strips.first == 1)[strips.of_stop]
        self._plain = (np.bincount(stops.member, forked, len(structure.members)) == 2).tolist()
        self._by = holds.by.tolist()
        self._outside = {
            stop: _SUPPORTS[Origin(structure.support_origin[stops.node[stop]])]
            for stop in np.flatnonzero(holds.joints.supported).tolist()
        } | dict.fromkeys(structure.restraints.tolist(), "a restraint in the project file")
        self._certain = bool((structure.support_origin[stops.node[holds.joints.supported]] <= Origin.STATED).all())
        self._decks = {deck.member: deck.name for deck in structure.decks}
        self._length = structure.bodies.length.tolist()

    def lengths(self, member: int, rule: MemberRule) -> Lengths:
        span = self._span(member)
        if rule is NO_RULE and self._plain[member]:
            return self._between_forks(member, span)
        y, z, lateral = self._mode(member, 0), self._mode(member, 1), self._mode(member, 2, TIP_LOADED)
        twist = self._mode(member, 2)
        y = _given(y, rule.Lcr_y_m, span, self._length[member], flexural=True)
        z = _given(z, rule.Lcr_z_m, span, self._length[member], flexural=True)
        lateral = _given(lateral, stated_lateral(rule, lateral.segments), span, self._length[member])
        twist = _given(twist, rule.Lcr_T_m or rule.L_LT_m or rule.Lcr_z_m, span, self._length[member])
        if rule.sway:
            y = _Mode(tuple(replace(segment, diagram="sway") for segment in y.segments), f"{y.why}, in a sway mode")
        words = [y.words("Lcr,y"), z.words("Lcr,z"), lateral.words("L_LT")]
        if rule.compression_flange_held:
            words[2] = "No lateral-torsional buckling: the project file says that the compression flange is held"
        words += self._on_springs(member, rule)
        held = () if rule.compression_flange_held else lateral.segments
        vertical, limits = self._holds(member, 0)
        spans = Spans(*limits, tuple(hold.x for hold in vertical), self._certain or bool(rule.supports_m))
        return Lengths(Restraints(y.segments, z.segments, held, twist.segments), spans, tuple(words))

    def _between_forks(self, member: int, span: tuple[float, float]) -> Lengths:
        """The same for a plain span, of which a large model has thousands."""
        (restraints, spans, length), (first, end) = _plain_span(span, self._certain), self._stops[member]
        y, z = (_held_by(self._holder(first, plane), self._holder(end - 1, plane)) for plane in (0, 1))
        return Lengths(restraints, spans, (f"Lcr,y = {length}: {y}", f"Lcr,z = {length}: {z}", f"L_LT = {length}: {z}"))

    def longest(self, member: int, plane: int) -> float:
        """Between any holds, whatever their height."""
        return self._mode(member, 3 if plane else 0).longest

    def _span(self, member: int) -> tuple[float, float]:
        if member not in self._stops:
            return 0.0, max(self._length[member], 1.0)
        first, end = self._stops[member]
        return min(self._x[first], self._x[end - 1]), max(self._x[first], self._x[end - 1])

    def _holds(self, member: int, kind: int) -> tuple[list[_Hold], tuple[float, float]]:
        """Those of its strip, and the strip's ends, in the member's own x."""
        if member not in self._stops:
            return [_Hold(x, "its ends") for x in self._span(member)], self._span(member)
        own, end = self._stops[member]
        (first, last), sense = self._strip[own], 1 if self._x[end - 1] > self._x[own] else -1
        x = [self._x[own] + sense * (s - self._s[own]) for s in self._s[first : last + 1]]
        found: list[_Hold] = []
        for stop in range(first, last + 1):
            if self._held[kind][stop] and not (found and abs(found[-1].x - x[stop - first]) < SLIVER):
                found.append(_Hold(x[stop - first], self._holder(stop, min(kind, 1))))
        limits = min(x[0], x[-1]), max(x[0], x[-1])
        return found[::sense] or [_Hold(limits[0], "its root")], limits

    def _holder(self, stop: int, plane: int) -> str:
        other = self._by[stop][plane]
        return self._outside.get(stop) or (self._labels[other] if other >= 0 else "its end")

    def _mode(self, member: int, kind: int, lever: float = 2.0) -> _Mode:
        """An overhang bends the span behind it too."""
        (holds, limits), (low, high) = self._holds(member, kind), self._span(member)
        bays = [(Segment(p.x, q.x, q.x - p.x), _held_by(p.by, q.by)) for p, q in pairwise(holds)]
        stub = self._stub[self._stops[member][0]] if bays and member in self._stops else 0.0
        behind = (bays[0][0].length, bays[-1][0].length) if bays else (0.0, 0.0)
        for tip, root, back in zip(limits, (holds[0], holds[-1]), behind, strict=True):
            if (reach := abs(tip - root.x)) > stub:
                why = f"a cantilever of {metres(reach)} from {root.by}, whose tip nothing holds in this direction"
                bays.append((Segment(min(tip, root.x), max(tip, root.x), lever * reach + back, "sway"), why))
        own = [bay for bay in bays if min(bay[0].end, high) - max(bay[0].start, low) > SLIVER]
        own = own or [min(bays, key=lambda bay: abs(bay[0].start + bay[0].end - low - high))]
        segments = sorted((_within(segment, low, high, stub) for segment, _ in own), key=lambda own: own.start)
        return _Mode(tuple(segments), max(own, key=lambda bay: bay[0].length)[1])

    def _on_springs(self, member: int, rule: MemberRule) -> list[str]:
        if member not in self._stops:
            return []
        own, end = self._stops[member]
        modes = ["Ncr,y"] * (self._eigen[0][own] and not rule.Lcr_y_m)
        modes += ["Ncr,z"] * (self._eigen[1][own] and not rule.Lcr_z_m)
        modes += ["Mcr"] * (self._eigen[1][own] and not (rule.L_LT_m or rule.compression_flange_held))
        if not modes:
            return []
        holders = dict.fromkeys(self._labels[by] for stop in range(own + 1, end - 1) if (by := self._by[stop][1]) >= 0)
        names = [*filter(None, [self._decks.get(member)]), *list(holders)[:3], *["others"] * (len(holders) > 3)]
        held = f", with {', '.join(names)} at their true height and stiffness" if names else ""
        return [f"Under forces, an eigenvalue analysis of the member gives {' and '.join(modes)}{held}"]


def _within(segment: Segment, low: float, high: float, stub: float) -> Segment:
    """The member's own diagram says nothing of a segment that runs on into another member."""
    beyond = segment.diagram == "held" and (segment.start < low - stub or segment.end > high + stub)
    start, end = (
        (max(segment.start, low), min(segment.end, high)) if segment.end > low and segment.start < high else (low, high)
    )
    return Segment(start, end, segment.length, "unknown" if beyond else segment.diagram)


def stated_lateral(rule: MemberRule, segments: tuple[Segment, ...]) -> float | None:
    """An Lcr_z_m no longer than a cantilever says that its tip is held after all."""
    reach = (segments[0].end - segments[0].start) / 1000
    tip_held = (
        len(segments) == 1 and segments[0].diagram == "sway" and (rule.Lcr_z_m or np.inf) < (1 + SAME_LENGTH) * reach
    )
    return rule.L_LT_m or (reach if tip_held else None)


def _given(
    mode: _Mode, length_m: float | None, span: tuple[float, float], built: float, *, flexural: bool = False
) -> _Mode:
    """The project file gives a length but no positions: use those that fit it, or else a uniform moment."""
    if length_m is None:
        return mode
    length, whole, diagrams = 1000 * length_m, span[1] - span[0], {segment.diagram for segment in mode.segments}
    if len(mode.segments) > 1 and diagrams == {"held"} and abs(mode.longest / length - 1) < SAME_LENGTH:
        return _Mode(tuple(replace(segment, length=length) for segment in mode.segments), GIVEN)
    count = round(whole / length)
    even = count <= MOST_SEGMENTS and np.abs(count * length / np.array([whole, built]) - 1).min() < SAME_LENGTH
    if even and (flexural or count > 1 or diagrams != {"sway"}):
        places = [span[0] + whole * i / count for i in range(count + 1)]
        spacing = ", with the restraints taken as equally spaced" * (count > 1)
        return _Mode(tuple(Segment(a, b, length) for a, b in pairwise(places)), GIVEN + spacing)
    return _unplaced(length, span, flexural and "unknown" not in diagrams, len(mode.segments))


def _unplaced(length: float, span: tuple[float, float], has_diagram: bool, count: int) -> _Mode:
    whole = span[1] - span[0]
    if has_diagram and length > (whole / 2 if count == 1 else whole):
        fixity = ", and taken to come from end fixity" * (length < whole)
        return _Mode((Segment(*span, length, "sway" if length > whole else "held"),), GIVEN + fixity)
    return _Mode((Segment(*span, length, "unknown"),), f"{GIVEN}; with no positions known, the peak moment is uniform")
