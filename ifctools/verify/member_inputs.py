"""The inputs of a member's calculation, each with where it came from."""

from collections.abc import Iterator

from checks.annex import Annex
from checks.core.result import Step
from checks.members.inputs import MemberData, Restraints
from checks.sections.section import Section
from checks.steel import E, G
from ifctools.model.elements import Member
from ifctools.project.members import MemberRule

DIMENSIONS = ("h", "b", "tw", "tf", "r")
FEWER_DIMENSIONS = {"round": ("h",), "CHS": ("h", "tw"), "flat": ("h", "b")}
PROPERTIES = {
    "mm²": ("A",),
    "mm⁴": ("Iy", "Iz", "It"),
    "mm³": ("Wel_y", "Wel_z", "Wpl_y", "Wpl_z"),
    "mm⁶": ("Iw",),
}
YIELD_TABLES = {"3.1": "EN 1993-1-1 Table 3.1", "product": "the product standard"}


def member_inputs(member: Member, data: MemberData, rule: MemberRule, annex: Annex) -> list[Step]:
    entity = " ".join(filter(None, (*(f"#{number}" for number in member.entities[:1]), member.ifc_class))) or "model"
    return [
        *_section(data.section, member.section_source or entity),
        Step("Grade", member.grade.name if member.grade else "", source=member.grade_source or entity),
        *_steel(data, rule, annex),
        Step("L", member.length, "mm", source=f"geometry of {entity}"),
        *_buckling_lengths(data.restraints, rule),
        Step("Load level", data.load_level, source="project file" if rule.load_level else "assumption"),
    ]


def _section(section: Section, source: str) -> Iterator[Step]:
    yield Step("Section", section.name, source=source)
    for key in FEWER_DIMENSIONS.get(section.shape, DIMENSIONS):
        if size := getattr(section, key):
            yield Step(key, size, "mm", source=f"catalogue: {section.source}" if section.family else source)
    for unit, keys in PROPERTIES.items():
        for key in keys:
            yield Step(key.replace("_", ","), getattr(section, key), unit, source="computed from the dimensions")


def _steel(data: MemberData, rule: MemberRule, annex: Annex) -> Iterator[Step]:
    table = f"{YIELD_TABLES[annex.yield_table]}, t = {data.section.thickness:g} mm"
    yield Step("fy", data.fy, "MPa", source="project file" if rule.fy_MPa else table)
    ultimate = "taken as fy" if data.fu == data.fy else table
    yield Step("fu", data.fu, "MPa", source="project file" if rule.fu_MPa else ultimate)
    for symbol, value in (("E", E), ("G", G)):
        yield Step(symbol, value, "MPa", source="EN 1993-1-1 3.2.6")
    for symbol, name in (("γM0", "gamma_M0"), ("γM1", "gamma_M1")):
        yield Step(symbol, getattr(annex, name), source=f"annex {annex.code}: {annex.sources[name]}")


def _buckling_lengths(restraints: Restraints, rule: MemberRule) -> Iterator[Step]:
    for symbol, segments, given in (
        ("Lcr,y", restraints.y, rule.Lcr_y_m),
        ("Lcr,z", restraints.z, rule.Lcr_z_m),
        ("L_LT", restraints.lateral_torsional, rule.L_LT_m),
    ):
        for s in segments:
            stretch = f", from x = {s.start:z.0f} to {s.end:.0f} mm" if len(segments) > 1 else ""
            yield Step(symbol, s.length, "mm", source=("project file" if given else "assumption") + stretch)
