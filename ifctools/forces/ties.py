"""Several rows at one station: repeats, and the two sides of a jump."""

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.stations import MX, PLANES, VY, VZ, N, Stations

LEVEL_FORCES = 0.1  # the weight of a change in the forces, against a misfit between shear and slope


def with_ties_settled(rows: Stations) -> Stations:
    """Repeated rows dropped, and the two sides of each jump put left then right, whatever their order in the file."""
    if not rows.tied.any():
        return rows
    station = np.cumsum(np.append(True, ~rows.tied))
    shared = np.flatnonzero(np.append(rows.tied, False) | np.append(False, rows.tied))
    order = np.arange(len(rows))
    order[shared] = shared[np.lexsort((*rows.values[shared].T, station[shared]))]
    pairs = np.flatnonzero(rows.tied)
    repeated = pairs[(rows.values[order[pairs]] == rows.values[order[pairs + 1]]).all(axis=1)] + 1
    rows = rows.take(np.delete(order, repeated))

    first = np.flatnonzero(rows.tied)
    padded = np.concatenate([[False], rows.tied, [False]])
    first = first[~padded[first] & ~padded[first + 2] & ~np.isnan(rows.x[first])]
    as_is = _misfit(rows, first, first, -1) + _misfit(rows, first + 1, first + 1, 1)
    swapped = _misfit(rows, first + 1, first, -1) + _misfit(rows, first, first + 1, 1)
    swap = first[swapped < as_is]
    rows.values[swap], rows.values[swap + 1] = rows.values[swap + 1], rows.values[swap]
    return rows


def _misfit(rows: Stations, row: Ints, edge: Ints, side: int) -> Floats:
    """How badly a row joins the station beside `edge`: its shears should match the slope of its moments there."""
    best = np.full(len(row), np.inf)
    near = np.clip(edge + side, 0, len(rows) - 1)
    exists = (rows.group[near] == rows.group[row]) & (np.abs(rows.x[near] - rows.x[row]) > 0)
    for other in (near, np.clip(near + side, 0, len(rows) - 1)):
        valid = exists & (rows.group[other] == rows.group[row]) & (rows.x[other] == rows.x[near])
        here, there = rows.values[row], rows.values[other]
        step = np.where(valid, np.abs(rows.x[other] - rows.x[row]), 1.0)
        change, mean = np.abs(here - there), np.abs(here + there) / 2
        slopes = sum(np.abs(change[:, m] / step - mean[:, v]) for v, m in PLANES)
        misfit = slopes + LEVEL_FORCES * (change[:, [N, VY, VZ]].sum(axis=1) + change[:, MX] / step)
        best = np.where(valid, np.minimum(best, misfit), best)
    return np.where(exists, best, 0.0)
