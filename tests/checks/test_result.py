import math

from checks.core.result import number


def test_numbers_in_formulas_are_short_and_bracketed_if_negative():
    values = (35.12549, 141120.4, 99999.7, 2.28124e8, 1e7, 1.23456e-5, -92.5, -3e-14, math.inf)
    texts = ["35.125", "141120", "100000", "2.2812e8", "1e7", "1.2346e-5", "(-92.5)", "0", "∞"]
    assert list(map(number, values)) == texts
