"""Deflection and sway in the serviceability combinations, against the project's limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from checks.core.arrays import Bools, Floats, Ints
from checks.core.result import Check
from checks.core.sheet import Sheet
from ifctools.analysis.lines import Line
from ifctools.analysis.references import References
from ifctools.analysis.solver.diagrams import Diagrams
from ifctools.analysis.solver.response import State
from ifctools.model.analytical.lines import count_up
from ifctools.model.analytical.rows import carry_rows
from ifctools.model.elements import Member
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project
from ifctools.structure.modelling.substructures import Substructure

DEFLECTION_RATIO = {"building": 250.0, "bridge": 350.0}
SWAY_RATIO, SINGLE_STOREY_RATIO = 300.0, 150.0
AT_A_TIME = 1_000_000  # stations times combinations


@dataclass(frozen=True, slots=True)
class _Samples:
    """Each station of each span. Its movement counts from the straight line between the stations `a` and `b`."""

    station: Ints
    a: Ints
    b: Ints
    t: Floats  # from a toward b
    across: Floats  # two unit vectors in which the movement is measured; zero if there is only one
    length: Floats  # that the limit is a share of
    single: Bools  # of a storey


def under_variable_loads(project: Project) -> bool:
    default = "variable" if project.structure == "bridge" else "total"
    return (project.analysis.deflection_under or default) == "variable"


@dataclass(frozen=True)
class Deflections:
    part: Substructure
    members: tuple[Member, ...]
    diagrams: Diagrams
    references: list[References]

    @cached_property
    def _both(self) -> tuple[_Samples, _Samples]:
        return self._span_samples(), self._storey_samples()

    @cached_property
    def owners(self) -> tuple[Ints, Ints]:
        """For each row of `shares` its element, and a number for that element's deflection or sway."""
        spans, storeys = (self.diagrams.element[samples.station] for samples in self._both)
        return np.append(spans, storeys), np.append(2 * spans, 2 * storeys + 1)

    def shares(self, state: State, end_forces: Floats) -> Floats:
        """Movements over a usual limit: sample, two components, column."""
        moved = self.diagrams.displacements(state, end_forces)
        ratios = [np.where(each.single, SINGLE_STOREY_RATIO, SWAY_RATIO) for each in self._both]
        each = zip(self._both, ratios, strict=True)
        return np.concatenate([_parts(own, moved) * (ratio / own.length)[:, None, None] for own, ratio in each])

    def checks(
        self, state: State, base: State | None, names: list[str], project: Project, rules: Mapping[str, MemberRule]
    ) -> dict[str, list[Check]]:
        """`base` is subtracted from `state`, which has a column for each of `names`."""
        spans, storeys = self._both
        worst = [_Worst(len(samples.station)) for samples in (spans, storeys)]
        step = max(AT_A_TIME // len(self.diagrams), 1)
        for first in range(0, len(names), step):
            moved = self._moved(state[first : first + step])
            if base is not None:
                moved -= self._moved(base[first : first + step])
            worst[0].include(*self._with_peaks(spans, _measured(spans, moved)), first)
            worst[1].include(_measured(storeys, moved), 0.0, first)
        found: dict[str, list[Check]] = {}
        loads = "variable" if base is not None else "total"
        for samples, largest, sway in zip((spans, storeys), worst, (False, True), strict=True):
            for member, i, x in self._governing(samples, largest, project, rules):
                length, place = float(samples.length[i]), (names[largest.column[i]], x)
                ratios = _ratios(sway, bool(samples.single[i]), project, rules.get(member.id))
                check = _check(sway, length, *ratios, float(largest.value[i]), loads, place)
                found.setdefault(member.id, []).append(check)
        return found

    def _moved(self, state: State) -> Floats:
        return self.diagrams.displacements(state, self.diagrams.solver.end_forces(state))

    def _station(self, line: Line, point: int) -> int:
        element, end = line.tip(point)
        return self.diagrams.first[element + end] - end

    def _span_samples(self) -> _Samples:
        rows = []
        for own in self.references:
            for span in own.spans:
                ends = [self._station(own.line, point if span.root is None else span.root) for point in span[:2]]
                rows += self._rows(own.line, span[:2], (*ends, span.length, False))
        return self._samples(rows, sway=False)

    def _storey_samples(self) -> _Samples:
        rows = []
        for own in self.references:
            for first, last, single in own.storeys:
                ends = [self._station(own.line, point) for point in (first, last)]
                rows += self._rows(own.line, (first, last), (*ends, own.line.length(first, last), single))
        return self._samples(rows, sway=True)

    @staticmethod
    def _rows(line: Line, stretch: tuple[int, int], shared: tuple[float, ...]) -> list[tuple[float, ...]]:
        """Element, t at its start, the growth of t per mm; then `shared`: both stations, the length, and `single`."""
        start, reach = line.s[stretch[0]], line.length(*stretch)
        tips = enumerate(line.tips[slice(*stretch)], stretch[0])
        return [(e, (line.s[i + end] - start) / reach, (1 - 2 * end) / reach, *shared) for i, (e, end) in tips]

    def _samples(self, rows: list[tuple[float, ...]], sway: bool) -> _Samples:
        """Sway is the movement of b against a, noted once for each element."""
        diagrams, table = self.diagrams, np.array(rows, dtype=float).reshape(-1, 7)
        element = table[:, 0].astype(np.int64)
        counts = np.diff(diagrams.first)[element]
        if sway:
            station = diagrams.first[element] + counts // 2
        else:
            station = np.repeat(diagrams.first[element], counts) + count_up(counts)
            table, element = np.repeat(table, counts, axis=0), np.repeat(element, counts)
            distinct = np.append(True, (np.diff(station) != 1) | (np.abs(np.diff(diagrams.x[station])) > 1.0))
            station, table, element = (column[distinct[: len(station)]] for column in (station, table, element))
        a, b = table[:, 3:5].astype(np.int64).T
        limit = table[:, 5], table[:, 6] > 0
        axes = diagrams.mesh.axes[element]
        if sway:
            return _Samples(station, a, b, np.full(len(a), np.nan), np.tile(np.eye(3)[:2], (len(a), 1, 1)), *limit)
        across, cantilever = axes[:, 1:].copy(), a == b
        up = np.eye(3)[2] - axes[cantilever, 0] * axes[cantilever, 0, 2:]
        across[cantilever, 0], across[cantilever, 1] = 0.0, up / np.maximum(np.linalg.norm(up, axis=1), 1e-9)[:, None]
        return _Samples(station, a, b, table[:, 1] + table[:, 2] * diagrams.x[station], across, *limit)

    def _with_peaks(self, samples: _Samples, values: Floats) -> tuple[Floats, Floats]:
        """Each value raised to the top of the parabola through it and its neighbours, and the distance to that top."""
        x, element = self.diagrams.x[samples.station], self.diagrams.element[samples.station]
        follows = (np.diff(element) == 0) & (np.diff(x) > 0)
        i = np.flatnonzero(follows[:-1] & follows[1:]) + 1
        before, after = (x[i] - x[i - 1])[:, None], (x[i + 1] - x[i])[:, None]
        rising, falling = (values[i] - values[i - 1]) / before, (values[i + 1] - values[i]) / after
        bend = (falling - rising) / (before + after)
        slope = rising + bend * before
        shift = np.zeros_like(values)
        top = np.divide(-slope, 2 * bend, out=np.zeros_like(bend), where=bend < 0)
        shift[i] = np.where((top > -before) & (top < after), top, 0.0)
        values[i] += slope * shift[i] / 2
        return values, shift

    def _governing(
        self, samples: _Samples, worst: "_Worst", project: Project, rules: Mapping[str, MemberRule]
    ) -> list[tuple[Member, int, float]]:
        """For each member the sample with the largest movement for its limit, and the x of that."""
        if not len(samples.station):
            return []
        mesh, pieces, element = self.diagrams.mesh, self.part.pieces, self.diagrams.element[samples.station]
        along = mesh.x0[element] + self.diagrams.x[samples.station] + worst.shift
        carried = np.zeros((len(along), 6))
        carried[:, 0] = np.arange(len(along))
        as_extremes = np.ones(1, dtype=bool)
        member, _, x, carried = carry_rows(
            pieces, mesh.bar[element], np.zeros_like(element), along, carried, as_extremes
        )
        sample = carried[:, 0].astype(np.int64)
        share = (worst.value / samples.length)[sample]
        for k in np.flatnonzero(samples.single[sample]).tolist():
            if not _ratios(True, True, project, rules.get(self.members[member[k]].id))[0]:
                share[k] *= SINGLE_STOREY_RATIO / SWAY_RATIO
        order = np.lexsort((-np.round(share, 12), member))
        best = order[np.unique(member[order], return_index=True)[1]]
        return [
            (self.members[m], i, at) for m, i, at in zip(*(c[best].tolist() for c in (member, sample, x)), strict=True)
        ]


def _ratios(sway: bool, single: bool, project: Project, rule: MemberRule | None) -> tuple[float | None, float]:
    """That of the project file, if any, and the default."""
    if sway:
        return (rule and rule.sway_ratio) or project.analysis.sway_ratio, SINGLE_STOREY_RATIO if single else SWAY_RATIO
    return (rule and rule.deflection_ratio) or project.analysis.deflection_ratio, DEFLECTION_RATIO[project.structure]


class _Worst:
    """The largest value of each sample so far."""

    def __init__(self, count: int) -> None:
        self.value, self.shift, self.column = np.zeros(count), np.zeros(count), np.zeros(count, dtype=np.int64)

    def include(self, values: Floats, shift: Floats | float, first_column: int) -> None:
        rows, column = np.arange(len(values)), values.argmax(axis=1)
        larger = values[rows, column] > self.value
        self.value[larger] = values[rows, column][larger]
        self.shift[larger] = np.broadcast_to(shift, values.shape)[rows, column][larger]
        self.column[larger] = column[larger] + first_column


def _parts(samples: _Samples, moved: Floats) -> Floats:
    chord = moved[samples.b] - moved[samples.a]
    if not np.isnan(samples.t).any():
        chord = moved[samples.station] - moved[samples.a] - samples.t[:, None, None] * chord
    return samples.across @ chord


def _measured(samples: _Samples, moved: Floats) -> Floats:
    parts = _parts(samples, moved)
    return np.sqrt(parts[:, 0] ** 2 + parts[:, 1] ** 2)


def _check(
    sway: bool, length: float, given: float | None, default: float, value: float, loads: str, place: tuple[str, float]
) -> Check:
    """A movement of at most `length` over the `given` ratio, or else the default one. `place` is combination and x."""
    name, L, w, clause = ("sway", "h", "u", "7.2.2") if sway else ("deflection", "L", "w", "7.2.1")
    what = "height of the storey" if sway else "span between the points that hold it; twice the length of a cantilever"
    sheet = Sheet()
    sheet.given(L, length, "mm", what)
    ratio = sheet.given("n", given or default, "-", "project file" if given else f"default; set {name}_ratio")
    sheet.given(w, value, "mm", f"frame analysis under the {loads} load")
    allowed = sheet.compute(f"{w},lim", f"{{{L}}} / {{n}}", unit="mm")
    share = sheet.compute("utilisation", f"{{{w}}} / {{{w},lim}}")
    return Check(name, f"EN 1993-1-1 {clause}, {L}/{ratio:g}", share, value, allowed, "mm", *place, sheet.steps)
