"""Write the answer to a question into the project file, as rules that a person can read."""

import os
import shutil
from collections.abc import Sequence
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
from ifctools.resize.rules import picks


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
    text, values = text.strip(), dict(question.blank.values)
    for key in (key for key, value in question.blank.values if value is None):
        # The key of a number ends with its unit. Whatever is no plain number is left for the project file to judge.
        is_number = key.endswith(("_m", "_mm", "_MPa", "_kN")) and text.replace(".", "", 1).isdecimal()
        values[key] = float(text) if is_number else text
    return Answer(text, (replace(question.blank, values=tuple(values.items())),))


def write_answer(path: Path, model: Model, question: OpenPoint, answer: Answer) -> None:
    text = ProjectText(path)
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise InputError(path, "the project file is read-only", "Make it writable, or name a copy with --project")
    comment = f"{question.prompt} {answer.label}"
    for setting in answer.settings:
        if setting.table == "combinations":  # rules that go by name, and select nothing
            text.add_rule(setting.table, dict(setting.values))
        elif setting.elements is None:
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

    def write(scratch: Path) -> None:
        scratch.write_bytes(text.content())
        if path.exists():
            shutil.copymode(path, scratch)

    write_together({path.resolve(): write})


def readable_selector(model: Model, ids: Sequence[str]) -> str:
    """Picks just these elements: by their classes or names where that does it, else by their ids."""
    elements: list[Member | Part] = [*model.members, *model.parts]
    known = {element.id: element for element in elements}
    listed = selector_for(model, ids)
    if all(key in known for key in ids):
        classes = ", ".join(dict.fromkeys(known[key].ifc_class for key in ids))
        names = " + ".join(dict.fromkeys(f'{known[key].ifc_class}, Name="{known[key].name}"' for key in ids))
        for selector in (classes, names) if len(ids) > 1 else (names,):
            if len(selector) <= 2 * len(listed) and picks(model, selector) & known.keys() == set(ids):
                return selector
    return listed
