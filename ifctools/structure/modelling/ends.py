"""How each member is held at its ends: by the project file, by its joints, by the model, or by assumption."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ifctools.forces.logbook import Logbook
from ifctools.model.analytical.frame import RIGID, Bar, Six
from ifctools.model.analytical.notes import some_names
from ifctools.model.elements import Finding, Member
from ifctools.model.end_joint import End, EndJoint
from ifctools.project.analysis import AnalysisOptions, MemberAnalysis
from ifctools.structure.modelling.skeleton import Skeleton

ENDS: tuple[End, End] = ("start", "end")
PINNED: Six = (math.inf, math.inf, math.inf, math.inf, 0.0, 0.0)
KNM = 1e6
NO_RULE = MemberAnalysis()


@dataclass(frozen=True, slots=True)
class Connection:
    """An end with a spring about the member's y axis, or with a joint that was checked."""

    member: int
    end: End
    bar: int
    side: int  # of the bar: 0 or 1
    span: float | None  # None for a cantilever, to which the classes and the beam line do not apply
    Sj_ini: float  # 0 if pinned
    joint: EndJoint | None
    from_joint: bool  # the stiffness comes from the joint check, so that 5.1.2 may reduce it


def with_ends(
    skeleton: Skeleton,
    rules: Mapping[str, MemberAnalysis],
    joints: Mapping[tuple[str, End], EndJoint],
    options: AnalysisOptions,
    remarks: Logbook,
) -> tuple[Skeleton, list[Connection]]:
    ends = _Ends(skeleton, options, remarks)
    for i in skeleton.stretches:
        ends.settle(i, rules.get(skeleton.members[i].id, NO_RULE), joints)
    if ends.unstated and not options.ends:
        remarks.findings.append(_taken_as_rigid(ends.unstated))
    settled = replace(skeleton, assumed=frozenset(() if options.ends else ends.guessed))
    vars(settled)["stretches"] = skeleton.stretches
    return settled.with_frame(replace(skeleton.frame, bars=tuple(ends.bars))), ends.connections


class _Ends:
    """Collects the bars with their ends, member by member."""

    def __init__(self, skeleton: Skeleton, options: AnalysisOptions, remarks: Logbook) -> None:
        self.skeleton, self.options, self.remarks = skeleton, options, remarks
        self.bars = list(skeleton.frame.bars)
        self.degree = Counter(node for bar in self.bars for node in (bar.start, bar.end, *bar.inner_nodes))
        supported = {support.node for support in skeleton.frame.supports}
        self.tips = {node for node, count in self.degree.items() if count == 1} - supported
        self.connections: list[Connection] = []
        self.guessed: list[tuple[int, int]] = []
        self.unstated: list[Member] = []  # once for each end

    def settle(self, i: int, rule: MemberAnalysis, joints: Mapping[tuple[str, End], EndJoint]) -> None:
        member, stretches = self.skeleton.members[i], self.skeleton.stretches[i]
        if rule.behaviour and not member.length_of:
            _set_behaviour(self.bars, [stretch.bar for stretch in stretches], rule.behaviour)
        if (behaviour := self.bars[stretches[0].bar].behaviour) in ("tension-only", "compression-only"):
            self.remarks.assume([member.id], f"{behaviour}: its loads go to its ends without bending")
        if assumed := [end for end in ENDS if self._settle_end(i, end, rule, joints.get((member.id, end)))]:
            self.remarks.assume([member.id], _assumption(assumed, self.options))
            self.unstated += [member] * len(assumed)

    def _settle_end(self, i: int, end: End, rule: MemberAnalysis, joint: EndJoint | None) -> bool:
        """Returns whether the end takes the default fixity."""
        if (found := self.skeleton.bar_end(i, end)) is None or (bar := self.bars[found[0]]).behaviour != "beam":
            return False
        if self.skeleton.members[i].runs_on(end):
            return False
        own, node = (bar.fixity_end, bar.end) if found[1] else (bar.fixity_start, bar.start)
        stated = None if rule is NO_RULE else _stated(rule, end, own)
        of_joint = None if stated else _of_joint(joint, own)
        fixity, by_default = stated or of_joint or own, False
        if not (stated or of_joint or self.skeleton.stated) and self.degree[node] > 1:
            fixity, by_default = self._unstated(i, found)
        if fixity != own:
            self.bars[found[0]] = with_fixity(bar, found[1], fixity)
        if joint is not None or 0 < fixity[4] < math.inf:
            self.connections.append(Connection(i, end, *found, self._span(i), fixity[4], joint, of_joint is not None))
        return by_default

    def _unstated(self, i: int, bar_end: tuple[int, int]) -> tuple[Six, bool]:
        if bar_end in self.skeleton.seated and not self.options.ends and self._span(i):
            self.remarks.assume([self.skeleton.members[i].id], "an end that only lies on a flange is taken as pinned")
            return PINNED, False
        self.guessed.append(bar_end)
        return PINNED if self.options.ends == "pinned" else RIGID, True

    def _span(self, i: int) -> float | None:
        low, high = self.skeleton.extent(i)
        return None if any(self.skeleton.end_node(i, end) in self.tips for end in ENDS) else high - low


def with_fixity(bar: Bar, side: int, fixity: Six) -> Bar:
    return replace(bar, fixity_end=fixity) if side else replace(bar, fixity_start=fixity)


def with_spring(bar: Bar, side: int, Sj: float) -> Bar:
    return with_fixity(bar, side, _about_y(bar.fixity_end if side else bar.fixity_start, Sj))


def _about_y(fixity: Six, Sj: float) -> Six:
    return (*fixity[:4], Sj, fixity[5])


def _set_behaviour(bars: list[Bar], own: list[int], behaviour: str) -> None:
    """A member of several bars stays continuous through its inner nodes."""
    for i in own:
        bars[i] = replace(bars[i], behaviour="beam" if behaviour == "truss" and len(own) > 1 else behaviour)  # type: ignore[arg-type]


def _stated(rule: MemberAnalysis, end: End, own: Six) -> Six | None:
    at_end = (rule.Sj_start_kNm_per_rad, rule.start) if end == "start" else (rule.Sj_end_kNm_per_rad, rule.end)
    for Sj, fixity in (at_end, (rule.Sj_kNm_per_rad, rule.ends)):
        if Sj is not None:
            return _about_y(own, Sj * KNM)
        if fixity is not None:
            return (*own[:4], 0.0, 0.0) if fixity == "pinned" else RIGID
    return PINNED if rule.behaviour == "truss" else None


def _of_joint(joint: EndJoint | None, own: Six) -> Six | None:
    """A release or a spring of the model's own outranks the joint."""
    if joint is None or own[4] < math.inf:
        return None
    if joint.pinned:
        return (*own[:4], 0.0, 0.0)
    return None if joint.Sj_ini is None else _about_y(own, joint.Sj_ini)


def _taken_as_rigid(members: list[Member]) -> Finding:
    """`members` has an entry for each end."""
    message = (
        f"Nothing states the fixity of {len(members)} member end{'s' * (len(members) > 1)}, so the analysis takes "
        f"rigid joints ({some_names(m.name or m.id for m in members)}). Pinned or semi-rigid ones would give other "
        'forces: set `ends` or `Sj_kNm_per_rad` in [[members]], or confirm with [analysis] ends = "rigid".'
    )
    return Finding("ends-assumed-rigid", message, tuple(dict.fromkeys(member.id for member in members)))


def _assumption(ends: list[End], options: AnalysisOptions) -> str:
    which = "both ends are" if len(ends) == 2 else f"its {ends[0]} is"
    if options.ends:
        return f"{which} taken as {options.ends}, by [analysis] ends"
    return f'{which} taken as rigid, as nothing states the fixity: set ends = "pinned" or Sj_kNm_per_rad if it is less'
