"""Every step of every check equals the formula shown beside it, with partial factors that all differ."""

from dataclasses import replace

import numpy as np
import pytest

from checks.members import Method, Spans, check_member, check_members
from checks.members.plated import check_deflections
from checks.sections import chs, i_section, rhs, tee
from tests.checks.en1993_1_5 import girders
from tests.checks.members.builders import EN, member, one_of_each, random_member, random_rows, rows
from tests.formulas import assert_steps_add_up

ANNEX = replace(EN, gamma_M0=1.07, gamma_M1=1.19, gamma_M2=1.33)
METHODS = (Method(), Method("elastic", "rolled", "elastic"), Method("plastic", "rolled", "combined"))
CHECKS = {
    *("tension", "compression", "bending_y", "bending_z", "shear_y", "shear_z", "torsion", "section_interaction"),
    *("buckling_y", "buckling_z", "buckling_torsional", "ltb", "beam_column_y", "beam_column_z"),
    *("shear_buckling", "shear_buckling_interaction", "deflection"),
}
RARE_LINES = {
    "Aeff",
    "ρ",
    "Weff,y",
    "Weff,z",
    "eN,y*",
    "κ",
    "χw",
    "η1",
    "η1,el",
    "biaxial",
    "my,V",
    "σeq",
    "χLT,z",
    "f",
}


def random_checks(seed, method, scale):
    rng = np.random.default_rng(seed)
    slender = [chs(500, 4), tee(400, 300, 5, 8), rhs(200, 400, 3), i_section(1500, 300, 8, 12, b_bottom=600)]
    members = [random_member(rng, section) for section in [*one_of_each(), *slender, *map(girders.section, (1, 3))] * 2]
    table = np.array([row for i, data in enumerate(members) for row in random_rows(rng, i, data)])
    table[:, 3:] *= scale
    return [check for outcome in check_members(members, rows(table), ANNEX, method) for check in outcome.checks]


def girder_checks():
    """Two spans with shear lag and a web near its limit, then the deflection of a span and of a cantilever."""
    forces = girders.rows_of(*girders.uniform_load((10e3, 10e3), 629))
    outcomes = check_members([girders.member(girders.section(3), 20e3)], forces, ANNEX)
    x = np.linspace(0, 4000, 5)
    for spans, M in ((None, x * (4000 - x)), (Spans(0, 4000, (0,), True), -((4000 - x) ** 2))):
        outcomes += check_deflections([member("IPE 300", 4000, spans=spans)], girders.rows_of(x, 0, M), [250]).values()
    return [check for outcome in outcomes for check in outcome.checks]


def test_every_step_of_every_check_equals_its_formula():
    checks = girder_checks()
    for seed, (method, scale) in enumerate(zip(METHODS, (1, 1, 3), strict=True)):
        checks += random_checks(seed, method, scale)
    distinct = set()
    for check in checks:
        steps = check.steps()
        assert steps[-1].value == (check.resistance if check.id == "deflection" else check.utilisation)
        assert len({step.name for step in steps}) == len(steps)
        distinct.update(steps)
    formulas = assert_steps_add_up(distinct)
    assert {check.id for check in checks} == CHECKS
    assert {symbol for symbol, _ in formulas} >= RARE_LINES


def test_equation_7_1_adds_up_when_the_axial_force_alone_exceeds_the_resistance():
    section = i_section(900, 300, 8, 12)
    outcome = check_member(section, fy=355, length=3000, N=1.5 * section.A * 355, Vz=9e5, My=1e8, annex=ANNEX)
    steps = {step.symbol: step for step in outcome["shear_buckling_interaction"].steps()}
    assert steps["n"].value > 1 and steps["u"].value == pytest.approx(steps["η1"].value)
    assert_steps_add_up(steps.values())


def test_a_web_shows_its_reduction_in_compression_and_that_in_bending():
    outcome = check_member(i_section(1500, 400, 8, 30), fy=355, length=30e3, N=-1e5, My=1e9)
    rho = {step.group: step.value for step in outcome["section_interaction"].steps() if step.symbol == "ρ"}
    assert rho["web in compression"] < rho["web under My+"] < 1
