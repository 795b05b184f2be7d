"""Signs that a table leaves open: of the shears, and of results that a model stores."""

from dataclasses import replace

import numpy as np
import pytest

from checks.sections import get_section
from ifctools.model.analytical.frame import Bar, Frame, Node
from ifctools.model.elements import Finding
from ifctools.model.force_table import Case, ForceTable
from tests.forces.helpers import beam, codes, listed, load, model_of, native, said

STANDING = {"end": (0.0, 0.0, 6000.0), "z_axis": (1.0, 0.0, 0.0)}


def shears(folder, diagrams, plane="z", **pose):
    """The first shear of each member as read. A diagram is rows of (x, V, M), or a dict of them by combination."""
    members = [replace(beam(f"B{i}"), **pose) for i in range(len(diagrams))]
    rows = [
        f"B{i},{name},{x},0," + (f"0,{V},0,{M},0" if plane == "z" else f"{V},0,0,0,{M}")
        for i, diagram in enumerate(diagrams)
        for name, stations in (diagram if isinstance(diagram, dict) else {"C": diagram}).items()
        for x, V, M in stations
    ]
    found = listed(load(folder, native(*rows), model_of(*members)).uls)
    return [next(row[5 if plane == "z" else 4] for row in found if row[0] == i) for i in range(len(members))]


def sloping(V, rise=60):
    return [(0, V, 5), (6, V, 5 + rise)]


def symmetric(V, M=0):
    return [(0, V, M), (6, -V, M)]


@pytest.mark.parametrize("plane", ["y", "z"])
def test_each_member_s_shear_becomes_the_slope_of_its_moment(tmp_path, plane):
    diagrams = [sloping(10), sloping(-10), sloping(10, -60), sloping(-10, -60), [(0, -16, 0), (6, -4, 60)]]
    assert shears(tmp_path, diagrams, plane) == [10, 10, -10, -10, 16]


@pytest.mark.parametrize(("rise", "read"), [(41, -10), (43, 10), (77, 10), (79, -10)])
def test_a_rise_that_is_not_the_area_of_the_shear_shows_nothing(tmp_path, rise, read):
    assert shears(tmp_path, [sloping(-10, rise)]) == [read]


@pytest.mark.parametrize(("against", "read"), [(3.9, -10), (4.1, 10)])
def test_four_fifths_of_a_member_s_diagrams_must_agree(tmp_path, against, read):
    diagrams = {"A": sloping(-10, 60), "B": sloping(10 / against, 60 / against)}
    assert shears(tmp_path, [diagrams]) == [read]
    diagrams = {"A": sloping(-10, -60), "B": sloping(-10 / against, 60 / against)}
    assert shears(tmp_path, [diagrams, *[sloping(-10)] * 3])[0] == -read


@pytest.mark.parametrize(
    ("reversed_", "kept", "V", "read"),
    [(1, 0, 12, -12), (0, 1, -12, -12), (10, 1, 12, -12), (9, 1, 12, 12), (1, 1, -12, 12)],
)
def test_a_symmetric_diagram_follows_the_rest_of_the_table_if_that_is_clear(tmp_path, reversed_, kept, V, read):
    assert shears(tmp_path, [symmetric(V), *[sloping(-10)] * reversed_, *[sloping(10)] * kept])[0] == read


@pytest.mark.parametrize(
    ("V", "M", "level", "otherwise"),
    [(12, 5, 12, 12), (-12, 5, 12, 12), (12, -5, 12, -12), (-12, -5, -12, -12), (-12, 0, 12, -12), (12, 0, 12, 12)],
)
def test_without_evidence_the_load_adds_to_the_end_moments_or_acts_down(tmp_path, V, M, level, otherwise):
    assert shears(tmp_path, [symmetric(V, M)]) == [level]
    assert shears(tmp_path, [symmetric(V, M)], "y") == shears(tmp_path, [symmetric(V, M)], **STANDING) == [otherwise]


def stored(section, N=(0, 0), unsettled=(), toml="", **fields):
    member = replace(beam("B1"), section=section)
    nodes = (Node("n1", "n1", (0, 0, 0)), Node("n2", "n2", (6000, 0, 0)))
    frame = Frame(nodes, (Bar("bar", "bar", 0, 1, (0, 0, 1), section),))
    values = np.array([[force, 0, 0, 1e6, 2e6, 3e6] for force in N])
    zeros, x = np.zeros(2, np.int64), np.array([0.0, 6000])
    table = ForceTable("test", ("bar",), (Case("C"),), zeros, zeros, x, values, frame, unsettled_signs=unsettled)
    return load(None, None, model_of(member, stored_forces=replace(table, **fields)), toml)


def test_the_project_file_reverses_stored_results_but_cannot_change_their_units():
    section = get_section("IPE 300")
    forces = stored(section, (5e3, 5e3), toml="force_table.signs = {N = -1, Mx = 1, Mz = -1}")
    assert listed(forces.uls)[0][3:] == (-5, 0, 0, 1, 2, -3) and "force-setting-not-used" not in codes(forces)
    assert "force-setting-not-used" in codes(stored(section, toml='force_table.units.force = "N"'))


def test_what_the_source_found_is_kept_beside_an_unused_setting():
    forces = stored(get_section("IPE 300"), toml='force_table.units.force = "N"', findings=(Finding("own", "Text."),))
    assert {"own", "force-setting-not-used"} <= codes(forces)


@pytest.mark.parametrize(
    ("V", "M", "read"), [((-12, 12), (5, 5), -12), ((-10, -10), (5, 65), 10), ((10, 10), (5, 65), 10)]
)
def test_the_shear_of_a_known_format_is_turned_only_on_evidence(V, M, read):
    values = np.array([[0, 0, 1e3 * shear, 0, 1e6 * moment, 0] for shear, moment in zip(V, M, strict=True)])
    assert listed(stored(get_section("IPE 300"), program="program", values=values).uls)[0][5] == read


def test_the_shear_of_a_cantilever_is_turned_and_a_member_without_shear_is_left_alone(tmp_path):
    forces = load(
        tmp_path, native("A,C,0,0,0,-10,0,-30,0", "A,C,6,0,0,0,0,0,0", "B,C,,5,0,0,0,0,0"), model_of("A", "B")
    )
    assert listed(forces.uls)[0][5] == 10
    assert "other sign" in said(forces.assumptions, "A") and "other sign" not in said(forces.assumptions, "B")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("end", "read"), [(11.6, 12), (11, -12)])
def test_an_area_that_is_only_the_rounding_of_two_shears_shows_nothing(tmp_path, end, read, sign):
    rounded = [(0, sign * 12, sign * 5), (6, -sign * end, sign * (5 - 3 * (12 - end)))]
    assert shears(tmp_path, [symmetric(0), rounded])[1] == sign * read


def test_only_the_load_between_stations_decides_the_worse_reading(tmp_path):
    assert shears(tmp_path, [[(0, 9, 5), (3, 10, 5), (3, 5, 5), (6, 6, 5)]], "y") == [-9]


def test_in_a_known_format_a_symmetric_diagram_follows_the_evidence_of_the_others():
    values = np.array([[0, 0, 1e3 * V, 0, 1e6 * M, 0] for _, V, M in (*symmetric(-12), *sloping(-10))], float)
    label, x = np.array([0, 0, 1, 1]), np.array([0.0, 6000] * 2)
    table = ForceTable("test", ("B1", "B2"), (Case("C"),), label, np.zeros(4, int), x, values, program="program")
    assert listed(load(None, None, model_of("B1", "B2", stored_forces=table)).uls)[0][5] == 12


def test_rows_of_different_members_form_no_diagram(tmp_path):
    assert shears(tmp_path, [[(0, -10, 5)], [(6, -10, 65)]]) == [-10, -10]
    assert shears(tmp_path, [symmetric(12, 50), symmetric(12, -5)], "y") == [12, -12]


@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_evidence_does_not_depend_on_how_the_rows_are_sliced(tmp_path, monkeypatch, size):
    monkeypatch.setattr("ifctools.forces.shears.SLICE", size)
    assert shears(tmp_path, [sloping(-10), sloping(10), sloping(-10), sloping(10, -60)]) == [10, 10, 10, -10]
