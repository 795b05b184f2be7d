"""The results as JSON, one element to a line so that two runs compare well as text."""

import json
import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path

from checks.core.result import Check
from ifctools.export.document import records
from ifctools.verify.joints import end_forces
from ifctools.verify.report import Report

FORMAT = 1

_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
_text = lru_cache(maxsize=2**12)(_encode)
_metres = lru_cache(maxsize=2**12)(lambda x: _encode(records.along(x)))


def write(report: Report, path: Path) -> None:
    head = {
        "format": FORMAT,
        "model": report.model.path.name,
        "annex": report.annex.code,
        "structure": report.annex.structure,
    }
    lists: dict[str, Iterable[object]] = {
        "questions": map(records.question, report.questions),
        "skipped": ({"id": s.id, "name": s.name, "reason": s.reason} for s in report.skipped),
        "findings": map(records.finding, report.findings),
        "basis": ({"item": item, "value": value, "source": source} for item, value, source in report.basis),
    }
    for table in report.tables:
        lists[table.key] = [dict(zip(table.columns, map(records.fact, row), strict=True)) for row in table.rows]
    texts: dict[str, Iterable[str]] = {
        "members": (_element(records.member(result), result.checks) for result in report.members),
        "joints": (_element(records.joint(result), result.checks) for result in report.joints),
        **{key: map(_encode, items) for key, items in lists.items()},
    }
    if report.end_forces:
        columns = report.end_forces.columns(lambda key, value: f"{_text(key)}: {_encode(records.fact(value))}")
        texts[end_forces.KEY] = (f"{{{', '.join(cells)}}}" for cells in zip(*columns, strict=True))
    write_lists(path, head, texts)


def write_lists(path: Path, head: records.Record, texts: Mapping[str, Iterable[str]]) -> None:
    """One object: `head`, and then lists whose items are JSON already."""
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(_encode(head)[:-1])
        for key, items in texts.items():
            file.write(f",\n{_encode(key)}: [")
            file.writelines(f"{',' if i else ''}\n {item}" for i, item in enumerate(items))
            file.write("]")
        file.write("}\n")


def _element(record: records.Record, checks: Iterable[Check]) -> str:
    return f'{_encode(record)[:-1]}, "checks": [{", ".join(map(_check, checks))}]}}'


def _check(item: Check) -> str:
    """The text of `records.check`. Checks are most of the file, and the ordinary one is formatted directly."""
    unit, scale = records.USER_UNITS.get(item.unit, (item.unit, 1.0))
    demand, resistance, x = item.demand * scale + 0.0, item.resistance * scale + 0.0, item.x
    if not (0 < item.utilisation < 1 and x is not None and math.isfinite(demand + resistance + x)):
        return _encode(records.check(item))
    return (
        f'{{"id": {_text(item.id)}, "clause": {_text(item.clause)}, "utilisation": {item.utilisation:.7}, '
        f'"demand": {demand:.7}, "resistance": {resistance:.7}, "unit": {_text(unit)}, '
        f'"combination": {_text(item.combination)}, "x_m": {_metres(x)}}}'
    )
