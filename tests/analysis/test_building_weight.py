"""The slabs and walls of a model load the steel under them."""

import pytest
from pytest import approx

from checks.core.questions import Code
from ifctools.pipeline import check
from tests.analysis.projects import load, options, rule, support, table
from tests.ifc.drafting import ALONG_X, Draft
from tests.ifc.test_building import block, job

CASES = table("[[cases]]", name="G", action="permanent", self_weight=True) + table(
    "[[cases]]", name="Q", action="imposed"
)
HELD = support("IfcBeam", ["x", "y", "z", "rx"], at="both") + rule("IfcBeam", compression_flange_held=True)


@pytest.fixture
def draft(tmp_path):
    """An IPE 300 along X from 0 to 6 m, with its top at z = 150."""
    draft = Draft(tmp_path)
    draft.add(draft.bar())
    return draft


def slab(draft, half=1000, top=350, **named):
    return block(draft, (0, -half, 150), (6000, half, top), "IfcSlab", **named)


def checked(draft, *parts):
    cases = CASES if "'Q'" in "".join(parts) else CASES.rpartition("[[cases]]")[0]
    return check(job(draft, top=options(deflections=False, ends="pinned") + cases + HELD + "".join(parts)))


def rows(report):
    found = next((table for table in report.tables if table.key == "loads"), None)
    return {row[0]: row[2:6] for row in found.rows} if found else {}


def asked(report):
    return [point.code for point in report.members[0].open_points]


def test_a_slab_weighs_on_its_beam_but_for_its_hole(draft):
    draft.void(slab(draft, half=5000), draft.box((2000, -500, 0), (3000, 500, 500)))
    report = checked(draft)
    assert rows(report) == {"the weight of the slab Slab": approx((295, 295, 0, 0))}
    assert report.members[0].status == "fail" and not asked(report)


def test_a_rule_selects_a_slab(draft):
    slab(draft)
    half = [[0, -5], [3, -5], [3, 5], [0, 5]]
    report = checked(
        draft, load("IfcSlab", "Q", area_kN_per_m2=2), load("IfcSlab", "G", area_kN_per_m2=1, outline_m=half)
    )
    assert [row[1] for row in rows(report).values()] == approx([24, 6, 60])
    assert report.members[0].status == "pass"


def test_walls_take_their_part_of_a_slab(draft):
    slab(draft, half=3100)
    for y in (-3000, 3000):
        block(draft, (0, y - 100, -3000), (6000, y + 100, 150))
    assert rows(checked(draft))["the weight of the slab Slab"] == approx((186, 90, 96, 0))


@pytest.mark.parametrize(("line", "status", "questions"), [(10, "pass", []), (25, "partial", [Code.BUILDING_WEIGHT])])
def test_loads_that_may_hold_the_weight_are_asked_about_where_it_decides(draft, line, status, questions):
    slab(draft)
    given = load("IfcBeam", "G", line_kN_per_m=line + 5)
    report = checked(draft, given)
    assert (report.members[0].status, asked(report), list(rows(report))) == (status, questions, ["[[loads]] 1"])
    assert checked(draft, given, rule("IfcSlab", weight_in_loads=True)).members[0].status == "pass"
    assert len(rows(checked(draft, given, rule("IfcSlab", weight_in_loads=False)))) == 2


def test_a_slab_of_unknown_material_is_asked_about_and_can_be_given_a_weight(draft):
    slab(draft, half=4000, material=None)
    assert asked(checked(draft)) == [Code.BUILDING_WEIGHT]
    report = checked(draft, rule("IfcSlab", weight_kN_per_m2=1))
    assert rows(report)["the weight of the slab Slab"][1] == approx(48) and report.members[0].status == "pass"


def test_a_wall_weighs_on_the_beam_or_the_slab_under_it(draft):
    draft.void(block(draft, (0, -100, 150), (6000, 100, 2150)), draft.box((1000, -500, 650), (2000, 500, 1650)))
    assert rows(checked(draft))["the weight of the wall Wall"][1] == approx(11 * 5)


def test_a_wall_on_a_slab_reaches_the_beam(draft):
    slab(draft)
    block(draft, (2950, -1000, 350), (3050, 1000, 2350))
    assert rows(checked(draft))["the weight of the wall Wall"][1] == approx(10)


def test_a_lintel_carries_the_wall_over_its_opening(draft):
    draft.void(block(draft, (-2000, -100, -2500), (8000, 100, 1150)), draft.box((200, -500, -2600), (5800, 500, -150)))
    assert rows(checked(draft))["the weight of the wall Wall"][1] == approx(5.6 * 1.3 * 5, rel=0.03)


def test_twin_beams_share_a_wall(draft):
    draft.add(draft.extrude(draft.ipe300(), 6000, (0, 200, 0), **ALONG_X), name="B2")
    block(draft, (0, -50, 150), (6000, 250, 2150))
    first, second = checked(draft).members
    assert first.utilisation == approx(second.utilisation) and first.utilisation > 0.2


def test_a_wall_across_a_beam_is_a_point_load(draft):
    block(draft, (2950, -1000, 150), (3050, 1000, 2150))
    assert rows(checked(draft))["the weight of the wall Wall"][1] == approx(10)


def test_the_span_of_a_square_slab_is_asked_about_where_it_decides(draft):
    draft.add(draft.extrude(draft.ipe300(), 6000, (0, 6000, 0), **ALONG_X), name="B2")
    for x in (0, 6000):
        draft.add(draft.extrude(draft.ipe300(), 6000, (x, 0, 0), z=(0, 1, 0), x=(-1, 0, 0)), name=f"C{x}")
    block(draft, (0, 0, 150), (6000, 6000, 350), "IfcSlab")
    assert {member.status for member in checked(draft).members} == {"pass"}
    heavy = load("IfcSlab", "Q", area_kN_per_m2=8)
    members = checked(draft, heavy).members
    assert sorted(member.status for member in members) == ["fail", "fail", "partial", "partial"]
    assert all(Code.LOAD_PATH in [point.code for point in member.open_points] for member in members)
    assert {member.status for member in checked(draft, heavy, rule("IfcSlab", span="both")).members} == {"pass"}


def test_a_slab_on_a_bottom_flange_is_carried(draft):
    block(draft, (0, 10, -139), (6000, 1010, -39), "IfcSlab")
    assert rows(checked(draft))["the weight of the slab Slab"][1] == approx(15)


def test_a_slab_on_a_bare_column_is_asked_about(draft):
    slab(draft, half=4000)
    draft.add(draft.extrude(draft.ipe300(), 3000, (3000, 3000, -2850)), cls="IfcColumn", name="C")
    assert Code.BUILDING_WEIGHT in asked(checked(draft, support("IfcColumn", "fixed")))


def test_the_weight_of_a_slab_does_not_hide_an_empty_case(draft):
    slab(draft)
    assert asked(checked(draft, "# 'Q' has no loads\n")) == [Code.LOAD_LEFT_OUT]


def test_a_pressure_on_a_wall_or_a_skipped_slab_is_lost(draft):
    slab(draft)
    block(draft, (0, -100, 350), (6000, 100, 1350))
    assert asked(checked(draft, load("IfcSlab + IfcWall", "Q", area_kN_per_m2=1))) == [Code.LOAD_LEFT_OUT]
    skipped = rule("IfcSlab", skip=True) + load("IfcSlab", "Q", area_kN_per_m2=1)
    assert Code.LOAD_LEFT_OUT in asked(checked(draft, skipped))
