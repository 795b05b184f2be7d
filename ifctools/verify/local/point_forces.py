"""The concentrated forces across members, from the steps in their shear and the members that bear on them."""

from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.stations import MY, VZ, N
from ifctools.geometry.vectors import UPRIGHT, row_dot
from ifctools.structure.structural_model import StructuralModel
from ifctools.verify.local.contacts import FACES, Contacts

SHARP = 20.0  # mm: rows this near are the two sides of a step, and steps this near are one
AT_STOP = 50.0  # mm, or half the member's depth
SLIGHT = 0.2  # of a force that is worth a check: smaller steps are not collected


class PointForces(NamedTuple):
    """By place. `stop` is -1 where the model has nothing. `push` is by place, face and combination."""

    member: Ints
    x: Floats
    stop: Ints
    push: Floats  # negative for a pull


class _Steps(NamedTuple):
    member: Ints
    combination: Ints
    x: Floats
    force: Floats  # along +z


def point_forces(
    structure: StructuralModel, contacts: Contacts, diagram: ForceDiagram, notable: Floats, combinations: int
) -> PointForces:
    """`notable` is by member: the least force that is worth a check."""
    stops, least = structure.stops, SLIGHT * notable
    seats = (contacts.touched.any(axis=1) | contacts.supported)[contacts.site]
    found = _inner(structure, seats, diagram, least), _outer(diagram), _unplaced(structure, contacts, seats, diagram)
    large = np.concatenate([np.abs(own.force) > least[own.member] for own in found])
    steps = _Steps._make(np.concatenate(column)[large] for column in zip(*found, strict=True))
    stop = _nearest(structure, seats, steps.member, steps.x)
    at_stop = np.abs(stops.x[stop] - steps.x) < np.maximum(structure.bodies.half[steps.member, 1], AT_STOP)
    at_stop |= stops.end[stop] & ((steps.x < SHARP) | (steps.x > structure.bodies.length[steps.member] - SHARP))
    at_stop &= stops.member[stop] == steps.member
    kept = np.flatnonzero((seats | ~contacts.joined) & ~stops.repeated)
    number = np.full(len(stops), -1)
    number[kept] = np.arange(len(kept))
    free, which = np.unique((steps.member + 1j * np.round(steps.x / SHARP))[~at_stop], return_inverse=True)
    place = number[contacts.site[stop]]
    place[~at_stop] = len(kept) + which
    net = np.zeros((len(kept) + len(free) + 1, combinations))  # the last row takes what enters by a web
    np.add.at(net, (place, steps.combination), steps.force * np.where(at_stop, contacts.sense[stop], 1))
    net[-1] = 0.0
    push = -np.array(FACES)[:, None] * net[:-1, None]
    push[len(kept) :] = push[len(kept) :].clip(0)
    push[: len(kept)] = _on_faces(
        contacts, kept, push[: len(kept)], _brought(structure, contacts, diagram, net, number)
    )
    member, x = np.append(stops.member[kept], free.real.astype(np.int64)), np.append(stops.x[kept], free.imag * SHARP)
    return PointForces(member, x, np.append(kept, np.full(len(free), -1)), push)


def _on_faces(contacts: Contacts, at: Ints, push: Floats, brought: Floats) -> Floats:
    """A step pushes on the face that it comes from, unless the model has only other ways for it."""
    touched, supported, joined = contacts.touched[at], contacts.supported[at, None], contacts.joined[at, None]
    bears = (touched | supported | ~(joined | touched[:, ::-1]))[..., None]
    hangs = (touched & ~joined)[..., None] & ~bears[:, ::-1]
    passed_on = np.where((supported & ~touched)[..., None], brought[:, ::-1], 0.0)
    pushed = np.maximum((push + passed_on) * bears, brought)
    return np.where(pushed > 0, pushed, push * hangs)


def _brought(
    structure: StructuralModel, contacts: Contacts, diagram: ForceDiagram, net: Floats, number: Ints
) -> Floats:
    """The push of the members on each face, by their own forces. It may pass through and leave no step."""
    stops, bodies, s, (own, other, column) = structure.stops, structure.bodies, diagram.stations, contacts.pairs
    i, j = stops.member[own], stops.member[other]
    brought = np.zeros((number.max() + 1, 2, net.shape[1]))
    turn = row_dot(bodies.z[j], bodies.z[i]) * np.array(FACES)[column]
    lies = np.flatnonzero((np.abs(turn) > UPRIGHT) & ~stops.repeated[other] & (number[other] >= 0))
    lies = lies[~(contacts.joined | contacts.touched.all(axis=1))[other[lies]]]
    np.add.at(brought, (number[own[lies]], column[lies]), net[number[other[lies]]] * turn[lies, None])
    stands = np.flatnonzero(np.abs(row_dot(bodies.x[j], bodies.z[i])) > UPRIGHT)
    compression = np.zeros((len(bodies.length), 2, net.shape[1]))
    for end, row in enumerate((s.first, s.last)):
        at_end = np.where(diagram.ordered, -s.values[row, N], s.highest(-s.values[:, N]))
        compression[s.group_owner, end, s.case[s.first]] = np.nan_to_num(at_end)
    far = (2 * stops.x[other] > bodies.length[j]).astype(np.int64)
    np.add.at(brought, (number[own[stands]], column[stands]), compression[j[stands], far[stands]])
    return brought.clip(0)


def _nearest(structure: StructuralModel, seats: Bools, member: Ints, x: Floats) -> Ints:
    """The nearest stop of each member, or a seat that is nearly as near."""
    stops = structure.stops
    order = np.lexsort((stops.x, stops.member))
    after = (stops.member + 1j * stops.x)[order].searchsorted(member + 1j * x)
    both = order[np.stack([after - 1, after]).clip(0, len(order) - 1)]
    distance = np.where(stops.member[both] == member, np.abs(stops.x[both] - x) - SHARP * seats[both], np.inf)
    return np.where(distance[0] <= distance[1], both[0], both[1])


def _outer(diagram: ForceDiagram) -> _Steps:
    s = diagram.stations
    row = np.append(s.first[diagram.ordered], s.last[diagram.ordered])
    return _Steps(s.owner[row], s.case[row], s.x[row], s.values[row, VZ] * np.repeat((1, -1), len(row) // 2))


def _inner(structure: StructuralModel, seats: Bools, diagram: ForceDiagram, least: Floats) -> _Steps:
    """Between two stations, a change in the shear is concentrated as far as the rows do not show it spread.

    They do if the next intervals have as much load and the moments curve evenly, and no member bears there.
    """
    s, stops = diagram.stations, structure.stops
    V, M = s.values[:, VZ], s.values[:, MY]
    row = np.flatnonzero(s.continues & (np.abs(np.diff(V)) > least[s.owner[1:]]))
    row = row[diagram.ordered[s.group[row]]]
    start, run, change = s.x[row], s.x[row + 1] - s.x[row], V[row + 1] - V[row]
    loads = np.array([_load(diagram, row, way) for way in (-1, 1)])
    length = np.maximum(run, SHARP)
    even = np.clip(change / length, np.fmin(*loads), np.fmax(*loads))
    excess = np.where(np.isnan(even), 0.0, change - even * length) * np.sign(change)
    chord = (M[row + 1] - M[row]) / length
    uneven = np.minimum(np.abs(V[row] + V[row + 1] - 2 * chord), np.abs(change))
    x = start + run * np.nan_to_num((V[row + 1] - chord) / change).clip(0, 1)
    stop = _nearest(structure, seats, s.owner[row], x)
    inside = seats[stop] & (np.abs(stops.x[stop] - start - run / 2) < run / 2 - SHARP)
    size = np.maximum(excess * (run > SHARP), np.where(inside | (run <= SHARP), np.abs(change), uneven))
    within = inside | (~stops.end[stop] & (np.abs(stops.x[stop] - start - run / 2) < run / 2 + SHARP))
    return _Steps(s.owner[row], s.case[row], np.where(within, stops.x[stop], x), size * np.sign(change))


def _load(diagram: ForceDiagram, row: Ints, way: int) -> Floats:
    """The slope of the shear in the next interval, beyond any step; NaN at an end."""
    s, step = diagram.stations, diagram.step
    near = (row + way).clip(0, len(s) - 2)
    near = np.where(step[near] > SHARP, near, (near + way).clip(0, len(s) - 2))
    found = (step[near] > SHARP) & (s.group[near] == s.group[row]) & (near != row)
    return (s.values[near + 1, VZ] - s.values[near, VZ]) / np.where(found, step[near], np.nan)


def _unplaced(structure: StructuralModel, contacts: Contacts, seats: Bools, diagram: ForceDiagram) -> _Steps:
    """Rows that form no diagram: the largest shear may enter at any seat, and from both sides at an inner support."""
    s, stops = diagram.stations, structure.stops
    groups = np.flatnonzero(~diagram.ordered)
    at = np.flatnonzero(seats)
    at = at[np.argsort(stops.member[at], kind="stable")]
    first, last = (stops.member[at].searchsorted(s.group_owner[groups], side) for side in ("left", "right"))
    group = groups.repeat(last - first)
    stop = at[np.arange(len(group)) + (last - (last - first).cumsum()).repeat(last - first)]
    site, member = contacts.site[stop], stops.member[stop]
    up = np.where(structure.bodies.z[stops.member[site], 2] < 0, -1, 1)
    carried = contacts.supported[site] | contacts.touched[site, (up < 0).astype(np.int64)]
    share = np.where(carried, 2.0 - stops.end[stop], -1.0 * ~stops.end[stop]) * up * contacts.sense[stop]
    shear = s.highest(np.abs(s.values[:, VZ]))[group] if len(group) else np.zeros(0)
    return _Steps(member, s.case[s.first[group]], stops.x[stop], share * shear)
