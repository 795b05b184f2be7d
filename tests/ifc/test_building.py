"""The building around the steel, from the file to bearings, decks and verdicts."""

import math

import numpy as np
import pytest

from checks.core.questions import Code
from ifctools.errors import InputError
from ifctools.ifc import read_ifc
from ifctools.pipeline import check, find_project, prepare
from ifctools.structure.stiffeners import web_stiffeners
from ifctools.structure.structural_model import Origin
from ifctools.structure.surroundings import surroundings
from tests.ifc.drafting import Draft

CONCRETE = "C30/37"
SHEETING = "sheeting_t_mm = 1\nsheeting_depth_mm = 40\nsheeting_span_m = 2\nsheeting_width_m = 8\n"


@pytest.fixture
def draft(tmp_path):
    """An IPE 300 along X from 0 to 6 m, with its flanges at z = ±150."""
    draft = Draft(tmp_path)
    draft.add(draft.bar())
    return draft


def block(draft, low, high, cls="IfcWall", material=CONCRETE, body="solid", **named):
    return draft.add(draft.as_body(body, draft.box(low, high)), cls=cls, name=cls[3:], material=material, **named)


def slab(draft, underside=150, **named):
    return block(draft, (0, -3000, underside), (6000, 3000, underside + 200), "IfcSlab", **named)


def job(draft, rule="", top=""):
    draft.path.write_text(draft.text())
    draft.path.with_suffix(".toml").write_text(top + (f'[[members]]\nselect = "B1"\n{rule}' if rule else ""))
    return prepare(draft.path, find_project(draft.path, None))


def around(draft, rule=""):
    prepared = job(draft, rule)
    return surroundings(prepared.model, prepared.rules)


@pytest.mark.parametrize("body", ["solid", "mesh", "brep"])
def test_a_slab_has_its_hole_and_weight_and_holds_only_where_it_is(draft, body):
    draft.void(slab(draft, body=body), draft.box((2000, -500, 0), (3000, 500, 500)))
    model = draft.read()
    (element,) = model.building
    assert (element.kind, element.material, len(element.blocks[0].face.interiors)) == ("slab", "concrete", 1)
    assert element.mass == pytest.approx(35 * 0.2 * 2500)
    assert [one.id for one in model.skipped] == [element.id]
    decks = around(draft).decks
    assert np.ravel([(deck.start, deck.end) for deck in decks]) == pytest.approx([0, 2025, 2975, 6000])
    assert {(deck.side, deck.S, deck.origin) for deck in decks} == {(1, math.inf, Origin.ASSUMED)}


@pytest.mark.parametrize(("underside", "sides"), [(150, [1]), (-50, [1]), (300, []), (-350, [-1]), (2000, [])])
def test_a_slab_holds_the_flange_that_it_touches(draft, underside, sides):
    slab(draft, underside)
    assert [deck.side for deck in around(draft).decks] == sides


def test_a_kerb_on_a_flange_is_no_deck(draft):
    block(draft, (0, -150, 150), (6000, 150, 350), "IfcSlab")
    assert around(draft).decks == ()


@pytest.mark.parametrize("outward", [1, -1])
def test_the_sheeting_of_a_rail_is_on_the_flange_away_from_its_columns(tmp_path, outward):
    draft = Draft(tmp_path)
    draft.add(draft.bar(), at=(0, 300 * outward, 1000), z=(0, 1, 0), x=(1, 0, 0))
    for x in (100, 5900):
        draft.add(draft.extrude(draft.ipe300(), 3000, (x, 0, 0)), cls="IfcColumn", name="C")
    (deck,) = around(draft, SHEETING).decks
    assert deck.side * draft.read().members[0].z_axis[1] == pytest.approx(outward)


def test_a_glass_roof_is_listed_and_holds_nothing(draft):
    slab(draft, material="Стекло")
    assert (len(draft.read().skipped), around(draft).decks) == (1, ())


def test_each_slope_of_a_roof_in_one_body_is_a_block(draft):
    gable = draft.polygon((-4000, 0), (0, 2000), (4000, 0), (4000, 200), (0, 2200), (-4000, 200))
    draft.add(draft.bar(gable), cls="IfcRoof", material=CONCRETE)
    (roof,) = draft.read().building
    assert [one.thickness for one in roof.blocks] == pytest.approx([200 * 2 / math.sqrt(5)] * 2)
    assert around(draft).decks == ()


@pytest.mark.parametrize(("answer", "status"), [("", "partial"), ("true", "pass"), ("false", "fail")])
def test_a_beam_that_needs_its_slab_passes_only_once_that_is_confirmed(draft, answer, status):
    slab(draft)
    rows = [f"B1,ULS1,{x},0,0,{100 - 100 * x / 3},0,{150 * x * (6 - x) / 9},0" for x in range(7)]
    (draft.path.parent / "f.csv").write_text(
        "\n".join(["member,case,x_m,N_kN,Vy_kN,Vz_kN,Mx_kNm,My_kNm,Mz_kNm", *rows])
    )
    (beam,) = check(job(draft, answer and f"held_by_slab = {answer}", 'forces = "f.csv"\n')).members
    assert beam.status == status
    assert (Code.SLABS in {point.code for point in beam.open_points}) == (not answer)
    if status == "pass":
        assert beam.utilisation == pytest.approx(150e6 / (628.4e3 * 355), rel=0.005)


def test_ends_bear_in_walls_and_a_partition_is_only_a_guess(draft):
    for x in (-100, 2900, 5800):
        block(draft, (x, -2000, -3000), (x + 300, 2000, 1000))
    found = [(round(b.x), b.end, b.how, b.origin) for b in around(draft).bearings]
    sure, guess = Origin.MODELLED, Origin.ASSUMED
    assert found == [(100, "start", "seat", sure), (3050, None, "crossing", guess), (5900, "end", "seat", sure)]


def test_a_lintel_bears_beside_its_opening(draft):
    draft.void(block(draft, (-2000, -150, -3000), (8000, 150, 1000)), draft.box((200, -200, -3000), (5800, 200, -150)))
    assert [(round(b.x), b.how) for b in around(draft).bearings] == [(100, "seat"), (5900, "seat")]


def test_a_wall_on_a_beam_does_not_bear_it(draft):
    block(draft, (0, -100, 150), (6000, 100, 3000))
    assert around(draft).bearings == ()


def test_a_column_stands_on_a_footing_but_not_on_a_slab_that_steel_carries(draft):
    slab(draft)
    draft.add(draft.extrude(draft.ipe300(), 3000, (3000, 1000, 350)), cls="IfcColumn", name="Post")
    draft.add(draft.extrude(draft.ipe300(), 3000, (0, 0, -3150)), cls="IfcColumn", name="C1")
    block(draft, (-600, -600, -3700), (600, 600, -3200), "IfcFooting")
    (foot,) = around(draft).bearings
    assert (foot.member, foot.end, foot.how, foot.element.kind) == (2, "start", "foot", "footing")


SOUTH, NORTH, WEST = ((0, -3200), (6000, -3000)), ((0, 3000), (6000, 3200)), ((-200, 500), (0, 3000))


@pytest.mark.parametrize(("walls", "tied"), [((SOUTH, NORTH, WEST), 2), ((SOUTH, NORTH), 0), ((NORTH, WEST), 0)])
def test_a_diaphragm_needs_walls_against_sliding_and_turning(draft, walls, tied):
    slab(draft)
    for low, high in walls:
        block(draft, (*low, -3000), (*high, 350))
    assert [b.held for b in around(draft).bearings] == [(True, True, False)] * tied
    assert around(draft, "held_by_slab = false") == ((), ())


def test_stated_sheeting_by_hand(draft):
    (deck,) = around(draft, SHEETING + 'sheeting_fastened = "every-rib"\nsheeting_fasteners_per_m = 4').decks
    assert (deck.side, deck.origin, deck.S) == (1, Origin.STATED, pytest.approx(1000 * (50 + 10 * 20) * 50))
    assert deck.bedding == pytest.approx(1 / (1 / 520 + 3.64 / 210e3 * (300 / 7.1**3 + 300 / 10.7**3)))
    assert pytest.approx(deck.S / 5) == around(draft, SHEETING).decks[0].S
    (deck,) = around(draft, 'sheeting_S_kN = 900\nsheeting_C_kNm_per_m = 2\nsheeting_flange = "bottom"').decks
    assert (deck.side, deck.S, deck.bedding) == (-1, 9e5, 2000)


def test_sheeting_without_all_its_sizes_is_refused(draft):
    with pytest.raises(InputError, match="sheeting_depth_mm"):
        job(draft, "sheeting_t_mm = 1")


def test_a_profiled_sheet_is_no_member_but_a_weak_deck(draft):
    ridge = [(x + dx, 150 + z) for x in range(-500, 500, 200) for dx, z in ((0, 0), (80, 0), (100, 40), (180, 40))]
    sheet = draft.polygon(*ridge, *[(x, z + 0.75) for x, z in reversed(ridge)])
    for x in range(500, 6000, 1000):
        draft.add(draft.extrude(sheet, 4000, (x, 2000, 0), (0, -1, 0), (1, 0, 0)), name="TR40")
    (deck,) = around(draft).decks
    assert len(draft.read().members) == 1
    assert (deck.start, deck.origin, deck.S) == (0, Origin.ASSUMED, pytest.approx(275e3, rel=0.01))
    assert deck.end > 5950


def test_only_a_plate_from_flange_to_flange_is_a_stiffener(draft):
    for x, bottom in ((1000, -139), (2000, 0)):
        for y in (3.55, -73.55):
            block(draft, (x - 5, y, bottom), (x + 5, y + 70, 139), "IfcPlate", "S355")
    assert {(i, plate.x) for i, own in web_stiffeners(draft.read()).items() for plate in own} == {(0, 1000.0)}


@pytest.mark.parametrize(
    ("name", "radius", "wall", "skipped"),
    [
        ("Handrail", 24, 3.2, True),
        ("Fallrohr DN100", 50, 0.7, True),
        ("Handrail", 84, 5, False),
        ("Gutter beam", 50, 3, False),
        ("Cladding rail", 30, 3, False),
    ],
)
def test_a_name_makes_a_fixture_only_of_a_light_section(draft, name, radius, wall, skipped):
    draft.add(draft.bar(draft.profile("CircleHollow", radius, wall)), name=name, at=(0, 0, 1000))
    model = draft.read()
    assert (len(model.members), len(model.skipped)) == (2 - skipped, skipped)


def test_a_failing_strip_is_asked_about_until_that_is_answered(tmp_path):
    draft = Draft(tmp_path)
    draft.add(draft.bar(draft.profile("Rectangle", 80, 8)))
    (tmp_path / "f.csv").write_text("member,case,x_m,N_kN,My_kNm\nB1,ULS1,0,0,5\nB1,ULS1,6,0,5\n")
    for rule, asked in (("", True), ("is_member = true", False)):
        (strip,) = check(job(draft, rule, 'forces = "f.csv"\n')).members
        assert strip.status == "fail"
        assert (Code.NO_STRUCTURE in {point.code for point in strip.open_points}) == asked


@pytest.mark.parametrize(("material", "members"), [("RAL 7016", 1), ("Алюминий", 1), ("S355", 2)])
def test_a_mullion_is_a_member_only_with_a_steel_grade(draft, material, members):
    tube = draft.extrude(draft.profile("RectangleHollow", 50, 150, 4), 3000)
    draft.assembly(draft.add(tube, cls="IfcMember", material=material), whole=draft.rooted("IfcCurtainWall"))
    assert len(draft.read().members) == members


def test_a_nameless_proxy_with_a_steel_shape_is_reported(draft):
    proxy = draft.add(draft.bar(), cls="IfcBuildingElementProxy", name="Object", material=None, at=(0, 9000, 0))
    model = draft.read()
    assert [one.id for one in model.skipped] == [proxy.GlobalId]
    assert [(f.code, f.elements) for f in model.findings] == [("proxy-like-steel", (proxy.GlobalId,))]


def test_an_opening_in_an_assembly_cuts_its_parts(tmp_path):
    def cut(through_whole):
        draft = Draft(tmp_path)
        beam = draft.add(draft.bar())
        whole = draft.assembly(beam)
        draft.void(whole if through_whole else beam, draft.drill(200, (1500, 0, 0)))
        member = draft.member()
        return member.open_points, member.assumptions

    assert cut(through_whole=True) == cut(through_whole=False) != ((), ())


@pytest.mark.parametrize(("rise", "codes"), [(600, ["body-leaves-axis"]), (50, [])])
def test_a_body_that_leaves_its_axis_is_reported(tmp_path, rise, codes):
    draft = Draft(tmp_path)
    draft.add(draft.bar(), axis=((0, 0, 0), (6000, 0, rise)))
    assert [finding.code for finding in draft.read().findings] == codes


def test_every_instance_of_a_class_from_a_draft_schema_is_passed_over(draft):
    stations = "".join(f"#{n}=IFCDISTANCEEXPRESSION(0.,$,$,$,.T.);\n" for n in (901, 902, 903))
    solid = "#904=IFCSECTIONEDSOLIDHORIZONTAL($,$,(#901,#902,#903));\n"
    text = draft.text().replace("('IFC4')", "('IFC4X1')").replace("DATA;\n", f"DATA;\n{stations}{solid}")
    assert draft.read(text).members[0].section.name == "IPE 300"


def test_extended_properties_of_ifc2x3_give_the_yield_stress(tmp_path):
    draft = Draft(tmp_path, "IFC2X3")
    material = draft.new("IfcMaterial", "M1")
    stress = draft.new("IfcPropertySingleValue", "YieldStress", None, draft.new("IfcPressureMeasure", 275e6))
    draft.new("IfcExtendedMaterialProperties", material, [stress], None, "M1")
    draft.add(draft.bar(), material=material)
    assert draft.member().grade.fy == 275


def test_every_further_export_opens(corpus):
    paths = sorted((corpus / "more").glob("*.ifc"))
    assert paths
    assert all(read_ifc(path).members for path in paths)
