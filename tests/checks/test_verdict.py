"""The status and the governing check that follow from a set of checks."""

import math

import pytest

from checks.core.result import Check, governing, status_of


def checks(*utilisations):
    return [Check(f"check {i}", "", u, u, 1.0, "-") for i, u in enumerate(utilisations)]


@pytest.mark.parametrize(
    ("utilisations", "complete", "with_open_point"),
    [
        ((), "unchecked", "unchecked"),
        ((0.0, 1.0), "pass", "partial"),
        ((0.5, 1.000001), "fail", "fail"),
        ((0.5, math.inf), "fail", "fail"),
        ((0.5, math.nan), "partial", "partial"),
        ((math.nan, 1.2), "fail", "fail"),
    ],
)
def test_status(utilisations, complete, with_open_point):
    found = checks(*utilisations)
    assert (status_of(found, ()), status_of(found, [object()])) == (complete, with_open_point)


def test_the_first_of_the_highest_numbers_governs():
    assert governing(checks(math.nan, 0.2, 0.9, 0.9, 0.1)).id == "check 2"
    assert governing(checks(math.nan)) is governing([]) is None
