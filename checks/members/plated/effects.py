"""What shear lag and slender plates do to a set of members under their force rows."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Bools, Floats, Ints
from checks.core.figure import Figure
from checks.core.questions import OpenPoint
from checks.core.result import Check, Step
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear_lag import NEGLIGIBLE_KAPPA, Option, Zones, width_factor
from checks.members.inputs import MemberData, Method, Rows
from checks.members.plated import notes, webs
from checks.members.plated.diagram import largest_of_each
from checks.members.plated.drawing import compression_drawing, girder_drawings
from checks.members.plated.moduli import lagged_moduli, lagged_steps
from checks.members.plated.sections import PlatedSection, Sections
from checks.members.plated.zones import RowZones, Source, row_zones
from checks.sections.section import Section


@dataclass(slots=True)
class PlateOutcome:
    """What to add to one member's results. `drawing` gives the figures of its most stressed cross-section."""

    checks: tuple[Check, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()
    assumptions: tuple[str, ...] = ()
    facts: dict[str, float | int | str | None] = field(default_factory=dict)
    drawing: Callable[[], Sequence[Figure]] | None = None


class PlateEffects:
    """Call `modulus_y` before `modulus_details` and `outcomes`.

    `slender_z` and `slender_y` mark the rows whose panels for that shear force need section 5 of EN 1993-1-5, so that
    its 7.1 replaces 6.2.8 of EN 1993-1-1. `along` is given where the rows are only a part of their diagram.
    """

    def __init__(
        self, members: Sequence[MemberData], rows: Rows, annex: Annex, method: Method, along: RowZones | None = None
    ) -> None:
        self._members, self._rows, self._annex, self._option = members, rows, annex, method.shear_lag
        self._sections = sections = Sections.of(members)
        self._webs, self._flanges = (webs.panels_along(direction, sections, rows, annex) for direction in ("z", "y"))
        self.slender_z, self.slender_y = self._webs.slender, self._flanges.slender
        self._positive = rows.values[:, 4] >= 0
        self._bent = (sections.of_member[rows.member] >= 0) & (rows.values[:, 4] != 0)
        self._plastic = self._lagged = np.zeros(len(rows.member), dtype=bool)
        self._W = np.ones(len(rows.member))
        self._lag_width = sections.by_member([section.lag_width for section in sections.distinct])
        lags = (self._lag_width > 0)[rows.member]
        self._along = (along or row_zones(members, rows)) if (self._bent & lags).any() else None
        self._zones = Zones.without_lag(len(rows.member))
        if self._along:
            self._zones.put(lags, self._along.zones[lags])

    def modulus_y(self, Wy: Floats, plastic: Bools) -> Floats:
        """`Wy` by row, lowered by shear lag. `plastic` marks the rows in which it is the plastic modulus."""
        self._plastic, self._W = plastic, Wy
        if self._along is None:
            return Wy
        width, stiffened = self._lag_width[self._rows.member], self._stiffened()
        self._lagged = self._bent & ((width > NEGLIGIBLE_KAPPA * self._zones.shortest_Le) | stiffened)
        index = np.flatnonzero(self._lagged)
        W = self._moduli(index)
        self._W = Wy.copy()
        self._W[index] = np.where(stiffened[index], W, np.minimum(W, Wy[index]))
        return self._W

    def modulus_details(self, rows: Ints) -> Callable[[int], list[Step]]:
        """The steps to the modulus of each of `rows`, by its place among them. Only these rows are kept alive."""
        if self._along is None:
            return lambda _: []
        sections, option, zones = self._sections, self._option, self._zones[rows]
        columns = (self._rows.member, self._lagged, self._positive, self._plastic, self._along.source, self._W)
        member, lagged, positive, plastic, source, W = (column[rows] for column in columns)

        def steps(i: int) -> list[Step]:
            if not lagged[i]:
                return []
            sign, origin = 1 if positive[i] else -1, notes.LENGTH_SOURCES[Source(source[i])]
            zone = zones[np.array([i])]
            return lagged_steps(sections[member[i]], sign, zone, option, origin, bool(plastic[i]), float(W[i]))

        return steps

    def outcomes(self) -> dict[int, PlateOutcome]:
        """By index of the member, for those to which anything applies."""
        outcomes: dict[int, PlateOutcome] = defaultdict(PlateOutcome)
        self._add_bending(outcomes)
        self._add_compression(outcomes)
        self._add_shear(outcomes)
        self._add_open_points(outcomes)
        return dict(outcomes)

    def _moduli(self, index: Ints, *, buckling: bool = True) -> Floats:
        rows = (self._rows.member[index], self._zones[index], self._positive[index], self._plastic[index])
        return lagged_moduli(self._sections, *rows, self._option, buckling=buckling)

    def _stiffened(self) -> Bools:
        """The rows whose moment compresses a stiffened flange."""
        sections, member = self._sections, self._rows.member
        top, bottom = (sections.by_member([s.stiffened(sign) for s in sections.distinct]) > 0 for sign in (1, -1))
        if not (top.any() or bottom.any()):
            return np.zeros(len(member), dtype=bool)
        return self._bent & np.where(self._positive, top[member], bottom[member])

    def _add_bending(self, outcomes: dict[int, PlateOutcome]) -> None:
        """Facts, warnings and figures, all for the row with the largest bending stress."""
        sections, rows = self._sections, self._rows
        if self._along is None and all(section.plain for section in sections.distinct):
            return
        worst = largest_of_each(rows.member, np.abs(rows.values[:, 4]) / self._W)
        slender = sections.by_member([not section.plain for section in sections.distinct])[rows.member[worst]] > 0
        worst = worst[self._lagged[worst] | (slender & self._bent[worst])]
        zones, member = self._zones[worst], rows.member[worst]
        width = self._lag_width[member]
        governing = np.where(zones.share >= 0.5, zones.support_Le, zones.span_Le)
        columns = (worst, member, governing, width_factor(width, zones), self._moduli(worst, buckling=False))
        for row, index, Le, beta, W_lag in zip(*(column.tolist() for column in columns), strict=True):
            section, sign, outcome = sections[index], 1 if self._positive[row] else -1, outcomes[index]
            outcome.facts.update(notes.buckling_facts(section, sign))
            if self._along and self._lagged[row] and beta < 1:
                gross = section.layout.section.Wpl_y if self._plastic[row] else section.layout.section.Wel_y
                lag = {"Le_m": Le / 1e3, "kappa": section.lag_width / Le, "beta": beta}
                lag["loss_percent"] = 100 * max(1 - W_lag / gross, 0.0)
                outcome.facts.update({f"shear_lag_{name}": value for name, value in lag.items()})
                outcome.assumptions += notes.lag_notes(section, self._option, self._along, index, row, lag)
            if outcome.facts:
                zone = self._zones[np.array([row])]
                outcome.drawing = partial(_drawings, section, sign, zone, self._option, beta)

    def _add_compression(self, outcomes: dict[int, PlateOutcome]) -> None:
        rows = self._rows
        for index in np.flatnonzero(np.bincount(rows.member[rows.values[:, 0] < 0])).tolist():
            member = self._members[index]
            section, fy = member.section, member.fy
            effective = effective_properties(section, fy, member.stiffener_area_top, member.stiffener_area_bottom)
            if effective and effective.A < section.A and not effective.stiffened:
                outcome = outcomes[index]
                outcome.facts["plate_buckling_area_loss_percent"] = 100 * (1 - effective.A / section.A)
                outcome.drawing = partial(_with_compression, outcome.drawing, section, fy)

    def _add_shear(self, outcomes: dict[int, PlateOutcome]) -> None:
        if not (self.slender_z.any() or self.slender_y.any()):
            return
        sections, rows = self._sections, self._rows
        for index, check, buckling in webs.shear_checks((self._webs, self._flanges), sections, rows):
            outcomes[index].checks += (check,)
            outcomes[index].assumptions += notes.shear_notes(buckling)
        flanges = webs.flange_shear(self._flanges, sections, rows)
        found = webs.interaction_checks(
            self._webs.eta3, flanges, sections, rows, self._zones, self._option, self._annex
        )
        for index, check in found.items():
            outcomes[index].checks += (check,)
        zones = self._zones
        at_limit = (self._webs.eta3 > notes.NO_RESERVE) & (zones.share > 0.5) & ~zones.end
        for index in np.unique(rows.member[at_limit]).tolist():
            outcomes[index].assumptions += (notes.NO_RESERVE_NOTE,)

    def _add_open_points(self, outcomes: dict[int, PlateOutcome]) -> None:
        sections, rows = self._sections, self._rows
        for index, member in enumerate(self._members):
            if member.section.shape == "plated" and sections.of_member[index] < 0:
                outcomes[index].open_points += (notes.UNKNOWN_LAYOUT,)
        ribbed = sections.by_member([any(s.stiffeners) for s in sections.distinct]) > 0
        if ribbed.any():
            squeezed = ribbed[rows.member] & (rows.values[:, 0] < 0)
            for index in np.unique(rows.member[self._stiffened() | squeezed]).tolist():
                outcomes[index].open_points += (notes.STIFFENED_FLANGE,)
        for sign, side in ((1, self._positive), (-1, ~self._positive)):
            points = [notes.flange_induced_buckling(section, sign) for section in sections.distinct]
            if any(points):
                for index in np.unique(rows.member[self._bent & side]).tolist():
                    if (point := points[sections.of_member[index]]) and point not in outcomes[index].open_points:
                        outcomes[index].open_points += (point,)


def _drawings(section: PlatedSection, sign: int, zone: Zones, option: Option, beta: float) -> list[Figure]:
    return girder_drawings(section.layout, section.bent(sign, zone, option), sign, section.widest.b0, beta)


def _with_compression(others: Callable[[], Sequence[Figure]] | None, section: Section, fy: float) -> list[Figure]:
    return [*(others() if others else ()), *filter(None, [compression_drawing(section, fy)])]
