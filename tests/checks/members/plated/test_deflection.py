import numpy as np
import pytest
from pytest import approx

from checks.members.inputs import Spans
from checks.members.plated import check_deflections
from checks.sections import get_section
from checks.steel import E, G
from tests.checks.en1993_1_5.girders import member, rows_of, uniform_load

BEAM = get_section("IPE 300")
EI, GA = E * BEAM.Iy, G * (BEAM.h - BEAM.tf) * BEAM.tw
L, Q = 12e3, 2.0  # long enough for no shear lag


def outcome(rows, length=L, **options):
    return check_deflections([member(BEAM, length, **options)], rows, [250])[0]


@pytest.mark.parametrize(("stations", "shear"), [(2, True), (3, False), (4, False), (11, True), (11, False)])
def test_a_simple_span_from_few_or_many_stations(stations, shear):
    x, V, M = uniform_load((L,), Q, stations)
    (check,) = outcome(rows_of(x, V * shear, M)).checks
    assert check.demand == approx(5 * Q * L**4 / (384 * EI) + Q * L**2 / (8 * GA), rel=1e-3)
    assert (check.resistance, check.x, check.steps()[-1].value) == (48, 6000, 48)


def test_a_point_load():
    x = np.linspace(0, L, 5)
    (check,) = outcome(rows_of(x, 0, 5e3 * np.minimum(x, L - x))).checks
    assert check.demand == approx(1e4 * (L**3 / (48 * EI) + L / (4 * GA)), rel=1e-3)


def test_fixed_ends():
    x, V, M = uniform_load((L,), Q)
    (check,) = outcome(rows_of(x, V, M - Q * L**2 / 12)).checks
    assert check.demand == approx(Q * L**4 / (384 * EI) + Q * L**2 / (8 * GA), rel=3e-3)


@pytest.mark.parametrize("root", [0, L])
def test_a_lone_cantilever_is_known_by_its_diagram(root):
    x = np.linspace(0, L, 7)
    found = outcome(rows_of(x, 0, -Q * (L - np.abs(x - root)) ** 2 / 2))
    assert found.checks[0].demand == approx(Q * L**4 / (8 * EI) + Q * L**2 / (2 * GA), rel=1e-3)
    assert found.checks[0].resistance == 96 and "does not turn" in found.assumptions[1]


@pytest.mark.parametrize("mirrored", [False, True])
def test_an_overhang_turns_with_the_span_behind_it(mirrored):
    a, P = 4000, 1e4
    x = np.linspace(0, L + a, 9)
    M = -P * np.minimum(a * x / L, L + a - x)
    spans = Spans(0, L + a, (a, L + a) if mirrored else (0, L), certain=True)
    (check,) = outcome(rows_of(x, 0, M[::-1] if mirrored else M), L + a, spans=spans).checks
    assert check.demand == approx(P * a**2 * (L + a) / (3 * EI) + P * a * (1 + a / L) / GA, rel=1e-3)


def test_bending_about_the_minor_axis_counts():
    x, V, M = uniform_load((L,), Q)
    (check,) = outcome(rows_of(x, 0, 0, Vy=V, Mz=M)).checks
    assert check.demand == approx(5 * Q * L**4 / (384 * E * BEAM.Iz), rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "spans"),
    [
        (rows_of([np.nan], 0, 1e7), None),
        (rows_of(*uniform_load((L,), Q), envelope=True), None),
        (rows_of(*(v[:6] for v in uniform_load((2 * L,), Q))), Spans(0, 2 * L, (0, 2 * L))),
    ],
)
def test_rows_that_cover_no_span_give_no_check_and_say_so(rows, spans):
    found = outcome(rows, spans=spans)
    assert not found.checks and [point.code for point in found.open_points] == ["deflection"]


@pytest.mark.parametrize(("N", "asked"), [(0, False), (-1e9, True)])
def test_the_moments_of_a_chord_do_not_show_the_sag_of_its_truss(N, asked):
    rows = rows_of(*uniform_load((L,), Q), N=N)
    found = outcome(rows, spans=Spans(0, L, (0, L / 3, 2 * L / 3, L)))
    assert (len(found.checks), bool(found.open_points)) == (1, asked)
