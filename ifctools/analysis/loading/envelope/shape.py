"""The shape of a building, from its steel: a rectangular plan, under a roof of one cross-section.

The building's axes are u across the ridge, v along it, and z.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.analysis.loading.envelope.faces import SQUARE, Face, Slope, Steel, roof_face, wall_face
from ifctools.analysis.loading.load_set import LoadSet
from ifctools.analysis.loading.panels import Plane
from ifctools.analysis.loading.tributary import OVERHANG, Carriers
from ifctools.model.bodies import Bodies
from ifctools.project.analysis import Building
from ifctools.structure.modelling.places import M

STRAIGHT = 120.0  # mm by which a slope may leave its line
SHORTEST = 600.0  # mm in plan, of a slope
STEP = 300.0  # mm: the lowest step or parapet
STEEPEST = 0.97  # the rise of a rafter; a member with more is a column
Side = tuple[int, int]  # the axis of its outward normal, and 0 or 1 for the low or the high end of that
SIDES: tuple[Side, ...] = (0, 0), (0, 1), (1, 0), (1, 1)


class NotCovered(Exception):
    """Its text says what about the building the tables do not cover."""


@dataclass(frozen=True)
class Shape:
    axes: Floats  # rows of u, v and z, in the world
    steel: Steel
    box: Floats  # rows of the lowest and the highest u, v and z
    slopes: list[Slope]
    roofs: list[Face]  # of each slope
    stated: Building
    cladding: Floats  # the corners of the model's walls and upright sheeting

    @property
    def steps(self) -> list[int]:
        """The slopes after which the roof jumps."""
        return [i for i, (a, b) in enumerate(pairwise(self.slopes)) if abs(a.z2 - b.z1) > STEP]

    @cached_property
    def columns(self) -> Floats:
        """Their ends."""
        ends = self.steel.carriers.ends
        return ends[_rise(ends) > STEEPEST].reshape(-1, 3)

    @cached_property
    def skyline(self) -> Floats:
        """Rows of u and z, on the outside of the steel."""
        pairs = zip(self.slopes, self.roofs, strict=True)
        return np.reshape([np.add(s, (0, face.front / face.plane.normal[2]) * 2) for s, face in pairs], (-1, 2))

    def _at_side(self, points: Floats, side: Side) -> Floats:
        return points[np.abs(points[:, side[0]] - self.box[side[1], side[0]]) < OVERHANG]

    @cached_property
    def parapets(self) -> dict[Side, float]:
        """Their heights, from the columns and the modelled walls that rise above the roof."""
        if self.stated.parapet_m is not None:
            return dict.fromkeys(SIDES, self.stated.parapet_m * M)
        heights = {}
        for side in SIDES:
            points = self._at_side(np.vstack([self.columns, self.cladding]), side)
            above = points[:, 2] - np.interp(points[:, 0], *self.skyline.T)
            raised = points[above > STEP, 1 - side[0]]
            along = len(raised) and np.ptp(raised) > np.ptp(self.box[:, 1 - side[0]]) / 2
            heights[side] = float(np.median(above[above > STEP])) if along else 0.0
        return heights

    def is_clad(self, side: Side) -> bool:
        """Whether the model shows a wall there."""
        along = self._at_side(self.cladding, side)[:, 1 - side[0]]
        return self.walls[side].framed or bool(len(along) and np.ptp(along) > np.ptp(self.box[:, 1 - side[0]]) / 2)

    @cached_property
    def walls(self) -> dict[Side, Face]:
        """Up to the roof. The first axis of each is u or v, and the second z. There are none without columns."""
        purlins = [face.panel.carriers.members for face in self.roofs if face.framed]
        taken = np.isin(self.steel.carriers.members, np.concatenate([[], *purlins]))
        carried_by = {"vertical": 0, "horizontal": 1, None: None}[self.stated.wall_span]
        walls = {}
        for axis, end in SIDES if len(self.columns) else ():
            unit, (start, stop), ground = np.eye(3), self.box[:, 1 - axis], self.box[0, 2]
            plane = Plane(
                unit[axis] * self.box[end, axis], np.array([unit[1 - axis], unit[2], unit[axis] * (2 * end - 1)])
            )
            top = self.skyline if axis else [(start, self.skyline[-end, 1]), (stop, self.skyline[-end, 1])]
            region = shapely.Polygon([(stop, ground), (start, ground), *top]).buffer(0)
            walls[axis, end] = wall_face(self.steel, plane, region, taken, carried_by)
        return walls

    def towards(self, axis: int, sense: int) -> str:
        """The world's axis that is nearest to one of its own, such as "+X"."""
        way = self.axes[axis] * sense
        nearest = int(np.abs(self.axes[0]).argmax()) ^ axis
        return "-+"[int(way[nearest] > 0)] + "XY"[nearest]


def shape_of(loads: LoadSet, stated: Building, bends: dict[int, bool]) -> Shape:
    """Raises NotCovered. `bends` has the members that make the building, and whether each can take a load across."""
    own = loads.in_space(sorted(bends))
    shapes = [shape for axes in _axes(own) if (shape := _shape(loads, own, axes, stated, bends))]
    if not shapes:
        raise NotCovered("its steel does not form a rectangular plan under a roof of one cross-section")
    return max(shapes, key=lambda shape: (sum(len(face.panel.carriers) for face in shape.roofs), -len(shape.roofs)))


def _rise(ends: Floats) -> Floats:
    runs = ends[:, 1] - ends[:, 0]
    return np.abs(runs[:, 2]) / np.linalg.norm(runs, axis=1)


def _axes(own: Carriers) -> Iterator[Floats]:
    """The direction that most of the steel follows in plan, and the one across it."""
    runs = own.runs @ (1, 1j)
    if not np.abs(runs).any():
        return
    degree = np.round(np.angle(runs, deg=True)).astype(np.int64) % 90
    common = runs[(degree == np.bincount(degree, np.abs(runs)).argmax()) & (runs != 0)]
    first = np.angle((common**4 / np.abs(common) ** 3).sum()) / 4
    for angle in (first, first + np.pi / 2):
        yield np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


def _shape(loads: LoadSet, own: Carriers, axes: Floats, stated: Building, bends: dict[int, bool]) -> Shape | None:
    model, members = loads.places.model, own.members.tolist()
    bodies, ends = Bodies.of([model.members[i] for i in members]), own.ends @ axes.T
    y, z = (bodies.y * bodies.half[:, :1]) @ axes.T, (bodies.z * bodies.half[:, 1:]) @ axes.T
    steel = Steel(Carriers(own.members, ends, own.x), y, z, np.array([bends[i] for i in members]))
    box = np.array([ends.min(axis=(0, 1)), ends.max(axis=(0, 1))])
    slopes = _cross_section(ends, box) if np.ptp(box[:, :2], axis=0).min() > OVERHANG else []
    carried_by = None if stated.roof_span is None else int(np.abs(axes[:2, "xy".index(stated.roof_span)]).argmin())
    roofs = [roof_face(steel, s, shapely.box(s.u1, box[0, 1], s.u2, box[1, 1]), carried_by) for s in slopes]
    if not roofs or None in roofs:
        return None
    upright = [
        block.corners
        for element in model.building
        for block in element.blocks
        if element.kind == "wall" or (element.kind == "sheeting" and abs(block.frame.z[2]) < 1 - STEEPEST)
    ]
    cladding = np.vstack([np.zeros((0, 3)), *upright]) @ axes.T
    return Shape(axes, steel, box, slopes, [face for face in roofs if face], stated, cladding)


def _cross_section(ends: Floats, box: Floats) -> list[Slope]:
    """The upper line of the members that run across the building. Those of the gables count only if there are no
    others, as they may be the rails of a parapet."""
    runs = np.abs(ends[:, 1] - ends[:, 0])
    across = (runs[:, 0] > SQUARE * np.hypot(*runs[:, :2].T)) & (_rise(ends) < STEEPEST)
    inner = across & (np.abs(ends[:, :1, 1] - box[:, 1]).min(axis=1) > OVERHANG)
    lines = np.unique(ends[inner if inner.any() else across][:, :, ::2].round(4), axis=0)
    (u1, z1), (u2, z2), points = lines[:, 0].T, lines[:, 1].T, []
    for a, b in pairwise(np.unique(lines[:, :, 0]).tolist()):
        over = (np.minimum(u1, u2) <= a) & (np.maximum(u1, u2) >= b)
        if over.any():
            heights = z1[over] + (z2 - z1)[over] * (np.array([[a], [b]]) - u1[over]) / (u2 - u1)[over]
            top = heights[:, heights.sum(axis=0).argmax()]
            points.append(Slope(a, top[0], b, top[1]))
    return _joined(_without_notches(points), box)


def _without_notches(pieces: list[Slope]) -> list[Slope]:
    """Where rafters stop short of each other, a lower member shows between them."""
    runs: list[list[Slope]] = []
    for piece in pieces:
        if runs and abs(runs[-1][-1].z2 - piece.z1) < STRAIGHT:
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return [piece for run in runs if run[-1].u2 - run[0].u1 > SHORTEST for piece in run]


def _joined(pieces: list[Slope], box: Floats) -> list[Slope]:
    """Straight slopes that reach each other, and both sides of the building."""
    if not pieces:
        return []
    corners = shapely.get_coordinates(shapely.LineString(np.reshape(pieces, (-1, 2))).simplify(STRAIGHT)).tolist()
    slopes = [Slope(*a, *b) for a, b in pairwise(corners) if b[0] - a[0] > SHORTEST]
    bounds = [box[0, 0], *((a.u2 + b.u1) / 2 for a, b in pairwise(slopes)), box[1, 0]]
    return [Slope(a, s.at(a), b, s.at(b)) for s, (a, b) in zip(slopes, pairwise(bounds), strict=False)]
