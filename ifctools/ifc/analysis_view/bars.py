"""Point connections and curve members as nodes, bars and supports."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.errors import Unreadable
from ifctools.geometry.axes import vec
from ifctools.geometry.vectors import EXPORTED_PLUMB, array_unit, normal_part, off_chord
from ifctools.ifc.analysis_view.make_up import MakeUp, MakeUps
from ifctools.ifc.analysis_view.view import View, name_of, rotation
from ifctools.ifc.file.entities import MALFORMED, Entity, cause_of, entities_at, text_at
from ifctools.model.analytical.axes import axes_of, default_z, restate, roll_matters, rolled, transported
from ifctools.model.analytical.chain import Chain
from ifctools.model.analytical.frame import RIGID, Bar, Behaviour, Six, Support
from ifctools.model.analytical.members import STRAIGHT, Draft
from ifctools.model.analytical.topology import ON_LINE, first_at_same_place
from ifctools.model.elements import Finding, Skipped

_BEHAVIOURS: dict[str, Behaviour] = {
    "PIN_JOINED_MEMBER": "truss",
    "CABLE": "tension-only",
    "TENSION_MEMBER": "tension-only",
    "COMPRESSION_MEMBER": "compression-only",
}
_NO_ROLL = OpenPoint(Code.GEOMETRY, "its Axis does not say which way the section faces. Export it with a valid Axis")


@dataclass
class Curve:
    """One IfcStructuralCurveMember. `points` lie on its reference curve."""

    entity: Entity
    id: str
    points: Floats
    make_up: MakeUp
    axes: list[Floats]  # of each straight piece
    assumptions: tuple[str, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    chain: Chain = field(init=False)

    def nearest(self, point: Floats) -> tuple[float, Floats]:
        """The x of the nearest point of the curve, and the vector from there. x may lie beyond either end."""
        found, reached = [], 0.0
        for i, (start, end) in enumerate(pairwise(self.points)):
            length, x = math.dist(start, end), float((point - start) @ self.axes[i][0])
            x = min(x if i == 0 else max(x, 0), math.inf if i == len(self.axes) - 1 else length)
            found.append((reached + x, point - start - x * self.axes[i][0]))
            reached += length
        return min(found, key=lambda each: each[1] @ each[1])


@dataclass
class Structure(Draft):
    node_of: dict[int, int] = field(default_factory=dict)  # by the STEP id of a point connection
    node_axes: dict[int, Floats] = field(default_factory=dict)  # by node
    supports: list[Support] = field(default_factory=list)
    curves: dict[int, Curve] = field(default_factory=dict)  # by STEP id


def read_structure(view: View, taken_ids: set[str]) -> Structure:
    structure = Structure()
    for connection in view.all("IfcStructuralPointConnection"):
        try:
            _add_node(view, structure, connection)
        except MALFORMED as error:
            _unreadable(view, connection, error, "nodes")
    _add_curves(view, structure, taken_ids)
    relations = defaultdict(list)
    for relation in view.all("IfcRelConnectsStructuralMember"):
        for member in entities_at(relation, 4):
            for connection in entities_at(relation, 5):
                if connection.id() in structure.node_of:
                    relations[member.id()].append((structure.node_of[connection.id()], relation))
    meeting = _MeetingPoints(structure)
    for key, curve in structure.curves.items():
        _add_bars(view, structure, curve, relations[key], meeting)
    return structure


def _unreadable(view: View, entity: Entity, error: Exception, what: str) -> None:
    message = f"{entity.is_a()} {name_of(entity)} cannot be read: {cause_of(error)}. Export the model again."
    view.findings.append(Finding("unreadable-analysis-item", message, (text_at(entity, 0),), "error"))
    view.left_out.add(f"unreadable {what}", name_of(entity))


def _add_node(view: View, structure: Structure, connection: Entity) -> None:
    placement, vertex = view.placement(connection), view.vertex(connection)
    position = np.array(placement.origin) if vertex is None else vertex
    axes = rotation(placement.of(view.placements.axes(getattr(connection, "ConditionCoordinateSystem", None))))
    node = structure.add_node(text_at(connection, 0), name_of(connection), position)
    structure.node_of[connection.id()], structure.node_axes[node] = node, axes
    if (condition := connection.AppliedCondition) is not None:
        stiffness, exact = restate(view.stiffness(condition, unset=0.0), axes, np.eye(3))
        if any(stiffness):
            structure.supports.append(Support(node, stiffness))
        if not exact:
            view.left_out.add("the direction of skew supports", name_of(connection))


def _add_curves(view: View, structure: Structure, taken_ids: set[str]) -> None:
    make_ups = MakeUps(view)
    for member in view.all("IfcStructuralCurveMember"):
        member_id = text_at(member, 0)
        if member_id in taken_ids or not member_id:
            message = f"The GlobalId of {name_of(member)} is missing or repeated. Export the model again."
            member_id = f"{member_id}#{member.id()}"
            view.findings.append(Finding("duplicate-global-id", message, (member_id,)))
        taken_ids.add(member_id)
        try:
            if any(p.is_a("IfcStructuralCurveMember") for r in member.IsDecomposedBy for p in r.RelatedObjects):
                structure.skipped.append(Skipped(member_id, "made up of other curve members", name_of(member)))
            else:
                structure.curves[member.id()] = _curve(view, make_ups, member, member_id)
        except MALFORMED as error:
            _unreadable(view, member, error, "curve members")
            structure.skipped.append(Skipped(member_id, f"unreadable: {cause_of(error)}", name_of(member)))


def _curve(view: View, make_ups: MakeUps, member: Entity, member_id: str) -> Curve:
    points = view.edge(member)
    if points is None:
        raise Unreadable("it has no edge")
    points = points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 0.01)]
    if len(points) > 2 and off_chord(points, points[0], points[-1]) <= STRAIGHT:
        points = points[[0, -1]]
    if len(points) < 2:
        raise Unreadable("it has no length")
    make_up, x = make_ups.of(member), array_unit(points[1] - points[0])
    z, roll, stated = _depth_direction(view, member, make_ups.orientation(member), x)
    axes = [rolled(axes_of(x, z), roll)]
    for start, end in pairwise(points[1:]):
        axes.append(transported(axes[-1], array_unit(end - start)))
    curve = Curve(member, member_id, points, make_up, axes)
    if not stated and roll_matters(make_up.drawn.section):
        if abs(x[2]) > EXPORTED_PLUMB and view.file.schema != "IFC2X3":
            curve.open_points = (_NO_ROLL,)
        else:
            curve.assumptions = ("the file gives no roll: the web is taken as upright, or along X in a column",)
    return curve


def _depth_direction(view: View, member: Entity, orientation: Entity | None, x: Floats) -> tuple[Floats, float, bool]:
    """Local z, a further roll, and whether the file states them."""
    placement = rotation(view.placement(member))
    given, roll, axes = getattr(member, "Axis", None), 0.0, placement
    if orientation is not None and orientation.is_a("IfcDirection"):
        given, axes = orientation, view.global_axes
    elif orientation is not None:
        roll = orientation.get_argument(0) * view.units.angle
    z = None if given is None else normal_part(np.array([*given.get_argument(0), 0.0][:3]) @ axes, x)
    if z is not None:
        return z, roll, True
    own = abs(placement[0] @ x) > 0.9999 and not np.allclose(placement, np.eye(3))  # a placement along the member
    z = normal_part(placement[2], x) if own else None
    return default_z(x) if z is None else z, roll, orientation is not None and given is None


class _MeetingPoints:
    """Nodes for the ends that no relation connects: ends at one place share a node."""

    def __init__(self, structure: Structure) -> None:
        self._structure, self._count = structure, len(structure.nodes)
        ends = [point for curve in structure.curves.values() for point in curve.points[[0, -1]]]
        self._points = np.array([*(node.position for node in structure.nodes), *ends]).reshape(-1, 3)
        self._first = first_at_same_place(self._points)
        self._index = {key: self._count + 2 * i for i, key in enumerate(structure.curves)}
        self._made: dict[int, int] = {}

    def node(self, curve: Curve, end: int) -> int:
        first = self._first[self._index[curve.entity.id()] + end]
        if first >= self._count and first not in self._made:
            side = ("start", "end")[end]
            names = f"{curve.id}/{side}", f"{side} of {name_of(curve.entity)}"
            self._made[first] = self._structure.add_node(*names, self._points[first])
        return self._made.get(first, first)


def _add_bars(
    view: View, structure: Structure, curve: Curve, related: list[tuple[int, Entity]], meeting: _MeetingPoints
) -> None:
    """A node at or beyond an end of the edge is that end's node, and a rigid offset bridges the distance."""
    stations = (0.0, *accumulate(math.dist(a, b) for a, b in pairwise(curve.points)))
    along = {node: curve.nearest(structure.position(node))[0] for node, _ in related}
    ends = []
    for end, beyond in enumerate((lambda x: x <= ON_LINE, lambda x: x >= stations[-1] - ON_LINE)):
        outside = [(math.dist(structure.nodes[n].position, curve.points[-end]), n) for n in along if beyond(along[n])]
        ends.append(min(outside)[1] if outside else meeting.node(curve, end))
    name = name_of(curve.entity)
    bends = [structure.add_node(f"{curve.id}/{i}", f"{name}/{i}", p) for i, p in enumerate(curve.points[1:-1], start=1)]
    bars = [_bar(structure, curve, i, *nodes) for i, nodes in enumerate(pairwise([ends[0], *bends, ends[1]]))]
    numbers = tuple(range(len(structure.bars), len(structure.bars) + len(bars)))
    curve.chain = Chain(numbers, stations, tuple(b - a for a, b in pairwise(stations)), tuple(curve.axes))
    for node, relation in related:
        link = curve.chain.locate(along[node])[0]
        fixity = _fixity(view, curve, relation, link, bars[link])
        if node == ends[0]:
            bars[0] = replace(bars[0], fixity_start=fixity)
        elif node == ends[1]:
            bars[-1] = replace(bars[-1], fixity_end=fixity)
        else:
            bars[link] = replace(bars[link], inner_nodes=(*bars[link].inner_nodes, node))
            if fixity != RIGID:
                view.left_out.add("releases between the ends of a member", name)
    structure.bars += bars
    if curve.make_up.tapers:
        view.left_out.add("the varying section of tapered members", name)


def _bar(structure: Structure, curve: Curve, link: int, start: int, end: int) -> Bar:
    make_up, axes = curve.make_up, curve.axes[link]
    z, pose = make_up.drawn.place(*axes)
    centroids = curve.points[link : link + 2] + make_up.centroid @ axes[1:]
    offsets = (centroids - [structure.nodes[start].position, structure.nodes[end].position]).round(6) + 0.0
    suffix = f"/{link + 1}" if len(curve.axes) > 1 else ""
    return Bar(
        curve.id + suffix,
        name_of(curve.entity) + suffix,
        start,
        end,
        vec(z),
        make_up.drawn.section,
        make_up.substance.grade,
        pose,
        make_up.substance.may_be_steel,
        entity=curve.entity.id(),
        offset_start=vec(offsets[0]),
        offset_end=vec(offsets[1]),
        behaviour=_BEHAVIOURS.get(text_at(curve.entity, 7), "beam"),
    )


def _fixity(view: View, curve: Curve, relation: Entity, link: int, bar: Bar) -> Six:
    """The relation's axes are relative to the member's."""
    if (condition := relation.get_argument(6)) is None:
        return RIGID
    try:
        given = rotation(view.placements.axes(relation.ConditionCoordinateSystem)) @ curve.axes[link]
        stiffness = view.stiffness(condition, unset=math.inf)
    except MALFORMED as error:
        _unreadable(view, curve.entity, error, "releases")
        return RIGID
    fixity, exact = restate(stiffness, given, axes_of(curve.axes[link][0], np.array(bar.z_axis)))
    if not exact:
        view.left_out.add("the direction of releases that are skew to their sections", bar.name)
    return fixity
