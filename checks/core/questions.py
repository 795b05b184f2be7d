"""Open points: whatever keeps an element from passing. One that the project file can settle is a question."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from hashlib import sha256
from typing import Generic, TypeVar

from checks.core.grouping import grouped

Key = TypeVar("Key", bound=Hashable)
Value = str | float | bool | tuple[str | float, ...]


class Code(StrEnum):
    """What an open point is about. Logic asks for this, and never for the wording."""

    # The model
    SECTION = "section"
    GRADE = "grade"
    GEOMETRY = "geometry"  # a body that is unreadable, or contradicts the rest of the file
    NO_GEOMETRY = "no-geometry"
    NO_STRUCTURE = "no-structure"  # perhaps a gutter, a railing or trim
    FORM = "form"  # not a straight prism

    # Forces
    NO_FORCES = "no-forces"
    FORCES_INCOMPLETE = "forces-incomplete"
    FORCES_UNMATCHED = "forces-unmatched"
    FORCE_SIGN = "force-sign"
    FORCE_AXES = "force-axes"
    CASE_LEFT_OUT = "case-left-out"

    # The structure
    SUPPORTS = "supports"
    END_FIXITY = "end-fixity"
    BRACING = "bracing"
    SLABS = "slabs"
    FORCE_ORDER = "force-order"
    UNSTABLE = "unstable"
    DEFLECTION = "deflection"  # a limit is set, and the forces do not show whether it is kept
    LOAD_LEFT_OUT = "load-left-out"
    LOAD_PATTERNS = "load-patterns"
    LOAD_PATH = "load-path"
    BUILDING_WEIGHT = "building-weight"
    BUILDING_SHAPE = "building-shape"  # as wind and snow meet it

    # Members
    PACKINGS = "packings"
    SHEETING = "sheeting"
    WEB_CLEATS = "web-cleats"
    WEB_BEARING = "web-bearing"
    NET_SECTION = "net-section"
    TWIST = "twist"

    # Joints
    NO_DETAIL = "no-detail"
    BOLT_GRADE = "bolt-grade"
    PLATE_GRADE = "plate-grade"
    WELD_SIZE = "weld-size"
    DETAIL_DIFFERS = "detail-differs"  # from what the rules model, so that the figures are only a guide
    MOMENT_AT_PIN = "moment-at-pin"  # the forces contradict the detail
    SECTION_CHANGED = "section-changed"
    CONCRETE = "concrete"
    FOOTING = "footing"  # its size
    ANCHORAGE = "anchorage"
    ANCHOR_HOLES = "anchor-holes"  # whether the anchors can take shear
    SPLITTING = "splitting"
    CONTACT = "contact"  # whether an end is prepared to bear
    LUG_ROOTS = "lug-roots"
    SPLICE_HELD = "splice-held"

    # Any element
    NOT_COVERED = "not-covered"  # by the rules that the product has
    BAD_VALUE = "bad-value"
    OWN_FAULT = "own-fault"


@dataclass(frozen=True, slots=True)
class Setting:
    """Entries of the project file: under [table], or in a new [[table]] rule that selects `elements`.

    A rule that names no elements selects those that have the open point. None stands for a value that the user types.
    """

    table: str  # "" for the top level
    values: tuple[tuple[str, Value | None], ...]
    elements: tuple[str, ...] | None = None  # None unless it is a rule


def entry(table: str, key: str, value: Value | None) -> Setting:
    return Setting(table, ((key, value),))


def rule(table: str, elements: Iterable[str] = (), /, **values: Value | None) -> Setting:
    return Setting(table, tuple(values.items()), tuple(elements))


@dataclass(frozen=True, slots=True)
class Answer:
    label: str
    settings: tuple[Setting, ...]


@dataclass(frozen=True, slots=True)
class OpenPoint:
    """`text` is the reason, as it stands on an element, and ends with the remedy.

    With a `prompt` it is a question. Points of one `code` and `subject` are asked together, so they need the same
    prompt and labels; "{n}" in the prompt is the number of elements, and "{one|many}" picks a word by it. The
    likeliest answer stands first. `blank` takes a value that is none of the answers.
    """

    code: Code
    text: str
    prompt: str = ""
    subject: str = ""
    answers: tuple[Answer, ...] = ()
    blank: Setting | None = None
    elements: tuple[str, ...] = ()  # filled in by `gather`

    @property
    def id(self) -> str:
        """The same from run to run, and safe to type in a shell. A digest keeps apart what reads alike."""
        words = re.sub(r"[^a-z0-9]+", "-", self.subject.lower())[:32].strip("-")
        digest = "" if words == self.subject else sha256(self.subject.encode(errors="replace")).hexdigest()[:4]
        return "-".join(filter(None, (self.code, words, digest)))


def texts(points: Iterable[OpenPoint]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(point.text for point in points))


@dataclass
class Remarks(Generic[Key]):
    """Collects assumptions and open points by element, each once and in order."""

    assumptions: dict[Key, tuple[str, ...]] = field(default_factory=dict)
    open_points: dict[Key, tuple[OpenPoint, ...]] = field(default_factory=dict)

    def assume(self, elements: Iterable[Key], text: str) -> None:
        for element in elements:
            if text not in (known := self.assumptions.get(element, ())):
                self.assumptions[element] = (*known, text)

    def ask(self, elements: Iterable[Key], point: OpenPoint) -> None:
        """Keeps the elements from passing."""
        for element in elements:
            if point not in (known := self.open_points.get(element, ())):
                self.open_points[element] = (*known, point)


def gather(*kinds: Mapping[str, Iterable[OpenPoint]]) -> tuple[OpenPoint, ...]:
    """The questions, each once with all its elements. The one that decides most elements stands first.

    Each of `kinds` has the points by element. A question that an earlier kind has is only passed on by a later one.
    """
    questions: dict[tuple[Code, str], OpenPoint] = {}
    for by_element in kinds:
        alike = grouped(((p.code, p.subject), (key, p)) for key, own in by_element.items() for p in own if p.prompt)
        for key, question in zip(alike, map(_joined, alike.values()), strict=True):
            own = questions.get(key, question)
            questions[key] = replace(own, elements=tuple(dict.fromkeys(own.elements + question.elements)))
    return tuple(sorted(questions.values(), key=lambda point: (-len(point.elements), point.id)))


def _joined(alike: list[tuple[str, OpenPoint]]) -> OpenPoint:
    first, elements = alike[0][1], tuple(dict.fromkeys(element for element, _ in alike))
    offered: dict[str, list[tuple[str, Setting]]] = {}
    for element, point in alike:
        for answer in point.answers:
            offered.setdefault(answer.label, []).extend((element, setting) for setting in answer.settings)
    blanks = _merged((element, point.blank) for element, point in alike if point.blank)
    prompt = re.sub(r"\{([\w ]*)\|([\w ]*)\}", r"\1" if len(elements) == 1 else r"\2", first.prompt)
    return replace(
        first,
        prompt=prompt.replace("{n}", f"{len(elements):,}"),
        answers=tuple(Answer(label, _merged(settings)) for label, settings in offered.items()),
        blank=next(iter(blanks), None),
        elements=elements,
    )


def _merged(settings: Iterable[tuple[str, Setting]]) -> tuple[Setting, ...]:
    """Rules with equal values become one."""
    selected: dict[Setting, dict[str, None]] = {}
    for element, setting in settings:
        if setting.elements is None:
            selected[setting] = {}
        else:
            ids = selected.setdefault(replace(setting, elements=()), {})
            ids.update(dict.fromkeys(setting.elements or (element,)))
    return tuple(replace(setting, elements=tuple(ids)) if ids else setting for setting, ids in selected.items())
