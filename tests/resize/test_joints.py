"""What becomes of joints when their members change."""

from pathlib import Path

from ifctools import pipeline
from ifctools.resize.rounds import resize
from tests.resize.yards import sway_frame

END_PLATES = Path(__file__).parents[2] / "sample_models" / "end_plates" / "end_plates.ifc"
DESCRIBED = """
[[joints]]
select = "IfcBeam"
kind = "end-plate"
plate_thickness_mm = 20
plate_width_mm = 220
plate_height_mm = 620
plate_above_mm = 100
plate_grade = "S355"
bolt_diameter_mm = 24
bolt_grade = "10.9"
rows_mm = [45, 170, 530]
gauge_mm = 120
weld = "butt"
"""


def test_a_drawn_joint_needs_redesign_and_never_passes():
    proposal = resize(pipeline.prepare(END_PLATES, pipeline.find_project(END_PLATES, None)))
    assert {joint.status for joint in proposal.before.joints} == {"pass"}
    assert proposal.redesign == proposal.after.joints
    for joint in proposal.redesign:
        assert (joint.status, "redesign" in joint.reasons[0]) == ("partial", True)


def test_a_described_joint_whose_bolts_miss_the_new_beam_needs_redesign(tmp_path):
    yard = sway_frame(tmp_path, "HEB 300", "IPE 500", load=8, wind=5)
    yard.project = yard.project.replace('ends = "rigid"', "") + DESCRIBED
    proposal = yard.resize()
    assert [joint.kind for joint in proposal.before.joints if joint.checks] == ["end-plate"] * 2
    assert proposal.groups[1].section.h < 400
    assert [joint.status in ("partial", "unchecked") for joint in proposal.redesign] == [True, True]
    assert any("stiffness of the redesigned joints" in note for note in proposal.notes)
