"""Forces that enter a web through a flange: which of them are found, and what is asked."""

import pytest
from pytest import approx

from checks.core.questions import Code
from tests.formulas import assert_steps_add_up
from tests.joints.workshop import Workshop, X, Y, Z, check_of, row

# By hand for an IPE 600 in S355, with m1 = 18.33 and m2 = 17.50, in kN. With no length, m2 is 0.
TYPE_A, TYPE_B, TYPE_A_NO_LENGTH = 1314.7, 1004.1, 855.0
HELD = {"select": "Name=B", "compression_flange_held": True}


def beam_rows(P, stations=(0, 1, 1, 2), name="B", combination="U"):
    after = [x > 1 or (x == 1 and stations[k - 1] == 1) for k, x in enumerate(stations)]
    return [
        row(name, combination, x, Vz=-P / 2 if beyond else P / 2, My=P / 2 * min(x, 2 - x))
        for x, beyond in zip(stations, after, strict=True)
    ]


def framed(folder, post=True, **options):
    """An IPE 600 of 2 m between two columns, with an HEB 200 on its middle."""
    shop = Workshop(folder, **options)
    shop.member("B", "IPE 600", 0 * X, 2000 * X)
    for x in (-150, 2150):
        shop.member(f"S{x}", "HEB 300", x * X - 3000 * Z, x * X + 1000 * Z, X, ifc_class="IfcColumn")
    if post:
        shop.member("C", "HEB 200", 1000 * X + 300 * Z, 1000 * X + 2300 * Z, X, ifc_class="IfcColumn")
    return shop


def beam(shop, rows, supports=(), **rule):
    report = shop.check(*rows, project={"members": [HELD | rule], "supports": list(supports)})
    return next(result for result in report.members if result.member.name == "B")


def asked(result):
    return [point for point in result.open_points if point.code is Code.WEB_BEARING]


@pytest.mark.parametrize("backward", [False, True])
@pytest.mark.parametrize("stations", [(0, 1, 1, 2), (0, 1, 2), (0, 2), (0, 0.4, 0.8, 1.2, 1.6, 2)])
def test_a_column_on_a_bare_web_fails_however_the_table_shows_it(tmp_path, stations, backward):
    result = beam(framed(tmp_path, backward=backward), beam_rows(1500, stations))
    check = check_of(result, "web_bearing")
    assert (check.demand, check.resistance, check.x) == approx((1500e3, TYPE_A * 1e3, 1000), rel=0.002)
    assert result.status == "fail"
    assert asked(result)
    assert_steps_add_up(check.steps())


def test_a_force_without_a_place_comes_from_the_column(tmp_path):
    result = beam(framed(tmp_path), [row("B", Vz=750, My=750), row("C", N=-1500)])
    assert check_of(result, "web_bearing").demand == approx(1500e3)


def test_stiffeners_are_checked_as_a_strut(tmp_path):
    found = {}
    for t, sides in ((4, (1,)), (15, (1,)), (15, (1, -1))):
        shop = framed(tmp_path)
        for side in sides:
            shop.plate("Stiffener", 1000 * X + side * 56 * Y, X, 100, 562, t, grade="S355")
        found[t, len(sides)] = beam(shop, beam_rows(1800))
    assert [result.status for result in found.values()] == ["fail", "fail", "pass"]
    area = 15 * 212 + 30 * (235 / 355) ** 0.5 * 12**2
    assert check_of(found[15, 2], "web_bearing").resistance == approx(area * 355, rel=0.005)


def test_a_force_that_passes_through_leaves_no_step_and_is_found(tmp_path):
    shop = framed(tmp_path)
    shop.member("D", "HEB 200", 1000 * X - 3000 * Z, 1000 * X - 300 * Z, X, ifc_class="IfcColumn")
    rows = [row(name, x=x, N=-1100 * (name != "B"), My=(name == "B" and 1) or 0) for name in "BCD" for x in (0, 2)]
    check = check_of(beam(shop, rows), "web_bearing")
    assert (check.demand, check.resistance) == approx((1100e3, TYPE_B * 1e3), rel=0.002)


def test_a_beam_that_is_joined_to_the_web_crushes_nothing(tmp_path):
    shop = framed(tmp_path, post=False)
    shop.member("T", "IPE 500", 1000 * X + 10 * Y + 50 * Z, 1000 * X + 3000 * Y + 50 * Z)
    result = beam(shop, beam_rows(1500))
    assert "web_bearing" not in {check.id for check in result.checks}
    assert not asked(result)


def test_an_unknown_bearing_is_asked_for_only_where_it_decides(tmp_path):
    shop = framed(tmp_path, post=False)
    light = beam(shop, beam_rows(800))
    assert not asked(light)
    assert check_of(light, "web_bearing").resistance == approx(TYPE_A_NO_LENGTH * 1e3, rel=0.002)
    heavy = beam(shop, beam_rows(1100))
    (question,) = asked(heavy)
    assert heavy.status == "partial"
    answers = [dict(answer.settings[0].values) for answer in question.answers] + [{"bearing_length_mm": 200}]
    settled = [beam(shop, beam_rows(1100), **answer) for answer in answers]
    assert [result.status for result in settled] == ["pass", "fail", "pass"]
    assert not any(map(asked, settled))


def test_a_spread_load_is_no_point_load(tmp_path):
    rows = [row("B", x=x, Vz=1000 * (1 - x), My=500 * x * (2 - x)) for x in (0, 0.5, 1, 1.5, 2)]
    assert "web_bearing" not in {check.id for check in beam(framed(tmp_path, post=False), rows).checks}


def test_a_step_at_a_splice_is_one_force(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "IPE 600", 0 * X, 1000 * X)
    shop.member("B2", "IPE 600", 2000 * X, 1000 * X)
    rows = [row(name, x=x, Vz=400, My=400 * x) for name in ("B", "B2") for x in (0, 1)]
    report = shop.check(*rows, project={"members": [{"select": "IfcBeam", "bearing_length_mm": 200}]})
    assert max(check_of(own, "web_bearing").demand for own in report.members) == approx(800e3)


def test_a_reaction_at_an_end_is_of_type_c(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "IPE 500", 0 * X, 2000 * X)
    rows = [row("B", x=x, Vz=400 * (1 - x), My=200 * x * (2 - x)) for x in (0, 1, 2)]
    supports = [{"select": "Name=B", "at": "both", "hold": ["x", "y", "z", "rx"]}]
    assert asked(beam(shop, rows, supports))
    check = check_of(beam(shop, rows, supports, bearing_length_mm=110), "web_bearing")
    assert (check.demand, check.resistance) == approx((400e3, 523.3e3), rel=0.002)


def test_a_post_behind_a_chord_does_not_reach_the_purlin(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "IPE 140", 110 * Z - 2000 * X, 110 * Z + 2000 * X)
    shop.member("Chord", "SHS 80x80x5", -2000 * Y, 2000 * Y)
    shop.member("Post", "SHS 60x60x4", -1500 * Z, -40 * Z, X)
    result = beam(shop, [row("B", x=x, N=1) for x in (0, 4)] + [row("Post", N=-200)])
    assert "web_bearing" not in {check.id for check in result.checks}


def test_a_fault_at_one_web_leaves_the_other_members_checked(tmp_path, monkeypatch):
    monkeypatch.setattr("ifctools.verify.local.web_bearing.bearing_sheet", lambda *_: 1 / 0)
    monkeypatch.delenv("IFCTOOLS_DEBUG", raising=False)
    members = framed(tmp_path).check(*beam_rows(800), row("C", N=-800)).members
    faulty = [own.member.name for own in members if Code.OWN_FAULT in {point.code for point in own.open_points}]
    assert faulty == ["B"]


def test_a_hanger_does_not_buckle_the_web(tmp_path):
    shop = framed(tmp_path, post=False)
    shop.member("H", "HEB 200", 1000 * X - 2000 * Z, 1000 * X - 300 * Z, X)
    ly = 200 + 2 * 19 * (1 + (220 / 12) ** 0.5)
    assert check_of(beam(shop, beam_rows(1400)), "web_bearing").resistance == approx(ly * 12 * 355, rel=0.002)


def test_loads_that_lie_close_together_are_checked_as_one(tmp_path):
    shears = ((0, 700), (0.95, 700), (0.95, 0), (1.05, 0), (1.05, -700), (2, -700))
    rows = [row("B", x=x, Vz=V, My=700 * min(x, 2 - x, 0.95)) for x, V in shears]
    result = beam(framed(tmp_path, post=False), rows, bearing_length_mm=20)
    assert (result.status, check_of(result, "web_bearing").demand) == ("fail", approx(1400e3))
