"""Compare the rows on each member with the member: its length, its ends, and what the other members have."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.questions import Code
from checks.core.stations import PLANES, VZ, Stations, joined
from checks.members.inputs import COMPONENTS
from ifctools.forces.logbook import Owners
from ifctools.forces.spans import SMALL
from ifctools.geometry.axes import local_axes
from ifctools.geometry.vectors import between, dot
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Member
from ifctools.model.force_table import Case
from ifctools.model.model import Model

CUT_BACK, CUT_BACK_SHARE = 400.0, 0.1  # how far a node may lie beyond an end of which the model shows nothing
END_ZONE, END_ZONE_SHARE = 600.0, 0.2  # how far within an end the first station may always lie
MOST_IN_JOINT = 0.45  # share of the length
SLACK = 50.0
LOADED = 100.0  # N of fall in shear along a member that show which way it is loaded
MOSTLY = 4  # this many complete members for each that is not make a table an export with holes


@dataclass(frozen=True, slots=True)
class Extents:
    """By member: its length, and how far its nodes lie beyond its start and its end.

    `in_joint` has, for both ends, the length that lies within what it is joined to. Programs give no rows there.
    """

    length: Floats
    before: Floats
    after: Floats
    in_joint: Floats

    @classmethod
    def of(cls, model: Model) -> "Extents":
        length = [member.true_length or member.length for member in model.members]
        reach = [[0.0, member.length, *_system_ends(member)] for member in model.members]
        for contact in (contact for joint in model.joints for contact in joint.contacts if contact.end):
            if contact.member in model.index:
                reach[model.index[contact.member]].append(contact.x)
        before, after = np.array([-min(xs) for xs in reach]), np.array([max(xs) - xs[1] for xs in reach])
        return cls(np.array(length), before, after, _in_joints(model))

    def with_offsets(self, offsets: Iterable[tuple[int, float]]) -> "Extents":
        """With the end offsets that the analysis program states, as pairs of a member and a length."""
        in_joint = self.in_joint.copy()
        for member, offset in offsets:
            if offset:
                in_joint[member] = np.maximum(in_joint[member], offset)
        return replace(self, in_joint=in_joint)

    @property
    def overrun(self) -> Floats:
        """By how much the distance between the nodes may exceed the length."""
        unseen = np.minimum(CUT_BACK, CUT_BACK_SHARE * self.length)
        return np.maximum(self.before + SLACK, unseen) + np.maximum(self.after + SLACK, unseen)

    @property
    def end_zone(self) -> Floats:
        """How far within the start and the end the first station may lie."""
        length = self.length[:, None]
        usual = np.minimum(END_ZONE, END_ZONE_SHARE * length)
        return np.maximum(usual, np.minimum(self.in_joint + SLACK, MOST_IN_JOINT * length))


def _in_joints(model: Model) -> Floats:
    in_joint, depth = np.zeros((len(model.members), 2)), list(map(_depth, model.members))
    for joint in model.joints:
        meeting = [(model.index[c.member], c.end) for c in joint.contacts if c.member in model.index]
        for i, end in (pair for pair in meeting if pair[1]):
            member = model.members[i]
            usual = min(END_ZONE, END_ZONE_SHARE * member.length) - SLACK
            deep = (model.members[j] for j, _ in meeting if j != i and depth[j] > usual)
            in_joint[i, int(end == "end")] = max((_depth_along(other, member) for other in deep), default=0.0)
    return in_joint


def _depth(member: Member) -> float:
    return max(member.section.h, member.section.b) if member.section else 0.0


def _depth_along(other: Member, member: Member) -> float:
    """The size of the other's section in the direction of the member."""
    if other.section is None or not member.length:
        return 0.0
    _, y, z = np.abs(local_axes(other.start, other.end, other.z_axis) @ between(member.start, member.end))
    return float(y * other.section.b + z * other.section.h) / member.length


def _system_ends(member: Member) -> list[float]:
    """The x of each end of its system line."""
    axis = between(member.start, member.end)
    return [dot(between(member.start, point), axis) / (member.length or 1.0) for point in member.system_line or ()]


def check_extent(
    rows: Stations, is_uls: Bools, extents: Extents, elastic: Floats, remarks: Owners, by_geometry: bool = False
) -> Stations:
    """Reasons for ULS rows beyond a member or over part of it. A lone row is spread over the whole member.

    Rows matched `by_geometry` are known to lie on their member, however far its nodes are.
    """
    owner, checked = rows.group_owner, is_uls[rows.case[rows.first]]
    low, high = -rows.highest(-rows.x), rows.highest(rows.x)
    length, overrun, zone = extents.length[owner], extents.overrun[owner], extents.end_zone[owner]
    beyond = (low < -overrun) | (high > length + overrun) | (high - low > length + overrun)
    beyond &= checked & (not by_geometry)
    has_diagrams = np.bincount(owner, checked & (high > low), len(extents.length)) > 0
    # Among members that have diagrams, one with a single station has more likely lost its other rows.
    others = np.count_nonzero(np.bincount(owner, checked & (low == high), len(has_diagrams)) * ~has_diagrams)
    lone = checked & (low == high) & ~has_diagrams[owner] & ~beyond & (has_diagrams.sum() < MOSTLY * others)
    in_part = checked & ((low > zone[:, 0]) | (high < length - zone[:, 1])) & ~lone & ~beyond
    add_stations = "Give stations along all of it, or leave x empty for forces that hold throughout"
    for chosen, code, verb, remedy in (
        (beyond, Code.FORCES_UNMATCHED, "run", "Check the unit of x, and that the table's member is this one"),
        (in_part, Code.FORCES_INCOMPLETE, "cover only", add_stations),
    ):
        diagrams = np.flatnonzero(chosen)
        for i in diagrams[np.unique(owner[diagrams], return_index=True)[1]].tolist():
            extent = f"x = {low[i] / 1000:.2f} to {high[i] / 1000:.2f} m"
            text = f"its force rows {verb} {extent}, but it is {length[i] / 1000:.2f} m long. {remedy}"
            remarks.ask([int(owner[i])], code, text)
    _find(remarks, "forces-beyond-member", owner[beyond], "have force rows far beyond their ends. Check the unit of x")
    _find(remarks, "forces-cover-part", owner[in_part], "have force rows over only part of their length. Add the rest")
    if not lone.any():
        return rows
    remarks.assume(owner[lone], "the table has one station on it: those forces are taken to act along all of it")
    at_end = lone & ((low <= zone[:, 0]) | (high >= length - zone[:, 1]))
    for plane, (v, m) in enumerate(PLANES):
        shear, moment = rows.highest(np.abs(rows.values[:, v])), rows.highest(np.abs(rows.values[:, m]))
        hides = at_end & (shear * length / 4 > SMALL * elastic[owner, plane]) & (moment < shear * length / 100)
        text = f"its only station is an end with {COMPONENTS[v]} but no {COMPONENTS[m]}. Give the span moment too"
        remarks.ask(owner[hides], Code.FORCES_INCOMPLETE, text)
    # The row stays, and comes first, so that the checks still report its x.
    spread = rows.take(lone[rows.group])
    return joined([rows, replace(spread, x=np.full(len(spread), np.nan))])


def check_combinations(rows: Stations, cases: list[Case], is_export: bool, remarks: Owners) -> None:
    """A program exports every combination for every member; an engineer may type only the governing ones."""
    names = list(dict.fromkeys(cases[i].name for i in np.flatnonzero(np.bincount(rows.case)).tolist()))
    index = {name: i for i, name in enumerate(names)}
    name = np.array([index.get(case.name, -1) for case in cases])[rows.case[rows.first]]
    owner = rows.group_owner
    counts = np.bincount(owner)
    lacking = np.flatnonzero((counts > 0) & (counts < len(names)))
    complete = np.count_nonzero(counts >= len(names))
    has_holes = complete > 0 if is_export else complete >= MOSTLY * max(len(lacking), 1)
    for member, start in zip(lacking.tolist(), np.searchsorted(owner, lacking).tolist(), strict=True):
        own = set(name[start : start + counts[member]].tolist())
        shown = [names[i] for i in range(min(len(names), len(own) + 3)) if i not in own][:3]
        more = len(names) - len(own) - len(shown)
        text = f"it has no rows for {', '.join(shown)}{f' and {more} more' * bool(more)}, which other members have"
        if has_holes:
            remarks.ask([member], Code.FORCES_INCOMPLETE, f"{text}. Add them, with zeros if it is unloaded")
        else:
            remarks.assume([member], f"{text}: its own rows are taken to govern")
    _find(remarks, "combinations-missing", lacking, "lack combinations that others have. Check that none was lost")


def check_gravity(rows: Stations, level: Bools, remarks: Owners) -> None:
    """If level members are loaded upward throughout, the table most likely has hogging positive."""
    spans = rows.continues & (np.diff(rows.x) > 0)
    drop = np.bincount(rows.owner[1:], np.where(spans, -np.diff(rows.values[:, VZ]), 0.0), len(level))[level]
    if np.count_nonzero(drop < -LOADED) > max(2, 4 * int(np.count_nonzero(drop > LOADED))):
        message = (
            "By these forces nearly all level members are loaded upward. If positive My hogs in the table, set "
            "signs.My = -1 under [force_table]."
        )
        remarks.log.find("forces-act-upward", message)


def check_members_without_rows(rows: Stations, model: Model, remarks: Owners) -> None:
    without = np.flatnonzero(np.bincount(rows.owner, minlength=len(model.members)) == 0).tolist()
    if without and len(rows):
        names = some_names(model.members[i].name or model.members[i].id for i in without)
        message = f"No ULS forces for {names}. Add their rows, or map the table's names in [force_table.members]."
        remarks.log.find("members-without-forces", message, remarks.ids(without))


def _find(remarks: Owners, code: str, owners: Ints, text: str) -> None:
    if ids := remarks.ids(owners):
        remarks.log.find(code, f"{len(ids)} of the members {text}.", ids)
