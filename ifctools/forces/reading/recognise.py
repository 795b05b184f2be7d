"""Decide whether a row is the header of a force table, in which format, and which column holds what."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from checks.members.inputs import COMPONENTS
from ifctools.forces.reading.formats import LAYOUTS
from ifctools.forces.reading.headings import Heading, candidates
from ifctools.project.forces import TableSettings

Roles = dict[str, list[int]]  # more than one column for a role is a fault, unless their headings differ

_PRINCIPAL = {
    name + design: plain
    for name, plain in {"vu": "vy", "vv": "vz", "mu": "my", "mv": "mz"}.items()
    for design in ("", "ed", "sd", "d")
}


def _plain_name(heading: Heading) -> str | None:
    """Of a heading that names a principal axis."""
    return _PRINCIPAL.get(heading.names[0].rpartition("/")[2])


def has_principal_axes(headings: Sequence[Heading]) -> bool:
    """Mv shows it. Mu and Vu alone are as likely to be ultimate values."""
    return any(_plain_name(heading) == "mz" for heading in headings)


def _with_principal_names(headings: list[Heading]) -> list[Heading]:
    """Mu and My/Mu stand for My, unless that has a column of its own."""
    if not has_principal_axes(headings) or "Mz" in candidates(headings, LAYOUTS["native"].patterns):
        return headings
    return [replace(h, names=(_plain_name(h) or h.names[0], *h.names[1:])) for h in headings]


def recognise(headings: Sequence[Heading], settings: TableSettings) -> tuple[str, Roles] | None:
    """The format and the roles; None unless there is a column of members, one of forces, and all that are mapped."""
    mapped = mapped_columns(headings, settings)
    if not all(mapped.values()):
        return None
    taken = {j for columns in mapped.values() for j in columns} | ignored_columns(headings, settings)
    free = [Heading("", ("",), "") if j in taken else heading for j, heading in enumerate(headings)]
    free = _with_principal_names(free)
    for key in [settings.format] if settings.format else LAYOUTS:
        layout = LAYOUTS[key]
        roles = candidates(free, layout.patterns) | mapped
        tells = candidates(headings, layout.patterns).keys() | (mapped.keys() & {"member"})
        if (settings.format or tells >= set(layout.tells)) and "member" in roles and roles.keys() & COMPONENTS:
            return key, roles
    return None


def mapped_columns(headings: Sequence[Heading], settings: TableSettings) -> Roles:
    """For each role that the project file maps, the columns that answer to the name or number that it gives."""
    given: Mapping[str, int | str] = settings.columns.model_dump(exclude_none=True)
    return {role: _columns(headings, name) for role, name in given.items()}


def ignored_columns(headings: Sequence[Heading], settings: TableSettings) -> set[int]:
    return {j for name in settings.ignore_columns for j in _columns(headings, name)}


def _columns(headings: Sequence[Heading], name: int | str) -> list[int]:
    if isinstance(name, int):
        return [name - 1] if name <= len(headings) and headings[name - 1].text else []
    exact = [j for j, heading in enumerate(headings) if heading.text == name]
    return exact or [j for j, heading in enumerate(headings) if heading.is_called(name)]
