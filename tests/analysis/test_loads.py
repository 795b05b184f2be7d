"""The loads of the project file."""

import math

import numpy as np
import pydantic
import pytest
from pytest import approx

from checks.sections import get_section
from ifctools.errors import InputError
from tests.analysis.projects import load, project_of, run, support, table
from tests.model.builders import member

HELD = support("*", ["x", "y", "z", "rx"], at="both")
BEAM = [member("B", (0, 0, 0), (6, 0, 0))]
RAFTER = [member("B", (0, 0, 0), (4, 0, 3))]
JOISTS = [member(f"B{i}", (0, y, 0), (6, y, 0)) for i, y in enumerate((0, 2, 5))]
BRIDGE = 'structure = "bridge"'


def total(result, axis="z", case=None):
    return next(row[f"F{axis} [kN]"] for row in result.table("load_cases") if case in (None, row["Case"]))


def line_load(result, name):
    return result.peak(name) * 8 / 36


def test_self_weight():
    result = run(BEAM, HELD, cases=table("[[cases]]", name="G", action="permanent", self_weight=True))
    assert line_load(result, "B") == approx(1.35 * 42.2 * 9.81e-3, rel=2e-3)
    assert (
        "no-self-weight" not in result.codes and "no-self-weight" in run(BEAM, HELD, load("B", line_kN_per_m=1)).codes
    )


def test_trapezoid_point_load_and_moment():
    partial = run(BEAM, HELD, load("B", line_kN_per_m=[0, 12], from_m=3, to_m=6))
    assert partial.force("B", "Vz")[[0, -1]] == approx([3, -15])
    assert run(BEAM, HELD, load("B", point_kN=10, x_m=[2, 4])).peak("B") == approx(20)
    assert run(BEAM, HELD, load("B", moment_kNm=12, at="middle", direction="local-y")).peak("B") == approx(6)


@pytest.mark.parametrize(
    ("keys", "x", "z"),
    [({}, 0, -5), ({"projected": True}, 0, -4), ({"direction": "local-z"}, -3, 4), ({"direction": "-X"}, -5, 0)],
)
def test_directions_on_a_slope(keys, x, z):
    result = run(RAFTER, HELD, load("B", line_kN_per_m=1, **keys))
    assert (total(result, "x"), total(result)) == approx((x, z))


def test_tributary_widths_with_and_without_an_outline():
    result = run(JOISTS, HELD, load("B*", area_kN_per_m2=2))
    assert [line_load(result, f"B{i}") for i in range(3)] == approx([2, 5, 3])
    result = run(JOISTS, HELD, load("B*", area_kN_per_m2=2, outline_m=[[0, -0.5], [6, -0.5], [6, 3], [0, 3]]))
    assert [line_load(result, f"B{i}") for i in range(3)] == approx([3, 4, 0])
    assert line_load(run(BEAM, HELD, load("B", area_kN_per_m2=2, width_m=3)), "B") == approx(6)


def test_each_storey_and_a_wall_get_their_own_widths():
    upper = [member(f"U{i}", (0, y, 3), (6, y, 3)) for i, y in enumerate((0, 5))]
    result = run(JOISTS + upper, HELD, load("*", area_kN_per_m2=1))
    assert (total(result), line_load(result, "U0")) == approx((-60, 2.5))
    rails = [member(f"R{z}", (0, 0, z), (6, 0, z)) for z in (0, 2, 4)]
    wind = table("[wind]", qp_kN_per_m2=0.5)
    assert run(rails, wind, HELD, load("*", wind_cp=0.8, direction="+y")).peak("R2", "Mz") == approx(0.8 * 36 / 8)


@pytest.mark.parametrize("across", [False, True], ids=["rafters", "purlins"])
def test_snow_acts_on_the_plan_and_weight_on_the_slope(across):
    rafters = [member(f"B{y}", (0, y, 0), (4, y, 3)) for y in (0, 6)]
    purlins = [member(f"B{i}", (i, 0, 0.75 * i), (i, 6, 0.75 * i)) for i in range(5)]
    members, snow = purlins if across else rafters, table("[snow]", sk_kN_per_m2=2.0)
    assert total(run(members, HELD, load("*", area_kN_per_m2=1))) == approx(-30)
    assert total(run(members, snow, HELD, load("*", snow_mu=0.8))) == approx(-1.6 * 24)


@pytest.mark.parametrize("seed", range(5))
def test_a_skewed_floor_carries_exactly_its_outline(seed):
    rng = np.random.default_rng(seed)
    turn = np.exp(1j * rng.uniform(0, 6.28))

    def point(x, y):
        return [float(((x + 1j * y) * turn).real), float(((x + 1j * y) * turn).imag)]

    def end(x, y):
        return (*point(x + rng.uniform(-0.2, 0.2), y + rng.uniform(-0.3, 0.3)), 0)

    members = [member(f"B{y}", end(0, y), end(6, y)) for y in range(0, 10, 2)]
    outline = [point(*corner) for corner in ((0, 0), (6, 0), (6, 4), (3, 5), (3, 8), (0, 8))]
    result = run(members, HELD, load("*", area_kN_per_m2=1, outline_m=outline))
    assert total(result) == approx(-37.5, rel=1e-3) and not result.analysis.forces.reasons


def test_area_that_no_member_can_carry_is_reported():
    result = run(JOISTS, HELD, load("*", area_kN_per_m2=1, outline_m=[[0, 0], [9, 0], [9, 5], [0, 5]]))
    assert "15.0 m² of the surface of [[loads]] 1" in result.reasons("B1")


def test_wind_on_a_member():
    result = run(BEAM, table("[wind]", qp_kN_per_m2=1.0), HELD, load("B", wind_cf=2.0, direction="+y"))
    assert total(result, "y") == approx(2 * get_section("IPE 300").h / 1000 * 6)


@pytest.mark.parametrize(
    ("members", "part", "message"),
    [
        (BEAM, load("B", case="LL", line_kN_per_m=1), "no load case 'LL'. Did you mean 'L'"),
        (BEAM, load("B", area_kN_per_m2=1), "no loaded area can be found for B"),
        (BEAM, load("B", snow_mu=0.8, width_m=1), r"Add a \[snow\] table"),
        (BEAM, load("B", line_kN_per_m=1, from_m=1500), "1500 m is not on B"),
        ([*JOISTS, member("X", (3, 0, 0), (3, 5, 0))], load("*", area_kN_per_m2=1), "run both ways"),
        (JOISTS, load("*", area_kN_per_m2=1, outline_m=[[0, 0], [6, 5], [6, 0], [0, 5]]), "crosses itself"),
    ],
)
def test_refused_loads(members, part, message):
    with pytest.raises(InputError, match=message):
        run(members, HELD, part)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"point_kN": 1},
        {"line_kN_per_m": 1, "point_kN": 1},
        {"line_kN_per_m": 1, "x_m": 2},
        {"moment_kNm": 1, "at": "end"},
    ],
)
def test_a_rule_must_say_one_thing_completely(keys):
    with pytest.raises(pydantic.ValidationError):
        project_of(load("B", **keys))


def girders(span, section):
    """Two girders 2 m apart, with the deck spanning between them."""
    members = [member(f"G{y}", (0, y, 0), (span, y, 0), section) for y in (-1, 1)]
    deck = table("[footbridge]", select="G*", centreline_m=[[0, 0], [span, 0]], width_m=3)
    weight = table("[[cases]]", name="G", action="permanent", self_weight=True)
    return members, deck + support("G*", ["x", "y", "z", "rx"], at="start") + support(
        "G*", ["y", "z"], at="end"
    ) + weight


def test_crowd_and_vehicle_on_two_girders():
    members, deck = girders(6, "HEB 400")
    g = 1.35 * get_section("HEB 400").mass_per_mm * 9.80665
    crowd = run(members, BRIDGE, deck, cases="")
    assert crowd.peak("G1") == approx((g + 1.35 * 7.5) * 36 / 8)
    assert total(crowd, "x", "crowd back") == approx(-9) and total(crowd, "z", "Qfwk 3.00 m left") == approx(-10)
    vehicle = run(members, BRIDGE, deck, "[footbridge.vehicle]", cases="")
    assert total(vehicle, "z", "vehicle 2.00 m centre") == approx(-120)
    assert abs(total(vehicle, "x", "crowd back")) == approx(72)
    # The outer wheel is 0.4 m outside the girder and the inner one 0.9 m inside it.
    share = (1.2 + 0.55) / 2
    assert vehicle.peak("G1") == approx(g * 4.375 + 1.35 * share * 120 * 2.5**2 / 6, rel=0.01)  # by Barré's rule
    assert not vehicle.analysis.forces.reasons


def test_a_lively_bridge_needs_its_comfort_verified():
    members, deck = girders(16, "HEB 400")
    result = run(members, BRIDGE, deck, load("G*", "G", line_kN_per_m=1), cases="")
    section = get_section("HEB 400")
    first = math.pi / (2 * 16e3**2) * math.sqrt(210e3 * section.Iy / (section.mass_per_mm / 1e3 + 1 / 9806.65))
    assert next(row["f [Hz]"] for row in result.table("frequencies") if row["Direction"] == "vertical") == approx(
        first, rel=0.005
    )
    assert "comfort must be verified" in result.reasons("G1")


def test_a_winding_deck_loses_no_load():
    angles = np.radians(np.arange(0, 61, 6))
    ray = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    members = [member(f"X{i}", 18.5 * r, 21.5 * r, "HEB 300") for i, r in enumerate(ray)]
    deck = table("[footbridge]", select="X*", centreline_m=(20 * ray[::2, :2]).tolist(), width_m=3)
    result = run(members, BRIDGE, table("[analysis]", frequencies=False), deck, HELD, cases="")
    assert total(result, "z", "crowd forward") == approx(-15 * 200 * math.sin(math.radians(6)), rel=1e-3)
    assert result.peak("X4") == approx(1.35 * 5 * 2.09 * 9 / 8, rel=0.03) and not result.analysis.forces.reasons


WEIGHT = table("[[cases]]", name="G", action="permanent", self_weight=True)
IMPOSED = table("[[cases]]", name="Q", action="imposed")
SPAN = [member("B", (0, 0, 0), (6, 0, 0))], support("B", at="both")


def test_an_empty_case_is_reported_and_makes_no_combinations():
    result = run(*SPAN, load("B", "G", line_kN_per_m=1), cases=WEIGHT + IMPOSED)
    assert (result.codes, result.analysis.forces.uls.names) == (["empty-case"], ("ULS1",))
    assert "load case Q" in result.assumptions("B") and not result.reasons("B")


def test_nothing_passes_on_its_own_weight_if_the_other_cases_are_empty():
    assert "the loads of Q" in run(*SPAN, cases=WEIGHT + IMPOSED).reasons("B")
    alone = run(*SPAN, cases=WEIGHT)
    assert alone.codes == ["self-weight-only"] and not alone.reasons("B")


def test_a_case_that_no_combination_holds_shows_on_the_members():
    result = run(*SPAN, IMPOSED, load("B", line_kN_per_m=1), load("B", "Q", line_kN_per_m=50))
    assert "No ULS combination holds the load case Q" in result.assumptions("B")
    assert result.check("B").utilisation < 0.1


@pytest.mark.parametrize(
    ("annex", "category", "altitude", "imposed", "snow"),
    [("EN", "B", 900, 0.7, 0.5), ("EN", "E", 1400, 1.0, 0.7), ("NL", "C", 0, 0.6, 0), ("SE", "F", 1400, 0.7, 0.8)],
)
def test_psi0_follows_the_category_and_the_altitude(annex, category, altitude, imposed, snow):
    cases = IMPOSED + f"category = '{category}'\n" + table("[[cases]]", name="S", action="snow")
    site = f"annex = '{annex}'\n" + table("[snow]", sk_kN_per_m2=3, altitude_m=altitude)
    result = run(SPAN[0], site, SPAN[1], load("B", "Q", line_kN_per_m=1), load("B", "S", line_kN_per_m=1), cases=cases)
    formulas = {row["Factors"] for row in result.table("combinations")}
    assert {f"{1.5 * imposed:.4g} Q + 1.5 S", "1.5 Q" + f" + {1.5 * snow:.4g} S" * bool(snow)} <= formulas


def test_a_category_is_for_imposed_loads():
    assert project_of(IMPOSED + "category = 'h'").cases[0].acts_as == "roof"
    with pytest.raises(pydantic.ValidationError, match="goes with"):
        project_of(WEIGHT + "category = 'B'")
