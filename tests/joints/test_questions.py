"""Every answer is a valid project entry, settles its question, and overrules nothing that the model states."""

from copy import deepcopy
from dataclasses import replace
from typing import get_args

import pytest

from checks.core.questions import Answer, Code, OpenPoint, gather, rule
from checks.joints import KINDS
from ifctools.joints.kinds import RECOGNISERS
from ifctools.project.joints import Kind
from tests.joints.test_rules import FLUSH, frame
from tests.joints.workshop import BUTT, Workshop, row

LOAD = row("B", Vz=10, My=-5)
UNGRADED = {"select": "IfcBeam", **FLUSH, "plate_grade": None}


def asked(report):
    return gather({joint.id: joint.open_points for joint in report.joints})


def answered(project, settings, typed=None):
    project = deepcopy(project)
    for setting in settings:
        values = {key: typed if value is None else value for key, value in setting.values}
        if setting.elements is None:
            project.setdefault(setting.table, {}).update(values)
        else:
            project.setdefault(setting.table, []).append({"select": ", ".join(setting.elements), **values})
    return project


def two_sided(folder, **options):
    shop = Workshop(folder)
    shop.column()
    shop.end_plate(**options)
    shop.plate("Other plate", (-105, 0, 0), (1, 0, 0), 200, 230, 10, grade=options.get("grade", "S355"))
    shop.rows(-100, (45, -45), 110, grade=options.get("bolt_grade", "8.8"))
    shop.member("B", "HEB 200", (-110, 0, 0), (-1110, 0, 0))
    return shop


def described(folder):
    return frame(folder)[0]


@pytest.mark.parametrize(
    ("build", "options", "project", "name", "typed"),
    [
        (two_sided, {"bolt_grade": None}, BUTT, "bolt-grade", "5.6"),
        (two_sided, {"bolt_grade": "A325"}, BUTT, "bolt-grade-a325", "5.6"),
        (two_sided, {}, {}, "weld-size", 7),
        (two_sided, {}, {**BUTT, "joints": [{"select": "IfcBeam", "weld": "fillet"}]}, "weld-size-fillets", 7),
        (two_sided, {"grade": "Steel"}, BUTT, "plate-grade-steel", "S420"),
        (two_sided, {"grade": None}, BUTT, "plate-grade", "S420"),
        (described, {}, {**BUTT, "joints": [UNGRADED]}, "plate-grade-described", "S420"),
    ],
)
def test_one_question_covers_like_joints_and_each_answer_settles_it(tmp_path, build, options, project, name, typed):
    shop = build(tmp_path, **options)
    (question,) = asked(shop.check(project=project))
    assert question.id.startswith(name)
    assert len(question.elements) == 2
    for settings in (question.answers[0].settings, question.answers[-1].settings, [question.blank]):
        report = shop.check(project=answered(project, settings, typed))
        assert [point.code for joint in report.joints for point in joint.open_points] == [Code.NO_FORCES] * 2


def steel_of(joint, name):
    return next(step.value for step in joint.inputs() if step.symbol == f"{name}: steel")


def test_the_grade_of_a_stiffener_leaves_that_of_the_end_plate(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.end_plate(grade="S235")
    shop.stiffeners(grade=None)
    (question,) = asked(shop.check())
    joint = shop.joint(LOAD, project=answered(BUTT, question.answers[0].settings))
    assert (joint.status, steel_of(joint, "end plate")[:4], steel_of(joint, "stiffener")[:4]) == (
        "pass",
        "S235",
        "S355",
    )


def test_the_grade_for_one_end_leaves_that_of_the_other(tmp_path):
    shop = described(tmp_path)
    project = {**BUTT, "joints": [UNGRADED, {"select": "IfcBeam", "at": "end", "plate_grade": "S235"}]}
    (question,) = asked(shop.check(project=project))
    joints = shop.check(project=answered(project, question.answers[0].settings)).joints
    assert [steel_of(joint, "end plate")[:4] for joint in joints] == ["S355", "S235"]


def with_beam(job, **changes):
    members = tuple(replace(m, **changes) if m.name == "B" else m for m in job.model.members)
    return replace(job, model=replace(job.model, members=members))


def test_a_spelling_is_not_mapped_if_that_would_regrade_a_member(tmp_path):
    shop = Workshop(tmp_path)
    shop.column()
    shop.end_plate(grade="Steel")
    (question,) = asked(shop.check(job=with_beam(shop.job(), grade_labels=("S355", "STEEL"))))
    assert [setting.table for setting in question.answers[0].settings] == ["members"]


@pytest.mark.parametrize(("code", "key"), [(Code.GRADE, "grade"), (Code.SECTION, "section")])
def test_a_joint_carries_the_question_of_its_member(tmp_path, code, key):
    shop = Workshop(tmp_path)
    shop.column()
    beam = shop.end_plate()
    own = OpenPoint(code, "unknown", "Which?", answers=(Answer("That", (rule("members", **{key: "that"}),)),))
    (question,) = asked(shop.check(job=with_beam(shop.job(), open_points=(own,), **{key: None})))
    assert (question.id, question.answers[0].settings[0].elements) == (own.id, (beam,))


def test_project_files_accept_the_kinds_that_have_rules_and_a_recogniser():
    assert set(get_args(Kind)) == RECOGNISERS.keys() <= KINDS.keys()
