"""Write the answer to a question into the project file, as rules that a person can read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from checks.core.questions import Answer, OpenPoint
from ifctools.errors import InputError
from ifctools.export.atomic import write_together
from ifctools.model.elements import Member, Part
from ifctools.model.model import Model
from ifctools.model.overrides import apply_overrides
from ifctools.model.selection import selector_for
from ifctools.project.editing import ProjectText


def numbered_answer(question: OpenPoint, number: int) -> Answer:
    """Answers count from 1."""
    if 1 <= number <= len(question.answers):
        return question.answers[number - 1]
    remedy = f"Give a number from 1 to {len(question.answers)}" if question.answers else "Give a value with --value"
    raise InputError(None, f"the question {question.id} has no answer {number}", remedy)


def typed_answer(question: OpenPoint, text: str) -> Answer:
    if question.blank is None or not text.strip():
        remedy = "Give the number of an answer" if question.answers else "Give a value"
        raise InputError(None, f"the question {question.id} cannot take the value {text!r}", remedy)
    values = tuple((key, _typed(key, text.strip()) if value is None else value) for key, value in question.blank.values)
    return Answer(text.strip(), (replace(question.blank, values=values),))


def _typed(key: str, text: str) -> str | float:
    """The key of a number ends with its unit. Whatever is no plain number is left for the project file to judge."""
    return float(text) if key.endswith(("_m", "_mm", "_MPa", "_kN")) and text.replace(".", "", 1).isdecimal() else text


def write_answer(path: Path, model: Model, question: OpenPoint, answer: Answer) -> None:
    text = ProjectText(path)
    comment = f"{question.prompt} {answer.label}"
    for setting in answer.settings:
        if setting.elements is None:
            text.set(setting.table, dict(setting.values))
        else:
            text.add_rule(
                setting.table, {"select": readable_selector(model, setting.elements), **dict(setting.values)}, comment
            )
            comment = ""
    try:
        apply_overrides(model, text.project(), {})
    except InputError as error:
        raise InputError(path, error.cause, "Give another answer; the file is unchanged") from error
    write_together({path.resolve(): lambda scratch: scratch.write_bytes(text.content())})


def readable_selector(model: Model, ids: Sequence[str]) -> str:
    """Picks just these elements: by their classes or names where that does it, else by their ids."""
    elements: list[Member | Part] = [*model.members, *model.parts]
    known = {element.id: element for element in elements}
    listed = selector_for(model, ids)
    if all(key in known for key in ids):
        for selector in _descriptions([known[key] for key in ids]):
            if len(selector) <= 2 * len(listed) and _picks(model, selector) & known.keys() == set(ids):
                return selector
    return listed


def _descriptions(elements: Sequence[Member | Part]) -> Iterator[str]:
    if len(elements) > 1:
        yield ", ".join(dict.fromkeys(element.ifc_class for element in elements))
    yield " + ".join(dict.fromkeys(f'{element.ifc_class}, Name="{element.name}"' for element in elements))


def _picks(model: Model, selector: str) -> frozenset[str]:
    try:
        return model.source.select(selector)
    except ValueError:
        return frozenset()
