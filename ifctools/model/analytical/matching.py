"""Decide which stretch of which bar belongs to which member, from geometry alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from checks.core.arrays import Floats
from checks.sections.section import Section
from ifctools.model.analytical.lines import Lines, Pairs, pairs_along

SECTION_TOLERANCE = 0.03  # on A, Iy and Iz: catalogues differ in their radii
OTHER_SECTION_MISS = 100.0  # a member with another section counts as this much farther away
TIE_RATIO, TIE_MARGIN = 1.25, 10.0  # a rival that misses by less than this multiple, plus mm, fits as well
MIN_SLIVER = 50.0
MIN_CUT_BACK = 1000.0


@dataclass(frozen=True, slots=True)
class Stretch:
    """The part of a bar, in its own x, whose forces go to a member."""

    bar: int
    member: int
    start: float
    end: float
    offset: float = 0.0  # between the two axes


@dataclass(frozen=True, slots=True)
class Matching:
    stretches: list[Stretch]
    ambiguous: list[tuple[tuple[int, ...], tuple[int, ...]]]  # (bars, members) that fit each other equally well


def sections_differ(ours: Section | None, theirs: Section | None) -> bool:
    if ours is None or theirs is None or ours is theirs:
        return False
    sizes = [(section.shape, section.h, section.b, section.tw, section.tf) for section in (ours, theirs)]
    if ours.shape == "RHS" and sizes[0] == sizes[1]:  # only the corners differ
        return False
    ratios = (ours.A / theirs.A, ours.Iy / theirs.Iy, ours.Iz / theirs.Iz)
    return ours.shape != theirs.shape or any(abs(ratio - 1) > SECTION_TOLERANCE for ratio in ratios)


def match_lines(
    bars: Lines, members: Lines, bar_sections: Sequence[Section | None], member_sections: Sequence[Section | None]
) -> Matching:
    """The closest pairs claim their stretch of bar and member first; a rival that is nearly as close voids both."""
    pairs = pairs_along(bars, members)
    bar, member = pairs.bar.tolist(), pairs.member.tolist()
    differ = [sections_differ(bar_sections[b], member_sections[m]) for b, m in zip(bar, member, strict=True)]
    cost = pairs.miss + OTHER_SECTION_MISS * np.array(differ)
    spans, scale = np.column_stack([pairs.low, pairs.high]), bars.length[pairs.bar] / (pairs.x1 - pairs.x0)
    on_bar, on_member = np.sort((spans - pairs.x0[:, None]) * scale[:, None], axis=1).tolist(), spans.tolist()
    limit = _sliver(pairs, bars, members)
    sliver, is_sliver = limit.tolist(), pairs.high - pairs.low <= limit
    by_bar: dict[int, list[int]] = defaultdict(list)
    by_member: dict[int, list[int]] = defaultdict(list)
    void, ambiguous = set(), []
    for i in np.lexsort((cost, is_sliver)).tolist():
        if is_sliver[i] and (
            by_bar[bar[i]] or any(_shared(on_member[i], on_member[j]) > 1 for j in by_member[member[i]])
        ):
            continue
        rivals = _rivals(i, by_bar[bar[i]], on_bar, sliver) + _rivals(i, by_member[member[i]], on_member, sliver)
        if not rivals:
            by_bar[bar[i]].append(i)
            by_member[member[i]].append(i)
        elif all(cost[i] < TIE_RATIO * cost[j] + TIE_MARGIN for j in rivals):
            void.update(rivals)
            tied = [i, *rivals]
            ambiguous.append((tuple(sorted({bar[j] for j in tied})), tuple(sorted({member[j] for j in tied}))))
    stretches = [stretch for i, stretch in _stretches(by_bar, on_bar, pairs, bars) if i not in void]
    return Matching(stretches, sorted(set(ambiguous)))


def _rivals(pair: int, claims: list[int], spans: list[list[float]], sliver: list[float]) -> list[int]:
    return [j for j in claims if _shared(spans[pair], spans[j]) > max(sliver[pair], sliver[j])]


def _stretches(
    by_bar: dict[int, list[int]], on_bar: list[list[float]], pairs: Pairs, bars: Lines
) -> Iterator[tuple[int, Stretch]]:
    """Each pair that claims a bar, with its share of it."""
    member, offset = pairs.member.tolist(), pairs.offset.tolist()
    for bar, claims in sorted(by_bar.items()):
        claims.sort(key=on_bar.__getitem__)
        spans = _share_out([on_bar[i] for i in claims], float(bars.length[bar]))
        for i, (start, end) in zip(claims, spans, strict=True):
            yield i, Stretch(bar, member[i], start, end, offset[i])


def _sliver(pairs: Pairs, bars: Lines, members: Lines) -> Floats:
    """A shared length up to this comes from the detailing of an end, and counts only if nothing else is there."""
    shorter = np.minimum(bars.length[pairs.bar], members.length[pairs.member])
    return np.minimum(np.maximum(MIN_SLIVER, members.depth[pairs.member] / 2), shorter / 2)


def _shared(a: Sequence[float], b: Sequence[float]) -> float:
    return min(a[1], b[1]) - max(a[0], b[0])


def _share_out(spans: list[list[float]], length: float) -> list[list[float]]:
    """Let members that are cut back take the bar as far as its nodes, and halfway to each other."""
    if not spans:
        return []
    shared = [list(span) for span in spans]
    cut_back = [max(MIN_CUT_BACK, (end - start) / 4) for start, end in spans]
    if spans[0][0] <= cut_back[0]:
        shared[0][0] = 0.0
    if length - spans[-1][1] <= cut_back[-1]:
        shared[-1][1] = length
    for left, right in pairwise(shared):
        if 0 < right[0] - left[1] <= MIN_CUT_BACK:
            left[1] = right[0] = (left[1] + right[0]) / 2
    return shared
