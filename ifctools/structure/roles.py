"""Members whose deflection depends on how they sit in the structure."""

import numpy as np

from checks.core.arrays import Bools
from ifctools.geometry.vectors import MOSTLY_ALONG, row_dot
from ifctools.structure.structural_model import Origin, StructuralModel

IN_LINE = 0.95  # the cosine from which one member carries on from another
STEEP = 0.25  # the sine of the least slope of a web member against its chord


def clamped_members(structure: StructuralModel) -> Bools:
    """By member: it is rigidly joined to a support that is stated, or modelled, not to turn."""
    stops = structure.stops
    held = row_dot(np.isinf(structure.supports[stops.node, 3:]) * 1.0, structure.axes[stops.member, 1] ** 2)
    known = structure.support_origin[stops.node] <= Origin.STATED
    clamped = (held > MOSTLY_ALONG**2) & known & np.isinf(stops.fixity[:, 4])
    return np.bincount(stops.member, clamped, len(structure.members)) > 0


def panel_chords(structure: StructuralModel, column: Bools) -> Bools:
    """By member: it ends on the next piece of a chord, at a joint that only a web member keeps from sagging.

    `column` marks the stops of columns.
    """
    stops, (own, other) = structure.stops, structure.pairs
    along, beside = (structure.bodies.x[stops.member[side]] for side in (own, other))
    cosine = np.abs(row_dot(along, beside))
    carries_on = (cosine > IN_LINE) & stops.end[own] & stops.end[other]
    web = (cosine <= IN_LINE) & (np.abs(beside[:, 2]) > STEEP)
    chord, webbed, borne = (np.bincount(own, kind, len(stops)) > 0 for kind in (carries_on, web, column[other]))
    sags = chord & webbed & ~borne & (structure.supports[stops.node, 2] == 0)
    return np.bincount(stops.member, sags, len(structure.members)) > 0
