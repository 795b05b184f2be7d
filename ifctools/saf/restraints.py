"""Supports and hinges."""

import math
from dataclasses import replace

import numpy as np

from ifctools.model.analytical.axes import axes_of, restate
from ifctools.model.analytical.chain import Chain
from ifctools.model.analytical.frame import Six, Support
from ifctools.model.analytical.topology import ON_LINE
from ifctools.saf.members import MEMBERS, NODES, Structure
from ifctools.saf.rows import distance, for_each_row, from_start, is_local
from ifctools.saf.workbook import Book, Row

_FREEDOMS = {"ux": "X", "uy": "Y", "uz": "Z", "fix": "Fix", "fiy": "Fiy", "fiz": "Fiz"}
# The stiffness, or None where the row states it; and whether the spring is linear.
_STATES: dict[str, tuple[float | None, bool]] = {
    "Rigid": (math.inf, True),
    "Free": (0.0, True),
    "Flexible": (None, True),
    "Non linear": (None, False),
    **{f"{sense} only": (math.inf, False) for sense in ("Compression", "Tension")},
    **{f"Rigid {sense} only": (math.inf, False) for sense in ("compression", "tension")},
    **{f"Flexible {sense} only": (None, False) for sense in ("compression", "tension")},
}
_POSITIONS = {"Begin": (0,), "End": (-1,), "Both": (0, -1)}


def _stiffness(row: Row, structure: Structure) -> Six:
    springs = []
    for freedom, axis in _FREEDOMS.items():
        spring, linear = row.choice(freedom, _STATES)
        if spring is None:
            spring = row.number(f"Stiffness {axis}", "spring" if len(axis) == 1 else "rotational spring")
        if spring < 0:
            raise row.error(f"Stiffness {axis}", "the stiffness is negative", "Correct it")
        if not linear:
            structure.left_out.add("the one-way or nonlinear action of supports and hinges", row.name)
        springs.append(spring)
    ux, uy, uz, rx, ry, rz = springs
    return ux, uy, uz, rx, ry, rz


def read_supports(book: Book, structure: Structure) -> tuple[Support, ...]:
    """Supports at one node act side by side."""
    by_node: dict[int, Six] = {}

    def read(row: Row) -> None:
        stiffness, axes = _stiffness(row, structure), book.to_world.T
        if row.choice("Boundary condition", {"In node": False, "On beam": True}, "In node"):
            chain = row.refer("Member", structure.chains, MEMBERS)
            x = from_start(row, "Position x", chain, distance(row, "Position x", chain))
            node = _node_on(structure, chain, x, row.name)
            axes = chain.axes[chain.locate(x)[0]] if is_local(row) else axes
        else:
            node = row.refer("Node", structure.node_index, NODES)
        stiffness, exact = restate(stiffness, axes, np.eye(3))
        if not exact:
            structure.left_out.add("the direction of skew supports", row.name)
        ux, uy, uz, rx, ry, rz = (a + b for a, b in zip(by_node.get(node, (0.0,) * 6), stiffness, strict=True))
        by_node[node] = ux, uy, uz, rx, ry, rz

    for_each_row(book, "StructuralPointSupport", structure, read)
    return tuple(Support(node, stiffness) for node, stiffness in by_node.items() if any(stiffness))


def _node_on(structure: Structure, chain: Chain, x: float, name: str) -> int:
    """The node at a position on a member; a new inner node if there is none."""
    link, share = chain.locate(x)
    bar = structure.bars[chain.bars[link]]
    point = (1 - share) * structure.position(bar.start) + share * structure.position(bar.end)
    for node in (bar.start, bar.end, *bar.inner_nodes):
        if math.dist(structure.nodes[node].position, point) <= ON_LINE:
            return node
    node = structure.add_node(name, name, point)
    structure.bars[chain.bars[link]] = replace(bar, inner_nodes=(*bar.inner_nodes, node))
    return node


def read_hinges(book: Book, structure: Structure) -> None:
    def read(row: Row) -> None:
        chain, stiffness = row.refer("Member", structure.chains, MEMBERS), _stiffness(row, structure)
        for link in row.choice("Position", _POSITIONS):
            bar, axes = structure.bars[chain.bars[link]], chain.axes[link]
            fixity, exact = restate(stiffness, axes, axes_of(axes[0], np.array(bar.z_axis)))
            if not exact:
                structure.left_out.add("the direction of hinges that are skew to their sections", row.name)
            released = replace(bar, fixity_end=fixity) if link else replace(bar, fixity_start=fixity)
            structure.bars[chain.bars[link]] = released

    for_each_row(book, "RelConnectsStructuralMember", structure, read)
