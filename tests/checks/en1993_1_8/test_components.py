"""Sections 5 and 6 of EN 1993-1-8, worked by hand from their equations and tables."""

import math

import numpy as np
import pytest
from pytest import approx

from checks.en1993_1_8 import classification, column_web, stiffness, t_stub

PI = math.pi


def test_stiffness_classes_on_each_side_of_their_limits():
    def found(k, braced):
        return classification.stiffness_class(k * 2e9, 8e12, 4000, braced)

    assert [found(k, True) for k in (0.5, 0.51, 7.99, 8)] == ["nominally pinned", "semi-rigid", "semi-rigid", "rigid"]
    assert [found(k, False) for k in (0.5, 24.9, 25)] == ["nominally pinned", "semi-rigid", "rigid"]


def test_strength_classes_on_each_side_of_their_limits():
    found = [classification.strength_class(M, 200, True) for M in (50, 51, 199, 200)]
    assert found == ["nominally pinned", "partial-strength", "partial-strength", "full-strength"]
    assert classification.strength_class(10, 200, False) == "partial-strength"
    assert classification.ductile_thickness(20, 1000, 250) == approx(14.4)


def test_transformation_parameter():
    M1, M2 = np.array([(80, 0), (0, 0), (80, 80), (80, 20), (80, 120), (80, -40), (80, -160), (0, 10)], float).T
    assert column_web.transformation(M1, M2) == approx([1, 1, 0, 0.75, 0.5, 1.5, 2, 2])


def test_web_panel_in_shear():
    assert column_web.panel_shear(2000, 355, 1.05) == approx(351_359, abs=1)
    assert column_web.panel_frame_action(3e6, 5e6, 200) == approx(60e3)
    assert column_web.panel_frame_action(3e6, 1e6, 200) == approx(40e3)


def test_interaction_with_shear():
    assert column_web.interaction_bounds(150, 8, 2400) == approx((1.325**-0.5, 2.3**-0.5))
    beta = np.array([0, 0.5, 0.75, 1, 1.5, 2])
    assert column_web.shear_interaction(beta, 0.8, 0.6) == approx([1, 1, 0.9, 0.8, 0.7, 0.6])


def test_web_in_compression_and_in_tension():
    assert column_web.slenderness(210, 250, 20, 400) == approx(0.466)
    assert [column_web.buckling_reduction(p) for p in (0.1, 0.72, 0.722, 0.75, 2)] == approx(
        [1, 1, 1, 0.55 / 0.5625, 0.45]
    )
    assert column_web.stress_reduction(np.array([0, 210, 255, 300, 400]), 300) == approx([1, 1, 0.85, 0.7, 0.7])
    assert column_web.compression(0.8, 0.9, 1.0, 200, 10, 300, 1.2, 1.1) == approx(360e3)
    assert column_web.compression(0.8, 0.9, 0.55, 200, 10, 300, 1.2, 1.1) == approx(216e3)
    assert column_web.tension(0.8, 200, 10, 300, 1.2) == approx(400e3)


def test_stiffness_coefficients():
    assert stiffness.panel(3000, 2, 190) == approx(3)
    assert stiffness.web(200, 9, 140) == approx(9)
    assert stiffness.plate(240, 15, 30) == approx(27)
    assert stiffness.bolts_in_tension(245, 49) == approx(8)
    assert stiffness.bolts_in_shear(3, 21, 800) == approx(5.04)
    assert stiffness.bolts_in_bearing(3, 1.25, 1.5, 20, 420) == approx(5.4)
    assert stiffness.bearing_factors(40, 200, 12, 20) == approx((1, 1.125))
    assert stiffness.bearing_factors(200, 60, 12, 20) == approx((1.125, 1.125))
    assert stiffness.bearing_factors(200, 200, 40, 20) == approx((1.25, 2.5))


def test_assembly_of_the_springs():
    assert stiffness.in_series([3, 6, math.inf]) == approx(2)
    assert stiffness.equivalent_row([2, 4], [300, 100]) == approx((1000 / 220, 220))
    assert stiffness.initial(200, [3, 6]) == approx(1.68e10)
    assert [stiffness.stiffness_ratio(M, 90, 2.7) for M in (30, 60, 90)] == approx([1, 1, 2.9885], rel=1e-4)


def test_failure_modes_of_a_t_stub():
    assert t_stub.plastic_moment(200, 12, 350, 1.05) == approx(2.4e6)
    assert t_stub.mode_1(2.4e6, 40, 50) == approx(4 * 2.4e6 / 40)
    assert t_stub.mode_1(2.4e6, 40, 50, 10) == approx(380 * 2.4e6 / 3100)
    assert t_stub.mode_2(2.4e6, 40, 50, 282e3) == approx(210e3)
    assert t_stub.mode_without_prying(2.4e6, 40) == approx(120e3)
    assert t_stub.prying_length(40, 245, 3, 280, 20) == approx(184.8)


def alpha(lambda_1, lambda_2):
    return t_stub.alpha(100 * lambda_1, 100 * (1 - lambda_1), 100 * lambda_2)


@pytest.mark.parametrize("expected", [4.5, 5, 2 * PI, 7.9])
def test_alpha_along_the_curves_of_figure_6_11(expected):
    """Far from the stiffener αm = 4m + 1.25e. Nearer to it, the curve is the fit of SCI P398, Appendix G."""
    far = 1.25 / (expected - 2.75)
    bend = expected * far / 2
    assert alpha(far, 1.01 * bend) == approx(expected, abs=1e-5)
    for share in (0.3, 0.6):
        assert alpha(far + (1 - far) * (1 - share) ** (0.185 * expected**1.785), share * bend) == approx(
            expected, abs=1e-5
        )


def test_alpha_beyond_the_chart():
    assert alpha(0.2, 0.5) == 8
    assert alpha(0.8, 2) * 80 == approx(4 * 80 + 1.25 * 20)


def test_effective_lengths_of_a_single_row():
    """A row has two sides: Tables 6.4 and 6.5 with m = 40, e = 48 and α = 6."""
    inner, stiffened = np.array(t_stub.end_lengths(40, 48)), np.array(t_stub.stiffened_end_lengths(40, 48, 6))
    end = np.array(t_stub.end_lengths(40, 48, 30))
    assert inner + inner == approx([2 * PI * 40, 4 * 40 + 1.25 * 48])
    assert inner + end == approx([PI * 40 + 2 * 30, 2 * 40 + 0.625 * 48 + 30])
    assert inner + stiffened == approx([2 * PI * 40, 6 * 40])


@pytest.mark.parametrize(
    ("e", "w", "bp", "circular", "non_circular"),
    [
        (150, 300, 600, 60 * PI, 170),
        (45, 300, 390, 30 * PI + 90, 130),
        (150, 80, 380, 30 * PI + 80, 125),
        (50, 100, 200, 60 * PI, 100),
    ],
)
def test_each_pattern_of_the_row_in_the_extension(e, w, bp, circular, non_circular):
    assert t_stub.extension_lengths(30, 40, e, w, bp) == approx((circular, non_circular))
