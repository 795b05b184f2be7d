"""A few combinations that between them give each of many effects its largest value.

An effect is linear in the factors, so its worst combination follows from the sign of each load's share in it. Most
effects depend on few loads, which leaves the others free to serve further effects in the same combination.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints

TOLERANCE = 5e-4  # of the largest effect of the same bar
UNSEEN = 2e-4  # of utilisation
MINOR = 0.5  # an effect below this share of its bar's largest is measured against that share
COARSE = 0.1  # of the largest shortfall: less is not yet worth a load's place in a combination
TRIED = 3000  # effects that one combination is built for
WEIGHED = 300  # the most urgent effects, by which a combination is kept


class Options(NamedTuple):
    """A family of combinations, by column: factors that always apply, and those that may."""

    fixed: Floats
    free: Floats
    exclusive: bool  # of each group at most one case acts


class Found(NamedTuple):
    family: int
    factors: Floats  # by column


@dataclass(frozen=True)
class Space:
    """All possible combinations. Effects have a row each, and a column for each whole case or span of one."""

    families: list[Options]
    case: Ints  # by column, rising
    groups: list[Ints]  # of cases

    def largest(self, effects: Floats) -> tuple[Floats, Ints]:
        """The largest value of each effect, and the family that gives it."""
        first = np.flatnonzero(np.diff(self.case, prepend=-1))
        to_cases = (self.case[:, None] == self.case[first]).astype(effects.dtype)
        whole, adverse = to_cases.T @ effects.T, to_cases.T @ np.maximum(effects, 0).T
        values = np.empty((len(self.families), len(effects)))
        for value, (fixed, free, exclusive) in zip(values, self.families, strict=True):
            alone, factor = free[first].copy(), free[first, None].astype(effects.dtype)
            value[:] = fixed[first] @ whole + np.minimum(alone, 0) @ whole
            for group in self.groups if exclusive else ():
                value += (np.abs(factor[group]) * adverse[group] + np.minimum(factor[group], 0) * whole[group]).max(0)
                value -= np.minimum(alone[group], 0) @ whole[group]
                alone[group] = 0.0
            value += np.abs(alone) @ adverse
        return values.max(axis=0), values.argmax(axis=0)

    def free_for(self, effect: Floats, family: int) -> Floats:
        """The family's free factors, with only that case of each group which adds most to the effect."""
        _, free, exclusive = self.families[family]
        gain = np.bincount(self.case, np.maximum(effect * free, 0.0))
        acts = np.ones(len(gain), dtype=bool)
        for group in self.groups if exclusive else ():
            acts[group] = np.arange(len(group)) == gain[group].argmax()
        return free * acts[self.case]


@dataclass(frozen=True)
class Targets:
    """Effects, with the value that each should reach. `weight` turns a shortfall into one of utilisation."""

    effects: Floats
    value: Floats
    family: Ints
    scale: Floats  # that a shortfall is a share of
    weight: Floats

    @staticmethod
    def of(effects: Floats, value: Floats, family: Ints, top: Floats) -> "Targets":
        """`top` is the largest effect on the same bar."""
        scale = np.maximum(value, MINOR * top)
        return Targets(effects, value, family, scale, top / scale)

    @property
    def allowed(self) -> Floats:
        """The shortfall that counts as none."""
        return np.maximum(TOLERANCE * self.scale, UNSEEN / self.weight)

    def under(self, factors: Floats) -> Floats:
        return self.effects @ factors.astype(self.effects.dtype)


def search(space: Space, targets: Targets, reached: Floats, most: int) -> list[Found]:
    """Further combinations, the most needed first, until all targets are `reached` or there are `most`."""
    found: list[Found] = []
    allowed = targets.allowed
    while len(found) < most:
        short = np.flatnonzero(targets.value - reached > allowed)
        if not len(short):
            break
        urgency = (targets.value - reached)[short] * targets.weight[short]
        order = np.argpartition(-urgency, TRIED)[:TRIED] if len(short) > TRIED else np.arange(len(short))
        short = short[order[np.argsort(-urgency[order], kind="stable")]]
        spare = np.maximum(allowed[short], COARSE * urgency.max() / targets.weight[short])
        spare[0] = allowed[short[0]]
        needed = np.maximum(targets.value[short] - 0.9 * spare, reached[short])
        found.append(_serving(space, int(targets.family[short[0]]), targets.effects[short], needed))
        reached = np.maximum(reached, targets.under(found[-1].factors))
    return found


def _serving(space: Space, family: int, effects: Floats, needed: Floats) -> Found:
    """A combination in which the first effect reaches what is `needed`, and then as many of the others as can."""
    fixed, free = space.families[family].fixed, space.free_for(effects[0], family)
    open_, acts = np.flatnonzero(free), np.zeros(len(free), dtype=bool)
    shares = effects[:, open_] * free[open_]
    spare = effects @ fixed + np.maximum(shares, 0.0).sum(axis=1) - needed
    spare[0] = max(spare[0], 0.0)
    while (live := (spare >= 0) & (np.abs(shares).sum(axis=1) > spare)).any():
        shares, spare = shares[live], spare[live]
        order = np.argsort(np.abs(shares[0]), kind="stable")
        idle = min(int(np.searchsorted(np.cumsum(np.abs(shares[0, order])), spare[0], "right")), len(order) - 1)
        settled, rest = order[idle:], order[:idle]
        acts[open_[settled]] = on = shares[0, settled] > 0
        spare = spare - np.maximum(np.where(on, -1, 1) * shares[:, settled], 0.0).sum(axis=1)
        shares, open_ = shares[:, rest], open_[rest]
    acts[open_] = np.isin(space.case[open_], space.case[acts])
    return Found(family, fixed + free * acts)


def cover(targets: Targets, values: Floats, kept: Bools, most: int) -> Bools:
    """Which columns of `values` to keep besides `kept`: each time the one that does most for the worst target."""
    kept, best = kept.copy(), values.max(axis=1)
    reached = values[:, kept].max(axis=1) if kept.any() else values.min(axis=1) - targets.scale
    short, allowed = np.arange(len(best)), targets.allowed / 2
    while kept.sum() < most and len(short := short[(best - reached)[short] > allowed[short]]):
        urgency = (best - reached)[short] * targets.weight[short]
        worst = short[np.argpartition(-urgency, WEIGHED)[:WEIGHED]] if len(short) > WEIGHED else short
        left = (best[worst, None] - np.maximum(values[worst], reached[worst, None])) * targets.weight[worst, None]
        column = int(np.where(kept, np.inf, ((left / urgency.max()) ** 2).sum(axis=0)).argmin())
        kept[column] = True
        reached = np.maximum(reached, values[:, column])
    return kept
