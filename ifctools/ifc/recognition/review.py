"""What can be judged only once all members are read: gaps in bodies, the length unit, and the findings."""

from collections import defaultdict

import numpy as np

from checks.core.questions import Code, OpenPoint
from ifctools.ifc.elements import Element
from ifctools.ifc.file.entities import cause_of
from ifctools.ifc.file.units import Units
from ifctools.ifc.recognition.members import Built
from ifctools.ifc.recognition.roles import Implausible
from ifctools.model.elements import Finding, Member

_RIGHT_UNIT = "export again with the right length unit"
_WIDEST_CLEARANCE = 100.0  # mm on either side of the member in a gap


def with_gaps_judged(built: list[Built]) -> list[Member]:
    """Revit parts a beam's body where it meets a column. A gap that no member fills is a real one."""
    members = [one.member for one in built]
    if not any(one.gaps for one in built):
        return members
    starts = np.array([member.start for member in members])
    spans = np.array([member.end for member in members]) - starts
    squares = np.maximum((spans**2).sum(axis=1), 1e-9)
    sizes = np.array([np.hypot(m.section.h, m.section.b) if m.section else 0.0 for m in members])
    low, high = np.minimum(starts, starts + spans), np.maximum(starts, starts + spans)
    for i, one in enumerate(built):
        for middle, width in one.gaps:
            reach = (sizes + sizes[i]) / 2
            near = np.flatnonzero((low[:, 0] - reach < middle[0]) & (middle[0] < high[:, 0] + reach))
            offsets = middle - starts[near]
            shares = np.clip((offsets * spans[near]).sum(axis=1) / squares[near], 0, 1)
            close = np.linalg.norm(offsets - shares[:, None] * spans[near], axis=1) < reach[near]
            fillers = near[close & (near != i) & (sizes[near] + 2 * _WIDEST_CLEARANCE > width)]
            members[i] = _with_gap(members[i], width, members[fillers[0]] if len(fillers) else None)
    return members


def _with_gap(member: Member, width: float, filler: Member | None) -> Member:
    gap = f"its body has a gap of {width:.0f} mm"
    if filler is None:
        reason = f"{gap}, with no member in it: model each length as a member, or close the gap"
        return member.asking(OpenPoint(Code.GEOMETRY, reason))
    note = f"{gap} at {filler.name or filler.id}: it is taken as one member, continuous through that joint"
    return member.assuming(note)


def with_unit_judged(
    members: list[Member], units: Units, unreadable: dict[str, Exception]
) -> tuple[list[Member], list[Finding]]:
    implausible = [member.id for member in members if isinstance(unreadable.get(member.id), Implausible)]
    if implausible and 2 * len(implausible) >= len(members):
        message = (
            f"{len(implausible)} of {len(members)} members have a size that no steelwork has, if the length unit is "
            f"{units.length:g} mm: for one, {cause_of(unreadable[implausible[0]])}. {_RIGHT_UNIT.capitalize()}."
        )
        point = OpenPoint(Code.GEOMETRY, f"the file's length unit is implausible: {_RIGHT_UNIT}")
        members = [m if m.id in unreadable else m.asking(point) for m in members]
        return members, [Finding("implausible-units", message, tuple(implausible), "error")]
    return _with_guessed_unit(members, units) if "LENGTHUNIT" not in units.declared and members else (members, [])


def _with_guessed_unit(members: list[Member], units: Units) -> tuple[list[Member], list[Finding]]:
    guess = f"the file declares no length unit, and {'metres' if units.length > 1 else 'millimetres'} are taken"
    rolled = sum(bool(m.section and m.section.family and m.section.shape not in ("flat", "round")) for m in members)
    if confirmed := 2 * rolled > len(members):
        note = f"{guess}, which its catalogue sections bear out"
        members = [member.assuming(note) for member in members]
    else:
        members = [member.asking(OpenPoint(Code.GEOMETRY, f"{guess}: {_RIGHT_UNIT}")) for member in members]
    message = f"{guess.capitalize()}. {_RIGHT_UNIT.capitalize()}."
    return members, [Finding("implausible-units", message, severity="warning" if confirmed else "error")]


def with_shared_ids_noted(members: list[Member], duplicates: list[Finding]) -> list[Member]:
    """The first holder of a GlobalId keeps it, and so gets all that a force table gives under it."""
    note = "other elements have its GlobalId too: force rows under that GlobalId are all taken as its own"
    first = {finding.elements[0] for finding in duplicates if "#" not in finding.elements[0]}
    return [m.assuming(note) if m.id in first else m for m in members]


def reading_findings(built: list[Built], elements: list[Element], unreadable: dict[str, Exception]) -> list[Finding]:
    """One finding for each distinct message."""
    grouped: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for one in built:
        if one.contradiction:
            said = one.contradiction[0].upper() + one.contradiction[1:]
            message = f"{said}. The geometry is used: correct whichever is wrong in the model."
            grouped["name-contradicts-geometry", message].append(one.member.id)
        if one.off_axis:
            message = "The body does not follow the member's Axis. The body is used: correct whichever is wrong."
            grouped["body-leaves-axis", message].append(one.member.id)
        if one.member.form in ("curved", "cranked", "tapered") and not one.member.variation:
            message = f"The member is {one.member.form}, and so is not checked. Check it by other means."
            grouped["not-prismatic", message].append(one.member.id)
    for element in elements:
        if conflict := element.substance.conflict:
            message = f"The model gives {conflict}. The weaker is used: correct whichever is wrong."
            grouped["grades-contradict", message].append(element.id)
    for element_id, error in unreadable.items():
        if not isinstance(error, Implausible) or 2 * len(unreadable) < len(built):
            message = f"The geometry cannot be used: {cause_of(error)}. Mend it in the model and export again."
            grouped["unreadable-geometry", message].append(element_id)
    return [Finding(code, message, tuple(ids)) for (code, message), ids in grouped.items()]


def proxy_findings(ids: list[str]) -> list[Finding]:
    message = (
        f"Proxies with the shape of a steel member are not checked ({len(ids):,} in all). If they are structure, "
        "export them as beams or columns, or set is_member = true for them in a [[members]] rule."
    )
    return [Finding("proxy-like-steel", message, tuple(ids))] if ids else []
