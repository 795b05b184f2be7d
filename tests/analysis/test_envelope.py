"""Wind and snow from the shape of a building, against hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx

from checks.core.questions import Code
from tests.analysis.buildings import ROOFED, loaded, shed
from tests.analysis.projects import load, options, run, support, table

SNOW, WIND = table("[snow]", sk_kN_per_m2=1), table("[wind]", qp_kN_per_m2=1)
FLAT = [((0, 6), (20, 6))]
RIDGE = 6 + 10 * math.tan(math.radians(15))
DUOPITCH = [((0, 6), (10, RIDGE)), ((10, RIDGE), (20, 6))]
MONOPITCH = [((0, 6), (10, RIDGE))]
STEPPED = [((0, 8), (10, 8)), ((10, 5), (30, 5))]
TWO_SPANS = [*DUOPITCH, ((20, 6), (30, RIDGE)), ((30, RIDGE), (40, 6))]


def subjects(result):
    return {point.subject for point in result.points if point.code is Code.BUILDING_SHAPE}


def test_wind_on_a_flat_roof_zone_by_zone():
    result = loaded(shed(FLAT), WIND, ROOFED)
    assert len(result.cases("wind")) == 4 * 2 * 2 and not result.points
    h = 6.15
    e = 2 * h
    suction = e / 10 * (e / 2 * 1.8 + (24 - e / 2) * 1.2) + 24 * (0.4 * e * 0.7 + (20 - e / 2) * 0.2)
    walls = 24 * h * (0.7 + 0.3 + 0.3 * (h / 20 - 0.25) / 0.75)
    assert result.total("wind +X, suction, cpi +0.2") == approx([walls, 0, suction + 0.2 * 480], rel=1e-3, abs=1e-3)
    assert result.total("wind +X, pressure, cpi -0.3")[2] == approx(suction - 0.4 * 24 * (20 - e / 2) - 0.3 * 480)


def test_a_duopitch_roof_has_four_cases_across_and_its_edge_purlins_most_suction():
    result = loaded(shed(DUOPITCH, purlins=5), WIND, ROOFED)
    assert len(result.cases("wind")) == (4 + 4 + 1 + 1) * 2 and not result.points
    width, case = 0.96 * 10 / 5, "wind +X, suction/suction, cpi +0.2"
    assert result.total(case, "P0.3/1")[2] == approx((0.3 + 0.2) * width * 6)
    assert result.total(case, "P1.3/1")[2] == approx((0.4 + 0.2) * width * 6)
    assert result.total("wind +X, pressure/pressure, cpi -0.3", "P0.3/1")[2] == approx(-(0.2 + 0.3) * width * 6)
    assert result.total(case, "P0.0/0")[2] > result.total(case, "P0.0/1")[2] > result.total(case, "P0.3/1")[2]
    assert result.total("wind +Y, cpi +0.2", "P0.3/3")[2] == approx((0.5 + 0.2) * width * 6)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_monopitch_roof_knows_its_high_side(mirrored):
    slopes = [((0, RIDGE), (10, 6))] if mirrored else MONOPITCH
    result = loaded(shed(slopes, purlins=5), WIND, ROOFED)
    low, high = ("P0.5/0", "P0.0/0") if mirrored else ("P0.0/0", "P0.5/0")
    assert result.total(f"wind {'+' if mirrored else '-'}X, cpi +0.2", "P0.2/1")[2] == approx(1.1 * 1.92 * 6)
    assert result.total("wind +Y, cpi +0.2", high)[2] > 1.05 * result.total("wind +Y, cpi +0.2", low)[2]


@pytest.mark.parametrize("seed", range(4))
def test_a_turned_building_gets_the_same_loads_and_loses_none(seed):
    rng = np.random.default_rng(seed)
    width, rise, length = rng.uniform((10, 1, 15), (24, 6, 40)).round(1)
    slopes = [((0, 5), (width / 2, 5 + rise)), ((width / 2, 5 + rise), (width, 5))]
    straight, turned = (
        loaded(shed(slopes, length, 3, purlins=4, turn=turn), SNOW, WIND, ROOFED) for turn in (0, rng.uniform(0, 360))
    )
    lifts = [sorted(own.total(case)[2] for case in own.cases("wind")) for own in (straight, turned)]
    assert lifts[0] == approx(lifts[1], rel=1e-3) and turned.unbalanced < 1e-3 and not turned.points
    assert turned.total("snow")[2] == approx(-0.8 * width * length, rel=1e-3)


def test_snow_lies_on_half_of_a_duopitch_roof_and_slides_off_only_if_said():
    result = loaded(shed(DUOPITCH, purlins=5), SNOW, ROOFED)
    case = "snow, half on the -X side"
    assert [result.total(case, f"P{i}.2/1")[2] for i in (0, 1)] == approx([-0.4 * 1.92 * 6, -0.8 * 1.92 * 6])
    steep = shed([((0, 6), (10, 16))])
    assert loaded(steep, SNOW, ROOFED).total("snow")[2] == approx(-0.8 * 240)
    assert loaded(steep, SNOW, ROOFED + "snow_slides_off = true").total("snow")[2] == approx(-0.4 * 240)


def test_snow_drifts_at_a_step_a_valley_and_a_parapet():
    assert loaded(shed(STEPPED), SNOW, ROOFED).total("snow, drifted")[2] == approx(-24 * (0.8 * 30 + 3.2 * 6 / 2))
    assert loaded(shed(TWO_SPANS), SNOW, ROOFED).total("snow, drifted")[2] == approx(-24 * (0.8 * 40 + 0.4 * 10))
    stated = loaded(shed(FLAT), SNOW, ROOFED + "parapet_m = 0.75").total("snow, drifted")[2]
    assert stated == approx(-(0.8 * 480 + 88 * 0.7 * 5 / 2))
    assert loaded(shed(FLAT, parapet=0.9), SNOW, ROOFED).total("snow, drifted")[2] == approx(stated)


def test_both_parapets_are_pushed_with_the_wind():
    case = "wind +X, suction, cpi +0.2"
    result = loaded(shed(FLAT, parapet=1.15), WIND, ROOFED)
    walls = 24 * 6.15 * (1.0 + 0.3 * (7.15 / 20 - 0.25) / 0.75)
    assert result.total(case)[0] == approx(walls + 2 * (0.6 * 2.1 + 3.4 * 1.8 + 4 * 1.4 + 16 * 1.2), rel=1e-3)


@pytest.mark.parametrize(
    ("members", "parts"),
    [
        (shed(STEPPED), ROOFED),
        (shed(TWO_SPANS), ROOFED),
        (shed(FLAT), table("[building]", roof_kN_per_m2=0.3, enclosed=False)),
        ([m for m in shed([((0, 6), (10, 6)), ((10, 6), (20, 6))]) if m.id not in ("R1/3", "R1/4")], ROOFED),
        ([m for m in shed(FLAT) if m.id.endswith("/0")], ROOFED),
    ],
    ids=["step", "two spans", "canopy", "L-shaped", "plane frame"],
)
def test_a_shape_outside_the_tables_keeps_members_from_passing(members, parts):
    result = loaded(members, WIND, parts)
    assert subjects(result) == {""} and not result.cases("wind")


def test_what_the_steel_does_not_tell_is_asked():
    assert subjects(loaded(shed(DUOPITCH, purlins=5), WIND)) == {"enclosed", "roofing", "wall-span"}
    assert subjects(loaded(shed([((0, 16), (20, 16))]), WIND, ROOFED)) == {"cscd"}
    site = table("[wind]", vb_m_per_s=24, terrain="II")
    assert {point.code for point in loaded(shed(FLAT), "annex = 'UK'", site, ROOFED).points} == {Code.NOT_COVERED}


def test_a_project_with_its_own_snow_gets_none_generated():
    own = table("[[cases]]", name="S", action="snow") + load("R*", "S", snow_mu=0.8)
    assert loaded(shed(FLAT), SNOW, own).cases("snow") == ["S"]


def test_the_site_alone_gives_an_analysis():
    site = table("[wind]", vb_m_per_s=24, terrain="II")
    result = run(shed(FLAT, 6, 1), SNOW, site, ROOFED, options(ends="rigid"), support("C*", "fixed"), cases="")
    assert {row["Action"] for row in result.table("load_cases")} == {"permanent", "snow", "wind"}
    assert max(abs(row["Lost [kN]"]) for row in result.table("loads")) == 0
