"""The rows of a batch as stations along the members, and the moment diagrams between them.

A group is the rows of one member in one combination. Between two stations the moment is a straight line, plus a
parabola for a uniform load, plus a kink for one point load. The shears say how much of each. The kink is the larger
moment and so the safe one: a load is taken as uniform only as far as some interval shows an even load.
"""

from typing import NamedTuple

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.members.inputs import COMPONENTS, Rows
from checks.members.outcome import Places

SAME_PLACE = 1.0  # mm
_AGREEMENT = 0.02  # shears that miss the slope of the moments by less than this share of the peak agree with it
_NEGLIGIBLE = 0.005  # of the peak moment
_ROUND_OFF = 1e-9
_EVEN = 0.05  # the two ends of an evenly loaded interval leave the chord alike, within this share
FEW_INTERVALS = 3  # up to this many, point loads can well look like a uniform load
_BENDING = {
    "y": (COMPONENTS.index("My"), COMPONENTS.index("Vz")),
    "z": (COMPONENTS.index("Mz"), COMPONENTS.index("Vy")),
}


class Stations:
    """`forces` has one row for each of COMPONENTS. `first` and `last` are the rows of each group."""

    def __init__(self, rows: Rows, length: Floats) -> None:
        self.rows, self.x, self.length = rows, rows.x, length
        self.forces = np.ascontiguousarray(rows.values.T)
        starts = np.ones(len(rows.x), dtype=bool)
        starts[1:] = (rows.member[1:] != rows.member[:-1]) | (rows.combination[1:] != rows.combination[:-1])
        self.first = np.flatnonzero(starts)
        self.counts = np.diff(self.first, append=len(starts))
        self.last = self.first + self.counts - 1
        self.group = np.arange(len(self.first)).repeat(self.counts)
        self.member = rows.member[self.first]  # of each group
        self.unplaced = self.any(np.isnan(rows.x))
        first_rows = rows.member.searchsorted(np.arange(len(length)))
        self.places = Places(first_rows, np.diff(first_rows, append=len(starts)), rows.combination, self.first)
        x = np.where(self.unplaced[self.group], 0, rows.x) if self.unplaced.any() else rows.x
        self._keys = self._key(self.group, x, length[rows.member])

    @staticmethod
    def _key(group: Ints, x: Floats, length: Floats) -> Floats:
        return 4.0 * group + np.clip(x / length, -1, 2)

    def search(self, group: Ints, x: Floats, after: bool) -> Ints:
        """The first row at or, if `after`, beyond x. It may be the first of the next group."""
        key = self._key(group, x, self.length[self.member[group]])
        return self._keys.searchsorted(key, "right" if after else "left")

    def whole_station(self, row: Ints, last: bool) -> Ints:
        """The first or the last of the rows that share a place with `row`."""
        return self._keys.searchsorted(self._keys[row], "right" if last else "left") - last

    def any(self, flags: Bools) -> Bools:
        """For each group."""
        found = np.zeros(len(self.first), dtype=bool)
        found[self.group[flags]] = True
        return found

    def highest(self, values: Floats) -> Floats:
        """For each group. A pass for each station is faster than `reduceat` while groups are short."""
        if (longest := self.counts.max()) > 6:
            return np.maximum.reduceat(values, self.first)
        highest = values[self.first]
        for k in range(1, longest):
            np.maximum(highest, values[np.minimum(self.first + k, self.last)], out=highest)
        return highest


class Curve(NamedTuple):
    """One moment from each row to the next: start + t (slope - t sag) - kink max(t - kink_at, 0), for t from 0 to 1.

    For each group: `known` if the rows define a diagram, `by_shear` if the shears helped, and its `peak` at stations.
    """

    start: Floats
    slope: Floats
    sag: Floats
    kink: Floats
    kink_at: Floats
    known: Bools
    by_shear: Bools
    peak: Floats

    def at(self, row: Ints, t: Floats) -> Floats:
        moment = self.slope.take(row)
        if self.sag.any():
            moment -= t * self.sag.take(row)
        moment *= t
        moment += self.start.take(row)
        if self.kink.any():
            moment -= self.kink.take(row) * np.maximum(t - self.kink_at.take(row), 0)
        return moment


class Diagrams:
    """`curves` by axis, without those that are zero everywhere. `step` is from each row to the next of its group."""

    def __init__(self, stations: Stations) -> None:
        self.stations = s = stations
        self.step = np.nan_to_num(np.diff(s.x, append=0.0))
        self.step[s.last] = 0
        self.spans = self.step > SAME_PLACE
        self.step *= self.spans
        self.intervals = np.bincount(s.group[self.spans], minlength=len(s.first))
        doubled = ~self.spans
        doubled[s.last] = False
        self.added = s.first[:0]  # the rows that `with_peaks` put in, among all of its rows
        self._doubled = np.flatnonzero(doubled)
        self.ordered = (self.intervals > 0) & ~s.unplaced & ~s.rows.envelope[s.rows.combination[s.first]]
        self.curves = {
            axis: self._curve(s.forces[M], s.forces[V]) for axis, (M, V) in _BENDING.items() if s.forces[[M, V]].any()
        }

    def _curve(self, M: Floats, V: Floats) -> Curve:
        s, step = self.stations, self.step
        rise = np.diff(M, append=0.0) * self.spans
        ahead = np.append(V[1:], 0.0) * step
        left, right = V * step - rise, rise - ahead  # how far each tangent leaves the chord over the interval
        peak = s.highest(np.abs(M))
        scale = peak[s.group] + np.abs(ahead)
        least = np.minimum(np.abs(left), np.abs(right))
        curved = left * right > 0
        by_shear = ~s.any(~curved & (least > _AGREEMENT * scale)) & s.any(V != 0)
        by_shear |= ~s.any(np.abs(rise) > _AGREEMENT * scale) & ~s.any(V != 0)
        ordered = self.ordered & ~self._holds_extremes(M, peak)
        by_shear &= ordered
        curved &= by_shear[s.group] & (least > _ROUND_OFF * scale)

        sag = self._uniform_part(left, right, least * curved) * curved
        left, right = left - sag, right - sag
        kink = left + right
        kinked = curved & (left * right > _NEGLIGIBLE * scale * np.abs(kink))
        kink_at = np.where(kinked, right / kink, 0.0)
        known = by_shear | (ordered & (self.intervals > 1))
        if (by_moments := known & ~by_shear).any():
            sag = np.where(by_moments[s.group], self._sag_from_moments(rise), sag)
        return Curve(M, rise + sag + left * kinked, sag, kink * kinked, kink_at, known, by_shear, peak)

    def _holds_extremes(self, M: Floats, peak: Floats) -> Bools:
        """Two moments at a member's end, or three rows at one place, are not the two sides of a jump."""
        s, rows = self.stations, self._doubled
        group = s.group[rows]
        differ = np.abs(M[rows + 1] - M[rows]) > _AGREEMENT * peak[group]
        odd = (rows == s.first[group]) | (rows + 1 == s.last[group]) | np.isin(rows + 1, rows) | np.isin(rows - 1, rows)
        found = np.zeros(len(s.first), dtype=bool)
        found[group[differ & odd]] = True
        return found

    def _uniform_part(self, left: Floats, right: Floats, least: Floats) -> Floats:
        """The sag from the uniform load that every interval of a group has room for, if one carries just that."""
        s, square = self.stations, self.step**2
        if not least.any():
            return least
        room = np.where(self.spans, least / square, np.inf)
        load = np.nan_to_num(-s.highest(-room), posinf=0.0)[s.group]
        even = np.abs(left - right) <= _EVEN * np.abs(left + right)
        shown = s.any(even & (room <= (1 + 2 * _EVEN) * load))
        return np.copysign(load * shown[s.group] * square, left)

    def _sag_from_moments(self, rise: Floats) -> Floats:
        """From the lesser curvature at the two ends of each interval, so that a kink at a station stays a kink."""
        rows = np.flatnonzero(self.spans)
        step, group = self.step[rows], self.stations.group[rows]
        slope = rise[rows] / step
        between = np.where(group[1:] == group[:-1], (slope[:-1] - slope[1:]) / (step[:-1] + step[1:]), np.nan)
        before, after = np.append(np.nan, between), np.append(between, np.nan)
        low, high = np.fmin(before, after), np.fmax(before, after)
        sag = np.zeros(len(rise))
        sag[rows] = np.nan_to_num(np.maximum(low, 0) + np.minimum(high, 0)) * step**2
        return sag

    def moments(self, row: Ints, x: Floats) -> dict[str, Floats]:
        """At x, which lies between `row` and the next."""
        t = x - self.stations.x.take(row)
        t /= np.maximum(self.step, SAME_PLACE).take(row)
        np.clip(t, 0, 1, out=t)
        return {axis: curve.at(row, t) for axis, curve in self.curves.items()}

    def with_peaks(self) -> tuple[Stations, Bools]:
        """The stations and one more at each peak of a moment between them; and the members that got any."""
        s = self.stations
        found = [self._peaks(curve, s.forces[_BENDING[axis][1]]) for axis, curve in self.curves.items()]
        gained = np.zeros(len(s.length), dtype=bool)
        if not any(len(row) for row, _ in found):
            return s, gained
        row, t = (np.concatenate(part) for part in zip(*found, strict=True))
        order = np.lexsort((t, row))
        row, t = row[order], t[order]
        forces = s.forces[:, row] * (1 - t) + s.forces[:, row + 1] * t
        for axis, curve in self.curves.items():
            M, V = _BENDING[axis]
            forces[M] = np.where(curve.by_shear[s.group[row]], curve.at(row, t), forces[M])
            before = (curve.slope[row] - 2 * t * curve.sag[row]) / self.step[row]
            after = before - curve.kink[row] / self.step[row]
            at_kink = (curve.kink[row] != 0) & (t == curve.kink_at[row])
            forces[V] = np.where(at_kink, np.where(np.abs(after) > np.abs(before), after, before), forces[V])
        old = s.rows
        added = ((old.member, old.member[row]), (old.combination, old.combination[row]))
        member, combination = (np.insert(values, row + 1, new) for values, new in added)
        x = np.insert(s.x, row + 1, s.x[row] + t * self.step[row])
        gained[old.member[row]] = True
        values = np.insert(s.forces, row + 1, forces, axis=1).T
        self.added = row + np.arange(1, len(row) + 1)
        return Stations(Rows(member, combination, x, values, old.names, old.envelope), s.length), gained

    def _peaks(self, curve: Curve, V: Floats) -> tuple[Ints, Floats]:
        """Intervals in which the moment passes beyond both ends, and where."""
        group = self.stations.group
        row = np.flatnonzero((V[:-1] * V[1:] < 0) & self.spans[:-1])
        row = row[curve.by_shear[group[row]]]
        t = _turning_point(curve, row)
        moment, start, end = curve.at(row, t), curve.start[row], curve.start[row + 1]
        beyond = np.maximum(moment - np.maximum(start, end), np.minimum(start, end) - moment)
        keep = beyond > _NEGLIGIBLE * curve.peak[group[row]]
        return row[keep], t[keep]

    def without_shears(self) -> Bools:
        """The members that have a diagram from moments alone, because the shears are absent or do not fit it."""
        found = np.zeros(len(self.stations.length), dtype=bool)
        for curve in self.curves.values():
            found[self.stations.member[curve.known & ~curve.by_shear]] = True
        return found

    def unseen_excess(self, axis: str) -> Floats:
        """For each group: how much larger a moment between its stations could be, as a share of the peak found.

        Few stations with an even load could hold point loads instead, which reach the tangents at the stations.
        Without shears, the smooth curve may pass beyond the stations, which alone are checked.
        """
        s, curve = self.stations, self.curves[axis]
        V, bound, found = s.forces[_BENDING[axis][1]], curve.peak.copy(), curve.peak.copy()
        few, sags = curve.by_shear & (self.intervals <= FEW_INTERVALS), curve.sag != 0

        row = np.flatnonzero((V[:-1] * V[1:] < 0) & sags[:-1])
        row = row[few[s.group[row]]]
        first, last = V[row] * self.step[row], V[row + 1] * self.step[row]
        t = np.clip((curve.start[row + 1] - curve.start[row] - last) / (first - last), 0, 1)
        np.maximum.at(bound, s.group[row], np.abs(curve.start[row] + first * t))
        np.maximum.at(found, s.group[row], np.abs(curve.at(row, _turning_point(curve, row))))

        row = np.flatnonzero(sags & ~curve.by_shear[s.group])
        np.maximum.at(bound, s.group[row], np.abs(curve.at(row, _turning_point(curve, row))))

        # Between two lone stations, buckling feels the span moment even while an end moment stays the peak.
        row = np.flatnonzero(sags & (self.intervals == 1)[s.group])
        row = row[V[row] * V[row + 1] < 0]
        np.maximum.at(bound, s.group[row], found[s.group[row]] + np.abs(curve.sag[row]) / 4)
        return np.nan_to_num(bound / found - 1)

    def taken_as_uniform(self) -> Bools:
        """The groups of few stations whose shears were read as a uniform load."""
        found = [curve.by_shear & self.stations.any(curve.sag != 0) for curve in self.curves.values()]
        return np.logical_or.reduce([np.zeros(len(self.intervals), bool), *found]) & (self.intervals <= FEW_INTERVALS)

    def implied_shear(self, axis: str) -> Floats | None:
        """At each row of a diagram whose shears are all zero, the size of its slope; None if there is no such row."""
        s, curve = self.stations, self.curves[axis]
        if not (absent := self.ordered & ~curve.by_shear).any():
            return None
        if not (absent := absent & ~s.any(s.forces[_BENDING[axis][1]] != 0)).any():
            return None
        per_mm = np.where(self.spans & absent[s.group], 1 / self.step, 0.0)
        leaving, arriving = np.abs(curve.slope) * per_mm, np.abs(curve.slope - 2 * curve.sag) * per_mm
        return np.maximum(leaving, np.append(0.0, arriving[:-1]))


def _turning_point(curve: Curve, row: Ints) -> Floats:
    """Where the slope changes sign in each interval, from 0 to 1."""
    before, after = curve.slope[row] / (2 * curve.sag[row]), (curve.slope - curve.kink)[row] / (2 * curve.sag[row])
    return np.clip(np.clip(curve.kink_at[row], np.minimum(before, after), np.maximum(before, after)), 0, 1)
