"""The names and factors of the combinations of one limit state, as the substructures come to use them."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, groupby

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.en1990.combinations import Factors
from ifctools.analysis.choosing.spans import WHOLE, Spans
from ifctools.forces.combining.combinations import Combined, Family, formula
from ifctools.model.analytical.frame import LimitState, LoadCase, LoadCombination

# What a sway imperfection adds to the name of a combination: none, with the horizontal load, or along an axis.
IMPERFECTIONS = ("", " +H", " +X", " -X", " +Y", " -Y")


@dataclass(frozen=True, slots=True)
class Factored:
    """Some combinations of one limit state."""

    names: list[str]
    factors: Floats  # load, combination
    given: list[bool]  # not generated, so that its forces are looked for under its own name
    number: Ints  # in the catalogue

    def only(self, kept: Bools) -> "Factored":
        names, given = (list(compress(each, kept)) for each in (self.names, self.given))
        return Factored(names, self.factors[:, kept], given, self.number[kept])  # type: ignore[arg-type]

    def joined(self, other: "Factored") -> "Factored":
        factors, number = np.hstack([self.factors, other.factors]), np.append(self.number, other.number)
        return Factored(self.names + other.names, factors, self.given + other.given, number)


class Catalogue:
    """Substructures that need the same factors share a name, and so do their first, second and further patterns."""

    def __init__(self, state: LimitState, combined: Combined, cases: Sequence[LoadCase]) -> None:
        self.state, self._cases = state, [case.name for case in cases]
        self.families = [family for family in combined.families if family.limit_state == state]
        self._entries = own = [c for c in combined.combinations if c.limit_state == state]
        factors = np.array([self.by_case(c.factors) for c in own]).reshape(len(own), len(cases)).T
        given = [c.name in combined.given for c in own]
        self.listed = Factored([c.name for c in own], factors, given, np.arange(len(own)))
        self.groups, self._in_doubt = _groups(cases), combined.in_doubt
        self.spans_before = 0  # those of earlier substructures
        self._taken = {c.name for c in combined.combinations}
        self._whole = {frozenset(c.factors): c.name for c, stated in zip(own, given, strict=True) if not stated}
        self._number: dict[Hashable, int] = {c.name: i for i, c in enumerate(own)}
        self._loaded: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))  # spans by case
        self._in_part: set[tuple[int, str]] = set()

    @cached_property
    def may_vary(self) -> Bools:
        """By case: some family leaves it free."""
        return np.isin(self._cases, [case for family in self.families for case, _ in family.free])

    @cached_property
    def held_whole(self) -> Bools:
        """By case: a given combination puts it on all its spans, and nobody has said that it should."""
        given = self.listed.factors[:, np.flatnonzero(self.listed.given)]
        return np.isin(self._cases, list(self._in_doubt)) & given.any(axis=1)

    def by_case(self, factors: Factors) -> Floats:
        total: dict[str, float] = defaultdict(float)
        for case, factor in factors:
            total[case] += factor
        return np.array([total[case] for case in self._cases])

    def enter(self, chosen: Sequence[tuple[Family, Floats]], spans: Spans) -> Factored:
        """The combinations of one substructure, with their factors by column."""
        case, numbers, patterns = spans.split.case, [], Counter[str]()
        for family, factors in chosen:
            acting = {self._cases[i]: float(f) for i, f in zip(case, factors, strict=True) if f}
            in_part = {self._cases[i] for i in case[factors == 0]} & acting.keys()
            own = tuple(acting.items())
            base = self._generated(family.name, own) if family.generated else family.name
            patterned = bool(in_part) or not family.generated
            patterns[base] += patterned
            key = (base, patterns[base], own, frozenset(in_part)) if patterned else base
            if key not in self._number:
                self._number[key] = len(self._entries)
                name = self._unused(f"{base} p{i}" for i in count(1)) if patterned else base
                self._entries.append(LoadCombination(name, own, self.state))
            numbers.append(number := self._number[key])
            self._in_part |= {(number, name) for name in in_part}
            for column in np.flatnonzero((factors != 0) & (spans.of_column != WHOLE)):
                self._loaded[number][self._cases[case[column]]].append(self.spans_before + spans.of_column[column] + 1)
        order = sorted(range(len(numbers)), key=numbers.__getitem__)
        matrix = np.array([chosen[i][1] for i in order]).reshape(len(order), len(case)).T
        names = [self._entries[number].name for number in sorted(numbers)]
        return Factored(names, matrix, [False] * len(order), np.array(sorted(numbers), dtype=np.int64))

    @property
    def names(self) -> list[str]:
        return [entry.name for entry in self._entries]

    def names_with_imperfections(self) -> list[str]:
        """Each name with each of IMPERFECTIONS, kept apart from the names of other combinations."""
        taken = set(self.names)
        return [name + way + "'" * (bool(way) and name + way in taken) for name in self.names for way in IMPERFECTIONS]

    def rows(self, used: Iterable[int]) -> list[tuple[str, str, str]]:
        """Name, limit state and factors of those that are listed or `used`. Q[1, 3] is Q on spans 1 and 3 only."""
        rows: list[tuple[str, str, str]] = []
        for number in sorted({*self.listed.number.tolist(), *used}):
            entry = self._entries[number]
            factors = tuple(
                (f"{case}[{_ranges(self._loaded[number][case])}]" if (number, case) in self._in_part else case, factor)
                for case, factor in entry.factors
            )
            rows.append((entry.name, self.state, formula(LoadCombination(entry.name, factors))))
        return rows

    def _generated(self, prefix: str, factors: Factors) -> str:
        if (key := frozenset(factors)) not in self._whole:
            self._whole[key] = self._unused(f"{prefix}{i}" for i in count(1))
        return self._whole[key]

    def _unused(self, names: Iterable[str]) -> str:
        self._taken.add(name := next(name for name in names if name not in self._taken))
        return name


def _groups(cases: Sequence[LoadCase]) -> list[Ints]:
    names = np.array([case.group for case in cases])
    return [np.flatnonzero(names == group) for group in np.unique(names) if group]


def _ranges(numbers: Iterable[int]) -> str:
    """Such as "1-3, 5"."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
