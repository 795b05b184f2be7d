"""The same frames in OpenSeesPy, which is no dependency of the project: install it beside the package to run this.

    python -m tests.benchmarks.opensees

rewrites the reference values of tests/validation/test_opensees.py.
"""

import json
import math
from collections import defaultdict
from importlib.metadata import version
from itertools import count, pairwise
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

from checks.steel import E, G
from ifctools.analysis.solver.mesh import shear_areas
from ifctools.model.analytical.frame import RIGID, LineLoad, NodeLoad, PointLoad
from tests.analysis.frames import random_frame

REFERENCE = Path(__file__).parents[1] / "validation" / "data" / "opensees_frames.json"
RUNS = [{"seed": seed, "shear": seed % 2 == 1, "offsets": seed > 3} for seed in range(6)]
RUNS += [{"seed": seed, "order": 2, "gravity": 2.5} for seed in range(6, 10)]


class OpenSeesFrame:
    """Takes rotational springs, offsets, and loads that are concentrated or uniform over a whole bar."""

    def __init__(self, frame, shear=False, order=1):
        self.frame, self.shear, self.order = frame, shear, order
        self.tags, self.linked = count(len(frame.nodes) + 1), False
        self.elements, self.axes, self.load_nodes = [], [], {}
        self.stops = defaultdict(list)
        for load in frame.loads:
            if isinstance(load, PointLoad):
                self.stops[load.bar].append(load.x)
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for i, node in enumerate(frame.nodes):
            ops.node(i + 1, *node.position)
        for support in frame.supports:
            self._support(support)
        for i, bar in enumerate(frame.bars):
            self._bar(i, bar)
        ops.timeSeries("Constant", 1)
        ops.constraints("Lagrange" if self.linked else "Plain")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormDispIncr", 1e-4, 100)
        ops.algorithm("Linear" if order == 1 else "Newton")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def solve(self, case):
        """Node displacements, and the forces on both ends of each bar in its own axes."""
        ops.pattern("Plain", 1, 1)
        for load in self.frame.loads:
            if load.case == case and isinstance(load, LineLoad):
                qx, qy, qz = (self.axes[load.bar] @ load.q1).tolist()
                ops.eleLoad("-ele", *self.elements[load.bar], "-type", "-beamUniform", qy, qz, qx)
            elif load.case == case:
                node = load.node + 1 if isinstance(load, NodeLoad) else self.load_nodes[load.bar, load.x]
                ops.load(node, *map(float, load.force))
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees could not solve {case}")
        displacements = [ops.nodeDisp(i + 1) for i in range(len(self.frame.nodes))]
        forces = []
        for elements in self.elements:
            start = ops.eleResponse(elements[0], "localForce")
            forces.append(start if len(elements) == 1 else start[:6] + ops.eleResponse(elements[-1], "localForce")[6:])
        ops.remove("loadPattern", 1)
        ops.reset()
        return np.array(displacements), np.array(forces)

    def _node(self, position):
        ops.node(tag := next(self.tags), *map(float, position))
        return tag

    def _springs(self, a, b, stiffness, *orient):
        directions = [i + 1 for i, k in enumerate(stiffness) if 0 < k < math.inf]
        materials = [next(self.tags) for _ in directions]
        for material, direction in zip(materials, directions, strict=True):
            ops.uniaxialMaterial("Elastic", material, float(stiffness[direction - 1]))
        if directions:
            ops.element("zeroLength", next(self.tags), a, b, "-mat", *materials, "-dir", *directions, *orient)

    def _support(self, support):
        ops.fix(support.node + 1, *(int(math.isinf(k)) for k in support.stiffness))
        if support.stiffness != RIGID:
            ops.fix(ground := self._node(self.frame.nodes[support.node].position), *[1] * 6)
            self._springs(ground, support.node + 1, support.stiffness)

    def _end(self, node, offset, fixity, axes):
        tag, position = node + 1, np.add(self.frame.nodes[node].position, offset)
        if any(offset):
            ops.rigidLink("beam", tag, tag := self._node(position))
        if fixity != RIGID:
            ops.equalDOF(tag, inner := self._node(position), 1, 2, 3)
            self._springs(tag, inner, fixity, "-orient", *axes[:2].ravel().tolist())
            tag = inner
        self.linked |= tag != node + 1
        return tag

    def _bar(self, i, bar):
        start = np.add(self.frame.nodes[bar.start].position, bar.offset_start)
        span = np.add(self.frame.nodes[bar.end].position, bar.offset_end) - start
        length = float(np.linalg.norm(span))
        y = np.cross(bar.z_axis, span)
        axes = np.array([v / np.linalg.norm(v) for v in (span, y, np.cross(span, y))])
        self.axes.append(axes)
        fixities = bar.fixity_start, bar.fixity_end
        if bar.behaviour == "truss":  # a slight spring stops its spin
            fixities = (math.inf,) * 3 + (1.0, 0.0, 0.0), (math.inf,) * 3 + (0.0,) * 3
        stops = [0.0, *sorted(self.stops[i]), length]
        if self.order == 2:
            stops = [x for a, b in pairwise(stops) for x in np.linspace(a, b, 13)[:-1].tolist()] + [length]
        inner = {x: self._node(start + x * axes[0]) for x in stops[1:-1]}
        self.load_nodes |= {(i, x): tag for x, tag in inner.items()}
        first = self._end(bar.start, bar.offset_start, fixities[0], axes)
        last = self._end(bar.end, bar.offset_end, fixities[1], axes)
        ops.geomTransf("Linear" if self.order == 1 else "PDelta", i + 1, *axes[2].tolist())
        s = bar.section
        kind = ("ElasticTimoshenkoBeam", E, G, s.A, s.It, s.Iy, s.Iz, *shear_areas(s))
        kind = kind if self.shear else ("elasticBeamColumn", s.A, E, G, s.It, s.Iy, s.Iz)
        self.elements.append([])
        for a, b in pairwise([first, *inner.values(), last]):
            ops.element(kind[0], tag := next(self.tags), a, b, *kind[1:], i + 1)
            self.elements[-1].append(tag)


def _digits(values):
    return [float(f"{value:.9g}") for value in values.ravel()]


def main():
    lines = []
    for run in RUNS:
        frame = random_frame(run["seed"], run.get("offsets", False), run.get("gravity", 1.0))
        displacements, forces = OpenSeesFrame(frame, run.get("shear", False), run.get("order", 1)).solve("L")
        lines.append(json.dumps(run | {"displacements": _digits(displacements), "end_forces": _digits(forces)}))
    runs = ",\n".join(lines)
    text = f'{{"source": "OpenSeesPy {version("openseespy")}", "units": "N, mm", "runs": [\n{runs}\n]}}\n'
    REFERENCE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
