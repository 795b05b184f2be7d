"""Resizing where the frame is analysed again."""

import pytest

from checks.sections import i_section, standard_sections
from checks.steel import E
from ifctools.resize import trial
from tests.resize.yards import Yard, sway_frame


def test_deflection_decides_a_long_beam(tmp_path):
    yard = Yard(tmp_path)
    yard.add("Beam", "IPE 600", (0, 0, 0), (10000, 0, 0))
    yard.project = """
        analysis = { deflection_ratio = 400, deflection_under = "total" }
        members = [{ select = "IfcBeam", compression_flange_held = true }]
        supports = [{ select = "IfcBeam", at = "both", hold = ["x", "y", "z", "rx"] }]
        cases = [{ name = "G", action = "permanent", self_weight = true }]
        loads = [{ case = "G", select = "IfcBeam", line_kN_per_m = 6 }]
    """

    def sag(s):
        return 5 * (6 + 9.81 * s.mass_per_mm) * 10000**4 / (384 * E * s.Iy)

    (group,) = yard.resize().groups
    assert group.section is next(s for s in standard_sections("IPE") if sag(s) <= 25)
    assert group.after.worst.governing.id == "deflection"
    assert group.after.worst.utilisation == pytest.approx(sag(group.section) / 25, rel=0.005)


@pytest.mark.parametrize(
    ("column", "beam", "load", "wind", "action"),
    [
        ("HEB 500", "IPE 600", 15, 20, "lighter"),
        ("HEB 140", "IPE 200", 15, 20, "heavier"),
        ("HEB 100", "IPE 160", 60, 2, "heavier"),
    ],
    ids=["stout", "failing", "unstable"],
)
def test_a_sway_frame_settles_on_sections_that_pass_when_applied(tmp_path, column, beam, load, wind, action):
    yard = sway_frame(tmp_path, column, beam, load=load, wind=wind)
    assert yard.run("resize").exit_code == 0
    proposed = yard.output("resize.json")
    assert proposed["reanalysed"]
    assert {group["action"] for group in proposed["groups"]} == {action}
    assert max(group["after"]["utilisation"] for group in proposed["groups"]) > 0.8

    yard.project += yard.output("resize.toml")
    assert yard.run("check", "--only", "json").exit_code == 0
    for ours, checked in zip(proposed["members"], yard.output("json")["members"], strict=True):
        assert (checked["status"], checked["utilisation"]) == ("pass", pytest.approx(ours["utilisation"]))


def test_a_member_that_cannot_be_resized_is_not_made_to_fail(tmp_path):
    """Lighter columns would hand the rafter's end moments to its span, and make the frame sway."""
    yard = sway_frame(tmp_path, "HEB 500", i_section(311, 153, 7, 11, forming="welded"), load=15, wind=2)
    proposal = yard.resize()
    columns, rafter = proposal.groups
    assert (rafter.action, rafter.before.status, rafter.after.status) == ("kept", "pass", "pass")
    assert (columns.action, columns.after.status) == ("lighter", "pass")
    assert proposal.runs > 2


def test_a_frame_is_not_lightened_to_near_its_critical_load(tmp_path, monkeypatch):
    yard = sway_frame(tmp_path, "HEB 300", "IPE 500", load=1, wind=0.1)
    yard.project += '[[loads]]\ncase = "G"\nselect = "IfcColumn"\nat = "top"\npoint_kN = 250\n'

    def alpha_cr():
        proposal = yard.resize()
        assert {group.action for group in proposal.groups} == {"lighter"}
        return trial.Trial({}, proposal.after, 1.0).alpha_cr

    assert 3 <= alpha_cr() < 5
    monkeypatch.setattr(trial, "LEAST_ALPHA_CR", 0.0)
    assert alpha_cr() < 3
