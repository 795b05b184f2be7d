"""What a joint takes from the members around it: the support's real face, braces, and the beam across."""

import math

import numpy as np
import pytest

from tests.joints.workshop import FILLETS, Workshop, X, Y, check_of, row

RULE = {
    "select": "Name=B",
    "at": "start",
    "plate_grade": "S355",
    "bolt_grade": "8.8",
    "bolt_diameter_mm": 20,
    "plate_thickness_mm": 10,
}
FIN = {
    **RULE,
    "kind": "fin-plate",
    "plate_width_mm": 100,
    "plate_height_mm": 220,
    "rows_mm": [40, 110, 180],
    "lines_mm": [60],
    "gap_mm": 10,
}


def beam_joint(report):
    return next(joint for joint in report.joints if joint.kind == "fin-plate")


@pytest.mark.parametrize(("top", "status"), [(500, "pass"), (-65, "fail")])
def test_a_fin_plate_counts_where_it_meets_the_column(tmp_path, top, status):
    shop = Workshop(tmp_path, seed=4)
    shop.member("C", "HEB 200", (0, 0, -2000), (0, 0, top), X, ifc_class="IfcColumn")
    shop.fin_plate()
    assert beam_joint(shop.check(row("B", Vz=100), project=FILLETS)).status == status


@pytest.mark.parametrize(
    ("start", "more", "status"), [(0, {}, "pass"), (110, {}, "fail"), (110, {"support_extended": True}, "pass")]
)
def test_a_rule_lengthens_only_a_support_that_is_drawn_to_its_node(tmp_path, start, more, status):
    shop = Workshop(tmp_path)
    shop.member("C", "HEB 200", (0, 0, -2000), (0, 0, 0), X, ifc_class="IfcColumn")
    shop.member("B", "IPE 300", (start, 0, 0), (4000, 0, 0))
    assert shop.joint(row("B", Vz=120), project={**FILLETS, "joints": [FIN | more]}).status == status


@pytest.mark.parametrize("clear", [40, 0])
def test_a_brace_loads_the_joint_that_its_gusset_stands_on(tmp_path, clear):
    shop = Workshop(tmp_path)
    shop.column(half=2000)
    shop.fin_plate()
    shop.plate("Gusset", (100 + clear + 150, 0, 300), Y, 300, 300, 12)
    shop.member("D", "SHS 80x80x5", (300, 0, 300), (2000, 0, 2000), np.array([-1, 0, 1]) / math.sqrt(2))
    joint = beam_joint(shop.check(row("B", Vz=40), row("D", N=100), project=FILLETS))
    shear = 100e3 / math.sqrt(2) - 40e3 if clear else 40e3
    assert check_of(joint, "plate_shear").demand == pytest.approx(shear, rel=1e-3)
    assert joint.status == ("pass" if clear else "partial")


def test_a_beam_without_a_detail_still_loads_the_web(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("G", "IPE 500", (0, -2000, 0), (0, 2000, 0))
    shop.member("B", "IPE 300", (0, 0, 0), (4000, 0, 0))
    shop.member("A", "IPE 300", (0, 0, 0), (-4000, 0, 0))
    report = shop.check(row("B", N=10), row("A", N=-15), project={**FILLETS, "joints": [FIN]})
    assert check_of(beam_joint(report), "support_axial").demand == pytest.approx(25e3)


@pytest.mark.parametrize("gap", [30, 250])
def test_two_braces_on_a_chord_form_a_gap_joint(tmp_path, gap):
    shop = Workshop(tmp_path, seed=6)
    shop.member("Chord", "HEB 160", (-2000, 0, 0), (2000, 0, 0))
    for name, side in (("D1", -1), ("D2", 1)):
        foot, away = np.array([side * (gap / 2 + 50 * math.sqrt(2)), 0, 80]), np.array([side, 0, 1]) / math.sqrt(2)
        shop.member(name, "SHS 100x100x8", foot, foot + 1500 * away, np.cross(away, Y))
    rows = row("D1", N=-200), row("D2", N=200), row("Chord", N=100)
    joints = shop.check(*rows, project={"welds": {"type": "butt"}}).joints
    area = 5425 - (2 - 1 / math.sqrt(1 + 4 * gap**2 / (3 * 13**2))) * 160 * 13 + 38 * 13
    expected = 200e3 / math.sqrt(2) / (355 * area / math.sqrt(3))
    assert [check_of(joint, "chord_shear").utilisation for joint in joints] == pytest.approx([expected] * 2, rel=0.005)
    assert {joint.status for joint in joints} == {"pass" if gap == 30 else "partial"}


def test_sway_doubles_the_flexibility_of_a_shared_panel(tmp_path):
    shop = Workshop(tmp_path)
    for name, x in (("C1", -4000), ("C2", 0), ("C3", 4000)):
        shop.member(name, "HEB 200", (x, 0, 0), (x, 0, 3900), X, ifc_class="IfcColumn")
    for x in (-4000, 4000):
        shop.member("B", "IPE 400", (0, 0, 3500), (x, 0, 3500))
    plate = {"plate_thickness_mm": 20, "plate_width_mm": 200, "plate_height_mm": 580, "rows_mm": [40, 150, 430, 540]}
    project = {
        "analysis": {"plane": "XZ"},
        "supports": [{"select": "IfcColumn", "hold": "pinned"}],
        "members": [{"select": "IfcBeam", "end": "pinned"}],
        "joints": [RULE | plate | {"kind": "end-plate", "gauge_mm": 110, "throat_mm": 8}],
        "cases": [{"name": "W", "action": "wind"}],
        "loads": [{"case": "W", "select": "Name=C1", "x_m": 3.5, "point_kN": 15, "direction": "+x"}],
    }
    joint = next(joint for joint in shop.check(project=project).joints if joint.kind == "end-plate")
    steps = {step.symbol: step.value for step in joint.inputs()}
    panel = 210e3 * steps["zeq"] ** 2 * steps["k1"] / 1e6
    expected = 1 / (1 / joint.facts["Sj_ini_kNm_per_rad"] + 1 / panel)
    assert joint.facts["Sj_used_kNm_per_rad"] == pytest.approx(expected, rel=0.01)


def test_a_brace_that_is_welded_to_the_beam_loads_its_joint(tmp_path):
    shop = Workshop(tmp_path)
    shop.column(half=2000)
    shop.fin_plate()
    shop.member("D", "SHS 60x60x5", (200, 0, 150), (2000, 0, 1500), (-0.6, 0, 0.8))
    joint = beam_joint(shop.check(row("B", Vz=10), row("D", N=-50), project=FILLETS))
    assert check_of(joint, "plate_shear").demand == pytest.approx(10e3 + 0.6 * 50e3, rel=1e-3)
