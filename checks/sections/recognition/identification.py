"""From an outline in any pose, and the names that came with it, to a section and its axes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.sections.catalogue.names import read_name, section_from_name, stated_formings
from checks.sections.catalogue.sizes import Size, build
from checks.sections.geometry import polygons
from checks.sections.geometry.built_up import Outline, back_to_back, custom, outline_of, plated, webs_and_flanges
from checks.sections.geometry.folded import flats_of, folded
from checks.sections.recognition import measure
from checks.sections.recognition.matching import choose, misfit, resembles, same_outside
from checks.sections.recognition.poses import AS_GIVEN, Pose, boxed, cleaned, poses
from checks.sections.recognition.unfolding import unfolded
from checks.sections.section import Forming, Plate, Section

_FINE_FACETS = 0.95  # a polygon of twelve sides fills 0.955 of its circle
_OPEN = 0.9  # an open shape fills less of its convex hull
_LEAST_RIB = 3.0  # depth over thickness
_LARGEST_TUBE = 600.0  # mm: a sharp-cornered box beyond this is a girder of plates
_COATING = 0.1  # mm by which a drawn sheet may differ from the named one
_CUSTOM_GRID = 3  # decimals of a millimetre, so that repeats of an outline are one section


@dataclass(frozen=True, slots=True)
class Identified:
    """`y_axis` and `z_axis` are the section's canonical axes as directions in the outline's plane.

    They are left-handed if the outline is a mirror image. Where symmetry leaves a choice, z is the one nearest the
    outline's second axis. `contradiction` says so if a label names another section than the one drawn.
    """

    section: Section
    centroid: tuple[float, float]
    y_axis: tuple[float, float]
    z_axis: tuple[float, float]
    assumptions: tuple[str, ...] = ()
    contradiction: str | None = None


class _Found(NamedTuple):
    section: Section
    pose: Pose
    assumptions: tuple[str, ...] = ()
    drawn: Size | None = None


class _Drawing(NamedTuple):
    """An outline about its centroid, and what its labels say."""

    outline: Outline
    rings: list[Floats]
    poses: list[Pose]
    labels: tuple[str, ...]
    named: list[Size]
    stated: frozenset[Forming]


def _chosen(drawing: _Drawing, drawn: Size, pose: Pose) -> _Found | None:
    size, notes = choose(drawn, drawing.named, drawing.stated)
    try:
        return _Found(build(size), pose, notes, drawn)
    except ValueError:  # radii that the shape cannot hold: the outline is then taken as it is
        return None


def _round(drawing: _Drawing, drawn: Size, filled: float) -> _Found | None:
    """A rod is round however coarse its facets. A tube may be a true polygon, unless its size is listed or named."""
    found = _chosen(drawing, drawn, AS_GIVEN)
    named = any(resembles(drawn, size) for size in drawing.named)
    is_round = filled > _FINE_FACETS or drawn.shape == "round" or named
    return found if found and (is_round or found.section.family) else None


def _standard(drawing: _Drawing) -> _Found | None:
    rings = drawing.rings
    if drawing.outline.geom_type != "Polygon" or len(rings) > 2:
        return None
    if circle := measure.circular(rings):
        return _round(drawing, *circle)
    is_open = len(rings) == 1 and drawing.outline.area < _OPEN * drawing.outline.convex_hull.area
    for pose in drawing.poses if is_open else drawing.poses[:3:2]:
        turned = pose.rings(rings)
        drawn = measure.open_shape(turned[0]) if is_open else measure.rectangular(turned)
        if drawn:
            found = _chosen(drawing, drawn, pose)
            girder = drawn.shape == "RHS" and drawn.h > _LARGEST_TUBE and not drawn.r
            return None if girder and found and not found.section.family else found
    return None


def _folded(drawing: _Drawing) -> _Found | None:
    if len(drawing.rings) > 1 or "welded" in drawing.stated or not (sheet := unfolded(drawing.rings[0])):
        return None
    for pose in drawing.poses:
        (line,) = pose.rings([np.array(sheet.midline)])
        for points in (line, line[::-1]):
            if flats_of(midline := tuple(map(tuple, (points.round(2) + 0.0).tolist()))):
                with suppress(ValueError):  # folds that leave no flat: the outline is then taken as it is
                    return _Found(folded(midline, sheet.t, sheet.r), pose)
    return None


def _overlaid(drawing: _Drawing, section: Section, missing: float, extra: float) -> Pose | None:
    """The pose in which the drawing covers the section, but for these shares of its area."""
    shape = boxed(outline_of(section))
    for pose in drawing.poses:
        turned = boxed(pose.outline(drawing.outline))
        common = turned.intersection(shape).area
        if common >= (1 - missing) * shape.area and turned.area - common <= extra * shape.area:
            return pose
    return None


def _named_sections(drawing: _Drawing) -> list[tuple[Section, tuple[str, ...]]]:
    matches = filter(None, map(section_from_name, drawing.labels))
    return [(match.section, match.assumptions) for match in matches if match.certain]


def _as_named(drawing: _Drawing) -> _Found | None:
    """A drawing with details that no standard shape has, but which covers the named section."""
    for section, notes in _named_sections(drawing):
        if pose := _overlaid(drawing, section, missing=0.07, extra=0.1):
            return _Found(
                section, pose, (*notes, f"the outline is close to the named {section.name}, and taken as that")
            )
    return None


def _filled_in(drawing: _Drawing, solid: _Found) -> _Found | None:
    """A section that is drawn as its solid envelope must not get the strength of a solid bar."""
    bar = solid.section
    for section, notes in _named_sections(drawing):
        if section.shape in ("flat", "round") or (section.shape == "CHS") != (bar.shape == "round"):
            continue
        envelope = Size(section.shape, section.h, section.b, section.tw, section.tf)
        for h, b, pose in ((bar.h, bar.b, solid.pose), (bar.b, bar.h, Pose(solid.pose.z, -solid.pose.y))):
            if same_outside(h, b, envelope):
                note = f"drawn solid, and taken as the named {section.name}; which way it faces is not drawn"
                return _Found(section, pose, (*notes, note))
    return None


def _pair(drawing: _Drawing) -> _Found | None:
    pieces = shapely.get_parts(drawing.outline)
    if len(pieces) != 2:
        return None
    one = _standard(
        _drawing(pieces[0], drawing.labels)[0]._replace(named=[s._replace(paired=False) for s in drawing.named])
    )
    gap = round(pieces[0].distance(pieces[1]), 1)
    if one is None or one.section.shape not in ("angle", "channel") or gap > one.section.h:
        return None
    for short in (False, True) if one.section.shape == "angle" else (False,):
        section = back_to_back(one.section, gap, short_legs_together=short)
        if pose := _overlaid(drawing, section, missing=0.1, extra=0.1):
            return _Found(section, pose, one.assumptions)
    return None


def _ribs(outline: Outline, plates: tuple[Plate, ...]) -> tuple[Plate, ...]:
    """The flat stiffeners that stand on the flanges. Both arguments are about the middle of the bounding box."""
    webs, flanges = webs_and_flanges(plates)
    rest = outline.difference(shapely.union_all([shapely.box(*plate.bounds) for plate in plates]))
    rest = rest.buffer(-measure.NOISE, join_style="mitre").buffer(measure.NOISE, join_style="mitre")
    ribs = []
    for piece in shapely.get_parts(rest):
        if piece.is_empty:
            continue
        left, bottom, right, top = piece.bounds
        width, depth = round(right - left, 2), round(top - bottom, 2)
        foot = next((flange for flange in flanges if shapely.box(*flange.bounds).distance(piece) < measure.NOISE), None)
        in_line = any(abs(web.y - (left + right) / 2) < web.width for web in webs)  # an outstand, seen sideways
        if foot and not in_line and depth > _LEAST_RIB * width and piece.area > 0.98 * width * depth:
            z = foot.z + math.copysign(foot.depth + depth, bottom - foot.z) / 2
            ribs.append(Plate("web", round((left + right) / 2, 2), z, width, depth))
    return tuple(sorted(ribs, key=lambda rib: (-rib.z, rib.y)))


def _girder(drawing: _Drawing) -> _Found | None:
    for pose in drawing.poses[:3:2]:
        if plates := measure.girder_plates(pose.rings(drawing.rings)):
            try:
                section = plated(plates + _ribs(boxed(pose.outline(drawing.outline)), plates))
            except ValueError:
                continue
            if _overlaid(drawing._replace(poses=[pose]), section, missing=0.015, extra=0.04):
                rest = drawing.outline.area / section.A - 1
                notes = (f"{rest:.1%} of the outline lies outside its flanges and webs, and is left out",)
                return _Found(section, pose, notes if rest > 0.002 else ())
    return None


def _as_drawn(drawing: _Drawing) -> _Found:
    pose = drawing.poses[0]
    outline = shapely.transform(pose.outline(drawing.outline), lambda points: points.round(_CUSTOM_GRID) + 0.0)
    section = custom(shapely.normalize(outline if outline.is_valid else cleaned(outline)))
    return _Found(section, pose, (f"no standard shape: the properties are the outline's, taken as {section.forming}",))


def _agrees(size: Size, found: _Found) -> bool:
    section, drawn = found.section, found.drawn
    if size.paired:
        return bool(section.parts) and build(size).parts[0] is section.parts[0]
    if size.shape == "flat" and section.shape == "custom":  # a plate that is bent, or cut to a shape
        return True
    single = section.parts[0] if section.parts else section
    if "folded" in (size.shape, single.shape):  # makers measure flanges and lips in their own ways
        return abs(size.h - single.h) <= 2 * size.tw and abs(size.tw - single.tw) <= _COATING
    taken = Size(single.shape, single.h, single.b, single.tw, single.tf)
    if size.shape == single.shape and max(abs(a - b) for a, b in zip(size[1:5], taken[1:5], strict=True)) < 0.02:
        return True
    if drawn is None:
        return resembles(taken, size)
    return misfit(drawn, size) <= 1 or (size.family != section.family and resembles(drawn, size))


def _contradiction(labels: Sequence[str], found: _Found) -> str | None:
    for label in labels:
        reading = read_name(label)
        if reading and reading.certain and not any(_agrees(size, found) for size in reading.sizes):
            named = build(reading.sizes[0]).name
            return f"the name {label.strip()!r} says {named}, but the geometry is {found.section.name}"
    return None


def _drawing(outline: Outline, labels: tuple[str, ...]) -> tuple[_Drawing, tuple[float, float]]:
    y, z = outline.centroid.coords[0]
    moved = shapely.transform(outline, lambda points: points - (y, z))
    rings = polygons.rings_of(moved)
    named = [size for reading in filter(None, map(read_name, labels)) for size in reading.sizes]
    stated = frozenset(forming for label in labels for forming in stated_formings(label))
    return _Drawing(moved, rings, poses(rings), labels, named, stated), (y, z)


def _direction(axis: complex) -> tuple[float, float]:
    return round(axis.real, 12) + 0.0, round(axis.imag, 12) + 0.0


def identify(outline: Outline, labels: Sequence[str] = ()) -> Identified:
    """The catalogue section that an outline in mm shows; else its standard shape, its plates or the outline itself.

    Geometry outranks `labels`, which break ties and give the forming. ValueError if the outline has no area.
    """
    drawing, centroid = _drawing(cleaned(outline), tuple(label for label in labels if label))
    found = _standard(drawing)
    if found and found.section.shape in ("flat", "round"):
        found = _filled_in(drawing, found) or found
    elif found and any(size.paired for size in drawing.named):
        found = _as_named(drawing) or found
    found = found or _folded(drawing) or _pair(drawing) or _as_named(drawing) or _girder(drawing) or _as_drawn(drawing)
    y_axis, z_axis = _direction(found.pose.y), _direction(found.pose.z)
    return Identified(found.section, centroid, y_axis, z_axis, found.assumptions, _contradiction(drawing.labels, found))
