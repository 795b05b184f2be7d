"""What the project file, the force table and a fault of the program each do to the verdict on a member."""

from dataclasses import replace

import pytest
from pytest import approx

import ifctools.verify.members
from checks.core.questions import Code, OpenPoint
from checks.members import check_member
from checks.sections import flat, get_section, i_section
from tests.joints.workshop import Workshop, X, Y, Z, check_of, row, says

SPAN = [row("B", x=x, Vz=12 - 4 * x, My=2 * x * (6 - x)) for x in (0, 1.5, 3, 4.5, 6)]
IN_SERVICE = [row("B", "S", x=x, Vz=12 - 4 * x, My=2 * x * (6 - x), state="SLS") for x in (0, 3, 6)]


def beam(folder, *rows, section="IPE 300", end=6000 * X, z=Z, project=None, **rule):
    shop = Workshop(folder)
    shop.member("B", section, 5000 * Z, 5000 * Z + end, z)
    rules = {"members": [{"select": "IfcBeam", **rule}]} if rule else {}
    return shop.check(*rows, project=rules | (project or {})).members[0]


def test_a_member_without_forces_has_resistances_and_no_verdict(tmp_path):
    member = beam(tmp_path)
    assert (member.status, len(member.reasons), member.utilisation) == ("unchecked", 1, None)
    assert member.facts["Mc_y_Rd_kNm"] == approx(628.4 * 0.355, rel=1e-3)
    assert [member.facts[key] for key in ("Lcr_y_m", "Lcr_z_m", "L_LT_m")] == approx([6, 6, 6])


def test_a_member_that_the_table_leaves_out_is_unchecked_with_a_reason(tmp_path):
    shop = Workshop(tmp_path)
    for name, y, grade in (("A", 0, None), ("B", 2000, "S355"), ("C", 4000, "S355")):
        shop.member(name, "IPE 300", y * Y, y * Y + 6000 * X, grade=grade)
    members = shop.check(*SPAN, row("A", My=1), project={}).members
    assert [(m.status, len(m.reasons)) for m in members] == [("unchecked", 1), ("pass", 0), ("unchecked", 1)]


def test_rows_over_part_of_the_length_do_not_pass(tmp_path):
    assert beam(tmp_path, *SPAN[:3]).status == "partial"


def test_what_the_rules_leave_unchecked_does_not_pass(tmp_path):
    section = i_section(1500, 600, 10, 12)
    assert beam(tmp_path, *SPAN, section=section).status == "pass"
    assert beam(tmp_path, *SPAN, section=section, stiffener_area_top_mm2=2000).status == "partial"


def test_stiffeners_on_top_stay_on_top_when_the_section_is_inverted(tmp_path):
    section = i_section(1500, 600, 10, 12, b_bottom=500)
    for z in (Z, -Z):
        stiffened = [
            beam(tmp_path, *SPAN, section=section, z=z, **{f"stiffener_area_{side}_mm2": 2000}).status
            for side in ("top", "bottom")
        ]
        assert stiffened == ["partial", "pass"]
    assert beam(tmp_path, row("B", My=-20), section=section, stiffener_area_bottom_mm2=2000).status == "partial"


def test_strengths_come_from_the_grade_unless_the_project_file_gives_them(tmp_path):
    assert [(m.fy, m.fu) for m in (beam(tmp_path), beam(tmp_path, fy_MPa=300), beam(tmp_path, fu_MPa=450))] == [
        (355, 490),
        (300, 490),
        (355, 450),
    ]
    assert says(beam(tmp_path, fy_MPa=300).assumptions, "fy = 300")


def test_a_plate_too_thick_for_the_tables_needs_its_strength_given(tmp_path):
    member = beam(tmp_path, *SPAN, section=flat(900, 450))
    assert (member.status, len(member.reasons)) == ("unchecked", 1)
    assert beam(tmp_path, *SPAN, section=flat(900, 450), fy_MPa=250).status == "pass"


@pytest.mark.parametrize("rule", [{}, {"load_level": "bottom"}, {"C1": 1.3, "C2": 0.2}])
def test_the_load_acts_on_top_unless_the_project_file_says_otherwise(tmp_path, rule):
    x = [0, 1500, 3000, 4500, 6000]
    diagram = {"x": x, "Vz": [12e3 - 4 * at for at in x], "My": [2 * at * (6000 - at) for at in x]}
    expected = check_member(get_section("IPE 300"), fy=355, length=6000, **diagram, **{"load_level": "top"} | rule)
    assert check_of(beam(tmp_path, *SPAN, **rule), "ltb").resistance == approx(expected["ltb"].resistance)


def test_service_rows_add_the_deflection_of_a_beam_that_has_a_limit(tmp_path):
    """5 q L⁴/(384 E I) = 3.85 mm, and web shear adds 0.11 mm."""
    by_rule = beam(tmp_path, *SPAN, *IN_SERVICE, deflection_ratio=2000)
    by_default = beam(tmp_path, *SPAN, *IN_SERVICE, project={"analysis": {"deflection_ratio": 2000}})
    for member in (by_rule, by_default):
        assert (member.status, member.utilisation) == ("fail", approx(3.96 / 3, rel=5e-3))
        assert check_of(member, "ltb").utilisation < 1
    assert beam(tmp_path, *SPAN, *IN_SERVICE).status == "pass"
    assert beam(tmp_path, *IN_SERVICE, row("other", My=1), deflection_ratio=2000).status == "unchecked"


@pytest.mark.parametrize("service", [[], [row("B", "SLS", My=5, state="SLS")]], ids=["no rows", "no diagram"])
def test_a_deflection_limit_that_the_rows_cannot_check_is_a_question(tmp_path, service):
    member = beam(tmp_path, *SPAN, *service, deflection_ratio=250)
    assert (member.status, [bool(point.prompt) for point in member.open_points]) == ("partial", [True])
    answer = dict(member.open_points[0].answers[0].settings[0].values)
    assert beam(tmp_path, *SPAN, *service, deflection_ratio=250, **answer).status == "pass"


@pytest.mark.parametrize(("end", "status"), [((4800, 0, 3600), "fail"), ((3600, 0, -4800), "pass")])
def test_a_steep_member_has_no_deflection_limit(tmp_path, end, status):
    assert beam(tmp_path, *SPAN, *IN_SERVICE, end=end, deflection_ratio=2000).status == status


def test_a_fault_of_the_program_costs_only_the_member_that_meets_it(tmp_path, monkeypatch):
    check_members = ifctools.verify.members.check_members

    def faulty(members, *others):
        if any(member.section.name == "IPE 200" for member in members):
            raise ValueError("a fault")
        return check_members(members, *others)

    monkeypatch.delenv("IFCTOOLS_DEBUG")
    monkeypatch.setattr(ifctools.verify.members, "check_members", faulty)
    shop, depths = Workshop(tmp_path), (300, 330, 360, 200, 400)
    for i, depth in enumerate(depths):
        shop.member(f"B{i}", f"IPE {depth}", 2000 * i * Y, 2000 * i * Y + 3000 * X)
    members = shop.check(*(row(f"B{i}", My=i + 1) for i in range(5)), project={}).members
    assert [m.status for m in members] == ["pass", "pass", "pass", "unchecked", "pass"]
    assert says(members[3].reasons, "a fault") and check_of(members[4], "bending_y").demand == 5e6


def altered(folder, *rows, **fields):
    shop = Workshop(folder)
    shop.member("B", "IPE 300", 0 * X, 6000 * X)
    job = shop.job({})
    model = replace(job.model, members=(replace(job.model.members[0], **fields),))
    return shop.check(*rows, job=replace(job, model=model)).members[0]


@pytest.mark.parametrize("own", [(), (OpenPoint(Code.FORM, "it bends: split it"),)])
def test_a_curved_member_is_not_checked_as_a_straight_one(tmp_path, own):
    member = altered(tmp_path, *SPAN, form="curved", open_points=own)
    assert (member.status, [point.code for point in member.open_points]) == ("unchecked", [Code.FORM])


def test_a_member_without_a_section_also_says_that_it_has_no_forces(tmp_path):
    member = altered(tmp_path, section=None)
    assert member.status == "unchecked" and Code.NO_FORCES in {point.code for point in member.open_points}


def test_the_model_s_assumptions_reach_the_result(tmp_path):
    assert "its own" in altered(tmp_path, *SPAN, assumptions=("its own",)).assumptions


def analysed(folder, end, supports, load, **analysis):
    project = {
        "analysis": {"plane": "XZ", **analysis},
        "supports": [{"select": "IfcBeam", "at": at, "hold": hold} for at, hold in supports.items()],
        "cases": [{"name": "Q", "action": "imposed"}],
        "loads": [{"case": "Q", "select": "IfcBeam", **load}],
    }
    return beam(folder, end=end, z=X if end[2] else Z, project=project)


def test_the_deflection_of_the_analysis_enters_the_verdict(tmp_path):
    supports = {"start": "pinned", "end": "pinned"}
    member = analysed(tmp_path, 6000 * X, supports, {"line_kN_per_m": 4}, deflection_ratio=2000)
    assert (member.status, member.governing.id) == ("fail", "deflection")
    found = [check.id for check in member.checks]
    assert found.count("deflection") == 1 and "ltb" in found


def test_a_frame_that_buckles_under_its_loads_fails_its_members(tmp_path):
    """The post sways at π² E Iy/(2 L)² = 1203 kN."""
    member = analysed(tmp_path, 6000 * Z, {"start": "fixed"}, {"point_kN": 1000, "at": "end"})
    assert check_of(member, "frame_stability").utilisation == approx(1500 / 1203, rel=0.02)


def test_a_member_keeps_the_assumptions_of_its_forces_and_its_checks_beside_a_deflection(tmp_path):
    ultimate, service = (
        [row("B", state, x=x, Vz=4 * x - 12, Mx=0.1, My=2 * x * (6 - x), state=state) for x in (0, 3, 6)]
        for state in ("ULS", "SLS")
    )
    member = beam(tmp_path, *ultimate, *service, deflection_ratio=200)
    assert set(beam(tmp_path, *ultimate, deflection_ratio=200).assumptions) < set(member.assumptions)
    assert says(member.assumptions, "other sign")
