"""Partial and combination factors, worked by hand from EN 1990 Tables A1.1, A1.2(B) and A2.4(B)."""

from dataclasses import replace

from checks.annex import load_annex
from checks.en1990.combinations import (
    Variable,
    characteristic,
    combination_factor,
    partial_factor,
    patterns_are_reduced,
)
from tests.checks.en1990.test_combinations import EN, Q, S, factors


def test_each_action_has_its_own_partial_factor():
    cases = [Variable(action, action) for action in ("imposed", "wind", "traffic")]
    for structure, traffic in (("building", 1.5), ("bridge", 1.3)):
        annex = load_annex(structure=structure, gamma_Q=1.5, gamma_Q_wind=1.6, gamma_Q_traffic=1.3)
        assert [partial_factor(case, annex) for case in cases] == [1.5, 1.6, traffic]


def test_an_action_that_the_annex_does_not_list_accompanies_in_full():
    assert [combination_factor(Variable("A", action), EN) for action in ("other", "traffic", "storage")] == [1, 1, 1]


def test_characteristic_combinations():
    variable = [{}, {"S": 1}, {"Q": 1}, {"Q": 1, "S": 0.5}, {"Q": 0.7, "S": 1}]
    assert factors(characteristic(["G"], [Q, S], EN)) == [{"G": 1} | v for v in variable]


def test_a_group_keeps_cases_of_different_actions_apart():
    cases = [replace(Q, group="either"), replace(S, group="either")]
    assert factors(characteristic([], cases, EN)) == [{"S": 1}, {"Q": 1}]


def test_four_spans_get_every_pattern_and_five_do_not():
    spans = [Variable(f"Q{i}", "imposed") for i in range(5)]
    assert len(characteristic([], spans[:4], EN)) == 15 and patterns_are_reduced([S, *spans])
