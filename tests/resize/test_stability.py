"""Resizing where members hold each other. The lightest design is found by a full run of every pair of sections."""

import pytest

from checks.sections import standard_sections
from checks.steel import E
from ifctools import pipeline
from ifctools.resize.groups import find_groups
from ifctools.resize.trial import Trial, run_trial
from tests.commands.jobs import HEADER
from tests.resize.yards import Yard

FORKS = '[[supports]]\nselect = "IfcBeam, Name=/{}.*/"\nat = "both"\nhold = ["x", "y", "z", "rx"]\n'


def tied_beams(yard, girder="IPE 600", ends="rigid"):
    """Two girders of 12 m, tied only to each other at the third points."""
    for i, y in enumerate((0, 2000)):
        yard.bend(yard.add(f"Girder {i}", girder, (0, y, 0), (12000, y, 0)), 12, 170)
    for i, x in enumerate((4000, 8000)):
        yard.bend(yard.add(f"Tie {i}", "IPE 300", (x, 0, 0), (x, 2000, 0)), 2, 1)
    yard.project += FORKS.format("Girder") + f'[[members]]\nselect = "IfcBeam, Name=/Tie.*/"\nends = "{ends}"\n'


def pin_tied_beams(yard):
    tied_beams(yard, "IPE 400", "pinned")


def purlins(yard):
    """They lie on two rafters that lift, and lead to a wall at either end."""
    for i, y in enumerate((5000, 10000)):
        yard.bend(yard.add(f"Rafter {i}", "IPE 500", (0, y, 0), (12000, y, 0)), 12, -150)
    for i, x in enumerate((2000, 4000, 6000, 8000, 10000)):
        for bay in range(3):
            key = yard.add(f"Purlin {i}{bay}", "IPE 200", (x, 5000 * bay, 0), (x, 5000 * bay + 5000, 0))
            yard.bend(key, 5, -4)
    yard.project += FORKS.format("Rafter") + '[analysis]\nends = "rigid"\n'
    for bay, at in ((0, "start"), (2, "end")):
        yard.project += FORKS.format(f"Purlin .{bay}").replace("both", at)


def sway_portal(yard):
    """First-order forces of 500 kN on each pinned column, and 4 kN across each."""
    for i, x in enumerate((0, 8000)):
        key = yard.add(f"Column {i}", "HEB 300", (x, 0, 0), (x, 0, 4000), ifc_class="IfcColumn")
        yard.rows += [f"{key},ULS1,{z},-500,4,{4 * z}\n" for z in (0, 4)]
    key = yard.add("Rafter", "IPE 500", (0, 0, 4000), (8000, 0, 4000))
    yard.rows += [f"{key},ULS1,{x},0,-4,{16 - 4 * x}\n" for x in (0, 8)]
    yard.project += """
        analysis = { plane = "XZ", ends = "rigid" }
        force_table = { order = "first" }
        supports = [{ select = "IfcColumn", at = "base", hold = "pinned" }]
        [[members]]
        select = "IfcColumn"
        braced_y = false
    """


def least_mass(yard):
    """For each section of the second group, the lightest of the first that passes: a staircase walk."""
    job = yard.job()
    original = Trial({}, pipeline.check(job), 1.0)
    held, holder = find_groups(original.report, job.rules)
    masses, place = [], len(held.ladder) - 1
    for section in holder.ladder:
        while place >= 0 and not any(
            (t := run_trial(job, original, {held: held.ladder[place], holder: section})).standings
        ):
            masses.append(t.merit[-1])
            place -= 1
    return min(masses)


@pytest.mark.parametrize("build", [tied_beams, pin_tied_beams, purlins, sway_portal])
def test_the_proposal_passes_a_fresh_check_and_is_the_lightest(tmp_path, build):
    build(yard := Yard(tmp_path))
    least = least_mass(yard)
    assert yard.run("resize").exit_code == 0
    proposed = yard.output("resize.json")
    assert proposed["after"]["mass_kg"] <= 1.001 * least
    yard.project += "\n" + yard.output("resize.toml")
    yard.run("check", "--only", "json")
    assert {member["status"] for member in yard.output("json")["members"]} == {"pass"}


def test_a_member_that_holds_only_on_a_guess_is_kept(tmp_path):
    yard = Yard(tmp_path)
    sway_portal(yard)
    yard.project = yard.project.replace('"rigid"', '"pinned"').replace("braced_y = false", "")
    columns = yard.resize().groups[0]
    assert (columns.action, columns.before.status) == ("kept", "partial")
    assert columns.note in columns.before.worst.reasons


@pytest.mark.parametrize("drawn", ["IPE 600", "IPE 240"])
def test_a_deflection_limit_is_kept_under_the_forces_of_a_table(tmp_path, drawn):
    """5 M L²/(48 E I), and M/(G Av) for the shear of the web."""
    yard = Yard(tmp_path)
    key = yard.add("Beam", drawn, (0, 0, 0), (10000, 0, 0))
    yard.bend(key, 10, 100)
    yard.bend(key, 10, 70, "SLS1")
    yard.project = '[[members]]\nselect = "IfcBeam"\ncompression_flange_held = true\ndeflection_ratio = 400\n'
    rows = (row.replace("\n", ",SLS\n" if "SLS1" in row else ",ULS\n") for row in yard.rows)
    yard.model.with_name("table.csv").write_text(HEADER.replace("\n", ",limit state\n") + "".join(rows), "utf-8")
    stiff = (s for s in standard_sections("IPE") if 70e6 * (5e8 / (48 * E * s.Iy) + 2.6 / (E * s.h * s.tw)) <= 25)
    (group,) = yard.resize().groups
    assert (group.section, group.after.status, group.after.worst.governing.id) == (next(stiff), "pass", "deflection")
