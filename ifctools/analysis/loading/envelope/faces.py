"""One plane of the envelope, with the members that its cladding spans onto. All is in the building's own axes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from checks.core.arrays import Bools, Floats
from ifctools.analysis.loading.floors import ALIKE, PARALLEL
from ifctools.analysis.loading.panels import BOTH_WAYS, Panel, Plane
from ifctools.analysis.loading.tributary import ELSEWHERE, OVERHANG, Carriers, Surface

IN_FACE = 700.0  # mm between a face and the axes of its members
PROUD = 80.0  # mm by which purlins and rails stand out from what carries them
SQUARE = math.cos(math.radians(10))
ALONG = np.eye(2)


class Steel(NamedTuple):
    """`y` and `z` reach from each member's axis to the faces of its section."""

    carriers: Carriers
    y: Floats
    z: Floats
    bends: Bools  # it is no tie, strut or brace

    def outer(self, plane: Plane) -> Floats:
        """How far each member's outside lies in front of a plane."""
        half = np.abs(self.y @ plane.normal) + np.abs(self.z @ plane.normal)
        return plane.local(self.carriers.ends)[:, :, 2].mean(axis=1) + half


class Slope(NamedTuple):
    """A straight part of the roof's cross-section."""

    u1: float
    z1: float
    u2: float
    z2: float

    @property
    def pitch(self) -> float:
        """In degrees; positive if it rises with u."""
        return math.degrees(math.atan2(self.z2 - self.z1, self.u2 - self.u1))

    def at(self, u: float) -> float:
        return self.z1 + (self.z2 - self.z1) * (u - self.u1) / (self.u2 - self.u1)


@dataclass(frozen=True)
class Face:
    """The normal of its plane points out of the building."""

    panel: Panel
    region: shapely.Geometry
    front: float = 0.0  # of the cladding's inside, from the plane
    framed: bool = False  # it has purlins or rails
    open_span: bool = False  # members run both ways in it, and nothing tells which carry

    @property
    def plane(self) -> Plane:
        return self.panel.plane


def _length(seen: Carriers, which: Bools, region: shapely.Geometry) -> float:
    return float(shapely.length(shapely.intersection(seen.lines[which], region.buffer(IN_FACE))).sum())


def _running(seen: Carriers, axis: int) -> Bools:
    return np.abs(seen.runs[:, axis]) > SQUARE * np.linalg.norm(seen.runs, axis=1)


def _outermost(which: Bools, outer: Floats, bends: Bools) -> tuple[Bools, float]:
    """Without the struts and ties behind them; and where their outside is."""
    which = which & bends if (which & bends).any() else which
    front = float(np.quantile(outer[which], 0.75)) if which.any() else -math.inf
    return which & (outer > front - 2 * PROUD), front


def roof_face(steel: Steel, slope: Slope, plan: shapely.Polygon, carried_by: int | None) -> Face | None:
    """None unless members lie under all of it. `carried_by` is the axis of the members that carry, if it is stated."""
    cos, sin = math.cos(math.radians(slope.pitch)), math.sin(math.radians(slope.pitch))
    plane = Plane(np.array([slope.u1, 0.0, slope.z1]), np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]))
    seen, region, outer = plane.seen(steel.carriers), plane.from_plan(plan), steel.outer(plane)
    heights, lengths = seen.ends[:, :, 2], np.linalg.norm(seen.runs, axis=1)
    lying = (np.abs(heights).max(axis=1) < IN_FACE) & (np.ptp(heights, axis=1) < PARALLEL * lengths)
    lying &= shapely.length(shapely.intersection(seen.lines, region.buffer(PROUD))) > np.minimum(lengths / 2, IN_FACE)
    families, fronts = zip(*(_outermost(lying & _running(seen, i), outer, steel.bends) for i in (0, 1)), strict=True)
    spanned = [Surface(seen[own], ALONG[i]).bounded() for i, own in enumerate(families)]
    reached = [region.difference(area.buffer(2 * OVERHANG, join_style="mitre")).area < PROUD**2 for area in spanned]
    if not any(reached):
        return None
    totals = [_length(seen, own, region) * full for own, full in zip(families, reached, strict=True)]
    proud = [i for i in (0, 1) if reached[i] and fronts[i] > fronts[1 - i] + PROUD]
    axis = carried_by if carried_by is not None else proud[0] if proud else int(np.argmax(totals))
    open_span = carried_by is None and not proud and min(totals) > ALIKE * max(totals)
    return Face(Panel(plane, seen[families[axis]], ALONG[axis]), region, fronts[axis], bool(proud), open_span)


def wall_face(steel: Steel, plane: Plane, region: shapely.Polygon, purlins: Bools, carried_by: int | None) -> Face:
    """The plane's first axis is level. Cladding that spans vertically rests on the ground too."""
    seen, outer = plane.seen(steel.carriers), steel.outer(plane)
    lying = (np.abs(seen.ends[:, :, 2]).max(axis=1) < OVERHANG) & steel.bends & ~purlins
    lying &= np.ptp(seen.ends[:, :, 2], axis=1) < PARALLEL * np.linalg.norm(seen.runs, axis=1)
    ends = shapely.points(seen.ends[:, :, :2])
    left, ground, right, _ = region.bounds
    skyline = region.exterior.intersection(shapely.box(left + 1, ground + 1, right - 1, 1e9))
    under_roof = (shapely.distance(ends, skyline) < OVERHANG).all(axis=1) & ~_running(seen, 1)
    posts, level = lying & _running(seen, 1), lying & (_running(seen, 0) | under_roof)
    rails = level & (outer > outer[posts].max(initial=-math.inf) + PROUD) & posts.any()
    if rails.any():
        level = rails | (level & under_roof & (np.abs(seen.runs[:, 1]) > PROUD))
    foot = Carriers(
        np.array([ELSEWHERE]), np.array([[[left, ground, 0], [right, ground, 0]]]), np.array([[left, right]])
    )
    totals = [_length(seen, level, region) + right - left, _length(seen, posts, region)]
    axis = 0 if rails.any() else int(np.argmax(totals)) if carried_by is None else carried_by
    panel = Panel(plane, seen[posts] if axis else seen[level] + foot, ALONG[axis])
    if panel.spread(region)[1]:
        panel = Panel(plane, seen[posts | level] + foot, BOTH_WAYS)
    open_span = carried_by is None and not rails.any() and min(totals) > ALIKE * max(totals)
    return Face(panel, region, 0.0, bool(rails.any()), open_span)
