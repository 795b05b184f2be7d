"""Imperfections, αcr, second order, semi-rigid joints and deflections, as the members get them."""

import math

import pytest
from pytest import approx

from checks.sections import get_section
from ifctools.analysis import design, substructure
from ifctools.model.end_joint import EndJoint
from tests.analysis.projects import ONE_CASE, load, options, portal, rule, run, support, table
from tests.model.builders import column, member

EI = 210e3 * get_section("IPE 300").Iy
POST = [column("C", 0, 0, 4)]
EULER = math.pi**2 * 210e3 * get_section("HEB 200").Iy / 8000**2 / 1e3  # kN
UDL = load("B", line_kN_per_m=10)


def post(P, H=0.0, **keys):
    loads = load("C", at="top", point_kN=P), load("C", at="top", point_kN=H, direction="+x")
    return run(POST, options(**{"plane": "XZ"} | keys), support("C", "fixed"), *loads)


@pytest.mark.parametrize(("h", "phi"), [(3000, 1 / 200), (6250, 1 / 250), (40_000, 1 / 300)])
def test_sway_imperfection(h, phi):
    assert design.sway_imperfection(h) == approx(phi)


def test_a_frame_under_gravity_leans_each_way():
    result = run(POST, support("C", "fixed"), load("C", at="top", point_kN=50))
    assert result.analysis.forces.uls.names == ("U", "U +X", "U -X", "U +Y", "U -Y")
    assert [result.force("C", "My", name)[0] for name in ("U", "U +X", "U -X")] == approx([0, 1, -1])
    assert result.peak("C", "Mz", "U +Y") == approx(1)
    assert {row["Fx [kN]"] for row in result.table("reactions")} == {0}


@pytest.mark.parametrize(
    ("H", "names", "moment"), [(1, ("U", "U +X", "U -X"), 6), (5, ("U", "U +H"), 22), (16, ("U",), 64)]
)
def test_a_horizontal_load_leads_or_replaces_the_imperfection(H, names, moment):
    result = post(100, H)
    assert (result.analysis.forces.uls.names, result.peak("C")) == (names, approx(moment))
    assert result.peak("C", "My", "U") == approx(4 * H)
    assert post(100, H, imperfections="all").peak("C") == approx(4 * H + 2)


@pytest.mark.parametrize("share", [0.05, 0.2])
def test_a_frame_that_is_pushed_its_strong_way_also_leans_its_weak_way(share):
    P, kL = math.pi**2 * 210e3 * get_section("HEB 200").Iz / 8000**2 / 1e3 / 2, math.pi / 2 / math.sqrt(2)
    loads = load("C", at="top", point_kN=P), load("C", at="top", point_kN=share * P, direction="+x")
    heavier = table("[[combinations]]", name="V", factors={"L": 1.1})
    result = run(POST, support("C", "fixed"), *loads, heavier)
    assert result.peak("C", "Mz", "U -Y") == approx(P / 200 * 4 * math.tan(kL) / kL, rel=2e-3)


def test_a_leaning_combination_does_not_take_the_name_of_another():
    other = table("[[combinations]]", name="U +X", factors={"L": 2.0})
    result = run(POST, support("C", "fixed"), load("C", at="top", point_kN=10), other)
    assert [result.peak("C", "N", name) for name in ("U +X", "U +X'")] == approx([20, 10])


def test_a_large_job_has_fewer_stations_and_the_same_peak(monkeypatch):
    parts = [member("B", (0, 0, 0), (6, 0, 0))], support("B", at="both"), load("B", line_kN_per_m=[0, 10])
    monkeypatch.setattr(substructure, "MANY_DIAGRAMS", 0)
    moments = run(*parts).force("B", "My")
    assert (len(moments), moments.max()) == (6, approx(10 * 6**2 / 9 / math.sqrt(3)))


def test_a_cantilever_s_joint_has_no_class():
    members = [*POST, member("B", (0, 0, 4), (2, 0, 4))]
    result = run(members, support("C", "fixed"), UDL, joints={("B", "start"): EndJoint("end-plate", Sj_ini=5e9)})
    facts = result.analysis.joints["B", "start"].facts
    assert facts["Mj_Ed_kNm"] == approx(20, rel=0.01) and "class_if_braced" not in facts


def test_a_beam_gets_no_imperfection():
    result = run([member("B", (0, 0, 0), (6, 0, 0))], support("B", at="both"), UDL)
    assert result.analysis.forces.uls.names == ("U",)


@pytest.mark.parametrize(("alpha_cr", "second"), [(10.5, False), (9.5, True), (1.5, True)])
def test_second_order_below_ten(alpha_cr, second):
    P = EULER / alpha_cr
    result, kL = post(P, 0.03 * P), math.pi / 2 / math.sqrt(alpha_cr)
    assert result.peak("C") == approx(0.035 * P * 4 * (math.tan(kL) / kL if second else 1), rel=2e-3)
    row = result.table("stability")[-1]
    assert (row["αcr sway"], row["Analysis"] == "second order") == (approx(alpha_cr, rel=2e-3), second)
    assert not result.reasons("C")


def test_first_order_below_ten_does_not_pass():
    assert "leaves out the second-order effects" in post(EULER / 5, order="first").reasons("C")


def test_a_column_that_needs_a_bow_imperfection_says_so():
    parts = options(plane="XZ"), support("C*", "fixed")
    for share, noted in ((0.9, False), (1.1, True)):
        assert (
            "5.3.2(6)" in run(portal(), *parts, load("C*", at="top", point_kN=share * EULER)).assumptions("C1")
        ) == noted


def test_an_unstable_frame_fails():
    result = run(portal(), options(plane="XZ"), support("C*"), load("C*", at="top", point_kN=2000))
    assert set(result.analysis.stability) == {"C1", "C2"}
    assert result.analysis.stability["C1"][0].utilisation > 1 and "the frame buckles at C1, C2" in result.reasons("B")


def test_no_convergence_does_not_pass(monkeypatch):
    monkeypatch.setattr("ifctools.analysis.solver.second_order.MAX_ROUNDS", 1)
    assert "found no equilibrium" in post(EULER / 2).reasons("C")


@pytest.mark.parametrize("alpha_cr", [1.5, 5, 15])
def test_large_jobs_start_from_the_envelope(monkeypatch, alpha_cr):
    monkeypatch.setattr(design, "SMALL", 0)
    cases = ONE_CASE + table("[[combinations]]", name="Light", factors={"L": 0.25})
    parts = (
        options(plane="XZ", imperfections=False),
        support("C", "fixed"),
        load("C", at="top", point_kN=EULER / alpha_cr),
    )
    found = [row["αcr sway"] for row in run(POST, *parts, cases=cases).table("stability")]
    assert found == approx([1.5, 6] if alpha_cr == 1.5 else [alpha_cr] * 2, rel=2e-3)


def between_walls(joint, *parts):
    members = [member("B", (0, 0, 0), (6, 0, 0))]
    return run(
        members, *parts, support("B", "fixed", at="both"), UDL, joints={("B", e): joint for e in ("start", "end")}
    )


@pytest.mark.parametrize(("Mj_Rd", "k"), [(40e6, 6), (30e6, 3)])
def test_a_joint_softens_above_two_thirds_of_its_resistance(Mj_Rd, k):
    result = between_walls(EndJoint("end-plate", Sj_ini=6 * EI / 6000, Mj_Rd=Mj_Rd, ductile=True))
    facts = result.analysis.joints["B", "start"].facts
    assert (facts["fixity"], facts["Mj_Ed_kNm"]) == approx((k / (k + 2), 30 * k / (k + 2)))
    assert facts["rotation_mrad"] == approx(1e3 * facts["Mj_Ed_kNm"] / facts["Sj_used_kNm_per_rad"])
    assert facts["hinge_rotation_mrad"] == approx(6e6 * (2 * 628.4e3 * 355 - Mj_Rd) / (6 * EI), rel=1e-3)
    assert ("Sj,ini/η" in result.assumptions("B")) == (k == 3)


def test_classes_and_the_project_s_say():
    joint = EndJoint("end-plate", Sj_ini=10 * EI / 6000, Mj_Rd=1e9)
    (row, _) = between_walls(joint).table("semi_rigid_joints")
    assert (row["Class if braced"], row["Class if unbraced"]) == ("rigid", "semi-rigid")
    assert between_walls(joint, options(joint_stiffness="reduced")).peak("B") == approx(45 - 30 * 5 / 7)
    assert between_walls(joint, rule("B", ends="rigid")).peak("B") == approx(30)


def test_a_pinned_joint_has_its_rotation_reported():
    result = between_walls(EndJoint("fin-plate", pinned=True))
    rotation = result.analysis.joints["B", "end"].facts["rotation_mrad"] / 1e3
    assert (result.peak("B"), rotation) == approx((45, 10 * 6000**3 / (24 * EI)))


def test_soft_joints_that_make_a_frame_sensitive_are_named():
    parts = options(plane="XZ"), support("C*"), load("B", line_kN_per_m=25)
    assert "soft-joints" not in run(portal(), *parts).codes
    assert "soft-joints" in run(portal(), *parts, rule("B", Sj_kNm_per_rad=2000)).codes


def test_deflection_of_a_simple_span_and_its_limits():
    beam, held = [member("B", (0, 0, 0), (6, 0, 0))], support("B", at="both")
    check = run(beam, held, UDL).check("B")
    assert (check.demand, check.resistance, check.x) == approx((5 * 10 * 6000**4 / (384 * EI), 24, 3000))
    assert "default" in check.steps()[1].source
    assert (
        run(beam, options(deflection_ratio=300), held, UDL, rule("B", deflection_ratio=500)).check("B").resistance == 12
    )
    weight = table("[[cases]]", name="G", action="permanent", self_weight=True)
    assert run(beam, options(deflection_under="variable"), held, UDL, weight).check("B").demand == approx(check.demand)
    assert not run(beam, options(deflections=False), held, UDL).analysis.deflections


def test_the_peak_deflection_between_stations():
    check = run([member("B", (0, 0, 0), (12, 0, 0))], support("B", x_m=[0, 6, 12]), UDL).check("B")
    assert (check.demand, check.resistance) == approx((10 * 6000**4 / (184.63 * EI), 24), rel=2e-3)


def test_a_cantilever_has_twice_its_length():
    check = run([member("B", (0, 0, 0), (2, 0, 0))], support("B", "fixed", at="start"), UDL).check("B")
    assert (check.demand, check.resistance, check.x) == approx((10 * 2000**4 / (8 * EI), 16, 2000))


def test_a_girder_spans_past_its_secondary_beams_and_its_splice():
    members = [
        member("M1", (0, 0, 0), (3, 0, 0)),
        member("M2", (6, 0, 0), (3, 0, 0)),
        member("S", (2, 0, 0), (2, 4, 0)),
    ]
    held = ["x", "y", "z", "rx"]
    parts = (
        support("M*", held, at="start"),
        support("S", at="end"),
        rule("S", ends="pinned"),
        load("S", line_kN_per_m=10),
    )
    result = run(members, *parts)
    assert result.check("M1").demand == approx(
        20e3 * 2000 * (6000**2 - 2000**2) ** 1.5 / (9 * 3**0.5 * 6000 * EI), rel=2e-3
    )
    assert (result.check("M2").resistance, result.check("S").demand) == approx((24, 50 * 4000**4 / (384 * EI)))


def test_the_apex_of_a_portal_counts_against_the_whole_span():
    rafters = [member("R1", (0, 0, 4), (6, 0, 5)), member("R2", (12, 0, 4), (6, 0, 5))]
    members = [column("C1", 0, 0, 4), column("C2", 12, 0, 4), *rafters]
    result = run(members, options(plane="XZ"), support("C*"), load("R*", line_kN_per_m=5))
    assert result.check("R1").resistance == approx(2 * math.hypot(6000, 1000) / 250, rel=1e-3)


def test_sway():
    check = post(0, 5).check("C", "sway")
    assert (check.demand, check.resistance) == approx(
        (5e3 * 4000**3 / (3 * 210e3 * get_section("HEB 200").Iy), 4000 / 150)
    )
    assert post(0, 5, sway_ratio=400).check("C", "sway").resistance == approx(10)
