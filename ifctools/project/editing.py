"""Add entries and rules to the text of a project file, keeping its comments and layout."""

import json
import re
import textwrap
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Array

from ifctools.project.file import mended, project_from, read_project
from ifctools.project.schema import Project
from ifctools.tables.text import decode, encoding_of

WIDTH = 118
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class ProjectText:
    """The file need not exist. Nothing is written until `content` is."""

    def __init__(self, path: Path) -> None:
        if path.exists():
            read_project(path)
        raw = path.read_bytes() if path.exists() else b""
        text = decode(raw, path)
        self._path, self._encoding = path, encoding_of(raw, path)
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._text = mended(text)

    def set(self, table: str, values: Mapping[str, object]) -> None:
        """`table` is "" for the top level, and may name a table within another, as "force_table.signs" does."""
        document = tomlkit.parse(self._text)
        table, _, inner = table.partition(".")
        name = _spelling(document, table)
        target: Any = document.get(name) if table else document
        if inner:
            (merged := tomlkit.inline_table()).update(
                {**(target or {}).get(_spelling(target or {}, inner), {}), **values}
            )
            values = {inner: merged}
        if target is None:
            self._append(tomlkit.dumps({table: values}))
            return
        for key, value in values.items():
            target[_spelling(target, key)] = value
        before, self._text = self._text, tomlkit.dumps(document)
        # At the table's end, a new key would fall under a commented heading once that is put to use.
        if heading := re.search(rf"^[ \t]*\[\s*{re.escape(name)}\s*\].*\n", before, re.MULTILINE):
            on_top = before[: heading.end()] + tomlkit.dumps(values) + before[heading.end() :]
            with suppress(tomllib.TOMLDecodeError):
                if tomllib.loads(on_top) == document.unwrap():
                    self._text = on_top

    def add_rule(self, table: str, values: Mapping[str, object], comment: str = "") -> None:
        """The rule comes last, so that it wins."""
        document = tomlkit.parse(self._text)
        name = _spelling(document, table)
        if isinstance(rules := document.get(name), Array):
            (inline := tomlkit.inline_table()).update(values)
            rules.append(inline)
            self._text = tomlkit.dumps(document)
        else:
            lines = textwrap.wrap(comment, WIDTH)
            self._append("".join(f"{commented(line)}\n" for line in lines) + tomlkit.dumps({name: [values]}))

    def _append(self, text: str) -> None:
        self._text = f"{self._text.rstrip()}\n\n{text}".lstrip("\n")

    def project(self) -> Project:
        """Raises InputError if it would not be valid."""
        return project_from(self._text, self._path)

    def content(self) -> bytes:
        """In the file's own encoding if that can hold it."""
        text = self._text.replace("\n", self._newline)
        try:
            return text.encode(self._encoding)
        except UnicodeEncodeError:
            return text.encode("utf-8", "replace")


def _spelling(table: Mapping[str, object], key: str) -> str:
    """Keys may be in any letter case."""
    return key if key in table else next((own for own in table if own.strip().casefold() == key.casefold()), key)


def commented(text: str) -> str:
    return f"# {_UNPRINTABLE.sub(' ', text)}"


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")
