"""Signs and directions that a source cannot prove, and the project file's word on them."""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Ints
from checks.core.questions import Code
from checks.core.stations import N, Stations
from checks.members.inputs import COMPONENTS
from checks.sections.section import Section
from ifctools.forces.logbook import Owners
from ifctools.model.elements import Finding
from ifctools.model.force_table import ForceTable
from ifctools.model.model import Model
from ifctools.project.forces import TableSettings

NOISE = 0.5  # MPa of axial stress whose sign does not matter
OFF_CENTRE = 1.0  # mm of zj and y0 together, beyond which a section is not doubly symmetric
_REMEDY = "Compare with the analysis program, and set signs.{} under [force_table]: 1 to confirm, -1 to reverse"


def with_project_signs(table: ForceTable, settings: TableSettings) -> ForceTable:
    """For SAF and stored results, whose columns and units are fixed by their standard."""
    signs = settings.signs.model_dump(exclude_none=True)
    if turned := [name for name, sign in signs.items() if sign < 0]:
        note = f"The sign of {', '.join(turned)} is then reversed, as the project file says."
        values = table.values * [signs.get(name, 1) for name in COMPONENTS] + 0.0
        table = replace(table, values=values, notes=(*table.notes, note))
    if idle := [name for name in ("columns", "units") if getattr(settings, name).model_fields_set]:
        message = f"{table.source} states its own columns and units. Remove `{idle[0]}` from [force_table]."
        table = replace(table, findings=(*table.findings, Finding("force-setting-not-used", message)))
    return table


def report_signs(table: ForceTable, rows: Stations, model: Model, settings: TableSettings, remarks: Owners) -> None:
    """No member passes where the other sign could be worse. `rows` and `remarks` are by member."""
    unsettled = {name for name in table.unsettled_signs if getattr(settings.signs, name) is None}
    if not len(rows) or not (table.program or unsettled):
        return
    owners = np.flatnonzero(np.bincount(rows.owner))
    sections = [model.members[i].section for i in owners.tolist()]
    lopsided = owners[np.array([section is not None and _is_lopsided(section) for section in sections], bool)]
    if table.program:
        text = f"in the {table.program} it is taken to run the same way as in the model, with positive moments sagging"
        remarks.assume(owners, text)
        remarks.assume(
            lopsided,
            "its section is not doubly symmetric, so the result depends on the analysis program having it the same "
            "way up and round; if not, set `signs` or `reversed` under [force_table]",
        )
    for name in (name for name in ("My", "Mz") if name in unsettled):
        text = f"it is not certain which face {name} stretches, and this section is not doubly symmetric"
        remarks.ask(lopsided, Code.FORCE_SIGN, f"{text}. {_REMEDY.format(name)}")
    if "N" in unsettled:
        text = f"N is read as tension, but may be compression. {_REMEDY.format('N')}"
        remarks.ask(owners[_mostly_pulled(rows, owners, sections)], Code.FORCE_SIGN, text)


def _mostly_pulled(rows: Stations, owners: Ints, sections: list[Section | None]) -> Bools:
    first = np.searchsorted(rows.owner, owners)
    excess = np.maximum.reduceat(rows.values[:, N], first) + np.minimum.reduceat(rows.values[:, N], first)
    return excess > NOISE * np.array([section.A if section else 0.0 for section in sections])


def _is_lopsided(section: Section) -> bool:
    return section.shape in ("channel", "angle", "tee", "custom") or abs(section.zj) + abs(section.y0) > OFF_CENTRE
