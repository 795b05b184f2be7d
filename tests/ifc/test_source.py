import pytest
from ifcopenshell.util.selector import filter_elements

from ifctools.model.model import Measure
from tests.ifc.drafting import Draft


@pytest.fixture(scope="module")
def drafted(tmp_path_factory):
    draft = Draft(tmp_path_factory.mktemp("source"))
    for i, (cls, name) in enumerate([("IfcBeam", "B1"), ("IfcBeam", "B12"), ("IfcColumn", "C1"), ("IfcMember", "X 1")]):
        element = draft.add(draft.bar(), cls=cls, name=name, Tag=f"T-{i}", material="S235" if i else "S355")
        draft.describe(element, "Design", {"Lcr": 1000.0 * (i + 1), "Note": name})
    draft.typed(element, "Brace", HasPropertySets=[draft.property_set("Design", {"Lcr": 1.0, "Sway": "no"})])
    return draft, draft.read()


@pytest.mark.parametrize(
    "selector",
    [
        "IfcBeam", "IfcBeam, IfcColumn", "IfcElement, Name=/B.*/", "Name=B1", 'Name="X 1"', "Name=/1/", "Tag=T-2",
        "IfcBeam, Name=B1, IfcColumn", "IfcBeam, Name!=B1", "IfcElement, ! IfcBeam", "material=S235", "Name*=1",
        "IfcBeam + IfcColumn", "Design.Lcr>2500", "type=Brace", "0000000000000000000002, IfcColumn", "IfcWall",
        '"Design"."Note"="X 1"', "/Des.*/./L.r/ <= 2000.0", "IfcBeam, Design.Note != /B1./",
        'query:"type.Name" = Brace', "Description=NULL, IfcBeam", "IfcBeam, material!=S235 + Design.Lcr>+3000.5",
    ],
)  # fmt: skip
def test_selectors_pick_what_ifcopenshell_picks(drafted, selector):
    draft, model = drafted
    expected = {entity.GlobalId for entity in filter_elements(draft.file, selector) if entity.is_a("IfcProduct")}
    assert model.source.select(selector) == expected
    assert bool(expected) == (selector not in ("Name=/1/", "IfcWall"))


@pytest.mark.parametrize("selector", ["", "IfcBeem", "IfcBeem, Name!=B", "Name=/(/", "IfcBeam,", "Name==", "beams"])
def test_a_malformed_selector_or_unknown_class_is_refused(drafted, selector):
    with pytest.raises(ValueError, match=r"malformed|not an IFC class|regular expression"):
        drafted[1].source.select(selector)


def test_property_sets_inherit_from_the_type_and_carry_units(drafted):
    model = drafted[1]
    assert model.source.property_set("Design")[model.members[3].id] == {
        "Lcr": Measure(4000, "mm"),
        "Note": "X 1",
        "Sway": "no",
    }
    assert model.source.property_set("Absent") == {}


def test_a_repeated_globalid_is_reported_and_each_holder_can_be_selected(tmp_path):
    draft = Draft(tmp_path)
    guid = draft.add(draft.bar()).GlobalId
    draft.add(draft.bar(), GlobalId=guid)
    model = draft.read()
    first, second = (member.id for member in model.members)
    assert first == guid != second
    assert [(f.code, f.elements) for f in model.findings] == [("duplicate-globalid", (first, second))]
    assert (model.source.select(guid), model.source.select(second)) == ({first, second}, {second})


@pytest.mark.parametrize(("prefix", "expected"), [(None, Measure(5000, "Nmm")), ("MILLI", 5)])
def test_a_moment_without_a_declared_unit_is_in_newton_metres_only_in_a_file_in_metres(tmp_path, prefix, expected):
    draft = Draft(tmp_path, prefix=prefix)
    beam = draft.add()
    draft.describe(beam, "Forces", {"My": ("IfcTorqueMeasure", 5.0)})
    assert draft.read().source.property_set("Forces")[beam.GlobalId] == {"My": expected}
