"""Members at their bolt holes, and ties whose ends the model does not detail."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.core.questions import Code
from checks.en1993_1_1.net_section import BoltHole, deduction
from checks.sections import get_section
from ifctools.model.elements import Hole
from tests.formulas import assert_steps_add_up
from tests.joints.workshop import Workshop, X, Y, Z, check_of, row

FU = 490 / 1.25


def only(shop, *rows, **rule):
    project = {"members": [{"select": "Name=T", "compression_flange_held": True, **rule}]}
    return shop.check(*rows, project=project).members[0]


def angle(folder, name, places, leg="z", e2=35, **options):
    """With M20 in one leg at both ends."""
    shop, section = Workshop(folder, **options), get_section(name)
    shop.member("T", name, 0 * X, 3000 * X)
    (heel_y, heel_z), (toe_y, toe_z) = (extreme(section.outline[0], axis=0) for extreme in (np.min, np.max))
    at, way = ((heel_y, toe_z - e2), Y) if leg == "z" else ((toe_y - e2, heel_z), Z)
    for x in (*places, *(3000 - x for x in places)):
        shop.bolt((x, *at), way)
    return shop, section


@pytest.mark.parametrize("seed", [None, 1])
@pytest.mark.parametrize(("places", "beta"), [((40, 100, 160, 220), 0.5 + 0.2 / 11), ((40, 150), 0.7), ((40, 90), 0.4)])
def test_an_angle_bolted_by_one_leg(tmp_path, places, beta, seed):
    shop, section = angle(tmp_path, "L 80x80x8", places, seed=seed)
    result = only(shop, row("T", N=300))
    check = check_of(result, "net_section")
    assert (result.status, check.resistance) == ("fail", approx(beta * (section.A - 22 * 8) * FU, rel=0.002))
    assert_steps_add_up(check.steps())


def test_one_bolt_and_the_short_leg(tmp_path):
    shop, _ = angle(tmp_path, "L 80x80x8", (40,))
    assert check_of(only(shop, row("T", N=50)), "net_section").resistance == approx(2 * 24 * 8 * FU, rel=0.005)
    shop, section = angle(tmp_path, "L 120x80x8", (40, 150), leg="y")
    net = section.A - 40 * 8 - 22 * 8
    assert check_of(only(shop, row("T", N=50)), "net_section").resistance == approx(0.7 * net * FU, rel=0.002)


@pytest.mark.parametrize("backward", [False, True])
def test_only_holes_in_the_tension_flange_weaken_a_beam(tmp_path, backward):
    shop, section = Workshop(tmp_path, backward=backward), get_section("IPE 300")
    shop.member("T", "IPE 300", 0 * X, 6000 * X)
    for y in (-45, 45):
        shop.bolt((3000, y, -150), Z)
    sagging, hogging = (only(shop, *(row("T", x=x, My=M) for x in (0, 6))) for M in (200, -200))
    lost = 10.7 * (150 - 0.9 * FU / 355 * (150 - 44))
    kept = 1 - (lost * (300 - 10.7) / 2 + lost**2 / (4 * 7.1)) / section.Wpl_y
    check = check_of(sagging, "net_section")
    assert check.utilisation == approx(200e6 / (kept * section.Wpl_y * 355), rel=0.002)
    assert (sagging.status, hogging.status) == ("fail", "pass")
    assert_steps_add_up(check.steps())


def test_a_hole_that_is_drawn_counts_once_with_or_without_its_bolt(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("T", "FL 100x10", 0 * X, 3000 * X)
    shop.bolt((1500, 0, 20), Y)
    job = shop.job({"members": [{"select": "Name=T", "welded_ends": True}]})
    member = replace(job.model.members[0], holes=(Hole(1500, 0, 20, 26, 26, 10, "web", True),))
    for parts in (job.model.parts, ()):
        drilled = replace(job, model=replace(job.model, members=(member,), parts=parts))
        (result,) = shop.check(row("T", N=100), job=drilled).members
        assert check_of(result, "net_section").resistance == approx(0.9 * 740 * FU)


def test_an_end_without_detail_is_asked_about_only_where_holes_could_govern(tmp_path):
    shop = Workshop(tmp_path)
    shop.member("T", "L 80x80x8", 0 * X, 3000 * X)
    assert only(shop, row("T", N=150)).status == "pass"
    (question,) = only(shop, row("T", N=300)).open_points
    assert question.code is Code.NET_SECTION
    answers = dict(question.answers[0].settings[0].values), {"net_area_mm2": 1050, "one_leg_beta": 0.7}
    welded, bolted = (only(shop, row("T", N=300), **answer) for answer in answers)
    assert (welded.status, bolted.status, bolted.utilisation) == ("pass", "fail", approx(300e3 / (0.7 * 1050 * FU)))


def test_a_further_hole_never_adds_area():
    random = np.random.default_rng(0)
    for _ in range(50):
        holes = [BoltHole(x, 0.0, z, 22.0, 10.0, True) for x, z in random.uniform(0, 300, (6, 2))]
        assert 220 <= deduction(holes[1:]) <= deduction(holes) <= 6 * 220
        assert deduction(holes) == approx(deduction([hole._replace(x=-hole.x, z=-hole.z) for hole in holes]))
