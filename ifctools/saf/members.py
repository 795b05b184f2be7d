"""Nodes and curve members: their geometry, local axes and eccentricities."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.errors import InputError
from ifctools.geometry.axes import vec
from ifctools.geometry.vectors import array_cross, array_unit, normal_part, off_chord
from ifctools.model.analytical.axes import DrawnSection, axes_of, default_z, roll_matters, rolled, transported
from ifctools.model.analytical.chain import Chain, arc_points
from ifctools.model.analytical.frame import Bar, Behaviour
from ifctools.model.analytical.members import STRAIGHT, Draft, member_from_bars
from ifctools.model.analytical.notes import LeftOut
from ifctools.model.elements import Finding, Member, Skipped
from ifctools.saf.sections import Material, read_sections
from ifctools.saf.workbook import Book, Row, key

NODES, MEMBERS = "StructuralPointConnection", "StructuralCurveMember"

_BEHAVIOURS: dict[str, Behaviour] = {
    "Standard": "beam",
    "Axial force only": "truss",
    "Tension only": "tension-only",
    "Compression only": "compression-only",
}
_LCS = {f"{axis} by {how}": (axis, how) for axis in "zy" for how in ("vector", "point")}
# The side of the drawing, across and up, that lies on the system line. SAF's "left" is the drawing's positive side.
_SYSTEM_LINES = {"Centre": (0, 0), "Center": (0, 0)} | {
    f"{level} {side}".strip().capitalize(): (across, up)
    for level, up in (("top", 1), ("bottom", -1), ("", 0))
    for side, across in (("", 0), ("left", 1), ("right", -1))
    if level or side
}
_EXACTLY_PLUMB = 1 - 1e-8  # any other member has an upper side
_BEAMS = ("beam", "rafter", "purlin", "girt")


@dataclass
class Structure(Draft):
    """What the sheets of nodes and members hold. Hinges and supports add to `bars` and `nodes` later."""

    node_index: dict[str, int] = field(default_factory=dict)
    chains: dict[str, Chain] = field(default_factory=dict)
    members: list[Member] = field(default_factory=list)
    attributes: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict)  # by member id, for selectors
    findings: list[Finding] = field(default_factory=list)
    unposed: set[str] = field(default_factory=set)  # as in ForceTable
    left_out: LeftOut = field(default_factory=LeftOut)


def read_structure(book: Book) -> Structure:
    structure = Structure()
    for name, row in book.by_name(NODES).items():
        structure.node_index[name] = structure.add_node(name, name, _coordinates(row))
    sections, structure.findings = read_sections(book)
    varying = book.by_name("StructuralCurveMemberVarying")
    rows = book.by_name(MEMBERS)
    id_counts = Counter(row.text("Id") for row in rows.values())
    for name, row in rows.items():
        member_id = row.text("Id") if row.text("Id") and id_counts[row.text("Id")] == 1 else name
        try:
            drawn, material = row.refer("Cross section", sections, "StructuralCrossSection")
        except InputError as error:
            drawn, material = DrawnSection(None, (row.text("Cross section") or name,)), Material(())
            structure.findings.append(Finding("unreadable-section", str(error), (member_id,)))
        _add_member(structure, row, member_id, drawn, material, _varies(row, varying))
    for row in book.rows("StructuralCurveMemberRib"):
        structure.skipped.append(Skipped(row.text("Id") or row.name, "rib of a slab", row.name))
        structure.left_out.add("ribs of slabs", row.name)
    return structure


def _coordinates(row: Row) -> Floats:
    return row.table.book.to_world @ [row.number(f"Coordinate {axis}", "length") for axis in "XYZ"]


def _varies(row: Row, definitions: dict[str, Row]) -> bool:
    """Whether the member has an arbitrary definition that is more than its own section throughout."""
    name = row.text("Arbitrary definition")
    if name not in definitions:
        return bool(name)
    spans = (definitions[name].text(f"Cross sections {n}").replace(";", ",") for n in range(1, 100))
    return {part.strip() for span in spans for part in span.split(",")} - {""} != {row.text("Cross section")}


def _add_member(
    structure: Structure, row: Row, member_id: str, drawn: DrawnSection, material: Material, varies: bool
) -> None:
    path, inner, curved = _path(structure, row)
    if len(path) < 2:
        structure.skipped.append(Skipped(member_id, "no length", row.name))
        structure.left_out.add("members of no length", row.name)
        return
    axes, roll_points = _local_axes(structure, row, path)
    template = Bar(
        row.name,
        row.name,
        path[0],
        path[-1],
        vec(axes[0][2]),
        drawn.section,
        material.grade,
        steel=not material.other,
        member=None if material.other else member_id,
        behaviour=row.choice("Behaviour in analysis", _BEHAVIOURS, "Standard"),
    )
    bars = _add_bars(structure, row, template, drawn, path, axes)
    for node in inner:
        _attach(structure, structure.chains[row.name], node)
    if material.other:
        structure.skipped.append(Skipped(member_id, material.other, row.name))
        return
    fields: dict[str, Any] = {"form": "curved"} if curved else {}
    if varies:
        fields["form"] = "tapered"
        structure.left_out.add("the varying section of haunched members", row.name)
    kind = key(row.text("Type"))
    member = member_from_bars(
        member_id,
        row.name,
        bars,
        structure.nodes,
        ifc_class="IfcColumn" if "column" in kind else "IfcBeam" if any(b in kind for b in _BEAMS) else "IfcMember",
        tag=row.name,
        section_labels=drawn.labels,
        grade_labels=material.labels,
        section_source=drawn.source,
        grade_source=f"StructuralMaterial {material.labels[-1]}" if material.labels else "",
        assumptions=drawn.assumptions + material.assumptions,
        open_points=drawn.open_points + (roll_points if roll_matters(drawn.section) else ()),
        **fields,
    )
    structure.members.append(member)
    texts = {"type": (row.text("Type"),), "layer": (row.text("Layer"),)}
    if not drawn.pose_known:
        structure.unposed.add(member_id)
    structure.attributes[member_id] = texts | {"section": drawn.labels, "material": material.labels}


def _path(structure: Structure, row: Row) -> tuple[list[int], list[int], bool]:
    """The nodes between straight bars, the other nodes on the member, and whether it is curved."""
    names = row.names("Nodes") or [row.text("Begin node"), row.text("End node")]
    nodes = [row.refer("Nodes", structure.node_index, NODES, name) for name in names]
    inner = [row.refer("Internal nodes", structure.node_index, NODES, name) for name in row.names("Internal nodes")]
    segments = [key(segment) for segment in row.names("Segments")]
    curved = any(segment != "line" for segment in segments)
    if curved and _nodes_suit(segments, len(nodes)):
        nodes = _with_arcs(structure, row.name, nodes, segments)
    elif curved:
        structure.left_out.add("the shape between the nodes of curves other than arcs", row.name)
    path = nodes[:1]
    for node in nodes[1:]:
        if math.dist(structure.nodes[node].position, structure.nodes[path[-1]].position) > 0.01:
            path.append(node)
    if len(path) > 2:
        points = np.array([structure.nodes[node].position for node in path])
        if off_chord(points, points[0], points[-1]) <= STRAIGHT:
            return [path[0], path[-1]], path[1:-1] + inner, False
    return path, inner, curved and len(path) > 2


def _nodes_suit(segments: list[str], count: int) -> bool:
    """Whether there are only lines and arcs, each with the nodes that it takes."""
    return sum({"line": 1, "circulararc": 2}.get(segment, count) for segment in segments) == count - 1


def _with_arcs(structure: Structure, name: str, nodes: list[int], segments: list[str]) -> list[int]:
    path, rest = nodes[:1], nodes[1:]
    for segment in segments:
        if segment == "line":
            path.append(rest.pop(0))
            continue
        given = rest.pop(0), rest.pop(0)
        for point in arc_points(*(structure.position(node) for node in (path[-1], *given))):
            node = next((node for node in given if structure.nodes[node].position == vec(point)), None)
            label = f"{name}/{len(path)}"
            path.append(structure.add_node(label, label, point) if node is None else node)
    return path


def _local_axes(structure: Structure, row: Row, path: list[int]) -> tuple[list[Floats], tuple[OpenPoint, ...]]:
    """The axes of each bar, and an open point if the workbook does not fix them."""
    axis, how = row.choice("LCS", _LCS, "z by vector")
    given = any(row.text(f"Coordinate {name}") for name in "XYZ")
    reference = _coordinates(row) if given else np.zeros(3)
    axes: list[Floats] = []
    open_points: tuple[OpenPoint, ...] = ()
    for start, end in pairwise(structure.position(node) for node in path):
        x = array_unit(end - start)
        normal = normal_part(reference - start if how == "point" else reference, x)
        if axes and (how == "vector" or normal is None):
            axes.append(transported(axes[-1], x))
        elif normal is not None:
            axes.append(axes_of(x, normal if axis == "z" else array_cross(x, normal)))
        else:  # the standard's default: z upward, and y along the global Y for a vertical member
            across = row.table.book.to_world[:, 1] if abs(x[2]) > _EXACTLY_PLUMB else np.zeros(3)
            y = normal_part(across, x)
            axes.append(axes_of(x, default_z(x) if y is None else array_cross(x, y)))
            reason = f"its LCS does not fix the roll (sheet {MEMBERS}, row {row.index + 1}). Give a vector across it"
            open_points = (OpenPoint(Code.GEOMETRY, reason),)
    rotation = row.number("LCS Rotation", "angle", 0.0)
    return [rolled(each, rotation) for each in axes], open_points


def _eccentricities(row: Row, drawn: DrawnSection) -> Floats:
    """From the system line to the centroid, in local y and z, at the start and at the end."""
    side = np.array(row.choice("System line", _SYSTEM_LINES, "Centre"))
    shift = np.zeros(2)
    if side.any():
        low, high = drawn.bounds()
        shift = -np.where(side > 0, high, low) * np.abs(side) @ row.table.book.drawing
    throughout = {axis: row.number(f"Eccentricity e{axis}", "size", 0.0) for axis in "yz"}
    return shift + np.array(
        [
            [
                row.number(f"Analysis {axis.upper()} Eccentricity of {end} Node", "size", throughout[axis])
                for axis in "yz"
            ]
            for end in ("Beg", "End")
        ]
    )


def _add_bars(
    structure: Structure, row: Row, template: Bar, drawn: DrawnSection, path: list[int], axes: list[Floats]
) -> list[Bar]:
    points = [structure.position(node) for node in path]
    stations = (0.0, *accumulate(math.dist(a, b) for a, b in pairwise(points)))
    first, last = _eccentricities(row, drawn)
    eccentricity = [first + (last - first) * station / stations[-1] for station in stations]
    bars, lengths = [], []
    for i, local in enumerate(axes):
        offsets = eccentricity[i] @ local[1:], eccentricity[i + 1] @ local[1:]
        span = points[i + 1] + offsets[1] - points[i] - offsets[0]
        z, pose = drawn.place(array_unit(span), *(row.table.book.drawing @ local[1:]))
        name = f"{row.name}/{i + 1}" if len(axes) > 1 else row.name
        bar = replace(template, id=name, name=name, start=path[i], end=path[i + 1], z_axis=vec(z), pose=pose)
        bars.append(replace(bar, offset_start=vec(offsets[0]), offset_end=vec(offsets[1])))
        lengths.append(math.hypot(*span))
    numbers = tuple(range(len(structure.bars), len(structure.bars) + len(bars)))
    structure.bars += bars
    structure.chains[row.name] = Chain(numbers, stations, tuple(lengths), tuple(axes))
    return bars


def _attach(structure: Structure, chain: Chain, node: int) -> None:
    """Make a node an inner node of the nearest bar."""

    def detour(number: int) -> float:
        bar = structure.bars[number]
        start, point, end = (structure.nodes[each].position for each in (bar.start, node, bar.end))
        return math.dist(start, point) + math.dist(point, end) - math.dist(start, end)

    nearest = min(chain.bars, key=detour)
    structure.bars[nearest] = replace(structure.bars[nearest], inner_nodes=(*structure.bars[nearest].inner_nodes, node))
