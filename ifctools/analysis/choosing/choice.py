"""The combinations of one limit state that one substructure is solved for."""

from dataclasses import dataclass, replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.choosing.catalogue import Catalogue
from ifctools.analysis.choosing.effects import SINGLE, Measure, largest_by, reach, strongest
from ifctools.analysis.choosing.influence import Influence, influence
from ifctools.analysis.choosing.search import Found, Options, Space, Targets, cover, search
from ifctools.analysis.choosing.spans import WHOLE, Spans
from ifctools.analysis.solver.response import Solver

ROOM = 200_000  # elements times columns
FEWEST, MOST = 48, 200  # combinations of one limit state, with their imperfections
FEWEST_SPANS = 16  # of one free action
SPAN_ROOM, MOST_SPANS = 300_000, 600  # elements times spans; spans of all free actions
THOROUGH = 1000  # elements
LEANS = 4  # the most columns that a combination gets
# What spans that share a number may hide: this times what the favourable spans take away, up to a share of the effect.
MIXING, MOST_HIDDEN = 2.0, 0.2
WHOLE_FRAME = 10.0  # the utilisation that the total loads rank as


@dataclass(frozen=True, slots=True)
class Effort:
    """How much a substructure's size allows."""

    columns: int
    spans: int
    thorough: bool

    @staticmethod
    def of(elements: int, free_cases: int, stated: int | None) -> "Effort":
        columns = stated or min(max(ROOM // elements, FEWEST), MOST)
        spans = max(min(SPAN_ROOM // elements, MOST_SPANS), stated or 0)
        return Effort(columns, max(spans // max(free_cases, 1), FEWEST_SPANS), elements <= THOROUGH)


class Choice:
    """Starts with the listed combinations. `choose` adds those that can govern, if `is_open`."""

    def __init__(self, catalogue: Catalogue, spans: Spans, effort: Effort) -> None:
        self.catalogue, self.spans, self.effort = catalogue, spans, effort
        case, listed = spans.split.case, catalogue.listed
        self.combinations = replace(listed, factors=listed.factors[case])
        if crowded := LEANS * len(listed.names) > effort.columns and not all(listed.given):
            self.combinations = self.combinations.only(np.array(listed.given) | (not catalogue.families))
        self._families = [
            family
            for family in catalogue.families
            if (family.generated and (crowded or not family.listed))
            or catalogue.by_case(family.free)[case][spans.of_column != WHOLE].any()
        ]
        options = [
            Options(catalogue.by_case(family.fixed)[case], catalogue.by_case(family.free)[case], family.generated)
            for family in self._families
        ]
        self.space = Space(options, case, catalogue.groups)
        self._aims: _Aims | None = None

    @property
    def is_open(self) -> bool:
        return bool(self._families)

    @property
    def patterned(self) -> bool:
        return bool(self.spans.count)

    def extremes(self, solver: Solver) -> Floats:
        """The factors of the listed combinations, and of those with the most load in each direction."""
        if not self.is_open:
            return self.combinations.factors
        totals = _totals(self.space, solver)
        found = search(self.space, totals, totals.value - totals.scale, len(totals.value))
        return np.column_stack([self.combinations.factors, *(each.factors for each in found)])

    def choose(self, solver: Solver, measure: Measure, phi: float) -> None:
        """`phi` is the sway imperfection."""
        listed, effort = self.combinations, self.effort
        whole = self.spans.of_column == WHOLE
        states = influence(solver, self.space, whole, leans=phi > 0, thorough=effort.thorough)
        self._aims = aims = _aims(self.space, solver, measure, states, phi, thorough=effort.thorough)
        targets, given = aims.targets, sum(listed.given)
        reached = targets.under(listed.factors).max(axis=1, initial=-np.inf)
        found = search(self.space, targets, reached, effort.columns)
        factors = np.column_stack([listed.factors, *(each.factors for each in found)])
        count = len(listed.names)
        kept = cover(targets, targets.under(factors), np.arange(factors.shape[1]) < count, given + effort.columns)
        chosen: list[Found] = [each for each, keep in zip(found, kept[count:], strict=True) if keep and each[1].any()]
        named = [(self._families[family], factors) for family, factors in chosen]
        self.combinations = listed.joined(self.catalogue.enter(named, self.spans))

    def thinned(self, combination: Ints, lean: Floats) -> Bools:
        """Which to keep of the columns, each a combination with an imperfection along X and Y."""
        given = np.array(self.combinations.given)[combination]
        if self._aims is None or (~given).sum() <= self.effort.columns:
            return np.ones(len(combination), dtype=bool)
        values = self._aims.under(self.combinations.factors[:, combination], lean)
        kept = cover(self._aims.targets, values, given, given.sum() + self.effort.columns)
        self._aims = replace(self._aims, lost=values.max(axis=1) - values[:, kept].max(axis=1))
        return kept

    def shortfall(self, bars: int) -> Floats:
        """By bar, for itself and its joints: how much worse a combination left out may be. Ends the choice."""
        found, aims, self._aims = np.zeros(2 * bars + 1), self._aims, None
        if aims is not None:
            targets = aims.targets
            short = targets.value - targets.under(self.combinations.factors).max(axis=1, initial=0.0) + aims.lost
            if self.spans.shared:
                patterned = np.abs([family.free for family in self.space.families]).max(axis=0)
                patterned *= self.spans.of_column != WHOLE
                adverse = np.maximum(targets.effects, 0) @ patterned.astype(SINGLE)
                opposed = np.minimum(adverse, adverse - targets.under(patterned))
                short += np.minimum(MIXING * opposed, MOST_HIDDEN * np.abs(targets.value))
            np.maximum.at(found, aims.bar, short / targets.scale * (short > 2 * targets.allowed))
        return found[:-1].reshape(2, bars).T


@dataclass(frozen=True, slots=True)
class _Aims:
    """The targets include what each load adds by leaning the worse way."""

    targets: Targets
    bar: Ints  # by target; -1 for the whole frame
    leaning: Floats  # axis, target, column of `shares`: per radian
    shares: Floats
    included: Floats  # axis, target: the imperfection that is in the target
    lost: Floats | float = 0.0  # by leaving out imperfections

    def under(self, factors: Floats, lean: Floats) -> Floats:
        values, loads = self.targets.under(factors), self.shares @ factors.astype(self.shares.dtype)
        for leaning, included, phi in zip(self.leaning, self.included, lean.T.astype(SINGLE), strict=False):
            values += (leaning @ loads) * (phi - included[:, None])
        return values


def _totals(space: Space, solver: Solver) -> Targets:
    effects = np.vstack([solver.loads.resultant, -solver.loads.resultant])
    value, family = space.largest(effects)
    size = max(float(value.max()), 1.0) / WHOLE_FRAME
    top = np.maximum(np.tile(np.maximum(value[:3], value[3:]), 2) / size, 1e-3)
    return Targets.of((effects / size).astype(SINGLE), value / size, family, top)


def _aims(space: Space, solver: Solver, measure: Measure, states: Influence, phi: float, *, thorough: bool) -> _Aims:
    """A small frame has each effect twice: linear, and with slack bars and sway. The truth lies near one of them."""
    quantities = measure.quantities(states.swaying or states.linear, slack=states.swaying is not None)
    sums = strongest(measure.sums(*reach(space, quantities)), quantities, space)
    effects, bar, shares = sums.weights @ quantities, sums.bar, states.shares.astype(quantities.dtype)
    del quantities
    leaning: Floats = np.zeros((len(states.leaning), len(bar), len(shares)), SINGLE)
    included: Floats = np.zeros(leaning.shape[:2], SINGLE)
    if states.leaning:
        for axis, state in enumerate(states.leaning):
            leaning[axis] = sums.weights @ measure.quantities(state, slack=False)
        heavy = leaning @ (states.shares @ states.heaviest)
        ways = np.sign(heavy)
        included[:] = phi * ways * (np.abs(heavy).argmax(axis=0) == np.arange(2)[:, None])
        angles: Floats = (included + ways * states.drift[:, None]).astype(SINGLE)
        effects += (angles[:, :, None] * leaning).sum(axis=0) @ shares
    if thorough and (states.swaying or states.leaning):
        effects = np.vstack([effects, sums.weights @ measure.quantities(states.linear, slack=False)])
        bar, leaning = np.tile(bar, 2), np.tile(leaning, (1, 2, 1))
        included = np.hstack([included, np.zeros_like(included)])
    totals, (value, family) = _totals(space, solver), space.largest(effects)
    own = Targets.of(effects, value, family, largest_by(np.resize(sums.peers, len(bar)), value))
    more = len(totals.value)
    targets = Targets(*(np.concatenate(pair) for pair in zip(vars(own).values(), vars(totals).values(), strict=True)))
    leaning, included = np.pad(leaning, ((0, 0), (0, more), (0, 0))), np.pad(included, ((0, 0), (0, more)))
    return _Aims(targets, np.append(bar, [-1] * more), leaning, shares, included)
