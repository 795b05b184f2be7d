"""A dimensioned sketch of a bolted detail, in mm, so that a reader can see what was checked."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from checks.core.figure import Figure, Trace
from checks.joints.components.backing import backing
from checks.joints.components.pinned import web_levels
from checks.joints.details import CleatJoint, Detail, FinPlateJoint, ShearEndPlateJoint, WeldedTubeJoint

_MARGIN = 25.0  # between a part and its dimensions


def _box(label: str, left: float, right: float, bottom: float, top: float, style: str = "line") -> Trace:
    return Trace(label, ((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)), style)


def _bolts(across: Sequence[float], levels: Sequence[float]) -> Trace:
    return Trace("bolts", tuple((y, z) for z in levels for y in across), "marker")


def _dimensions(across: Iterable[float], levels: Iterable[float]) -> list[Trace]:
    """A chain above the part and one to its right."""
    ys, zs = sorted(across), sorted(levels)
    right, top = ys[-1] + _MARGIN, zs[-1] + _MARGIN
    return [
        *(Trace(f"{b - a:.4g}", ((a, top), (b, top)), "dimension") for a, b in pairwise(ys)),
        *(Trace(f"{b - a:.4g}", ((right, a), (right, b)), "dimension") for a, b in pairwise(zs)),
    ]


def _fin_plate(joint: FinPlateJoint) -> Figure:
    plate, (top, bottom) = joint.plate, web_levels(joint)
    traces = (
        _box("beam web", joint.gap, 1.5 * plate.width, bottom, top, "dashed"),
        _box("fin plate", 0.0, plate.width, plate.bottom, plate.top),
        _bolts(joint.lines, joint.levels),
        *_dimensions((0.0, *joint.lines, plate.width), (plate.bottom, *joint.levels, plate.top)),
    )
    return Figure("Fin plate", traces, "x [mm]", "z [mm]", to_scale=True)


def sketch(joint: Detail) -> tuple[Figure, ...]:
    """The plate of a detail that has one."""
    if isinstance(joint, CleatJoint | WeldedTubeJoint):
        return ()
    if isinstance(joint, FinPlateJoint):
        return (_fin_plate(joint),)
    if isinstance(joint, ShearEndPlateJoint):
        plate, (top, bottom), tw = joint.plate, web_levels(joint), joint.beam.section.tw
        beam = [_box("beam web", -tw / 2, tw / 2, bottom, top, "fill")]
    else:
        back = backing(joint.end)
        plate, half, top, bottom, tf = back.plate, back.b / 2, back.top, back.bottom, back.tf
        webs = [(-half, back.tw / 2 - half), (half - back.tw / 2, half)] if back.tube else [(-back.tw / 2, back.tw / 2)]
        walls = [(-half, half, top - tf, top), (-half, half, bottom, bottom + tf)]
        beam = [_box(back.member, *wall, "fill") for wall in (*walls, *((*web, bottom + tf, top - tf) for web in webs))]
    lines, levels, edge = (-joint.bolts.gauge / 2, joint.bolts.gauge / 2), joint.bolts.levels, plate.width / 2
    traces = (
        _box("end plate", -edge, edge, plate.bottom, plate.top),
        *beam,
        _bolts(lines, levels),
        *_dimensions((-edge, *lines, edge), (plate.bottom, *levels, plate.top)),
    )
    return (Figure("End plate", traces, "y [mm]", "z [mm]", to_scale=True),)
