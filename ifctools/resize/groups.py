"""Sort the members into groups that are to share one section, and list the sections that each may take."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from checks.sections import Section, standard_sections
from ifctools.geometry.vectors import LEVEL, UPRIGHT
from ifctools.model.elements import Member
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.verify.report import Report

BRACING_SHAPES = ("round", "flat", "angle")
ROLLED_BARS = {"round": "RD", "flat": "FL"}
UNLOADED = 0.001  # utilisation
TOO_FLEXIBLE = ("unstable", "no-convergence", "large-movement", "second-order-needed")  # heavier sections cure these
IDLE = "none of its members carries load in these forces, so something else decides its size"
CUSTOM = "its section is in no catalogue family: size it separately, or name a catalogue section in [sections]"


@dataclass(frozen=True, eq=False)
class Group:
    role: str
    members: tuple[int, ...]  # places in the model
    drawn: tuple[Section, ...]  # heaviest first; several only in a role that the project file states
    obstacle: str = ""  # why it cannot be resized

    @property
    def heaviest(self) -> Section:
        return self.drawn[0]

    @cached_property
    def ladder(self) -> tuple[Section, ...]:
        """Lightest first. The drawn section comes before others of its weight."""
        return _ladder(self.heaviest)


@cache
def _ladder(drawn: Section) -> tuple[Section, ...]:
    """Square tubes and equal angles stay so, and the others stay unequal."""
    listed = [s for s in standard_sections(family_of(drawn)) if s is not drawn]
    if drawn.shape in ("RHS", "angle"):
        listed = [s for s in listed if _is_square(s) == _is_square(drawn)]
    return tuple(sorted([drawn, *listed], key=lambda section: section.A))


def _is_square(section: Section) -> bool:
    return abs(section.h - section.b) < 1


def family_of(section: Section | None) -> str:
    """A tube or bar of a size that is not listed takes the European series of its shape. Empty if there is none."""
    if section is None or section.family:
        return section.family if section else ""
    if section.shape in ("RHS", "CHS") and section.forming in ("cold-formed", "hot-finished"):
        return f"{'SHS' if section.shape == 'RHS' and _is_square(section) else section.shape} {section.forming}"
    return ROLLED_BARS.get(section.shape, "")


def orientation(member: Member) -> str:
    rise = abs(member.end[2] - member.start[2]) / max(member.length, 1.0)
    return "upright" if rise > UPRIGHT else "level" if rise < LEVEL else "inclined"


def without_numbering(name: str) -> str:
    """Drop numbers and grid letters: "Stringer AC inner" gives "Stringer inner", and "B12" gives "B"."""
    words = re.findall(r"[^\W\d_]+", name)
    return " ".join(words[:1] + [word for word in words[1:] if len(word) > 2])


def _girders(model: Model) -> set[str]:
    """Level members with another level one, other than bracing, ending on their span."""
    beams = {
        m.id
        for m in model.members
        if orientation(m) == "level" and not (m.section and m.section.shape in BRACING_SHAPES)
    }
    found: set[str] = set()
    for joint in model.joints:
        meeting = [contact for contact in joint.contacts if contact.member in beams]
        if any(contact.end for contact in meeting):
            found.update(contact.member for contact in meeting if not contact.end)
    return found


def find_groups(report: Report, rules: Mapping[str, MemberRule]) -> list[Group]:
    """In the model's order. Members with an obstacle, by place, are set apart so that they stop no others."""
    model, girders, obstacles = report.model, _girders(report.model), _obstacles(report)
    places: dict[tuple[object, ...], list[int]] = defaultdict(list)
    labels: dict[tuple[object, ...], tuple[str, str]] = {}
    for i, m in enumerate(model.members):
        key: tuple[object, ...]
        if role := rules[m.id].role if m.id in rules else None:
            key, label = (role, family_of(m.section)), (role, "")
        else:
            stem, lie = without_numbering(m.name), "carrying beams" if m.id in girders else orientation(m)
            key = (stem.casefold(), m.ifc_class, lie, m.section, m.grade)
            label = (stem or m.ifc_class.removeprefix("Ifc") or "Member", lie)
        key += (i in obstacles,)
        places[key].append(i)
        labels[key] = labels.get(key, label)
    kinds, uses = Counter(stem for stem, _ in set(labels.values())), Counter(m.name for m in model.members)

    def title(stem: str, lie: str, found: Sequence[int]) -> str:
        """A member that is alone in its group goes by its own name. `lie` is empty for a stated role."""
        name = model.members[found[0]].name
        if lie and name and len(found) == uses[name] == 1:
            return name
        return f"{stem}, {lie}" if lie and kinds[stem] > 1 else stem

    return [_group(title(*labels[key], found), found, report, obstacles) for key, found in places.items()]


def _group(role: str, places: Sequence[int], report: Report, obstacles: Mapping[int, str]) -> Group:
    sections = dict.fromkeys(filter(None, (report.model.members[i].section for i in places)))
    drawn = tuple(sorted(sections, key=lambda section: -section.A))
    obstacle = obstacles.get(places[0]) or ("" if family_of(drawn[0]) else CUSTOM)
    idle = all((report.members[i].utilisation or 0.0) < UNLOADED for i in places)
    return Group(role, tuple(places), drawn, obstacle or (IDLE if idle else ""))


def _obstacles(report: Report) -> dict[int, str]:
    """By place in the model. An open point of the member checks is no obstacle: another section may end it.

    A question is one if it alone keeps the member from a verdict, since its answer decides the section.
    """
    flexible = {key for finding in report.findings if finding.code in TOO_FLEXIBLE for key in finding.elements}
    of_forces = report.forces.open_points if report.forces else {}
    obstacles = {}
    for i, result in enumerate(report.members):
        lasting = (*result.member.open_points, *(() if result.id in flexible else of_forces.get(result.id, ())))
        asked = [point for point in result.open_points if point.prompt]
        if not result.checks:
            obstacles[i] = next(iter(result.reasons), "nothing was checked")
        elif result.member.taper:
            obstacles[i] = "its section varies along it"
        elif lasting:
            obstacles[i] = lasting[0].text
        elif asked and result.status == "partial" and result.id not in flexible:
            obstacles[i] = asked[0].text
    return obstacles
