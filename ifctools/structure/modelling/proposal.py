"""Supports that a model seems to need, for its author to confirm."""

import json

from ifctools.model.elements import Member
from ifctools.model.end_joint import End
from ifctools.model.model import Model

STEEP = 0.5  # sine of the slope above which a free lower end is taken for a foot
SHORT_OVERHANG = 0.25  # of the member: a free end this near to a joint is an overhang
MAX_LISTED = 60


def propose_supports(model: Model) -> str:
    """[[supports]] rules, commented out, for a new project file."""
    if model.frame and any(any(support.stiffness) for support in model.frame.supports):
        return "# The model has supports of its own. A [[supports]] rule replaces the one at its node.\n"
    contacts: dict[str, list[tuple[float, End | None]]] = {member.id: [] for member in model.members}
    for joint in model.joints:
        for contact in joint.contacts:
            contacts.setdefault(contact.member, []).append((contact.x, contact.end))
    lowest = min((min(m.start[2], m.end[2]) for m in model.members), default=0.0)
    feet, free = [], []
    for member in model.members:
        lower: End = "start" if member.start[2] <= member.end[2] else "end"
        open_ = _free_ends(member, contacts[member.id])
        if abs(member.end[2] - member.start[2]) > STEEP * member.length:
            on_ground = min(member.start[2], member.end[2]) < lowest + 300
            if on_ground or lower not in {end for _, end in contacts[member.id]}:
                feet.append(member)
        elif open_:
            free.append((member, "both" if len(open_) == 2 else open_[0]))
    lines = ["Supports are never assumed. These are proposals from the geometry: uncomment those that are true."]
    if feet:
        columns = all(member.ifc_class == "IfcColumn" for member in feet)
        selector = "IfcColumn" if columns else ", ".join(member.id for member in feet)
        lines += _rule(f"The feet of {len(feet)} columns or struts.", selector, "base")
    for member, at in free[:MAX_LISTED]:
        name = " ".join(member.name.split())
        lines += _rule(f"{json.dumps(name, ensure_ascii=False)} meets no member here: a wall, or a tip?", member.id, at)
    if len(free) > MAX_LISTED:
        lines += ["", f"{len(free) - MAX_LISTED} more members have a free end."]
    if not feet and not free:
        lines += _rule("No free end was found; this is the pattern.", "IfcColumn", "base")
    return "".join(f"# {line}".rstrip() + "\n" for line in lines)


def _free_ends(member: Member, contacts: list[tuple[float, End | None]]) -> list[End]:
    ends: dict[End, float] = {"start": 0.0, "end": member.length}
    near = SHORT_OVERHANG * member.length
    return [end for end, at in ends.items() if not any(met == end or abs(x - at) < near for x, met in contacts)]


def _rule(why: str, selector: str, at: str) -> list[str]:
    return ["", f"[[supports]]  # {why}", f"select = {json.dumps(selector)}", f'at = "{at}"', 'hold = "pinned"']
