"""Sorts sections by the rules they follow. Members are checked in batches of one family."""

import math
from functools import lru_cache
from typing import Literal

from checks.en1993_1_5.elements import plate_layout
from checks.sections.section import Section

# "mono" is an I with unequal flanges, "box" and "twin" are closed and open plated girders, and "pair" is two angles
# or channels back to back. "folded" is a cold-formed C, U, Z or sigma, and "purlin" one that sheeting holds.
Family = (
    Literal["I", "mono", "RHS", "CHS", "channel", "angle", "tee", "flat", "round", "box", "twin", "pair", "custom"]
    | Literal["folded", "purlin"]
)

FLANGED: tuple[Family, ...] = ("I", "mono", "RHS", "channel", "tee", "box", "twin")
OPEN: tuple[Family, ...] = ("I", "mono", "channel", "angle", "tee", "twin", "pair", "folded")  # these twist
CIRCULAR: tuple[Family, ...] = ("CHS", "round")
DOUBLY_SYMMETRIC: tuple[Family, ...] = ("I", "RHS", "CHS", "flat", "round")


def has_inclined_axes(section: Section) -> bool:
    return abs(section.Iyz) > 1e-3 * math.sqrt(section.Iy * section.Iz)


@lru_cache(maxsize=16384)
def family_of(section: Section) -> Family:
    if section.midline:
        return "folded"
    if section.shape == "I":
        flanges = {(plate.width, plate.depth) for plate in section.plates if plate.role == "flange"}
        return "mono" if len(flanges) > 1 else "I"
    if section.shape == "plated":
        layout = plate_layout(section)
        if layout is None or has_inclined_axes(section):
            return "custom"
        return "box" if layout.closed else "twin"
    return "pair" if section.parts else section.shape


@lru_cache(maxsize=16384)
def has_sound_properties(section: Section) -> bool:
    s = section
    positive = (s.h, s.b, s.tw, s.tf, s.A, s.Iy, s.Iz, s.Wel_y, s.Wel_z, s.Wpl_y, s.Wpl_z, s.It, s.Wt)
    finite = all(map(math.isfinite, (*positive, s.r, s.Iw, s.Iyz, s.y0, s.z0, s.zj)))
    return finite and min(positive) > 0 and s.Iw >= 0 and s.Iyz**2 < s.Iy * s.Iz
