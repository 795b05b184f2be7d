"""A box girder is one member, however it is modelled."""

import pytest
from pytest import approx

from checks.en1993_1_5.elements import plate_layout
from tests.ifc.drafting import Draft

# Left, bottom, right and top of each plate.
BOX = (-1000, 600, 1000, 620), (-500, -625, 500, -600), (-500, -600, -488, 600), (488, -600, 500, 600)
AREA = 2000 * 20 + 1000 * 25 + 2 * 1200 * 12


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)


def solids(draft, start=0, end=20000, plates=BOX):
    return [draft.box((start, left, bottom), (end, right, top)) for left, bottom, right, top in plates]


def assert_is_the_box(member):
    assert (member.section.shape, member.section.A, member.length) == ("plated", approx(AREA), approx(20000))
    assert (member.z_axis, member.pose, member.reasons) == (approx((0, 0, 1)), (1, 1), ())
    assert member.section.zj != 0 and max(member.section.plates, key=lambda plate: plate.z).width == approx(2000)


@pytest.mark.parametrize("style", ["composite", "solids", "meshes", "brep"])
def test_in_one_element(draft, style):
    rectangles = [draft.profile("Rectangle", r - l, t - b, at=((l + r) / 2, (b + t) / 2)) for l, b, r, t in BOX]
    if style == "composite":
        items = [draft.bar(draft.new("IfcCompositeProfileDef", "AREA", None, rectangles), end=20000)]
    elif style == "brep":
        outer = (-500, -625), (500, -625), (500, 600), (1000, 600), (1000, 620), (-1000, 620), (-1000, 600), (-500, 600)
        void = draft.polygon((-488, -600), (488, -600), (488, 600), (-488, 600)).OuterCurve
        profile = draft.new("IfcArbitraryProfileDefWithVoids", "AREA", None, draft.polygon(*outer).OuterCurve, [void])
        items = [draft.as_body("brep", draft.bar(profile, end=20000))]
    else:
        items = [draft.as_body("mesh" if style == "meshes" else "solid", solid) for solid in solids(draft)]
    draft.add(*items)
    assert_is_the_box(draft.member())


@pytest.mark.parametrize("cls", ["IfcPlate", "IfcBeam", "IfcMember"])
def test_as_spliced_plates_in_an_assembly(draft, cls):
    plates = [draft.add(solid, cls=cls, name="Plate") for solid in solids(draft, 0, 12000) + solids(draft, 12000)]
    diaphragm = draft.add(draft.box((5000, -488, -600), (5012, 488, 600)), cls=cls)
    rib = draft.add(draft.box((7000, 500, -600), (7012, 600, 600)), cls=cls)
    whole = draft.assembly(*plates, diaphragm, rib)
    draft.describe(plates[1], "Design", {"Span": 20000.0})
    model = draft.read()
    (girder,) = model.members
    assert_is_the_box(girder)
    ids = [plate.GlobalId for plate in plates]
    assert (girder.id, girder.name, girder.grade.name) == (whole.GlobalId, "G1", "S355")
    assert set(girder.marks) == set(ids) == {skipped.id for skipped in model.skipped}
    assert all(girder.id in skipped.reason for skipped in model.skipped)
    assert [part.id for part in model.parts] == [diaphragm.GlobalId, rib.GlobalId]
    assert all(girder.id in model.source.select(selector) for selector in (ids[2], cls, "Name=G1"))
    assert girder.id in model.source.property_set("Design")


def test_as_a_beam_that_is_made_of_plates(draft):
    plates = [draft.add(solid, cls="IfcPlate", material=None) for solid in solids(draft)]
    beam = draft.assembly(*plates, whole=draft.add(material="S420"))
    model = draft.read()
    assert [(member.id, member.grade.name) for member in model.members] == [(beam.GlobalId, "S420")]
    assert beam.GlobalId not in {skipped.id for skipped in model.skipped}


def test_the_weakest_plate_gives_the_grade_and_an_unknown_one_leaves_it_open(draft):
    for y, grade in ((0, "S235"), (5000, "Steel")):
        grades = zip(solids(draft), ("S355", "S355", "S355", grade), strict=True)
        draft.assembly(*(draft.add(solid, cls="IfcPlate", material=name, at=(0, y, 0)) for solid, name in grades))
    mixed, unknown = draft.read().members
    assert (mixed.grade.name, unknown.grade, unknown.grade_labels) == ("S235", None, ("Steel",))
    assert any("weakest" in note for note in mixed.assumptions)


def test_two_girders_in_one_assembly_stay_two(draft):
    shape = (-150, 500, 150, 520), (-150, -520, 150, -500), (-5, -500, 5, 500)
    draft.assembly(
        *(draft.add(s, cls="IfcPlate", at=(0, y, 0)) for y in (0, 3000) for s in solids(draft, plates=shape))
    )
    first, second = draft.read().members
    assert first.id != second.id and first.section is second.section
    assert (first.section.shape, first.section.forming) == ("I", "welded")


def test_flats_that_do_not_touch_are_no_girder(draft):
    chords = (-50, 0, 50, 10), (-5, 600, 5, 700)
    draft.assembly(*(draft.add(solid) for solid in solids(draft, end=4000, plates=chords)))
    assert [member.section.shape for member in draft.read().members] == ["flat", "flat"]


def test_a_haunch_of_plates_and_a_ribbed_base_plate_are_no_girders(draft):
    bracket = solids(draft, end=1200, plates=((-4, -400, 4, -150), (-75, -412, 75, -400)))
    draft.assembly(draft.add(draft.bar()), *(draft.add(solid, cls="IfcPlate") for solid in bracket))
    base = solids(draft, end=1200, plates=((-550, 0, 550, 40), (-10, 40, 10, 300)))
    draft.assembly(*(draft.add(solid, cls="IfcPlate", at=(0, 5000, 0)) for solid in base))
    model = draft.read()
    assert (len(model.members), len(model.parts)) == (1, 2)
    assert [model.members[0].section_at(x).h for x in (600, 1300)] == [562, 300]


@pytest.mark.parametrize("relation", ["an assembly for each plate", "nests"])
def test_as_plates_that_are_gathered_in_another_way(draft, relation):
    plates = [draft.add(solid, cls="IfcPlate") for solid in solids(draft)]
    if relation == "nests":
        draft.rooted("IfcRelNests", RelatingObject=draft.add(material=None), RelatedObjects=plates)
    else:
        draft.assembly(*(draft.assembly(plate, name="P") for plate in plates))
    assert_is_the_box(draft.member())


def test_plates_that_overlap_at_their_centre_lines_count_once(draft):
    webs = (-500, -612.5, -488, 610), (488, -612.5, 500, 610)
    draft.assembly(*(draft.add(solid, cls="IfcPlate") for solid in solids(draft, plates=BOX[:2] + webs)))
    assert_is_the_box(draft.member())


@pytest.mark.parametrize("places", [(0,), (-300, -100, 100, 300)])
def test_flat_ribs_on_a_flange_are_its_stiffeners(draft, places):
    draft.add(*solids(draft, plates=BOX + tuple((y - 7, -600, y + 7, -420) for y in places)))
    section = draft.member().section
    layout, ribs = plate_layout(section), len(places) * 14 * 180
    assert (section.shape, section.A, section.tw, len(layout.webs)) == ("plated", approx(AREA + ribs), 12, 2)
    assert (layout.stiffener_area(False, 0), layout.stiffener_area(True, 0)) == (approx(ribs), 0)
