"""The forces at chosen places, and the governing row of a sheet of such places."""

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.members.inputs import Rows


def forces_at(rows: Rows, member: Ints, combination: Ints, x: Floats) -> Floats:
    """Two rows of forces for each place: those on its two sides, or else the least and the greatest of each force.

    They are NaN where the member has no rows in the combination.
    """
    every = rows.diagram().stations
    wanted = np.zeros(max(rows.member.max(initial=0), member.max(initial=0)) + 1, dtype=bool)
    wanted[member] = True
    stations = every.take(wanted[rows.member])
    diagram = ForceDiagram(stations, rows.envelope)
    sides = np.array([diagram.at(member, combination, x, after) for after in (False, True)])
    unknown = np.flatnonzero(np.isnan(sides).any(axis=(0, 2)))
    if len(unknown) and len(stations):
        group = stations.group_of(member[unknown], combination[unknown])
        for side, sign in enumerate((-1, 1)):
            extremes = sign * np.array([stations.highest(sign * force) for force in stations.forces]).T
            sides[side, unknown[group >= 0]] = extremes[group[group >= 0]]
    return sides


def worst_rows(member: Ints, utilisation: Floats) -> Ints:
    """One row for each member that has any."""
    order = np.lexsort((-utilisation, member))
    return order[np.diff(member[order], prepend=-1) != 0]
