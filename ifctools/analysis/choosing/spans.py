"""Free actions, taken apart into the spans on which they may act or not (EN 1991-1-1 6.2.1(1)).

A span is a stretch of a bar between two nodes, or a loaded node. Where there are too many, those of a bay act as one,
and bays that lie far apart share a number.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from checks.core.arrays import Bools, Floats, Ints
from ifctools.analysis.solver.loads import Loads, Split
from ifctools.analysis.solver.mesh import Mesh

WHOLE = -1
CORNERS = 4  # the nearest supports in plan mark out a bay
FLOOR = 1500.0  # mm: the least height between two floors
NUDGE = np.array([30.0, 20.0])  # mm: puts a beam between two bays into one of them


@dataclass(frozen=True, slots=True)
class Spans:
    """The places are the elements, then the nodes. A column of `split` is a whole case, or one span of it."""

    split: Split
    of_column: Ints  # its span, or WHOLE
    of_place: Ints  # its span, or WHOLE if no free action loads it
    shared: bool  # some numbers stand for several spans

    @property
    def count(self) -> int:
        return int(self.of_place.max()) + 1


class Place(NamedTuple):
    """Where a span lies, in m. A node has no `start` and `end`."""

    span: int
    name: str
    start: float | None = None
    end: float | None = None


def places_loaded(loads: Loads) -> Bools:
    """By place and case."""
    elements = np.zeros((len(loads.mesh), loads.count), dtype=bool)
    for each in (loads.points, loads.spread):
        elements[each.element, each.case] = True
    return np.vstack([elements, loads.nodal.reshape(-1, 6, loads.count).any(axis=1)])


def find_spans(loads: Loads, free: Bools, most: int) -> Spans:
    """`free` is by case. Each case gets at most `most` columns."""
    mesh, loaded = loads.mesh, places_loaded(loads) & free
    places, span = np.flatnonzero(loaded.any(axis=1)), np.full(len(loaded), WHOLE)
    shared = bool(loaded.sum(axis=0).max() > most)
    points = np.vstack([mesh.positions[mesh.nodes].mean(axis=1), mesh.positions])[places]
    span[places] = _far_apart(points, _bays(mesh, points, most), most) if shared else np.arange(len(places))
    column = np.zeros(loaded.shape, dtype=np.int64)
    case: list[int] = []
    of_column: list[int] = []
    for i, own in enumerate(loaded.T):
        found = np.unique(span[own]).tolist() or [WHOLE]
        column[:, i] = len(case) + np.searchsorted(found, span) * own
        case += [i] * len(found)
        of_column += found
    return Spans(Split(column[: len(mesh)], column[len(mesh) :], np.array(case)), np.array(of_column), span, shared)


def places_of(spans: Spans, mesh: Mesh) -> list[Place]:
    found = []
    for place in np.flatnonzero(spans.of_place != WHOLE).tolist():
        span = int(spans.of_place[place])
        if place < len(mesh):
            start, length = float(mesh.x0[place]) / 1000, float(mesh.length[place]) / 1000
            found.append(Place(span, mesh.frame.bars[mesh.bar[place]].name, start, start + length))
        else:
            x, y, z = np.round(mesh.positions[place - len(mesh)] / 1000, 2) + 0.0
            found.append(Place(span, f"the node at ({x:g}, {y:g}, {z:g}) m"))
    return sorted(found, key=lambda place: place.span)


def _bays(mesh: Mesh, points: Floats, least: int) -> Ints:
    """By point. Bays are cut across their longer side until there are `least` of them."""
    plan = np.unique(np.round(mesh.positions[np.isinf(mesh.supports[:, 2]) | (mesh.supports[:, 2] > 0), :2]), axis=0)
    keys = np.round(points[:, 2:] / FLOOR)
    if len(plan) > CORNERS:
        keys = np.hstack([keys, np.sort(KDTree(plan).query(points[:, :2] + NUDGE, CORNERS)[1], axis=1)])
    bay = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    for new in range(int(bay.max()) + 1, least):
        own = np.flatnonzero(bay == np.bincount(bay).argmax())
        along = points[own, np.ptp(points[own], axis=0).argmax()]
        bay[own[np.argsort(along, kind="stable")[len(own) // 2 :]]] = new
    return bay


def _far_apart(points: Floats, bay: Ints, count: int) -> Ints:
    """By point, one of `count` numbers. Each bay in turn takes the number whose other bays are farthest from it."""
    centres = np.column_stack([np.bincount(bay, along) for along in points.T]) / np.bincount(bay)[:, None]
    distance, near = KDTree(centres).query(centres, np.arange(1, min(8 * count, len(centres)) + 1))
    number = np.full(len(centres), count)
    for i in np.lexsort(np.round(centres / FLOOR).T).tolist():
        number[i] = np.bincount(number[near[i]], (distance[i] + 1.0) ** -4, count + 1)[:count].argmin()
    return number[bay]
