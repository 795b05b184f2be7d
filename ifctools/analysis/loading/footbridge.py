"""The load cases of a footbridge: crowd, service vehicle, wind and snow on its deck."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from checks.core.arrays import Floats
from checks.en1991 import footbridge, snow, wind
from ifctools.analysis.loading.climate import peak_pressure, snow_load
from ifctools.analysis.loading.deck import Deck
from ifctools.analysis.loading.load_set import KN_PER_M2, LoadSet
from ifctools.analysis.loading.tributary import Share
from ifctools.analysis.loading.vehicle import SAME_STAND, Stand, apart, lanes, stands, usual_heading
from ifctools.errors import InputError
from ifctools.model.analytical.frame import Action, LoadCase
from ifctools.project.analysis import Footbridge
from ifctools.structure.modelling.places import M

Patch = tuple[float, float, float, float]  # from s, to s, from t, to t

NAME = "[footbridge]"
KN = 1e3
SAME_PIER = 1000.0  # supports or positions this near each other along the deck are one
MAX_STANDS = 400


def add_footbridge(loads: LoadSet, bridge: Footbridge) -> None:
    places = loads.places
    project = places.project
    if project.structure != "bridge":
        raise InputError(project.path, "a footbridge needs the factors of a bridge", 'Set structure = "bridge"', NAME)
    if project.wind and bridge.wind_depth_m is None:
        remedy = "Give wind_depth_m: the depth of the deck, plus 0.3 m for each open parapet"
        raise InputError(project.path, "the wind on the deck needs its depth", remedy, NAME)
    if project.wind and not project.wind.is_complete:
        raise InputError(project.path, "the wind on the deck needs its height", "Give z_m in [wind]", NAME)
    carriers = loads.carriers(places.selected(bridge.select, NAME), normal=2)
    try:
        deck = Deck(np.multiply(bridge.centreline_m, M), bridge.width_m * M, carriers)
    except ValueError as error:
        remedy = "Select only the members that carry the deck, and give centreline_m in the model's X and Y"
        raise InputError(project.path, str(error), remedy, NAME) from error
    if bridge.vehicle and bridge.vehicle.track_m > bridge.width_m:
        cause = f"a vehicle with a track of {bridge.vehicle.track_m:g} m does not fit on the deck"
        raise InputError(project.path, cause, "Give track_m and width_m in m", NAME)
    cases = _Cases(loads, bridge, deck)
    loads.rule = NAME
    cases.crowd()
    cases.moving_load()
    if project.wind:
        cases.wind(peak_pressure(project.wind), (bridge.wind_depth_m or 0.0) * M)
    if project.snow:
        cases.on_patch(cases.new("snow", "snow"), cases.whole, down=snow_load(project.snow, snow.FLAT))
    absent = [name for name, site in (("snow", project.snow), ("wind", project.wind)) if site is None]
    message = (
        f"Not generated for the footbridge: {', '.join([*absent, 'temperature'])}, loads on parapets (EN 1991-2 4.8), "
        "an accidental vehicle (5.6.3) and fatigue. Verify those that apply separately."
    )
    places.remarks.find("actions-not-generated", message, note=True)


@dataclass(frozen=True)
class _Cases:
    loads: LoadSet
    bridge: Footbridge
    deck: Deck

    @property
    def whole(self) -> Patch:
        return 0.0, self.deck.length, -self.deck.width / 2, self.deck.width / 2

    @property
    def area(self) -> float:
        return self.deck.length * self.deck.width

    @cached_property
    def _whole_shares(self) -> list[tuple[int, list[Share], float]]:
        return list(self.deck.patch(*self.whole))

    @cached_property
    def piers(self) -> list[float]:
        """The ends of the deck and the supports between them."""
        frame, length = self.loads.places.skeleton.frame, self.deck.length
        points = [frame.nodes[support.node].position[:2] for support in frame.supports if support.stiffness[2]]
        found = self.deck.station_of(np.array(points).reshape(-1, 2))
        return [*apart([0.0, *found[found < length - SAME_PIER].tolist()], SAME_PIER), length]

    @cached_property
    def horizontal(self) -> float:
        """Qflk."""
        vehicle = sum(self.bridge.vehicle.axles_kN) * KN if self.bridge.vehicle else 0.0
        return footbridge.horizontal_force(self.bridge.crowd_kN_per_m2 * KN_PER_M2 * self.area, vehicle)

    def new(self, name: str, action: Action) -> str:
        if any(case.name.casefold() == name.casefold() for case in self.loads.cases):
            path = self.loads.places.project.path
            raise InputError(path, f"the model already has a load case {name!r}", "Rename it in the model", NAME)
        self.loads.cases.append(LoadCase(name, action, group=action))
        return name

    def vector(self, leg: int, along: float = 0.0, left: float = 0.0, down: float = 0.0) -> Floats:
        return np.append(along * self.deck.along[leg] + left * self.deck.left[leg], -down)

    def on_patch(self, case: str, patch: Patch, along: float = 0.0, left: float = 0.0, down: float = 0.0) -> None:
        pieces = self._whole_shares if patch == self.whole else list(self.deck.patch(*patch))
        for leg, shares, _ in pieces:
            self.loads.surface(case, shares, self.vector(leg, along, left, down))
        self.loads.uncarried(case, sum(lost for _, _, lost in pieces), self.area, math.hypot(along, left, down))

    def crowd(self) -> None:
        """Group gr1 of EN 1991-2 Table 5.1. The force along the deck changes its sense from case to case."""
        q = self.bridge.crowd_kN_per_m2 * KN_PER_M2
        for i, (name, patches) in enumerate(self._crowd_patterns()):
            case = self.new(f"crowd{name}", "traffic")
            for patch in patches:
                self.on_patch(case, patch, down=q)
            self.on_patch(case, self.whole, along=(-1) ** i * self.horizontal / self.area)
        value = f"{self.bridge.crowd_kN_per_m2:g} kN/m², with {self.horizontal / KN:.1f} kN along the deck"
        self.loads.places.remarks.basis.append(("Crowd on the footbridge", value, "EN 1991-2 5.3.2.1 and 5.4"))

    def _crowd_patterns(self) -> Iterator[tuple[str, list[Patch]]]:
        _, length, right, left = self.whole
        yield " forward", [self.whole]
        yield " back", [self.whole]
        yield " left", [(0.0, length, 0.0, left)]
        yield " right", [(0.0, length, right, 0.0)]
        if not self.bridge.span_patterns:
            return
        stops = self.piers if len(self.piers) > 2 else [0.0, length / 2, length]
        spans = [(a, b, right, left) for a, b in pairwise(stops)]
        odd, even = (" odd spans", " even spans") if len(self.piers) > 2 else (" first half", " second half")
        yield odd, spans[::2]
        yield even, spans[1::2]
        for skipped in range(3 if len(spans) > 2 else 0):
            yield f" pairs {skipped + 1}", [span for i, span in enumerate(spans) if i % 3 != skipped]

    def moving_load(self) -> None:
        """Group gr2 or, without a vehicle, Qfwk. Neither accompanies another action (EN 1990 Table A2.2)."""
        vehicle, deck = self.bridge.vehicle, self.deck
        for i, ((s, ahead), (lane, t)) in enumerate(product(self._stands(), lanes(deck, vehicle).items())):
            turned = ", turned" * (ahead != usual_heading(deck, s))
            case = self.new(f"{'vehicle' if vehicle else 'Qfwk'} {s / M:.2f} m {lane}{turned}", "traffic")
            self.loads.psi0[case] = 0.0
            if vehicle is None:
                self._wheel(case, s, t, self.vector(0, down=footbridge.CONCENTRATED_LOAD))
                continue
            sense, (light, heavy) = (-1) ** i, sorted(axle * KN for axle in vehicle.axles_kN)
            for (at, axle), side in product(((s, heavy), (s + ahead * vehicle.wheelbase_m * M, light)), (-0.5, 0.5)):
                if 0 <= at <= deck.length:
                    braking = footbridge.vehicle_force(axle / 2)
                    sideways = np.copysign(vehicle.transverse_share * braking, t or sense)
                    force = self.vector(deck.leg_at(at), sense * braking, sideways, axle / 2)
                    self._wheel(case, at, t + side * vehicle.track_m * M, force)
            if rest := self.horizontal - footbridge.vehicle_force(light + heavy):
                self.on_patch(case, self.whole, along=sense * rest / self.area)

    def _stands(self) -> list[Stand]:
        vehicle, deck, places = self.bridge.vehicle, self.deck, self.loads.places
        if vehicle and vehicle.positions_m:
            if max(vehicle.positions_m) * M > deck.length + 1:
                cause = f"the deck is only {deck.length / M:.2f} m long"
                raise InputError(places.project.path, cause, "Give positions_m from the start of the centreline", NAME)
            stated = apart([min(s * M, deck.length) for s in vehicle.positions_m], SAME_STAND)
            return [Stand(s, usual_heading(deck, s)) for s in stated]
        frame, carrying = places.skeleton.frame, deck.carriers.members.tolist()
        bars = [frame.bars[stretch.bar] for member in carrying for stretch in places.skeleton.stretches[member]]
        joints = {node for bar in bars for node in (bar.start, bar.end, *bar.inner_nodes)}
        found = stands(deck, vehicle, self.piers, np.array([frame.nodes[node].position[:2] for node in joints]))
        if (step := -(-len(found) // MAX_STANDS)) > 1:
            places.remarks.left_out.append(
                f"the moving load at {step - 1} in {step} of its positions (choose positions_m)"
            )
        return found[::step]

    def _wheel(self, case: str, s: float, t: float, force: Floats) -> None:
        for member, x, part in self.deck.lever(s, t):
            self.loads.point(case, member, x, part * force)

    def wind(self, qp: float, depth: float) -> None:
        """EN 1991-1-4 8.3, from either side, up or down. The vertical force lies on the windward half, which puts it
        a quarter of the width off centre. The force along the deck takes both senses with each side."""
        bridge, width = self.bridge, self.deck.width
        across = qp * (bridge.cfx or wind.deck_coefficient(width, depth)) * depth
        exposed = self.loads.places.selected(bridge.exposed, f"{NAME} exposed") if bridge.exposed else []
        for (side, left), (way, down) in product({"right": 1, "left": -1}.items(), {"down": 1, "up": -1}.items()):
            case = self.new(f"wind from {side}, {way}", "wind")
            along = left * down * bridge.lengthwise_wind_share
            self.on_patch(case, self.whole, along=along * across / width, left=left * across / width)
            windward = (0.0, self.deck.length, min(-left * width / 2, 0.0), max(-left * width / 2, 0.0))
            self.on_patch(case, windward, down=down * 2 * bridge.cfz * qp)
            for member in exposed:
                self._on_member(case, member, qp, along, left)
        value = f"{across:.2f} kN/m across, ±{bridge.cfz * qp / KN_PER_M2:.2f} kN/m² vertically"
        self.loads.places.remarks.basis.append(("Wind on the deck", value, "EN 1991-1-4 8.3"))

    def _on_member(self, case: str, member: int, qp: float, along: float, left: float) -> None:
        places = self.loads.places
        if section := places.model.members[member].section:
            middle = (places.lines.start[member] + places.lines.end[member])[None, :2] / 2
            leg = self.deck.leg_at(float(self.deck.station_of(middle)[0]))
            w = qp * wind.member_coefficient(section) * max(section.h, section.b)
            self.loads.line(case, Share(member, *places.skeleton.extent(member), w, w), self.vector(leg, along, left))
