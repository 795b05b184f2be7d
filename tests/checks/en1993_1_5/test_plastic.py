"""The plastic moduli of 7.1 against a section cut into thin slices, and the class of its webs by hand."""

import numpy as np
import pytest
from pytest import approx

from checks.en1993_1_5.effective_section import Lag, bent_section
from checks.en1993_1_5.elements import plate_layout
from checks.en1993_1_5.plastic import plastic_section, plastic_web_class
from checks.en1993_1_5.shear_lag import Zones
from checks.sections import Plate, get_section, i_section, plated


def sliced(rectangles):
    """Wpl, area and equal-area axis of rectangles given by their centre, depth and area."""
    slices = (np.arange(4000) + 0.5) / 4000 - 0.5
    levels = np.concatenate([z + depth * slices for z, depth, _ in rectangles])
    areas = np.repeat([area / len(slices) for *_, area in rectangles], len(slices))
    axis = np.quantile(levels, 0.5, weights=areas, method="inverted_cdf")
    return areas @ np.abs(levels - axis), areas.sum(), axis


def mid_span(Le):
    return Zones(np.array([Le]), np.array([Le]), np.zeros(1), np.zeros(1, bool))


@pytest.mark.parametrize("thin", [False, True])
@pytest.mark.parametrize("option", ["elastic", "combined"])
@pytest.mark.parametrize("tf", [12, 60], ids=["axis in the web", "axis in the flange"])
def test_flanges_that_shear_lag_narrows_or_thins(tf, option, thin):
    section = i_section(600, 1000, 10, tf, b_bottom=600, tf_bottom=20)
    layout, rectangles = plate_layout(section), []
    for plate in section.plates:
        beta = 1 / (1 + 6.4 * (plate.width / 2 / 2000) ** 2) if plate.role == "flange" else 1
        depth = 0 if thin and beta < 1 else plate.depth * (beta if option == "combined" else 1)
        rectangles.append((plate.z, depth, beta * plate.width * plate.depth))
    bent = bent_section(layout, None, "y", 1, Lag(mid_span(2000.0), option))
    found, (W, A, axis) = (
        plastic_section(layout, bent.chords, **({"thin_flanges": True} if thin else {})),
        sliced(rectangles),
    )
    assert (found.W[0], found.A[0]) == approx((W, A), rel=1e-5)
    assert found.neutral_axis[0] == approx(axis, abs=0.1)
    flanges = (1000 * tf / 1.4, 600 * 20 / 1.144)
    assert (found.Wf[0], found.Af[0]) == approx((min(flanges) * (590 - tf / 2), sum(flanges)))

    I = sum(area * (z - bent.shift[0]) ** 2 + area * depth**2 / 12 for z, depth, area in rectangles)
    reach = max(abs(z - bent.shift[0]) + depth / 2 for z, depth, _ in rectangles if depth < 100)
    if not thin:
        assert bent.W[0] == approx(I / reach)


def test_a_rolled_section_keeps_its_root_radii():
    section = get_section("IPE 400")
    layout = plate_layout(section)
    found = plastic_section(layout, bent_section(layout, None, "y", 1).chords)
    assert (found.W[0], found.A[0]) == approx((section.Wpl_y, section.A))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_class_of_a_web_follows_its_compressed_share(sign):
    """c/(t ε) = 80, so class 1 holds up to α = 0.45 and class 2 up to α = 0.515."""
    layout, alpha = plate_layout(i_section(680, 300, 10, 20)), np.array([0.44, 0.46, 0.51, 0.52])
    assert plastic_web_class(layout, 0.8, sign, sign * (320 - 640 * alpha)).tolist() == [1, 2, 2, 3]


@pytest.mark.parametrize("side", [1, -1])
def test_the_thinner_web_of_a_box_sets_the_class(side):
    flanges = [Plate("flange", 0, z, 500, 20) for z in (-330, 330)]
    box = plated([*flanges, Plate("web", 200 * side, 0, 8, 640), Plate("web", -200 * side, 0, 20, 640)][::side])
    assert plastic_web_class(plate_layout(box), 1.0, 1, np.zeros(1)).tolist() == [2]
