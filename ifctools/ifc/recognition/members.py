"""From a measured bar to a member: its section, its direction and its axes."""

import math
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from checks.sections import Identified, Section, identify, outline_of, section_from_name
from checks.sections.catalogue.names import stated_formings
from checks.sections.section import DENSITY
from ifctools.errors import Unreadable
from ifctools.geometry.axes import Vec, upward_sign
from ifctools.geometry.vectors import MOSTLY_ALONG, PLUMB, X, Z, along, between, cross, dot, normal_to, scaled, unit
from ifctools.ifc.elements import Element
from ifctools.ifc.geometry import Placed
from ifctools.ifc.materials import STAINLESS
from ifctools.ifc.recognition.bars import Bar
from ifctools.ifc.recognition.irregularities import Irregularities
from ifctools.ifc.recognition.varying import Placing, read_variation
from ifctools.ifc.shapes.outlines import Outline
from ifctools.ifc.shapes.sweeps import is_straight
from ifctools.model.elements import Hole, Member

_IS_STAINLESS = OpenPoint(
    Code.NOT_COVERED, "it is stainless steel, and EN 1993-1-4 is not covered: check it by other means"
)
_IN_PIECES = OpenPoint(
    Code.NOT_COVERED,
    "its section is in separate pieces, and nothing shows that they act as one: model each as a member",
)
_SWEPT = OpenPoint(Code.FORM, "it is bowed sideways, and is checked as straight: check its torsion by other means")
_LARGEST_SWEEP = 1e-3  # of the length: as much as the buckling curves allow for
_SAME_AREA = 0.999  # the share that a symmetric figure has in common with its mirror image
_ALONG_BODY = 0.99  # cosine (8°) between an Axis and its body
_FARTHEST_AXIS = 500.0  # mm beside the body
_LEAST_DRIFT = 100.0  # mm
_TIE_BREAK = (0.004, 0.002, 0.001)  # for a square section at 45 degrees


class Built(NamedTuple):
    member: Member
    contradiction: str | None = None
    gaps: tuple[tuple[Vec, float], ...] = ()  # the middle and the width of each gap in its body
    off_axis: bool = False  # its body and its Axis run different ways
    lengths: tuple["Built", ...] = ()  # the straight members that can stand for one that is bent


def section_labels(element: Element, profile_names: tuple[str, ...]) -> tuple[str, ...]:
    return _ranked(profile_names + element.profiles + element.texts)


@lru_cache(maxsize=4096)
def _ranked(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Those that name a section first, then those that hold a number: BEAM says less than k2."""
    unique = dict.fromkeys(labels)
    return tuple(sorted(unique, key=lambda label: (not section_from_name(label), not any(map(str.isdigit, label)))))


def identified(outline: Outline, labels: tuple[str, ...], materials: tuple[str, ...] = ()) -> Identified:
    return _identified(outline, _telling(labels, materials))


@lru_cache(maxsize=4096)
def _identified(outline: Outline, labels: tuple[str, ...]) -> Identified:
    try:
        return identify(outline.figure, labels)
    except ValueError as error:
        raise Unreadable(f"its cross-section is not valid: {error}") from error


@lru_cache(maxsize=4096)
def _telling(labels: tuple[str, ...], materials: tuple[str, ...]) -> tuple[str, ...]:
    """Only the labels that can change a section's identity, so that other names do not defeat the cache."""
    named = [label for label in labels if section_from_name(label) or stated_formings(label)]
    return (*named, *filter(stated_formings, materials))


@cache
def _symmetry(section: Section) -> tuple[bool, bool]:
    """Whether the section is unchanged when y is reversed, and when z is."""
    figure = outline_of(section)
    mirrored = (shapely.transform(figure, lambda points, s=signs: points * s) for signs in ((-1, 1), (1, -1)))
    about_z, about_y = (figure.intersection(image).area > _SAME_AREA * figure.area for image in mirrored)
    return about_z, about_y


def build_member(element: Element, placed: Placed, bar: Bar, assumptions: tuple[str, ...] = ()) -> Built:
    world, frame = placed.world, bar.frame
    start, end = world.point(bar.start), world.point(bar.end)
    u, v = world.vector(frame.x), world.vector(frame.y)
    is_ring = bar.form in ("curved", "cranked") and math.dist(start, end) <= 1
    x = world.vector(frame.z) if is_ring else unit(between(start, end))
    if backwards := _runs_backwards(x, placed):
        start, end, x = end, start, scaled(x, -1)
    up, outline = _up(x, placed), bar.outline
    leaning = along(up, _TIE_BREAK, 1.0)
    if abs(dot(u, leaning)) > abs(dot(v, leaning)):
        outline, u, v = outline.turned, scaled(v, -1), u
    labels = section_labels(element, placed.profile_names)
    found = identified(outline, labels, element.substance.labels)
    z_axis, pose = _axes(found, x, u, v, up)
    section = found.section
    if abs(x[2]) >= PLUMB and _has_no_set_axes(section):
        toward = ", ".join(f"{round(c, 2) + 0.0:g}" for c in z_axis)
        assumptions += (f"its shape does not tell y from z: z follows its placement, along ({toward})",)
    drift = _drift(placed.axis, x, bar)
    if off_axis := drift > max(section.h, _LEAST_DRIFT):
        assumptions += (f"its Axis departs from the line of its body by {drift:.0f} mm: the body is used",)
    shaped = _along_it(bar, placed, backwards, (x, cross(z_axis, x), z_axis), section, pose)
    member = new_member(
        element,
        labels,
        start=start,
        end=end,
        z_axis=z_axis,
        section=section,
        pose=pose,
        section_source=placed.source,
        system_line=_system_line(placed.axis, start, x, section.h) if placed.axis else None,
        true_length=bar.true_length,
        measured_mass=bar.volume and bar.volume * DENSITY,
        assumptions=assumptions + shaped.assumptions + bar.assumptions + found.assumptions,
        open_points=placed.open_points + (shaped.open_points or _in_pieces(outline, section)),
        **shaped.fields,
    )
    gaps = tuple((world.of(frame).point((0, 0, (low + high) / 2)), high - low) for low, high in bar.details.gaps)
    return Built(member, found.contradiction, gaps, off_axis)


class _Shaped(NamedTuple):
    fields: dict[str, Any]  # of the member
    assumptions: tuple[str, ...]
    open_points: tuple[OpenPoint, ...]


def _along_it(
    bar: Bar, placed: Placed, backwards: bool, axes: tuple[Vec, Vec, Vec], section: Section, pose: tuple[int, int]
) -> _Shaped:
    """How the member differs from a straight prism."""
    details, reading, fields = bar.details, None, dict[str, Any](form=bar.form)
    if details.losses or bar.body:
        view = _View(bar, placed, backwards, axes)
        if bar.body and (reading := read_variation(bar.body, section, view.placing(pose), round(bar.length, 2))):
            details = details.with_piercings(reading.pierced, bar.body.slicer)
            fields |= {"variation": reading.variation, "form": bar.form if reading.variation else "straight"}
        fields["holes"] = view.holes(details, section)
        fields["end_cuts"], fields["notch_depths"] = view.notches()
    points = details.open_points(read=bool(reading))
    if any(bar.camber):
        sweep, camber = (abs(dot(placed.world.vector(bar.camber), axis)) for axis in axes[1:])
        fields["camber"], points = round(camber, 1), points + (_SWEPT,) * (sweep > _LARGEST_SWEEP * bar.length)
    return _Shaped(fields, details.assumptions(read=bool(reading)), points)


def _drift(axis: tuple[Vec, ...], x: Vec, bar: Bar) -> float:
    """How far the Axis moves across a straight body from one end to the other."""
    return math.hypot(*cross(between(axis[0], axis[-1]), x)) if axis and bar.form == "straight" else 0.0


def _in_pieces(outline: Outline, section: Section) -> tuple[OpenPoint, ...]:
    apart = section.shape == "custom" and not section.parts and outline.figure.geom_type == "MultiPolygon"
    return (_IN_PIECES,) if apart else ()


def new_member(
    element: Element,
    labels: tuple[str, ...],
    *,
    assumptions: tuple[str, ...] = (),
    open_points: tuple[OpenPoint, ...] = (),
    **geometry: Any,
) -> Member:
    substance, whole = element.substance, element.assembly
    marks = element.marks + ((whole.tag, whole.name, *whole.marks) if whole else ())
    return Member(
        id=element.id,
        name=element.name,
        grade=substance.grade,
        ifc_class=element.ifc_class,
        entities=(element.number,),
        tag=element.tag,
        marks=tuple(filter(None, dict.fromkeys(marks))) if marks else (),
        section_labels=labels,
        grade_labels=substance.labels,
        grade_source=substance.source,
        assembly=element.assembly_id,
        assumptions=assumptions + substance.assumptions,
        open_points=(*open_points, _IS_STAINLESS) if substance.kind == STAINLESS else open_points,
        **geometry,
    )


def unplaced_member(
    element: Element, line: tuple[Vec, ...], point: OpenPoint, section: Section | None = None
) -> Member:
    """A member whose body is missing or unreadable. It lies on what is known of its line."""
    start, end = line[0], line[-1]
    z_axis = normal_to(unit(between(start, end)), Z, X) if math.dist(start, end) > 1e-6 else Z
    labels = section_labels(element, ())
    return new_member(
        element, labels, start=start, end=end, z_axis=z_axis, section=section, form="unknown", open_points=(point,)
    )


def _runs_backwards(x: Vec, placed: Placed) -> bool:
    """Against the Axis representation or, without one, against the placement's axis that is nearest to the bar."""
    if placed.axis:
        chord = between(placed.axis[0], placed.axis[-1])
        if abs(agreement := dot(x, chord)) > MOSTLY_ALONG * math.hypot(*chord):
            return agreement < 0
    own = placed.placement
    nearest = dot(x, own.z)
    for other in (dot(x, own.x), dot(x, own.y)):
        if abs(other) > abs(nearest) + 1e-3:
            nearest = other
    return nearest < 0


def _up(x: Vec, placed: Placed) -> Vec:
    """Where the depth should point if the section leaves a choice."""
    if abs(x[2]) < PLUMB:
        return Z
    own = placed.placement
    return own.y if abs(dot(x, own.z)) > MOSTLY_ALONG else own.z


def _has_no_set_axes(section: Section) -> bool:
    """Whether a quarter turn gives an equally good reading of it."""
    if section.shape == "plated":
        return section.tw == section.tf and len(section.outline) > 1
    return section.shape in ("RHS", "CHS", "angle") and section.h == section.b


def _axes(found: Identified, x: Vec, u: Vec, v: Vec, up: Vec) -> tuple[Vec, tuple[int, int]]:
    """The member's z axis and pose. `u` and `v` are the outline's axes in the world."""
    (a, b), (c, d) = found.y_axis, found.z_axis
    own_z = c * u[0] + d * v[0], c * u[1] + d * v[1], c * u[2] + d * v[2]
    if found.section.shape in ("CHS", "round"):
        own_z = up
    z = normal_to(x, own_z, Z, X)
    z_sign = upward_sign(z)
    z = z[0] * z_sign + 0.0, z[1] * z_sign + 0.0, z[2] * z_sign + 0.0
    mirrors_y, mirrors_z = _symmetry(found.section)
    if mirrors_y:
        return z, (1, 1 if mirrors_z else z_sign)
    y = cross(z, x)
    return z, (1 if a * dot(u, y) + b * dot(v, y) > 0 else -1, 1 if mirrors_z else z_sign)


def _system_line(axis: tuple[Vec, ...], start: Vec, x: Vec, depth: float) -> tuple[Vec, Vec] | None:
    """The Axis, if it is straight and runs along the body."""
    chord = between(axis[0], axis[-1])
    if dot(chord, x) <= _ALONG_BODY * math.hypot(*chord) or (len(axis) > 2 and not is_straight(np.array(axis))):
        return None
    return (axis[0], axis[-1]) if math.hypot(*cross(between(start, axis[0]), x)) < depth + _FARTHEST_AXIS else None


class _View:
    """From the frame in which a bar was sliced to the axes of its member."""

    def __init__(self, bar: Bar, placed: Placed, backwards: bool, axes: tuple[Vec, Vec, Vec]) -> None:
        frame, back = placed.world.of(bar.sliced), bar.sliced.inverse()
        start, end = (bar.straightened or (back.point(bar.start), back.point(bar.end)))[:: -1 if backwards else 1]
        across = np.array(axes[1:]) @ np.array(frame[:3]).T
        across[:, 2] = -across[:, :2] @ np.subtract(end, start)[:2] / (end[2] - start[2])
        rows = np.vstack([(0.0, 0.0, bar.length / (end[2] - start[2])), across])
        self._bar, self._matrix = bar, np.column_stack([rows, -rows @ start])

    def placing(self, pose: tuple[int, int]) -> Placing:
        return Placing(*map(tuple, ((self._matrix * np.array([[1], pose[:1], pose[1:]])).round(7) + 0.0).tolist()))

    def _box(self, figure: BaseGeometry, low: float, high: float) -> tuple[Floats, Floats]:
        """The least and the greatest x, y and z."""
        matrix = self._matrix
        middle = shapely.get_coordinates(figure) @ matrix[:, :2].T + matrix[:, 2] * (low + high) / 2 + matrix[:, 3]
        half = (abs(matrix[0, 2]) * (high - low) / 2, 0.0, 0.0)
        return middle.min(axis=0) - half, middle.max(axis=0) + half

    def holes(self, details: Irregularities, section: Section) -> tuple[Hole, ...]:
        found = []
        for loss in details.losses:
            low, high = self._box(loss.figure, loss.low, loss.high)
            (x, y, z), (length, wide, deep) = ((low + high) / 2).round(2).tolist(), (high - low).round(2).tolist()
            if abs(wide - section.tw) < abs(deep - section.tf) or deep > 2 * max(wide, section.tf):
                found.append(Hole(x, y, z, length, deep, wide, "web", loss.bolt))
            else:
                found.append(Hole(x, y, z, length, wide, deep, "flange", loss.bolt))
        return tuple(sorted(found))

    def notches(self) -> tuple[tuple[tuple[float, float, float], ...], tuple[tuple[float, float], ...]]:
        bar, cuts = self._bar, []
        for notch in bar.details.notches:
            assert bar.body is not None
            (low, high), whole = (self._box(own, *notch[:2]) for own in (notch.remainder, bar.body.full.figure))
            start, end = (round(min(max(float(x), 0.0), bar.length), 2) for x in (low[0], high[0]))
            top, bottom = (round(max(float(d), 0.0), 2) for d in (whole[1][2] - high[2], low[2] - whole[0][2]))
            if top + bottom > 1:
                cuts.append(((start, end, round(float(whole[1][2] - whole[0][2]) - top - bottom, 2)), (top, bottom)))
        cuts.sort()
        return tuple(cut for cut, _ in cuts), tuple(depths for _, depths in cuts)
