"""Check members at their bolt holes, and ask about the ends of ties that the model does not detail."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools
from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.core.result import Check
from checks.en1993_1_1.net_section import BoltHole
from checks.en1993_1_5.properties import effective_properties
from checks.members import MemberOutcome
from checks.members.local.holes import (
    NetSection,
    Steel,
    is_of_angles,
    net_section,
    net_sheet,
    stated_net_section,
)
from ifctools.model.building import near_boxes
from ifctools.model.elements import Weld
from ifctools.verify.local.bolt_holes import bolt_holes
from ifctools.verify.local.sampling import forces_at
from ifctools.verify.member_run import MemberRun, Outcomes, extended

END_ZONE = 300.0  # mm: a hole or a weld this near an end belongs to its connection
LEAST_NET_AREA = 0.75  # of the gross area, after ordinary holes or a thread
USUAL_BETA = 0.5  # the least for three bolts in one leg
NO_HOLES = ("RHS", "CHS")  # tubes are bolted through plates that are welded to them


class _Group(NamedTuple):
    """Holes from `start` to `end` on a member."""

    member: int
    start: float
    end: float
    net: NetSection


def net_sections(run: MemberRun, outcomes: Outcomes) -> Outcomes:
    holes = bolt_holes(run.model, run.stability.structure.bodies)
    holes = {i: groups for i, groups in holes.items() if i in outcomes and outcomes[i].checks}
    checks = _at_holes(run, outcomes, [_group(run, outcomes[i], i, own) for i in holes for own in holes[i]])
    ties = {i: own["tension"] for i, own in outcomes.items() if "tension" in own}
    for i, tension in ties.items():
        if area := run.rules[i].net_area_mm2:
            net = stated_net_section(run.data[i].section, area, run.rules[i].one_leg_beta, _steel(run, i))
            check = _in_tension(net, tension)
            checks[i] = max(checks.get(i, check), check, key=lambda own: own.utilisation)
    changed = {i: extended(outcomes[i], (check,)) for i, check in checks.items()}
    for i, question in _questions(run, ties, holes):
        if (outcome := changed.get(i, outcomes[i])).status != "fail":
            changed[i] = extended(outcome, (), (question,))
    return changed


def _steel(run: MemberRun, i: int) -> Steel:
    return Steel.of(run.data[i].fy, run.data[i].fu, run.annex)


def _is_plastic(run: MemberRun, outcome: MemberOutcome) -> bool:
    return run.project.method.basis == "plastic" and (outcome.section_class or 3) < 3


def _group(run: MemberRun, outcome: MemberOutcome, i: int, holes: Sequence[BoltHole]) -> _Group:
    start, end, data = holes[0].x, holes[-1].x, run.data[i]
    pattern = tuple(hole._replace(x=round(hole.x - start, 1)) for hole in holes)
    at_end = min(start, data.length - end) < END_ZONE and not run.rules[i].welded_ends
    net = net_section(
        run.model.members[i].section or data.section,
        pattern,
        _steel(run, i),
        at_end=at_end,
        plastic=_is_plastic(run, outcome),
    )
    return _Group(i, start, end, net)


def _at_holes(run: MemberRun, outcomes: Outcomes, groups: Sequence[_Group]) -> dict[int, Check]:
    """The forces at both ends of a group are taken to act on its worst chain."""
    rows, found = run.forces.uls, dict[int, Check]()
    if not groups:
        return found
    member, x = np.array([own.member for own in groups]), np.array([(own.start, own.end) for own in groups])
    group, side, combination = np.indices((len(groups), 2, len(rows.names))).reshape(3, -1)
    forces = np.nan_to_num(forces_at(rows, member[group], combination, x[group, side]))
    forces = forces.reshape(2, len(groups), -1, 6).transpose(1, 2, 0, 3).reshape(len(groups), -1, 6)
    for (i, start, end, net), own in zip(groups, forces, strict=True):
        outcome, up = outcomes[i], run.model.members[i].pose[1]
        plastic_I = _is_plastic(run, outcome) and run.data[i].section.shape == "I"
        sheet = net_sheet(net, own * (1, 1, 1, 1, up, 1), _gross_moments(run, outcome, i, start), plastic_I=plastic_I)
        row = int(sheet["u"].argmax())
        if (u := float(sheet["u"][row])) > (found[i].utilisation if i in found else 0.0):
            far, case = divmod(row // 2, len(rows.names))
            sizes = (u, 1.0, "-") if "my" in sheet else (float(sheet["Nt,Ed"][row]), float(net.Nu_Rd), "N")
            steps = partial(sheet.steps, row)
            found[i] = Check("net_section", net.clause, u, *sizes, rows.names[case], end if far else start, steps)
    return found


def _gross_moments(run: MemberRun, outcome: MemberOutcome, i: int, x: float) -> tuple[float, float]:
    member, data = run.model.members[i], run.data[i]
    if member.taper and (section := member.section_at(x)):
        fyd, effective = min((data.fy, *data.yields)) / run.annex.gamma_M0, effective_properties(section, data.fy)
        if _is_plastic(run, outcome):
            return section.Wpl_y * fyd, section.Wpl_z * fyd
        W = min(effective.modulus("y", sign) for sign in (1, -1)) if effective else section.Wel_y
        return W * fyd, section.Wel_z * fyd
    y, z = (outcome[name].resistance if name in outcome else np.inf for name in ("bending_y", "bending_z"))
    return y, z


def _in_tension(net: NetSection, tension: Check) -> Check:
    sheet = net_sheet(net, np.eye(1, 6) * tension.demand, (np.inf, np.inf), plastic_I=False)
    sizes = float(sheet["u"][0]), tension.demand, float(net.Nu_Rd)
    return Check("net_section", net.clause, *sizes, "N", tension.combination, tension.x, sheet.steps)


def _questions(
    run: MemberRun, ties: Mapping[int, Check], holes: Mapping[int, Sequence[Sequence[BoltHole]]]
) -> Iterator[tuple[int, OpenPoint]]:
    at_worst = {}
    for i, tension in ties.items():
        section, stated = run.data[i].section, run.rules[i]
        share = LEAST_NET_AREA * _steel(run, i).strength_ratio * (USUAL_BETA / 0.9 if is_of_angles(section) else 1)
        if tension.utilisation > share and not (section.shape in NO_HOLES or stated.welded_ends or stated.net_area_mm2):
            at_worst[i] = tension.utilisation / share
    if at_worst:
        detailed = _detailed(run, holes)
        yield from ((i, _question(utilisation)) for i, utilisation in at_worst.items() if not detailed[i].all())


def _detailed(run: MemberRun, holes: Mapping[int, Sequence[Sequence[BoltHole]]]) -> Bools:
    """By member and end: it has holes, a weld or a joint that is checked."""
    structure = run.stability.structure
    bodies = structure.bodies
    detailed = np.zeros((len(bodies.length), 2), dtype=bool)
    for i, groups in holes.items():
        detailed[i] = groups[0][0].x < END_ZONE, groups[-1][-1].x > bodies.length[i] - END_ZONE
    for connection in structure.connections:
        detailed[connection.member, int(connection.end == "end")] |= connection.joint is not None
    if welds := [(part.centre, part.centre) for part in run.model.parts if isinstance(part, Weld)]:
        ends = np.stack([bodies.start, bodies.start + bodies.x * bodies.length[:, None]], axis=1).reshape(-1, 1, 3)
        detailed.flat[near_boxes(ends.repeat(2, axis=1), np.array(welds), END_ZONE / 2)[0]] = True
    return detailed


def _question(utilisation: float) -> OpenPoint:
    return OpenPoint(
        Code.NET_SECTION,
        f"an end is not detailed, and with bolt holes or a thread it could reach {utilisation:.2f} in tension: model "
        "the bolts, or set welded_ends or net_area_mm2 in a [[members]] rule",
        "Are the ends of {n} {member|members} in tension free of bolt holes? If not, give net_area_mm2.",
        answers=(Answer("Yes: they are welded, or bolted through end plates", (rule("members", welded_ends=True),)),),
        blank=rule("members", net_area_mm2=None),
    )
