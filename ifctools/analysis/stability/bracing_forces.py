"""The axial forces with which restraints and bracing keep bowed members in place, EN 1993-1-1 5.3.3."""

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.members.stability.thin_walled import V, W
from ifctools.analysis.stability.assembly import Assembly
from ifctools.analysis.stability.mesh import Table

BOW = 1 / 500 + 1 / 2000  # e0/L of eq. (5.12), and the bracing's own deflection δq/L
AT_ONE_POINT = 1 / 100  # of the flange force, 5.3.3(4)


def bracing_forces(assembly: Assembly, table: Table, floors: Ints) -> Floats:
    """By member, the size of the force. It is found on the whole structure, so it adds up on its way to the supports.

    Every member that is held between its ends has its highest force and bows the same way. Floors are left out, since
    the sway imperfection stands for the bow of a column there.
    """
    strips = assembly.mesh.strips
    holds, stops, sections = strips.holds, strips.stops, strips.holds.sections
    moment = np.maximum(table.sagging, table.hogging) / (sections.top - sections.bottom)[:, None]
    bends = ~(sections.closed | strips.flange_held)
    bends[[deck.member for deck in strips.structure.decks]] = False
    planes = (
        (V, 1, holds.sideways, table.compression + moment * bends[:, None]),
        (W, 2, holds.vertical & strips.structure.upright[stops.member], table.compression),
    )
    loads, local = np.zeros((len(stops), 6, 2)), np.zeros(len(strips.of_member))
    for freedom, axis, held, force in planes:
        inner = held & ~holds.outer & ~holds.joints.supported & ~stops.repeated & (holds.by[:, 2 - axis] >= 0)
        inner[floors] = inner[strips.structure.restraints] = False
        flange = np.maximum.reduceat(force.max(axis=1)[stops.member], strips.first)[strips.of_stop] * inner
        np.maximum.at(local, holds.by[inner, 2 - axis], AT_ONE_POINT * flange[inner])
        direction = holds.joints.axes[:, axis, :2]
        case = np.abs(direction).argmax(axis=1)
        sense = np.sign(direction[np.arange(len(stops)), case] + 1e-9)
        loads[np.arange(len(stops)), freedom, case] = sense * _balanced(assembly, flange, held)
    if not loads.any():
        return local
    axial = np.abs(assembly.to_axial @ assembly.solve(assembly.to_stops.T @ loads.reshape(-1, 2))).max(axis=1)
    np.maximum.at(local, assembly.mesh.member, axial)
    return local


def _balanced(assembly: Assembly, flange: Floats, held: np.ndarray) -> Floats:
    """By stop: eq. (5.13) over the length that each hold serves, and its reactions at the ends of the strip."""
    strips = assembly.mesh.strips
    stops, strip = strips.stops, strips.of_stop
    before, after = (
        np.minimum(gap, end) for gap, end in zip(strips.holds.gaps(held), strips.holds.to_ends, strict=True)
    )
    members = max(len(np.unique(strip[flange > flange.max() / 2])), 1)
    loads = np.sqrt(0.5 * (1 + 1 / members)) * 8 * BOW * flange * (before + after) / 2 / strips.length[strip]
    first, last = (np.full(len(strips), start) for start in (len(stops) - 1, 0))
    np.minimum.at(first, strip[held], np.flatnonzero(held))
    np.maximum.at(last, strip[held], np.flatnonzero(held))
    far = loads * (stops.s - stops.s[first[strip]]) / np.maximum(stops.s[last] - stops.s[first], 1.0)[strip]
    return loads - np.bincount(last[strip], far, len(stops)) - np.bincount(first[strip], loads - far, len(stops))
