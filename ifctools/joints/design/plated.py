"""Plates across the whole end of a member: on a flange, in a splice, and on concrete."""

import math
from collections.abc import Iterator
from itertools import product

from ifctools.joints.design import standard
from ifctools.joints.design.seat import Seat
from ifctools.joints.design.standard import CLEARANCE, Bolting, Candidate, Values, choices, chosen, up

_DIAMETERS = {160: (12, 16, 20), 300: (16, 20, 24), 500: (20, 24, 30)}  # for members below these depths
_LARGEST_BOLTS = (24, 30, 36)
_THICKNESS = 0.85  # diameters of the bolts, at which an end plate is about as strong as they are
_FLUSH = 15  # mm by which a plate passes a flange, for its weld
# Whether it extends above and below, and the rows inside each flange.
_LAYOUTS = ((False, False, 1), (True, False, 1), (False, True, 1), (True, True, 1), (True, False, 2), (True, True, 2))
_ANCHORS = (16, 20, 24, 30, 36)
_EMBEDMENTS, _HEAD = (7.5, 15), 4  # diameters of the anchor
_GROUT = 30  # mm


def _bolts(seat: Seat) -> list[Bolting]:
    return standard.bolts(seat, next((d for h, d in _DIAMETERS.items() if seat.member.h < h), _LARGEST_BOLTS))


def _gauge(seat: Seat, bolt: Bolting) -> float:
    """The bolts clear the roots of both webs. Those of a tube lie beyond its ends, and within its width if they can."""
    webs = [s.tw + 2 * s.r for s in (seat.member, seat.support) if s and s.shape == "I"]
    return chosen(seat, "gauge_mm", up(max(4 * bolt.d, max(webs, default=0.0) + 2.2 * bolt.d), 10))


def _levels(seat: Seat, bolt: Bolting, above: bool, below: bool, inner: int) -> tuple[float, float, list[float]] | None:
    """The top and the bottom of the plate, and its rows. None if the rows inside the flanges do not fit."""
    half, off = up(seat.half, 1), up(2 * bolt.d + 1)
    inside = [half - up(seat.member.tf + off) - i * bolt.pitch for i in range(inner)]
    if inside and 2 * inside[-1] < bolt.pitch:
        return None
    top, bottom = (half + (off + bolt.edge if extends else _FLUSH) for extends in (above, below))
    return top, -bottom, [*[half + off] * above, *inside, *(-z for z in reversed(inside)), *[-half - off] * below]


def _stiffeners(seat: Seat) -> list[float]:
    """The thicknesses to try. A plate on the tips of a girder's flanges always has one behind it."""
    s = seat.member
    usual = {"flange": [0, standard.plate(s.tf)], "web": [standard.plate(1.5 * s.tw)]}.get(seat.on, [0])
    return list(choices(seat, "stiffener_thickness_mm", usual))


def _with_stiffener(seat: Seat, t: float, volume: float, values: Values) -> Candidate:
    if not (t and seat.support):
        return Candidate(volume, values)
    return Candidate(volume + 2 * t * seat.support.h * seat.support.b, values | {"stiffener_thickness_mm": t})


def end_plates(seat: Seat) -> Iterator[Candidate]:
    """On a girder, the plate behind has to reach both its flanges."""
    s, support, welds = seat.member, seat.support, standard.member_welds(seat)
    layouts = _LAYOUTS if s.shape == "I" else ((True, True, 0),)
    for bolt, layout in product(_bolts(seat), layouts):
        if (found := _levels(seat, bolt, *layout)) is None:
            continue
        (top, bottom, levels), gauge = found, _gauge(seat, bolt)
        if seat.on == "web" and support:
            top, bottom = max(top, up(seat.level + support.h / 2, 1)), min(bottom, -up(support.h / 2 - seat.level, 1))
        top = seat.half + chosen(seat, "plate_above_mm", top - seat.half)
        rows = seat.given.rows_mm or [round(top - level, 1) for level in levels]
        width = up(max(s.b + 2 * CLEARANCE, gauge + 2 * bolt.edge), 10)
        height = round(max(top - bottom, max(rows) + bolt.edge), 1)
        t = chosen(seat, "plate_thickness_mm", standard.plate(_THICKNESS * bolt.d))
        for stiffener in _stiffeners(seat):
            values = standard.plate_values(t, width, height, bolt, rows) | welds
            values |= {"plate_above_mm": round(top - seat.half, 1), "gauge_mm": gauge}
            yield _with_stiffener(seat, stiffener, t * width * height + bolt.volume(2 * len(rows)), values)


def welded_ends(seat: Seat) -> Iterator[Candidate]:
    """Only the column of an I section's joint can be stiffened."""
    for t in _stiffeners(seat) if seat.member.shape == "I" else [0]:
        yield _with_stiffener(seat, t, 0.0, standard.member_welds(seat))


def ring_flanges(seat: Seat) -> Iterator[Candidate]:
    for bolt, count in product(_bolts(seat), choices(seat, "bolt_count", (4, 6, 8, 12, 16))):
        to_wall = up(2 * bolt.d)
        ring = seat.member.h + 2 * to_wall
        for t in choices(seat, "plate_thickness_mm", (standard.plate(share * bolt.d) for share in (0.7, 1.0))):
            values: Values = {"plate_thickness_mm": t, "bolt_diameter_mm": bolt.d, "bolt_count": int(count)}
            values |= {"bolt_to_wall_mm": to_wall, "end_distance_mm": bolt.edge, **standard.member_welds(seat)}
            volume = t * math.pi / 4 * (ring + 2 * bolt.edge) ** 2 + bolt.volume(int(count))
            yield from [Candidate(volume, values)] if math.pi * ring >= count * bolt.pitch else ()


def base_plates(seat: Seat) -> Iterator[Candidate]:
    """Four headed anchors. Those of a pinned I section stand between its flanges where they fit."""
    s = seat.member
    for bolt, further in product(standard.bolts(seat, _ANCHORS), (0, 50, 100)):
        off = up(2.5 * bolt.d)
        inner = up(s.h / 2 - s.tf - off - 4)
        between = seat.pinned and s.shape == "I" and 2 * inner >= 4 * bolt.d
        level = inner if between else up(s.h / 2 + off)
        gauge = chosen(seat, "gauge_mm", up(max(s.b - 2 * bolt.edge, 5 * bolt.d), 10))
        height = chosen(seat, "plate_height_mm", up(2 * (max(level + bolt.edge, s.h / 2 + 25) + further), 10))
        width = chosen(seat, "plate_width_mm", up(max(gauge + 2 * bolt.edge, s.b + 50) + 2 * further, 10))
        usual = (standard.plate(share * bolt.d + further / 5) for share in (0.7, 1.0, 1.5))
        for t, depth in product(choices(seat, "plate_thickness_mm", usual), _EMBEDMENTS):
            values = standard.plate_values(t, width, height, bolt, (height / 2 - level, height / 2 + level))
            values |= {"gauge_mm": gauge, "embedment_mm": depth * bolt.d, "anchor_head_mm": _HEAD * bolt.d}
            values |= {"grout_mm": min(_GROUT, up(width / 5 - 4)), "contact": True, **standard.member_welds(seat)}
            yield Candidate(t * width * height + bolt.volume(4) + 4 * depth * bolt.d**3, values)
