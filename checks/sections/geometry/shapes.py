"""Constructors of the standard shapes. Each is cached, and raises ValueError on impossible dimensions.

A tapered flange has its `tf` halfway along the outstand, and `slope` on its inner face.
"""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

from checks.core.arrays import Floats
from checks.sections.geometry import outlines, polygons, torsion
from checks.sections.geometry.folded import c_or_z
from checks.sections.geometry.outlines import Corners, Flange
from checks.sections.geometry.properties import assemble, require, require_sizes, size_text
from checks.sections.geometry.torsion import Torsion
from checks.sections.section import Forming, Plate, Section

_EXACT, _DRAWN = 24, 6  # facets of an arc, for the properties and for the outline that is kept
_CIRCLE = 48
_LEAST_ROOM = 0.9  # the length of an edge over the sum of the radii at its ends


def _rings(corners: Corners, what: str) -> tuple[list[Floats], list[Floats]]:
    """The exact outline and the drawn one."""
    require(all(corner.radius >= 0 for corner in corners), what, "a radius is negative or not a number")
    for a, b in pairwise([*corners, corners[0]]):
        require(_LEAST_ROOM * (a.radius + b.radius) < abs(a.point - b.point), what, "the radii do not fit")
    return [outlines.rounded(corners, _EXACT)], [outlines.rounded(corners, _DRAWN)]


def _require_taper(what: str, flange: Flange, outstand: float) -> None:
    require(flange.slope >= 0 and flange.thicknesses(outstand)[1] > 0, what, "the flange tapers to nothing")


def _flange_It(flange: Flange, tw: float) -> float:
    """Of a flange with a web at its middle, the junction included."""
    outstand, r = (flange.b - tw) / 2, flange.r
    root, toe = flange.thicknesses(outstand)
    tapers = 2 * torsion.taper(outstand, root, toe, tw / 2)
    return torsion.strip(flange.b, flange.t, 2) + tapers + torsion.tee_junction(tw, root - flange.slope * r, r)


@cache
def i_section(
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float = 0.0,
    *,
    forming: Forming | None = None,
    b_bottom: float | None = None,
    tf_bottom: float | None = None,
    name: str = "",
    r_toe: float = 0.0,
    slope: float = 0.0,
) -> Section:
    """`b` and `tf` are the top flange's. Without `forming`, it is rolled if it has a root radius, else welded."""
    top = Flange(b, tf, slope, r, r_toe)
    bottom = top._replace(b=b if b_bottom is None else b_bottom, t=tf if tf_bottom is None else tf_bottom)
    name = name or f"I {size_text(h, b, tw, tf)}" + ("" if bottom == top else f"/{size_text(bottom.b, bottom.t)}")
    require_sizes(name, h=h, b=b, tw=tw, tf=tf, b_bottom=bottom.b, tf_bottom=bottom.t)
    hw = h - top.t - bottom.t
    require(hw > 0 and tw < min(top.b, bottom.b), name, "the plates are thicker than the section")
    for flange in (top, bottom):
        _require_taper(name, flange, (flange.b - tw) / 2)
    rings, drawing = _rings(outlines.i_section(h, tw, top, bottom), name)

    It = torsion.strip(hw, tw, 0) + _flange_It(top, tw) + _flange_It(bottom, tw)
    I_top, I_bottom = (f.b**3 * (f.t - slope * f.b / 8) / 12 for f in (top, bottom))
    z_top, z_bottom = (h - top.t) / 2, (bottom.t - h) / 2
    Iw = I_top * I_bottom / (I_top + I_bottom) * (z_top - z_bottom) ** 2
    z0 = (I_top * z_top + I_bottom * z_bottom) / (I_top + I_bottom)
    plates = (
        Plate("flange", 0.0, z_top, top.b, top.t),
        Plate("web", 0.0, (bottom.t - top.t) / 2, tw, hw),
        Plate("flange", 0.0, z_bottom, bottom.b, bottom.t),
    )
    thickest = max(top.t, bottom.t)
    constants = Torsion(It, Iw, It / max(tw, thickest), 0.0, z0)
    forming = forming or ("rolled" if r else "welded")
    return assemble(name, "I", forming, (tw, thickest, r), rings, constants, plates, drawing)


@cache
def channel(
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float = 0.0,
    *,
    forming: Forming = "rolled",
    r_toe: float = 0.0,
    slope: float = 0.0,
) -> Section:
    name, flange = f"U {size_text(h, b, tw, tf)}", Flange(b, tf, slope, r, r_toe)
    require_sizes(name, h=h, b=b, tw=tw, tf=tf)
    require(2 * tf < h and tw < b, name, "the plates are thicker than the section")
    _require_taper(name, flange, b - tw)
    rings, drawing = _rings(outlines.channel(h, tw, flange), name)

    root, toe = flange.thicknesses(b - tw)
    flange_It = torsion.strip(b, tf, 1) + torsion.taper(b - tw, root, toe, 0.0) + torsion.corner_junction(tw, tf, r)
    It = torsion.strip(h - 2 * tf, tw, 0) + 2 * flange_It
    area = polygons.moments(polygons.edges(rings))
    web, hs = (tw - b) / 2, h - tf
    ratio = hs**2 * area.A / (4 * area.Iy)
    Iw = max((h - root) ** 2 / 4 * (area.Iz - area.A * (area.y - web) ** 2 * (ratio - 1)), 0.0)
    constants = Torsion(It, Iw, It / max(tw, tf), web - (area.y - web) * ratio)
    plates = (
        Plate("flange", 0.0, hs / 2, b, tf),
        Plate("web", web, 0.0, tw, h - 2 * tf),
        Plate("flange", 0.0, -hs / 2, b, tf),
    )
    section = assemble(name, "channel", forming, (tw, tf, r), rings, constants, plates, drawing)
    if forming != "cold-formed" or tw != tf:
        return section
    return replace(section, midline=tuple((y + web - area.y, z) for y, z in c_or_z(h, b, b, 0.0, tw)))


@cache
def tee(
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float = 0.0,
    *,
    forming: Forming = "rolled",
    r_toe: float = 0.0,
    slope: float = 0.0,
) -> Section:
    name, flange = f"T {size_text(h, b, tw, tf)}", Flange(b, tf, slope, r, r_toe)
    require_sizes(name, h=h, b=b, tw=tw, tf=tf)
    require(tf < h and tw < b, name, "the plates are thicker than the section")
    _require_taper(name, flange, (b - tw) / 2)
    require(slope * h < tw, name, "the stem tapers to nothing")
    rings, drawing = _rings(outlines.tee(h, tw, flange, slope), name)

    It = torsion.strip(h - tf, tw, 1) + _flange_It(flange, tw)
    Iw = (tf * b) ** 3 / 144 + (tw * (h - tf / 2)) ** 3 / 36
    constants = Torsion(It, Iw, It / max(tw, tf), 0.0, (h - tf) / 2)
    plates = (Plate("flange", 0.0, (h - tf) / 2, b, tf), Plate("web", 0.0, -tf / 2, tw, h - tf))
    return assemble(name, "tee", forming, (tw, tf, r), rings, constants, plates, drawing)


@cache
def angle(h: float, b: float, t: float, r: float = 0.0, *, forming: Forming = "rolled", r_toe: float = 0.0) -> Section:
    """The legs may come in either order."""
    if b > h:
        return angle(b, h, t, r, forming=forming, r_toe=r_toe)
    name = f"L {size_text(h, b, t)}"
    require_sizes(name, h=h, b=b, t=t)
    require(t < b, name, "the legs are thicker than they are long")
    rings, drawing = _rings(outlines.angle(h, b, t, r, r_toe), name)

    It = torsion.strip(b, t, 1) + torsion.strip(h - t, t, 1) + torsion.corner_junction(t, t, r)
    Iw = t**3 * ((h - t / 2) ** 3 + (b - t / 2) ** 3) / 36
    constants = Torsion(It, Iw, It / t, (t - b) / 2, (t - h) / 2)
    return assemble(name, "angle", forming, (t, t, r), rings, constants, (), drawing)


def _standard_corner(t: float, forming: Forming) -> float:
    """The outer radius for calculation, EN 10210-2 and EN 10219-2."""
    if forming == "cold-formed":
        return t * (2.0 if t <= 6 else 2.5 if t <= 10 else 3.0)
    return 1.5 * t if forming == "hot-finished" else 0.0


@cache
def rhs(
    h: float,
    b: float,
    t: float,
    r_outer: float | None = None,
    *,
    forming: Forming = "cold-formed",
    r_inner: float | None = None,
) -> Section:
    """A rectangular or square tube, its sides in either order. Radii that are not given are the standard's."""
    if b > h:
        return rhs(b, h, t, r_outer, forming=forming, r_inner=r_inner)
    name = f"{'SHS' if h == b else 'RHS'} {size_text(h, b, t)} {forming}"
    require_sizes(name, h=h, b=b, t=t)
    require(2 * t < b, name, "the walls are thicker than the section")
    outer = min(_standard_corner(t, forming), b / 2) if r_outer is None else r_outer
    inner = min(outer / 1.5, b / 2 - t) if forming == "hot-finished" else max(outer - t, 0.0)
    inner = inner if r_inner is None else r_inner
    fits = 0 <= outer <= b / 2 and 0 <= inner <= b / 2 - t + 1e-9 and outer - inner < 3 * t
    require(fits, name, "the radii do not fit")
    walls = outlines.rectangular_tube(h, b, t, outer, inner)
    rings, drawing = ([outlines.rounded(corners, facets) for corners in walls] for facets in (_EXACT, _DRAWN))
    plates = (
        Plate("flange", 0.0, (h - t) / 2, b, t),
        Plate("web", (t - b) / 2, 0.0, t, h - 2 * t),
        Plate("web", (b - t) / 2, 0.0, t, h - 2 * t),
        Plate("flange", 0.0, (t - h) / 2, b, t),
    )
    constants = torsion.rectangular_tube(h, b, t, (outer + inner) / 2)
    return assemble(name, "RHS", forming, (t, t, outer), rings, constants, plates, drawing)


@cache
def flat(h: float, b: float) -> Section:
    """A solid rectangle, its sides in either order."""
    if b > h:
        return flat(b, h)
    name = f"FL {size_text(h, b)}"
    require_sizes(name, h=h, b=b)
    ring = outlines.rounded(outlines.rectangle(h, b), 1)
    return assemble(name, "flat", "rolled", (b, b, 0.0), [ring], torsion.solid_rectangle(h, b))


def _circular(name: str, forming: Forming, d: float, bore: float, t: float) -> Section:
    rings = [outlines.circle(d, _CIRCLE)] + ([outlines.circle(bore, _CIRCLE)[::-1]] if bore else [])
    I, Wpl = math.pi * (d**4 - bore**4) / 64, (d**3 - bore**3) / 6
    faceted = assemble(name, "CHS" if bore else "round", forming, (t, t, 0.0), rings, Torsion(2 * I, 0.0, 4 * I / d))
    A = math.pi * (d**2 - bore**2) / 4
    return replace(faceted, A=A, Iy=I, Iz=I, Wel_y=2 * I / d, Wel_z=2 * I / d, Wpl_y=Wpl, Wpl_z=Wpl)


@cache
def chs(d: float, t: float, *, forming: Forming = "cold-formed") -> Section:
    name = f"CHS {size_text(d, t)} {forming}"
    require_sizes(name, d=d, t=t)
    require(2 * t < d, name, "the wall is thicker than the section")
    return _circular(name, forming, d, d - 2 * t, t)


@cache
def round_bar(d: float) -> Section:
    name = f"RD {size_text(d)}"
    require_sizes(name, d=d)
    return _circular(name, "rolled", d, 0.0, d)
