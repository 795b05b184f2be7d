"""Resizing under the forces of a table."""

import random
from dataclasses import replace

import pytest

from checks.core.questions import Code, OpenPoint
from checks.members import check_member
from checks.sections import i_section, standard_sections
from ifctools.resize import floors, rounds
from ifctools.resize.groups import IDLE, without_numbering
from tests.resize.yards import Yard, outcome


@pytest.fixture
def yard(tmp_path):
    return Yard(tmp_path)


def lightest_column(family, load, length, target=1.0):
    """By trying every section, one at a time."""
    for s in standard_sections(family):
        found = check_member(s.name, fy=355, length=length, N=-1e3 * load)
        if found.status == "pass" and found.utilisation <= target and min(s.tw, s.tf) >= 3:
            return s.name
    return None


@pytest.mark.parametrize("target", [1.0, 0.7])
def test_it_finds_what_trying_every_section_finds(yard, target):
    rng, expected = random.Random(3), {}
    for name, family in (("Alpha", "HEB"), ("Beta", "HEA"), ("Gamma", "UC"), ("Delta", "SHS hot-finished")):
        loads = [rng.uniform(300, 2000) for _ in range(3)]
        drawn = rng.choice([s for s in standard_sections(family) if s.h > 90])
        for i, load in enumerate(loads):
            yard.column(f"{name} {i}", drawn, load)
        expected[name] = lightest_column(family, max(loads), 4000, target)
    proposal = yard.resize(target=target)
    assert {group.role: group.after.sections for group in proposal.groups} == expected
    assert all(result.status == "pass" and result.utilisation <= target for result in proposal.after.members)


def test_the_member_that_governs_may_change_with_the_section(yard):
    """The stub governs the drawn section by its squash load, and the tall column governs a light one by buckling."""
    yard.column("C1", "HEB 400", 1000, height=1000)
    yard.column("C2", "HEB 400", 500, height=6000)
    assert outcome(yard.resize()) == {"C": ("lighter", lightest_column("HEB", 500, 6000))}


def test_a_failing_member_grows_and_a_hopeless_one_is_kept(yard):
    yard.column("Weak", "HEA 100", 1500)
    yard.column("Hopeless", "IPE 300", 30000)
    proposal = yard.resize()
    assert outcome(proposal) == {
        "Weak": ("heavier", lightest_column("HEA", 1500, 4000)),
        "Hopeless": ("kept", "IPE 300"),
    }
    assert "nothing in the family IPE suffices" in proposal.groups[1].note
    assert yard.run("resize").exit_code == 1


def test_what_cannot_be_resized_is_kept_with_its_reason_and_stops_nothing(yard):
    yard.column("C1", "HEB 300", 500)
    yard.column("C2", "HEB 300", None)
    yard.column("Welded", i_section(333, 311, 11, 17, forming="welded"), 500)
    yard.column("Spare", "HEB 300", 0)
    resized, no_forces, welded, spare = yard.resize().groups
    assert [g.action for g in (resized, no_forces, welded, spare)] == ["lighter", "kept", "kept", "kept"]
    assert "forces" in no_forces.note
    assert "no catalogue family" in welded.note
    assert spare.note == IDLE


def test_a_section_that_would_be_partial_is_passed_over(yard, monkeypatch):
    best = lightest_column("HEB", 500, 4000)
    check = rounds.Bench.outcomes

    def doubting(bench, probes):
        for probe, found in zip(probes, check(bench, probes), strict=True):
            yield (
                replace(found, open_points=(OpenPoint(Code.NOT_COVERED, "doubt"),))
                if probe.section.name == best
                else found
            )

    monkeypatch.setattr(rounds.Bench, "outcomes", doubting)
    yard.column("C1", "HEB 300", 500)
    (group,) = yard.resize().groups
    assert group.note == f"not {best}: doubt"


def test_one_section_in_two_roles_is_sized_twice(yard):
    for name, load in (("Corner 1", 200), ("Corner 2", 250), ("Inner 1", 2000)):
        yard.column(name, "HEB 300", load)
    assert [len(group.ids) for group in yard.resize().groups] == [2, 1]


def test_a_stated_role_gets_one_section(yard):
    yard.column("A", "HEB 140", 100)
    yard.column("B", "HEB 220", 1500)
    yard.project += '[[members]]\nselect = "IfcColumn"\nrole = "Posts"\n'
    assert outcome(yard.resize()) == {"Posts": ("heavier", lightest_column("HEB", 1500, 4000))}


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("B12", "B"),
        ("Stringer AC inner", "Stringer inner"),
        ("Søyle_2-A", "Søyle"),
        ("TOP CHORD:4711", "TOP CHORD"),
        ("7", ""),
    ],
)
def test_numbering_is_no_part_of_a_role(name, role):
    assert without_numbering(name) == role


def test_barely_loaded_members_stop_at_the_floors(yard):
    yard.column("Post", "SHS 200x200x8 hot-finished", 15, height=6000)
    rod = yard.add("Rod", "RD 30", (0, 0, 0), (6000, 0, 5000), ifc_class="IfcMember")
    yard.rows.append(f"{rod},ULS1,,1,0,0\n")
    beam = yard.add("Beam", "IPE 300", (0, 9000, 0), (6000, 9000, 0))
    yard.bend(beam, 6, 25)
    yard.project += '[[members]]\nselect = "IfcBeam"\ncompression_flange_held = true\n'
    assert yard.resize().groups[2].section.name == "IPE 140"  # Wpl,y = 88 cm³, where 70 are needed
    yard.project += "[resize]\nspan_to_depth = 30\n"
    post, rod, beam = (group.section for group in yard.resize().groups)
    assert 6000 / (post.Iy / post.A) ** 0.5 <= floors.STRUT_SLENDERNESS
    assert post.tw >= floors.LEAST_WALL
    assert (rod.name, beam.name) == ("RD 16", "IPE 200")  # 7.81 m / 500 and 6 m / 30
