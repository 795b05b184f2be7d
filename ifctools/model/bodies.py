"""The boxes around members."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from checks.sections.section import Section
from ifctools.geometry.boxes import Boxes
from ifctools.model.elements import Member

UNKNOWN_HALF_WIDTH = 75.0  # of a member whose section is unresolved


@cache
def _box(section: Section | None, pose: tuple[int, int]) -> tuple[float, ...]:
    if section is None:
        return 0.0, 0.0, UNKNOWN_HALF_WIDTH, UNKNOWN_HALF_WIDTH
    points = np.concatenate(section.outline) * pose
    low, high = points.min(axis=0), points.max(axis=0)
    return (*(low + high) / 2, *(high - low) / 2)


class Bodies(Boxes):
    """One row per member."""

    @classmethod
    def of(cls, members: Sequence[Member]) -> "Bodies":
        lines = np.array([(m.start, m.end, m.z_axis) for m in members], dtype=float).reshape(-1, 3, 3)
        lines[~np.isfinite(lines).all(axis=(1, 2))] = 0.0
        boxes = np.array([_box(m.drawn_section or m.section, m.pose) for m in members], dtype=float).reshape(-1, 4)
        start, span, z = lines[:, 0], lines[:, 1] - lines[:, 0], lines[:, 2]
        length = np.linalg.norm(span, axis=1)
        x = span / np.maximum(length, 1e-9)[:, None]
        return cls(start, x, np.cross(z, x), z, length, boxes[:, :2], boxes[:, 2:])
