"""Sections that no standard shape describes: girders of plates, pairs, and any other outline."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import TypeAlias

import numpy as np
import shapely

from checks.sections.geometry import polygons
from checks.sections.geometry.properties import assemble, require, require_sizes, size_text
from checks.sections.geometry.torsion import Torsion
from checks.sections.geometry.warping import solve_torsion
from checks.sections.section import Forming, Plate, Section

Outline: TypeAlias = shapely.Polygon | shapely.MultiPolygon

_GRID = 1e-6  # mm: plates closer than this touch
SHEET = 4.0  # mm: an open outline no thicker than this is taken as bent from sheet


def outline_of(section: Section) -> Outline:
    """A section's outline as one shapely geometry, whether it has voids or separate pieces."""
    return polygons.figure_of(section.outline)


def plated(plates: Sequence[Plate]) -> Section:
    """A welded girder of touching plates, about any origin: a box, or two webs with separate flanges.

    A web under half as deep as the deepest is a rib on a flange.
    """
    return _plated(tuple(plates))


def webs_and_flanges(plates: Sequence[Plate]) -> tuple[list[Plate], list[Plate]]:
    return [plate for plate in plates if plate.role == "web"], [plate for plate in plates if plate.role == "flange"]


def _welded_together(plates: Sequence[Plate]) -> shapely.Polygon:
    what = "plated section"
    require(all(webs_and_flanges(plates)), what, "it needs a web and a flange")
    for p in plates:
        require_sizes(what, width=p.width, depth=p.depth)
        require(math.isfinite(p.y + p.z), what, "a plate's position is not a number")
    boxes = [shapely.box(*plate.bounds) for plate in plates]
    outline = shapely.union_all(boxes, grid_size=_GRID).simplify(0)
    require(outline.geom_type == "Polygon", what, "the plates do not all touch")
    require(math.isclose(outline.area, sum(box.area for box in boxes), rel_tol=1e-4), what, "the plates overlap")
    return outline


@cache
def _plated(plates: tuple[Plate, ...]) -> Section:
    outline = _welded_together(plates)
    all_webs, flanges = webs_and_flanges(plates)
    deepest = max(p.depth for p in all_webs)
    webs = [p for p in all_webs if p.depth > deepest / 2]
    tw, tf = max(p.width for p in webs), max(p.depth for p in flanges)
    constants = solve_torsion(outline)
    Wt = constants.It / max(tw, tf)
    if outline.interiors:
        thinnest = min(*(p.width for p in webs), *(p.depth for p in flanges))
        cell = max((shapely.Polygon(void) for void in outline.interiors), key=lambda void: void.area)
        Wt = min(Wt, 2 * cell.buffer(thinnest / 2, join_style="mitre").area * thinnest)
    left, bottom, right, top = outline.bounds
    kind = "Box" if outline.interiors else "Twin-web" if len(webs) == 2 else "Plated"
    flange_sizes = "/".join(dict.fromkeys(size_text(p.width, p.depth) for p in sorted(flanges, key=lambda p: -p.z)))
    name = f"{kind} {size_text(top - bottom, right - left, tw)} ({flange_sizes})"
    if ribs := len(all_webs) - len(webs):
        name += f" with {ribs} rib{'s' * (ribs > 1)}"
    section = assemble(
        name, "plated", "welded", (tw, tf, 0.0), polygons.rings_of(outline), constants._replace(Wt=Wt), plates
    )
    return _symmetrised(section, outline)


def _symmetrised(section: Section, outline: Outline) -> Section:
    """The mesh is not symmetric, so it leaves the shear centre a little off an axis of symmetry."""
    centre = shapely.get_coordinates(outline.centroid)[0]

    def unchanged_by(signs: tuple[int, int]) -> bool:
        image = shapely.transform(outline, lambda points: centre + (points - centre) * signs)
        return bool(outline.symmetric_difference(image).area < 1e-3 * outline.area)

    about_z, about_y, about_centre = unchanged_by((-1, 1)), unchanged_by((1, -1)), unchanged_by((-1, -1))
    if about_z or about_y:
        section = replace(section, Iyz=0.0)
    if about_z or about_centre:
        section = replace(section, y0=0.0)
    return replace(section, z0=0.0, zj=0.0) if about_y or about_centre else section


@lru_cache(maxsize=4096)
def custom(outline: Outline, forming: Forming | None = None) -> Section:
    """Any outline, in the pose given. Separate pieces twist each on its own, and are given no warping stiffness."""
    require(outline.is_valid and outline.area > 0, "custom section", "the outline crosses itself or has no area")
    left, bottom, right, top = outline.bounds
    require_sizes("custom section", h=top - bottom, b=right - left)
    pieces = shapely.get_parts(outline)
    each = [solve_torsion(piece) for piece in pieces]
    constants = each[0]
    if len(each) > 1:
        It = sum(piece.It for piece in each)
        y0, z0 = np.average([(p.y0, p.z0) for p in each], axis=0, weights=shapely.area(pieces)).tolist()
        constants = Torsion(It, 0.0, It * min(piece.Wt / piece.It for piece in each), y0, z0)
    mean = 2 * outline.area / outline.length
    t = round(2 * shapely.maximum_inscribed_circle(outline, mean / 50).length, 1) or mean
    name = f"Custom {size_text(round(top - bottom, 1), round(right - left, 1))} A{outline.area:.0f}"
    forming = forming or ("cold-formed" if mean <= SHEET else "welded")
    return _symmetrised(assemble(name, "custom", forming, (t, t, 0.0), polygons.rings_of(outline), constants), outline)


@cache
def back_to_back(part: Section, gap: float = 0.0, *, short_legs_together: bool = False) -> Section:
    """Two angles or channels, `gap` apart. The pair of angles stands as a tee does, its outstanding legs at +z.

    The properties are those of the pair acting as one, which needs packings or battens; `parts` holds each alone.
    """
    require(part.shape in ("angle", "channel"), part.name, "only angles and channels stand back to back")
    require(0 <= gap <= 10 * part.h, part.name, "the gap is negative or too wide")
    ring, z0 = np.array(part.outline[0]), part.z0
    if short_legs_together:
        ring, z0 = ring[::-1, ::-1], part.y0
    right = (ring - (ring[:, 0].min() - gap / 2, 0))[::-1] * (1, -1)
    rings = [right, right[::-1] * (-1, 1)]
    name = f"2 {part.name}" + (" short legs together" if short_legs_together else "") + f" gap {size_text(gap)}"
    constants = Torsion(2 * part.It, 2 * part.Iw, 2 * part.Wt, 0.0, polygons.moments(polygons.edges(rings)).z - z0)
    section = assemble(name, "custom", part.forming, (part.tw, part.tf, part.r), rings, constants)
    return replace(section, A=2 * part.A, parts=(part, part))
