"""Which kinds of detail suit a place, and in which order they are tried."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import NamedTuple

from ifctools.joints.design import gussets, pinned, plated
from ifctools.joints.design.seat import Seat
from ifctools.joints.design.standard import Candidate, Values
from ifctools.project.joints import Bolts

_BOLT_GRADE = "8.8"
_WELD_KEYS = ("weld", "throat_mm", "flange_throat_mm")
_BRACES = ("angle", "flat", "round", "RHS", "CHS", "built-up")


class Series(NamedTuple):
    """Details of one kind, for a member of these shapes on these surfaces of these shapes."""

    kind: str
    sizes: Callable[[Seat], Iterable[Candidate]]
    members: tuple[str, ...]
    on: tuple[tuple[str, str], ...]
    pinned: bool | None  # the ends that it suits; None for both


_FLANGE, _WEB, _GROUND = (("flange", "I"),), (("web", "I"), ("web", "channel")), (("ground", ""),)
_FLAT, _TUBE = (*_FLANGE, *_WEB, ("web", "RHS")), (("web", "RHS"), ("web", "CHS"))
_CAP = Series("partial-depth-end-plate", pinned.end_plates, ("I",), (*_FLANGE, *_WEB), True)
_SERIES = (
    Series("fin-plate", pinned.fin_plates, ("I", "channel"), _FLAT, True),
    Series("fin-plate", partial(pinned.fin_plates, extended=True), ("I", "channel"), _WEB, True),
    _CAP,
    Series("lattice", plated.welded_ends, ("RHS", "CHS"), _TUBE, None),
    Series("gusset", gussets.gussets, _BRACES, _FLAT, True),
    Series("gusset", partial(gussets.gussets, welded=True), _BRACES, _FLAT, True),
    Series("end-plate", plated.end_plates, ("I",), _FLANGE, False),
    Series("welded", plated.welded_ends, ("I",), _FLANGE, False),
    Series("hollow-welded", plated.welded_ends, ("RHS",), _FLANGE, None),
    Series("hollow-end-plate", plated.end_plates, ("RHS",), _FLANGE, False),
    Series("end-plate-splice", plated.end_plates, ("I",), (("end", "I"), ("web", "I")), False),
    Series("end-plate-splice", plated.end_plates, ("RHS",), (("end", "RHS"),), False),
    Series("tube-flange", plated.ring_flanges, ("CHS",), (("end", "CHS"),), None),
    Series("column-base", plated.base_plates, ("I", "RHS", "CHS"), _GROUND, None),
)
PINNED_KINDS = {series.kind: series.pinned for series in _SERIES if series.pinned is not None}


def _suits(series: Series, seat: Seat) -> bool:
    shape = "built-up" if seat.member.parts else seat.member.shape
    place = seat.on, seat.support.shape if seat.support else ""
    weak_axis = series.kind == "end-plate-splice" and seat.on == "web" and seat.lengthwise
    named = seat.given.kind in (None, series.kind)
    return (
        named
        and series.pinned in (None, seat.pinned)
        and shape in series.members
        and place in series.on
        and not weak_axis
    )


def _completed(seat: Seat, kind: str, values: Values, bolts: Bolts) -> Values:
    """With its materials, and without what a rule gives."""
    given, values = seat.given, {"kind": kind, **values}
    if "plate_thickness_mm" in values or "stiffener_thickness_mm" in values:
        values["plate_grade"] = seat.grade.name
    if "bolt_diameter_mm" in values:
        values["bolt_grade"] = bolts.grade or _BOLT_GRADE
    if seat.ends_here and seat.on != "end":
        values["support_extended"] = True
    welds = _WELD_KEYS if given.throat_mm or given.weld == "butt" else ()
    return {key: value for key, value in values.items() if key not in welds and getattr(given, key) is None}


@lru_cache(maxsize=1024)
def details_for(seat: Seat, bolts: Bolts) -> tuple[tuple[Values, ...], ...]:
    """For each series that suits, its details from the lightest up. A column is rather capped than lapped."""
    found = []
    for series in sorted(_SERIES, key=lambda series: not (seat.column and series is _CAP)):
        sizes = sorted(series.sizes(seat), key=lambda candidate: candidate.volume) if _suits(series, seat) else ()
        distinct = {tuple(_completed(seat, series.kind, size.values, bolts).items()): None for size in sizes}
        found.append(tuple(map(dict, distinct)))
    return tuple(filter(None, found))
