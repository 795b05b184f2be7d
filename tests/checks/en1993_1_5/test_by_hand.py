"""Plate elements and effective sections, put together by hand from rectangles and the ρ of 4.4."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.en1993_1_5.effective_section import Lag, bent_section
from checks.en1993_1_5.elements import plate_layout
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear_lag import Zones
from checks.en1993_1_5.stiffness import (
    deflection_from_chord,
    deflection_from_root,
    elastic_inertia,
    span_deflection,
    web_area,
)
from checks.sections import Plate, angle, channel, chs, i_section, plated, rhs, tee

BOX = (
    Plate("flange", 0, 300, 1400, 10),
    Plate("web", -400, 0, 8, 590),
    Plate("web", 400, 0, 8, 590),
    Plate("flange", 0, -301, 808, 12),
)
RIB = Plate("web", 0, 245, 10, 100)
MID_SPAN = Zones(np.array([4000.0]), np.array([4000.0]), np.zeros(1), np.zeros(1, bool))


def elements(section):
    layout = plate_layout(section)
    return sorted((e.along, e.internal, *np.round([e.c, e.width, e.t], 6)) for e in (*layout.flanges, *layout.webs))


def test_clear_widths_and_widths_between_centre_lines():
    rolled = i_section(400, 200, 8, 12, 20, forming="rolled")
    assert elements(rolled) == [("y", False, 76, 100, 12)] * 4 + [("z", True, 336, 388, 8)]
    assert elements(channel(400, 100, 8, 12, 20)) == [("y", False, 72, 96, 12)] * 2 + [("z", True, 336, 388, 8)]
    assert elements(tee(300, 200, 8, 12, 20)) == [("y", False, 76, 100, 12)] * 2 + [("z", False, 268, 294, 8)]
    assert elements(rhs(300, 200, 6)) == [("y", True, 182, 194, 6)] * 2 + [("z", True, 282, 294, 6)] * 2
    panels = [("y", True, 792, 800, 10), ("y", True, 792, 800, 12)]
    assert elements(plated(BOX)) == [("y", False, 296, 300, 10)] * 2 + panels + [("z", True, 590, 601, 8)] * 2
    assert sorted(flange.b0 for flange in plate_layout(plated(BOX)).flanges) == approx([300, 300, 400, 400])


def test_a_box_is_closed_by_a_panel_on_each_side():
    sections = plated(BOX), plated(BOX[:3]), i_section(400, 200, 8, 12)
    assert [plate_layout(section).closed for section in sections] == [True, False, False]


def test_a_rib_is_a_stiffener_of_its_own_flange_and_holds_nothing():
    layout = plate_layout(plated([*BOX, RIB]))
    assert elements(layout.section) == elements(plated(BOX))
    assert [layout.stiffener_area(True, given) for given in (0, 1500)] == [1000, 1500]
    assert (layout.stiffener_area(False, 0), layout.flange_area(True), layout.flange_area(False)) == (0, 14000, 9696)
    assert plate_layout(tee(300, 200, 8, 12, 20)).stiffener_area(False, 500) == 0


def test_only_a_web_of_more_than_half_the_depth_holds_an_open_deck():
    def ribs(depth):
        return len(plate_layout(plated([*BOX[:3], Plate("web", 0, 295 - depth / 2, 10, depth)])).ribs)

    assert (ribs(295), ribs(300)) == (1, 0)


def test_plates_that_do_not_hold_each_other_have_no_layout():
    box = plated(BOX)
    assert plate_layout(replace(box, plates=(*box.plates, Plate("flange", 2000, 0, 100, 10)))) is None
    for role in ("flange", "web"):
        assert plate_layout(replace(box, plates=tuple(p for p in box.plates if p.role == role))) is None


def rho(c_over_t, k_sigma, term):
    """For S235."""
    slenderness = c_over_t / (28.4 * k_sigma**0.5)
    return (slenderness - term) / slenderness**2


def properties(strips):
    """Area, centroid and second moment of strips given by their two levels and their width; negative if lost."""
    A, S, I = (sum(width * abs(b - a) * term(a, b) for a, b, width in strips) for term in TERMS)
    return A, S / A, I - S**2 / A


TERMS = (lambda a, b: 1, lambda a, b: (a + b) / 2, lambda a, b: (a * a + a * b + b * b) / 3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_monosymmetric_girder_in_bending(sign):
    """4.4(3): the web's ψ is found with the effective flange and the gross web. Levels rise toward the compression."""
    (b, t), (other_b, other_t) = [(500, 10), (400, 12)][::sign]
    strips = [(0, -other_t, other_b), (0, 1200, 6), (1200, 1200 + t, b)]
    c = (b - 6) / 2
    strips.append((1200, 1200 + t, -2 * c * (1 - rho(c / t, 0.43, 0.188))))
    compressed = 1200 - properties(strips)[1]
    psi = 1 - 1200 / compressed
    kept = compressed * rho(200, 7.81 - 6.29 * psi + 9.78 * psi**2, 0.055 * (3 + psi))
    strips.append((1200 - 0.4 * kept, 1200 - compressed + 0.6 * kept, -6))
    _, centroid, I = properties(strips)
    found = effective_properties(i_section(1222, 500, 6, 10, b_bottom=400, tf_bottom=12), 235)
    assert -1 < psi < 0
    assert (found.modulus("y", 1), found.modulus("y", -1))[sign < 0] == approx(I / (1200 + t - centroid))


def test_a_girder_bent_about_z_loses_the_compressed_tips():
    psi = 3 / 250
    lost = 247 * (1 - rho(24.7, 0.57 - 0.21 * psi + 0.07 * psi**2, 0.188))
    _, centroid, I = properties([(-250, 250, 20), (-3, 3, 1200), (250 - lost, 250, -20)])
    found = effective_properties(i_section(1220, 500, 6, 10), 235)
    assert (found.modulus("z", 1), found.modulus("z", -1)) == approx([I / (250 - centroid)] * 2)


def test_a_stem_in_tension_is_whole_and_in_compression_loses_its_tip():
    section = tee(310, 200, 5, 10)
    found, strips = effective_properties(section, 235), [(0, 300, 5), (0, -10, 200)]
    compressed = 300 - properties(strips)[1]
    psi = 1 - 300 / compressed
    lost = compressed * (1 - rho(60, 0.57 - 0.21 * psi + 0.07 * psi**2, 0.188))
    _, centroid, I = properties([*strips, (300 - lost, 300, -5)])
    assert (found.modulus("y", 1), found.modulus("y", -1)) == approx((section.Wel_y, I / (300 - centroid)))


@pytest.mark.parametrize(
    ("at_limit", "beyond"),
    [
        ((150, 10 + 2 * 139, 10, 10), (150, 10 + 2 * 142, 10, 10)),
        ((20 + 1235, 200, 10, 10), (20 + 1245, 200, 10, 10)),
    ],
    ids=["flange", "web"],
)
def test_the_modulus_drops_as_soon_as_a_plate_is_of_class_4(at_limit, beyond):
    whole, reduced = (effective_properties(i_section(*sizes), 235) for sizes in (at_limit, beyond))
    assert whole.modulus("y", 1) == whole.section.Wel_y and reduced.modulus("y", 1) < 0.9999 * reduced.section.Wel_y


def test_the_limit_is_lower_for_a_tube_s_flange_an_uneven_web_and_a_stronger_steel():
    for section, fy in (
        (rhs(500, 455, 10), 235),
        (i_section(1130, 200, 10, 10, b_bottom=500, tf_bottom=20), 235),
        (i_section(400, 240, 10, 10), 460),
    ):
        assert effective_properties(section, fy).modulus("y", 1) < 0.9999 * section.Wel_y
    tube, uneven = rhs(455, 200, 10), i_section(1130, 500, 10, 20, b_bottom=200, tf_bottom=10)
    assert effective_properties(tube, 235).modulus("z", 1) < 0.9999 * tube.Wel_z
    assert effective_properties(uneven, 235).modulus("y", -1) < 0.9999 * uneven.Wel_y


def test_an_angle_loses_the_tips_of_both_legs():
    section = angle(180, 120, 6)
    found, share = effective_properties(section, 235), 1 - rho(30, 0.43, 0.188)
    y, z = np.min(section.outline[0], axis=0)
    tips = np.array([(y + 3, z + 180 * (1 - share / 2)), (y + 120 * (1 - share / 2), z + 3)])
    assert (found.e_y, found.e_z) == approx(-6 * share * np.array([180, 120]) @ tips / found.A)
    assert (found.modulus("y", -1), found.modulus("z", 1)) == approx(
        (1 - share) ** 2 * np.array([section.Wel_y, section.Wel_z])
    )


def test_a_stiffened_flange_counts_in_full_with_its_stiffeners():
    box = plated(BOX)
    webs = 2 * 590 * 8 * (1 - rho(590 / 8, 4, 0.22))
    top = 7920 * (1 - rho(79.2, 4, 0.22)) + 2 * 2960 * (1 - rho(29.6, 0.43, 0.188))
    bottom = 792 * 12 * (1 - rho(66, 4, 0.22))
    for found, A in (
        (effective_properties(box, 235, 1500), box.A + 1500 - webs - bottom),
        (effective_properties(box, 235, 0, 700), box.A + 700 - webs - top),
        (effective_properties(plated([*BOX, RIB]), 235, 1500), box.A + 1500 - webs - bottom),
    ):
        assert (found.A, found.e_y, found.e_z, found.W_ratio, found.stiffened) == (approx(A), 0, 0, 1, True)
    assert not effective_properties(box, 235).stiffened


def beta(width):
    return 1 / (1 + 6.4 * (width / 4000) ** 2)


def test_stiffeners_widen_the_lag_of_their_own_flange():
    """α0 is 1.2 on top and 1.1 below."""
    section = i_section(1000, 1000, 10, 20, b_bottom=600, tf_bottom=20)
    for stiffeners, top, bottom in (((0, 0), 500, 300), ((8800, 2520), 600, 330)):
        strips = [(0, 20, 600 * beta(bottom)), (20, 980, 10), (980, 1000, 1000 * beta(top))]
        assert elastic_inertia(section, MID_SPAN, stiffeners) == approx([properties(strips)[2]])
    assert elastic_inertia(section, MID_SPAN) == elastic_inertia(section, MID_SPAN, (0, 0))


@pytest.mark.parametrize("option", ["elastic", "combined"])
def test_only_the_compressed_flange_buckles_or_gains_its_stiffeners(option):
    layout, lag = plate_layout(i_section(400, 1000, 10, 20)), Lag(MID_SPAN, option, 8800, 8800)
    kept = 1 - 0.99 * (1 - rho(24.75, 0.43, 0.188))
    buckled = kept * beta(600 * kept**0.5 if option == "combined" else 600)
    for stiffened, top in ((False, buckled), (True, 1.44 * beta(600))):
        found = bent_section(layout, 1.0, "y", 1, lag, stiffened=stiffened)
        assert found.A[0] == approx(3600 + 20_000 * (top + beta(600)))


def test_drawn_ribs_are_not_added_again():
    layout = plate_layout(plated([*BOX, RIB]))
    lag = Lag(Zones.without_lag(1), "elastic", 1000)
    assert bent_section(layout, None, "y", 1, lag, stiffened=True).A[0] == approx(layout.section.A)


def test_stiffness_of_the_webs_and_of_a_round_tube():
    tube = chs(200, 10)
    assert (web_area(plated(BOX)), web_area(tube)) == approx((2 * 601 * 8, tube.A / 2))
    assert elastic_inertia(tube, MID_SPAN).tolist() == [tube.Iy]


def test_a_cantilever_with_a_tip_load_is_exact_from_two_stations():
    w, rotation = deflection_from_root(np.array([1000.0, 4000]), np.array([[-3e7, 0]]), 5e7, 2000)
    assert w[0] == approx([0, 1e4 * 3000**3 / (3 * 210e3 * 5e7) + 3e7 / (81e3 * 2000)])
    assert rotation[0] == approx([0, 1e4 * 3000**2 / (2 * 210e3 * 5e7)])


@pytest.mark.parametrize("mirrored", [False, True])
def test_web_shear_sheds_moment_from_the_fixed_end_of_a_propped_span(mirrored):
    """By Timoshenko's beam the fixed moment is q L²/8 over 1 + 3 EI/(GA L²)."""
    L, q, EI, GA = 3000, 100, 210e3 * 5e8, 81e3 * 2000
    s = np.delete(np.linspace(0, L, 201), [1, 199])
    M = q * s * (L - s) / 2 - q * L**2 / 8 * (1 - s / L) - 100  # the pinned end keeps a rounding error
    fixed = q * L**2 / 8 / (1 + 3 * EI / (GA * L**2))
    found = span_deflection(s + 500, (M[::-1] if mirrored else M)[None], np.full(199, 5e8), 2000, 5e8)
    assert found[0, 99] == approx(5 * q * L**4 / (384 * EI) + q * L**2 / (8 * GA) - fixed * L**2 / (16 * EI), rel=1e-4)


def test_a_jump_in_the_moment_strains_no_web():
    w, _ = deflection_from_root(np.array([0.0, 0, 1]), np.array([[0, 5e6, 6e6]]), np.inf, 2000)
    assert w[0] == approx([0, 0, 1e6 / (81e3 * 2000)])


def test_only_ends_with_a_moment_shed_it_and_uplift_mirrors_the_deflection():
    x = np.linspace(0, 3000, 5)
    simple = 50 * x * (3000 - x)
    M, I = np.array([simple - 0.01 * simple.max(), simple - 7.5e7, simple + 2e7]), np.array([3e8, 4e8, 4e8, 4e8, 3e8])
    M = np.concatenate([M, -M])
    found, as_given = span_deflection(x, M, I, 2000, 5e8), deflection_from_chord(x, M, I, 2000)[0]
    assert found[[0, 2]] == approx(as_given[[0, 2]]) and found[1, 2] > 1.01 * as_given[1, 2]
    assert found[3:] == approx(-found[:3])


def test_drawn_ribs_widen_the_lag_as_their_area_would():
    for plates, given in (([*BOX, RIB], (1000, 0)), ([*BOX, replace(RIB, z=-245)], (0, 1000))):
        section = plated(plates)
        assert elastic_inertia(section, MID_SPAN) == elastic_inertia(section, MID_SPAN, given)


def test_the_outer_face_is_that_of_the_flange_element_that_is_thinned_least():
    layout = plate_layout(plated([replace(BOX[0], width=1000), *BOX[1:3], replace(BOX[3], width=3000)]))
    found = bent_section(layout, None, "y", 1, Lag(MID_SPAN, "combined"))
    assert found.reach == approx(layout.section.plates[0].z + 5 * beta(100) - found.shift)


def test_a_deep_rib_in_a_box_is_no_web():
    assert len(plate_layout(plated([*BOX, Plate("web", 0, 95, 10, 400)])).ribs) == 1


@pytest.mark.parametrize(("level", "is_flange"), [(200, False), (-200, False), (212, True)])
def test_a_plate_is_a_flange_only_near_the_edge_of_a_web(level, is_flange):
    assert (plate_layout(plated([*BOX, Plate("flange", 454, level, 100, 10)])) is not None) == is_flange


@pytest.mark.parametrize(("gap", "held"), [(0.5, True), (0.65, False)])
def test_plates_hold_each_other_across_a_small_gap_on_any_side(gap, held):
    section = i_section(400, 200, 10, 10)
    (web,) = (plate for plate in section.plates if plate.role == "web")
    for y, z in ((0, 195 + gap), (0, -195 - gap), (105 + gap, 185), (-105 - gap, 185)):
        layout = plate_layout(replace(section, plates=(web, Plate("flange", y, z, 200, 10))))
        assert (layout is not None) == held


def test_lost_area_never_raises_the_modulus():
    """The flange just buckles, which draws the centroid toward the tip of the stem."""
    section = tee(300, 200, 3, 12)
    assert bent_section(plate_layout(section), 0.81, "y", 1).W[0] > section.Wel_y
    assert effective_properties(section, 235 / 0.81**2).modulus("y", 1) == section.Wel_y
