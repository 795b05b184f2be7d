from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.annex import load_annex
from checks.en1993_1_5.plastic import plastic_section
from checks.en1993_1_5.properties import effective_properties
from checks.en1993_1_5.shear import shear_buckling
from checks.en1993_1_5.shear_lag import Zones
from checks.members import check_member, check_members
from checks.members.inputs import Method, Rows, Spans
from checks.members.plated import PlateEffects, PlateOutcome
from checks.members.plated.moduli import lagged_moduli
from checks.members.plated.sections import Sections
from checks.sections import Plate, get_section, i_section, plated, rhs, tee
from tests.checks.en1993_1_5 import girders
from tests.checks.en1993_1_5.girders import member, rows_of, uniform_load
from tests.checks.members import builders

ANNEX = load_annex()
TWO_SPANS = (10e3, 10e3)


def run(data, rows, option="elastic-plastic", plastic=False):
    """The modulus by row and the outcome of one member."""
    effects = PlateEffects([data], rows, ANNEX, Method(shear_lag=option))
    effective = effective_properties(data.section, data.fy)
    W = np.where(rows.values[:, 4] >= 0, effective.modulus("y", 1), effective.modulus("y", -1))
    W = effects.modulus_y(np.full(len(W), data.section.Wpl_y) if plastic else W, np.full(len(W), plastic))
    return W, effects.outcomes().get(0, PlateOutcome())


def effective_length(data, rows):
    return run(data, rows)[1].facts["shear_lag_Le_m"]


def box(length=20e3, **options):
    return member(girders.section(3), length, **options)


def said(outcome, words):
    return any(words in text for text in outcome.assumptions)


def utilisation(outcome, check):
    return next(c.utilisation for c in outcome.checks if c.id == check)


@pytest.mark.parametrize("stations", [3, 5, 11, 41])
@pytest.mark.parametrize("spans", [None, Spans(0, 20e3, (0, 20e3)), Spans(0, 20e3, (0, 10e3, 20e3), True)])
def test_the_inner_support_is_found_with_or_without_being_given(stations, spans):
    assert effective_length(box(spans=spans), rows_of(*uniform_load(TWO_SPANS, 600, stations))) == approx(5)


def test_a_cusp_adds_no_support_to_known_ones_but_still_sets_its_own_length():
    _, outcome = run(box(spans=Spans(0, 20e3, (0, 20e3), True)), rows_of(*uniform_load(TWO_SPANS, 600, 41)))
    assert not said(outcome, "shows a support")
    assert outcome.facts["shear_lag_Le_m"] == approx(5, rel=0.02)


@pytest.mark.parametrize("up", [1, -1])
@pytest.mark.parametrize("q", [600, -600])
def test_uplift_and_an_upturned_section_keep_the_supports_where_they_are(q, up):
    rows = rows_of(*uniform_load(TWO_SPANS, q))
    assert effective_length(member(i_section(1000, 2000, 20, 60), 20e3, up=up), rows) == approx(5)
    assert effective_length(box(10e3, up=up), rows_of(*uniform_load((10e3,), q))) == approx(10)


@pytest.mark.parametrize("spans", [None, Spans(0, 20e3, (0, 20e3))])
def test_one_span_of_two_mirrors_the_side_it_cannot_see(spans):
    x, V, M = (values[:21] for values in uniform_load(TWO_SPANS, 600, 21))
    assert effective_length(box(10e3, spans=spans), rows_of(x, V, M)) == approx(5, rel=0.01)


@pytest.mark.parametrize(("x", "M"), [([0, 2000], [-1.5, -7.5]), ([0, 2000, 4000], [-1.5, -7.5, -1.5])])
def test_a_short_piece_over_a_pier_is_no_part_of_a_long_span(x, M):
    data = box(x[-1], spans=Spans(-8000, 12e3, (-8000, 12e3)))
    assert effective_length(data, rows_of(x, 0, np.multiply(M, 1e9))) == approx(5)


def test_unequal_spans_take_the_distance_between_points_of_zero_moment():
    """Spans of 10 and 20 m have a support moment of -37.5 q, and zeros 7.5 m before and 3.75 m after it."""
    x = np.linspace(0, 30, 121)
    M = 1.25 * x - x**2 / 2 + 20.625 * np.maximum(x - 10, 0)
    _, outcome = run(box(30e3), rows_of(x * 1e3, 0, M * 1e8))
    assert outcome.facts["shear_lag_Le_m"] == approx(11.25, rel=0.005)
    assert said(outcome, "outside the limits") and said(outcome, "unequal spans")


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("spans", [None, Spans(0, 5000, (0,), True)])
def test_a_cantilever_has_twice_its_length(power, spans):
    x = np.linspace(0, 5000, 11)
    assert effective_length(box(5000, spans=spans), rows_of(x, 0, -4e9 * (1 - x / 5000) ** power)) == approx(10)


def test_a_point_load_is_no_support_and_brings_a_warning():
    x = np.linspace(0, 10e3, 11)
    _, outcome = run(box(10e3), rows_of(x, 0, 1e6 * np.minimum(x, 10e3 - x)))
    assert outcome.facts["shear_lag_beta"] == approx(0.94, abs=0.001)
    assert said(outcome, "β = 0.70 for a triangular one")
    assert not said(run(box(10e3), rows_of(*uniform_load((10e3,), 600)))[1], "point load")


@pytest.mark.parametrize("x", [np.nan, 10e3])
@pytest.mark.parametrize("V", [0, 3.75e6])
def test_a_hogging_row_without_a_diagram_is_taken_over_a_support(x, V):
    assert effective_length(box(), rows_of([x], V, -7.5e9, envelope=True)) == approx(5)


def test_an_ordinary_beam_is_left_alone():
    section = get_section("IPE 300")
    W, outcome = run(member(section, 6000), rows_of(*uniform_load((6000,), 20)), plastic=True)
    assert (section.Wpl_y == W).all() and outcome == PlateOutcome()


@pytest.mark.parametrize("x", [np.linspace(0, 400, 5), np.full(1, np.nan)])
@pytest.mark.parametrize(("V", "bump"), [(0, 0), (0, 1), (400e3, 0)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_short_rolled_stub_has_no_shear_lag(x, V, bump, sign):
    rolled, along = get_section("HEB 300"), np.nan_to_num(x)
    rows = rows_of(x, V, sign * (600e6 - V * along + bump * along * (400 - along)))
    W, outcome = run(member(rolled, 400), rows, plastic=True)
    assert (rolled.Wpl_y == W).all() and outcome == PlateOutcome()


def test_a_rolled_member_among_welded_ones_has_no_shear_lag():
    sections = get_section("HEB 300"), i_section(300, 300, 11, 19), rhs(900, 700, 30)
    table = [(i, 0, x, 0, 0, 1e5, 0, 1e5 * (x - 1000), 0) for i in range(3) for x in (0, 500, 1000)]
    outcomes = check_members([member(section, 1000) for section in sections], builders.rows(table), ANNEX)
    assert ["shear_lag_beta" in outcome.facts for outcome in outcomes] == [False, True, True]
    assert outcomes[0]["bending_y"].resistance == approx(sections[0].Wpl_y * 355)


def test_the_shears_place_the_zeros_between_distant_stations():
    x, V, M = uniform_load(TWO_SPANS, 600, 2)
    assert check_member(girders.section(3), fy=355, length=20e3, x=x, Vz=V, My=M).facts["shear_lag_Le_m"] == approx(5)


def test_the_three_options_are_in_order_and_the_costs_are_those_of_the_thesis():
    """Hofstad & Hofstad (2014), Example 3: W falls to 52.0 % by shear lag and to 53.5 % by buckling.

    It takes the web's ψ from the gross section, and so misses a small loss in the web.
    """
    rows = rows_of(*uniform_load(TWO_SPANS, 600))
    data = member(girders.centre_line_section(3), 20e3)
    (a, elastic), (b, _), (c, _) = (run(data, rows, option) for option in ("elastic", "combined", "elastic-plastic"))
    assert a[10] < b[10] < c[10]
    assert elastic.facts["shear_lag_loss_percent"] == approx(48.0, abs=0.1)
    assert elastic.facts["plate_buckling_loss_percent"] == approx(46.5, abs=0.6)


@pytest.mark.parametrize("name", ["HEB 300", "SHS 200x200x10 hot-finished", "UPE 300"])
@pytest.mark.parametrize("option", ["elastic", "elastic-plastic"])
def test_the_closed_form_for_equal_flanges_is_the_general_calculation(name, option):
    sections = Sections.of([member(get_section(name), 1000)])
    Le = np.array([400.0, 1500.0])
    zones, rows = Zones(Le, Le, np.ones(2), np.zeros(2, dtype=bool)), np.zeros(2, dtype=np.int64)
    bent = sections[0].bent(1, zones, option)
    assert sections[0].plain
    for plastic, W in ((False, bent.W), (True, plastic_section(sections[0].layout, bent.chords).W)):
        found = lagged_moduli(sections, rows, zones, rows == 0, np.full(2, plastic), option)
        assert found == approx(W, rel=1e-6)


def test_stiffeners_raise_kappa_and_leave_a_compressed_flange_unchecked():
    rows = rows_of(*uniform_load((10e3,), 600))
    (plain, _), (_, below), (raised, above) = (
        run(box(10e3, **given), rows) for given in ({}, {"stiffener_area_bottom": 20_150}, {"stiffener_area_top": 1e4})
    )
    assert below.facts["shear_lag_kappa"] == approx(0.1 * 1.5**0.5) and not below.open_points
    assert "4.5" in above.open_points[0].text and raised[5] > plain[5]


@pytest.mark.parametrize("drawn", [False, True])
def test_a_stiffened_column_fails_only_beyond_its_full_flanges(drawn):
    ribs = [Plate("web", y, 915, 12, 150) for y in (-330, 330)]
    section = plated([*girders.plates(3), *ribs]) if drawn else girders.section(3)
    given = {} if drawn else {"stiffener_area_top": 3600}
    plain = effective_properties(girders.section(3), 355)
    partial, failed = (
        check_member(section, fy=355, length=1000, N=-355 * A, **given) for A in (1.2 * plain.A, section.A + 3600)
    )
    assert (partial.status, failed.status) == ("partial", "fail") and "4.5" in partial.reasons[0]


def test_ribs_in_the_section_count_as_stiffeners():
    ribbed = plated([*girders.plates(3), *(Plate("web", y, 915, 12, 150) for y in (-330, 330))])
    assert "4.5" in run(member(ribbed, 10e3), rows_of(*uniform_load((10e3,), 600)))[1].open_points[0].text


def test_shear_and_its_interaction_with_bending_are_separate_checks():
    """Example 3 at its capacity, from Mf = 5098 and Mpl = 10423 kNm and Vb = 5381 kN."""
    data = member(girders.centre_line_section(3), 20e3)
    _, outcome = run(data, rows_of(*uniform_load(TWO_SPANS, 629.12)))
    eta3 = 629.12 / 861.02
    assert utilisation(outcome, "shear_buckling") == approx(eta3, rel=1e-3)
    expected = 7864 / 10423 + (1 - 5097.9 / 10423) * (2 * eta3 - 1) ** 2
    assert utilisation(outcome, "shear_buckling_interaction") == approx(expected, rel=1e-3)
    assert all(check.steps()[-1].value == approx(check.utilisation) for check in outcome.checks)
    assert not said(outcome, "no reserve")
    assert said(run(data, rows_of(*uniform_load(TWO_SPANS, 800)))[1], "no reserve")


def test_torsion_adds_bredts_flow_to_the_webs_of_a_box():
    _, outcome = run(box(), rows_of([0.0], 1e6, 0, Mx=1e9))
    assert outcome.checks[0].demand == approx(1e6 + 2 * 980 * 1e9 / (2 * 2000 * 1000))


def test_a_web_that_is_all_in_compression_has_no_help_from_the_flanges():
    section = i_section(1200, 400, 8, 25)
    V, N = 0.8 * shear_buckling(section, 355, ANNEX).resistance, 0.7 * effective_properties(section, 355).A * 355
    _, outcome = run(member(section, 20e3), rows_of([0.0], V, 0, N=-N))
    assert utilisation(outcome, "shear_buckling_interaction") == approx(0.7 + 0.6**2)
    assert outcome.facts["plate_buckling_area_loss_percent"] == approx(100 * (1 - 22_748 / 29_200), abs=0.01)
    assert [figure.title for figure in outcome.drawing()] == ["Effective section in uniform compression"]


def test_the_flanges_of_a_tube_and_a_slender_stem_buckle_in_shear():
    tube = rhs(300, 300, 4)
    along_y, along_z = (run(member(tube, 5000), rows_of([0.0], Vz, 0, Vy=1e5 - Vz))[1] for Vz in (0, 1e5))
    assert along_y.checks[0].utilisation == approx(along_z.checks[0].utilisation)
    assert said(run(member(tee(300, 200, 6, 12), 5000), rows_of([0.0], 1e5, 0))[1], "free edge")
    assert shear_buckling(get_section("HEB 300"), 355, ANNEX) is None


def test_a_web_too_thin_for_its_flange_is_reported():
    _, outcome = run(member(i_section(2500, 800, 6, 60), 40e3), rows_of(*uniform_load((40e3,), 10)))
    assert "flange-induced" in outcome.open_points[0].text


def test_more_load_never_lowers_the_interaction():
    rng = np.random.default_rng(3)
    data = member(i_section(1200, 400, 8, 25), 30e3)
    for forces in rng.random((40, 6)) * (-4e6, 0, 6e5, 0, 4e9, 1e8):
        found = []
        for more in (1, 1 + 0.3 * rng.random(6)):
            rows = replace(rows_of([15e3], 0, 0), values=(forces * more)[None, :])
            found.append(max(check.utilisation for check in run(data, rows)[1].checks))
        assert found[1] >= found[0]


def test_members_and_combinations_in_one_call_do_not_disturb_each_other():
    members = [box(), member(get_section("HEB 300"), 3000), member(girders.section(1), 20e3)]
    loads = [
        [(TWO_SPANS, 600), ((20e3,), -50)],
        [((3000,), 100), ((1500, 1500), 300)],
        [((20e3,), 200), (TWO_SPANS, 5)],
    ]
    alone = [(m, c, rows_of(*uniform_load(*load))) for m, pair in enumerate(loads) for c, load in enumerate(pair)]

    def moduli(parts):
        columns = [(r.member + m, r.combination + c, r.x, r.values) for m, c, r in parts]
        rows = Rows(*map(np.concatenate, zip(*columns, strict=True)), ("A", "B"), np.zeros(2, dtype=bool))
        return PlateEffects(members, rows, ANNEX, Method()).modulus_y(np.full(len(rows.x), 1e9), rows.x < 0)

    assert moduli(alone) == approx(np.concatenate([moduli(alone[i : i + 2]) for i in (0, 2, 4)]))


def test_the_steps_end_in_the_modulus_that_was_used():
    rows = rows_of(*uniform_load(TWO_SPANS, 600))
    effects = PlateEffects([box()], rows, ANNEX, Method())
    W = effects.modulus_y(np.full(22, 1e9), np.zeros(22, dtype=bool))
    for row in (1, 5, 9, 10):
        steps = {step.symbol: step.value for step in effects.modulus_details(np.array([0, row]))(1)}
        assert steps["Wy,lag"] == W[row] == approx(steps["Weff,y"])
    assert len(effects.outcomes()[0].drawing()) == 2
