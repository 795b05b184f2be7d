"""Supports, mechanisms and end fixity as questions, from the command line."""

import json
import tomllib

import pytest

import ifctools
from ifctools import pipeline
from ifctools.answers import write_answer
from ifctools.errors import InputError
from sample_models.authoring import IfcAuthor
from tests.analysis.projects import load, rule, support, table
from tests.commands.jobs import cli

OWN_WEIGHT = table("[[cases]]", name="G", action="permanent", self_weight=True)
HELD = rule("IfcBeam", compression_flange_held=True)


def frames(folder, *parts, count=1, beams=()):
    """Portals of 7 m that do not touch, and further beams in mm."""
    author = IfcAuthor()
    for y in range(0, 9000 * count, 9000):
        for x in (0, 7000):
            author.add_member(f"C{x}-{y}", "HEB 300", (x, y, 0), (x, y, 3150), ifc_class="IfcColumn")
        author.add_member(f"B{y}", "IPE 300", (160, y, 3000), (6840, y, 3000))
    for name, start, end in beams:
        author.add_member(name, "IPE 200", start, end)
    (folder / "frame.toml").write_text("".join((OWN_WEIGHT, *parts)), encoding="utf-8")
    return author.write(folder / "frame.ifc")


def checked(model):
    """The exit code, the members by name, and the ids of the questions about them."""
    code = cli("check", model, "--out", model.parent, "--only", "json").exit_code
    found = json.loads(model.with_suffix(".json").read_text(encoding="utf-8"))
    return (
        code,
        {m["name"]: m for m in found["members"]},
        [q["id"] for q in found["questions"] if q["id"] != "no-detail"],
    )


def test_a_frame_without_supports_is_refused_with_the_question_that_mends_it(tmp_path):
    model = frames(tmp_path)
    with pytest.raises(InputError, match="no supports"):
        ifctools.check(model)
    assert cli("check", model, "--out", tmp_path / "out").exit_code == 2
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"frame.json", "frame.html"}
    assert cli("answer", model, "supports", 2).exit_code == 0
    rules = tomllib.loads(model.with_suffix(".toml").read_text(encoding="utf-8"))["supports"]
    assert rules == [{"select": "IfcColumn", "at": "bottom", "hold": "fixed"}]
    assert checked(model)[::2] == (0, [])


@pytest.mark.parametrize("answer", [1, 2])
def test_one_answer_mends_every_mechanism(tmp_path, answer):
    model = frames(tmp_path, support("IfcColumn"), rule("IfcBeam", ends="pinned"), count=3)
    assert checked(model)[::2] == (2, ["unstable-sways"])
    cli("answer", model, "unstable-sways", answer)
    code, members, _ = checked(model)
    assert code == 0 and all(member["utilisation"] < 0.2 for member in members.values())


def test_a_canopy_gets_fixed_feet_and_no_prop_under_its_tip(tmp_path):
    author = IfcAuthor()
    author.add_member("C", "HEB 200", (0, 0, 0), (0, 0, 2500), ifc_class="IfcColumn")
    author.add_member("Arm", "IPE 200", (100, 0, 2400), (2500, 0, 2400))
    model = author.write(tmp_path / "frame.ifc")
    model.with_suffix(".toml").write_text(OWN_WEIGHT, encoding="utf-8")
    while questions := checked(model)[2]:
        assert cli("answer", model, questions[0], 1).exit_code == 0
    found = json.loads(model.with_suffix(".json").read_text(encoding="utf-8"))["supports"]
    assert [(row["Member"], row["Holds"], row["Origin"]) for row in found] == [("C", "x, y, z, rx, ry, rz", "stated")]


def test_a_loose_beam_stops_nothing_else(tmp_path):
    model = frames(tmp_path, support("IfcColumn", "fixed"), beams=[("Lintel", (0, 5000, 2000), (3000, 5000, 2000))])
    code, members, questions = checked(model)
    assert (code, members["B0"]["status"], members["Lintel"]["status"], questions) == (
        0,
        "pass",
        "unchecked",
        ["supports"],
    )
    cli("answer", model, "supports", 1)
    assert checked(model)[1]["Lintel"]["status"] == "pass"


@pytest.mark.parametrize(("answer", "status"), [(1, "fail"), (2, "pass")])
def test_a_beam_that_holds_only_with_rigid_ends_is_asked_about(tmp_path, answer, status):
    """Pinned, it has 1.35 × 28.4 × 7² / 8 = 235 kNm against 223."""
    model = frames(tmp_path, support("IfcColumn", "fixed"), HELD, load("IfcBeam", "G", line_kN_per_m=28))
    _, members, questions = checked(model)
    assert (members["B0"]["status"], questions) == ("partial", ["end-fixity"])
    cli("answer", model, "end-fixity", answer)
    _, members, questions = checked(model)
    assert (members["B0"]["status"], questions) == (status, [])


def test_what_holds_either_way_passes_and_a_cantilever_keeps_its_root(tmp_path):
    canopy = "Canopy", (7160, 0, 3000), (8500, 0, 3000)
    model = frames(tmp_path, support("IfcColumn", "fixed"), HELD, load("IfcBeam", "G", line_kN_per_m=3), beams=[canopy])
    code, members, questions = checked(model)
    assert (code, {member["status"] for member in members.values()}, questions) == (0, {"pass"}, [])


def test_a_long_beam_with_an_open_end_may_rest_on_a_wall(tmp_path):
    beam = "Long", (7160, 0, 3000), (13000, 0, 3000)
    model = frames(tmp_path, support("IfcColumn", "fixed"), HELD, load("IfcBeam", "G", line_kN_per_m=3), beams=[beam])
    _, members, questions = checked(model)
    assert members["Long"]["status"] == "fail" and "supports-open-ends" in questions
    cli("answer", model, "supports-open-ends", 1)
    assert checked(model)[1]["Long"]["status"] == "pass"


def test_the_supports_that_init_proposes_work_once_uncommented(tmp_path):
    model = frames(tmp_path)
    model.with_suffix(".toml").unlink()
    cli("init", model)
    text = model.with_suffix(".toml").read_text(encoding="utf-8")
    rules = tomllib.loads(text[text.index("# [[supports]]") :].replace("# ", "").replace("#", ""))["supports"]
    assert rules == [{"select": "IfcColumn", "at": "bottom", "hold": "pinned"}]


@pytest.mark.parametrize(
    "stem",
    [
        "revit2024_ifc4_steel_frame_dtv",
        "revit2021_ifc2x3_mixed_frame",
        "tekla18_ifc2x3_bolted_building_steel",
        "archicad18_ifc2x3_steel",
        "tekla20_ifc2x3_small_uk_frame",
    ],
)
def test_a_real_building_carries_its_own_weight_after_the_first_answers(corpus, tmp_path, stem):
    """Each round answers all that is open, which saves runs."""
    project, asked = tmp_path / "project.toml", 0
    project.write_text(OWN_WEIGHT, encoding="utf-8")
    while asked <= 10:
        job = pipeline.prepare(corpus / f"{stem}.ifc", pipeline.find_project(project, project))
        report = pipeline.check_what_stands(job)[0]
        if not (questions := [q for q in report.questions if q.answers and q.id != "no-detail"]):
            break
        for question in questions:
            write_answer(project, report.model, question, question.answers[0])
        asked += len(questions)
    statuses = [member.status for member in report.members]
    assert asked <= 10
    assert "fail" not in statuses
    assert statuses.count("pass") >= 0.95 * len(statuses)
