"""Apply the project file's `select` rules to elements."""

from collections.abc import Sequence
from typing import TypeVar

from pydantic import BaseModel

from ifctools.errors import InputError
from ifctools.model.elements import Finding
from ifctools.model.model import Model
from ifctools.model.selector import listing
from ifctools.project.schema import Project

Rule = TypeVar("Rule", bound=BaseModel)


def select(model: Model, selector: str, project: Project, place: str) -> frozenset[str]:
    """Ids of the members and parts that a selector picks. `place` names the rule, such as "[[loads]] 2"."""
    try:
        return model.source.select(selector)
    except ValueError as error:
        remedy = 'Use a GlobalId or a selector such as "IfcColumn, Name=/C.*/"'
        raise InputError(project.path, f"cannot read select = {selector!r}: {error}", remedy, place) from error


def selector_for(model: Model, ids: Sequence[str]) -> str:
    """A selector that picks these members and no others, even where a GlobalId is repeated."""
    others = (model.source.select(listing(ids)) & model.index.keys()).difference(ids)
    return listing(ids, without=sorted(others))


def matches_nothing(selector: str, place: str) -> Finding:
    message = f"{place}: select = {selector!r} matches no member. Correct the selector or remove the rule."
    return Finding("selector-matches-nothing", message)


def merge_rules(
    model: Model, rules: Sequence[Rule], project: Project, table: str
) -> tuple[dict[str, Rule], list[Finding]]:
    """For each member or part that any rule selects, one rule with the last value given for each key."""
    applied: dict[str, tuple[int, ...]] = {}
    findings = []
    known = model.index.keys() | {part.id for part in model.parts} | {element.id for element in model.building}
    for i, rule in enumerate(rules):
        selector, place = vars(rule)["select"], f"[[{table}]] {i + 1}"
        ids = select(model, selector, project, place) & known
        if not ids:
            findings.append(matches_nothing(selector, place))
        for member_id in ids:
            applied[member_id] = (*applied.get(member_id, ()), i)
    merged = {
        numbers: rules[numbers[0]].model_copy(
            update={key: getattr(rules[i], key) for i in numbers for key in rules[i].model_fields_set}
        )
        for numbers in set(applied.values())
    }
    return {member_id: merged[numbers] for member_id, numbers in applied.items()}, findings
