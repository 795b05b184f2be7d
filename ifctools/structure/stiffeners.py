"""The plates of the model that stiffen a web from flange to flange."""

from collections import defaultdict

import numpy as np

from ifctools.model.bodies import Bodies
from ifctools.model.building import near_boxes
from ifctools.model.elements import PlatePart
from ifctools.model.model import Model

ACROSS = 0.9  # cosine between a stiffener's normal and the member
FULL_DEPTH = 0.9  # of the depth between the flanges
HALF_OUTSTAND = 0.25  # of the member's width
FIT = 5.0  # mm between a plate and the web, or a member's end


def web_stiffeners(model: Model) -> dict[int, tuple[float, ...]]:
    """By member, the x of each. A pair on both sides of the web counts once; an end plate is none."""
    plates = [part for part in model.parts if isinstance(part, PlatePart)]
    if not plates:
        return {}
    bodies, centres = Bodies.of(model.members), np.array([plate.centre for plate in plates])
    j, i = near_boxes(np.stack([centres, centres], axis=1), bodies.boxes, FIT)
    x = ((centres[j] - bodies.start[i]) * bodies.x[i]).sum(axis=1)
    across = np.abs((np.array([plate.normal for plate in plates])[j] * bodies.x[i]).sum(axis=1)) > ACROSS
    found = defaultdict(set)
    for k in np.flatnonzero(across & (x > 0) & (x < bodies.length[i])):
        if _fills_web(plates[j[k]], model, bodies, i[k]):
            found[int(i[k])].add(float(x[k].round()))
    return {member: tuple(sorted(places)) for member, places in found.items()}


def _fills_web(plate: PlatePart, model: Model, bodies: Bodies, i: int) -> bool:
    section = model.members[i].drawn_section or model.members[i].section
    if section is None or section.shape not in ("I", "plated", "channel"):
        return False
    corners = plate.centre + np.array(plate.outline) @ [plate.u_axis, np.cross(plate.normal, plate.u_axis)]
    y, z = ((corners - bodies.start[i]) @ np.array([bodies.y[i], bodies.z[i]]).T - bodies.centre[i]).T
    clear = section.h / 2 - section.tf
    at_web = section.shape == "channel" or (y.min() < section.tw / 2 + FIT and y.max() > -section.tw / 2 - FIT)
    return bool(at_web and min(z.max(), -z.min()) > FULL_DEPTH * clear and np.ptp(y) > HALF_OUTSTAND * section.b)
