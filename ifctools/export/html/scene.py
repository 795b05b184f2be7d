"""The model for the page's 3D view: each outline once, and where it is swept. The browser builds the meshes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from checks.core.grouping import grouped
from checks.sections.geometry.polygons import figure_of
from ifctools.export import prisms
from ifctools.export.colours import severity
from ifctools.export.prisms import Outline, Prism
from ifctools.model.elements import BoltGroup
from ifctools.verify.report import Report

NO_ELEMENT = -1


def scene(report: Report) -> dict[str, Any]:
    """Positions are in mm from the model's middle, so that map coordinates keep their precision on a graphics card.

    A prism is a row of: the index into `report.elements`, 1 for a bolt, start, end, y and z.
    """
    drawn = ((element, bolt, prism) for element, bolt, prism in _prisms(report) if prisms.is_finite(prism))
    rows = grouped((p.outline, (element, bolt, *p.start, *p.end, *p.y, *p.z)) for element, bolt, p in drawn)
    tables = {outline: np.array(found) for outline, found in rows.items()}
    middle = np.median(np.concatenate([t[:, 2:5] for t in tables.values()]), axis=0) if tables else np.zeros(3)
    shapes = []
    for outline, table in tables.items():
        table[:, 2:8] = (table[:, 2:8] - np.tile(middle, 2)).round(1)
        shapes.append({**_shape(outline), "prisms": table.round(4).ravel().tolist()})
    joints = np.nan_to_num(np.array([joint.position for joint in report.joints]).reshape(-1, 3) - middle)
    return {"shapes": shapes, "joints": joints.round(1).tolist()}


def _prisms(report: Report) -> Iterator[tuple[int, bool, Prism]]:
    """A part that several joints share takes the colour of the worst."""
    for i, result in enumerate(report.members):
        yield i, False, prisms.of_member(result.member)
    joints = sorted(enumerate(report.joints, len(report.members)), key=lambda pair: severity(pair[1]))
    owners = {part: i for i, joint in joints for part in joint.parts}
    for part in report.model.parts:
        for prism in prisms.of_part(part):
            yield owners.get(part.id, NO_ELEMENT), isinstance(part, BoltGroup), prism


def _shape(outline: Outline) -> dict[str, Any]:
    triangles = shapely.constrained_delaunay_triangles(figure_of(outline))
    cap = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    return {"rings": [np.round(ring, 2).tolist() for ring in outline], "cap": cap.round(2).tolist()}
