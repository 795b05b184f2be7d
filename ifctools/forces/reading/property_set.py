"""Design forces that the model carries in a property set of each member."""

import re
from collections.abc import Mapping

import numpy as np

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


def read_property_set(model: Model, project: Project, name: str) -> ForceTable:
    """One row for each member, holding along all of it. A property that cannot be read is a reason on its member."""
    sets = {key: values for key, values in model.source.property_set(name).items() if key in model.index}
    settings = project.force_table
    read = {key: _forces(values, settings) for key, values in sets.items()}
    if not any(forces or faults for forces, faults, _ in read.values()):
        cause = f"no member of {model.path.name} has a property set {name!r} with any of {', '.join(COMPONENTS)}"
        raise InputError(project.path, cause, "Correct the name, or map its properties with `columns`", "[force_table]")
    labels = [key for key, (forces, faults, _) in read.items() if forces or faults]
    rows = [i for i, key in enumerate(labels) if read[key][0]]
    cases = Column.of([Case(read[labels[i]][2] or "ULS") for i in rows])
    return ForceTable(
        source=f"property set {name} of {model.path.name}",
        labels=tuple(labels),
        cases=tuple(cases.cells),
        label=np.array(rows, np.int64),
        case=cases.codes.astype(np.int64),
        x=np.full(len(rows), np.nan),
        values=np.array([[read[labels[i]][0].get(c, 0.0) for c in COMPONENTS] for i in rows]).reshape(-1, 6),
        notes=(f"Forces from the property set {name}: {LAYOUTS['native'].convention}, unless `signs` says otherwise.",),
        assumptions=(f"the forces in {name} are taken as factored, along all of it; those that it lacks are zero",),
        reasons={key: tuple(f"{name}: {fault}" for fault in read[key][1]) for key in labels if read[key][1]},
    )


def _forces(properties: Mapping[str, object], settings: TableSettings) -> tuple[dict[str, float], list[str], str]:
    """The forces, what could not be read, and the name of the combination."""
    blank, values = [""] * len(properties), list(properties.values())
    headings = read_headings(blank, list(properties), blank)
    mapped = {role: found for role, found in mapped_columns(headings, settings).items() if found}
    taken = ignored_columns(headings, settings) | {j for found in mapped.values() for j in found}
    own = candidates(headings, LAYOUTS["native"].patterns)
    roles = {role: free for role, found in own.items() if (free := [j for j in found if j not in taken])} | mapped
    forces, faults = {}, []
    for role in (role for role in COMPONENTS if role in roles):
        j, *others = roles[role]
        try:
            if others:
                raise ValueError(f"{headings[others[0]].text} gives {role} too")
            forces[role] = _value(values[j], role, headings[j], settings) * (getattr(settings.signs, role) or 1)
        except ValueError as error:
            faults.append(f"{headings[j].text} cannot be read: {error}. Correct the property or the setting")
    known = taken | {j for found in roles.values() for j in found}
    for j in (j for j in range(len(values)) if j not in known and not roles.keys() >= set(COMPONENTS)):
        value = values[j]
        if headings[j].looks_like_a_force or (isinstance(value, Measure) and value.unit in _MEASURES.values()):
            faults.append(f"{headings[j].text} looks like a force: map it with `columns`, or list it in ignore_columns")
    return forces, faults, cell_text(values[roles["combination"][0]]) if "combination" in roles else ""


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
