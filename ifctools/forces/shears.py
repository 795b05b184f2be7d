"""Give shears the sign of their moment's slope, which tables typed by hand or mapped by column need not have."""

from dataclasses import replace

import numpy as np

from checks.core.arrays import Bools, Floats
from checks.core.stations import PLANES, VZ, Stations
from checks.members.inputs import COMPONENTS
from ifctools.forces.logbook import Owners

CLEAR = 0.8  # share of the evidence that has to agree
MISFIT = 0.3  # of the area under the shear, by which the rise of the moment may miss it
BALANCED = 0.01  # an area below this share of what the shears could enclose is symmetric, and shows no sign
SLICE = 2**16  # rows at a time, so that the work stays in the processor's cache


def align_shears(rows: Stations, usable: Bools, level: Bools, is_stated: bool, remarks: Owners) -> Stations:
    """Each owner's own diagrams decide; where they are symmetric, the rest of the table does.

    `usable` is by case and false for envelopes; `level` is by owner. Where nothing in the table shows the sign and
    its format does not fix it (`is_stated`), the worse reading is taken.
    """
    step = np.diff(rows.x)
    spans = rows.continues & (step > 0) & usable[rows.case[1:]]
    step[~spans] = 0.0
    values = rows.values
    for v, m in PLANES:
        shear = values[:, v]
        if not shear.any():
            continue
        total, agreeing = _evidence(rows, step, v, m, len(level))
        sign = np.where(agreeing > CLEAR * total, 1, np.where(agreeing < (1 - CLEAR) * total, -1, 0))
        if not is_stated or sign.any():
            common = np.sign(sign.sum()) if abs(sign.sum()) > CLEAR * np.abs(sign).sum() else 0
            unsure = sign == 0
            sign[unsure] = common or (1 if is_stated else _worse_reading(rows, spans, v, m, level)[unsure])
        flipped = (sign < 0) & (np.bincount(rows.owner, shear != 0, len(level)) > 0)
        if flipped.any():
            values = values.copy(order="K") if values is rows.values else values
            values[:, v] = np.where(flipped[rows.owner], -shear, shear) + 0.0
            text = f"{COMPONENTS[v]} is read with the other sign, to be the slope of {COMPONENTS[m]}"
            remarks.assume(np.flatnonzero(flipped), text)
    return rows if values is rows.values else replace(rows, values=values)


def _evidence(rows: Stations, step: Floats, v: int, m: int, owners: int) -> tuple[Floats, Floats]:
    """By owner: the area under the shear that shows its sign, and how much of that agrees with the moment's rise."""
    total, agreeing = np.zeros((2, owners))
    for start in range(0, len(step), SLICE):
        part, length = slice(start, start + SLICE + 1), step[start : start + SLICE]
        shear, rise, owner = rows.values[part, v], np.diff(rows.values[part, m]), rows.owner[part][1:]
        area = (shear[1:] + shear[:-1]) * length / 2
        # Only a stretch whose rise is about as large as the area of its shear shows anything.
        size, scale = np.abs(area), (np.abs(shear[1:]) + np.abs(shear[:-1])) * length
        weight = np.where((np.abs(np.abs(rise) - size) < MISFIT * size) & (size > BALANCED * scale), size, 0.0)
        total += np.bincount(owner, weight, owners)
        agreeing += np.bincount(owner, weight * (area * rise > 0), owners)
    return total, agreeing


def _worse_reading(rows: Stations, spans: Bools, v: int, m: int, level: Bools) -> Floats:
    """By owner, +1 to keep the sign. It is kept where it means a load that acts down on a level member."""
    drop = np.where(spans, -np.diff(rows.values[:, v]), 0.0)
    mean = rows.values[1:, m] + rows.values[:-1, m]
    downward, adds = (np.bincount(rows.owner[1:], weight, len(level)) for weight in (drop, drop * mean))
    gravity = level & (v == VZ)
    return np.where(gravity, np.where((downward >= 0) | (adds > 0), 1, -1), np.where(adds >= 0, 1, -1))
