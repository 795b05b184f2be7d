"""Load cases, their groups and their combinations."""

import math
from collections import defaultdict
from itertools import product

from ifctools.model.analytical.frame import ORIGIN, Action, LimitState, LoadCase, LoadCombination
from ifctools.model.force_table import Case
from ifctools.saf.members import Structure
from ifctools.saf.rows import for_each_row
from ifctools.saf.workbook import Book, Row, key

CASES, COMBINATIONS = "StructuralLoadCase", "StructuralLoadCombination"
MAX_ALTERNATIVES = 1024  # of one combination of type Envelope

_ACTIONS: dict[str, Action] = {
    **dict.fromkeys(("domestic", "offices", "congregation", "shopping", "vehicle30kn"), "imposed"),
    "storage": "storage",
    "roofs": "roof",
    "snow": "snow",
    "wind": "wind",
    "temperature": "temperature",
}


def read_cases(book: Book) -> dict[str, LoadCase]:
    groups = book.by_name("StructuralLoadGroup")
    return {name: _case(row, groups.get(row.text("Load group"))) for name, row in book.by_name(CASES).items()}


def _case(row: Row, group: Row | None) -> LoadCase:
    kind, load_type = key(row.text("Action type")), key(row.text("Load type"))
    action: Action = "permanent" if kind == "permanent" else "other"
    if kind == "variable" and (group is None or key(group.text("Load group type")) in ("variable", "")):
        action = _ACTIONS.get(load_type) or _ACTIONS.get(key(group.text("Load type")) if group else "", "other")
    exclusive = group.name if group is not None and key(group.text("Relation")) == "exclusive" else ""
    return LoadCase(row.name, action, (0.0, 0.0, -1.0) if load_type == "selfweight" else ORIGIN, exclusive)


def _by_standard(row: Row) -> bool:
    return "national" in key(row.text("Category"))


def _limit_state(row: Row) -> LimitState | None:
    text = key(row.text("National standard" if _by_standard(row) else "Category"))
    if "sls" in text or "serviceability" in text:
        return "SLS"
    ultimate = ("uls", "als", "ultimate", "accidental", "seismic")
    return "ULS" if any(word in text for word in ultimate) and "asd" not in text else None


def result_cases(book: Book) -> dict[str, Case]:
    """What the stored results of each combination are. A rule stands for many combinations, so gives extremes."""
    return {
        name: Case(
            name, _limit_state(row) or "unknown", _by_standard(row) or key(row.text("Type")) == "envelope", settled=True
        )
        for name, row in book.by_name(COMBINATIONS).items()
    }


def read_combinations(book: Book, structure: Structure, cases: dict[str, LoadCase]) -> tuple[LoadCombination, ...]:
    combinations: list[LoadCombination] = []

    def read(row: Row) -> None:
        rule, state, standard = _by_standard(row), _limit_state(row), key(row.text("National standard"))
        if rule and not (standard.startswith("ensls") or (standard.startswith("enuls") and "setc" not in standard)):
            structure.left_out.add("combination rules other than EN 1990 set B and SLS", row.name)
            return
        factors = _factors(row, cases, rule)
        if rule or key(row.text("Type")) != "envelope":
            combinations.append(LoadCombination(row.name, tuple(factors.items()), state, rule))
            return
        for number, chosen in enumerate(_alternatives(row, factors, cases), start=1):
            combinations.append(LoadCombination(f"{row.name}/{number}", chosen, state))

    for_each_row(book, COMBINATIONS, structure, read)
    return tuple(combinations)


def _factors(row: Row, cases: dict[str, LoadCase], rule: bool) -> dict[str, float]:
    """Each factor times its multiplier. A rule takes its factors from the standard, so has only multipliers."""
    factors: dict[str, float] = defaultdict(float)
    for column in row.table.columns:
        number = column.removeprefix("loadcasename")
        if number.isdigit() and row.text(column):
            case = row.refer(f"Load case name {number}", cases, CASES)
            multiplier = "Multiplier" if row.table.has(f"Multiplier {number}") else "Load multiplier"
            factor = 1.0 if rule else row.number(f"Load factor {number}")
            factors[case.name] += factor * row.number(f"{multiplier} {number}", default=1.0)
    return factors


def _alternatives(
    row: Row, factors: dict[str, float], cases: dict[str, LoadCase]
) -> list[tuple[tuple[str, float], ...]]:
    """Permanent cases always act. Each other case may be absent, and at most one of an exclusive group acts."""
    options: dict[tuple[str, str], list[str | None]] = {}
    for name in factors:
        case = cases[name]
        absent: list[str | None] = [] if case.action == "permanent" else [None]
        options.setdefault((case.group, "" if case.group else name), absent).append(name)
    if math.prod(map(len, options.values())) > MAX_ALTERNATIVES:
        raise row.error("Type", f"the envelope has more than {MAX_ALTERNATIVES} alternatives", "Split it")
    chosen = (tuple((name, factors[name]) for name in names if name) for names in product(*options.values()))
    return [combination for combination in chosen if combination]
