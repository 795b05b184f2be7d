"""Actions as loads on nodes and bars."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.axes import vec
from ifctools.geometry.vectors import array_cross
from ifctools.ifc.analysis_view.bars import Curve, Structure
from ifctools.ifc.analysis_view.groups import UNGROUPED, Groups
from ifctools.ifc.analysis_view.view import View, name_of
from ifctools.ifc.file.entities import MALFORMED, Entity, cause_of
from ifctools.ifc.file.properties import related
from ifctools.model.analytical.frame import Load, NodeLoad
from ifctools.model.analytical.topology import ON_LINE

MAX_LEVER = 1000.0  # a load may lie this far from the member that carries it

_SHARES = np.linspace(0, 1, 17)
_CURVED_LOADS = {"SINUS": np.sin(np.pi * _SHARES), "PARABOLA": 4 * _SHARES * (1 - _SHARES)}


def activity_targets(view: View) -> dict[int, Entity]:
    """By the STEP id of an action or reaction, the item that it is connected to."""
    return related(view.file, "IfcRelConnectsStructuralActivity", many=5, one=4)


def read_loads(view: View, structure: Structure, groups: Groups) -> tuple[Load, ...]:
    loads: list[Load] = []
    targets = activity_targets(view)
    for action in view.all("IfcStructuralAction"):
        if action.is_a("IfcStructuralPlanarAction") or action.is_a("IfcStructuralSurfaceAction"):
            view.left_out.add("loads on surfaces", name_of(action))
            continue
        try:
            for case, factor in groups.shares.get(action.id()) or [(UNGROUPED, 1.0)]:
                loads += list(_loads(view, structure, action, targets.get(action.id()), case, factor))
        except MALFORMED as error:
            view.left_out.add(f"some loads, because {cause_of(error)}", name_of(action))
    return tuple(loads)


def _loads(
    view: View, structure: Structure, action: Entity, target: Entity | None, case: str, factor: float
) -> Iterator[Load]:
    local = action.GlobalOrLocal == "LOCAL_COORDS"
    curve = structure.curves.get(target.id()) if target is not None else None
    axes = np.eye(3) if local else view.global_axes
    if curve is None:
        node = _node(view, structure, action, target)
        axes = structure.node_axes.get(node, view.global_axes) if local else axes
        force = factor * _single_force(view, action.AppliedLoad).reshape(2, 3) @ axes
        yield NodeLoad(case, node, (*vec(force[0]), *vec(force[1])))
    elif action.is_a("IfcStructuralPointAction"):
        force = factor * _single_force(view, action.AppliedLoad).reshape(2, 3) @ axes
        x, lever = position_on(curve, view.vertex(action))
        force = force @ curve.axes[curve.chain.locate(x)[0]] if local else force
        yield curve.chain.point_load(case, x, np.append(force[0], force[1] + array_cross(lever, force[0])), False)
    else:
        yield from _along(view, curve, action, case, factor * axes, local)


def _node(view: View, structure: Structure, action: Entity, target: Entity | None) -> int:
    if action.is_a("IfcStructuralPointAction"):
        if target is not None and target.id() in structure.node_of:
            return structure.node_of[target.id()]
        if (point := view.vertex(action)) is not None and structure.nodes:
            distances = np.linalg.norm([node.position for node in structure.nodes] - point, axis=1)
            if distances.min() <= ON_LINE:
                return int(distances.argmin())
    raise Unreadable("they act on no node or curve member")


def _single_force(view: View, load: Entity) -> Floats:
    if not load.is_a("IfcStructuralLoadSingleForce"):
        raise Unreadable(f"they are of the kind {load.is_a()}")
    return view.single_force(load)


def _line_force(view: View, action: Entity, load: Entity) -> Floats:
    if not load.is_a("IfcStructuralLoadLinearForce"):
        raise Unreadable(f"they are of the kind {load.is_a()}")
    values = np.array([load.get_argument(i) or 0.0 for i in range(1, 7)], dtype=float)
    if not np.isfinite(values).all():
        raise Unreadable("they are not finite")
    if values[3:].any():
        view.left_out.add("distributed moments", name_of(action))
    return values[:3] * view.line_force


def position_on(curve: Curve, point: Floats | None) -> tuple[float, Floats]:
    """The x of a point on a member, and the lever from there to the point."""
    if point is None:
        raise Unreadable("they have no position on their member")
    x, lever = curve.nearest(point)
    inside = min(max(x, 0.0), curve.chain.length)
    lever = lever + (x - inside) * curve.axes[curve.chain.locate(x)[0]][0]
    if np.linalg.norm(lever) > MAX_LEVER:
        raise Unreadable("they lie away from their member")
    return inside, lever * (np.linalg.norm(lever) > ON_LINE)


def samples(view: View, curve: Curve, activity: Entity) -> tuple[list[float], list[Entity]]:
    """The values of an activity along a member, with their x. Locations run along the activity's own edge."""
    start, end = 0.0, curve.chain.length
    if (edge := view.edge(activity)) is not None:
        (start, aside), (end, _) = curve.nearest(edge[0]), curve.nearest(edge[-1])
        if np.linalg.norm(aside) > MAX_LEVER:
            raise Unreadable("they lie away from their member")
    load = activity.AppliedLoad
    if activity.is_a("IfcStructuralLinearActionVarying"):
        values = [load, *activity.SubsequentAppliedLoads]
        x = [curve.nearest(point)[0] for point in _varying_locations(view, activity)]
    elif not load.is_a("IfcStructuralLoadConfiguration"):
        values, x = [load, load], [start, end]
    elif load.Locations:
        step = view.units.length * (1 if end > start else -1)
        values, x = list(load.Values), [start + step * location[0] for location in load.Locations]
    else:
        values, x = list(load.Values), np.linspace(start, end, len(load.Values)).tolist()
    if len(x) != len(values) or not all(
        abs(2 * each - curve.chain.length) < curve.chain.length + 2 * MAX_LEVER for each in x
    ):
        raise Unreadable("their locations do not fit their values or their member")
    return x, values


def _varying_locations(view: View, activity: Entity) -> list[Floats]:
    shapes = activity.VaryingAppliedLoadLocation.ShapeRepresentations
    points = (e for s in shapes for item in s.Items for e in view.file.traverse(item) if e.is_a("IfcCartesianPoint"))
    return [np.array(view.placement(activity).point(view.placements.point(point))) for point in points]


def _along(view: View, curve: Curve, action: Entity, case: str, scale: Floats, local: bool) -> Iterator[Load]:
    """`scale` holds the action's factor and axes."""
    chain, (x, values) = curve.chain, samples(view, curve, action)
    if not all(chain.holds(each) for each in x):
        view.left_out.add("the parts of loads beyond the ends of their members", name_of(action))
    if action.AppliedLoad.is_a("IfcStructuralLoadConfiguration") and values[0].is_a("IfcStructuralLoadSingleForce"):
        for each, value in zip(x, values, strict=True):
            yield chain.point_load(case, each, (_single_force(view, value).reshape(2, 3) @ scale).ravel(), local)
        return
    q = [_line_force(view, action, value) @ scale for value in values]
    shape = _CURVED_LOADS.get(getattr(action, "PredefinedType", None) or "")
    if shape is not None and len(q) == 2:
        x, q = (x[0] + _SHARES * (x[1] - x[0])).tolist(), list(np.outer(shape, q[0]))
    if max(x) == min(x):
        raise Unreadable("they have no length")
    projected = action.ProjectedOrTrue == "PROJECTED_LENGTH"
    for (x1, q1), (x2, q2) in pairwise(zip(x, q, strict=True)):
        yield from chain.line_loads(case, x1, x2, q1, q2, local, projected)
