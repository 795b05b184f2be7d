import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from checks.annex import load_annex
from checks.joints import Notch
from checks.sections import get_section
from ifctools import pipeline
from ifctools.joints.measure import rectangle_around
from ifctools.joints.recognition import find_connections
from ifctools.model.elements import BoltGroup, CleatPart
from ifctools.project.schema import Project
from ifctools.verify.joints.torque import Torque, torque_sheet
from tests.formulas import assert_steps_add_up
from tests.joints.workshop import FILLETS, Workshop, X, Y, Z, check_of, row, says

SHEAR = row("B", Vz=30)
each_pose = pytest.mark.parametrize(("seed", "backward"), [(None, False), (5, True)])


def details(shop, project=FILLETS):
    return shop.details(project)


@each_pose
def test_fin_plate_on_a_flange(tmp_path, seed, backward):
    shop = Workshop(tmp_path, seed, backward)
    shop.column()
    shop.fin_plate()
    (found,) = details(shop)
    assert (found.levels, found.lines, found.gap) == ((70, 0, -70), (60,), 10)
    assert (found.plate.top, found.plate.width, found.support.face, found.support.upright) == (110, 100, "flange", True)
    assert shop.joint(SHEAR, project=FILLETS).status == "pass"


@pytest.mark.parametrize("backward", [False, True])
def test_a_notch_belongs_to_its_own_end(tmp_path, backward):
    shop = Workshop(tmp_path, backward=backward)
    shop.column()
    shop.fin_plate()
    job = shop.job(FILLETS)
    column, beam = job.model.members
    depths = ((30.0, 0.0), (0.0, 50.0))[:: -1 if backward else 1]
    notched = replace(beam, end_cuts=((0, 90, 260), (beam.length - 90, beam.length, 260)), notch_depths=depths)
    (joint,) = find_connections(replace(job.model, members=(column, notched)), job.project, job.annex).found
    assert (joint.detail.top_notch, joint.detail.bottom_notch) == (Notch(30, 90), None)


def test_a_moment_at_a_fin_plate_is_a_finding(tmp_path):
    shop = Workshop(tmp_path)
    column, beam = shop.column(), shop.fin_plate()
    report = shop.check(row("B", Vz=30, My=-40), project=FILLETS)
    (finding,) = (f for f in report.findings if f.code == "forces-contradict-detail")
    assert (finding.elements, report.joints[0].status) == ((beam, column), "fail")


def test_a_fin_plate_without_a_bolt_grade_has_its_plies_checked(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.fin_plate(grade=None)
    joint = shop.joint(SHEAR, project=FILLETS)
    ids = {check.id for check in joint.checks}
    assert (joint.status, "block_tearing" in ids, ids & {"bolt_shear", "bearing"}) == ("partial", True, set())


def test_fin_plates_on_both_sides_of_a_girder_load_its_web_together(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("G", "IPE 500", -2000 * Y, 2000 * Y)
    shop.fin_plate(5.1)
    shop.fin_plate(5.1, -1, "A")
    joints = shop.check(SHEAR, row("A", Vz=20), project=FILLETS).joints
    assert [(j.id, j.type, j.status) for j in joints] == [("J1.1", "T1", "pass"), ("J1.2", "T1", "pass")]
    assert all(found.support.shared and not found.support.upright for found in details(shop))


def test_the_other_end_of_a_short_beam_does_not_take_the_fin_plate(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.plate("Fin", (150, 8.55, 0), Y, 100, 220, 10)
    for level in (70, 0, -70):
        shop.bolt((160, 0, level), Y)
    shop.member("B", "IPE 300", 110 * X, 500 * X)
    shop.member("Behind", "IPE 300", -110 * X, -500 * X)
    assert len(details(shop)) == 1


@each_pose
def test_partial_depth_plates_that_share_their_bolts(tmp_path, seed, backward):
    shop = Workshop(tmp_path, seed, backward)
    shop.member("G", "IPE 500", -2000 * Y, 2000 * Y)
    for side, name in ((1, "B"), (-1, "A")):
        shop.plate("P", (side * 10.1, 0, 0), X, 160, 200, 10)
        shop.member(name, "IPE 300", side * 15.1 * X, side * 4000 * X)
    shop.rows(0, (60, -60), 90)
    joints = shop.check(SHEAR, row("A", Vz=20), project=FILLETS).joints
    assert [(j.kind, j.status, j.facts["bolts"]) for j in joints] == [
        ("partial-depth-end-plate", "pass", "4 M20 8.8")
    ] * 2
    assert sorted(len(joint.parts) for joint in joints) == [1, 5]
    assert check_of(joints[0], "support_shear").demand == pytest.approx(50e3)


def splice(shop, rise=0.0):
    for side, name in ((1, "B"), (-1, "A")):
        shop.plate("P", side * 7.5 * X, X, 220, 250, 15)
        shop.member(name, "HEB 220", side * 15 * X, (side * 3015, 0, rise))
    shop.rows(0, (55, -55), 120)
    return shop


@each_pose
def test_a_splice_is_one_joint_loaded_by_both_members(tmp_path, seed, backward):
    shop = splice(Workshop(tmp_path, seed, backward))
    for first, second in ("AB", "BA"):
        joint = shop.joint(row(first, My=10), row(second, My=20), project=FILLETS)
        assert (joint.kind, joint.status, len(joint.parts)) == ("end-plate-splice", "pass", 6)
        assert check_of(joint, "moment_in_plane").demand == pytest.approx(20e6)
        assert check_of(shop.joint(row(first, My=10), project=FILLETS), "moment_in_plane").demand == pytest.approx(10e6)


def test_both_rafters_of_an_apex_fall(tmp_path):
    (found,) = details(splice(Workshop(tmp_path), rise=-450))
    assert found.end.slope == found.far.slope == pytest.approx(-math.atan(0.15), abs=1e-3)


def side_plate(shop, stiffened=True):
    shop.member("G", "HEB 220", -2000 * Y, 2000 * Y)
    for x in (117.5, 132.5):
        shop.plate("P", x * X, X, 220, 210, 15)
    shop.rows(125, (55, -55), 120)
    if stiffened:
        shop.plate("S", 57.375 * X, Y, 105.25, 188, 15)
    return shop


@each_pose
def test_onto_the_side_of_a_girder(tmp_path, seed, backward):
    shop = side_plate(Workshop(tmp_path, seed, backward))
    shop.member("B", "HEB 220", 140 * X, 3000 * X)
    report = shop.check(row("B", My=-10), row("G", My=10), project=FILLETS)
    assert [(j.kind, j.status, len(j.parts)) for j in report.joints] == [("end-plate-splice", "pass", 7)]
    assert says(report.members[0].reasons, "twists it with 10 kNm")
    assert shop.check(row("B", Vz=50), row("G", My=10), project=FILLETS).members[0].status == "pass"


def test_a_side_plate_needs_its_stiffener(tmp_path):
    shop = side_plate(Workshop(tmp_path), stiffened=False)
    shop.member("B", "HEB 220", 140 * X, 3000 * X)
    joint = shop.joint(SHEAR, project=FILLETS)
    assert (joint.kind, joint.status) == ("end-plate-splice", "unchecked")


def test_a_stub_passes_on_the_forces_of_its_rafter(tmp_path):
    shop = side_plate(Workshop(tmp_path))
    shop.member("Stub", "HEB 220", 140 * X, 290 * X)
    shop.member("R", "HEB 220", 290 * X, (290 + 1800, 0, -2400))
    (joint,) = (j for j in shop.check(row("R", N=50), project=FILLETS).joints if j.checks)
    assert check_of(joint, "moment_in_plane").demand == pytest.approx(0.8 * 50e3 * 150)
    assert check_of(joint, "support_shear").demand == pytest.approx(40e3)


@each_pose
def test_top_and_seat_cleats(tmp_path, seed, backward):
    shop, angle = Workshop(tmp_path, seed), get_section("L 150x90x12")
    shop.column("HEB 240", 1500)
    shop.member("B", "IPE 360", *[130 * X, 5000 * X][:: -1 if backward else 1])
    y, z = np.min(angle.outline[0], axis=0)
    for sense in (1, -1):
        middle = np.array([120 - z, 0, sense * (180 - y)])
        shop.member("Cleat", angle, middle - sense * 85 * Y, middle + sense * 85 * Y, X, ifc_class="IfcMember")
        shop.rows(120, [sense * 235], 100)
        for x in (175, 235):
            for side in (-50, 50):
                shop.bolt((x, side, sense * 180), Z)
    (found,) = details(shop)
    assert (found.cleat.column_leg, found.cleat.beam_leg, found.cleat.t, found.cleat.length) == (90, 150, 12, 170)
    assert (found.column_row, found.column_gauge, found.beam_rows, found.gap) == (55, 100, (55, 115), 10)
    joint = shop.joint(row("B", Vz=20, My=-10), project=FILLETS)
    assert (joint.kind, joint.status, len(joint.parts)) == ("flange-cleats", "pass", 14)


def test_a_cleat_in_no_joint_is_listed_with_its_section(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    shop.member("Cleat", get_section("L 150x90x12"), (170, -85, -400), (170, 85, -400), X, ifc_class="IfcMember")
    (left,) = shop.check(SHEAR).skipped
    assert "of section L 150x90x12, in no recognised joint" in left.reason


@pytest.mark.parametrize("depth", [X, Y])
def test_a_welded_tube_has_its_moment_in_the_plane_of_the_chord(tmp_path, depth):
    shop = Workshop(tmp_path)
    shop.member("Chord", "HEB 240", -2000 * X, 2000 * X)
    shop.member("B", "SHS 120x120x6.3 hot-finished", -120 * Z, -3000 * Z, depth)
    assert shop.joint(SHEAR, project={}).kind == "unknown"
    about_y = shop.job().model.members[1].z_axis[0] > 0.9
    joint = shop.joint(row("B", N=-50, **{"My" if about_y else "Mz": 5}), project=FILLETS)
    assert (joint.kind, joint.status) == ("hollow-welded", "pass")
    assert check_of(joint, "moment_in_plane").demand == pytest.approx(5e6)


def test_a_tube_with_an_end_plate_turned_on_the_chord(tmp_path):
    shop = Workshop(tmp_path)
    shop.column("HEB 240", 1500)
    shop.member("B", "RHS 150x100x6.3 hot-finished", 140 * X, 3000 * X, Y)
    shop.plate("P", 130 * X, X, 240, 240, 20)
    shop.rows(120, (85, -85), 150)
    (found,) = details(shop)
    assert (found.kind, found.end.turned, found.bolts.levels) == ("hollow-end-plate", True, (85, -85))
    assert check_of(shop.joint(row("B", Mz=5), project=FILLETS), "moment_in_plane").demand == pytest.approx(5e6)


def test_the_projecting_part_of_a_stiffener():
    outline = np.array([(0, -200), (90, -200), (90, -80), (190, -80), (190, 120), (90, 120), (90, 200), (0, 200)])
    assert rectangle_around(outline, np.array([(150, 80), (150, -40), (35, 20)])) == ((0, 190, -80, 120), 1)


def test_the_bolted_building(corpus, tmp_path):
    project = Project.model_validate({**FILLETS, "bolts": {"grade": "8.8"}})
    job = pipeline.prepare(corpus / "tekla18_ifc2x3_bolted_building_steel.ifc", project)
    rows = [row(member.id, Vz=20, My=-5) for member in job.model.members if member.length > 200]
    report = Workshop(tmp_path).check(*rows, job=job)
    splices = [joint for joint in report.joints if joint.kind == "end-plate-splice"]
    assert [joint.status for joint in splices] == ["pass"] * 17
    assert len({joint.type for joint in splices}) == 5
    assert len({joint.id for joint in report.joints}) == len(report.joints)
    owned = [part for joint in report.joints for part in joint.parts]
    listed = Counter([*owned, *(part.id for part in report.skipped)])
    assert all(listed[part.id] == 1 for part in job.model.parts)
    reasons = {part.id: part.reason for part in report.skipped}
    cleats = [part for part in job.model.parts if isinstance(part, CleatPart) and part.id in reasons]
    assert cleats
    assert all(part.piece.section.name in reasons[part.id] for part in cleats)
    holes = {part.id for part in job.model.parts if isinstance(part, BoltGroup) and part.holes_only}
    assert {joint.kind for joint in report.joints if holes.intersection(joint.parts)} == {"column-base"}


@pytest.mark.parametrize("places", [(100,), (1500,), (100, 1500, 2600)])
def test_the_steps_of_a_joint_torque_add_up(places):
    torques = [Torque(f"J{i}", x, (i + 1) * 1e6, "U", True) for i, x in enumerate(places)]
    sheet = torque_sheet(get_section("HEB 200"), 355, 4000, torques, load_annex(gamma_M0=1.07))
    assert {"B,Ed", "Tt,Ed", "u"} <= {symbol for symbol, _ in assert_steps_add_up(list(sheet.steps()))}
