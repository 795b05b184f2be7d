"""Column bases and anchors: JRC workshop slides, SCI P358 and P398, and a Hilti report, all seen second-hand.

The base with a moment is Wald's, worked out again by Table 6.7 and with kj limited to 3.
"""

from dataclasses import replace

from checks.annex import load_annex
from checks.en1993_1_8 import bases
from checks.joints import Anchors, Bolt, Footing, JointPlate, Profile, Steel, Weld, check_joint
from checks.sections import chs
from tests.checks.joints.examples import S275, S355, forces, profile
from tests.checks.joints.more_examples import base, shown


def test_pinned_base(compare):
    joint = base(side=340, t=18, levels=(0,), lines=(-60, 60), footing=Footing(12, (850, 850, 900)))
    outcome = check_joint(joint, forces(N=-800))
    ours, source = shown(outcome), "Wald, Bolts, welds, column base (JRC workshop, 2014)"
    compare(source, "simple base", "fjd", ours["fjd"], 13.3, "MPa")
    compare(source, "simple base", "c", ours["c"], 43.7, "mm")
    compare(source, "simple base", "Aeff", 2 * ours["Af"] + ours["Aw"], 66722, "mm²")
    compare(source, "simple base", "Nj,Rd", 800 / outcome["concrete_bearing"].utilisation, 887, "kN")
    assert outcome.status == "pass"


def test_moment_base(compare):
    ours = shown(check_joint(base(), forces(N=-500, My=60)))
    ours["F2,vb,Rd"] = bases.anchor_shear(235, 360, 353, 1.25)
    ours |= {step.symbol: step.value for step in check_joint(base()).properties.steps}
    for symbol, value, unit in (
        ("FT", 54455, "N"),
        ("FC", 554460, "N"),
        ("FC,Rd", 816150, "N"),
        ("F2,vb,Rd", 37565, "N"),
    ):
        compare("Table 6.7", "HEB 200", symbol, ours[symbol], value, unit, rel=0.002, kind="regression")
    compare("Wald, Bolts, welds, column base (JRC workshop, 2014)", "moment base", "leff", ours["leff"], 210, "mm")


def test_base_under_uplift(compare):
    joint = replace(
        base(),
        column=profile("HEB 240", S275),
        plate=JointPlate(220, -220, 400, 15, S275),
        flange_weld=Weld(8.4853),
        anchors=Anchors(Bolt(20, "8.8"), (-180, 180), (-80, 80)),
        footing=Footing(25, (880, 800, 900), alpha_cc=0.85),
    )
    outcome = check_joint(joint, forces(N=50, My=25), load_annex(gamma_M0=1.05))
    ours, source = shown(outcome), "A hand calculation in an open-source test suite"
    for symbol, value in {"Fplate,Rd": 116.92, "FC,Rd": 468.73, "FT": 104.89, "FC": 54.889}.items():
        compare(source, "HEB 240", symbol, ours[symbol] / 1e3, value, "kN", rel=0.002, kind="program")
    assert outcome.status == "partial"  # the anchors' embedment is not known


def test_bearing_in_the_sci_guides(compare):
    footing, plate = Footing(30, (600, 600, 900), alpha_cc=0.85), JointPlate(200, -200, 400, 20, Steel(265, 410, 0.85))
    joint = base(levels=(-150, 150), lines=(-150, 150), plate=plate, footing=footing)
    outcome = check_joint(replace(joint, column=Profile(chs(273, 5), S355)))
    compare("SCI P358", "Example 4, CHS 273", "Nj,Rd", outcome.facts["Nj_c_Rd_kN"], 1376, "kN")
    compare("SCI P398", "Example E.1", "c", bases.bearing_width(50, 255, 17, 1.0), 112, "mm")


def test_concrete_round_headed_anchors(compare):
    source, far = "Hilti PROFIS Engineering report to EN 1992-4", 1e6
    cone = bases.cone(20, 120, (0, 125), (200, 500), (0, 200), (far, 150))
    edge = bases.edge_failure(20, 120, 16, 175, 150, (0, 125), (200, 500))
    compare(source, "four M16", "N0Rk,c", cone.inputs["N0"] / 1e3, 52.321, "kN")
    compare(source, "four M16", "Ac,N", cone.inputs["Ac_N"], 257050, "mm²")
    compare(source, "four M16", "pry-out", 2 * cone / 1.5e3, 131.447, "kN")
    compare(source, "four M16", "V0Rk,c", edge.inputs["V0"] / 1e3, 24.305, "kN")
    compare(source, "four M16", "edge, with the maker's 0.903 for grout", 0.903 * edge / 1.5e3, 15.244, "kN")
