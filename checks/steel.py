"""Structural steel: elastic constants, grades and their strengths, in N and mm."""

import csv
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib.resources import files

from checks.annex import Annex
from checks.material_names import material_kind as material_kind
from checks.material_names import read_grade

E = 210_000.0
G = 81_000.0

_STATED_YIELD_RANGE = (200.0, 460.0)
_THICK_PLATE_RATIO = 0.91  # the largest drop at 40 mm in Table 3.1 is 215/235


@dataclass(frozen=True, slots=True)
class Grade:
    """A steel grade. `fy` and `fu` are those of thin material: `strength` gives the values for design."""

    name: str
    fy: float
    fu: float

    @property
    def beta_w(self) -> float:
        """Correlation factor of fillet welds, EN 1993-1-8 Table 4.1. Between its grades, that of the stronger."""
        return next((beta for fy, beta in ((235, 0.8), (275, 0.85), (355, 0.9)) if self.fy <= fy), 1.0)


@dataclass(frozen=True, slots=True)
class GradeMatch:
    grade: Grade
    assumptions: tuple[str, ...] = ()


_Steps = tuple[tuple[float, float, float], ...]  # up to this thickness: fy, fu


@cache
def _strengths() -> dict[tuple[str, str, str], _Steps]:
    """By grade, table and product. The empty product stands for all that have no row of their own."""
    lines = (files("checks") / "data" / "strengths.csv").read_text(encoding="utf-8").splitlines()
    table = {}
    for row in csv.DictReader(lines):
        limits, fy, fu = ([float(x) for x in row[key].split()] for key in ("up_to_mm", "fy_MPa", "fu_MPa"))
        table[row["grade"], row["table"], row["product"]] = tuple(zip(limits, fy, fu, strict=True))
    return table


@cache
def _grades() -> dict[str, Grade]:
    grades: dict[str, Grade] = {}
    for (name, _, _), steps in _strengths().items():
        grades.setdefault(name, Grade(name, steps[0][1], steps[0][2]))
    return grades


def grade_names() -> tuple[str, ...]:
    return tuple(_grades())


def stated_grade(fy: float, fu: float | None = None) -> GradeMatch | None:
    """The grade of a material known only by its strengths. None if they are not those of a steel up to S460."""
    fy = round(fy) if _STATED_YIELD_RANGE[0] <= fy < _STATED_YIELD_RANGE[1] + 0.5 else 0
    if not fy:
        return None
    if fu is not None and 1.1 * fy <= fu <= 2.0 * fy:
        return GradeMatch(
            Grade(f"fy {fy} MPa", fy, round(fu)), (f"no grade is named: the stated fy = {fy} MPa is used",)
        )
    if listed := _grades().get(f"S{fy}"):
        return GradeMatch(listed, (f"the stated fy = {fy} MPa is taken as {listed.name}",))
    fu = min(round(1.3 * fy), 360 if fy < 275 else 410 if fy < 345 else 450 if fy < 400 else round(1.15 * fy))
    return GradeMatch(
        Grade(f"fy {fy} MPa", fy, fu), (f"no grade is named: the stated fy = {fy} MPa is used, with fu = {fu} MPa",)
    )


@lru_cache(maxsize=4096)
def grade_from_text(text: str) -> GradeMatch | None:
    """The grade that a material name or property states, or None. "Steel" alone states none."""
    reading = read_grade(text)
    if reading is None:
        return None
    if not reading.name:
        return stated_grade(reading.fy, reading.fu)
    grade = _grades().get(reading.name)
    if grade is None:
        return None
    notes = reading.assumptions
    if not _strengths().get((grade.name, "3.1", "")):
        notes += (f"{grade.name} is not in EN 1993-1-1 Table 3.1: the strengths of its own standard are used",)
    return GradeMatch(grade, notes)


def get_grade(name: str) -> Grade:
    if match := grade_from_text(name):
        return match.grade
    near = get_close_matches(name.upper(), grade_names(), n=3) or ["S235", "S275", "S355", "S420", "S460"]
    raise ValueError(f"unknown steel grade {name!r}: try {', '.join(near)} (grades up to S460 are covered)")


def _steps(grade: Grade, annex: Annex, products: tuple[str, ...]) -> _Steps:
    for table in (annex.yield_table, "product"):
        for product in (*filter(None, products), ""):
            if steps := _strengths().get((grade.name, table, product)):
                return steps
    return (40.0, grade.fy, grade.fu), (80.0, round(_THICK_PLATE_RATIO * grade.fy), round(0.95 * grade.fu))


def strength(
    grade: Grade, thickness: float, annex: Annex, forming: str = "rolled", shape: str = ""
) -> tuple[float, float]:
    """fy and fu, EN 1993-1-1 3.2.1, from Table 3.1 or the product standard as the annex chooses.

    A tube gets its own row of the table only where that is the lower: a model's "S355" does not prove S355H.
    `shape` matters only for ASTM A500, whose rectangular tubes ("RHS") are stronger than its round ones.
    """
    if not thickness > 0:
        raise ValueError(f"a thickness must be positive, not {thickness:g} mm")
    steps = _steps(grade, annex, (shape, forming))
    for limit, fy, fu in steps:
        if thickness <= limit + 1e-3:
            return float(fy), float(fu)
    raise ValueError(f"{grade.name} has no tabulated strength above {steps[-1][0]:g} mm (here {thickness:g} mm)")
