import math

import pytest
from pytest import approx

from ifctools.forces.matching.geometric import match_bars
from ifctools.model.analytical.frame import LineLoad, NodeLoad, PointLoad
from tests.ifc.analysis_view.views import FIXED, ViewAuthor

INF = math.inf
START, END = (0, 0, 0), (6, 0, 0)


@pytest.fixture
def view(tmp_path):
    return ViewAuthor(tmp_path)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_supports_releases_and_springs(tmp_path, schema):
    view = ViewAuthor(tmp_path, schema)
    beam = view.curve("B", START, END)
    view.connect(beam, view.node(END, (False,) * 6), (True, True, True, True, 5000.0, False))
    view.connect(beam, view.node(START, (True, True, 2000.0, False, False, False)), FIXED)
    model = view.read()
    (member,), (bar,), (support,) = model.members, model.frame.bars, model.frame.supports
    assert (member.section.name, member.grade.name, member.end) == ("IPE 300", "S355", (6000, 0, 0))
    assert (support.node, support.stiffness) == (bar.start, (INF, INF, 2000, 0, 0, 0))
    assert (bar.fixity_start, bar.fixity_end) == ((INF,) * 6, (INF, INF, INF, INF, 5e9, 0))


@pytest.mark.parametrize(
    ("end", "axis", "z_axis", "assumed"),
    [(END, math.pi / 2, (0, -1, 0), False), (END, (0, 1, 0), (0, 1, 0), False), ((0, 0, 3), None, (1, 0, 0), True)],
)
def test_roll_in_ifc2x3(tmp_path, end, axis, z_axis, assumed):
    view = ViewAuthor(tmp_path, "IFC2X3")
    view.curve("B", START, end, axis)
    model = view.read()
    assert model.frame.bars[0].z_axis == approx(z_axis) and bool(model.members[0].assumptions) == assumed


def test_a_column_without_a_valid_axis_cannot_pass(view):
    view.curve("C", START, (0, 0, 3), axis=(0, 0, 1))
    assert "Axis" in view.read().members[0].reasons[0]


def test_a_profile_turned_in_its_own_plane_turns_the_releases(view):
    view.profile.Position.RefDirection = view.direction((0, 1))
    view.connect(view.curve("B", START, END), view.node(START), (True, True, True, True, False, True))
    (bar,) = view.read().frame.bars
    assert abs(bar.z_axis[1]) == approx(1) and bar.fixity_start[4:] == (INF, 0)


def test_eccentric_ends_and_cardinal_point(view):
    beam = view.curve("B", (0.2, 0, 0), END, cardinal=8)
    view.connect(beam, view.node(START))
    view.connect(beam, view.node((2, 0, 0)))
    model = view.read()
    (bar,) = model.frame.bars
    assert (bar.offset_start, bar.offset_end, bar.inner_nodes) == ((200, 0, -150), (0, 0, -150), (1,))
    assert (model.members[0].start, model.members[0].system_line[0]) == ((200, 0, -150), START)


def test_ends_at_one_place_share_a_node_without_any_relation(view):
    view.curve("A", START, END, kind="PIN_JOINED_MEMBER")
    view.curve("B", END, (6, 4, 0), material="Concrete C30/37")
    view.curve("C", (3, 0, 0), (3, 4, 0), kind="CABLE")
    model = view.read()
    a, b, c = model.frame.bars
    assert (a.end, a.inner_nodes, a.behaviour, c.behaviour) == (b.start, (c.start,), "truss", "tension-only")
    assert ([m.name for m in model.members], model.skipped[0].reason, b.steel) == (["A", "C"], "concrete", False)


def test_one_bad_member_does_not_stop_the_rest(view):
    view.curve("A", START, END).Representation = None
    view.curve("B", START, START)
    view.curve("C", START, END)
    model = view.read()
    assert ([m.name for m in model.members], len(model.skipped)) == (["C"], 2)
    assert model.frame.left_out == ("unreadable curve members (A, B)",)


def test_an_arc_is_curved(view):
    shape = view.curve("A", (3, 0, 0), (0, 3, 0)).Representation.Representations[0]
    circle = view.new("IfcCircle", view.new("IfcAxis2Placement3D", view.vertex(START).VertexGeometry), 3.0)
    shape.Items = [view.new("IfcEdgeCurve", shape.Items[0].EdgeStart, shape.Items[0].EdgeEnd, circle, True)]
    (member,) = view.read().members
    assert (member.form, member.true_length) == ("curved", approx(1500 * math.pi, rel=2e-3))


def test_nested_groups_and_factors(view):
    beam = view.curve("B", START, END)
    point = view.activity("PointAction", beam, view.force(0, 0, -10, 0, 0, 0), (2, 0, 0))
    dead = view.group("Dead", "LOAD_CASE", (view.group("Dead", "LOAD_GROUP", point), 2.0), action="PERMANENT_G")
    dead.SelfWeightCoefficients = (0.0, 0.0, -1.0)
    loose = view.group("Wind", "LOAD_GROUP", view.activity("PointAction", view.node(END), view.force(1, 0, 0, 0, 3, 0)))
    inner = view.group("Base", "LOAD_COMBINATION", (dead, 1.35))
    view.group("C2", "LOAD_COMBINATION", (inner, 2.0), (loose, -1.5), Purpose="ULS")
    view.group("~LLRF", "LOAD_CASE")
    frame = view.read().frame
    assert [(c.name, c.action, c.self_weight[2]) for c in frame.cases] == [
        ("Dead", "permanent", -1),
        ("Wind", "other", 0),
    ]
    assert frame.loads == (
        PointLoad("Dead", 0, 2000, (0, 0, -2e4, 0, 0, 0)),
        NodeLoad("Wind", 0, (1e3, 0, 0, 0, 3e6, 0)),
    )
    assert [(dict(c.factors), c.limit_state) for c in frame.combinations] == [
        ({"Dead": 1.35}, None),
        ({"Dead": 2.7, "Wind": -1.5}, "ULS"),
    ]


def test_groups_that_contain_each_other_are_reported(view):
    view.curve("B", START, END)
    case = view.group("A", "LOAD_CASE")
    view.add("IfcRelAssignsToGroup", RelatedObjects=[view.group("B", "LOAD_GROUP", case)], RelatingGroup=case)
    assert "contain themselves" in view.read().frame.left_out[0]


@pytest.mark.parametrize(
    ("schema", "unit", "metre"), [("IFC4", "m", 1), ("IFC2X3", "mm", 1000), ("IFC4", "inch", 1 / 0.0254)]
)
def test_line_loads_in_any_unit(tmp_path, schema, unit, metre):
    view = ViewAuthor(tmp_path, schema, unit)
    rafter, q = view.curve("R", START, (4 * metre, 0, 3 * metre)), view.line(0, 0, -2 / metre)
    view.group(
        "Q",
        "LOAD_CASE",
        view.activity("LinearAction", rafter, q, ProjectedOrTrue="PROJECTED_LENGTH"),
        view.activity("LinearAction", rafter, q, (2 * metre, 0, 1.5 * metre), START, local=True),
    )
    assert [(load.x1, load.x2, *load.q1) for load in view.read().frame.loads] == [
        approx((0, 5000, 0, 0, -1.6)),
        approx((0, 2500, 1.2, 0, -1.6), abs=1e-6),
    ]


def test_polygonal_load_outside_any_group(view):
    values = [view.line(0, 0, q) for q in (0, -4, -1)]
    view.activity("CurveAction", view.curve("B", START, END), view.along(values, (1, 2, 6)), PredefinedType="POLYGONAL")
    frame = view.read().frame
    assert frame.loads == (
        LineLoad(frame.cases[0].name, 0, 1000, 2000, (0, 0, 0), (0, 0, -4)),
        LineLoad(frame.cases[0].name, 0, 2000, 6000, (0, 0, -4), (0, 0, -1)),
    )


def test_loads_that_cannot_be_carried_are_listed(view):
    beam, slab = view.curve("B", START, END), view.add("IfcStructuralSurfaceMember", "Slab")
    view.activity("PlanarAction", slab, view.new("IfcStructuralLoadPlanarForce", None, 0.0, 0.0, -2.0))
    view.activity("CurveAction", beam, view.new("IfcStructuralLoadTemperature", None, 20.0))
    view.activity("PointAction", beam, view.force(0, 0, -1, 0, 0, 0))
    frame = view.read().frame
    assert frame.loads == ()
    for text, entry in zip(("surfaces", "Temperature", "no position", "slabs"), frame.left_out, strict=True):
        assert text in entry


@pytest.mark.parametrize("related", [True, False])
def test_both_views_count_each_member_once(view, related):
    guid = view.add_member("Beam", "IPE 300", (100, 0, -150), (5900, 0, -150), grade=None)
    curves = [view.curve("A", START, (3, 0, 0)), view.curve("B", END, (3, 0, 0))]
    view.curve("Brace", START, (0, 3, 3))
    if related:
        view.add("IfcRelAssignsToProduct", RelatedObjects=curves, RelatingProduct=view.file.by_guid(guid))
    model = view.read()
    beam, brace = model.members
    assert [bar.member for bar in model.frame.bars] == [guid, guid, brace.id]
    assert (beam.length, beam.grade.name, len(beam.entities)) == (approx(5800), "S355", 3)
    assert "analysis-only-members" in {finding.code for finding in model.findings}


def test_a_bar_along_two_elements_is_shared_by_geometry(view):
    view.add_member("Left", "IPE 300", START, (2000, 0, 0))
    view.add_member("Right", "IPE 300", (2000, 0, 0), (6000, 0, 0))
    view.curve("A", START, END)
    model = view.read()
    assert len(model.members) == 2
    assert match_bars(model.frame, model.members).pieces.source_x.tolist() == [[0, 2000], [2000, 6000]]


def test_an_element_without_a_body_takes_the_geometry_of_its_bars(view):
    beam = view.add("IfcBeam", "Beam")
    curves = [view.curve("A", (3, 0, 0), END), view.curve("B", (3, 0, 0), START)]
    view.add("IfcRelAssignsToProduct", RelatedObjects=curves, RelatingProduct=beam)
    (member,) = view.read().members
    assert (member.id, member.start, member.end) == (beam.GlobalId, START, (6000, 0, 0))
    assert (member.form, member.section.name, member.reasons) == ("straight", "IPE 300", ())


def test_an_element_without_a_material_takes_that_of_its_analytical_member(view):
    for y, material in ((0, "Steel"), (5, "Concrete")):
        guid = view.add_member(material, "IPE 300", (0, 1000 * y, 0), (6000, 1000 * y, 0), grade=None)
        curve = view.curve("A", (0, y, 0), (6, y, 0), material=material)
        view.add("IfcRelAssignsToProduct", RelatedObjects=[curve], RelatingProduct=view.file.by_guid(guid))
    model = view.read()
    assert [(member.name, member.grade_labels[0]) for member in model.members] == [("Steel", "Steel")]
    assert [(each.name, each.reason) for each in model.skipped] == [("Concrete", "concrete, by its analytical member")]
