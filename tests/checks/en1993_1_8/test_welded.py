"""Fillet welds (4.5.3) and tubes welded to an H section (7.6), worked by hand from EN 1993-1-8."""

import math

from pytest import approx

from checks.en1993_1_8 import hollow_to_h, welds

THETA = math.radians(30)


def test_strengths_of_a_fillet_in_S355():
    assert welds.MIN_THROAT == 3
    assert welds.strength(510, 0.9, 1.25) == approx(453.33, abs=0.01)
    assert welds.shear_strength(510, 0.9, 1.25) == approx(261.73, abs=0.01)
    assert welds.transverse_strength(510, 0.9, 1.25) == approx(320.56, abs=0.01)
    assert welds.full_strength_throat(12, 350, 1.05, 320, 2) == approx(6.25)


def test_stress_in_the_throat():
    assert welds.equivalent_stress(50, 30, 40) == approx(100)
    assert welds.throat_stress(500, 0, 5) == approx(100 * 2**0.5)
    assert welds.throat_stress(0, 500, 5) == approx(100 * 3**0.5)
    assert welds.throat_stress(500, 0, 5, math.radians(60)) == approx(math.sqrt(50**2 + 3 * 7500))


def test_grades_above_S355_are_reduced():
    assert [hollow_to_h.grade_factor(fy) for fy in (355, 356)] == [1, 0.9]


def test_effective_widths_and_their_limits():
    assert hollow_to_h.web_width(60, 6, THETA, 17, 21) == approx(310)
    assert hollow_to_h.web_width(120, 6, THETA, 17, 21) == approx(392)
    assert hollow_to_h.effective_perimeter(10, 21, 17, 240, 420, 100, 140, 6) == approx(120)
    assert hollow_to_h.effective_perimeter(10, 21, 17, 240, 420, 50, 60, 6) == approx(98)


def test_lever_arm_between_the_effective_parts():
    """With 120 mm, each side wall adds 10 mm, whose centroid lies 6 + 5 mm inside the face."""
    assert hollow_to_h.effective_lever_arm(80, 100, 140, 6) == approx(134)
    assert hollow_to_h.effective_lever_arm(120, 100, 140, 6) == approx((100 * 134 + 20 * (140 - 2 * 11)) / 120)


def test_resistances():
    assert hollow_to_h.web_yielding(330, 10, 300, THETA, 1.1) == approx(1800e3)
    assert hollow_to_h.brace_failure(330, 6, 120, 1.1) == approx(432e3)
    assert hollow_to_h.web_yielding_moment(330, 10, 300, 140, 6, 1.1) == approx(60.3e6)
    assert hollow_to_h.brace_failure_moment(330, 6, 120, 130, 1.1) == approx(28.08e6)
