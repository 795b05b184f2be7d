"""A member on its restraints, through the whole chain. References are published values and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.sections import get_section, i_section
from checks.steel import E, G
from tests.analysis.projects import load, portal, rule, support
from tests.analysis.stability.structures import analysed, floor, forks, from_table
from tests.formulas import assert_steps_add_up
from tests.model.builders import column, member


def test_a_fork_in_the_span_gives_the_published_factor():
    """LTBeamN test 82."""
    beam = replace(member("B", (0, 0, 0), (18, 0, 0)), section=i_section(500, 280, 12.5, 19))
    found = analysed([beam], forks("B"), load("B", line_kN_per_m=3), rule("B", restraints_m=[4.5], load_level="centre"))
    assert found.alpha("B") == approx(5.1275, rel=0.015)


def test_an_overhang_buckles_with_its_back_span():
    """939 kNm from another eigenvalue model, and 940 from a Ritz solution; both model-computed."""
    beam = [member("B", (0, 0, 0), (7.5, 0, 0), "IPE 600")]
    found = analysed(beam, forks("B", x_m=6), load("B", point_kN=500, at="end"))
    assert found.alpha("B") * 750 == approx(940, rel=0.01) and found["B"].status == "fail"
    for check in found["B"].checks:
        assert_steps_add_up(check.steps())


def test_purlins_hold_under_gravity_and_help_less_under_uplift():
    members, rules = floor(np.arange(1.5, 12, 1.5).tolist(), braced=True)
    down, up = (from_table(members, rules, load("B*", line_kN_per_m=q)) for q in (18, -18))
    assert down["B0"].status == "pass" and down["B0"].facts["L_LT_m"] < 2.5
    assert up["B0"].status == "fail" and 0.9 * twisting_about_purlins() < up.alpha("B0") < twisting_about_purlins()


def twisting_about_purlins(a=240, L=12000, q=18):
    """By Ritz, with the axis a above the centroid held all along and the load 200 mm above it: an upper bound."""
    s, x, k = get_section("IPE 400"), (np.arange(400) + 0.5) * L / 400, np.arange(1, 9) * np.pi / L
    stiffness, slopes = E * (s.Iz * a**2 + s.Iw) * k**4 + G * s.It * k**2, k[:, None] * np.cos(np.outer(k, x))
    loss = 2 * (slopes * a * q * x * (L - x)) @ slopes.T / len(x) + q * (a - 200) * np.eye(len(k))
    return 1 / np.linalg.eigvals(loss / stiffness[:, None]).real.max()


@pytest.mark.parametrize("attached", [[], [member("H", (3, 0, -0.15), (3, 0, -1.5), "SHS 80x80x5 hot-finished")]])
def test_a_hanger_holds_nothing(attached):
    found = analysed([member("B", (0, 0, 0), (6, 0, 0)), *attached], forks("B"), load("B", line_kN_per_m=10))
    assert [found["B"].facts[key] for key in ("Lcr_y_m", "Lcr_z_m", "L_LT_m")] == approx([6, 6, 6], rel=0.03)


def test_a_t_post_is_a_cantilever():
    members = [column("C", 0, 0, 4), member("B", (-1, 0, 4), (1, 0, 4))]
    found = from_table(members, support("C", "fixed"), rule("*", ends="rigid"), load("C", point_kN=100, at="top"))
    assert [found["C"].facts[key] for key in ("Lcr_y_m", "Lcr_z_m")] == approx([8, 8], rel=0.01)


def test_a_splice_holds_nothing():
    members = [column("L", 0, 0, 2.5), column("U", 0, 0, 6, 2.5)]
    held = support("L") + support("U", ["x", "y"], at="top") + rule("*", ends="rigid")
    found = from_table(members, held, load("U", point_kN=300, at="top"))
    assert [found[name].facts["Lcr_z_m"] for name in "LU"] == approx([6, 6], rel=0.005)


def test_u_frames_hold_a_girder_only_through_its_web():
    """On a bare web, the flange is a strut on the foundation k = 3 D / h³, with Ncr = 2 √(k E If)."""
    girders = [
        replace(member(f"B{j}", (0, 4 * j, 0), (14, 4 * j, 0)), section=i_section(1000, 250, 10, 20)) for j in (0, 1)
    ]
    across = [member(f"X{x}", (x, 0.005, -0.33), (x, 3.995, -0.33)) for x in range(2, 14, 2)]
    found = from_table([*girders, *across], forks("B*"), rule("*", ends="rigid"), load("X*", line_kN_per_m=30))
    k = 3 * E * 10**3 / (12 * 0.91) / 660**3
    by_hand = 2 * np.sqrt(k * E * 20 * 250**3 / 12) * 980
    ltb = next(check for check in found["B0"].checks if check.id == "ltb")
    assert 0.6 * by_hand < found.alpha("B0") * ltb.demand < 1.3 * by_hand


def test_stated_sheeting_holds_the_top_flange():
    beam, loads = [member("B", (0, 0, 0), (8, 0, 0), "IPE 400")], forks("B") + load("B", line_kN_per_m=30)
    assert analysed(beam, loads)["B"].status == "fail"
    assert analysed(beam, loads, rule("B", compression_flange_held=True))["B"].status == "pass"


def test_a_step_in_the_shear_shows_an_inner_support():
    beam, loads = [member("B", (0, 0, 0), (12, 0, 0))], load("B", line_kN_per_m=10)
    supports = [forks("B"), support("B", ["y", "z", "rx"], x_m=6)]
    shown = from_table(beam, loads, only_in_analysis=supports)
    assert shown["B"].status == "pass" and shown.alpha("B") == approx(from_table(beam, loads, *supports).alpha("B"))
    lifted = from_table(beam, load("B", point_kN=-10, x_m=6), only_in_analysis=[forks("B")])
    assert lifted["B"].facts["L_LT_m"] > 11


@pytest.mark.parametrize("section", ["IPE 160", "IPE 300"])
def test_a_canopy_that_continues_a_beam_keeps_its_root(section):
    members = [*portal(), member("K", (6, 0, 4), (7.5, 0, 4), section)]
    held = support("C*", "fixed") + support("C*", ["y"], at="top") + rule("*", ends="rigid")
    found = from_table(members, held, load("B, K", line_kN_per_m=8))
    assert found["K"].status == "pass" and "cantilever" not in " ".join(found["B"].assumptions)
