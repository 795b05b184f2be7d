"""Steel Buildings in Europe, Multi-Storey Buildings, Part 5: Joint Design. Some values were seen second-hand."""

import math
from dataclasses import replace

from checks.en1993_1_8 import bolts
from checks.joints import Options, Steel, check_joint
from checks.joints.check import joint_model
from tests.checks.joints.examples import EN, fin_plate, forces, partial_depth_plate

SOURCE = "Steel Buildings in Europe, Part 5"


def resistances(outcome):
    return {component.name: component.resistance / 1e3 for component in outcome.properties.components}


def test_fin_plate(compare):
    outcome = check_joint(fin_plate(), forces(Vz=-350))
    ours = resistances(outcome) | {s.name: s.value / 1e3 for c in outcome.checks for s in c.steps() if s.unit == "N"}
    for name, published in {
        "bolts in shear": 584,
        "fin plate in bearing, one bolt": 89,
        "Fb,2,Rd (fin plate in bearing)": 114,
        "fin plate in bearing": 605,
        "beam web in bearing": 624,
        "Vg,Rd (fin plate in shear)": 450,
        "Vn,Rd (fin plate in shear)": 497,
        "fin plate in block tearing": 483,
        "Vg,Rd (beam web in shear)": 953,
        "Vn,Rd (beam web in shear)": 995,
        "beam web in block tearing": 507,
    }.items():
        compare(SOURCE, "3.4, fin plate", name, ours[name], published, "kN")
    compare(SOURCE, "3.4, fin plate", "I of the bolts", joint_model(fin_plate(), EN, Options()).bolts.Ip, 107e3, "mm²")
    compare(SOURCE, "3.4, fin plate", "Vj,Rd", outcome.facts["Vj_Rd_kN"], 450, "kN")
    assert outcome.status == "pass"


def test_partial_depth_end_plate(compare):
    outcome = check_joint(partial_depth_plate(), forces(Vz=-550))
    ours = resistances(outcome)
    for name, published in {
        "beam web in shear": 614,
        "one bolt in shear": 94,
        "end plate in bearing, one bolt": 107,
        "bolts in shear": 902,
        "end plate in block tearing": 1182,
    }.items():
        compare(SOURCE, "2.4, partial-depth end plate", name, ours[name], published, "kN")
    alpha, k1 = bolts.bearing_alpha(math.inf, 70, 22, 800, 430), bolts.bearing_k1(30, 140, 22)
    inner = bolts.bearing_resistance(k1, alpha, 430, 20, 12, 1.25)
    compare(SOURCE, "2.4, partial-depth end plate", "an inner bolt in bearing", inner / 1e3, 142, "kN")
    assert outcome.status == "pass"


def test_partial_depth_end_plate_in_tension(compare):
    """The guide's tying check is the check in tension with fu/1.1 in the place of fy."""
    joint, steel = partial_depth_plate(), Steel(430 / 1.1, 430, 0.85)
    joint = replace(joint, plate=replace(joint.plate, steel=steel), beam=replace(joint.beam, steel=steel))
    check = check_joint(joint, forces(N=275), options=Options(mode_1_method=2))["axial"]
    web = next(step.value for step in check.steps() if step.symbol.startswith("Fwb"))
    compare(SOURCE, "2.4, partial-depth end plate", "tying, plate in mode 1", check.resistance / 1e3, 493, "kN")
    compare(SOURCE, "2.4, partial-depth end plate", "tying, beam web", web / 1e3, 1513, "kN")
