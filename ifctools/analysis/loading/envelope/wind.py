"""The wind on the walls and the roof of a building, from each side: EN 1991-1-4 7.2, 7.4 and 7.5."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.en1991 import pressures
from checks.en1991.pressures import Coefficient, Table, Zone, external
from ifctools.analysis.loading.envelope.faces import Face
from ifctools.analysis.loading.envelope.shape import SIDES, NotCovered, Shape, Side
from ifctools.analysis.loading.load_set import LoadSet
from ifctools.analysis.loading.tributary import OVERHANG, Share
from ifctools.model.analytical.frame import LoadCase

FAR = 1e7  # mm
LEEWARD = "I", "J"


class _Patch(NamedTuple):
    """A zone of a face. `cpe` has the value with more suction, and that with more pressure."""

    face: Face
    shares: list[Share]
    lost: float
    cpe: tuple[Coefficient, Coefficient]
    leeward: bool = False
    inside: bool = True  # the internal pressure acts on it


def require_covered(shape: Shape, h: float) -> None:
    pitches = [slope.pitch for slope in shape.slopes]
    flat, plan = _is_flat(shape), shape.box[:, :2]
    own = shape.columns[:, :2] if len(shape.columns) else plan
    overhang = np.abs([own.min(axis=0), own.max(axis=0)] - plan).max()
    simple = len(pitches) == 1 or (len(pitches) == 2 and pitches[0] * pitches[1] < 0)
    steepest = -pressures.DEEPEST_TROUGH if pitches[0] < pitches[-1] else pressures.STEEPEST
    faults = {
        "it is not enclosed": shape.stated.enclosed is False,
        "its roof has a step": shape.steps,
        "its roof has several spans, or is curved": not (flat or simple),
        "its roof is too steep": max(map(abs, pitches)) > steepest,
        "it has a parapet around a pitched roof": not flat and any(shape.parapets.values()),
        "its roof reaches more than 1 m past its columns": overhang > OVERHANG,
        "it is more than five times as high as it is deep": h > pressures.SLENDEREST * np.ptp(plan, axis=0).min(),
    }
    if found := [text for text, fault in faults.items() if fault]:
        raise NotCovered(found[0])


def _is_flat(shape: Shape) -> bool:
    return all(abs(slope.pitch) < pressures.FLAT for slope in shape.slopes)


def add_wind(loads: LoadSet, shape: Shape, qp: float, h: float) -> None:
    """The cases of all four directions. A member's cpe is that of the whole area that it carries."""
    areas: Counter[int] = Counter()
    for face in (*shape.roofs, *shape.walls.values()):
        for share in face.panel.spread(face.region)[0]:
            areas[share.member] += round(share.area)
    for side in SIDES:
        _Direction(shape, side, h).add(loads, qp, areas)


@dataclass(frozen=True)
class _Direction:
    shape: Shape
    windward: Side
    h: float

    @property
    def axis(self) -> int:
        return self.windward[0]

    @property
    def sense(self) -> int:
        return 1 - 2 * self.windward[1]

    @property
    def b(self) -> float:
        return float(np.ptp(self.shape.box[:, 1 - self.axis]))

    @property
    def d(self) -> float:
        return float(np.ptp(self.shape.box[:, self.axis]))

    @property
    def sides(self) -> list[Face]:
        return [face for side, face in self.shape.walls.items() if side[0] != self.axis]

    def add(self, loads: LoadSet, qp: float, areas: Counter[int]) -> None:
        patches, shape = [*self._roof(), *self._walls(), *self._parapets()], self.shape
        choices = [{p.cpe[0] != p.cpe[1] for p in patches if p.leeward == lee} | {False} for lee in (False, True)]
        for high, cpi in product(product(*map(sorted, choices)), shape.stated.cpi or pressures.INTERNAL):
            signs = "/".join(("suction", "pressure")[own] for own, both in zip(high, choices, strict=True) if any(both))
            case = ", ".join(filter(None, (f"wind {shape.towards(self.axis, self.sense)}", signs, f"cpi {cpi:+g}")))
            loads.cases.append(LoadCase(case, "wind", group="wind"))
            for face, shares, lost, cpe, leeward, inside in patches:
                inward, own = -qp * face.plane.normal @ shape.axes, cpe[high[leeward]]
                for share in shares:
                    loads.line(case, share, inward * (own.on(areas[share.member]) - cpi * inside))
                loads.uncarried(case, lost, face.region.area, qp * (own.cpe10 - cpi * inside))
            loads.surface(case, self._rubbed, qp * shape.stated.cfr * self.sense * shape.axes[self.axis])

    def _along(self, zone: Zone) -> Floats:
        edge = self.shape.box[self.windward[1], self.axis]
        return np.sort(edge + self.sense * np.array([zone.near, zone.far]))

    def _on_roof(self, face: Face, zone: Zone) -> shapely.Geometry:
        corners, falling = np.empty((2, 2)), int(self.axis == 1 and self.shape.slopes[0].pitch < 0)
        corners[:, self.axis] = self._along(zone)
        across = (1 - 2 * falling) * np.array([zone.left, zone.right])
        corners[:, 1 - self.axis] = np.sort(self.shape.box[falling, 1 - self.axis] + across)
        return face.region & face.plane.from_plan(shapely.box(*corners.ravel()))

    def _on_side(self, region: shapely.Geometry, zone: Zone) -> shapely.Geometry:
        low, high = self._along(zone)
        return region & shapely.box(low, -FAR, high, FAR)

    def _table(self) -> Table:
        slopes = self.shape.slopes
        if _is_flat(self.shape):
            return "flat_parapets" if self._parapet >= pressures.LOWEST_PARAPET else "flat_sharp_eaves"
        if len(slopes) == 2:
            return "duopitch_90" if self.axis else "duopitch_0"
        return "monopitch_90" if self.axis else "monopitch_0" if slopes[0].pitch * self.sense > 0 else "monopitch_180"

    @property
    def _parapet(self) -> float:
        """hp/h, of the lowest side."""
        hp = min(self.shape.parapets.values())
        return hp / (self.h - hp)

    def _roof(self) -> Iterator[_Patch]:
        shape, table = self.shape, self._table()
        ridge = abs(shape.slopes[0].u2 - shape.box[self.windward[1], 0]) if table == "duopitch_0" else math.inf
        trough = len(shape.slopes) == 2 and shape.slopes[0].pitch < shape.slopes[1].pitch
        zones = pressures.roof_zones(table, self.b, self.d, self.h, ridge)
        for (slope, face), zone in product(zip(shape.slopes, shape.roofs, strict=True), zones):
            row = self._parapet if _is_flat(shape) else math.copysign(slope.pitch, -1 if trough else 1)
            if (region := self._on_roof(face, zone)).area > 1:
                cpe = external(table, zone.name, row), external(table, zone.name, row, pressure=True)
                yield _Patch(face, *face.panel.spread(region), cpe, zone.name in LEEWARD)

    def _wall(self, face: Face, region: shapely.Geometry, zone: str, inside: bool = True) -> _Patch:
        cpe = external("walls", zone, self.h / self.d)
        return _Patch(face, *face.panel.spread(region), (cpe, cpe), inside=inside)

    def _walls(self) -> Iterator[_Patch]:
        for side, face in self.shape.walls.items():
            if side[0] == self.axis:
                yield self._wall(face, face.region, "D" if side == self.windward else "E")
                continue
            for zone in pressures.side_zones(self.b, self.d, self.h):
                yield self._wall(face, self._on_side(face.region, zone), zone.name)
                yield self._wall(face, self._on_side(self._strip(side), zone), zone.name, inside=False)

    def _strip(self, side: Side) -> shapely.Geometry:
        """The parapet of a wall."""
        region, hp = self.shape.walls[side].region, self.shape.parapets[side]
        return shapely.transform(region, lambda points: np.add(points, (0, hp))) - region

    def _parapets(self) -> Iterator[_Patch]:
        """Those across the wind are free-standing walls, and both are pushed with it."""
        for side, face in self.shape.walls.items():
            if side[0] == self.axis and (hp := self.shape.parapets[side]):
                rest, (left, _, right, _) = self._strip(side), face.region.bounds
                for heights, net in pressures.PARAPET:
                    reach = min(heights * hp, FAR)
                    ends = shapely.box(left, -FAR, left + reach, FAR) | shapely.box(right - reach, -FAR, right, FAR)
                    cp = Coefficient(*[net if side == self.windward else -net] * 2)
                    yield _Patch(face, *face.panel.spread(rest & ends), (cp, cp), inside=False)
                    rest = rest - ends

    @cached_property
    def _rubbed(self) -> list[Share]:
        """The area on which friction acts."""
        roofs, across = self.shape.roofs, [face for side, face in self.shape.walls.items() if side[0] == self.axis]
        parallel = sum(face.region.area for face in (*roofs, *self.sides))
        perpendicular = sum(face.region.area for face in across) or 2 * self.b * self.h
        zone = Zone("", pressures.friction_from(self.b, self.h, parallel, perpendicular), self.d, 0, self.b)
        if zone.near >= zone.far:
            return []
        regions = [(face, self._on_roof(face, zone)) for face in roofs]
        regions += [(face, self._on_side(face.region, zone)) for face in self.sides]
        return [share for face, region in regions for share in face.panel.spread(region)[0]]
