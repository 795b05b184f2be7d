"""The least that a section must offer besides strength: practical sizes, and stiffness."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from checks.members import Restraints, Segment
from checks.sections import Section
from ifctools.model.elements import Member
from ifctools.resize.groups import orientation
from ifctools.verify.report import MemberResult

STRUT_SLENDERNESS, TIE_SLENDERNESS = 200.0, 300.0  # span / i
ROD_LENGTH_TO_SIZE = 500.0
LEAST_ROD, LEAST_WALL, LEAST_WIDTH = 12.0, 3.0, 40.0  # mm
BENT = 0.1  # the utilisation in bending from which a member may count as a beam
COMPRESSED = 0.005  # the utilisation in compression from which it counts as a strut
STIFFNESS_CHECKS = ("deflection", "sway", "frame_stability")


@cache
def _radii(s: Section) -> tuple[float, float]:
    """Of gyration, about y and z. With inclined axes, the least one counts for both."""
    if abs(s.Iyz) < 1e-6 * s.Iy:
        return math.sqrt(s.Iy / s.A), math.sqrt(s.Iz / s.A)
    least = math.sqrt(((s.Iy + s.Iz) / 2 - math.hypot((s.Iy - s.Iz) / 2, s.Iyz)) / s.A)
    return least, least


MEASURES: dict[str, Callable[[Section], float]] = {  # by the words that users read
    "slenderness about y": lambda s: _radii(s)[0],
    "slenderness about z": lambda s: _radii(s)[1],
    "span to depth": lambda s: s.h,
    "least size of a rod": lambda s: s.h,
    "least thickness": lambda s: min(s.tw, s.tf),
    "least width": lambda s: min(s.h, s.b),
    "estimated stiffness about y": lambda s: s.Iy,
    "estimated stiffness about z": lambda s: s.Iz,
    "estimated strength as a restraint": lambda s: s.A**2,  # as a strut's resistance, roughly
}
Floor = dict[str, float]  # the least value of some of the MEASURES


def shortfall(section: Section, floor: Floor) -> str:
    """The first measure that the section lacks; empty if none."""
    return next((name for name, least in floor.items() if MEASURES[name](section) < least * (1 - 1e-9)), "")


def highest(needs: Iterable[tuple[str, float]]) -> Floor:
    floor: Floor = {}
    for name, least in needs:
        floor[name] = max(least, floor.get(name, 0.0))
    return floor


def practical_needs(
    result: MemberResult, restraints: Restraints, span_to_depth: float | None
) -> Iterator[tuple[str, float]]:
    """None asks for more than the member has, so none makes a member heavier."""
    drawn = result.member.section
    assert drawn is not None
    floor = _practical(result, drawn, restraints, span_to_depth)
    return ((name, min(least, MEASURES[name](drawn))) for name, least in floor.items())


def _span(segments: Sequence[Segment]) -> float:
    """The longest distance between restraints. A cantilever counts twice."""
    most = {"held": 1.0, "sway": 2.0, "unknown": math.inf}
    return max((min(s.length, most[s.diagram] * max(s.end - s.start, 1.0)) for s in segments), default=0.0)


def _practical(result: MemberResult, drawn: Section, restraints: Restraints, span_to_depth: float | None) -> Floor:
    member, used = result.member, {check.id: check.utilisation for check in result.checks}
    span_y, span_z = _span(restraints.y), _span(restraints.z)
    compressed = used.get("compression", 0.0) > COMPRESSED
    bar = drawn.shape in ("round", "flat")
    if bar and not compressed:
        return {"least size of a rod": max(LEAST_ROD, member.length / ROD_LENGTH_TO_SIZE)}
    floor = {"least thickness": LEAST_WALL} | ({} if bar else {"least width": LEAST_WIDTH})
    axial = max(used.get(key, 0.0) for key in ("tension", "compression", "buckling_y", "buckling_z"))
    bending = max(used.get(key, 0.0) for key in ("bending_y", "bending_z", "ltb"))
    if orientation(member) != "upright" and bending >= max(axial, BENT):
        return floor | {"span to depth": span_y / span_to_depth} if span_to_depth else floor
    limit = STRUT_SLENDERNESS if compressed else TIE_SLENDERNESS
    return floor | {"slenderness about y": span_y / limit, "slenderness about z": span_z / limit}


def stiffness_needs(result: MemberResult, target: float, enough: Section | None) -> Iterator[tuple[str, float]]:
    """For the checks that only a full run makes. `enough` is a section known to have served."""
    member, section = result.member, result.member.section
    assert section is not None
    for check in result.checks:
        names = ["estimated strength as a restraint"] * (check.id == "restraint")
        if check.id in STIFFNESS_CHECKS:
            axes = _bending_axes(member) if check.id == "deflection" else "yz"
            names = [f"estimated stiffness about {axis}" for axis in axes]
        for name in names:
            need = MEASURES[name](section) * check.utilisation / target
            yield name, min(need, MEASURES[name](enough)) if enough else need


def _bending_axes(member: Member) -> str:
    if orientation(member) == "upright":
        return "yz"
    _, y, z = member.axes
    return "y" if abs(z[2]) >= abs(y[2]) else "z"
