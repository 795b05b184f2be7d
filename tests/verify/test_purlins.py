"""Purlins and rails in a structure: what sheeting, stated or presumed, does to their verdict."""

import pytest
from pytest import approx

from checks.core.questions import Code
from tests.joints.workshop import Workshop, X, Y, Z, row

SHEETED = {"sheeting_S_kN": 3000, "sheeting_fasteners_per_m": 4}


def roof(folder, load, section="Z 200x65x20x2", sag_bars=False, **rule):
    """Three purlins of 6 m on two beams."""
    shop = Workshop(folder)
    for k in (0, 1):
        shop.member(f"R{k}", "HEB 200", 6000 * k * X - 300 * Y, 6000 * k * X + 3300 * Y)
    for k in range(3):
        shop.member(f"P{k}", section, 1500 * k * Y + 200 * Z, 1500 * k * Y + 200 * Z + 6000 * X, Z)
    for k in range(4 * sag_bars):
        start = 2000 * (1 + k % 2) * X + 1500 * (k // 2) * Y + 200 * Z
        shop.member(f"S{k}", "L 40x40x4", start, start + 1500 * Y)
    project = {
        "supports": [{"select": "Name=/R./", "at": "both", "hold": ["x", "y", "z", "ry"]}],
        "members": [{"select": "Name=/P./", "ends": "pinned", **rule}],
        "cases": [{"name": "W", "action": "wind"}],
        "loads": [{"case": "W", "select": "Name=/P./", "line_kN_per_m": load}],
    }
    return next(m for m in shop.check(project=project).members if m.member.name == "P1")


@pytest.mark.parametrize("section", ["Z 200x65x20x2", "C 200x65x20x2"])
def test_a_purlin_that_needs_unstated_sheeting_has_one_question(tmp_path, section):
    presumed = roof(tmp_path, 1.0, section)
    (question,) = presumed.open_points
    assert (presumed.status, question.code) == ("partial", Code.SHEETING)
    yes, no = (roof(tmp_path, 1.0, section, **dict(answer.settings[0].values)) for answer in question.answers)
    assert (yes.status, yes.utilisation, no.status) == ("pass", approx(presumed.utilisation), "fail")


def test_a_purlin_that_holds_bare_is_asked_nothing(tmp_path):
    assert roof(tmp_path, 0.02).status == "pass"


def test_a_held_flange_does_not_carry_a_channel_that_lies_flat(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("B", "C 200x65x20x2", 3000 * Z, 3000 * Z + 6000 * X, Y)
    rows = [row("B", x=x, Vy=6 - 2 * x, Mz=x * (6 - x)) for x in (0, 1.5, 3, 4.5, 6)]
    project = {"members": [{"select": "IfcBeam", "compression_flange_held": True}]}
    assert shop.check(*rows, project=project).members[0].status != "pass"


def test_a_sheeted_z_deflects_in_the_plane_of_its_web(tmp_path):
    purlin = roof(tmp_path, 0.8, **SHEETED)
    section = purlin.member.section
    w = 5 * 0.8 * 6000**4 / (384 * 210_000 * section.Iy)
    assert w < next(check.demand for check in purlin.checks if check.id == "deflection") < 1.05 * w


def test_sag_bars_in_the_model_hold_the_free_flange(tmp_path):
    def La(purlin):
        (check,) = (check for check in purlin.checks if check.id == "free_flange")
        return next(step.value for step in check.steps() if step.symbol == "La")

    assert [La(roof(tmp_path, -1.0, sag_bars=bars, **SHEETED)) for bars in (False, True)] == approx(
        [6000, 2000], rel=0.02
    )
    assert roof(tmp_path, -1.6, deflection_ratio=100, **SHEETED).status == "fail"
