"""The sample hall, with its haunches drawn in each of three ways."""

import tomllib
from pathlib import Path

import pytest

from ifctools import pipeline
from ifctools.analysis.loading.rules import gather_loads
from ifctools.forces.logbook import Logbook
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure
from ifctools.structure.modelling.places import Places
from sample_models.hall import build
from tests.analysis.buildings import Loaded

FOLDER = Path(build.__file__).parent
WAYS = ("body", "tee", "plates")
PURLINS = "Name=/Purlin.*/"
ONE_COMBINATION = {
    **dict.fromkeys(("building", "snow", "wind")),
    "cases": [
        {"name": "G", "action": "permanent", "self_weight": True},
        {"name": "Snow", "action": "snow"},
        {"name": "Wind", "action": "wind"},
    ],
    "loads": [
        {"case": "G", "select": PURLINS, "line_kN_per_m": 0.4},
        {"case": "Snow", "select": PURLINS, "line_kN_per_m": 1.0},
        {"case": "Wind", "select": PURLINS, "line_kN_per_m": -0.6},
        {"case": "Wind", "select": "Name=/Rail .A.*/", "line_kN_per_m": 0.8, "direction": "X"},
        {"case": "Wind", "select": "Name=/Rail .B.*/", "line_kN_per_m": 0.4, "direction": "X"},
    ],
    "combinations": [{"name": "U", "factors": {"G": 1.35, "Snow": 1.5, "Wind": 0.9}}],
}


@pytest.fixture(scope="module")
def halls(tmp_path_factory):
    """Of one bay under one combination, to be quick."""
    folder, settings = tmp_path_factory.mktemp("hall"), tomllib.loads((FOLDER / "hall.toml").read_text("utf-8"))
    project = Project.model_validate(settings | ONE_COMBINATION)
    models = {way: build.build_model(folder / f"{way}.ifc", way, bays=1) for way in WAYS}
    return {way: pipeline.check(pipeline.prepare(model, project)) for way, model in models.items()}


def test_the_sample_is_what_its_script_builds(tmp_path):
    assert build.build_model(tmp_path / "hall.ifc").read_bytes() == (FOLDER / "hall.ifc").read_bytes()


def test_its_site_gives_all_its_loads():
    job = pipeline.prepare(FOLDER / "hall.ifc", pipeline.find_project(FOLDER / "hall.ifc", None))
    structure = build_structure(job.model, job.project, job.rules, {})
    result = Loaded(gather_loads(Places(job.model, job.project, structure.skeleton, Logbook()), job.rules, job.annex))
    assert [len(result.cases(action)) for action in ("permanent", "snow", "wind")] == [1, 3, 20]
    assert result.total("snow")[2] == pytest.approx(-0.8 * 0.75 * 18.6 * 18, rel=0.03)
    assert result.unbalanced < 1e-3 and not result.points


@pytest.mark.parametrize("way", WAYS)
def test_every_member_passes(halls, way):
    assert {member.status for member in halls[way].members} == {"pass"}
    rafters = [result.member for result in halls[way].members if result.member.name.startswith("Rafter")]
    assert [rafter.section_at(0).h for rafter in rafters] == [pytest.approx(620, abs=5)] * 4
    assert [len(rafter.entities) for rafter in rafters] == [1 + WAYS.index(way)] * 4


@pytest.mark.parametrize("way", WAYS[1:])
def test_the_three_ways_agree(halls, way):
    """In the utilisation of every member, and in each notable check of the rafters."""
    body, other = (utilisations(halls[key]) for key in ("body", way))
    assert ("Rafter 1A", "general_method") in body
    assert other == pytest.approx(body, rel=0.03)


def utilisations(report):
    rafters = [m for m in report.members if m.member.taper]
    checks = {(m.member.name, c.id): c.utilisation for m in rafters for c in m.checks if c.utilisation > 0.05}
    return checks | {m.member.name: m.utilisation for m in report.members}
