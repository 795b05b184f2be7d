"""What the grade of a bolt does to a joint, worked by hand from EN 1993-1-8 Tables 3.1 and 3.4."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from checks.annex import load_annex
from checks.joints import Bolt, BoltRows, JointPlate, ShearEndPlateJoint, Support, Weld, check_joint
from tests.checks.joints.examples import S355, forces, profile

UNEQUAL = load_annex(gamma_M0=1.05, gamma_M1=1.1, gamma_M2=1.3)


def one_bolt(bolt, check):
    """The resistance of one of six M20 in a 10 mm plate, so far apart that no distance limits their bearing."""
    support = Support(profile("HEM 300"), "flange", upright=True)
    rows = BoltRows(bolt, (100, 0, -100), 140)
    joint = ShearEndPlateJoint(profile("IPE 500"), JointPlate(180, -180, 280, 10, S355), Weld(6), rows, support)
    return 60e3 / 6 / check_joint(joint, forces(Vz=60), UNEQUAL)[check].utilisation


@pytest.mark.parametrize(
    ("grade", "fub", "alpha_v"),
    [
        ("4.6", 400, 0.6),
        ("4.8", 400, 0.5),
        ("5.6", 500, 0.6),
        ("5.8", 500, 0.5),
        ("6.8", 600, 0.5),
        ("8.8", 800, 0.6),
        ("10.9", 1000, 0.5),
    ],
)
def test_shear_through_the_thread_and_through_the_shank(grade, fub, alpha_v):
    """The joint keeps a fifth of the shear resistance in hand for the tension that its rotation causes."""
    bolt = Bolt(20, grade)
    assert one_bolt(bolt, "bolt_shear") == approx(0.8 * alpha_v * fub * 245 / 1.3)
    shank = replace(bolt, thread_in_shear_plane=False)
    assert one_bolt(shank, "bolt_shear") == approx(0.8 * 0.6 * fub * math.pi * 100 / 1.3)


@pytest.mark.parametrize(("grade", "alpha_b"), [("4.6", 400 / 510), ("5.6", 500 / 510), ("8.8", 1)])
def test_a_bolt_that_is_weaker_than_the_plate_limits_the_bearing(grade, alpha_b):
    assert one_bolt(Bolt(20, grade), "bearing") == approx(2.5 * alpha_b * 510 * 20 * 10 / 1.3)
