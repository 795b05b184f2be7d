"""The analytical model that an ETABS or SAP2000 workbook holds beside its forces.

Axis 1 runs from joint I to J. Axis 2, the product's z, points up or, in a vertical member, along +X, and is then
turned about axis 1 by the member's angle. Stations count from joint I, also where there are end offsets.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from checks.sections import section_from_name
from ifctools.forces.combining.case_names import limit_state_in
from ifctools.forces.reading.csi_tables import Record, records
from ifctools.geometry.axes import vec
from ifctools.model.analytical.axes import axes_of, rolled
from ifctools.model.analytical.frame import RIGID, Bar, Frame, LimitState, LoadCombination, Node, Six, Support
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable
from ifctools.tables.sheets import Sheet

VERTICAL = 1e-3  # the sine of the angle to Z below which the programs call a member vertical
NOISE = 1e-6  # of the largest reaction
_FRAME, _JOINT = ("uniquename", "frame"), ("uniquename", "joint")
_SUMMARY = "frameassignmentssummary"
_AXES = "frameassignmentslocalaxes|framelocalaxesassignments1typical"
_RELEASES = "frameassignmentsreleasesandpartialfixity|framereleaseassignments1general"
_FORCES = ("p", "v3", "v2", "t", "m3", "m2")  # in the order of the product's freedoms


def with_csi_frame(table: ForceTable, path: Path, sheets: Sequence[Sheet]) -> ForceTable:
    """A fault in the other tables costs only what they would have added: the forces then go by name."""
    try:
        table = _with_combinations(replace(table, end_offsets=_end_offsets(sheets)), sheets)
        return _with_members(table, sheets)
    except ValueError as error:
        message = f"{path.name}: {error}. Its members are matched by name. Export all tables of one model together."
        return replace(table, findings=(*table.findings, Finding("matched-by-name", message)))


def _by_frame(sheets: Sequence[Sheet], title: str) -> dict[str, Record]:
    return {row.text(*_FRAME): row for row in records(sheets, title)}


def _end_offsets(sheets: Sequence[Sheet]) -> dict[str, float]:
    offsets = _by_frame(sheets, "frameassignmentsendlengthoffsets|frameoffsetalonglengthassignments")
    return {name: max(r.measure("offseti", "lengthi"), r.measure("offsetj", "lengthj")) for name, r in offsets.items()}


def _with_members(table: ForceTable, sheets: Sequence[Sheet]) -> ForceTable:
    lines = _by_frame(sheets, "(beam|column|brace)objectconnectivity|connectivityframe")
    nodes = {node.id: node for node in map(_node, records(sheets, "pointobjectconnectivity|jointcoordinates"))}
    if not lines or not nodes:
        return table
    if unknown := set(table.labels) - lines.keys():
        raise ValueError(f"the member {min(unknown)} has forces but is in no table of connectivity")
    number = {name: i for i, name in enumerate(nodes)}
    summary, axes, releases = (_by_frame(sheets, title) for title in (_SUMMARY, _AXES, _RELEASES))
    sections = summary | _by_frame(sheets, "frameassignmentssectionproperties|framesectionassignments")
    springs, angles = releases | _by_frame(sheets, "framereleaseassignments2partialfixity"), summary | axes
    bars = []
    for name, row in lines.items():
        bar = _bar(name, row, nodes, number, angles.get(name), sections.get(name))
        start, end = (_fixity(releases[name], springs[name], end) if name in releases else RIGID for end in "ij")
        bars.append(replace(bar, fixity_start=start, fixity_end=end))
    supports = tuple(Support(number[name], held) for name, held in _supports(sheets) if name in number and any(held))
    frame = Frame(
        tuple(nodes.values()), tuple(bars), supports, combinations=table.frame.combinations if table.frame else ()
    )
    return replace(
        table,
        frame=frame,
        rolls_known=bool(angles),
        unknown_releases=frozenset(() if releases else lines.keys() - _without_releases(summary)),
        notes=(
            *table.notes,
            f"The workbook's own model: {len(bars)} members, {len(nodes)} nodes, {len(supports)} supports.",
        ),
    )


def _without_releases(summary: Mapping[str, Record]) -> set[str]:
    return {name for name, row in summary.items() if not row.says_yes("releases")}


def _node(row: Record) -> Node:
    x, y, z = (row.measure(*names) for names in (("globalx", "x", "xorr"), ("globaly", "y"), ("globalz", "z")))
    return Node(row.text(*_JOINT), row.text(*_JOINT), (x, y, z))


def _bar(
    name: str,
    row: Record,
    nodes: Mapping[str, Node],
    number: Mapping[str, int],
    axes: Record | None,
    assigned: Record | None,
) -> Bar:
    ends = row.text("uniquepti", "jointi"), row.text("uniqueptj", "jointj")
    if not set(ends) <= nodes.keys() or nodes[ends[0]].position == nodes[ends[1]].position:
        raise ValueError(f"{row.place}: the joints of {name} are unknown or coincide")
    if row.says_yes("iscurved") or (axes and axes.says_yes("advanceaxes")):
        raise ValueError(f"{row.place}: {name} is curved or has advanced local axes")
    x = np.subtract(nodes[ends[1]].position, nodes[ends[0]].position)
    x /= np.linalg.norm(x)
    up = np.array([1.0, 0.0, 0.0] if math.hypot(x[0], x[1]) < VERTICAL else [0.0, 0.0, 1.0])
    z = up - (up @ x) * x
    angle = math.radians(axes.number("angle", "axisangle")) if axes else 0.0
    z = rolled(axes_of(x, z / np.linalg.norm(z)), angle)[2]
    named = assigned and section_from_name(assigned.text("analysissection", "sectionproperty", "analsect"))
    return Bar(name, name, number[ends[0]], number[ends[1]], vec(z), named.section if named else None)


def _six(values: Iterator[float]) -> Six:
    ux, uy, uz, rx, ry, rz = values
    return ux, uy, uz, rx, ry, rz


def _fixity(releases: Record, springs: Record, end: str) -> Six:
    def spring(column: str) -> float:
        return springs.measure(f"{column}spring") if springs is releases else springs.measure(column)

    return _six(spring(force + end) if releases.says_yes(force + end) else math.inf for force in _FORCES)


def _supports(sheets: Sequence[Sheet]) -> Iterator[tuple[str, Six]]:
    """From the table of restraints; without it, a joint is held in whatever way it has a reaction."""
    freedoms = (("ux", "u1"), ("uy", "u2"), ("uz", "u3"), ("rx", "r1"), ("ry", "r2"), ("rz", "r3"))
    if restraints := list(records(sheets, "jointassignmentsrestraints|jointrestraintassignments")):
        for row in restraints:
            yield row.text(*_JOINT), _six(math.inf if row.says_yes(*names) else 0.0 for names in freedoms)
        return
    forces = (("fx", "f1"), ("fy", "f2"), ("fz", "f3"), ("mx", "m1"), ("my", "m2"), ("mz", "m3"))
    peaks: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(6))
    for row in records(sheets, "jointreactions"):
        peaks[row.text(*_JOINT)] = np.maximum(peaks[row.text(*_JOINT)], [abs(row.number(*names)) for names in forces])
    for name, peak in peaks.items():
        # A plane frame has no reaction across its plane, though its supports would give one.
        yield name, _six(math.inf if i < 3 or own > NOISE * peak.max() else 0.0 for i, own in enumerate(peak))


def _with_combinations(table: ForceTable, sheets: Sequence[Sheet]) -> ForceTable:
    """Those that add their parts up. Their factors and design types outrank their names."""
    parts: dict[str, list[tuple[str, float]]] = defaultdict(list)
    heads: dict[str, Record] = {}
    name = ""
    for row in records(sheets, "(load)?combinationdefinitions"):
        name = row.text("name", "comboname") or name
        heads.setdefault(name, row)
        parts[name].append((row.text("loadname", "casename"), row.number("sf", "scalefactor")))
    linear = {
        name: own for name, own in parts.items() if heads[name].text("type", "combotype").casefold() == "linear add"
    }
    if not linear:
        return table
    flat = {name: _flattened(name, linear, ()) for name in linear}
    combinations = tuple(LoadCombination(name, own, _limit_state(name, own, heads[name])) for name, own in flat.items())
    states = {combination.name: combination.limit_state for combination in combinations}

    def defined(case: Case) -> Case:
        if case.settled or case.name not in states:
            return case
        return replace(case, kind=states[case.name] or "unknown", settled=bool(_design_type(heads[case.name])))

    return replace(table, cases=tuple(map(defined, table.cases)), frame=Frame((), (), combinations=combinations))


def _flattened(
    name: str, linear: Mapping[str, list[tuple[str, float]]], within: tuple[str, ...]
) -> tuple[tuple[str, float], ...]:
    factors: dict[str, float] = defaultdict(float)
    for part, factor in linear[name]:
        is_nested = part in linear and part not in (name, *within)
        for case, inner in _flattened(part, linear, (name, *within)) if is_nested else ((part, 1.0),):
            factors[case] += factor * inner
    return tuple(factors.items())


def _design_type(head: Record) -> LimitState | None:
    types: dict[str, LimitState] = {"strength": "ULS", "deflection": "SLS"}
    return types.get(head.text("steeldesign").casefold())


def _limit_state(name: str, factors: Sequence[tuple[str, float]], head: Record) -> LimitState | None:
    is_factored = any(abs(factor) > 1 for _, factor in factors)
    return _design_type(head) or ("ULS" if is_factored else limit_state_in(name))
