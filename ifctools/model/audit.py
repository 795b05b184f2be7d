"""Findings about the model as a whole: what is doubled or left hanging."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from checks.core.arrays import Ints
from ifctools.geometry.vectors import row_dot
from ifctools.model.bodies import Bodies
from ifctools.model.connectivity import FIRM, NearMiss
from ifctools.model.elements import Finding
from ifctools.model.labels import count_of, member_labels
from ifctools.model.model import Joint, Model
from ifctools.model.touches import PARALLEL, clearance

MOST_GAPS = 20  # more small gaps than this are the exporter's habit, and get one finding
LONGEST_LAP = 300.0  # parallel members that share no more than this are lapped, not doubled
SAME_LENGTH, SAME_PLACE = 0.98, 20.0  # the share of the length, and mm between the axes, of a duplicate
PART_RADIUS = 350.0  # a plate or bolt this near an end explains the gap there


def no_steel(model: Model) -> Iterator[Finding]:
    if not model.members:
        message = "The model holds no steel members. Export the steel frame with its beams, columns and materials."
        yield Finding("no-steel", message, severity="error")


def unconnected(model: Model) -> Iterator[Finding]:
    joined = {contact.member for joint in model.joints for contact in joint.contacts}
    alone = [member for member in model.members if member.id not in joined]
    if alone and len(model.members) > 1:
        message = (
            f"No other steel member meets {count_of(alone)}. That is right for steel that rests on walls or concrete; "
            "otherwise mend the model. The supports taken for each stand among its assumptions."
        )
        yield Finding("unconnected-member", message, tuple(member.id for member in alone))


def open_ends(model: Model, joints: Sequence[Joint], misses: Sequence[NearMiss]) -> list[NearMiss]:
    """Of the near misses in geometry, those at ends that these joints leave unconnected."""
    joined = {(contact.member, contact.end) for joint in joints for contact in joint.contacts}
    ends = ((model.members[miss.member].id, "end" if miss.end else "start") for miss in misses)
    return [replace(miss, connected=False) for miss, end in zip(misses, ends, strict=True) if end not in joined]


def near_misses(model: Model, misses: Sequence[NearMiss]) -> Iterator[Finding]:
    from scipy.spatial import cKDTree

    centres = np.array([part.centre for part in model.parts]).reshape(-1, 3)
    parts = cKDTree(centres[np.isfinite(centres).all(axis=1)])
    labels = member_labels(model.members)
    seen, bridged = set(), []
    for miss in misses:
        member, other = model.members[miss.member], model.members[miss.other]
        end = member.end if miss.end else member.start
        if frozenset((member.id, other.id)) in seen or parts.query(end)[0] < PART_RADIUS:
            continue
        seen.add(frozenset((member.id, other.id)))
        message = (
            f"The {'end' if miss.end else 'start'} of {labels[miss.member]} stops {miss.gap:.0f} mm from "
            f"{labels[miss.other]}, and is taken as {'' if miss.connected else 'not '}connected to it. "
            "If they are joined, close the gap."
        )
        finding = Finding("near-miss", message, (member.id, other.id))
        if miss.connected and miss.gap <= FIRM:
            bridged.append(finding)
        else:
            yield finding
    if len(bridged) <= MOST_GAPS:
        yield from bridged
    else:
        message = f"{len(bridged):,} ends stop up to {FIRM:.0f} mm short of another member, and are taken as connected."
        elements = tuple(dict.fromkeys(finding.elements[0] for finding in bridged))
        yield Finding("near-miss", f"{message} Look at any that are not ordinary cut-backs.", elements, "note")


def overlaps(model: Model, bodies: Bodies, pairs: tuple[Ints, Ints]) -> Iterator[Finding]:
    """Parallel members that fill the same space."""
    a, b = pairs
    parallel = np.abs(row_dot(bodies.x[a], bodies.x[b])) > np.sqrt(1 - PARALLEL**2)
    a, b = a[parallel], b[parallel]
    ends = [
        row_dot(bodies.point(b, x) - bodies.start[a], bodies.x[a]) for x in (0 * bodies.length[b], bodies.length[b])
    ]
    low, high = np.maximum(np.minimum(*ends), 0), np.minimum(np.maximum(*ends), bodies.length[a])
    middle = bodies.point(a, (low + high) / 2)
    between = bodies.point(b, row_dot(middle - bodies.start[b], bodies.x[b])) - middle
    shared = high - low
    inside = shared > np.minimum(LONGEST_LAP, 0.5 * np.minimum(bodies.length[a], bodies.length[b]))
    for k, axis in enumerate((bodies.y, bodies.z)):
        narrower = np.minimum(bodies.half[a, k], bodies.extent(b, axis[a])[1])
        inside &= clearance(bodies, a, b, between, axis[a]) < -1.2 * narrower
    same = shared > SAME_LENGTH * np.maximum(bodies.length[a], bodies.length[b])
    same &= np.linalg.norm(between, axis=1) < SAME_PLACE
    labels = member_labels(model.members)
    for i in np.flatnonzero(inside):
        first, second = model.members[a[i]], model.members[b[i]]
        how = "lie in the same place" if same[i] else f"overlap for {shared[i] / 1000:.2f} m"
        message = f"{labels[a[i]]} and {labels[b[i]]} {how}, so their steel counts twice. Delete or trim one."
        yield Finding("duplicate-member" if same[i] else "overlapping-members", message, (first.id, second.id))
