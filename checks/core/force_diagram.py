"""The forces between the stations of members, for many members and combinations at once.

Between two stations a moment is a straight line, plus a parabola for a uniform load, plus a kink for one point load.
The shears say how much of each. The kink is the larger span moment and so the safe one: a load is taken as uniform
only as far as some interval shows an even load.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from checks.core.arrays import Bools, Floats, Ints
from checks.core.stations import MY, MZ, SAME_PLACE, VY, VZ, Stations

_AGREEMENT = 0.02  # shears that miss the slope of the moments by less than this share of the peak agree with it
_NEGLIGIBLE = 0.005  # of the peak moment
_ROUND_OFF = 1e-9
_EVEN = 0.05  # the two ends of an evenly loaded interval leave the chord alike, within this share
FEW_INTERVALS = 3  # up to this many, point loads can well look like a uniform load
_BENDING = {"y": (MY, VZ), "z": (MZ, VY)}
MOMENTS, SHEARS = [MY, MZ], [VZ, VY]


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


class ForceDiagram:
    """One diagram for each group of `stations`. `envelope` marks the cases whose rows are extremes, and form none."""

    def __init__(self, stations: Stations, envelope: Bools | None = None) -> None:
        self.stations = stations
        self.envelope = (
            np.zeros(len(stations.first), bool) if envelope is None else envelope[stations.case[stations.first]]
        )
        self.added = stations.first[:0]  # the rows that `with_peaks` put in, among all of its rows

    @cached_property
    def step(self) -> Floats:
        """From each row to the next of its group; zero within one station."""
        step = np.nan_to_num(np.diff(self.stations.x, append=0.0))
        step[self.stations.last] = 0
        return step * (step > SAME_PLACE)

    @cached_property
    def spans(self) -> Bools:
        return self.step > 0

    @cached_property
    def intervals(self) -> Ints:
        return np.bincount(self.stations.group[self.spans], minlength=len(self.envelope))

    @cached_property
    def ordered(self) -> Bools:
        """The groups whose rows follow each other along the member."""
        return (self.intervals > 0) & ~self.stations.unplaced & ~self.envelope

    @cached_property
    def curves(self) -> dict[str, Curve]:
        """By axis, without those that are zero everywhere."""
        forces = self.stations.forces
        with np.errstate(divide="ignore", invalid="ignore"):
            return {
                axis: self._curve(forces[M], forces[V]) for axis, (M, V) in _BENDING.items() if forces[[M, V]].any()
            }

    @cached_property
    def _defined(self) -> Bools:
        """The groups that have one value at each x, and a last entry for no group."""
        s = self.stations
        varies = s.any(np.append(s.continues & (s.values[1:] != s.values[:-1]).any(axis=1), False))
        return np.append(self.ordered | ~varies, False)

    def at(self, member: ArrayLike, combination: ArrayLike, x: ArrayLike, after: ArrayLike = True) -> Floats:
        """N, Vy, Vz, Mx, My and Mz along the last axis. The four arguments broadcast against each other.

        At a step the value is that just `after` x, or else that just before it. Beyond the outermost stations the
        moments follow their curve and the rest stay level. The result is NaN where the member has no rows in the
        combination, or rows that differ and form no diagram.
        """
        s = self.stations
        group, x, after = np.broadcast_arrays(s.group_of(member, combination), x, after)
        values = np.full((*x.shape, s.values.shape[1]), np.nan)
        if not len(s):
            return values
        defined = self._defined[group]
        group, x, after = group[defined], x[defined], after[defined]
        first, last = s.first[group], s.last[group]
        row = np.clip(s.search(group, x + np.where(after, SAME_PLACE, -SAME_PLACE)) - 1, first, last)
        row -= (row == last) & self.spans[row - 1]
        values[defined] = self.between(row, x, after)
        return values

    def between(self, row: Ints, x: Floats, after: Bools | bool = True) -> Floats:
        """As `at`, for a caller that knows the interval: that from `row` to the next."""
        s, step = self.stations, np.maximum(self.step[row], SAME_PLACE)
        t = np.where(self.spans[row], (x - s.x[row]) / step, 0.0)
        inside, start = np.clip(t, 0, 1), s.values[row]
        values = start + inside[:, None] * (s.values[row + self.spans[row]] - start)
        for axis, curve in self.curves.items():
            M, V = _BENDING[axis]
            values[:, M] = curve.at(row, t)
            past_kink = inside + np.where(after, _ROUND_OFF, -_ROUND_OFF) > curve.kink_at[row]
            values[:, V] += curve.kink[row] / step * (inside - past_kink)
        return values

    def at_joint(self, group: Ints, x: Floats, near_start: Bools) -> Floats:
        """The reading that is safe near a member's end, where a kink would shed the end moment too fast.

        Forces are those of the station toward the joint, unless they grow from there. Between two stations a moment
        is a cubic, which is exact under a linear load, or a straight line where the shears do not fit. Beyond the
        last station it is the tangent.
        """
        s = self.stations
        row, first, last = s.search(group, x), s.first[group], s.search(group, np.inf) - 1
        left, right = np.clip(row - 1, first, last), np.clip(row, first, last)
        a, b = s.values[left], s.values[right]
        run = (x - s.x[left])[:, None]
        span = np.where(left == right, np.inf, s.x[right] - s.x[left])[:, None]
        t = run / span
        line, outer = a + t * (b - a), np.where(near_start[:, None], a, b)
        values = np.where(np.abs(line) > np.abs(outer), line, outer)
        Va, Vb, slope = a[:, SHEARS], b[:, SHEARS], (b - a)[:, MOMENTS] / span
        fits = ((Va - slope) * (Vb - slope) <= 0) | np.isinf(span)
        bulge = run * (1 - t) * ((1 - t) * (Va - slope) - t * (Vb - slope))
        values[:, MOMENTS] = line[:, MOMENTS] + np.where(fits, bulge, 0.0)
        return values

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
        s = self.stations
        rows = np.flatnonzero(s.continues & ~self.spans[:-1])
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
        """Only the moments at x, which lies between `row` and the next."""
        t = x - self.stations.x.take(row)
        t /= np.maximum(self.step, SAME_PLACE).take(row)
        np.clip(t, 0, 1, out=t)
        return {axis: curve.at(row, t) for axis, curve in self.curves.items()}

    @np.errstate(divide="ignore", invalid="ignore")
    def with_peaks(self) -> tuple[Stations, Bools]:
        """The stations and one more at each peak of a moment between them; and the members that got any."""
        s = self.stations
        found = [self._peaks(curve, s.forces[_BENDING[axis][1]]) for axis, curve in self.curves.items()]
        gained = np.zeros(s.owner.max(initial=-1) + 1, dtype=bool)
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
        owner, case = (np.insert(column, row + 1, column[row]) for column in (s.owner, s.case))
        x = np.insert(s.x, row + 1, s.x[row] + t * self.step[row])
        gained[s.owner[row]] = True
        self.added = row + np.arange(1, len(row) + 1)
        return Stations(owner, case, x, np.insert(s.forces, row + 1, forces, axis=1).T), gained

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
        found = np.zeros(len(self.stations.places.first), dtype=bool)
        for curve in self.curves.values():
            found[self.stations.group_owner[curve.known & ~curve.by_shear]] = True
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
