"""The forces of a member at the places where it is checked, each with the section that it has there."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.stations import MY, SAME_PLACE, VY, VZ, N, Stations
from checks.members.inputs import Rows
from checks.sections.variation import SAME_STATION, Variation

INTERVALS = 40  # of a member, at least: a smooth peak between two places is missed by under 0.1 %
VARIANTS = 4  # cases for rows that form no diagram: either extreme of N, with either extreme of the rest
_JUMP = 0.01  # of a component's peak


@dataclass(frozen=True)
class Grid:
    """`forces` has a row for each case and a column for each place. `drawn` cases follow a diagram."""

    x: Floats
    station: Ints  # by place
    combination: Ints  # by case, as are the next two
    variant: Ints
    drawn: Bools
    forces: Floats
    diagram: ForceDiagram


def grid_of(variation: Variation, rows: Rows, length: float) -> Grid:
    """`rows` are those of one member."""
    diagram = rows.diagram()
    places = _places(variation, diagram, length)
    combinations = diagram.stations.case[diagram.stations.first]
    x, after = places.repeat(2), np.tile([False, True], len(places))
    station = np.column_stack([variation.index_at(places, after=side) for side in (False, True)]).ravel()
    forces = diagram.at(rows.member[0], combinations[:, None], x, after)
    drawn = ~np.isnan(forces).any(axis=(1, 2))
    counts = np.where(drawn, 1, VARIANTS)
    forces, first = forces.repeat(counts, axis=0), counts.cumsum() - counts
    for group in np.flatnonzero(~drawn).tolist():
        forces[first[group] : first[group] + VARIANTS] = _extremes(diagram.stations, group, x)
    keep = ~after | (station != np.roll(station, 1)) | (forces != np.roll(forces, 1, axis=1)).any(axis=(0, 2))
    variant = np.arange(counts.sum()) - first.repeat(counts)
    drawn = (drawn & diagram.ordered).repeat(counts)
    return Grid(x[keep], station[keep], combinations.repeat(counts), variant, drawn, forces[:, keep], diagram)


def implied_shears(grid: Grid) -> Floats:
    """The forces, with the slope of each moment where the rows give no shear at all."""
    forces, diagram = grid.forces.copy(), grid.diagram
    stations = diagram.stations
    for axis, shear in (("y", VZ), ("z", VY)):
        if axis in diagram.curves and (slope := diagram.implied_shear(axis)) is not None:
            for case in np.flatnonzero(grid.drawn).tolist():
                own = stations.case == grid.combination[case]
                if slope[own].any():
                    forces[case, :, shear] = np.interp(grid.x, stations.x[own], slope[own])
    return forces


def _places(variation: Variation, diagram: ForceDiagram, length: float) -> Floats:
    """The stations of the section, and every peak and jump of the forces. Lengths of one section get even steps too."""
    rows = diagram.with_peaks()[0]
    placed = rows.x[~np.isnan(rows.x)]
    low, high = min(placed.min(initial=0.0), 0.0), max(placed.max(initial=0.0), length)
    size = np.abs(rows.forces)
    peaks = np.array([rows.highest(own) for own in size])[:, rows.group]
    jumps = (np.abs(np.diff(rows.forces)) > _JUMP * peaks[:, 1:]).any(axis=0) & rows.continues
    jumps &= np.diff(rows.x) <= SAME_PLACE
    bent = size[MY]
    turns = (bent[1:-1] > bent[:-2]) & (bent[1:-1] >= bent[2:])
    notable = np.append(jumps, False) | np.pad(turns, 1)[: len(bent)]
    notable |= ((size == peaks) & (size > np.roll(size, 1, axis=1)) & (size > np.roll(size, -1, axis=1))).any(axis=0)
    even = np.linspace(low, high, INTERVALS + 1)
    x, sections = variation.x, [station.section for station in variation.stations]
    level = np.array([True, *(a is b for a, b in pairwise(sections)), True])
    own = np.concatenate([x[(x > low) & (x < high)], even[level[x.searchsorted(even)]], [low, high]])
    given = rows.x[notable & ~np.isnan(rows.x)]
    found = np.unique(np.concatenate([own, given[np.unique(given.round(), return_index=True)[1]]]))
    return found[np.diff(found, prepend=-np.inf) > SAME_STATION / 2]


def _extremes(stations: Stations, group: int, x: Floats) -> Floats:
    """At each x, from the rows at the nearest station on either side and those that hold everywhere."""
    own = slice(stations.first[group], stations.last[group] + 1)
    at, values = stations.x[own], stations.values[own]
    before = np.where(at <= x[:, None] + SAME_PLACE, at, -np.inf).max(axis=1, keepdims=True)
    beyond = np.where(at >= x[:, None] - SAME_PLACE, at, np.inf).min(axis=1, keepdims=True)
    counts = (np.isnan(at) | ((at >= before - SAME_PLACE) & (at <= beyond + SAME_PLACE)))[:, :, None]
    low, high = np.where(counts, values, np.inf).min(axis=1), np.where(counts, values, -np.inf).max(axis=1)
    found = np.tile(np.where(high > -low, high, low), (VARIANTS, 1, 1))
    found[:, :, N] = low[:, N], low[:, N], high[:, N], high[:, N]
    found[:, :, MY] = low[:, MY], high[:, MY], low[:, MY], high[:, MY]
    return found
