from types import SimpleNamespace

import pytest

from ifctools.commands.check import exit_code


def codes(statuses, schedule_only=False):
    elements = [SimpleNamespace(status=status) for status in statuses.split()]
    report = SimpleNamespace(elements=elements, schedule_only=schedule_only)
    return exit_code(report, strict=False), exit_code(report, strict=True)


@pytest.mark.parametrize(
    ("statuses", "plain", "strict"),
    [
        ("pass pass", 0, 0),
        ("pass partial", 0, 1),
        ("partial", 0, 1),
        ("pass unchecked", 0, 1),
        ("pass fail", 1, 1),
        ("unchecked fail", 1, 1),
        ("unchecked", 3, 3),
        ("", 3, 3),
    ],
)
def test_exit_codes_of_the_manual(statuses, plain, strict):
    assert codes(statuses) == (plain, strict)


def test_a_schedule_has_no_verdict_to_fail():
    assert codes("unchecked", schedule_only=True) == (0, 0)
