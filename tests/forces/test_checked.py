"""From a table to utilisations."""

import re
import tomllib
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from ifctools import pipeline
from ifctools.forces.native import write_native
from ifctools.model.analytical.frame import Bar, Frame, LoadCase, LoadCombination, Node
from ifctools.model.force_table import Case, ForceTable
from ifctools.project.schema import Project
from sample_models.authoring import IfcAuthor
from tests.forces.helpers import beam, listed, load, model_of, native, said, save
from tests.forces.test_formats import FILES, NATIVE

MANUAL = (Path(__file__).parents[2] / "docs" / "forces.md").read_text("utf-8")


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    """Checks a 6 m HEB 200 named 7, whose Mpl,Rd is 228.1 kNm, with the given table."""
    folder = tmp_path_factory.mktemp("beam")
    author = IfcAuthor()
    author.add_member("7", "HEB 200", (0, 0, 0), (6000, 0, 0))
    job = pipeline.prepare(author.write(folder / "beam.ifc"), Project())
    return lambda table: pipeline.check(job, table if isinstance(table, Path) else save(folder, table))


def utilisations(report):
    return {check.id: check.utilisation for check in report.members[0].checks}


@pytest.mark.parametrize("program", FILES)
def test_each_layout_gives_the_same_utilisations(check, program):
    expected = utilisations(check(NATIVE))
    assert len(expected) >= 10 and utilisations(check(FILES[program])) == pytest.approx(expected)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("shear", "status"), [(15, "pass"), (60, "partial"), (160, "fail")])
def test_end_values_give_the_span_moment_of_a_uniform_load(check, sign, shear, status):
    """With 60 kN the beam carries a uniform load, but not a point load with the same end shears."""
    (member,) = check(native(f"7,C,0,0,0,{sign * shear},0,0,0", f"7,C,6,0,0,{-sign * shear},0,0,0")).members
    bending = next(check for check in member.checks if check.id == "bending_y")
    assert (bending.demand, member.status) == (pytest.approx(shear * 6 / 4 * 1e6), status)


@pytest.mark.parametrize("table", [NATIVE, NATIVE.replace("CO1", "Envelope"), native("7,C,3,-100,0,20,0,50,5")])
def test_written_forces_give_the_same_utilisations(check, tmp_path, table):
    report = check(table)
    write_native(report.forces, report.model, tmp_path / "again.csv")
    assert utilisations(check(tmp_path / "again.csv")) == pytest.approx(utilisations(report))


def test_a_lone_row_is_checked_all_along_and_keeps_its_x(check):
    placed, whole = (check(native(f"7,C,{x},-100,0,20,0,50,5")) for x in (3, ""))
    assert utilisations(placed) == pytest.approx(utilisations(whole))
    assert {check.x for check in placed.members[0].checks} == {3000}


def stored(member_lengths):
    """One 6 m bar that runs backward under members of these lengths, with end values of 10 kN/m as a load case."""
    ends = np.cumsum([0, *member_lengths]) * 1000.0
    members = [replace(beam(f"B{i + 1}"), start=(a, 0, 0), end=(b, 0, 0)) for i, (a, b) in enumerate(pairwise(ends))]
    nodes = (Node("n1", "n1", (6000, 0, 0)), Node("n2", "n2", (0, 0, 0)))
    bar = Bar("bar", "bar", 0, 1, (0, 0, 1), members[0].section)
    frame = Frame(nodes, (bar,), cases=(LoadCase("G"),), combinations=(LoadCombination("C", (("G", 1.5),)),))
    values = np.array([[0, 0, 30e3, 0, 0, 0], [0, 0, -30e3, 0, 0, 0]])
    zeros = np.zeros(2, np.int64)
    table = ForceTable("test", ("bar",), (Case("G", "load case"),), zeros, zeros, np.array([0.0, 6000]), values, frame)
    return load(None, None, model_of(*members, stored_forces=table))


def test_stored_load_cases_are_combined_as_their_source_says():
    forces = stored([6])
    assert listed(forces.uls) == [(0, "C", 0, 0, 0, 45, 0, 0, 0), (0, "C", 6, 0, 0, -45, 0, 0, 0)]
    assert not forces.reasons and "added up linearly" in said(forces.assumptions)


def test_end_values_of_a_bar_do_not_settle_the_members_within_it():
    assert "runs over several members" in said(stored([3, 3]).reasons, "B2")


def test_the_examples_of_the_manual(tmp_path):
    (table,) = re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL)
    forces = load(tmp_path, table, model_of("B12"))
    assert len(forces.uls.x) == 3 and not forces.reasons and not forces.assumptions
    projects = [Project.model_validate(tomllib.loads(text)) for text in re.findall(r"```toml\n(.*?)```", MANUAL, re.S)]
    assert [bool(p.combinations or p.force_table.members or p.force_table.property_set) for p in projects] == [True] * 3
