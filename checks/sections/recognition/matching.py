"""Which size a measured outline stands for. The geometry decides; names break ties and give the forming."""

from collections.abc import Sequence
from typing import NamedTuple

from checks.sections.catalogue import tables
from checks.sections.catalogue.names import FORMING_UNKNOWN, size_assumptions, tube_forming, with_forming
from checks.sections.catalogue.sizes import TUBES, Size
from checks.sections.geometry.built_up import SHEET
from checks.sections.geometry.properties import size_text
from checks.sections.section import Forming

_AMERICAN = ("AISC", "ASTM")
_OUTER, _OUTER_AMERICAN = 0.55, 1.35  # mm on h and b; American tables round to a tenth of an inch
_THICKEST_COLD_FORMED = 20.0  # mm, the range of EN 10219-2
_ROUNDABLE = 6.0  # least side over wall thickness that has room for the standard corner radii
_LEAST_ROLLED_ROOT = 0.6  # radius, of the web's thickness


class Choice(NamedTuple):
    size: Size
    assumptions: tuple[str, ...] = ()


def _wall_excess(drawn: Size, listed: Size) -> tuple[float, float]:
    """By how much the drawn web and flange are thicker than the listed ones."""
    if listed.t_nominal:
        excess = min(drawn.tw - listed.tw, drawn.tw - listed.t_nominal, key=abs)
        return excess, excess
    flange = drawn.tf - listed.tf
    # Tables give a tapered flange's thickness nearer the web, and drawings often keep that for the whole flange.
    taper = listed.slope * listed.tw / 2 + 0.02 * listed.tf if listed.slope else 0.0
    return drawn.tw - listed.tw, max(flange - taper, 0.0) if flange > 0 else min(flange + taper / 2, 0.0)


def _cut_from_plates(drawn: Size) -> bool:
    return drawn.shape in ("I", "tee") and not drawn.r and all(abs(x - round(x)) < 0.015 for x in drawn[1:5])


def misfit(drawn: Size, listed: Size) -> float:
    """At most 1 if the drawing has the listed dimensions, within rounding."""
    if drawn.shape != listed.shape or bool(drawn.bottom) != bool(listed.bottom) or listed.paired:
        return float("inf")
    outer = _OUTER_AMERICAN if listed.source.startswith(_AMERICAN) else _OUTER
    wall = 0.11 + 0.002 * max(drawn.tw, drawn.tf)
    if drawn.shape in ("flat", "round", *TUBES):
        outer, wall = min(outer, 0.15 + 0.002 * drawn.h), 0.06 + 0.005 * drawn.tw
    if _cut_from_plates(drawn):
        outer = wall = 0.05
    web, flange = _wall_excess(drawn, listed)
    lower = [abs(x - y) / wall for x, y in zip(drawn.bottom or (), listed.bottom or (), strict=True)]
    return max(
        abs(drawn.h - listed.h) / outer, abs(drawn.b - listed.b) / outer, abs(web) / wall, abs(flange) / wall, *lower
    )


def same_outside(h: float, b: float, listed: Size) -> bool:
    """Whether a simplified drawing of the listed size could have this depth and width."""
    if listed.shape in ("flat", "round"):
        return abs(h - listed.h) <= 0.1 + 0.01 * h and abs(b - listed.b) <= 0.1 + 0.01 * b
    slack = 1.7 if listed.source.startswith(_AMERICAN) else 1.0
    return abs(h - listed.h) <= slack + 0.006 * h and abs(b - listed.b) <= slack + 0.006 * b


def resembles(drawn: Size, listed: Size) -> bool:
    """Whether the drawing is the listed size with rounded dimensions. It may be thicker, but hardly thinner."""
    if drawn.shape != listed.shape or drawn.bottom or listed.bottom or listed.paired:
        return False
    if drawn.shape in ("flat", "round"):
        return same_outside(drawn.h, drawn.b, listed)
    thinner, thicker = (0.11, 0.11) if drawn.shape in TUBES else (0.3, 0.3)
    if drawn.shape not in TUBES and listed.source.startswith(_AMERICAN):
        thinner, thicker = 0.85, 3.2  # detailing programs round to a sixteenth of an inch, or up to an eighth
    return same_outside(drawn.h, drawn.b, listed) and all(
        -max(thinner, 0.025 * t) <= excess <= max(thicker, 0.04 * t)
        for excess, t in zip(_wall_excess(drawn, listed), (listed.tw, listed.tf), strict=True)
    )


def _listed_match(drawn: Size) -> Size | None:
    fitting = [(misfit(drawn, size), size) for size in tables.near(drawn.shape, drawn.h, drawn.b, _OUTER_AMERICAN)]
    # Rounding makes near-equal fits a tie, which the earlier series wins.
    return min((pair for pair in fitting if pair[0] <= 1), key=lambda pair: round(4 * pair[0]), default=(0, None))[1]


def _tube_forming(drawn: Size, stated: frozenset[Forming]) -> tuple[Forming, tuple[str, ...]]:
    if forming := tube_forming(stated):
        return forming, ()
    t = drawn.tw
    if abs(drawn.r / t - 1.5) < 0.09 and abs((drawn.r_inner or 0) / t - 1) < 0.15:
        return "hot-finished", ("the tube's forming is not stated: its corner radii are those of a hot-finished one",)
    return "cold-formed", (FORMING_UNKNOWN,)


def _unlisted_tube(drawn: Size, stated: frozenset[Forming]) -> Choice:
    sharp = drawn.shape == "RHS" and not drawn.r
    if sharp and not tube_forming(stated):
        welded = drawn._replace(forming="welded", r_inner=0.0)
        if "welded" in stated:
            return Choice(welded)
        if drawn.tw > _THICKEST_COLD_FORMED:
            return Choice(welded, ("a thick-walled box with sharp corners is taken as welded",))
    forming, notes = _tube_forming(drawn, stated)
    if sharp and min(drawn.h, drawn.b) >= _ROUNDABLE * drawn.tw:
        return Choice(with_forming(drawn, forming), (*notes, "drawn with sharp corners: standard radii are used"))
    return Choice(drawn._replace(forming=forming), notes)


def _unlisted(drawn: Size, stated: frozenset[Forming]) -> Choice:
    """The drawing as it is, with the forming that it suggests."""
    if drawn.shape in ("flat", "round"):
        return Choice(drawn)
    if drawn.shape in TUBES:
        return _unlisted_tube(drawn, stated)
    welded = drawn._replace(forming="welded", r=0.0, r_inner=None)
    if "welded" in stated:
        return Choice(welded)
    unknown = f"no catalogue section measures {size_text(drawn.h, drawn.b, drawn.tw, drawn.tf)} mm"
    if drawn.shape in ("angle", "channel") and drawn.tw == drawn.tf <= SHEET:
        return Choice(drawn._replace(forming="cold-formed"), (f"{unknown}: it is taken as cold-formed",))
    if drawn.shape == "angle" or (not drawn.bottom and (drawn.slope or drawn.r >= _LEAST_ROLLED_ROOT * drawn.tw)):
        return Choice(drawn, (f"{unknown}: it is taken as rolled, as drawn",))
    return Choice(welded, (f"{unknown}: it is taken as welded",))


def _settled(size: Size, drawn: Size, stated: frozenset[Forming], notes: tuple[str, ...] = ()) -> Choice:
    if size.shape in TUBES and not size.t_nominal:
        forming, why = _tube_forming(drawn, stated)
        size, notes = with_forming(size, forming), notes + why
    return Choice(size, notes + size_assumptions(size))


def _has_radii(named: Size) -> bool:
    """The name of an open shape gives none, unless it is in the catalogue."""
    return bool(named.name) or named.shape in ("flat", "round", *TUBES)


def choose(drawn: Size, named: Sequence[Size], stated: frozenset[Forming]) -> Choice:
    """A named size that fits; else the catalogue's; else a named size that nearly fits; else the drawing itself."""
    named = [size for size in named if _has_radii(size)]
    if exact := [size for size in named if misfit(drawn, size) <= 1]:
        if drawn.shape == "RHS" and drawn.r and not exact[0].name:  # no table gives its corners, but the drawing does
            return _unlisted(drawn, stated)
        return _settled(exact[0], drawn, stated)
    if "welded" in stated and not drawn.r and drawn.shape != "CHS" and not tube_forming(stated):
        return _unlisted(drawn, stated)
    return _nearest(drawn, next((size for size in named if resembles(drawn, size)), None), stated)


def _nearest(drawn: Size, similar: Size | None, stated: frozenset[Forming]) -> Choice:
    """`similar` is a named size that nearly fits."""
    listed = _listed_match(drawn)
    if similar and (listed is None or listed.family != similar.family):
        sizes = size_text(drawn.h, drawn.b, drawn.tw, drawn.tf)
        return _settled(similar, drawn, stated, (f"drawn as {sizes} mm, and taken as the section that is named",))
    if listed is None:
        return _unlisted(drawn, stated)
    sharp = listed.shape in ("I", "tee", "channel") and listed.r and not drawn.r
    notes = (f"drawn without root radii, and taken as the rolled {listed.name}, whose dimensions it has",)
    return _settled(listed, drawn, stated, notes if sharp else ())
