"""Coloured IFC files, as IfcOpenShell's geometry kernel draws them."""

import ifcopenshell
import ifcopenshell.api.style
import ifcopenshell.geom
import numpy as np
import pytest

import ifctools
from ifctools.export.colours import FAIL, SCALE
from sample_models.authoring import IfcAuthor
from tests.commands.jobs import BRACED, cli, portal
from tests.export.agreement import schema_errors


def drawn(product):
    """Its colours, and its vertices in mm."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    channels = ((m.diffuse.r(), m.diffuse.g(), m.diffuse.b()) for m in shape.geometry.materials)
    colours = {bytes(round(255 * value) for value in rgb).hex().upper() for rgb in channels}
    return colours, np.reshape(shape.geometry.verts, (-1, 3)) * 1000


def sleeves(file):
    return {proxy.Description.split()[-1]: proxy for proxy in file.by_type("IfcBuildingElementProxy")}


def with_styles(path):
    file = ifcopenshell.open(path)
    style = ifcopenshell.api.style.add_style(file)
    grey = {"SurfaceColour": {"Name": None, "Red": 0.5, "Green": 0.5, "Blue": 0.5}}
    ifcopenshell.api.style.add_surface_style(file, style, attributes=grey)
    for shape in file.by_type("IfcShapeRepresentation"):
        ifcopenshell.api.style.assign_representation_styles(file, shape, [style])
    file.write(path)


def with_shared_columns(path, *, mapped):
    file = ifcopenshell.open(path)
    first, second = file.by_type("IfcColumn")
    shape = first.Representation.Representations[0]
    second.Representation = file.createIfcProductDefinitionShape(None, None, [shape])
    if mapped:
        origin = file.createIfcCartesianPoint((0.0, 0.0, 0.0))
        source = file.createIfcRepresentationMap(file.createIfcAxis2Placement3D(origin), shape)
        for column in (first, second):
            item = file.createIfcMappedItem(source, file.createIfcCartesianTransformationOperator3D(LocalOrigin=origin))
            body = file.createIfcShapeRepresentation(shape.ContextOfItems, "Body", "MappedRepresentation", [item])
            column.Representation.Representations = [body]
    file.write(path)


def coloured(job):
    job.project(BRACED)
    job.check("--colour", "--only", "ifc,json")
    path = job.out / "frame.checked.ifc"
    assert set(job.model.read_text().splitlines()) <= set(path.read_text().splitlines())
    assert schema_errors(path) == schema_errors(job.model)
    return ifcopenshell.open(path)


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "inch"), ("IFC4", "m"), ("IFC4X3", "mm")])
@pytest.mark.parametrize("styled", [False, True])
def test_a_body_is_coloured_or_else_gets_a_sleeve(tmp_path, schema, unit, styled):
    job = portal(tmp_path, schema=schema, unit=unit, moment=300)
    if styled:
        with_styles(job.model)
    file = coloured(job)
    assert len(sleeves(file)) == 3 * styled
    assert 0.2 < job.member("C1")["utilisation"] <= 0.4
    for name, band in (("B1", FAIL), ("C1", SCALE[1])):
        body = file.by_guid(job.ids[name])
        colours, points = drawn(sleeves(file).get(job.ids[name], body))
        assert colours == {band.colour}
        for extreme, outward in ((np.min, -1.5), (np.max, 1.5)):
            assert extreme(points, 0) == pytest.approx(extreme(drawn(body)[1], 0) + outward * styled, abs=0.05)


@pytest.mark.parametrize("mapped", [False, True])
def test_members_that_share_geometry_get_their_own_colours(tmp_path, mapped):
    job = portal(tmp_path)
    with_shared_columns(job.model, mapped=mapped)
    job.forces.write_text(job.forces.read_text() + "C2,ULS2,,-9000,0,0\n")
    file = coloured(job)
    assert len(sleeves(file)) == (0 if mapped else 2)
    shown = [drawn(sleeves(file).get(job.ids[name], file.by_guid(job.ids[name])))[0] for name in ("C1", "C2")]
    assert shown == [{SCALE[0].colour}, {FAIL.colour}]


@pytest.mark.parametrize("up", [(0, 0, 1), (0, 0, -1), (0, 1, 0), (0, -0.6, -0.8)])
def test_a_sleeve_follows_an_unsymmetric_section(tmp_path, up):
    author = IfcAuthor()
    guid = author.add_member("L", "L 150x100x10", (0, 0, 0), (3000, 0, 0), z_axis=up)
    with_styles(path := author.write(tmp_path / "angle.ifc"))
    (path,) = ifctools.check(path).write(tmp_path, "ifc", colour=True)
    file = ifcopenshell.open(path)
    body, sleeve = drawn(file.by_guid(guid))[1], drawn(sleeves(file)[guid])[1]
    assert np.linalg.norm(sleeve[:, None] - body, axis=2).min(axis=1).max() < 4


@pytest.mark.parametrize("styled", [False, True])
@pytest.mark.parametrize("options", [("--colour",), ()])
def test_a_second_run_replaces_the_colours(tmp_path, styled, options):
    job = portal(tmp_path, schema="IFC2X3")
    if styled:
        with_styles(job.model)
    job.check("--colour", "--only", "ifc")
    job.forces.write_text(job.forces.read_text() + "B1,ULS2,,0,0,900\n")
    for model, folder in ((job.model, "direct"), (job.out / "frame.checked.ifc", "again")):
        cli("check", model, "--forces", job.forces, "--out", tmp_path / folder, "--only", "ifc", *options)
    again = (tmp_path / "again" / "frame.checked.checked.ifc").read_bytes()
    assert again == (tmp_path / "direct" / "frame.checked.ifc").read_bytes()


def test_sleeves_are_removed_from_a_model_without_a_building(tmp_path):
    job = portal(tmp_path)
    with_styles(job.model)
    file = ifcopenshell.open(job.model)
    for entity in (*file.by_type("IfcRelContainedInSpatialStructure"), *file.by_type("IfcSpatialStructureElement")):
        file.remove(entity)
    file.write(job.model)
    job.check("--colour", "--only", "ifc")
    assert len(sleeves(ifcopenshell.open(job.out / "frame.checked.ifc"))) == 3
    cli("check", job.out / "frame.checked.ifc", "--out", job.out, "--only", "ifc")
    assert "EC3_Colour" not in (job.out / "frame.checked.checked.ifc").read_text()
