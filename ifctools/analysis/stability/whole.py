"""The critical factors that the structure as a whole leaves to its members, in every combination."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.stability.thin_walled import Stresses
from ifctools.analysis.stability.assembly import Assembly
from ifctools.analysis.stability.bracing_forces import bracing_forces
from ifctools.analysis.stability.mesh import Mesh, Strips, Table
from ifctools.analysis.stability.sway import sway_stresses
from ifctools.analysis.stability.whole_modes import Effort, Mode, Search
from ifctools.structure.structural_model import Origin

NO_SWAY = 10.0  # EN 1993-1-1 eq. (5.1)
STANDS = 1.05  # a column with a lower factor fails by itself, and second order would not settle
FLOOR = 0.25  # a joint that brings this share of a column's largest step in compression is a floor
SAME_LOADS = 0.03  # combinations whose forces differ in shape by less than this share are solved together
SLIGHT = 0.1  # a force that does less of a mode's work than this is not the cause of it


class Size(NamedTuple):
    """How a structure of up to so many bays is solved. Its combinations form at most `groups` envelopes."""

    bays: float
    per_strip: int
    per_bay: int
    groups: int
    effort: Effort
    swayed: int  # combinations that are taken to second order


SIZES = (
    Size(300, 6, 2, 8, Effort(4, 24, 24), 40),
    Size(1500, 4, 2, 4, Effort(4, 20, 12), 16),
    Size(5000, 2, 1, 2, Effort(3, 16, 6), 6),
    Size(np.inf, 1, 1, 1, Effort(3, 7, 2), 1),
)


class WholeFactors:
    """`lowest` has, by member and plane, the index into `modes` of the lowest that it drives, or -1. `factors` has the
    rows of `Critical.whole` by member, without mechanisms, and `bracing` the force with which each holds others."""

    def __init__(self, members: int, combinations: int) -> None:
        self.modes: list[Mode] = []
        self.lowest, self.least = np.full((members, 2), -1), np.full((members, 2), np.inf)
        self.lowered, self.bracing = np.zeros(members, dtype=bool), np.zeros(members)
        self.sway = np.zeros(members)  # the stress that sway adds to first-order forces
        self._shape = members, 4, combinations

    @cached_property
    def factors(self) -> Floats:
        return np.full(self._shape, np.inf, dtype=np.float32)

    def add(self, mode: Mode, group: Ints, factors: Floats) -> None:
        lower, plane = np.nonzero(mode.drives & (mode.factor < self.least[mode.members]))
        self.lowest[mode.members[lower], plane], self.least[mode.members[lower], plane] = len(self.modes), mode.factor
        self.modes.append(mode)
        if not mode.mechanism:
            at = np.ix_(mode.members, np.arange(4), group)
            self.factors[at], self.lowered[mode.members] = np.minimum(self.factors[at], factors), True


class _Loads(NamedTuple):
    """By member, the combinations that its compression and its moments are taken from."""

    group: Ints
    axial: Ints
    bending: Ints
    sign: float


def whole_factors(
    strips: Strips, table: Table, braced: Floats, ignored: Bools, *, sway_in_forces: bool
) -> WholeFactors:
    """`braced` are springs to the ground by stop. If sway is in the forces it must not count again: floors are held."""
    size = next(size for size in SIZES if len(strips.stops.bays) <= size.bays)
    mesh = Mesh(strips, np.ones(len(strips), dtype=bool), size.per_strip, size.per_bay, deck_if_held=True)
    cases = [(loads, _stresses(mesh, table, loads)) for loads in _load_sets(strips, table, size.groups)]
    result = WholeFactors(len(strips.of_member), table.count)
    if not cases:
        return result
    floors = _floors(mesh, np.min([stresses.N for _, stresses in cases], axis=0))
    assembly = Assembly(mesh, _held_nodes(strips, floors, sway_in_forces), braced)
    result.bracing = bracing_forces(assembly, table, floors)
    for loads, stresses in cases:
        for mode in Search(assembly, stresses, floors, ignored, size.effort).modes():
            if len(mode.members) and not (mode.sway and mode.factor >= NO_SWAY):
                result.add(mode, loads.group, _factors(mode, loads, table))
    if not sway_in_forces:
        _add_sway(result, assembly, table, ~(ignored[:, 0] & ignored[:, 1]), size.swayed)
    elif size in SIZES[:2] and _stands_as_stated(strips, floors):
        free = Assembly(mesh, _held_nodes(strips, floors, False), braced)
        for loads, stresses in cases:
            _add_tipping(result, Search(free, stresses, floors, ignored, size.effort), loads, table)
    return result


def _add_tipping(result: WholeFactors, search: Search, loads: _Loads, table: Table) -> None:
    for mode in filter(None, map(_of_beams, search.modes())):
        result.add(mode, loads.group, _factors(mode, loads, table))


def _stands_as_stated(strips: Strips, floors: Ints) -> bool:
    structure = strips.structure
    return bool(len(floors) and (structure.support_origin[structure.supports.any(axis=1)] <= Origin.STATED).all())


def _of_beams(mode: Mode) -> Mode | None:
    """Second-order forces lack the twist of beams that tip over with their columns. This is their part in a sway."""
    bent = mode.drives[:, 1] & (mode.work[:, 2] > mode.work[:, :2].sum(axis=1))
    if mode.mechanism or not mode.floors_move or not bent.any():
        return None
    drives = mode.drives[bent] & [False, True]
    return replace(mode, members=mode.members[bent], drives=drives, work=mode.work[bent], sway=False)


def _add_sway(result: WholeFactors, assembly: Assembly, table: Table, counted: Bools, most: int) -> None:
    swaying = [mode.factor for mode in result.modes if mode.sway and mode.factor > STANDS]
    standing = assembly.mesh.strips.structure.upright & (result.least.min(axis=1) > STANDS) & counted
    if swaying and standing.any():
        result.sway = sway_stresses(assembly, table, standing, min(swaying), most)


def _load_sets(strips: Strips, table: Table, most: int) -> Iterator[_Loads]:
    """Each group of like combinations is bounded by its highest compression, with either sign of moment.

    If there is to be only one, a member sags in it unless it hogs far more: a span's moment does more than an end's.
    A member that is never compressed has its tension of the heaviest combination, which balances that compression.
    """
    for group in _groups(strips, table, most):
        axial = group[table.compression[:, group].argmax(axis=1)]
        sagging, hogging = table.sagging[:, group], table.hogging[:, group]
        first, second = (
            group[(own + 1e-6 * other).argmax(axis=1)] for own, other in ((sagging, hogging), (hogging, sagging))
        )
        every = np.arange(len(first))
        if most == 1 and not table.rows.envelope.any():
            yield _Loads(group, axial, np.where(hogging.max(axis=1) > 2 * sagging.max(axis=1), second, first), 1.0)
            return
        yield _Loads(group, axial, first, 1.0)
        missed = table.hogging[every, second] > (1 + SAME_LOADS) * table.hogging[every, first]
        if missed.any() or table.rows.envelope[group].any():
            yield _Loads(group, axial, second, -1.0)


def _groups(strips: Strips, table: Table, most: int) -> list[Ints]:
    """Each new group starts from the combination that is least like those so far, and has its heaviest first."""
    sections = strips.holds.sections
    area, modulus = sections["A"][:, None], (sections["Iy"] / sections.top)[:, None]
    shapes = np.vstack([table.compression / area, table.sagging / modulus, table.hogging / modulus])
    size = np.linalg.norm(shapes, axis=0)
    if not len(loaded := np.flatnonzero(size)):
        return []
    shapes = shapes[:, loaded] / size[loaded]
    likeness: list[Floats] = []
    seed = int(size[loaded].argmax())
    while len(likeness) < most:
        likeness.append(shapes[:, seed] @ shapes)
        seed = int((nearest := np.max(likeness, axis=0)).argmin())
        if nearest[seed] > 1 - SAME_LOADS**2 / 2:
            break
    group = np.argmax(likeness, axis=0)
    return [own[np.argsort(-size[own], kind="stable")] for own in (loaded[group == k] for k in np.unique(group))]


def _stresses(mesh: Mesh, table: Table, loads: _Loads) -> Stresses:
    every = np.arange(len(mesh))
    stresses = mesh.stresses(table, every, loads.bending[mesh.member], loads.sign)
    if np.array_equal(loads.axial, loads.bending):
        return stresses
    return stresses._replace(N=mesh.stresses(table, every, loads.axial[mesh.member]).N)


def _floors(mesh: Mesh, N: Floats) -> Ints:
    """The joints at which columns receive their load. A tie that brings none is no floor, and no lean would load it."""
    stops, joints = mesh.strips.stops, mesh.strips.holds.joints
    place = np.arange(len(stops)) - stops.repeated
    step = np.bincount(place[mesh.stop[mesh.opens]], N[mesh.opens, 0], len(stops))
    step -= np.bincount(place[mesh.stop[mesh.closes] + 1], N[mesh.closes, -1], len(stops))
    step = np.maximum(step * joints.axes[:, 0, 2], 0.0) * joints.column
    largest = np.zeros(len(stops))
    np.maximum.at(largest, stops.continuous, step)
    return np.flatnonzero((step > FLOOR * largest[stops.continuous]) & mesh.strips.holds.anchored)


def _held_nodes(strips: Strips, floors: Ints, sway_in_forces: bool) -> Bools:
    held = np.zeros((len(strips.structure.supports), 3), dtype=bool)
    held[strips.stops.node[floors], :2] = sway_in_forces
    tied = np.isin(strips.stops.member, [deck.member for deck in strips.structure.decks if deck.diaphragm])
    held[strips.stops.node[tied & strips.stops.end], :2] = True
    if strips.structure.plane is not None:
        held[strips.stops.node[floors], strips.structure.plane] = True
    return held


def _factors(mode: Mode, loads: _Loads, table: Table) -> Floats:
    """In each combination of the group, the factor rises as far as both the member's force and the mode's work fall."""
    members, group = mode.members, loads.group
    moments = table.sagging if loads.sign > 0 else table.hogging
    moments = np.where(
        moments[members, loads.bending[members], None] > 0,
        moments[members],
        (table.sagging[members] + table.hogging[members]),
    )
    own = np.stack([_shares(peaks[:, group]) for peaks in (table.compression[members],) * 2 + (moments,)], axis=1)
    work = mode.work.clip(0)
    shares = np.maximum(own, np.einsum("mk,mkc->c", work, own) / work.sum())
    # With n = N/Ncr and m = M/Mcr, a member buckles at n + m² = 1, where N does n/(n + 2m²) of the work.
    by_axial = work[:, 1] / np.maximum(work[:, 1] + work[:, 2], 1e-30)
    by_axial = np.where(by_axial > 1 - SLIGHT**2, 1.0, np.where(by_axial < SLIGHT**2, 0.0, by_axial))
    n = 2 * by_axial / (1 + by_axial)
    used = np.column_stack([np.ones(len(n)), n, np.sqrt(1 - n)]) * mode.drives[:, [0, 1, 1]]
    with np.errstate(divide="ignore", invalid="ignore"):
        factors = mode.factor / (used[:, :, None] * shares)
        together = mode.factor / (mode.drives[:, 1:] * np.where(n[:, None] > 0.5, shares[:, 1], shares[:, 2]))
    return np.concatenate([factors, together[:, None]], axis=1)


def _shares(peaks: Floats) -> Floats:
    most = peaks.max(axis=1, keepdims=True)
    return np.where(most > 0, peaks / np.maximum(most, 1e-30), 1.0)
