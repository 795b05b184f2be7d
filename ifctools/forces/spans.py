"""The moments between stations.

The member checks recover them from the shears. This module deals with the rows that will not reach the checks as a
diagram, and with end values that no diagram fits.
"""

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members import stations as curves
from checks.members.inputs import COMPONENTS, Rows
from ifctools.forces.remarks import Remarks
from ifctools.forces.stations import MY, MZ, PLANES, Stations

SMALL = 0.02  # of the elastic moment: a span moment below it, as from a brace's own weight, is no reason


def _diagrams(rows: Stations) -> curves.Diagrams:
    cases, owners = int(rows.case.max()) + 1, int(rows.owner.max()) + 1
    plain = Rows(rows.owner, rows.case, rows.x, rows.values, ("",) * cases, np.zeros(cases, bool))
    return curves.Diagrams(curves.Stations(plain, np.full(owners, np.fmax.reduce(np.abs(rows.x), initial=1.0))))


@np.errstate(divide="ignore", invalid="ignore")
def between(rows: Stations, left: Ints, x: Floats) -> Floats:
    """The forces at `x`, which lies between the rows `left` and the next."""
    first = rows.values[left]
    share = (x - rows.x[left]) / (rows.x[left + 1] - rows.x[left])
    values = first + share[:, None] * (rows.values[left + 1] - first)
    for axis, moments in _diagrams(rows).moments(left, x).items() if len(left) else ():
        values[:, MY if axis == "y" else MZ] = moments
    return values


@np.errstate(divide="ignore", invalid="ignore")
def with_peaks(rows: Stations) -> Stations:
    """A further row at each peak of a moment between two stations."""
    if not len(rows):
        return rows
    found = _diagrams(rows).with_peaks()[0].rows
    return Stations(found.member, found.combination, found.x, found.values)


def _two_stations(rows: Stations) -> Bools:
    """By diagram."""
    return np.bincount(rows.diagram[1:][rows.continues & ~rows.tied], minlength=len(rows.starts)) == 1


def report_loaded_spans(rows: Stations, elastic: Floats, context: str, remarks: Remarks) -> None:
    """A reason for each diagram of only two stations with a load between them. They may be an envelope's.

    `elastic` has each owner's elastic moments about y and z; `context` says why the span cannot be recovered.
    """
    if not len(rows):
        return
    owner, length = rows.owner[rows.starts], rows.largest(rows.x) + rows.largest(-rows.x)
    at_start = rows.x == rows.x[rows.starts][rows.diagram]
    for plane, (v, m) in enumerate(PLANES):
        load = np.zeros(len(owner))
        for shear in (rows.values[:, v], -rows.values[:, v]):
            first, last = (rows.largest(np.where(end, shear, np.nan)) for end in (at_start, ~at_start))
            load = np.fmax(load, np.abs(first - last))
        hides = _two_stations(rows) & (load * length / 4 > SMALL * elastic[owner, plane])
        text = f"{COMPONENTS[m]} is given only at the ends of a loaded span, {context}. Export more stations"
        remarks.refuse(owner[hides], text)


def report_unplaced_ends(rows: Stations, usable: Bools, length: Floats, elastic: Floats, remarks: Remarks) -> None:
    """Rows without x whose shear changes sign may be the two ends of a loaded span. `usable` is by case.

    Under a uniform load the span moment exceeds the moments at the ends if these are below V L / 8.
    """
    rows = rows.take(np.isnan(rows.x) & usable[rows.case])
    owner = rows.owner[rows.starts]
    for plane, (v, m) in enumerate(PLANES):
        free = np.minimum(rows.largest(rows.values[:, v]), rows.largest(-rows.values[:, v])) * length[owner] / 4
        hides = free > np.maximum(2 * rows.largest(np.abs(rows.values[:, m])), SMALL * elastic[owner, plane])
        text = f"its rows have no x, and their {COMPONENTS[v]} implies a span moment above their {COMPONENTS[m]}"
        remarks.refuse(owner[hides], f"{text}. Give each row its x")


def report_misfits(rows: Stations, usable: Bools, elastic: Floats, remarks: Remarks) -> None:
    """End shears that the end moments cannot explain may hide a span moment. `usable` is by case."""
    first = rows.starts[(rows.counts == 2) & usable[rows.case[rows.starts]]]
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
        remarks.refuse(owner[hides & ~design_values], text)
