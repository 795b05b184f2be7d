"""Faceted Breps, surface models and tessellations as meshes."""

import numpy as np

from ifctools.ifc.file.entities import Entity, NeedsKernel, describe
from ifctools.ifc.shapes.curves import coordinates
from ifctools.ifc.shapes.mesh import Mesh

FACETED = frozenset({
    "IfcFacetedBrep", "IfcFacetedBrepWithVoids", "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel",
    "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet",
})  # fmt: skip


def read_mesh(item: Entity, length_unit: float) -> Mesh:
    """`item` is of one of the FACETED classes."""
    kind = item.is_a()
    if kind.endswith("FaceSet"):
        return _face_set(item, length_unit)
    if kind.endswith("SurfaceModel"):
        return _shells(item.get_argument(0), length_unit)
    return _shells((item.get_argument(0), *(item.Voids if kind.endswith("Voids") else ())), length_unit)


def _face_set(item: Entity, length_unit: float) -> Mesh:
    vertices = coordinates(item.get_argument(0).get_argument(0), length_unit)
    if item.PnIndex:
        vertices = vertices[np.array(item.PnIndex) - 1]
    if item.is_a() == "IfcTriangulatedFaceSet":
        return Mesh.of_triangles(vertices, np.array(item.CoordIndex, dtype=int) - 1)
    faces = [
        (face.get_argument(0), *(face.get_argument(1) if face.is_a().endswith("Voids") else ())) for face in item.Faces
    ]
    return Mesh.of_loops(np.concatenate([vertices[:1], vertices]), faces)  # the indices count from 1


def _shells(shells: tuple[Entity, ...], length_unit: float) -> Mesh:
    numbers: dict[tuple[float, ...], int] = {}
    faces = []
    for shell in shells:
        for face in shell.get_argument(0):
            loops = []
            for bound in face.get_argument(0):
                loop = bound.get_argument(0)
                if loop.is_a() != "IfcPolyLoop":
                    raise NeedsKernel(f"{describe(loop)} is not a polygon")
                corners = [numbers.setdefault(point.get_argument(0), len(numbers)) for point in loop.get_argument(0)]
                loops.append(corners if bound.get_argument(1) else corners[::-1])
            faces.append(loops)
    return Mesh.of_loops(coordinates(list(numbers), length_unit), faces)
