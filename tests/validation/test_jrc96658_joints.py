"""JRC96658 (2015), Design of steel buildings with worked examples, 3.3.5: IPE 500 on HEA 340, extended end plate.

The values were seen second-hand. The plate's outline is that of the same example in metku 0.1.35. Figure 6.15 offers
two lever arms for k1: the report takes the mean of the first two rows, while metku and this package take zeq.
"""

from checks.en1993_1_8 import stiffness
from checks.joints import check_joint
from tests.checks.joints.examples import extended_ipe500

SOURCE, CASE = "JRC96658 (second-hand)", "3.3.5, extended end plate"


def test_resistance(compare):
    Mj_Rd = check_joint(extended_ipe500()).facts["Mj_Rd_kNm"]
    compare(SOURCE, CASE, "Mj,Rd", Mj_Rd, 224.5, "kNm", rel=0.001)
    compare("metku 0.1.35", CASE, "Mj,Rd", Mj_Rd, 224.51, "kNm", rel=0.001, kind="program")


def test_stiffness(compare):
    outcome = check_joint(extended_ipe500())
    ours = {step.symbol: step.value for step in outcome.properties.steps}
    published = {"k2": 7.52, "keff,1": 2.43, "keff,2": 1.23, "keff,3": 1.70, "zeq": 466.44, "keq": 5.23}
    for symbol, value in published.items():
        compare(SOURCE, CASE, symbol, ours[symbol], value, "mm")
    k1 = ours["k1"] * ours["zeq"] / ((ours["h1"] + ours["h2"]) / 2)
    compare(SOURCE, CASE, "k1 at the mean lever arm", k1, 3.53, "mm")
    Sj_ini = stiffness.initial(ours["zeq"], (k1, ours["k2"], ours["keq"])) / 1e6
    compare(SOURCE, CASE, "Sj,ini with that k1", Sj_ini, 75214, "kNm/rad")
    compare("metku 0.1.35", CASE, "Sj,ini", outcome.facts["Sj_ini_kNm_per_rad"], 76434, "kNm/rad", kind="program")
