"""Effective properties from eurocodepy 2027.0.12, given the same dimensions, gross area and Iy.

It scales the gross values by the loss in a model without radii, and takes the web's ψ as -1, hence 1.5 %.
"""

import pytest

from checks.en1993_1_5.properties import effective_properties
from checks.sections import get_section, i_section, rhs

CASES = [
    (lambda: get_section("IPE 600"), 355, 14_426, 3_069_768),
    (lambda: get_section("IPE 400"), 460, 7_855, 1_156_577),
    (lambda: get_section("HEA 1000"), 355, 30_291, 11_189_650),
    (lambda: rhs(400, 200, 6), 355, 5_124, 739_421),
    (lambda: rhs(200, 200, 4), 355, 2_385, 168_429),
    (lambda: rhs(300, 300, 6), 420, 5_043, 549_071),
    (lambda: i_section(1200, 400, 8, 25), 355, 22_748, 12_625_654),
    (lambda: i_section(600, 250, 5, 8), 355, 4_277, 1_205_491),
]


@pytest.mark.parametrize(("make", "fy", "A_eff", "W_eff"), CASES)
def test_effective_area_and_modulus(compare, make, fy, A_eff, W_eff):
    section = make()
    ours, case = effective_properties(section, fy), f"{section.name} in S{fy}"
    compare("eurocodepy", case, "Aeff", ours.A, A_eff, "mm²", rel=0.015, kind="program")
    compare("eurocodepy", case, "Weff,y", ours.modulus("y", 1), W_eff, "mm³", rel=0.015, kind="program")
