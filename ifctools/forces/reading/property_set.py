"""Design forces that the model carries in a property set of each member."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from checks.core.questions import Code, OpenPoint, Remarks
from checks.members.inputs import COMPONENTS
from ifctools.errors import InputError
from ifctools.forces.reading.formats import LAYOUTS
from ifctools.forces.reading.headings import QUANTITIES, Heading, candidates, read_headings
from ifctools.forces.reading.recognise import ignored_columns, mapped_columns
from ifctools.model.force_table import Case, ForceTable
from ifctools.model.model import Measure, Model
from ifctools.project.forces import TableSettings
from ifctools.project.schema import Project
from ifctools.tables.grid import Column
from ifctools.tables.numbers import to_number
from ifctools.tables.sheets import cell_text
from ifctools.tables.units import unit_factor

_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d].*)")
_MEASURES = {"force": "N", "moment": "Nmm"}


class _Properties(NamedTuple):
    forces: dict[str, float]
    faults: list[str]  # what could not be read
    combination: str


def read_property_set(model: Model, project: Project, name: str) -> ForceTable:
    """One row for each member, holding along all of it. An unreadable property keeps its member from passing."""
    sets = {key: values for key, values in model.source.property_set(name).items() if key in model.index}
    settings = project.force_table
    read = {key: found for key, values in sets.items() if (found := _read(values, settings)).forces or found.faults}
    if not read:
        cause = f"no member of {model.path.name} has a property set {name!r} with any of {', '.join(COMPONENTS)}"
        raise InputError(project.path, cause, "Correct the name, or map its properties with `columns`", "[force_table]")
    rows = {i: found for i, found in enumerate(read.values()) if found.forces}
    cases = Column.of([Case(found.combination or "ULS") for found in rows.values()])
    remarks: Remarks[str] = Remarks()
    for key, found in read.items():
        for fault in found.faults:
            remarks.ask([key], OpenPoint(Code.FORCES_INCOMPLETE, f"{name}: {fault}"))
    return ForceTable(
        source=f"property set {name} of {model.path.name}",
        labels=tuple(read),
        cases=tuple(cases.cells),
        label=np.array(list(rows), np.int64),
        case=cases.codes.astype(np.int64),
        x=np.full(len(rows), np.nan),
        values=np.array([[found.forces.get(c, 0.0) for c in COMPONENTS] for found in rows.values()]).reshape(-1, 6),
        notes=(f"Forces from the property set {name}: {LAYOUTS['native'].convention}, unless `signs` says otherwise.",),
        assumptions=(f"the forces in {name} are taken as factored, along all of it; those that it lacks are zero",),
        open_points=remarks.open_points,
    )


def _roles(headings: Sequence[Heading], settings: TableSettings) -> dict[str, list[int]]:
    """The properties that may fill each role. The project file's mapping comes first."""
    mapped = {role: found for role, found in mapped_columns(headings, settings).items() if found}
    taken = ignored_columns(headings, settings).union(*mapped.values())
    own = candidates(headings, LAYOUTS["native"].patterns)
    return {role: free for role, found in own.items() if (free := [j for j in found if j not in taken])} | mapped


def _read(properties: Mapping[str, object], settings: TableSettings) -> _Properties:
    blank, values = [""] * len(properties), list(properties.values())
    headings = read_headings(blank, list(properties), blank)
    roles = _roles(headings, settings)
    forces, faults = {}, []
    for role in (role for role in COMPONENTS if role in roles):
        j, *others = roles[role]
        try:
            if others:
                raise ValueError(f"{headings[others[0]].text} gives {role} too")
            forces[role] = _value(values[j], role, headings[j], settings) * (getattr(settings.signs, role) or 1)
        except ValueError as error:
            faults.append(f"{headings[j].text} cannot be read: {error}. Correct the property or the setting")
    known = ignored_columns(headings, settings).union(*roles.values())
    if not roles.keys() >= set(COMPONENTS):
        faults += [
            f"{heading.text} looks like a force: map it with `columns`, or list it in ignore_columns"
            for j, heading in enumerate(headings)
            if j not in known and (heading.looks_like_a_force or _is_force(values[j]))
        ]
    return _Properties(forces, faults, cell_text(values[roles["combination"][0]]) if "combination" in roles else "")


def _is_force(value: object) -> bool:
    return isinstance(value, Measure) and value.unit in _MEASURES.values()


def _value(value: object, role: str, heading: Heading, settings: TableSettings) -> float:
    """A measure has the model's own unit. A bare number needs one from the project file, its text or its name."""
    quantity = QUANTITIES[role]
    if isinstance(value, Measure):
        if value.unit != _MEASURES[quantity]:
            raise ValueError(f"it is not a {quantity}")
        return to_number(value.value)
    unit = getattr(settings.units, quantity) or heading.unit
    if isinstance(value, str) and (match := _WITH_UNIT.fullmatch(value.strip())) and not match[2][-1].isdigit():
        value, unit = match.groups()
    number = to_number(value, settings.decimal)
    if not unit:
        raise ValueError(f"it has no unit, and units.{quantity} is not set under [force_table]")
    return number * unit_factor(unit, quantity)
