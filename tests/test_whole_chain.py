"""From real and generated exports to results, through the public interface."""

import json

import networkx as nx
import pytest

import ifctools
from tests.commands.jobs import HEADER, cli, portal
from tests.export.agreement import assert_outputs_agree, schema_errors
from tests.model.random_frames import random_frame, write_frame


def write_forces(model, path):
    rows = (
        f"{m.id},ULS1,{x * m.length / 1000:.3f},-50,{80_000 / m.length * (1 - 2 * x):.3f},{80 * x * (1 - x)}\n"
        for m in model.members
        for x in (0, 0.25, 0.5, 0.75, 1)
    )
    path.write_text(HEADER + "".join(rows))
    return path


def test_the_python_interface(tmp_path):
    job = portal(tmp_path)
    graph = ifctools.read(job.model).graph
    assert isinstance(graph, nx.Graph)
    assert set(graph[job.ids["B1"]]) == {job.ids["C1"], job.ids["C2"]}
    results = ifctools.check(job.model, forces=job.forces, annex="NO")
    assert list(results.members.status) == ["pass"] * 3
    assert list(results.joints.kind) == ["unknown"] * 2
    bending = results.checks.query("name == 'B1' and id == 'bending_y'").iloc[0]
    assert (bending.demand, bending.resistance) == pytest.approx((60, 628.4 * 0.355 / 1.05), rel=0.002)
    assert tmp_path / "frame.xlsx" in results.write(tmp_path)
    assert ifctools.schedule(job.model).checks.empty


@pytest.mark.parametrize(
    ("stem", "count"), [("tekla20_ifc2x3_small_uk_frame", 21), ("revit2024_ifc4_steel_frame_dtv", 47)]
)
def test_a_real_export_is_checked(corpus, tmp_path, stem, count):
    path = corpus / f"{stem}.ifc"
    model = ifctools.read(path)
    assert min(degree for _, degree in model.graph.degree) > 0
    ifctools.check(path, write_forces(model, tmp_path / "forces.csv")).write(tmp_path, "ifc,xlsx,json")
    members = assert_outputs_agree(tmp_path, stem)
    assert len(members) == count
    questions = json.loads((tmp_path / f"{stem}.json").read_text(encoding="utf-8"))["questions"]
    asked = {key for question in questions for key in question["elements"]}
    assert all(m["grade"] and m["utilisation"] > 0 for m in members)
    assert all(m["status"] in ("pass", "fail") or m["id"] in asked for m in members)
    assert schema_errors(tmp_path / f"{stem}.checked.ifc") == schema_errors(path)


def test_every_corpus_file_is_scheduled_and_accounted_for(corpus, tmp_path):
    import ifcopenshell

    for path in sorted(corpus.glob("*.ifc*")):
        assert cli("schedule", path, "--out", tmp_path, "--only", "json").exit_code == 0
        results = json.loads((tmp_path / f"{path.stem}.json").read_text())
        listed = {item["id"].removesuffix("#1") for item in results["members"] + results["skipped"]}
        listed |= {part for joint in results["joints"] for part in joint["parts"]}
        file = ifcopenshell.open(path)
        assert {e.GlobalId for kind in ("IfcBeam", "IfcColumn", "IfcMember") for e in file.by_type(kind)} <= listed


@pytest.mark.parametrize("seed", [1, 2])
def test_bodies_and_units_change_nothing(tmp_path, seed):
    members, truth = random_frame(seed)
    runs = []
    for body, unit in (("parametric", "mm"), ("brep", "m"), ("mesh", "inch")):
        path = write_frame(members, tmp_path / f"{body}.ifc", body, unit=unit)
        model = ifctools.read(path)
        assert {frozenset(model.member(end).name for end in edge) for edge in model.graph.edges} == truth
        runs.append(ifctools.check(path, write_forces(model, tmp_path / "forces.csv")).members)
    for other in runs[1:]:
        assert list(other.section) == list(runs[0].section)
        assert list(other.utilisation) == pytest.approx(list(runs[0].utilisation), rel=1e-4)


def test_an_unstable_frame_does_not_pass_from_its_written_forces(tmp_path):
    """Its first-order forces are within the members' resistances, at the buckling lengths that are set here."""
    job = portal(tmp_path)
    job.project(
        """
        analysis = { plane = "XZ" }
        members = [{ select = "IfcColumn, IfcBeam", Lcr_y_m = 1, Lcr_z_m = 1, L_LT_m = 1 },
                   { select = "IfcBeam", Sj_kNm_per_rad = 100 }]
        supports = [{ select = "IfcColumn", at = "base", hold = "pinned" }]
        cases = [{ name = "G", action = "permanent" }]
        loads = [{ case = "G", select = "IfcColumn", at = "top", point_kN = 200 }]
        """
    )
    analysed = ifctools.check(job.model)
    assert "fail" in set(analysed.members.status)
    analysed.write(job.out, "json")
    again = ifctools.check(job.model, job.out / "frame.forces.csv").members
    assert list(again.status) == ["partial"] * 3
    assert all("the frame buckles" in reasons[0] for reasons in again.reasons)
