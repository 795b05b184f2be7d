"""Properties that hold for every family of section, on seeded random members and forces."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from checks.members import Method, Restraints, check_member, check_members, engine, resistances
from checks.sections import chs, get_section
from tests.checks.members.builders import EN, member, random_job, rows, segments

METHODS = [Method(), Method("elastic", "rolled"), Method(ltb="rolled")]


def run(members, tables, method=METHODS[0], scale=1.0):
    table = np.array([row for table in tables for row in table])
    table[:, 3:] *= scale
    return check_members(members, rows(table), EN, method)


def summary(outcome):
    return {check.id: check.utilisation for check in outcome.checks}


def test_a_member_gets_the_same_results_alone_and_in_any_batch(monkeypatch):
    members, tables = random_job(0)
    together = run(members, tables)
    monkeypatch.setattr(engine, "BATCH_ROWS", 1)
    for alone, outcome in zip(run(members, tables), together, strict=True):
        assert summary(alone) == pytest.approx(summary(outcome), rel=1e-9)
        assert (alone.reasons, alone.assumptions, alone.section_class) == (
            outcome.reasons,
            outcome.assumptions,
            outcome.section_class,
        )


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_more_load_never_lowers_the_utilisation_and_it_stays_finite(seed):
    members, tables = random_job(seed, each=8)
    before = np.zeros(len(members))
    for scale in (0.05, 0.3, 0.6, 1.0, 1.05, 1.6, 2.5, 40):
        outcomes = run(members, tables, METHODS[seed], scale)
        for check in (check for outcome in outcomes for check in outcome.checks):
            assert math.isfinite(check.utilisation), check
            assert check.utilisation == pytest.approx(check.demand / check.resistance), check
        after = np.array([outcome.utilisation for outcome in outcomes])
        assert (after >= before).all(), members[np.argmin(after - before)].section.name
        before = after


def test_a_beam_read_from_its_other_end_gives_the_same_results():
    x = np.linspace(0, 6000, 5)
    My, Vz = -80e6 + 2e4 * x + 10 * x * (6000 - x), 2e4 + 20 * (3000 - x)
    forward, backward = (
        check_members(
            [member("IPE 400", 6000, [held])], rows([(0, 0, at, -1e5, 0, V, 0, M, 0) for at, V, M in table]), EN
        )[0]
        for held, table in ((2000, zip(x, Vz, My, strict=True)), (4000, zip(x, -Vz[::-1], My[::-1], strict=True)))
    )
    assert summary(forward) == pytest.approx(summary(backward))


def test_each_check_names_its_governing_combination_and_place():
    table = [(0, 0, x, -1e5, 0, 0, 0, 10e6, 0) for x in (0, 3000, 6000)]
    table += [(0, 1, x, 0, 0, V, 0, M, 0) for x, V, M in ((0, 4e4, 0), (3000, 0, 60e6), (6000, -4e4, 0))]
    (beam,) = check_members([member("IPE 400", 6000)], rows(table), EN)
    assert (beam["ltb"].combination, beam["ltb"].x, beam["ltb"].demand, beam["ltb"].unit) == ("C1", 3000, 60e6, "Nmm")
    assert (beam["buckling_z"].combination, beam["buckling_z"].demand) == ("C0", 1e5)
    assert "tension" not in beam and "torsion" not in beam


def test_no_rows_give_no_checks_and_zero_rows_give_zero():
    members = [member("IPE 400", 6000)] * 3
    outcomes = check_members(members, rows([(1, 0, np.nan, 0, 0, 0, 0, 0, 0)]), EN)
    assert [outcome.status for outcome in outcomes] == ["unchecked", "pass", "unchecked"]
    assert {"bending_y", "shear_z", "compression"} <= set(summary(outcomes[1])) and outcomes[1].utilisation == 0
    assert [outcome.checks for outcome in check_members(members, rows([]), EN)] == [()] * 3
    assert check_members([], rows([]), EN) == resistances([], EN) == []


@pytest.mark.parametrize("bad", [np.nan, np.inf, -1e300])
def test_a_force_that_is_no_number_never_passes_and_stops_no_other_member(bad):
    good = (np.nan, -1e5, 0, 0, 0, 0, 0)
    table = [(0, 0, *good), (0, 1, np.nan, 0, 0, 0, 0, bad, 0), (1, 0, np.nan, bad, 0, 0, 0, 0, 0), (2, 0, *good)]
    outcomes = check_members([member("HEB 200", 3000)] * 3, rows(table), EN)
    assert [outcome.status for outcome in outcomes] == ["partial", "unchecked", "pass"]
    assert all("not finite" in outcome.reasons[0] for outcome in outcomes[:2])


def test_an_unsound_member_is_unchecked_with_a_reason():
    sound = member("HEB 200", 3000)
    nowhere = segments(0, 0)
    members = [
        replace(sound, section=replace(sound.section, Iz=math.nan)),
        replace(sound, section=replace(sound.section, A=-1.0)),
        replace(sound, fy=0),
        replace(sound, length=math.inf),
        replace(sound, CmLT=0.25),
        replace(sound, restraints=Restraints(nowhere, (), (), ())),
    ]
    *faulty, last = check_members([*members, sound], rows([(i, 0, 0, -1e5, 0, 0, 0, 0, 0) for i in range(7)]), EN)
    assert all(outcome.status == "unchecked" and outcome.reasons for outcome in faulty)
    assert last.status == "pass"
    assert all(found["Nc_Rd_kN"] is None for found in resistances(members, EN))


def test_the_schedule_gives_what_the_checks_give():
    beam, tube = resistances([member("IPE 600", 6000, [2500]), member(chs(500, 4), 6000)], EN)
    section = get_section("IPE 600")
    assert (beam["class"], beam["class_bending"], beam["Lcr_y_m"], beam["Lcr_z_m"]) == (4, 1, 6.0, 3.5)
    assert beam["Nt_Rd_kN"] == pytest.approx(section.A * 0.355)
    assert beam["Mc_y_Rd_kNm"] == pytest.approx(section.Wpl_y * 355e-6)
    assert beam["Mc_z_Rd_kNm"] == pytest.approx(section.Wpl_z * 355e-6)
    alone = check_member(section, fy=355, length=3500, N=-1e3, My=1e6)
    assert beam["Mb_Rd_kNm"] == pytest.approx(alone.facts["Mb_Rd_kNm"])
    assert beam["Nb_z_Rd_kN"] == pytest.approx(alone.facts["Nb_z_Rd_kN"])
    assert tube["Nt_Rd_kN"] and tube["Nc_Rd_kN"] is None and tube["Mc_y_Rd_kNm"] is None


def test_the_example_in_the_manual_runs(capsys):
    page = Path(__file__).parents[3] / "docs" / "member-checks.md"
    exec(page.read_text(encoding="utf-8").split("```python")[1].split("```")[0], {})
    assert "Mcr" in capsys.readouterr().out
