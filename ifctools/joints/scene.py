"""Spatial indexes of the parts and members, and what they hold around one member end."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.core.grouping import grouped
from ifctools.geometry.vectors import row_dot
from ifctools.joints.face import PARALLEL, SIDES, Face, Surface, Tip, surfaces
from ifctools.model.bodies import Bodies
from ifctools.model.elements import AnchorPart, BoltGroup, CleatPart, Member, Part, PlatePart, Weld

_STEP = 400.0  # mm between the indexed points of a member
_LARGEST_PLATE = 2500.0  # mm from its centre: a larger one is a deck or a wall
_BOLT_SLACK = 40.0  # mm by which a bolt may miss a ply along its axis; exporters differ in where they insert it
USUAL_BOLT = 100.0  # mm long, if the model does not say
_BOLT_REACH = 250.0  # mm beyond a plate within which a point on one of its bolts may lie
_NEIGHBOURHOOD = 1000.0  # mm from a member's end, besides half its depth, to the axis of a member that it may meet
_SHORTEST, _LONGEST = 1.0, 1e6  # mm: the length of any other member is a fault of the model
HARDWARE = ("nut", "washer")
_BOX = np.array([(0, 1), (2, 1), (2, 3), (0, 3)])


class Fastener(NamedTuple):
    group: BoltGroup
    position: Floats


@dataclass(frozen=True, slots=True)
class Piece:
    """A part in the coordinates of a face. `axis` is the normal of a plate, or the length of a cleat."""

    part: Part
    low: Sequence[float]
    high: Sequence[float]
    axis: Sequence[float]
    corners: Floats

    def middle(self, k: int) -> float:
        return (self.low[k] + self.high[k]) / 2

    def is_plate(self, k: int) -> bool:
        """Whether it is a plate whose normal is this axis."""
        return isinstance(self.part, PlatePart) and abs(self.axis[k]) > PARALLEL

    def overlaps(self, low: Sequence[float], high: Sequence[float]) -> bool:
        return all(a < d and c < b for a, b, c, d in zip(self.low, self.high, low, high, strict=True))


def is_usable(member: Member) -> bool:
    return member.section is not None and _SHORTEST < member.length < _LONGEST


def corners_of(part: Part) -> Floats:
    """Of a plate's mid-plane, or of the box around a cleat."""
    if isinstance(part, PlatePart):
        (a, b, c), (u, v, w) = part.normal, part.u_axis
        return part.centre + np.array(part.outline) @ (part.u_axis, (b * w - c * v, c * u - a * w, a * v - b * u))
    if isinstance(part, CleatPart) and part.piece.section:
        piece, outline = part.piece, np.array(part.piece.section.outline[0]) * part.piece.pose
        box = np.concatenate([outline.min(axis=0), outline.max(axis=0)])[_BOX] @ piece.axes[1:]
        return np.concatenate([box + piece.start, box + piece.end])
    return np.array([part.centre])


def _is_fixing(part: Part) -> bool:
    """Anchors, holes, nuts and washers."""
    return part.holes_only if isinstance(part, BoltGroup) else isinstance(part, AnchorPart) or part.role in HARDWARE


class _Points:
    """Finds the owners of the points near a place."""

    def __init__(self, points: Floats, owners: Ints) -> None:
        from scipy.spatial import cKDTree

        finite = np.isfinite(points).all(axis=1)
        self.tree, self.owners = cKDTree(points[finite], balanced_tree=False), owners[finite]

    def near(self, point: Floats, radius: float) -> list[int]:
        return sorted(set(self.owners[self.tree.query_ball_point(point, radius)].tolist()))


class Scene:
    """Groups that are only holes are among the `fixings`, and never among the `bolts`."""

    def __init__(self, members: Sequence[Member], parts: Sequence[Part]) -> None:
        self.members = list(filter(is_usable, members))
        groups = [part for part in parts if isinstance(part, BoltGroup) and not part.holes_only]
        self.bolts = [Fastener(g, np.array(at)) for g in groups for at in g.positions if np.isfinite(at).all()]
        self.solids = [p for p in parts if isinstance(p, PlatePart | CleatPart | Weld) or p.role == "fitting"]
        self.fixings = list(filter(_is_fixing, parts))
        self.corners = [corners_of(part) for part in self.solids]
        self.welds_of = grouped((other, part) for part in parts if isinstance(part, Weld) for other in part.related)

    @cached_property
    def _bolt_index(self) -> _Points:
        return _Points(np.array([bolt.position for bolt in self.bolts]).reshape(-1, 3), np.arange(len(self.bolts)))

    @cached_property
    def solid_index(self) -> _Points:
        centres = np.array([part.centre for part in self.solids]).reshape(-1, 3)
        owners = np.arange(len(self.solids))
        counts = [len(corners) for corners in self.corners]
        return _Points(np.concatenate([centres, *self.corners]), np.append(owners, np.repeat(owners, counts)))

    @cached_property
    def member_index(self) -> _Points:
        bodies = Bodies.of(self.members)
        count = np.ceil(bodies.length / _STEP).astype(np.int64) + 1
        owners = np.repeat(np.arange(len(count)), count)
        number = np.arange(len(owners)) - np.repeat(np.cumsum(count) - count, count)
        return _Points(bodies.point(owners, number * (bodies.length / (count - 1))[owners]), owners)

    @cached_property
    def _fixing_index(self) -> _Points:
        return _Points(np.array([part.centre for part in self.fixings]).reshape(-1, 3), np.arange(len(self.fixings)))

    def fixings_near(self, point: Floats, radius: float) -> list[Part]:
        return [self.fixings[i] for i in self._fixing_index.near(point, radius)]

    def tips_at_parts(self) -> list[Tip]:
        """The member ends that have a plate, a cleat or a weld nearby."""
        if not (self.solids and self.members):
            return []
        points = np.array([(member.start, member.end) for member in self.members]).reshape(-1, 3)
        distances = self.solid_index.tree.query(points)[0].tolist()
        tips = (Tip(member, side) for member in self.members for side in SIDES)
        return [tip for tip, distance in zip(tips, distances, strict=True) if distance < reach(tip)]

    def bolts_near(self, point: Floats, radius: float) -> list[Fastener]:
        return [self.bolts[i] for i in self._bolt_index.near(point, radius)]

    @cached_property
    def bolts_through(self) -> dict[str, list[Fastener]]:
        """By the id of each plate that has any: the nearest bolt on each axis that pierces it."""
        plates = [p for p in self.solids if isinstance(p, PlatePart) and np.isfinite(p.centre).all()]
        if not (plates and self.bolts):
            return {}
        found: dict[str, list[Fastener]] = defaultdict(list)
        taken: dict[int, list[complex]] = defaultdict(list)
        for plate, bolt, at in self._piercings(plates):
            if all(abs(at - other) > self.bolts[bolt].group.diameter / 2 for other in taken[plate]):
                taken[plate].append(at)
                found[plates[plate].id].append(self.bolts[bolt])
        return dict(found)

    def _piercings(self, plates: Sequence[PlatePart]) -> Iterator[tuple[int, int, complex]]:
        """The numbers of a plate and of a bolt, and the place on the plate. Bolts nearest their plate come first."""
        centre, normal, u = (np.array([getattr(p, key) for p in plates]) for key in ("centre", "normal", "u_axis"))
        bounds = np.array([[f(c) for f in (min, max) for c in zip(*p.outline, strict=True)] for p in plates])
        radius = np.hypot(*np.abs(bounds).reshape(-1, 2, 2).max(axis=1).T)
        radius = np.where(radius < _LARGEST_PLATE, radius + _BOLT_REACH, 0.0)
        near = self._bolt_index.tree.query_ball_point(centre, radius)
        i, j = np.repeat(np.arange(len(near)), list(map(len, near))), np.fromiter(chain.from_iterable(near), np.int64)
        groups = [bolt.group for bolt in self.bolts]
        direction, drawn = np.array([g.direction for g in groups]), np.array([g.drawn for g in groups])
        extent = np.array([g.length or USUAL_BOLT for g in groups]) / np.where(drawn, 2, 1) + _BOLT_SLACK
        offset = self._bolt_index.tree.data[j] - centre[i]
        lengthwise = np.abs(row_dot(offset, normal[i]))
        place = np.column_stack([row_dot(offset, u[i]), row_dot(offset, np.cross(normal, u)[i])])
        pierces = (np.abs(row_dot(direction[j], normal[i])) > PARALLEL) | ~drawn[j]
        pierces &= lengthwise < extent[j] + np.array([p.thickness for p in plates])[i] / 2
        pierces &= ((place > bounds[i, :2]) & (place < bounds[i, 2:])).all(axis=1)
        order = np.flatnonzero(pierces)[np.argsort(lengthwise[pierces], kind="stable")]
        return zip(i[order].tolist(), j[order].tolist(), (place[order] @ (1, 1j)).tolist(), strict=True)


def reach(tip: Tip) -> float:
    """How far from a member's end the parts of its joint are looked for."""
    return 1.2 * tip.section.h + 450


class Site:
    """The surroundings of one member end."""

    def __init__(self, scene: Scene, tip: Tip) -> None:
        self.scene, self.tip = scene, tip
        self._near = scene.solid_index.near(tip.point, reach(tip)) if scene.solids else []
        self.parts = [scene.solids[i] for i in self._near]
        self._pieces: dict[Face, list[Piece]] = {}

    @cached_property
    def plates(self) -> list[PlatePart]:
        return [part for part in self.parts if isinstance(part, PlatePart)]

    @cached_property
    def bolted_plates(self) -> list[PlatePart]:
        return [plate for plate in self.plates if plate.id in self.scene.bolts_through]

    @cached_property
    def members(self) -> list[Member]:
        found = self.scene.member_index.near(self.tip.point, self.tip.section.h / 2 + _NEIGHBOURHOOD)
        return [self.scene.members[i] for i in found if self.scene.members[i] is not self.tip.member]

    def tips(self) -> Iterator[Tip]:
        """The nearer end of each other member."""
        here = self.tip.point.tolist()
        for member in self.members:
            yield Tip(member, SIDES[math.dist(here, member.end) < math.dist(here, member.start)])

    def surfaces(self, toward: Floats, cosine: float = PARALLEL) -> list[Surface]:
        return [surface for member in self.members for surface in surfaces(member, toward, cosine)]

    def pieces(self, face: Face) -> list[Piece]:
        if face not in self._pieces:
            self._pieces[face] = self._in_face(face) if self.parts else []
        return self._pieces[face]

    def piece(self, face: Face, part: Part) -> Piece:
        return next(piece for piece in self.pieces(face) if piece.part is part)

    def _in_face(self, face: Face) -> list[Piece]:
        outlines = [self.scene.corners[i] for i in self._near]
        corners = face.local(np.concatenate(outlines))
        ends = np.cumsum([len(outline) for outline in outlines])
        starts = np.append(0, ends[:-1])
        axes = np.array([_axis(part) for part in self.parts]) @ face.axes.T
        half = np.abs(axes) * [[part.thickness / 2 if isinstance(part, PlatePart) else 0.0] for part in self.parts]
        low, high = np.minimum.reduceat(corners, starts) - half, np.maximum.reduceat(corners, starts) + half
        rows = zip(self.parts, low.tolist(), high.tolist(), axes.tolist(), starts.tolist(), ends.tolist(), strict=True)
        return [Piece(part, a, b, axis, corners[start:end]) for part, a, b, axis, start, end in rows]


def _axis(part: Part) -> Sequence[float]:
    if isinstance(part, PlatePart):
        return part.normal
    return part.piece.axes[0].tolist() if isinstance(part, CleatPart) else (0.0, 0.0, 0.0)
