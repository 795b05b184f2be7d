import math

import pytest

from checks.sections import get_section
from ifctools.structure.build import build_structure
from ifctools.verify.joints.verdicts import design_joints
from tests.joints.workshop import BUTT, Workshop, X, Y, Z, assert_brackets, check_of, row, says

C25 = {**BUTT, "concrete": {"fck_MPa": 25, "reinforced": True}}
CORNERS = [(x, y) for x in (-150, 150) for y in (-75, 75)]


def base(shop, section="HEB 200", t=30, anchors="rods", footing="C25/30", grout=30, z=X):
    """A plate of 400 × 300, with its top at Z = 0, on four M20 with washer plates 400 mm down in the concrete."""
    shop.member("C", section, (0, 0, 0), (0, 0, 3000), z, ifc_class="IfcColumn")
    shop.plate("Base", (0, 0, -t / 2), Z, 300, 400, t, X)
    top = -t - grout
    for x, y in CORNERS if anchors else ():
        if anchors == "bolts":
            shop.bolt((x, y, -30), Z, length=100, grade="4.6")
            continue
        shop.member("Anchor", "RD 20", (x, y, top - 440), (x, y, 50), X, grade="4.6")
        shop.plate("Plate", (x, y, top - 410), Z, 80, 80, 20, X)
    if footing:
        shop.plate("Pad", (100, 0, top - 400), Z, 2000, 2400, 800, X, grade=footing, ifc_class="IfcFooting")
    return shop


def asked(report):
    return {question.id for question in report.questions if set(question.elements) & {j.id for j in report.joints}}


@pytest.mark.parametrize(("seed", "backward", "body"), [(None, False, "parametric"), (3, True, "brep")])
def test_a_base_is_read_with_its_footing_and_anchors(tmp_path, seed, backward, body):
    shop = base(Workshop(tmp_path, seed, backward, body))
    (found,) = shop.details(C25)
    assert (found.anchors.levels, found.anchors.lines, found.anchors.bolt.d) == ((-150, 150), (-75, 75), 20)
    assert (found.anchors.embedment, found.anchors.head, found.grout) == (400, 80, 30)
    assert found.footing.size == pytest.approx((2200, 2000, 800), abs=0.2)
    report = shop.check(row("C", N=-100), project=C25)
    assert [(j.kind, j.status, len(j.members), len(j.parts)) for j in report.joints] == [("column-base", "pass", 1, 9)]
    assert "joint on a support" in {report.members[0].facts[key] for key in ("at_start", "at_end")}


def test_uplift_is_resisted_by_the_anchors_in_closed_form(tmp_path):
    """The plate is too stiff to pry: four cut threads of grade 4.6."""
    shop = base(Workshop(tmp_path, 7), t=50)
    assert_brackets(lambda N: shop.joint(row("C", N=N), project=C25).status, 4 * 0.85 * 0.9 * 400 * 245 / 1.25 / 1e3)


def test_bearing_of_a_round_tube_turned_on_its_plate(tmp_path):
    """The ring of 6.2.5, with kj = 3 on a wide footing."""
    shop = base(Workshop(tmp_path, 2), "CHS 168.3x10", t=15, z=X + 0.4 * Y)
    fjd = 2 / 3 * 3 * 25 / 1.5
    c = 15 * math.sqrt(355 / (3 * fjd))
    resistance = fjd * math.pi * 158.3 * (10 + 2 * c) / 1e3
    assert_brackets(lambda N: shop.joint(row("C", N=-N), project=C25).status, resistance)


def test_what_is_absent_is_asked_only_where_it_decides(tmp_path):
    shop = base(Workshop(tmp_path), t=15, anchors="bolts", footing=None)
    assert shop.joint(row("C", N=-100)).status == "pass"
    pushed = shop.check(row("C", N=-1100))
    assert (pushed.joints[0].status, asked(pushed)) == ("partial", {"footing-footing-mm"})
    pulled = shop.check(row("C", N=20))
    assert asked(pulled) == {"footing-footing-mm", "anchorage-embedment-mm", "anchorage-anchor-head-mm"}
    rule = {"select": "IfcColumn", "footing_mm": "1200 1200 600", "embedment_mm": 300, "anchor_head_mm": 60}
    assert asked(shop.check(row("C", N=20), project={**BUTT, "joints": [rule]})) == {"splitting"}
    assert asked(shop.check(row("C", N=-1500), project={**BUTT, "joints": [rule]})) == {"concrete"}
    assert shop.joint(row("C", N=20), project={**C25, "joints": [rule]}).status == "pass"


def test_anchors_take_shear_only_in_holes_of_known_size(tmp_path):
    shop = base(Workshop(tmp_path))
    assert shop.joint(row("C", N=-100, Vz=15), project=C25).status == "pass"
    report = shop.check(row("C", N=-100, Vz=40), project=C25)
    assert (report.joints[0].status, asked(report)) == ("partial", {"anchor-holes-hole-diameter-mm"})
    answered = {**C25, "joints": [{"select": "IfcColumn", "hole_diameter_mm": 22}]}
    assert shop.joint(row("C", N=-100, Vz=40), project=answered).status == "pass"


@pytest.mark.parametrize(("apart", "status"), [(700, "partial"), (2500, "pass")])
def test_two_bases_do_not_both_count_the_same_cone(tmp_path, apart, status):
    shop = Workshop(tmp_path)
    for name, y in (("C", 0), ("D", apart)):
        shop.member(name, "HEB 200", (0, y, 0), (0, y, 3000), X, ifc_class="IfcColumn")
    sizes = {"plate_thickness_mm": 50, "plate_width_mm": 300, "plate_height_mm": 400, "plate_grade": "S355"}
    bolts = {"bolt_diameter_mm": 24, "rows_mm": [50, 350], "gauge_mm": 150, "bolt_grade": "8.8"}
    ground = {"footing_mm": "6000 6000 900", "embedment_mm": 400, "anchor_head_mm": 90}
    project = {**C25, "joints": [{"select": "IfcColumn", "kind": "column-base", **sizes, **bolts, **ground}]}
    # One group's cone takes 334 kN, and that of both groups at 700 mm only 507 kN.
    report = shop.check(row("C", N=280), row("D", N=280), project=project)
    assert [joint.status for joint in report.joints] == [status] * 2


def test_a_plate_without_anchors_is_listed_and_completed_by_a_rule(tmp_path):
    shop = base(Workshop(tmp_path), anchors=None)
    joint = shop.joint(row("C", N=-100))
    assert (joint.kind, joint.status, says(joint.reasons, "rows_mm")) == ("column-base", "unchecked", True)
    rule = {"select": "IfcColumn", "bolt_diameter_mm": 20, "rows_mm": [50, 350], "gauge_mm": 150}
    project = {**C25, "bolts": {"grade": "10.9"}, "joints": [rule | {"embedment_mm": 500, "anchor_head_mm": 80}]}
    assert shop.joint(row("C", N=-100), project=project).status == "pass"
    assert asked(shop.check(row("C", N=300), project=project)) == {"anchorage-grade"}


def test_a_rule_describes_the_foot_only_and_a_brace_there_loads_it(tmp_path):
    shop = Workshop(tmp_path, backward=True)
    shop.member("C", "HEB 200", (0, 0, 0), (0, 0, 3000), X, ifc_class="IfcColumn")
    shop.member("D", "SHS 60x60x4", (0, 0, 0), (3000, 0, 3000))
    sizes = {"plate_thickness_mm": 30, "plate_width_mm": 300, "plate_height_mm": 400, "plate_grade": "S355"}
    bolts = {"bolt_diameter_mm": 20, "rows_mm": [50, 350], "gauge_mm": 150, "bolt_grade": "4.6"}
    project = {**C25, "joints": [{"select": "IfcColumn", "kind": "column-base", **sizes, **bolts}]}
    report = shop.check(row("C", N=-100), row("D", N=50 * math.sqrt(2)), project=project)
    (joint,) = (joint for joint in report.joints if joint.kind == "column-base")
    assert (joint.status, joint.position[2]) == ("partial", 0)
    ends = [sorted(member.facts[key] for key in ("at_start", "at_end")) for member in shop.check().members]
    assert ends == [["free end", "joint on a support"]] * 2
    assert check_of(joint, "base_shear").demand == pytest.approx(50e3)


@pytest.mark.parametrize("change", ["rib", "masonry"])
def test_a_base_that_differs_never_passes(tmp_path, change):
    shop = base(Workshop(tmp_path), footing=None)
    if change == "rib":
        shop.plate("Rib", (150, 0, 50), Y, 100, 100, 10)
    else:
        shop.plate("Wall", (0, 0, -560), Z, 500, 2000, 1000, X, grade="Masonry", ifc_class="IfcWall")
    assert shop.joint(row("C", N=-10), project=C25).status == ("partial" if change == "rib" else "unchecked")


def test_a_plate_on_steel_or_on_top_of_a_column_is_no_base(tmp_path):
    shop = base(Workshop(tmp_path), anchors=None, footing=None)
    shop.plate("Cap", (0, 0, 3005), Z, 200, 200, 10, X)
    depth = get_section("HEB 300").h
    shop.member("G", "HEB 300", (-2000, 0, -30 - depth / 2), (2000, 0, -30 - depth / 2))
    assert [joint.kind for joint in shop.check().joints] == ["unknown"]


def test_the_stiffness_of_a_base_counts_unless_a_rule_states_the_support(tmp_path):
    shop = base(Workshop(tmp_path))

    def turning(project):
        job = shop.job(project)
        ends = design_joints(job.model, job.project, job.annex).ends
        return build_structure(job.model, job.project, job.rules, ends).supports[:, 3:].max(axis=0).tolist()

    Sj = shop.joint(project=C25).facts["Sj_ini_kNm_per_rad"] * 1e6
    assert turning(C25) == pytest.approx([0, Sj / 3, 0])
    assert turning({**C25, "supports": [{"select": "IfcColumn", "at": "start", "hold": ["x", "y", "z"]}]}) == [0, 0, 0]
