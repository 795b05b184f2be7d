"""Members that have no section or no grade: the findings about them, and the questions that settle them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache

from checks.core.questions import Answer, Code, OpenPoint, Setting, entry, rule
from checks.sections import section_from_name
from checks.sections.catalogue.tables import sizes_of
from checks.steel import grade_names
from ifctools.model.elements import Finding, Member
from ifctools.model.labels import count_of, folded
from ifctools.model.model import Model

UNRESOLVED = Code.SECTION, Code.GRADE
USUAL_GRADES = "S355", "S275", "S235"


def unresolved_spellings(members: Sequence[Member], what: str) -> dict[str, list[Member]]:
    """Members without a "section" or "grade", by the model's most telling spelling; "" if it gives none."""
    groups = defaultdict(list)
    for member in members:
        if getattr(member, what) is None:
            groups[next(iter(getattr(member, f"{what}_labels")), "")].append(member)
    return dict(groups)


def unresolved(model: Model) -> Iterator[Finding]:
    for what in UNRESOLVED:
        for spelling, members in unresolved_spellings(model.members, what).items():
            cause = f'"{spelling}" names no known {what}' if spelling else f"The model gives no {what}"
            message = f"{cause} ({count_of(members)}): {_remedy(what, spelling)}."
            yield Finding(f"unresolved-{what}", message, tuple(m.id for m in members), "error")


def with_questions(model: Model) -> Model:
    """Ask for each missing section and grade, once for a spelling."""
    asked = defaultdict(list)
    for what in UNRESOLVED:
        groups = unresolved_spellings(model.members, what)
        bearers = _bearers(model, what) if groups else Counter()
        grades = _likely_grades(model.members)
        for spelling, members in groups.items():
            names = grades if what is Code.GRADE else _near_sections(spelling)
            point = _question(what, spelling, names, mappable=bearers[folded(spelling)] == len(members))
            for member in members:
                asked[member.id].append(point)
    members_asked = (
        replace(m, open_points=(*asked[m.id], *m.open_points)) if m.id in asked else m for m in model.members
    )
    return replace(model, members=tuple(members_asked))


def _remedy(what: Code, spelling: str) -> str:
    if spelling:
        return f'map "{spelling}" under [{what}s] in the project file'
    return f"set {what} in a [[members]] rule of the project file"


def _bearers(model: Model, what: Code) -> Counter[str]:
    """By spelling, how many members, and parts that have a grade already, a mapping of it would change."""
    if what is Code.SECTION:
        labels = [(*member.section_labels, member.name) for member in model.members]
    else:
        labels = [member.grade_labels for member in model.members]
        labels += [part.grade_labels for part in model.parts if part.grade]
    return Counter(spelling for own in labels for spelling in set(map(folded, own)) if spelling)


def _question(what: Code, spelling: str, names: Sequence[str], *, mappable: bool) -> OpenPoint:
    """A spelling that other elements bear too is answered with a rule, which leaves those as they are."""

    def setting(name: str | None) -> Setting:
        return entry(f"{what}s", spelling, name) if mappable else rule("members", **{what.value: name})

    said = f'the model gives as "{spelling}"' if spelling else "the model gives none for"
    return OpenPoint(
        what,
        f"unresolved {what}: {_remedy(what, spelling)}",
        f"What is the {what} of the {{n}} {{member|members}} that {said}?",
        spelling,
        tuple(Answer(name, (setting(name),)) for name in names),
        setting(None),
    )


def _likely_grades(members: Sequence[Member]) -> list[str]:
    """The commonest of the model's own leads, if the project file can name it."""
    used = Counter(member.grade.name for member in members if member.grade)
    commonest = [name for name, _ in used.most_common() if name in grade_names()][:1]
    return list(dict.fromkeys((*commonest, *USUAL_GRADES)))


def _near_sections(spelling: str) -> list[str]:
    """Catalogue names that read alike and begin with the same size."""
    if match := section_from_name(spelling):
        return [match.section.name] if section_from_name(match.section.name) else []
    known = _catalogue().get(_first_size(spelling), {})
    return [known[near] for near in get_close_matches(_compact(spelling), known)]


@cache
def _catalogue() -> dict[str, dict[str, str]]:
    by_size: dict[str, dict[str, str]] = defaultdict(dict)
    for size in sizes_of():
        by_size[_first_size(size.name)][_compact(size.name)] = size.name
    return by_size


def _first_size(name: str) -> str:
    return next(iter(re.findall(r"\d+", name)), "")


def _compact(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).upper()
