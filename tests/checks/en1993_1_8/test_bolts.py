"""Section 3 of EN 1993-1-8, worked by hand from its tables, and the bolt sizes against their thread geometry."""

import math

import pytest
from pytest import approx

from checks.en1993_1_8 import bolts, tearing

# Pitch (ISO 261), width across flats and head (ISO 4014), nut (ISO 4032), washer diameter and thickness (ISO 7089)
PRODUCTS = {
    8: (1.25, 13, 5.3, 6.8, 16, 1.6),
    10: (1.5, 16, 6.4, 8.4, 20, 2),
    12: (1.75, 18, 7.5, 10.8, 24, 2.5),
    14: (2, 21, 8.8, 12.8, 28, 2.5),
    16: (2, 24, 10, 14.8, 30, 3),
    18: (2.5, 27, 11.5, 15.8, 34, 3),
    20: (2.5, 30, 12.5, 18, 37, 3),
    22: (2.5, 34, 14, 19.4, 39, 3),
    24: (3, 36, 15, 21.5, 44, 4),
    27: (3, 41, 17, 23.8, 50, 4),
    30: (3.5, 46, 18.7, 25.6, 56, 4),
    33: (3.5, 50, 21, 28.7, 60, 5),
    36: (4, 55, 22.5, 31, 66, 5),
    39: (4, 60, 25, 33.4, 72, 6),
    42: (4.5, 65, 26, 34, 78, 8),
    48: (5, 75, 30, 38, 92, 8),
}


def test_sizes():
    """The stress area follows from the pitch by ISO 898-1. The other dimensions are regression values."""
    assert bolts.SIZES.keys() == PRODUCTS.keys()
    for d, (pitch, *dimensions) in PRODUCTS.items():
        size = bolts.size(d)
        assert size.As == float(f"{math.pi / 4 * (d - 0.9382 * pitch) ** 2:.3g}")
        assert [size.across_flats, size.head, size.nut, size.washer_diameter, size.washer] == dimensions
    assert bolts.size(20).dm == approx((30 + 32.95) / 2, rel=1e-3)


def test_a_diameter_between_two_sizes_is_the_smaller():
    assert [bolts.size(d).As for d in (7.905, 19.05, 19.84, 19.86, 25.4, 48.095)] == [36.6, 192, 192, 245, 353, 1470]
    for d in (7.895, 48.105):
        with pytest.raises(ValueError, match="outside the sizes"):
            bolts.size(d)


def test_the_name_of_a_grade_gives_its_strength_and_only_ductile_grades_have_the_higher_shear_factor():
    for grade, (fub, alpha_v) in bolts.GRADES.items():
        assert (fub, alpha_v) == (100 * int(float(grade)), 0.6 if grade in ("4.6", "5.6", "8.8") else 0.5)


def test_normal_holes():
    assert [bolts.normal_hole(d) - d for d in (12, 14, 15, 16, 24, 25, 27)] == [1, 1, 2, 2, 2, 3, 3]


def test_resistances_of_an_M20():
    assert bolts.shear_resistance(0.6, 800, 245, 1.25) == approx(94_080)
    assert bolts.tension_resistance(800, 245, 1.25) == approx(141_120)
    assert bolts.punching_resistance(31.5, 10, 360, 1.25) == approx(171_003, abs=1)
    assert bolts.bearing_resistance(2.5, 0.6, 360, 20, 10, 1.25) == approx(86_400)
    assert bolts.preload(800, 245) == approx(137_200)


def test_each_limit_of_the_bearing_factors():
    assert bolts.bearing_alpha(33, 99, 22, 800, 510) == approx(0.5)
    assert bolts.bearing_alpha(99, 66, 22, 800, 510) == approx(0.75)
    assert bolts.bearing_alpha(99, 99, 22, 400, 500) == approx(0.8)
    assert bolts.bearing_alpha(99, math.inf, 22, 800, 510) == 1
    assert bolts.bearing_k1(26.4, 99, 22) == approx(1.66)
    assert bolts.bearing_k1(99, 55, 22) == approx(1.8)
    assert bolts.bearing_k1(99, math.inf, 22) == 2.5


def test_tension_takes_from_the_shear_resistance():
    assert [bolts.shear_left_by_tension(70, Ft, 140) for Ft in (0, 70, 140, 280)] == approx([70, 45, 20, 20])


def test_slip():
    assert [bolts.slip_resistance(0.85, 0.4, 150, Ft, 1.25) for Ft in (0, 50, 200)] == approx([40.8, 29.92, 0])
    assert bolts.SLIP_HOLE_FACTORS == {
        "normal": 1,
        "oversize": 0.85,
        "short slot across": 0.85,
        "long slot across": 0.7,
        "short slot along": 0.76,
        "long slot along": 0.63,
    }


def test_long_joints_and_packings():
    assert [bolts.long_joint_factor(Lj, 20) for Lj in (100, 300, 700, 1300, 2000)] == approx([1, 1, 0.9, 0.75, 0.75])
    assert [bolts.packing_factor(tp, 18) for tp in (2, 6, 12)] == approx([1, 1, 0.9])


def test_plates_with_holes():
    assert tearing.shear_resistance(1000, 355, 1.05) == approx(195_199, abs=1)
    assert tearing.net_tension(1000, 490, 1.25) == approx(352_800)
    centric, eccentric = (tearing.block_tearing(400, 1000, 355, 490, 1.05, 1.25, case) for case in (False, True))
    assert (centric, eccentric) == approx((156_800 + 195_199, 78_400 + 195_199), abs=1)
