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
    bars, connections, unstated = list(skeleton.frame.bars), [], []
    guessed: set[tuple[int, int]] = set()
    degree = Counter(node for bar in bars for node in (bar.start, bar.end, *bar.inner_nodes))
    tips = {node for node, count in degree.items() if count == 1} - {s.node for s in skeleton.frame.supports}
    for i, stretches in skeleton.stretches.items():
        member = skeleton.members[i]
        rule, assumed = rules.get(member.id, NO_RULE), []
        if rule.behaviour:
            _set_behaviour(bars, [stretch.bar for stretch in stretches], rule.behaviour)
        if bars[stretches[0].bar].behaviour in ("tension-only", "compression-only"):
            remarks.assume([member.id], f"{bars[stretches[0].bar].behaviour}: its loads go to its ends without bending")
        for end in ENDS:
            if (found := skeleton.bar_end(i, end)) is None or bars[found[0]].behaviour != "beam":
                continue
            bar, side = found
            own = bars[bar].fixity_end if side else bars[bar].fixity_start
            joint, fixity = joints.get((member.id, end)), _stated(rule, end, own)
            from_joint = fixity is None and joint is not None and math.isinf(own[4])
            if from_joint and joint is not None:
                fixity = _of_joint(joint, own)
                from_joint = fixity is not None
            if fixity is None and not skeleton.stated and degree[bars[bar].end if side else bars[bar].start] > 1:
                fixity = PINNED if options.ends == "pinned" else RIGID
                assumed.append(end)
                guessed.update(() if options.ends else [found])
            fixity = fixity or own
            if fixity != own:
                bars[bar] = with_fixity(bars[bar], side, fixity)
            if joint is not None or 0 < fixity[4] < math.inf:
                low, high = skeleton.extent(i)
                span = None if any(skeleton.end_node(i, either) in tips for either in ENDS) else high - low
                connections.append(Connection(i, end, bar, side, span, fixity[4], joint, from_joint))
        if assumed:
            remarks.assume([member.id], _assumption(assumed, options))
            unstated += [member] * len(assumed)
    if unstated and not options.ends:
        remarks.findings.append(_taken_as_rigid(unstated))
    skeleton = replace(skeleton, assumed=frozenset(guessed))
    return skeleton.with_frame(replace(skeleton.frame, bars=tuple(bars))), connections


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


def _of_joint(joint: EndJoint, own: Six) -> Six | None:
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
