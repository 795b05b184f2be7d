"""Turn what the rows are (load cases, combinations of some limit state) into ULS and SLS combinations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from checks.core.questions import Answer, Code, OpenPoint, entry
from checks.core.stations import Stations, joined
from ifctools import limits
from ifctools.errors import InputError
from ifctools.forces.combining.case_names import (
    STEP,
    are_surely_load_cases,
    declared_state,
    is_doubtful,
    limit_state_in,
    looks_like_a_mode,
)
from ifctools.forces.combining.combinations import Combined, combine, formula
from ifctools.forces.combining.superpose import superpose
from ifctools.forces.logbook import Logbook, Owners
from ifctools.model.analytical.frame import LoadCase, LoadCombination
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable
from ifctools.project.actions import CombinationRule
from ifctools.project.schema import Project

LISTED = 30  # combinations whose factors the basis of design shows


def design_cases(
    rows: Stations, table: ForceTable, project: Project, annex: Annex, elastic: Floats, remarks: Owners
) -> tuple[Stations, list[Case]]:
    """The rows with their load cases combined. Those left as "load case" are for no check."""
    declared = _declared(table.cases, project)
    cases = _stated_or_assumed(rows, table, declared, project, remarks)
    combinations = _combinations(table, declared, project, annex, remarks.log)
    _ask_about_lacking(rows, table, cases, combinations, project, remarks)
    _report(rows, cases, combinations, table, remarks)
    cases = _with_parts_settled(cases, combinations, table)
    if not combinations:
        return rows, cases
    added = _added_up(rows, cases, combinations, table, elastic, remarks)
    remarks.assume(added.owner, "load cases are added up linearly, so the combinations hold no second-order effects")
    kept = rows.take(~of_kind(cases, "load case")[rows.case])
    new = [Case(c.name, c.limit_state or "ULS", settled=True) for c in combinations]
    return joined([replace(added, case=added.case + len(cases)), kept]), [*cases, *new]


def of_kind(cases: Sequence[Case], kind: str) -> Bools:
    return np.array([case.kind == kind for case in cases], bool)


def _with_parts_settled(cases: list[Case], formed: list[LoadCombination], table: ForceTable) -> list[Case]:
    """A load case is accounted for by a ULS combination that is known to hold it."""
    present = {case.name for case in cases if case.kind == "ULS"}
    defined = [c for c in table.frame.combinations if c.name in present] if table.frame else []
    ultimate = (*(c for c in formed if c.limit_state != "SLS"), *defined)
    parts = {name for combination in ultimate for name, factor in combination.factors if factor}
    return [replace(c, settled=True) if c.kind == "load case" and c.name in parts else c for c in cases]


def _added_up(
    rows: Stations,
    cases: list[Case],
    combinations: list[LoadCombination],
    table: ForceTable,
    elastic: Floats,
    remarks: Owners,
) -> Stations:
    """The case of each row indexes `combinations`."""
    used = {name for combination in combinations for name, _ in combination.factors}
    parts = [i for i, case in enumerate(cases) if case.kind == "load case" and case.name in used]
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
    return superpose(replace(own, case=number[own.case]), names, factors, elastic, remarks)


def _declared(cases: Sequence[Case], project: Project) -> list[Case]:
    """A name that the project file gives an action or a factor is a load case, whichever column it stands in."""
    combined = {name.strip().casefold() for rule in project.combinations for name in rule.factors or ()}
    combined |= {rule.name.casefold() for rule in project.cases}
    stated = {case.name.casefold() for case in cases if case.kind == "load case"}
    nothing_else = not combined and bool(of_kind(cases, "load case").all())
    return [
        replace(case, kind="load case", settled=True)
        if _is_combined(case, combined, stated)
        else _in_declared_state(case, project, nothing_else)
        for case in cases
    ]


def _is_combined(case: Case, combined: set[str], stated: set[str]) -> bool:
    name = case.name.casefold()
    return name in combined and (case.kind == "load case" or (name not in stated and not limit_state_in(name)))


def _in_declared_state(case: Case, project: Project, nothing_else: bool) -> Case:
    """A pattern makes a combination of a load case only where the table has `nothing_else` to check."""
    if not (state := declared_state(case.name, project)):
        return case
    named = (rule.name.casefold() for rule in project.combinations if not rule.factors)
    may_be = case.kind != "load case" or nothing_else or case.name.casefold() in named
    return replace(case, kind=state, settled=True) if may_be else case


def _stated_or_assumed(
    rows: Stations, table: ForceTable, cases: list[Case], project: Project, remarks: Owners
) -> list[Case]:
    """ULS is taken where nothing else is said, and that is shown wherever it may be wrong."""

    def tell(chosen: Bools, text: str, code: str = "", remedy: str = "") -> None:
        if chosen.any():
            text = text.format(some_names(case.name for case, yes in zip(cases, chosen, strict=True) if yes))
            remarks.assume(rows.owner[chosen[rows.case]], text)
            if code:
                remarks.log.find(code, f"In {table.source}, {text}. {remedy}.")

    remedy = "Set `limit_state` in [[combinations]]; to combine load cases, describe them in [[cases]]"
    among_cases = (of_kind(cases, "load case") & ~of_kind(table.cases, "load case")).any()
    unsaid = np.array([not declared_state(c.name, project) and limit_state_in(c.name) != "ULS" for c in cases], bool)
    is_unknown, is_uls = of_kind(cases, "unknown"), of_kind(cases, "ULS")
    odd = (is_unknown & np.array([is_doubtful(case.name) for case in cases], bool)) | (is_uls & unsaid & among_cases)
    unknown = is_unknown & unsaid & ~odd
    tell(unknown, "the limit state of {} is not stated: taken as factored ULS forces", "limit-state-unknown", remedy)
    text = "the rows of {} are taken as factored ULS forces, though they may be a load case or SLS"
    tell(odd, text, "limit-state-unknown", remedy)
    if odd.any() and not among_cases:
        _ask_about_doubtful(rows, cases, remedy, remarks)
    raised = is_uls & (of_kind(table.cases, "SLS") | of_kind(table.cases, "load case"))
    tell(raised, "the rows of {} are checked as ULS forces because the project file says so; the source does not")
    return [replace(case, kind="ULS") if case.kind == "unknown" else case for case in cases]


def _ask_about_doubtful(rows: Stations, cases: list[Case], remedy: str, remarks: Owners) -> None:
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
    table: ForceTable, cases: list[Case], project: Project, annex: Annex, log: Logbook
) -> list[LoadCombination]:
    """Those that are to be formed. EN 1990 generates some only if the project file has [[cases]]."""
    loads = list(filter(_is_a_load, cases))
    names = list(dict.fromkeys(case.name for case in loads))
    present = {case.name: case.kind for case in cases if case.kind != "load case"}
    own = [rule for rule in project.combinations if rule.factors and rule.name not in present]
    if not names:
        _report_no_load_cases(table, own, log)
        return []
    formed = _formed_from_source(table, loads, cases, log)
    if not (formed or own or project.cases):
        return []
    combined = _combined(table, names, present, formed, project, annex)
    asked_for = None if project.cases else {c.name for c in formed} | {rule.name for rule in own}
    return _chosen(combined, asked_for, bool({"ULS", "unknown"} & set(present.values())), log)


def _is_a_load(case: Case) -> bool:
    """One that is named as a mode is combined only if the project file says so."""
    return case.kind == "load case" and (case.settled or not looks_like_a_mode(case.name))


def _report_no_load_cases(table: ForceTable, own: list[CombinationRule], log: Logbook) -> None:
    if own:
        message = (
            f"{table.source} holds none of the load cases of {some_names(rule.name for rule in own)}, so its rows "
            "are taken as they are. If they are load cases, give their names in `factors`."
        )
        log.find("combination-without-forces", message)


def _without_rows(table: ForceTable, cases: list[Case]) -> list[LoadCombination]:
    present = {name for c in cases if c.kind != "load case" for name in (c.name, c.name.partition(STEP)[0])}
    return [c for c in (table.frame.combinations if table.frame else ()) if c.name not in present and c.factors]


def _ask_about_lacking(
    rows: Stations,
    table: ForceTable,
    cases: list[Case],
    formed: list[LoadCombination],
    project: Project,
    remarks: Owners,
) -> None:
    """The source's ULS combinations that have no rows and cannot be added up, unless an envelope stands for them."""
    if not formed or any(case.kind == "ULS" and case.envelope for case in cases):
        return
    waived = project.force_table.unfactored
    known = {name.casefold() for name in waived} | {c.name.partition("/")[0].casefold() for c in formed}
    known |= {c.name.casefold() for c in formed}
    lacking = [
        c.name
        for c in _without_rows(table, cases)
        if c.name.casefold() not in known and (declared_state(c.name, project) or c.limit_state) != "SLS"
    ]
    if lacking:
        text = f"{some_names(lacking)} of {table.source} has no rows and cannot be added up from its load cases"
        point = OpenPoint(
            Code.CASE_LEFT_OUT,
            f"{text}: export its forces, or list it in `unfactored` under [force_table] if it need not be checked",
            f"{text}. May it be left out? If not, export its forces.",
            "lacking",
            (Answer("Yes: it need not be checked", (entry("force_table", "unfactored", (*waived, *lacking)),)),),
        )
        remarks.log.ask(remarks.ids(rows.owner), point)


def _formed_from_source(table: ForceTable, loads: list[Case], cases: list[Case], log: Logbook) -> list[LoadCombination]:
    """The source's combinations that have no rows of their own, but whose load cases have."""
    names = {case.name for case in loads if not case.envelope}
    given = _without_rows(table, cases)
    formed = [c for c in given if {name for name, _ in c.factors} <= names]
    if lacking := [c.name for c in given if c not in formed]:
        message = f"{table.source} has no results for {some_names(lacking)} or its load cases. Export them too."
        log.find("combination-without-forces", message)
    return formed


def _combined(
    table: ForceTable,
    names: list[str],
    present: Mapping[str, str],
    formed: list[LoadCombination],
    project: Project,
    annex: Annex,
) -> Combined:
    """Those `present` go along without factors, so that none is generated for a limit state that the table has.

    One that is only taken as ULS, such as a nonlinear case for P-delta, does not stand in for those of [[cases]].
    """
    described = {case.name: case for case in table.frame.cases} if table.frame else {}
    standing = [
        LoadCombination(name, (), "SLS" if kind == "SLS" else "ULS")
        for name, kind in present.items()
        if kind != "unknown" or not project.cases
    ]
    rules = tuple(rule for rule in project.combinations if not rule.factors or rule.name not in present)
    project = project.model_copy(update={"combinations": rules})
    return combine([described.get(name, LoadCase(name)) for name in names], [*standing, *formed], project, annex)


def _chosen(combined: Combined, asked_for: set[str] | None, has_uls: bool, log: Logbook) -> list[LoadCombination]:
    """All that have factors, or only those `asked_for` by name or by their rule's name."""
    found = [c for c in combined.combinations if c.factors]
    idle = {"case-not-combined"} if has_uls else set()
    if asked_for is None:
        log.notes += combined.notes
    else:
        found = [c for c in found if c.name in asked_for or c.name.partition("/")[0] in asked_for]
        idle.add("action-unknown")
    log.findings += [finding for finding in combined.findings if finding.code not in idle]
    log.notes += [f"{c.name} = {formula(c)}" for c in found[:LISTED]]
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
