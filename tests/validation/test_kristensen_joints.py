"""Kristensen (2010), MSc thesis, University of Stavanger: four end-plate joints between HEB 200 sections.

The thesis takes every partial factor as 1. Its flush sheets put the gauge for the pitch in the lever arm, and read α
from the chart too high for the stiffened column; "corrected" values are recomputed without these slips.
"""

import math
from dataclasses import replace

import pytest

from checks.en1993_1_8 import t_stub
from checks.joints import Options, check_joint
from checks.research import out_of_plane
from tests.checks.joints.examples import EN, UNFACTORED, forces, kristensen

SOURCE = "Kristensen (2010)"
JOINTS = {
    "flush, stiffened": kristensen(False, True),
    "flush, unstiffened": kristensen(False, False),
    "extended, stiffened": kristensen(True, True),
    "extended, unstiffened": kristensen(True, False),
}
QUADRATIC = Options(biaxial="quadratic")
each_joint = pytest.mark.parametrize(("index", "case"), list(enumerate(JOINTS)))

# In kN or kNm, for the four joints in turn
COMPONENTS = {
    "one bolt in tension": (176.4,) * 4,
    "one bolt in shear": (117.6,) * 4,
    "end plate in bearing, one bolt": (255, 255, 98.21, 98.21),
    "end plate in bending, row 1": (202.35, 202.35, 101.43, 101.43),
    "end plate in bending, bolt line": (180.74, 180.74, 120.45, 120.45),
    "column flange in bending, row 1": (None, 294.57, None, 249.63),
    "column flange in bending, bolt line": (276.2, 276.2, 311.46, 311.46),
    "column web in compression": (None, 492.53, None, 492.53),
    "column web in tension, row 1": (None, 493.48, None, 546.58),
    "beam flange in compression": (1232.91,) * 4,
    "beam web in tension, row 1": (919.68, 919.68, None, None),
    "beam flanges in compression, weak axis": (1065,) * 4,
    "column flange in torsion": (None, 11.01, None, 12.67),
}
FACTORED = {
    "column web panel in shear": ((None, 458.02, None, 458.02), "kN"),
    "end plate in bending, row 1": ((186.23, 186.23, 101.43, 101.43), "kN"),
    "end plate in bending, rows 1-2": ((None, 264.6, None, None), "kN"),
    "column flange in bending, row 1": ((262.11, 255.42, 235.57, 223.53), "kN"),
    "column flange in bending, rows 1-2": ((None, 456.34, None, None), "kN"),
    "column flange in bending, bolt line": ((238.85, 238.85, 278.89, 278.89), "kN"),
    "k1": ((6.8621, 6.8621, 4.1474, 4.1474), "mm"),
    "k2": ((None, 9.403, None, 9.403), "mm"),
    "k3,1": ((10.072, 9.4335, 12.523, 11.373), "mm"),
    "k4,1": ((13.832, 12.955, 6.0633, 5.5067), "mm"),
    "k5,1": ((2.0015, 2.0015, 2.0991, 2.0991), "mm"),
}


def components(outcome):
    return {c.name: c.resistance / (1e3 if c.unit == "N" else 1e6) for c in outcome.properties.components}


def at_45_degrees(joint, annex, options):
    """The size of each of two equal moments that use the joint up."""
    return 1 / check_joint(joint, forces(My=-1, Mz=1), annex, options)["moment_biaxial"].utilisation


@each_joint
def test_components(compare, index, case):
    ours = components(check_joint(JOINTS[case], annex=UNFACTORED))
    for name, values in COMPONENTS.items():
        if values[index] is not None:
            compare(SOURCE, case, name, ours[name], values[index], "kNm" if "torsion" in name else "kN", rel=0.006)
    if "unstiffened" not in case:
        name = "column flange in bending, row 1"
        compare(SOURCE, case, name, ours[name], (301.3, 261.7)[index // 2], "kN", rel=0.002, kind="corrected")


@each_joint
def test_moment_resistances(compare, index, case):
    joint, flush = JOINTS[case], "corrected" if index < 2 else "published"
    facts = check_joint(joint, annex=UNFACTORED).facts
    assert facts["biaxial_range"] == "validated"
    Mip = (24.85, 24.85, 23.08, 23.08)[index]
    compare(SOURCE, case, "Mip,Rd in the interaction", facts["Mip_Rd_biaxial_kNm"], Mip, "kNm", rel=0.001, kind=flush)
    compare(SOURCE, case, "Mop,Rd", facts["Mop_Rd_kNm"], (15.97, 11.01, 10.48, 10.48)[index], "kNm", rel=0.001)
    revised = check_joint(joint, annex=UNFACTORED, options=QUADRATIC).facts["Mop_Rd_kNm"]
    compare(SOURCE, case, "Mop,Rd, revised arm", revised, (18.98, 11.01, 12.17, 12.17)[index], "kNm", rel=0.001)
    linear = at_45_degrees(joint, UNFACTORED, Options())
    compare(SOURCE, case, "45°, linear", linear, (9.72, 7.63, 7.21, 7.21)[index], "kNm", rel=0.001, kind=flush)
    quadratic = at_45_degrees(joint, UNFACTORED, QUADRATIC)
    expected = (15.083, 10.065, 10.766, 10.766)[index]
    compare(SOURCE, case, "45°, quadratic", quadratic, expected, "kNm", rel=0.001, kind="regression")


@each_joint
def test_below_the_finite_element_capacities(compare, index, case):
    """The flush, unstiffened model had not failed in plane at 35 kNm; the stiffened ones were not run in plane."""
    for options in (Options(), QUADRATIC):
        facts = check_joint(JOINTS[case], annex=UNFACTORED, options=options).facts
        both = at_45_degrees(JOINTS[case], UNFACTORED, options)
        for name, ours, capacities in (
            (f"Mop,Rd, {options.biaxial}", facts["Mop_Rd_kNm"], (30.89, 17.80, 26.11, 17.94)),
            (f"45°, {options.biaxial}", both, (25.59, 16.09, 20.61, 15.30)),
        ):
            compare(SOURCE, case, name, ours, capacities[index], "kNm", kind="upper bound")
    if index % 2:
        compare(SOURCE, case, "Mj,Rd", facts["Mj_Rd_kNm"], (35.0, 32.8)[index // 2], "kNm", kind="upper bound")


@each_joint
def test_with_recommended_factors(compare, index, case):
    joint = JOINTS[case]
    facts = check_joint(joint, annex=EN).facts
    for name, ours, expected, unit in (
        ("Mj,Rd", facts["Mj_Rd_kNm"], (29.329, 29.329, 23.075, 23.075), "kNm"),
        ("Mop,Rd", facts["Mop_Rd_kNm"], (15.965, 11.008, 10.481, 10.481), "kNm"),
        ("Sj,ini", facts["Sj_ini_kNm_per_rad"], (4255.4, 3777.7, 10079, 8986.6), "kNm/rad"),
    ):
        compare(SOURCE, f"{case}, γM2 = 1.25", name, ours, expected[index], unit, rel=0.003, kind="regression")


@each_joint
def test_components_with_recommended_factors(compare, index, case):
    outcome = check_joint(JOINTS[case], forces(My=-1), EN)
    ours = components(outcome) | {step.symbol: step.value for step in outcome.properties.steps}
    for name, (values, unit) in FACTORED.items():
        if values[index] is not None:
            where = f"{case}, γM2 = 1.25"
            compare(SOURCE, where, name, ours[name], values[index], unit, rel=0.003, kind="regression")


@each_joint
def test_the_first_row_alone(compare, index, case):
    """The thesis leaves out the second row of a flush plate, which the Eurocode counts."""
    steps = check_joint(JOINTS[case], forces(My=-1), UNFACTORED)["moment_in_plane"].steps()
    ours = {step.symbol: step.value for step in steps}
    compare(
        SOURCE, case, "z", ours["h1"], (137.5, 227.5)[index // 2], "mm", kind=("corrected", "published")[index // 2]
    )
    M = ours["Ft1,Rd"] * ours["h1"] / 1e6
    compare(
        SOURCE, case, "Mj,Rd of the first row", M, (27.823, 23.075)[index // 2], "kNm", rel=0.006, kind="regression"
    )


def test_tip_loads_of_10_kN_each_way(compare):
    """On a cantilever of 1 m. The thesis prints 1.01, and takes 10.1 kNm as the column's torque."""
    case = "flush, stiffened"
    outcome = check_joint(JOINTS[case], forces(Vy=10, Vz=-10, My=-10.1, Mz=10.1), UNFACTORED)
    compare(SOURCE, case, "utilisation", outcome["moment_biaxial"].utilisation, 1.039, rel=0.001, kind="corrected")
    at_the_beam_end = check_joint(JOINTS[case], forces(Vy=10, Mz=10), UNFACTORED)
    compare(
        SOURCE, case, "torque on the column", at_the_beam_end.support_torque[0] / 1e6, 11.1, "kNm", kind="corrected"
    )


def test_half_the_pitch_outside_the_validated_range(compare):
    joint = JOINTS["flush, stiffened"]
    facts = check_joint(replace(joint, column=replace(joint.column, top=200)), annex=UNFACTORED).facts
    assert facts["biaxial_range"] == "extrapolated"
    case = "flush, stiffened, half pitch"
    compare(SOURCE, case, "Mop,Rd", facts["Mop_Rd_kNm"], 13.651, "kNm", rel=0.001, kind="regression")
    compare(SOURCE, case, "Mip,Rd", facts["Mip_Rd_biaxial_kNm"], 21.249, "kNm", rel=0.001, kind="regression")


@pytest.mark.parametrize(
    ("case", "m", "e", "m2", "alpha", "kind"),
    [
        ("flush plate", 50.5, 45, 40, 5.7, "published"),
        ("flush, stiffened column", 36.1, 45, 40, 5.934, "corrected"),
        ("extended, stiffened column", 51.1, 30, 35, 5.212, "corrected"),
    ],
)
def test_alpha(compare, case, m, e, m2, alpha, kind):
    compare(SOURCE, case, "α", t_stub.alpha(m, e, m2), alpha, rel=0.006, kind=kind)


@pytest.mark.parametrize(("case", "p1"), [("flush", 90), ("extended", 270)])
def test_weld_spread(compare, case, p1):
    """A spread of 60° to each side, from the bolt to the middle of the flange."""
    expected = 2 * math.tan(math.radians(60)) * abs(92.5 - p1 / 2)
    compare(SOURCE, case, "weld length", out_of_plane.weld_spread(200, 15, p1), expected, "mm", kind="closed form")
