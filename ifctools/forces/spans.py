"""The moments between stations.

The member checks recover them from the shears. This module deals with the rows that will not reach the checks as a
diagram, and with end values that no diagram fits.
"""

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.questions import Code
from checks.core.stations import PLANES, Stations
from checks.members.inputs import COMPONENTS
from ifctools.forces.logbook import Owners

SMALL = 0.02  # of the elastic moment: a span moment below it, as from a brace's own weight, is no reason


def _two_stations(rows: Stations) -> Bools:
    """By diagram."""
    return np.bincount(rows.group[1:][rows.continues & ~rows.tied], minlength=len(rows.first)) == 1


def report_loaded_spans(rows: Stations, elastic: Floats, context: str, remarks: Owners) -> None:
    """A reason for each diagram of only two stations with a load between them. They may be an envelope's.

    `elastic` has each owner's elastic moments about y and z; `context` says why the span cannot be recovered.
    """
    if not len(rows):
        return
    owner, length = rows.group_owner, rows.highest(rows.x) + rows.highest(-rows.x)
    at_start = rows.x == rows.x[rows.first][rows.group]
    for plane, (v, m) in enumerate(PLANES):
        load = np.zeros(len(owner))
        for shear in (rows.values[:, v], -rows.values[:, v]):
            first, last = (rows.highest(np.where(end, shear, np.nan)) for end in (at_start, ~at_start))
            load = np.fmax(load, np.abs(first - last))
        hides = _two_stations(rows) & (load * length / 4 > SMALL * elastic[owner, plane])
        text = f"{COMPONENTS[m]} is given only at the ends of a loaded span, {context}. Export more stations"
        remarks.ask(owner[hides], Code.FORCES_INCOMPLETE, text)


def report_unplaced_ends(rows: Stations, usable: Bools, length: Floats, elastic: Floats, remarks: Owners) -> None:
    """Rows without x whose shear changes sign may be the two ends of a loaded span. `usable` is by case.

    Under a uniform load the span moment exceeds the moments at the ends if these are below V L / 8.
    """
    rows = rows.take(np.isnan(rows.x) & usable[rows.case])
    owner = rows.group_owner
    for plane, (v, m) in enumerate(PLANES):
        free = np.minimum(rows.highest(rows.values[:, v]), rows.highest(-rows.values[:, v])) * length[owner] / 4
        hides = free > np.maximum(2 * rows.highest(np.abs(rows.values[:, m])), SMALL * elastic[owner, plane])
        text = f"its rows have no x, and their {COMPONENTS[v]} implies a span moment above their {COMPONENTS[m]}"
        remarks.ask(owner[hides], Code.FORCES_INCOMPLETE, f"{text}. Give each row its x")


def report_misfits(rows: Stations, usable: Bools, elastic: Floats, remarks: Owners) -> None:
    """End shears that the end moments cannot explain may hide a span moment. `usable` is by case."""
    first = rows.first[(rows.counts == 2) & usable[rows.case[rows.first]]]
    owner, length = rows.owner[first], rows.x[first + 1] - rows.x[first]
    for plane, (v, m) in enumerate(PLANES):
        V1, V2, M1, M2 = (rows.values[first + end, column] for column in (v, m) for end in (0, 1))
        unexplained = (V1 * V2 > 0) * np.minimum(np.abs(V1), np.abs(V2)) * length - np.abs(M2 - M1)
        hides = unexplained / 4 > np.maximum(np.maximum(np.abs(M1), np.abs(M2)), SMALL * elastic[owner, plane])
        design_values = (V1 == V2) & (M1 == M2) & (M1 != 0)
        shear, moment = COMPONENTS[v], COMPONENTS[m]
        remarks.assume(owner[hides & design_values], f"{shear} and {moment} are taken as design values, not a diagram")
        text = (
            f"the end values of {shear} do not fit those of {moment}, and may hide a span moment. Give a station in "
            f"the span, or shears with the sign of the slope of {moment}"
        )
        remarks.ask(owner[hides & ~design_values], Code.FORCES_INCOMPLETE, text)
