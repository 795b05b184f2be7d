"""The boxes around members, and a spatial search for those that lie near each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from checks.core.arrays import Floats, Ints
from checks.sections.section import Section
from checks.sections.variation import Variation
from ifctools.geometry.vectors import row_dot
from ifctools.model.elements import Member

MAX_SAMPLES = 200  # along one member
UNKNOWN_HALF_WIDTH = 75.0  # of a member whose section is unresolved


@cache
def _box(section: Section | None, pose: tuple[int, int]) -> tuple[float, ...]:
    if section is None:
        return 0.0, 0.0, UNKNOWN_HALF_WIDTH, UNKNOWN_HALF_WIDTH
    points = np.concatenate(section.outline) * pose
    low, high = points.min(axis=0), points.max(axis=0)
    return (*(low + high) / 2, *(high - low) / 2)


def _faces(variation: Variation, up: int) -> Floats:
    return np.array([(one.x, *sorted(up * face for face in one.faces)) for one in variation.stations]).T


@dataclass(frozen=True, slots=True)
class Bodies:
    """One row per member. `start` is on the centroid line; the box around the section lies `centre` from it."""

    start: Floats
    x: Floats
    y: Floats
    z: Floats
    length: Floats
    centre: Floats  # (y, z)
    half: Floats  # (y, z)
    tapers: Mapping[int, Floats] = field(default_factory=dict)  # rows of x, and of the lower and upper face there

    @classmethod
    def of(cls, members: Sequence[Member]) -> "Bodies":
        lines = np.array([(m.start, m.end, m.z_axis) for m in members], dtype=float).reshape(-1, 3, 3)
        lines[~np.isfinite(lines).all(axis=(1, 2))] = 0.0
        boxes = np.array([_box(m.drawn_section or m.section, m.pose) for m in members], dtype=float).reshape(-1, 4)
        start, span, z = lines[:, 0], lines[:, 1] - lines[:, 0], lines[:, 2]
        length = np.linalg.norm(span, axis=1)
        x = span / np.maximum(length, 1e-9)[:, None]
        tapers = {i: _faces(m.taper, m.pose[1]) for i, m in enumerate(members) if m.taper}
        return cls(start, x, np.cross(z, x), z, length, boxes[:, :2], boxes[:, 2:], tapers)

    @property
    def boxes(self) -> Floats:
        """By member, the lowest and the highest world coordinates."""
        middle = (
            self.start + self.x * self.length[:, None] / 2 + self.y * self.centre[:, :1] + self.z * self.centre[:, 1:]
        )
        half = abs(self.x) * self.length[:, None] / 2 + abs(self.y) * self.half[:, :1] + abs(self.z) * self.half[:, 1:]
        return np.stack([middle - half, middle + half], axis=1)

    def point(self, i: Ints, x: Floats) -> Floats:
        return self.start[i] + self.x[i] * x[:, None]

    def box_at(self, i: Ints, x: Floats | None) -> tuple[Floats, Floats]:
        """`centre` and `half` of each member at its x, or else those of the section that prevails."""
        centre, half = self.centre[i], self.half[i]
        if x is not None and self.tapers:
            for row in np.flatnonzero(np.isin(i, list(self.tapers))).tolist():
                places, *faces = self.tapers[i[row]]
                low, high = (np.interp(x[row], places, face) for face in faces)
                centre[row, 1], half[row, 1] = (low + high) / 2, (high - low) / 2
        return centre, half

    def extent(self, i: Ints, direction: Floats, x: Floats | None = None) -> tuple[Floats, Floats]:
        """The middle and the half-width of each section, measured from the member's axis along a direction."""
        cosines = np.stack([row_dot(self.y[i], direction), row_dot(self.z[i], direction)], axis=1)
        centre, half = self.box_at(i, x)
        return row_dot(centre, cosines), row_dot(half, np.abs(cosines))

    def near_pairs(self, reach: float) -> tuple[Ints, Ints]:
        """Each pair, once, that may come within `reach` of each other. A k-d tree of points along the members."""
        from scipy.spatial import cKDTree

        real = np.flatnonzero(self.length > 0)
        if len(real) < 2:
            return np.empty(0, np.int64), np.empty(0, np.int64)
        length = self.length[real]
        typical = float(np.median(length))
        count = np.clip(np.ceil(length / (typical / 5)), 1, MAX_SAMPLES).astype(np.int64)
        owner = np.repeat(real, count)
        step = np.repeat(length / count, count)
        number = np.arange(len(owner)) - np.repeat(np.cumsum(count) - count, count)
        points = self.point(owner, (number + 0.5) * step)
        girth = np.linalg.norm(self.half + np.abs(self.centre), axis=1)
        radius = np.hypot(step / 2, girth[owner]) + min(reach, typical) / 2

        tree = cKDTree(points)
        usual = float(np.quantile(radius, 0.95))
        found = [tree.query_pairs(2 * usual, output_type="ndarray")]
        large = np.flatnonzero(radius > usual * (1 + 1e-6))
        for i, hits in zip(large, tree.query_ball_point(points[large], 2 * radius[large]), strict=True):
            found.append(np.column_stack([np.full(len(hits), i), hits]))
        a, b = owner[np.concatenate(found)].T
        keys = np.unique((np.minimum(a, b) * len(self.length) + np.maximum(a, b))[a != b])
        return np.divmod(keys, len(self.length))
