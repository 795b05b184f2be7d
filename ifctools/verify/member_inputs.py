"""The inputs of a member's calculation, each with where it came from."""

from checks.annex import Annex
from checks.core.result import Step
from checks.members.inputs import MemberData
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
    section = data.section
    entity = " ".join(filter(None, (*(f"#{number}" for number in member.entities[:1]), member.ifc_class))) or "model"
    dimensions = f"catalogue: {section.source}" if section.family else member.section_source or entity
    table = f"{YIELD_TABLES[annex.yield_table]}, t = {section.thickness:g} mm"
    keys = FEWER_DIMENSIONS.get(section.shape, DIMENSIONS)
    steps = [
        Step("Section", section.name, source=member.section_source or entity),
        *(Step(key, getattr(section, key), "mm", source=dimensions) for key in keys if getattr(section, key)),
        *(
            Step(key.replace("_", ","), getattr(section, key), unit, source="computed from the dimensions")
            for unit, names in PROPERTIES.items()
            for key in names
        ),
        Step("Grade", member.grade.name if member.grade else "", source=member.grade_source or entity),
        Step("fy", data.fy, "MPa", source="project file" if rule.fy_MPa else table),
        Step(
            "fu",
            data.fu,
            "MPa",
            source="project file" if rule.fu_MPa else "taken as fy" if data.fu == data.fy else table,
        ),
        *(Step(symbol, value, "MPa", source="EN 1993-1-1 3.2.6") for symbol, value in (("E", E), ("G", G))),
        *(
            Step(f"γM{i}", getattr(annex, f"gamma_M{i}"), source=f"annex {annex.code}: {annex.sources[f'gamma_M{i}']}")
            for i in (0, 1)
        ),
        Step("L", member.length, "mm", source=f"geometry of {entity}"),
    ]
    restraints = data.restraints
    for symbol, segments, given in (
        ("Lcr,y", restraints.y, rule.Lcr_y_m),
        ("Lcr,z", restraints.z, rule.Lcr_z_m),
        ("L_LT", restraints.lateral_torsional, rule.L_LT_m),
    ):
        for s in segments:
            stretch = f", from x = {s.start:z.0f} to {s.end:.0f} mm" if len(segments) > 1 else ""
            steps.append(Step(symbol, s.length, "mm", source=("project file" if given else "assumption") + stretch))
    return [*steps, Step("Load level", data.load_level, source="project file" if rule.load_level else "assumption")]
