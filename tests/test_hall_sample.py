"""The sample hall, with its haunches drawn in each of three ways."""

import tomllib
from pathlib import Path

import pytest

from ifctools import pipeline
from ifctools.project.schema import Project
from sample_models.hall import build

FOLDER = Path(build.__file__).parent
WAYS = ("body", "tee", "plates")
COMBINATIONS = [{"name": "U", "factors": {"G": 1.35, "Snow": 1.5, "Wind across": 0.9}}]


@pytest.fixture(scope="module")
def halls(tmp_path_factory):
    """Of one bay under one combination, to be quick."""
    folder, settings = tmp_path_factory.mktemp("hall"), tomllib.loads((FOLDER / "hall.toml").read_text("utf-8"))
    project = Project.model_validate({**settings, "combinations": COMBINATIONS})
    models = {way: build.build_model(folder / f"{way}.ifc", way, bays=1) for way in WAYS}
    return {way: pipeline.check(pipeline.prepare(model, project)) for way, model in models.items()}


def test_the_sample_is_what_its_script_builds(tmp_path):
    assert build.build_model(tmp_path / "hall.ifc").read_bytes() == (FOLDER / "hall.ifc").read_bytes()


@pytest.mark.parametrize("way", WAYS)
def test_every_member_passes(halls, way):
    assert {member.status for member in halls[way].members} == {"pass"}
    rafters = [result.member for result in halls[way].members if result.member.name.startswith("Rafter")]
    assert [rafter.section_at(0).h for rafter in rafters] == [pytest.approx(620, abs=5)] * 4
    assert [len(rafter.entities) for rafter in rafters] == [1 + WAYS.index(way)] * 4


@pytest.mark.parametrize("way", WAYS[1:])
def test_the_three_ways_agree(halls, way):
    body, other = (
        {(m.member.name, c.id): c.utilisation for m in halls[key].members for c in m.checks if c.utilisation > 0.05}
        for key in ("body", way)
    )
    assert any(check == "general_method" for _, check in body)
    assert other == pytest.approx(body, rel=0.03)
