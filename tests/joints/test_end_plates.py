from dataclasses import replace

import numpy as np
import pytest

from checks.sections import flat
from ifctools.geometry.axes import vec
from ifctools.joints.recognition import find_connections
from ifctools.model.elements import BoltGroup, Part, Weld
from tests.checks.joints.examples import kristensen
from tests.joints.workshop import BUTT, FILLETS, UNFACTORED, Workshop, X, Y, Z, check_of, row, says

LOAD = row("B", Vz=10, My=-5)


def detail_of(job):
    (joint,) = find_connections(job.model, job.project, job.annex).found
    return joint.detail


def with_parts(job, parts):
    return replace(job, model=replace(job.model, parts=tuple(parts)))


@pytest.mark.parametrize("seed", range(8))
def test_pose_direction_body_and_unit_change_nothing(tmp_path, seed):
    extended, stiffened = divmod(seed % 4, 2)
    body, unit = ("parametric", "brep", "mesh", "outline")[seed // 2], ("mm", "m", "inch")[seed % 3]
    shop = Workshop(tmp_path, seed, backward=seed > 3, body=body, unit=unit, schema=("IFC4", "IFC2X3")[seed % 2])
    joint = shop.kristensen(extended, stiffened).joint(row("B", My=-5, Mz=5), project=UNFACTORED)
    Mip, Mop = (24.85, 24.85, 23.08, 23.08)[seed % 4], (11.01, 15.97, 10.48, 10.48)[seed % 4]
    assert (joint.id, joint.kind, joint.status, len(joint.parts)) == ("J1", "end-plate", "pass", 5 + 4 * stiffened)
    assert check_of(joint, "moment_biaxial").utilisation == pytest.approx(5 / Mip + 5 / Mop, rel=1e-3)


def test_the_detail_is_the_one_that_was_drawn(tmp_path):
    found, typed = detail_of(Workshop(tmp_path).kristensen(True, True).job()), kristensen(True, True)
    assert (found.bolts.levels, found.bolts.gauge, found.bolts.bolt) == ((135, -135), 140, typed.bolts.bolt)
    assert replace(found.end.plate, steel=typed.end.plate.steel) == typed.end.plate
    assert (found.column.top, found.column.bottom) == (500, -500)
    assert [(s.level, s.t, s.width) for s in found.column.stiffeners] == [(-92.5, 15, 95.5), (92.5, 15, 95.5)]


@pytest.mark.parametrize("ifc_class", ["IfcBeam", "IfcColumn", "IfcMember", "IfcDiscreteAccessory"])
@pytest.mark.parametrize("body", ["parametric", "brep"])
def test_plates_of_any_class_extruded_along_their_height(tmp_path, ifc_class, body):
    shop = Workshop(tmp_path, seed=3)
    shop.column()
    shop.member("B", "HEB 200", 110 * X, 1110 * X)
    plate = shop.member("P", flat(200, 10), (105, 0, -115), (105, 0, 115), Y, ifc_class=ifc_class, body=body)
    shop.rows(100, (45, -45), 110)
    shop.stiffeners(ifc_class=ifc_class)
    joint = shop.joint(LOAD, project=UNFACTORED)
    assert plate in joint.parts
    assert joint.facts["Mop_Rd_kNm"] == pytest.approx(15.97, rel=1e-3)


@pytest.mark.parametrize(("x", "length"), [(105, 10), (140, 60), (55, 60), (100, 250), (72, 26)])
def test_bolts_of_any_length_and_insertion_point(tmp_path, x, length):
    shop = Workshop(tmp_path)
    shop.column()
    shop.member("B", "HEB 200", 110 * X, 1110 * X)
    shop.plate("P", 105 * X, X, 200, 230, 10)
    shop.rows(x, (45, -45), 110, length=length)
    assert shop.joint(LOAD).facts["bolts"] == "4 M20 8.8"


def test_a_group_holes_and_hardware(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    job = shop.job()
    plate, *bolts = job.model.parts
    group = replace(bolts[0], positions=tuple(bolt.centre for bolt in bolts))
    holes = replace(group, id="holes", role="holes", holes_only=True, positions=((100, 55, 0), (100, -55, 0)))
    nut, loose = (Part(id=name, name="", role="nut", centre=(75, 55, z)) for name, z in (("nut", 45), ("loose", 0)))
    report = shop.check(LOAD, job=with_parts(job, [plate, group, holes, nut, loose]))
    assert report.joints[0].parts == (plate.id, group.id, "nut")
    assert (report.joints[0].status, report.joints[0].facts["bolts"]) == ("pass", "4 M20 8.8")
    assert [part.id for part in report.skipped] == ["holes", "loose"]
    only_holes = shop.joint(LOAD, job=with_parts(job, [plate, replace(group, holes_only=True)]))
    assert (only_holes.kind, only_holes.parts) == ("unknown", ())


@pytest.mark.parametrize(
    ("options", "project", "status", "reason"),
    [
        ({"bolt_grade": None}, BUTT, "unchecked", "no bolt grade: set [bolts] grade"),
        ({"bolt_grade": "A325"}, {**BUTT, "bolts": {"grade": 8.8}}, "unchecked", "A325 is not in EN 1993-1-8"),
        ({}, {}, "partial", "no weld size: set [welds] throat_mm"),
        ({"grade": "Steel"}, BUTT, "partial", 'no plate grade: map "Steel" in [grades]'),
    ],
)
def test_a_missing_value_is_asked_for(tmp_path, options, project, status, reason):
    shop = Workshop(tmp_path)
    shop.column()
    shop.end_plate(**options)
    joint = shop.joint(LOAD, project=project)
    assert (joint.kind, len(joint.parts), joint.status) == ("end-plate", 5, status)
    assert says(joint.reasons, reason)
    assert ("Mj_Rd_kNm" in joint.facts) == ("bolt_grade" not in options)
    assert ("moment_in_plane" in {check.id for check in joint.checks}) == ("bolt_grade" not in options)
    assert "weld" not in {check.id for check in joint.checks}


def test_defaults_fill_gaps_and_rules_overrule(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    assert shop.joint(LOAD, project={**BUTT, "bolts": {"grade": "4.6"}}).facts["bolts"] == "4 M20 8.8"
    rules = [{"select": "IfcBeam", "throat_mm": 4}, {"select": "IfcPlate", "bolt_grade": "10.9", "weld": "butt"}]
    job = shop.job({"joints": rules})
    assert (detail_of(job).bolts.bolt.grade, detail_of(job).end.web_weld.throat) == ("10.9", None)
    assert says(shop.joint(LOAD, job=job).assumptions, "set to 10.9; the model says 8.8")


def test_welds_in_the_model(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    job = shop.job({})
    plate, beam = job.model.parts[0].id, job.model.members[1].id

    def weld(z, throat, **more):
        return Weld(id=f"w{z}", name="", role="weld", centre=(112, 0, z), kind="fillet", throat=throat, **more)

    end = detail_of(with_parts(job, [*job.model.parts, weld(100, 7), weld(0, 4), weld(-100, 6)])).end
    assert (end.flange_weld.throat, end.web_weld.throat, end.bottom_flange_weld.throat) == (7, 4, 6)
    related = weld(9000, 5, related=(plate, beam), all_round=True)
    joint = shop.joint(LOAD, job=with_parts(job, [*job.model.parts, related]))
    assert (joint.status, joint.parts[-1]) == ("pass", related.id)
    assert says(shop.joint(LOAD, job=with_parts(job, [*job.model.parts, weld(100, 7)])).reasons, "no weld size")
    single = [weld(100, 7), weld(0, 4, sides=1), weld(-100, 6)]
    assert says(shop.joint(LOAD, job=with_parts(job, [*job.model.parts, *single])).reasons, "on one side only")


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        (lambda shop: shop.bolt((100, 55, 0)), "partial", "1 of the 5 bolts"),
        (lambda shop: shop.plate("Rib", (135, 0, 107.5), Y, 50, 15, 8), "partial", "parts that no rule covers"),
        (lambda shop: shop.plate("Haunch", (310, 0, -140), Y, 400, 80, 9), "unchecked", "a haunch"),
    ],
)
def test_what_the_rules_do_not_model_never_passes(tmp_path, change, status, words):
    shop = Workshop(tmp_path).kristensen()
    added = change(shop)
    joint = shop.joint(LOAD)
    assert (joint.kind, joint.status) == ("end-plate", status)
    assert says(joint.reasons, words)
    assert added in joint.parts


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"slot": (20.0, 0.0)}, "slotted"),
        ({"countersunk": True}, "countersunk"),
        ({"diameter": 16.0}, "differ in size"),
    ],
)
def test_unusual_bolts(tmp_path, change, words):
    shop = Workshop(tmp_path).kristensen()
    job = shop.job()
    parts = [*job.model.parts[:-1], replace(job.model.parts[-1], **change)]
    assert says(shop.joint(LOAD, job=with_parts(job, parts)).reasons, words)


def test_an_unsymmetric_pattern_is_not_checked(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    job = shop.job()
    moved = [
        replace(part, positions=(vec(part.positions[0] + 10 * Y),)) if isinstance(part, BoltGroup) else part
        for part in job.model.parts
    ]
    joint = shop.joint(LOAD, job=with_parts(job, moved))
    assert (joint.kind, joint.status) == ("end-plate", "unchecked")
    assert says(joint.reasons, "not in pairs")


@pytest.mark.parametrize(
    ("end", "z", "offset", "status", "words"),
    [
        ((1110, 200, 0), Z, 0, "partial", "skew by 11°"),
        ((1110, 0, 0), Y, 0, "unchecked", "turned on the flange"),
        ((1110, 8, 0), Z, 8, "partial", "8 mm beside the web"),
    ],
)
def test_a_beam_out_of_the_column_s_plane(tmp_path, end, z, offset, status, words):
    shop = Workshop(tmp_path)
    shop.column()
    shop.member("B", "HEB 200", (110, offset, 0), end, z)
    shop.plate("P", (105, offset, 0), X, 200, 230, 10, z)
    for y in (-55, 55):
        for level in (-55, 55):
            shop.bolt((100, y + offset, level))
    joint = shop.joint(LOAD)
    assert (joint.kind, joint.status) == ("end-plate", status)
    assert says(joint.reasons, words)


def test_packs_a_sloping_beam_and_a_cap_plate(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("C", "HEB 200", (0, 0, -3000), (0, 0, 115), X)
    shop.member("B", "HEB 200", 118 * X, (3118, 0, 300))
    shop.plate("Pack", 104 * X, X, 200, 230, 8)
    shop.plate("P", 113 * X, X, 200, 230, 10)
    shop.plate("Cap", 120 * Z, Z, 200, 200, 10, X)
    shop.rows(100, (45, -45), 110)
    detail, joint = detail_of(shop.job()), shop.joint(LOAD)
    assert (detail.packing, detail.end.slope) == (8, pytest.approx(np.arctan(0.1), abs=1e-3))
    assert (detail.column.top, detail.column.bottom) == (115, -np.inf)
    assert says(joint.assumptions, "8 mm of packs")
    assert len(joint.parts) == 7


def test_a_stiffener_on_one_side_and_a_doubler_are_left_out(tmp_path):
    shop = Workshop(tmp_path).kristensen()
    shop.stiffeners(sides=(1,))
    shop.plate("Doubler", -8.5 * Y, Y, 130, 300, 8)
    joint = shop.joint(LOAD, project=UNFACTORED)
    assert joint.facts["Mop_Rd_kNm"] == pytest.approx(11.01, rel=1e-3)
    assert says(joint.assumptions, "left out (Doubler, Stiffener)")
    assert (joint.status, len(joint.parts)) == ("pass", 8)


def test_a_column_that_the_model_divides_at_the_beam(tmp_path):
    shop = Workshop(tmp_path)
    lower, upper = (shop.member(name, "HEB 200", z * Z, (z + 3000) * Z, X) for name, z in (("L", -3000), ("U", 0)))
    shop.end_plate()
    joint, rest = shop.check(LOAD).joints
    assert (joint.id, joint.status, rest.id, rest.kind) == ("J1.1", "pass", "J1", "unknown")
    assert set(rest.members) == {lower, upper}


def test_a_beam_that_is_not_cut_back(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.member("B", "HEB 200", 0 * X, 1000 * X)
    shop.plate("P", 105 * X, X, 200, 230, 10)
    shop.rows(100, (45, -45), 110)
    joint = shop.joint(row("B", x=0, Vz=10, My=-10), row("B", x=1, Vz=10))
    assert check_of(joint, "moment_in_plane").demand == pytest.approx(8.9e6)


def test_a_replaced_section_keeps_the_joint_from_passing(tmp_path):
    project = {**FILLETS, "members": [{"select": "IfcColumn", "section": "HEB 300"}]}
    joint = Workshop(tmp_path).kristensen().joint(LOAD, project=project)
    assert (joint.kind, joint.status) == ("end-plate", "partial")
    assert says(joint.reasons, "which is now HEB 300")


def test_a_plate_without_a_grade_never_passes_but_can_fail(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.end_plate(grade=None)
    light, heavy = (shop.joint(row("B", My=My)) for My in (-10, -100))
    assert (light.status, heavy.status) == ("partial", "fail")
    assert says(light.assumptions, "plates are checked as S355")
