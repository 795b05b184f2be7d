"""Results as plain records in the units that users read. The JSON file and the pandas frames are made of these."""

import math
from functools import cache, lru_cache
from typing import Any

from checks.core.questions import OpenPoint
from checks.core.result import Check
from checks.sections.section import Section
from ifctools.geometry.axes import Vec
from ifctools.model.elements import Finding
from ifctools.verify.report import ElementResult, JointResult, MemberResult

Record = dict[str, Any]

USER_UNITS = {"N": ("kN", 1e-3), "Nmm": ("kNm", 1e-6), "N/mm": ("kN/m", 1.0), "Nmm/rad": ("kNm/rad", 1e-6)}
LARGEST = 1e9  # JSON, IFC and Excel have no infinity
SECTION_UNITS = {
    "mm": ("h", "b", "tw", "tf", "r"),
    "mm2": ("A",),
    "mm4": ("Iy", "Iz", "It"),
    "mm3": ("Wel_y", "Wel_z", "Wpl_y", "Wpl_z"),
    "mm6": ("Iw",),
}
VERDICT_COLUMNS = ("status", "utilisation", "governing_check", "governing_combination", "reasons", "assumptions")
MEMBER_COLUMNS = ("id", "name", "section", "grade", "fy_MPa", "length_m", "mass_kg", *VERDICT_COLUMNS)
JOINT_COLUMNS = ("id", "kind", "type", "members", "parts", *VERDICT_COLUMNS)
CHECK_COLUMNS = ("element", "name", "id", "clause", "utilisation", "demand", "resistance", "unit", "combination", "x_m")
QUESTION_COLUMNS = ("id", "text", "elements", "answers")
FINDING_COLUMNS = ("code", "severity", "elements", "message")


@lru_cache(maxsize=2**12)
def number(value: float | None) -> float | None:
    """Seven significant digits; None if it is not finite."""
    return float(f"{value:.7g}") + 0.0 if value is not None and math.isfinite(value) else None


def utilisation(value: float | None) -> float | None:
    """As `number`, but a failure never rounds down to 1 or turns into nothing."""
    if value is not None and value > 1:
        return max(float(f"{min(value, LARGEST):.7g}"), 1.000001)
    return None if value is None or math.isnan(value) else float(f"{value:.7g}") + 0.0


def fact(value: float | int | str | None) -> float | int | str | None:
    return number(value) if isinstance(value, float) else value


def metres(point: Vec) -> list[float | None]:
    return [round(c / 1000, 6) + 0.0 if math.isfinite(c) else None for c in point]


def along(x: float | None) -> float | None:
    """A position on a member, in metres."""
    return round(x / 1000, 4) + 0.0 if x is not None and math.isfinite(x) else None


def check(item: Check) -> Record:
    unit, scale = USER_UNITS.get(item.unit, (item.unit, 1.0))
    return {
        "id": item.id,
        "clause": item.clause,
        "utilisation": utilisation(item.utilisation),
        "demand": number(item.demand * scale),
        "resistance": number(item.resistance * scale),
        "unit": unit,
        "combination": item.combination,
        "x_m": along(item.x),
    }


@cache
def section(s: Section) -> Record:
    values = {f"{key}_{unit}": number(getattr(s, key)) for unit, keys in SECTION_UNITS.items() for key in keys}
    return {"name": s.name, "shape": s.shape, "forming": s.forming, **values}


def verdict(result: ElementResult) -> Record:
    worst = result.governing
    return {
        "status": result.status,
        "utilisation": utilisation(worst.utilisation) if worst else None,
        "governing_check": worst.id if worst else None,
        "governing_combination": worst.combination if worst else None,
        "reasons": list(result.reasons),
        "assumptions": list(result.assumptions),
        **{key: fact(value) for key, value in result.facts.items()},
    }


def member(result: MemberResult) -> Record:
    m = result.member
    return {
        "id": m.id,
        "name": m.name,
        "ifc_class": m.ifc_class,
        "tag": m.tag,
        "section": section(m.section) if m.section else None,
        "grade": {"name": m.grade.name, "fy_MPa": result.fy, "fu_MPa": result.fu} if m.grade else None,
        "start_m": metres(m.start),
        "end_m": metres(m.end),
        "z_axis": [round(c, 6) + 0.0 if math.isfinite(c) else None for c in m.z_axis],
        "length_m": number((m.true_length or m.length) / 1000),
        "mass_kg": number(m.mass),
        **verdict(result),
    }


def joint(result: JointResult) -> Record:
    return {
        "id": result.id,
        "kind": result.kind,
        "type": result.type or None,
        "position_m": metres(result.position),
        "members": list(result.members),
        "parts": list(result.parts),
        **verdict(result),
    }


def finding(item: Finding) -> Record:
    return {"code": item.code, "severity": item.severity, "elements": list(item.elements), "message": item.message}


def question(item: OpenPoint) -> Record:
    answers = [{"label": answer.label} for answer in item.answers]
    return {"id": item.id, "text": item.prompt, "elements": list(item.elements), "answers": answers}


def member_row(result: MemberResult) -> Record:
    """For a frame, which has names in place of the section and the grade."""
    s, grade = result.member.section, result.member.grade
    return member(result) | {"section": s and s.name, "grade": grade and grade.name, "fy_MPa": result.fy}
