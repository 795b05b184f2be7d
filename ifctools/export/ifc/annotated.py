"""The input IFC file, with the results added as property sets."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from checks.core.grouping import grouped
from checks.core.result import governing
from ifctools.errors import InputError
from ifctools.export.document import records
from ifctools.export.ifc import colours, step_text
from ifctools.export.ifc.step_text import Appendix, string
from ifctools.ifc.appearance import COLOUR_MARK
from ifctools.ifc.file.step import read_step_bytes
from ifctools.limits import digest_of
from ifctools.verify.report import ElementResult, Report

MEMBER_SET, JOINT_SET = "EC3_MemberCheck", "EC3_JointCheck"
LABEL_LENGTH = 255

Properties = dict[str, str | float | None]


def applies(report: Report) -> bool:
    return report.model.format.startswith("IFC")


def write(report: Report, path: Path, *, colour: bool = False) -> None:
    model = report.model
    if digest_of(model.path) != report.digest:
        raise InputError(model.path, "the file changed while it was being checked", "Run the check again")
    data = _without_results(read_step_bytes(model.path))
    appendix = Appendix(data)
    owner = _owner_history(data, appendix) if model.format.startswith("IFC2X") else "$"

    for name, element_id, entities, properties in _property_sets(report):
        if entities:
            listed = ",".join(appendix.share(_property(k, v)) for k, v in properties.items() if v not in (None, ""))
            ids = [step_text.global_id(f"{role} {name} {element_id}") for role in ("set", "relation")]
            pset = appendix.add(f"IFCPROPERTYSET('{ids[0]}',{owner},'{name}',$,({listed}))")
            related = ",".join(f"#{entity}" for entity in entities)
            appendix.add(f"IFCRELDEFINESBYPROPERTIES('{ids[1]}',{owner},$,$,({related}),{pset})")

    if colour:
        colours.add_colours(report, appendix, owner)
    with path.open("wb") as file:
        file.writelines(appendix.chunks())


def _property_sets(report: Report) -> Iterator[tuple[str, str, Sequence[int], Properties]]:
    """Each with its name, its element's id and that element's entities."""
    model = report.model
    for element_id, results in grouped((result.member.element_id, result) for result in report.members).items():
        member = results[0].member
        properties = _verdict(results, f"EN 1993-1-1:2005, annex {report.annex.code}")
        properties["Section"] = member.section.name if member.section else None
        properties["Grade"] = member.grade.name if member.grade else None
        yield MEMBER_SET, element_id, member.entities, properties
    entities = {part.id: (part.entity,) for part in model.parts} | {m.element_id: m.entities for m in model.members}
    whole = {m.id: m.element_id for m in model.members}
    keys = [dict.fromkeys(whole.get(key, key) for key in joint.parts or joint.members) for joint in report.joints]
    joints = grouped((key, joint) for joint, own in zip(report.joints, keys, strict=True) for key in own)
    for element_id, found in joints.items():
        properties = _verdict(found, f"EN 1993-1-8:2005, annex {report.annex.code}")
        properties["Joints"] = ", ".join(f"{joint.id} ({joint.kind}, {joint.status})" for joint in found)
        yield JOINT_SET, element_id, list(filter(None, entities.get(element_id, ()))), properties


def _verdict(results: Sequence[ElementResult], standard: str) -> Properties:
    """An element has one set of each name, so one that takes part in several joints shows the worst of them."""
    statuses = {result.status for result in results}
    checks = [check for result in results for check in result.checks]
    worst = governing(checks)
    properties: Properties = {
        "Status": "fail" if "fail" in statuses else "partial" if len(statuses) > 1 else statuses.pop(),
        "Utilisation": records.utilisation(worst.utilisation) if worst else None,
        "GoverningCheck": worst.id if worst else None,
        "GoverningCombination": worst.combination if worst else None,
        "Standard": standard,
    }
    for check in sorted(checks, key=lambda check: check.utilisation) if len(results) > 1 else checks:
        properties[check.id] = records.utilisation(check.utilisation)
    properties["Reasons"] = "; ".join(dict.fromkeys(text for result in results for text in result.reasons))
    properties["Assumptions"] = "; ".join(dict.fromkeys(text for result in results for text in result.assumptions))
    return properties


def _property(name: str, value: str | float | None) -> str:
    if isinstance(value, str):
        prose = name in ("Reasons", "Assumptions", "Joints") or len(value) > LABEL_LENGTH
        typed = f"{'IFCTEXT' if prose else 'IFCLABEL'}({string(value)})"
    else:
        typed = f"IFCRATIOMEASURE({step_text.real(value or 0.0)})"
    return f"IFCPROPERTYSINGLEVALUE('{name}',$,{typed},$)"


def _without_results(data: bytes) -> bytes:
    """Take out the property sets and colours of an earlier run, also if another program has saved the file since."""
    names = {MEMBER_SET.encode(), JOINT_SET.encode()}
    if not any(name in data for name in (*names, COLOUR_MARK.encode())):
        return data
    found = step_text.instances(data)
    sets = {i.id for i in found if i.type == b"IFCPROPERTYSET" and names.intersection(i.strings[1:2])}
    relations = [i for i in found if i.type == b"IFCRELDEFINESBYPROPERTIES" and sets.intersection(i.references[-1:])]
    owned = (b"IFCPROPERTYSET", b"IFCPROPERTYSINGLEVALUE", *colours.ADDED_TYPES)
    return step_text.without(data, found, [*relations, *colours.earlier_colours(found)], owned)


def _owner_history(data: bytes, appendix: Appendix) -> str:
    """IFC2X3 requires one on every property set."""
    if match := re.search(rb"(#\d+)\s*=\s*IFCOWNERHISTORY\s*\(", data, re.IGNORECASE):
        return match[1].decode()
    maker = appendix.add("IFCORGANIZATION($,'ifctools',$,$,$)")
    person = appendix.add("IFCPERSON($,'Unknown',$,$,$,$,$,$)")
    user = appendix.add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
    application = appendix.add(f"IFCAPPLICATION({maker},'1','ifctools','ifctools')")
    return appendix.add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")
