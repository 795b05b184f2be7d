"""SCI P363 (the Blue Book, 2015 reprint), page B-66, seen second-hand in the tests of ITEC-GPA/Checker."""

import pytest

from checks.en1993_1_5.properties import effective_properties
from checks.sections import i_section


@pytest.mark.parametrize(("fy", "A_eff"), [(275, 90.7), (355, 86.9)])
def test_effective_area_of_a_universal_beam(compare, fy, A_eff):
    ours = effective_properties(i_section(598.6, 177.9, 10.0, 12.8, 12.7), fy).A
    compare("SCI P363", f"UB 610x178x82 in S{fy}", "Aeff", ours / 100, A_eff, "cm²", rel=0.005)
