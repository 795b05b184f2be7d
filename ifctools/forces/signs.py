"""Signs and axes that a source cannot prove, and the project file's word on them."""

from collections.abc import Iterator, Set
from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools
from checks.core.stations import MY, MZ, VY, VZ, Stations
from checks.members.inputs import COMPONENTS
from checks.members.principal import in_principal_axes, turn
from checks.sections.section import Section
from ifctools.forces.logbook import Owners
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.elements import Finding, Member
from ifctools.model.force_table import ForceTable
from ifctools.model.model import Model
from ifctools.project.forces import TableSettings

OFF_CENTRE = 1.0  # mm of zj and y0 together, beyond which a section is not doubly symmetric
WITH_SHEAR = {"N": [0], "My": [VZ, MY], "Mz": [VY, MZ]}  # the columns that change sign together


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


def may_be_mirrored(table: ForceTable, model: Model, moment: str) -> Bools:
    """By member: the source leaves the sign of this moment open, and its section makes that matter.

    A table without nodes does not say which way a member runs, which decides y; z points up unless it is upright.
    """
    by_name = bool(table.program) and not (table.frame and table.frame.bars)

    def is_open(member: Member) -> bool:
        upright = abs(member.end[2] - member.start[2]) > UPRIGHT * member.length
        unknown = member.id in table.unposed or (by_name and (moment == "Mz" or upright))
        return unknown and member.section is not None and _is_lopsided(member.section, moment)

    return np.array([is_open(member) for member in model.members], bool)


def mirrored_models(model: Model, unposed: Set[str]) -> Iterator[Model]:
    """With the sections of the `unposed` members in each of their other positions."""
    in_y, in_z = (
        {m.id for m in model.members if m.id in unposed and m.section and _is_lopsided(m.section, moment)}
        for moment in ("Mz", "My")
    )
    for y, z in dict.fromkeys((frozenset(y), frozenset(z)) for z in ((), in_z) for y in ((), in_y) if y or z):
        poses = (
            (-m.pose[0] if m.id in y else m.pose[0], -m.pose[1] if m.id in z else m.pose[1]) for m in model.members
        )
        yield replace(model, members=tuple(replace(m, pose=pose) for m, pose in zip(model.members, poses, strict=True)))


def _is_lopsided(section: Section, moment: str) -> bool:
    if section.shape == "custom" or in_principal_axes(section)[1]:
        return True
    return abs(section.y0 if moment == "Mz" else section.zj) > OFF_CENTRE


def in_member_axes(rows: Stations, table: ForceTable, model: Model, remarks: Owners) -> Stations:
    """Rows about the principal axes are turned to y and z, since the checks turn them back. `rows` is by member."""
    if table.axes[0] == "member" and not table.mirrored:
        return rows
    values = rows.values.copy()
    for moment in table.mirrored:
        values[np.flatnonzero(may_be_mirrored(table, model, moment)[rows.owner])[:, None], WITH_SHEAR[moment]] *= -1
    if table.axes[0] != "member":
        angle = np.array(
            [in_principal_axes(m.section)[1] * m.pose[0] * m.pose[1] if m.section else 0.0 for m in model.members]
        )
        inclined = angle[rows.owner] != 0
        if table.axes[0] == "principal-swapped":
            angle -= np.sign(angle) * np.pi / 2
        for y, z in ((VY, VZ), (MZ, MY)):
            values[inclined, y], values[inclined, z] = turn(
                values[inclined, y], values[inclined, z], -angle[rows.owner[inclined]]
            )
        remarks.assume(
            rows.owner[inclined], "the table's shears and moments are taken about the principal axes u and v"
        )
    return replace(rows, values=values)
