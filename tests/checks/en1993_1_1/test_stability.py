"""Clause 6.3 and Annex B of EN 1993-1-1, against their tables, closed forms and a finite-element solution."""

import math

import numpy as np
import pytest
from pytest import approx

from checks.en1993_1_1 import annex_b, buckling, lateral_torsional
from checks.sections import i_section
from tests.checks.members import eigenvalue

ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
YES, NO = np.array([True]), np.array([False])


def each(*values):
    return np.array(values, dtype=float)


def curves(names):
    return [ALPHA[name] for name in names.split()]


@pytest.mark.parametrize(
    ("h", "tf", "rolled", "up_to_S420", "S460"),
    [
        (361, 40, True, "a b", "a0 a0"),
        (361, 41, True, "b c", "a a"),
        (360, 40, True, "b c", "a a"),
        (360, 100, True, "b c", "a a"),
        (360, 101, True, "d d", "c c"),
        (600, 40, False, "b c", "b c"),
        (600, 41, False, "c d", "c d"),
    ],
)
def test_buckling_curves_of_I_sections(h, tf, rolled, up_to_S420, S460):
    for is_S460, expected in ((NO, up_to_S420), (YES, S460)):
        found = buckling.i_section_curves(each(h), each(300), each(tf), is_S460, np.array([rolled]))
        assert np.ravel(found).tolist() == curves(expected)


def test_buckling_curves_of_tubes_and_boxes():
    assert buckling.hollow_curve(np.array([False, True]), YES).tolist() == curves("a a0")
    assert buckling.hollow_curve(np.array([False, True]), NO).tolist() == curves("c c")
    assert buckling.welded_box_curve(each(299, 300, 299), each(599, 599, 600), 10, 20).tolist() == curves("c b b")


def test_reduction_factors_as_design_tables_print_them():
    def chi(slenderness, alpha):
        return buckling.reduction(slenderness, buckling.phi(slenderness, alpha))

    assert chi(1.0, each(*buckling.CURVES.values())) == approx([0.7253, 0.6656, 0.5970, 0.5399, 0.4671], abs=5e-5)
    assert chi(each(0.1, 0.2, 0.5, 2), 0.34) == approx([1, 1, 0.8842, 0.2095], abs=5e-5)
    assert buckling.phi(1.2, 0.34, 0.4, 0.75) == approx(1.176)
    assert buckling.reduction(1.2, 1.176, 0.75) == approx(0.5792, abs=5e-5)
    assert buckling.slenderness(900, 400) == approx(1.5)


def test_critical_forces():
    assert buckling.euler_force(2e7, 1000 * math.pi) == approx(4.2e6)
    assert buckling.torsional_force(5e5, 2e11, 100, 1000 * math.pi) == approx(8.25e6)


@pytest.mark.parametrize(("y0", "z0"), [(40, 0), (0, -30), (40, -30), (0.2, 0), (40, 0.01)])
def test_torsional_flexural_force_is_the_least_root_of_the_classical_cubic(y0, z0):
    """A flexure that is not coupled with the twist, or only by rounding, gives no root."""
    Ny, Nz, NT, i0 = 3.0, 2.0, 5.0, 80.0
    N = np.polynomial.Polynomial([0, 1])
    y, z = (Ny - N) if y0 else 1, (Nz - N) if abs(z0) > 0.1 else 1
    roots = (i0**2 * y * z * (NT - N) - N**2 * (y0**2 * z + z0**2 * y)).roots()
    found = buckling.torsional_flexural_force(*(each(value) for value in (Ny, Nz, NT, y0, z0, i0)))
    assert found == approx([min(roots[roots > 0])])


def test_effective_slenderness_of_an_angle():
    assert buckling.angle_slenderness(each(2, 1), each(1.2, 0.9)) == approx([1.75, 1.13])


@pytest.mark.parametrize(
    ("Mh", "psi", "Ms", "uniform", "concentrated"),
    [
        (10, 1, 10, 1, 1),
        (10, 0, 5, 0.6, 0.6),
        (10, -1, 0, 0.4, 0.4),
        (10, -0.5, 9, 0.92, 0.92),
        (10, 0.5, -7.5, 0.7, 0.6),
        (10, 0.5, -1, 0.4, 0.4),
        (10, -0.5, -7.5, 0.75, 0.7),
        (5, -0.25, 10, 0.975, 0.95),
        (-5, 0.5, 10, 0.925, 0.85),
        (-5, -0.25, 10, 0.9375, 0.875),
        (-5, -1, 10, 0.975, 0.95),
        (0, 0, 10, 0.95, 0.9),
        (0, 0, 0, 1, 1),
    ],
)
def test_equivalent_moment_factors_of_table_B_3(Mh, psi, Ms, uniform, concentrated):
    with np.errstate(all="ignore"):
        found = annex_b.equivalent_moment_factor(each(Mh, -Mh), each(psi), each(Ms, -Ms), np.array([NO, YES]))
    assert found.ravel() == approx([uniform, uniform, concentrated, concentrated])


def test_interaction_factors_of_table_B_1():
    slenderness = each(0.6, 1, 1.5)
    assert annex_b.SWAY == 0.9
    assert annex_b.elastic_factor(0.8, slenderness, 0.5) == approx([0.944, 1.04, 1.04])
    assert annex_b.plastic_factor(0.8, slenderness, 0.5) == approx([0.96, 1.12, 1.12])
    assert annex_b.plastic_minor_factor(0.8, slenderness, 0.5) == approx([1.04, 1.36, 1.36])


def test_interaction_factors_of_table_B_2():
    slenderness = each(0.2, 0.39, 0.42, 1.5)
    assert annex_b.torsional_factor(0.65, slenderness, 0.8, NO) == approx([0.98, 0.961, 0.958, 0.9])
    assert annex_b.torsional_factor(0.65, slenderness, 0.8, YES) == approx([0.8, 0.922, 0.916, 0.8])


@pytest.mark.parametrize(
    ("table", "rolled", "welded"),
    [
        ("general_curve", "a b b b", "c d d d"),
        ("rolled_curve", "b c c c", "c d d d"),
        ("uk_curve", "b c c d", "c d d d"),
    ],
)
def test_lateral_torsional_curves(table, rolled, welded):
    h, curve = each(400, 401, 620, 621), getattr(lateral_torsional, table)
    assert (curve(h, 200, YES).tolist(), curve(h, 200, NO).tolist()) == (curves(rolled), curves(welded))


def test_the_moment_diagram_modifies_the_reduction():
    C1 = each(1, 1.5625)
    assert lateral_torsional.correction_factor(C1, NO, NO) == approx([1, 0.8])
    assert lateral_torsional.correction_factor(C1, YES, NO) == approx([1, 0.91])
    assert lateral_torsional.correction_factor(C1, YES, YES) == approx([1, 0.86])
    assert lateral_torsional.modification_factor(0.8, each(0.8, 1.1, 2)) == approx([0.9, 0.918, 1])


def test_critical_moment_by_the_three_factor_formula():
    """The Euler force is 4200 kN, and the root is √(5000 + 8100 + 1300) = 120 mm with the height."""
    height = math.sqrt(1300)
    found = lateral_torsional.critical_moment(2e7, 4.2e5, 1e11, 1000 * math.pi, 1.5, each(height, -height))
    assert found == approx(1.5 * 4.2e6 * each(120 - height, 120 + height))


def sampled(span):
    return span.moment(lateral_torsional.SAMPLES * span.length)[:, None] / span.peak


SPANS = {
    "uniform moment": eigenvalue.Span(8000, 1e8, 1e8),
    "one end moment": eigenvalue.Span(8000, 1e8, 0),
    "double curvature": eigenvalue.Span(8000, 1e8, -1e8),
    "uniform load": eigenvalue.Span(8000, q=10),
    "uplift": eigenvalue.Span(8000, q=-10),
    "point load": eigenvalue.Span(8000, points=((0.5, 1e4),)),
    "propped": eigenvalue.Span(8000, -8e7, 0, 10),
}


# Regression values: C1, C2 for loads along -z and along +z; and Mcr in kNm with the load at zg = 0, 300 and -300.
FACTORS = {
    "uniform moment": (1.0, 0.0, 0.0),
    "one end moment": (1.7751, 0.0, 0.0),
    "double curvature": (2.5085, 0.0, 0.0),
    "uniform load": (1.1259, 0.4563, 0.0),
    "uplift": (1.1259, 0.0, 0.4563),
    "point load": (1.32, 0.589, 0.0),
    "propped": (2.2243, 0.9015, 0.0),
}
MONOSYMMETRIC = {
    "uniform moment": (915.9, 915.9, 915.9),
    "one end moment": (1664.6, 1664.6, 1664.6),
    "double curvature": (795.4, 795.4, 795.4),
    "uniform load": (770.7, 500.9, 770.7),
    "uplift": (389.2, 389.2, 269.0),
    "point load": (852.0, 510.8, 852.0),
    "propped": (903.7, 454.4, 903.7),
}


def finite_elements(section, span, zg):
    """A load that would steady the beam is put at the shear centre."""
    return eigenvalue.critical_moment(section, span, zg if zg * (span.q or len(span.points)) > 0 else 0)


@pytest.mark.parametrize("name", SPANS)
def test_moment_factors_lie_just_on_the_safe_side_of_the_finite_element_solution(name):
    s, span = i_section(600, 220, 12, 19), SPANS[name]
    C1, down, up = lateral_torsional.moment_factors(sampled(span))
    assert (*C1, *down, *up) == approx(FACTORS[name], abs=1e-4)
    for zg, height in ((0, 0), (300, 300 * down), (-300, 300 * up)):
        found = lateral_torsional.critical_moment(s.Iz, s.It, s.Iw, span.length, C1, height)
        assert 0.85 < found[0] / finite_elements(s, span, zg) < 1.001


def test_published_factors_of_a_uniform_load_and_the_limit_of_C1():
    assert approx((1.127, 0.454), rel=0.012) == lateral_torsional.UNIFORM_LOAD
    assert lateral_torsional.moment_factors(each(1, 0.2, 0, 0, 0, 0, 0, 0, 0)[:, None])[0] == approx([2.7])


@pytest.mark.parametrize("name", SPANS)
def test_a_monosymmetric_beam_buckles_just_below_the_finite_element_solution(name):
    s, span = i_section(600, 300, 10, 20, b_bottom=150), SPANS[name]
    beam = [each(value) for value in (s.Iz, s.It, s.Iw, span.length)]
    for zg, expected in zip((0, 300, -300), MONOSYMMETRIC[name], strict=True):
        height = lateral_torsional.monosymmetric_height(sampled(span), *beam, each(zg), each(s.zj), each(1.3))
        (found,) = lateral_torsional.critical_moment(*beam, 1.3, height)
        assert 0.9 < found / finite_elements(s, span, zg) < 1
        assert found / 1e6 == approx(expected, abs=0.06)
