"""A folded section as the calculation sees it, and the limits of 3.2.4, 5.1 and 5.2."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from checks.sections.geometry.folded import Flats, flats_of, overall_sizes
from checks.sections.section import Section
from checks.steel import E

ZINC = 0.04  # mm of Z275, 3.2.4(3)
THICKEST_COATED = 4.0  # mm
_SHORTEST_LIP, _LONGEST_LIP = 0.2, 0.6  # c/b, eq. (5.2a)
_ROUNDING = 0.005


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """`points` are y + iz of the mid-line, without lips that are too short to count and without second folds.

    `t` is the core thickness. `rounding` is δ of eq. (5.1d), or 0 where 5.1(3) lets the corners count as sharp.
    """

    points: tuple[complex, ...]
    flats: Flats
    t: float
    r: float
    rounding: float

    def width(self, flat: int) -> float:
        return abs(self.points[flat + 1] - self.points[flat])

    def lip(self, flange: int) -> int | None:
        lip = flange - 1 if flange == self.flats.bottom else flange + 1
        return lip if 0 <= lip < self.flats.total else None

    @property
    def flanges(self) -> tuple[int, int]:
        return self.flats.bottom, self.flats.top

    @property
    def hw(self) -> float:
        """Between the mid-lines of the flanges."""
        return (self.points[self.flats.top] - self.points[self.flats.bottom]).imag

    @property
    def developed(self) -> float:
        """The height of the web along its flats."""
        return sum(map(self.width, self.flats.web))

    def lip_ratio(self, flange: int) -> float:
        """c/b from overall sizes, with c square to the flange."""
        if (lip := self.lip(flange)) is None:
            return 0.0
        return (abs((self.points[lip + 1] - self.points[lip]).imag) + self.t / 2) / (self.width(flange) + self.t)


def core_thickness(nominal: float) -> float:
    return nominal - ZINC if nominal <= THICKEST_COATED else nominal


@lru_cache(maxsize=4096)
def profile_of(section: Section) -> Profile:
    flats = flats_of(section.midline)
    if flats is None:
        raise ValueError(f"{section.name} is not folded from a sheet")
    points, r = tuple(complex(*point) for point in section.midline), section.r
    drawn = Profile(points, flats, section.tw, r, 0.0)
    below, above = (int(drawn.lip_ratio(flange) > _SHORTEST_LIP - _ROUNDING) for flange in drawn.flanges)
    points, top = points[flats.bottom - below : flats.top + above + 2], flats.top - flats.bottom + below
    t, steps = core_thickness(section.tw), [b - a for a, b in pairwise(points)]
    turned = sum(abs(math.atan2((b / a).imag, (b / a).real)) for a, b in pairwise(steps))
    sharp = r <= 5 * t and r <= 0.1 * min(map(drawn.width, drawn.flanges))
    rounding = 0.0 if sharp else 0.43 * r * turned / (math.pi / 2) / sum(map(abs, steps))
    return Profile(points, Flats(below, top, len(steps)), t, r, rounding)


def limits_exceeded(section: Section, fy: float) -> Iterator[str]:
    """Those beyond which the standard asks for tests."""
    p = profile_of(section)
    h, top, bottom, _ = overall_sizes(section.midline, section.tw, flats_of(section.midline) or p.flats)
    limits = [("the core thickness in mm", p.t, 15.0), ("h/t", h / p.t, 500.0), ("r/t", p.r / p.t, 0.04 * E / fy)]
    if p.t < 0.45:
        yield "the core is thinner than 0.45 mm"
    for flange, b in zip(p.flanges, (bottom, top), strict=True):
        lip = p.lip(flange)
        limits.append(("b/t", b / p.t, 50.0 if lip is None else 60.0))
        if lip is not None:
            limits += [("c/t", p.width(lip) / p.t, 50.0), ("c/b", p.lip_ratio(flange), _LONGEST_LIP)]
            if abs((p.points[lip + 1] - p.points[lip]).imag) < (math.sqrt(0.5) - _ROUNDING) * p.width(lip):
                yield "a lip is folded by less than 45°"
    for name, value, limit in limits:
        if value > limit + _ROUNDING:
            yield f"{name} is {value:.3g}, above {limit:.3g}"
