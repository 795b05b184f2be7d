"""What a joint asks of the user, with the entries of the project file that answer it."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from checks.core.questions import Answer, Code, OpenPoint, Setting, Value, entry, rule
from checks.steel import Grade
from ifctools.model.elements import Part
from ifctools.model.labels import folded
from ifctools.model.unresolved import USUAL_GRADES

OTHER_MEANS = "check it by other means"
NO_DETAIL = OpenPoint(
    Code.NO_DETAIL, "no detail was found: describe it in a [[joints]] rule, or check this joint separately"
)

_BOLT_GRADES = ("8.8", "10.9", "4.6", "5.6", "4.8", "5.8", "6.8")
_NEAREST_BOLT_GRADE = {"A307": "4.6", "A490": "10.9", "12.9": "10.9"}  # by tensile strength
_FILLETS: dict[str, Value] = {f"Fillets with a throat of {a} mm": a for a in (5, 4, 6, 8)}
_JOINTS = "{n} {joint|joints}"


class Target(NamedTuple):
    """How a [[joints]] rule reaches one joint: by one of its parts, or by its member and perhaps an end of that."""

    element: str
    at: str = ""

    def rule(self, key: str, value: Value | None) -> Setting:
        return rule("joints", [self.element], **({"at": self.at} if self.at else {}), **{key: value})

    def subject(self, words: str) -> str:
        """Rules for different ends cannot be joined, and so neither can their questions."""
        return "-".join(filter(None, (words, self.at)))


def differs(how: str, remedy: str = OTHER_MEANS) -> OpenPoint:
    """The joint differs from what the rules model, and is checked as if it did not."""
    return OpenPoint(Code.DETAIL_DIFFERS, f"{how}: {remedy}")


def passed_on(point: OpenPoint, member: str, text: str) -> OpenPoint:
    """A member's point as it stands on its joint. Its rules must go on selecting the member."""

    def named(setting: Setting) -> Setting:
        return replace(setting, elements=(member,)) if setting.elements == () else setting

    answers = tuple(Answer(answer.label, tuple(map(named, answer.settings))) for answer in point.answers)
    return replace(point, text=text, answers=answers, blank=point.blank and named(point.blank))


def _question(
    code: Code, text: str, prompt: str, subject: str, usual: dict[str, Value], set_to: Callable[[Value | None], Setting]
) -> OpenPoint:
    answers = tuple(Answer(label, (set_to(value),)) for label, value in usual.items())
    return OpenPoint(code, text, prompt, subject, answers, set_to(None))


def _choices(names: Iterable[str], likeliest: Collection[str] = ()) -> dict[str, Value]:
    return {name: name for name in sorted(names, key=lambda name: name not in likeliest)}


NO_BOLT_GRADE = _question(
    Code.BOLT_GRADE,
    "no bolt grade: set [bolts] grade",
    f"Which grade are the bolts that have none, in {_JOINTS}?",
    "",
    _choices(_BOLT_GRADES),
    partial(entry, "bolts", "grade"),
)
NO_WELD = OpenPoint(
    Code.WELD_SIZE,
    'no weld size: set [welds] throat_mm, or type = "butt"',
    f"What are the welds that the model omits or gives no size for, in {_JOINTS}?",
    answers=(
        *(Answer(label, (entry("welds", "throat_mm", throat),)) for label, throat in _FILLETS.items()),
        Answer("Full-penetration butt welds", (entry("welds", "type", "butt"),)),
    ),
    blank=entry("welds", "throat_mm", None),
)


def foreign_bolts(grades: Collection[str], target: Target) -> OpenPoint:
    """`grades` are all those in the joint, since the rule holds for all its bolts."""
    foreign, stated = min(set(grades).difference(_BOLT_GRADES)), " and ".join(sorted(grades))
    text = f"bolt grade {foreign} is not in EN 1993-1-8: set bolt_grade in a [[joints]] rule"
    prompt = f"The bolts of {_JOINTS} are {stated}. As which grade of EN 1993-1-8 may they all be checked?"
    usual = _choices(_BOLT_GRADES, [_NEAREST_BOLT_GRADE.get(grade, grade) for grade in grades])
    return _question(Code.BOLT_GRADE, text, prompt, target.subject(stated), usual, partial(target.rule, "bolt_grade"))


def unsized_fillets(target: Target) -> OpenPoint:
    """For a project whose [welds] are butt welds, and so cannot have a throat."""
    text = "no weld size for its fillets: set throat_mm in a [[joints]] rule"
    prompt = f"There are fillets without a size in {_JOINTS}. As what may all the welds there be checked?"
    subject = target.subject("fillets")
    return _question(Code.WELD_SIZE, text, prompt, subject, _FILLETS, partial(target.rule, "throat_mm"))


def no_plate_grade(part: Part | None, spelling: str | None, target: Target, like: Grade | None) -> OpenPoint:
    """The answer reaches only plates that have no grade. `like` is the grade of the weaker member."""
    text = "no plate grade: set plate_grade in a [[joints]] rule"
    ask = partial(_question, Code.PLATE_GRADE)
    usual = _choices(USUAL_GRADES, [like.name] if like else ())
    if spelling:
        text = f'no plate grade: map "{spelling}" in [grades], or set plate_grade in a [[joints]] rule'
        prompt = f'Which grade is the material "{spelling}"? Plates in {_JOINTS} are made of it.'
        return ask(text, prompt, folded(spelling), usual, partial(entry, "grades", spelling))
    if part:
        prompt = f"Which grade are the plates that have none, in {_JOINTS}?"
        return ask(text, prompt, "", usual, lambda grade: rule("members", [part.id], grade=grade))
    prompt = f"Which grade are the plates of {_JOINTS} described by a rule or a property set?"
    return ask(text, prompt, target.subject("described"), usual, partial(target.rule, "plate_grade"))


def asked_value(code: Code, what: str, key: str, target: Target, prompt: str) -> OpenPoint:
    """For a size that has no usual values."""
    text = f"{what} is not known: set {key} in a [[joints]] rule"
    return OpenPoint(code, text, prompt, target.subject(key.replace("_", "-")), blank=target.rule(key, None))


def asked_yes_or_no(code: Code, text: str, key: str, target: Target, prompt: str) -> OpenPoint:
    text = f"{text}: set {key} in a [[joints]] rule"
    answers = tuple(Answer(label, (target.rule(key, value),)) for label, value in (("Yes", True), ("No", False)))
    return OpenPoint(code, text, prompt, target.subject(""), answers)


def no_anchor_grade(target: Target) -> OpenPoint:
    text = "anchors of grade 4.6 would not do, and their grade is not known: set bolt_grade in a [[joints]] rule"
    prompt, grades = "Which grade are the anchors of {n} {base|bases}?", _choices(_BOLT_GRADES)
    return _question(Code.ANCHORAGE, text, prompt, target.subject("grade"), grades, partial(target.rule, "bolt_grade"))


NO_CONCRETE = _question(
    Code.CONCRETE,
    "the weakest concrete would not do, and its class is not known: set [concrete] fck_MPa",
    "Which class is the concrete under {n} {base|bases}?",
    "",
    {"C25/30": 25, "C30/37": 30, "C20/25": 20, "C35/45": 35, "C40/50": 40},
    partial(entry, "concrete", "fck_MPa"),
)
MAY_SPLIT = OpenPoint(
    Code.SPLITTING,
    "the anchors pull, and may split the footing: set [concrete] reinforced = true if bars prevent that",
    "The anchors of {n} {base|bases} pull. Is the concrete round them reinforced against splitting?",
    answers=tuple(Answer(label, (entry("concrete", "reinforced", label == "Yes"),)) for label in ("Yes", "No")),
)
THICK_GROUT = _question(
    Code.CONCRETE,
    "the grout is thicker than 50 mm, and its strength is not known: set [concrete] grout_fck_MPa",
    "How strong is the grout under {n} {base|bases}? It is thicker than 50 mm.",
    "grout",
    {f"{fck} MPa": fck for fck in (40, 30, 50, 20)},
    partial(entry, "concrete", "grout_fck_MPa"),
)


def splice_held(target: Target) -> dict[Code, list[OpenPoint]]:
    text = "the splice is compressed, and the rules need it next to a point where the member is held sideways"
    prompt = "{n} compressed {splice lies|splices lie} in a strut. Is the member held sideways next to each?"
    return {Code.SPLICE_HELD: [asked_yes_or_no(Code.SPLICE_HELD, text, "restrained", target, prompt)]}


def no_pin_grade(target: Target) -> OpenPoint:
    text = "a pin of S235 would not do, and its grade is not known: set pin_grade in a [[joints]] rule"
    prompt, grades = "Of which grade {is the pin|are the pins} of " + _JOINTS + "?", _choices(USUAL_GRADES)
    return _question(Code.BOLT_GRADE, text, prompt, target.subject("pins"), grades, partial(target.rule, "pin_grade"))
