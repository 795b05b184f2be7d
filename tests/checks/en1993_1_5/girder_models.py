"""IFC models and project files of the four girders, in each way that an exporter may give their shape."""

from itertools import pairwise

import ifcopenshell
import numpy as np

from sample_models.authoring import IfcAuthor
from tests.checks.en1993_1_5 import girders

BODIES = ("outline", "composite", "brep", "mesh", "plates")
PROJECT = """
[[members]]
select = "IfcBeam, IfcElementAssembly"
web_stiffened = true
"""  # the reference capacities leave out the bearings


def write_model(folder, example, body="outline", cuts=()):
    """The girder along X, as members G1, G2... between the `cuts`."""
    author = IfcAuthor("Girder")
    for number, (start, end) in enumerate(pairwise((0, *cuts, sum(girders.SPANS[example]))), 1):
        if body == "plates":
            _add_plates(author, f"G{number}", example, start, end)
        else:
            kind = "outline" if body == "composite" else body
            author.add_member(f"G{number}", girders.section(example), (start, 0, 0), (end, 0, 0), body=kind)
    path = author.write(folder / "girder.ifc")
    if body == "composite":
        _make_composite(path, girders.section(example).plates)
    if not (project := folder / "girder.toml").exists():
        project.write_text(PROJECT, encoding="utf-8")
    return path


def _add_plates(author, name, example, start, end):
    ids = []
    for plate in girders.section(example).plates:
        flange = plate.role == "flange"
        normal, (breadth, t) = (
            ((0, 0, 1), (plate.width, plate.depth)) if flange else ((0, 1, 0), (plate.depth, plate.width))
        )
        centre = np.array([(start + end) / 2, plate.y, plate.z])
        ids.append(author.add_plate(plate.role, centre, normal, breadth, end - start, t, up=(1, 0, 0)))
    author.add_assembly(name, ids)


def _make_composite(path, plates):
    file = ifcopenshell.open(path)
    places = [file.createIfcAxis2Placement2D(file.createIfcCartesianPoint((p.y, p.z))) for p in plates]
    parts = [
        file.createIfcRectangleProfileDef("AREA", None, at, p.width, p.depth)
        for at, p in zip(places, plates, strict=True)
    ]
    for solid in file.by_type("IfcExtrudedAreaSolid"):
        solid.SweptArea = file.createIfcCompositeProfileDef("AREA", None, parts)
    file.write(path)


def write_forces(folder, example, loads, cuts=()):
    """`loads` are in kN/m by limit state. Each member gets the stations that lie on it."""
    lines = ["member,combination,limit state,x [m],Vz [kN],My [kNm]"]
    for state, q in loads.items():
        x, V, M = girders.uniform_load(girders.SPANS[example], q, 21)
        for number, (start, end) in enumerate(pairwise((0, *cuts, x[-1])), 1):
            first, last = np.searchsorted(x, start, "right") - 1, np.searchsorted(x, end)
            for i in range(first, last + 1):
                lines.append(f"G{number},{state},{state},{(x[i] - start) / 1e3},{V[i] / 1e3},{M[i] / 1e6}")
    path = folder / "forces.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def write_loads(folder, example, state, q):
    """A project file for the built-in analysis of the girder as one member, with one combination of q in kN/m."""
    supports = [0, *(np.cumsum(girders.SPANS[example]) / 1e3).tolist()]
    text = f"""
        {PROJECT}
        [analysis]
        deflection_ratio = 250
        [[supports]]
        select = "Name=G1"
        x_m = 0
        hold = ["x", "y", "z", "rx"]
        [[supports]]
        select = "Name=G1"
        x_m = {supports[1:]}
        hold = ["y", "z", "rx"]
        [[cases]]
        name = "q"
        action = "permanent"
        self_weight = false
        [[loads]]
        case = "q"
        select = "Name=G1"
        line_kN_per_m = {q}
        [[combinations]]
        name = "ULS"
        factors = {{ q = {1.0 if state == "ULS" else 0.1} }}
        [[combinations]]
        name = "SLS"
        factors = {{ q = {1.0 if state == "SLS" else 0.1} }}
        limit_state = "SLS"
    """
    (folder / "girder.toml").write_text(text, encoding="utf-8")
