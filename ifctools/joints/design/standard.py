"""The standard sizes that all details are made of, and the choice among them where a rule has made none."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from checks.core.questions import Value
from checks.en1993_1_8 import welds
from ifctools.joints.design.seat import Seat

Values = dict[str, Value]

CLEARANCE = 10.0  # mm between parts that are erected past each other
_PLATES = (6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60)  # mm
_LEAST_THROAT, _MOST_THROAT = 4, 12  # mm
_WELD_FACTOR = 1.25  # γM2. It only sizes the first guess, which is then checked with the annex
_BOLT_VOLUME = 12  # times d³, with its nut and washers


class Candidate(NamedTuple):
    volume: float  # of its steel, in mm³
    values: Values


class Bolting(NamedTuple):
    """The usual distances in a row of bolts."""

    d: float

    @property
    def edge(self) -> float:
        return up(2 * self.d - 4)

    @property
    def pitch(self) -> float:
        return up(3.5 * self.d - 4, 10) if self.d > 16 else up(3 * self.d + 2)

    def volume(self, count: int) -> float:
        return count * _BOLT_VOLUME * self.d**3


def up(value: float, step: int = 5) -> int:
    return step * math.ceil(value / step - 1e-6)


def plate(least: float) -> float:
    """The thinnest of the standard plates that is as thick."""
    return next((t for t in _PLATES if t >= least), _PLATES[-1])


def choices(seat: Seat, key: str, usual: Iterable[float]) -> tuple[float, ...]:
    stated = getattr(seat.given, key)
    return tuple(dict.fromkeys(usual)) if stated is None else (stated,)


def chosen(seat: Seat, key: str, usual: float) -> float:
    return choices(seat, key, [usual])[0]


def bolts(seat: Seat, diameters: Iterable[float]) -> list[Bolting]:
    return [Bolting(d) for d in choices(seat, "bolt_diameter_mm", diameters)]


def matching_throat(seat: Seat, t: float, fillets: int = 2) -> int:
    """Of fillets that are as strong as a wall of the member's grade."""
    grade = seat.grade
    strength = welds.transverse_strength(grade.fu, grade.beta_w, _WELD_FACTOR)
    return max(up(welds.full_strength_throat(t, grade.fy, 1.0, strength, fillets), 1), _LEAST_THROAT)


def member_welds(seat: Seat) -> Values:
    """Round the member's end, as strong as its walls."""
    s = seat.member
    web, flange = (matching_throat(seat, t, 1 if s.shape in ("RHS", "CHS") else 2) for t in (s.tw, s.tf))
    if max(web, flange) > _MOST_THROAT:
        return {"weld": "butt"}
    return {"throat_mm": web, "flange_throat_mm": flange} if flange != web else {"throat_mm": web}


def plate_values(t: float, width: float, height: float, bolt: Bolting, rows: Sequence[float]) -> Values:
    sizes = {"plate_thickness_mm": t, "plate_width_mm": width, "plate_height_mm": height}
    return {**sizes, "bolt_diameter_mm": bolt.d, "rows_mm": tuple(rows)}
