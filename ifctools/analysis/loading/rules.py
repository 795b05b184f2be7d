"""The [[cases]] and [[loads]] of the project file."""

from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np
import shapely

from checks.core.arrays import Floats
from ifctools.analysis.loading.climate import climate_basis, peak_pressure, snow_load
from ifctools.analysis.loading.footbridge import add_footbridge
from ifctools.analysis.loading.load_set import KN_PER_M2, LoadSet
from ifctools.analysis.loading.tributary import Carriers, Share, Surface
from ifctools.errors import InputError
from ifctools.forces.combining.combinations import declared_cases
from ifctools.model.analytical.frame import ORIGIN, LoadCase
from ifctools.model.analytical.notes import some_names
from ifctools.project.analysis import LoadRule
from ifctools.structure.modelling.places import M, Places

KN, KNM = 1e3, 1e6
ALIASES = {"down": "-z", "up": "+z"}


def gather_loads(places: Places) -> LoadSet:
    """The frame's own loads and those of the project file."""
    project, frame = places.project, places.skeleton.frame
    loads = LoadSet(places, list(frame.cases), list(frame.loads))
    if project.footbridge:
        add_footbridge(loads, project.footbridge)
    known = {case.name.casefold() for case in loads.cases}
    loads.cases += [LoadCase(rule.name) for rule in project.cases if rule.name.casefold() not in known]
    loads.cases = list(declared_cases(loads.cases, project))
    for number, rule in enumerate(project.loads, 1):
        _Rule(loads, rule, f"[[loads]] {number}").apply()
    places.remarks.basis += climate_basis(project.snow, project.wind)
    return loads


@dataclass(frozen=True)
class _Rule:
    loads: LoadSet
    rule: LoadRule
    name: str

    def apply(self) -> None:
        rule, places, case = self.rule, self.loads.places, self._case()
        if rule.concentrated:
            return self._concentrated(case)
        members = places.selected(rule.select or "", self.name)
        if rule.line_kN_per_m is None and rule.wind_cf is None and rule.width_m is None:
            return self._by_tributary_width(case, members)
        for member in members:
            low, high = places.skeleton.extent(member)
            low = low if rule.from_m is None else places.along(member, rule.from_m, self.name)
            high = high if rule.to_m is None else places.along(member, rule.to_m, self.name)
            if high <= low:
                name = places.model.members[member].name
                raise self._error(f"from_m and to_m leave nothing of {name}", "Give distances from its start, in m")
            self.loads.line(case, Share(member, low, high, *self._intensity(member)), self._direction(member))
        return None

    def _error(self, cause: str, remedy: str) -> InputError:
        return InputError(self.loads.places.project.path, cause, remedy, self.name)

    def _case(self) -> str:
        names = [case.name for case in self.loads.cases]
        for name in sorted(names, key=lambda name: name != self.rule.case):
            if name.casefold() == self.rule.case.casefold():
                return name
        near = "".join(f"Did you mean {name!r}? " for name in get_close_matches(self.rule.case, names, n=1))
        raise self._error(f"there is no load case {self.rule.case!r}", f"{near}Declare it in [[cases]] with its action")

    def _direction(self, member: int) -> Floats:
        direction, lines = ALIASES.get(self.rule.direction, self.rule.direction), self.loads.places.lines
        if direction.startswith("local"):
            return getattr(lines, direction[-1])[member]
        return np.eye(3)["xyz".index(direction[1])] * (1 if direction[0] == "+" else -1)

    def _concentrated(self, case: str) -> None:
        rule = self.rule
        for member, x in self.loads.places.of(rule, self.name):
            direction = self._direction(member)
            force = direction * (rule.point_kN or 0.0) * KN
            self.loads.point(case, member, x, force, direction * rule.moment_kNm * KNM if rule.moment_kNm else ORIGIN)

    @property
    def _projected(self) -> bool:
        return self.rule.projected or self.rule.snow_mu is not None

    def _pressure(self) -> float:
        rule, project = self.rule, self.loads.places.project
        if rule.area_kN_per_m2 is not None:
            return rule.area_kN_per_m2 * KN_PER_M2
        if rule.snow_mu is not None:
            if project.snow is None:
                raise self._error("snow_mu needs the ground load", "Add a [snow] table with sk_kN_per_m2")
            return snow_load(project.snow, rule.snow_mu)
        if project.wind is None:
            raise self._error("a wind coefficient needs the peak pressure", "Add a [wind] table")
        return peak_pressure(project.wind) * (rule.wind_cf or rule.wind_cp or 0.0)

    def _intensity(self, member: int) -> tuple[float, float]:
        """At both ends of the load, per mm of the member's true length."""
        rule, lines, direction = self.rule, self.loads.places.lines, self._direction(member)
        if rule.wind_cf is not None:
            section = self.loads.places.model.members[member].section
            seen = 0.0
            if section:
                seen = abs(lines.y[member] @ direction) * section.h + abs(lines.z[member] @ direction) * section.b
            return (self._pressure() * seen,) * 2
        scale = float(np.linalg.norm(np.cross(lines.x[member], direction))) if self._projected else 1.0
        if rule.width_m is not None:
            scale *= self._pressure() * M
        first, second = rule.width_m or rule.line_kN_per_m or (0.0, 0.0)
        return first * scale, second * scale

    def _by_tributary_width(self, case: str, members: list[int]) -> None:
        if not members:
            return
        places, pressure = self.loads.places, self._pressure()
        directions = {member: self._direction(member) for member in members}
        normal = int(np.argmax(np.abs(list(directions.values())).sum(axis=0)))
        outline, shares = self._outline(), []
        for level in self.loads.carriers(members, normal).levels():
            found, lost = Surface(level, self._members_direction(level, normal)).spread(outline, self._projected)
            self.loads.report_lost(lost, outline.area if outline else 0.0, self.name)
            if not found:
                names = some_names(places.model.members[i].name for i in level.members)
                remedy = "Select the members either side too, or give width_m, or an outline_m that covers them"
                raise self._error(f"no loaded area can be found for {names}", remedy)
            shares += found
        for share in shares:
            self.loads.line(case, share, directions[share.member] * pressure)
        carrying = [places.model.members[i].id for i in dict.fromkeys(share.member for share in shares)]
        places.remarks.assume(carrying, "area loads reach it by tributary width, from a surface that spans one way")

    def _outline(self) -> shapely.Polygon | None:
        if self.rule.outline_m is None:
            return None
        outline = shapely.Polygon(np.multiply(self.rule.outline_m, M))
        if not outline.is_valid or not outline.area:
            raise self._error("outline_m crosses itself or has no area", "List its corners in order")
        return outline

    def _members_direction(self, level: Carriers, normal: int) -> Floats:
        in_surface = "xyz".replace("xyz"[normal], "")
        if self.rule.span is not None:
            if self.rule.span not in in_surface:
                raise self._error(
                    "the surface cannot span along its load", f"Give span as one of {', '.join(in_surface)}"
                )
            direction = np.eye(2)[1 - in_surface.index(self.rule.span)]
        else:
            direction = level.main_direction()
        aligned = level.aligned(direction)
        if not aligned.any():
            raise self._error("no selected member runs across the span", "Select those that carry the surface")
        if self.rule.span is None and not aligned[np.linalg.norm(level.runs, axis=1) > 100].all():
            remedy = f'Give span = "{in_surface[0]}" or "{in_surface[1]}", or select only the members that carry it'
            raise self._error("the selected members run both ways, so the span of the surface is unknown", remedy)
        return direction
