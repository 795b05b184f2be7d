"""Haunched, tapered, notched, cambered, cranked and curved members, from the file to the verdict."""

import math

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest
from pytest import approx

from checks.core.questions import Code
from checks.sections import get_section, i_section
from ifctools import pipeline
from ifctools.export.ifc import annotated
from ifctools.project.schema import Project
from tests.ifc.drafting import ALONG_X, Draft
from tests.joints.workshop import Workshop, X, Y, Z, check_of, row, says

FORKS = [{"select": "Name=B", "at": "both", "hold": ["x", "y", "z", "rx"]}]
ONCE = {"cases": [{"name": "G", "action": "permanent"}], "combinations": [{"name": "U", "factors": {"G": 1.0}}]}


def taper(folder, depths=(300, 600), length=6000):
    shop = Workshop(folder)
    shop.author.add_tapered("B", [i_section(h, 200, 9, 14) for h in depths], np.outer((0, length), X))
    return shop


def checked(shop, rows, **rule):
    return shop.check(*rows, project={"supports": FORKS, "members": [{"select": "Name=B", **rule}]}).members[0]


def under(q=20, **others):
    return [row("B", x=x, Vz=q * (3 - x), My=q * x * (6 - x) / 2, **others) for x in np.linspace(0, 6, 9)]


def test_a_minor_moment_and_a_torque_are_not_dropped(tmp_path):
    shop = taper(tmp_path)
    plain, bent, twisted = (checked(shop, under(**extra)) for extra in ({}, {"Mz": 10}, {"Mx": 1.5}))
    assert plain.status == "pass" and plain.governing.id == "general_method"
    assert bent.utilisation > plain.utilisation + check_of(bent, "bending_z").utilisation
    assert twisted.status == "partial" and says(twisted.reasons, "warping")


@pytest.mark.parametrize("seed", range(4))
def test_stated_lengths_and_envelopes_are_on_the_safe_side_of_the_eigenvalue(tmp_path, seed):
    random = np.random.default_rng(seed)
    shop, (left, right, q, N) = (
        taper(tmp_path, random.uniform(250, 700, 2)),
        random.uniform(-1, 1, 4) * (80, 80, 15, 300),
    )
    x = np.linspace(0, 6, 9)
    My, Vz = left + (right - left) * x / 6 + q * x * (6 - x) / 2, (right - left) / 6 + q * (3 - x)
    rows = [row("B", x=at, N=-abs(N), Vz=V, My=M) for at, V, M in zip(x, Vz, My, strict=True)]
    solved, stated = checked(shop, rows), checked(shop, rows, Lcr_y_m=6, Lcr_z_m=6, L_LT_m=6)
    unplaced = checked(shop, [row("B", N=-abs(N), Vz=Vz.max(), My=M) for M in (My.min(), My.max())])
    assert 0.995 * solved.utilisation < stated.utilisation < 1.6 * solved.utilisation
    assert unplaced.utilisation > 0.995 * solved.utilisation


def test_a_slender_strut_that_hardly_tapers_agrees_with_the_buckling_curves(tmp_path):
    rows = [row("B", x=x, N=-500) for x in (0, 6)]
    for name in "ab":
        (tmp_path / name).mkdir()
    for rule in ({}, {"Lcr_z_m": 0.3, "Lcr_y_m": 18}):
        tapered, prism = (
            checked(taper(tmp_path / n, d), rows, **rule) for n, d in (("a", (297, 303)), ("b", (300, 300)))
        )
        assert tapered.member.taper and not prism.member.taper
        assert 0.99 * prism.utilisation < tapered.utilisation < 1.35 * prism.utilisation


@pytest.mark.parametrize("seed", [None, 1, 2])
@pytest.mark.parametrize("backward", [False, True])
def test_a_haunch_is_found_in_any_pose_and_its_tip_governs(tmp_path, seed, backward):
    shop, section = Workshop(tmp_path, seed, backward), get_section("IPE 300")
    shop.member("B", section, 0 * X, 6000 * X)
    slope = np.array([1500, 0, 250]) / math.hypot(1500, 250)
    axis = -400 * Z + 150 * np.cross(slope, Y)
    cuts = [(shop.at(-150 * Z), shop.turn @ Z), (shop.at(0 * X), shop.turn @ -X)]
    shop.member("H", section, axis - 200 * slope, axis + 1600 * slope, cuts=cuts)
    (member,) = shop.job().model.members
    deep, tip = (6000, 4500) if member.section_at(0).h < 400 else (0, 1500)
    assert (member.section_at(deep).h, member.section_at(tip)) == (approx(550, abs=2), section)
    rows = [row("B", x=x, My=-60 * abs(6 - deep / 1000 - x), Vz=60 if deep == 0 else -60) for x in (0, 3, 6)]
    bending = check_of(checked(shop, rows, compression_flange_held=True), "bending_y")
    assert bending.utilisation == approx(270e6 / (355 * section.Wpl_y), rel=0.05)
    assert bending.x == approx(tip, abs=200)


def test_a_haunch_under_some_compression_is_nowhere_weaker_than_its_rafter(tmp_path):
    shop, section = Workshop(tmp_path), get_section("IPE 360")
    shop.member("B", section, 0 * X, 6000 * X)
    slope = np.array([1000, 0, 300]) / math.hypot(1000, 300)
    axis = -480 * Z + 180 * np.cross(slope, Y)
    shop.member("H", section, axis - 200 * slope, axis + 1200 * slope, cuts=[(-180 * Z, Z), (0 * X, -X)])
    member = checked(shop, [row("B", x=x, N=-120, My=-300) for x in (0, 6)], compression_flange_held=True)
    assert check_of(member, "bending_y").utilisation == approx(300e6 / (355 * section.Wpl_y))


def test_a_gusset_a_knee_brace_and_a_beam_on_top_are_no_haunch(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "IPE 300", 0 * X, 6000 * X)
    shop.author.add_outline_plate("Gusset", [(0, 0, -150), (0, 0, -450), (900, 0, -150)], 10)
    shop.member("Knee", "IPE 120", (4500, 0, -100), (6000, 0, -700), cuts=[(-150 * Z, Z)])
    shop.member("Stool", "HEB 100", (2000, 0, 200), (3000, 0, 200), body="brep")
    model = shop.job().model
    assert [(member.name, member.variation) for member in model.members] == [(n, None) for n in ("B", "Knee", "Stool")]


def check_draft(draft, project):
    draft.read()
    return pipeline.check(pipeline.prepare(draft.path, Project.model_validate({**ONCE, **project})))


@pytest.mark.parametrize(("hold", "status"), [(["x", "y", "z", "rx"], "pass"), ("fixed", "partial")])
def test_a_notched_end_takes_a_shear_but_not_the_moment_of_the_whole_section(tmp_path, hold, status):
    draft = Draft(tmp_path)
    draft.add(draft.less(draft.bar(), draft.box((-10, -100, 110), (120, 100, 200))))
    project = {
        "supports": [{"select": "IfcBeam", "at": "both", "hold": hold}],
        "members": [{"select": "IfcBeam", "grade": "S355", "compression_flange_held": True}],
        "loads": [{"case": "G", "select": "IfcBeam", "line_kN_per_m": 30}],
        "analysis": {"deflections": False},
    }
    (member,) = check_draft(draft, project).members
    assert member.status == status and says((*member.reasons, *member.assumptions), "notched end")


def test_a_camber_is_a_lever_for_the_axial_force(tmp_path):
    draft = Draft(tmp_path)
    draft.add(
        *(
            draft.extrude(draft.ipe300(), 3000, at, (1, 0, s), (0, 1, 0))
            for at, s in (((0, 0, 0), 0.015), ((3000, 0, 45), -0.015))
        )
    )
    project = {
        "supports": [
            {"select": "IfcBeam", "at": at, "hold": [*more, "y", "z", "rx"]}
            for at, more in (("start", "x"), ("end", ""))
        ],
        "members": [{"select": "IfcBeam", "grade": "S355"}],
        "loads": [{"case": "G", "select": "IfcBeam", "at": "end", "point_kN": 1000, "direction": "X"}],
    }
    (member,), section = check_draft(draft, project).members, get_section("IPE 300")
    assert member.member.camber == approx(45, abs=0.5)
    assert check_of(member, "camber").utilisation == approx(1e6 / 355 * (1 / section.A + 45 / section.Wel_y), rel=0.01)


def on_rollers(load):
    return {
        "supports": [
            {"select": "IfcBeam", "at": "both", "hold": ["y", "z", "rx", "rz"]},
            {"select": "IfcBeam", "at": "start", "hold": ["x"]},
        ],
        "members": [{"select": "IfcBeam", "grade": "S355", "ends": "pinned"}],
        "loads": [{"case": "G", "select": "IfcBeam", **load}],
        "analysis": {"deflections": False},
    }


@pytest.mark.parametrize("body", ["solid", "mesh"])
def test_a_cranked_member_is_its_straight_lengths_with_the_ends_of_the_whole(tmp_path, body):
    draft = Draft(tmp_path)
    mitre = (4000, 0, 0), np.array([1.8, 0, 0.6])
    level = draft.less(draft.bar(end=4200), draft.beyond(mitre[0], tuple(mitre[1])), draft.drill(150, (1000, 0, 0)))
    rising = draft.extrude(draft.ipe300(), 2700, (3840, 0, -120), (0.8, 0, 0.6), (0, 1, 0))
    rising = draft.less(rising, draft.beyond(mitre[0], tuple(-mitre[1])))
    draft.add(draft.as_body(body, level), draft.as_body(body, rising))
    report = check_draft(draft, on_rollers({"x_m": [4.0], "point_kN": 30}))
    assert [member.member.length for member in report.members] == approx([4000, 2500], abs=5)
    assert [member.status for member in report.members] == ["partial", "pass"]
    assert [check_of(member, "bending_y").demand for member in report.members] == approx([40e6] * 2, rel=0.01)

    annotated.write(report, tmp_path / "out.checked")
    file = ifcopenshell.open(tmp_path / "out.checked", ".ifc")
    assert ifcopenshell.util.element.get_psets(file.by_type("IfcBeam")[0])[annotated.MEMBER_SET]["Status"] == "partial"


@pytest.mark.parametrize("body", ["solid", "mesh"])
def test_a_curved_member_carries_its_load_as_chords_and_does_not_pass(tmp_path, body):
    draft, radius, angle = Draft(tmp_path), 10000, 0.6
    pivot = draft.new("IfcAxis1Placement", draft.point((0, -radius, 0)), draft.direction((1, 0, 0)))
    profile = draft.profile("IShape", 150, 300, 7.1, 10.7)
    draft.add(draft.as_body(body, draft.new("IfcRevolvedAreaSolid", profile, draft.axes(**ALONG_X), pivot, angle)))
    members = check_draft(draft, on_rollers({"line_kN_per_m": 5, "projected": True})).members
    assert len(members) > 2 and {(m.status, m.open_points[0].code) for m in members} == {("partial", Code.FORM)}
    assert {round(m.member.section.h) for m in members} == {300}
    peak = max(check_of(member, "bending_y").demand for member in members)
    assert peak == approx(5 * (radius * math.sin(angle)) ** 2 / 8, rel=0.02)
