"""A frame from the members and joints of a physical model: one node for each joint, one bar between two nodes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from checks.core.arrays import Bools, Floats, Ints
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import NEARLY_PLUMB, row_dot
from ifctools.model.analytical.frame import Bar, Frame, Node
from ifctools.model.analytical.lines import member_lines
from ifctools.model.analytical.rows import Pieces
from ifctools.model.bodies import Bodies
from ifctools.model.model import Model
from ifctools.model.touches import END_TO_END, IN_LINE, clearance
from ifctools.structure.modelling.skeleton import Skeleton

SHORTEST = 10.0  # mm between two nodes of a member
NOTABLE = 5.0  # a smaller move of an axis is not reported
SUNK = 20.0  # mm by which a member may overlap the flange that it lies on
SQUARE = 0.02  # a member with a smaller cosine to a world axis is meant to be normal to it


@dataclass(frozen=True, slots=True)
class _Stops:
    """Every place on a member that is a node, sorted by member and x."""

    member: Ints
    x: Floats
    node: Ints
    names: list[str]  # by node


def from_graph(model: Model, passing: set[str], eccentric: bool | None, remarks: Logbook) -> Skeleton:
    """Members in `passing` are not joined to what they merely cross.

    The axes are brought to common nodes, unless `eccentric` keeps them in place on rigid offsets. With None, the
    moments of braces are added after the analysis.
    """
    stops, lines = _stops(model, passing), member_lines(model.members)
    on_axis = lines.start[stops.member] + stops.x[:, None] * lines.x[stops.member]
    first = np.flatnonzero(np.diff(stops.member) == 0)
    ends = np.column_stack([first, first + 1])
    member = stops.member[first]
    positions = _common_nodes(stops, on_axis, ends, lines.x[member])
    if eccentric:
        positions = _on_main_axes(stops, on_axis, lines.depth)
    offsets = on_axis - positions[stops.node]
    _report_moves(model, stops, offsets, eccentric, remarks)
    collapsed = np.linalg.norm(np.diff(positions[stops.node[ends]], axis=1)[:, 0], axis=1) < np.diff(stops.x)[first] / 2
    offsets = offsets[ends] * (collapsed | bool(eccentric))[:, None, None]
    lengths = np.linalg.norm(np.diff(positions[stops.node[ends]] + offsets, axis=1)[:, 0], axis=1)

    bars = []
    for k, (i, (a, b), (at_a, at_b)) in enumerate(
        zip(member.tolist(), stops.node[ends].tolist(), offsets.tolist(), strict=True)
    ):
        m = model.members[i]
        bars.append(
            Bar(
                str(k),
                m.name or m.id,
                a,
                b,
                m.z_axis,
                m.section,
                member=m.id,
                offset_start=tuple(at_a),
                offset_end=tuple(at_b),
                variation=m.taper and m.taper.mapped(*stops.x[ends[k]].tolist(), float(lengths[k])),
            )
        )
    nodes = tuple(Node(name, name, tuple(p)) for name, p in zip(stops.names, positions.tolist(), strict=True))
    count = len(bars)
    along = np.column_stack([np.zeros(count), lengths])
    unturned, uncut = np.tile([1.0, 0.0], (count, 1)), np.zeros((count, 2), dtype=bool)
    pieces = Pieces(np.arange(count), member, along, stops.x[ends], unturned, uncut)
    seated = frozenset((bar, side) for bar, side in np.argwhere(_seated(model, stops, on_axis)[ends]).tolist())
    return Skeleton(Frame(nodes, tuple(bars)), pieces, model.members, stated=False, seated=seated)


def _met(model: Model, passing: set[str]) -> tuple[list[tuple[int, float, int, int]], list[str]]:
    """The member, x, node and end (0, 1, or -1 for none) of each contact that is a node; and the nodes' names."""
    rows: list[tuple[int, float, int, int]] = []
    names: list[str] = []
    index, sides = model.index, {"start": 0, "end": 1, None: -1}
    for joint in model.joints:
        contacts = [contact for contact in joint.contacts if contact.member in index]
        if len(kept := [c for c in contacts if c.end or c.member not in passing]) < 2:
            kept = contacts if any(c.end for c in contacts) else []
        if len(kept) > 1:
            names.append(joint.id)
            rows += [(index[c.member], c.x, len(names) - 1, sides[c.end]) for c in kept]
    return rows, names


def _stops(model: Model, passing: set[str]) -> _Stops:
    """An end that is in no joint gets a node of its own."""
    rows, names = _met(model, passing)
    table, length = np.array(rows).reshape(-1, 4), np.array([member.length for member in model.members])
    (member, node, end), x = table[:, [0, 2, 3]].astype(np.int64).T, table[:, 1]
    near = (end == 0) | (x < SHORTEST), (end == 1) | (x >= length[member] - SHORTEST)
    open_start, open_end = (np.bincount(member[own], minlength=len(length)) == 0 for own in near)
    open_end |= np.bincount(member, minlength=len(length)) + open_start < 2
    free, side = np.nonzero(np.column_stack([open_start, open_end]))
    member, x = np.append(member, free), np.append(x, side * length[free])
    node = np.append(node, len(names) + np.arange(len(free)))
    names += [f"{model.members[i].name}.{'end' if k else 'start'}" for i, k in zip(free, side, strict=True)]
    order = np.lexsort((node, x, np.append(np.zeros(len(rows)), 2 * side - 1), member))
    member, x = member[order], x[order]
    while len(crowded := np.flatnonzero((np.diff(member) == 0) & (x[1:] < x[:-1] + SHORTEST))):
        x[crowded + 1] = x[crowded] + SHORTEST
    return _Stops(member, x, node[order], names)


def _seated(model: Model, stops: _Stops, on_axis: Floats) -> Bools:
    """The stops at which a member lies against the largest of its node, and no other member carries on from it."""
    bodies, member = Bodies.of(model.members), stops.member
    order = np.lexsort((bodies.half.prod(axis=1)[member], stops.node))
    largest = np.zeros(len(stops.names), dtype=np.int64)
    largest[stops.node[order]] = order
    host = largest[stops.node]
    normal = np.cross(bodies.x[member], bodies.x[member[host]])
    sine = np.linalg.norm(normal, axis=1)
    gap = clearance(bodies, member[host], member, on_axis - on_axis[host], normal / np.maximum(sine, IN_LINE)[:, None])
    seated = (sine > IN_LINE) & (gap > -SUNK) & (np.abs(bodies.x[member, 2]) < NEARLY_PLUMB)
    own = order[seated[order]]
    for step in range(1, np.bincount(stops.node[own]).max(initial=0)):
        a, b = own[:-step], own[step:]
        in_line = np.abs(row_dot(bodies.x[member[a]], bodies.x[member[b]])) > END_TO_END
        spliced = in_line & (stops.node[a] == stops.node[b])
        seated[a[spliced]] = seated[b[spliced]] = False
    return seated


def _common_nodes(stops: _Stops, on_axis: Floats, ends: Ints, direction: Floats) -> Floats:
    """The nodes that distort the members least, by weighted least squares in each coordinate.

    Members move parallel to themselves where they can. Where they cannot, columns stay plumb, beams stay level and
    continuous members stay straight, at the cost of lengths and of the slope of braces.
    """
    count, node = len(stops.names), stops.node
    mean = np.column_stack([np.bincount(node, c, count) for c in on_axis.T]) / np.bincount(node)[:, None]
    miss = on_axis - mean[node]
    if np.abs(miss).max() < 1e-6:
        return mean
    rows = np.repeat(np.arange(len(ends)), 2)
    difference = sparse.csr_array((np.tile([-1.0, 1.0], len(ends)), (rows, node[ends].ravel())), (len(ends), count))
    member = stops.member[ends[:, 0]]
    upright: Bools = np.abs(direction[:, 2]) > NEARLY_PLUMB
    base = np.where(np.bincount(member)[member] > 1, 30.0, 1.0) / np.maximum(np.diff(stops.x[ends])[:, 0], 500.0)
    anchor = np.full(len(node), 1e-9)
    anchor[ends[upright]] = 1e-7
    for axis in range(3):
        weight = base * np.where(np.abs(direction[:, axis]) < SQUARE, np.where(upright, 1e6, 1e3), 1.0)
        matrix = difference.T @ sparse.diags_array(weight) @ difference + sparse.diags_array(np.bincount(node, anchor))
        pull = difference.T @ (weight * np.diff(miss[ends, axis])[:, 0]) + np.bincount(node, anchor * miss[:, axis])
        mean[:, axis] += spsolve(sparse.csc_array(matrix), pull)
    return mean


def _on_main_axes(stops: _Stops, on_axis: Floats, depth: Floats) -> Floats:
    """Each node on the axis of its largest member, one that runs through if there is any."""
    inner = np.zeros(len(stops.x), dtype=bool)
    inner[1:-1] = stops.member[:-2] == stops.member[2:]
    order = np.lexsort((-depth[stops.member], ~inner, stops.node))
    return on_axis[order[np.unique(stops.node[order], return_index=True)[1]]]


def _report_moves(model: Model, stops: _Stops, offsets: Floats, kept: bool | None, remarks: Logbook) -> None:
    """Tell each member the largest distance between its axis and another at one of its nodes."""
    count = len(stops.names)
    low, high = np.full((count, 3), np.inf), np.full((count, 3), -np.inf)
    np.minimum.at(low, stops.node, offsets)
    np.maximum.at(high, stops.node, offsets)
    apart = np.maximum(high[stops.node] - offsets, offsets - low[stops.node])
    worst = np.zeros(len(model.members))
    np.maximum.at(worst, stops.member, np.linalg.norm(apart, axis=1))
    how = "is modelled by rigid offsets" if kept else "is neglected; [analysis] eccentricities = true includes it"
    if kept is None:
        how = "is neglected, but for braces that miss their node; [analysis] eccentricities = true includes all of it"
    for i in np.flatnonzero(worst >= NOTABLE):
        text = f"an eccentricity of up to {worst[i]:.0f} mm between the axes at its joints {how}"
        remarks.assume([model.members[i].id], text)
