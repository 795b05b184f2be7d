import math

import pytest
import shapely
from pytest import approx

from checks.sections import (
    Plate,
    angle,
    back_to_back,
    channel,
    chs,
    custom,
    families,
    flat,
    get_section,
    i_section,
    outline_of,
    plated,
    rhs,
    round_bar,
    standard_sections,
    tee,
)


@pytest.mark.parametrize("family", families())
def test_a_family_is_sound_and_lightest_first(family):
    sections = standard_sections(family)
    assert [s.A for s in sections] == sorted(s.A for s in sections)
    for s in sections:
        assert s.family == family and s.source
        assert 0 < s.Wel_y < s.Wpl_y and 0 < s.Wel_z < s.Wpl_z
        assert 0 < s.It <= (s.Iy + s.Iz) * (1 + 1e-9) and s.Iw >= 0 and s.Wt > 0


@pytest.mark.parametrize(
    ("family", "kg_per_m"),
    [*((f, 1.0) for f in ("UB", "UC", "PFC", "HD", "HP", "W metric", "UB AS")), *((f, 1.488) for f in ("W", "C", "S"))],
)
def test_dimensions_give_the_mass_in_the_name(family, kg_per_m):
    for s in standard_sections(family):
        named = float(s.name.replace("UB", "x").rpartition("x")[2]) * kg_per_m
        assert 1000 * s.mass_per_mm == approx(named, rel=0.025, abs=0.6), s.name


def test_canonical_poses():
    assert tee(100, 100, 8, 10).z0 > 0 and tee(100, 100, 8, 10).zj > 0
    assert channel(200, 80, 6, 10).y0 < min(y for y, _ in channel(200, 80, 6, 10).outline[0])
    unequal = angle(60, 100, 8)
    assert (unequal.h, unequal.b) == (100, 60) and max(unequal.y0, unequal.z0, unequal.Iyz) < 0
    assert rhs(100, 200, 5) is rhs(100, 200, 5) and rhs(100, 200, 5).h == 200
    symmetric = get_section("HEB 200")
    assert (symmetric.Iyz, symmetric.y0, symmetric.z0, symmetric.zj) == (0, 0, 0, 0)


@pytest.mark.parametrize(
    "section",
    [
        i_section(800, 400, 10, 30, b_bottom=200, tf_bottom=20),
        channel(200, 80, 6, 10),
        tee(100, 120, 8, 10),
        rhs(200, 100, 8, forming="welded"),
    ],
)
def test_plates_fill_a_sharp_outline(section):
    boxes = [
        shapely.box(p.y - p.width / 2, p.z - p.depth / 2, p.y + p.width / 2, p.z + p.depth / 2) for p in section.plates
    ]
    assert sum(box.area for box in boxes) == approx(section.A)
    assert sum(box.intersection(outline_of(section)).area for box in boxes) == approx(section.A)


def test_plastic_modulus_of_a_tee_whose_neutral_axis_is_in_the_flange():
    depth = (200 * 20 + 80 * 10) / 2 / 200
    expected = 200 * (depth**2 + (20 - depth) ** 2) / 2 + 800 * (60 - depth)
    assert tee(100, 200, 10, 20).Wpl_y == approx(expected)


def test_torsion_of_solid_bars():
    """Timoshenko and Goodier: 0.1406 and 0.208 for a square, 0.229 and 0.246 for sides of 2 to 1."""
    assert (flat(10, 10).It, flat(10, 10).Wt) == approx((1406, 208), rel=2e-3)
    assert (flat(20, 10).It, flat(20, 10).Wt) == approx((4580, 492), rel=2e-3)
    assert round_bar(20).Wt == approx(math.pi * 20**3 / 16)


def test_custom_torsion_is_just_below_the_closed_form():
    side = 100
    triangle = custom(shapely.Polygon([(0, 0), (side, 0), (side / 2, side * math.sqrt(3) / 2)]))
    assert 0.99 < triangle.It / (math.sqrt(3) * side**4 / 80) <= 1
    assert triangle.Wt == approx(side**3 / 20, rel=0.03)
    tube = custom(outline_of(chs(100, 5)))
    assert 0.98 < tube.It / chs(100, 5).It <= 1


def test_a_pair_of_angles():
    one = get_section("L 100x65x7")
    pair = back_to_back(one, 10)
    heel = -min(y for y, _ in one.outline[0])
    assert (pair.A, pair.Iy, pair.Iz) == approx(
        (2 * one.A, 2 * one.Iy, 2 * (one.Iz + one.A * (heel + 5) ** 2)), rel=3e-3
    )
    assert pair.parts == (one, one) and pair.z0 == approx(-one.z0, rel=0.01)
    assert back_to_back(one, 10, short_legs_together=True).Iy == approx(2 * one.Iz, rel=3e-3)


@pytest.mark.parametrize(
    "construct",
    [
        lambda: i_section(200, 100, 6, 100),
        lambda: i_section(200, 100, -6, 10),
        lambda: i_section(200, 100, 6, 10, 80),
        lambda: i_section(200, 100, 6, 10, math.nan),
        lambda: i_section(math.inf, 100, 6, 10),
        lambda: rhs(100, 50, 25),
        lambda: rhs(100, 50, 4, 40),
        lambda: chs(100, 50),
        lambda: channel(100, 50, 50, 5),
        lambda: angle(50, 50, 0),
        lambda: tee(10, 50, 5, 10),
        lambda: flat(math.nan, 5),
        lambda: round_bar(0),
        lambda: plated([]),
        lambda: plated([Plate("flange", 0, 100, 200, 10), Plate("web", 0, 0, 10, 100)]),
        lambda: plated([Plate("flange", 0, 50, 200, 10), Plate("web", 0, 0, 10, 100)]),
        lambda: standard_sections("HEX"),
    ],
)
def test_impossible_dimensions_are_refused(construct):
    with pytest.raises(ValueError, match=":"):
        construct()
