"""Divide a cranked member into its straight lengths, and a curved one into chords."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from ifctools.geometry.axes import Vec, vec
from ifctools.geometry.transform import Transform, frame_along
from ifctools.geometry.vectors import array_unit
from ifctools.ifc.elements import Element
from ifctools.ifc.geometry import Placed
from ifctools.ifc.recognition.bars import Bar, Bars
from ifctools.ifc.recognition.members import Built, build_member
from ifctools.ifc.shapes.solids import Sweep
from ifctools.model.elements import LengthOf

MOST_LENGTHS = 24
CHORD_RISE = 0.1  # of the section's size: how far a curve may leave its chord
KINK = 2.0  # mm: the same for a straight length
SAME_LENGTH = 0.03
_CURVED = OpenPoint(
    Code.FORM,
    "it is a chord of a curved member, and is checked as straight: check the bending of its flanges across their "
    "width, and its buckling as an arch, by other means",
)


def straight_lengths(element: Element, placed: Placed, whole: Built, bars: Bars) -> tuple[Built, ...]:
    """Empty if its line is not known, or if the lengths would not add up to it."""
    assert placed.shape is not None
    bar, member = placed.shape.bar, whole.member
    if len(bar.path) < 3:
        return ()
    cranked, path = bar.form == "cranked", np.array(bar.path)
    path = _corners(path, KINK if cranked else CHORD_RISE * bar.outline.size)
    first, last = (math.dist(placed.world.point(vec(point)), member.start) for point in path[[0, -1]])
    path = path[::-1] if first > last else path
    reached = np.append(0.0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum()).tolist()
    if len(path) > MOST_LENGTHS + 1 or not math.isclose(reached[-1], bar.length, rel_tol=SAME_LENGTH):
        return ()
    swept = all(isinstance(piece.solid, Sweep) and not piece.voids for piece in placed.shape.pieces)
    found = _cut_apart(placed, path, bars) if cranked and not swept else _chords(bar, path)
    if any(own.form not in ("straight", "tapered") for own in found):
        return ()
    lengths = []
    for i, own in enumerate(found):
        axis = tuple(placed.world.point(vec(point)) for point in path[i : i + 2])
        note = f"it is length {i + 1} of {len(found)} of a {bar.form} member, and is rigidly joined to the next"
        built = build_member(element, placed._replace(axis=axis), own, (note,))
        part = LengthOf(member.id, reached[i], reached[i + 1], reached[-1])
        one = replace(built.member, id=f"{member.id}#{i + 1}", length_of=part, fixture=member.fixture)
        one = replace(one, marks=(*one.marks, member.id))
        lengths.append(built._replace(member=one if cranked else one.asking(_CURVED)))
    return tuple(lengths)


def _corners(path: Floats, within: float) -> Floats:
    """The points that keep a line within this distance of the path, by Douglas and Peucker."""
    chord, offsets = path[-1] - path[0], path - path[0]
    along = (offsets @ chord / max(chord @ chord, 1e-9)).clip(0, 1)
    away = np.linalg.norm(offsets - np.outer(along, chord), axis=1)
    if away[farthest := int(away.argmax())] <= within:
        return path[[0, -1]]
    return np.vstack([_corners(path[: farthest + 1], within)[:-1], _corners(path[farthest:], within)])


def _cut_apart(placed: Placed, path: Floats, bars: Bars) -> list[Bar]:
    """The body between the planes that bisect its corners, so that each length has its own holes and section."""
    assert placed.shape is not None
    headings = [array_unit(b - a) for a, b in pairwise(path)]
    mitres = [array_unit(a + b) for a, b in pairwise(headings)]
    found = []
    for i, heading in enumerate(headings):
        planes = [frame_along(vec(-mitre), vec(path[i])) for mitre in mitres[i - 1 : i] if i]
        planes += [frame_along(vec(mitre), vec(path[i + 1])) for mitre in mitres[i : i + 1]]
        pieces = tuple(piece.less(planes=tuple(planes)) for piece in placed.shape.pieces)
        found.append(bars.measure_in(pieces, frame_along(vec(heading), vec(path[i]))))
    return found


def _chords(bar: Bar, path: Floats) -> list[Bar]:
    """The section is carried along without twist, both ways from the chord that is nearest to its own direction."""
    headings = [array_unit(b - a) for a, b in pairwise(path)]
    first = int(np.argmax(np.abs(np.array(headings) @ bar.frame.z)))
    frames = {first: _turned(bar.frame, headings[first], path[first])}
    for i in (*range(first + 1, len(headings)), *range(first - 1, -1, -1)):
        frames[i] = _turned(frames[i - 1 if i > first else i + 1], headings[i], path[i])
    return [Bar(bar.outline, frames[i], vec(a), vec(b)) for i, (a, b) in enumerate(pairwise(path))]


def _turned(frame: Transform, heading: Floats, origin: Floats) -> Transform:
    """By the least rotation that lays its z along the heading, or against it."""
    old = np.array(frame.z)
    new = heading if heading @ old > 0 else -heading

    def carried(axis: Vec) -> Vec:
        return vec(axis - (old + new) * (new @ axis) / (1 + old @ new))

    return Transform(carried(frame.x), carried(frame.y), vec(new), vec(origin))
