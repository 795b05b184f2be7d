"""The torque that joints put on their column or girder, where that member's own forces leave it out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.questions import uncoded
from checks.core.result import Check, Step
from checks.joints import EndPlateJoint, JointForces, JointOutcome, SpliceJoint
from checks.joints.sheet import Sheet
from checks.members.notes import INCIDENTAL_TORSION
from checks.sections import Section
from checks.steel import E, G
from ifctools.joints import Connection
from ifctools.joints.face import Tip
from ifctools.verify.report import MemberResult

CLAUSE = "EN 1993-1-1 6.2.7"


class Torque(NamedTuple):
    """The largest of one joint. It is not `certain` if the beams may hold the member against twisting."""

    joint: str
    x: float
    size: float
    combination: str
    certain: bool


def torque_of(name: str, joint: Connection, outcome: JointOutcome, forces: JointForces) -> Torque | None:
    """On a girder, the part that the shear's eccentricity explains is carried by the beam in bending."""
    torque, detail = outcome.support_torque, joint.detail
    if torque is None:
        return None
    if isinstance(detail, SpliceJoint):
        other = np.nan_to_num([forces.opposite_My, forces.opposite_Vz]) if joint.opposite else np.zeros((2, 1))
        arm = abs(joint.face.local(joint.support.start)[0])
        torque = np.abs(forces.values[:, 4] - other[0]) - (np.abs(forces.values[:, 2]) + other[1]) * arm
    torque = np.nan_to_num(torque if forces.service is None else np.where(forces.service, 0.0, torque))
    row = int(torque.argmax())
    certain = isinstance(detail, EndPlateJoint) and not joint.opposite
    x = Tip(joint.support, "start").x_of(joint.face.origin)
    return Torque(name, x, float(torque[row]), forces.names[row], certain) if torque[row] > 1e3 else None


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


def _sheet(s: Section, fy: float, L: float, torques: Sequence[Torque], annex: Annex) -> Sheet:
    """First yield. An end that takes a torque is free to twist, so that torque runs along the whole member."""
    sheet = Sheet("torque from joints", CLAUSE, annex, fy=fy, G=G, It=s.It, Iw=s.Iw, Wt=s.Wt, h=s.h, b=s.b, tf=s.tf)
    inner = [(t.x, t.size) for t in torques if s.h < t.x < L - s.h]
    for i, torque in enumerate(torques, 1):
        sheet.given(f"T{i}", torque.size, "Nmm", f"joint {torque.joint}, at {torque.x:.0f} of {L:.0f} mm")
    sheet.let("T_Ed", sum(t.size for t in torques), "Nmm", " + ".join(f"T{i + 1}" for i in range(len(torques))))
    k = sheet.let("k", math.sqrt(G * s.It / (E * s.Iw)), "1/mm", "√(G·It/(E·Iw))")
    B, x = max(((bimoment(inner, x, L, k), x) for x, _ in inner), default=(0.0, 0.0))
    sheet.values.update({f"x{i}": torque.x for i, torque in enumerate(torques, 1)}, L=L, x=x)
    numbered = [(i, torque.x) for i, torque in enumerate(torques, 1) if s.h < torque.x < L - s.h]
    terms = [f"T{i}·sinh(k·min(x, x{i}))·sinh(k·(L - max(x, x{i})))" for i, _ in numbered]
    sheet.let("B_Ed", B, "Nmm²", f"({' + '.join(terms)})/(k·sinh(k·L))" if terms else "0", "between forks")
    at_ends = sum(t.size for t in torques) - sum(T for _, T in inner)
    forks = [
        " + ".join(f"T{i}·({b}/L - sinh(k·{b})/sinh(k·L))".replace("#", str(i)) for i, _ in numbered)
        for b in ("(L - x#)", "x#")
    ]
    formula = f"T_ends + max({', '.join(forks)})" if inner else "T_ends"
    Tt = sheet.let("Tt_Ed", at_ends + _uniform_torque(inner, L, k), "Nmm", formula, "St Venant part", T_ends=at_ends)
    sigma = sheet.let("σw", B * s.b * (s.h - s.tf) / (4 * s.Iw), "MPa", "B_Ed·b·(h - tf)/(4·Iw)")
    tau = sheet.let("τt", Tt / s.Wt, "MPa", "Tt_Ed/Wt")
    sheet.let("u", max(sigma, math.sqrt(3) * tau) * annex.gamma_M0 / fy, "-", "max(σw, √3·τt)·γM0/fy")
    return sheet


def _steps(sheet: Sheet) -> list[Step]:
    return list(sheet.steps(0))


def with_torques(result: MemberResult, torques: Sequence[Torque], own: float, annex: Annex) -> MemberResult:
    """`own` is the largest Mx in the member's rows. It is at least half of a torque that the analysis knew of."""
    torques = [torque for torque in torques if own < 0.45 * torque.size]
    section = result.member.section
    if not (torques and section and section.Iw and result.fy and result.checks):
        return result
    sheet = _sheet(section, result.fy, result.member.length, torques, annex)
    u, total, worst = float(sheet.values["u"]), float(sheet.values["T_Ed"]), max(torques, key=lambda t: t.size)
    given = f"joint {worst.joint} twists it with {worst.size / 1e6:.3g} kNm, which its forces leave out"
    if not all(torque.certain for torque in torques):
        if u <= INCIDENTAL_TORSION:
            return result
        return replace(
            result,
            open_points=(
                *result.open_points,
                *uncoded([f"{given}: give that torque as Mx, or release the beam's end"]),
            ),
        )
    check = Check(
        "joint_torque", CLAUSE, u, total, total / u, "Nmm", worst.combination, worst.x, partial(_steps, sheet)
    )
    note = f"{given}: for that it is held against twisting at its ends only, and not at an end with such a joint"
    both = u + max(c.utilisation for c in result.checks if c.id not in ("deflection", "sway"))
    reason = f"the torque from its joints could raise the utilisation to {both:.2f}: check it to EN 1993-6 Annex A"
    return replace(
        result,
        checks=(*result.checks, check),
        assumptions=(*result.assumptions, note),
        open_points=(*result.open_points, *uncoded([reason] if both > 1 and INCIDENTAL_TORSION < u <= 1 else ())),
    )
