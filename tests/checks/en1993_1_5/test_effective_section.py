import numpy as np
import pytest
import shapely
from pytest import approx

from checks.en1993_1_5.effective_section import Lag, bent_section
from checks.en1993_1_5.elements import plate_layout
from checks.en1993_1_5.plate_buckling import buckling_factor, effective_width, epsilon
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.spans import girder_on, zones_of
from checks.members.plated.drawing import compression_drawing, girder_drawings
from checks.sections import Plate, angle, channel, chs, get_section, i_section, plated, rhs, tee
from tests.checks.en1993_1_5 import girders

SLENDER = {
    "I": lambda: i_section(900, 400, 6, 10),
    "monosymmetric": lambda: i_section(1500, 300, 10, 12, b_bottom=600, tf_bottom=14),
    "channel": lambda: channel(400, 120, 4, 5),
    "tee": lambda: tee(250, 300, 6, 8),
    "tube": lambda: rhs(400, 200, 3, 0, forming="welded"),
    "twin-web": lambda: girders.section(1),
    "box": lambda: girders.section(3),
}


def what_is_left(drawing):
    """The drawn section less its drawn losses, as a polygon."""
    shapes = {
        style: [shapely.Polygon(t.points) for t in drawing.traces if t.style == style] for style in ("fill", "void")
    }
    return shapely.union_all(shapes["fill"]).difference(shapely.union_all(shapes["void"]))


def second_moment(shape):
    """About the horizontal axis through the centroid, by Green's theorem."""
    total = 0.0
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape))):
        y, z = (shapely.get_coordinates(ring) - (0, shape.centroid.y)).T
        total += ((y[:-1] * z[1:] - y[1:] * z[:-1]) * (z[:-1] ** 2 + z[:-1] * z[1:] + z[1:] ** 2)).sum() / 12
    return total


@pytest.mark.parametrize(
    ("support", "psi", "k_sigma"),
    [("internal", *pair) for pair in ((1, 4.0), (0, 7.81), (-1, 23.9))]
    + [("tip", *pair) for pair in ((1, 0.43), (0, 0.57), (-1, 0.85))]
    + [("root", *pair) for pair in ((1, 0.43), (0, 1.70), (-1, 23.8))],
)
def test_buckling_factors_at_the_points_that_the_tables_print(support, psi, k_sigma):
    assert buckling_factor(np.array(float(psi)), support) == approx(k_sigma, rel=0.004)


def test_an_outstand_loses_its_tip_or_the_part_before_its_neutral_axis():
    tip, root = (effective_width(150, 1.0, np.array([-1.0]), support) for support in ("tip", "root"))
    assert (tip.lost_from[0], tip.lost_to[0]) == approx((0, (1 - tip.rho[0]) / 2))
    assert (root.lost_from[0], root.lost_to[0]) == approx((root.rho[0] / 2, 0.5))
    assert tip.rho < root.rho < 1


@pytest.mark.parametrize("name", SLENDER)
def test_effective_area_and_shift_are_those_of_the_drawn_section(name):
    section = SLENDER[name]()
    effective, left = effective_properties(section, 355), what_is_left(compression_drawing(section, 355))
    assert effective.A < 0.9 * section.A
    assert (effective.A, effective.e_y, effective.e_z) == approx((left.area, *left.centroid.coords[0]), abs=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("name", SLENDER)
def test_effective_inertia_is_that_of_the_drawn_section(name, sign):
    layout = plate_layout(SLENDER[name]())
    bent = bent_section(layout, epsilon(355), "y", sign)
    left = what_is_left(girder_drawings(layout, bent, sign, 100, 1.0)[0])
    assert (bent.A[0], bent.shift[0], bent.I[0]) == approx(
        (left.area, left.centroid.y, second_moment(left)), abs=1e-3, rel=1e-6
    )


def test_the_drawing_shows_shear_lag_and_the_stress_across_the_flange():
    layout = plate_layout(girders.section(3))
    zones = zones_of(girder_on(0, 20e3, (0, 10e3, 20e3)), np.array([10e3]))
    bent = bent_section(layout, epsilon(355), "y", -1, Lag(zones, "elastic-plastic"))
    section, stress = girder_drawings(layout, bent, -1, 1000, 0.444)
    assert what_is_left(section).area == approx(bent.A[0], rel=0.002)
    points = stress.traces[0].points
    assert (points[0], points[-1]) == (approx((0, 1)), approx((1000, 1.25 * 0.244)))


def test_a_tube_bent_about_z_is_the_turned_tube_bent_about_y():
    walls = [Plate("flange", 0, z, 400, 3) for z in (-98.5, 98.5)] + [
        Plate("web", y, 0, 3, 194) for y in (-198.5, 198.5)
    ]
    upright, flat = (effective_properties(s, 355) for s in (SLENDER["tube"](), plated(walls)))
    assert (flat.modulus("z", 1), flat.modulus("y", -1), flat.A) == approx(
        (upright.modulus("y", 1), upright.modulus("z", -1), upright.A)
    )


def test_a_channel_loses_its_web_or_its_toes_about_the_minor_axis():
    section = SLENDER["channel"]()
    effective = effective_properties(section, 355)
    assert effective.modulus("z", 1) < effective.modulus("z", -1) < section.Wel_z


def test_both_legs_of_an_angle_take_the_slenderness_of_the_longer():
    section = angle(180, 120, 6)
    slenderness = 30 / (28.4 * epsilon(355) * 0.43**0.5)
    rho = (slenderness - 0.188) / slenderness**2
    effective = effective_properties(section, 355)
    assert (effective.A, effective.W_ratio) == approx((section.A - (1 - rho) * 300 * 6, rho**2))
    assert effective.modulus("y", 1) == approx(rho**2 * section.Wel_y)


def test_a_compact_section_keeps_everything_and_a_round_tube_is_not_covered():
    section = get_section("HEB 300")
    effective = effective_properties(section, 355)
    assert (effective.A, effective.modulus("y", 1), effective.modulus("z", -1)) == (
        section.A,
        section.Wel_y,
        section.Wel_z,
    )
    assert compression_drawing(section, 355) is None
    assert effective_properties(chs(500, 3), 355) is None


def test_thinner_plates_never_raise_the_share_that_is_effective():
    rng = np.random.default_rng(7)
    for h, b, tw, tf in rng.uniform((400, 200, 4, 8), (2000, 700, 14, 25), (30, 4)).round().tolist():
        thick, thin = (effective_properties(i_section(h, b, k * tw, k * tf), 355) for k in (1.0, 0.8))
        assert thin.A / thin.section.A <= thick.A / thick.section.A <= 1
        assert thin.modulus("y", 1) / thin.section.Wel_y <= thick.modulus("y", 1) / thick.section.Wel_y <= 1
        assert (thin.modulus("y", 1), thin.modulus("z", 1)) == approx((thin.modulus("y", -1), thin.modulus("z", -1)))


def test_a_plate_halfway_up_a_web_is_not_taken_as_a_flange():
    assert plate_layout(plated([*girders.plates(3), Plate("flange", 942.5, 500, 100, 10)])) is None
