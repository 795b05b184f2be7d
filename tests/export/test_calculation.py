import math

import pytest

from checks.core.result import Step
from ifctools.export.document.calculation import Line, lines, quantity, ratio
from tests.export.samples import checked
from tests.formulas import evaluate


@pytest.mark.parametrize("sample", ["box_girder", "end_plates", "footbridge"])
def test_the_printed_numbers_give_the_printed_results(sample):
    elements = checked(sample)._report.elements
    steps = {step for result in elements for check in result.checks for step in check.steps() if step.substituted}
    assert len(steps) > 20
    for step in steps:
        assert evaluate(step.substituted) == pytest.approx(step.value, rel=2e-3, abs=1e-6), step


def test_numbers_are_in_the_units_that_engineers_quote():
    values = ((5292841.9, "N"), (-6.6345e8, "Nmm"), (210000.0, "MPa"), (7.7641e7, "mm⁴"), (3e-14, "-"), ("S355", "-"))
    texts = ["5292.8 kN", "-663.45 kNm", "210000 MPa", "7.7641e7 mm⁴", "0", "S355"]
    assert [quantity(*value) for value in values] == texts


def test_a_failure_never_reads_as_one():
    values = (0.9996, 1.0, 1.0001, math.inf, math.nan, None)
    assert list(map(ratio, values)) == ["1.000", "1.000", "1.001", "∞", "undefined", ""]


def test_given_values_are_gathered_and_subjects_become_headings():
    steps = [
        Step("h", 200.0, "mm", source="section"),
        Step("fy", 355.0, "MPa", source="steel"),
        Step("b", 100.0, "mm", source="section"),
        Step("m", 35.0, "mm", clause="6.2.6.5", group="end plate"),
        Step("n", 35.0, "mm", "m", "35", group="end plate"),
        Step("F", 7e4, "N", "2 × Ft", "2 × 35000"),
    ]
    assert lines(steps) == [
        Line("", "", "", "h = 200 mm;  b = 100 mm", "section"),
        Line("", "", "", "fy = 355 MPa", "steel"),
        Line("End plate", "", "", "", ""),
        Line("m", "", "", "35 mm", "6.2.6.5"),
        Line("n", "m", "", "35 mm", ""),
        Line("", "", "", "", ""),
        Line("F", "2 × Ft", "2 × 35000", "70 kN", ""),
    ]
