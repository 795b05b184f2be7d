"""SCI P398, Example C.1: an extended end plate with balanced moments. The values were seen second-hand."""

import math

from checks.joints import (
    Bolt,
    BoltRows,
    Column,
    EndPlateJoint,
    JointPlate,
    Options,
    PlatedEnd,
    Profile,
    Steel,
    Weld,
    check_joint,
)
from checks.sections import get_section
from tests.checks.joints.examples import EN, forces

THICK, THIN = Steel(265, 410, 0.85), Steel(275, 410, 0.85)
TOP = 533.1 / 2
JOINT = EndPlateJoint(
    PlatedEnd(
        Profile(get_section("UB 533x210x92"), THIN),
        JointPlate(TOP + 90, -TOP - 46.9, 250, 25, THICK),
        flange_weld=Weld(12 / math.sqrt(2)),
        web_weld=Weld(8 / math.sqrt(2)),
        bottom_flange_weld=Weld(8 / math.sqrt(2)),
    ),
    BoltRows(Bolt(24, "8.8", washers=0), (TOP + 40, TOP - 60, TOP - 150), 100),
    Column(Profile(get_section("UC 254x254x107"), THICK), opposite_depth=533.1),
)


def test_example_c1(compare):
    outcome = check_joint(JOINT, forces(My=-400, opposite_My=-400e6), EN, Options(mode_1_method=2))
    check = outcome["moment_in_plane"]
    ours = {c.name.removesuffix(", hogging"): c.resistance for c in outcome.properties.components}
    ours |= {step.name.split(" (set")[0]: step.value for step in check.steps()}
    for name, published in {
        "one bolt in tension": 203,
        "column flange in bending, row 1": 398,
        "column flange in bending, rows 1-2": 697,
        "column flange in bending, rows 2-3": 691,
        "column flange in bending, rows 1-3": 988,
        "FT,1 (end plate in bending, row 1)": 901,
        "FT,2 (end plate in bending, row 1)": 377,
        "FT,3 (end plate in bending, row 1)": 406,
        "Ft1,Rd": 377,
        "Ft2,Rd": 320,
    }.items():
        compare("SCI P398 (second-hand)", "Example C.1", name, ours[name] / 1e3, published, "kN")
    third = ours["column flange in bending, rows 1-3"] - ours["Ft1,Rd"] - ours["Ft2,Rd"]
    compare("SCI P398 (second-hand)", "Example C.1", "Ft3,Rd before the limit on compression", third / 1e3, 291, "kN")
    compare("SCI P398 (second-hand)", "Example C.1", "Mj,Rd", check.resistance / 1e6, 416, "kNm")
    assert "column web in compression" in outcome.facts["governing_component"]
