"""Which cold-formed members sheeting holds, or is likely to hold, with their spans and sag bars."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools
from checks.members.cold_formed.run import needed_shear_stiffness
from checks.members.inputs import Restraints, Sheeting
from ifctools.analysis.stability.holds import STUB, Holds
from ifctools.analysis.stability.segments import MOST_SEGMENTS, Segmenter
from ifctools.project.members import NO_RULE, MemberRule
from ifctools.structure.decks import CAUTIOUS_FASTENERS, EDGE, PER_FASTENER
from ifctools.structure.structural_model import Deck, Origin, StructuralModel

LEVEL = 0.2  # the sine of the steepest slope at which a member may be a purlin or rail unasked
IN_WALL = 0.35  # the sine of the tilt up to which a web lies flat, as that of a rail does


class Purlin(NamedTuple):
    """`needed` is the S of eq. (10.1a). Sheeting that is not `stated` is taken to have it."""

    sheeting: Sheeting
    needed: float
    stated: bool

    @property
    def held(self) -> bool:
        return self.needed <= self.sheeting.S


def find_purlins(holds: Holds, segmenter: Segmenter, rules: Mapping[int, MemberRule]) -> dict[int, Purlin]:
    structure = holds.joints.structure
    folded = np.array([bool(member.section and member.section.midline) for member in structure.members])
    if not folded.any():
        return {}
    lengths = structure.bodies.length
    decks = {deck.member: deck for deck in structure.decks if max(deck.start, lengths[deck.member] - deck.end) < STUB}
    likely, found = _likely(structure, folded), {}
    for i in np.flatnonzero(folded).tolist():
        rule, deck, section = rules.get(i, NO_RULE), decks.get(i), structure.members[i].section
        stated = _is_stated(rule, deck, web_upright=abs(structure.bodies.z[i, 2]) > IN_WALL)
        if section and (stated or (rule.held_by_slab is not False and (deck or likely[i]))):
            sheeting = _sheeting(holds, i, rule, deck, segmenter.lengths(i, NO_RULE).restraints)
            found[i] = Purlin(sheeting, needed_shear_stiffness(section, sheeting.spans), stated)
    return found


def _is_stated(rule: MemberRule, deck: Deck | None, *, web_upright: bool) -> bool:
    """A held flange does not say that anything carries the weight of a section that lies flat."""
    return bool((rule.compression_flange_held and web_upright) or (deck and deck.origin == Origin.STATED))


def _sheeting(holds: Holds, i: int, rule: MemberRule, deck: Deck | None, restraints: Restraints) -> Sheeting:
    """`restraints` are those of the structure: a stated Lcr,z may be the pitch of the screws, on the other flange."""
    member = holds.joints.structure.members[i]
    side = (deck.side if deck else _outer_side(holds, i)) * member.pose[1]
    bars = _stated_bars(rule, member.length) or tuple(segment.start for segment in restraints.z[1:])
    return Sheeting(side, deck.S if deck and rule.states_sheeting else math.inf, _connection(rule), restraints.y, bars)


def _likely(structure: StructuralModel, folded: Bools) -> Bools:
    """Level beams, but for the chords of cold-formed trusses and walls, on which other folded members end."""
    stops, (own, other) = structure.stops, structure.pairs
    level = np.abs(structure.bodies.x[:, 2]) < LEVEL
    lattice = (folded & ~level)[stops.member[other]] & stops.terminal[other] & ~stops.terminal[own]
    chord = np.bincount(stops.member[own], lattice, len(level)) > 0
    return level & ~structure.truss & ~chord


def _outer_side(holds: Holds, member: int) -> int:
    """The upper face or, in a wall, the one that looks away from what carries it, or else from the middle."""
    structure = holds.joints.structure
    bodies = structure.bodies
    if abs(bodies.z[member, 2]) > IN_WALL:
        return 1
    heights = holds.heights[(holds.stops.member == member) & holds.vertical] * structure.signs[member, 2]
    carried = float(np.nansum(heights))
    outward = -carried if abs(carried) > EDGE else (bodies.start[member] - bodies.start.mean(axis=0)) @ bodies.z[member]
    return -1 if outward < 0 else 1


def _connection(rule: MemberRule) -> float:
    """CD, without the distortion of the section."""
    if rule.sheeting_C_kNm_per_m is not None:
        return 1000 * rule.sheeting_C_kNm_per_m
    return PER_FASTENER * (rule.sheeting_fasteners_per_m or (0.0 if rule.states_sheeting else CAUTIOUS_FASTENERS))


def _stated_bars(rule: MemberRule, length: float) -> tuple[float, ...]:
    """Evenly spaced, and no nearer than L_LT_m."""
    count = min(int(1.02 * length / (1000 * rule.L_LT_m)), MOST_SEGMENTS) if rule.L_LT_m else 0
    return tuple(length * k / count for k in range(1, count))
