"""Sections lie as the drawings of SAF's annexes show them. Areas and sides are worked out by hand from those."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

import ifctools
from ifctools import pipeline
from ifctools.project.schema import Project
from ifctools.saf import read_saf
from ifctools.verify.force_readings import with_mirrored_sections
from tests.saf.workbooks import RIGID, parametric, result, section, write_saf


def drawn(folder, row):
    """The section of a beam along +X, with Y to the right and Z up, from the lower left corner of its bounds."""
    (beam,) = read_saf(write_saf(folder, StructuralCrossSection=[row])).members
    z = np.array(beam.z_axis)
    axes = np.array([np.cross(z, (1, 0, 0)) * beam.pose[0], z * beam.pose[1]])[:, 1:]
    rings = [np.array(ring) @ axes for ring in beam.section.outline]
    return beam.section, shapely.Polygon(rings[0] - rings[0].min(axis=0), [r - rings[0].min(axis=0) for r in rings[1:]])


@pytest.mark.parametrize(
    ("shape", "sizes", "area", "bounds", "steel", "air"),
    [
        ("T tee", "150;120;10;8;0", 1200 + 140 * 8, (120, 150), (5, 5), (5, 145)),
        ("T Section", "150;120;10;8", 1200 + 140 * 8, (120, 150), (5, 145), (5, 5)),
        ("Box", "200;8;400;20;12", 200 * 32 + 368 * 16, (200, 400), (100, 18), (100, 382)),
        ("Box", "330;10;170;10;10", 330 * 170 - 310 * 150, (330, 170), (5, 100), (150, 100)),
        ("Double box", "10;400;150;20", 12000 + 12000, (330, 400), (165, 200), (100, 200)),
        ("U Section", "200;80;12;6", 160 * 12 + 176 * 6, (80, 200), (3, 100), (77, 100)),
        ("C Section", "100;10;8;200;12;40", 2400 + 1760 + 2 * 28 * 8, (100, 200), (96, 35), (96, 100)),
        ("L Section", "100;150;10;10", 2400, (150, 100), (145, 5), (145, 95)),
        ("L Section", "150;100;20;10", 2000 + 1300, (100, 150), (95, 18), (15, 100)),
        ("L Section opposite", "150;100;10;10", 2400, (100, 150), (95, 145), (95, 5)),
        ("L Section opposite", "100;150;10;10", 2400, (150, 100), (145, 95), (145, 5)),
        ("I Section", "400;200;300;20;10;8", 2000 + 6000 + 2960, (300, 400), (5, 15), (5, 395)),
        ("I rolled asymmetric", "400;8;200;300;10;20;0", 2000 + 6000 + 2960, (300, 400), (5, 15), (5, 395)),
        ("I Section with haunch", "300;150;12;8;5;5", 3600 + 276 * 8, (150, 300), (5, 5), (5, 150)),
        ("X Section", "200;10;160;20", 4000 + 1400, (200, 160), (5, 88), (92, 5)),
        ("Z Section", "80;8;200;12;10;60", 960 + 600 + 178 * 8, (132, 200), (5, 195), (5, 5)),
        ("Z zee", "200;80;10;8;10;0", 1600 + 1440 + 43, (152, 200), (5, 195), (5, 5)),
        ("Trapezoid", "100;80;40", 6000, (80, 100), (3, 98), (3, 2)),
        ("Polygon", "50;6", 1.5 * math.sqrt(3) * 2500, (86.6, 100), (43, 98), (2, 98)),
        ("Oval", "40;60", 2400 + math.pi * 400, (100, 40), (2, 20), (2, 2)),
        ("Cold formed Channel", "200;60;3;3", 3 * (314 - 2 * 4.5 * 0.429), (60, 200), (1, 100), (59, 100)),
        ("Cold formed Channel with lips", "200;60;2;3;20", 2 * (352 - 16 * 0.429), (60, 200), (59, 15), (59, 100)),
        ("Cold formed Zee", "200;120;5;5", 5 * (315 - 15 * 0.429), (120, 200), (2, 198), (2, 2)),
    ],
)
def test_parametric_shapes_lie_as_they_are_drawn(tmp_path, shape, sizes, area, bounds, steel, air):
    found, outline = drawn(tmp_path, parametric(shape, sizes))
    assert (found.A, *outline.bounds[2:]) == pytest.approx((area, *bounds), rel=0.01)
    assert outline.contains(shapely.Point(steel)) and not outline.contains(shapely.Point(air))
    assert found.forming == "cold-formed" or not shape.startswith("Cold")


@pytest.mark.parametrize(("shape", "sizes"), [("Box", "200;120;400;20;12"), ("Cold formed Zee", "200;10;5;5")])
def test_sizes_that_do_not_fit_leave_the_section_unresolved(tmp_path, shape, sizes):
    model = read_saf(write_saf(tmp_path, StructuralCrossSection=[parametric(shape, sizes)]))
    assert model.members[0].section is None and "unreadable-section" in {finding.code for finding in model.findings}


@pytest.mark.parametrize(
    ("profile", "code", "heavy"),
    [
        *(("L100x50x8", code, side) for code, side in {4: (-1, -1), 10: (1, -1), 11: (-1, 1), 12: (1, 1)}.items()),
        ("UPN200", 5, (-1, 0)),
        ("UPN200", 13, (1, 0)),
        ("T80", 6, (0, -1)),
        ("T80", 9, (0, 1)),
    ],
)
def test_a_form_code_says_on_which_side_the_steel_is(tmp_path, profile, code, heavy):
    _, outline = drawn(tmp_path, section(profile, **{"Form code": code}))
    off_centre = np.array(outline.centroid.coords[0]) - np.array(outline.bounds[2:]) / 2
    assert tuple(np.sign(off_centre.round(1))) == heavy


def test_a_tee_without_a_form_code_is_checked_either_way_up(tmp_path):
    def status(code, moment):
        rows = [result(x, (0, 0, 0, 0, moment, 0)) for x in (0, 3, 6)]
        tee = [section("1/2 IPE 300", **{"Form code": code})]
        path = write_saf(tmp_path, StructuralCrossSection=tee, ResultInternalForce1D=rows)
        return ifctools.check(path).members["status"].item()

    assert [status(code, 9) for code in (9, 6, 0)] == ["pass", "fail", "partial"]
    assert status(0, 1) == "pass"


def analysed_tee(folder, code, load, **force_table):
    pinned = RIGID | {"fiy": "Free", "fiz": "Free"}
    line = {"Name": "L", "Force action": "On beam", "Member": "B1", "Load case": "LC1", "Direction": "Z"}
    path = write_saf(
        folder,
        StructuralCrossSection=[section("1/2 IPE 300", **{"Form code": code})],
        StructuralPointSupport=[{"Name": node, "Node": node, **pinned} for node in ("N1", "N2")],
        StructuralCurveAction=[line | {"Value 1 [kN/m]": -load}],
    )
    return pipeline.prepare(path, Project.model_validate({"force_table": force_table}))


@pytest.mark.parametrize(("answer", "status"), [(None, "partial"), (True, "pass"), (False, "fail")])
def test_an_analysed_tee_is_compared_with_its_mirror_image(tmp_path, answer, status):
    job = analysed_tee(tmp_path, 0, 1.5, same_directions=answer)
    report = pipeline.check(analysed_tee(tmp_path, 0, 1.5, same_directions=True))
    report = replace(report, project=job.project)
    settled = analysed_tee(tmp_path, 9, 1.5)
    found = with_mirrored_sections(
        report, lambda model: pipeline.check(replace(settled, model=replace(model, source=settled.model.source)))
    )
    assert found.members[0].status == status, found.members[0].utilisation
    assert len(found.questions) == (answer is None)
