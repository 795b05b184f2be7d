"""The parametric shapes of SAF's annex, placed as its drawings show them: y to the right and z up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import box

from checks import sections
from checks.sections import Plate, Section
from ifctools.model.analytical.axes import DrawnSection

_COLD_FORMED = "the workbook does not say how the tube is made, so it is taken as cold-formed"
_BEND = np.linspace(0, math.pi / 2, 9)[:, None]
_MOST_SIDES = 360


def from_outline(outline: shapely.Geometry, labels: Sequence[str] = ()) -> DrawnSection:
    found = sections.identify(outline, labels)
    return DrawnSection(found.section, y_axis=found.y_axis, z_axis=found.z_axis, assumptions=found.assumptions)


def on_side(drawn: DrawnSection) -> DrawnSection:
    return replace(drawn, y_axis=(0.0, 1.0), z_axis=(1.0, 0.0))


def _upside_down(drawn: DrawnSection) -> DrawnSection:
    return replace(drawn, y_axis=(drawn.y_axis[0], -drawn.y_axis[1]), z_axis=(drawn.z_axis[0], -drawn.z_axis[1]))


def _require(fits: bool) -> None:
    if not fits:
        raise ValueError("the sizes do not fit together")


def _longer_upright(h: float, b: float, make: Callable[[float, float], Section]) -> DrawnSection:
    drawn = DrawnSection(make(max(h, b), min(h, b)))
    return on_side(drawn) if b > h else drawn


def _tube(h: float, b: float, t: float, r_outer: float, r_inner: float) -> DrawnSection:
    """Judged by its outline, as a tube in an IFC file is: the radii may show how it is made."""
    found = sections.identify(sections.outline_of(sections.rhs(h, b, t, r_outer, r_inner=r_inner)))
    drawn = DrawnSection(found.section, assumptions=found.assumptions)
    return on_side(drawn) if b > h else drawn


def _angle(h: float, b: float, t: float, r: float = 0.0, _toe: float = 0.0) -> DrawnSection:
    return _longer_upright(h, b, lambda h, b: sections.angle(h, b, t, r))


def _plain_angle(h: float, b: float, t_level: float, t_upright: float) -> DrawnSection:
    _require(0 < t_level < h and 0 < t_upright < b)
    return (
        _angle(h, b, t_level) if t_level == t_upright else from_outline(box(0, 0, b, t_level) | box(0, 0, t_upright, h))
    )


def _welded(h: float, b_top: float, b_bottom: float, t_bottom: float, t_top: float, tw: float) -> DrawnSection:
    section = sections.i_section(h, b_top, tw, t_top, forming="welded", b_bottom=b_bottom, tf_bottom=t_bottom)
    return DrawnSection(section, assumptions=("an I-section without root radii is taken as welded",))


def _box(b: float, tw: float, h: float, t_bottom: float, t_top: float) -> DrawnSection:
    _require(min(tw, t_bottom, t_top, b - 2 * tw, h - t_bottom - t_top) > 0)
    clear = h - t_bottom - t_top
    flanges = Plate("flange", 0, t_bottom / 2, b, t_bottom), Plate("flange", 0, h - t_top / 2, b, t_top)
    webs = (Plate("web", side * (b - tw) / 2, t_bottom + clear / 2, tw, clear) for side in (-1, 1))
    return DrawnSection(sections.plated((*flanges, *webs)))


def _double_box(tw: float, h: float, cell: float, tf: float) -> DrawnSection:
    _require(min(tw, cell, tf, h - 2 * tf) > 0)
    cells = box(tw / 2, tf, tw / 2 + cell, h - tf) | box(-tw / 2 - cell, tf, -tw / 2, h - tf)
    return from_outline(box(-1.5 * tw - cell, 0, 1.5 * tw + cell, h) - cells)


def _c(b: float, tw: float, t_lip: float, h: float, tf: float, lip: float) -> DrawnSection:
    _require(min(tw, t_lip, tf, b - tw - t_lip, h - 2 * lip) > 0 and lip >= tf)
    return from_outline(box(0, 0, b, h) - box(tw, tf, b - t_lip, h - tf) - box(tw, lip, b, h - lip))


def _cross(b: float, tw: float, h: float, t: float) -> DrawnSection:
    _require(0 < tw < b and 0 < t < h)
    return from_outline(box(-b / 2, -t / 2, b / 2, t / 2) | box(-tw / 2, -h / 2, tw / 2, h / 2))


def _z(
    b_bottom: float, tw: float, h: float, t_bottom: float, t_top: float, b_top: float, r: float = 0.0
) -> DrawnSection:
    """The top flange points to -y."""
    _require(min(tw, t_bottom, t_top, b_bottom - tw, b_top - tw, h - t_bottom - t_top) > 0 and r >= 0)
    outline = box(0, 0, b_bottom, t_bottom) | box(0, 0, tw, h) | box(tw - b_top, h - t_top, tw, h)
    return from_outline(outline.buffer(r).buffer(-r) if r else outline)


def _trapezoid(h: float, b_top: float, b_bottom: float) -> DrawnSection:
    _require(min(h, b_top, b_bottom) > 0)
    return from_outline(shapely.Polygon([(-b_bottom / 2, 0), (b_bottom / 2, 0), (b_top / 2, h), (-b_top / 2, h)]))


def _polygon(radius: float, sides: float) -> DrawnSection:
    _require(radius > 0 and 3 <= sides <= _MOST_SIDES and sides == int(sides))
    angles = np.arange(sides) * 2 * math.pi / sides
    return from_outline(shapely.Polygon(radius * np.column_stack([np.sin(angles), np.cos(angles)])))


def _oval(h: float, straight: float) -> DrawnSection:
    _require(min(h, straight) > 0)
    return from_outline(shapely.LineString([(0, 0), (straight, 0)]).buffer(h / 2))


def _bent(t: float, r: float, *corners: tuple[float, float]) -> DrawnSection:
    """A sheet along a centre line of right angles, which are bent with the inner radius r."""
    points, radius = np.array(corners), r + t / 2
    legs = np.diff(points, axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    _require(t > 0 and r >= 0 and lengths.min() > radius and lengths[1:-1].min() > 2 * radius)
    legs /= lengths[:, None]
    bends = (
        corner + radius * (before * (np.sin(_BEND) - 1) + after * (1 - np.cos(_BEND)))
        for corner, before, after in zip(points[1:-1], legs[:-1], legs[1:], strict=True)
    )
    line = shapely.LineString(np.vstack([points[0], *bends, points[-1]]))
    outline = line.buffer(t / 2, cap_style="flat", join_style="mitre")
    drawn = from_outline(outline)
    is_cold_formed = drawn.section is not None and drawn.section.forming == "cold-formed"
    return drawn if is_cold_formed else DrawnSection(sections.custom(outline, "cold-formed"))


def _bent_channel(h: float, b: float, t: float, r: float) -> DrawnSection:
    return _bent(t, r, (b - t / 2, 0), (0, 0), (0, h - t), (b - t / 2, h - t))


def _lipped_channel(h: float, b: float, t: float, r: float, c: float) -> DrawnSection:
    _require(2 * c < h)
    return _bent(t, r, (b - t, c - t / 2), (b - t, 0), (0, 0), (0, h - t), (b - t, h - t), (b - t, h - t / 2 - c))


def _bent_z(h: float, b: float, t: float, r: float) -> DrawnSection:
    """b spans both flanges."""
    return _bent(t, r, (b / 2, 0), (0, 0), (0, h - t), (-b / 2, h - t))


# By shape: the number of parameters, and what they make, in the order of the annex.
SHAPES: dict[str, tuple[int, Callable[..., DrawnSection]]] = {
    "circle": (1, lambda d: DrawnSection(sections.round_bar(d))),
    "rectangle": (2, lambda h, b: _longer_upright(h, b, sections.flat)),
    "oval": (2, _oval),
    "polygon": (2, _polygon),
    "trapezoid": (3, _trapezoid),
    "pipe": (2, lambda d, t: DrawnSection(sections.chs(d, t, forming="cold-formed"), assumptions=(_COLD_FORMED,))),
    "tube": (5, _tube),
    "box": (5, _box),
    "doublebox": (4, _double_box),
    "irolled": (5, lambda h, b, tf, tw, r: DrawnSection(sections.i_section(h, b, tw, tf, r, forming="rolled"))),
    "isection": (6, _welded),
    "irolledasymmetric": (7, lambda h, tw, bt, bb, tt, tb, _r: _welded(h, bt, bb, tb, tt, tw)),
    "isectionwithhaunch": (6, lambda h, b, tf, tw, _rise, _run: _welded(h, b, b, tf, tf, tw)),
    "channel": (5, lambda h, b, tf, tw, r: DrawnSection(sections.channel(h, b, tw, tf, r))),
    "usection": (4, lambda h, b, tf, tw: DrawnSection(sections.channel(h, b, tw, tf, forming="welded"))),
    "csection": (6, _c),
    "ttee": (5, lambda h, b, tf, tw, r: _upside_down(DrawnSection(sections.tee(h, b, tw, tf, r)))),
    "tsection": (4, lambda h, b, tf, tw: DrawnSection(sections.tee(h, b, tw, tf, 0))),
    "angle": (5, _angle),
    "lsection": (4, _plain_angle),
    "lsectionopposite": (4, lambda *sizes: _upside_down(_plain_angle(*sizes))),
    "xsection": (4, _cross),
    "zsection": (6, _z),
    "zzee": (6, lambda h, b, tf, tw, r, _toe: _z(b, tw, h, tf, tf, b, r)),
    "coldformedchannel": (4, _bent_channel),
    "coldformedchannelwithlips": (5, _lipped_channel),
    "coldformedzee": (4, _bent_z),
}
