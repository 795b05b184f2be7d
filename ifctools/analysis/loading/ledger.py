"""The account of each rule: the load that it describes, against what lies on bars that are analysed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from checks.core.questions import Code, OpenPoint
from ifctools.forces.logbook import Logbook, sentence
from ifctools.model.analytical.frame import Frame, LineLoad, PointLoad
from ifctools.model.analytical.notes import some_names
from ifctools.structure.modelling.substructures import Substructure

TOLERANCE = 0.005  # of the described load
Row = tuple[float | str | None, ...]


@dataclass
class Entry:
    """One rule in one case. Forces are sums of magnitudes, so that opposite ones do not hide each other."""

    described: float = 0.0
    elsewhere: float = 0.0  # taken by walls, by members of other materials and by the ground
    loads: list[PointLoad | LineLoad] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)  # what reached nothing, each with its remedy
    unmeasured: bool = False  # a gap is of unknown size and place


Ledger = dict[tuple[str, str], Entry]  # by rule and case


def mean_size(first: float, last: float) -> float:
    """Of a value that varies linearly, and may change its sign."""
    total = abs(first) + abs(last)
    return total / 2 if first * last >= 0 else (first**2 + last**2) / (2 * total)


def size(load: PointLoad | LineLoad) -> float:
    if isinstance(load, PointLoad):
        return math.hypot(*load.force[:3])
    sense = math.copysign(1.0, sum(a * b for a, b in zip(load.q1, load.q2, strict=True)))
    return mean_size(math.hypot(*load.q1), sense * math.hypot(*load.q2)) * (load.x2 - load.x1)


def balance(ledger: Ledger, frame: Frame, parts: Sequence[Substructure], remarks: Logbook) -> Iterator[Row]:
    """The rows of the Loads table. A load that reached nothing keeps members from passing, whatever is accepted."""
    part_of = np.full(len(frame.bars), -1)
    for number, part in enumerate(parts):
        part_of[part.bars] = number
    owner = part_of.tolist()
    for (rule, case), entry in ledger.items():
        applied = sum(size(load) for load in entry.loads if owner[load.bar] >= 0)
        missing = entry.described - entry.elsewhere - applied
        stranded = [frame.bars[load.bar].name for load in entry.loads if owner[load.bar] < 0]
        gaps = _gaps(rule, entry, stranded, missing)
        loaded = set() if stranded or entry.unmeasured else {owner[load.bar] for load in entry.loads}
        for gap in gaps:
            ids = [key for number in loaded or range(len(parts)) for key in parts[number].ids]
            text = f"a load reaches no analysed member: {gap}"
            remarks.ask(ids, OpenPoint(Code.LOAD_LEFT_OUT, text))
            remarks.find("load-lost", sentence(text))
        yield rule, case, *_in_kN(entry, applied, missing), "; ".join(gaps)


def _gaps(rule: str, entry: Entry, stranded: list[str], missing: float) -> list[str]:
    if stranded:
        where = f"{rule} on {some_names(stranded)}"
        return [*entry.gaps, f"{where}, which no support carries through steel. Connect it, or load what carries it"]
    if not entry.gaps and abs(missing) > TOLERANCE * entry.described:
        return [f"{missing / 1e3:.1f} kN of {rule}. Give it as line loads on the members"]
    return entry.gaps


def _in_kN(entry: Entry, applied: float, missing: float) -> Row:
    row = tuple(round(force / 1e3, 3) + 0.0 for force in (entry.described, applied, entry.elsewhere, missing))
    return (None, *row[1:3], None) if entry.unmeasured else row
