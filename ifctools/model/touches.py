"""Where two members come close: the places on both, and the clear gap between their bodies."""

from dataclasses import dataclass, fields

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from ifctools.geometry.vectors import row_dot
from ifctools.model.bodies import Bodies

REACH = 700.0  # the widest gap that is looked at: a brace on a large gusset
END_ZONE = 60.0  # a member that sticks out no more than this past its neighbour ends there
IN_LINE = 0.26  # sine of the angle below which two ends are tested as a splice
END_TO_END = 0.9  # cosine (26°) within which one member carries on from another
PARALLEL = 0.05


@dataclass(frozen=True, slots=True)
class Touches:
    """One row per pair. Arrays with two columns hold a value for each of the two members."""

    member: Ints
    x: Floats  # of the node
    end: Ints  # 0 at the start, 1 at the end, -1 where the member runs through
    gap: Floats  # along the member, from its end to the other's body
    footprint: Floats  # half the length of the member that the other one covers
    miss: Floats  # one column: the clear distance sideways
    sine: Floats  # one column: of the angle between them

    def __getitem__(self, rows: Bools | Ints) -> "Touches":
        return Touches(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __add__(self, other: "Touches") -> "Touches":
        return Touches(*(np.concatenate([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)))

    @property
    def distance(self) -> Floats:
        return np.maximum(self.gap.max(axis=1, initial=0.0), self.miss)


def find_touches(bodies: Bodies, pairs: tuple[Ints, Ints], overrun: Floats) -> Touches:
    """`overrun` is how far the exporter's own axis runs past each member's start and end."""
    a, b = pairs
    sine = np.linalg.norm(np.cross(bodies.x[a], bodies.x[b]), axis=1)
    shallow = np.flatnonzero(sine < IN_LINE)
    splices, facing = _end_to_end(bodies, a[shallow], b[shallow], sine[shallow], overrun)
    angled = sine >= PARALLEL
    angled[shallow[facing]] = False
    touches = splices[facing] + _at_an_angle(bodies, a[angled], b[angled], sine[angled], overrun)
    return touches[touches.distance <= REACH]


def clearance(bodies: Bodies, a: Ints, b: Ints, between: Floats, direction: Floats, x: Floats | None = None) -> Floats:
    """The clear distance along a direction between two sections that lie `between` apart; negative if they overlap.

    `x` has the place on each of the two, for members that taper.
    """
    on_a, on_b = (None, None) if x is None else x.T
    (middle_a, half_a), (middle_b, half_b) = bodies.extent(a, direction, on_a), bodies.extent(b, direction, on_b)
    return np.abs(row_dot(between, direction) + middle_b - middle_a) - half_a - half_b


def _end_to_end(bodies: Bodies, a: Ints, b: Ints, sine: Floats, overrun: Floats) -> tuple[Touches, Bools]:
    towards = bodies.point(b, bodies.length[b] / 2) - bodies.point(a, bodies.length[a] / 2)
    end_a = (row_dot(towards, bodies.x[a]) > 0).astype(np.int64)
    end_b = (row_dot(towards, bodies.x[b]) < 0).astype(np.int64)
    out_a, out_b = 2 * end_a - 1, 2 * end_b - 1
    at_a, at_b = end_a * bodies.length[a], end_b * bodies.length[b]
    between = bodies.point(b, at_b) - bodies.point(a, at_a)
    along = row_dot(between, bodies.x[a]) * out_a
    miss = np.maximum(*(clearance(bodies, a, b, between, axis[a]) for axis in (bodies.y, bodies.z)))
    lap = np.minimum(300.0, np.minimum(bodies.length[a], bodies.length[b]) / 3)
    # Sections that only lie side by side do not splice: one centroid must be about within the other section.
    aside = np.linalg.norm(between - (along * out_a)[:, None] * bodies.x[a], axis=1)
    girth = np.linalg.norm(bodies.half, axis=1)
    facing = (along > -lap) & (along < REACH) & (aside < np.maximum(girth[a], girth[b]) + END_ZONE)
    facing &= row_dot(bodies.x[a], bodies.x[b]) * out_a * out_b < 0
    gap = np.maximum(along - overrun[a, end_a] - overrun[b, end_b], 0.0)
    touches = Touches(
        member=np.column_stack([a, b]),
        x=np.column_stack([at_a + out_a * along / 2, at_b + out_b * along / 2]),
        end=np.column_stack([end_a, end_b]),
        gap=np.column_stack([gap, gap]),
        footprint=np.zeros((len(a), 2)),
        miss=np.maximum(miss, 0.0),
        sine=sine,
    )
    return touches, facing


def _width(bodies: Bodies, own: Ints, x: Floats, normal: Floats, other: Ints) -> Floats:
    """From a member's axis to its farther face, in the plane of the two. Of a taper, to that toward the other."""
    across = np.cross(normal, bodies.x[own])
    middle, half = bodies.extent(own, across, x)
    if not bodies.tapers:
        return half + np.abs(middle)
    side = np.sign(row_dot(bodies.point(other, bodies.length[other] / 2) - bodies.start[own], across))
    return half + np.where(np.isin(own, list(bodies.tapers)), side * middle, np.abs(middle))


def _at_an_angle(bodies: Bodies, a: Ints, b: Ints, sine: Floats, overrun: Floats) -> Touches:
    """The node is where the two axes pass closest, which may lie past a cut-back end."""
    xa, xb = bodies.x[a], bodies.x[b]
    normal = np.cross(xa, xb) / sine[:, None]
    between = bodies.start[b] - bodies.start[a]
    cosine, on_a, on_b = row_dot(xa, xb), row_dot(between, xa), row_dot(between, xb)
    x = np.column_stack([on_a - cosine * on_b, cosine * on_a - on_b]) / sine[:, None] ** 2
    member = np.column_stack([a, b])
    width = np.column_stack([_width(bodies, member[:, k], x[:, k], normal, member[:, 1 - k]) for k in (0, 1)])
    footprint = width[:, ::-1] / sine[:, None]
    overlap = footprint + width * (np.abs(cosine) / sine)[:, None]  # a square end meets the other with its corner
    length = bodies.length[member]
    nearer = (x > length / 2).astype(np.int64)
    past = np.where(nearer, x - length, -x)
    gap = np.maximum(past - overlap - overrun[member, nearer], 0.0)
    # Two members that both stop short of a shallow crossing are as far apart as their ends, however wide the overlap.
    ends = [bodies.point(member[:, k], nearer[:, k] * length[:, k]) for k in (0, 1)]
    apart = np.abs(row_dot(ends[1] - ends[0], np.cross(normal, xa))) - width.sum(axis=1)
    facing = cosine * (2 * nearer - 1).prod(axis=1) < 0
    lengthwise = np.abs(row_dot(ends[1] - ends[0], xa)) - overrun[member, nearer].sum(axis=1) - width.sum(axis=1)
    apart = np.where(facing, np.maximum(apart, lengthwise), apart)
    short = (past > 0).all(axis=1) & (np.abs(cosine) > END_TO_END)
    miss = np.maximum(clearance(bodies, a, b, between, normal, x), np.where(short, apart, 0.0))
    end = np.where(past > -(np.minimum(footprint, length / 4) + END_ZONE), nearer, -1)
    return Touches(member, x, end, gap, np.minimum(footprint, 400.0), np.maximum(miss, 0.0), sine)
