"""Plastic moduli of the effective flanges, with and without the full webs, for EN 1993-1-5 7.1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from checks.core.arrays import Floats
from checks.en1993_1_1.classification import part_class, web_limits
from checks.en1993_1_5.effective_section import Chord
from checks.en1993_1_5.elements import PlateLayout


@dataclass(frozen=True, slots=True)
class PlasticSection:
    """The effective flanges and the full webs. `Wf` and `Af` are of the flanges alone."""

    W: Floats
    A: Floats
    neutral_axis: Floats
    Wf: Floats
    Af: Floats


def plastic_section(layout: PlateLayout, chords: Sequence[Chord], *, thin_flanges: bool = False) -> PlasticSection:
    """`chords` are the flange elements of a section that is bent about y.

    With `thin_flanges` each acts at its mid-plane, as in Mf,Rd. That is safe where the plastic axis lies in a flange.
    """
    plates = layout.section.plates
    centre, depth, gross = np.array([(p.z, p.depth, p.width * p.depth) for p in plates], dtype=float).T
    flange = np.array([plate.role == "flange" for plate in plates])
    area, thinned = (np.tile(values, (max(len(chord.factor) for chord in chords), 1)) for values in (gross, depth))
    for chord in chords:
        same_level = flange & (np.abs(centre - chord.element.level) < 1e-6)
        share = same_level / gross[same_level].sum()
        area -= np.outer(chord.lost_area, share * gross)
        thinned -= np.outer((1 - chord.thickness) * chord.element.width * chord.element.t, share * depth)
    W, neutral_axis = _plastic_modulus(centre, np.where(flange & thin_flanges, 1e-3, thinned), area)
    radii = layout.section.Wpl_y - _plastic_modulus(centre, depth[None, :], gross[None, :])[0]
    top, bottom = (area @ (flange & side) for side in (centre > 0, centre <= 0))
    lever = np.ptp(centre[flange])
    A = layout.section.A - gross.sum() + area.sum(axis=1)
    return PlasticSection(W + radii, A, neutral_axis, np.minimum(top, bottom) * lever, top + bottom)


def plastic_web_class(layout: PlateLayout, eps: float, sign: int, neutral_axis: Floats) -> Floats:
    """The class of the webs between flanges with this plastic axis: 1, 2, or 3 for anything more slender."""
    worst = np.ones(len(neutral_axis))
    for web in layout.webs:
        if web.internal:
            compressed_edge = max(web.edges) if sign > 0 else min(web.edges)
            class_1, class_2, _ = web_limits(sign * (compressed_edge - neutral_axis) / web.c, -np.ones(1))
            worst = np.maximum(worst, part_class(np.array(web.c / web.t / eps), (class_1, class_2, np.inf)))
    return worst


def _plastic_modulus(centre: Floats, depth: Floats, area: Floats) -> tuple[Floats, Floats]:
    """Wpl and the equal-area axis of rectangles about `centre`, for each row of their depths and areas."""
    low, high, rows = centre - depth / 2, centre + depth / 2, np.arange(len(area))
    levels = np.sort(np.concatenate([low, high], axis=1), axis=1)
    below = np.einsum("rp,rpl->rl", area, np.clip((levels[:, None, :] - low[:, :, None]) / depth[:, :, None], 0, 1))
    half = below[:, -1] / 2
    upper = np.argmax(below >= half[:, None], axis=1)
    (under, over), (bottom, top) = (values[rows, [upper - 1, upper]] for values in (below, levels))
    axis = bottom + (half - under) / (over - under) * (top - bottom)
    to_high, to_low = high - axis[:, None], low - axis[:, None]
    return (area * (to_high * np.abs(to_high) - to_low * np.abs(to_low)) / (2 * depth)).sum(axis=1), axis
