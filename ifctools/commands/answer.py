"""`answer`: put the answers to a model's questions into its project file."""

from difflib import get_close_matches
from pathlib import Path

from checks.core.questions import Answer, OpenPoint
from ifctools import pipeline
from ifctools.answers import numbered_answer, typed_answer, write_answer
from ifctools.commands import OK, Options
from ifctools.commands.terminal import new_console, plain
from ifctools.errors import InputError
from ifctools.export.document import summary
from ifctools.project.schema import Project
from ifctools.verify.report import Report

NAMES_SHOWN = 6


def run_answer(model: Path, options: Options, question_id: str | None, number: int | None, value: str | None) -> int:
    target = options.project or pipeline.project_beside(model)
    if question_id is None and value is None:
        _interview(model, options, target)
        return OK
    if question_id is None or (number is None) == (value is None):
        raise InputError(None, "an answer needs an id, and either a number or --value", "Give both, or neither")
    report = _run(model, options, target)
    questions = {question.id: question for question in report.questions}
    if (question := questions.get(question_id)) is None:
        near = get_close_matches(question_id, questions, NAMES_SHOWN, cutoff=0)
        remedy = f"Open are {', '.join(near)}" if near else "No question is open"
        remedy += ". If `check` asked it, give the same --forces, --project and --analyse"
        raise InputError(model, f"there is no open question {question_id!r}", remedy)
    answer = typed_answer(question, value or "") if number is None else numbered_answer(question, number)
    _record(report, target, question, answer)
    return OK


def _run(model: Path, options: Options, target: Path) -> Report:
    project = pipeline.find_project(model, options.project) if target.exists() else Project()
    job = pipeline.prepare(model, project, options.annex)
    return pipeline.check_what_stands(job, options.forces, solve=options.analyse)[0]


def _record(report: Report, target: Path, question: OpenPoint, answer: Answer) -> None:
    write_answer(target, report.model, question, answer)
    new_console().print(plain(f"Written to {target}: {question.prompt} {answer.label}"))


def _interview(model: Path, options: Options, target: Path) -> None:
    """The model is checked again after each answer, since one may settle or raise others."""
    console, skipped = new_console(), set()
    report = _run(model, options, target)
    while question := next((q for q in report.questions if q.id not in skipped), None):
        console.print(plain(question.prompt, "bold"))
        console.print(plain(f"  ({summary.listed(question.elements, summary.labels(report), NAMES_SHOWN)})"))
        for number, answer in enumerate(question.answers, 1):
            console.print(plain(f"  {number}. {answer.label}"))
        try:
            if reply := _reply(question):
                _record(report, target, question, reply)
            else:
                skipped.add(question.id)
        except InputError as error:
            console.print(plain(str(error), "red"))
            continue
        except EOFError:
            break
        report = _run(model, options, target) if reply else report
    console.print(plain(f"\nStill open: {summary.plural(len(report.questions), 'question')}."))


def _reply(question: OpenPoint) -> Answer | None:
    ways = ["a number"] * bool(question.answers) + ["v for a value of your own"] * bool(question.blank)
    text = input(f"Type {' or '.join(ways)}; Enter skips: " if question.answers else "Value; Enter skips: ").strip()
    if not text:
        return None
    if question.answers and text.isdecimal():
        return numbered_answer(question, int(text))
    return typed_answer(question, input("Value: ") if question.answers and text.lower() == "v" else text)
