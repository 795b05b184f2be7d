"""Real exports, from the workbook to the verdict."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ifctools
from ifctools.model.analytical.frame import LineLoad
from ifctools.saf import read_saf
from sample_models.authoring import IfcAuthor

SCIA, KARAMBA = "saf210_scia_frame_results.xlsx", "saf230_karamba_steel_truss_results.xlsx"
AS_ULS = '[[combinations]]\nname = "Combi*"\nlimit_state = "ULS"\n'
TRUSS = '[grades]\n"Steel" = "S355"\n[[combinations]]\nname = "ULS"\nfactors = { LC0 = 1.35 }\n'
SECTION_CHECKS = [
    "tension",
    "compression",
    "bending_y",
    "bending_z",
    "shear_y",
    "shear_z",
    "torsion",
    "section_interaction",
]
MERGED = [("B13", "B14", "B15"), ("B20", "B19", "B18"), ("B26", "B35", "B36"), ("B16", "B17"), ("B22", "B23")]


def project(folder, text):
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder / "project.toml"


@pytest.fixture(scope="module")
def scia(corpus, tmp_path_factory):
    return ifctools.check(corpus / SCIA, project=project(tmp_path_factory.mktemp("scia"), AS_ULS))


def utilisations(results):
    """By member name and cross-section check."""
    checks = results.checks[results.checks["id"].isin(SECTION_CHECKS)]
    return {(row.name, row.id): row.utilisation for row in checks.itertuples()}


def test_scia_frame_is_checked_once_its_combinations_are_uls(corpus, scia):
    assert len(scia.model.stored_forces.x) == 16_430
    assert len(scia.members) == 31 and scia.members["utilisation"].notna().all()
    assert set(ifctools.check(corpus / SCIA).members["status"]) == {"unchecked"}


@pytest.mark.parametrize("shift", [(0, 0, 0), (512_345_600, 6_612_000_250, 41_500)])
def test_scia_forces_reach_an_ifc_model_with_other_names_merged_and_reversed(corpus, scia, tmp_path, shift):
    by_name = {member.name: member for member in scia.model.members}
    groups = MERGED + [(name,) for name in by_name if not any(name in group for group in MERGED)]
    author = IfcAuthor()
    profiles = {member.section: replace(member.section, name="Profile") for member in by_name.values()}
    for i, group in enumerate(groups):
        ends = sorted((end for name in group for end in (by_name[name].start, by_name[name].end)), reverse=i % 2 == 0)
        first = by_name[group[0]]
        author.add_member(
            f"P{i}",
            profiles[first.section],
            np.add(ends[0], shift),
            np.add(ends[-1], shift),
            z_axis=first.z_axis,
            grade="S235",
        )
    matched = ifctools.check(author.write(tmp_path / "frame.ifc"), corpus / SCIA, project=project(tmp_path, AS_ULS))
    own, found = utilisations(scia), utilisations(matched)
    for i, group in enumerate(groups):
        for check in SECTION_CHECKS:
            expected = max(own.get((name, check), 0) for name in group)
            assert found.get((f"P{i}", check), 0) == approx(expected, abs=1e-6), (group, check)
    assert not {"unmatched-bars", "section-differs", "ambiguous-match"} & set(matched.findings["code"])


def test_karamba_truss_is_checked_once_it_has_a_grade_and_a_combination(corpus, tmp_path):
    results = ifctools.check(corpus / KARAMBA, project=project(tmp_path, TRUSS))
    assert results.members["status"].tolist() == ["pass"] * 25
    tension = results.checks.query("name == 'Beam24Diagonals' and id == 'tension'")
    assert tension["demand"].item() == approx(1.35 * 13.9456, rel=1e-4)


def test_karamba_results_balance_its_loads_with_the_signs_as_read(corpus):
    model = read_saf(corpus / KARAMBA)
    table, bars = model.stored_forces, model.frame.bars
    for load in model.frame.loads:
        assert isinstance(load, LineLoad)
        rows = table.label == table.labels.index(bars[load.bar].id)
        x, (_, _, shear, _, moment, _) = table.x[rows], table.values[rows].T
        q = np.dot(load.q1, bars[load.bar].z_axis)
        assert moment == approx(moment[0] + shear[0] * x + q * x**2 / 2, rel=1e-4)


def test_scia_hall_has_rules_to_expand_and_purlins_above_their_nodes(corpus):
    model = read_saf(corpus / "saf210_scia_steel_hall.xlsx")
    assert len(model.members) == 47 and all(member.section and member.grade for member in model.members)
    assert [(c.limit_state, c.rule) for c in model.frame.combinations] == [("ULS", True), ("SLS", True)]
    assert sum(np.linalg.norm(bar.offset_start) == approx(195) for bar in model.frame.bars) == 16
    assert model.stored_forces is None and not model.findings
