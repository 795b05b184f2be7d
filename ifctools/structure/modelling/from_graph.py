"""A frame from the members and joints of a physical model: one node for each joint, one bar between two nodes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from checks.core.arrays import Bools, Floats, Ints
from ifctools.forces.logbook import Logbook
from ifctools.geometry.vectors import NEARLY_PLUMB
from ifctools.model.analytical.frame import Bar, Frame, Node
from ifctools.model.analytical.lines import member_lines
from ifctools.model.analytical.rows import Pieces
from ifctools.model.model import Model
from ifctools.structure.modelling.skeleton import Skeleton

SHORTEST = 10.0  # mm between two nodes of a member
NOTABLE = 5.0  # a smaller move of an axis is not reported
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
        placed = {"offset_start": tuple(at_a), "offset_end": tuple(at_b)}
        bars.append(Bar(str(k), m.name or m.id, a, b, m.z_axis, m.section, member=m.id, **placed))  # type: ignore[arg-type]
    nodes = tuple(Node(name, name, tuple(p)) for name, p in zip(stops.names, positions.tolist(), strict=True))
    count = len(bars)
    along = np.column_stack([np.zeros(count), lengths])
    unturned, uncut = np.tile([1.0, 0.0], (count, 1)), np.zeros((count, 2), dtype=bool)
    pieces = Pieces(np.arange(count), member, along, stops.x[ends], unturned, uncut)
    return Skeleton(Frame(nodes, tuple(bars)), pieces, model.members, stated=False)


def _stops(model: Model, passing: set[str]) -> _Stops:
    names: list[str] = []
    met: list[list[tuple[float, int, str | None]]] = [[] for _ in model.members]
    for joint in model.joints:
        contacts = [contact for contact in joint.contacts if contact.member in model.index]
        if len(kept := [c for c in contacts if c.end or c.member not in passing]) < 2:
            kept = contacts if any(c.end for c in contacts) else []
        if len(kept) > 1:
            for contact in kept:
                met[model.index[contact.member]].append((contact.x, len(names), contact.end))
            names.append(joint.id)
    rows = []
    for i, (member, found) in enumerate(zip(model.members, met, strict=True)):
        found.sort(key=lambda stop: stop[:2])
        joined = {end for _, _, end in found}
        if "start" not in joined and not (found and found[0][0] < SHORTEST):
            found.insert(0, (0.0, len(names), None))
            names.append(f"{member.name}.start")
        if len(found) < 2 or ("end" not in joined and found[-1][0] < member.length - SHORTEST):
            found.append((member.length, len(names), None))
            names.append(f"{member.name}.end")
        reached = -np.inf
        for x, node, _ in found:
            reached = max(x, reached + SHORTEST)
            rows.append((i, reached, node))
    member_of, xs, nodes = zip(*rows, strict=True)
    return _Stops(np.array(member_of), np.array(xs), np.array(nodes), names)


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
