"""The slabs and the sheeting of the model as floors: each in one plane, with the steel and the walls under it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from checks.core.arrays import Bools, Floats
from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, rule
from ifctools.analysis.loading.load_set import LoadSet
from ifctools.analysis.loading.panels import BOTH_WAYS, Panel, Plane
from ifctools.analysis.loading.tributary import ELSEWHERE, Carriers
from ifctools.analysis.result import Doubt
from ifctools.geometry.vectors import UPRIGHT
from ifctools.model.bodies import Bodies
from ifctools.model.building import REACH, Block, BuildingElement, near_boxes
from ifctools.project.analysis import Span
from ifctools.project.members import NO_RULE, MemberRule

GAP = 60.0  # mm between things that lie on each other
PARALLEL = 0.1  # the sine of the angle between a plane and a member that lies in it
STANDING = 0.2  # a plane whose normal rises less is a wall
COLUMN = 1000.0  # mm: a column is at least this high under a slab, and a beam this near takes the slab in its place
ALIKE = 0.6  # of the length of the members one way: with more the other way, neither are joists
_LABELS = {"x": "One way, along X", "y": "One way, along Y", "z": "One way, vertically", "both": "Both ways"}


class Piece(NamedTuple):
    element: BuildingElement
    block: Block


@dataclass
class Floor:
    """`regions` are the outlines of `pieces`, and `carriers` what lies under them, in the axes of `plane`."""

    plane: Plane
    pieces: list[Piece]
    regions: list[shapely.Geometry]
    carriers: Carriers
    _panels: dict[Span, Panel] = field(default_factory=dict)

    @property
    def steel(self) -> list[int]:
        return self.carriers.members[self.carriers.members != ELSEWHERE].tolist()

    @cached_property
    def _directions(self) -> dict[Span, Floats]:
        """Of the members that carry, by the world axis that is nearest to the span. The closer set stands first."""
        runs = self.carriers.runs @ (1, 1j)
        angle = np.angle((runs**4 / np.maximum(np.abs(runs), 1e-9) ** 3).sum()) / 4
        first, second = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        if self._length(second) > self._length(first):
            first, second = second, first
        across, along = np.abs(np.array([second, first]) @ self.plane.axes[:2])
        along[across.argmax()] = -1
        names: tuple[Span, ...] = "x", "y", "z"
        return {names[across.argmax()]: first, names[along.argmax()]: second}

    def _length(self, direction: Floats) -> float:
        return float(np.linalg.norm(self.carriers.runs[self.carriers.aligned(direction)], axis=1).sum())

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """The likeliest span and, if members run both ways, the one that differs most from it."""
        (first, most), (second, least) = ((name, self._length(way)) for name, way in self._directions.items())
        if least < PARALLEL * most:
            return (first,)
        return (first, second, "both") if least > ALIKE * most else (first, "both", second)

    def panel(self, span: Span | None) -> Panel:
        span = span or self.spans[0]
        if span not in self._panels:
            way = BOTH_WAYS if span == "both" else self._directions.get(span, self._directions[self.spans[0]])
            self._panels[span] = Panel(self.plane, self.carriers, way)
        return self._panels[span]


class Floors:
    """Those that steel carries. An element that a rule skips is none."""

    def __init__(self, loads: LoadSet, rules: Mapping[str, MemberRule]) -> None:
        self.loads, self.rules, model = loads, rules, loads.places.model
        kept = [element for element in model.building if not self.rule_of(element).skip]
        self.pieces = [Piece(element, block) for element in kept for block in element.blocks]
        self._loaded: dict[str, Floor] = {}

    def rule_of(self, element: BuildingElement) -> MemberRule:
        return self.rules.get(element.id, NO_RULE)

    @cached_property
    def bodies(self) -> Bodies:
        return Bodies.of(self.loads.places.model.members)

    @cached_property
    def boxes(self) -> Floats:
        return self.bodies.boxes

    @cached_property
    def upright(self) -> Bools:
        return np.abs(self.bodies.x[:, 2]) > UPRIGHT

    @cached_property
    def near(self) -> dict[Block, list[int]]:
        """The members in the frame that are near each block."""
        i, j = near_boxes([piece.block.box for piece in self.pieces], self.boxes, REACH)
        pairs = zip(i.tolist(), j.tolist(), strict=True)
        return grouped((self.pieces[i].block, j) for i, j in pairs if self.loads.holds(j))

    @cached_property
    def beside(self) -> dict[Block, list[Piece]]:
        boxes = [piece.block.box for piece in self.pieces]
        pairs = zip(*(index.tolist() for index in near_boxes(boxes, boxes, GAP)), strict=True)
        return grouped((self.pieces[i].block, self.pieces[j]) for i, j in pairs if i != j)

    @cached_property
    def all(self) -> list[Floor]:
        flat = [piece for piece in self.pieces if piece.element.kind in ("slab", "sheeting")]
        floors = [self._floor(group) for group in self._coplanar(flat)] if flat else []
        return [floor for floor in floors if floor.steel]

    @cached_property
    def of_block(self) -> dict[Block, Floor]:
        return {piece.block: floor for floor in self.all for piece in floor.pieces}

    @cached_property
    def _of_element(self) -> dict[str, list[tuple[Floor, Piece, shapely.Geometry]]]:
        places = ((floor, *pair) for floor in self.all for pair in zip(floor.pieces, floor.regions, strict=True))
        return grouped((place[1].element.id, place) for place in places)

    def under(self, key: str) -> list[tuple[Floor, Piece, shapely.Geometry]]:
        """The pieces of an element, by its id, each with its floor and its outline there."""
        return self._of_element.get(key, [])

    def panel(self, floor: Floor, element: BuildingElement, span: Span | None = None) -> Panel:
        """For a load on an element. `span` is that of the load's own rule."""
        if span is None:
            self.note_span(floor, element)
        return floor.panel(span or self.rule_of(element).span)

    def note_span(self, floor: Floor, element: BuildingElement) -> None:
        """The element may pass on a load, so it matters which way it spans."""
        if self.rule_of(element).span is None and len(floor.spans) > 1:
            self._loaded[element.id] = floor

    def load(self, case: str, panel: Panel, region: shapely.Geometry, pressure: Floats) -> None:
        shares, lost = panel.spread(region)
        self.loads.surface(case, shares, pressure)
        self.loads.uncarried(case, lost, region.area, float(np.linalg.norm(pressure)))

    def doubts(self) -> Iterator[Doubt]:
        for spans, keys in grouped((floor.spans, key) for key, floor in self._loaded.items()).items():
            text = (
                "the result depends on which way the slabs or the sheeting span, as members run both ways under them. "
                "Give `span` for them in [[members]]"
            )
            answers = tuple(Answer(_LABELS[span], (rule("members", keys, span=span),)) for span in spans)
            prompt = "Which way do the slabs or the sheeting span that have members both ways under them?"
            point = OpenPoint(Code.LOAD_PATH, text, prompt, "span-" + "-".join(spans), answers)
            yield Doubt(point, {key: {"span": spans[1]} for key in keys})

    def _coplanar(self, pieces: list[Piece]) -> Iterator[list[Piece]]:
        """Planks and sheets that lie side by side."""
        number = {piece.block: i for i, piece in enumerate(pieces)}
        pairs = [(i, i) for i in number.values()] + [
            (i, number[other.block])
            for block, i in number.items()
            for other in self.beside.get(block, ())
            if other.block in number and _in_one_plane(block, other.block)
        ]
        labels = connected_components(sparse.coo_array((np.ones(len(pairs)), np.array(pairs).T)))[1]
        yield from grouped(zip(labels.tolist(), pieces, strict=True)).values()

    def _floor(self, pieces: list[Piece]) -> Floor:
        frame = np.array(pieces[0].block.frame)
        plane = Plane(frame[3], frame[:3] * (1 if frame[2, 2] >= 0 else -1))
        regions = [_outline(piece.block, plane) for piece in pieces]
        steel = {i for piece, region in zip(pieces, regions, strict=True) for i in self._steel(piece, plane, region)}
        own = self.loads.in_space(sorted(steel))
        walls = np.reshape([line for piece in pieces for line in self._walls(piece.block, plane)], (-1, 2, 3))
        lengths = np.linalg.norm(np.diff(walls, axis=1), axis=2) * (0, 1)
        carriers = own + Carriers(np.full(len(walls), ELSEWHERE), walls, lengths)
        return Floor(plane, pieces, regions, plane.seen(carriers))

    def _steel(self, piece: Piece, plane: Plane, region: shapely.Geometry) -> list[int]:
        """The members that lie nearest under it, or in it; for cladding, on either side."""
        bodies, half = self.bodies, piece.block.thickness / 2
        near = np.array(self.near.get(piece.block, []), dtype=np.int64)
        near = near[np.abs(bodies.x[near] @ plane.normal) < PARALLEL]
        seen = plane.seen(self.loads.in_space(near.tolist()))
        middle, depth = bodies.extent(near, np.tile(plane.normal, (len(near), 1)))
        height = seen.ends[:, :, 2].mean(axis=1) + middle - plane.local(np.array(piece.block.frame.origin))[2]
        gap = np.maximum(np.abs(height) - depth - half, 0.0)
        width = bodies.half[near].min(axis=1) + GAP
        over = shapely.length(shapely.intersection(seen.lines, region.buffer(width.max(initial=0))))
        under = (over > 2 * width.max(initial=0)) & (gap <= REACH) & ((height < depth) | (plane.normal[2] < STANDING))
        return near[under & (gap <= gap[under].min(initial=REACH) + GAP)].tolist()

    def _walls(self, block: Block, plane: Plane) -> Iterator[Floats]:
        """The top lines of the walls and the beams of other materials that bear it, and do not stand on steel."""
        for element, other in self.beside.get(block, ()) if plane.normal[2] >= STANDING else ():
            solid = element.material in ("concrete", "masonry") and element.load_bearing is not False
            if element.kind not in ("wall", "beam") or not (solid or element.load_bearing):
                continue
            heights = (other.corners - block.frame.origin) @ plane.normal
            reaches = heights.max() > -block.thickness / 2 - GAP and heights.min() < -block.thickness / 2 - GAP
            if reaches and not self.stands_on_steel(other):
                yield np.column_stack([centre_line(other), np.full(2, other.box[1, 2])])

    def stands_on_steel(self, block: Block) -> bool:
        """Whether it rests along a member, or on a slab that has steel just under it there."""
        a, b = centre_line(block)
        near = np.array(self.near.get(block, []), dtype=np.int64)
        boxes = self.boxes[near]
        along = np.abs(self.bodies.x[near, :2] @ (b - a)) > (1 - PARALLEL) * np.linalg.norm(b - a)
        if (along & (np.abs(boxes[:, 1, 2] - block.box[0, 2]) < REACH)).any():
            return True
        slabs = (other for element, other in self.beside.get(block, ()) if element.kind == "slab")
        return any(abs(other.box[1, 2] - block.box[0, 2]) < GAP and self._on_beams(other) for other in slabs)

    def rests_on_columns(self, block: Block) -> bool:
        """Whether a column rises to it where no beam is under it."""
        near = np.array(self.near.get(block, []), dtype=np.int64)
        low, high = self.boxes[near].transpose(1, 0, 2)
        rising = self.upright[near] & (low[:, 2] < block.box[0, 2] - COLUMN) & (high[:, 2] > block.box[0, 2] - GAP)
        heads = shapely.points((low + high)[rising, :2] / 2)
        below = ~self.upright & (
            np.abs(self.boxes[:, 1, 2] - block.box[:, 2].mean()) < COLUMN + np.ptp(block.box[:, 2])
        )
        beams = shapely.multilinestrings(
            self.loads.in_space(np.flatnonzero(below).tolist() if len(heads) else []).lines
        )
        return bool((shapely.intersects(block.plan, heads) & ~shapely.dwithin(beams, heads, COLUMN)).any())

    def _on_beams(self, block: Block) -> bool:
        near = self.near.get(block, [])
        return bool(
            ((np.abs(self.bodies.x[near, 2]) < PARALLEL) & (self.bodies.start[near, 2] < block.box[1, 2])).any()
        )


def centre_line(block: Block) -> Floats:
    """Both ends in plan, of a wall or a beam."""
    corners = shapely.get_coordinates(shapely.multipoints(block.corners[:, :2]).minimum_rotated_rectangle)[:4]
    if len(corners) < 4:
        return corners[[0, -1]]
    if np.linalg.norm(corners[1] - corners[0]) < np.linalg.norm(corners[2] - corners[1]):
        corners = np.roll(corners, 1, axis=0)
    return (corners[:2] + corners[[3, 2]]) / 2


def _in_one_plane(a: Block, b: Block) -> bool:
    offset = abs(np.subtract(a.frame.origin, b.frame.origin) @ np.array(a.frame.z))
    level = offset < abs(a.thickness - b.thickness) / 2 + min(a.thickness, b.thickness, GAP) / 2
    return bool(abs(np.dot(a.frame.z, b.frame.z)) > 0.9999 and level)


def _outline(block: Block, plane: Plane) -> shapely.Geometry:
    def moved(points: Floats) -> Floats:
        return plane.local(block.frame.points(np.insert(points, 2, 0.0, axis=1)))[:, :2]

    return shapely.transform(block.face, moved)
