"""A member's force diagrams, for the combination that governs it."""

from typing import Any

import numpy as np

from checks.core.arrays import Floats
from checks.core.result import governing
from checks.members.inputs import Rows
from ifctools.verify.report import MemberResult

_TO_USER_UNITS = np.array([1e-3, 1e-3, 1e-3, 1e-6, 1e-6, 1e-6])


class Diagrams:
    """Lists are of x in m (None for a row that holds everywhere), then of N, Vy, Vz, Mx, My and Mz in kN and kNm."""

    def __init__(self, rows: Rows, member_count: int) -> None:
        self._rows = rows
        self._numbers = {name: i for i, name in enumerate(rows.names)}
        self._starts = rows.member.searchsorted(np.arange(member_count + 1)).tolist()

    def of(self, index: int, result: MemberResult, *, with_range: bool) -> dict[str, Any] | None:
        """`with_range` adds the least and greatest values of all combinations, if these share their stations."""
        rows, first, last = self._rows, self._starts[index], self._starts[index + 1]
        if first == last:
            return None
        check = result.governing
        if check and check.combination not in self._numbers:
            check = governing([c for c in result.checks if c.combination in self._numbers])
        combinations = rows.combination[first:last]
        number = self._numbers[check.combination] if check and check.combination else int(combinations[0])
        start, end = (first + combinations.searchsorted((number, number + 1))).tolist()
        if start == end:
            return None
        x = rows.x[start:end]
        diagram = {
            "combination": rows.names[number],
            "extremes": bool(rows.envelope[number]),
            "length": round(result.member.length / 1000, 3),
            "x": [None if at != at else at for at in (x / 1000).round(3).tolist()],
            "values": _listed(rows.values[start:end]),
        }
        if with_range and last - first > len(x) and (last - first) % len(x) == 0:
            stations = rows.x[first:last].reshape(-1, len(x))
            if np.array_equal(stations, np.broadcast_to(x, stations.shape), equal_nan=True):
                values = rows.values[first:last].reshape(-1, len(x), 6)
                diagram["range"] = _listed(values.min(axis=0)), _listed(values.max(axis=0))
        return diagram


def _listed(values: Floats) -> list[list[float]]:
    scaled = (values * _TO_USER_UNITS).round(3)
    return np.where(np.isfinite(scaled), scaled, 0.0).T.tolist()
