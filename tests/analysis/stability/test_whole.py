"""Restraints count only as far as they lead to bracing or a support. References are closed forms."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from checks.sections import get_section
from checks.steel import E
from ifctools.analysis.solver.cholesky import Cholesky
from ifctools.analysis.stability import whole
from ifctools.analysis.stability.critical import Stability
from ifctools.structure.structural_model import Deck, Origin
from tests.analysis.projects import load, rule, support, table
from tests.analysis.stability.structures import analysed, floor, from_table
from tests.model.builders import column, member

UDL = load("B*", line_kN_per_m=14)


def euler(length, section="HEB 200"):
    return np.pi**2 * E * get_section(section).Iz / (1000 * length) ** 2 / 1000


@pytest.mark.parametrize("run", [analysed, from_table])
def test_beams_that_are_tied_only_to_each_other_buckle_together(run):
    lone = run(*floor([]), UDL)
    tied, braced = run(*floor([3, 6, 9]), UDL), run(*floor([3, 6, 9], braced=True), UDL)
    assert tied.alpha("B0") == approx(lone.alpha("B0"), rel=0.04) and tied["B0"].status == "fail"
    assert tied.questions == ["bracing-failing"] and "B1" in " ".join(tied["B0"].assumptions)
    assert braced["B0"].status == "pass" and braced.questions == []


def test_what_the_engineer_says_of_bracing_settles_the_question():
    yes, no = (from_table(*floor([3, 6, 9]), UDL, rule("B*", braced_z=said)) for said in (True, False))
    assert (yes["B0"].status, no["B0"].status, yes.questions, no.questions) == ("pass", "fail", [], [])


def test_a_stated_length_stands_and_is_a_finding():
    found = from_table(*floor([3, 6, 9]), UDL, rule("B*", L_LT_m=3))
    assert found["B0"].status == "pass"
    assert [f.severity for f in found.report.findings if f.code == "lengths-contradicted"] == ["warning"]


def tied_columns(count, kN):
    members = [column(f"C{i}", 0, 3 * i, 6) for i in range(count)]
    members += [member(f"T{i}", (0, 3 * i, 3), (0, 3 * i + 3, 3), "SHS 80x80x5 hot-finished") for i in range(count - 1)]
    held = support("C*") + support("C*", ["x", "y"], at="top") + rule("T*", behaviour="truss")
    return members, held, *(load(f"C{i}", point_kN=force, at="top") for i, force in enumerate(kN))


@pytest.mark.parametrize("run", [analysed, from_table])
def test_columns_that_are_tied_to_each_other_share_their_stiffness(run):
    assert run(*tied_columns(2, (400, 400))).alpha("C0") == approx(euler(6) / 400, rel=0.01)
    assert run(*tied_columns(2, (400, 200))).alpha("C0") == approx(2 * euler(6) / 600, rel=0.02)


def test_a_tie_to_a_support_is_checked_for_the_force_that_it_takes():
    members = [column("C", 0, 0, 6), member("T", (0, 0, 3), (0, 5, 3), "CHS 42.4x3.2 hot-finished")]
    held = support("C") + support("C", ["x", "y"], at="top") + support("T", at="end") + rule("T", behaviour="truss")
    found = from_table(members, held, load("C", point_kN=1500, at="top"))
    steps = {step.symbol: step.value for step in found["T"].governing.steps()}
    assert found["C"].facts["Lcr_z_m"] == approx(3, rel=0.02) and found["C"].status == "pass"
    assert found["T"].status == "fail" and steps["Nr,Ed"] == approx(15e3, rel=0.02)


def platform(kN):
    members = [column(f"C{i}{j}", 6 * i, 6 * j, 4) for i in (0, 1) for j in (0, 1)]
    members += [member(f"X{j}", (0, 6 * j, 4), (6, 6 * j, 4), "HEB 1000") for j in (0, 1)]
    members += [member(f"Y{i}", (6 * i, 0, 4), (6 * i, 6, 4), "HEB 1000") for i in (0, 1)]
    return members, support("C*"), rule("*", ends="rigid"), load("C*", point_kN=kN, at="top")


def test_sway_counts_once():
    first = from_table(*platform(560))
    assert first.alpha("C00") == approx(euler(8) / 560, rel=0.01)
    assert first["C00"].status == "fail" and "force-order" in first.questions
    second = from_table(*platform(560), only_in_check=[table("[force_table]", order="second")])
    assert second["C00"].status == "pass" and second["C00"].facts["Lcr_z_m"] == approx(4)
    assert analysed(*platform(300))["C00"].facts["Lcr_z_m"] == approx(4)


def test_a_frame_that_nothing_holds_is_a_question():
    members, *rest = platform(300)
    rest.append(rule("X*, Y*", ends="pinned"))
    held = [support("C*", ["x", "y"], at="top")]
    found = from_table(members, *rest, only_in_analysis=held)
    assert {found[f"C{i}0"].status for i in (0, 1)} == {"partial"} and found.questions == ["bracing"]
    for said, status in ((True, "pass"), (False, "fail")):
        answered = from_table(members, *rest, rule("C*", braced_y=said, braced_z=said), only_in_analysis=held)
        assert answered["C00"].status == status and answered.questions == []


def moved(members, by, prefix):
    shifted = ({end: tuple(np.add(getattr(m, end), by)) for end in ("start", "end")} for m in members)
    return [
        replace(m, id=m.id + prefix, name=m.name + prefix, **ends) for m, ends in zip(members, shifted, strict=True)
    ]


@pytest.mark.parametrize("size", range(len(whole.SIZES)))
def test_weak_corners_are_all_found_and_condemn_no_other(monkeypatch, size):
    monkeypatch.setattr(whole, "SIZES", (whole.SIZES[size]._replace(bays=np.inf),))
    (weak, rules), (sound, _) = floor([3, 6, 9]), floor([3, 6, 9], braced=True)
    members = [m for k in range(12) for m in moved(weak if k else sound, (0, 6000 * k, 0), f"/{k}")]
    found = from_table(members, rules, UDL)
    assert [found[f"B0/{k}"].status for k in range(12)] == ["pass"] + ["fail"] * 11


@pytest.mark.parametrize("seed", range(4))
def test_taking_a_restraint_away_never_raises_a_critical_load(seed):
    rng = np.random.default_rng(seed)
    members, rules = floor(sorted(rng.choice(np.arange(1, 12), 4, replace=False).tolist()), braced=True)
    loads, factors = load("B*", line_kN_per_m=float(rng.choice([-8, 14]))), []
    for _ in range(3):
        factors.append(min(from_table(members, rules, loads).alpha(name) for name in ("B0", "B1")))
        del members[rng.integers(2, len(members))]
    assert all(after < 1.03 * before for before, after in pairwise(factors))


@pytest.mark.parametrize("braced", [False, True])
def test_order_direction_and_splices_of_members_change_nothing(braced):
    members, rules = floor([3, 6, 9], braced=braced)
    plain = from_table(members, rules, UDL)
    turned = [replace(m, start=m.end, end=m.start) for m in reversed(members)]
    assert from_table(turned, rules, UDL)["B0"].utilisation == approx(plain["B0"].utilisation, rel=0.01)
    halves = [member("B0", (0, 0, 0), (7, 0, 0), "IPE 400"), member("B2", (12, 0, 0), (7, 0, 0), "IPE 400")]
    held = support("B0, B2", ["y", "z", "rx"], at="start") + support("B0", ["x"], at="start")
    rules = rules.replace("'B*'", "'B1'", 2) + held
    assert from_table([*halves, *members[1:]], rules, UDL).alpha("B0") == approx(plain.alpha("B0"), rel=0.02)


@pytest.mark.parametrize("count", [5, 900])
def test_the_factors_solve_as_a_dense_solver_does(count):
    rng = np.random.default_rng(count)
    places = np.repeat(rng.uniform(size=(count, 3)) * (9, 9, 0), 2, axis=0)
    near = np.linalg.norm(places[:, None] - places, axis=2) < 0.4
    matrix = near * rng.normal(size=near.shape)
    matrix, loads = matrix @ matrix.T + np.eye(2 * count), rng.normal(size=(2 * count, 3))
    assert Cholesky(sparse.csr_array(matrix), places).solve(loads) == approx(np.linalg.solve(matrix, loads))


def test_a_column_that_steadies_a_leaning_one_gets_the_second_order_moment():
    """A cantilever of stiffness k = 3 EI/h³ under H, beside a prop under N: M = (H + φ N) h / (1 - N/(k h))."""
    members = [column("C", 0, 0, 4), column("P", 6, 0, 4, section="HEB 500")]
    members.append(member("T", (0, 0, 4), (6, 0, 4), "SHS 200x200x10 hot-finished"))
    held = support("C", "fixed") + support("P") + support("C, P", ["y"], at="top") + rule("T", behaviour="truss")
    loads = load("P", point_kN=1200, at="top") + load("C", point_kN=30, at="top", direction="+x")
    found, s = from_table(members, held, rule("C, P", ends="rigid"), loads), get_section("HEB 200")
    moment = (30e3 + 1200e3 / 200) * 4000 / (1 - 1200e3 * 4000**2 / (3 * E * s.Iy))
    assert found["C"].governing.id == "sway_effects" and "force-order" in found.questions
    added = next(step.value for step in found["C"].governing.steps() if step.symbol == "Δu")
    assert added == approx((moment - 120e6) / (s.Wpl_y * 355), rel=0.01)


@pytest.mark.parametrize(("tied", "sways"), [(False, True), (True, False)])
def test_a_slab_holds_a_frame_only_if_it_is_tied_to_walls(tied, sways):
    known = from_table(*platform(560)).report.stability
    decks = tuple(Deck(i, 0, 6000, 1, np.inf, 0.0, "the slab", Origin.STATED, tied) for i in range(4, 8))
    found = Stability(replace(known.structure, decks=decks), known.rules, known.rows, sway_in_forces=False)
    assert any(mode.sway for mode in found.whole.modes) == sways
