"""The kinds of docs/joint-kinds.md: seeded joints against resistances in closed form, and their conditions of use."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.core.questions import Code
from checks.joints import (
    BUTT,
    Anchors,
    Bolt,
    Footing,
    GussetJoint,
    LapBolts,
    Profile,
    Steel,
    Support,
    TubeFlangeJoint,
    Weld,
    check_joint,
)
from checks.sections import chs, rhs
from tests.checks.joints import more_examples as made
from tests.checks.joints.examples import S235, S355, forces, profile
from tests.checks.joints.more_examples import DETAILS

AS = {12: 84.3, 16: 157, 20: 245, 24: 353}
NO_OTHERS = {"beside_pull": 0.0, "beside_push": 0.0, "across_pull": 0.0}


def bolt_shear(d, grade="8.8"):
    return 0.6 * {"8.8": 800, "4.6": 400}[grade] * AS[d] / 1.25


def pushed_base(rng):
    t, fck = rng.uniform(12, 20), rng.uniform(16, 25)
    fjd = 2 / 3 * 2 * fck / 1.5
    c = t * math.sqrt(235 / (3 * fjd))
    area = 2 * (300 + 2 * c) * (19 + 2 * c) + (300 - 38 - 2 * c) * (11 + 2 * c)
    return made.base("HEB 300", 450, t, (0,), (-70, 70), footing=Footing(fck, (900, 900, 900))), {"N": -fjd * area}


def bent_base(rng):
    z = rng.uniform(150, 170)
    return made.base(t=35, levels=(-z, z), lines=(-80, 80)), {"My": 2 * 0.9 * 400 * 353 / 1.25 * (z + 92.5)}


def lifted_base(rng):
    hef = rng.uniform(100, 140)
    anchors = Anchors(Bolt(24, "8.8"), (0,), (-60, 60), hef, 80)
    cone = 8.9 * 4 * hef**1.5 * (3 * hef + 120) / (3 * hef) / 1.5
    return made.base(anchors=anchors), {"N": cone}


def flat_on_gusset(rng):
    d, p = int(rng.choice([12, 16])), rng.uniform(65, 80)
    lap = LapBolts(Bolt(d, "8.8"), (70, 70 + p, 70 + 2 * p))
    return GussetJoint(profile("FL 100x12"), made.gusset_plate(), 20, lap), {"N": 3 * bolt_shear(d)}


def double_cleats(rng):
    p, z = rng.uniform(62, 70), rng.uniform(50, 55)
    levels = tuple(p * (row - 2.5) for row in range(6))
    joint = made.web_cleats(bolt=Bolt(16, "4.6"), levels=levels, support_levels=levels, lines=(z,))
    beam_side = 2 / math.hypot(1 / 6, 6 * z / (42 * p))
    return joint, {"Vz": -min(beam_side, 0.8 * 12) * bolt_shear(16, "4.6")}


def pulled_splice(rng):
    d, joint = int(rng.choice([12, 16])), made.beam_splice()
    joint = replace(joint, flanges=replace(joint.flanges, bolt=Bolt(d, "4.6")))
    return joint, {"N": 2 * 6 * bolt_shear(d, "4.6") / (1 - 8.5 * 428 / joint.beam.section.A)}


def welded_beam(rng):
    beam = profile(str(rng.choice(["IPE 270", "IPE 300", "IPE 330"])), S235).section
    panel = 0.9 * 235 * (7808 - 2 * 200 * 15 + 45 * 15) / math.sqrt(3)
    return made.welded(beam=beam.name, throat=8), {"My": -panel * (beam.h - beam.tf)}


def round_y_joint(rng):
    d0, t0, beta, degrees = rng.uniform(150, 250), rng.uniform(6, 9), rng.uniform(0.4, 0.7), rng.uniform(35, 90)
    joint = made.lattice("CHS 168.3x8", "CHS 88.9x5", degrees)
    joint = replace(joint, chord=Profile(chs(d0, t0), S355), brace=Profile(chs(beta * d0, 5), S355))
    return joint, {"N": -355 * t0**2 * (d0 / 2 / t0) ** 0.2 * (2.8 + 14.2 * beta**2) / math.sin(math.radians(degrees))}


def square_t_joint(rng):
    b = rng.uniform(80, 150)
    joint = replace(made.lattice("SHS 200x200x10", "SHS 100x100x5"), brace=Profile(rhs(b, b, 6), S355))
    return joint, {"N": 355 * 100 * (2 * b / 200 + 4 * math.sqrt(1 - b / 200)) / (1 - b / 200)}


def thin_ring(rng):
    t, e1 = rng.uniform(10, 14), rng.uniform(35, 50)
    k1 = math.log((273 / 2 + e1) / (263 / 2))
    f3 = (k1 + 2 + math.sqrt((k1 + 2) ** 2 - 4 * k1)) / (2 * k1)
    joint = TubeFlangeJoint(profile("CHS 273x10"), t, S235, BUTT, Bolt(24, "8.8"), 10, e1, 45)
    return joint, {"N": math.pi * f3 * t**2 * 235 / 2}


def slender_pin(rng):
    d, c = rng.uniform(25, 35), rng.uniform(3, 8)
    bending, shear = 8 * 1.5 * math.pi * d**3 / 32 * 355 / (20 + 4 * c + 30), 2 * 0.6 * math.pi * d**2 / 4 * 510 / 1.25
    return made.pin(d, d + 1, S355, c=c), {"N": 1 / math.hypot(1 / bending, 1 / shear)}


def purlin_bolts(rng):
    joint = replace(made.purlin_cleat(BUTT), t=rng.uniform(18, 22), bolt=Bolt(12, "4.6"))
    return joint, {"Vz": -4 * bolt_shear(12, "4.6")}


@pytest.mark.parametrize(
    "make",
    [
        pushed_base,
        bent_base,
        lifted_base,
        flat_on_gusset,
        double_cleats,
        pulled_splice,
        welded_beam,
        round_y_joint,
        square_t_joint,
        thin_ring,
        slender_pin,
        purlin_bolts,
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_a_joint_passes_at_0_8_of_its_resistance_and_fails_at_1_1(make, seed):
    joint, resistance = make(np.random.default_rng(seed))
    for factor, status in ((0.8, "pass"), (1.1, "fail")):
        outcome = check_joint(
            joint, forces(**{k: factor * v / (1e6 if k[0] == "M" else 1e3) for k, v in resistance.items()})
        )
        assert outcome.status == status, (outcome.reasons, {check.id: check.utilisation for check in outcome.checks})


BASE, ANGLE, GAP = made.base(), DETAILS["gusset, angle"], DETAILS["lattice, gap"]
ON_TUBE = tuple(replace(edge, support=Support(profile("SHS 200x200x8"), "web", True)) for edge in ANGLE.gusset.edges)
NO_SIZE, WIDE_HOLES = replace(BASE, footing=Footing(16)), replace(BASE.anchors, bolt=Bolt(24, "4.6", 32))
K_ON_STRUT = {**NO_OTHERS, "N": -220, "beside_pull": 220e3 * math.sqrt(0.5), "column_N": -350e3}
UNPROVED = {
    "uplift without embedment": (replace(BASE, anchors=replace(BASE.anchors, embedment=None)), {"N": 20}),
    "uplift on plain concrete": (replace(BASE, footing=replace(BASE.footing, reinforced=False)), {"N": 20}),
    "bearing that needs the footing's size": (NO_SIZE, {"N": -1500}),
    "shear in wide holes": (replace(BASE, anchors=WIDE_HOLES), {"N": -50, "Vz": 20}),
    "weak grout": (replace(BASE, grout=60, grout_fck=10), {"N": -50}),
    "welds that need contact": (replace(BASE, contact=None, flange_weld=Weld(3), web_weld=Weld(3)), {"N": -1200}),
    "shared gusset": (replace(ANGLE, gusset=replace(ANGLE.gusset, shared=True)), {"N": 20}),
    "gusset on a tube": (replace(ANGLE, gusset=replace(ANGLE.gusset, edges=ON_TUBE)), {"N": 20}),
    "moment on one bolt": (DETAILS["gusset, flat"], {"My": 0.5}),
    "splice in a free strut": (replace(made.beam_splice(), restrained=False), {"N": -130}),
    "flange in a free strut": (made.ring_flange(), {"N": -300}),
    "steep welded beam": (replace(made.welded(), slope=0.6), {"My": 5}),
    "welded beam at an open column end": (made.welded(top=180), {"My": -5}),
    "weak-axis moment on a welded beam": (made.welded(), {"Mz": 3}),
    "narrow gap": (made.lattice("SHS 200x200x10", "SHS 120x120x6.3", 45, 20), {"N": 20, **NO_OTHERS}),
    "eccentric node": (made.lattice("CHS 168.3x8", "CHS 88.9x5", 45, 150), {"N": 20, **NO_OTHERS}),
    "eccentricity left out of a compressed chord": (made.lattice("CHS 168.3x8", "CHS 88.9x5", 45, 115), K_ON_STRUT),
    "slender chord": (made.lattice("SHS 250x250x6.3", "SHS 100x100x5"), {"N": 20}),
    "neighbour without forces": (GAP, {"N": 20}),
    "chord without forces": (DETAILS["lattice, square T"], {"N": 20, "column_N": None}),
    "moment on a K joint": (GAP, {"N": 20, "My": 5, **NO_OTHERS}),
    "brace at an open end": (replace(DETAILS["lattice, square T"], open_end=50), {"N": 20}),
    "small weld on a brace": (replace(DETAILS["lattice, square T"], weld=Weld(3)), {"N": 200}),
    "lugs on unchecked parts": (made.pin(roots_checked=False), {"N": 20}),
    "moment across a pin": (made.pin(), {"Mz": 1}),
}


@pytest.mark.parametrize("case", UNPROVED)
def test_nothing_passes_outside_its_conditions(case):
    joint, load = UNPROVED[case]
    outcome = check_joint(joint, forces(**load))
    assert outcome.status == "partial", {check.id: check.utilisation for check in outcome.checks}


@pytest.mark.parametrize("name", ["cover splice", "web cleats", "pin"])
def test_a_negative_gap_is_refused(name):
    outcome = check_joint(replace(DETAILS[name], gap=-5), forces(N=1))
    assert [point.code for point in outcome.open_points] == [Code.BAD_VALUE]


def test_a_pushed_base_needs_no_data_on_its_anchors():
    joint = replace(NO_SIZE, anchors=replace(WIDE_HOLES, embedment=None))
    assert check_joint(joint, forces(N=-300, Vz=40, My=5, Mz=3)).status == "pass"


def test_a_flange_that_needs_stiffeners_fails_at_any_load():
    assert check_joint(made.welded("HEA 240", "HEB 240", Steel(355, 490, 0.9), 12), forces(My=1)).status == "fail"


def test_a_splice_in_a_strut_takes_the_least_forces():
    outcome = check_joint(made.beam_splice(), forces(N=-300))
    assert made.shown(outcome)["My,Ed"] == pytest.approx(0.25 * 1471e3 * 275, rel=0.002)


def test_a_compressed_chord_passes_once_its_forces_hold_the_eccentricity():
    joint, load = UNPROVED["eccentricity left out of a compressed chord"]
    assert check_joint(joint, forces(**load, column_My=5.7e6)).status == "pass"


def test_a_splice_is_as_weak_as_its_lighter_member_from_either_side():
    light, heavy = made.beam_splice(Bolt(20, "10.9")), profile("UB 457x191x98")
    light = replace(light, flanges=replace(light.flanges, t=25))
    seen = (light, replace(light, far=heavy), replace(light, beam=heavy, far=light.beam))
    used = [check_joint(joint, forces(N=1000))["axial"].utilisation for joint in seen]
    assert used == pytest.approx([used[0]] * 3)


def test_each_of_two_merged_gussets_has_half_of_the_support():
    merged = replace(ANGLE, gusset=replace(ANGLE.gusset, overlaps=1))
    alone, both = (check_joint(joint, forces(N=20))["support_axial"].utilisation for joint in (ANGLE, merged))
    assert both == pytest.approx(2 * alone)


def test_grout_weakens_the_edge_of_the_concrete():
    joint = replace(BASE, footing=Footing(16, (600, 600, 1000), True))
    bare, bedded = (check_joint(replace(joint, grout=t), forces(Vz=10))["anchorage"].utilisation for t in (0, 30))
    assert bedded > 1.1 * bare


def test_braces_resist_most_where_they_balance():
    joint, normal = DETAILS["lattice, round K"], 200e3 * math.sqrt(0.5)
    found = [
        check_joint(joint, forces(N=-200, **NO_OTHERS | other))["axial"].resistance
        for other in ({"beside_pull": normal}, {"beside_pull": normal / 2}, {}, {"across_pull": -normal})
    ]
    assert found == sorted(found, reverse=True)
    assert [R / found[0] for R in found[2:]] == pytest.approx([311 / 399, 261 / 399], rel=0.005)
