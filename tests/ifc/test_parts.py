"""Members told from parts, and the plates, bolts and welds that joints are recognised from."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

from ifctools.ifc.recognition.bolts import bolt_class
from tests.ifc.drafting import Draft

HEXAGON = [(17 * math.cos(a * math.pi / 3), 17 * math.sin(a * math.pi / 3)) for a in range(6)]


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def bolt_solids(draft):
    """An M20 x 60 along Z with its head and nut."""
    head, shank = draft.polygon(*HEXAGON), draft.profile("Circle", 10)
    return [draft.extrude(head, 13, (0, 0, -13)), draft.extrude(shank, 60), draft.extrude(head, 16, (0, 0, 30))]


@pytest.mark.parametrize("cls", ["IfcPlate", "IfcBeam", "IfcColumn", "IfcDiscreteAccessory", "IfcBuildingElementProxy"])
@pytest.mark.parametrize("body", ["through", "along", "mesh", "brep"])
def test_an_end_plate_of_any_class_and_body(draft, cls, body):
    solid = draft.box((0, -90, -150), (15, 90, 150))
    if body == "through":
        solid = draft.bar(draft.profile("Rectangle", 180, 300), end=15)
    elif body != "along":
        solid = draft.as_body(body, draft.less(solid, draft.drill(22, (0, 50, 100), (1, 0, 0))))
    draft.add(solid, cls=cls, at=(1000, 0, 0), material="S275")
    plate = draft.part()
    assert (plate.role, plate.thickness, plate.grade.name) == ("plate", 15, "S275")
    assert plate.centre == approx((1007.5, 0, 0), abs=0.01)
    assert np.abs([plate.normal, plate.u_axis]) == approx(np.array([(1, 0, 0), (0, 0, 1)]))
    assert shapely.Polygon(plate.outline).bounds == approx((-150, -90, 150, 90))


@pytest.mark.parametrize("body", ["solid", "mesh"])
def test_a_plate_keeps_its_holes(draft, body):
    solid = draft.less(draft.box((0, -90, -150), (15, 90, 150)), draft.drill(26, (0, 50, 100), (1, 0, 0)))
    draft.void(draft.add(draft.as_body(body, solid), cls="IfcPlate"), draft.drill(22, (0, -50, 100), (1, 0, 0)))
    plate = draft.part()
    axes = np.array([plate.u_axis, np.cross(plate.normal, plate.u_axis)])
    holes = [np.array(hole) @ axes + plate.centre for hole in plate.holes]
    found = sorted((np.ptp(hole, axis=0)[1], *np.mean(hole, axis=0)[1:]) for hole in holes)
    assert found == [approx((22, -50, 100), abs=0.5), approx((26, 50, 100), abs=0.5)]


def test_a_mirrored_gusset_keeps_its_corners(draft):
    corners = (0, 0), (300, 0), (300, 80), (60, 200), (0, 200)
    draft.add(draft.mapped(draft.extrude(draft.polygon(*corners), 10), x=(1, 0, 0), y=(0, -1, 0)), cls="IfcPlate")
    plate = draft.part()
    world = plate.centre + np.array(plate.outline) @ [plate.u_axis, np.cross(plate.normal, plate.u_axis)]
    assert sorted(world.round(3).tolist()) == sorted([x, -y, 5] for x, y in corners)


@pytest.mark.parametrize(
    ("name", "profile", "length", "role"),
    [
        ("BRACE", ("Circle", 8), 5000, "member"),
        ("BRACE", ("Rectangle", 8, 80), 4000, "member"),
        ("RING BEAM", ("IShape", 150, 300, 7.1, 10.7, 15), 1500, "member"),
        ("STUD", ("CShape", 100, 50, 2, 15), 2400, "member"),
        ("STUB", ("IShape", 150, 300, 7.1, 10.7, 15), 200, "member"),
        ("ANCHOR", ("Circle", 15), 1200, "anchor"),
        ("BEAM", ("Circle", 5), 500, "short bar"),
        ("STUD", ("Circle", 9.5), 100, "stud"),
        ("RING_M20", ("CircleHollow", 18.5, 8), 3, "washer"),
        ("BEAM", ("CircleHollow", 18.5, 8), 3, "washer"),
        ("STIFFENER", ("Rectangle", 12, 140), 1400, "plate"),
        ("ANCHOR PLATE", ("Rectangle", 20, 200), 200, "plate"),
        ("BEAM", ("LShape", 100, 100, 10, 12, 6), 180, "cleat"),
    ],
)
def test_shape_and_size_decide_what_a_beam_is(draft, name, profile, length, role):
    draft.add(draft.bar(draft.profile(*profile), end=length), name=name)
    model = draft.read()
    assert ["member"] * len(model.members) + [part.role for part in model.parts] == [role]


def test_a_proxy_is_read_only_if_it_is_steelwork(draft):
    steel = draft.add(draft.bar(), cls="IfcBuildingElementProxy")
    draft.add(draft.box((0, 0, 0), (1000, 600, 20)), cls="IfcBuildingElementProxy", name="Desk", material=None)
    model = draft.read()
    assert ([member.id for member in model.members], model.parts) == ([steel.GlobalId], ())


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize("cls", ["IfcMechanicalFastener", "IfcDiscreteAccessory", "IfcBuildingElementProxy"])
def test_a_bolt_from_its_geometry_alone(tmp_path, schema, cls):
    draft = Draft(tmp_path, schema)
    draft.add(*bolt_solids(draft), cls=cls, name="Bolt", material=None, at=(0, 50, 0), z=(1, 0, 0), x=(0, 1, 0))
    bolt = draft.part()
    assert (bolt.diameter, bolt.length, bolt.bolt_class, bolt.holes_only) == (20, 60, None, False)
    assert (bolt.positions, bolt.direction) == ((approx((30, 50, 0), abs=0.01),), approx((1, 0, 0)))


@pytest.mark.parametrize("style", ["mapped", "one mesh"])
def test_a_group_has_one_position_for_each_bolt(draft, style):
    places = [(x, y, 0) for x in (0, 70) for y in (0, 90)]
    meshes = [draft.triangles_of(solid) for solid in bolt_solids(draft)]
    if style == "mapped":
        source = draft.mapped(*(draft.brep(*mesh) for mesh in meshes)).MappingSource
        items = [draft.mapped(source, at=place) for place in places]
    else:
        soup = np.concatenate([vertices[triangles.ravel()] + at for at in places for vertices, triangles in meshes])
        items = [draft.mesh(soup, np.arange(len(soup)).reshape(-1, 3))]
    group = draft.add(*items, cls="IfcMechanicalFastener", name="Bolt assembly", material=None, NominalDiameter=20.0)
    draft.describe(group, "Tekla Bolt", {"Nut count": 4, "Bolt hole diameter": 22.0, "Bolt standard": "8.8XOX"})
    bolts = draft.part()
    assert sorted(np.round(bolts.positions, 1).tolist()) == [[x, y, 30] for x, y, _ in places]
    assert (bolts.hole_diameter, bolts.bolt_class, np.abs(bolts.direction)) == (22, "8.8", approx((0, 0, 1)))


def test_holes_are_told_by_their_nut_count_or_their_size(draft):
    for diameter, properties in ((20, {"Nut count": 0}), (22, {}), (20, {})):
        cylinder = draft.extrude(draft.profile("Circle", diameter / 2), 12)
        group = draft.add(cylinder, cls="IfcMechanicalFastener", material=None, NominalDiameter=20.0)
        draft.describe(group, "Tekla Fastener", {"Bolt standard": "931", **properties})
    assert [part.holes_only for part in draft.read().parts] == [True, True, False]


def test_a_bolt_without_a_body_takes_its_size_from_its_type_in_metres(tmp_path):
    draft = Draft(tmp_path, prefix=None)
    bolt = draft.add(cls="IfcMechanicalFastener", material="Grade 10.9", at=(1, 2, 3))
    draft.typed(bolt, "HV", NominalDiameter=0.024, NominalLength=0.08)
    part = draft.part()
    assert (part.diameter, part.length, part.bolt_class, part.drawn) == (24, 80, "10.9", False)
    assert part.positions == ((1000, 2000, 3000),)


def test_studs_and_anchors_are_not_bolts(draft):
    draft.add(*bolt_solids(draft), cls="IfcMechanicalFastener", PredefinedType="STUDSHEARCONNECTOR")
    draft.add(*bolt_solids(draft), cls="IfcMechanicalFastener", name="Anchor bolt M20")
    draft.add(*bolt_solids(draft), cls="IfcMechanicalFastener", name="M20 bolt with nut and washer")
    assert [part.role for part in draft.read().parts] == ["stud", "anchor", "bolt group"]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["M20x60 8.8"], "8.8"), (["STEEL/10.9"], "10.9"), (["Schraube M16-4,6"], "4.6"), (["Site A325N"], "A325"),
        (["931", "7991", "EN 14399-4"], None), (["L=8.8", "M20x10.9", "18.8", "8.8 mm"], None), (["8.8", "10.9"], None),
    ],
)  # fmt: skip
def test_a_bolt_class_counts_only_where_it_is_really_stated(texts, expected):
    assert bolt_class(texts) == expected


@pytest.mark.parametrize(
    ("values", "kind", "throat"),
    [
        ({"Type1": "fillet", "a": 5.0}, "fillet", 5),
        ({"Type1": "fillet", "z": 7.0}, "fillet", 4.95),
        ({"NominalThroatThickness": 6.0}, "fillet", 6),
        ({"Type1": "single V butt"}, "butt", None),
        ({"Type1": "single V butt", "s": 6.0}, "unknown", None),
        ({"Type1": "fillet", "a": 5.0, "Intermittent": ("IfcBoolean", True)}, "unknown", None),
        ({"Type1": "Hoeklas", "Size1": 6.0, "Size prefix1": "a", "Type2": "None", "Size2": 0.0}, "fillet", 6),
        ({"Type1": "Fillet", "Size1": 8.0, "Type2": "Fillet", "Size2": 6.0}, "fillet", 4.24),
        ({"Process": 111}, "unknown", None),
    ],
)
def test_welds(draft, values, kind, throat):
    beam, plate = draft.add(draft.bar()), draft.add(draft.box((-15, -90, -150), (0, 90, 150)), cls="IfcPlate")
    weld = draft.add(cls="IfcFastener", name="Weld", material=None, at=(0, 0, 150))
    draft.describe(weld, "Pset_FastenerWeld", values)
    joined = {"RelatingElement": beam, "RelatedElement": plate, "RealizingElements": [weld]}
    draft.rooted("IfcRelConnectsWithRealizingElements", **joined)
    part = draft.read().parts[-1]
    assert (part.kind, part.throat, part.centre) == (kind, throat, (0, 0, 150))
    assert part.related == (beam.GlobalId, plate.GlobalId)
