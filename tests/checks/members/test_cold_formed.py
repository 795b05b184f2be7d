"""Cold-formed members. Expected values are worked by hand from the clauses."""

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from checks.annex import load_annex
from checks.core.questions import Code
from checks.members import Restraints, Sheeting, check_member, check_members, resistances
from checks.sections import folded, get_section, identify, outline_of
from checks.sections.geometry.folded import c_or_z
from checks.steel import get_grade
from tests.checks.members.builders import member, random_rows, rows, segments, values
from tests.formulas import assert_steps_add_up

C, Z, SIGMA = "C 200x65x20x2", "Z 200x65x20x2", "Sigma 200x65x20x2/45x16"
NAMES = C, Z, SIGMA, "U 100x50x3", "Z 200x74/66x20x2", "Z 120x50x3"
HELD = Sheeting(CD=520)


def loaded(section, q, length=6000, **options):
    x = np.linspace(0, length, 9)
    return check_member(section, fy=350, length=length, My=q * x * (length - x) / 2, Vz=q * (length / 2 - x), **options)


def codes(outcome):
    return [point.code for point in outcome.open_points]


@pytest.mark.parametrize("name", NAMES)
def test_a_drawing_in_any_pose_gives_the_section_of_its_name(name):
    section = get_section(name)
    found = identify(affinity.rotate(affinity.scale(outline_of(section), -1, 1), 30), [name])
    assert (found.section.name, found.contradiction) == (name, None)
    assert (found.section.A, found.section.Iyz) == approx((section.A, section.Iyz), rel=0.005, abs=100)


def test_names_and_grades():
    assert {get_section(name).name for name in ("ZZ200-2-20-65", "Z200*65*2*20", "Z200X65X20X2.00")} == {Z}
    assert identify(outline_of(get_section(Z)), ["Z 200x65x20x3"]).contradiction
    assert [(get_grade(name).fy, get_grade(name).fu) for name in ("S350GD+Z275", "S420GD")] == [(350, 420), (420, 480)]


def test_a_hat_is_no_channel():
    line = shapely.LineString([(-30, 0), (0, 0), (0, 80), (60, 80), (60, 0), (90, 0)])
    assert identify(line.buffer(1, cap_style="flat", join_style="mitre")).section.shape == "custom"


def test_shear_buckling_and_crippling():
    """hw/t = 101.0 and r/t = 1.53, so λw = 1.427, k1 = 0.823 and k2 = 0.920."""
    bare = loaded(C, 1.0, sheeting=HELD, cleats=False, bearing_length=100)
    assert bare["shear_z"].resistance == approx(198 * 1.96 * 0.67 * 350 / 1.427**2, rel=0.002)
    assert loaded(C, 1.0, sheeting=HELD, cleats=True)["shear_z"].resistance == approx(198 * 1.96 * 117.7, rel=0.002)
    crippling = 0.823 * 0.920 * (9.04 - 101.0 / 60) * (1 + 1 / 1.96) * 1.96**2 * 350
    assert bare["web_bearing"].utilisation == approx(3000 / crippling, rel=0.002)


def test_cleats_are_asked_for_only_where_they_decide():
    statuses = [loaded(C, 9.0, 2500, sheeting=HELD, cleats=cleats).status for cleats in (None, True, False)]
    assert statuses == ["partial", "pass", "fail"]
    assert loaded(C, 1.0, sheeting=HELD).status == "pass"
    assert codes(loaded(SIGMA, 1.5, sheeting=HELD)) == [Code.WEB_CLEATS]
    assert codes(loaded(SIGMA, 1.5, sheeting=HELD, cleats=False)) == [Code.NOT_COVERED]


def test_a_z_bends_about_its_principal_axes_unless_sheeting_holds_it():
    held, free = loaded(Z, 2.0, sheeting=HELD), loaded(Z, 2.0)
    assert (held.status, "bending_z" in held, free.status) == ("pass", False, "fail")
    assert free["section_interaction"].utilisation > 2 * held["section_interaction"].utilisation
    assert loaded(Z, 2.0, sheeting=Sheeting(S=5e5, CD=520)).utilisation == free.utilisation


def test_the_free_flange_buckles_under_uplift_and_sag_bars_hold_it():
    assert "free_flange" not in loaded(Z, 2.0, sheeting=HELD)
    lifted = [Sheeting(CD=0), HELD, Sheeting(CD=520, sag_bars=(2000, 4000))]
    u = [loaded(Z, -2.0, sheeting=sheeting).utilisation for sheeting in lifted]
    assert u[0] > u[1] > 1 > u[2]
    assert loaded(Z, 2.0, sheeting=Sheeting(-1, CD=520)).utilisation == approx(u[1])


def test_a_continuous_purlin_buckles_over_its_support():
    x = np.linspace(0, 6000, 9)
    M, V = 2 * x * (2250 - x / 2), 2 * (2250 - x)
    forces = {"x": [*x, *(x + 6000)], "My": [*M, *M[::-1]], "Vz": [*V, *-V[::-1]]}
    spans = segments(0, 6000, 12_000)
    options = {"restraints": Restraints(spans, spans, spans, spans), "sheeting": Sheeting(CD=520, spans=spans)}
    outcome = check_member(Z, fy=350, length=12_000, cleats=False, **forces, **options)
    found = values(outcome["free_flange"])
    R = found["R"]
    assert found["lfz"] == approx(0.414 * 6000 * (1 + 1.72 * R**1.11) ** -0.178, rel=0.02)
    assert found["Mfz,Ed"] == approx(found["kh"] * 2 * 6000**2 / 8 * (1 + 0.0314 * R) / (1 + 0.396 * R))
    assert (outcome["free_flange"].x, values(outcome["web_bearing"])["FEd"]) == approx((6000, 15_000))


def test_a_channel_that_twists_under_its_load_is_asked_about():
    outcomes = [loaded(C, 3.0, 3000, through_shear_centre=answer) for answer in (None, True, False)]
    assert [outcome.status for outcome in outcomes] == ["partial", "pass", "fail"]
    assert codes(outcomes[0]) == [Code.TWIST]


def test_a_strut_carries_the_moment_of_its_shifted_centroid():
    strut = check_member(C, fy=350, length=2000, N=-5e4)
    assert values(strut["buckling_z"])["αz"] == 0.34
    assert strut["beam_column"].utilisation > strut["buckling_torsional"].utilisation > 0


@pytest.mark.parametrize("name", ["C 200x100x25x1.2", "U 150x80x1.5", "C 150x50x40x2"])
def test_a_section_beyond_the_limits_does_not_pass(name):
    assert codes(check_member(name, fy=350, length=1000, N=-100.0)) == [Code.NOT_COVERED]


def test_a_short_lip_counts_for_nothing():
    lipped, plain = (folded(c_or_z(150, b, b, c, 2), 2) for b, c in ((61, 8), (60, 0)))
    found = resistances([member(section, 2000) for section in (lipped, plain)], load_annex())
    assert found[0]["A_eff_mm2"] == approx(found[1]["A_eff_mm2"])


def test_any_forces_give_finite_checks_whose_steps_add_up():
    rng = np.random.default_rng(1)
    sheetings = None, HELD, Sheeting(-1, CD=260, sag_bars=(1500,))
    members = [member(name, 3000, (1000,), sheeting=sheeting) for name in NAMES for sheeting in sheetings]
    table = [row for i, data in enumerate(members) for row in random_rows(rng, i, data)]
    checks = [check for outcome in check_members(members, rows(table), load_annex()) for check in outcome.checks]
    assert np.isfinite([check.utilisation for check in checks]).all()
    for check in {check.id: check for check in checks}.values():
        assert assert_steps_add_up(check.steps())
