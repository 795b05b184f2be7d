"""The four girders of Hofstad & Hofstad (2014), from IFC to a verdict.

The models have the plates as fabricated, while the reference capacities use centre lines, hence 2.5 %.
"""

import pytest

import ifctools
from tests.checks.en1993_1_5 import girder_models as models
from tests.checks.en1993_1_5.girders import CAPACITY, SHELL_DEFLECTION, SPANS

SOURCE = "Hofstad & Hofstad (2014)"
each_girder = pytest.mark.parametrize("example", SPANS)


def capacity(results, q):
    """The governing check is linear in the load in all four girders."""
    assert set(results.members.status) <= {"pass", "fail"}
    assert not any(results.members.reasons)
    strength = results.checks[results.checks.id != "deflection"]
    return q / strength.utilisation.max()


def deflection(results):
    return results.checks[results.checks.id == "deflection"].demand.max()


@each_girder
def test_capacity_and_deflection_from_a_force_table(compare, tmp_path, example):
    q, (service, shell) = CAPACITY[example], SHELL_DEFLECTION[example]
    (tmp_path / "girder.toml").write_text(f"{models.PROJECT}[analysis]\ndeflection_ratio = 250", encoding="utf-8")
    forces = models.write_forces(tmp_path, example, {"ULS": q, "SLS": service})
    results, case = ifctools.check(models.write_model(tmp_path, example), forces), f"Example {example}, from IFC"
    compare(SOURCE, case, "load capacity", capacity(results, q), q, "kN/m", rel=0.025, kind="regression")
    compare(SOURCE, case, "deflection", deflection(results), shell, "mm", rel=0.06, kind="program")


@each_girder
@pytest.mark.parametrize("body", models.BODIES[1:])
def test_capacity_however_the_shape_is_given(tmp_path, example, body):
    q = CAPACITY[example]
    results = ifctools.check(
        models.write_model(tmp_path, example, body), models.write_forces(tmp_path, example, {"ULS": q})
    )
    assert capacity(results, q) == pytest.approx(q, rel=0.025)


@each_girder
@pytest.mark.parametrize("shares", [(0.5,), (0.4, 0.6), (0.25, 0.5, 0.75)])
def test_capacity_of_collinear_members(tmp_path, example, shares):
    q, cuts = CAPACITY[example], [share * sum(SPANS[example]) for share in shares]
    forces = models.write_forces(tmp_path, example, {"ULS": q}, cuts)
    results = ifctools.check(models.write_model(tmp_path, example, cuts=cuts), forces)
    assert capacity(results, q) == pytest.approx(q, rel=0.025)


@each_girder
def test_capacity_from_the_built_in_analysis(compare, tmp_path, example):
    q = CAPACITY[example]
    models.write_loads(tmp_path, example, "ULS", q)
    ours = capacity(ifctools.check(models.write_model(tmp_path, example)), q)
    compare(SOURCE, f"Example {example}, analysed", "load capacity", ours, q, "kN/m", rel=0.025, kind="regression")


@each_girder
def test_deflection_from_the_built_in_analysis(compare, tmp_path, example):
    q, shell = SHELL_DEFLECTION[example]
    models.write_loads(tmp_path, example, "SLS", q)
    ours = deflection(ifctools.check(models.write_model(tmp_path, example)))
    compare(SOURCE, f"Example {example}, analysed", "deflection", ours, shell, "mm", rel=0.06, kind="program")
