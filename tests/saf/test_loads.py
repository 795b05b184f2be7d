import math

import pytest
from pytest import approx

from ifctools.model.analytical.frame import LineLoad, NodeLoad
from ifctools.saf import read_saf
from tests.saf.workbooks import RIGID, member, nodes, write_saf

KIP, FOOT = 4448.2216, 304.8
RAFTER = nodes(N1=(0, 0, 0), N2=(4, 0, 3))
LINE = {
    "Name": "L",
    "Force action": "On beam",
    "Member": "B1",
    "Load case": "LC1",
    "Direction": "Z",
    "Value 1 [kN/m]": -2,
}
POINT = {"Name": "P", "Load case": "LC1", "Direction": "Z", "Value [kN]": -10}


@pytest.fixture
def frame(tmp_path):
    return lambda settings=None, **sheets: read_saf(write_saf(tmp_path, settings, **sheets)).frame


@pytest.mark.parametrize(
    ("columns", "q"),
    [
        ({}, (0, 0, -2)),
        ({"Location": "Projection"}, (0, 0, -1.6)),
        ({"Coordinate system": "Local"}, (1.2, 0, -1.6)),
        ({"Direction": "Vector", "Vector 1(X;Y;Z) [kN/m]": "(1,5; -0; -3)"}, (1.5, 0, -3)),
    ],
)
def test_directions_of_line_loads(frame, columns, q):
    (load,) = frame(StructuralPointConnection=RAFTER, StructuralCurveAction=[LINE | columns]).loads
    assert (load.x1, load.x2, load.q1, load.q2, load.local) == (0, 5000, approx(q), approx(q), False)


def test_partial_trapezoid_from_the_end(frame):
    extent = {"Coordinate definition": "Relative", "Origin": "From end", "Start point [m]": 0, "End point [m]": 0.25}
    loads = frame(StructuralCurveAction=[LINE | extent | {"Distribution": "Trapez", "Value 2 [kN/m]": -5}]).loads
    assert loads == (LineLoad("LC1", 0, 4500, 6000, (0, 0, -5), (0, 0, -2)),)


def test_a_load_is_shared_out_along_a_polyline(frame):
    loads = frame(
        StructuralPointConnection=nodes(N1=(0, 0, 0), N2=(4, 0, 3), N3=(8, 0, 0)),
        StructuralCurveMember=[member(ends="N1;N2;N3")],
        StructuralCurveAction=[LINE | {"Distribution": "Trapez", "Value 2 [kN/m]": -4}],
    ).loads
    assert [(q.bar, q.x2, q.q1[2], q.q2[2]) for q in loads] == [(0, 5000, -2, -3), (1, 5000, -3, -4)]


def test_point_loads(frame):
    on_beam = {"Force action": "On beam", "Reference member": "B1", "Coordinate definition": "Absolute"}
    repeated = POINT | on_beam | {"Position x [m]": 1, "Repeat (n)": 3, "Delta x [m]": 2}
    moment = {"Name": "M", "Load case": "LC1", "Direction": "My", "Value [kNm]": 5}
    *forces, couple = frame(
        StructuralPointAction=[repeated],
        StructuralPointMoment=[moment | {"Force action": "In node", "Reference node": "N2"}],
    ).loads
    assert [(load.x, load.force[2]) for load in forces] == [(approx(x), -1e4) for x in (1000, 3000, 5000)]
    assert couple == NodeLoad("LC1", 1, (0, 0, 0, 0, 5e6, 0))


def test_imperial_workbook_without_units_in_its_headings(frame):
    spring = {
        "Name": "S",
        "Node": "N1",
        **RIGID,
        "uz": "Flexible",
        "Stiffness Z": 2,
        "fiy": "Flexible",
        "Stiffness Fiy": 3,
    }
    found = frame(
        {"System of units": "Imperial"},
        StructuralPointConnection=nodes("", N1=(0, 0, 0), N2=(20, 0, 0)),
        StructuralPointSupport=[spring],
        StructuralCurveAction=[{heading.removesuffix(" [kN/m]"): value for heading, value in LINE.items()}],
    )
    assert (found.loads[0].x2, found.loads[0].q1[2]) == approx((20 * FOOT, -2 * KIP / FOOT))
    assert found.supports[0].stiffness[2::2] == approx((2 * KIP / FOOT, 3 * KIP * FOOT * 180 / math.pi))


def test_support_on_a_member_and_a_semi_rigid_hinge(frame):
    place = {
        "Boundary condition": "On beam",
        "Member": "B1",
        "Coordinate definition": "Relative",
        "Position x [m]": 0.25,
    }
    hinge = {"Name": "H", "Member": "B1", "Position": "Both", **RIGID, "fiy": "Flexible", "Stiffness Fiy [MNm/rad]": 12}
    found = frame(StructuralPointSupport=[{"Name": "S", **place, **RIGID}], RelConnectsStructuralMember=[hinge])
    (bar,), (support,) = found.bars, found.supports
    assert (bar.inner_nodes, found.nodes[support.node].position) == ((support.node,), (1500, 0, 0))
    assert bar.fixity_start[4] == bar.fixity_end[4] == 12e9


@pytest.mark.parametrize(
    ("sheets", "text"),
    [
        ({"StructuralSurfaceAction": [{"Name": "SF1"}]}, "loads on surfaces (SF1)"),
        ({"StructuralCurveActionThermal": [{"Name": "T1"}]}, "temperature loads"),
        ({"StructuralCurveAction": [LINE | {"Force action": "On edge"}]}, "edges of slabs"),
        ({"StructuralCurveAction": [LINE | {"Eccentricity ey [mm]": 50}]}, "eccentricity"),
        ({"StructuralPointSupport": [{"Name": "S", "Node": "N1", **RIGID, "uz": "Compression only"}]}, "one-way"),
        ({}, "cases that were exported without any (LC1)"),
    ],
)
def test_what_a_frame_cannot_hold_is_listed(frame, sheets, text):
    assert text in frame(**sheets).left_out[0]


def test_an_unreadable_load_does_not_become_zero(tmp_path):
    model = read_saf(write_saf(tmp_path, StructuralCurveAction=[LINE | {"Value 1 [kN/m]": None}]))
    assert "sheet StructuralCurveAction, row 2, column F (Value 1): the cell is empty" in model.findings[0].message
    assert model.frame.loads == () and model.frame.left_out


def test_cases_and_combinations(frame):
    def combination(name, category, **columns):
        cells = {f"Load case name {i}": case for i, case in enumerate(("G", "W1", "W2"), start=1)}
        cells |= {f"Load Factor {i}": 1.5 for i in (1, 2, 3)} | {"Multiplier 1": 0.9}
        return {"Name": name, "Category": category, **columns, **cells}

    found = frame(
        StructuralLoadGroup=[
            {"Name": "W", "Load group type": "Variable", "Relation": "Exclusive", "Load type": "Wind"}
        ],
        StructuralLoadCase=[
            {"Name": "G", "Action type": "Permanent", "Load type": "Self weight"},
            *({"Name": name, "Action type": "Variable", "Load group": "W"} for name in ("W1", "W2")),
        ],
        StructuralLoadCombination=[
            combination("A", "Not defined"),
            combination("B", "According national standard", **{"National standard": "EN-SLS Frequent"}),
            combination("C", "ULS (Ultimate Limit State)", Type="Envelope"),
            combination("D", "According national standard", **{"National standard": "EN-Seismic"}),
        ],
    )
    assert [(c.action, c.self_weight[2], c.group) for c in found.cases] == [
        ("permanent", -1, ""),
        *[("wind", 0, "W")] * 2,
    ]
    assert [(c.name, dict(c.factors), c.limit_state, c.rule) for c in found.combinations] == [
        ("A", {"G": 1.35, "W1": 1.5, "W2": 1.5}, None, False),
        ("B", {"G": 0.9, "W1": 1, "W2": 1}, "SLS", True),
        ("C/1", {"G": 1.35}, "ULS", False),
        ("C/2", {"G": 1.35, "W1": 1.5}, "ULS", False),
        ("C/3", {"G": 1.35, "W2": 1.5}, "ULS", False),
    ]
    assert "(D)" in found.left_out[-1]
