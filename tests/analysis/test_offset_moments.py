"""The moments of eccentric connections, against statics by hand. Forces are in kN and m."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from checks.members.inputs import Rows
from ifctools.model.end_joint import EndJoint
from ifctools.model.selection import merge_rules
from ifctools.structure.build import build_structure
from ifctools.structure.evidence import with_evidence
from ifctools.structure.offsets.moments import with_offset_moments
from tests.analysis.projects import ONE_CASE, load, options, project_of, rule, run, support
from tests.model.builders import column, member

TUBE, CHORD = "SHS 80x80x5 hot-finished", "SHS 150x150x8 hot-finished"
BRACED = support("C*", ["x", "y", "z", "rz"]), support("C*", ["x", "y"], at="top")
SIMPLE = *BRACED, rule("B*", ends="pinned"), load("B*", line_kN_per_m=10)


def solved(members, *parts, table=None, joints=None, **keys):
    """`table` makes a force table of the analysis's rows."""
    parts = options(imperfections=False, order="first", **keys), *parts
    result, project = run(members, *parts, joints=joints), project_of(*parts, ONE_CASE)
    rules = merge_rules(result.model, project.members, project, "members")[0]
    forces = result.analysis.forces
    forces = replace(forces, uls=table(forces.uls)) if table else forces
    structure = with_evidence(build_structure(result.model, project, rules, joints or {}), forces.uls)
    forces = with_offset_moments(structure, forces, project.analysis, analysed=table is None)
    return replace(result, analysis=replace(result.analysis, forces=forces))


def bay(towards=(6, 0), level=4.0, cut=0.0):
    x, y = np.array(towards) * cut / 6
    beam = member("B", (x, y, level), (towards[0] - x, towards[1] - y, level))
    return [column("C1", 0, 0, 4), column("C2", *towards, 4), beam]


def kept(rows, keep, **fields):
    return replace(
        Rows(*(a[keep] for a in (rows.member, rows.combination, rows.x, rows.values)), rows.names, rows.envelope),
        **fields,
    )


def ends_only(rows):
    return kept(rows, (np.diff(rows.member, prepend=-1) != 0) | (np.diff(rows.member, append=-1) != 0))


def one_row(rows):
    rows = kept(rows, np.diff(rows.member, prepend=-1) != 0)
    return replace(rows, x=rows.x * np.nan)


def envelope(rows):
    return replace(rows, envelope=~rows.envelope)


@pytest.mark.parametrize("table", [None, replace, ends_only, one_row, envelope])
@pytest.mark.parametrize(("towards", "moment", "lever"), [((6, 0), "My", 0.2), ((0, 6), "Mz", 0.1045)])
def test_a_reaction_acts_100_mm_from_the_flange_or_the_web(towards, moment, lever, table):
    result = solved(bay(towards), *SIMPLE, table=table)
    assert [result.peak("C1", moment), result.peak("C2", moment)] == approx([30 * lever] * 2)
    assert "reactions of hinged beams" in result.assumptions("C1")


def test_the_beam_keeps_its_span_and_the_column_bends_toward_it():
    result = solved(bay(), *SIMPLE)
    x, moments = result.rows("C1", "My")
    assert result.peak("B") == approx(45)
    assert moments == approx(6 * x / 4) and result.force("C1", "Vz") == approx(1.5)


def test_the_eccentricity_is_the_user_s_or_the_cap_s_or_that_of_a_long_fin_plate():
    assert solved(bay(), *SIMPLE, nominal_eccentricity_mm=60).peak("C1") == approx(30 * 0.16)
    assert solved(bay(level=4.15), *SIMPLE).peak("C1") == approx(30 * 0.1)
    joints = {("B", "start"): EndJoint("fin-plate", pinned=True)}
    assert solved(bay((0, 6), cut=0.11), *SIMPLE, joints=joints).peak("C1", "Mz") == approx(30 * 0.16)


def test_beams_on_both_sides_give_their_difference():
    members = [*bay(), column("C3", -4, 0, 4), member("B2", (0, 0, 4), (-4, 0, 4))]
    assert solved(members, *SIMPLE).peak("C1") == approx((30 - 20) * 0.2)


@pytest.mark.parametrize("table", [None, ends_only])
@pytest.mark.parametrize("lengths", [[(0, 9)], [(9, 0)], [(0, 3), (3, 9)], [(0, 3.6), (9, 3.6)]])
def test_the_storeys_share_the_moment_by_stiffness(lengths, table):
    members = [column(f"C{i}", 0, 0, b, a) for i, (a, b) in enumerate(lengths)] + [member("B", (0, 0, 3), (6, 0, 3))]
    held = support("C*", ["x", "y", "z", "rz"], point_m=[0, 0, 0]), support("C*", ["x", "y"], point_m=[0, 0, 9])
    result = solved(members, *held, support("B", at="end"), *SIMPLE[2:], table=table)
    for name, (a, b) in zip(("C0", "C1"), lengths, strict=False):
        x, moments = result.rows(name, "My")
        z = a + np.sign(b - a) * x
        away = np.abs(z - 3) > 0.01
        assert moments[away] == approx(np.where(z < 3, 4 * z / 3, -2 * (9 - z) / 6)[away], abs=1e-6)
    assert result.peak("C0") == approx(4)


@pytest.mark.parametrize("share", [0.5, 1.0, 2.0])
def test_what_a_table_holds_is_not_added_again(share):
    first = solved(bay(), *SIMPLE, nominal_eccentricity_mm=200 * share - 100).analysis.forces.uls
    assert solved(bay(), *SIMPLE, table=lambda _: first).peak("C1") == approx(6 * max(share, 1))


def braced_bay(head, foot=0.0, **keys):
    members = [*bay(level=3.85), member("D", (0, 0, foot), (6, 0, head), TUBE)]
    parts = support("C*"), rule("B, D", ends="pinned"), load("B", at="start", point_kN=100, direction="+x")
    return solved(members, *parts, plane="XZ", **keys)


@pytest.mark.parametrize("miss", [0.05, 0.1, 0.2])
def test_a_brace_that_misses_the_beam_bends_the_column_as_on_rigid_offsets(miss):
    assert braced_bay(3.85 - miss).peak("C2") == approx(100 * miss, rel=0.02)
    assert braced_bay(3.85 - miss, eccentricities=True).peak("C2") == approx(100 * miss, rel=0.05)
    assert braced_bay(3.85 - miss, eccentricities=False).peak("C2") < 0.1


def test_a_brace_that_misses_the_base_bends_the_column():
    assert braced_bay(3.85, foot=0.12).peak("C1") == approx(12, rel=0.02)


def test_a_brace_drawn_to_the_top_of_steel_is_concentric():
    assert braced_bay(4.0).peak("C2") < 0.1


@pytest.mark.parametrize(
    ("e", "sense", "counts"), [(0.03, 1, False), (0.03, -1, True), (-0.07, 1, False), (0.05, 1, True)]
)
def test_only_a_tension_chord_within_the_limits_of_5_1_5_is_spared(e, sense, counts):
    """Two diagonals at 45° bring 100 kN into the chord."""
    members = [member("T", (0, 0, 0), (6, 0, 0), CHORD)]
    members += [member(f"D{s}", (3 + s * (0.075 + e), 0, 0.075), (3 + s * (2 + e), 0, 2), TUBE) for s in (1, -1)]
    parts = support("T", at="start"), support("T", "roller", at="end"), support("D*", "roller", at="end")
    pushes = (
        load("D*", at="end", point_kN=50 * sense, direction="+x"),
        load("T", at="end", point_kN=sense, direction="+x"),
    )
    keys = {"plane": "XZ"}
    given = members, *parts, rule("D*", behaviour="truss"), *pushes
    moments = solved(*given, **keys).force("T", "My")
    assert np.ptp(moments) == approx(100 * abs(e) * counts, rel=0.05, abs=0.2)


def on_centre_lines(rows):
    return replace(rows, values=np.where((rows.member < 2)[:, None], rows.values * [1, 0, 0, 0, 0, 0], rows.values))


@pytest.mark.parametrize("table", [None, replace, on_centre_lines])
def test_a_brace_with_a_node_of_its_own_gives_its_moment_once(table):
    """The brace's horizontal force is 100 kN times 3.85/3.45, which a table on centre lines takes times 0.4 m."""
    moment = 40 * 3.85 / 3.45 if table is on_centre_lines else 40
    assert braced_bay(3.45, table=table).peak("C2") == approx(moment, rel=0.02)


@pytest.mark.parametrize("table", [replace, on_centre_lines])
def test_a_brace_well_above_the_base_gives_its_moment_once(table):
    assert braced_bay(3.85, foot=0.4, table=table).peak("C1") == approx(
        40 * (3.85 / 3.45) ** (table is on_centre_lines), rel=0.02
    )
