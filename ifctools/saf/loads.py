"""Point and line loads, and a note of each load or element that a frame cannot hold."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from checks.core.arrays import Floats
from ifctools.geometry.axes import vec
from ifctools.model.analytical.frame import Load, LoadCase, NodeLoad
from ifctools.saf.cases import CASES
from ifctools.saf.members import MEMBERS, NODES, Structure
from ifctools.saf.rows import distance, for_each_row, from_start, is_local
from ifctools.saf.workbook import Book, Kind, Row, key

MAX_REPEATS = 10_000

_AXES = {"X": 0, "Y": 1, "Z": 2, "Vector": None}
_NOT_CARRIED = {
    "StructuralSurfaceMember": "slabs and walls",
    "StructuralSurfaceAction": "loads on surfaces",
    "StructuralSurfaceActionFree": "free surface loads",
    "StructuralSurfaceActionThermal": "temperature loads on surfaces",
    "StructuralSurfaceActionDistribution": "load panels",
    "StructuralSurfaceActionDistri": "load panels",  # Excel allows 31 characters in the name of a sheet
    "StructuralSurfaceActionDistribu": "load panels",
    "StructuralPointActionFree": "free point loads",
    "StructuralCurveActionFree": "free line loads",
    "StructuralCurveActionThermal": "temperature loads",
    "StructuralCurveMoment": "distributed moments",
    "StructuralPointSupportDef": "imposed displacements",
    "StructuralPointSupportDeformati": "imposed displacements",
    "StructuralCurveConnection": "line supports",
    "StructuralEdgeConnection": "edge supports",
    "StructuralSurfaceConnection": "subsoil supports",
    "RelConnectsRigidLink": "rigid links",
    "RelConnectsRigidMember": "rigid links",
    "RelConnectsRigidCross": "links between crossing members",
}
_LOAD_SHEETS = ("StructuralPointAction", "StructuralPointMoment", "StructuralCurveAction", "StructuralSurfaceAction")


def read_loads(book: Book, structure: Structure, cases: dict[str, LoadCase]) -> tuple[Load, ...]:
    loads: list[Load] = []

    def add(read: Callable[[Row, Structure, str], Iterator[Load]], row: Row) -> None:
        loads.extend(list(read(row, structure, row.refer("Load case", cases, CASES).name)))

    for_each_row(book, "StructuralPointAction", structure, partial(add, _point_force))
    for_each_row(book, "StructuralPointMoment", structure, partial(add, _point_moment))
    for_each_row(book, "StructuralCurveAction", structure, partial(add, _line_force))
    for sheet, what in _NOT_CARRIED.items():
        for row in book.rows(sheet):
            structure.left_out.add(what, row.name)
    if not any(book.rows(sheet) for sheet in _LOAD_SHEETS):
        for case in (case for case in cases.values() if not any(case.self_weight)):
            structure.left_out.add("the loads of cases that were exported without any", case.name)
    return tuple(loads)


def _vector(row: Row, value: str, vector: str, kind: Kind) -> Floats:
    """A value along one axis or a vector, in the member's axes if the row is local and else in the world's."""
    axis = row.choice("Direction", _AXES)
    if axis is None:
        vector = vector if row.table.has(vector) else vector.removesuffix("(X;Y;Z)")
        components = row.numbers(vector, kind)
        if len(components) != 3:
            raise row.error(vector, f"a vector has 3 components, not {len(components)}", "Write it as (0;0;-5)")
    else:
        components = np.eye(3)[axis] * row.number(value, kind)
    return _to_world(row, components)


def _to_world(row: Row, components: Floats) -> Floats:
    on_member = key(row.text("Force action")) != "innode"
    return components if on_member and is_local(row) else row.table.book.to_world @ components


def _point_force(row: Row, structure: Structure, case: str) -> Iterator[Load]:
    return _at_points(row, structure, case, np.append(_vector(row, "Value", "Vector (X;Y;Z)", "force"), np.zeros(3)))


def _point_moment(row: Row, structure: Structure, case: str) -> Iterator[Load]:
    axis = row.choice("Direction", {"Mx": 0, "My": 1, "Mz": 2})
    moment = _to_world(row, np.eye(3)[axis] * row.number("Value", "moment"))
    return _at_points(row, structure, case, np.append(np.zeros(3), moment))


def _at_points(row: Row, structure: Structure, case: str, force: Floats) -> Iterator[Load]:
    if row.choice("Force action", {"In node": True, "On beam": False}):
        yield NodeLoad(
            case, row.refer("Reference node", structure.node_index, NODES), (*vec(force[:3]), *vec(force[3:]))
        )
        return
    chain = row.refer("Reference member", structure.chains, MEMBERS)
    repeat = "Repeat (n)" if row.table.has("Repeat (n)") else "Repeat"
    count = max(round(row.number(repeat, default=1.0)), 1)
    if count > MAX_REPEATS:
        raise row.error(repeat, f"a load is repeated more than {MAX_REPEATS} times", "Use a line load")
    first, step = distance(row, "Position x", chain), distance(row, "Delta x", chain) if count > 1 else 0.0
    for i in range(count):
        yield chain.point_load(case, from_start(row, "Position x", chain, first + i * step), force, is_local(row))


def _line_force(row: Row, structure: Structure, case: str) -> Iterator[Load]:
    if key(row.text("Force action")) not in ("onbeam", ""):
        structure.left_out.add("line loads on ribs and edges of slabs", row.name)
        return
    chain = row.refer("Member", structure.chains, MEMBERS)
    q1 = q2 = _vector(row, "Value 1", "Vector 1(X;Y;Z)", "line force")
    if row.choice("Distribution", {"Uniform": False, "Trapez": True, "Trapezoidal": True}, "Uniform"):
        q2 = _vector(row, "Value 2", "Vector 2(X;Y;Z)", "line force")
    x1, x2 = 0.0, chain.length
    if row.text("Start point") or row.text("End point"):
        x1, x2 = distance(row, "Start point", chain), distance(row, "End point", chain)
    x1, x2 = from_start(row, "Start point", chain, x1), from_start(row, "End point", chain, x2)
    if x1 == x2:
        raise row.error("End point", "the load has no length", "Correct its start and end")
    if key(row.text("Extent")) == "span" and any(structure.bars[bar].inner_nodes for bar in chain.bars):
        structure.left_out.add("the position of loads on one span between internal nodes", row.name)
    if any(row.number(f"Eccentricity e{axis}", "size", 0.0) for axis in "yz"):
        structure.left_out.add("the eccentricity of line loads", row.name)
    projected = row.choice("Location", {"Length": False, "Projection": True}, "Length")
    yield from chain.line_loads(case, x1, x2, q1, q2, is_local(row), projected)
