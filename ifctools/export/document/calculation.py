"""An element's calculation as text in the units that users read. The page and `explain` lay out the same words."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from checks.core.grouping import grouped
from checks.core.result import Check, Step, digits
from ifctools.export.document.records import USER_UNITS
from ifctools.geometry.axes import Vec
from ifctools.verify.report import JointResult, MemberResult

UNITS_NOTE = "Numbers inside formulas are in N and mm. Tension is positive, y is the major axis and positive My sags."
TITLES = {
    "bending_y": "Bending about y",
    "bending_z": "Bending about z",
    "shear_y": "Shear along y",
    "shear_z": "Shear along z",
    "section_interaction": "Combined forces in the section",
    "buckling_y": "Flexural buckling about y",
    "buckling_z": "Flexural buckling about z",
    "buckling_torsional": "Torsional buckling",
    "ltb": "Lateral-torsional buckling",
    "beam_column_y": "Bending with compression, y",
    "beam_column_z": "Bending with compression, z",
    "general_method": "Buckling by the general method",
    "camber": "Axial force on the camber",
    "sway_effects": "Second-order effects of sway",
    "web_bearing": "Transverse force on the web",
    "restraint": "Restraint of other members",
    "beam_column": "Bending with compression",
    "free_flange": "Free flange of a purlin",
    "warping": "Bending with warping torsion",
    "moment_in_plane": "In-plane moment",
    "moment_out_of_plane": "Out-of-plane moment",
    "moment_biaxial": "Biaxial moment",
    "moment_axial": "Moment with axial force",
    "bolt_shear_tension": "Bolt shear with tension",
}
_FACT = re.compile(r"(.+?)_(kNm_per_rad|kN_per_m|kNm|kN|mm\d?|m|MPa|kg|rad|mrad|Hz)")
_PLAIN_NUMBER = re.compile(r"\(?-?[\d.]+(e-?\d+)?\)?")
_SYMBOL = re.compile(r"[A-Z]|[a-z]{1,2}_")


class Line(NamedTuple):
    """symbol = formula = substituted = result.

    A line without a symbol lists given values in `result`. One without a result is a heading, or ends one if empty.
    """

    symbol: str
    formula: str
    substituted: str
    result: str
    reference: str  # the clause, or where the value comes from


@lru_cache(maxsize=2**14)
def quantity(value: float | str, unit: str, count: int = 5) -> str:
    """A value in N and mm, in the unit that engineers quote it in."""
    unit, scale = USER_UNITS.get(unit, (unit, 1.0))
    text = value if isinstance(value, str) else digits(value * scale, count)
    return text if unit in ("-", "") else f"{text} {unit}"


def ratio(utilisation: float | None) -> str:
    """Three decimals. A failure never reads 1.000."""
    if utilisation is None:
        return ""
    if not utilisation < 1000:
        return digits(utilisation, 3)
    return "1.001" if 1 < utilisation < 1.001 else f"{utilisation:.3f}"


@cache
def title(check_id: str) -> str:
    return TITLES.get(check_id) or check_id[:1].upper() + check_id[1:].replace("_", " ")


def comparison(check: Check) -> tuple[str, str]:
    """Demand and resistance. An interaction has only its utilisation."""
    if check.unit == "-" and check.resistance == 1:
        return "", ""
    return quantity(check.demand, check.unit, 4), quantity(check.resistance, check.unit, 4)


@lru_cache(maxsize=2**12)
def position(x: float | None) -> str:
    return "" if x is None else f"{x / 1000:z.2f} m"


def lines(steps: Iterable[Step]) -> list[Line]:
    """Given values that stand together share one line for each source."""
    written: list[Line] = []
    for given, run in groupby(steps, lambda step: bool(step.source) and not (step.formula or step.clause)):
        if given:
            by_source = grouped((step.source, f"{step.name} = {quantity(step.value, step.unit)}") for step in run)
            written += (Line("", "", "", ";  ".join(values), source) for source, values in by_source.items())
        else:
            written += _headed(run)
    return written


def _headed(steps: Iterable[Step]) -> Iterator[Line]:
    """Steps in a row that are of one group get it as their heading."""
    under_heading = False
    for subject, run in groupby(steps, lambda step: step.group):
        group = list(run)
        headed = bool(subject) and len(group) > 1
        if headed or under_heading:
            yield Line(subject[:1].upper() + subject[1:] if headed else "", "", "", "", "")
        yield from (_line(step, step.symbol if headed else step.name) for step in group)
        under_heading = headed


def _line(step: Step, symbol: str) -> Line:
    reference = f"{step.clause}: {step.source}" if step.clause and step.source else step.clause or step.source
    numbers = "" if step.substituted == step.formula or _PLAIN_NUMBER.fullmatch(step.substituted) else step.substituted
    return Line(symbol, step.formula, numbers, quantity(step.value, step.unit) or "none", reference)


@cache
def fact_name(key: str) -> tuple[str, str]:
    """`Mb_Rd_kNm` becomes ("Mb,Rd", "kNm")."""
    match = _FACT.fullmatch(key)
    name, unit = (match[1], match[2].replace("_per_", "/")) if match else (key, "")
    if name == "L_LT":
        return name, unit
    return name.replace("_", ",") if _SYMBOL.match(name) else name.replace("_", " "), unit


@lru_cache(maxsize=2**14)
def _fact(key: str, value: float | int | str) -> tuple[str, str]:
    name, unit = fact_name(key)
    if isinstance(value, bool):
        return name, "yes" if value else "no"
    return name, f"{value if isinstance(value, str) else digits(value, 4)} {unit}".rstrip()


def facts(result: MemberResult | JointResult) -> list[tuple[str, str]]:
    """Further results, such as resistances, by name."""
    return [_fact(key, value) for key, value in result.facts.items() if value is not None]


def identity(result: MemberResult | JointResult, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """What the element is and where. `names` are those of the members, by id."""
    if isinstance(result, JointResult):
        rows = [
            ("Kind", result.kind),
            ("Type", result.type),
            ("Members", ", ".join(names.get(key, key) for key in result.members)),
            ("Position", point(result.position)),
        ]
    else:
        m, mass = result.member, result.member.mass
        rows = [
            ("GlobalId", m.id),
            ("Tag and marks", ", ".join(text for text in dict.fromkeys((m.tag, *m.marks)) if text and text != m.name)),
            ("Section", m.section.name if m.section else "unresolved"),
            ("Grade", m.grade.name if m.grade else "unresolved"),
            ("Length", f"{(m.true_length or m.length) / 1000:.3f} m"),
            ("Mass", "" if mass is None else f"{mass:.1f} kg"),
            ("Start", point(m.start)),
            ("End", point(m.end)),
        ]
    return [row for row in rows if row[1]]


def point(at: Vec) -> str:
    x, y, z = at
    return f"({x / 1000:z.3f}, {y / 1000:z.3f}, {z / 1000:z.3f}) m"
