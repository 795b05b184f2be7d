"""SAF workbooks and stored IFC results: what the project file may say about them, and what stays in doubt."""

import pytest

from tests.forces.helpers import beam, codes, listed, load, model_of
from tests.ifc.analysis_view.views import ViewAuthor
from tests.saf.workbooks import member, nodes, parametric, result, write_saf

ROWS = [result(x, (-5, 0, 10, 0, 10 * x, 0)) for x in (0, 6)]
READ = [(0, "CO1", x, -5, 0, 10, 0, 10 * x, 0) for x in (0, 6)]


def test_signs_apply_to_saf_and_idle_settings_are_pointed_out(tmp_path):
    path = write_saf(tmp_path, ResultInternalForce1D=ROWS)
    assert [row[3] for row in listed(load(None, path, toml="force_table.signs.N = -1").uls)] == [5, 5]
    for setting in ('units.force = "N"', 'members.B1 = "B1"'):
        forces = load(None, path, toml=f"force_table.{setting}")
        assert listed(forces.uls) == READ and codes(forces) == {"force-setting-not-used"}


@pytest.mark.parametrize("up", [1, -1])
def test_a_model_with_other_axes_is_matched_by_names_that_can_be_trusted(tmp_path, up):
    path = write_saf(
        tmp_path,
        StructuralPointConnection=nodes(N1=(0, 0, 0), N2=(0, 6, 0)),
        StructuralCurveMember=[member(z=(0, 0, up))],
        ResultInternalForce1D=[result(x, (-5, 0, 10 * up, 0, 10 * x * up, 0)) for x in (0, 6)],
    )
    for model, toml in ((model_of("B1"), ""), (model_of("Other"), 'force_table.members.B1 = "Other"')):
        forces = load(None, path, model, toml)
        assert listed(forces.uls) == READ and codes(forces) == {"matched-by-name"} and not forces.reasons
    for other in (beam("B1", 4.0), beam("B1", section="HEB 200"), beam("B2")):
        assert not len(load(None, path, model_of(other)).uls.x)


@pytest.mark.parametrize(("tube", "differs"), [("40;40;4;6;2", False), ("40;40;3;6;3", True)])
def test_corner_radii_alone_make_no_other_section(tmp_path, tube, differs):
    path = write_saf(tmp_path, StructuralCrossSection=[parametric("Tube", tube)], ResultInternalForce1D=ROWS)
    model = model_of(beam("B1", section="SHS 40x40x4 cold-formed"))
    assert ("section-differs" in codes(load(None, path, model))) == differs


def test_a_lone_bar_does_not_pass_on_a_guess_of_tension(tmp_path):
    def lone_bar(action, toml=""):
        view = ViewAuthor(tmp_path)
        view.results(None, [(view.curve("B", (0, 0, 0), (6, 0, 0)), [(0, -action, 0, 0), (6, action, 0, 0)])])
        return load(None, None, view.read(), toml)

    forces = lone_bar(50)
    assert {row[3] for rows in (forces.uls, forces.other_readings[0].uls()) for row in listed(rows)} == {50, -50}
    for sign in (1, -1):
        forces = lone_bar(50, f"force_table.signs.N = {sign}")
        assert {row[3] for row in listed(forces.uls)} == {50 * sign} and not forces.other_readings
