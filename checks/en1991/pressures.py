"""Wind on a building of rectangular plan, EN 1991-1-4:2005 7.2: its zones and their pressure coefficients.

b is the width across the wind, d the depth along it and h the height. Pressure towards a surface is positive.
"""

import math
import tomllib
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

import numpy as np

Table = Literal[
    "walls", "flat_sharp_eaves", "flat_parapets", "monopitch_0", "monopitch_180", "monopitch_90", "duopitch_0",
    "duopitch_90",
]  # fmt: skip

FLAT = 5.0  # degrees, 7.2.3(1)
STEEPEST = 75.0
DEEPEST_TROUGH = -45.0
SLENDEREST = 5.0  # h/d, Table 7.1
LOWEST_PARAPET = 0.025  # hp/h, Table 7.2
LOW_BUILDING = 15e3  # below it cs cd = 1, 6.2(1)
INTERNAL = 0.2, -0.3  # cpi without a dominant opening, 7.2.9(6) note 2
PARAPET = (0.3, 2.1), (2.0, 1.8), (4.0, 1.4), (math.inf, 1.2)  # up to so many heights from an end: cp,net, Table 7.9


class Zone(NamedTuple):
    """From `near` to `far` behind the windward edge, and from `left` to `right` across the wind."""

    name: str
    near: float
    far: float
    left: float
    right: float


class Coefficient(NamedTuple):
    cpe10: float
    cpe1: float

    def on(self, area: float) -> float:
        """For a loaded area in mm², Figure 7.2."""
        return self.cpe1 - (self.cpe1 - self.cpe10) * math.log10(min(max(area / 1e6, 1.0), 10.0))


@cache
def _tables() -> dict[str, dict[str, dict[str, list[list[float]]]]]:
    return tomllib.loads((files("checks") / "data" / "wind_pressures.toml").read_text(encoding="utf-8"))


def external(table: Table, zone: str, row: float, pressure: bool = False) -> Coefficient:
    """`row` is h/d, hp/h or the pitch. Of two values, `pressure` picks the higher. Troughs have rows of their own."""
    rows = {float(key): cells[zone][-pressure] for key, cells in _tables()[table].items()}
    keys = sorted(key for key in rows if (key < 0) == (row < 0))
    return Coefficient(*(float(np.interp(row, keys, [rows[key][i] for key in keys])) for i in (0, 1)))


def scale(b: float, h: float) -> float:
    """e, Figure 7.5."""
    return min(b, 2 * h)


def side_zones(b: float, d: float, h: float) -> list[Zone]:
    """Of the walls along the wind, Figure 7.5."""
    e = scale(b, h)
    return _within(d, [Zone("A", 0, e / 5, 0, b), Zone("B", e / 5, e, 0, b), Zone("C", e, d, 0, b)])


def roof_zones(table: Table, b: float, d: float, h: float, ridge: float = math.inf) -> list[Zone]:
    """Figures 7.6 to 7.8. `ridge` is its distance from the windward edge. A monopitch roof is low on the left."""
    e = scale(b, h)
    left, right = ("F_low", "F_up") if table == "monopitch_90" else ("F", "F")
    edge = [
        Zone(left, 0, e / 10, 0, e / 4),
        Zone("G", 0, e / 10, e / 4, b - e / 4),
        Zone(right, 0, e / 10, b - e / 4, b),
    ]
    if table not in ("monopitch_0", "monopitch_180", "duopitch_0"):
        return _within(d, [*edge, Zone("H", e / 10, e / 2, 0, b), Zone("I", e / 2, d, 0, b)])
    leeward = [Zone("J", ridge, ridge + e / 10, 0, b), Zone("I", ridge + e / 10, d, 0, b)]
    return _within(min(ridge, d), [*edge, Zone("H", e / 10, d, 0, b)]) + _within(d, leeward)


def _within(depth: float, zones: list[Zone]) -> list[Zone]:
    return [zone._replace(far=min(zone.far, depth)) for zone in zones if zone.near < min(zone.far, depth)]


def dominant_internal(cpe: float, ratio: float) -> float:
    """cpi where one face has `ratio` times the openings of all others, from 2 up: 7.2.9 eqs. (7.1) and (7.2)."""
    return float(np.interp(ratio, (2, 3), (0.75, 0.9))) * cpe


def friction_from(b: float, h: float, parallel: float, perpendicular: float) -> float:
    """How far behind the windward edge friction acts, from the areas along and across the wind: 5.3(4), 7.5(3)."""
    return min(2 * b, 4 * h) if parallel > 4 * perpendicular else math.inf
