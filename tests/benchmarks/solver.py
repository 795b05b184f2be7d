"""Time the frame solver against OpenSeesPy: python -m tests.benchmarks.solver [--size 18 18 10] [--whole]

Both solve a regular moment frame for 10 load cases, and give every end force in 50 combinations. OpenSeesPy is no
dependency of the project; without it only the solver is timed. `--whole` also times the complete analysis.
"""

import argparse
import time
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from checks.annex import load_annex
from ifctools.analysis import analyse
from ifctools.analysis.solver.mesh import build_mesh
from ifctools.analysis.solver.response import Solver
from ifctools.model.analytical.frame import LoadCombination
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from tests.analysis.frames import regular_frame

CASES, COMBINATIONS = 10, 50
REQUIRED_SPEEDUP = 10
AGREEMENT = 1e-6


@contextmanager
def timed(name, seconds):
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    seconds[name] = np.array([time.perf_counter() - wall, time.process_time() - cpu])
    print(f"{name}: {seconds[name][0]:.2f} s, CPU {seconds[name][1]:.2f} s", flush=True)


def with_solver(frame, factors):
    solver = Solver(build_mesh(frame, shear=False))
    state = solver.first_order(factors, [f"C{i}" for i in range(COMBINATIONS)])
    end_forces = solver.end_forces(state)
    solver.reactions(state, end_forces)
    return state.displacements.reshape(-1, 6, COMBINATIONS), end_forces


def with_opensees(frame, factors):
    from tests.benchmarks.opensees import OpenSeesFrame

    model = OpenSeesFrame(frame)
    by_case = [model.solve(case.name) for case in frame.cases]
    return tuple(np.stack(results, axis=-1) @ factors for results in zip(*by_case, strict=True))


def as_model(frame, factors):
    ends = [(frame.nodes[bar.start].position, frame.nodes[bar.end].position) for bar in frame.bars]
    members = tuple(
        Member(b.id, b.name, *at, b.z_axis, b.section, None) for b, at in zip(frame.bars, ends, strict=True)
    )
    names = [case.name for case in frame.cases]
    combinations = [
        LoadCombination(f"C{i}", tuple(zip(names, f, strict=True))) for i, f in enumerate(factors.T.tolist())
    ]
    combinations += [replace(c, name=f"S{c.name}", limit_state="SLS") for c in combinations[:10]]
    bars = tuple(replace(bar, member=bar.id) for bar in frame.bars)
    return Model(
        Path("frame"), "", "", members, None, frame=replace(frame, bars=bars, combinations=tuple(combinations))
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, nargs=3, default=(18, 18, 10), help="bays along X and Y, and storeys")
    parser.add_argument("--whole", action="store_true")
    arguments, seconds = parser.parse_args(), {}
    frame = regular_frame(*arguments.size, CASES)
    factors = np.random.default_rng(0).uniform(0, 1.5, (CASES, COMBINATIONS))
    print(f"{len(frame.bars):,} members, {6 * (len(frame.nodes) - len(frame.supports)):,} freedoms")
    with timed("Solver", seconds):
        ours = with_solver(frame, factors)
    if arguments.whole:
        model = as_model(frame, factors)
        with timed("Whole analysis", seconds):
            analysis = analyse(model, Project(), load_annex(), {}, build_structure(model, Project(), {}, {}))
        rows = analysis.forces.uls
        print(f"{len(rows.x):,} rows in {len(rows.names)} combinations; {analysis.forces.assumptions['B1'][-1]}")
    if not find_spec("openseespy"):
        print("OpenSeesPy is not installed, so there is nothing to compare with.")
        return
    with timed("OpenSeesPy", seconds):
        theirs = with_opensees(frame, factors)
    kinds = [
        (a.reshape(-1, 2, 3, COMBINATIONS), b.reshape(-1, 2, 3, COMBINATIONS))
        for a, b in zip(ours, theirs, strict=True)
    ]
    difference = max((np.abs(a - b).max(axis=(0, 2, 3)) / np.abs(b).max(axis=(0, 2, 3))).max() for a, b in kinds)
    speedup = seconds["OpenSeesPy"] / seconds["Solver"]
    print(f"{speedup[0]:.1f} times faster, {speedup[1]:.1f} in CPU time; answers differ by {difference:.1e}")
    if difference > AGREEMENT or speedup.min() < REQUIRED_SPEEDUP:
        raise SystemExit(f"Required: {REQUIRED_SPEEDUP} times faster, and answers within {AGREEMENT:g}")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
