"""A joint with a value missing never passes, and shows no check that the value enters."""

import pytest

from ifctools.commands.check import exit_code
from tests.joints.workshop import BUTT, FILLETS, Workshop, row


def ids(joint):
    return {check.id for check in joint.checks}


def end_plate(folder, project=FILLETS, load=None, **options):
    shop = Workshop(folder)
    shop.column()
    shop.end_plate(**options)
    return shop.joint(row("B", **(load or {"Vz": 10, "My": -5})), project=project)


def fin_plate(folder, project=FILLETS, Vz=30, **bolts):
    shop = Workshop(folder)
    shop.column()
    shop.fin_plate(**bolts)
    return shop.joint(row("B", Vz=Vz), project=project)


@pytest.mark.parametrize("build", [end_plate, fin_plate])
def test_without_a_weld_size_all_but_the_weld_is_checked(tmp_path, build):
    complete, joint = build(tmp_path), build(tmp_path, {})
    assert (complete.status, joint.status) == ("pass", "partial")
    assert "weld" in ids(complete) and ids(joint) == ids(complete) - {"weld"}


def test_a_joint_without_a_weld_size_can_still_fail(tmp_path):
    assert end_plate(tmp_path, {}, {"My": -100}).status == fin_plate(tmp_path, {}, Vz=900).status == "fail"


def test_without_a_bolt_grade_a_moment_joint_has_only_its_stiffness(tmp_path):
    joint = end_plate(tmp_path, bolt_grade=None)
    assert joint.status == "unchecked" and joint.reasons
    assert "Sj_ini_kNm_per_rad" in joint.facts and "Mj_Rd_kNm" not in joint.facts


def test_without_a_bolt_grade_a_fin_plate_keeps_the_checks_of_its_plies(tmp_path):
    complete, joint = fin_plate(tmp_path), fin_plate(tmp_path, grade=None)
    assert joint.status == "partial" and {"plate_shear", "block_tearing", "web_shear"} <= ids(joint)
    assert {"bolt_shear", "bearing"} <= ids(complete) - ids(joint)


def test_without_a_steel_grade_only_the_bolts_are_checked(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("C", "HEB 200", (0, 0, -500), (0, 0, 500), (1, 0, 0), ifc_class="IfcColumn", grade=None)
    shop.fin_plate()
    joint = shop.joint(row("B", Vz=30), project=FILLETS)
    assert joint.status == "partial" and ids(joint) - {"detailing"} == {"bolt_shear"}


def test_without_a_plate_grade_everything_is_checked_and_nothing_passes(tmp_path):
    complete, joint = end_plate(tmp_path, BUTT), end_plate(tmp_path, BUTT, grade=None)
    assert (joint.status, ids(joint)) == ("partial", ids(complete))


def test_a_moment_on_a_fin_plate_is_reported_also_without_a_bolt_grade(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.fin_plate(grade=None)
    without, with_moment = (shop.joint(row("B", Vz=30, My=My), project=FILLETS) for My in (0, -60))
    assert len(with_moment.reasons) == len(without.reasons) + 1


def test_a_joint_without_weld_size_and_plate_grade_keeps_its_resistance(tmp_path):
    assert "Mj_Rd_kNm" in end_plate(tmp_path, {}, grade=None).facts


def test_a_failing_joint_between_sound_members_sets_the_exit_code(tmp_path):
    report = Workshop(tmp_path).kristensen().check(row("B", My=-60), row("C", N=-1))
    assert [element.status for element in report.elements] == ["pass", "pass", "fail"]
    assert exit_code(report, strict=False) == 1
