"""Welded joints: the SSAB Domex Tube handbook, and hand calculations from an open-source test suite.

The hand calculations take rectangular tubes with sharp corners, and leave out the moment from a node's eccentricity.
"""

import math
from dataclasses import replace

import pytest

from checks.joints import BUTT, LatticeJoint, Neighbour, Profile, Steel, check_joint
from checks.sections import chs, rhs
from tests.checks.joints.examples import S355, forces
from tests.checks.joints.more_examples import shown, welded

HAND = "Hand calculations in an open-source test suite"


def tube(size, steel=S355):
    if len(size) == 2:
        return Profile(chs(*size), steel)
    h, b, t = size
    return Profile(replace(rhs(h, b, t), A=2 * t * (h + b - 2 * t), forming="hot-finished"), steel)


def node(chord, brace, degrees, N, N0, M0=0.0, gap=None, other=None, crossed=False, steel=S355, **more):
    slope = math.radians(90 - degrees)
    beside = None if gap is None else Neighbour(tube(other or brace, steel), slope, gap, toe_welded=True)
    joint = LatticeJoint(
        tube(brace, steel), tube(chord, steel), BUTT, slope, brace[0] < brace[1], beside=beside, crossed=crossed
    )
    normal = N * 1e3 * math.cos(slope)
    others = {"beside_pull": -normal * bool(beside), "beside_push": 0.0, "across_pull": normal * crossed}
    return check_joint(joint, forces(N=N, column_N=N0 * 1e3, column_My=M0 * 1e6, **others, **more))


CASES = {
    "CHS T": (((168.3, 8), (114.3, 6), 90, -150, -300, 10), {}, {"NY,face": 284.33, "Npunch": 588.78}),
    "CHS Y": (
        ((168.3, 8), (88.9, 5), 60, 120, 200, 2),
        {},
        {
            "NY,face": 284.02,
            "Npunch": 569.69,
            "Mip,face": 19379,
            "Mop,face": 11006,
            "Mip,punch": 15542,
            "Mop,punch": 16700,
        },
    ),
    "CHS X": (((139.7, 5), (76.1, 4), 90, -60, -100), {"crossed": True}, {"NX,face": 78.855, "Npunch": 245.0}),
    "CHS K": (((168.3, 8), (88.9, 5), 45, -200, -400), {"gap": 20}, {"NK,face": 399.42, "Npunch": 781.75}),
    "RHS T": (((200, 200, 10), (120, 120, 6), 90, -250, -0.59836 * 355 * 7.6), {}, {"NY,chord": 298.28}),
    "RHS Y, wide": (
        ((160, 160, 8), (140, 140, 6), 60, -250, -325),
        {},
        {"NY,wall": 991.46, "NY,chord": 685.55, "Nbrace": 942.88, "Npunch": 877.21},
    ),
    "RHS X": (((200, 150, 8), (100, 150, 6), 45, 200, 100), {"crossed": True}, {"NX,shear": 927.54, "Nbrace": 829.28}),
    "RHS K, gap": (
        ((200, 200, 10), (120, 120, 6), 45, -250, -653.553),
        {"gap": 60},
        {"NK,face": 847.78, "NK,brace": 928.68, "NK,punch": 1505.5, "Vpl,Rd": 1242.2 / math.sqrt(2), "N0,Rd": 2666.9},
    ),
    "RHS K, overlap": (
        ((200, 200, 10), (120, 120, 6), 45, -300, -624),
        {"gap": -48 * math.sqrt(2), "other": (120, 120, 8)},
        {"NK,Rd": 798.04},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_hand_calculations(compare, case):
    arguments, more, expected = CASES[case]
    outcome = node(*arguments, **more)
    # The overlap puts the node 49 mm off a compressed chord, whose given forces have no moment.
    assert ["5.1.5" in reason for reason in outcome.reasons] == [True] * (case == "RHS K, overlap")
    for symbol, value in expected.items():
        unit = "Nm" if symbol[0] == "M" else "kN"
        compare(HAND, case, symbol, shown(outcome)[symbol] / 1e3, value, unit, rel=0.002, kind="program")


def test_interaction_on_a_round_chord(compare):
    joint = LatticeJoint(tube((88.9, 5)), tube((168.3, 8)), BUTT, math.radians(30))
    outcome = check_joint(joint, forces(N=120, My=3, Mz=1.5 * math.sin(math.pi / 3), Mx=0.75, column_N=2e5))
    compare(HAND, "CHS Y", "interaction", outcome["moment_axial"].utilisation, 0.59605, rel=0.002, kind="program")


def test_gap_joint_of_s420(compare):
    stress = -1364 * 6144 / 5924  # the handbook's chord has round corners
    ours = shown(node((200, 200, 8), (150, 150, 6), 45, -600, stress, gap=28, steel=Steel(420, 500, 1.0)))
    compare("SSAB Domex Tube handbook", "Example 3.4", "chord face", ours["NK,face"] / 1e3, 807.4, "kN")
    compare("SSAB Domex Tube handbook", "Example 3.4", "punching", ours["NK,punch"] / 1e3, 1566, "kN")


def test_beam_welded_to_a_column(compare):
    outcome = check_joint(welded())
    ours = {component.name: component.resistance / 1e3 for component in outcome.properties.components} | outcome.facts
    for name, value, unit in (
        ("column web panel in shear", 303.2, "kN"),
        ("column web in compression", 318.78, "kN"),
        ("column web in tension", 318.78, "kN"),
        ("column flange in bending", 377.18, "kN"),
        ("Mj_Rd_kNm", 87.715, "kNm"),
        ("Sj_ini_kNm_per_rad", 33325, "kNm/rad"),
    ):
        compare("Welded I sections", "IPE 300 on HEB 200", name, ours[name], value, unit, rel=0.002, kind="regression")
