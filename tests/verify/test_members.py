"""From a model and a force table to the verdict on a member."""

import pytest
from pytest import approx

import ifctools
from checks.members import check_member
from checks.sections import angle, channel, tee
from ifctools.verify.member_run import section_rows
from sample_models.authoring import IfcAuthor
from tests.checks.members.builders import rows
from tests.forces.helpers import beam, native, save
from tests.ifc.drafting import Draft


@pytest.mark.parametrize(
    ("opening", "My", "status"), [(False, 10, "pass"), (True, 10, "partial"), (False, 300, "fail"), (True, 300, "fail")]
)
def test_a_beam_with_an_unchecked_web_opening_never_passes(tmp_path, opening, My, status):
    draft = Draft(tmp_path)
    draft.add(draft.less(draft.bar(), draft.drill(150, (2500, 0, 0))) if opening else draft.bar())
    draft.read()
    (member,) = ifctools.check(draft.path, save(tmp_path, native(f"B1,C,,0,0,0,0,{My},0"))).members.itertuples()
    assert (member.status, bool(member.reasons)) == (status, opening)


def utilisations(folder, section, z_axis, My, Mz=0):
    """Of a 3 m beam along X under uniform moments in kNm."""
    author = IfcAuthor()
    author.add_member("B1", section, (0, 0, 0), (3000, 0, 0), z_axis=z_axis)
    table = save(folder, native(f"B1,C,,-20,0,0,0,{My},{Mz}"))
    checks = ifctools.check(author.write(folder / "beam.ifc"), table).checks
    return dict(zip(checks["id"], checks["utilisation"], strict=True))


def by_the_rules(section, My, Mz=0, **options):
    outcome = check_member(section, fy=355, length=3000, N=-20e3, My=My * 1e6, Mz=Mz * 1e6, **options)
    return {check.id: check.utilisation for check in outcome.checks}


@pytest.mark.parametrize("My", [5, -5])
def test_sagging_compresses_the_stem_of_an_inverted_tee(tmp_path, My):
    section = tee(200, 150, 8, 12, 12)
    stem_compressed, flange_compressed = by_the_rules(section, -5), by_the_rules(section, 5)
    assert stem_compressed["bending_y"] > 1.5 * flange_compressed["bending_y"]
    assert utilisations(tmp_path, section, (0, 0, 1), My) == approx(by_the_rules(section, My), rel=1e-3)
    assert utilisations(tmp_path, section, (0, 0, -1), My) == approx(by_the_rules(section, -My, up=-1), rel=1e-3)


@pytest.mark.parametrize("section", [angle(170, 95, 11, 12), channel(200, 75, 6, 12, 12)], ids=["angle", "channel"])
def test_half_a_turn_about_the_axis_reverses_both_moments(tmp_path, section):
    assert utilisations(tmp_path, section, (0, 0, -1), 4, 1) == approx(by_the_rules(section, -4, -1, up=-1), rel=1e-3)


@pytest.mark.parametrize("chosen", [(0, 1, 2, 3), (1,), (2,), (0, 1), (0, 2)])
def test_rows_are_mirrored_into_the_pose_of_their_own_section(chosen):
    """A mirror reverses the shear along its normal, the moment that goes with that shear, and the torque."""
    members = [beam(f"B{i}", pose=pose) for i, pose in enumerate([(1, 1), (-1, 1), (1, -1), (-1, -1)])]
    mirrored = [[1, 2, 3, 4, 5, 6], [1, -2, 3, -4, 5, -6], [1, 2, -3, -4, -5, 6], [1, -2, -3, 4, -5, -6]]
    found = section_rows(rows([(i, 0, 10 * i, 1, 2, 3, 4, 5, 6) for i in range(4)]), members, chosen)
    assert found.values.tolist() == [mirrored[i] for i in chosen]
    assert (found.member.tolist(), found.x.tolist()) == (list(range(len(chosen))), [10 * i for i in chosen])
