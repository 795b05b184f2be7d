"""Fin plates and end plates that are skewed or sloped, or meet a round tube."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.annex import load_annex
from checks.joints import Options
from checks.joints.kinds.fin_plate import FinPlateModel
from tests.joints.workshop import BUTT, FILLETS, Workshop, X, Y, Z, assert_brackets, check_of, row, says


def fin(shop, skew=0.0, slope=0.0, column="HEB 300", face=150.0):
    """An IPE 360 on three M16, which are 70 mm along the plate from its root."""
    skew, slope = math.radians(skew), math.radians(slope)
    along, side = math.cos(skew) * X + math.sin(skew) * Y, math.cos(skew) * Y - math.sin(skew) * X
    root, rise = face * X, along + math.tan(slope) * Z
    shop.column(column, 1500)
    shop.plate("Fin", root + 60 * along, side, 120, 220, 12)
    for level in (70, 0, -70):
        shop.bolt(root + 70 * along + level * Z, side, 16)
    shop.member("B", "IPE 360", root - 10 * side + 20 * rise, root - 10 * side + 4000 * rise)
    return shop


BOLTS = 0.6 * 800 * 157 / 1.25 / math.hypot(1 / 3, 70 / 140) / 1e3  # kN of shear on the elastic group


@pytest.mark.parametrize(("skew", "slope"), [(25, 0), (0, 25), (-20, 20)])
def test_a_fin_plate_is_measured_and_loaded_in_its_own_plane(tmp_path, skew, slope):
    shop, cos, sin = (
        fin(Workshop(tmp_path, 8), skew, slope),
        math.cos(math.radians(slope)),
        math.sin(math.radians(slope)),
    )
    (found,) = shop.details()
    assert (found.lines, found.levels, found.gap) == ((70,), (70, 0, -70), 20)
    assert np.degrees([found.support.skew, abs(found.support.slope)]) == pytest.approx([abs(skew), slope], abs=0.1)
    up = math.copysign(1, found.support.slope or 1)
    assert_brackets(lambda V: shop.joint(row("B", N=-V * sin, Vz=up * V * cos), project=FILLETS).status, BOLTS)


def test_fillets_end_at_a_skew_of_30_degrees(tmp_path):
    shop = fin(Workshop(tmp_path), 45)
    assert says(shop.joint(row("B", Vz=30), project=FILLETS).reasons, "4.3.2.1")
    assert shop.joint(row("B", Vz=30), project=BUTT).status == "pass"


def test_a_sloping_beam_brings_its_flange_nearer_to_the_bolts(tmp_path):
    (found,) = fin(Workshop(tmp_path), slope=30).details()
    models = (
        FinPlateModel(d, load_annex(), Options())
        for d in (found, replace(found, support=replace(found.support, slope=0)))
    )
    assert [model.web.e_along for model in models] == pytest.approx([180 - 70 * math.sqrt(0.75) - 35, 110], abs=0.1)


def test_a_fin_plate_on_a_round_tube(tmp_path):
    shop = fin(Workshop(tmp_path, 9, True), column="CHS 219.1x5", face=109.55)
    wall = 5 * 355 * 5**2 * (1 + 0.25 * 220 / 219.1) / 1e3  # EN 1993-1-8 Table 7.3
    assert_brackets(lambda N: shop.joint(row("B", N=N), row("C"), project=FILLETS).status, wall)
    half_squashed = row("C", N=-0.5 * 355 * math.pi * 214.1 * 5 / 1e3)
    joint = shop.joint(row("B", N=10), half_squashed, project=FILLETS)
    assert check_of(joint, "support_axial").resistance == pytest.approx(wall * (1 - 0.3 * 0.5 * 1.5) * 1e3, rel=0.005)


def test_a_skew_flexible_end_plate_shears_its_bolts_with_the_axial_force(tmp_path):
    shop, along = Workshop(tmp_path, 6), math.cos(0.4) * X + math.sin(0.4) * Y
    shop.column("HEB 300", 1500)
    shop.plate("Plate", 156 * X, X, 180, 220, 12)
    shop.rows(150, (70, -70), 110, d=16)
    shop.member("B", "IPE 400", 162 * X, 162 * X + 4000 * along)
    bolts = 0.8 * 4 * 0.6 * 800 * 157 / 1.25 / 1e3
    assert_brackets(lambda V: shop.joint(row("B", Vz=V), project=FILLETS).status, bolts)
    pushed = shop.joint(row("B", N=-100), project=FILLETS)
    sheared = shop.joint(row("B", Vz=100 * math.sin(0.4)), project=FILLETS)
    assert check_of(pushed, "bolt_shear").utilisation == pytest.approx(
        check_of(sheared, "bolt_shear").utilisation, rel=0.01
    )


def test_an_end_plate_on_a_round_tube_passes_but_never_fails_on_the_square_inside_it(tmp_path):
    shop = Workshop(tmp_path, 5)
    shop.column("HEB 300", 1500)
    shop.plate("Plate", 160 * X, X, 200, 300, 20)
    shop.rows(150, (110, -110), 100, d=16)
    shop.member("B", "CHS 139.7x8", 170 * X, 3000 * X, Y + Z)
    statuses = [shop.joint(row("B", N=N), row("C"), project=BUTT).status for N in (100, 2000)]
    assert statuses == ["pass", "partial"]


def test_bolts_that_clear_only_the_square_inside_a_round_tube_do_not_pass(tmp_path):
    shop = Workshop(tmp_path, 5)
    shop.column("HEB 300", 1500)
    shop.plate("Plate", 160 * X, X, 300, 360, 20)
    shop.rows(150, (125, -125), 100, d=16)
    shop.member("B", "CHS 273x8", 170 * X, 3000 * X)
    joint = shop.joint(row("B", N=20), row("C"), project=BUTT)
    assert (joint.status, any("clash with the round tube" in text for text in joint.reasons)) == ("partial", True)
