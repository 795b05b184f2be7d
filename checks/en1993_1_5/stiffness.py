"""Deflection with web shear and the elastic effective width, which varies along the span (EN 1993-1-5 3.2.1).

Moments have one row for each combination and one column for each x. Deflections are positive where sagging moments
put them: toward -z.
"""

import numpy as np

from checks.core.arrays import Floats
from checks.en1993_1_5.effective_section import Lag, bent_section
from checks.en1993_1_5.elements import plate_layout
from checks.en1993_1_5.shear_lag import Zones
from checks.sections.section import Section
from checks.steel import E, G

CARRIES_MOMENT = 0.02  # of the span's largest moment


def web_area(section: Section) -> float:
    """The area that strains in shear along z: the webs between the flanges' mid-planes, or half of any other shape."""
    layout = plate_layout(section)
    return sum(web.width * web.t for web in layout.webs) if layout else section.A / 2


def elastic_inertia(section: Section, zones: Zones, stiffeners: tuple[float, float] = (0.0, 0.0)) -> Floats:
    """Iy in each zone with the elastic β. `stiffeners` are the areas on the +z and the -z flange."""
    layout = plate_layout(section)
    if layout is None:
        return np.full(len(zones.share), section.Iy)
    top, bottom = (layout.stiffener_area(side, given) for side, given in zip((True, False), stiffeners, strict=True))
    return bent_section(layout, None, "y", 1, Lag(zones, "elastic", top, bottom)).I


def deflection_from_root(x: Floats, M: Floats, I: Floats | float, Av: float) -> tuple[Floats, Floats]:
    """The deflection and the rotation of the cross-sections if both are zero at the first x, which may be the largest.

    Two columns at one x are the sides of a jump in the moment, which strains no web.
    """
    dx = np.diff(x)
    curvature = M / (E * I)
    rotation = -_running_sum((curvature[:, 1:] + curvature[:, :-1]) / 2 * dx)
    bending = rotation[:, :-1] * dx - (2 * curvature[:, :-1] + curvature[:, 1:]) * dx**2 / 6
    return _running_sum(bending + np.diff(M) * (dx != 0) / (G * Av)), rotation


def deflection_from_chord(x: Floats, M: Floats, I: Floats | float, Av: float) -> tuple[Floats, Floats]:
    """The deflection of a span between its ends, and the rotation of its first and last cross-section."""
    w, rotation = deflection_from_root(x, M, I, Av)
    tilt = w[:, -1:] / (x[-1] - x[0])
    return w - tilt * (x - x[0]), rotation[:, [0, -1]] - tilt


def span_deflection(x: Floats, M: Floats, I: Floats, Av: float, gross_I: float) -> Floats:
    """The deflection of a span whose moments come from beam theory with `gross_I` and no shear strain.

    Web shear and the narrow flange over a support shed moment into the span. Each end that carries a moment gives up
    as much as keeps its cross-section at the rotation of beam theory: exact for a fixed end or between equal, equally
    loaded spans. The result is never below that of the moments as given.
    """
    as_given, rotation = deflection_from_chord(x, M, I, Av)
    held = np.abs(M[:, [0, -1]]) > CARRIES_MOMENT * np.abs(M).max(axis=1, keepdims=True)
    if not held.any():
        return as_given
    along = (x - x[0]) / (x[-1] - x[0])
    unit_w, unit_rotation = deflection_from_chord(x, np.array([1 - along, along]), I, Av)
    mismatch = deflection_from_chord(x, M, gross_I, np.inf)[1] - rotation
    flexibility = np.where(held[:, :, None] & held[:, None, :], unit_rotation.T, np.eye(2))
    shed = np.linalg.solve(flexibility, (mismatch * held)[:, :, None])[:, :, 0]
    relaxed = as_given + shed @ unit_w
    return np.where(np.abs(relaxed) > np.abs(as_given), relaxed, as_given)


def _running_sum(steps: Floats) -> Floats:
    return np.concatenate([np.zeros((len(steps), 1)), np.cumsum(steps, axis=1)], axis=1)
