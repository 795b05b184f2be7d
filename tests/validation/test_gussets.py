"""Braces on gussets: Steel Buildings in Europe, a calculation sheet and Dowswell's paper, partly seen second-hand."""

from dataclasses import replace

from checks.joints import GussetJoint, LapBolts, LapWelds, check_joint
from tests.checks.joints.examples import M20, S235, S275, forces, profile
from tests.checks.joints.more_examples import gusset_plate, shown, slotted_tube


def angle(name, steel, rows, line):
    joint = GussetJoint(profile(name, steel), gusset_plate(t=15), 20, LapBolts(M20, rows, (line,)))
    return check_joint(joint, forces(N=50))


def test_angle_bolted_by_its_long_leg(compare):
    steps = angle("L 120x80x12", S275, (70, 150, 230), 0.5)["axial"].steps()
    ours = {step.symbol: step.value for step in steps}
    source = "Steel Buildings in Europe, Multi-Storey Part 4"
    compare(source, "A.6, L 120x80x12", "Anet", ours["Anet"], 2006, "mm²")
    compare(source, "A.6, L 120x80x12", "β3", ours["β"], 0.59)
    compare(source, "A.6, L 120x80x12", "Nu,Rd", ours["Nleg,Rd"] / 1e3, 407, "kN")


def test_one_two_and_three_bolts(compare):
    source, line = "Calculation sheet 'Angle bracing connection design (Eurocode 3)'", 35 - 4311 / 240
    for count, published in enumerate((58.8, 73.5, 89.1), 1):
        outcome = angle("L 63x63x6", S235, (65, 125, 185)[:count], line)
        compare(source, f"L 63x63x6, {count} M20", "Nu,Rd", outcome["axial"].resistance / 1e3, published, "kN")
    compare(source, "L 63x63x6, 3 M20", "block tearing", outcome["block_tearing"].resistance / 1e3, 104.2, "kN")


def test_whitmore_width(compare):
    joint = GussetJoint(profile("FL 193x20"), gusset_plate(400, 400), 100, welds=LapWelds(6, 240))
    width = shown(check_joint(joint, forces(N=50)))["bw"] / 10  # drawn at 10 mm to the inch
    compare("Dowswell, AISC Engineering Journal, 2019", "design example", "yield", width * 0.5 * 50, 1180, "kip")


def test_slotted_tube(compare):
    joint = slotted_tube()
    outcome = check_joint(
        replace(joint, brace=replace(joint.brace, steel=replace(joint.brace.steel, fu=490))), forces(N=50)
    )
    ours = {component.name: component.resistance / 1e3 for component in outcome.properties.components}
    for name, value in {
        "brace in tension": 443.88,
        "tube wall in shear": 737.85,
        "side welds": 854.99,
        "bolts in shear": 376.32,
    }.items():
        compare("Slotted tube", "CHS 114.3x5 on a tongue", name, ours[name], value, "kN", rel=0.002, kind="regression")
