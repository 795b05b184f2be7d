"""The bays between stops as thin-walled elements, and the forces in them."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.force_diagram import ForceDiagram
from checks.core.grouping import grouped
from checks.core.stations import MY, MZ, N, Stations
from checks.members.inputs import Rows
from checks.members.stability.eigenvalue import Beams
from checks.members.stability.thin_walled import SAMPLES, Elements, Stresses, loads_from
from checks.members.varying.sections import about_centroid
from ifctools.analysis.stability import tapers
from ifctools.analysis.stability.holds import Holds
from ifctools.model.analytical.lines import count_up
from ifctools.project.members import MemberRule

SLAB = 5e9  # N: the shear stiffness of a strip of concrete floor
NEGLIGIBLE = 0.05  # MPa: less is round-off, or a force that no member could buckle under
_INSIDE = 1e-3  # of an element: its end samples stay on its own side of a step
_LEVELS = {"top": 1.0, None: 1.0, "centre": 0.0, "bottom": -1.0}


class Strips:
    """The continuous members, cut at the splices that are held in every way. Each is solved as one beam."""

    def __init__(self, holds: Holds, rules: Mapping[int, MemberRule]) -> None:
        self.holds, self.structure, self.stops = holds, holds.joints.structure, holds.stops
        stops, count = self.stops, len(self.structure.members)
        held = holds.fork & holds.vertical
        stands = np.isfinite(holds.gaps(held)).all(axis=0)  # a cantilever needs the span behind it
        new = (np.diff(stops.continuous, prepend=-1) > 0) | (stops.repeated & held & np.roll(held, 1) & stands)
        self.of_stop = new.cumsum() - 1
        self.first = np.flatnonzero(new)
        self.last = np.append(self.first[1:], len(stops)) - 1
        self.length = stops.s[self.last] - stops.s[self.first]
        self.of_member = np.full(count, -1)
        self.of_member[stops.member] = self.of_stop
        self.inclined = self.any(holds.sections["Iyz"][stops.member] != 0)  # its principal axes
        level, self.flange_held = np.ones(count), np.zeros(count, dtype=bool)
        self.sheeted = np.zeros(count, dtype=bool)  # purlins, whose bending EN 1993-1-3 10.1 covers
        for member, rule in rules.items():
            level[member], self.flange_held[member] = _LEVELS[rule.load_level], bool(rule.compression_flange_held)
        up = self.structure.signs[:, 2]
        self.load_side = level * up
        self.varies = np.array([member.taper is not None for member in self.structure.members])

    def __len__(self) -> int:
        return len(self.first)

    def any(self, at_stops: Bools) -> Bools:
        return np.logical_or.reduceat(at_stops, self.first)


class Mesh:
    """Each chosen strip has at least `per_strip` elements, and `per_bay` between two stops unless they are close."""

    def __init__(self, strips: Strips, chosen: Bools, per_strip: int, per_bay: int, *, deck_if_held: bool) -> None:
        stops, self.strips = strips.stops, strips
        bays = stops.bays[chosen[strips.of_stop[stops.bays]]]
        length, whole = np.diff(stops.s)[bays], strips.length[strips.of_stop[bays]]
        least = np.minimum(per_bay, np.ceil(length / strips.holds.stub[bays]))
        least *= 1 + (strips.varies[stops.member[bays]] & (per_bay > 1))
        finer = 1 + strips.varies[stops.member[bays]]
        counts = np.maximum(np.ceil(finer * per_strip * length / whole - 0.01), least).astype(np.int64)
        place, self.stop = count_up(counts), bays.repeat(counts)
        self.opens, self.closes = place == 0, place == counts.repeat(counts) - 1  # its bay
        self.member, self.strip = stops.member[self.stop], strips.of_stop[self.stop]
        share = (place[:, None] + SAMPLES) / counts.repeat(counts)[:, None]
        self.x = stops.x[self.stop, None] + share * np.diff(stops.x)[self.stop, None]
        values = self._sections()
        self._top, self._bottom = values.pop("top"), values.pop("bottom")
        side = strips.load_side[self.member, None]
        self._load_height = np.where(side > 0, self._top, np.where(side == 0, values["z0"], self._bottom))
        values["Iyz"] = values["Iyz"] * ~strips.sheeted[self.member, None]
        self.elements = Elements.of((length / counts).repeat(counts), **values, **self._decks(deck_if_held))
        self.first = np.append(np.flatnonzero(np.diff(self.strip, prepend=-1)), len(self.stop))  # of each beam
        self.beam_of = np.where(chosen, chosen.cumsum() - 1, -1)  # by strip

    def __len__(self) -> int:
        return len(self.stop)

    def _sections(self) -> dict[str, Floats]:
        """With one column, or with one for each sample if any member varies."""
        sections, structure = self.strips.holds.sections, self.strips.structure
        by_member = {name: sections[name] for name in _SECTION} | {"top": sections.top, "bottom": sections.bottom}
        values = {name: own[self.member, None] for name, own in by_member.items()}
        varying = np.flatnonzero(self.strips.varies[self.member])
        if len(varying):
            values |= {name: values.get(name, 0.0) + np.zeros_like(self.x) for name in tapers.NAMES}
        for index, own in grouped(zip(self.member[varying].tolist(), varying.tolist(), strict=True)).items():
            member, (along, _, up) = structure.members[index], structure.signs[index]
            assert member.taper is not None
            x = self.x[own] + (self.x[own].mean(axis=1, keepdims=True) - self.x[own]) * _INSIDE
            for name, found in tapers.sampled(member.taper, x, along, up * member.pose[1]).items():
                values[name][own] = found
        return values

    def _decks(self, if_held: bool) -> dict[str, Floats]:
        strips = self.strips
        S, bedding = np.zeros((2, len(self), 1))
        S[strips.flange_held[self.member] & if_held] = SLAB
        height = np.where(strips.structure.signs[self.member, 2:] > 0, self._top, self._bottom)
        middle = self.x[:, len(SAMPLES) // 2]
        order = np.argsort(self.member, kind="stable")
        first = self.member[order].searchsorted(np.arange(len(strips.of_member) + 1))
        for deck in strips.structure.decks:
            own = order[first[deck.member] : first[deck.member + 1]]
            own = own[(middle[own] > deck.start) & (middle[own] < deck.end)]
            above = deck.side * strips.structure.signs[deck.member, 2] > 0
            S[own], bedding[own] = min(deck.S, SLAB), deck.bedding
            height[own] = (self._top if above else self._bottom)[own]
        slope = (height[:, -1:] - height[:, :1]) / np.maximum(np.ptp(self.x, axis=1, keepdims=True), 1.0)
        height = height[:, :1] + (height[:, -1:] - height[:, :1]) * SAMPLES[: height.shape[1]]
        return {"S": S, "sheet_height": height, "sheet_slope": slope, "bedding": bedding}

    @cached_property
    def beams(self) -> Beams:
        springs, last = np.zeros((len(self), 2, 6, 6)), self.first[1:] - 1
        springs[self.opens, 0] = self.strips.holds.springs[self.stop[self.opens]]
        springs[last, 1] = self.strips.holds.springs[self.stop[last] + 1]
        return Beams(self.elements.uncoupled(), self.first, springs)

    def stresses(self, table: "Table", elements: Ints, combination: Ints, sign: float = 1.0) -> Stresses:
        """Of elements that follow each other along whole strips. Rows that form no diagram give their extreme moment
        of this `sign` throughout, and the loads of a span that is evenly loaded; or those of a load at a free tip."""
        strips, member = self.strips, self.member[elements]
        forces, known = table.sample(member, combination, self.x[elements], sign)
        _, y, z = strips.structure.signs[member].T[:, :, None]
        My, length = forces[..., MY] * z, self.elements.length[elements]
        moments = My.copy()
        if not known.all():
            along = (self.x[elements] / strips.structure.bodies.length[member, None]).clip(0, 1)
            falls, left = self._towards_tips(elements)
            moments[~known] *= np.where(falls, left, 4 * along * (1 - along))[~known]
            My[~known] *= left[~known]
        if self.elements.centroid.shape[1] > 1:
            My = about_centroid(My, forces[..., N], self.elements.centroid[elements])
        return Stresses(forces[..., N], My, forces[..., MZ] * y, self._levers(elements, loads_from(moments, length)))

    def _towards_tips(self, elements: Ints) -> tuple[Bools, Floats]:
        """Whether each lies in a bay with an end that meets nothing, and the share of that bay that is left to it."""
        strips, stop, stops = self.strips, self.stop[elements, None], self.strips.stops
        tip = (np.bincount(stops.node)[stops.node] == 1) & stops.terminal & ~strips.holds.anchored
        tip &= np.minimum(*strips.holds.gaps(strips.holds.anchored)) > strips.holds.stub
        along = (self.x[elements] - stops.x[stop]) / (stops.x[stop + 1] - stops.x[stop])
        return tip[stop] | tip[stop + 1], np.where(tip[stop], along, np.where(tip[stop + 1], 1 - along, 1.0))

    def _levers(self, elements: Ints, loads: Floats) -> Floats:
        """A load acts at the member's load level. At a joint it acts where it enters, if that is worse; a support acts
        on the axis."""
        holds, stop = self.strips.holds, self.stop[elements]
        joined = np.flatnonzero(np.isin(elements[1:], self.first, invert=True))
        loads[joined + 1, 0] += loads[joined, -1]
        loads[joined, -1] = 0.0
        levers = loads * self._load_height[elements]
        for column, at_stop, place in ((0, self.opens[elements], stop), (-1, self.closes[elements], stop + 1)):
            entering = np.fmax.reduce(loads[:, column, None] * holds.heights[place], axis=1)
            reaction = holds.joints.bears[place]
            worse = np.where(reaction, entering, np.fmax(entering, levers[:, column]))
            levers[:, column] = np.where(at_stop, worse, levers[:, column])
        return levers


_SECTION = ("A", "Iy", "Iz", "Iyz", "It", "Iw", "y0", "z0", "zj")


class Table:
    """The rows of forces. `compression`, `sagging` and `hogging` are peaks by member and combination, from zero up."""

    def __init__(self, rows: Rows, holds: Holds) -> None:
        self.rows, self.count = rows, len(rows.names)
        sections = holds.sections
        self._first = (rows.member * self.count + rows.combination).searchsorted(
            np.arange(len(sections.top) * self.count + 1)
        )
        self._present = np.diff(self._first) > 0
        self._least = NEGLIGIBLE * sections["A"], NEGLIGIBLE * sections["Iy"] / sections.top
        self.compression = self._peaks(-rows.values[:, N], self._least[0])
        self.sagging, self.hogging = (self._peaks(sign * rows.values[:, MY], self._least[1]) for sign in (1, -1))
        for component, shear in ((self.sagging, 1), (self.hogging, -1)):  # a span between two stations
            spans = np.diff(rows.values[:, 2], append=0.0) * np.diff(np.nan_to_num(rows.x), append=0.0).clip(0)
            spans[self._first[1:][self._present] - 1] = 0.0
            np.maximum(component, self._peaks(-shear * spans / 16, self._least[1]), out=component)

    def _peaks(self, values: Floats, least: Floats) -> Floats:
        peaks: Floats = np.zeros(len(self._present))
        if len(values):
            peaks[self._present] = np.fmax.reduceat(values, self._first[:-1][self._present])
        peaks = peaks.reshape(-1, self.count)
        return np.where(np.isfinite(peaks) & (peaks > least[:, None]), peaks, 0.0)

    def sample(self, member: Ints, combination: Ints, x: Floats, sign: float) -> tuple[Floats, Bools]:
        """The forces at each row of x, which are zero without rows; and whether My follows a diagram."""
        wanted = member * self.count + combination
        groups = np.unique(wanted[self._present[wanted]])
        forces, known = np.zeros((*x.shape, 6)), np.ones(len(x), dtype=bool)
        if not len(groups):
            return forces, known
        counts, rows = np.diff(self._first)[groups], self.rows
        index = self._first[groups].repeat(counts) + count_up(counts)
        values = np.nan_to_num(rows.values[index], posinf=0.0, neginf=0.0)
        stations = Stations(rows.member[index], rows.combination[index], rows.x[index], values)
        diagram, has_rows = ForceDiagram(stations, rows.envelope), self._present[wanted]
        group, own = groups.searchsorted(wanted[has_rows]), x[has_rows]
        found = diagram.at(member[has_rows, None], combination[has_rows, None], own, own < own.mean(1, keepdims=True))
        drawn = (diagram.curves["y"].known if "y" in diagram.curves else diagram.ordered)[group]
        high, low = stations.highest(sign * values[:, MY])[group], -stations.highest(-sign * values[:, MY])[group]
        found[~drawn, :, MY] = sign * np.where(high > 0, high, low)[~drawn, None]
        found[..., N] = np.where(np.isnan(found[..., N]), -stations.highest(-values[:, N])[group, None], found[..., N])
        forces[has_rows], known[has_rows] = np.nan_to_num(found), drawn
        for component, least in zip((N, MY), self._least, strict=True):
            forces[np.abs(forces[..., component]).max(axis=1) < least[member], :, component] = 0.0
        return forces, known
