"""The combinations to design for: those of the source and the project file, or else those of EN 1990."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import NamedTuple

from checks.annex import Annex
from checks.en1990 import combinations as en1990
from checks.en1990.combinations import Factors, Variable, partial_factor, patterns_are_reduced
from ifctools.errors import InputError
from ifctools.forces.combining.case_names import declared_state
from ifctools.model.analytical.frame import ORIGIN, LimitState, LoadCase, LoadCombination
from ifctools.model.elements import Finding
from ifctools.project.actions import CaseRule, CombinationRule
from ifctools.project.schema import Project

DOWN = (0.0, 0.0, -1.0)
LARGEST_PARTIAL_FACTOR = 2.0  # a larger factor scales its load case
FEW_WAYS = 16  # in which the variable cases can act: up to this an analysis lists all their combinations
FREE_ACTIONS = ("imposed", "storage", "roof")  # EN 1991-1-1 2.2(1)


@dataclass(frozen=True, slots=True)
class Family:
    """Combinations to choose among: the `fixed` cases, with any of the `free` ones on any of their spans."""

    name: str  # of a given combination, or what the names of generated ones begin with
    limit_state: LimitState
    fixed: Factors
    free: Factors
    generated: bool = False  # so that the cases of one group never act together
    listed: bool = True  # its combinations of whole cases are among those that are listed


class _Request(NamedTuple):
    """Combinations to generate, of these cases, each with a multiplier."""

    state: LimitState
    prefix: str
    multipliers: dict[str, float]


@dataclass(frozen=True, slots=True)
class Combined:
    """Every combination has a limit state. `notes` are for the basis of design."""

    combinations: tuple[LoadCombination, ...]
    notes: tuple[str, ...]
    findings: tuple[Finding, ...]
    given: frozenset[str]  # the names of those that were not generated
    families: tuple[Family, ...] = ()
    free: frozenset[str] = frozenset()  # the cases that may act on some spans only
    in_doubt: frozenset[str] = frozenset()  # of those, the ones that given combinations leave whole by default


def declared_cases(cases: Sequence[LoadCase], project: Project) -> tuple[LoadCase, ...]:
    """The cases, each as the project file's rule of the same name describes it."""
    rules = {rule.name.casefold(): rule for rule in project.cases}
    return tuple(_declared(case, rules.get(case.name.casefold())) for case in cases)


def combine(
    cases: Sequence[LoadCase],
    given: Sequence[LoadCombination],
    project: Project,
    annex: Annex,
    psi0: Mapping[str, float] | None = None,
    empty: Collection[str] = (),
    *,
    choose: bool = False,
) -> Combined:
    """Combinations are generated for each limit state that has none given, without the `empty` cases.

    `psi0` is by case name. A caller that can `choose` gets families, and a list only where that is short.
    """
    cases = declared_cases(cases, project)
    given = _with_own(given, cases, project)
    explicit = [c for c in given if not c.rule]
    cases = tuple(case for case in cases if case.name not in empty)
    generator = _Generator(cases, project, annex, psi0 or {})
    requests, derived = generator.complete(explicit, [c for c in given if c.rule])
    listed = list(filter(generator.is_short, requests)) if choose else requests
    generated = [c for request in listed for c in generator.generate(request)]
    stated = [replace(c, limit_state=c.limit_state or "ULS") for c in explicit]
    combinations = _named_apart([*stated, *generated, *derived])
    free, patterned = _free_cases(cases, project)
    own = (*combinations[: len(stated)], *combinations[len(stated) + len(generated) :])
    families = [*generator.families(requests), *_patterned(own, patterned)] if choose else []
    notes = generator.notes(requests, listed, generated) + _derived_note(derived)
    findings = [*_unstated(explicit), *_unused(cases, combinations, families)]
    findings += generator.findings(requests, reduced=not choose)
    names = frozenset(c.name for c in combinations[: len(explicit)])
    return Combined(combinations, notes, tuple(findings), names, tuple(families), free, free - patterned)


def _derived_note(derived: Sequence[LoadCombination]) -> tuple[str, ...]:
    return (f"{len(derived)} SLS combinations: the given ULS ones without their partial factors.",) if derived else ()


def _free_cases(cases: Sequence[LoadCase], project: Project) -> tuple[frozenset[str], frozenset[str]]:
    """Those that generated combinations put on the worst spans, and those that given ones do too."""
    own, general = {rule.name.casefold(): rule.patterned for rule in project.cases}, project.analysis.load_patterns
    actions = (*FREE_ACTIONS, "traffic") if project.structure == "building" else FREE_ACTIONS
    said = {}
    for case in (case for case in cases if case.action != "permanent"):
        stated = own.get(case.name.casefold())
        by_nature = case.action in actions and not any(case.self_weight)
        said[case.name] = stated if stated is not None else by_nature and general
    return frozenset(n for n in said if said[n] is not False), frozenset(n for n in said if said[n])


def _patterned(combinations: Sequence[LoadCombination], free: Collection[str]) -> Iterator[Family]:
    for c in combinations:
        fixed, loose = (tuple(pair for pair in c.factors if (pair[0] in free) == side) for side in (False, True))
        if loose:
            yield Family(c.name, c.limit_state or "ULS", fixed, loose)


def _with_own(given: Sequence[LoadCombination], cases: Sequence[LoadCase], project: Project) -> list[LoadCombination]:
    """The project file's combinations replace those of the same name, and its limit states outrank the source's."""
    own = {rule.name: _own(rule, cases, project) for rule in project.combinations if rule.factors}
    if len(own) < sum(1 for rule in project.combinations if rule.factors):
        raise InputError(project.path, "two combinations have the same name", "Rename one", "[[combinations]]")
    kept = (c for c in given if c.name not in own)
    return [*(replace(c, limit_state=declared_state(c.name, project) or c.limit_state) for c in kept), *own.values()]


def formula(combination: LoadCombination) -> str:
    """Such as "1.35 G + 1.5 Q"."""
    return " + ".join(f"{factor:.4g} {case}" for case, factor in combination.factors).replace("+ -", "- ")


@dataclass(frozen=True, slots=True)
class _Generator:
    cases: tuple[LoadCase, ...]
    project: Project
    annex: Annex
    psi0: Mapping[str, float]

    def variable(self, cases: Sequence[LoadCase]) -> list[Variable]:
        rules = {rule.name.casefold(): rule for rule in self.project.cases}
        return [
            Variable(c.name, c.action, c.group, self._psi0(c, rules.get(c.name.casefold())))
            for c in cases
            if c.action != "permanent"
        ]

    def _psi0(self, case: LoadCase, rule: CaseRule | None) -> float | None:
        """None where the action alone decides."""
        if rule and rule.psi0 is not None:
            return rule.psi0
        if rule and rule.category:
            return self.annex.psi[rule.category].psi0
        if case.action == "snow" and self.project.snow:
            return self.annex.snow_psi0(self.project.snow.altitude_m)
        return self.psi0.get(case.name)

    def complete(
        self, explicit: Sequence[LoadCombination], rules: Sequence[LoadCombination]
    ) -> tuple[list[_Request], list[LoadCombination]]:
        """What to generate for `rules` and for a limit state that has none; and SLS ones derived from `explicit`."""
        requests = [c for r in rules for c in self._request(r.limit_state or "ULS", f"{r.name}/", dict(r.factors))]
        states = {c.limit_state for c in explicit} | {request.state for request in requests}
        if "ULS" not in states and (None not in states or _look_characteristic(explicit, self.cases)):
            requests += self._request("ULS", "ULS", {})
        if "SLS" in states:
            return requests, []
        if explicit and not requests and all(c.factors for c in explicit):
            return [], self.in_service(explicit)
        return requests + self._request("SLS", "SLS", {}), []

    def _request(self, state: LimitState, prefix: str, only: dict[str, float]) -> list[_Request]:
        multipliers = {case.name: only.get(case.name, 1.0) for case in self.cases if not only or case.name in only}
        return [_Request(state, prefix, multipliers)] if multipliers else []

    def _actions(self, request: _Request) -> tuple[list[str], list[Variable], Annex]:
        cases = [case for case in self.cases if case.name in request.multipliers]
        return [c.name for c in cases if c.action == "permanent"], self.variable(cases), self._with_reliability()

    def is_short(self, request: _Request) -> bool:
        return en1990.ways_to_act(self._actions(request)[1]) <= FEW_WAYS

    def generate(self, request: _Request) -> list[LoadCombination]:
        try:
            found = (en1990.ultimate if request.state == "ULS" else en1990.characteristic)(*self._actions(request))
        except ValueError as error:
            remedy = "Give cases that exclude each other one `group` in [[cases]], or list the [[combinations]]"
            raise InputError(self.project.path, str(error), remedy) from error
        return [
            LoadCombination(f"{request.prefix}{i}", _multiplied(c.factors, request), request.state)
            for i, c in enumerate(found, 1)
        ]

    def families(self, requests: Sequence[_Request]) -> Iterator[Family]:
        for request in requests:
            rule = en1990.ultimate_schemes if request.state == "ULS" else en1990.characteristic_schemes
            for scheme in rule(*self._actions(request)):
                fixed, free = _multiplied(scheme.fixed, request), _multiplied(scheme.free, request)
                yield Family(request.prefix, request.state, fixed, free, generated=True, listed=self.is_short(request))

    def in_service(self, given: Sequence[LoadCombination]) -> list[LoadCombination]:
        """Each ULS combination without its partial factors, which keeps its senses and its choice of cases.

        The variable case with the largest factor leads. A case of unknown action acts in full.
        """
        gamma = {v.name: partial_factor(v, self.annex) for v in self.variable(self.cases) if v.action != "other"}
        found: dict[frozenset[tuple[str, float]], tuple[tuple[str, float], ...]] = {}
        for combination in given:
            leading = max([1.0, *(abs(f) for name, f in combination.factors if name in gamma)])
            factors = tuple((n, _unfactored(f, min(gamma.get(n, 1.0), leading))) for n, f in combination.factors if f)
            found.setdefault(frozenset(factors), factors)
        return [LoadCombination(f"SLS{i}", factors, "SLS") for i, factors in enumerate(found.values(), 1)]

    def _with_reliability(self) -> Annex:
        """EN 1990 B3.3: KFI applies to unfavourable actions."""
        names = ("gamma_G", "gamma_G_610b", "gamma_Q", "gamma_Q_traffic", "gamma_Q_wind")
        return replace(self.annex, **{name: self.project.K_FI * getattr(self.annex, name) for name in names})

    def notes(
        self, requests: Sequence[_Request], listed: Sequence[_Request], generated: Sequence[LoadCombination]
    ) -> tuple[str, ...]:
        expressions = "(6.10)" if self.annex.expressions == "6.10" else "(6.10a) and (6.10b)"
        rules = {"ULS": f"{expressions}, annex {self.annex.code}, KFI = {self.project.K_FI:g}", "SLS": "(6.14b)"}
        notes = []
        for state, rule in rules.items():
            if any(request.state == state and request not in listed for request in requests):
                notes.append(f"The {state} combinations that can govern, of those by EN 1990 {rule}.")
            elif count := sum(c.limit_state == state for c in generated):
                notes.append(f"{count} {state} combinations by EN 1990 {rule}.")
        return tuple(notes)

    def findings(self, requests: Sequence[_Request], *, reduced: bool) -> list[Finding]:
        if not requests:
            return []
        findings = []
        if other := [case.name for case in self.cases if case.action == "other"]:
            message = (
                f"The kind of action of {', '.join(other)} is not stated; generated combinations take it as "
                "variable, with ψ0 = 1. Give its `action` in [[cases]]."
            )
            findings.append(Finding("action-unknown", message))
        if reduced and patterns_are_reduced(self.variable(self.cases)):
            message = (
                "One action has more than four independent load cases, so they are combined singly and all together, "
                "not in every pattern. Give alternatives one `group` in [[cases]], or list the [[combinations]]."
            )
            findings.append(Finding("patterns-reduced", message))
        return findings


def _multiplied(factors: Factors, request: _Request) -> Factors:
    return tuple((name, factor * request.multipliers[name]) for name, factor in factors)


def _unfactored(factor: float, gamma: float) -> float:
    if abs(factor) > LARGEST_PARTIAL_FACTOR:
        return factor
    return round(math.copysign(min(abs(factor) / gamma, 1.0), factor), 6)


def _look_characteristic(combinations: Sequence[LoadCombination], cases: Sequence[LoadCase]) -> bool:
    """Those of no stated limit state are unfactored, although the source tells permanent from variable loads.

    Loads of one kind may be design values.
    """
    factors = [pair for c in combinations if c.limit_state is None for pair in c.factors]
    names = {name for name, _ in factors}
    actions = {case.action for case in cases if case.name in names} - {"other"}
    return all(abs(factor) <= 1 for _, factor in factors) and "permanent" in actions and len(actions) > 1


def _declared(case: LoadCase, rule: CaseRule | None) -> LoadCase:
    if rule is None:
        return case
    weight = case.self_weight if rule.self_weight is None else DOWN if rule.self_weight else ORIGIN
    return replace(
        case, action=rule.acts_as, self_weight=weight, group=case.group if rule.group is None else rule.group
    )


def _own(rule: CombinationRule, cases: Sequence[LoadCase], project: Project) -> LoadCombination:
    names = {case.name.casefold(): case.name for case in cases} | {case.name: case.name for case in cases}
    factors = []
    for given, factor in (rule.factors or {}).items():
        name = names.get(given.strip(), names.get(given.strip().casefold()))
        if name is None:
            known = [case.name for case in cases]
            near = get_close_matches(given, known, n=1)
            remedy = f"Did you mean {near[0]!r}? " if near else ""
            remedy += f"The load cases are: {', '.join(known[:20]) or 'none'}"
            raise InputError(project.path, f"there is no load case {given!r}", remedy, f"combination {rule.name!r}")
        factors.append((name, factor))
    return LoadCombination(rule.name, tuple(factors), rule.limit_state)


def _named_apart(combinations: Sequence[LoadCombination]) -> tuple[LoadCombination, ...]:
    named: dict[str, LoadCombination] = {}
    for combination in combinations:
        name = combination.name
        while name in named:
            name += "'"
        named[name] = replace(combination, name=name)
    return tuple(named.values())


def _unstated(explicit: Sequence[LoadCombination]) -> list[Finding]:
    if not (unknown := [c for c in explicit if c.limit_state is None]):
        return []
    names = ", ".join(c.name for c in unknown[:10]) + (" and others" if len(unknown) > 10 else "")
    message = f"The limit state of {names} is not stated, so ULS is taken. Set `limit_state` in [[combinations]]."
    return [Finding("limit-state-unknown", message)]


def _unused(
    cases: Sequence[LoadCase], combinations: Sequence[LoadCombination], families: Sequence[Family]
) -> list[Finding]:
    used = {name for c in combinations if c.limit_state == "ULS" for name, factor in c.factors if factor}
    used |= {name for f in families if f.limit_state == "ULS" for name, factor in (*f.fixed, *f.free) if factor}
    unused = [case.name for case in cases if case.name not in used]
    message = f"No ULS combination holds the load case {', '.join(unused)}. Add it to one in [[combinations]]."
    return [Finding("case-not-combined", message)] if unused else []
