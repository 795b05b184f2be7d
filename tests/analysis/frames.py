"""Frames for the solver's tests, and a short way to solve them."""

import math
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from checks.sections import get_section
from ifctools.analysis.solver.buckling import lowest_factor, sway_factor
from ifctools.analysis.solver.diagrams import Diagrams
from ifctools.analysis.solver.mesh import build_mesh
from ifctools.analysis.solver.response import Solver, State
from ifctools.analysis.solver.second_order import second_order
from ifctools.model.analytical.frame import RIGID, Bar, Frame, LineLoad, LoadCase, Node, NodeLoad, PointLoad, Support

INF = math.inf
PIN = (INF, INF, INF, 0.0, 0.0, 0.0)
HINGE = (INF, INF, INF, INF, 0.0, 0.0)
N, VY, VZ, MX, MY, MZ = range(6)


def spring(Sj):
    return (INF, INF, INF, INF, Sj, INF)


def section_with(A=1e4, I=1e8):
    return replace(get_section("HEB 200"), A=A, Iy=I)


class Builder:
    """Nodes are made as they are mentioned."""

    def __init__(self):
        self.nodes, self.bars, self.supports, self.loads, self.cases = {}, [], [], [], {}

    def node(self, point):
        return self.nodes.setdefault(tuple(map(float, point)), len(self.nodes))

    def bar(self, start, end, section="HEB 200", z_axis=None, name=None, through=(), **options):
        along = np.subtract(end, start) / math.dist(start, end)
        z = np.array(z_axis or ((1, 0, 0) if abs(along[2]) > 0.9 else (0, 0, 1)), dtype=float)
        z -= z @ along * along
        section = get_section(section) if isinstance(section, str) else section
        name = name or f"B{len(self.bars) + 1}"
        ends, inner = (self.node(start), self.node(end)), tuple(map(self.node, through))
        self.bars.append(Bar(name, name, *ends, tuple(z / np.linalg.norm(z)), section, inner_nodes=inner, **options))
        return len(self.bars) - 1

    def support(self, point, stiffness=RIGID):
        self.supports.append(Support(self.node(point), stiffness))

    def case(self, name, *args, **options):
        return self.cases.setdefault(name, LoadCase(name, *args, **options)).name

    def force(self, point, *force, case="L"):
        self.loads.append(NodeLoad(self.case(case), self.node(point), (*force, 0, 0, 0, 0, 0)[:6]))

    def point(self, bar, x, *force, case="L", local=False):
        self.loads.append(PointLoad(self.case(case), bar, x, (*force, 0, 0, 0, 0, 0)[:6], local))

    def line(self, bar, q, q2=None, x=None, case="L", local=False):
        points = list(self.nodes)
        b = self.bars[bar]
        x = x or (0, math.dist(np.add(points[b.start], b.offset_start), np.add(points[b.end], b.offset_end)))
        self.loads.append(LineLoad(self.case(case), bar, *x, tuple(q), tuple(q if q2 is None else q2), local))

    def frame(self):
        nodes = tuple(Node(f"N{i}", f"N{i}", point) for point, i in self.nodes.items())
        return Frame(nodes, tuple(self.bars), tuple(self.supports), tuple(self.cases.values()), tuple(self.loads))


@dataclass
class Solved:
    """A frame under the sum of its load cases."""

    solver: Solver
    state: State

    def __post_init__(self):
        self.end_forces = self.solver.end_forces(self.state)
        self.reactions = self.solver.reactions(self.state, self.end_forces)[0][:, :, 0]
        self.displacements = self.state.displacements.reshape(-1, 6)
        self.diagrams = Diagrams(self.solver)
        self.bar, _, self.x, self.values = self.diagrams.rows(self.state, self.end_forces)

    def along(self, bar, component):
        return self.values[self.bar == bar, component]

    def at(self, bar, x, component):
        return float(np.interp(x, self.x[self.bar == bar], self.along(bar, component)))

    def deflected(self):
        return self.diagrams.displacements(self.state, self.end_forces)[:, :, 0]

    def sway_factor(self):
        return sway_factor(self.solver.geometric, -self.solver.tension(self.state)).alpha_cr[0]

    def lowest_factor(self):
        return lowest_factor(self.solver.geometric, -self.solver.tension(self.state))[0]


def solve(frame, shear=False, order=1, plane=False):
    solver = Solver(build_mesh(frame, shear, 1 if plane else None))
    state = solver.first_order(np.ones((len(frame.cases), 1)), ["all"])
    if order == 2:
        state, converged = second_order(solver, state)
        assert converged.all()
    return Solved(solver, state)


def random_frame(seed, offsets=False, gravity=1.0):
    """Two bays by one and two storeys, skewed, with rolled sections, springs, hinges, braces and span loads."""
    rng, b = np.random.default_rng(seed), Builder()
    grid = {
        i: np.multiply(i, (5000, 4000, 3500)) + rng.uniform(-400, 400, 3) for i in product(range(3), (0, 1), range(3))
    }

    def end(hinges):
        soft = tuple(10 ** rng.uniform(9, 11, 3))
        kinds = [RIGID, (INF, INF, INF, *soft), (INF, INF, INF, soft[0], 0.0, 0.0), (INF, INF, INF, *soft[:2], 0.0)]
        return kinds[rng.integers(4 if hinges else 2)]

    for (i, j, k), point in grid.items():
        if k == 0:
            b.support(point, [RIGID, (INF, INF, INF, 2e10, 5e9, INF), (INF, INF, 2e5, 0.0, 0.0, INF)][rng.integers(3)])
            continue
        names = ["HEB 200", "HEA 260", "SHS 200x200x8 hot-finished"]
        roll = (*rng.normal(size=2), 0)
        b.bar(grid[i, j, k - 1], point, names[rng.integers(3)], roll, fixity_end=end(hinges=False))
        b.force(point, *rng.uniform(-2e3, 6e3, 2), -gravity * rng.uniform(2e4, 8e4), *rng.uniform(-3e6, 3e6, 3))
        for other in ((i + 1, j, k), (i, j + 1, k)):
            if other in grid:
                ends = {"fixity_start": end(hinges=True), "fixity_end": end(hinges=True)}
                if offsets:
                    ends |= {key: tuple(rng.uniform(-150, 150, 3)) for key in ("offset_start", "offset_end")}
                beam = b.bar(point, grid[other], ["IPE 300", "HEA 200"][rng.integers(2)], (0.1, 0.1, 1), **ends)
                b.line(beam, (rng.uniform(-1, 1), rng.uniform(-1, 1), -rng.uniform(3, 12)))
                b.point(beam, rng.uniform(800, 2400), *rng.uniform(-4e3, 4e3, 3), *rng.uniform(-5e5, 5e5, 3))
    b.bar(grid[0, 0, 0], grid[1, 0, 1], "CHS 114.3x5 hot-finished", behaviour="truss")
    return b.frame()


def regular_frame(bays_x, bays_y, storeys, cases=10):
    """A moment frame of 6 m bays and 3.5 m storeys. Each case loads every beam and pushes one face."""
    b = Builder()
    for i, j in product(range(bays_x + 1), range(bays_y + 1)):
        b.support((6000 * i, 6000 * j, 0))
    beams = []
    for k, i, j in product(range(1, storeys + 1), range(bays_x + 1), range(bays_y + 1)):
        x, y, z = 6000 * i, 6000 * j, 3500 * k
        b.bar((x, y, z - 3500), (x, y, z), "HEB 300")
        beams += [b.bar((x, y, z), (x + 6000, y, z), "IPE 400")] if i < bays_x else []
        beams += [b.bar((x, y, z), (x, y + 6000, z), "IPE 400")] if j < bays_y else []
    for case in range(cases):
        name = b.case(f"L{case + 1}")
        for n, beam in enumerate(beams):
            b.line(beam, (0, 0, -1.0 - (n + case) % 3), x=(0, 6000), case=name)
        for point in [point for point in b.nodes if point[case % 2] == 0 and point[2] > 0]:
            b.force(point, *np.roll((1e3 * (1 + case), 0), case % 2), case=name)
    return b.frame()
