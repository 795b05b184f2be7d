"""Read a project file, and explain what is wrong with it."""

import re
import tomllib
from difflib import get_close_matches
from pathlib import Path
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ifctools.errors import InputError
from ifctools.limits import MAX_PROJECT_BYTES, require_readable
from ifctools.project.schema import Project
from ifctools.tables.text import decode, encoding_of

_STRING = r'"(?:[^"\\\n]|\\.)*"' + r"|'[^'\n]*'"
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "−": "-", "–": "-", "\u00a0": " "})
_DECIMAL_COMMA = re.compile(r"^(\s*\w+\s*=\s*)([-+]?\d+,\d+)(\s*(?:#.*)?)$", re.MULTILINE)
_WINDOWS_PATH = re.compile(
    r'(=\s*)"([^"\'\n]*\\[^"\'\n]*\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods|ifc|ifczip))"', re.IGNORECASE
)


def read_project(path: Path) -> Project:
    if not path.is_file() or path.stat().st_size:  # an empty file is a valid one that sets nothing
        require_readable(path, "project file", MAX_PROJECT_BYTES)
    raw = path.read_bytes()
    project = project_from(decode(raw, path), path)
    project._encoding = encoding_of(raw, path)
    return project


def project_from(text: str, path: Path) -> Project:
    data = _parse(mended(text), path)
    try:
        project = Project.model_validate(data)
    except ValidationError as error:
        errors = error.errors()
        raise _explain(next((e for e in errors if e["type"] == "extra_forbidden"), errors[0]), path) from error
    project._path = path
    return project


def mended(text: str) -> str:
    """Undoes what word processors and Windows do to TOML: curly quotes, decimal commas, backslashes in paths."""
    text = "\n".join(re.split(r"\r\n|\r|\n", text))
    text = _WINDOWS_PATH.sub(lambda match: match[1] + "'" + re.sub(r"(?<!^)\\\\", r"\\", match[2]) + "'", text)
    text = re.sub(f"({_STRING}|#.*)|(.)", lambda match: match[1] or match[2].translate(_TYPOGRAPHY), text)
    return _DECIMAL_COMMA.sub(r'\1"\2"\3', text)


def _parse(text: str, path: Path) -> dict[str, object]:
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise InputError(path, "lists or tables are nested too deeply", "Check the brackets") from error
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        remedy = 'Put text in quotes, write numbers with a point and no unit, and give each key once: grade = "S355"'
        raise InputError(path, f"this is not valid TOML: {cause.lower()}", remedy, place.rstrip(")")) from error


def _explain(error: ErrorDetails, path: Path) -> InputError:
    location = error["loc"]
    parts = (str(part + 1) if isinstance(part, int) else part for part in location)
    # Pydantic also names the members of a union in an error's location.
    place = " ".join(part for part in parts if not (part in ("str", "int", "float", "bool") or "[" in part))
    if error["type"] == "extra_forbidden":
        key = str(location[-1])
        return InputError(path, f"unknown key {key!r}", _suggest(key, location[:-1]), place)
    if error["type"] == "missing":
        return InputError(path, f"{location[-1]} is missing", "Add it", place)
    if error["type"] == "tuple_type" and isinstance(error["input"], dict):
        return InputError(path, "this is a list of rules", f"Write [[{location[-1]}]], with two brackets", place)
    cause = error["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if not isinstance(error["input"], dict | list):
        cause = f"cannot use {error['input']!r}: {cause}"
    return InputError(path, cause, "Correct it; the unit of a number is in its key", place)


def _tables_in(annotation: object) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for inner in get_args(annotation) for table in _tables_in(inner)]


def _keys(table: type[BaseModel]) -> dict[str, object]:
    return {field.alias or name: field.annotation for name, field in table.model_fields.items()}


def _suggest(key: str, location: tuple[int | str, ...]) -> str:
    table: type[BaseModel] = Project
    for part in location:
        table = next(iter(_tables_in(_keys(table).get(str(part)))), table)
    if location and key in _keys(Project) and not _tables_in(_keys(Project)[key]):
        return f"Move {key} above the first [table] of the file"
    known = {name.casefold(): name for name in _keys(table)}
    for name, annotation in _keys(Project).items():
        if not location and any(key in _keys(inner) for inner in _tables_in(annotation)):
            return f"It belongs under [[{name}]]" if get_args(annotation) else f"It belongs under [{name}]"
    near = get_close_matches(key.casefold(), known, n=1, cutoff=0.5)
    return f"Did you mean {known[near[0]]!r}?" if near else f"The keys here are {', '.join(known.values())}"
