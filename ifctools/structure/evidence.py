"""What the forces say about ends and supports that nothing else describes."""

from dataclasses import replace

import numpy as np

from checks.members.inputs import Rows
from ifctools.structure.continuous import with_continuous_members
from ifctools.structure.reactions import Reactions
from ifctools.structure.resting import Resting
from ifctools.structure.structural_model import Origin, StructuralModel


def with_evidence(structure: StructuralModel, rows: Rows | None, *, solved: bool = False) -> StructuralModel:
    """An end of unknown fixity is a hinge unless it has a moment, or a column or a splice needs it.

    `solved` says that the rows come from an analysis of this structure, and so show no other supports than it has.
    """
    reactions = Reactions(structure, rows)
    structure = _with_found_supports(structure, reactions, solved)
    stops, upright = structure.stops, structure.upright[structure.stops.member]
    unknown = (stops.origin == Origin.ASSUMED) & stops.end
    alone = np.bincount(stops.node)[stops.node] == 2
    hinged = unknown & ~reactions.has_moment & ~upright & (stops.terminal | ~alone)
    fixity = stops.fixity.copy()
    fixity[hinged, 4:] = 0.0
    origin = np.where(unknown & reactions.has_moment, Origin.FORCES, stops.origin)
    order = np.lexsort((stops.x, stops.member))
    stops = replace(stops, fixity=fixity, origin=origin).take(order)
    return with_continuous_members(replace(structure, stops=stops, restraints=np.argsort(order)[structure.restraints]))


def _with_found_supports(structure: StructuralModel, reactions: Reactions, solved: bool) -> StructuralModel:
    """An analytical model's supports are taken to be complete, in the parts that have any."""
    stops, part = structure.stops, structure.part
    supported = np.bincount(part, structure.supports[stops.node].any(axis=1))[part] > 0
    complete = supported & (solved or structure.skeleton.stated)
    if complete.all():
        return structure
    resting = Resting(structure, reactions)
    rest = resting.rest()
    at = np.append(rest.feet, rest.ends)
    at, stiffness = at[~complete[at]], resting.stiffness(rest)[~complete[at]]
    supports, origin = structure.supports.copy(), structure.support_origin.copy()
    np.maximum.at(supports, stops.node[at], stiffness)
    origin[stops.node[at]] = np.where(rest.shown[at], Origin.FORCES, Origin.ASSUMED)
    doubtful = tuple(resting.bearing(stop) for stop in rest.doubtful.tolist() if not complete[stop])
    return replace(structure, supports=supports, support_origin=origin, contradicted=doubtful)
