import numpy as np
import pytest
from pytest import approx

from ifctools.ifc import read_ifc
from tests.ifc.analysis_view.views import FIXED, ViewAuthor

KN = np.repeat([1e3, 1e6], 3)


def cantilever(view):
    """4 m along +Y from a fixed end, with 2 kN/m downward, and 10 kN pulling at its tip."""
    beam, tip = view.curve("B", (0, 0, 0), (0, 4, 0)), view.node((0, 4, 0))
    view.node((0, 0, 0), FIXED)
    loads = (
        view.activity("CurveAction", beam, view.line(0, 0, -2)),
        view.activity("PointAction", tip, view.force(0, 10, 0)),
    )
    return beam, view.group("ULS", "LOAD_COMBINATION", view.group("Q", "LOAD_CASE", *loads))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(0, -10, 0, 8, 0, -16, 0), (4, 10, 0, 0, 0, 0, 0)], "end actions on the members, in member axes"),
        ([(0, 0, -10, 8, 16, 0, 0), (4, 0, 10, 0, 0, 0, 0)], "end actions on the members, in global axes"),
        ([(0, 10, 0, -8, 0, 16, 0), (4, -10, 0, 0, 0, 0, 0)], "end actions on the nodes"),
        ([(0, 10, 0, -8, 0, 16, 0), (4, 10, 0, 0, 0, 0, 0)], "diagrams in member axes, with tension positive"),
        ([(0, 10, 0, 8, 0, -16, 0), (2, 10, 0, 4, 0, -4, 0), (4, 10, 0, 0, 0, 0, 0)], "with tension positive"),
        ([(0, -10, 0, -8, 0, -16, 0), (4, -10, 0, 0, 0, 0, 0)], "with compression positive"),
    ],
)
def test_every_convention_gives_the_same_diagram(tmp_path, rows, words):
    view = ViewAuthor(tmp_path)
    beam, combination = cantilever(view)
    view.results(combination, [(beam, rows)])
    table = view.read().stored_forces
    assert words in table.notes[0] and table.cases[0].kind == "ULS" and not table.findings
    expected = [(10, 0, 2 * left, 0, -(left**2), 0) for left in 4 - table.x / 1000]
    assert len(table.x) > 10 and table.values / KN == approx(np.array(expected), abs=1e-6)


def test_a_point_load_is_recovered_with_both_sides_of_its_jump(tmp_path):
    view = ViewAuthor(tmp_path)
    beam = view.curve("B", (0, 0, 0), (6, 0, 0))
    case = view.group("Q", "LOAD_CASE", view.activity("PointAction", beam, view.force(0, 3, -30), (2, 0, 0)))
    view.results(case, [(beam, [(0, 0, -2, 20, 0, 0, 0), (6, 0, -1, 10, 0, 0, 0)])])
    table = view.read().stored_forces
    assert table.values[table.x == 2000] / KN == approx(np.array([(0, -2, 20, 0, 40, -4), (0, 1, -10, 0, 40, -4)]))


def test_signs_that_equilibrium_cannot_settle_are_flagged(tmp_path):
    view = ViewAuthor(tmp_path)
    view.results(None, [(view.curve("B", (0, 0, 0), (6, 0, 0)), [(0, 50, 0, 0), (6, -50, 0, 0)])])
    table = view.read().stored_forces
    assert table.values[:, 0] == approx(-50e3)
    assert table.findings[0].code == "stored-results-signs" and table.assumptions


def test_forces_in_no_equilibrium_are_not_used(tmp_path):
    view = ViewAuthor(tmp_path)
    beam, combination = cantilever(view)
    view.results(combination, [(beam, [(0, 0, 0, 3, 0, 70, 0), (4, 0, 0, 1, 0, 5, 0)])])
    model = view.read()
    assert model.stored_forces is None and "stored-results-unclear" in {finding.code for finding in model.findings}


def test_a_member_whose_load_is_missing_cannot_pass(tmp_path):
    view = ViewAuthor(tmp_path)
    beam, combination = cantilever(view)
    other = view.curve("Other", (9, 0, 0), (15, 0, 0))
    ends = [(0, -10, 0, 8, 0, -16, 0), (4, 10, 0, 0, 0, 0, 0)]
    view.results(combination, [(beam, ends), (other, [(0, 0, 0, 20, 0, 0, 0), (6, 0, 0, 10, 0, 0, 0)])])
    assert list(view.read().stored_forces.open_points) == [other.GlobalId]


def test_constructivity_portal_agrees_with_statics_from_its_support_reactions(corpus):
    """The reactions are the file's, in lbf and inches. Both columns have z along +X; the beam carries 100 lbf/in."""
    table = read_ifc(corpus / "constructivity_ifc4_sav_portal_results.ifc").stored_forces
    x, values = table.x / 25.4, table.values / 4.44822162 / np.repeat([1, 25.4], 3)
    thrust, left, right, left_base, right_base = 1422.7, 2278.5, 7321.5, 66694.9, -43375.4
    loaded = np.maximum(x - 96, 0)
    statics = [
        (-left, thrust, thrust * x - left_base),
        (-right, -thrust, -thrust * x - right_base),
        (-thrust, left - 100 * loaded, left_base - 120 * thrust + left * x - 50 * loaded**2),
    ]
    for bar, expected in enumerate(statics):
        rows = table.label == bar
        for column, value, tolerance in zip((0, 2, 4), expected, (0.1, 0.1, 15), strict=True):
            assert values[rows, column] == approx(np.broadcast_to(value, x.shape)[rows], abs=tolerance)
    assert x[values[:, 4].argmax()] == approx(96 + left / 100, abs=0.01)
    assert not table.findings and not table.open_points


@pytest.mark.parametrize(
    ("name", "members", "bars", "supports", "loads"),
    [
        ("bim2fem_ifc4_sav_steel_frame", 47, 92, 0, 0),
        ("blenderbim_ifc4_sav_cantilever", 1, 1, 1, 0),
        ("constructivity_ifc4_sav_portal_results", 3, 3, 2, 1),
        ("etabs15_ifc4_sav_beam", 0, 1, 2, 1),
        ("etabs17_ifc4_sav_building", 4, 32, 8, 0),
        ("ifc2ca_ifc4_sav_grid_eccentric", 7, 7, 4, 0),
        ("karamba_ifc4_sav_truss", 2, 2, 3, 1),
    ],
)
def test_corpus(corpus, name, members, bars, supports, loads):
    model = read_ifc(corpus / f"{name}.ifc")
    frame = model.frame
    assert [len(each) for each in (model.members, frame.bars, frame.supports, frame.loads)] == [
        members,
        bars,
        supports,
        loads,
    ]
    assert all(member.section and member.form == "straight" and not member.reasons for member in model.members)
