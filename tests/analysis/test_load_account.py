"""Every load that a rule describes reaches the members, or keeps them from passing."""

from dataclasses import replace

import numpy as np
import pydantic
import pytest
import shapely
from pytest import approx

from checks.core.questions import Code
from ifctools.model.elements import Skipped
from tests.analysis.projects import load, options, project_of, run, support, table
from tests.model.builders import member, model_of

HELD = support("*", ["x", "y", "z", "rx", "rz"], at="both")
BEAM = [member("B", (0, 0, 0), (6, 0, 0))]


def applied(result):
    return -result.table("load_cases")[0]["Fz [kN]"]


def lost(result, name):
    return any(point.code is Code.LOAD_LEFT_OUT for point in result.analysis.forces.open_points.get(name, ()))


@pytest.mark.parametrize("seed", range(12))
def test_a_random_floor_carries_what_its_rule_describes(seed):
    """Skew and trapezoidal; in turn bounded by its members, holed, and spanning both ways."""
    rng = np.random.default_rng(seed)
    turn, ys = np.exp(1j * rng.uniform(0, 6.28)), np.cumsum(rng.uniform(1.5, 2.5, 5))
    skew = rng.uniform(-1, 1)
    left, right = skew * ys, 9 + (skew + rng.uniform(-0.4, 0.4)) * ys

    def point(x, y):
        return [float(((x + 1j * y) * turn).real), float(((x + 1j * y) * turn).imag)]

    members = [member(f"J{i}", (*point(left[i], y), 0), (*point(right[i], y), 0)) for i, y in enumerate(ys)]
    corners = [point(edge[i], ys[i]) for edge, i in ((left, 0), (right, 0), (right, -1), (left, -1))]
    keys, area = {}, shapely.Polygon(corners).area
    if seed % 3 == 1:
        x, y = (left[2] + right[2]) / 2, ys[2]
        keys = {"holes_m": [[point(x - 1, y - 1), point(x + 1, y - 1), point(x, y + 0.5)]]}
        area -= 1.5
    elif seed % 3 == 2:
        keys = {"span": "both"}
    result = run(members, HELD, load("*", area_kN_per_m2=2, **keys))
    (row,) = result.table("loads")
    assert [applied(result), row["Described [kN]"], row["Applied [kN]"]] == approx([2 * area] * 3, rel=2e-3)
    assert not result.analysis.forces.reasons


def test_a_step_in_the_outline_is_no_skew_edge():
    members = [member(f"J{y}", (0, y, 0), (12 if y < 3 else 6, y, 0)) for y in (0, 2, 4, 6)]
    assert applied(run(members, HELD, load("*", area_kN_per_m2=1))) == approx(48)


def test_a_corner_between_girders_is_loaded():
    joists = [member(f"J{y}", (0, y, 0), (8 - y, y, 0)) for y in (0, 2, 4)]
    girders = [member("G1", (0, 0, 0), (0, 8, 0)), member("G2", (8, 0, 0), (0, 8, 0))]
    assert applied(run(joists + girders, HELD, load("*", area_kN_per_m2=1, span="y"))) == approx(32, rel=0.01)


def test_a_square_bay_that_spans_both_ways_gives_triangles():
    corners = [(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0)]
    members = [member(f"B{i}", corners[i - 1], corners[i]) for i in range(4)]
    held = support("*", ["x", "y", "z"], at="both") + options(ends="pinned")
    result = run(members, held, load("*", area_kN_per_m2=1, span="both"))
    assert [result.peak(f"B{i}") for i in range(4)] == approx([3 * 36 / 12] * 4, rel=0.01)


def test_a_stair_does_not_join_two_floors():
    floors = [member(f"J{y}{z}", (0, y, z), (6, y, z)) for y in (0, 2, 4) for z in (0, 3)]
    stringers = [member(f"S{y}", (1, y, 0), (5, y, 3)) for y in (5, 6)]
    assert applied(run(floors + stringers, HELD, load("*", area_kN_per_m2=1))) == approx(2 * 24 + 5)


@pytest.mark.parametrize(("direction", "expected"), [("down", 6 * 12), ("local-z", -6 * 6)])
def test_a_steep_roof_is_one_surface(direction, expected):
    sin = 3**0.5 / 2
    purlins = [
        member(
            f"P{i}", (0, i, 2 * sin * (3 - abs(i))), (6, i, 2 * sin * (3 - abs(i))), z=(0, np.sign(i or 1) * sin, 0.5)
        )
        for i in range(-3, 4)
    ]
    assert applied(run(purlins, HELD, load("*", area_kN_per_m2=1, direction=direction))) == approx(expected)


def test_accepting_what_is_left_out_waives_no_load():
    result = run(BEAM, HELD, options(accept_left_out=True), load("B", line_kN_per_m=1), load("X", line_kN_per_m=30))
    assert lost(result, "B")
    assert [(row["Described [kN]"], row["Applied [kN]"]) for row in result.table("loads")] == [(6, 6), (None, 0)]


def test_a_load_on_a_member_without_support_is_lost():
    members = [*BEAM, member("B2", (0, 9, 0), (6, 9, 0))]
    held = support("B", "fixed", at="both") + options(accept_left_out=True)
    result = run(members, held, load("B*", line_kN_per_m=1))
    assert lost(result, "B") and result.table("loads")[0]["Lost [kN]"] == approx(6)


def test_a_load_on_a_skipped_member_is_lost():
    model = replace(model_of(*BEAM), skipped=(Skipped("B2", "skipped by the project file", "B2"),))
    assert lost(run(model, support("B", "fixed", at="both"), load("B*", line_kN_per_m=1)), "B")


@pytest.mark.parametrize(
    "part",
    [
        table("[footbridge]", select="*", centreline_m=[[0, 0], [9, 0]], width_m=3, vehicle={"wheelbase_m": 2000}),
        table("[wind]", qp_kN_per_m2=650),
        load("B", area_kN_per_m2=1, width_m=2500),
    ],
)
def test_a_value_that_cannot_be_meant_is_refused(part):
    with pytest.raises(pydantic.ValidationError, match="less than or equal"):
        project_of(part)
