"""5.5: the effective section under local and distortional buckling, with the largest compression at fyb."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checks.en1993_1_3.profile import Profile
from checks.en1993_1_5 import plate_buckling
from checks.en1993_1_5.plate_buckling import Support
from checks.steel import E

POISSON = 0.3
ITERATIONS = 4  # of eq. (5.16)

Stress = Callable[[complex], float]  # compression is positive


class Strip(NamedTuple):
    start: complex
    end: complex
    t: float

    @property
    def width(self) -> float:
        return abs(self.end - self.start)


def area(strips: Sequence[Strip]) -> float:
    return sum(strip.width * strip.t for strip in strips)


def centroid(strips: Sequence[Strip]) -> complex:
    return sum(strip.width * strip.t * (strip.start + strip.end) / 2 for strip in strips) / area(strips)


def inertia(strips: Sequence[Strip], toward: complex) -> float:
    """About the centroidal axis that is square to the direction `toward`."""
    centre, total = centroid(strips), 0.0
    for strip in (strip for strip in strips if strip.width):
        middle, step = ((strip.start + strip.end) / 2 - centre) / toward, (strip.end - strip.start) / toward
        own = step.real**2 + (strip.t * step.imag / strip.width) ** 2
        total += strip.width * strip.t * (middle.real**2 + own / 12)
    return total


class Plate(NamedTuple):
    """What is left of a flat, at its start and at its end."""

    first: Strip
    second: Strip
    psi: float = 1.0
    k_sigma: float = math.nan
    rho: float = 1.0


class Stiffener(NamedTuple):
    """`parts` are (flat, 0 or 1) of its strips. `b1` is from the web, or in a web from the nearer flange."""

    name: str
    parts: tuple[tuple[int, int], ...]
    As: float
    Is: float
    b1: float
    K: float
    coupled: float = math.inf  # σcr,mod, where a lip and a step of the web buckle together

    @property
    def sigma_cr(self) -> float:
        """Eq. (5.15) and (5.19)."""
        return min(2 * math.sqrt(self.K * E * self.Is) / self.As, self.coupled)

    def chi(self, fy: float) -> float:
        """Eq. (5.12)."""
        slenderness = math.sqrt(fy / self.sigma_cr)
        return min(1.47 - 0.723 * slenderness, 1.0) if slenderness < 1.38 else 0.66 / slenderness


@dataclass(frozen=True, slots=True)
class Effective:
    """`compressed` and `stretched` are the distances from the neutral axis to the furthest mid-line."""

    plates: tuple[Plate, ...]
    stiffeners: tuple[Stiffener, ...]
    A: float
    centre: complex
    I: float
    compressed: float
    stretched: float

    @property
    def W(self) -> float:
        return self.I / max(self.compressed, self.stretched)


def lip_buckling_factor(c_over_b: float) -> float:
    """Eq. (5.13b) and (5.13c)."""
    return float(0.5 + 0.83 * (min(max(c_over_b, 0.35), 0.6) - 0.35) ** (2 / 3))


def _plate(p: Profile, flat: int, stress: Stress, fy: float) -> Plate:
    """The more compressed edge is at the stress `fy`."""
    a, b = p.points[flat : flat + 2]
    backwards = stress(b) > stress(a)
    high, low = (b, a) if backwards else (a, b)
    if stress(high) <= 0:
        return Plate(Strip(a, (a + b) / 2, p.t), Strip((a + b) / 2, b, p.t))
    psi, tip = np.array(stress(low) / stress(high)), {0: a, p.flats.total - 1: b}.get(flat)
    support: Support = "internal" if tip is None else "tip" if tip == high else "root"
    k_sigma = plate_buckling.buckling_factor(psi, support)
    if tip is not None and flat not in p.flanges:
        flange_width = p.width(flat + 1 if tip == a else flat - 1)
        psi, k_sigma = np.array(1.0), np.array(lip_buckling_factor(p.width(flat) / flange_width))
    found = plate_buckling.reduced_width(p.width(flat) / p.t, plate_buckling.epsilon(fy), psi, k_sigma, support)
    near, far = (high + float(share) * (low - high) for share in (found.lost_from, found.lost_to))
    near, far = (far, near) if backwards else (near, far)
    return Plate(Strip(a, near, p.t), Strip(far, b, p.t), float(psi), float(k_sigma), float(found.rho))


def _strips(plates: Sequence[Plate], parts: Sequence[tuple[int, int]]) -> list[Strip]:
    return [plates[flat].second if end else plates[flat].first for flat, end in parts]


def edge_stiffeners(p: Profile, plates: Sequence[Plate], stress: Stress) -> list[Stiffener]:
    """5.5.3.2: each lip in compression, with the effective part of its flange. K is that of eq. (5.10b)."""
    found = []
    for name, flange, root in (("bottom lip", p.flats.bottom, 1), ("top lip", p.flats.top, 0)):
        if (lip := p.lip(flange)) is not None and max(map(stress, p.points[lip : lip + 2])) > 0:
            parts = (flange, 1 - root), (lip, 0), (lip, 1)
            strips = _strips(plates, parts)
            b1 = abs((centroid(strips) - p.points[flange + root]).real)
            found.append(Stiffener(name, parts, area(strips), inertia(strips, 1j), b1, 0.0))
    rigidity, hw = E * p.t**3 / (4 * (1 - POISSON**2)), p.developed
    return [
        own._replace(K=rigidity / (own.b1**2 * hw + own.b1**3 + 0.5 * own.b1 * hw * coupled))
        for own in found
        for coupled in [sum(other.b1 * other.As / own.As for other in found if other is not own)]
    ]


def web_stiffeners(p: Profile, plates: Sequence[Plate], stress: Stress) -> list[Stiffener]:
    """5.5.3.3: each step of a sigma's web that is in compression. K follows eq. (5.11); two buckle together."""
    found, hw = [], p.developed
    for name, step in zip(("lower step of the web", "upper step of the web"), p.flats.web[1::2], strict=False):
        if max(map(stress, p.points[step : step + 2])) > 0:
            parts = (step - 1, 1), (step, 0), (step, 1), (step + 1, 0)
            strips = _strips(plates, parts)
            before = sum(map(p.width, range(p.flats.web.start, step))) + p.width(step) / 2
            found.append(Stiffener(name, parts, area(strips), inertia(strips, 1), min(before, hw - before), 0.0))
    rigidity = E * p.t**3 / (12 * (1 - POISSON**2))
    return [
        own._replace(K=6 * hw * rigidity / (2 * own.b1**2 * (hw - own.b1) ** 2 + coupled))
        for own in found
        for coupled in [sum(own.b1 * o.b1 * (hw**2 - own.b1**2 - o.b1**2) for o in found if o is not own)]
    ]


def _coupled(lips: list[Stiffener], steps: list[Stiffener], plates: Sequence[Plate], stress: Stress) -> list[Stiffener]:
    """Both kinds take the modified stress of 5.5.3.4.4, in which βs is the step's share of the lip's stress."""
    if not (lips and steps):
        return lips + steps
    lip, step = (min(kind, key=lambda stiffener: stiffener.sigma_cr) for kind in (lips, steps))
    at_step, at_lip = (stress(centroid(_strips(plates, own.parts))) for own in (step, lip))
    beta = min(max(at_step, 0.0) / at_lip, 1.0) if at_lip > 0 else 0.0
    modified = lip.sigma_cr / (1 + (beta * lip.sigma_cr / step.sigma_cr) ** 4) ** 0.25
    return [stiffener._replace(coupled=modified) for stiffener in lips + steps]


def _thinned(plates: Sequence[Plate], stiffeners: Sequence[Stiffener], stress: Stress, fy: float) -> list[Strip]:
    """Eq. (5.17): a stiffener at less than the peak stress loses less."""
    every = [(flat, end) for flat in range(len(plates)) for end in (0, 1)]
    own = dict(zip(every, _strips(plates, every), strict=True))

    def highest(parts: Sequence[tuple[int, int]]) -> float:
        return max(stress(point) for part in parts for point in (own[part].start, own[part].end))

    peak = highest(every)
    for stiffener in stiffeners:
        share = stiffener.chi(fy) * peak / max(highest(stiffener.parts), 1e-9 * peak)
        own |= {part: own[part]._replace(t=own[part].t * min(share, 1.0)) for part in stiffener.parts}
    return list(own.values())


def _stress(toward: complex, neutral: complex) -> Stress:
    return (lambda point: ((point - neutral) / toward).real) if toward else (lambda point: 1.0)


def gross_plates(p: Profile) -> list[Plate]:
    return [_plate(p, flat, lambda point: 0.0, 1.0) for flat in range(p.flats.total)]


@lru_cache(maxsize=4096)
def gross_centroid(p: Profile) -> complex:
    return centroid([strip for plate in gross_plates(p) for strip in (plate.first, plate.second)])


def stiffness_ratio(p: Profile, stress: float) -> float:
    """7.1(2): the share of Iy that is left at this peak stress, whichever flange it compresses."""
    return min(effective_section(p, stress, toward).I / effective_section(p, 1.0, toward).I for toward in (1j, -1j))


@lru_cache(maxsize=4096)
def effective_section(p: Profile, fy: float, toward: complex = 0, iterations: int = ITERATIONS) -> Effective:
    """In bending that compresses the side `toward`, a direction y + iz; or with 0, in uniform compression.

    Flanges take their ψ from the gross section, and the web from the effective flanges: 5.5.2(3).
    """
    plates = gross_plates(p)
    stress = _stress(toward, gross_centroid(p))
    plates = [plate if flat in p.flats.web else _plate(p, flat, stress, fy) for flat, plate in enumerate(plates)]
    stiffeners = edge_stiffeners(p, plates, stress)
    for _ in range(iterations):
        for stiffener in stiffeners:
            (flange, end), (lip, _), _ = stiffener.parts
            plate, relieved = plates[flange], _plate(p, flange, stress, stiffener.chi(fy) * fy)
            plates[flange] = plate._replace(second=relieved.second) if end else plate._replace(first=relieved.first)
            plates[lip] = _plate(p, lip, stress, stiffener.chi(fy) * fy)
        stiffeners = edge_stiffeners(p, plates, stress)
    in_web = _stress(toward, centroid(_thinned(plates, stiffeners, stress, fy)))
    plates = [_plate(p, flat, in_web, fy) if flat in p.flats.web else plate for flat, plate in enumerate(plates)]
    stiffeners = _coupled(stiffeners, web_stiffeners(p, plates, in_web), plates, in_web)
    strips = _thinned(plates, stiffeners, in_web, fy)
    centre, direction = centroid(strips), toward or 1j
    reach = [((point - centre) / direction).real for point in p.points]
    A, I = area(strips) * (1 - p.rounding), inertia(strips, direction) * (1 - 2 * p.rounding)
    return Effective(tuple(plates), tuple(stiffeners), A, centre, I, max(reach), -min(reach))
