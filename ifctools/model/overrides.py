"""Put the project file's sections and grades on the model, and leave out what it skips."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from checks.sections import Section, get_section, section_from_name
from checks.steel import Grade, get_grade, stated_grade
from ifctools.errors import InputError
from ifctools.model.elements import CleatPart, Finding, Member, Part, Skipped
from ifctools.model.labels import folded
from ifctools.model.model import Model
from ifctools.model.unresolved import with_questions
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

PROJECT = "project file"
SIZE_TOLERANCE, AREA_TOLERANCE = 0.02, 0.1  # within these, a given section is the drawn one
Value = TypeVar("Value")
Element = TypeVar("Element", Member, Part)


class _Names(Generic[Value]):
    """The [sections] or [grades] table, and the same key of the [[members]] rules."""

    def __init__(self, project: Project, key: str, look_up: Callable[[str], Value]) -> None:
        self._key, self._used = key, set[str]()
        self._table: dict[str, str] = getattr(project, f"{key}s")
        self._by_spelling = {folded(spelling): spelling for spelling in self._table}
        places = [(name, f"[{key}s] {spelling}") for spelling, name in self._table.items()]
        places += [(getattr(rule, key), f"[[members]] {i + 1}") for i, rule in enumerate(project.members)]
        self.values: dict[str, Value] = {}
        for name, place in places:
            try:
                if name is not None:
                    self.values[name] = look_up(name)
            except ValueError as error:
                raise InputError(project.path, str(error), f"Correct the {key}", place) from error

    def name_for(self, labels: Sequence[str], rule: MemberRule | None) -> str | None:
        spellings = (self._by_spelling.get(folded(label)) for label in labels) if self._table else ()
        spelling = next(filter(None, spellings), None)
        if spelling:
            self._used.add(spelling)
        return getattr(rule, self._key, None) or (self._table[spelling] if spelling else None)

    def unused(self) -> list[Finding]:
        message = '[{}s] maps "{}", which no element has. Copy the spelling from the findings, or remove the line.'
        unused = (spelling for spelling in self._table if spelling not in self._used)
        return [Finding("mapping-matches-nothing", message.format(self._key, spelling)) for spelling in unused]


def apply_overrides(model: Model, project: Project, rules: Mapping[str, MemberRule]) -> Model:
    sections, grades = _Names(project, "section", get_section), _Names(project, "grade", get_grade)
    contradicted: dict[str, list[str]] = defaultdict(list)

    def sectioned(member: Member) -> Member:
        name = sections.name_for((*member.section_labels, member.name), rules.get(member.id))
        if name is None:
            return member
        section = sections.values[name]
        note = f"Section {section.name} is set in the project file"
        if member.section and _differs(member.section, section):
            note += f"; the model has {member.section.name}"
            contradicted[note].append(member.id)
        match = section_from_name(name)
        notes = (*member.assumptions, note, *(match.assumptions if match else ()))
        return replace(with_section(member, section), assumptions=notes)

    left_out = {m.id: m for m in model.members if m.id in rules and rules[m.id].skip}
    model = replace(
        model,
        members=tuple(sectioned(_graded(m, grades, rules.get(m.id))) for m in model.members if m.id not in left_out),
        parts=tuple(_graded(part, grades, rules.get(part.id)) for part in model.parts),
        skipped=(*model.skipped, *(Skipped(m.id, "skipped by the project file", m.name) for m in left_out.values())),
    )
    findings = [
        Finding("project-contradicts-geometry", f"{note}. Update the model, or correct the project file.", tuple(ids))
        for note, ids in contradicted.items()
    ]
    return replace(
        with_questions(with_bars_of_members(model)),
        findings=(*model.findings, *findings, *sections.unused(), *grades.unused()),
    )


def _graded(element: Element, grades: _Names[Grade], rule: MemberRule | None) -> Element:
    name = grades.name_for(element.grade_labels, rule)
    grade = grades.values[name] if name else None
    if not (grade or element.grade) and rule and rule.fy_MPa and (stated := stated_grade(rule.fy_MPa, rule.fu_MPa)):
        grade = stated.grade
    if grade is None:
        return element
    if isinstance(element, Member):
        said = f"; the model says {element.grade.name}" if element.grade not in (None, grade) and element.grade else ""
        notes = (*element.assumptions, f"Grade {grade.name} is set in the project file{said}")
        return replace(element, grade=grade, grade_source=PROJECT, assumptions=notes)
    if isinstance(element, CleatPart):
        return replace(element, grade=grade, piece=replace(element.piece, grade=grade))
    return replace(element, grade=grade)


def with_section(member: Member, section: Section) -> Member:
    """The drawn section is kept, since what a member meets depends on that."""
    drawn, mass = member.drawn_section or member.section, member.measured_mass
    if mass and member.section:
        mass *= section.A / member.section.A
    kept = None if drawn is section else drawn
    variation = member.variation if section is member.section else None
    form = "tapered" if member.taper and not variation else member.form
    changed = replace(member, section=section, section_source=PROJECT, drawn_section=kept, measured_mass=mass)
    return replace(changed, variation=variation, form=form)


def with_bars_of_members(model: Model) -> Model:
    """Give each analytical bar the section and grade that its member was given, and unlink it if that is gone."""
    if model.frame is None:
        return model
    bars = []
    for bar in model.frame.bars:
        if bar.member in model.index:
            member = model.member(bar.member or "")
            section = member.section if member.section_source == PROJECT else bar.section
            bars.append(
                replace(bar, section=section, grade=member.grade if member.grade_source == PROJECT else bar.grade)
            )
        else:
            bars.append(replace(bar, member=None))
    frame, stored = replace(model.frame, bars=tuple(bars)), model.stored_forces
    if stored and stored.frame is model.frame:
        stored = replace(stored, frame=frame)
    return replace(model, frame=frame, stored_forces=stored)


def _differs(drawn: Section, given: Section) -> bool:
    outside = max(abs(given.h / drawn.h - 1), abs(given.b / drawn.b - 1))
    return outside > SIZE_TOLERANCE or abs(given.A / drawn.A - 1) > AREA_TOLERANCE
