"""Combinations of actions for buildings (Annex A1) and footbridges (Annex A2).

All permanent cases count as one source (Table A1.2(B), note 3). The cases of one variable action lead together. Each
may be absent, since a favourable variable action is left out, and the cases of one group never act together.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from checks.annex import Annex

Factors = tuple[tuple[str, float], ...]

MAX_COMBINATIONS = 20_000
MAX_PATTERNS = 16  # of one action's independent cases; beyond it each acts alone, and all together
_CATEGORY = {"imposed": "A", "storage": "E", "roof": "H"}
# EN 1991-1-1 3.3.2(1); EN 1990 A2.2.3(2) and (3)
_NEVER_TOGETHER = {
    "building": ({"roof", "snow"}, {"roof", "wind"}),
    "bridge": ({"wind", "temperature"}, {"traffic", "snow"}),
}


@dataclass(frozen=True, slots=True)
class Variable:
    """One load case of a variable action. `psi0` replaces the annex's value."""

    name: str
    action: str
    group: str = ""
    psi0: float | None = None


@dataclass(frozen=True, slots=True)
class Combination:
    expression: str  # "6.10", "6.10a", "6.10b" or "6.14b"
    factors: Factors


@dataclass(frozen=True, slots=True)
class Scheme:
    """Stands for many combinations: the `fixed` cases with any of the `free` ones, but at most one of a group."""

    fixed: Factors
    free: Factors


def combination_factor(case: Variable, annex: Annex) -> float:
    """ψ0, Tables A1.1 and A2.2. An action that the annex does not list accompanies in full."""
    if case.psi0 is not None:
        return case.psi0
    psi = annex.psi.get(_CATEGORY.get(case.action, case.action))
    if psi is None or (case.action == "traffic" and annex.structure != "bridge"):
        return 1.0
    return psi.psi0


def partial_factor(case: Variable, annex: Annex) -> float:
    """γQ, Tables A1.2(B) and A2.4(B)."""
    if case.action == "traffic" and annex.structure == "bridge":
        return annex.gamma_Q_traffic
    return annex.gamma_Q_wind if case.action == "wind" else annex.gamma_Q


def ultimate(permanent: Sequence[str], variable: Sequence[Variable], annex: Annex) -> tuple[Combination, ...]:
    """Persistent design situations by 6.4.3.2: eq. (6.10), or (6.10a) and (6.10b), as the annex says."""
    split = annex.expressions == "6.10ab"
    name = "6.10b" if split else "6.10"
    found = [_combine("6.10a" if split else name, permanent, annex.gamma_G, {})]
    for acting in _acting_together(variable, annex):
        gamma = {case: partial_factor(case, annex) for case in acting}
        if split and annex.variable_in_610a:
            found.append(_combine("6.10a", permanent, annex.gamma_G, _led_by(None, gamma, annex)))
        for leading, gamma_G in product(dict.fromkeys(case.action for case in acting), _gammas_G(annex)):
            found.append(_combine(name, permanent, gamma_G, _led_by(leading, gamma, annex)))
    return _distinct(found)


def characteristic(permanent: Sequence[str], variable: Sequence[Variable], annex: Annex) -> tuple[Combination, ...]:
    """6.5.3 eq. (6.14b)."""
    found = [_combine("6.14b", permanent, 1.0, {})]
    for acting in _acting_together(variable, annex):
        for leading in dict.fromkeys(case.action for case in acting):
            found.append(_combine("6.14b", permanent, 1.0, _led_by(leading, dict.fromkeys(acting, 1.0), annex)))
    return _distinct(found)


def ultimate_schemes(permanent: Sequence[str], variable: Sequence[Variable], annex: Annex) -> list[Scheme]:
    """What `ultimate` lists, in a form whose size grows only with the number of actions."""
    split, gamma = annex.expressions == "6.10ab", {case: partial_factor(case, annex) for case in variable}
    found = [_scheme(permanent, annex.gamma_G, {})]
    for allowed in _compatible(variable, annex):
        own = {case: gamma[case] for case in allowed}
        if split and annex.variable_in_610a:
            found.append(_scheme(permanent, annex.gamma_G, _led_by(None, own, annex)))
        for leading, gamma_G in product(dict.fromkeys(case.action for case in allowed), _gammas_G(annex)):
            found.append(_scheme(permanent, gamma_G, _led_by(leading, own, annex)))
    return list(dict.fromkeys(found))


def characteristic_schemes(permanent: Sequence[str], variable: Sequence[Variable], annex: Annex) -> list[Scheme]:
    """The same for `characteristic`."""
    found = [_scheme(permanent, 1.0, {})]
    for allowed in _compatible(variable, annex):
        for leading in dict.fromkeys(case.action for case in allowed):
            found.append(_scheme(permanent, 1.0, _led_by(leading, dict.fromkeys(allowed, 1.0), annex)))
    return list(dict.fromkeys(found))


def ways_to_act(variable: Sequence[Variable]) -> int:
    """At most how many sets of the cases can act together."""
    return math.prod(len(slot) + 1 for slots in _slots_by_action(variable) for slot in slots)


def patterns_are_reduced(variable: Sequence[Variable]) -> bool:
    """Whether some action has too many independent cases for every pattern of them to be formed."""
    return any(_too_many(slots) for slots in _slots_by_action(variable))


def _gammas_G(annex: Annex) -> tuple[float, float]:
    """Unfavourable and favourable, beside a leading variable action."""
    if annex.expressions == "6.10ab":
        return annex.gamma_G_610b, annex.gamma_G_inf_610b
    return annex.gamma_G, annex.gamma_G_inf


def _compatible(variable: Sequence[Variable], annex: Annex) -> list[list[Variable]]:
    """The largest sets of cases whose actions may all meet."""
    actions = {case.action for case in variable}
    clashes = [sorted(pair) for pair in _NEVER_TOGETHER[annex.structure] if pair <= actions]
    omitted = [set(each) for each in product(*clashes)]
    least = [own for own in omitted if not any(other < own for other in omitted)]
    return [[case for case in variable if case.action not in own] for own in least]


def _scheme(permanent: Sequence[str], gamma_G: float, variable: dict[str, float]) -> Scheme:
    return Scheme(_combine("", permanent, gamma_G, {}).factors, _combine("", (), 0.0, variable).factors)


def _led_by(leading: str | None, gamma: dict[Variable, float], annex: Annex) -> dict[str, float]:
    return {c.name: g if c.action == leading else g * combination_factor(c, annex) for c, g in gamma.items()}


def _combine(expression: str, permanent: Sequence[str], gamma_G: float, variable: dict[str, float]) -> Combination:
    factors = dict.fromkeys(permanent, gamma_G) | variable
    return Combination(expression, tuple((name, round(f, 6)) for name, f in factors.items() if f))


def _distinct(combinations: list[Combination]) -> tuple[Combination, ...]:
    first: dict[frozenset[tuple[str, float]], Combination] = {}
    for combination in combinations:
        first.setdefault(frozenset(combination.factors), combination)
    return tuple(combination for combination in first.values() if combination.factors)


def _slots_by_action(variable: Sequence[Variable]) -> list[list[list[Variable]]]:
    """For each action its slots: a group, or a case that belongs to none."""
    actions: dict[str, dict[tuple[str, str], list[Variable]]] = {}
    for case in variable:
        actions.setdefault(case.action, {}).setdefault((case.group, "" if case.group else case.name), []).append(case)
    return [list(slots.values()) for slots in actions.values()]


def _too_many(slots: list[list[Variable]]) -> bool:
    return 2 ** len(slots) > MAX_PATTERNS


def _patterns(slots: list[list[Variable]]) -> list[tuple[Variable, ...]]:
    """The ways in which one action can act, or not at all."""
    _require_few(math.prod(len(slot) for slot in slots))
    if _too_many(slots):
        return [(), *((case,) for slot in slots for case in slot), *product(*slots)]
    return [tuple(filter(None, choice)) for choice in product(*([None, *slot] for slot in slots))]


def _acting_together(variable: Sequence[Variable], annex: Annex) -> Iterator[tuple[Variable, ...]]:
    patterns = [_patterns(slots) for slots in _slots_by_action(variable)]
    _require_few(math.prod(map(len, patterns)) * len(patterns))
    for choice in sorted(product(*patterns), key=lambda choice: sum(map(len, choice))):
        acting = tuple(case for pattern in choice for case in pattern)
        groups = [case.group for case in acting if case.group]
        actions = {case.action for case in acting}
        if len(groups) == len(set(groups)) and not any(pair <= actions for pair in _NEVER_TOGETHER[annex.structure]):
            yield acting


def _require_few(count: int) -> None:
    if count > MAX_COMBINATIONS:
        raise ValueError(f"the load cases would give more than {MAX_COMBINATIONS} combinations")
