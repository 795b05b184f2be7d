"""The plates of the model that stiffen a web from flange to flange."""

from collections import defaultdict

import numpy as np

from ifctools.model.bodies import Bodies
from ifctools.model.building import near_boxes
from ifctools.model.elements import PlatePart
from ifctools.model.model import Model
from ifctools.structure.structural_model import WebPlate

ACROSS = 0.9  # cosine between a stiffener's normal and the member
FULL_DEPTH = 0.9  # of the depth between the flanges
HALF_OUTSTAND = 0.25  # of the member's width
FIT = 5.0  # mm between a plate and the web, or a member's end


def web_stiffeners(model: Model) -> dict[int, tuple[WebPlate, ...]]:
    """By member. An end plate is none."""
    plates = [part for part in model.parts if isinstance(part, PlatePart)]
    if not plates:
        return {}
    bodies, centres = Bodies.of(model.members), np.array([plate.centre for plate in plates])
    j, i = near_boxes(np.stack([centres, centres], axis=1), bodies.boxes, FIT)
    x = ((centres[j] - bodies.start[i]) * bodies.x[i]).sum(axis=1)
    across = np.abs((np.array([plate.normal for plate in plates])[j] * bodies.x[i]).sum(axis=1)) > ACROSS
    found = defaultdict(list)
    for k in np.flatnonzero(across & (x > 0) & (x < bodies.length[i])):
        if widths := _widths(plate := plates[j[k]], model, bodies, i[k]):
            found[int(i[k])].append(WebPlate(float(x[k].round()), plate.thickness, widths, plate.grade))
    return {member: tuple(own) for member, own in found.items()}


def _widths(plate: PlatePart, model: Model, bodies: Bodies, i: int) -> tuple[float, float] | None:
    """On each side of the web, within the flanges. None unless the plate fills the web."""
    section = model.members[i].drawn_section or model.members[i].section
    if section is None or section.shape not in ("I", "plated", "channel"):
        return None
    corners = plate.centre + np.array(plate.outline) @ [plate.u_axis, np.cross(plate.normal, plate.u_axis)]
    y, z = ((corners - bodies.start[i]) @ np.array([bodies.y[i], bodies.z[i]]).T - bodies.centre[i]).T
    clear = section.h / 2 - section.tf
    at_web = section.shape == "channel" or (y.min() < section.tw / 2 + FIT and y.max() > -section.tw / 2 - FIT)
    if not (at_web and min(z.max(), -z.min()) > FULL_DEPTH * clear and np.ptp(y) > HALF_OUTSTAND * section.b):
        return None
    if section.shape == "channel":
        return 0.0, min(float(np.ptp(y)), section.b - section.tw)
    low, high = (np.minimum([-y.min(), y.max()], section.b / 2) - section.tw / 2).round(1).clip(0).tolist()
    return low, high
