"""Bounded curves as rows of points in mm, with arcs divided into short chords."""

import math

import numpy as np

from checks.core.arrays import Floats
from ifctools.errors import Unreadable
from ifctools.geometry.vectors import along
from ifctools.ifc.file.entities import Entity, NeedsKernel, describe
from ifctools.ifc.file.placements import FARTHEST, Placements, direction

CHORD_ANGLE = math.tau / 64
_DEEPEST = 8  # composite curves within each other


def arc_angles(start: float, sweep: float) -> Floats:
    chords = max(2, math.ceil(abs(sweep) / CHORD_ANGLE - 1e-6))
    return start + sweep / chords * np.arange(chords + 1)


def coordinates(rows: object, length_unit: float) -> Floats:
    """A list of 2D or 3D coordinates as 3D points in mm."""
    points = np.array(rows, dtype=float)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise Unreadable("a list of points is empty or malformed")
    if not np.abs(points).max() < FARTHEST / length_unit:
        raise Unreadable("a coordinate is infinite or absurdly large")
    return (points if points.shape[1] == 3 else np.column_stack([points, np.zeros(len(points))])) * length_unit


class Curves:
    def __init__(self, placements: Placements, angle_unit: float) -> None:
        self._placements = placements
        self._angle_unit = angle_unit

    def points(self, curve: Entity, within: tuple[int, ...] = ()) -> Floats:
        kind = curve.is_a()
        if kind == "IfcPolyline":
            return coordinates([p.get_argument(0) for p in curve.get_argument(0)], self._placements.length_unit)
        if kind == "IfcIndexedPolyCurve":
            return self._indexed(curve)
        if kind == "IfcTrimmedCurve":
            return self._trimmed(curve)
        if kind in ("IfcCircle", "IfcEllipse"):
            return self._conic(curve, 0.0, math.tau)
        if curve.is_a("IfcCompositeCurve"):
            return self._composite(curve, within)
        if kind in ("IfcSurfaceCurve", "IfcIntersectionCurve") and not within:
            return self.points(curve.Curve3D, (curve.id(),))
        raise NeedsKernel(f"{describe(curve)} is a kind of curve that is not supported here")

    def _indexed(self, curve: Entity) -> Floats:
        points = coordinates(curve.get_argument(0).get_argument(0), self._placements.length_unit)
        if not (segments := curve.get_argument(1)):
            return points
        runs = []
        for segment in segments:
            indices = np.array(segment.get_argument(0)) - 1
            if indices.min() < 0:
                raise Unreadable(f"{describe(curve)} refers to a point that it does not have")
            runs.append(_arc_through(*points[indices]) if segment.is_a() == "IfcArcIndex" else points[indices])
        return _joined(runs)

    def _composite(self, curve: Entity, within: tuple[int, ...]) -> Floats:
        if curve.id() in within or len(within) > _DEEPEST:
            raise Unreadable(f"{describe(curve)} contains itself or is nested too deeply")
        runs = []
        for segment in curve.get_argument(0):
            if not segment.is_a("IfcCompositeCurveSegment"):
                raise NeedsKernel(f"{describe(segment)} is a kind of curve that is not supported here")
            run = self.points(segment.get_argument(2), (*within, curve.id()))
            runs.append(run if segment.get_argument(1) else run[::-1])
        return _joined(runs)

    def _trimmed(self, curve: Entity) -> Floats:
        basis, first, second, forward = (curve.get_argument(i) for i in range(4))
        by_parameter = curve.get_argument(4) == "PARAMETER"
        trims = [max(own, key=lambda t: (t.is_a() != "IfcCartesianPoint") == by_parameter) for own in (first, second)]
        if basis.is_a() == "IfcLine":
            return np.array([self._on_line(basis, trim) for trim in trims])
        if basis.is_a() not in ("IfcCircle", "IfcEllipse"):
            raise NeedsKernel(f"{describe(basis)} is a kind of curve that is not supported here")
        start, end = (self._angle(basis, trim) for trim in trims)
        sign = 1 if forward else -1
        sweep = (sign * (end - start)) % math.tau
        return self._conic(basis, start, sign * (sweep if sweep > 1e-9 else math.tau))

    def _on_line(self, line: Entity, trim: Entity) -> tuple[float, float, float]:
        if trim.is_a() == "IfcCartesianPoint":
            return self._placements.point(trim)
        step = line.get_argument(1)
        distance = trim.get_argument(0) * step.get_argument(1) * self._placements.length_unit
        return along(self._placements.point(line.get_argument(0)), direction(step.get_argument(0)), distance)

    def _angle(self, conic: Entity, trim: Entity) -> float:
        if trim.is_a() != "IfcCartesianPoint":
            return float(trim.get_argument(0) * self._angle_unit)
        x, y, _ = self._placements.axes(conic.get_argument(0)).inverse().point(self._placements.point(trim))
        a, b = self._radii(conic)
        return math.atan2(y / b, x / a)

    def _radii(self, conic: Entity) -> tuple[float, float]:
        a, b = (conic.get_argument(i) * self._placements.length_unit for i in (1, len(conic) - 1))
        if not (0 < a < FARTHEST and 0 < b < FARTHEST):
            raise Unreadable(f"{describe(conic)} has a zero, negative or infinite radius")
        return a, b

    def _conic(self, conic: Entity, start: float, sweep: float) -> Floats:
        (a, b), angles = self._radii(conic), arc_angles(start, sweep)
        local = np.column_stack([a * np.cos(angles), b * np.sin(angles), np.zeros(len(angles))])
        return self._placements.axes(conic.get_argument(0)).points(local)


def _arc_through(first: Floats, middle: Floats, last: Floats) -> Floats:
    a, b = middle - first, last - first
    normal = np.cross(a, b)
    twice_area = float(np.linalg.norm(normal))
    if twice_area <= 1e-9 * (b @ b):
        return np.array([first, middle, last])
    centre = first + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * twice_area**2)
    u = first - centre
    v = np.cross(normal / twice_area, u)
    angles = arc_angles(0.0, math.atan2((last - centre) @ v, (last - centre) @ u) % math.tau)
    return centre + np.outer(np.cos(angles), u) + np.outer(np.sin(angles), v)


def _joined(runs: list[Floats]) -> Floats:
    """End to end, without doubled joints. Exporters sometimes flag a segment with the wrong sense."""
    joined = [runs[0]]
    for run in runs[1:]:
        tip = joined[-1][-1].tolist()
        ahead, behind = math.dist(tip, run[0].tolist()), math.dist(tip, run[-1].tolist())
        run = run[::-1] if behind < 0.01 < ahead else run
        joined.append(run[1:] if min(ahead, behind) < 0.01 else run)
    return np.concatenate(joined)
