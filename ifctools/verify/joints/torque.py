"""The torque that joints put on their column or girder, where that member's own forces leave it out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.questions import Code, OpenPoint
from checks.core.result import Check
from checks.core.sheet import Sheet
from checks.core.stations import MY, VZ
from checks.joints import JointForces, JointOutcome
from checks.members.notes import INCIDENTAL_TORSION
from checks.sections import Section
from checks.steel import E, G
from ifctools.joints.connection import Connection
from ifctools.joints.face import Tip
from ifctools.verify.report import MemberResult

CLAUSE = "EN 1993-1-1 6.2.7"
_NEGLIGIBLE = 1e3  # Nmm
_KNOWN_SHARE = 0.45  # a torque that the analysis knew of leaves at least half of itself in the member as Mx


class Torque(NamedTuple):
    """The largest of one joint. It is not `certain` if the beams may hold the member against twisting."""

    joint: str
    x: float
    size: float
    combination: str
    certain: bool


def torque_of(name: str, joint: Connection, outcome: JointOutcome, forces: JointForces) -> Torque | None:
    """On a girder, the part that the shear's eccentricity explains is carried by the beam in bending."""
    torque = outcome.support_torque
    if torque is None:
        return None
    if joint.rules.support == "girder":
        other = np.nan_to_num([forces.opposite_My, forces.opposite_Vz]) if joint.opposite else np.zeros((2, 1))
        arm = abs(joint.face.local(joint.support.start)[0])
        torque = np.abs(forces.values[:, MY] - other[0]) - (np.abs(forces.values[:, VZ]) + other[1]) * arm
    torque = np.nan_to_num(torque if forces.service is None else np.where(forces.service, 0.0, torque))
    row = int(torque.argmax())
    certain = joint.rules.twists_support and not joint.opposite
    x = Tip(joint.support, "start").x_of(joint.face.origin)
    return Torque(name, x, float(torque[row]), forces.names[row], certain) if torque[row] > _NEGLIGIBLE else None


def _sinh_ratio(k: float, a: float, b: float, L: float) -> float:
    """sinh(ka)·sinh(kb)/sinh(kL), without overflow."""
    return math.expm1(-2 * k * a) * math.expm1(-2 * k * b) / -math.expm1(-2 * k * L) * math.exp(k * (a + b - L)) / 2


def bimoment(torques: Sequence[tuple[float, float]], x: float, L: float, k: float) -> float:
    """At x, from point torques (place, size) between fork supports L apart, with k = √(G·It/(E·Iw))."""
    return sum(T / k * _sinh_ratio(k, min(x, at), L - max(x, at), L) for at, T in torques)


def _uniform_torque(torques: Sequence[tuple[float, float]], L: float, k: float) -> float:
    """The St Venant part, which is largest at the forks."""

    def at_start(b: float) -> float:
        return b / L - math.expm1(-2 * k * b) / math.expm1(-2 * k * L) * math.exp(k * (b - L))

    return max(sum(T * at_start(L - at) for at, T in torques), sum(T * at_start(at) for at, T in torques))


def _between_forks(sheet: Sheet, inner: Mapping[int, Torque], L: float, k: float, at_ends: float) -> None:
    """The bimoment and the St Venant torque, from the torques within the span, by their numbers on the sheet."""
    torques = [(torque.x, torque.size) for torque in inner.values()]
    B, x = max(((bimoment(torques, x, L, k), x) for x, _ in torques), default=(0.0, 0.0))
    sheet.use(L=L, x=x, T_ends=at_ends, **{f"x{i}": torque.x for i, torque in inner.items()})

    def summed(term: str) -> str:
        return " + ".join(term.replace("#", str(i)) for i in inner) or "0"

    terms = summed("{T#} × sinh({k} × min({x}, {x#})) × sinh({k} × ({L} - max({x}, {x#})))")
    sheet.let("B,Ed", B, "Nmm²", f"({terms})" + " / ({k} × sinh({k} × {L}))" if inner else "0", source="between forks")
    forks = (
        summed("{T#} × (@ / {L} - sinh({k} × @) / sinh({k} × {L}))".replace("@", b)) for b in ("({L} - {x#})", "{x#}")
    )
    formula = "{T,ends}" + (f" + max({', '.join(forks)})" if inner else "")
    sheet.let("Tt,Ed", at_ends + _uniform_torque(torques, L, k), "Nmm", formula, source="St Venant part")


def torque_sheet(s: Section, fy: float, L: float, torques: Sequence[Torque], annex: Annex) -> Sheet:
    """First yield. An end that takes a torque is free to twist, so that torque runs along the whole member."""
    sheet = Sheet(group="torque from joints", clause=CLAUSE, fy=fy, γM0=annex.gamma_M0, E=E, G=G)
    numbered = dict(enumerate(torques, 1))
    for i, torque in numbered.items():
        sheet.given(f"T{i}", torque.size, "Nmm", f"joint {torque.joint}, at {torque.x:.0f} of {L:.0f} mm")
    total = sheet.let("T,Ed", sum(t.size for t in torques), "Nmm", " + ".join(f"{{T{i}}}" for i in numbered))
    k = sheet.compute("k", "√({G} × {It} / ({E} × {Iw}))", unit="1/mm", It=s.It, Iw=s.Iw)
    inner = {i: torque for i, torque in numbered.items() if s.h < torque.x < L - s.h}
    _between_forks(sheet, inner, L, k, total - sum(torque.size for torque in inner.values()))
    sheet.compute("σw", "{B,Ed} × {b} × ({h} - {tf}) / (4 × {Iw})", unit="MPa", b=s.b, h=s.h, tf=s.tf)
    sheet.compute("τt", "{Tt,Ed} / {Wt}", unit="MPa", Wt=s.Wt)
    sheet.compute("u", "max({σw}, √3 × {τt}) × {γM0} / {fy}")
    return sheet


def with_torques(result: MemberResult, torques: Sequence[Torque], own: float, annex: Annex) -> MemberResult:
    """`own` is the largest Mx in the member's rows."""
    torques = [torque for torque in torques if own < _KNOWN_SHARE * torque.size]
    section = result.member.section
    if not (torques and section and section.Iw and result.fy and result.checks):
        return result
    sheet = torque_sheet(section, result.fy, result.member.length, torques, annex)
    u, total, worst = sheet.value("u"), sheet.value("T,Ed"), max(torques, key=lambda t: t.size)
    given = f"joint {worst.joint} twists it with {worst.size / 1e6:.3g} kNm, which its forces leave out"
    if not all(torque.certain for torque in torques):
        if u <= INCIDENTAL_TORSION:
            return result
        point = OpenPoint(Code.FORCES_INCOMPLETE, f"{given}: give that torque as Mx, or release the beam's end")
        return replace(result, open_points=(*result.open_points, point))
    check = Check(
        "joint_torque", CLAUSE, u, total, total / u, "Nmm", worst.combination, worst.x, lambda: list(sheet.steps(0))
    )
    note = f"{given}: for that it is held against twisting at its ends only, and not at an end with such a joint"
    both = u + max(c.utilisation for c in result.checks if c.id not in ("deflection", "sway"))
    reason = f"the torque from its joints could raise the utilisation to {both:.2f}: check it to EN 1993-6 Annex A"
    if both > 1 and INCIDENTAL_TORSION < u <= 1:
        result = replace(result, open_points=(*result.open_points, OpenPoint(Code.NOT_COVERED, reason)))
    return replace(result, checks=(*result.checks, check), assumptions=(*result.assumptions, note))
