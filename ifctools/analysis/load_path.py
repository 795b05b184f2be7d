"""What carries what: the way that a downward load takes through the frame.

Two loads show it: the steel's own weight, which every member has, and the heaviest service combination.
"""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from itertools import combinations

import numpy as np

from checks.core.arrays import Bools, Floats
from ifctools.analysis.lines import Line
from ifctools.analysis.solver.loads import read_loads
from ifctools.analysis.solver.response import Solver
from ifctools.geometry.vectors import MOSTLY_ALONG, UPRIGHT, Z
from ifctools.model.analytical.frame import LoadCase

WEIGHT, SERVICE = 0, 1
TRACE = 1e-4  # of the own weight joins the service load, to decide for the members that this leaves unloaded
AXIAL = 0.25  # a line whose strain energy from N is above this share of that from bending works as a chord or a strut


class LoadPath:
    """Forces are those on the ends of the elements: by element, end and load. Lines are given by their index.

    `factors` has a column for each of some service combinations.
    """

    def __init__(self, solver: Solver, factors: Floats, lines: list[Line]) -> None:
        self.mesh = mesh = solver.mesh
        self.lines = lines
        weight, self.sag = _under_own_weight(solver)
        local = np.stack([weight, _heaviest(solver, factors) + TRACE * weight], axis=-1).reshape(-1, 2, 6, 2)
        self.upward: Floats = np.einsum("ekic,ei->ekc", local[:, :, :3], mesh.axes[:, :, 2])
        self.upward_by_shear: Floats = np.einsum("ekic,ei->ekc", local[:, :, 1:3], mesh.axes[:, 1:, 2])
        level_axis = np.einsum("eij,ej->ei", mesh.axes, np.cross(mesh.axes[:, 0], Z))
        self.hogging: Floats = np.einsum("ekic,ei,k->ekc", local[:, :, 3:], level_axis, [1.0, -1.0])
        self.tension: Floats = (weight[:, 6] - weight[:, 0]) / 2  # these two under the own weight
        start, end = weight[:, [5, 4]], weight[:, [11, 10]]
        middle = start + weight[:, [1, 2]] * [-1, 1] * mesh.length[:, None] / 4
        middle = (middle - end + weight[:, [7, 8]] * [-1, 1] * mesh.length[:, None] / 4) / 2
        self.moment: Floats = np.abs([start, middle, end]).max(axis=0)  # by plane

    @cached_property
    def joined(self) -> list[bool]:
        """By node: it has a support, or more than one continuous member."""
        mesh = self.mesh
        count = np.bincount(mesh.nodes.ravel(), minlength=len(mesh.positions))
        np.subtract.at(count, [node for line in self.lines for a, b in line.beams for node in line.nodes[a + 1 : b]], 1)
        count[[support.node for support in mesh.frame.supports]] += 1
        return (count > 1).tolist()

    @cached_property
    def axial(self) -> list[bool]:
        """By line."""
        mesh = self.mesh
        bending = (self.moment**2 / mesh.EI).sum(axis=1) / 2
        excess = (mesh.length * (self.tension**2 / mesh.EA - AXIAL * bending)).tolist()
        return [sum(excess[element] for element, _ in line.tips) > 0 for line in self.lines]

    @cached_property
    def grounded(self) -> set[int]:
        """The nodes on a support, or straight above or below one on columns."""
        bearing = {support.node for support in self.mesh.frame.supports if support.stiffness[2]}
        return self._with_columns(bearing, set())

    @cached_property
    def borne(self) -> set[int]:
        """The nodes that are grounded, or lie on a span between such nodes, and so on. All others overhang."""
        borne, beams = set(self.grounded), [line for line in self.lines if not line.upright]
        while True:
            found = self._on_struts(borne)
            for line in beams:
                if points := [i for i, node in enumerate(line.nodes) if node in borne]:
                    found.update(line.nodes[points[0] : points[-1]])
            if found <= borne:
                return borne
            borne = self._with_columns(found - borne, borne)
            beams = [line for line in beams if not borne.issuperset(line.nodes)]

    def lift(self, line: Line, first: int, last: int) -> Floats:
        """What the rest of the frame exerts upward on a stretch of a line, by point from `first` and by load."""
        element, end = np.array(line.tips[first:last]).T
        lift = np.zeros((last - first + 1, 2))
        lift[:-1] = self.upward[element, end]
        lift[1:] += self.upward[element, 1 - end]
        return lift

    @cached_property
    def _columns(self) -> dict[int, list[int]]:
        upright: Bools = np.abs(self.mesh.axes[:, 0, 2]) > UPRIGHT
        others = defaultdict(list)
        for a, b in self.mesh.nodes[upright].tolist():
            others[a].append(b)
            others[b].append(a)
        return dict(others)

    def _with_columns(self, new: set[int], known: set[int]) -> set[int]:
        known = known | new
        while new := {other for node in new for other in self._columns.get(node, ())} - known:
            known |= new
        return known

    def _on_struts(self, borne: set[int]) -> set[int]:
        """The nodes to which struts or ties lead from opposite sides, as in a Warren truss."""
        plan, toward = self.mesh.positions[:, :2], defaultdict(list)
        for line, axial in zip(self.lines, self.axial, strict=True):
            for first, last in line.beams if axial and not line.upright else ():
                for foot, head in ((line.nodes[first], line.nodes[last]), (line.nodes[last], line.nodes[first])):
                    if foot in borne and head not in borne:
                        toward[head].append((way := plan[foot] - plan[head]) / max(float(np.hypot(*way)), 1.0))
        return {node for node, ways in toward.items() if any(a @ b < -MOSTLY_ALONG for a, b in combinations(ways, 2))}


def _under_own_weight(solver: Solver) -> tuple[Floats, list[float]]:
    """The end forces, and how far each node sinks."""
    mesh, structure = solver.mesh, solver.structure
    frame = replace(mesh.frame, cases=(LoadCase("weight", self_weight=(0.0, 0.0, -1.0)),), loads=())
    loads = read_loads(replace(mesh, frame=frame))
    held = loads.clamped.copy()
    held[structure.ends.elements] = structure.ends.share @ held[structure.ends.elements]
    moved = structure.solve(loads.nodal - structure.to_ends.T @ held.reshape(-1, 1))
    return (structure.to_forces @ moved).reshape(-1, 12) + held[:, :, 0], (-moved[2::6, 0]).tolist()


def _heaviest(solver: Solver, factors: Floats) -> Floats:
    """The end forces in the combination with the most load downward or, turned round, upward; else nothing."""
    downward = -solver.loads.resultant[2] @ factors
    column = int(np.argmax(downward if downward.max() > 0 else -downward))
    state = solver.first_order(factors[:, [column]], ["the heaviest service combination"])
    return np.sign(downward[column]) * solver.end_forces(state)[:, :, 0]
