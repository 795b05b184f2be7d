"""Table 5.2 and clause 6.2 of EN 1993-1-1, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from checks.en1993_1_1 import classification as table
from checks.en1993_1_1 import cross_section


def each(*values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(
    ("limits", "printed"), [("INTERNAL", (33, 38, 42)), ("OUTSTAND", (9, 10, 14)), ("TUBE", (50, 70, 90))]
)
def test_a_part_at_its_limit_keeps_its_class(limits, printed):
    assert table.part_class(each(*printed), getattr(table, limits)).tolist() == [1, 2, 3]
    assert table.part_class(each(*printed) + 0.01, getattr(table, limits)).tolist() == [2, 3, 4]


def test_epsilon_as_the_table_prints_it():
    assert table.epsilon(each(235, 275, 355, 420, 460)).round(2).tolist() == [1, 0.92, 0.81, 0.75, 0.71]
    assert table.epsilon(each(940)) == approx([0.5])


@pytest.mark.parametrize(
    ("alpha", "psi", "limits"),
    [
        (1, 1, (33, 38, 42)),
        (1.5, 1.5, (33, 38, 42)),
        (0.5, -1, (72, 83, 124)),
        (0.52, -0.95, (396 / 5.76, 456 / 5.76, 42 / 0.3565)),
        (0.25, -4, (144, 166, 620)),
    ],
)
def test_limits_of_a_web(alpha, psi, limits):
    assert np.ravel(table.web_limits(each(alpha), each(psi))) == approx(limits)


def test_the_inverted_limits_of_a_web_lead_back():
    assert table.web_alpha_limit(each(33, 396 / 5.76, 72, 144), 1) == approx([1, 0.52, 0.5, 0.25])
    assert table.web_alpha_limit(each(38, 456 / 5.76, 83, 100), 2) == approx([1, 0.52, 0.5, 0.415])
    assert table.web_psi_limit(each(42, 42 / 0.505)) == approx([1, -0.5])


def test_limits_of_an_outstand():
    first, second, third = table.tip_compressed_limits(each(1.5, 1, 0, -1, -3, -5))
    assert (first, second) == (9, 10)
    assert third == approx(21 * np.sqrt([0.43, 0.43, 0.57, 0.85, 1.83, 1.83]))
    first, second, third = table.tip_in_tension_limits(each(0.25, 1, 2))
    assert (*first, *second, third) == approx((72, 9, 9, 80, 10, 10, 102.449), rel=1e-5)


def test_an_angle_has_two_limits():
    h, b = each(120, 121, 92, 93), each(60, 60, 92, 92)
    assert table.angle_class(h, b, 16.0, 0.5).tolist() == [3, 4, 3, 4]


def test_shear():
    assert cross_section.shear_strength(355, 1.05) == approx(195.199, abs=1e-3)
    assert cross_section.shear_reduction(each(0.2, 0.5, 0.6, 0.9, 1, 2)) == approx([0, 0, 0.04, 0.64, 1, 1])


def test_torsion_lowers_the_shear_resistance():
    assert cross_section.open_shear_with_torsion(each(0.4, 0.8), each(0.45, 0.45)) == approx([0.5, 1])
    assert cross_section.closed_shear_with_torsion(each(0.3, 0.6), each(0.4, 0.4)) == approx([0.5, 1])


def test_torsion_that_leaves_no_shear_resistance_fails_with_a_finite_number():
    with np.errstate(all="ignore"):
        assert cross_section.open_shear_with_torsion(each(0.3), each(2)) == approx([1.3])
        assert cross_section.closed_shear_with_torsion(each(0.3), each(2)) == approx([2.3])


def test_axial_force_lowers_the_plastic_moment():
    assert cross_section.flanged_moment_factor(each(0.1, 0.2, 0.6, 1), 0.4) == approx([1, 1, 0.5, 0])
    assert cross_section.minor_moment_factor(each(0.1, 0.4, 0.7, 1), 0.4) == approx([1, 1, 0.75, 0])
    assert cross_section.solid_moment_factor(0.6) == approx(0.64)
    assert cross_section.circular_moment_factor(0.5) == approx(0.69221, abs=1e-5)


def test_biaxial_bending():
    assert cross_section.tube_exponent(each(0, 0.5, 0.85, 1)) == approx([1.66, 1.66 / 0.7175, 6, 6])
    assert cross_section.biaxial(0.6, 0.5, 2, 3) == approx(0.485)
