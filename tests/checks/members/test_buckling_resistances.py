"""The modulus and the partial factor in each buckling resistance, against closed forms."""

import math

import pytest
from pytest import approx

from checks.annex import load_annex
from checks.members import Restraints, check_member
from checks.sections import get_section, i_section
from tests.checks.members.builders import segments

UNEQUAL = load_annex(gamma_M0=1.05, gamma_M1=1.2)
IPE600 = get_section("IPE 600")
WHOLE, HALVES = segments(0, 6000), segments(0, 3000, 6000)


def chi(resistance, critical, alpha):
    """EN 1993-1-1 eq. (6.49) and (6.56)."""
    slenderness = math.sqrt(resistance / critical)
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    return min(1, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))


def uniform_critical_moment(I, section, length):
    return math.pi / length * math.sqrt(210e3 * I * (81e3 * section.It + (math.pi / length) ** 2 * 210e3 * section.Iw))


def test_the_minor_moment_in_a_beam_column_is_over_gamma_M1():
    s = get_section("HEB 200")
    outcome = check_member(s, fy=355, length=5000, N=-300e3, Mz=30e6, annex=UNEQUAL)
    n = 300e3 * 1.2 / (chi(s.A * 355, math.pi**2 * 210e3 * s.Iz / 5000**2, 0.49) * s.A * 355)
    kzz = 1 + 1.4 * n  # Table B.1 with λz above 1 and a uniform moment
    assert outcome["beam_column_z"].utilisation == approx(n + kzz * 30e6 * 1.2 / (s.Wpl_z * 355))


def test_a_wide_shallow_section_buckles_laterally_under_Mz_with_gamma_M1():
    s = i_section(100, 300, 10, 20)
    outcome = check_member(s, fy=355, length=18000, Mz=30e6, annex=UNEQUAL)
    reduction = chi(s.Wpl_z * 355, uniform_critical_moment(s.Iy, s, 18000), 0.76)
    assert reduction < 0.8
    assert outcome["beam_column_z"].utilisation == approx(30e6 * 1.2 / (reduction * s.Wpl_z * 355), rel=1e-3)


def half_compressed(y, z, lateral, N=-1500e3):
    """1500 kN makes the web class 3 in the first metre. The second half is of class 1 and has the larger moment."""
    return check_member(
        IPE600,
        fy=355,
        length=6000,
        x=[0, 1000, 1100, 3000, 6000],
        N=[N, N, 0, 0, 0],
        My=[10e6, 10e6, 10e6, 10e6, 400e6],
        restraints=Restraints(y, z, lateral, lateral),
        annex=UNEQUAL,
        load_level="centre",
        C1=1.0,
    )


@pytest.mark.parametrize(
    ("y", "z", "lateral", "N", "W"),
    [
        (WHOLE, HALVES, HALVES, -1500e3, IPE600.Wel_y),
        (HALVES, WHOLE, HALVES, -1500e3, IPE600.Wel_y),
        (HALVES, HALVES, WHOLE, -1500e3, IPE600.Wel_y),
        (HALVES, HALVES, HALVES, -1500e3, IPE600.Wpl_y),
        (WHOLE, WHOLE, WHOLE, -100e3, IPE600.Wpl_y),
    ],
)
def test_buckling_takes_the_worst_class_in_any_segment_that_holds_the_moment(y, z, lateral, N, W):
    Mcr = uniform_critical_moment(IPE600.Iz, IPE600, lateral[-1].length)
    resistance = half_compressed(y, z, lateral, N)["ltb"].resistance
    assert resistance == approx(chi(W * 355, Mcr, 0.34) * W * 355 / 1.2, rel=1e-3)


def test_a_cross_section_keeps_its_own_class():
    assert half_compressed(WHOLE, WHOLE, WHOLE)["bending_y"].resistance == approx(IPE600.Wpl_y * 355 / 1.05)
