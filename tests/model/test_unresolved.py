from dataclasses import replace

from checks.core.questions import Code, entry, gather, rule
from checks.steel import get_grade
from ifctools.model.overrides import apply_overrides
from ifctools.project.schema import Project
from tests.model.builders import member, model_of


def beam(name, **changes):
    return replace(member(name, (0, 0, 0), (5, 0, 0)), **changes)


def questions(*members, **tables):
    model = apply_overrides(model_of(*members), Project(**tables), {})
    return gather({m.id: m.open_points for m in model.members})


def test_one_question_for_a_spelling_and_one_for_members_without_any():
    spelt = [beam(name, grade=None, grade_labels=("Stahl",)) for name in "ABC"]
    bare = [beam(name, grade=None) for name in "DE"]
    by_spelling, by_rule = questions(*spelt, *bare)
    assert (by_spelling.code, by_spelling.elements) == (Code.GRADE, ("A", "B", "C"))
    assert [a.settings for a in by_spelling.answers] == [
        (entry("grades", "Stahl", g),) for g in ("S355", "S275", "S235")
    ]
    assert by_spelling.blank == entry("grades", "Stahl", None)
    assert by_rule.answers[0].settings == (rule("members", "DE", grade="S355"),)
    assert by_rule.blank == rule("members", "DE", grade=None)
    assert questions(*spelt, *bare, grades={"Stahl": "S355"}) == (by_rule,)


def test_the_commonest_grade_of_the_model_stands_first():
    others = [beam(name, grade=get_grade("S235")) for name in "BC"]
    (question,) = questions(beam("A", grade=None), *others, beam("D"))
    assert [answer.label for answer in question.answers] == ["S235", "S355", "S275"]


def test_an_answer_leaves_alone_a_graded_member_that_bears_the_same_spelling():
    graded = beam("B", grade=get_grade("S235"), grade_labels=("S235", "STEEL"))
    (question,) = questions(beam("A", grade=None, grade_labels=("Steel",)), graded)
    assert question.blank == rule("members", "A", grade=None)


def test_sections_are_offered_only_where_the_spelling_is_near_a_catalogue_name():
    near, far = (questions(beam("A", section=None, section_labels=(text,)))[0] for text in ("IPF 300", "Rafter"))
    assert near.code is Code.SECTION
    assert {a.settings for a in near.answers[:2]} == {
        (entry("sections", "IPF 300", f"{f} 300"),) for f in ("IPE", "IPN")
    }
    assert (far.answers, far.blank) == ((), entry("sections", "Rafter", None))
