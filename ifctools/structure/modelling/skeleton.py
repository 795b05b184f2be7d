"""A frame together with where its bars lie on the model's members."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.questions import Code, OpenPoint
from ifctools.forces.logbook import Logbook
from ifctools.forces.matching.geometric import match_bars
from ifctools.model.analytical.frame import Frame
from ifctools.model.analytical.rows import Pieces
from ifctools.model.elements import Member
from ifctools.model.end_joint import End
from ifctools.model.model import Model


class Stretch(NamedTuple):
    """From `low` to `high` on a member, which is from `at_low` to `at_high` on the bar."""

    low: float
    high: float
    bar: int
    at_low: float
    at_high: float
    cut_low: bool  # the bar goes on beyond this end
    cut_high: bool

    def on_bar(self, x: float) -> float:
        return self.at_low + (x - self.low) * (self.at_high - self.at_low) / (self.high - self.low)


@dataclass(frozen=True)
class Skeleton:
    """Members are given by their index in the model. `stated` says that the frame came with the model."""

    frame: Frame
    pieces: Pieces
    members: tuple[Member, ...]
    stated: bool
    assumed: frozenset[tuple[int, int]] = frozenset()  # the bars and their ends whose fixity nothing states
    seated: frozenset[tuple[int, int]] = frozenset()  # those that only lie on the flange of a heavier member

    @cached_property
    def stretches(self) -> dict[int, list[Stretch]]:
        """Of each member that is in the frame, by rising x."""
        found, p = defaultdict(list), self.pieces
        columns = (p.target, p.source, p.target_x, p.source_x, p.cut)
        for member, bar, (x0, x1), at, cut in zip(*(column.tolist() for column in columns), strict=True):
            if x0 != x1:
                a, b = (0, 1) if x0 < x1 else (1, 0)
                found[member].append(Stretch(min(x0, x1), max(x0, x1), bar, at[a], at[b], cut[a], cut[b]))
        return {member: sorted(stretches) for member, stretches in found.items()}

    def with_frame(self, frame: Frame) -> "Skeleton":
        """The same bars, with other ends, nodes along them, supports or loads."""
        changed = replace(self, frame=frame)
        vars(changed)["stretches"] = self.stretches
        return changed

    def extent(self, member: int) -> tuple[float, float]:
        """From its first node to its last."""
        stretches = self.stretches[member]
        return stretches[0].low, stretches[-1].high

    def locate(self, member: int, x: float) -> tuple[int, float]:
        """The bar, and the distance along it, that is nearest to x."""
        stretch = min(self.stretches[member], key=lambda s: max(s.low - x, x - s.high))
        return stretch.bar, stretch.on_bar(min(max(x, stretch.low), stretch.high))

    def between(self, member: int, low: float, high: float) -> Iterator[tuple[Stretch, float, float]]:
        for stretch in self.stretches[member]:
            a, b = max(low, stretch.low), min(high, stretch.high)
            if b > a:
                yield stretch, a, b

    def bar_end(self, member: int, end: End) -> tuple[int, int] | None:
        """The bar and its end (0 or 1) at an end of a member; None if the bar runs on."""
        stretch = self.stretches[member][0 if end == "start" else -1]
        if stretch.cut_low if end == "start" else stretch.cut_high:
            return None
        return stretch.bar, int((stretch.at_low < stretch.at_high) == (end == "end"))

    def end_node(self, member: int, end: End) -> int | None:
        if (found := self.bar_end(member, end)) is None:
            return None
        bar = self.frame.bars[found[0]]
        return bar.end if found[1] else bar.start


def from_analysis_model(model: Model, frame: Frame, remarks: Logbook) -> Skeleton:
    """The model's own frame, with the sections that its members have now."""
    match = match_bars(frame, model.members)
    pieces, bars = match.pieces, list(frame.bars)
    whole = np.bincount(pieces.source, minlength=len(bars))[pieces.source] == 1
    unturned = np.abs(pieces.turn[:, 1]) < 0.05
    for i, member in zip(pieces.source[whole & unturned], pieces.target[whole & unturned], strict=True):
        section = model.members[member].section
        if section is not None and section is not bars[i].section:
            bars[i] = replace(bars[i], section=section)
    for k in np.flatnonzero(whole & unturned & (np.ptp(pieces.target_x, axis=1) > 0)).tolist():
        if taper := model.members[pieces.target[k]].taper:
            (start, end), along = pieces.target_x[k][pieces.source_x[k].argsort()], np.ptp(pieces.source_x[k])
            bars[pieces.source[k]] = replace(bars[pieces.source[k]], variation=taper.mapped(start, end, along))
    if any(new is not old for new, old in zip(bars, frame.bars, strict=True)):
        frame = replace(frame, bars=tuple(bars))
        match = match_bars(frame, model.members)
    remarks.take_over(match.log)
    remarks.findings += match.log.findings
    remarks.left_out += frame.left_out
    skeleton = Skeleton(frame, match.pieces, model.members, stated=True)
    absent = [member.id for i, member in enumerate(model.members) if i not in skeleton.stretches]
    text = "it is not in the model's analytical frame, so it has no forces. Add it there"
    remarks.ask(absent, OpenPoint(Code.NO_FORCES, text))
    return skeleton
