"""Real exports. The expected counts come from the survey that accompanies the files."""

import re
from collections import Counter

import ifcopenshell
import pytest
from pytest import approx

from ifctools.model.elements import BoltGroup, CleatPart, Weld
from tests.ifc.corpus_table import PAGE, TABLE, read_all, table


@pytest.fixture(scope="module")
def models(corpus):
    return read_all(corpus)


def pieces(model):
    return [*model.members, *(part.piece for part in model.parts if isinstance(part, CleatPart))]


def test_the_documented_table_is_what_is_read(models):
    assert TABLE.search(PAGE.read_text(encoding="utf-8"))[0] == table(models)


def test_every_beam_column_and_member_is_accounted_for_once(models):
    for model in models.values():
        file = ifcopenshell.open(model.path)
        elements = (*model.members, *model.parts, *model.skipped)
        listed = Counter(element.id.removesuffix("#1") for element in elements)  # a bent one by its first length
        linear = [element for kind in ("IfcBeam", "IfcColumn", "IfcMember") for element in file.by_type(kind)]
        assert all(listed[element.GlobalId] == 1 for element in linear), model.path.name
        assert "unreadable-geometry" not in [finding.code for finding in model.findings]


def test_tekla_18(models):
    model = models["tekla18_ifc2x3_bolted_building_steel"]
    assert len(pieces(model)) == 53
    assert [p.section.name for p in pieces(model) if not p.section.family] in ([], ["CHS 152.4x12.5 cold-formed"])
    assert not any(re.match(r"MOER|RING|ANKER|STRIP|PL|R\d", m.section_labels[0]) for m in model.members)
    groups = [part for part in model.parts if isinstance(part, BoltGroup)]
    assert (len(groups), sum(len(group.positions) for group in groups)) == (121, 711)
    assert sum(not group.holes_only for group in groups) == 26
    assert {group.bolt_class for group in groups} == {None}
    assert sum(part.role == "plate" for part in model.parts) == 46 + 47 + 16


def test_archicad_has_four_wrong_h_sections_and_a_tube_drawn_too_thin(models):
    model = models["archicad18_ifc2x3_steel"]
    wrong = [model.member(i) for f in model.findings if f.code == "name-contradicts-geometry" for i in f.elements]
    assert sorted((member.name, member.section.name[:9]) for member in wrong) == [
        ("HEA220", "HEB 220"),
        ("HEA220", "HEB 220"),
        ("HEB220", "HEB 200"),
        ("HEB220", "HEB 280"),
        ("K152,4/12,5", "CHS 152x4"),
    ]


def test_revit(models):
    mixed, frame = models["revit2021_ifc2x3_mixed_frame"], models["revit2024_ifc4_steel_frame_dtv"]
    assert (len(mixed.members), [skipped.reason for skipped in mixed.skipped].count("concrete")) == (73, 12)
    assert {element.kind for element in mixed.building} == {"beam", "column", "footing", "wall"}
    assert len(frame.members) == 47 and all(m.section.family and m.grade and not m.reasons for m in frame.members)
    parted = [member for member in frame.members if any("gap" in note for note in member.assumptions)]
    assert [member.length for member in parted] == [approx(15667, abs=10)] * 2
    assert sum(member.system_line is not None for member in frame.members) == 39


def test_sds2(models):
    model = models["sds2_ifc2x3_aisc_sculpture_brep"]
    assert sum(bool(piece.section.family) for piece in pieces(model) if piece.section.shape != "round") == 78
    bolts = Counter((part.diameter, part.bolt_class) for part in model.parts if isinstance(part, BoltGroup))
    assert bolts == {(19.05, "A325"): 192}


def test_member_counts(models):
    names = "geomgym_ifc2x3_great_court_roof", "tekla20_ifc2x3_small_uk_frame", "tekla2020_ifc2x3_concrete_bridge"
    assert [len(models[name].members) for name in names] == [5178, 21, 0]


def test_tekla_welds_know_what_they_join(models):
    welds = [part for part in models["tekla20_ifc2x3_precast_balconies_welds"].parts if isinstance(part, Weld)]
    assert [(weld.kind, len(weld.related)) for weld in welds] == [("fillet", 2)] * 13


def test_cardinal_points_put_an_axis_only_member_where_its_body_is(models, tmp_path):
    with_bodies = models["bsi_ifc4x3_cardinal_points"]
    path = tmp_path / "axes" / "model.ifc"
    path.parent.mkdir()
    path.write_bytes(with_bodies.path.read_bytes().replace(b"'Body'", b"'Other'"))
    for bare, whole in zip(read_all(path.parent)["model"].members, with_bodies.members, strict=True):
        assert "no body" in bare.assumptions[0]
        assert (*bare.start, *bare.z_axis) == approx((*whole.start, *whole.z_axis), abs=0.01)
