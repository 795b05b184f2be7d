"""Moment diagrams from stations, and the factors that follow from them."""

import numpy as np
import pytest

from checks.members import Restraints, Segment, check_member, check_members
from checks.sections import flat, get_section, i_section, tee
from tests.checks.members.builders import EN, member, rows, segments, values
from tests.checks.members.eigenvalue import Span, critical_moment, random_span

L = 6000.0
UNIFORM, POINT = Span(L, q=10.0), Span(L, points=((0.5, 40e3),))


def beam(span, stations, section="IPE 400", shears=True, **options):
    x = np.linspace(0, span.length, stations)
    loads = {"My": span.moment(x), "Vz": span.shear(x) * shears}
    return check_member(section, fy=355, length=span.length, **{"N": -1e3, **loads, **options})


def factors(outcome):
    return values(outcome["ltb"]) | values(outcome["beam_column_y"]) | values(outcome["beam_column_z"])


@pytest.mark.parametrize(
    ("span", "C1", "C2", "Cm"),
    [
        (Span(L, 50e6, 50e6), 1.0, 0, 1.0),
        (Span(L, 50e6, 25e6), 1.31, 0, 0.8),
        (Span(L, 50e6, 0), 1.77, 0, 0.6),
        (Span(L, 50e6, -50e6), 2.55, 0, 0.4),
        (UNIFORM, 1.127, 0.454, 0.95),
        (POINT, 1.348, 0.59, 0.9),
        (Span(L, -30e6, -30e6, 10.0), 2.578, 1.554, 0.5),
    ],
)
@pytest.mark.parametrize("stations", [3, 5, 21])
def test_standard_diagrams_give_the_tabulated_factors(span, C1, C2, Cm, stations):
    """C1 and C2 as usually tabulated for forks without warping stiffness, and Cm of Table B.3.

    For a point load, tables give C2 from 0.55 to 0.63.
    """
    found = factors(beam(span, stations))
    assert found["C1"] == pytest.approx(C1, rel=0.025)
    assert found["C2"] == pytest.approx(C2, rel=0.05, abs=1e-6)
    assert found["Cmy"] == found["CmLT"] == pytest.approx(Cm)


@pytest.mark.parametrize(
    ("sections", "highest", "median"),
    [
        (lambda: [*map(get_section, ("IPE 300", "IPE 600", "HEB 200")), flat(200, 20)], 1.04, 0.97),
        (lambda: [i_section(600, 300, 10, 20, b_bottom=150), i_section(500, 150, 8, 12, b_bottom=250)], 1.04, 0.93),
        (lambda: [tee(150, 150, 7, 10, 12), tee(200, 100, 8, 12, 12)], 1.0, 0.65),
    ],
    ids=["symmetric", "monosymmetric", "tee"],
)
def test_critical_moments_of_random_diagrams_against_finite_elements(sections, highest, median):
    rng, members, table, exact = np.random.default_rng(7), [], [], []
    for i, section in enumerate(sections() * 20):
        span, level = random_span(rng, rng.uniform(5, 35) * section.h), rng.choice(["top", "centre"])
        members.append(member(section, span.length, load_level=level))
        table += [(i, 0, x, 0, 0, span.shear(x), 0, span.moment(x), 0) for x in np.linspace(0, span.length, 21)]
        height = max(z for _, z in section.outline[0]) - section.z0
        exact.append(critical_moment(section, span, height * (level == "top")))
    ratios = [values(o["ltb"])["Mcr"] for o in check_members(members, rows(table), EN)] / np.array(exact)
    assert ratios.max() < highest
    assert np.median(ratios) > median


def test_load_level_counts_only_where_it_is_adverse():
    down, up = (
        {level: factors(beam(span, 5, load_level=level))["Mcr"] for level in ("top", "centre", "bottom")}
        for span in (UNIFORM, Span(L, q=-10.0))
    )
    assert down["top"] < 0.8 * down["centre"] and down["bottom"] == down["centre"]
    assert up == pytest.approx({"top": down["centre"], "centre": down["centre"], "bottom": down["top"]})
    assert factors(beam(Span(L, q=-10.0), 5, up=-1))["Mcr"] == pytest.approx(down["top"])


def test_the_larger_flange_in_compression_raises_the_critical_moment():
    section = i_section(600, 300, 10, 20, b_bottom=150)
    for M in (1e8, -1e8):
        span = Span(L, M, M)
        assert factors(beam(span, 3, section))["Mcr"] == pytest.approx(critical_moment(section, span, 0), rel=0.002)


def test_end_forces_alone_give_the_span_moment():
    outcome = beam(UNIFORM, 2)
    assert (outcome["bending_y"].demand, outcome["bending_y"].x) == pytest.approx((45e6, 3000))
    assert factors(outcome)["C1"] == pytest.approx(1.127, rel=0.005)
    assert outcome.status == "pass" and any("few stations" in text for text in outcome.assumptions)
    off_centre = beam(Span(L, points=((0.3, 40e3),)), 2)
    assert (off_centre["bending_y"].demand, off_centre["bending_y"].x) == pytest.approx((50.4e6, 1800))


def test_end_forces_that_a_point_load_would_fail_are_partial():
    outcome = beam(Span(L, q=22.0), 2)
    assert outcome.status == "partial" and "five stations" in outcome.reasons[0]
    assert beam(Span(L, q=22.0), 3).status == "pass"


def test_a_peak_between_three_stations_is_found():
    span = Span(L, -20e6, 20e6, 10.0)
    assert beam(span, 3)["bending_y"].demand == pytest.approx(span.peak, rel=1e-6)


@pytest.mark.parametrize("points", [((1 / 3, 4e4), (2 / 3, 4e4)), ((0.1, 6e4), (0.7, 2e4))])
def test_three_stations_recover_a_point_load_in_each_half(points):
    span, thirds = Span(L, -20e6, 0, points=points), segments(0, 2000, 4000, L)
    restraints = Restraints(segments(0, L), thirds, thirds, thirds)
    sparse, dense = (beam(span, stations, restraints=restraints) for stations in (3, 241))
    assert sparse["ltb"].utilisation == pytest.approx(dense["ltb"].utilisation, rel=0.01)


def at_utilisation(u, span, stations, shears=True):
    """A restrained beam whose true peak moment is `u` times its resistance."""
    x, scale = np.linspace(0, L, stations), u * get_section("IPE 400").Wpl_y * 355 / span.peak
    loads = {"My": scale * span.moment(x), "Vz": scale * span.shear(x) * shears}
    return check_member("IPE 400", fy=355, length=L, L_LT=0, **loads)


def test_point_loads_that_look_like_a_uniform_load_cannot_pass():
    quarters = Span(L, 20e6, -20e6, points=((0.25, 4e4), (0.75, 4e4)))
    outcome = at_utilisation(1.02, quarters, 3)
    assert outcome.utilisation < 0.95 and outcome.status == "partial" and "to 1.02" in outcome.reasons[0]
    assert at_utilisation(0.98, quarters, 3).status == at_utilisation(0.99, UNIFORM, 3).status == "pass"


def test_no_overloaded_beam_passes_from_few_stations():
    rng = np.random.default_rng(3)
    for stations in (2, 3, 4) * 10:
        points = tuple((rng.choice([0.25, 0.5, 0.75, rng.random()]), 3e4) for _ in range(rng.integers(1, 4)))
        span = Span(L, *rng.uniform(-30e6, 10e6, 2), rng.choice([0.0, 5.0]), points)
        assert at_utilisation(1.02, span, stations).status != "pass", span


def test_a_peak_that_stations_without_shears_miss_cannot_pass():
    span = Span(L, 0, -30e6, 10.0)
    assert at_utilisation(1.01, span, 3, shears=False).status == "partial"
    assert at_utilisation(0.95, span, 3, shears=False).status == "pass"


@pytest.mark.parametrize(("section", "length"), [("IPE 400", 1000), (i_section(1000, 300, 6, 20), 6000)])
def test_the_shear_that_the_moments_imply_cannot_be_left_out(section, length):
    def status(M, V):
        return check_member(section, fy=355, length=length, L_LT=0, My=[0, 0.75 * M, M, 0.75 * M, 0], Vz=V).status

    resistance = check_member(section, fy=355, length=length, Vz=1.0).governing.resistance
    M = 1.02 * resistance * length / 4
    assert status(M, np.linspace(4, -4, 5) * M / length) == "fail"
    assert (status(M, 0), status(0.9 * M, 0)) == ("partial", "pass")


def test_without_shears_the_diagram_is_on_the_safe_side():
    assert factors(beam(UNIFORM, 3, shears=False))["C1"] == pytest.approx(1.127, rel=0.005)
    assert factors(beam(POINT, 3, shears=False))["C1"] == pytest.approx(1.127, rel=0.005)
    assert factors(beam(POINT, 5, shears=False))["C1"] == pytest.approx(1.348, rel=0.025)
    assert factors(beam(Span(L, 50e6, 0), 3, shears=False))["C1"] == pytest.approx(1.77, rel=0.01)
    ends = beam(Span(L, 50e6, 0), 2, shears=False)
    assert (factors(ends)["C1"], factors(ends)["Cmy"]) == (1, 1)
    assert any("taken as uniform" in text for text in ends.assumptions)


def test_rows_without_a_diagram_are_a_uniform_moment():
    uniform = factors(beam(Span(L, 45e6, 45e6), 3))["Mcr"]
    stations = [(0, 0, x, -1e3, 0, 0, 0, M, 0) for x, M in ((0, 0), (3000, 45e6), (6000, 0))]
    extremes = [(0, 0, x, -1e3, 0, 0, 0, M, 0) for x, M in ((0, 45e6), (0, -9e6), (6000, 9e6), (6000, -45e6))]
    unplaced = [(0, 0, np.nan, *row[3:]) for row in stations]
    for given in (rows(stations, envelope=True), rows(extremes), rows(unplaced), rows(stations[1])):
        found = factors(check_members([member("IPE 400", L)], given, EN)[0])
        assert (found["Mcr"], found["Cmy"], found["My,Ed"]) == pytest.approx((uniform, 1, 45e6))


def test_shear_without_a_diagram_takes_the_worse_of_uniform_moment_and_uniform_load():
    loaded = factors(check_member("IPE 400", fy=355, length=L, N=-1e3, My=45e6, Vz=30e3))
    assert loaded["Mcr"] == pytest.approx(factors(beam(UNIFORM, 5))["Mcr"], rel=0.005)
    assert factors(check_member("IPE 400", fy=355, length=L, N=-1e3, My=45e6, Vz=30e3, load_level="centre"))["C1"] == 1


def test_a_segment_without_a_station_is_checked():
    held = segments(0, 500, 2800, 3400, 4500, L)
    restraints = Restraints(segments(0, L), held, held, held)
    sparse, dense = (beam(UNIFORM, stations, restraints=restraints)["ltb"] for stations in (3, 61))
    assert (sparse.utilisation, sparse.demand, sparse.x) == pytest.approx(
        (dense.utilisation, UNIFORM.moment(2800), 2800)
    )


def test_each_storey_of_a_column_has_its_own_force_and_diagram():
    storeys = segments(0, 3000, 8000)
    loads = {
        "x": [0, 3000, 3000, 8000],
        "N": [-9e5, -9e5, -3e5, -3e5],
        "My": [0, 30e6, -50e6, 50e6],
        "Vz": [1e4, 1e4, 2e4, 2e4],
    }
    column = check_member("HEB 200", fy=355, length=8000, restraints=Restraints(*[storeys] * 4), **loads)
    lower = check_member("HEB 200", fy=355, length=3000, N=-9e5, My=[0, 30e6], Vz=1e4)
    upper = check_member("HEB 200", fy=355, length=5000, N=-3e5, My=[-50e6, 50e6], Vz=2e4)
    for check_id in ("buckling_z", "ltb", "beam_column_y", "beam_column_z"):
        expected = max(lower[check_id].utilisation, upper[check_id].utilisation)
        assert column[check_id].utilisation == pytest.approx(expected, rel=0.003), check_id


def test_sway_and_unknown_segments_take_no_credit_for_the_diagram():
    for diagram, Cm in (("sway", 0.9), ("unknown", 1.0)):
        restraints = Restraints(*[segments(0, L, diagram=diagram)] * 4)
        found = factors(beam(Span(L, 50e6, -50e6), 3, restraints=restraints))
        assert (found["C1"], found["C2"], found["Cmy"], found["CmLT"]) == (1, 0, Cm, Cm)


def test_given_factors_replace_the_diagrams():
    found = factors(beam(UNIFORM, 5, C1=1.5, C2=0.2, Cmy=0.7, CmLT=0.6))
    assert (found["C1"], found["C2"], found["Cmy"], found["CmLT"]) == (1.5, 0.2, 0.7, 0.6)


@pytest.mark.parametrize(
    ("span", "kc"), [(UNIFORM, 0.94), (POINT, 0.86), (Span(L, 50e6, 0), 1 / 1.33), (Span(L, -30e6, -30e6, 10.0), 0.91)]
)
def test_kc_follows_table_6_6(span, kc):
    assert kc - 0.003 < factors(beam(span, 5, ltb="rolled"))["kc"] < kc + 0.015


@pytest.mark.parametrize("end", [5999.5, 5999.999999999999, 6000.0])
@pytest.mark.parametrize(("x", "My", "Vz"), [(6000, 0.0, 0.0), (6130, 150e6, [0] * 5 + [-300e6 / 260] * 2)])
def test_rows_on_a_stub_are_no_span_moment(end, x, My, Vz):
    restraints = Restraints((Segment(0, end, 6000),), (), (), ())
    forces = {"N": -1.5e6, "x": [0, 1500, 3000, 4500, 6000, x, 6260], "My": [300e6] * 5 + [My, 0], "Vz": Vz}
    outcome = check_member("IPE 500", fy=355, length=6260, restraints=restraints, **forces)
    assert next(step.value for step in outcome["beam_column_y"].steps() if step.symbol == "Cmy") == pytest.approx(1)
