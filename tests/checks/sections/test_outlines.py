"""Rounded outlines against closed forms."""

import math
import random

import pytest
import shapely
from pytest import approx

from checks.sections.geometry import outlines, polygons
from checks.sections.geometry.outlines import Flange

SPANDREL = 1 - math.pi / 4  # between a right-angled corner and its arc of unit radius


def area(corners):
    """Positive if the ring runs anticlockwise."""
    ring = outlines.rounded(corners, 200)
    assert shapely.Polygon(ring).is_valid
    assert ring.min(axis=0) == approx(-ring.max(axis=0))
    return polygons.moments(polygons.edges([ring])).A


@pytest.mark.parametrize("seed", range(5))
def test_each_shape_has_the_area_of_its_plates_and_radii(seed):
    draw = random.Random(seed).uniform
    h, b, tw, tf, r, toe = draw(150, 400), draw(80, 150), draw(4, 8), draw(8, 14), draw(3, 10), draw(0, 4)
    flange, fillet = Flange(b, tf, r=r, r_toe=toe), SPANDREL * (r**2 - toe**2)
    outstand = (b - tw) * tf
    assert area(outlines.i_section(h, tw, flange, flange)) == approx(h * tw + 2 * outstand + 4 * fillet, rel=1e-5)
    assert area(outlines.tee(h, tw, flange, 0.0)) == approx(h * tw + outstand + 2 * fillet, rel=1e-5)
    for shape in (outlines.channel, outlines.zed):
        assert area(shape(h, tw, flange)) == approx(h * tw + 2 * outstand + 2 * fillet, rel=1e-5)
    assert area(outlines.angle(h, b, tf, r, toe)) == approx((h + b - tf) * tf + fillet - SPANDREL * toe**2, rel=1e-5)
    bends = 4 * SPANDREL * ((r + tw) ** 2 - r**2)
    assert area(outlines.lipped_channel(h, b, tw, 30, r)) == approx((h + 2 * b + 60 - 4 * tw) * tw - bends, rel=1e-5)
    tube = outlines.rectangular_tube(h, b, tw, r + tw, r)
    assert sum(map(area, tube)) == approx(2 * (h + b - 2 * tw) * tw - bends, rel=1e-5)


def test_a_radius_that_does_not_fit_is_reduced():
    assert area(outlines.rectangle(100, 40, 35)) == approx(60 * 40 + math.pi * 20**2, rel=1e-5)
