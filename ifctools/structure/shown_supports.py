"""The supports that the files show besides the model's own: bearings in the building, and those of a force table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from checks.core.arrays import Floats
from checks.core.grouping import grouped
from checks.core.stations import MY, SAME_PLACE, VZ
from checks.members.inputs import Rows
from ifctools.geometry.axes import Vec
from ifctools.geometry.vectors import UPRIGHT, row_dot
from ifctools.model.analytical.frame import Six
from ifctools.model.analytical.lines import member_lines
from ifctools.model.bodies import Bodies
from ifctools.model.building import near_boxes
from ifctools.model.end_joint import End, EndJoint
from ifctools.model.model import Model
from ifctools.structure.modelling.places import REACH
from ifctools.structure.modelling.supports import ROUGH_SNAP
from ifctools.structure.structural_model import Held, Origin, holding
from ifctools.structure.surroundings import Bearing

TOUCH = 60.0  # mm
ALONG_AN_AXIS = 0.996  # the cosine of 5°
STEEP = 0.5  # the rise above which a member can stand on its lower end


class Bearings(NamedTuple):
    sure: list[Held]
    offered: list[Held]  # they may carry load, and count once the user or the forces say so


def seat(inward: Floats) -> Six:
    """Under the end of a member that runs this way. A far end slides, so that no support takes the pull of a tie."""
    along = int(np.abs(inward[:2]).argmax())
    slides = inward[along] < 0 and abs(inward[2]) <= STEEP
    return holding([way for axis, way in enumerate("xyz") if not (slides and axis == along)])


def bearings_of(model: Model, bearings: Sequence[Bearing]) -> Bearings:
    """An analytical model has its own supports. A wall may not carry an end that a steel column can."""
    found = Bearings([], [])
    if not bearings or (model.frame and model.frame.bars):
        return found
    lines, at_columns = member_lines(model.members), _ends_at_columns(model)
    for bearing in (bearing for bearing in bearings if bearing.how != "diaphragm"):
        if (model.members[bearing.member].id, bearing.end) not in at_columns:
            inward = lines.x[bearing.member] * (-1 if bearing.end == "end" else 1)
            held = Held(bearing.member, bearing.x, seat(inward), bearing.origin)
            (found.sure if bearing.origin == Origin.MODELLED else found.offered).append(held)
    return found


def _ends_at_columns(model: Model) -> set[tuple[str, End]]:
    columns = {m.id for m in model.members if abs(m.end[2] - m.start[2]) > UPRIGHT * m.length}
    return {
        (contact.member, contact.end)
        for joint in model.joints
        for contact in joint.contacts
        if contact.end and any(c.member in columns and c.member != contact.member for c in joint.contacts)
    }


def on_its_base(held: Held, model: Model, joints: Mapping[tuple[str, End], EndJoint]) -> Held:
    """A bearing does not say how a foot may turn. A base plate does, where it bends about a global axis."""
    member = model.members[held.member]
    base = joints.get((member.id, "start" if 2 * held.x < member.length else "end"))
    if not (base and base.on_ground and min(held.x, member.length - held.x) <= ROUGH_SNAP):
        return held
    turning = np.where(np.abs(member.axes[1]) > ALONG_AN_AXIS, base.on_ground, 0.0)
    return replace(held, stiffness=tuple(np.maximum(held.stiffness, np.append(np.zeros(3), turning)).tolist()))


def on_members(model: Model, supports: Sequence[tuple[Vec, Six]]) -> Iterator[Held]:
    """The supports of another analytical model, each on the nearest member."""
    if not supports or (model.frame and model.frame.supports):
        return
    lines = member_lines(model.members)
    for point, stiffness in supports:
        x = np.clip(row_dot(point - lines.start, lines.x), 0, lines.length)
        distance = np.linalg.norm(lines.start + x[:, None] * lines.x - point, axis=1)
        if distance[member := int(distance.argmin())] < REACH:
            yield Held(member, float(x[member]), stiffness, Origin.MODELLED)


def between_ends(model: Model, rows: Rows) -> Iterator[Held]:
    """Where a beam that is loaded downwards hogs over an upward step in its shear, and meets no steel."""
    same = (np.diff(rows.member) == 0) & (np.diff(rows.combination) == 0)
    steps = np.flatnonzero(same & (np.abs(np.diff(rows.x)) < SAME_PLACE) & (np.diff(rows.values[:, VZ]) > 0))
    steps = steps[(rows.values[steps, MY] < 0) & ~rows.envelope[rows.combination[steps]]]
    if not len(steps) or (model.frame and model.frame.supports):
        return
    first = np.flatnonzero(np.append(True, ~same))
    group, change = first.searchsorted(steps, "right") - 1, np.append(np.diff(rows.values[:, VZ]) * same, 0.0)
    peak, loads = np.fmax.reduceat(np.abs(rows.values[:, VZ]), first), -np.add.reduceat(change.clip(max=0), first)
    steps = steps[(change[steps] > peak[group] / 2) & (loads[group] > change[steps])]
    met = grouped((contact.member, contact.x) for joint in model.joints for contact in joint.contacts)
    for i, x in sorted(set(zip(rows.member[steps].tolist(), rows.x[steps].tolist(), strict=True))):
        member = model.members[i]
        if member.z_axis[2] > UPRIGHT and all(abs(x - at) > ROUGH_SNAP for at in (0, member.length, *met[member.id])):
            yield Held(i, x, seat(-np.abs(member.axes[0])), Origin.FORCES)


def standing_alone(model: Model) -> set[str]:
    """The ids of the beams and columns of other materials that no steel is in a place to carry."""
    blocks = [(e, block.box) for e in model.building if e.kind in ("beam", "column", "footing") for block in e.blocks]
    if not blocks:
        return set(model.clear_of_steel)
    steel, carried = Bodies.of(model.members).boxes, set()
    for i, j in zip(*near_boxes(steel, [box for _, box in blocks], TOUCH), strict=True):
        element, box = blocks[j]
        low, high = steel[i][:, 2]
        if low < (box[:, 2].mean() if element.kind == "beam" else box[0, 2] - TOUCH) and high < box[1, 2] + TOUCH:
            carried.add(element.id)
    return ({element.id for element, _ in blocks} - carried) | model.clear_of_steel
