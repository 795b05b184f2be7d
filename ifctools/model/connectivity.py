"""Find the joints of a physical model from its geometry. docs/connections.md gives the tolerances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.geometry.vectors import NEARLY_PLUMB, row_dot
from ifctools.model.bodies import Bodies
from ifctools.model.elements import Member
from ifctools.model.model import Contact, Joint
from ifctools.model.touches import REACH, Touches, find_touches

CLOSE = 40.0  # clear gaps, in mm: ordinary fit-up
FIRM = 100.0  # still relied on for restraint
LOOSE = 250.0  # connected if the end meets nothing closer
NEAR = 400.0  # still reported as a near miss
NODE_SIZE = 600.0  # how far apart a brace may cross the axes of a beam and a column that it joins
SQUARE = 0.97  # sine of the angle above which an end is not a brace on a gusset
ACUTE = 0.26  # and below which it is not either
THICKEST_ROD = 50.0
FLATTEST_BRACE = 0.3  # rise (17°): what is flatter is a rafter


@dataclass(frozen=True, slots=True)
class NearMiss:
    """An end that stops short of another member."""

    member: int
    end: int
    other: int
    gap: float
    connected: bool


def connect(
    members: Sequence[Member], bodies: Bodies, pairs: tuple[Ints, Ints]
) -> tuple[tuple[Joint, ...], list[NearMiss]]:
    """`pairs` are those within REACH of each other. Joints are numbered by height, then Y, then X."""
    touches = find_touches(bodies, pairs, _overrun(members, bodies))
    touches = touches[_plausible(touches, members, bodies)]
    distance = touches.distance
    close = distance <= CLOSE
    best = _best_for_open_ends(touches, close, len(members))
    gusset = (touches.sine < SQUARE) & (touches.sine > ACUTE) & (touches.miss <= CLOSE) & _slight(touches, members)
    bridged = best.any(axis=1) & (gusset | ((distance <= LOOSE) & (touches.miss <= FIRM)))
    keep = close | bridged
    keep |= _at_the_same_node(touches, keep, len(members), np.where(gusset, NODE_SIZE, FIRM)) & (touches.miss <= CLOSE)
    second = np.zeros_like(keep)
    while len(found := _second_paths(touches[keep], bodies)):
        found = np.flatnonzero(keep)[found]
        keep[found], second[found] = False, True
    rows, sides = np.nonzero(best & (~gusset & ~second & (distance <= NEAR))[:, None])
    ends = (touches.member[rows, sides], touches.end[rows, sides], touches.member[rows, 1 - sides])
    misses = list(map(NearMiss, *(column.tolist() for column in (*ends, distance[rows], bridged[rows]))))
    return _joints(touches[keep], (gusset | (distance <= FIRM))[keep], members, bodies), misses


def _overrun(members: Sequence[Member], bodies: Bodies) -> Floats:
    overrun = np.zeros((len(members), 2))
    for i, member in enumerate(members):
        if member.system_line and member.form in ("straight", "tapered"):
            x = (np.array(member.system_line) - bodies.start[i]) @ bodies.x[i]
            overrun[i] = -x.min(), x.max() - bodies.length[i]
    return np.clip(np.nan_to_num(overrun), 0.0, REACH)


def _plausible(touches: Touches, members: Sequence[Member], bodies: Bodies) -> Bools:
    """Leave out bracing that only crosses, and touches on the chord of a member that is not straight."""
    shapes = np.array([s.shape if (s := m.drawn_section or m.section) else "" for m in members], dtype=str)
    rod = np.isin(shapes, ("round", "flat")) & (bodies.half.min(axis=1, initial=np.inf) < THICKEST_ROD / 2)
    slope = np.abs(bodies.x[:, 2])
    brace = np.array([m.ifc_class == "IfcMember" for m in members], dtype=bool)
    brace |= (shapes == "angle") | ((slope > FLATTEST_BRACE) & (slope < NEARLY_PLUMB))
    bent = np.array([m.form in ("curved", "cranked") for m in members], dtype=bool)
    inside = touches.end < 0
    crossing = inside.all(axis=1) & (rod[touches.member].any(axis=1) | brace[touches.member].all(axis=1))
    return ~crossing & ~(inside & bent[touches.member]).any(axis=1) & ~_apart_on_one_element(touches, members)


def _apart_on_one_element(touches: Touches, members: Sequence[Member]) -> Bools:
    """Of the lengths of a bent element, only those that follow each other meet, and the two that close a ring."""
    apart = np.zeros(len(touches.member), dtype=bool)
    divided = np.array([m.length_of is not None for m in members], dtype=bool)
    for row in np.flatnonzero(divided[touches.member].all(axis=1)).tolist():
        a, b = (members[i] for i in touches.member[row])
        apart[row] = a.element_id == b.element_id and min(math.dist(a.end, b.start), math.dist(b.end, a.start)) > CLOSE
    return apart


def _slight(touches: Touches, members: Sequence[Member]) -> Bools:
    """Whether the member with the gap is no heavier than what it points at, as a brace is."""
    area = np.array([s.A if (s := m.drawn_section or m.section) else np.nan for m in members])[touches.member]
    with_gap = touches.gap.argmax(axis=1)
    rows = np.arange(len(area))
    return ~(area[rows, with_gap] > 1.5 * area[rows, 1 - with_gap]) & (touches.gap.min(axis=1) <= CLOSE)


def _best_for_open_ends(touches: Touches, close: Bools, count: int) -> Bools:
    """For each end that has nothing close, mark the nearest touch whose gap is its own. Two columns."""
    slot = touches.member * 2 + touches.end
    is_end = touches.end >= 0
    met = np.zeros(2 * count, dtype=bool)
    met[slot[is_end & close[:, None]]] = True
    own = touches.gap >= touches.gap[:, ::-1]
    rows, sides = np.nonzero(is_end & own & ~met[slot] & ~close[:, None])
    # Prefer what the end points at squarely over what it merely passes.
    order = np.lexsort((touches.gap.sum(axis=1)[rows] + 3 * touches.miss[rows], slot[rows, sides]))
    first = order[np.unique(slot[rows, sides][order], return_index=True)[1]]
    best = np.zeros_like(is_end)
    best[rows[first], sides[first]] = True
    return best


def _at_the_same_node(touches: Touches, kept: Bools, count: int, within: Floats) -> Bools:
    """An end that meets one member at a node also meets the others there, though it stops short of them."""
    is_end = (touches.end >= 0) & kept[:, None]
    slot = touches.member * 2 + touches.end
    node = np.full(2 * count, np.nan)
    outward = touches.x * (2 * touches.end - 1)
    np.fmax.at(node, slot[is_end], outward[is_end])
    with_gap = (touches.gap > CLOSE) & (touches.end >= 0)
    return (with_gap & (np.abs(outward - node[slot]) < within[:, None])).any(axis=1)


def _slots(member: Ints, end: Ints, x: Floats, footprint: Floats) -> Ints:
    """Number the places on members. An end is one place, and so are touches whose footprints overlap."""
    order = np.lexsort((x, end, member))
    member, end, x, footprint = member[order], end[order], x[order], footprint[order]
    new = np.ones(len(order), dtype=bool)
    separate = np.diff(x) > np.maximum(np.maximum(footprint[1:], footprint[:-1]), FIRM)
    new[1:] = (np.diff(member) != 0) | (np.diff(end) != 0) | ((end[1:] < 0) & separate)
    slots = np.empty(len(order), dtype=np.int64)
    slots[order] = np.cumsum(new) - 1
    return slots


def _joint_of(touches: Touches) -> Ints:
    """A number for each touch, shared by those that have a place on a member in common."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    slots = _slots(touches.member.ravel(), touches.end.ravel(), touches.x.ravel(), touches.footprint.ravel())
    links = coo_array((np.ones(len(slots) // 2), (slots[0::2], slots[1::2])), shape=(slots.max(initial=0) + 1,) * 2)
    return connected_components(links, directed=False)[1][slots[0::2]].astype(np.int64)


def _second_paths(touches: Touches, bodies: Bodies) -> Ints:
    """Two members that touch meet once. Of each other joint that holds both, the loosest touch with a third member.

    Among equals the third member stays on the flatter of the two, as a purlin does on its rafter. A knee brace or
    a stay makes a true triangle: it ends in both joints, or ends on a heavier member.
    """
    from scipy.sparse import csr_array

    joint, (a, b) = _joint_of(touches), touches.member.T
    if not len(joint):
        return joint
    present = csr_array((np.ones(2 * len(joint)), (touches.member.ravel(), joint.repeat(2))))
    shared = present[a].multiply(present[b]).tocoo()
    elsewhere, size = shared.col != joint[shared.row], bodies.half.prod(axis=1)
    loosest: dict[int, int] = {}
    for pair, other in zip(shared.row[elsewhere].tolist(), shared.col[elsewhere].tolist(), strict=True):
        rows = np.flatnonzero(joint == other)
        members = touches.member[rows]
        row, side = np.nonzero(np.isin(members, touches.member[pair]))
        own, third = members[row, side], members[row, 1 - side]
        knee = np.isin(own, touches.member[pair][touches.end[pair] >= 0]) | (size[own] < size[third])
        if not (knee & (touches.end[rows[row], side] >= 0)).any():
            links = (third[:, None] == members.ravel()).sum(axis=1) > 1
            order = np.lexsort((np.abs(bodies.x[own, 2]), touches.distance[rows[row]].round(), links))
            loosest[other] = rows[row[order[-1]]]
    return np.array([*loosest.values()], dtype=np.int64)


def _joints(touches: Touches, firm: Bools, members: Sequence[Member], bodies: Bodies) -> tuple[Joint, ...]:
    if not len(firm):
        return ()
    member, end, x = touches.member.ravel(), touches.end.ravel(), touches.x.ravel()
    joint = _joint_of(touches).repeat(2)
    positions = _positions(joint, member, end, x, np.repeat(touches.sine, 2), bodies)

    # One contact for each member of a joint: as an end if it is one, with its narrowest gap.
    gap, firm = np.repeat(touches.distance, 2), np.repeat(firm, 2)
    order = np.lexsort((gap, ~firm, end < 0, member, joint))
    order = order[np.unique((joint * len(members) + member)[order], return_index=True)[1]]
    joint, member = joint[order], member[order]
    along = row_dot(positions[joint] - bodies.start[member], bodies.x[member])
    contacts: list[list[Contact]] = [[] for _ in positions]
    columns = (joint, member, along, end[order], gap[order], firm[order])
    for j, i, at, side, clear, holds in zip(*(column.tolist() for column in columns), strict=True):
        contacts[j].append(Contact(members[i].id, at, None if side < 0 else "end" if side else "start", clear, holds))
    ranking = np.lexsort(np.round((positions - positions.min(axis=0)) / 10).T).tolist()
    places = positions.tolist()
    return tuple(Joint(f"J{n + 1}", tuple(places[j]), tuple(contacts[j])) for n, j in enumerate(ranking))


def _positions(joint: Ints, member: Ints, end: Ints, x: Floats, sine: Floats, bodies: Bodies) -> Floats:
    """The mean of a joint's touches, moved onto the axis of its column or of the largest member that runs through."""
    weight = sine**2 + 1e-3  # a shallow crossing fixes the node poorly
    points = bodies.point(member, x) * weight[:, None]
    mean = np.column_stack([np.bincount(joint, c) for c in points.T]) / np.bincount(joint, weight)[:, None]
    upright, through = np.abs(bodies.x[member, 2]) > NEARLY_PLUMB, end < 0
    order = np.lexsort((-bodies.half[member].prod(axis=1), ~through, ~upright, joint))
    first = order[np.unique(joint[order], return_index=True)[1]]
    host = member[first]
    on_axis = bodies.point(host, row_dot(mean - bodies.start[host], bodies.x[host]))
    return np.where((upright | through)[first, None], on_axis, mean)
