"""Principal axes. In the checks of an angle, y stands for the major axis u and z for the minor axis v."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from checks.core.arrays import Floats
from checks.members.families import has_inclined_axes
from checks.members.inputs import Rows
from checks.sections.geometry import polygons
from checks.sections.section import Section


def turn(y: Floats, z: Floats, angle: Floats | float) -> tuple[Floats, Floats]:
    """Into axes turned by `angle` from y toward z. (Vy, Vz) and (Mz, My) turn as a point does."""
    cos, sin = np.cos(angle), np.sin(angle)
    return y * cos + z * sin, z * cos - y * sin


def rows_in_principal_axes(rows: Rows, angles: Floats) -> Rows:
    """`angles` are by member."""
    if not angles.any():
        return rows
    N, Vy, Vz, Mx, My, Mz = rows.values.T
    (Vy, Vz), (Mz, My) = turn(Vy, Vz, angles[rows.member]), turn(Mz, My, angles[rows.member])
    return replace(rows, values=np.array([N, Vy, Vz, Mx, My, Mz]).T)


@lru_cache(maxsize=16384)
def in_principal_axes(section: Section) -> tuple[Section, float]:
    """The section with its elastic properties about the principal axes, and the angle from y to the major one."""
    if not has_inclined_axes(section):
        return section, 0.0
    angle = math.atan2(-2 * section.Iyz, section.Iy - section.Iz) / 2
    mean, radius = (section.Iy + section.Iz) / 2, math.hypot((section.Iy - section.Iz) / 2, section.Iyz)
    Iu, Iv = mean + radius, mean - radius
    rings = [np.column_stack(turn(ring[:, 0], ring[:, 1], angle)) for ring in map(np.array, section.outline)]
    reach_y, reach_z = np.abs(np.concatenate(rings)).max(axis=0).tolist()
    y0, z0 = map(float, turn(np.array(section.y0), np.array(section.z0), angle))
    turned = replace(
        section,
        Iy=Iu,
        Iz=Iv,
        Iyz=0.0,
        Wel_y=Iu / reach_z,
        Wel_z=Iv / reach_y,
        y0=y0,
        z0=z0,
        zj=z0 - polygons.wagner_integral(polygons.edges(rings)) / (2 * Iu),
        outline=tuple(tuple(map(tuple, ring.tolist())) for ring in rings),
    )
    return turned, angle


@lru_cache(maxsize=16384)
def faces(section: Section) -> tuple[float, float]:
    """The lowest and the highest z."""
    levels = [z for ring in section.outline for _, z in ring]
    return min(levels), max(levels)
