"""Seeded random 3D frames against OpenSeesPy. tests/benchmarks/opensees.py computes the reference values."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.analysis.frames import random_frame, solve

REFERENCE = json.loads((Path(__file__).parent / "data" / "opensees_frames.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("run", REFERENCE["runs"], ids=lambda run: f"seed {run['seed']}")
def test_random_frame(run, compare):
    order = run.get("order", 1)
    frame = random_frame(run["seed"], run.get("offsets", False), run.get("gravity", 1.0))
    solved = solve(frame, run.get("shear", False), order)
    moved, forces = np.reshape(run["displacements"], (-1, 6)), np.reshape(run["end_forces"], (-1, 6))
    first, nodes = solved.solver.mesh.first, len(frame.nodes)  # the mesh has further nodes, at axial loads
    ours = np.hstack([solved.end_forces[first[:-1], :6], solved.end_forces[first[1:] - 1, 6:]]).reshape(-1, 6)
    # In second order OpenSees gives the shear normal to the undeformed axis, and the solver normal to the chord.
    force = slice(3 if order == 1 else 1)
    quantities = [
        ("translation", "mm", solved.displacements[:nodes, :3], moved[:, :3]),
        ("rotation", "rad", solved.displacements[:nodes, 3:], moved[:, 3:]),
        ("end force", "kN", ours[:, force] / 1e3, forces[:, force] / 1e3),
        ("end moment", "kNm", ours[:, 3:] / 1e6, forces[:, 3:] / 1e6),
    ]
    case = f"Random frame {run['seed']}, {'first' if order == 1 else 'second'} order"
    tolerance = 1e-6 if order == 1 else 0.01
    for name, unit, mine, theirs in quantities:
        largest = np.abs(theirs).max()
        np.testing.assert_allclose(mine, theirs, rtol=0, atol=tolerance * largest, err_msg=name)
        if name in ("translation", "end moment"):
            values = np.abs(mine).max(), largest
            compare(REFERENCE["source"], case, f"largest {name}", *values, unit, rel=tolerance, kind="program")
    if order == 2:
        assert np.abs(solve(frame).displacements[:, :3]).max() < 0.9 * np.abs(moved[:, :3]).max()
