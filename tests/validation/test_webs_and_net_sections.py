"""Transverse forces on webs, and net sections.

No resistance of a web was found in a publication. One is from an online calculator, and the others are regression
values.
"""

import math

import numpy as np
import pytest

from checks.annex import load_annex
from checks.en1993_1_1.net_section import BoltHole
from checks.members.local.holes import Steel, net_section
from checks.members.local.webs import Loads, Patch, Web, bearing_sheet
from checks.sections import get_section

BOOK = "Steel Buildings in Europe, Multi-Storey Part 8"
COMPUTED = "Computed from EN 1993-1-5 section 6"
IPE_400, IPE_500 = (373, 8.6, 180, 13.5), (468, 10.2, 200, 16)


def web(sizes, fy, ss, c=math.inf, a=math.inf, through=False, F=1.0, eta1=0.0):
    patch = Patch(Web(*sizes, 1, fy, 1.0, 1.0), ss, c, a)
    loads = Loads(*(np.array([value]) for value in (0, F, through, 0.0, 0.0, eta1 * fy)))
    sheet = bearing_sheet([patch], loads, load_annex("EN"))
    return lambda symbol: float(sheet[symbol][0]) / (1e3 if symbol[0] == "F" else 1)


def unit(symbol):
    return {"F": "kN", "l": "mm"}.get(symbol[0], "-")


def test_end_of_an_ipe_500(compare):
    ours, case = web(IPE_500, 355, 100, c=10), "IPE 500, type (c)"
    for symbol, value in {"m1": 19.6, "m2,c": 17.11}.items():
        compare(BOOK, f"Example 5, {case}", symbol, ours(symbol), value, rel=0.005)
    for symbol, value in {"kF,c": 3.41, "Fcr,c": 1462, "ly,c": 207, "λF,c": 0.7161, "FRd": 523.3}.items():
        compare(COMPUTED, case, symbol, ours(symbol), value, unit(symbol), rel=0.005, kind="regression")


def test_calculator(compare):
    ours = web(IPE_400, 355, 75, a=3000)
    printed = {"kF": 6.031, "Fcr": 1943.7, "m2": 15.268, "ly": 264.4, "λF": 0.644, "χF": 0.776, "FRd": 626.4}
    for symbol, value in printed.items():
        source, case = "FrameAI web bearing calculator", "IPE 400, type (a); ss and a inferred"
        compare(source, case, symbol, ours(symbol), value, unit(symbol), rel=0.005, kind="program")


@pytest.mark.parametrize(
    ("case", "ours", "values"),
    [
        ("stocky web", ((208, 10, 240, 17), 235, 100), {"ly": 300.6, "λF": 0.3599, "FRd": 706.3}),
        ("two solutions for m2", (IPE_400, 235, 75), {"ly": 225.5, "λF": 0.4855, "FRd": 455.8}),
        ("type (b), ss cut to hw", (IPE_500, 355, 600, math.inf, math.inf, True), {"ly": 693.9, "FRd": 970.7}),
        (
            "girder, eq. (7.2)",
            ((1500, 10, 400, 25), 355, 300, math.inf, 2500, False, 650e3, 0.8),
            {"kF": 6.72, "ly": 879.2, "FRd": 812.8, "η2": 0.7997, "u": 1.028},
        ),
    ],
)
def test_computed_webs(compare, case, ours, values):
    for symbol, value in values.items():
        compare(COMPUTED, case, symbol, web(*ours)(symbol), value, unit(symbol), rel=0.005, kind="regression")


def test_angle_by_one_leg(compare):
    """The book prints β = 0.59 and 341 kN, where Table 3.8 gives 0.555."""
    holes = tuple(BoltHole(x, -14.0, 30.0, 22.0, 12.0, True) for x in (0.0, 70.0, 140.0))
    net = net_section(get_section("L 120x80x12"), holes, Steel(235, 360, 1, 1.25, 1.25), at_end=True, plastic=False)
    compare(BOOK, "Example 3, L 120x80x12", "Anet", net.Nu_Rd.inputs["Anet"], 2006, "mm²", rel=0.002)
    compare(BOOK, "Example 3, L 120x80x12", "Nu,Rd", net.Nu_Rd / 1e3, 320.4, "kN", kind="corrected")


def test_staggered_holes(compare):
    holes = tuple(BoltHole(x, 0.0, z - 120.0, 22.0, 12.0, True) for x, z in ((0, 50), (45, 120), (0, 190)))
    net = net_section(get_section("FL 240x12"), holes, Steel(275, 430, 1, 1.25, 1.25), at_end=True, plastic=False)
    source, case = "EN 1993-1-1 eq. (6.3)", "flat 240x12, three staggered holes"
    compare(source, case, "Anet", net.Nu_Rd.inputs["Anet"], 2261.6, "mm²", rel=0.001, kind="closed form")
    compare(source, case, "Nu,Rd", net.Nu_Rd / 1e3, 700.2, "kN", rel=0.001, kind="closed form")
