"""Ordinary structures of many kinds. "Frame model" marks a value of another eigenvalue program, model-computed, with
six freedoms at a point and four elements between joints."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from checks.members.inputs import Rows
from checks.sections import get_section
from checks.steel import E
from ifctools.analysis.stability.critical import Stability
from tests.analysis.projects import load, rule, support, table
from tests.analysis.stability.structures import analysed, floor, forks, from_table
from tests.formulas import assert_steps_add_up
from tests.model.builders import column, member

RIGID = rule("*", ends="rigid")
TUBE = "SHS 80x80x5 hot-finished"


def statuses(found):
    return {result.status for result in found.values()}


def test_a_stepped_column_buckles_as_one():
    """Timoshenko and Gere, 2.11: a pinned column with a second load where its section changes."""
    members = [column("L", 0, 0, 4, section="HEB 300"), column("U", 0, 0, 8, 4, "HEB 140")]
    loads = load("U", point_kN=150, at="top") + load("L", point_kN=800, at="top")
    found = from_table(members, support("L"), support("U", ["x", "y"], at="top"), RIGID, loads)
    upper, lower = (E * get_section(name).Iz for name in ("HEB 140", "HEB 300"))

    def determinant(alpha, top=150e3, step=800e3, half=4000):
        k1, k3 = np.sqrt(alpha * top / upper), np.sqrt(alpha * (top + step) / lower)
        a, b = 1 + step / top / 2, 1 - step / (top + step) / 2
        slopes = a * k1 / np.tan(k1 * half) + b * k3 / np.tan(k3 * half)
        return slopes - (step / top - step / (top + step)) / (2 * half)

    assert found.alpha("U") == approx(brentq(determinant, 0.1, 2), rel=0.01) and statuses(found) == {"fail"}
    assert_steps_add_up(found["U"].governing.steps())


def test_a_splice_takes_nothing_from_a_storey_that_it_is_not_in():
    members = [column("L", 0, 0, 7, section="HEB 300"), column("U", 0, 0, 12, 7, "HEB 140")]
    held = support("L") + "".join(support("L", ["x", "y"], x_m=x) for x in (3, 6)) + support("U", ["x", "y"], at="top")
    loads = load("U", point_kN=200, at="top") + load("L", point_kN=3000, x_m=3)
    assert statuses(from_table(members, held, RIGID, loads)) == {"pass"}


def test_a_beam_tips_over_with_slender_posts_also_if_the_forces_have_the_sway():
    members = [
        member("B", (0, 0, 3.2), (7, 0, 3.2), "IPE 400"),
        *(column(f"C{x}", x, 0, 3, section=TUBE) for x in (0, 7)),
    ]
    parts = support("C*", "fixed"), RIGID, load("B", line_kN_per_m=18)
    found = analysed(members, *parts)
    assert found["B"].status == "fail" and found.alpha("B") == approx(from_table(members, *parts).alpha("B"), rel=0.02)


def warren(kN, chord, web, ties=(), **joints):
    """12 m by 1.5 m, with purlins at the top joints and ties at some of the bottom ones."""
    members = [member("T", (0, 0, 1.5), (12, 0, 1.5), chord), member("B", (1, 0, 0), (11, 0, 0), chord)]
    members += [member(f"D{x}{dx}", (x + dx, 0, 1.5), (x, 0, 0), web) for x in range(1, 12, 2) for dx in (-1, 1)]
    held = [(x, 1.5) for x in range(2, 12, 2)] + [(x, 0) for x in ties]
    members += [member(f"P{x}", (x, 0, z), (x, 4, z), TUBE) for x, z in held]
    parts = support("T", ["x", "y", "z", "rx"], at="start") + support("T", ["y", "z", "rx"], at="end")
    parts += support("P*", at="end") + rule("P*", behaviour="truss") + rule("T, B", ends="rigid")
    parts += rule("D*", **joints or {"behaviour": "truss"})
    parts += "".join(load("T", point_kN=kN, x_m=x) for x in range(2, 12, 2))
    return from_table(members, parts, options='plane = "XZ"')


@pytest.mark.parametrize("chord", [TUBE, "L 100x100x10"])
@pytest.mark.parametrize(("kN", "ties"), [(15, ()), (15, (5,)), (-15, (1, 5, 7, 11))])
def test_continuous_chords_are_held_by_pinned_bars(chord, kN, ties):
    found = warren(kN, chord, "L 60x60x6", ties)
    assert statuses(found) == {"pass"} and found.questions == []


def test_a_bottom_chord_that_can_swing_under_uplift_does_not_pass():
    """Frame model: 0.07."""
    found = warren(-1, "L 100x100x10", "L 60x60x6")
    assert found["B"].status == "partial" and found.questions == ["bracing"]


def test_tension_does_not_hide_a_mode():
    """Frame model: 1.66, without the torsional buckling of the angles. The chord on its springs alone has 4.6."""
    assert 1.1 < warren(-15, "2L 80x80x8", "L 60x60x6", ends="rigid").alpha("B") < 1.66


def test_one_rod_of_a_cross_goes_slack_unasked():
    """The storey sways at N = EA cos² θ h / l, for one rod."""
    members = [column(f"C{x}", x, 0, 4, section="HEB 500") for x in (0, 6)] + [member("B", (0, 0, 4), (6, 0, 4))]
    members += [member(f"D{x}", (x, 0, 0), (6 - x, 0, 4), "RD 10") for x in (0, 6)]
    members = [replace(m, z_axis=(0.0, 1.0, 0.0)) if m.id[0] == "C" else m for m in members]
    parts = support("C*"), support("C*", ["y"], at="top"), rule("B", ends="pinned"), load("C*", point_kN=1000, at="top")
    found = from_table(members, *parts, only_in_analysis=[rule("D*", behaviour="tension-only")])
    assert found.alpha("C0") == approx(E * get_section("RD 10").A * 36 * 4 / 52**1.5 / 2e6, rel=0.03)


@pytest.mark.parametrize("turned", [False, True])
def test_a_like_beam_that_the_table_leaves_out_holds_nothing(turned):
    members, rules = floor([3, 6, 9])
    if turned:
        members[1] = replace(members[1], start=members[1].end, end=members[1].start)
    loads = "".join(load(f"B{j}", point_kN=60, x_m=8 if j and turned else 4) for j in (0, 1))
    full = from_table(members, rules, loads).report.stability
    own = full.rows.member == 0
    rows = replace(
        full.rows, **{name: getattr(full.rows, name)[own] for name in ("member", "combination", "x", "values")}
    )
    partial = Stability(full.structure, full.rules, rows, sway_in_forces=False)
    assert partial.whole.least[0, 1] == approx(full.whole.least[0, 1], rel=0.02)


def test_one_row_puts_no_moment_on_a_free_tip():
    members = [column("C", 0, 0, 4, section="IPE 300"), member("B", (0, 0, 4), (3, 0, 4))]
    full = from_table(members, support("C", "fixed"), RIGID, load("B", point_kN=17, at="end")).report.stability
    roots = full.rows.member.searchsorted([0, 1])
    rows = Rows(np.arange(2), np.zeros(2, int), np.full(2, np.nan), full.rows.values[roots], ("U",), np.zeros(1, bool))
    coarse = Stability(full.structure, full.rules, rows, sway_in_forces=False)
    assert 0.5 < coarse.whole.least[1, 1] / full.whole.least[1, 1] < 1


SERVICE = table("[[combinations]]", name="S", factors={"L": 1.0}, limit_state="SLS")


@pytest.mark.parametrize(("post", "status"), [(False, "pass"), (True, "partial")])
def test_a_table_shows_the_deflection_of_a_cantilever_only_on_a_fixed_support(post, status):
    members = [member("B", (0, 0, 3), (2, 0, 3)), *[column("C", 0, 0, 3)] * post]
    held = support("C", "fixed") if post else support("B", "fixed", at="start")
    parts = members, held, RIGID, SERVICE, rule("B", deflection_ratio=250), load("B", point_kN=15, at="end")
    assert from_table(*parts)["B"].status == status
    assert from_table(*parts, rule("B", deflection_checked_elsewhere=True))["B"].status == "pass"


def test_a_table_does_not_show_the_sag_of_a_truss_that_is_pinned_in_every_panel():
    members = [member(f"B{x}", (x, 0, 0), (x + 3, 0, 0), TUBE) for x in (0, 3)]
    members += [member(f"D{x}", (x, 0, 0), (3, 0, 2), TUBE) for x in (0, 3, 6)]
    held = support("B0", at="start") + support("B3", ["y", "z"], at="end") + support("D3", ["y"], at="top")
    parts = held, rule("*", behaviour="truss", deflection_ratio=250), SERVICE, load("D3", point_kN=20, at="top")
    found = from_table(members, *parts, options='plane = "XZ"')
    assert [result.status for result in found.values()] == ["partial"] * 2 + ["pass"] * 3
    assert found.questions == ["deflection"]


def test_the_supports_of_a_truss_do_not_clamp_it_in_plan_through_its_end_posts():
    members = [member("B", (0, 0, 0), (6, 0, 0), TUBE), member("T", (0, 0, 1), (6, 0, 1), TUBE)]
    members += [member(f"V{x}", (x, 0, 0), (x, 0, 1), TUBE) for x in (0, 6)]
    held = support("B", ["y", "z"], at="end") + support("B", at="start")
    held += "".join(support("T", ["y"], at=end) for end in ("start", "end"))
    loads = "".join(load(name, point_kN=40, at="end", direction="-x") for name in "BT") + support(
        "T", ["x"], at="start"
    )
    euler = np.pi**2 * E * get_section(TUBE).Iz / 6000**2
    assert from_table(members, held, RIGID, loads).alpha("T") == approx(euler / 40e3, rel=0.03)


def test_a_support_that_holds_a_beam_only_sideways_is_no_fork():
    """Below a load on the top flange it is worth less than a fork, and no less than nothing."""
    beam = [member("B", (0, 0, 0), (8, 0, 0), "IPE 600")]
    ends = support("B", ["x", "y", "z"], at="start") + support("B", ["y", "z"], at="end")
    rules, sideways = rule("B", load_level="top") + load("B", point_kN=300, x_m=4), support("B", ["y"], x_m=4)
    free, held = (from_table(beam, ends, rules, middle).alpha("B") for middle in ("", sideways))
    forked = from_table(beam, forks("B"), rules, support("B", ["y", "rx"], x_m=4)).alpha("B")
    assert free < held < 0.9 * forked
