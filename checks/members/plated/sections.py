"""What the plate rules need to know about one member's section and steel, found once for all that share them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from checks.core.arrays import Ints
from checks.en1993_1_5.effective_section import BentSection, Lag, bent_section
from checks.en1993_1_5.elements import Element, PlateLayout, plate_layout
from checks.en1993_1_5.plate_buckling import epsilon
from checks.en1993_1_5.properties import buckled_in_bending
from checks.en1993_1_5.shear_lag import Option, Zones, orthotropy
from checks.members.inputs import MemberData
from checks.members.plated.diagram import starts_of
from checks.sections.section import Section

WIDEST_MILL_SECTION = 600.0  # mm; up to this, rolled sections and tubes have no shear lag, EN 1993-1-1 5.2.1(5)


@dataclass(frozen=True, slots=True, eq=False)
class PlatedSection:
    """`widest` is the flange element with the largest α0 b0, which is `lag_width`, or 0 if shear lag is neglected.

    A `plain` section has equal flanges of equal elements that do not buckle, so that shear lag has a closed form.
    """

    layout: PlateLayout
    fy: float
    stiffeners: tuple[float, float]  # their area on the +z and on the -z flange
    widest: Element
    lag_width: float
    plain: bool

    @property
    def eps(self) -> float:
        return epsilon(self.fy)

    def stiffened(self, sign: int) -> bool:
        """Whether the flange that a moment of this sign compresses has longitudinal stiffeners."""
        return self.stiffeners[sign < 0] > 0

    def lag(self, zones: Zones, option: Option) -> Lag:
        return Lag(zones, option, *self.stiffeners)

    def bent(self, sign: int, zones: Zones, option: Option, *, buckling: bool = True) -> BentSection:
        eps, stiffened = (self.eps, self.stiffened(sign)) if buckling else (None, False)
        return bent_section(self.layout, eps, "y", sign, self.lag(zones, option), stiffened=stiffened)


def plated_section(member: MemberData) -> PlatedSection | None:
    """None for a section without flanges and webs."""
    return _plated_section(member.section, member.fy, member.stiffener_area_top, member.stiffener_area_bottom)


@lru_cache(maxsize=16384)
def _plated_section(section: Section, fy: float, top: float, bottom: float) -> PlatedSection | None:
    layout = None if section.shape == "angle" else plate_layout(section)
    if layout is None:
        return None
    areas = {side: layout.stiffener_area(side, given) for side, given in ((True, top), (False, bottom))}
    alpha0 = {side: float(orthotropy(area, layout.flange_area(side))) if area else 1.0 for side, area in areas.items()}
    widest = max(layout.flanges, key=lambda flange: alpha0[flange.level > 0] * flange.b0)
    alike = len({(round(f.b0, 3), round(abs(f.level), 3), f.t, f.internal) for f in layout.flanges}) == 1
    balanced = abs(sum(f.level * f.width for f in layout.flanges)) < 1.0
    plain = alike and balanced and not any(areas.values()) and not buckled_in_bending(layout, epsilon(fy), "y", 1)
    lags = section.forming == "welded" or section.b > WIDEST_MILL_SECTION or any(areas.values())
    lag_width = alpha0[widest.level > 0] * widest.b0 if lags else 0.0
    return PlatedSection(layout, fy, (areas[True], areas[False]), widest, lag_width, plain)


@dataclass(frozen=True, slots=True)
class Sections:
    """The distinct plated sections of some members. `of_member` indexes them, and is -1 for any other section."""

    distinct: Sequence[PlatedSection]
    of_member: Ints

    @staticmethod
    def of(members: Sequence[MemberData]) -> "Sections":
        plated = [plated_section(member) for member in members]
        numbers = {section: number for number, section in enumerate(dict.fromkeys(filter(None, plated)))}
        return Sections(list(numbers), np.array([numbers[p] if p else -1 for p in plated], dtype=np.int64))

    def __getitem__(self, member: int) -> PlatedSection:
        return self.distinct[self.of_member[member]]

    def by_member(self, values: Sequence[float]) -> np.ndarray:
        """One value for each distinct section, as one for each member; 0 where the section is not plated."""
        return np.array([*values, 0.0])[self.of_member]

    def batches(self, member: Ints, positive: np.ndarray) -> Iterator[tuple[PlatedSection, int, Ints]]:
        """Rows that share a section and a sign of moment: the section, the sign and their places in `member`."""
        if not len(member):
            return
        key = 2 * self.of_member[member] + positive
        order = np.argsort(key, kind="stable")
        for batch in np.split(order, starts_of(key[order])[1:]):
            yield self.distinct[key[batch[0]] // 2], 1 if positive[batch[0]] else -1, batch
