"""SSAB Domex Tube structural hollow sections handbook (2016), Example 2.12, seen second-hand."""

import pytest

from checks.annex import load_annex
from checks.en1993_1_5.shear import shear_buckling
from checks.sections import rhs

SOURCE = "SSAB hollow sections handbook (2016)"
CASE = "Example 2.12, RHS 400x200x6"


@pytest.mark.parametrize(("fy", "Vb_Rd"), [(420, 948.5), (355, 871.9)])
def test_shear_buckling_resistance(compare, fy, Vb_Rd):
    buckling = shear_buckling(rhs(400, 200, 6), fy, load_annex(eta=1.0))
    compare(SOURCE, CASE, f"Vb,Rd in S{fy}", buckling.resistance / 1e3, Vb_Rd, "kN")


def test_slenderness_and_reduction(compare):
    buckling = shear_buckling(rhs(400, 200, 6), 420, load_annex(eta=1.0))
    compare(SOURCE, CASE, "λw in S420", buckling.slenderness, 0.9851)
    compare(SOURCE, CASE, "χw in S420", buckling.chi, 0.8426)
