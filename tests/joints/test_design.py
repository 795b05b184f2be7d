"""Proposed details. The rules that check them have their own tests; these are about the choice."""

import json
import tomllib

import numpy as np
import pytest

from checks.sections import get_section
from ifctools import pipeline
from ifctools.answers import write_answer
from ifctools.commands.demo import samples
from ifctools.export import results_json
from tests.commands.test_structure_questions import OWN_WEIGHT
from tests.joints.workshop import Workshop, X, Y, row, says

DESIGN = {"select": "IfcElement", "design": True}


def designed(*more, **project):
    return {"joints": [DESIGN, *more], **project}


def rule_of(joint):
    (found,) = tomllib.loads(joint.facts["rule"])["joints"]
    return found


def steel(joint):
    return np.prod([float(size) for size in joint.facts["plate_mm"].split("x")])


def beam_on_column(folder, beam="IPE 300", column="HEB 240", z=X, **options):
    shop = Workshop(folder, **options)
    shop.member("C", column, (0, 0, -2000), (0, 0, 2000), z, ifc_class="IfcColumn")
    shop.member("B", beam, (0, 0, 0), (6000, 0, 0))
    return shop


def pinned(name, V, L=6):
    return row(name, x=0, Vz=V), row(name, x=L / 2, My=V * L / 4), row(name, x=L, Vz=-V)


def fixed(name, V, M, L=6):
    return row(name, x=0, Vz=V, My=-M), row(name, x=L / 2, My=V * L / 4 - M), row(name, x=L, Vz=-V, My=-M)


COLUMN = row("C", N=-100)


def on_beam(report, name="B"):
    (member,) = (m.id for m in report.members if m.name == name)
    (found,) = (joint for joint in report.joints if joint.members[0] == member)
    return found


def test_a_pinned_beam_gets_a_fin_plate_that_grows_with_its_shear(tmp_path):
    shop = beam_on_column(tmp_path)
    light, heavy = (on_beam(shop.check(COLUMN, *pinned("B", V), project=designed())) for V in (40, 200))
    assert (light.kind, light.status, light.facts["bolts"]) == ("fin-plate", "pass", "3 M20 8.8")
    assert light.facts["proposed"] is True and light.figures()[0].to_scale
    assert heavy.status == "pass" and steel(heavy) > steel(light)


@pytest.mark.parametrize(("rows", "kind"), [(pinned("B", 90), "fin-plate"), (fixed("B", 60, 70), "end-plate")])
@pytest.mark.parametrize("backward", [False, True])
def test_a_proposal_that_is_written_back_gives_the_same_result(tmp_path, rows, kind, backward):
    shop = beam_on_column(tmp_path, backward=backward)
    report = shop.check(COLUMN, *rows, project=designed())
    proposed = on_beam(report)
    rules = [rule_of(joint) for joint in report.joints if joint.facts.get("proposed")]
    for others in ([], [DESIGN]):
        written = on_beam(shop.check(COLUMN, *rows, project={"joints": [*others, *rules]}))
        assert (written.kind, written.status, written.checks) == (kind, "pass", proposed.checks)
        assert "proposed" not in written.facts


def test_a_rigid_end_gets_a_rigid_joint(tmp_path):
    joint = on_beam(beam_on_column(tmp_path).check(COLUMN, *fixed("B", 20, 20), project=designed()))
    assert joint.facts["Sj_ini_kNm_per_rad"] * 1e6 >= 8 * 210e3 * get_section("IPE 300").Iy / 6000


def test_a_rigid_end_on_a_column_web_gets_nothing_pinned(tmp_path):
    joint = beam_on_column(tmp_path, z=Y).check(COLUMN, *fixed("B", 20, 20), project=designed()).joints[0]
    assert joint.status == "unchecked" and says(joint.reasons, "a rigid end of IPE 300")


def test_where_no_standard_detail_passes_there_is_no_verdict(tmp_path):
    joint = beam_on_column(tmp_path).check(COLUMN, *pinned("B", 900), project=designed()).joints[0]
    assert joint.status == "unchecked" and says(joint.reasons, "no standard one passes")


def test_what_the_rule_gives_is_kept(tmp_path):
    given = {"select": "IfcBeam", "kind": "partial-depth-end-plate", "bolt_diameter_mm": 16, "bolt_grade": "10.9"}
    joint = on_beam(beam_on_column(tmp_path).check(COLUMN, *pinned("B", 90), project=designed(given)))
    assert (joint.kind, joint.status) == (given["kind"], "pass") and joint.facts["bolts"].endswith("M16 10.9")


def test_a_beam_that_is_wider_than_a_column_is_deep_stops_outside_its_flanges(tmp_path):
    shop = beam_on_column(tmp_path, "HEA 260", "HEB 200", Y)
    joint = on_beam(shop.check(COLUMN, *pinned("B", 40), project=designed()))
    assert joint.status == "pass" and rule_of(joint)["gap_mm"] > (200 - 9) / 2


@pytest.mark.parametrize("seed", range(6))
def test_a_plate_fits_between_the_flanges_of_both_beam_and_girder(tmp_path, seed):
    random = np.random.default_rng(seed)
    beam, girder = (get_section(f"IPE {random.choice(h)}") for h in ((160, 200, 270, 330), (330, 400, 500)))
    shop, drop = Workshop(tmp_path), (girder.h - beam.h) / 2
    shop.member("G", girder.name, (0, -3000, -drop), (0, 3000, -drop))
    shop.member("B", beam.name, (0, 0, 0), (6000, 0, 0))
    joint = on_beam(shop.check(*pinned("G", 50), *pinned("B", beam.h / 8), project=designed()))
    given = rule_of(joint)
    top, bottom = -given["plate_above_mm"], given["plate_height_mm"] - given["plate_above_mm"]
    assert joint.status == "pass"
    assert top >= given["notch_depth_mm"] >= girder.tf + girder.r - 1
    assert bottom <= min(beam.h - beam.tf - beam.r, girder.h - girder.tf - girder.r) + 1
    assert given["gap_mm"] + given["notch_length_mm"] >= (girder.b - girder.tw) / 2 + 9


def test_like_ends_share_few_types(tmp_path):
    shop, shears = Workshop(tmp_path), range(100, 600, 40)
    shop.member("C", "HEB 300", (0, 0, -1000), (0, 0, 40000), X, ifc_class="IfcColumn")
    for i in range(len(shears)):
        shop.member(f"B{i}", "IPE 500", (0, 0, 3000 * i), (6000, 0, 3000 * i))
    report = shop.check(COLUMN, *(r for i, V in enumerate(shears) for r in pinned(f"B{i}", V)), project=designed())
    joints = [joint for joint in report.joints if joint.kind != "column-base"]
    assert [joint.status for joint in joints] == ["pass"] * len(shears)
    assert len({joint.type for joint in joints}) in (2, 3)


@pytest.mark.parametrize("section", ["L 80x80x8", "CHS 88.9x5", "R20"])
def test_a_brace_gets_a_gusset(tmp_path, section):
    shop = Workshop(tmp_path)
    shop.member("C", "HEB 240", (0, 0, -2000), (0, 0, 2000), X, ifc_class="IfcColumn")
    shop.member("B", section, (0, 0, 0), (3000, 0, 2500), ifc_class="IfcMember")
    joint = on_beam(shop.check(COLUMN, row("B", N=50), project=designed()))
    assert (joint.kind, joint.status, joint.reasons) == ("gusset", "pass", ())


def test_no_proposal_passes_for_parts_that_were_not_recognised(tmp_path):
    shop = beam_on_column(tmp_path)
    shop.plate("Odd", (300, 100, 0), Y, 80, 80, 10)
    assert not shop.check(COLUMN, *pinned("B", 40), project={}).questions
    assert on_beam(shop.check(COLUMN, *pinned("B", 40), project=designed())).status == "partial"


def portal(folder, *joints, hold="pinned"):
    shop = Workshop(folder)
    for x in (0, 7000):
        shop.member(f"C{x}", "HEB 240", (x, 0, 0), (x, 0, 4000), X, ifc_class="IfcColumn")
    shop.member("B", "IPE 330", (0, 0, 4000), (7000, 0, 4000))
    project = {
        "analysis": {"ends": "rigid"},
        "cases": [{"name": "G", "action": "permanent", "self_weight": True}],
        "loads": [{"case": "G", "select": "IfcBeam", "line_kN_per_m": 12}],
        "members": [{"select": "IfcBeam", "compression_flange_held": True}],
        "supports": [{"select": "IfcColumn", "at": "bottom", "hold": hold}],
        "joints": list(joints),
    }
    return shop.check(project=project)


def test_proposals_change_no_member(tmp_path):
    bare, report = portal(tmp_path, hold="fixed"), portal(tmp_path, DESIGN, hold="fixed")
    assert [m.checks for m in report.members] == [m.checks for m in bare.members]
    assert sorted(joint.kind for joint in report.joints) == ["column-base"] * 2 + ["end-plate"] * 2
    for joint in (joint for joint in report.joints if joint.kind == "end-plate"):
        k = joint.facts["Sj_ini_kNm_per_rad"] * 1e6 * 7000 / (210e3 * get_section("IPE 330").Iy)
        assert k < 25 and joint.status == "partial"
    (question,) = (q for q in report.questions if q.id == "end-fixity-proposals")
    rules = [{"select": ", ".join(s.elements), **dict(s.values)} for s in question.answers[0].settings]
    flexible = portal(tmp_path, DESIGN, *rules, hold="fixed")
    assert {joint.status for joint in flexible.joints if joint.kind == "end-plate"} == {"pass"}
    assert flexible.members[2].utilisation != report.members[2].utilisation


def test_a_kind_that_the_rule_names_is_that_of_the_analysis(tmp_path):
    report = portal(tmp_path, {"select": "IfcBeam", "kind": "fin-plate", "design": True}, hold="fixed")
    assert [(joint.kind, joint.status) for joint in report.joints] == [("fin-plate", "pass")] * 2
    weight = get_section("IPE 330").mass_per_mm * 9.81
    assert report.forces.uls.values[:, 4].max() == pytest.approx(1.35 * (12 + weight) * 7000**2 / 8, rel=0.01)


@pytest.mark.parametrize(("answer", "status"), [(0, "pass"), (1, "unchecked")])
def test_one_question_offers_it(tmp_path, answer, status):
    shop, path = beam_on_column(tmp_path), tmp_path / "model.toml"
    report = shop.check(COLUMN, *pinned("B", 40), project={})
    (question,) = report.questions
    write_answer(path, report.model, question, question.answers[answer])
    report = shop.check(COLUMN, *pinned("B", 40), job=pipeline.prepare(shop.path, pipeline.find_project(path, path)))
    assert (report.joints[0].status, report.questions) == (status, ())
    assert "joint-rule-unused" not in {finding.code for finding in report.findings}
    results_json.write(report, tmp_path / "r.json")
    assert json.loads((tmp_path / "r.json").read_text(encoding="ascii"))["joints"][0].get("proposed") is (
        not answer or None
    )


@pytest.mark.parametrize(("name", "proposed"), [("footbridge", 70), ("truss", 0)])
def test_every_joint_of_a_sample_passes(name, proposed):
    model, project = samples()[name]
    joints = pipeline.check(pipeline.prepare(model, pipeline.find_project(model, project))).joints
    assert {joint.status for joint in joints} == {"pass"}
    assert sum("proposed" in joint.facts for joint in joints) == proposed


def test_each_joint_of_a_real_export_gets_a_proposal_or_the_reason_why_not(corpus, tmp_path):
    """Most of its joints are rigid ones between channels, angles and tubes, which no kind covers."""
    path, model = tmp_path / "project.toml", corpus / "revit2021_ifc2x3_mixed_frame.ifc"
    path.write_text(OWN_WEIGHT + '[[joints]]\nselect = "IfcElement"\ndesign = true\n', encoding="utf-8")
    joints = pipeline.check_what_stands(pipeline.prepare(model, pipeline.find_project(model, path)))[0].joints
    proposed = [joint for joint in joints if "proposed" in joint.facts]
    assert proposed and all(joint.status in ("pass", "partial") for joint in proposed)
    assert all(says(joint.reasons, "no detail can be proposed") for joint in joints if "proposed" not in joint.facts)
