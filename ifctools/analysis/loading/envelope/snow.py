"""The arrangements of snow on a building, EN 1991-1-3 5.3 and 6.2."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from checks.en1991 import snow
from checks.en1991.pressures import FLAT
from ifctools.analysis.loading.envelope.faces import Slope
from ifctools.analysis.loading.envelope.shape import NotCovered, Shape

BANDS = 16  # of uniform load in a drift
LEVEL = 1.0  # degrees


class Patch(NamedTuple):
    plan: shapely.Polygon
    mu: float


def arrangements(shape: Shape, sk: float) -> dict[str, list[Patch]]:
    """By the name of the case. Patches that overlap add up. Raises NotCovered."""
    _require_covered(shape)
    even = [Patch(_band(shape, 0, slope.u1, slope.u2), _mu1(shape, slope)) for slope in shape.slopes]
    cases = {"snow": even}
    ridges = [i for i, a, b in _kinks(shape) if a.pitch > LEVEL and b.pitch < -LEVEL]
    for side in (0, 1) if ridges else ():
        halved = [patch._replace(mu=patch.mu / (2 if i - side in ridges else 1)) for i, patch in enumerate(even)]
        cases[f"snow, half on the {shape.towards(0, 2 * side - 1)} side"] = halved
    if drifts := [patch for patch in (*_valleys(shape), *_steps(shape, sk), *_parapets(shape, sk)) if patch.mu > 0]:
        cases["snow, drifted"] = even + drifts
    return cases


def _kinks(shape: Shape) -> Iterator[tuple[int, Slope, Slope]]:
    return ((i, a, b) for i, (a, b) in enumerate(pairwise(shape.slopes)) if i not in shape.steps)


def _require_covered(shape: Shape) -> None:
    for _, a, b in _kinks(shape):
        steeper = max(abs(a.pitch), abs(b.pitch))
        if a.pitch * b.pitch > -(LEVEL**2) and steeper >= FLAT:
            raise NotCovered("its roof is curved, or changes its pitch within a slope")
        if a.pitch < b.pitch and steeper > snow.STEEPEST:
            raise NotCovered("a valley of its roof has a side that is steeper than 60°")


def _mu1(shape: Shape, slope: Slope) -> float:
    free = len(shape.slopes) <= 2 and not shape.steps and shape.slopes[0].pitch >= shape.slopes[-1].pitch
    return snow.slope_coefficient(
        slope.pitch, shape.stated.snow_slides_off and free and not any(shape.parapets.values())
    )


def _band(shape: Shape, axis: int, a: float, b: float) -> shapely.Polygon:
    corners = shape.box[:, :2].copy()
    corners[:, axis] = sorted((a, b))
    return shapely.box(*corners.ravel())


def _drift(shape: Shape, axis: int, start: float, length: float, peak: float, stop: float) -> Iterator[Patch]:
    """What lies above 0.8: a triangle from `start` towards `stop`, which cuts it off without making it steeper."""
    reach = min(length, abs(stop - start))
    for a, b in pairwise(np.linspace(0, reach, BANDS + 1).tolist()):
        ends = start + np.sign(stop - start) * np.array([a, b])
        yield Patch(_band(shape, axis, *ends), (peak - snow.FLAT) * (1 - (a + b) / (2 * length)))


def _valleys(shape: Shape) -> Iterator[Patch]:
    for _, a, b in _kinks(shape):
        if a.pitch < -LEVEL and b.pitch > LEVEL:
            peak = snow.valley_coefficient((b.pitch - a.pitch) / 2)
            yield from _drift(shape, 0, a.u2, a.u2 - a.u1, peak, a.u1)
            yield from _drift(shape, 0, b.u1, b.u2 - b.u1, peak, b.u2)


def _steps(shape: Shape, sk: float) -> Iterator[Patch]:
    """A roof reaches from one step to the next."""
    edges = [shape.box[0, 0], *(shape.slopes[i].u2 for i in shape.steps), shape.box[1, 0]]
    for number, i in enumerate(shape.steps):
        (before, at, after), (a, b) = edges[number : number + 3], shape.slopes[i : i + 2]
        h = abs(a.z2 - b.z1)
        upper, fall, stop = (a, -a.pitch, after) if a.z2 > b.z1 else (b, b.pitch, before)
        ls = snow.drift_length(h)
        sliding = snow.sliding_coefficient(fall, upper.u2 - upper.u1, ls)
        yield from _drift(shape, 0, at, ls, snow.step_coefficient(h, at - before, after - at, sk) + sliding, stop)


def _parapets(shape: Shape, sk: float) -> Iterator[Patch]:
    for (axis, end), h in shape.parapets.items():
        if h:
            start, stop = shape.box[[end, 1 - end], axis]
            yield from _drift(shape, axis, start, snow.drift_length(h), snow.parapet_coefficient(h, sk), stop)
