"""Turn what the rows are (load cases, combinations of some limit state) into ULS and SLS combinations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code
from checks.core.stations import Stations, joined
from ifctools import limits
from ifctools.errors import InputError
from ifctools.forces.combining.case_names import are_surely_load_cases, declared_state, is_doubtful, limit_state_in
from ifctools.forces.combining.combinations import combine, formula
from ifctools.forces.combining.superpose import superpose
from ifctools.forces.logbook import Owners
from ifctools.model.analytical.frame import LoadCase, LoadCombination
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable
from ifctools.project.schema import Project

LISTED = 30  # combinations whose factors the basis of design shows


def design_cases(
    rows: Stations, table: ForceTable, project: Project, annex: Annex, elastic: Floats, remarks: Owners
) -> tuple[Stations, list[Case]]:
    """The rows with their load cases combined. Those left as "load case" are for no check."""
    cases = _declared(table.cases, project)
    cases = _stated_or_assumed(rows, table, cases, project, remarks)
    combinations = _combinations(table, cases, project, annex, remarks)
    used = dict.fromkeys(name for combination in combinations for name, _ in combination.factors)
    parts = [i for i, case in enumerate(cases) if case.kind == "load case" and case.name in used]
    _report(rows, cases, combinations, table, remarks)
    if not combinations:
        return rows, cases
    if extremes := [cases[i].name for i in parts if cases[i].envelope]:
        cause = f"the load case {some_names(extremes)} holds extremes, which cannot be added to other cases"
        raise InputError(table.source, cause, "Combine it in the analysis program and export the combinations")
    number = np.full(len(cases), -1)
    number[parts] = np.arange(len(parts))
    own = rows.take(number[rows.case] >= 0)
    if len(own) / len(parts) * len(combinations) > limits.MAX_FORCE_ROWS:
        cause = f"{len(combinations)} combinations give more rows than the limit of {limits.MAX_FORCE_ROWS:,}"
        raise InputError(table.source, cause, "List fewer [[combinations]], or export fewer stations")
    names = [cases[i].name for i in parts]
    factors = np.array([[sum(f for n, f in c.factors if n == name) for name in names] for c in combinations], float)
    added = superpose(replace(own, case=number[own.case]), names, factors, elastic, remarks)
    remarks.assume(added.owner, "load cases are added up linearly, so the combinations hold no second-order effects")
    kept = rows.take(np.array([case.kind != "load case" for case in cases])[rows.case])
    new = [Case(c.name, c.limit_state or "ULS") for c in combinations]
    return joined([replace(added, case=added.case + len(cases)), kept]), [*cases, *new]


def _declared(cases: Sequence[Case], project: Project) -> list[Case]:
    """A name that the project file gives an action or a factor is a load case, whichever column it stands in."""
    combined = {name.strip().casefold() for rule in project.combinations for name in rule.factors or ()}
    combined |= {rule.name.casefold() for rule in project.cases}
    stated = {case.name.casefold() for case in cases if case.kind == "load case"}
    named = {rule.name.casefold() for rule in project.combinations if not rule.factors}
    nothing_else = not combined and all(case.kind == "load case" for case in cases)

    def declared(case: Case) -> Case:
        name = case.name.casefold()
        if name in combined and (case.kind == "load case" or (name not in stated and not limit_state_in(name))):
            return replace(case, kind="load case")
        state = declared_state(case.name, project)
        if state and (case.kind != "load case" or name in named or nothing_else):
            return replace(case, kind=state)
        return case

    return [declared(case) for case in cases]


def _stated_or_assumed(
    rows: Stations, table: ForceTable, cases: list[Case], project: Project, remarks: Owners
) -> list[Case]:
    """ULS is taken where nothing else is said, and that is shown wherever it may be wrong."""

    def tell(chosen: list[bool], text: str, code: str = "", remedy: str = "") -> None:
        if any(chosen):
            text = text.format(some_names(case.name for case, yes in zip(cases, chosen, strict=True) if yes))
            remarks.assume(rows.owner[np.array(chosen)[rows.case]], text)
            if code:
                remarks.log.find(code, f"In {table.source}, {text}. {remedy}.")

    remedy = "Set `limit_state` in [[combinations]]; to combine load cases, describe them in [[cases]]"
    among_cases = any(new.kind == "load case" != old.kind for new, old in zip(cases, table.cases, strict=True))
    unsaid = [declared_state(case.name, project) is None and limit_state_in(case.name) != "ULS" for case in cases]
    odd = [
        (case.kind == "unknown" and is_doubtful(case.name)) or (case.kind == "ULS" and among_cases and is_unsaid)
        for case, is_unsaid in zip(cases, unsaid, strict=True)
    ]
    unknown = [c.kind == "unknown" and is_unsaid and not o for c, is_unsaid, o in zip(cases, unsaid, odd, strict=True)]
    tell(unknown, "the limit state of {} is not stated: taken as factored ULS forces", "limit-state-unknown", remedy)
    text = "the rows of {} are taken as factored ULS forces, though they may be a load case or SLS"
    tell(odd, text, "limit-state-unknown", remedy)
    if any(odd) and not among_cases:
        _refuse_doubtful(rows, cases, remedy, remarks)
    raised = [
        new.kind == "ULS" and old.kind in ("SLS", "load case") for new, old in zip(cases, table.cases, strict=True)
    ]
    tell(raised, "the rows of {} are checked as ULS forces because the project file says so; the source does not")
    return [replace(case, kind="ULS") if case.kind == "unknown" else case for case in cases]


def _refuse_doubtful(rows: Stations, cases: list[Case], remedy: str, remarks: Owners) -> None:
    """No member passes on nothing but rows that are named as SLS combinations or as single loads."""
    unknown = [case.name for case in cases if case.kind == "unknown"]
    doubtful = {name for name in unknown if limit_state_in(name) == "SLS"}
    if are_surely_load_cases(others := set(unknown) - doubtful):
        doubtful |= others
    in_doubt = np.array([case.kind == "unknown" and case.name in doubtful for case in cases])
    is_sound = np.array([case.kind in ("ULS", "unknown") for case in cases]) & ~in_doubt
    only = np.setdiff1d(rows.owner[in_doubt[rows.case]], rows.owner[is_sound[rows.case]])
    names = some_names(name for name in unknown if name in doubtful)
    remarks.ask(only, Code.NO_FORCES, f"it has rows only for {names}, which by name are not ULS combinations. {remedy}")


def _combinations(
    table: ForceTable, cases: list[Case], project: Project, annex: Annex, remarks: Owners
) -> list[LoadCombination]:
    """Those that are to be formed. EN 1990 generates some only if the project file has [[cases]]."""
    described = {case.name: case for case in table.frame.cases} if table.frame else {}
    names = list(dict.fromkeys(case.name for case in cases if case.kind == "load case"))
    load_cases = [described.get(name, LoadCase(name)) for name in names]
    present = {case.name: case.kind for case in cases if case.kind != "load case"}
    given = [c for c in (table.frame.combinations if table.frame else ()) if c.name not in present and c.factors]
    formed = [c for c in given if {name for name, _ in c.factors} <= set(names)]
    if names and (lacking := [c.name for c in given if c not in formed]):
        message = f"{table.source} has no results for {some_names(lacking)} or its load cases. Export them too."
        remarks.log.find("combination-without-forces", message)
    own = [rule for rule in project.combinations if rule.factors and rule.name not in present]
    if not names:
        if own:
            message = (
                f"{table.source} holds none of the load cases of {some_names(rule.name for rule in own)}, so its rows "
                "are taken as they are. If they are load cases, give their names in `factors`."
            )
            remarks.log.find("combination-without-forces", message)
        return []
    may_generate = bool(project.cases)
    if not (formed or own or may_generate):
        return []
    # The table's own combinations go along without factors, so that none is generated for a limit state that it has.
    standing = [LoadCombination(name, (), "ULS" if kind == "ULS" else "SLS") for name, kind in present.items()]
    rules = tuple(rule for rule in project.combinations if not rule.factors or rule in own)
    combined = combine(load_cases, [*standing, *formed], project.model_copy(update={"combinations": rules}), annex)
    found = [c for c in combined.combinations if c.factors]
    named = {c.name for c in formed} | {rule.name for rule in own}
    if not may_generate:
        found = [c for c in found if c.name in named or c.name.partition("/")[0] in named]
    has_uls = "ULS" in present.values()
    remarks.log.findings += [
        finding
        for finding in combined.findings
        if not (finding.code == "case-not-combined" and has_uls) and (may_generate or finding.code != "action-unknown")
    ]
    remarks.log.notes += [*combined.notes * may_generate, *(f"{c.name} = {formula(c)}" for c in found[:LISTED])]
    return found


def _report(
    rows: Stations, cases: list[Case], formed: list[LoadCombination], table: ForceTable, remarks: Owners
) -> None:
    load_cases, serviceability = ([c.name for c in cases if c.kind == kind] for kind in ("load case", "SLS"))
    if serviceability:
        remarks.log.notes.append(f"SLS rows are not used for resistance: {some_names(serviceability)}.")
    if not cases or any(case.kind == "ULS" for case in cases) or any(c.limit_state == "ULS" for c in formed):
        if load_cases and not formed:
            remarks.log.notes.append(f"Unfactored load cases are not checked: {some_names(load_cases)}.")
        return
    if serviceability:
        text = (
            f"every combination ({some_names(serviceability)}) is SLS. Export ULS combinations or, if these are "
            'factored, declare them in [[combinations]] with name = "*" and limit_state = "ULS"'
        ) + "; or combine the load cases with `factors` in [[combinations]]" * bool(load_cases)
    else:
        text = (
            f"there are only unfactored load cases ({some_names(load_cases)}). Give their `factors` in "
            "[[combinations]], or their `action` in [[cases]]; if they are factored already, name them in "
            '[[combinations]] with limit_state = "ULS"'
        )
    remarks.ask(rows.owner, Code.NO_FORCES, f"no ULS forces: {text}")
    remarks.log.findings.append(Finding("no-uls-forces", f"In {table.source}, {text}.", severity="error"))
