from pathlib import Path

import numpy as np
import pytest

from checks.members.inputs import Rows
from ifctools import pipeline
from ifctools.verify.joints.rows import Place, Sampler
from ifctools.verify.joints.verdicts import design_joints
from tests.joints.workshop import BUTT, FILLETS, Workshop, X, Z, check_of, row, says

SAMPLE = Path(__file__).parents[2] / "sample_models" / "end_plates" / "end_plates.ifc"


def diagram(x, Vz, My, envelope=False):
    values = np.zeros((len(x), 6))
    values[:, 2], values[:, 4] = Vz, My
    zeros = np.zeros(len(x), dtype=np.int64)
    return Sampler(Rows(zeros, zeros, np.array(x, dtype=float), values, ("U",), np.array([envelope])), 1)


def at(diagrams, x, inward=1):
    (sample,) = diagrams.at([Place(0, x, inward, 600)])
    return sample.values[:, [2, 4]].tolist()


@pytest.mark.parametrize(("x", "inward"), [(150, 1), (5850, -1)])
def test_the_moment_between_stations_is_exact_under_a_uniform_load(x, inward):
    fixed_ends = diagram([0, 6000], [30e3, -30e3], [-30e6, -30e6])
    assert at(fixed_ends, x, inward) == [[inward * 30e3, pytest.approx(-30e6 + 30e3 * 150 - 5 * 150**2)]]


def test_shears_that_do_not_fit_the_moments_reduce_nothing():
    assert at(diagram([0, 6000], [50e3, 50e3], [-30e6, -30e6]), 150) == [[50e3, -30e6]]


def test_beyond_the_last_station_the_moment_follows_the_shear():
    assert at(diagram([200, 1000], [10e3, 10e3], [-8e6, 0]), 0) == [[10e3, -10e6]]
    assert at(diagram([0, 800], [-10e3, -10e3], [0, -8e6]), 1000, -1) == [[-10e3, -10e6]]
    assert diagram([700, 1000], [0, 0], [1, 1]).at([Place(0, 0, 1, 600)])[0].out_of_reach == 0


def test_envelopes_jumps_and_rows_without_x_are_not_interpolated():
    extremes = diagram([0, 0, 3000, 3000], [1e3] * 4, [-9e6, 2e6, 5e6, 7e6], envelope=True)
    assert at(extremes, 100) == [[1e3, -9e6], [1e3, 2e6]]
    assert at(extremes, -100) == [[1e3, -9.1e6], [1e3, 2.1e6]]
    assert at(extremes, 2900, -1) == [[1e3, 5e6], [1e3, 7e6]]
    assert at(diagram([0, 0, 3000], [9, 1, 1], [0, 0, 0]), 0) == [[9, 0], [1, 0]]
    assert at(diagram([np.nan], [5e3], [-4e6]), 150) == [[5e3, -4e6]]


def extended_at_the_top(shop):
    shop.column()
    shop.plate("P", (105, 0, 35), X, 200, 300, 10)
    shop.rows(100, (145, 45), 110)
    shop.member("B", "HEB 200", 110 * X, 1110 * X)
    return shop


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_a_load_toward_the_short_side_pulls_the_extension(tmp_path, seed, backward):
    shop = extended_at_the_top(Workshop(tmp_path, seed, backward))
    up = np.sign(shop.job().model.members[1].z_axis @ shop.turn @ Z)
    V = up * (-10 if backward else 10)
    rows = row("B", x=int(backward), Vz=V, My=-10 * up), row("B", x=int(not backward), Vz=V)
    joint = shop.joint(*rows)
    bending = check_of(joint, "moment_in_plane")
    assert (bending.demand, bending.resistance) == pytest.approx((10e6, joint.facts["Mj_Rd_kNm"] * 1e6), rel=0.01)
    shear = next(step.value for step in joint.inputs() if step.symbol == "Vz,Ed")
    assert shear == pytest.approx(-10e3 * up)


def test_rows_that_do_not_reach_the_joint(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    far = row("B", "far", 0.6, My=-1), row("B", "far", 1, My=-1)
    assert shop.joint(*far).status == "unchecked"
    joint = shop.joint(*far, row("B", My=-1))
    assert joint.status == "partial"
    assert says(joint.reasons, "no force row near this end in far")
    assert says(joint.reasons, "forces of the member: its force rows cover only")
    assert says(shop.joint(row("C", N=-1)).reasons, "no ULS forces")


def step_of(check, symbol):
    return next(step.value for step in check.steps() if step.symbol.startswith(symbol))


@pytest.mark.parametrize("backward", [False, True])
def test_two_beams_load_the_panel_together(tmp_path, backward):
    shop = Workshop(tmp_path, backward=backward)
    shop.column()
    for side, name in ((1, "B"), (-1, "A")):
        shop.plate("P", side * 115 * X, X, 200, 370, 30)
        shop.rows(side * 100, (145, 45, -45, -145), 110, d=24, length=80)
        shop.member(name, "HEB 200", side * 130 * X, side * 3000 * X)

    def resistance(*rows):
        joints = shop.check(row("B", My=-20), row("C", N=-1), *rows).joints
        assert [(joint.id, len(joint.parts)) for joint in joints] == [("J1.1", 9), ("J1.2", 9)]
        return check_of(joints[1], "moment_in_plane").resistance

    balanced, alone, sway = (resistance(row("A", My=My)) for My in (-20, 0, 20))
    assert balanced > alone > sway
    assert resistance(row("A", My=-20), row("A", My=-10)) == sway
    assert resistance() == resistance(row("A", "other", My=-20)) == sway


def test_the_column_s_stress_of_the_same_combination_counts(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    joint = shop.joint(row("B", My=-5), row("C", N=-2500), row("C", N=-9), row("B", "V", My=-1), row("C", "V", N=-1))
    assert step_of(check_of(joint, "moment_in_plane"), "kwc") == pytest.approx(1.7 - 2500e3 / 7808 / 355, rel=1e-3)


def test_category_b_takes_the_service_rows(tmp_path):
    project = {**BUTT, "joints": [{"select": "IfcBeam", "bolt_category": "B", "slip_factor": 0.5}]}
    joint = Workshop(tmp_path).kristensen().joint(row("B", Vz=60), row("B", "S", Vz=40, state="SLS"), project=project)
    assert (check_of(joint, "slip").combination, check_of(joint, "slip").demand) == ("S", pytest.approx(10e3))


def test_the_threshold_for_weak_axis_moment_can_be_set(tmp_path):
    shop = extended_at_the_top(Workshop(tmp_path))
    assert shop.joint(row("B", Mz=0.2)).status == "pass"
    assert shop.joint(row("B", Mz=0.2), project={**BUTT, "joint_options": {"negligible": 0.01}}).status == "partial"


def test_a_long_column_fails_under_the_torque_that_its_joint_resists(tmp_path):
    shop = Workshop(tmp_path)
    shop.column(half=4000)
    shop.end_plate()
    shop.stiffeners()
    report = shop.check(row("B", Mz=15.5), row("C", N=-10))
    assert (report.joints[0].status, report.members[0].status) == ("pass", "fail")
    assert report.members[0].governing.id == "joint_torque"
    known = shop.check(row("B", Mz=15.5), row("C", Mx=7.75)).members[0]
    assert "joint_torque" not in {check.id for check in known.checks}


PORTAL = {
    **FILLETS,
    "analysis": {"plane": "XZ", "imperfections": "none", "order": "first"},
    "supports": [{"select": "IfcColumn", "at": "base", "hold": "fixed"}],
    "cases": [{"name": "G", "action": "permanent"}],
    "loads": [{"case": "G", "select": "IfcBeam", "line_kN_per_m": 5}],
}


def portal(tmp_path):
    shop = Workshop(tmp_path)
    for name, x in (("C", 0), ("D", 5000)):
        shop.member(name, "HEB 200", (x, 0, -3000), (x, 0, 300), X, ifc_class="IfcColumn")
    shop.plate("P", 105 * X, X, 200, 230, 10)
    shop.rows(100, (45, -45), 110)
    return shop, shop.member("B", "HEB 200", 110 * X, 4900 * X)


def test_the_frame_is_analysed_with_the_joint_s_stiffness(tmp_path):
    shop, beam = portal(tmp_path)
    job = shop.job({**PORTAL, "members": [{"select": "IfcBeam", "Sj_end_kNm_per_rad": 2000}]})
    detailed, given = shop.check(job=job).joints
    assert list(design_joints(job.model, job.project, job.annex).ends) == [(beam, "start")]
    assert detailed.facts["Sj_used_kNm_per_rad"] == pytest.approx(detailed.facts["Sj_ini_kNm_per_rad"])
    assert 0.5 < check_of(detailed, "moment_in_plane").demand / (detailed.facts["Mj_Ed_kNm"] * 1e6) < 1
    assert (detailed.status, given.id, given.kind, given.status) == ("pass", "J2", "unknown", "unchecked")
    assert (given.facts["Sj_used_kNm_per_rad"], given.facts["class_if_braced"]) == (2000, "semi-rigid")


def test_the_sample_with_and_without_forces():
    job = pipeline.prepare(SAMPLE, pipeline.find_project(SAMPLE, None))
    report, schedule = pipeline.check(job), pipeline.schedule(job)
    assert {result.status for result in report.elements} == {"pass"}
    assert [(j.id, j.type, round(j.facts["Mop_Rd_kNm"], 2)) for j in schedule.joints] == [
        ("J1", "T1", 15.97),
        ("J2", "T2", 11.01),
        ("J3", "T3", 10.48),
        ("J4", "T4", 10.48),
    ]
    joint = report.joints[0]
    assert any(figure.to_scale for figure in joint.figures())
    assert set(joint.figures()[-1].traces[-1].points) == {(14, 0), (10, 4)}
    sources = {step.symbol: step.source for step in joint.inputs()}
    assert sources["end plate: height × width × t"].endswith("IfcPlate")
    assert sources["beam web weld: throat"] == "project file, [welds]"
