"""Load cases and combinations, from nested load groups with their factors."""

import re
from collections import defaultdict
from collections.abc import Callable
from itertools import product

import numpy as np

from ifctools.geometry.axes import vec
from ifctools.ifc.analysis_view.view import View, name_of
from ifctools.ifc.file.entities import Entity, entities_at, text_at
from ifctools.limits import MAX_NESTING
from ifctools.model.analytical.frame import Action, LimitState, LoadCase, LoadCombination
from ifctools.model.elements import Finding

UNGROUPED = "Ungrouped loads"

_KIND, _ACTION_TYPE, _SOURCE, _COEFFICIENT, _PURPOSE, _SELF_WEIGHT = range(5, 11)
_SOURCES: dict[str, Action] = {
    "DEAD_LOAD_G": "permanent",
    "COMPLETION_G1": "permanent",
    "LIVE_LOAD_Q": "imposed",
    "SNOW_S": "snow",
    "WIND_W": "wind",
    "TEMPERATURE_T": "temperature",
}
_LIMIT_STATES: dict[LimitState, re.Pattern[str]] = {
    "ULS": re.compile(r"(?<![a-z])(?:uls(?![a-z])|ultimate|strength)", re.IGNORECASE),
    "SLS": re.compile(r"(?<![a-z])(?:sls(?![a-z])|serviceab)", re.IGNORECASE),
}

Factors = dict[int, float]  # by STEP id


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) else None


def _assigned(view: View) -> dict[int, Factors]:
    """What each group holds. A relation with a factor overrules one without."""
    children: dict[int, Factors] = defaultdict(dict)
    for relation in view.all("IfcRelAssignsToGroup"):
        factor = _number(relation.get_argument(7)) if len(relation) > 7 else None
        for group, child in product(entities_at(relation, 6), entities_at(relation, 4)):
            if group.is_a("IfcStructuralLoadGroup") and (factor is not None or child.id() not in children[group.id()]):
                children[group.id()][child.id()] = 1.0 if factor is None else factor
    return children


class Groups:
    """`shares` gives, by the STEP id of an action, the cases that hold it with their factors.

    A plain load group that no case holds, or that a combination holds directly, counts as a case.
    """

    def __init__(self, view: View) -> None:
        self._view = view
        self._groups = {group.id(): group for group in view.all("IfcStructuralLoadGroup")}
        self._children = _assigned(view)
        self._names: dict[int, str] = {}
        self._cases = self._find_cases()
        self.shares: dict[int, list[tuple[str, float]]] = defaultdict(list)
        for key, name in self._cases.items():
            for action, factor in self._contents(key).items():
                self.shares[action].append((name, factor))
        self.cases = [self._case(self._groups[key], name) for key, name in self._cases.items()]
        self.combinations = {key: self._combination(key) for key in self._of_kind("LOAD_COMBINATION")}
        solved = (group for results in view.all("IfcStructuralResultGroup") for group in entities_at(results, 6))
        self.with_results = {self.case_name(group) for group in solved}

    def case_name(self, group: Entity) -> str | None:
        return None if group.id() in self.combinations else self._cases.get(group.id())

    def _is(self, key: int, kind: str) -> bool:
        return text_at(self._groups[key], _KIND) == kind

    def _of_kind(self, kind: str) -> list[int]:
        return [key for key in self._groups if self._is(key, kind)]

    def _name(self, key: int) -> str:
        if key not in self._names:
            name = name_of(self._groups[key])
            self._names[key] = f"{name} #{key}" if name in self._names.values() else name
        return self._names[key]

    def _find_cases(self) -> dict[int, str]:
        held = {child for children in self._children.values() for child in children}
        combined = {c for key in self._of_kind("LOAD_COMBINATION") for c in self._children[key]}
        cases = {key: self._name(key) for key in self._of_kind("LOAD_CASE")}
        for key in self._groups:
            if self._is(key, "LOAD_COMBINATION"):
                if any(child not in self._groups for child in self._children[key]):
                    cases[key] = f"Loads of {self._name(key)}"
            elif key in combined or key not in held:
                leaves = self._descend(key, cases.__contains__)
                if leaves and not leaves.keys() & cases.keys():
                    cases[key] = self._name(key)
        return cases

    def _coefficient(self, key: int) -> float:
        """Exporters write 0 for a coefficient that is not set."""
        return _number(self._groups[key].get_argument(_COEFFICIENT)) or 1.0

    def _descend(self, top: int, stop: Callable[[int], bool]) -> Factors:
        """The actions below a group, and the groups at which to stop, with the products of the factors on the way."""
        found: Factors = defaultdict(float)
        level: Factors = {top: 1.0}
        for _ in range(min(len(self._groups), MAX_NESTING)):
            below: Factors = defaultdict(float)
            for key, outer in level.items():
                for child, factor in self._children[key].items():
                    deeper = child in self._groups and not stop(child)
                    (below if deeper else found)[child] += outer * self._coefficient(key) * factor
            if not (level := below):
                return found
        self._view.left_out.add("load groups that contain themselves", name_of(self._groups[top]))
        return {}

    def _contents(self, key: int) -> Factors:
        if self._is(key, "LOAD_COMBINATION"):
            return {child: factor for child, factor in self._children[key].items() if child not in self._groups}
        return self._descend(key, lambda _: False)

    def _case(self, group: Entity, name: str) -> LoadCase:
        kind, action = text_at(group, _ACTION_TYPE), _SOURCES.get(text_at(group, _SOURCE), "other")
        if kind == "VARIABLE_Q" and action == "permanent":
            message = f"Load case {name} is typed as variable, but its source is a dead load: it is taken as permanent."
            self._view.findings.append(Finding("load-case-type", f"{message} Set it in [[cases]].", severity="note"))
        weights = (group.get_argument(_SELF_WEIGHT) if len(group) > _SELF_WEIGHT else None) or ()
        weight = np.array(weights if len(weights) == 3 else (0, 0, 0), dtype=float) @ self._view.global_axes
        weight = weight * self._coefficient(group.id()) + 0.0
        return LoadCase(name, "permanent" if kind == "PERMANENT_G" else action, vec(weight))

    def _combination(self, key: int) -> LoadCombination:
        leaves = self._descend(key, lambda child: child in self._cases and not self._is(child, "LOAD_COMBINATION"))
        factors = [(self._cases[leaf], factor) for leaf, factor in leaves.items() if leaf in self._cases]
        if key in self._cases:
            factors.append((self._cases[key], self._coefficient(key)))
        if any(leaf not in self._cases and leaf not in self._children[key] for leaf in leaves):
            self._view.left_out.add("loads that a combination holds outside any load case", self._name(key))
        group = self._groups[key]
        text = " ".join(text_at(group, position) for position in (_PURPOSE, 2, 3, 4))
        states = [state for state, pattern in _LIMIT_STATES.items() if pattern.search(text)]
        return LoadCombination(self._name(key), tuple(factors), states[0] if len(states) == 1 else None)
