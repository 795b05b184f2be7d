"""Fin plates and partial-depth end plates, in the proportions of the guides for simple joints."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ifctools.joints.design import standard
from ifctools.joints.design.seat import Seat
from ifctools.joints.design.standard import CLEARANCE, Bolting, Candidate, Values, choices, chosen, up

_AGAINST_TWIST = 0.6  # of the beam's depth, that a plate needs to hold it as a fork
_DIAMETERS = {140: (12,), 240: (16, 12, 20), 500: (20, 24)}  # for beams below these depths
_LARGEST_BOLTS = (20, 24, 30)
_HEAD = 2.2  # diameters that a bolt needs between two walls' roots, for a pair


class _Room(NamedTuple):
    """The levels between which a plate fits both webs, and the notches that this takes."""

    bottom: float
    top: float
    notches: Values


class _Rows(NamedTuple):
    height: float
    above: float
    rows: tuple[float, ...]


def _bolts(seat: Seat) -> list[Bolting]:
    return standard.bolts(seat, next((d for h, d in _DIAMETERS.items() if seat.member.h < h), _LARGEST_BOLTS))


def _room(seat: Seat, gap: float) -> _Room | None:
    """For a beam that stops this far from the support. None if it does not go between the flanges of a column."""
    s, half, inside = seat.member, seat.half, gap < seat.outstand
    web = half - s.tf - s.r
    if seat.lengthwise:
        fits = not inside or (seat.support and s.b + CLEARANCE <= seat.flat + 2 * seat.support.r)
        return _Room(-web, web, {}) if fits else None
    limits, notches = [], Values()
    for key, sense in (("notch_depth_mm", 1), ("bottom_notch_depth_mm", -1)):
        reach = sense * seat.level + seat.flat / 2
        if inside and reach < half:
            notches[key] = depth = chosen(seat, key, up(half - min(reach, web)))
            notches["notch_length_mm"] = up(seat.outstand + CLEARANCE - gap)
            reach = min(reach, half - depth)
        limits.append(min(reach, web))
    return _Room(-limits[1], limits[0], notches)


def _rows(seat: Seat, room: _Room, bolt: Bolting) -> Iterator[_Rows]:
    """As near to the beam's axis as the room allows. A plate is too short to hold the beam only if none longer fits."""
    given, clear = seat.given, room.top - room.bottom
    edge = bolt.edge if clear >= 2 * bolt.edge + bolt.pitch else up(1.5 * bolt.d)
    most = int((chosen(seat, "plate_height_mm", clear) - 2 * edge) // bolt.pitch) + 1
    for count in [len(given.rows_mm)] if given.rows_mm else range(1, most + 1):
        span = (count - 1) * bolt.pitch
        height = chosen(seat, "plate_height_mm", max(given.rows_mm) + edge if given.rows_mm else span + 2 * edge)
        if height <= clear and (given.rows_mm or count == most or height >= _AGAINST_TWIST * seat.member.h):
            top = min(max(height / 2, room.bottom + height), room.top)
            rows = tuple((height - span) / 2 + i * bolt.pitch for i in range(count))
            yield _Rows(height, round(top - seat.half, 1), rows)


def _stiffener(seat: Seat) -> Values:
    """Behind a flange that the plate lies across."""
    across = seat.on == "flange" and not seat.lengthwise
    return {"stiffener_thickness_mm": standard.plate(seat.member.tw)} if across else {}


def fin_plates(seat: Seat, *, extended: bool = False) -> Iterator[Candidate]:
    """An `extended` plate reaches out past the support's flanges, so that the beam needs no notch."""
    gap = chosen(seat, "gap_mm", up(CLEARANCE + seat.outstand * extended))
    if (room := _room(seat, gap)) is None or (extended and not seat.outstand):
        return
    for bolt in _bolts(seat):
        first, edge = gap + up(2 * bolt.d), up(2 * bolt.d)
        patterns = [seat.given.lines_mm] if seat.given.lines_mm else [(first,), (first, first + bolt.pitch)]
        usual = (standard.plate(share * bolt.d) for share in (0.5, 0.6 + 0.15 * extended))
        for lines, t, at in product(patterns, choices(seat, "plate_thickness_mm", usual), _rows(seat, room, bolt)):
            width, count = max(lines) + edge, len(lines) * len(at.rows)
            values = standard.plate_values(t, width, at.height, bolt, at.rows) | room.notches | _stiffener(seat)
            values |= {"plate_above_mm": at.above, "lines_mm": lines, "gap_mm": gap}
            values["throat_mm"] = standard.matching_throat(seat, t)
            yield from [Candidate(t * width * at.height + bolt.volume(count), values)] if count > 1 else ()


def end_plates(seat: Seat) -> Iterator[Candidate]:
    """Thin enough to let the beam's end turn."""
    s, support = seat.member, seat.support
    assert support is not None
    for bolt in _bolts(seat):
        walls = max(s.tw + 2 * CLEARANCE, support.tw + 2 * support.r if seat.on == "flange" else 0.0)
        gauge = chosen(seat, "gauge_mm", up(max(4.5 * bolt.d - 2, walls + _HEAD * bolt.d), 10))
        width = chosen(seat, "plate_width_mm", up(gauge + 3 * bolt.d, 10))
        for t in choices(seat, "plate_thickness_mm", (standard.plate(share * bolt.d) for share in (0.5, 0.6))):
            room = _room(seat, t)
            fits = not (seat.lengthwise and seat.on == "web" and width > seat.flat)
            for at in _rows(seat, room, bolt) if room and fits else ():
                values = standard.plate_values(t, width, at.height, bolt, at.rows) | (room.notches if room else {})
                values |= {"plate_above_mm": at.above, "gauge_mm": gauge}
                values["throat_mm"] = standard.matching_throat(seat, s.tw)
                yield Candidate(t * width * at.height + bolt.volume(2 * len(at.rows)), values)
