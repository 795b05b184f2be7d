"""Bergen footbridge calculations (student work), appendices E.1 to E.7. "corrected" values are free of their slips."""

import math
from dataclasses import replace

import numpy as np
import pytest

from checks.annex import load_annex
from checks.core.sheet import at
from checks.en1993_1_8 import bolts, welds
from checks.joints import Bolt, FinPlateJoint, JointPlate, Steel, Support, Weld, check_joint
from checks.joints.batch import Batch
from checks.joints.check import joint_model
from checks.joints.inputs import Options
from tests.checks.joints.examples import M20, bolted_strut, forces, notched_beam, profile, welded_strut

SOURCE = "Bergen footbridge calculations"
ANNEX = load_annex(gamma_M0=1.1, gamma_M1=1.1, gamma_M2=1.25, gamma_M5=1.1)
STEEL = Steel(355, 490, 0.9)


def resistances(outcome):
    return {c.name: c.resistance / (1e3 if c.unit == "N" else 1e6) for c in outcome.properties.components}


def test_e1_tube_welded_to_a_flange(compare):
    """The appendix takes hz on the chord, and so prints 77.53 kNm for brace failure."""
    outcome = check_joint(welded_strut(STEEL), forces(N=-107.04, My=7.78), ANNEX)
    ours = resistances(outcome)
    for name, value, unit, kind in (
        ("chord web yielding, axial", 1224.41, "kN", "published"),
        ("brace failure, axial", 695.35, "kN", "published"),
        ("chord web yielding, moment", 60.28, "kNm", "published"),
        ("brace failure, moment", 36.233, "kNm", "corrected"),
    ):
        compare(SOURCE, "E.1", name, ours[name], value, unit, rel=0.001, kind=kind)
    steps = {step.symbol: step.value for step in outcome["moment_in_plane"].steps()}
    for symbol, value, kind in (("bw", 328.6, "published"), ("peff", 171, "published"), ("hz", 104.22, "corrected")):
        compare(SOURCE, "E.1", symbol, steps[symbol], value, "mm", rel=0.001, kind=kind)
    compare(SOURCE, "E.1", "N and M", outcome["moment_axial"].utilisation, 0.369, rel=0.002, kind="regression")
    assert outcome.status == "pass"


def test_e2_weld_group(compare):
    """With the components normal to the flange and along it that the appendix arrives at."""
    model = joint_model(welded_strut(STEEL), ANNEX, Options())
    normal, along = 94.64, 56.88
    cos, sin = math.cos(math.radians(30)), math.sin(math.radians(30))
    loads = forces(N=normal * cos + along * sin, Vz=along * cos - normal * sin, My=7.78)
    transverse, side = model.weld_group(Batch([loads]), 6)
    compare(SOURCE, "E.2", "stress in a transverse weld", at(transverse.demand, 0), 121.16, "MPa", rel=0.002)
    compare(SOURCE, "E.2", "stress in a side weld", at(side.demand, 0), 131.97, "MPa", rel=0.002, kind="corrected")
    compare(SOURCE, "E.2", "weld strength", side.resistance, 435.56, "MPa", rel=0.001)
    simplified = welds.shear_strength(490, 0.9, 1.25)
    throat = welds.full_strength_throat(6.3, 355, 1.1, simplified, 1)
    compare(SOURCE, "E.2", "full-strength throat", throat, 8.085, "mm", rel=0.001, kind="corrected")


def test_e3_skew_fillets_under_axial_force(compare):
    limit, theta = welds.strength(490, 0.9, 1.25), math.radians(60)
    across, side = 120 + 6, 120 / math.sin(theta) + 6
    total = 0.0
    for name, length, stress, published in (
        ("acute weld", across, welds.throat_stress(1, 0, 6, theta), 208.25),
        ("obtuse weld", across, welds.throat_stress(1, 0, 6, math.pi - theta), 268.86),
        ("one side weld", side, welds.throat_stress(math.sin(theta), math.cos(theta), 6), 251.9),
    ):
        compare(SOURCE, "E.3", name, length * limit / stress / 1e3, published, "kN", rel=0.001)
        total += length * limit / stress * (2 if "side" in name else 1)
    compare(SOURCE, "E.3", "all four welds", total / 1e3, 980.84, "kN", rel=0.001, kind="corrected")
    simplified = welds.shear_strength(490, 0.9, 1.25) * 6 * 2 * (across + side)
    compare(SOURCE, "E.3", "simplified method", simplified / 1e3, 816.5, "kN", rel=0.001)


@pytest.mark.parametrize(("chord", "bearing", "punching"), [("HEB 240", 151.45, 399.01), ("HEB 200", 133.64, 352.07)])
def test_e4_bolted_strut_head(compare, chord, bearing, punching):
    """The appendix counts two friction surfaces, and takes dm = 31.8 mm where 31.5 mm is used here."""
    joint = bolted_strut(STEEL, Bolt(20, "8.8", category="B", slip_factor=0.5))
    column = replace(joint.column, profile=profile(chord, STEEL))
    joint = replace(joint, end=replace(joint.end, slope=0.0), column=column, bolts=replace(joint.bolts, gauge=100))
    outcome = check_joint(joint, forces(Vz=[51.89, 34.15], My=[7.78, 5], service=np.array([False, True])), ANNEX)
    case, ours = f"E.4, {chord}", resistances(outcome)
    compare(SOURCE, case, "Fv,Rd", ours["one bolt in shear"], 94.1, "kN", rel=0.001)
    compare(SOURCE, case, "Ft,Rd", ours["one bolt in tension"], 141.12, "kN", rel=0.001)
    compare(SOURCE, case, "Bp,Rd", ours["one bolt in punching"], punching, "kN", kind="corrected")
    compare(SOURCE, case, "shear utilisation", outcome["bolt_shear"].utilisation, 0.138, rel=0.002)
    compare(SOURCE, case, "Fp,C", bolts.preload(800, 245) / 1e3, 137.2, "kN", rel=0.001)
    preloaded = replace(joint, bolts=replace(joint.bolts, bolt=replace(joint.bolts.bolt, category="C")))
    Fs_Rd = check_joint(preloaded, forces(Vz=51.89), ANNEX)["slip"].resistance
    compare(SOURCE, case, "Fs,Rd", Fs_Rd / 1e3, 54.88, "kN", rel=0.001, kind="corrected")
    compare(SOURCE, case, "Fs,Rd,ser", outcome["slip"].resistance / 1e3, 62.364, "kN", rel=0.001, kind="corrected")
    compare(SOURCE, case, "slip utilisation", outcome["slip"].utilisation, 0.1369, rel=0.001, kind="corrected")
    # The appendix puts the plate's end distance together with the flange's thickness.
    alpha, k1 = bolts.bearing_alpha(30, 140, 22, 800, 490), bolts.bearing_k1(50, 100, 22)
    Fb_Rd = bolts.bearing_resistance(k1, alpha, 490, 20, column.profile.section.tf, 1.25)
    compare(SOURCE, case, "Fb,Rd", Fb_Rd / 1e3, bearing, "kN", rel=0.001)


def test_e6_fin_plate(compare):
    support = Support(profile("HEB 240", STEEL), "web", upright=False)
    plate = JointPlate(60, -60, 120, 10, STEEL)
    joint = FinPlateJoint(profile("HEA 240", STEEL), plate, Weld(4), M20, (30, -30), (90,), 60, support)
    outcome = check_joint(joint, forces(Vz=-20.33), ANNEX)
    ours = resistances(outcome)
    compare(SOURCE, "E.6", "Fv,Rd", ours["one bolt in shear"], 94.08, "kN", rel=0.001)
    compare(SOURCE, "E.6", "Fb,Rd of the plate", ours["fin plate in bearing, one bolt"], 75.48, "kN", rel=0.001)
    compare(SOURCE, "E.6", "block tearing", ours["fin plate in block tearing"], 143, "kN", kind="regression")
    # The appendix gives the web the plate's end distance, which leaves it 7.5/10 of the plate's resistance.
    compare(SOURCE, "E.6", "V_Rd in bearing", 0.75 * ours["fin plate in bearing"], 35.8, "kN", rel=0.001)
    assert outcome.status == "pass"


@pytest.mark.parametrize(
    ("side", "V", "M", "status"), [("left", 11.82, 2.37, "partial"), ("right", 24.14, 4.09, "fail")]
)
def test_e7_notched_beam(compare, side, V, M, status):
    """The appendix never checks the 5 mm plate in bending. Under the larger of its moments the plate fails."""
    outcome = check_joint(notched_beam(), forces(Vz=-V, My=-M), ANNEX)
    case, ours = f"E.7, {side}", resistances(outcome)
    compare(SOURCE, case, "Ft,Rd", ours["one bolt in tension"], 90.43, "kN", rel=0.001)
    compare(SOURCE, case, "Fv,Rd", ours["one bolt in shear"], 60.288, "kN", rel=0.001)
    compare(SOURCE, case, "Fb,Rd", ours["end plate in bearing, one bolt"], 58.1, "kN", rel=0.001, kind="corrected")
    compare(SOURCE, case, "Vpl,Rd at the notch", ours["notched section in shear"], 178.035, "kN", rel=0.001)
    # The appendix bends the notched section plastically, where it is kept elastic here.
    compare(SOURCE, case, "V_Rd at the notch", ours["notched section"], 163.7, "kN", kind="upper bound")
    assert outcome.status == status
    assert len(outcome.contradictions) == 1
