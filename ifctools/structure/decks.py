"""Slabs and sheeting on the flanges of members: those in the model, and those that the project file states."""

import math
from collections.abc import Iterator

import numpy as np

from checks.sections.section import Section
from checks.steel import E
from ifctools.model.bodies import Bodies
from ifctools.model.building import Block, BuildingElement
from ifctools.model.model import Model
from ifctools.project.members import MemberRule
from ifctools.structure.structural_model import Deck, Origin

GAP = 60.0  # mm between a flange and what lies on it: a deck or a packing is often not drawn
EDGE = 25.0  # mm by which a slab may stop short of a member's axis
SHORTEST = 500.0  # mm of contact
POISSON = 0.3
EVERY_SECOND_RIB = 0.2  # of S: EN 1993-1-1 BB.2.1
PER_FASTENER = 130.0  # Nm per radian: EN 1993-1-3 10.1.5.2(7)
_FACING = 0.94  # cosine between the web and the normal of what lies on its flange


def shear_stiffness(t: float, depth: float, spacing: float, width: float) -> float:
    """S of trapezoidal sheeting that is fastened in every rib, in N from mm: EN 1993-1-3 eq. (10.1b)."""
    return float(1000 * t**1.5 * (50 + 10 * width ** (1 / 3)) * spacing / depth)


# Light sheeting on a small roof, with few fasteners
CAUTIOUS_S = EVERY_SECOND_RIB * shear_stiffness(t=0.5, depth=50.0, spacing=1000.0, width=3000.0)
CAUTIOUS_FASTENERS = 2.0  # per metre


def bedding(section: Section | None, fasteners_per_m: float) -> float:
    """The fasteners in series with the bending of web and flange: EN 1993-1-1 BB.2.2, EN 1993-1-3 10.1.5.1(4)."""
    if section is None or not (section.tw and fasteners_per_m):
        return 0.0
    distortion = (
        4 * (1 - POISSON**2) / E * (section.h / section.tw**3 + 2 * section.b / (section.tf or section.tw) ** 3)
    )
    return 1 / (1 / (PER_FASTENER * fasteners_per_m) + distortion)


def lying_on(bodies: Bodies, i: int, block: Block) -> tuple[int, list[tuple[float, float]]]:
    """The flange of a member that a block touches, the upper one first, and the stretches of x along which it does."""
    if abs(bodies.z[i] @ block.frame.z) > _FACING:
        length = float(bodies.length[i])
        for side in (1, -1):
            start = bodies.start[i] + bodies.z[i] * (bodies.centre[i, 1] + side * bodies.half[i, 1])
            if shares := block.crossed(start, start + length * bodies.x[i], min(GAP, bodies.half[i, 1]), EDGE):
                return side, [(low * length, high * length) for low, high in shares]
    return 0, []


def modelled_decks(
    model: Model, i: int, rule: MemberRule, contacts: list[tuple[BuildingElement, int, float, float]]
) -> Iterator[Deck]:
    """`contacts` have the side, start and end of each. Planks and sheets that follow each other are one deck."""
    if rule.held_by_slab is False:
        return
    origin, member = Origin.STATED if rule.held_by_slab else Origin.ASSUMED, model.members[i]
    runs: list[tuple[BuildingElement, int, float, float]] = []
    for element, side, start, end in sorted(contacts, key=lambda c: (c[0].kind == "slab", c[1], c[2])):
        if runs and (runs[-1][0].kind, runs[-1][1]) == (element.kind, side) and start <= runs[-1][3] + GAP:
            runs[-1] = (*runs[-1][:3], max(end, runs[-1][3]))
        else:
            runs.append((element, side, start, end))
    for element, side, start, end in runs:
        if end - start >= min(SHORTEST, member.length / 2):
            stiffnesses = (math.inf, 0.0)
            if element.kind == "sheeting":
                stiffnesses = CAUTIOUS_S, bedding(member.section, CAUTIOUS_FASTENERS)
            yield Deck(i, start, end, side, *stiffnesses, element.words, origin)


def stated_deck(model: Model, bodies: Bodies, i: int, rule: MemberRule, outer: int) -> Deck:
    """`outer` is the side of the member that faces out of the building."""
    if rule.sheeting_S_kN is not None:
        S = 1000 * rule.sheeting_S_kN
    else:
        assert rule.sheeting_t_mm and rule.sheeting_depth_mm and rule.sheeting_span_m and rule.sheeting_width_m
        sizes = rule.sheeting_t_mm, rule.sheeting_depth_mm, 1000 * rule.sheeting_span_m, 1000 * rule.sheeting_width_m
        S = shear_stiffness(*sizes) * (1.0 if rule.sheeting_fastened == "every-rib" else EVERY_SECOND_RIB)
    twist = bedding(model.members[i].section, rule.sheeting_fasteners_per_m or 0.0)
    if rule.sheeting_C_kNm_per_m is not None:
        twist = 1000 * rule.sheeting_C_kNm_per_m
    side = {"top": 1, "bottom": -1, "inner": -outer}.get(rule.sheeting_flange or "outer", outer)
    return Deck(i, 0.0, float(bodies.length[i]), side, S, twist, "the sheeting of the project file", Origin.STATED)


def outer_sides(model: Model, bodies: Bodies) -> list[int]:
    """By member: its upper face or, in a wall, the one that looks away from what carries it, else from the middle."""
    away = np.zeros(len(model.members))
    for joint in model.joints:
        own = np.array([model.index[contact.member] for contact in joint.contacts])
        points = bodies.point(own, np.array([contact.x for contact in joint.contacts]))
        offsets = ((points - points.mean(axis=0)) * bodies.z[own]).sum(axis=1)
        np.add.at(away, own, np.sign(offsets) * (np.abs(offsets) > EDGE))
    middles = bodies.start + bodies.x * bodies.length[:, None] / 2
    away = np.where(away != 0, away, ((middles - middles.mean(axis=0)) * bodies.z).sum(axis=1))
    in_wall = np.hypot(*bodies.z[:, :2].T) > _FACING
    return [-1 if inward else 1 for inward in in_wall & (away < 0)]
