"""The parts of a dimensioned sketch, in mm, so that a reader can see what was checked."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from checks.core.figure import Figure, Trace
from checks.joints.components.backing import backing
from checks.joints.details import BoltRows, JointPlate, PlatedEnd

_MARGIN = 25.0  # between a part and its dimensions


def box(label: str, left: float, right: float, bottom: float, top: float, style: str = "line") -> Trace:
    return Trace(label, ((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)), style)


def bolts(lines: Sequence[float], levels: Sequence[float], edges: Iterable[float], plate: JointPlate) -> list[Trace]:
    """With a chain of dimensions above the plate and one to its right."""
    ys, zs = sorted((*lines, *edges)), sorted((plate.bottom, *levels, plate.top))
    right, top = ys[-1] + _MARGIN, zs[-1] + _MARGIN
    return [
        Trace("bolts", tuple((y, z) for z in levels for y in lines), "marker"),
        *(Trace(f"{b - a:.4g}", ((a, top), (b, top)), "dimension") for a, b in pairwise(ys)),
        *(Trace(f"{b - a:.4g}", ((right, a), (right, b)), "dimension") for a, b in pairwise(zs)),
    ]


def end_plate(plate: JointPlate, rows: BoltRows, beam: Iterable[Trace]) -> tuple[Figure, ...]:
    edge = plate.width / 2
    traces = (
        box("end plate", -edge, edge, plate.bottom, plate.top),
        *beam,
        *bolts((-rows.gauge / 2, rows.gauge / 2), rows.levels, (-edge, edge), plate),
    )
    return (Figure("End plate", traces, "y [mm]", "z [mm]", to_scale=True),)


def plated_end(end: PlatedEnd, rows: BoltRows) -> tuple[Figure, ...]:
    back = backing(end)
    half, top, bottom, tf = back.b / 2, back.top, back.bottom, back.tf
    webs = [(-half, back.tw / 2 - half), (half - back.tw / 2, half)] if back.tube else [(-back.tw / 2, back.tw / 2)]
    flanges = [(-half, half, top - tf, top), (-half, half, bottom, bottom + tf)]
    walls = (*flanges, *((*web, bottom + tf, top - tf) for web in webs))
    return end_plate(end.plate, rows, [box(back.member, *wall, "fill") for wall in walls])
