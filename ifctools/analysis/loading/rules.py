"""The [[cases]] and [[loads]] of the project file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

import numpy as np
import shapely

from checks.annex import Annex
from checks.core.arrays import Bools, Floats
from ifctools.analysis.loading.climate import climate_basis, peak_pressure, snow_load
from ifctools.analysis.loading.envelope.cases import Envelope
from ifctools.analysis.loading.floors import STANDING, Floors
from ifctools.analysis.loading.footbridge import add_footbridge
from ifctools.analysis.loading.load_set import KN_PER_M2, LoadSet
from ifctools.analysis.loading.panels import BOTH_WAYS, Panel, Plane
from ifctools.analysis.loading.surfaces import enclosed, is_flight, surfaces
from ifctools.analysis.loading.tributary import Carriers, Share, Surface
from ifctools.analysis.loading.weights import Weights
from ifctools.errors import InputError
from ifctools.forces.combining.combinations import declared_cases
from ifctools.model.analytical.frame import ORIGIN, LoadCase
from ifctools.model.analytical.notes import some_names
from ifctools.model.building import BuildingElement
from ifctools.model.elements import CleatPart, Part
from ifctools.model.selection import matches_nothing, select
from ifctools.project.analysis import LoadRule
from ifctools.project.members import MemberRule
from ifctools.structure.modelling.places import M, Places

KN, KNM = 1e3, 1e6
TILTED = 0.25  # the sine of the angle by which a member on a slope, or the slope itself, is out of level
ALIASES = {"down": "-z", "up": "+z"}


def gather_loads(places: Places, rules: Mapping[str, MemberRule], annex: Annex) -> LoadSet:
    """The frame's own loads, those of the project file, and the weight of the building. `rules` are by element id."""
    project, frame = places.project, places.skeleton.frame
    loads = LoadSet(places, list(frame.cases), list(frame.loads))
    if project.footbridge:
        add_footbridge(loads, project.footbridge)
    known = {case.name.casefold() for case in loads.cases}
    loads.cases += [LoadCase(rule.name) for rule in project.cases if rule.name.casefold() not in known]
    loads.cases = list(declared_cases(loads.cases, project))
    envelope = Envelope(loads, annex.code)
    envelope.add()
    floors, on_slabs = Floors(loads, rules), set()
    for number, rule in enumerate(project.loads, 1):
        loads.rule = f"[[loads]] {number}"
        own = _Rule(loads, floors, rule, loads.rule)
        own.apply()
        if own.slabs:
            on_slabs.add(own.name)
    loads.only_weight = not (loads.loads or project.loads)
    if floors.pieces:
        Weights(floors, on_slabs).add()
    envelope.ask_for_the_roof({i for floor in floors.all for i in floor.steel})
    loads.doubts += floors.doubts()
    places.remarks.basis += climate_basis(project.snow, envelope.wind)
    return loads


@dataclass(frozen=True)
class _Rule:
    loads: LoadSet
    floors: Floors
    rule: LoadRule
    name: str

    @cached_property
    def _picked(self) -> frozenset[str]:
        places = self.loads.places
        return select(places.model, self.rule.select, places.project, self.name) if self.rule.select else frozenset()

    @cached_property
    def _members(self) -> list[int]:
        index = self.loads.places.model.index
        return [i for i in sorted(index[key] for key in self._picked if key in index) if self.loads.holds(i)]

    @cached_property
    def slabs(self) -> list[str]:
        """Those that take the load. Where members under a slab are selected too, they take it in its place."""
        if not self.rule.on_surface:
            return []
        members = set(self._members)
        under = {key: self.floors.under(key) for key in sorted(self._picked)}
        return [key for key, own in under.items() if own and all(members.isdisjoint(f.steel) for f, _, _ in own)]

    def apply(self) -> None:
        rule, places, case, members = self.rule, self.loads.places, self._case(), self._members
        self._note_what_takes_no_load(case)
        if rule.concentrated:
            return self._concentrated(case) if members or rule.select is None else None
        if rule.on_surface:
            self._on_slabs(case)
            return self._by_tributary_width(case, members)
        for member in members:
            low, high = places.skeleton.extent(member)
            low = low if rule.from_m is None else places.along(member, rule.from_m, self.name)
            high = high if rule.to_m is None else places.along(member, rule.to_m, self.name)
            if high <= low and places.model.members[member].length_of:
                continue
            if high <= low:
                name = places.model.members[member].name
                raise self._error(f"from_m and to_m leave nothing of {name}", "Give distances from its start, in m")
            self.loads.line(case, Share(member, low, high, *self._intensity(member)), self._direction(member))
        return None

    def _unable(self) -> list[str]:
        """The names of what is selected, and can take no load. A surface lies on members, whatever parts they have."""
        model, rule, picked = self.loads.places.model, self.rule, self._picked
        members = [model.members[i] for i in sorted(map(model.index.__getitem__, picked & model.index.keys()))]
        names = [member.name for member in members if not self.loads.holds(model.index[member.id])]
        if rule.on_surface:
            picked -= {element.id for element in model.building if self._members or self._passes_on(element)}
        else:
            loadable = Part if rule.concentrated else CleatPart
            names += [part.name for part in model.parts if part.id in picked and isinstance(part, loadable)]
        return names + [one.name or one.id for one in model.skipped if one.id in picked]

    def _passes_on(self, element: BuildingElement) -> bool:
        """Whether all of a pressure on it is followed to the steel, or has nothing to do with that."""
        if element.kind not in ("slab", "sheeting") or self.floors.rule_of(element).skip:
            return False
        if element.kind == "sheeting" or element.id not in self._picked:
            return True
        return not any(map(self.floors.rests_on_columns, element.blocks))

    def _note_what_takes_no_load(self, case: str) -> None:
        rule = self.rule
        if rule.select is None or (rule.point_m and self._members):
            return
        if absent := self._unable():
            remedy = "Put the load on what carries it, and leave it out of `select`"
            self.loads.missed(case, f"{self.name} on {some_names(absent)}, which the frame does not hold. {remedy}")
        elif not (self._members or self.slabs):
            self.loads.places.remarks.findings.append(matches_nothing(rule.select, self.name))
            self.loads.missed(case, f"{self.name}, which selects no member and no slab on steel. Correct `select`")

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
        for member, x in self.loads.places.among(self._members or None, rule, self.name):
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
        if project.wind is None or not project.wind.is_complete:
            remedy = "Give the height z_m in [wind]" if project.wind else "Add a [wind] table"
            raise self._error("a wind coefficient needs the peak pressure", remedy)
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

    def _on_slabs(self, case: str) -> None:
        for key in self.slabs:
            for floor, piece, region in self.floors.under(key):
                direction = self._on_plane(floor.plane)
                pressure = self._pressure() * (abs(floor.plane.normal @ direction) if self._projected else 1.0)
                panel = self.floors.panel(floor, piece.element, self.rule.span)
                self.floors.load(case, panel, self._loaded_part(floor.plane, region), direction * pressure)
        if self.slabs and not self.loads.entry(case).described and self._pressure():
            self.loads.missed(case, f"{self.name}, whose outline or direction misses its slabs. Correct it")

    def _on_plane(self, plane: Plane) -> Floats:
        way = self.rule.direction
        if not way.startswith("local"):
            return self._direction(0)
        if way != "local-z" or plane.normal[2] < STANDING:
            raise self._error(f"this slab or sheeting has no {way}", "Give a world direction")
        return plane.normal

    def _loaded_part(self, plane: Plane, region: shapely.Geometry) -> shapely.Geometry:
        outline = self._outline()
        if plane.normal[2] < STANDING and (outline or self._holes):
            raise self._error("upright sheeting takes no outline_m or holes_m", "Select the members behind it")
        region = region & plane.from_plan(outline) if outline else region
        return region - plane.from_plan(self._holes) if self._holes else region

    def _by_tributary_width(self, case: str, members: list[int]) -> None:
        if not members:
            return
        places, pressure = self.loads.places, self._pressure()
        directions = {member: self._direction(member) for member in members}
        facing = np.abs(list(directions.values())).mean(axis=0)
        normal = 2 if facing[2] > STANDING and self.rule.outline_m is None else int(facing.argmax())
        carriers, shares = self.loads.carriers(members, normal), []
        for level in surfaces(carriers, self._on_slope(members) & (normal == 2), self._across_span(normal)):
            found, lost = self._spread(level, normal)
            self.loads.uncarried(case, lost, lost + sum(share.area for share in found), pressure)
            if not found:
                names = some_names(places.model.members[i].name for i in level.members)
                remedy = "Select the members either side too, or give width_m, or an outline_m that covers them"
                raise self._error(f"no loaded area can be found for {names}", remedy)
            shares += found
        for share in shares:
            self.loads.line(case, share, directions[share.member] * pressure)
        carrying = [places.model.members[i].id for i in dict.fromkeys(share.member for share in shares)]
        ways = "both ways" if self.rule.span == "both" else "one way"
        places.remarks.assume(carrying, f"area loads reach it by tributary width, from a surface that spans {ways}")

    def _on_slope(self, members: list[int]) -> Bools:
        """Level members that lean with a roof, or cross its rafters."""
        model, lines = self.loads.places.model, self.loads.places.lines
        rise, lean = np.abs(lines.x[:, 2]), np.abs(lines.z[:, 2])
        sloping, crossing = (rise > TILTED) & (rise < 1 - TILTED**2 / 2), np.zeros(len(rise), dtype=bool)
        for joint in model.joints if sloping.any() else ():
            if any(contact.end is None and sloping[model.index[contact.member]] for contact in joint.contacts):
                crossing[[model.index[contact.member] for contact in joint.contacts]] = True
        return ((rise < TILTED) & (crossing | ((lean > TILTED) & (lean < 1 - TILTED**2 / 2))))[members]

    def _spread(self, level: Carriers, normal: int) -> tuple[list[Share], float]:
        outline = self._outline()
        if self.rule.span == "both":
            if (
                not self._projected
                and np.ptp(level.ends[:, :, 2]) > TILTED * np.ptp(level.ends[:, :, :2], (0, 1)).min()
            ):
                raise self._error("a sloping surface on members cannot span both ways", "Give the axis of its span")
            region = outline or enclosed(level, level.runs[0] / np.linalg.norm(level.runs[0]))
            return Panel(Plane(np.zeros(3), np.eye(3)), level, BOTH_WAYS).spread(region - self._holes)
        direction = self._members_direction(level, normal)
        region = (outline or enclosed(level, direction)) - self._holes
        return Surface(level, direction).spread(region, self._projected) if region.area else ([], 0.0)

    def _outline(self) -> shapely.Polygon | None:
        return self._figure(self.rule.outline_m, "outline_m") if self.rule.outline_m else None

    @cached_property
    def _holes(self) -> shapely.Geometry:
        return shapely.union_all([self._figure(hole, "holes_m") for hole in self.rule.holes_m or ()])

    def _figure(self, corners: Sequence[tuple[float, float]], key: str) -> shapely.Polygon:
        figure = shapely.Polygon(np.multiply(corners, M))
        if not figure.is_valid or not figure.area:
            raise self._error(f"{key} crosses itself or has no area", "List its corners in order")
        return figure

    def _across_span(self, normal: int) -> Floats | None:
        """The direction of the members that carry, if the rule states a span."""
        in_surface = "xyz".replace("xyz"[normal], "")
        if self.rule.span in (None, "both"):
            return None
        if self.rule.span not in tuple(in_surface):
            raise self._error("the surface cannot span along its load", f"Give span as one of {', '.join(in_surface)}")
        return np.eye(2)[int(self.rule.span == in_surface[0])]

    def _members_direction(self, level: Carriers, normal: int) -> Floats:
        in_surface, direction = "xyz".replace("xyz"[normal], ""), self._across_span(normal)
        if direction is None or (is_flight(level) and not level.aligned(direction).any()):
            direction = level.main_direction()
        aligned = level.aligned(direction)
        if not aligned.any():
            raise self._error("no selected member runs across the span", "Select those that carry the surface")
        if self.rule.span is None and not aligned[np.linalg.norm(level.runs, axis=1) > 100].all():
            remedy = f'Give span = "{in_surface[0]}" or "{in_surface[1]}", or select only the members that carry it'
            raise self._error("the selected members run both ways, so the span of the surface is unknown", remedy)
        return direction
