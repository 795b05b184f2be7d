import math

import numpy as np
import pytest
from pytest import approx

from checks.sections import get_section
from ifctools.errors import InputError
from ifctools.model.analytical.topology import joints_from_frame
from ifctools.saf import is_saf, read_saf
from tests.saf.workbooks import RIGID, member, nodes, parametric, section, write_saf


@pytest.fixture
def read(tmp_path):
    return lambda settings=None, **sheets: read_saf(write_saf(tmp_path, settings, **sheets))


def test_section_comes_from_its_name_and_not_from_the_property_columns(read):
    model = read(StructuralCrossSection=[section(**{"A [m2]": 9, "Wply [m3]": 88080})])
    (beam,) = model.members
    assert beam.section is get_section("IPE 300")
    assert (beam.grade.name, beam.start, beam.end, model.format) == ("S355", (0, 0, 0), (6000, 0, 0), "SAF 2.2.0")


def test_only_saf_workbooks_are_recognised(tmp_path):
    (tmp_path / "forces.csv").write_text("member,N\n", encoding="utf-8")
    (tmp_path / "cut.xlsx").write_bytes(write_saf(tmp_path).read_bytes()[:500])
    names = ("model.xlsx", "forces.csv", "cut.xlsx", "absent.xlsx")
    assert [is_saf(tmp_path / name) for name in names] == [True, False, False, False]


@pytest.mark.parametrize(
    ("shape", "parameters", "kind", "area", "z_axis"),
    [
        ("I rolled", "300;150;10.7;7.1;15", "I", 5381, (0, 0, 1)),
        ("I section", "400;200;300;20;10;8", "I", 200 * 10 + 300 * 20 + 370 * 8, (0, 0, 1)),
        ("Pipe", "100;5", "CHS", math.pi * 95 * 5, (0, 0, 1)),
        ("Circle", 20, "round", math.pi * 100, (0, 0, 1)),
        ("Rectangle", "10,5; 100", "flat", 1050, (0, 1, 0)),
        ("Tube", "100;200;5;10;5", "RHS", 2836, (0, 1, 0)),
        ("Channel", "200;80;10;6;0", "channel", 1600 + 180 * 6, (0, 0, 1)),
        ("T section", "100;80;10;6", "tee", 800 + 540, (0, 0, 1)),
        ("Angle", "100;50;8;0;0", "angle", 142 * 8, (0, 0, 1)),
    ],
)
def test_parametric_shapes(read, shape, parameters, kind, area, z_axis):
    (beam,) = read(StructuralCrossSection=[parametric(shape, parameters)]).members
    assert (beam.section.shape, beam.section.A, beam.z_axis) == (kind, approx(area, rel=2e-3), z_axis)


def test_general_section_with_an_opening(read):
    outline = {
        "Name": "P",
        "Polygon contour 1": "0;0|100;0|100;200|0;200",
        "Polygon contour 2": "8;8|8;192|92;192|92;8",
    }
    general = section("P", **{"Cross-section Type": "General"})
    (beam,) = read(StructuralCrossSection=[general], CompositeShapeDef=[outline]).members
    assert (beam.section.shape, beam.section.h, beam.section.tw) == ("RHS", 200, 8)


@pytest.mark.parametrize(
    ("shape", "parameters"), [("Double rectangle", "100;50;20"), ("Pipe", "100;x"), ("Pipe", "100;60"), ("Pipe", 9)]
)
def test_an_unreadable_section_is_unresolved_and_its_cell_is_named(read, shape, parameters):
    model = read(StructuralCrossSection=[parametric(shape, parameters)])
    assert model.members[0].section is None
    assert "sheet StructuralCrossSection, row 2, column" in model.findings[0].message


def test_a_tube_whose_stated_inertia_is_turned_cannot_pass(read):
    (beam,) = read(StructuralCrossSection=[section("RHS200/100/5", **{"Iy [m4]": 5e-6, "Iz [m4]": 15e-6})]).members
    assert "turned by 90°" in beam.reasons[0]


@pytest.mark.parametrize(
    ("columns", "z_axis"),
    [
        ({"z": (5, 0, -1)}, (0, 0, -1)),
        ({"z": (0, 0, 1), "LCS": "y by vector"}, (0, -1, 0)),
        ({"z": (9, 2, 5), "LCS": "z by point"}, (0, 1, 0)),
        ({"z": (9, 2, 5), "LCS": "Y by point"}, (0, 0, 1)),
        ({"LCS Rotation [deg]": 30}, (0, -0.5, math.sqrt(0.75))),
    ],
)
def test_local_axes(read, columns, z_axis):
    points = nodes(N1=(0, 1, 5), N2=(6, 1, 5))
    model = read(StructuralPointConnection=points, StructuralCurveMember=[member(**columns)])
    assert model.frame.bars[0].z_axis == approx(z_axis)


def test_a_vector_along_the_member_leaves_its_roll_in_doubt(read):
    assert "does not fix the roll" in read(StructuralCurveMember=[member(z=(1, 0, 0))]).members[0].reasons[0]


def test_a_tee_with_z_down_stands_on_its_flange(read):
    tee = [parametric("T section", "100;80;10;6")]
    (beam,) = read(StructuralCrossSection=tee, StructuralCurveMember=[member(z=(0, 0, -1))]).members
    assert (beam.z_axis, beam.pose) == ((0, 0, 1), (-1, -1))


def test_y_vertical_model_is_stood_upright(read):
    model = read(
        {"Global coordinate system": "Y vertical"},
        StructuralPointConnection=nodes(N1=(0, 3, 0), N2=(0, 3, 6)),
        StructuralCurveMember=[member(z=(0, 1, 0))],
        StructuralPointSupport=[{"Name": "S", "Node": "N1", **dict.fromkeys(RIGID, "Free"), "uy": "Rigid"}],
    )
    assert (model.members[0].end, model.members[0].z_axis) == ((0, -6000, 3000), (0, 0, 1))
    assert model.frame.supports[0].stiffness == (0, 0, math.inf, 0, 0, 0)


def test_sections_drawn_with_y_upright_turn_the_hinges_too(read):
    hinge = {"Name": "H", "Member": "B1", "Position": "End", **RIGID, "fiz": "Free"}
    model = read(
        {"LCS of cross-section": "YMinusZX"},
        StructuralCurveMember=[member(LCS="y by vector")],
        RelConnectsStructuralMember=[hinge],
    )
    assert model.frame.bars[0].z_axis == (0, 0, 1)
    assert model.frame.bars[0].fixity_end[3:] == (math.inf, 0, math.inf)


def test_system_line_and_eccentricities(read):
    columns = {"System line": "Top", "Analysis Y Eccentricity of End Node [mm]": 20}
    model = read(StructuralCurveMember=[member(**columns, **{"Structural Z Eccentricity of Beg Node [mm]": 500})])
    assert (model.frame.bars[0].offset_start, model.frame.bars[0].offset_end) == ((0, 0, -150), (0, 20, -150))
    assert (model.members[0].start, model.members[0].system_line) == ((0, 0, -150), ((0, 0, 0), (6000, 0, 0)))


@pytest.mark.parametrize(
    ("middle", "segments", "form", "length"),
    [
        ((2, 0, 0), "Line;Line", "straight", 6000),
        ((3, 0, 4), "Line;Line", "cranked", 1e4),
        ((3, 0, 3), "Circular Arc", "curved", 3000 * math.pi),
    ],
)
def test_polylines_and_arcs(read, middle, segments, form, length):
    points = nodes(N1=(0, 0, 0), N2=(6, 0, 0), N3=middle)
    model = read(StructuralPointConnection=points, StructuralCurveMember=[member(ends="N1; N3; N2", Segments=segments)])
    (beam,) = model.members
    assert (beam.form, beam.true_length or beam.length) == (form, approx(length, rel=2e-3))
    assert np.array([bar.z_axis for bar in model.frame.bars])[:, 1] == approx(0)


@pytest.mark.parametrize(("sections", "form"), [("CS1,CS2", "tapered"), ("CS1", "straight")])
def test_a_haunch_is_never_prismatic(read, sections, form):
    model = read(
        StructuralCurveMember=[member(Arbitrary_definition="A")],
        StructuralCurveMemberVarying=[{"Name": "A", "Cross sections 1": sections, "Span 1": 1}],
    )
    assert (model.members[0].form, "haunched" in model.frame.left_out[0]) == (form, form == "tapered")


def test_concrete_is_skipped_but_stays_in_the_frame(read):
    model = read(StructuralMaterial=[{"Name": "M1", "Type": "Concrete", "Quality": "C30/37"}])
    assert (model.members, model.skipped[0].reason, model.frame.bars[0].steel) == ((), "concrete", False)


def test_a_member_that_ends_on_a_span_makes_a_joint(read):
    model = read(
        StructuralPointConnection=nodes(N1=(0, 0, 0), N2=(6, 0, 0), N3=(2, 0, 0), N4=(2, 4, 0), N5=(6, 0, 0)),
        StructuralCurveMember=[member(), member("B2", "N3;N4"), member("B3", "N4;N5")],
    )
    found = [[(c.member, round(c.x), c.end) for c in joint.contacts] for joint in joints_from_frame(model)]
    assert found == [
        [("B1", 6000, "end"), ("B3", 5657, "end")],
        [("B1", 2000, None), ("B2", 0, "start")],
        [("B2", 4000, "end"), ("B3", 0, "start")],
    ]
    assert (model.frame.bars[0].inner_nodes, model.findings[0].code) == ((2,), "node-on-span")


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"StructuralPointConnection": nodes(N1=(0, 0, 0), N2=(6, None, 0))}, "row 3, column C .*empty"),
        ({"StructuralPointConnection": nodes(N1=(0, 0, 0), N2=("#REF!", 0, 0))}, "row 3, column B .*#REF!"),
        ({"StructuralPointConnection": nodes(" [kN]", N1=(0, 0, 0))}, "row 1, column B .*not a unit"),
        ({"StructuralCurveMember": [member(ends="N1;N9")]}, "StructuralCurveMember, row 2, column C .*'N9'"),
        ({"StructuralCurveMember": [member(), member()]}, "row 3, column A .*row 2 too"),
        ({"StructuralCurveMember": []}, "no members"),
        ({"Model": [["Global coordinate system", "Up"]]}, "sheet Model, row 1"),
    ],
)
def test_errors_name_sheet_row_and_column(read, sheets, message):
    with pytest.raises(InputError, match=message):
        read(**sheets)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    members = [
        member("C1", Type="GableColumn", Layer="Main"),
        member("B1", Type="Rafter", Layer="Main", Id="39f238a5-01d0"),
        member("B12", Type="General"),
    ]
    return read_saf(write_saf(tmp_path_factory.mktemp("saf"), StructuralCurveMember=members))


@pytest.mark.parametrize(
    ("selector", "names"),
    [
        ("IfcColumn", "C1"),
        ("IfcBeam, IfcMember", "B1 B12"),
        ("IfcElement, ! IfcColumn", "B1 B12"),
        ("Name=B1", "B1"),
        ("IfcMember, Name=/B.{1,2}/", "B12"),
        ('IfcColumn + Name="B12"', "C1 B12"),
        ("Layer=Main, Name!=C1", "B1"),
        ("Name*=2", "B12"),
        ("material=S 355, Section=IPE300, Type=Rafter", "B1"),
        ("39f238a5-01d0", "B1"),
        ("B1", "B1"),
        ("IfcSlab", ""),
    ],
)
def test_selectors(source, selector, names):
    assert {source.member(found).name for found in source.source.select(selector)} == set(names.split())


@pytest.mark.parametrize("selector", ["", "IfcBeam,", "Name=/(/", "Name=", "Colour=red"])
def test_malformed_selectors(source, selector):
    with pytest.raises(ValueError):
        source.source.select(selector)
