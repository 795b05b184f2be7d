"""The four frames of Rading (1986), chapter 9, with rigid and semi-rigid joints, and closed forms for springs.

The publication's load diagrams were not available, so most loads are inferred from the printed forces; the values that
served that inference are marked. It models a joint as a short member (a stub). Its printed sways are 2 % above those
with the stated E = 210 GPa and agree with 206 GPa, which is a guess. Data are in m, kN, mm² and mm⁴.
"""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import ifctools
from ifctools.analysis.semi_rigid import fixity, hinge_rotation
from tests.analysis.frames import INF, MY, Builder, N, section_with, solve, spring

CASES = json.loads((Path(__file__).parent / "data" / "rading_1986_frames.json").read_text(encoding="utf-8"))
SAMPLE = Path(__file__).parents[2] / "sample_models" / "rading_frames" / "rading_frames.ifc"
SOURCE = "Rading (1986)"


def frame_of(case):
    b, points = Builder(), {name: (1e3 * x, 0, 1e3 * y) for name, (x, y) in case["nodes"].items()}
    springs = {(member, end): spring(Sj * 1e6) for member, end, Sj in case["springs"]}
    for name, (i, j, A, I) in case["members"].items():
        ends = {key: springs.get((name, end), spring(INF)) for key, end in (("fixity_start", "i"), ("fixity_end", "j"))}
        dx, _, dz = np.subtract(points[j], points[i])
        bar = b.bar(points[i], points[j], section_with(A, I), (-dz, 0, dx), name, **ends)
        b.line(bar, (0, 0, -case["q"].get(name, 0)))
    for node, fixed in case["supports"].items():
        b.support(points[node], tuple(INF if freedom in fixed else 0.0 for freedom in ("ux", "", "uy", "", "rz", "")))
    for node, Fx, Fy in case["F"]:
        b.force(points[node], 1e3 * Fx, 0, 1e3 * Fy)
    return b.frame(), {name: b.node(point) for name, point in points.items()}


def measure(quantity, case, solved, nodes):
    if quantity == "alpha_cr":
        return solved.lowest_factor()
    quantity, _, modulus = quantity.partition("@E=")
    kind, name, *place = quantity.split(":")
    if kind in ("ux", "uy"):
        return solved.displacements[nodes[name], 0 if kind == "ux" else 2] * 210e3 / float(modulus or 210e3)
    bar = list(case["members"]).index(name)
    if kind == "N":
        return solved.along(bar, N)[0] / 1e3
    length = 1e3 * math.dist(*(case["nodes"][node] for node in case["members"][name][:2]))
    return solved.at(bar, {"i": 0, "mid": 0.5, "j": 1}[place[0]] * length, MY) / 1e6


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_frame(case, compare):
    frame, nodes = frame_of(case)
    solved = solve(frame, plane=True)
    for quantity, value, unit, tolerance, kind in case["expected"]:
        kind, _, remark = kind.partition(" (")
        name, source = quantity + (f" ({remark}" if remark else ""), "Closed forms" if kind == "closed form" else SOURCE
        compare(source, case["id"], name, measure(quantity, case, solved, nodes), value, unit, rel=tolerance, kind=kind)
        if quantity == "alpha_cr" and "braced" not in case["id"]:
            assert solved.sway_factor() == pytest.approx(value, rel=tolerance)
        elif quantity == "alpha_cr":
            assert solved.sway_factor() > 3 * value


@pytest.mark.parametrize(("k", "end", "deflection"), [(0.5, 22.8, 18.723), (6, 85.5, 8.9155), (25, 105.56, 5.7786)])
def test_beam_line(compare, k, end, deflection):
    EI = 210e3 * 1.37e8
    L, q = 6000, 38
    M = fixity(k * EI / L, EI, L) * q * L**2 / 12
    for quantity, ours, value, unit in [
        ("end moment", M / 1e6, end, "kNm"),
        ("span moment", (q * L**2 / 8 - M) / 1e6, 171 - end, "kNm"),
        ("deflection", 5 * q * L**4 / (384 * EI) - M * L**2 / (8 * EI), deflection, "mm"),
    ]:
        compare("Closed forms", f"Beam line, Sj L/EI = {k}", quantity, ours, value, unit, rel=1e-3, kind="closed form")


def test_rotation_for_a_mechanism(compare):
    ours = hinge_rotation(122.5e6, 245e6, 210e3 * 162.7e6, 9000)
    compare(SOURCE, "Eq. 5, IPE 360 over 9 m", "rotation", ours, 0.016134, "rad", rel=1e-3, kind="regression")


def test_the_sample_from_ifc(compare):
    """The sample has catalogue sections, imperfections and second order, so only αcr compares closely."""
    results = ifctools.check(SAMPLE)
    assert set(results.members.status) == {"pass"}
    stability = next(table for table in results._report.tables if table.key == "stability")
    rows = {row[0].split()[0]: dict(zip(stability.columns, row, strict=True)) for row in stability.rows}
    for frame, value, analysis in [
        ("9.1", 6.7411, "second order"),
        ("9.2", 160.94, "first order"),
        ("9.3", 5.176, "second order"),
        ("9.4", 67.61, "first order"),
    ]:
        ours = rows[frame]["αcr any mode"]
        compare(SOURCE, f"Sample, frame {frame}", "alpha_cr", ours, value, rel=0.01, kind="regression")
        assert rows[frame]["Analysis"] == analysis
    assert list(results.findings.code).count("soft-joints") == 2
