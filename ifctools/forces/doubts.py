"""What a source of forces leaves open. Each doubt is a question, with the tables that its other answers would give."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from checks.core.arrays import Bools
from checks.core.questions import Answer, Code, OpenPoint, Setting, entry
from checks.core.stations import MY, MZ
from checks.members.inputs import Rows
from checks.members.principal import in_principal_axes
from ifctools.forces.array import Question, Reading
from ifctools.forces.signs import WITH_SHEAR, may_be_mirrored
from ifctools.model.analytical.notes import some_names
from ifctools.model.force_table import Axes, Case, ForceTable
from ifctools.model.model import Model
from ifctools.project.forces import TableSettings

Change = Callable[[ForceTable], ForceTable]

NOISE = 0.5  # MPa of stress whose sign and axis do not matter
_SIGNS = {"N": "tension", "My": "a moment that sags", "Mz": "a moment that stretches the -y side"}
_AXES: dict[Axes, str] = {
    "member": "y and z, parallel to the legs or flanges",
    "principal": "the principal axes, the table's strong axis being the major one",
    "principal-swapped": "the principal axes, the table's strong axis being the minor one",
}


@dataclass(frozen=True, slots=True)
class Doubt:
    question: Question
    others: tuple[Change, ...]


def other_readings(
    table: ForceTable, doubts: Sequence[Doubt], uls_of: Callable[[ForceTable], Rows]
) -> tuple[Reading, ...]:
    """Every set of answers but the likeliest, since two doubts may decide together what neither decides alone."""

    def uls(changes: Sequence[Change | None]) -> Rows:
        changed = table
        for change in filter(None, changes):
            changed = change(changed)
        return uls_of(changed)

    readings = [
        Reading(tuple(d.question for d, change in zip(doubts, changes, strict=True) if change), partial(uls, changes))
        for changes in product(*((None, *doubt.others) for doubt in doubts))
    ]
    return tuple(sorted(readings[1:], key=lambda reading: len(reading.questions)))


def about_cases(cases: Sequence[Case], settings: TableSettings) -> Iterator[Doubt]:
    """Rows that reach no check of resistance, though neither the file nor the user says that they should not."""
    answered = {name.casefold() for name in settings.unfactored}
    left = {c.name: c.kind for c in cases if c.kind != "ULS" and not c.settled and c.name.casefold() not in answered}

    def as_ultimate(table: ForceTable) -> ForceTable:
        raised = (replace(c, kind="ULS") if left.get(c.name) == c.kind else c for c in table.cases)
        return replace(table, cases=tuple(raised))

    def question(governing: Collection[str]) -> OpenPoint:
        names = [name for name in left if name in governing] or list(left)
        shown, others = some_names(names), [name for name in left if name not in names]
        rules = (Setting("combinations", (("name", n), ("limit_state", "ULS"))) for n in names)
        return OpenPoint(
            Code.CASE_LEFT_OUT,
            f'the rows of {shown} are left out as unfactored or SLS, but would govern: set limit_state = "ULS" for '
            "them in [[combinations]], or list them in `unfactored` under [force_table]",
            f"The rows of {shown} are left out, but decide {{n}} {{element|elements}}. Are they factored ULS forces?",
            ", ".join(names),
            (
                Answer(
                    "No: they are unfactored, or SLS" + f", and so are {', '.join(others)}" * bool(others),
                    (entry("force_table", "unfactored", (*settings.unfactored, *names, *others)),),
                ),
                Answer("Yes: check them as they stand", tuple(rules)),
            ),
        )

    if left:
        yield Doubt(question, (as_ultimate,))


def about_signs(table: ForceTable, settings: TableSettings) -> Iterator[Doubt]:
    for name, meaning in _SIGNS.items():
        if name in table.unsettled_signs and getattr(settings.signs, name) is None:
            point = OpenPoint(
                Code.FORCE_SIGN,
                f"positive {name} is read as {meaning}, which is not certain and decides the verdict: "
                f"set signs.{name} under [force_table], to 1 to confirm it or to -1 to reverse it",
                f"Is positive {name} in {table.source} {meaning}?",
                name.lower(),
                tuple(
                    Answer(label, (entry("force_table.signs", name, sign),))
                    for label, sign in (("Yes", 1), ("No: the reverse", -1))
                ),
            )
            yield _doubt(point, partial(_reversed, name))


def _reversed(name: str, table: ForceTable) -> ForceTable:
    values = table.values.copy()
    values[:, WITH_SHEAR[name]] *= -1
    return replace(table, values=values)


def about_axes(table: ForceTable, uls: Rows, model: Model) -> Iterator[Doubt]:
    if len(table.axes) == 1:
        return
    inclined = np.array([bool(m.section and in_principal_axes(m.section)[1]) for m in model.members], bool)
    if (inclined & _is_bent(uls, model)).any():
        point = OpenPoint(
            Code.FORCE_AXES,
            f"its moments are read as about {_AXES[table.axes[0]]}, which is not certain, and other axes give another "
            "verdict: set `axes` under [force_table]",
            f"Which axes are the moments of angles and other unsymmetric sections about in {table.source}?",
            "principal",
            tuple(Answer(f"About {_AXES[axes]}", (entry("force_table", "axes", axes),)) for axes in table.axes),
        )
        yield _doubt(point, *(partial(replace, axes=(axes,)) for axes in table.axes[1:]))


def mirrorings(table: ForceTable, uls: Rows, model: Model) -> list[tuple[str, ...]]:
    """The sets of moments whose sign is open, and matters to some member."""
    bent = _is_bent(uls, model)
    moments = [moment for moment in ("My", "Mz") if (may_be_mirrored(table, model, moment) & bent).any()]
    return [(moment,) for moment in moments] + [tuple(moments)] * (len(moments) > 1)


def about_directions(table: ForceTable, uls: Rows, model: Model) -> Iterator[Doubt]:
    """For a program's table that is matched by name, and for sections whose position the source does not fix."""
    if choices := mirrorings(table, uls, model):
        point = directions_question(unposed=bool(table.unposed))
        yield _doubt(point, *(partial(replace, mirrored=mirrored) for mirrored in choices))


def directions_question(*, unposed: bool) -> OpenPoint:
    remedy = "giving form codes to those that differ" if unposed else "marking those that differ as `reversed`"
    standard = "Do {n} unsymmetric {section|sections} without a form code lie in the standard position?"
    return OpenPoint(
        Code.FORCE_AXES,
        "its section is not doubly symmetric, and the verdict changes if it runs or faces otherwise in the analysis "
        f"program: set same_directions = true under [force_table], after {remedy}, or false to check both ways",
        standard
        if unposed
        else "Do {n} unsymmetric {member run|members run} and face in the analysis program as in the model?",
        "directions",
        (
            Answer("Yes", (entry("force_table", "same_directions", True),)),
            Answer("No, or not known: the worse way governs", (entry("force_table", "same_directions", False),)),
        ),
    )


def about_rolls() -> Doubt:
    """For a frame that gives no local axes, where some members do not face as the program's do by default."""
    point = OpenPoint(
        Code.FORCE_AXES,
        "the workbook gives no local axes, and the verdict changes if the analysis has the section in its default "
        "position: export the table of local axes too, or set same_directions under [force_table]",
        "The workbook gives no local axes. Are the sections turned in the analysis as they are in the model?",
        "rolls",
        (
            Answer("Yes", (entry("force_table", "same_directions", True),)),
            Answer("No: all have the program's default position", (entry("force_table", "same_directions", False),)),
        ),
    )
    return _doubt(point, partial(replace, rolls_known=True))


def _doubt(point: OpenPoint, *others: Change) -> Doubt:
    return Doubt(lambda _governing: point, others)


def _is_bent(uls: Rows, model: Model) -> Bools:
    least = NOISE * np.array([min(m.section.Wel_y, m.section.Wel_z) if m.section else np.inf for m in model.members])
    bent = np.maximum(np.abs(uls.values[:, MY]), np.abs(uls.values[:, MZ])) > least[uls.member]
    return np.bincount(uls.member[bent], minlength=len(least)) > 0
