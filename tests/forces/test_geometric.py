from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.sections import get_section
from ifctools.forces.matching.geometric import match_bars, table_to_members
from ifctools.geometry.axes import local_axes, vec
from ifctools.model.analytical.frame import Bar, Frame, Node
from ifctools.model.analytical.rows import carry_rows
from ifctools.model.elements import Member
from ifctools.model.force_table import Case, ForceTable

UP = (0.0, 0.0, 1.0)


def along_x(start, end, y=0.0, z=0.0):
    return (start, y, z), (end, y, z)


def upright(start, end):
    return (1.0, 0.0, 0.0) if start[:2] == end[:2] else UP


def frame_of(lines, z=None, section="IPE 300"):
    nodes = tuple(Node(f"N{i}", f"N{i}", vec(p)) for i, p in enumerate(p for line in lines for p in line))
    bars = (
        Bar(f"B{i}", f"B{i}", 2 * i, 2 * i + 1, z or upright(*line), get_section(section))
        for i, line in enumerate(lines)
    )
    return Frame(nodes, tuple(bars))


def members_of(lines, z=None, shift=(0, 0, 0)):
    return [
        Member(
            f"M{i}", f"M{i}", *(vec(np.add(p, shift)) for p in line), z or upright(*line), get_section("IPE 300"), None
        )
        for i, line in enumerate(lines)
    ]


def carried(match, bar, x, values, envelope=None):
    member, _, x, values = carry_rows(
        match.pieces, np.array(bar), np.zeros(len(x), int), np.array(x, float), np.array(values, float), envelope
    )
    return member.tolist(), x, values


def cantilever_forces(start, end, z, x, load, at):
    """By statics, in a line's own axes, for a force beyond the end of the line that is nearer `at`."""
    axes = local_axes(start, end, z)
    point = np.add(start, x * axes[0])
    side = np.sign((at - point) @ axes[0])
    fx, fy, fz = side * axes @ load
    mx, my, mz = side * axes @ np.cross(at - point, load)
    return fx, -fy, -fz, mx, -my, mz


@pytest.mark.parametrize("seed", range(12))
def test_signs_follow_statics_for_any_direction_and_roll(seed):
    random = np.random.default_rng(seed)
    axis = (v := random.normal(size=3)) / np.linalg.norm(v)
    line = (0.0, 0.0, 0.0), vec(4000 * axis)
    bar_line = line[::-1] if seed % 2 else line
    bar_z, member_z = (vec((v := np.cross(axis, random.normal(size=3))) / np.linalg.norm(v)) for _ in range(2))
    load, at = 1e3 * random.normal(size=3), 5000 * axis + 100 * random.normal(size=3)
    stations = [0, 1000, 4000]
    rows = [cantilever_forces(*bar_line, bar_z, x, load, at) for x in stations]
    _, x, values = carried(
        match_bars(frame_of([bar_line], bar_z), members_of([line], member_z)), [0] * 3, stations, rows
    )
    assert x == approx([0, 3000, 4000] if seed % 2 else stations, abs=1e-2)
    assert values == approx(np.array([cantilever_forces(*line, member_z, each, load, at) for each in x]), abs=1)


def test_two_bars_on_a_cut_back_member_below_top_of_steel():
    match = match_bars(frame_of([along_x(6000, 3000), along_x(0, 3000)]), members_of([along_x(200, 5700, z=-150)]))
    rows = [(0, 0, 10, 0, 0, 0), (0, 0, 10, 0, 3e4, 0)] * 2
    _, x, values = carried(match, [0, 0, 1, 1], [0, 3000, 0, 3000], rows)
    assert x == approx([-200, 2800, 2800, 5800])
    assert values[:, [2, 4]].tolist() == [[10, 0], [10, 3e4], [-10, 3e4], [-10, 0]]
    assert not match.log.open_points and not match.log.findings


def test_one_bar_over_two_members_is_cut_on_its_parabola():
    match = match_bars(frame_of([along_x(0, 6000)]), members_of([along_x(0, 1990), along_x(6000, 2010)]))
    rows = [(0, 0, 3000 - x, 0, x * (6000 - x) / 2, 0) for x in (0, 3000, 6000)]
    member, x, values = carried(match, [0] * 3, [0, 3000, 6000], rows)
    assert (member, x.tolist()) == ([0, 0, 1, 1, 1], [0, 2000, 0, 3000, 4000])
    assert values[[1, 4]][:, [2, 4]] == approx(np.array([[1000, 4e6], [-1000, 4e6]]))
    _, _, extremes = carried(match, [0] * 3, [0, 3000, 6000], rows, np.array([True]))
    assert extremes[1, 4] == 4.5e6


def test_row_order_changes_nothing():
    match = match_bars(
        frame_of([along_x(0, 3000), along_x(6000, 3000)]), members_of([along_x(0, 2000), along_x(2000, 6000)])
    )
    random = np.random.default_rng(1)
    bar, case, x = (a.ravel() for a in np.meshgrid([0, 1], [0, 1, 2], [0.0, 900, 3000, np.nan], indexing="ij"))
    values, order = random.normal(size=(len(x), 6)), random.permutation(len(x))
    plain = carry_rows(match.pieces, bar, case, x, values)
    for a, b in zip(plain, carry_rows(match.pieces, bar[order], case[order], x[order], values[order]), strict=True):
        np.testing.assert_array_equal(a, b)
    assert np.lexsort(plain[2::-1]).tolist() == list(range(len(plain[0])))


@pytest.mark.parametrize("bars", [[along_x(0, 4000)], [along_x(0, 2000), along_x(4000, 6000)]])
def test_a_member_that_is_partly_covered_cannot_pass(bars):
    assert (
        "no analytical member covers"
        in match_bars(frame_of(bars), members_of([along_x(0, 6000)])).log.open_points["M0"][0].text
    )


def test_a_bar_without_rows_keeps_its_member_from_passing():
    frame = frame_of([along_x(0, 3000), along_x(3000, 6000)])
    table = ForceTable(
        "", ("B1",), (Case("U"),), np.zeros(1, int), np.zeros(1, int), np.zeros(1), np.ones((1, 6)), frame
    )
    members = members_of([along_x(0, 6000)])
    table_to_members(table, members, match := match_bars(table.frame, members))
    assert "B0 has no forces for U" in match.log.open_points["M0"][0].text


@pytest.mark.parametrize(
    ("bars", "members"),
    [([along_x(0, 6000)], [along_x(0, 6000, 40), along_x(0, 6000, -40)]), ([along_x(0, 6000)] * 2, [along_x(0, 6000)])],
)
def test_ambiguity_is_reported_and_not_guessed(bars, members):
    others = [((0, 9000 * i, 0), (0, 9000 * i + 8000, 0)) for i in range(1, 6)]
    match = match_bars(frame_of(bars + others), members_of(members + others))
    assert len(match.pieces.source) == len(others) and "ambiguous" in match.log.open_points["M0"][0].text


def test_close_neighbours_each_get_their_own_bar():
    lines = [along_x(0, 6000), along_x(0, 6000, 180), along_x(0, 6000, z=300)]
    match = match_bars(frame_of(lines), members_of(lines[::-1]))
    assert (match.pieces.target.tolist(), match.log.open_points) == ([2, 1, 0], {})


@pytest.mark.parametrize(
    ("change", "text"), [({"section": "IPE 330"}, "has IPE 330"), ({"z": (0.0, 1.0, 0.0)}, "turned by 90°")]
)
def test_a_section_that_differs_is_a_finding_and_shows_on_the_member(change, text):
    match = match_bars(frame_of([along_x(0, 6000)], **change), members_of([along_x(0, 6000)]))
    assert (match.log.findings[0].code, match.log.findings[0].elements) == ("section-differs", ("M0",))
    assert text in match.log.assumptions["M0"][-1]


def hall(bays):
    columns = [((6000 * i, y, 0), (6000 * i, y, 4000)) for i in range(bays + 1) for y in (0, 9000)]
    rafters = [((6000 * i, 0, 4000), (6000 * i, 9000, 4000)) for i in range(bays + 1)]
    return columns + rafters + [along_x(6000 * i, 6000 * i + 6000, y, 4000) for i in range(bays) for y in (0, 9000)]


@pytest.mark.parametrize("shift", [(0, 0, 0), (6000, 0, 0), (-250, 120, 0), (431_250_000, 6_590_000_300, 12_345)])
def test_a_shifted_origin_is_found_even_if_it_is_one_bay(shift):
    match = match_bars(frame_of(hall(20)), members_of(hall(20), shift=shift))
    assert match.shift == approx(shift, abs=1)
    assert match.pieces.source.tolist() == match.pieces.target.tolist() == list(range(len(hall(20))))
    assert not match.log.open_points


def test_one_frame_that_fits_in_several_places_is_not_placed():
    portal = hall(0)
    match = match_bars(frame_of(portal), members_of(hall(3), shift=(1e5, 0, 0)))
    assert not len(match.pieces.source) and match.log.findings[0].code == "ambiguous-match"


def test_a_chance_match_between_different_models_cannot_pass():
    turned = [tuple((-y, x, z) for x, y, z in line) for line in hall(6)]
    match = match_bars(frame_of(turned), members_of(hall(6)))
    assert len(match.pieces.target) and all(f"M{i}" in match.log.open_points for i in match.pieces.target)
    assert "unmatched-bars" in {finding.code for finding in match.log.findings}


def test_a_bar_without_a_member_leaves_the_member_of_another_alone():
    frame = frame_of([along_x(0, 6000), along_x(0, 6000, 200)])
    frame = replace(frame, bars=(replace(frame.bars[0], member="M0"), frame.bars[1]))
    match = match_bars(frame, members_of([along_x(0, 6000)]))
    assert (match.pieces.source.tolist(), match.unmatched, match.log.findings) == ([0], (1,), [])


def test_a_short_bar_that_barely_reaches_a_cut_back_member_still_counts():
    match = match_bars(frame_of([along_x(0, 500), along_x(500, 6000)]), members_of([along_x(400, 6000)]))
    assert sorted(match.pieces.target_x.tolist()) == [[-400, 100], [100, 5600]]


def test_a_column_that_ends_just_above_its_node_keeps_to_its_own_bar():
    bars, members = ([((0, 0, a), (0, 0, b)) for a, b in ((0, z), (z, 8000))] for z in (4000, 4100))
    match = match_bars(frame_of(bars), members_of(members))
    assert (match.pieces.target_x.tolist(), match.log.open_points) == ([[0, 4000], [-100, 3900]], {})
