"""Forces for members that a table leaves out."""

from dataclasses import replace

import numpy as np

from checks.members.inputs import Rows
from ifctools.model.analytical.lines import count_up
from ifctools.structure.structural_model import StructuralModel

SAME_LENGTH = 100.0  # mm


def with_like_members(rows: Rows, structure: StructuralModel) -> Rows:
    """A member without rows gets those of the nearest one of its section, length and direction.

    A table often lists one of several like members. Unloaded, the others would hold that one up.
    """
    bodies, count = structure.bodies, len(structure.members)
    first = rows.member.searchsorted(np.arange(count + 1))
    listed, source = np.diff(first) > 0, np.arange(count)
    if listed.all():
        return rows
    sections: dict[object, int] = {}
    section = [
        sections.setdefault(member.section and member.section.name, len(sections)) for member in structure.members
    ]
    turned = bodies.x[np.arange(count), np.abs(bodies.x).argmax(axis=1)] < 0
    along = np.where(turned[:, None], -bodies.x, bodies.x)
    keys = np.column_stack(
        [section, np.round(bodies.length / SAME_LENGTH), np.round(10 * np.hstack([along, bodies.z]))]
    )
    kind, middle = (
        np.unique(keys + 0.0, axis=0, return_inverse=True)[1],
        bodies.start + bodies.x * bodies.length[:, None] / 2,
    )
    for i in np.flatnonzero(~listed & np.isin(kind, kind[listed])).tolist():
        like = np.flatnonzero(listed & (kind == kind[i]))
        source[i] = like[np.linalg.norm(middle[like] - middle[i], axis=1).argmin()]
    counts = np.diff(first)[source]
    member, index = np.arange(count).repeat(counts), first[source].repeat(counts) + count_up(counts)
    opposed = (turned != turned[source])[member]
    x = np.where(opposed, bodies.length[member] - rows.x[index], rows.x[index])
    values = rows.values[index] * np.where(opposed[:, None], [1, 1, -1, 1, 1, -1], 1)
    order = np.lexsort((np.where(opposed, -index, index), rows.combination[index], member))
    return replace(rows, member=member, combination=rows.combination[index][order], x=x[order], values=values[order])
