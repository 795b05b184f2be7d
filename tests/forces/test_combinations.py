import pytest

from checks.annex import load_annex
from ifctools.errors import InputError
from ifctools.forces.combining.combinations import combine, formula
from ifctools.model.analytical.frame import LoadCase, LoadCombination
from ifctools.project.schema import Project

CASES = [LoadCase("G", "permanent"), LoadCase("Q", "imposed")]


def combined(given=(), cases=CASES, **project):
    result = combine(cases, given, Project.model_validate(project), load_annex())
    found = {state: [formula(c) for c in result.combinations if c.limit_state == state] for state in ("ULS", "SLS")}
    return found, [finding.code for finding in result.findings]


def test_only_the_limit_state_without_combinations_is_generated():
    found, codes = combined(combinations=[{"name": "Mine", "factors": {"g": 1.2, "Q": -1.6}}])
    assert (found, codes) == ({"ULS": ["1.2 G - 1.6 Q"], "SLS": ["1 G - 1 Q"]}, [])


def test_service_combinations_follow_the_given_ultimate_ones():
    cases = [*CASES, LoadCase("W1", "wind"), LoadCase("W2", "wind"), LoadCase("Unit")]
    factors = [
        {"G": 1.35, "Q": 1.5, "W1": 0.9},
        {"G": 1.35, "Q": 1.05, "W2": 1.5},
        {"G": 1.15, "Q": 1.05, "W2": 1.5},
        {"Q": 1.0},
        {"Unit": 7.5},
    ]
    found, _ = combined([LoadCombination(f"C{i}", tuple(f.items())) for i, f in enumerate(factors)], cases)
    assert found["SLS"] == ["1 G + 1 Q + 0.6 W1", "1 G + 0.7 Q + 1 W2", "1 Q", "7.5 Unit"]


def test_design_loads_in_a_combination_of_no_stated_limit_state_are_not_factored_again():
    found, codes = combined([LoadCombination("CO1", (("G", 1.0),), None)], CASES[:1])
    assert (found["ULS"], codes) == (["1 G"], ["limit-state-unknown"])


def test_a_rule_is_expanded_over_its_own_cases():
    found, codes = combined([LoadCombination("EN", (("G", 1.0),), rule=True)])
    assert (found["ULS"], codes) == (["1.35 G"], ["case-not-combined"])


def test_unfactored_combinations_of_no_stated_limit_state_do_not_stand_in_for_the_ultimate():
    given = [LoadCombination("CO1", (("G", 1.0), ("Q", 1.0)), None)]
    found, codes = combined(given)
    assert "1.35 G + 1.5 Q" in found["ULS"] and codes == ["limit-state-unknown"]
    assert combined(given, combinations=[{"name": "co*", "limit_state": "SLS"}])[0]["SLS"] == ["1 G + 1 Q"]


def test_the_project_describes_the_source_s_cases():
    unknown = [LoadCase("G"), LoadCase("Q")]
    assert combined(cases=unknown)[1] == ["action-unknown"]
    rules = [{"name": "g", "action": "permanent"}, {"name": "Q", "action": "imposed"}]
    result = combine(unknown, (), Project.model_validate({"cases": rules, "K_FI": 1.1}), load_annex())
    assert [formula(c) for c in result.combinations[1:3]] == ["1.485 G + 1.65 Q", "1 G + 1.65 Q"]


def test_an_unknown_case_is_refused():
    with pytest.raises(InputError, match=r"no load case 'QQ'\. Did you mean 'Q'"):
        combined(combinations=[{"name": "Mine", "factors": {"QQ": 1.5}}])
