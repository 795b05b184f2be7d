import tomllib

import pytest
from openpyxl import load_workbook
from typer.testing import CliRunner

import ifctools
from checks.core.questions import Answer, Code, OpenPoint, entry, gather, rule
from ifctools.answers import readable_selector
from ifctools.cli import app
from ifctools.project.editing import ProjectText
from ifctools.project.file import read_project
from tests.commands.jobs import cli, portal


@pytest.fixture
def job(tmp_path):
    job = portal(tmp_path, grade="=Stål <b>7</b>", moment=20)
    job.project('[[joints]]\nselect = "IfcElement"\ndesign = false\n')
    job.check()
    return job


def answer(job, *arguments):
    return cli("answer", job.model, *arguments, "--forces", job.forces)


def test_a_question_is_in_every_output_and_its_answer_settles_it(job):
    (question,) = job.json["questions"]
    assert job.ids["B1"] in question["elements"] and job.member("B1")["status"] == "unchecked"
    assert load_workbook(job.out / "frame.xlsx")["Questions"]["B2"].value == question["text"]
    assert "=Stål &lt;b&gt;7" in (job.out / "frame.html").read_text("utf-8").partition('id="questions"')[2]
    assert list(ifctools.check(job.model, job.forces).questions["id"]) == [question["id"]]
    assert answer(job, question["id"], 1).exit_code == 0
    job.check()
    assert job.json["questions"] == [] and job.member("B1")["status"] == "pass"
    assert answer(job, question["id"], 1).exit_code == 2


@pytest.mark.parametrize("reply", [(99,), (0,), (), ("--value", "cheese"), ("--value", " "), (1, "--value", "S235")])
def test_a_bad_answer_changes_nothing(job, reply):
    job.project("# mine\n")
    result = answer(job, job.json["questions"][0]["id"], *reply)
    assert result.exit_code == 2 and "fault of its own" not in result.output
    assert job.model.with_suffix(".toml").read_text() == "# mine\n"


def test_questions_are_asked_in_the_terminal(job):
    result = CliRunner().invoke(app, ["answer", str(job.model), "--forces", str(job.forces)], input="99\nv\nS460\n")
    assert "no answer 99" in result.output and "Still open: 0 questions" in result.output
    job.check()
    assert job.member("B1")["grade"]["name"] == "S460"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_editing_keeps_comments_layout_and_encoding(tmp_path, encoding, newline):
    before = '# Bjørn\ntitle   = "A"  # why\n\n[Bolts] # b\n\n[[Members]]\nselect = "IfcBeam"\n\n[method]\n'
    (path := tmp_path / "p.toml").write_bytes(before.replace("\n", newline).encode(encoding))
    text = ProjectText(path)
    text.set("bolts", {"grade": "10.9"})
    text.set("", {"annex": "NO"})
    text.set("grades", {'a "b"\n': "S235"})
    text.add_rule("members", {"select": "IfcColumn", "restraints_m": (1.0, 2.5)}, "Line\n[evil]")
    path.write_bytes(text.content())
    lines = iter(path.read_bytes().decode(encoding).split(newline))
    assert all(line in lines for line in before.splitlines())
    project = read_project(path)
    assert (project.annex, project.bolts.grade, project.grades) == ("NO", "10.9", {'a "b"': "S235"})
    assert [r.restraints_m for r in project.members] == [None, (1.0, 2.5)]


def test_a_rule_joins_an_inline_list(tmp_path):
    (path := tmp_path / "p.toml").write_text('members = [{select = "IfcBeam", skip = true}]\n')
    text = ProjectText(path)
    text.add_rule("members", {"select": "IfcColumn", "grade": "S235"})
    assert [r["select"] for r in tomllib.loads(text.content().decode())["members"]] == ["IfcBeam", "IfcColumn"]


def test_a_rule_picks_just_its_elements_in_words(job):
    model = ifctools.read(job.model)
    assert readable_selector(model, [job.ids["C1"], job.ids["C2"]]) == "IfcColumn"
    for names in (["C1"], ["C2", "B1"]):
        ids = [job.ids[name] for name in names]
        assert model.source.select(readable_selector(model, ids)) == set(ids)


def test_like_points_become_one_question():
    def point(subject, end):
        answers = (Answer("Yes", (rule("supports", at=end), entry("analysis", "ends", "pinned"))),)
        return OpenPoint(Code.SUPPORTS, "why", "{Is|Are} {n} held?", subject, answers)

    plain = OpenPoint(Code.FORM, "no question")
    many, one = gather({"a": [point("X/1", "end"), plain], "b": [point("x 1", "end")], "c": [point("x 1", "start")]})
    assert (many.prompt, one.prompt, many.elements) == ("Are 2 held?", "Is 1 held?", ("b", "c")) and many.id != one.id
    assert set(many.answers[0].settings) == {
        rule("supports", "b", at="end"),
        rule("supports", "c", at="start"),
        entry("analysis", "ends", "pinned"),
    }


def test_an_answer_keeps_the_permissions_and_spares_a_read_only_file(job):
    job.project("# mine\n")
    path, question = job.model.with_suffix(".toml"), job.json["questions"][0]["id"]
    path.chmod(0o444)
    assert "read-only" in answer(job, question, 1).output and path.read_text() == "# mine\n"
    path.chmod(0o640)
    mode = path.stat().st_mode
    assert answer(job, question, 1).exit_code == 0 and path.stat().st_mode == mode


def test_an_entry_stays_in_its_table_when_a_commented_one_is_put_to_use(tmp_path):
    (path := tmp_path / "p.toml").write_text('[grades]  # mine\n\n# [bolts]\n# grade = "8.8"\n')
    text = ProjectText(path)
    text.set("grades", {"St": "S235"})
    used = tomllib.loads(text.content().decode().replace("\n# ", "\n"))
    assert used == {"grades": {"St": "S235"}, "bolts": {"grade": "8.8"}}
