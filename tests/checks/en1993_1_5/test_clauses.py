"""The equations and tables of EN 1993-1-5, worked by hand."""

import numpy as np
import pytest
from pytest import approx

from checks.annex import load_annex
from checks.en1993_1_5 import plate_buckling, shear, shear_lag
from checks.en1993_1_5.shear import shear_buckling
from checks.en1993_1_5.shear_lag import Zones
from checks.en1993_1_5.spans import girder_on, zones_along, zones_of
from checks.sections import Plate, angle, chs, i_section, plated, rhs, tee

UNEQUAL = load_annex(gamma_M0=1.05, gamma_M1=1.1, eta=1.2)


def each(*values):
    return np.array(values, dtype=float)


@pytest.mark.parametrize(
    ("support", "psi", "k_sigma"),
    [
        ("internal", (1, 0.2, 0, -0.5, -0.95, -1.5, -3, -4), (4, 6.56, 7.81, 13.4, 22.61195, 37.375, 95.68, 95.68)),
        ("tip", (1, -2, -3, -4), (0.43, 1.27, 1.83, 1.83)),
        ("root", (0.16, 0, -0.5, -1, -2), (1.156, 1.7, 8.475, 23.8, 23.8)),
    ],
)
def test_buckling_factors(support, psi, k_sigma):
    assert plate_buckling.buckling_factor(each(*psi), support) == approx(k_sigma)


def test_reduction_of_a_plate():
    assert plate_buckling.epsilon(940) == approx(0.5)
    assert plate_buckling.plate_slenderness(71, 0.5, each(16)) == approx([1.25])
    assert plate_buckling.internal_reduction(each(0.2, 0.673, 0.68, 2), 1.0) == approx([1, 1, 0.46 / 0.4624, 0.445])
    assert plate_buckling.internal_reduction(each(0.1, 0.874, 0.88, 2), -1.0) == approx([1, 1, 0.77 / 0.7744, 0.4725])
    assert plate_buckling.internal_reduction(each(0.1, 2), 0.5) == approx([1, 0.451875])
    assert plate_buckling.internal_reduction(each(2), -5.0) == approx([0.5])
    assert plate_buckling.outstand_reduction(each(0.2, 0.748, 0.7485, 0.76, 2)) == approx(
        [1, 1, 1, 0.572 / 0.5776, 0.453]
    )


def test_a_plate_of_class_3_is_not_reduced():
    assert plate_buckling.class_3_limit(each(1, -0.95, -1, -4), None, "internal") == approx([42, 42 / 0.3565, 124, 620])
    assert plate_buckling.class_3_limit(each(1, 0.9), each(0.43, 0.49), "tip") == approx([14, 14.7])
    at, beyond = (plate_buckling.effective_width(ratio, 0.5, each(1), "internal").rho[0] for ratio in (21, 21.1))
    assert (at, beyond) == approx((1, 0.9474), abs=1e-4)


@pytest.mark.parametrize(("psi", "compressed", "share"), [(1, 1, 0.5), (0.5, 1, 2 / 4.5), (0, 1, 0.4), (-1, 0.5, 0.4)])
def test_where_an_internal_plate_keeps_its_width(psi, compressed, share):
    """Table 4.1: be1 lies at the more compressed edge, and be2 ends at the other edge or the neutral axis."""
    width = plate_buckling.effective_width(200, 1.0, each(psi), "internal")
    kept = width.rho[0] * compressed
    assert kept < 0.7 * compressed
    assert (width.lost_from[0], compressed - width.lost_to[0]) == approx((share * kept, (1 - share) * kept))


def test_effective_width_factors_of_table_3_1():
    kappa = each(0, 0.02, 0.021, 0.1, 0.7, 0.75)
    sagging = 1 / each(1, 1, 1.0028224, 1.064, 4.136, 4.425)
    assert shear_lag.beta_sagging(kappa) == approx(sagging)
    assert shear_lag.beta_hogging(kappa) == approx(1 / each(1, 1, 1.0124199, 1.592, 5.9805714, 6.45))
    assert shear_lag.beta_end(kappa) == approx(each(1, 1, 1, 0.8, 0.5857143, 0.5833333) * sagging)
    assert shear_lag.beta_point_load(0.25) == approx(1 / 2.2)
    assert shear_lag.orthotropy(440, 1000) == approx(1.2)


def test_the_three_options_at_the_ultimate_limit_state():
    """κ = 0.1 and 2 in the span, and 0.2 and 2 over the support. β^κ is no less than β, eq. (3.5)."""
    zones = Zones(each(12e3, 12e3, 600, 600), each(6e3, 6e3, 600, 600), each(0, 1, 0, 1), np.zeros(4, bool))
    beta = 1 / each(1.064, 2.252, 11.8, 17.2)
    assert shear_lag.ultimate_factor(1000, 1.2, 0.25, zones, "elastic") == approx(beta)
    assert shear_lag.ultimate_factor(1000, 1.2, 0.25, zones, "elastic-plastic") == approx(beta ** each(0.1, 0.2, 1, 1))
    assert shear_lag.ultimate_factor(2000, 1.2, 0.25, zones, "combined") == approx(beta)
    assert shear_lag.width_factor(1000, Zones.without_lag(2)).tolist() == [1, 1]


def test_only_the_lengths_that_enter_beta_count_as_its_shortest():
    zones = Zones(each(8, 8, 8, 3, 3), each(5, 5, 5, 5, 5), each(0, 0.5, 1, 0.5, 1), np.zeros(5, bool))
    assert zones.shortest_Le.tolist() == [8, 5, 5, 3, 5]


def test_stress_across_a_flange():
    assert shear_lag.stress_across(0.6, each(0, 0.5, 1)) == approx([1, 0.53125, 0.5])
    assert shear_lag.stress_across(0.21, each(1)) == approx([0.0125])
    assert shear_lag.stress_across(0.1, each(0, 0.25, 0.5, 1)) == approx([1, 0.0625, 0, 0])


def test_a_girder_with_two_cantilevers_away_from_the_origin():
    girder = girder_on(1000, 28_000, (3000, 13_000, 25_000))
    assert [(bay.start, bay.end, bay.Le, bay.start_Le, bay.end_Le, bay.cantilever) for bay in girder.bays] == [
        (1000, 3000, 4000, 4000, 4000, True),
        (3000, 13_000, 7000, 4000, 5500, False),
        (13_000, 25_000, 8400, 5500, 6000, False),
        (25_000, 28_000, 6000, 6000, 6000, True),
    ]
    assert (girder.spans, girder.has_cantilever) == ((10_000, 12_000), True)
    zones = zones_along([girder_on(0, 90e3, ()), girder], np.ones(5, int), each(2000, 4000, 8200, 12_000, 26_000))
    assert zones.share == approx([1, 0.6, 0, 0.6, 1])
    assert (zones.span_Le.tolist(), zones.support_Le.tolist()) == (
        [4e3, 7e3, 7e3, 7e3, 6e3],
        [4e3, 4e3, 5500, 5500, 6e3],
    )


@pytest.mark.parametrize(
    ("start", "end", "supports", "regular"),
    [
        (0, 25e3, (0, 10e3, 25e3), True),
        (0, 25_010, (0, 10e3, 25_010), False),
        (0, 35_010, (0, 15_010, 25_010, 35_010), False),
        (-5000, 28e3, (0, 10e3, 22e3), True),
        (-5010, 22e3, (0, 10e3, 22e3), False),
        (0, 27_010, (0, 11e3, 22e3), True),
        (0, 39_010, (0, 12e3, 24e3, 34e3), False),
        (0, 5000, (0,), True),
    ],
)
def test_the_limits_of_figure_3_1(start, end, supports, regular):
    assert girder_on(start, end, supports).regular == regular


def test_an_overhang_is_a_cantilever_from_a_twentieth_of_the_span():
    assert [girder_on(1000, 11_000 + a, (1000, 11_000)).has_cantilever for a in (500, 510)] == [False, True]
    assert [len(girder_on(1000, 11_000, (1000 + a,)).bays) for a in (500, 510)] == [1, 2]


def test_shear_buckling_equations():
    assert shear.web_slenderness(108, 0.5) == approx(2.5)
    assert shear.web_slenderness(187, 0.5, 6.25) == approx(4)
    assert [shear.web_reduction(slenderness, 1.2) for slenderness in (0.5, 0.83, 2)] == approx([1.2, 1, 0.415])
    assert shear.bending_shear_interaction(0.7, 0.6, each(0.2, 0.5, 0.9)) == approx([0.7, 0.7, 0.956])
    assert shear.flange_induced_limit(350, 9000, 4000) == approx(495)


def test_shear_buckling_of_a_welded_web():
    found = shear_buckling(i_section(1040, 300, 8, 20), 355, UNEQUAL)
    chi = 0.83 * 86.4 * (235 / 355) ** 0.5 / 125
    assert found.resistance == approx(chi * 355 * 1000 * 8 / (3**0.5 * 1.1))


@pytest.mark.parametrize(("fy", "eta"), [(235, 1.2), (460, 1.2), (461, 1)])
def test_a_web_is_checked_from_72_epsilon_over_eta(fy, eta):
    hw = 10 * 72 * (235 / fy) ** 0.5 / eta
    stocky, slender = (shear_buckling(i_section(hw + more + 40, 300, 10, 20), fy, UNEQUAL) for more in (-1, 1))
    assert stocky is None and slender.chi == approx(0.83 * 86.4 / 72 * eta * hw / (hw + 1))


def test_the_depth_of_a_rolled_web_takes_in_its_root_radii():
    found = shear_buckling(i_section(1040, 300, 8, 20, 25, forming="rolled"), 235, UNEQUAL)
    assert (found.hw, found.area) == approx((1000, 8000))


@pytest.mark.parametrize("hw", [300, 500])
def test_the_stem_of_a_tee_buckles_with_a_free_edge(hw):
    slenderness = hw / 7 / (37.4 * 1.2**0.5)
    chi = 0.83 / slenderness if hw == 300 else 1 / slenderness**2
    found = shear_buckling(tee(hw + 15, 200, 7, 15, 12), 235, UNEQUAL)
    assert found.resistance == approx(chi * 235 * hw * 7 / (3**0.5 * 1.1))


def test_a_stem_is_checked_as_soon_as_it_is_reduced():
    assert [shear_buckling(tee(hw + 15, 200, 10, 15, 12), 235, UNEQUAL) is None for hw in (338, 342)] == [True, False]


@pytest.mark.parametrize(("direction", "side"), [("z", 400), ("y", 300)])
def test_two_walls_of_a_tube_share_the_shear(direction, side):
    tube = rhs(400, 300, 4, 10)
    found = shear_buckling(tube, 235, UNEQUAL, direction)
    chi = 0.83 * 86.4 * 4 / (side - 12)
    assert found.resistance == approx(chi * 235 * min(tube.A * side / 700, 8 * (side - 8)) / (3**0.5 * 1.1))


def test_sections_without_a_web_panel():
    assert shear_buckling(chs(500, 3), 355, UNEQUAL) is shear_buckling(angle(300, 300, 4), 355, UNEQUAL) is None


def test_the_weakest_panel_stands_for_all_and_outstands_carry_no_shear_beside_panels():
    flanges = [Plate("flange", 0, z, 1400, 10) for z in (-505, 505)]
    box = plated([*flanges, Plate("web", -500, 0, 12, 1000), Plate("web", 500, 0, 8, 1000)])
    for direction, t in (("z", 8), ("y", 10)):
        resistance = shear_buckling(box, 235, UNEQUAL, direction).resistance
        assert resistance == approx(2 * 0.83 * 86.4 * t**2 * 235 / (3**0.5 * 1.1))


@pytest.mark.parametrize("origin", [0, -40e3])
def test_girders_that_are_looked_up_together_keep_their_own_zones(origin):
    girders = [girder_on(origin, origin + 4 * L, tuple(origin + L * k for k in range(5))) for L in (10e3, 1e3, 7e3)]
    x = origin + np.linspace(-100e3, 100e3, 401)
    for number, girder in enumerate(girders):
        together, alone = zones_along(girders, np.full(len(x), number), x), zones_of(girder, x)
        assert (together.span_Le == alone.span_Le).all() and (together.share == alone.share).all()
        assert together.share.max() == 1
