"""A damaged file is refused with its cause; a damaged element gets a reason and leaves the others alone."""

import random
import re
import struct
import zipfile

import pytest

from ifctools.errors import InputError
from ifctools.ifc import read_ifc
from ifctools.ifc.file.step import read_step_bytes
from ifctools.ifc.shapes import kernel
from tests.ifc.drafting import Draft, codes


@pytest.fixture
def draft(tmp_path):
    """With one sound beam."""
    draft = Draft(tmp_path)
    draft.add(draft.bar(), name="Sound")
    return draft


def with_line(text, line):
    return text.replace("DATA;\n", f"DATA;\n{line}\n")


def without(text, ifc_class):
    return re.sub(rf"#\d+={ifc_class}\(.*\n", "", text, count=1)


REFUSED = {
    "empty": (lambda text: "", "empty"),
    "binary": (lambda text: bytes(range(256)) * 9, "not an IFC file"),
    "table": (lambda text: "member,N [kN]\nB1,5\n", "not an IFC file"),
    "xml": (lambda text: "<?xml version='1.0'?><ifcXML/>", "ifcXML"),
    "CAD STEP": (lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN, not IFC"),
    "cut off": (lambda text: text[: len(text) // 2], "cut off"),
    "cut off at a line": (lambda text: text[: text.rindex("ENDSEC")], "cut off"),
    "bad header": (lambda text: text.replace("FILE_NAME(", "FILE_NAME"), "syntax error|header"),
    "two files": (lambda text: text + text, "syntax error"),
    "prose": (lambda text: with_line(text, "<<<<<<< HEAD"), "line 8: syntax error in '<<<<<<< HEAD'"),
    "zeroed": (lambda text: with_line(text, "\0" * 99), "syntax error"),
    "no semicolon": (lambda text: with_line(text, "#900=IFCCARTESIANPOINT((0.,0.))"), "line 8"),
    "open bracket": (lambda text: with_line(text, "#900=IFCCARTESIANPOINT((0.,0.);"), "line 8"),
    "open quote": (lambda text: with_line(text, "#900=IFCMATERIAL('a,$,$);"), "line 8"),
    "lost number": (lambda text: with_line(text, "#900=IFCCARTESIANPOINT((1.,,2.));"), "line 8"),
    "nested lists": (lambda text: with_line(text, f"#900=IFCCARTESIANPOINT({'(' * 10**5}1.{')' * 10**5});"), "line 8"),
    "mixed list": (lambda text: with_line(text, "#900=IFCCARTESIANPOINT((1.,'a'));"), "mixes"),
    "infinite": (lambda text: text.replace("6000.", "1.E999"), "1.E999 is not a finite number"),
    "not a number": (lambda text: text.replace("6000.", "NaN"), "syntax error"),
    "unknown class": (lambda text: text.replace("IFCBEAM", "IFCBEEM"), "IFCBEEM is not an IFC class"),
    "number twice": (lambda text: with_line(text, "#1=IFCCARTESIANPOINT((5.,0.,0.));"), "#1 is defined twice"),
    "lost profile": (lambda text: without(text, "IFCISHAPEPROFILEDEF"), r"not whole: #\d+ IfcExtrudedAreaSolid"),
    "lost beam": (lambda text: without(text, "IFCBEAM"), "not whole"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_file_that_is_not_whole_is_refused(draft, case):
    spoil, cause = REFUSED[case]
    with pytest.raises(InputError, match=cause):
        draft.read(spoil(draft.text()))


def test_an_absent_file_or_a_folder_is_refused(tmp_path):
    for path, cause in ((tmp_path / "absent.ifc", "no such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=cause):
            read_ifc(path)


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("name", ["model.ifczip", "misnamed.ifc"])
def test_an_archive_is_known_by_its_content(draft, tmp_path, name):
    path = zipped(tmp_path / name, {"folder/Model.IFC": draft.text(), "texture.png": "x"})
    assert read_ifc(path).members[0].name == "Sound"
    assert read_step_bytes(path) == draft.text().encode()


def test_bad_archives_are_refused(draft, tmp_path):
    path, text = tmp_path / "model.ifczip", draft.text()
    whole = zipped(path, {"a.ifc": text}).read_bytes()
    size_at = whole.index(b"PK\1\2") + 24

    def claiming(size):
        return whole[:size_at] + struct.pack("<I", size) + whole[size_at + 4 :]

    for data, cause in (
        (zipped(path, {"xl/workbook.xml": "x"}).read_bytes(), "no .ifc files"),
        (zipped(path, {"a.ifc": text, "b.ifc": text}).read_bytes(), "2 .ifc files"),
        (zipped(path, {"a.ifc": "\0" * 10**7}).read_bytes(), "not an IFC file"),
        (zipped(path, {"a.ifc": text}, zipfile.ZIP_BZIP2).read_bytes(), "unusual compression"),
        (whole[:-40], "cut off"),
        (claiming(2**32 - 2), "unpacks to 4.0 GiB"),
        (claiming(100), "damaged"),
    ):
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_ifc(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_as_editors_save_it(draft, encoding):
    text = draft.text().replace("Sound", "Søyle C:\\a; it''s").replace(",$,", " , /* ) */ $,\n").replace("\n", "\r\n")
    assert draft.read(text.encode(encoding)).members[0].name == "Søyle C:\\a; it's"


@pytest.mark.parametrize("label", ["IFC4X1", "IFC4X2", "IFC4X3_RC1", "ifc4_add2"])
def test_draft_schemas_are_read(draft, label):
    text = draft.text().replace("'IFC4'", f"'{label}'").replace("=IFCBEAM(", "=IFCBEAMSTANDARDCASE(")
    model = draft.read(with_line(text, "#900=IFCLINESEGMENT2D(#1,0.,10.);"))
    assert (model.format, model.members[0].section.name) == (label.upper(), "IPE 300")
    assert codes(model) == ["schema-read-as-another", "entities-not-read"]


def test_a_member_that_uses_an_entity_the_schema_lacks_is_not_read_as_whole(draft):
    cutter = draft.box((0, 0, 0), (1, 1, 1))
    draft.add(draft.bar(), cutter)
    text = draft.text().replace("'IFC4'", "'IFC4X1'").replace(f"#{cutter.id()}=IFCEXTRUDED", f"#{cutter.id()}=IFCDRAFT")
    sound, spoilt = draft.read(text).members
    assert (sound.reasons, spoilt.section) == ((), None)


def placement_cycle(draft):
    placement = draft.add(draft.bar()).ObjectPlacement
    placement.PlacementRelTo = draft.new("IfcLocalPlacement", placement, draft.axes())


def deep_placements(draft):
    placement = draft.add(draft.bar()).ObjectPlacement
    for _ in range(3000):
        placement.PlacementRelTo = placement = draft.new("IfcLocalPlacement", None, placement.RelativePlacement)


def map_cycle(draft):
    item = draft.mapped(draft.bar())
    item.MappingSource.MappedRepresentation.Items = [item]
    draft.add(item)


def multiplying_maps(draft):
    item = draft.bar()
    for _ in range(60):
        item = draft.mapped(item, item)
    draft.add(item)


def boolean_cycle(draft):
    result = draft.less(draft.bar(), draft.bar())
    result.FirstOperand = result
    draft.add(result)


def profile_cycle(draft):
    profile = draft.new("IfcMirroredProfileDef", "AREA")
    profile.ParentProfile = profile
    draft.add(draft.bar(profile))


def open_mesh(draft):
    vertices, triangles = draft.triangles_of(draft.box((0, 0, 0), (5000, 100, 200)))
    draft.add(draft.mesh(vertices, triangles[:2]))


def index_out_of_range(draft):
    vertices, triangles = draft.triangles_of(draft.bar())
    draft.add(draft.mesh(vertices[:-5], triangles))


SPOILT = [
    (placement_cycle, "cycle"),
    (deep_placements, "nested more than 200"),
    (map_cycle, "contains itself"),
    (multiplying_maps, "more than 5000 solids"),
    (boolean_cycle, "contains itself"),
    (profile_cycle, "contains itself"),
    (open_mesh, "no length or no thickness|no volume"),
    (index_out_of_range, "points that it does not have"),
    (lambda d: d.add(d.bar(end=0)), "zero, negative or infinite length"),
    (lambda d: d.add(d.bar(end=-6000)), "zero, negative or infinite length"),
    (lambda d: d.add(d.bar(end=0.001)), "no length"),
    (lambda d: d.add(d.bar(end=1e300)), "infinite length"),
    (lambda d: d.add(d.bar(), at=(1e300, 0, 0)), "infinite"),
    (lambda d: d.add(d.bar(), z=(0, 0, 0)), "direction is zero"),
    (lambda d: d.add(d.bar(), z=(0, 0, 1), x=(0, 0, 1)), "parallel"),
    (lambda d: d.add(d.mapped(d.bar(), scale=0)), "scale"),
    (lambda d: d.add(d.bar(d.profile("IShape", 150, 300, 0, 10))), "zero, negative or contradictory"),
    (lambda d: d.add(d.bar(d.profile("IShape", -150, 300, 7, 10))), "zero, negative or contradictory"),
    (lambda d: d.add(d.bar(d.profile("RectangleHollow", 100, 100, 60))), "zero, negative or contradictory"),
    (lambda d: d.add(d.bar(d.polygon((0, 0), (90, 90), (90, 0), (0, 90)))), "crosses itself"),
    (lambda d: d.add(d.less(d.bar(), d.beyond((-10, 0, 0), (1, 0, 0)))), "cut away"),
    (lambda d: d.add(d.new("IfcExtrudedAreaSolid")), "attribute is missing"),
]


@pytest.mark.parametrize(("spoil", "cause"), SPOILT)
def test_a_spoilt_member_gets_a_reason(draft, spoil, cause):
    spoil(draft)
    model = draft.read()
    sound, spoilt = model.members
    assert (sound.section.name, sound.reasons) == ("IPE 300", ())
    assert (spoilt.section, spoilt.form) == (None, "unknown") and re.search(cause, spoilt.reasons[0])
    assert [(f.code, f.elements) for f in model.findings] == [("unreadable-geometry", (spoilt.id,))]


def test_assemblies_that_contain_each_other(draft):
    beam = draft.add(draft.bar())
    draft.assembly(draft.assembly(beam), whole=beam)
    model = draft.read()
    assert len(model.members) == 2
    with pytest.raises(ValueError, match="contains itself"):
        model.source.select("location=Roof")


@pytest.mark.parametrize("script", ["import os; os._exit(139)", "import time; time.sleep(60)"])
def test_a_kernel_that_crashes_or_stalls_costs_one_member(draft, tmp_path, monkeypatch, script):
    (worker := tmp_path / "worker.py").write_text(script, encoding="utf-8")
    monkeypatch.setattr(kernel, "_WORKER", worker)
    monkeypatch.setattr(kernel, "SECONDS_PER_SHAPE", 0.2)
    draft.add(draft.new("IfcSphere", draft.axes(), 500))
    sound, spoilt = draft.read().members
    assert sound.section and "cannot evaluate" in spoilt.reasons[0]


@pytest.mark.parametrize(("prefix", "scale"), [(None, 1), ("MILLI", 0.001), ("MILLI", 1 / 25.4)])
def test_a_wrong_length_unit_is_found(tmp_path, prefix, scale):
    draft = Draft(tmp_path, prefix=prefix)
    draft.add(draft.mapped(draft.bar(), scale=scale))
    model = draft.read()
    assert codes(model) == ["implausible-units"]
    assert model.members[0].section is None and "length unit" in model.members[0].reasons[0]


def test_a_missing_length_unit_is_an_assumption_only_if_catalogue_sections_bear_it_out(tmp_path):
    for sizes, confirmed in (((0.15, 0.3, 0.0071, 0.0107, 0.015), True), ((0.17, 0.37, 0.009, 0.017), False)):
        draft = Draft(tmp_path)
        draft.project.UnitsInContext = None
        draft.add(draft.bar(draft.profile("IShape", *sizes), end=6))
        model = draft.read()
        member = model.members[0]
        assert (codes(model), member.length) == (["implausible-units"], 6000)
        assert "no length unit" in (member.assumptions if confirmed else member.reasons)[-1]


def test_random_damage_gives_a_model_or_a_refusal(draft):
    beam = draft.add(
        draft.mapped(draft.less(draft.bar(), draft.beyond((5000, 0, 0), (1, 0, 1)))), axis=[(0, 0), (1, 0)]
    )
    draft.void(beam, draft.box((2000, -50, -20), (2020, 50, 20)))
    draft.describe(beam, "Data", {"Grade": "S355"})
    draft.assembly(beam, draft.add(draft.as_body("mesh", draft.box((0, 0, 0), (200, 100, 10))), cls="IfcPlate"))
    draft.add(draft.drill(20, (0, 0, 0), length=60), cls="IfcMechanicalFastener")
    draft.typed(beam, "IPE300")
    text, rng = draft.text(), random.Random(3)
    tokens = [
        m for m in re.finditer(r"(?<=[(,])(?:#\d+|\$|[-\d.]+|'\w*')(?=[,)])", text) if m.start() > text.index("DATA")
    ]
    read = 0
    for _ in range(80):
        token = rng.choice(tokens)
        value = rng.choice(["$", "0.", "-1.", "1.E200", "'x'", "()", "(1,2)", ".T.", rng.choice(tokens)[0]])
        try:
            model = draft.read(text[: token.start()] + value + text[token.end() :])
        except InputError:
            continue
        read += 1
        assert len(model.members) + len(model.parts) + len(model.skipped) >= 2
    assert read > 40


@pytest.mark.parametrize("name", [None, "SHS 100x5"])
def test_millimetres_that_are_labelled_as_centimetres_are_noticed(tmp_path, name):
    draft = Draft(tmp_path, prefix="CENTI")
    draft.add(draft.bar(draft.profile("RectangleHollow", 100, 100, 5, name=name) if name else None))
    model = draft.read()
    assert codes(model) == ["implausible-units"] and "10 times its size" in model.members[0].reasons[0]


def test_the_first_holder_of_a_repeated_globalid_says_that_it_takes_the_rows(tmp_path):
    draft = Draft(tmp_path)
    draft.add(draft.bar(), GlobalId=draft.add(draft.bar()).GlobalId, at=(0, 900, 0))
    first, second = draft.read().members
    assert "GlobalId" in first.assumptions[-1] and not second.assumptions
