"""Forces carried between member axes, against the statics of one beam in space."""

import numpy as np
import pytest
from pytest import approx

from ifctools.geometry.axes import local_axes, upward_sign
from ifctools.model.analytical.rows import Pieces, carry_rows, turn_between, turn_rows


@pytest.mark.parametrize(
    ("z_axis", "sign"),
    [((-0.9, -0.4, 0.002), 1), ((0.002, -1, -0.0005), 1), ((-0.0005, 1, -0.0005), 1), ((0.6, 0.6, -0.5), -1)],
)
def test_z_points_up_or_else_along_X_or_else_along_Y(z_axis, sign):
    assert (upward_sign(z_axis), upward_sign(tuple(-c for c in z_axis))) == (sign, -sign)


def test_local_axes_are_right_handed():
    found = local_axes((1, 2, 3), (3, 5, 9), (3 / 7, -6 / 7, 2 / 7))
    assert 7 * found == approx(np.array([(2, 3, 6), (-6, -2, 3), (3, -6, 2)]))


def in_axes(axes, force, moment):
    """From the vectors on the face that looks toward +x, with the signs of `checks.members.inputs`."""
    return np.concatenate([axes @ force * (1, -1, -1), axes @ moment * (1, -1, 1)])


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("degrees", [0, 35, 90, 180, 250])
def test_turned_rows_are_the_same_vectors(degrees, sense):
    force, moment, roll = np.array([1.0, 2, 3]), np.array([4.0, 5, 6]), np.radians(degrees)
    x, z = np.array([sense, 0, 0]), np.array([0, np.sin(roll), np.cos(roll)])
    target = np.array([x, np.cross(z, x), z])
    cos, sin = turn_between(np.array([[0.0, 0, 1]]), target[[1]], target[[2]]).T
    found = turn_rows(in_axes(np.eye(3), force, moment)[None], cos, sin, np.array([sense]))
    assert found[0] == approx(in_axes(target, sense * force, sense * moment))


def test_the_turn_toward_a_sloping_target_keeps_the_size_of_the_forces():
    turn = turn_between(np.array([[0.6, 0.48, 0.64]]), np.array([[0.0, 1, 0]]), np.array([[0.0, 0, 1]]))
    assert turn[0] == approx([0.8, 0.6])


def loaded(x):
    """Under uniform loads along x, y and z."""
    x = np.asarray(x, float)
    return np.column_stack([5 + x, 30 - 4 * x, 50 - 10 * x, 7 + 0 * x, 2 + 50 * x - 5 * x**2, 3 + 30 * x - 2 * x**2])


def carried(pieces, x, values=None, source=None, case=None, envelope=None, turn=(1.0, 0.0)):
    """`pieces` are (source, target, source_x, target_x, cut)."""
    sources, targets, source_x, target_x, cut = map(np.array, zip(*pieces, strict=True))
    given = Pieces(sources, targets, 1.0 * source_x, 1.0 * target_x, np.tile(turn, (len(pieces), 1)), cut)
    source, case = (np.zeros(len(x), int) if each is None else np.array(each) for each in (source, case))
    return carry_rows(given, source, case, np.array(x, float), loaded(x) if values is None else values, envelope)


BACKWARD = np.array([1, 1, -1, 1, 1, -1])


@pytest.mark.parametrize("stations", [(0, 10), (0, 2, 4, 7, 10), (10, 4, 0, 7, 2), (0, 3, 8, 10)])
def test_a_bar_over_three_members_is_cut_on_its_parabola(stations):
    pieces = [
        (0, 2, (0, 3), (100, 103), (False, True)),
        (0, 0, (3, 8), (10, 0), (True, True)),
        (0, 1, (8, 10), (0, 2), (True, False)),
    ]
    target, _, x, values = carried(pieces, stations)
    assert (np.diff(target) >= 0).all()
    for _, number, (start, end), ends, _ in pieces:
        along = np.array([start, *(s for s in sorted(stations) if start < s < end), end])
        sense = 1 if ends[1] > ends[0] else -1
        assert x[target == number] == approx(np.interp(along, (start, end), ends)[::sense])
        assert values[target == number] == approx(loaded(along[::sense]) * (1 if sense > 0 else BACKWARD))


def test_an_envelope_takes_the_station_beyond_the_cut():
    pieces, stations = [(0, 0, (3, 8), (0, 5), (True, True))], [0, 2, 4, 9, 10]
    _, case, x, values = carried(pieces, stations * 2, case=[0] * 5 + [1] * 5, envelope=np.array([True, False]))
    assert (case.tolist(), x.tolist()) == ([0, 0, 0, 1, 1, 1], [0, 1, 5] * 2)
    assert values == approx(loaded([2, 4, 9, 3, 4, 8]))


def test_both_sides_of_a_jump_at_a_cut_are_kept():
    values = loaded([1, 2, 3, 4, 5, 6])
    _, _, x, found = carried([(0, 0, (3, 8), (0, 5), (True, True))], [0, 3, 3, 8, 8, 10], values)
    assert x.tolist() == [0, 0, 5, 5] and found == approx(values[1:5])


def test_a_row_without_x_holds_on_every_piece():
    pieces = [(0, 0, (0, 3), (0, 3), (False, True)), (0, 1, (3, 8), (5, 0), (True, False))]
    target, _, x, values = carried(pieces, [np.nan], loaded([1]))
    assert target.tolist() == [0, 1] and np.isnan(x).all()
    assert values == approx(loaded([1, 1]) * [np.ones(6), BACKWARD])


@pytest.mark.parametrize("seed", range(4))
def test_bars_in_a_row_make_one_diagram_from_rows_in_any_order(seed):
    """Bar 1 has no piece, and bars 0 and 2 overlap on the member."""
    pieces = [(2, 0, (0, 4), (0, 4), (False, False)), (0, 0, (0, 4), (3, 7), (False, False))]
    rows = np.array([(bar, case, x) for bar in range(3) for case in range(3) for x in (0, 4)])
    rows = rows[np.random.default_rng(seed).permutation(len(rows))] if seed else rows
    source, case, x = rows.T
    _, case, x, values = carried(pieces, x, loaded(100 * source + 10 * case + x), source, case)
    assert (case.tolist(), x.tolist()) == ([0] * 4 + [1] * 4 + [2] * 4, [0, 3, 4, 7] * 3)
    assert values == approx(loaded([code + 10 * case for case in range(3) for code in (200, 0, 204, 4)]))


def test_no_rows_give_no_rows():
    assert [len(column) for column in carried([(0, 0, (0, 4), (0, 4), (False, False))], [])] == [0] * 4
    assert [len(column) for column in carried([(1, 0, (0, 4), (0, 4), (False, False))], [0, 4])] == [0] * 4


def test_a_rolled_bar_that_is_longer_than_its_member():
    _, _, x, values = carried([(0, 0, (0, 10), (0, 9), (False, False))], [0, 10], turn=(0.0, 1.0))
    assert x.tolist() == [0, 9]
    assert values == approx(loaded([0, 10])[:, [0, 2, 1, 3, 5, 4]] * [1, 1, -1, 1, -1, 1])


@pytest.mark.parametrize("seed", range(12))
def test_each_diagram_is_cut_between_its_own_nearest_stations(seed):
    """Stations may stop short of a cut, where the last value holds. Blocks of rows come in any order."""
    rng = np.random.default_rng(seed)
    cuts = ((0, 2.25), (2.25, 5.25), (5.25, 8))
    pieces = [(bar, 3 * bar + k, ends, ends, (k > 0, k < 2)) for bar in range(2) for k, ends in enumerate(cuts)]
    stations = {(bar, case): np.sort(rng.choice(17, 4, False)) / 2 for bar in range(2) for case in range(3)}
    forces = {key: rng.normal(size=4) for key in stations}
    blocks = [[(*key, x, N) for x, N in zip(stations[key], forces[key], strict=True)] for key in stations]
    blocks = [half for block in blocks for half in (block[:2], block[2:])] if seed % 2 else blocks
    bar, case, x, N = np.array([row for i in rng.permutation(len(blocks)) for row in blocks[i]]).T
    found = carried(pieces, x, np.outer(N, [1, 0, 0, 0, 0, 0]), bar.astype(int), case.astype(int))
    rows = list(zip(*found[:3], found[3][:, 0], strict=True))
    assert rows == sorted(rows) and len({row[:2] for row in rows}) == 18
    for target, case, x, N in rows:
        key, (start, end) = (target // 3, case), cuts[target % 3]
        assert start <= x <= end and approx(np.interp(x, stations[key], forces[key])) == N


def test_overlapping_bars_are_sorted_also_in_a_single_case_on_a_later_member():
    pieces = [(bar, min(bar, 1), (0, 4), (bar, bar + 4), (False, False)) for bar in range(3)]
    assert carried(pieces, [0, 4] * 3, source=[0, 0, 1, 1, 2, 2])[2].tolist() == [0, 4, 1, 2, 5, 6]
    pieces = [(bar, 0, (0, 4), (bar, bar + 4), (False, False)) for bar in range(3)]
    assert carried(pieces, [0, 0, 4, 0, 4], source=[0, 1, 1, 2, 2], case=[0, 1, 1, 1, 1])[2].tolist() == [0, 1, 2, 5, 6]


def test_a_row_without_x_leaves_the_diagram_of_its_case_whole():
    values = loaded([9, 0, 10])
    _, _, x, found = carried([(0, 0, (3, 8), (0, 5), (True, True))], [np.nan, 0, 10], values)
    assert x[:2].tolist() == [0, 5] and found == approx(loaded([3, 8, 9]))
