"""Snow, wind and footbridge traffic, worked by hand from the equations and tables of EN 1991."""

import math

import pytest
from pytest import approx

from checks.en1991 import footbridge, snow, wind
from checks.sections import chs, get_section, rhs, round_bar


def test_footbridge_traffic():
    assert (footbridge.CONCENTRATED_LOAD, footbridge.VERTICAL_COMFORT, footbridge.HORIZONTAL_COMFORT) == (10e3, 5, 2.5)
    assert [footbridge.horizontal_force(crowd, 120) for crowd in (500, 900)] == approx([72, 90])


def test_snow_rises_by_each_hundred_metres_begun():
    assert [snow.ground_load(2, 0.5, H * 1e3, 150e3) for H in (0, 150, 151, 250, 251)] == [2, 2, 2.5, 2.5, 3]
    assert snow.roof_load(snow.FLAT, 1.2, 0.9, 2.5) == approx(2.16)


@pytest.mark.parametrize(
    ("name", "z0", "z_min"), [("0", 0.003, 1), ("I", 0.01, 1), ("II", 0.05, 2), ("III", 0.3, 5), ("IV", 1, 10)]
)
def test_peak_pressure_in_each_terrain(name, z0, z_min):
    for z in (0.5, 30):
        log = math.log(max(z, z_min) / z0)
        vm = 0.19 * (z0 / 0.05) ** 0.07 * log * 1.15 * 26
        qp = (1 + 7 * 0.9 / (1.15 * log)) * 0.625 * vm**2
        assert wind.peak_pressure(26, z * 1e3, wind.TERRAIN[name], 1.15, 0.9) * 1e6 == approx(qp)


def test_exposure_at_ten_metres_in_open_country():
    assert wind.peak_pressure(40, 10e3, wind.TERRAIN["II"]) * 1e3 == approx(2.35, abs=0.005)
    assert wind.turbulence_intensity(10e3, wind.TERRAIN["II"]) == approx(1 / math.log(200))


def test_the_upwind_slope_of_a_hill():
    """At z/Le = 0.5, eq. (A.5) and (A.6) give A = 0.4124875 and B = 2.2053; at 2 they give 0.0658 and 1.947."""
    s = 0.4124875 * math.exp(-2.2053 * 0.25)
    assert wind.orography_factor(40, 200, -50, 100) == approx(1 + 2 * s * 0.2)
    assert wind.orography_factor(120, 200, -50, 200) == approx(1 + 0.6 * s)
    assert wind.orography_factor(10, 200, -50, 100) == approx(1 + 2 * s * 0.05)
    assert wind.orography_factor(9.9, 200, -50, 100) == 1
    assert wind.location_factor(40, 200, -300, 400) == approx(0.0658 * math.exp(-1.947 * 1.5))
    assert wind.location_factor(40, 200, -301, 400) == wind.location_factor(40, 200, -300, 401) == 0


def test_force_coefficients():
    assert [wind.deck_coefficient(b, 2) for b in (0.5, 1, 4.5, 8, 20)] == approx([2.4, 2.4, 1.85, 1.3, 1.3])
    assert [wind.corner_factor(r, 200) for r in (0, 20, 40, 80)] == approx([1, 0.75, 0.5, 0.5])
    sections = chs(200, 5), round_bar(40), rhs(200, 200, 10, 20), rhs(200, 100, 10), get_section("IPE 300")
    assert [wind.member_coefficient(section) for section in sections] == approx([1.2, 1.2, 1.575, 2.4, 2])
