import math

import numpy as np
import pytest

from checks.core.sheet import Rule, Sheet, derive, derived
from tests.formulas import assert_steps_add_up


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("{a,b} × {c d}² / 2 - {c d}³ + {a,b}⁴", 4 * 9 / 2 + 27 + 256),
        ("√{a,b} + √3 + √({a,b} + 5) + √2.25", 2 + math.sqrt(3) + 3 + 1.5),
        ("|{c d}| × π + {a,b}^1.5", 3 * math.pi + 8),
        ("min({a,b}, 7, max({c d}, 1)) + ln({a,b})", 1 + math.log(4)),
    ],
)
@pytest.mark.parametrize("kind", [float, lambda value: np.full(2, float(value))])
def test_the_formula_shown_is_the_one_computed(formula, expected, kind):
    sheet = Sheet(2, a_b=kind(4))
    sheet.given("c d", kind(-3), "mm", "drawing")
    assert sheet.compute("x", formula) == pytest.approx(expected)
    assert assert_steps_add_up(list(sheet.steps(1)))
    assert assert_steps_add_up(sheet.extract("x", np.array([1]))[0]())


def test_each_row_takes_the_first_rule_that_holds():
    N = np.array([-2.0, 1.0, 5.0])
    sheet = Sheet(3, N=N)
    rules = Rule("{absent}", where=N > 9), Rule("0", where=N < 0), Rule("2 × {N}", where=N < 3), "{N}"
    assert sheet.compute("x", *rules).tolist() == [0, 2, 5]
    assert [sheet.steps(row)[0].formula for row in range(3)] == ["0", "2 × N", "N"]


def test_a_derived_input_is_shown_once_ahead_of_its_use():
    m = derive("{w} / 2 - {r,c}", "mm", w=100.0, r_c=10.0)
    sheet = Sheet(group="flange", clause="EN 1993-1-8 6.2.4", m=m, α=derived(6.0, "-", source="chart", m=m))
    sheet.compute("leff", "{α} × {m}", unit="mm")
    sheet.compute("n", "1.25 × {m}", unit="mm")
    steps = list(sheet.steps())
    assert [(step.symbol, step.value) for step in steps] == [("m", 40), ("α", 6), ("leff", 240), ("n", 50)]
    assert {(step.group, step.clause) for step in steps} == {("flange", "EN 1993-1-8 6.2.4")}


def test_a_value_that_differs_from_its_formula_is_found():
    sheet = Sheet(a=2.0)
    sheet.let("x", 4.004, "-", "{a}²")
    with pytest.raises(AssertionError):
        assert_steps_add_up(list(sheet.steps()))
