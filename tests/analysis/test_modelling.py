"""From members, joints and the project file to the frame that is solved."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.sections import get_section
from ifctools.analysis import has_loads
from ifctools.errors import InputError
from ifctools.model.analytical.frame import Bar, Frame, LoadCombination, Node
from ifctools.model.elements import Skipped
from ifctools.structure.build import build_structure
from tests.analysis.frames import HINGE, PIN, Builder
from tests.analysis.projects import ByName, load, options, portal, project_of, rule, run, support, table
from tests.model.builders import column, member, model_of

PLANE = options(plane="XZ", imperfections=False)
UDL = load("B", line_kN_per_m=10)
BEAM = [member("B", (0, 0, 0), (6, 0, 0))]


def test_supports_are_never_assumed():
    with pytest.raises(InputError, match="no supports"):
        run(portal(), UDL)


def test_a_part_without_any_load_does_not_pass():
    result = run([*BEAM, member("Idle", (0, 9, 0), (6, 9, 0))], support("*", at="both"), UDL)
    assert "no ULS combination puts any load" in result.reasons("Idle") and not result.reasons("B")


def test_an_unstated_end_is_rigid_and_says_so():
    result = run(portal(), PLANE, support("C*"), UDL)
    k = get_section("IPE 300").Iy / get_section("HEB 200").Iy * 4 / 6
    assert result.force("B", "My").min() == approx(-10 * 36 / (4 * (2 * k + 3)), rel=2e-3)
    assert "both ends are taken as rigid" in result.assumptions("B")
    assert "its end is taken as rigid" in result.assumptions("C1")


def test_a_key_for_one_end_outranks_the_key_for_both():
    result = run(portal(), PLANE, support("C*", "fixed"), UDL, rule("B", ends="pinned", end="rigid"))
    moments = result.force("B", "My")
    assert moments[0] == 0 and moments[-1] < -1
    assert "taken as" not in result.assumptions("B")


def test_a_mechanism_is_refused():
    with pytest.raises(InputError, match=r"mechanism: node J\d at .* on C\d, B, is free to move along X"):
        run(portal(), PLANE, support("C*"), UDL, rule("B", ends="pinned"))


def test_a_load_across_a_plane_frame_keeps_it_from_passing():
    result = run(portal(), PLANE, support("C*"), UDL, load("C1", at="top", point_kN=5, direction="+y"))
    assert "out of the plane" in result.reasons("B")
    assert not run(portal(), PLANE, support("C*"), UDL).analysis.forces.reasons


def test_rows_and_loads_run_to_the_nodes_of_a_beam_that_is_cut_back():
    members = [*portal()[:2], member("B", (0.11, 0, 3.85), (5.89, 0, 3.85))]
    result = run(members, PLANE, support("C*", "fixed"), UDL, rule("B", ends="pinned"))
    x, moments = result.rows("B", "My")
    assert x[[0, -1]] == approx([-0.11, 5.89])
    assert moments.max() == approx(45)


@pytest.mark.parametrize("drop", [0.0, -0.1, 0.3], ids=["centred", "top of steel", "stacked"])
def test_offset_axes_are_brought_to_common_nodes(drop):
    members = [member(f"M{y}", (0, y, 0), (6, y, 0), "IPE 400") for y in (0, 4)]
    members += [member(f"S{x}", (x, 0, abs(drop)), (x, 4, abs(drop)), "IPE 200") for x in (2, 4)]
    parts = support("M*", ["x", "y", "z", "rx"], at="both"), rule("S*", ends="pinned"), load("S*", line_kN_per_m=10)
    result = run(members, *parts)
    assert [result.peak("S2"), result.peak("M0")] == approx([20, 40], rel=1e-3)
    assert result.peak("M0", "Mx") + result.peak("M0", "N") + result.peak("M0", "Mz") < 1e-3
    assert ("eccentricity" in result.assumptions("S2")) == (drop != 0)


def test_eccentricities_can_be_kept():
    members = [column("C", 0, 0, 4), member("B", (0, 0.08, 3.8), (6, 0.08, 3.8))]
    parts = support("C", "fixed"), support("B", ["y", "z"], at="end"), rule("B", start="pinned"), UDL
    assert run(members, options(imperfections=False), *parts).peak("C", "Mz") < 1e-3
    kept = run(members, options(imperfections=False, eccentricities=True), *parts)
    assert kept.peak("C", "Mz") == approx(30 * 0.08, rel=1e-3)


def test_a_truss_whose_axes_miss_each_other_is_still_a_truss():
    members = [member("T", (0, 0, 0), (8, 0, 0), "SHS 100x100x5 hot-finished")]
    members += [member(f"R{x}", (x, 0, 0.02), (4, 0, 3), "SHS 100x100x5 hot-finished") for x in (0.03, 7.97)]
    parts = rule("*", behaviour="truss"), support("T", at="start"), support("T", "roller", at="end")
    result = run(members, PLANE, *parts, load("R0*", at="top", point_kN=60))
    assert result.force("T", "N") == approx(40, rel=0.01)
    assert result.peak("T") == 0


def test_supports_along_a_member_and_springs():
    stiff = run(BEAM, support("B", x_m=[0, 3, 6]), UDL)
    assert stiff.force("B", "My").min() == approx(-10 * 9 / 8)
    k = 48 * 210e3 * get_section("IPE 300").Iy / 6000**3
    spring = table("[[supports]]", point_m=[3, 0, 0.1], springs_kN_per_m={"z": k})
    reactions = run(BEAM, support("B", at="both"), spring, UDL).table("reactions")
    assert [row["Fz [kN]"] for row in reactions if row["X [m]"] == 3] == approx([5 / 16 * 60] * 2)


def test_base_means_only_the_lowest_of_spliced_columns():
    model = model_of(column("C1", 0, 0, 4), column("C2", 0, 0, 8, bottom=4))
    found = build_structure(replace(model, source=ByName(("C1", "C2"))), project_of(support("C*", "fixed")), {}, {})
    assert found.points[found.supports[found.stops.node].all(axis=1)].tolist() == [[0, 0, 0]]


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (support("B", x_m=600), "600 m is not on B"),
        (support("B"), "no selected member has a base"),
        (support("B", at="top"), "B is level"),
        (support("B", point_m=[3, 9, 0]), "9.00 m from the nearest member"),
    ],
)
def test_a_support_that_cannot_be_placed(part, message):
    with pytest.raises(InputError, match=rf"\[\[supports\]\] 1: .*{message}"):
        run(BEAM, part, UDL)


def test_a_loose_piece_has_no_forces_and_keeps_its_neighbours_from_passing():
    loose, far = member("Loose", (2, 0.8, 4), (4, 0.8, 4)), member("Far", (0, 9, 0), (6, 9, 0))
    members, parts = (
        [*portal(), loose, far],
        (support("C*", "fixed"), support("Far", at="both"), load("B, Far", line_kN_per_m=10)),
    )
    result = run(members, *parts)
    assert not len(result.force("Loose", "N")) and "not connected to any support" in result.reasons("Loose")
    assert "Loose" in result.reasons("B") and not result.reasons("Far")
    assert "loads on members that reach no support" in run(members, *parts, load("Loose", line_kN_per_m=1)).reasons(
        "Far"
    )
    accepted = run(members, options(accept_left_out=True), *parts)
    assert not accepted.reasons("B") and "Loose" in accepted.assumptions("B") and accepted.reasons("Loose")


def test_a_member_without_a_section_is_left_out_and_stops_nothing_else():
    members = [*portal()[:2], replace(portal()[2], section=None), member("Far", (0, 9, 0), (6, 9, 0))]
    parts = support("Far", at="both"), load("Far", line_kN_per_m=10)
    result = run(members, support("C*", "fixed"), *parts)
    assert "members without a section (B)" in result.reasons("C1") and result.reasons("B")
    assert result.peak("Far") == approx(45) and not result.reasons("Far")
    assert "mechanism" in run(members, support("C*"), *parts).reasons("C1")


def test_members_of_other_materials_and_rules_that_select_nothing_keep_all_from_passing():
    parts = support("B", at="both"), UDL
    assert "timber members (Joist)" in run(BEAM, *parts, skipped=(Skipped("1", "timber", "Joist"),)).reasons("B")
    assert "[[loads]] 2, which selects no member" in run(BEAM, *parts, load("X", line_kN_per_m=1)).reasons("B")


def own_frame(**fields):
    """One member of 6 m, whose two bars run against it with z pointing down."""
    b = Builder()
    for start, end, ends in ((6000, 2000, {"fixity_start": HINGE}), (2000, 0, {})):
        b.line(b.bar((start, 0, 0), (end, 0, 0), "IPE 300", (0, 0, -1), member="B", **ends), (0, 0, -10))
    b.support((0, 0, 0))
    b.support((6000, 0, 0), PIN)
    return replace(b.frame(), combinations=(LoadCombination("U", (("L", 2.0),)),), **fields)


def test_the_model_s_own_frame_is_solved_into_the_member_s_axes():
    result = run(BEAM, frame=own_frame(), cases="")
    x, moments = result.rows("B", "My", "U")
    assert (np.diff(x) >= 0).all() and (moments[0], moments[-1]) == approx((-90, 0))
    assert (x[moments.argmax()], result.force("B", "Vz")[0]) == approx((3.75, 75))
    assert "taken as" not in result.assumptions("B") and has_loads(result.model, project_of())


def test_the_project_file_changes_the_model_s_own_frame():
    result = run(BEAM, rule("B", start="pinned"), load("B", x_m=1.5, point_kN=6), frame=own_frame(), cases="")
    assert result.force("B", "Vz")[0] == approx(60 + 9)
    stiffer = run([replace(BEAM[0], section=get_section("IPE 400"))], frame=own_frame(), cases="")
    ratio = stiffer.check("B").demand / run(BEAM, frame=own_frame(), cases="").check("B").demand
    assert ratio == approx(get_section("IPE 300").Iy / get_section("IPE 400").Iy)
    assert "loads on slabs" in run(BEAM, frame=own_frame(left_out=("loads on slabs",)), cases="").reasons("B")


def test_the_order_of_the_members_changes_nothing():
    parts = support("C*", "fixed"), UDL, load("C1", at="top", point_kN=1, direction="x")
    first, second = run(portal(), *parts), run(portal()[::-1], *parts)
    for name in ("C1", "C2", "B"):
        assert first.force(name, "My") == approx(second.force(name, "My"), abs=1e-3)


@pytest.mark.parametrize("stated", [False, True])
def test_ends_that_are_only_assumed_rigid_are_a_finding(stated):
    parts = options(plane="XZ", **{"ends": "rigid"} if stated else {}), support("C*"), load("B", line_kN_per_m=1)
    found = [f.message for f in run(portal(), *parts).analysis.findings if f.code == "ends-assumed-rigid"]
    assert ["4 member ends" in message for message in found] == [True] * (not stated)


def test_a_mechanism_in_two_directions_is_named_by_the_one_that_gravity_drives():
    with pytest.raises(InputError, match=r"free to move along Z\."):
        run([member("B", (0, 0, 0), (6, 0, 0))], support("B", at="start"), load("B", line_kN_per_m=1))


@pytest.mark.parametrize("end", [(6, 0, 0), (0, 6, 0)])
def test_a_model_that_calls_itself_plane_needs_no_supports_across_it(end):
    beam = member("B", (0, 0, 0), end)
    nodes = Node("a", "a", beam.start), Node("b", "b", beam.end)
    frame = Frame(nodes, (Bar("B", "B", 0, 1, beam.z_axis, beam.section, member="B"),), in_plane=True)
    parts = support("B", at="start"), support("B", "roller", at="end"), load("B", line_kN_per_m=10)
    assert run([beam], *parts, frame=frame).peak("B") == approx(45)


@pytest.mark.parametrize(
    ("height", "stated", "clamped"), [(0.3, {}, False), (0.1, {}, True), (0.3, {"ends": "rigid"}, True)]
)
def test_an_end_on_a_flange_does_not_clamp_the_twist_of_its_support(height, stated, clamped):
    members = [member(f"M{y}", (0, y, 0), (6, y, 0), "IPE 400") for y in (0, 4)]
    members.append(member("S", (3, 0, height), (3, 4, height), "IPE 200"))
    result = run(members, options(**stated), support("M*", "fixed", at="both"), load("S", line_kN_per_m=10))
    assert (result.peak("M0", "Mx") > 1e-6) == clamped


def test_a_cantilever_on_a_flange_stays_rigid():
    members = [member("M", (0, 0, 0), (6, 0, 0), "IPE 400"), member("S", (3, 0, 0.3), (3, 1, 0.3), "IPE 200")]
    assert run(members, support("M", "fixed", at="both"), load("S", line_kN_per_m=1)).peak("S") == approx(0.5)
