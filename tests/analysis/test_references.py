"""From what a deflection or a sway is measured. The values are closed forms."""

import math
import random

import pytest
from pytest import approx

from checks.sections import get_section
from tests.analysis.projects import load, options, rule, run, support
from tests.model.builders import column, member

EI = 210e3 * get_section("IPE 300").Iy
EI_COLUMN = 210e3 * get_section("HEB 200").Iy
TUBE = "SHS 100x100x5 hot-finished"
EA = 210e3 * get_section(TUBE).A
PLANE = options(plane="XZ", ends="rigid")
FORK = ["x", "y", "z", "rx"]


def measured(result, name, check="deflection"):
    found = result.check(name, check)
    return found.demand, found.resistance


def sways(result, name):
    return any(check.id == "sway" for check in result.analysis.deflections[name])


@pytest.mark.parametrize("post", [(3.2, 4), (4, 5)], ids=["hanging", "standing"])
def test_a_post_at_the_tip_of_a_cantilever_holds_nothing(post):
    members = [member("B", (0, 0, 4), (3, 0, 4)), column("P", 3, 0, post[1], post[0])]
    result = run(members, PLANE, support("B", "fixed", at="start"), load("B", at="end", point_kN=14))
    assert measured(result, "B") == approx((14e3 * 3000**3 / (3 * EI), 24))


def test_cantilevers_under_a_fascia_beam_are_all_cantilevers():
    arms = [member(f"A{i}", (0, 2 * i, 0), (3, 2 * i, 0)) for i in range(3)]
    fascia = member("F", (3, 0, 0), (3, 4, 0), "IPE 600")
    result = run([*arms, fascia], support("A*", "fixed", at="start"), load("A1", at="end", point_kN=30))
    tips = [measured(result, f"A{i}") for i in range(3)]
    assert [limit for _, limit in tips] == approx([24] * 3)
    assert sum(w for w, _ in tips) == approx(30e3 * 3000**3 / (3 * EI), rel=1e-3)
    assert result.check("F").demand < 1


def test_an_overhang_turns_with_its_span():
    result = run([member("B", (0, 0, 0), (8, 0, 0))], PLANE, support("B", x_m=[0, 6]), load("B", at="end", point_kN=10))
    assert measured(result, "B") == approx((10e3 * 2000**2 * 8000 / (3 * EI), 16))


def test_a_suspended_span_hangs_from_a_cantilever():
    members = [member("A", (0, 0, 0), (3, 0, 0), "IPE 300"), member("S", (3, 0, 0), (9, 0, 0))]
    held = support("A", "fixed", at="start"), support("S", at="end")
    result = run(members, PLANE, *held, rule("S", ends="pinned"), load("S", line_kN_per_m=5))
    assert measured(result, "A") == approx((15e3 * 3000**3 / (3 * EI), 24))


@pytest.mark.parametrize("ends", ["pinned", "rigid"])
def test_short_beams_that_follow_a_long_girder_are_measured_from_their_own_ends(ends):
    members = [member("G", (0, 0, 0), (14, 0, 0), "HEB 600")]
    members += [member(f"S{y}", (7, y, 0), (7, 0, 0), "IPE 100") for y in (-3, 3)][: 2 if ends == "pinned" else 1]
    held = support("G", FORK, at="both"), support("S*", "fixed", at="start")
    result = run(members, *held, rule("S*", ends=ends), load("G", line_kN_per_m=30), load("S*", line_kN_per_m=1))
    assert result.check("G").resistance == approx(56)
    assert result.check("S-3").resistance == approx(12)
    if ends == "pinned":
        assert result.check("S3").demand == approx(5 * 3000**4 / (384 * 210e3 * get_section("IPE 100").Iy))


def test_a_beam_spans_past_a_post_on_it_and_the_post_sways():
    members = [member("B", (0, 0, 0), (6, 0, 0)), column("P", 3, 0, 2)]
    held = support("B", at="both")
    result = run(members, PLANE, held, load("P", at="top", point_kN=40))
    assert measured(result, "B") == approx((40e3 * 6000**3 / (48 * EI), 24))
    result = run(members, PLANE, held, load("P", at="top", point_kN=5, direction="+x"))
    drift = 5e3 * 2000**3 / (3 * EI_COLUMN) + 5e3 * 2000**2 * 6000 / (12 * EI)
    assert measured(result, "P", "sway") == approx((drift, 2000 / 150), rel=1e-3)


@pytest.mark.parametrize("heights", [[3.5] * 12, [5, 3], [3, 6, 3]])
def test_each_storey_has_its_own_drift(heights):
    """The beams are so stiff that each storey shears between clamped ends."""
    levels = [sum(heights[: i + 1]) for i in range(len(heights))]
    members = [column(f"C{i}", 6 * i, 0, levels[-1], section="RD 100") for i in (0, 1)]
    members += [member(f"B{i}", (0, 0, z), (6, 0, z), "HEB 600") for i, z in enumerate(levels)]
    loads = load("B*", line_kN_per_m=0.01), load(members[-1].id, at="start", point_kN=1, direction="+x")
    result = run(members, PLANE, support("C*", "fixed"), *loads)
    h = 1000 * max(heights)
    drift = 500 * h**3 / (12 * 210e3 * get_section("RD 100").Iy)
    below = 1000 * levels[-1] if len(set(heights)) == 1 else 0  # the top storey leans as the columns below strain
    drift += h * 1000 * below**2 / (210e3 * get_section("RD 100").A * 6000**2)
    assert measured(result, "C0", "sway") == approx((drift, h / 300), rel=0.02)


@pytest.mark.parametrize("apex", ["rigid", "hinge", "hanger"])
def test_pitched_rafters_span_from_eaves_to_eaves(apex):
    members = [column("C1", 0, 0, 4), column("C2", 12, 0, 4)]
    members += [member("R1", (0, 0, 4), (6, 0, 5.5)), member("R2", (12, 0, 4), (6, 0, 5.5))]
    members += [column("H", 6, 0, 5.5, 4.7)] * (apex == "hanger")
    hinge = [rule("R1", end="pinned")] * (apex == "hinge")
    result = run(members, PLANE, support("C*"), *hinge, load("R*", line_kN_per_m=5))
    assert result.check("R1").resistance == approx(2 * math.hypot(6000, 1500) / 250, rel=1e-3)


def pratt(panels, *, whole_chords, depth=2):
    """Panels of 2 m, whose diagonals fall toward the middle."""
    cuts = [(0, panels)] if whole_chords else [(i, i + 1) for i in range(panels)]
    chords = (("U", 0), ("T", depth))
    members = [member(f"{name}{a}", (2 * a, 0, z), (2 * b, 0, z), TUBE) for name, z in chords for a, b in cuts]
    members += [column(f"V{i}", 2 * i, 0, depth, section=TUBE) for i in range(panels + 1)]
    for i in range(panels):
        top, foot = (i, i + 1) if i < panels / 2 else (i + 1, i)
        members.append(member(f"D{i}", (2 * top, 0, depth), (2 * foot, 0, 0), TUBE))
    return members


def worst(result, letter):
    found = (result.check(name) for name in result.analysis.deflections if name[0] == letter)
    return max(found, key=lambda check: check.utilisation)


@pytest.mark.parametrize(("whole_chords", "ends"), [(True, "rigid"), (True, "pinned"), (False, "pinned")])
def test_a_truss_sags_as_a_whole_on_its_chords(whole_chords, ends):
    """By virtual work, under a load at midspan."""
    members, P = pratt(10, whole_chords=whole_chords), 300e3
    held = support("V0", at="start"), support("V10", ["y", "z"], at="start")
    result = run(members, options(plane="XZ", ends=ends), *held, load("V5", at="start", point_kN=P / 1e3))
    chords = 2 * sum((i / 2) ** 2 + ((i + 1) / 2) ** 2 for i in range(5))
    sag = P * 2000 / EA * (chords + 10 * 0.25 + 10 * 0.5 * 2**0.5)
    assert (worst(result, "U").demand, worst(result, "U").resistance) == approx((sag, 80), rel=0.01)
    assert worst(result, "D").utilisation < 0.2
    assert not any(sways(result, f"V{i}") for i in range(11))


@pytest.mark.parametrize("ends", ["rigid", "pinned"])
def test_a_warren_truss_is_not_measured_by_its_diagonals(ends):
    members = [member("U", (0, 0, 0), (20, 0, 0), TUBE), member("T", (1, 0, 1.5), (19, 0, 1.5), TUBE)]
    members += [member(f"D{i}", (i, 0, 1.5 * (i % 2)), (i + 1, 0, 1.5 * (1 - i % 2)), TUBE) for i in range(20)]
    held = support("U", at="start"), support("U", ["y", "z"], at="end")
    result = run(members, options(plane="XZ", ends=ends), *held, load("T", line_kN_per_m=10))
    assert (result.check("U").resistance, result.check("T").resistance) == approx((80, 72))
    assert worst(result, "D").utilisation < 0.2 * result.check("U").utilisation


@pytest.mark.parametrize("whole_chords", [True, False])
def test_a_truss_over_three_supports_and_one_that_overhangs(whole_chords):
    members, pinned = pratt(12, whole_chords=whole_chords), options(plane="XZ", ends="pinned")
    loads = load("V*", at="top", point_kN=50)
    result = run(members, pinned, support("V0", at="start"), support("V6, V12", ["y", "z"], at="start"), loads)
    assert (worst(result, "U").resistance, worst(result, "T").resistance) == approx((48, 48))
    result = run(members, pinned, support("V0", at="start"), support("V7", ["y", "z"], at="start"), loads)
    assert (worst(result, "U").resistance, worst(result, "T").resistance) == approx((80, 80))


def test_the_order_and_direction_of_the_members_change_nothing():
    rng, found = random.Random(5), []
    for _ in range(3):
        points = [((0, 0, 4), (4, 0, 4)), ((4, 0, 4), (6, 0, 4)), ((6, 0, 4), (8, 0, 4))]
        members = [member(f"B{i}", *rng.sample(ends, 2)) for i, ends in enumerate(points)]
        members += [column("C0", 0, 0, 4), column("C1", 6, 0, 4)]
        rng.shuffle(members)
        result = run(members, PLANE, support("C*"), load("B*", line_kN_per_m=10))
        found.append([value for name in ("B0", "B1", "B2") for value in measured(result, name)])
    assert found[0][1::2] == approx([24, 24, 16])
    assert found[1:] == [approx(found[0], rel=1e-3)] * 2


def test_columns_that_run_up_to_the_top_chord_have_one_storey():
    members = [m for m in pratt(10, whole_chords=True) if m.id not in ("V0", "V10")]
    members += [column(f"C{x}", x, 0, 2, -6) for x in (0, 20)]
    result = run(members, PLANE, support("C*"), load("T*", line_kN_per_m=10))
    assert (result.check("C0", "sway").resistance, result.check("U0").resistance) == approx((8000 / 150, 80))


def test_columns_on_a_transfer_beam_have_storeys_and_do_not_hold_it():
    members = [column("C0", 0, 0, 4), column("C1", 12, 0, 4), member("G", (0, 0, 4), (12, 0, 4), "HEB 600")]
    members += [column(f"P{x}", x, 0, 10, 4) for x in (4, 8)]
    members += [member(f"B{z}", (4, 0, z), (8, 0, z)) for z in (7, 10)]
    result = run(members, PLANE, support("C*"), load("B*", line_kN_per_m=20))
    limits = [result.check(*key).resistance for key in (("G",), ("B7",), ("P4", "sway"), ("C0", "sway"))]
    assert limits == approx([48, 16, 3000 / 300, 4000 / 300])
