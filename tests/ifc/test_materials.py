import pytest

from tests.ifc.drafting import Draft, codes


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


@pytest.mark.parametrize("place", ["type", "list", "constituents", "material property", "property", "type property"])
def test_the_grade_is_found_wherever_it_is_given(draft, place):
    beam = draft.add(draft.bar(), material="Steel" if place in ("property", "type property") else None)
    graded = draft.new("IfcMaterial", "Stahl S 275 JR")
    if place == "type":
        draft.associate(draft.typed(beam, "IPE300"), graded)
    elif place == "list":
        draft.associate(beam, draft.new("IfcMaterialList", [draft.new("IfcMaterial", "Paint"), graded]))
    elif place == "constituents":
        constituent = draft.new("IfcMaterialConstituent", Material=graded)
        draft.associate(beam, draft.new("IfcMaterialConstituentSet", MaterialConstituents=[constituent]))
    elif place == "material property":
        draft.associate(beam, steel := draft.new("IfcMaterial", "Steel"))
        entries = draft.property_set("", {"StructuralGrade": "S275"}).HasProperties
        draft.new("IfcMaterialProperties", "Pset_MaterialSteel", None, entries, steel)
    elif place == "property":
        draft.describe(beam, "eigenschappen", {"staalkwaliteit": "S 275 JR", "Bolt grade": "S355"})
    else:
        draft.typed(beam, "IPE300", HasPropertySets=[draft.property_set("Data", {"Structural Material": "S275"})])
    assert draft.member().grade.name == "S275"


def test_steel_alone_a_piece_mark_and_earlier_results_give_no_grade(draft):
    draft.describe(draft.add(draft.bar(), name="A36", material="Steel"), "EC3_MemberCheck", {"Grade": "S355"})
    member = draft.member()
    assert (member.grade, member.grade_labels) == (None, ("Steel",))


def test_of_two_grades_the_weaker_is_taken_and_reported(draft):
    draft.describe(draft.add(draft.bar(), material="S355"), "Tekla Common", {"Grade": "S235JR"})
    model = draft.read()
    assert (model.members[0].grade.name, codes(model)) == ("S235", ["grades-contradict"])


def test_stainless_steel_is_a_member_that_cannot_pass(draft):
    draft.describe(draft.add(draft.bar(), material="Stainless steel 1.4404"), "Data", {"Grade": "S355"})
    member = draft.member()
    assert member.grade is None and "stainless" in member.reasons[0]


@pytest.mark.parametrize(
    ("material", "reason"), [("Aluminium 6082", "aluminium"), ("GL30c", "timber"), ("STEEL/NEOPRENE", "elastomer")]
)
def test_other_materials_are_skipped_whatever_their_shape(draft, material, reason):
    draft.add(draft.bar(), material=material)
    assert [skipped.reason for skipped in draft.read().skipped] == [reason]


def test_without_a_material_the_shape_decides(draft):
    steel = draft.add(draft.bar(), name="Glass roof beam", material=None)
    draft.add(draft.bar(draft.profile("Rectangle", 300, 500)), material=None)
    draft.add(draft.bar(draft.profile("Rectangle", 48, 198)), name="Timber joist", material=None)
    model = draft.read()
    assert ([member.id for member in model.members], len(model.skipped)) == ([steel.GlobalId], 2)


def test_a_name_that_contradicts_the_geometry_is_a_finding(draft):
    draft.add(draft.bar(), name="UB-Beams:HEB300:418053")
    draft.add(draft.bar(), name="IPE 300")
    model = draft.read()
    assert [member.section.name for member in model.members] == ["IPE 300"] * 2
    assert [(f.code, f.elements) for f in model.findings] == [("name-contradicts-geometry", (model.members[0].id,))]


@pytest.mark.parametrize("place", ["type", "second association", "yield stress", "profile name"])
def test_plain_steel_gets_the_grade_that_stands_beside_it(draft, place):
    steel = draft.new("IfcMaterial", "Steel")
    profile = draft.new("IfcMaterialProfile", "S275", None, steel, draft.ipe300())
    material = draft.new("IfcMaterialProfileSet", None, None, [profile]) if place == "profile name" else steel
    beam = draft.add(draft.bar(), material=material)
    if place == "type":
        draft.associate(draft.typed(beam, "IPE300"), draft.new("IfcMaterial", "S275"))
    elif place == "second association":
        draft.associate(beam, draft.new("IfcMaterial", "S275"))
    elif place == "yield stress":
        entries = draft.property_set("", {"YieldStress": ("IfcPressureMeasure", 275e6)}).HasProperties
        draft.new("IfcMaterialProperties", "Pset_MaterialSteel", None, entries, steel)
    assert draft.member().grade.name == "S275"


def test_its_own_grade_outranks_its_types(draft):
    draft.associate(draft.typed(draft.add(draft.bar(), material="S235"), "IPE300"), draft.new("IfcMaterial", "S355"))
    assert draft.member().grade.name == "S235"


def test_a_grade_that_is_not_covered_is_not_replaced_by_another_label(draft):
    draft.describe(draft.add(draft.bar(), name="Purlin S355", material="S550GD"), "Data", {"Grade": "S355"})
    assert draft.member().grade is None


def test_the_materials_of_other_things_say_nothing(draft):
    values = {"Cladding material": "Timber", "Deck Material": "S355", "Handrail material": "Stainless"}
    draft.describe(draft.add(draft.bar(), material=None), "Data", values)
    member = draft.member()
    assert (member.grade, member.reasons) == (None, ())


@pytest.mark.parametrize("names", [("Concrete", "S355"), ("S355", "Concrete")])
def test_of_steel_with_another_material_the_shape_decides(draft, names):
    both = draft.new("IfcMaterialList", [draft.new("IfcMaterial", name) for name in names])
    draft.add(draft.bar(), material=both)
    draft.add(draft.bar(draft.profile("Rectangle", 300, 300)), material=both)
    model = draft.read()
    assert [(member.section.name, member.grade.name) for member in model.members] == [("IPE 300", "S355")]
    assert [skipped.reason for skipped in model.skipped] == ["concrete with steel, in one body"]


def test_the_name_in_a_profile_set_counts_for_a_mesh(draft):
    tube = draft.profile("RectangleHollow", 100, 100, 5, name="SHS 100x5 hot-finished")
    profile = draft.new("IfcMaterialProfile", None, None, draft.new("IfcMaterial", "S355"), tube)
    draft.add(
        draft.as_body("mesh", draft.bar(tube)), material=draft.new("IfcMaterialProfileSet", None, None, [profile])
    )
    assert draft.member().section.forming == "hot-finished"


@pytest.mark.parametrize("drawn", [True, False])
def test_a_yield_stress_does_not_make_a_massive_section_steel(draft, drawn):
    material, profile = draft.new("IfcMaterial", "Material 3"), draft.profile("Rectangle", 300, 500)
    entries = draft.property_set("", {"YieldStress": ("IfcPressureMeasure", 414e6)}).HasProperties
    draft.new("IfcMaterialProperties", "Data", None, entries, material)
    stated = draft.new(
        "IfcMaterialProfileSet", None, None, [draft.new("IfcMaterialProfile", None, None, material, profile)]
    )
    draft.add(*[draft.bar(profile)][:drawn], material=stated, axis=((0, 0, 0), (6000, 0, 0)))
    model = draft.read()
    assert not model.members and "too massive" in model.skipped[0].reason
